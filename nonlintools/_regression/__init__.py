"""Least squares with lags and deterministic terms, and checks on its residuals."""
