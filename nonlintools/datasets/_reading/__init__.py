"""From a file to a series, in five steps.

`files` gives a grid of cells, `layout` finds its tables, `axis` dates their rows, `catalogue`
lists the series that they hold, and `extract` reads the one that is chosen.
"""
