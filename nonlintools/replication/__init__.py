"""Every table of the five papers, printed beside replicated.

A simulated cell agrees when the two figures differ, beyond the rounding of the printed one, by at
most three standard errors of their difference. A critical value agrees when its tail probability
in our draws agrees with its level. A statistic from data agrees when it rounds to the printed one.
The book's scoreboard explains the finer standing of each cell.
"""

from ._studies import study
from .catalogue import results, run, tables

__all__ = ["results", "run", "study", "tables"]
