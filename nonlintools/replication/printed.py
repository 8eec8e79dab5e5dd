"""The papers' figures, as their authors printed them."""

from pathlib import Path

import pandas as pd


def published(paper: str, table: str) -> pd.DataFrame:
    """A row for each cell. Its value stays text, because its digits tell how it was rounded."""
    path = Path(__file__).parent / "published" / paper / f"table{table}.csv"
    return pd.read_csv(path, dtype={"value": str})
