"""The stored verdicts on the papers' series."""

import os
from itertools import islice

import numpy as np
import pandas as pd
import pytest

import nonlintools as nt
from scripts.studies import applications

T = np.arange(160)
WALK = nt.dgp.RandomWalk().sample(len(T), rng=0)


@pytest.mark.skipif(
    not os.environ.get("NONLINTOOLS_DATA"),
    reason="NONLINTOOLS_DATA does not name the papers' samples",
)
def test_the_first_rows_come_out_again():
    fresh = pd.DataFrame(islice(applications.rows(), 2))
    pd.testing.assert_frame_equal(fresh, nt.replication.study("applications")[:2], rtol=1e-5)


def test_the_row_for_the_bundled_real_rate_comes_out_again():
    fresh = applications.summary(nt.verdict(nt.datasets.load("us_real_rate")["1973":"2005"]))
    stored = nt.replication.study("applications").set_index("paper").loc["vpp2009"]
    assert fresh.pop("cautions") == stored["cautions"]
    assert fresh == pytest.approx(stored[list(fresh)].to_dict(), rel=1e-5)


@pytest.mark.parametrize(
    ("added", "kinds"),
    [
        (0, ""),
        (0.5 * T + 12 * (T == 80), "drift, outlier"),
        (12 * (T >= 80) * 0.7 ** (T - 80.0), "spike"),
        (12 * (T >= 80), "shift"),
        (3 * (T % 4 == 0), "seasons"),
    ],
    ids=range(5),
)
def test_a_row_has_the_kinds_of_caution_and_the_pvalues_without_them_all(added, kinds):
    verdict = nt.verdict(WALK + added, bootstrap=99)
    row = applications.summary(verdict)
    assert row["cautions"] == kinds
    for name, null in applications.NULLS.items():
        assert row[f"{name}_allowed"] == pytest.approx(verdict._allowed.get(null, row[name]))
