"""Recompute the stored replication: python -m scripts.store_tables [PAPER ...]

`nonlintools replicate` grades a table against the stored run. Here a paper's tables are graded
together, so that nothing is taken from the results that they replace.
"""

import sys

import numpy as np

from nonlintools.replication import catalogue, store
from nonlintools.replication._evaluate import evaluate
from nonlintools.replication.printed import published

for paper in sys.argv[1:] or catalogue.PAPERS:
    root, tables = np.random.SeedSequence(catalogue.SEED), catalogue.PAPERS[paper]
    # The applications come first, so that missing data stop the run at once.
    names = sorted(tables, key=lambda name: bool(tables[name].reps))
    fresh = {n: evaluate(tables[n], published(paper, n), tables[n].reps, root) for n in names}
    for name, cells in catalogue.grade(paper, fresh).items():
        store.save(catalogue.STORED, paper, name, cells, replace=True)
    print(f"{paper}: {len(fresh)} tables", flush=True)
