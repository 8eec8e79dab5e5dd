"""What the long-memory tests do besides their statistics: components, grids, units and notes."""

import numpy as np
import pytest
import reference
from making import configured

import nonlintools as nt
from nonlintools._nulls.distributions import GRID, Tabulated
from nonlintools.unitroot import long_memory, thresholds

Y = nt.dgp.ARFI(0.7).sample(120, rng=0)


def test_components():
    parts = {name: reference.long_memory(Y, 0.7, "setar2", name) for name in ("avg", "exp", "sup")}
    expected = parts | {"mean_exp": np.exp(parts["exp"] / 2)}
    assert dict(nt.long_memory(Y, 0.7, against="setar2").components) == pytest.approx(expected)
    assert not nt.long_memory(Y, 0.7).components
    test = configured(nt.long_memory, 120, d=0.7, against="setar1")
    huge = [test.components(np.full(7, value))["mean_exp"] for value in (1_399.0, 1_420.0)]
    assert huge == [pytest.approx(np.exp(699.5)), np.inf]


@pytest.mark.parametrize("against", ["star1", "star2", "setar3"])
def test_the_scale_is_the_residuals_standard_deviation(against):
    y = 7 * reference.detrend(Y, "c")
    u, x = reference.fractional_difference(y, 0.7), reference.lag(y)
    terms = {"star1": [x**3 + u - y], "star2": [x**3, u - y], "setar3": [u - y]}[against]
    fit = reference.OLS(u, [*terms, reference.lag(u)])
    test = configured(nt.long_memory, 120, d=0.7, against=against, lags=1)
    found = test.compute(y[None])[0, test.column("_scale")]
    assert found == pytest.approx(np.sqrt(fit.rss / (fit.n - fit.k)))


@pytest.fixture
def nulls_that_tell_their_scale(monkeypatch):
    """Every critical value is the scale at which it was asked for, times 1 − its level."""

    def distribution(test):
        return Tabulated(test.scale * (1 - GRID), 1, "simulated")

    monkeypatch.setattr(long_memory, "distribution", distribution)


@pytest.mark.usefixtures("nulls_that_tell_their_scale")
@pytest.mark.parametrize(
    ("options", "scale", "used"),
    [
        ({"against": "star1"}, 2.0, 2.0),
        ({"against": "star1"}, 2 ** (17 / 16), 2 + (8**0.5 - 2) / 8),
        ({"against": "star1"}, 2 ** (-3.2 / 16), 0.5**0.5 + (1 - 0.5**0.5) * 5 / 8),
        ({"against": "star1"}, 1e9, 2.0**6),
        ({"against": "star1"}, 1e-9, 2.0**-10),
        ({"against": "setar1", "thresholds": [1]}, 2.0**20, 2.0**20),
        ({"against": "setar1"}, 9.0, 1.0),
    ],
)
def test_a_null_that_depends_on_the_units_is_interpolated(options, scale, used):
    null = configured(nt.long_memory, 120, d=0.7, **options).null(np.full(7, scale))
    assert null.critical(0.05) == pytest.approx(0.95 * used)
    assert null.source == "simulated" + ", at the series' own scale" * (used != 1)


@pytest.mark.usefixtures("nulls_that_tell_their_scale")
def test_each_series_of_a_batch_gets_the_null_for_its_own_scale():
    rows = np.array([[0.9, 0, 0, 1], [1.0, 0, 0, 4], [0.5, 0, 0, 1], [1.9, 0, 0, 2]])
    test = configured(nt.long_memory, 120, d=0.7, against="star1")
    assert test.pvalues(rows) == pytest.approx([0.1, 0.75, 0.5, 0.05])


@pytest.mark.parametrize(
    ("nobs", "options", "bootstrapped", "fault"),
    [
        (50_000, {"d": 0.76}, False, "has no limit distribution"),
        (50_001, {"d": 0.76}, True, "has no limit distribution"),
        (
            50_001,
            {"d": 0.94, "trend": "ct"},
            False,
            "has no limit distribution, and beyond 50,000 observations its p-value is too small",
        ),
        (
            50_001,
            {"d": 0.75},
            False,
            "settles slowly as T grows, and beyond 50,000 observations its p-value is approximate",
        ),
        (50_000, {"d": 0.75}, False, None),
        (50_001, {"d": 0.75}, True, None),
        (50_001, {"d": 0.9, "trend": "n"}, False, None),
        (50_001, {"d": 0.9, "against": "star2"}, False, None),
        (50_001, {"d": 0.9, "filter": "differences"}, False, None),
    ],
)
def test_a_statistic_without_a_limit_points_to_one_that_has(nobs, options, bootstrapped, fault):
    notes = configured(nt.long_memory, nobs, **{"against": "setar1"} | options).notes(bootstrapped)
    words = f'this statistic {fault}. Use filter="differences"'
    assert [words in note for note in notes] == [True] * bool(fault)


def test_the_note_reaches_the_result():
    trimmed, warning = nt.long_memory([np.nan, *Y], 0.9, against="setar1").notes
    assert "1 at the start" in trimmed
    assert warning.startswith("At d = 0.9, with a mean or trend removed")


@pytest.mark.parametrize(
    ("against", "cuts"),
    [("setar1", [1, 2]), ("setar2", [1, 2]), ("setar3", [(-1, 1), (-2, 1), (0, 0), (1, 2)])],
)
def test_values_on_a_threshold_fall_on_the_stated_side(against, cuts):
    y = np.round(Y - Y.mean())
    options = {"d": 0.7, "against": against, "thresholds": cuts, "trend": "n", "summary": "avg"}
    found = configured(nt.long_memory, 120, **options).compute(y[None])[0, 0]
    assert found == pytest.approx(reference.long_memory(y, **options))


@pytest.mark.parametrize("side", [1, -1])
def test_the_default_grid_never_crosses_the_mean(side):
    """One outlier takes the mean beyond the outer decile."""
    y = side * np.append(np.arange(20.0), 1_910)
    grid = thresholds.default_grid(y[None], True)
    near, far = (grid.above, -grid.below)[::side]
    assert near[0] == pytest.approx([side * 100] * 8)
    assert far[0] == pytest.approx(side * np.linspace(100, 2, 8))


def test_a_regime_that_fits_perfectly_leaves_no_statistic():
    """u_t = z_t + y_t, and here y_t is exactly 0.9·y_{t-1}."""
    options = {"d": 0.7, "against": "setar2", "trend": "n", "thresholds": [0, 0.5]}
    rows = configured(nt.long_memory, 120, **options).compute(np.array([0.9 ** np.arange(120), Y]))
    assert np.isnan(rows[:, 0]).tolist() == [True, False]
