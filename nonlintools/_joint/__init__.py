"""Tests that give one bootstrap p-value where the papers give several, or need d to be known."""
