"""Null distributions that are simulated on demand: from what, how often, and at what length."""

from dataclasses import replace

import numpy as np
import pytest
import reference
from making import configured, stream, walks

import nonlintools as nt
from nonlintools._procedures import procedure, simulated

SEED = 20_030_359
Y = nt.dgp.RandomWalk().sample(60, rng=0)


def test_a_unit_root_null_comes_from_seeded_random_walks(simulate_nulls_with):
    simulate_nulls_with(1_000)
    result = nt.adf(Y, lags=[2])
    draws = configured(nt.adf, 60, lags=[2]).compute(walks(SEED, 1_000, 60))[:, 0]
    assert list(result.critical_values.values()) == pytest.approx(
        np.quantile(draws, [0.01, 0.05, 0.1])
    )
    assert result.pvalue == pytest.approx(np.mean(draws <= result.statistic), abs=0.02)
    assert result._null.source == "finite-sample distribution for T = 60 (1,000 simulations)"


def test_a_long_memory_null_comes_from_integrated_noise_of_its_scale():
    settings = [{"against": "star1"}] + [
        {"against": "setar2", "summary": s} for s in ("avg", "sup")
    ]
    tests = [replace(configured(nt.long_memory, 60, d=0.6, **s), scale=3.0) for s in settings]
    shocks = 3 * stream(4, 0).standard_normal((3, 60))
    series = [reference.fractional_difference(e, -0.6) for e in shocks]
    expected = [[reference.long_memory(y, 0.6, **s) for y in series] for s in settings]
    assert simulated.null_draws(tests, 3, np.random.SeedSequence(4)) == pytest.approx(
        np.array(expected)
    )


def test_one_singular_draw_leaves_no_distribution(monkeypatch):
    monkeypatch.setattr(nt.dgp.RandomWalk, "sample", lambda *args: np.array([Y, np.ones(60)]))
    with pytest.raises(ValueError, match="singular for some series from the null"):
        simulated.null_draws([configured(nt.adf, 60)], 2, np.random.SeedSequence(0))


def regression(nobs, terms, lags):
    """Nanoseconds."""
    k = terms + lags + 1
    return 4 * nobs + nobs * (terms + 1) * (15 + k) / 5 + k**2 * (80 + k) / 8


MEMORY = {"d": 0.7, "lags": 3}


@pytest.mark.parametrize(
    ("test", "options", "nanoseconds"),
    [
        (nt.adf, {"lags": [2, 9], "trend": "ct"}, regression(100, 3, 2)),
        (nt.kss, {"delay": [2, 3, 5]}, 3 * regression(100, 1, 12)),
        (nt.long_memory, MEMORY, regression(100, 2, 3) + 11_000),
        (nt.long_memory, MEMORY | {"against": "star1"}, 2 * (regression(100, 2, 3) + 11_000)),
        (
            nt.long_memory,
            MEMORY | {"against": "setar3"},
            regression(100, 2, 3) + 12_500 + 1_600 * 3,
        ),
        (
            nt.long_memory,
            {"d": 0.7, "against": "setar1", "lags": "bic", "thresholds": [0, 1, 2]},
            2 * (regression(100, 2, 12) + 12_500 + 300 * 7 / 3),
        ),
        (nt.hml, {}, regression(100, 0, 0)),
        (nt.hlx, {}, 1.5 * regression(100, 6, 8)),
        (nt.harvey_leybourne, {}, 1.3 * regression(100, 6, 8)),
        (nt.kruse_sandberg, {}, regression(100, 3, 12) + regression(100, 10, 1)),
        (
            nt.kruse_sandberg,
            {"lags": 4, "robust": True},
            regression(100, 3, 4) + 2 * regression(100, 10, 4),
        ),
        (nt.terasvirta, {}, regression(100, 1, 8) + regression(100, 8, 0)),
        (nt.terasvirta, {"order": 3}, regression(100, 1, 3) + regression(100, 12, 0)),
    ],
)
def test_the_costs_that_fix_the_number_of_draws_and_the_size_of_a_piece(test, options, nanoseconds):
    """A new cost for a simulated test moves its p-values."""
    assert 1e9 * configured(test, 100, **options).cost() == pytest.approx(nanoseconds)


@pytest.mark.parametrize(
    ("test", "nobs", "options", "length", "reps"),
    [
        (nt.adf, 100, {"lags": [2]}, 100, 200_000),
        (nt.adf, 1_000, {"lags": [2]}, 1_000, 145_000),  # 41 µs each, in six seconds
        (nt.adf, 9_000, {"lags": [2]}, 5_000, 25_000),
        (nt.kss, 3_000, {"delay": range(1, 26), "lags": 1}, 3_000, 10_000),
        (nt.long_memory, 5_000, {"d": 0.97, "against": "setar1"}, 5_000, 10_000),
        (nt.long_memory, 60_000, {"d": 0.7, "against": "setar1"}, 50_000, 5_000),
        (nt.long_memory, 60_000, {"d": 0.7, "against": "star1"}, 5_000, 10_000),
    ],
)
def test_the_length_and_number_of_the_draws(
    test, nobs, options, length, reps, own_nulls, monkeypatch
):
    asked = []

    def draws(tests, reps, root):
        asked.append((tests[0].nobs, reps))
        return np.arange(1_000.0)[None]

    monkeypatch.setattr(simulated, "null_draws", draws)
    null = simulated.distribution(configured(test, nobs, **options))
    assert asked == [(length, reps)]
    assert null.source.endswith(f"T = {length:,} ({reps:,} simulations)")


@pytest.mark.parametrize(
    ("nobs", "options", "most"),
    [
        (300, {"delay": range(1, 61)}, 4),
        (299, {"delay": range(1, 61)}, 15),
        (300, {"delay": range(1, 61), "lags": "aic"}, 15),
        (300, {"delay": 2}, 15),
    ],
)
def test_only_a_costly_search_by_bic_is_simulated_with_fewer_lags(nobs, options, most):
    stand_in = simulated._stand_in(configured(nt.k_estar, nobs, k=2, **options))
    assert (stand_in.nobs, stand_in.lags.longest) == (nobs, most)


@pytest.mark.parametrize(("affordable", "sizes"), [(7.5, [7]), (3.5, [3, 3, 1]), (0.5, [1] * 7)])
def test_a_batch_is_cut_into_pieces_that_give_the_same_rows(affordable, sizes, monkeypatch):
    test, series, seen = configured(nt.adf, 60), walks(0, 7, 60), []
    whole, compute = test.compute(series), type(test).compute
    monkeypatch.setattr(procedure, "PATIENCE", affordable * test.cost())
    monkeypatch.setattr(type(test), "compute", lambda s, b: seen.append(len(b)) or compute(s, b))
    assert test.run(series).tolist() == whole.tolist()
    assert seen == sizes
