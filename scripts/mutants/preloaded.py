"""What is slow to import. A server imports this once, and forks for each run of the tests."""

from contextlib import suppress
from importlib import import_module

from numba.core.registry import cpu_target

_MODULES = """bs4 coverage hypothesis IPython.display ipywidgets matplotlib.pyplot mpmath openpyxl
pandas pytest scipy.optimize scipy.signal scipy.stats statsmodels.api"""

for _name in _MODULES.split():
    with suppress(ImportError):
        import_module(_name)
cpu_target.target_context.refresh()
