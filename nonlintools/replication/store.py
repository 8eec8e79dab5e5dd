"""A folder of finished tables, from which an interrupted run resumes.

Format 1: ``replication.json`` records the settings, and ``PAPER_tableN.csv`` holds each table.
A table from the first release lacks the columns from ``standing`` on, and is kept as it is.
"""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from .._runtime.files import write_atomically

FORMAT = 1
_SETTINGS = "replication.json"


def _path(folder: Path, paper: str, table: str) -> Path:
    return folder / f"{paper}_table{table}.csv"


def open_folder(folder: Path, settings: dict[str, Any]) -> None:
    """Start a run in `folder`, or check that the one there has the same settings."""
    path, wanted = folder / _SETTINGS, {"format": FORMAT, **settings}
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the tables.")
    if not path.exists():
        if any(folder.glob("*_table*.csv")):
            raise ValueError(f"{folder} holds tables of unknown origin. Choose another folder.")
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(path, json.dumps(wanted, indent=2) + "\n")
        return
    try:
        found = json.loads(path.read_text(encoding="utf-8"))
    except ValueError:
        raise ValueError(f"{path} is damaged. Choose another folder.") from None
    if found != wanted:
        raise ValueError(
            f"{folder} holds a run with other settings, {json.dumps(found)}. Repeat those, or "
            "choose another folder."
        )


def load(folder: Path, paper: str, table: str, cells: int) -> pd.DataFrame | None:
    """A finished table of so many cells, if the folder has it."""
    path = _path(folder, paper, table)
    if not path.exists():
        return None
    try:
        frame = pd.read_csv(path)
        if len(frame) == cells and frame["agrees"].dtype == bool and frame["status"].notna().all():
            return frame.assign(
                **{c: frame[c].astype(object).fillna("").astype(str) for c in ("cause", "note")}
            )
    except (ValueError, KeyError):
        pass
    raise ValueError(f"{path} is not a whole table. Move it away, and it will be recomputed.")


def save(folder: Path, paper: str, table: str, frame: pd.DataFrame, replace: bool = False) -> None:
    text = frame.to_csv(index=False, float_format="%.10g", lineterminator="\n")
    write_atomically(_path(folder, paper, table), text, replace=replace)
