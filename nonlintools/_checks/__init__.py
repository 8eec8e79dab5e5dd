"""From what a user passes to checked series and options, or to a clear error."""
