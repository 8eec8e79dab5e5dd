"""``nonlintools replicate``."""

import argparse
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from .._checks.options import MAX_REPLICATIONS, one_of, seed_sequence, whole_number
from ..replication import catalogue, store
from ..replication.printed import published
from ..replication.samples import VARIABLE, MissingDataError
from ..replication.standing import (
    AGREES,
    AS_DESCRIBED,
    AS_RUN,
    CLOSE,
    DIFFERENT,
    EQUAL,
    EXPLAINED,
    NO_DATA,
    SOLVED,
    UNDER_A_FIT,
    UNEXPLAINED,
)

SUMMARY = "recompute the papers' tables, and count the cells that agree"
EXAMPLES = f"""The applications need the papers' samples, in the folder that {VARIABLE} names.

examples:
  nonlintools replicate kruse2008 3
  nonlintools replicate --output tables      (run it again to resume)
  nonlintools replicate kruse_sandberg2010 1 --nobs 100000 --scheduler tcp://127.0.0.1:8786"""

_OTHERS = {
    AS_RUN: "more as run",
    UNDER_A_FIT: "more under a fit",
    EXPLAINED: "differ for a shown cause",
    UNEXPLAINED: "unexplained",
    CLOSE: "close",
    DIFFERENT: "different",
    SOLVED: "used to find a constant",
    NO_DATA: "lack data",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add, papers = parser.add_argument, ", ".join(catalogue.PAPERS)
    add("paper", nargs="?", metavar="PAPER", help=f"one of {papers} (default: all)")
    add("table", nargs="?", metavar="TABLE", help="such as 3 or 4a (default: all)")
    add("--reps", type=int, metavar="N", help="replications of each design (default: the paper's)")
    add("--seed", type=int, default=catalogue.SEED, metavar="N", help="(default: %(default)s)")
    add("--nobs", type=int, metavar="T", help="the series' length, for a table of critical values")
    add("--output", type=Path, metavar="FOLDER", help="keep each finished table here, and resume")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")


@contextmanager
def _executor(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask. Install it: pip install distributed.") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise ValueError(f"No Dask scheduler answers at {address}. Check the address.") from None
    with client:
        yield client.get_executor()


def _chosen(args: argparse.Namespace) -> list[tuple[Any, str]]:
    if args.table is not None:
        catalogue.find(args.paper, args.table)
        return [(args.paper, args.table)]
    if args.nobs is not None:
        raise ValueError("--nobs applies to one table of critical values. Name PAPER and TABLE.")
    papers = catalogue.PAPERS
    names = papers if args.paper is None else [one_of("PAPER", args.paper, papers)]
    return [(paper, t) for paper in names for t in papers[paper] if t != catalogue.IN_TEXT]


def _summary(counts: Counter[str]) -> str:
    agree = counts[AS_DESCRIBED] + counts[EQUAL] + counts[AGREES]
    rest = ", ".join(f"{counts[key]:,} {text}" for key, text in _OTHERS.items() if counts[key])
    return f"{agree:,} of {counts.total():,} cells agree" + f" ({rest})" * bool(rest)


def _table(
    args: argparse.Namespace, paper: catalogue.Paper, table: str, executor: Executor | None
) -> tuple[pd.DataFrame, bool]:
    """The table, and whether an earlier run had finished it."""
    if args.output:
        kept = store.load(args.output, paper, table, len(published(paper, table)))
        if kept is not None:
            return kept, True
    frame = catalogue.run(
        paper, table, args.reps, args.seed, executor, nobs=args.nobs, details=True
    )
    if args.output:
        store.save(args.output, paper, table, frame)
    return frame, False


def run(args: argparse.Namespace) -> None:
    chosen, total = _chosen(args), Counter[str]()
    seed_sequence(args.seed)
    if args.reps is not None:
        whole_number("--reps", args.reps, 100, MAX_REPLICATIONS)
    with _executor(args.scheduler) as executor:
        if args.output:
            store.open_folder(
                args.output, {"seed": args.seed, "reps": args.reps, "nobs": args.nobs}
            )
        for paper, table in chosen:
            try:
                frame, kept = _table(args, paper, table, executor)
            except MissingDataError:
                if len(chosen) == 1:
                    raise
                print(f"{paper} table {table}: skipped, for want of its sample in {VARIABLE}")
                continue
            counts = Counter(frame.get("standing", frame["status"]))  # an early folder has none
            total += counts
            print(f"{paper} table {table}: {_summary(counts)}{' [kept]' * kept}", flush=True)
    if len(chosen) > 1:
        print(f"In all, {_summary(total)}.")
