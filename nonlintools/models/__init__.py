"""Estimation of the k-ESTAR model."""

from ._fit import KEstarFit, fit_k_estar

__all__ = ["KEstarFit", "fit_k_estar"]
