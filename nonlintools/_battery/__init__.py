"""The tests side by side, and what they say together."""
