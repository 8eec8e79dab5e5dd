"""Today's vintage of a FRED series."""

import datetime
import http.client
import io
import os
import re
import time
import urllib.error
import urllib.request
import warnings
from pathlib import Path

import pandas as pd
import platformdirs

from .._checks.options import flag, real_number
from .._runtime.files import write_atomically
from ._cells import MAX_BYTES

_ADDRESS = "https://fred.stlouisfed.org/graph/fredgraph.csv?id="


def _parse(text: str, series_id: str) -> pd.Series:
    """FRED's CSV: a header, then an ISO date and a value, or "." or nothing, on each line."""
    header = text.partition("\n")[0].strip().upper()
    if header not in (f"DATE,{series_id}", f"OBSERVATION_DATE,{series_id}"):
        raise ValueError("the reply was not the series as CSV")
    frame = pd.read_csv(io.StringIO(text), index_col=0, na_values=["."], dtype={1: float})
    if frame.empty:
        raise ValueError("the reply held no observations")
    dates = pd.to_datetime(frame.index, format="%Y-%m-%d").rename("date")
    return pd.Series(frame.iloc[:, 0].to_numpy(float), dates, name=series_id)


def _download(series_id: str, timeout: float) -> str:
    deadline, body = time.monotonic() + timeout, bytearray()
    with urllib.request.urlopen(_ADDRESS + series_id, timeout=timeout) as reply:
        while chunk := reply.read1(1 << 16):
            body += chunk
            if time.monotonic() > deadline:
                raise TimeoutError("timed out")
            if len(body) > MAX_BYTES:
                raise ValueError("the reply was too large")
        if reply.length:
            raise ValueError("the reply was cut short")
    return body.decode("utf-8-sig")


def _cached(path: Path, series_id: str) -> tuple[pd.Series, datetime.date] | None:
    try:
        series = _parse(path.read_text(encoding="utf-8"), series_id)
        return series, datetime.date.fromtimestamp(path.stat().st_mtime)
    except (OSError, ValueError):
        return None


def fred(series_id: str, *, timeout: float = 30, refresh: bool = False) -> pd.Series:
    """Download a series from FRED, the database of the Federal Reserve Bank of St. Louis.

    A download serves for the rest of the day. It is kept in the user's cache folder, or in the
    one that ``NONLINTOOLS_CACHE`` names. If a later download fails, the kept copy is returned
    with a warning that gives its date.

    Parameters
    ----------
    series_id : str
        FRED's name for the series, such as ``"CPIAUCSL"``.
    timeout : float
        The seconds after which to give up.
    refresh : bool
        Whether to insist on a new download.

    Returns
    -------
    pandas.Series
        Indexed by date. Values that FRED lacks are NaN: in a daily series those are holidays,
        which ``dropna()`` removes.

    Raises
    ------
    ValueError
        If FRED has no such series.
    ConnectionError
        If the download fails and there is no kept copy to use.
    """
    if not isinstance(series_id, str) or not re.fullmatch(r"[A-Za-z0-9_]{1,64}", series_id):
        raise ValueError(
            f"series_id must be letters and digits, such as 'CPIAUCSL', not {series_id!r}."
        )
    series_id, timeout = series_id.upper(), real_number("timeout", timeout, 0.001, 86_400)
    folder = os.environ.get("NONLINTOOLS_CACHE") or platformdirs.user_cache_dir("nonlintools")
    path = Path(folder) / "fred" / f"{series_id}.csv"
    kept = None if flag("refresh", refresh) else _cached(path, series_id)
    if kept and kept[1] == datetime.date.today():
        return kept[0]
    try:
        text = _download(series_id, timeout)
        series = _parse(text, series_id)
    except (OSError, ValueError, http.client.HTTPException) as error:
        problem = f"Could not download {series_id} from FRED ({getattr(error, 'reason', error)})."
        if kept:
            warnings.warn(f"{problem} Using the copy downloaded on {kept[1]}.", stacklevel=2)
            return kept[0]
        if isinstance(error, urllib.error.HTTPError) and error.code in (400, 404):
            raise ValueError(f"FRED has no series {series_id}. Check its name on FRED.") from None
        raise ConnectionError(
            f"{problem} You may be offline: check the connection or raise timeout. "
            "nonlintools.datasets.load has series that need no network."
        ) from None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text, replace=True)
    except OSError as error:
        warnings.warn(f"The download could not be kept: {error}.", stacklevel=2)
    return series
