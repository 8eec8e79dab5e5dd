"""Other libraries' series and tables as pandas objects, with their dates.

None of those libraries is imported: each object is asked to convert itself.
"""

from typing import Any

import numpy as np
import pandas as pd

from .timeline import holds_time

_SELECT = "Select one series with sel or isel, and keep its coordinate of dates."


def _polars_column(column: Any) -> pd.Series:
    """Polars' own conversion needs Arrow, which may not be installed."""
    dtype = column.dtype
    if dtype.is_numeric() and "128" in str(dtype):  # NumPy has no integers so wide
        column = column.cast(float)
    values = column.to_list() if dtype.is_nested() else column.to_numpy()
    found = pd.Series(values, name=column.name or None)
    zone = getattr(dtype, "time_zone", None)
    return found.dt.tz_localize("UTC").dt.tz_convert(zone) if zone else found


def _from_polars(y: Any) -> Any:
    if hasattr(y, "collect"):
        y = y.collect()
    if hasattr(y, "get_columns"):
        return pd.DataFrame({column.name: _polars_column(column) for column in y.get_columns()})
    return _polars_column(y) if hasattr(y, "dtype") else y


def _coordinates(y: Any, dimension: Any) -> list[pd.Index]:
    """The labels along a dimension: its index, and any other coordinate that tells the time."""
    index = y.indexes.get(dimension, pd.RangeIndex(y.sizes[dimension]))
    levels = [index.get_level_values(i) for i in range(index.nlevels)]
    others = [
        pd.Index(coordinate.values, name=name)
        for name, coordinate in y.coords.items()
        if coordinate.dims == (dimension,) and name not in (dimension, *index.names)
    ]
    return levels + [other for other in others if holds_time(other)]


def _from_xarray(y: Any) -> Any:
    """A frame with time down its rows, and a column for each variable and each other label."""
    if not hasattr(y, "coords"):
        return y
    if hasattr(y, "data_vars"):
        y = y.drop_vars([name for name in y.data_vars if str(name).endswith(("_bnds", "_bounds"))])
    y = y.squeeze()
    labels = {dimension: _coordinates(y, dimension) for dimension in y.sizes}
    dated = [name for name, found in labels.items() if any(map(holds_time, found))]
    if len(dated := list(labels) if len(labels) == 1 else dated) != 1:
        raise ValueError(f"It is not clear which of the dimensions {[*labels]} is time. {_SELECT}")
    (time,) = dated
    columns = []
    for array in y.data_vars.values() if hasattr(y, "data_vars") else [y]:
        if time not in array.dims:
            continue
        if array.ndim > 2:
            raise ValueError(f"The array has the dimensions {[*array.dims]}. {_SELECT}")
        if array.ndim == 1:
            columns.append(pd.Series(array.values, name=array.name))
            continue
        array = array.transpose(..., time)
        for entry, row in zip(array.get_index(array.dims[0]), array.values, strict=True):
            columns.append(pd.Series(row, name=f"{array.name or array.dims[0]} {entry}"))
    if not columns:
        raise ValueError(f"No variable of the Dataset runs along {time!r}. Check the selection.")
    table = pd.concat(columns, axis=1) if columns[1:] else columns[0]
    levels = labels[time]
    return table.set_axis(pd.MultiIndex.from_arrays(levels) if levels[1:] else levels[0])


def as_pandas(y: Any) -> Any:
    """Return `y` as a Series or a DataFrame if it can have names or dates, or else as it is."""
    if isinstance(y, np.ndarray):
        if y.dtype.names and y.ndim == 1:
            return pd.DataFrame({name: list(y[name]) for name in y.dtype.names})
        return np.asarray(y) if isinstance(y, np.matrix) else y
    if isinstance(y, pd.Series | pd.DataFrame | list):
        return y
    libraries = {kind.__module__.partition(".")[0] for kind in type(y).__mro__}
    if "polars" in libraries:
        return _from_polars(y)
    if "xarray" in libraries:
        return _from_xarray(y)
    if "scipy" in libraries and hasattr(y, "toarray") and (y.ndim == 1 or 1 in y.shape):
        return y.toarray()
    for method in ("to_pandas", "compute"):  # Arrow and others; Dask
        if hasattr(type(y), method):
            return getattr(y, method)()
    return y
