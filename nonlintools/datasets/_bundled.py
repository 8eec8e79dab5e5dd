"""The series that ship with the library."""

from pathlib import Path

import pandas as pd

from .._checks.options import one_of

_FOLDER = Path(__file__).parent / "bundled"


def load(name: str) -> pd.Series | pd.DataFrame:
    """Load a bundled dataset. No network is needed.

    Parameters
    ----------
    name : str
        ``"us_inflation"``, ``"us_real_rate"`` or ``"dollar_sterling"``, each a Series; or
        ``"us_interest_rates"``, ``"dollar_exchange_rates"``, ``"real_exchange_rates"`` or
        ``"short_rates"``, each a DataFrame. The book's data page gives sources and terms.

    Returns
    -------
    pandas.Series or pandas.DataFrame
        Indexed by the first day of each period, oldest first, with no missing value.

    Examples
    --------
    >>> import nonlintools as nt
    >>> len(nt.datasets.load("us_inflation")["1973-08":"2010-04"])
    441
    >>> nt.datasets.load("real_exchange_rates").shape
    (104, 17)
    """
    one_of("name", name, sorted(path.stem for path in _FOLDER.glob("*.csv")))
    frame = pd.read_csv(_FOLDER / f"{name}.csv", index_col="date", parse_dates=True)
    return frame.get(name, frame)
