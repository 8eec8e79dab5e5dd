"""Null distributions: exact, shipped, simulated and bootstrapped."""
