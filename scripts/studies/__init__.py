"""The book's own simulation studies. Each module's `rows` yields its results."""
