"""Today's vintage of a FRED series."""

from __future__ import annotations

import datetime
import http.client
import io
import os
import re
import ssl
import time
import urllib.error
import urllib.request
import warnings
from pathlib import Path

import pandas as pd
import platformdirs

from .._checks.options import flag, real_number
from .._runtime.files import write_atomically
from .._runtime.progress import Progress
from ._reading.grid import MAX_BYTES

_ADDRESS = "https://fred.stlouisfed.org/graph/fredgraph.csv?id="
_UNKNOWN = (400, 404)  # the statuses with which FRED answers a wrong name
_BY_HAND = "Download the file in a browser, and use nonlintools.read_series."


def _parse(text: str, series_id: str) -> pd.Series:
    """FRED's CSV: a header, then an ISO date and a value, or "." or nothing, on each line."""
    header = text.partition("\n")[0].strip().upper()
    if header.startswith("<"):
        raise ValueError(
            "The reply was a web page, and not the series. Sign in to the network if it asks you "
            "to, or try again later."
        )
    if header not in (f"DATE,{series_id}", f"OBSERVATION_DATE,{series_id}"):
        raise ValueError(f"The reply was not the series as CSV. {_BY_HAND}")
    try:
        frame = pd.read_csv(io.StringIO(text), index_col=0, na_values=["."], dtype={1: float})
        dates = pd.to_datetime(frame.index, format="%Y-%m-%d").rename("date")
    except ValueError:
        raise ValueError("The reply was garbled. Try again.") from None
    if frame.empty:
        raise ValueError("The reply held no observations. Check the series' page on FRED.")
    return pd.Series(frame.iloc[:, 0].to_numpy(float), dates, name=series_id)


def _download(series_id: str, timeout: float) -> str:
    deadline, body = time.monotonic() + timeout, bytearray()
    # With urllib's own user agent, since FRED is reported to stall others.
    with urllib.request.urlopen(_ADDRESS + series_id, timeout=timeout) as reply:
        while chunk := reply.read1(1 << 16):
            body += chunk
            if time.monotonic() > deadline:
                raise TimeoutError
            if len(body) > MAX_BYTES:
                raise ValueError(f"The reply was larger than {MAX_BYTES // 10**6} MB. {_BY_HAND}")
        if reply.length:
            raise http.client.IncompleteRead(b"")
    return body.decode("utf-8-sig", errors="replace")


def _refusal(error: urllib.error.HTTPError) -> str:
    wait = error.headers.get("Retry-After", "")
    later = f"Try again in {wait} seconds." if wait.isdecimal() else "Try again in a few minutes."
    status = f"(HTTP {error.code})."
    if error.code in _UNKNOWN:
        return f"FRED has no series of that name {status} Check its name on FRED."
    if error.code in (401, 403):
        return f"FRED, or a firewall, refused the request {status} {_BY_HAND}"
    if error.code == 407:
        return f"The proxy asks you to sign in {status} Check the setting https_proxy."
    if error.code == 429:
        return f"FRED has had too many requests from this address {status} {later}"
    if error.code in (408, 504):
        return f"FRED's server took too long to answer {status} {later}"
    if error.code >= 500:
        return f"FRED's server is failing or down for maintenance {status} {later}"
    return f"FRED gave an unexpected answer {status} {_BY_HAND}"


def _cause(error: Exception, timeout: float) -> str:
    """Why a download failed, and what to do."""
    if isinstance(error, urllib.error.HTTPError):
        return _refusal(error)
    reason = error.reason if isinstance(error, urllib.error.URLError) else error
    if isinstance(reason, TimeoutError):
        return f"It did not arrive within {timeout:g} seconds. Raise timeout, or try again later."
    if isinstance(reason, ssl.SSLCertVerificationError):
        return (
            "The server's certificate could not be verified. Install Python's certificates, or "
            "set SSL_CERT_FILE to those of your network."
        )
    if isinstance(reason, ConnectionResetError | ssl.SSLError | http.client.HTTPException):
        return "The connection broke, and the reply was cut short. Try again."
    if isinstance(reason, ValueError):
        return str(reason)
    if "Tunnel connection failed" in str(reason):
        return f"The proxy would not connect ({reason}). Check the setting https_proxy."
    if isinstance(reason, ConnectionRefusedError):
        return "The connection was refused. Check any proxy or firewall, or try again later."
    return (
        f"FRED could not be reached ({reason}). You may be offline: check the connection. "
        "nonlintools.datasets.load has series that need no network."
    )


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
        If the download fails and there is no kept copy to use. The message says why: no network,
        a timeout, a refusal, too many requests, a fault at FRED, or a reply that is not the series.

    Examples
    --------
    This needs a network::

        prices = nonlintools.datasets.fred("CPIAUCSL")
        nonlintools.kruse(prices.pct_change()["1973-08":"2010-04"])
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
        with Progress(f"Downloading {series_id}"):
            text = _download(series_id, timeout)
        series = _parse(text, series_id)
    except (OSError, ValueError, http.client.HTTPException) as error:
        problem = f"Could not download {series_id} from FRED. {_cause(error, timeout)}"
        if kept:
            warnings.warn(f"{problem} Using the copy downloaded on {kept[1]}.", stacklevel=2)
            return kept[0]
        if isinstance(error, urllib.error.HTTPError) and error.code in _UNKNOWN:
            raise ValueError(f"FRED has no series {series_id}. Check its name on FRED.") from None
        raise ConnectionError(problem) from None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text, replace=True)
    except OSError as error:
        warnings.warn(f"The download could not be kept: {error}.", stacklevel=2)
    return series
