"""Compiling, caching, threads and files: what the rest runs on. No econometrics."""
