"""Speed, with each peer in the same run. Nothing here is a test."""
