"""What a simulation must refuse, and what it must not."""

from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

import nonlintools as nt
from nonlintools import dgp
from nonlintools.dgp import _process

BOOTSTRAP = partial(nt.adf, bootstrap=99, rng=0)


@pytest.mark.parametrize(
    ("test", "floor"), [(BOOTSTRAP, 0.01), (lambda y: BOOTSTRAP(y), 0.01), (nt.adf, 0.0001)]
)
def test_a_level_below_every_pvalue_is_refused(test, floor):
    run = nt.simulate(dgp.ARIMA(), test, 200, 5, rng=0)
    assert run.rejection_rate(floor).item() == 1
    for method in (run.rejection_rate, run.standard_error):
        with pytest.raises(ValueError, match=f"no lower than {floor}"):
            method(floor / 2)


def test_a_low_level_is_settled_if_no_pvalue_is_a_bound():
    assert nt.simulate(dgp.RandomWalk(), nt.adf, 99, 5, rng=0).rejection_rate(1e-6).item() == 0


@pytest.mark.parametrize("pvalue", [-7, -1e-9, 1.001, np.inf])
def test_a_pvalue_must_be_a_probability(pvalue):
    with pytest.raises(ValueError, match="from 0 to 1"):
        nt.simulate(dgp.ARIMA(), lambda y: SimpleNamespace(statistic=1, pvalue=pvalue), 9, 2)


@pytest.mark.parametrize("process", [dgp.TVAR(1.5, 0.2), dgp.TVAR(-1.5, 0.2, differences=True)])
def test_an_explosion_that_dies_down_is_refused(process):
    with pytest.raises(ValueError, match="explosive"):
        process.sample(300, rng=0)


@pytest.mark.parametrize("root", [0.5, dgp.Uniform(0, 0.5)])
def test_a_long_burn_in_is_drawn_in_pieces(root, monkeypatch):
    run = partial(nt.simulate, dgp.ARIMA(root, burn=900), nt.adf, 100, 50, rng=0)
    whole = run().statistics
    monkeypatch.setattr(_process, "_PIECE", 7_000)
    assert run().statistics.equals(whole)
    monkeypatch.setattr(_process, "_MOST_VALUES", 9_000)  # too few for a batch
    assert run().statistics["adf"].nunique() == 50
