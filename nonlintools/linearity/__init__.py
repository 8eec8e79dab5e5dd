"""Tests of linearity: one file a test."""
