"""Simulation: of any tests on any process, of the null distributions, and of their level."""
