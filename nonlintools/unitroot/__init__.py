"""Tests of a unit root, of long memory and of stationarity: one file a test."""
