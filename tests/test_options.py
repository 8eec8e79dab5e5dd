"""Every check on an option, on both sides of its boundary."""

from functools import partial

import numpy as np
import pytest
from making import configured

import nonlintools as nt
from nonlintools import dgp
from nonlintools._checks import options
from nonlintools.unitroot.thresholds import check_thresholds, parse_thresholds


def setting(test, name, **others):
    return lambda value: configured(test, 20_000, **others, **{name: value})


def giving(kind, name, **others):
    return lambda value: kind(**others | {name: value})


TV = {"phi1": 0, "phi2": 0, "phi3": 0, "phi4": 0}
WHOLE = {
    "lags": (setting(nt.adf, "lags"), 0, 500),
    "a listed lag": (lambda lag: configured(nt.adf, 2_000, lags=[lag]), 1, 500),
    "max_lags": (setting(nt.adf, "max_lags"), 0, 500),
    "delay": (setting(nt.kss, "delay"), 1, 500),
    "a listed delay": (lambda delay: options.delays([delay]), 1, 500),
    "k": (setting(nt.k_estar, "k"), 1, 5),
    "order": (setting(nt.terasvirta, "order"), 1, 50),
    "max_order": (setting(nt.terasvirta, "max_order"), 1, 50),
    "Terasvirta's delay": (setting(nt.terasvirta, "delay"), 1, 500),
    "HML's k": (lambda k: configured(nt.hml, 20_000_000, k=k), 1, 10_000_000),
    "bandwidth": (setting(nt.hml, "bandwidth"), 1, 5_000),
    "bandwidth in a short series": (lambda b: configured(nt.hml, 50, bandwidth=b), 1, 50),
    "bootstrap": (options.bootstrap_draws, 99, 1_000_000),
    "burn": (giving(dgp.RandomWalk, "burn"), 0, 10_000_000),
    "ARIMA's d": (giving(dgp.ARIMA, "d"), 0, 2),
}
REAL = {
    "ARFI's d": (dgp.ARFI, -0.5, 1.5),
    "TVAR's c": (giving(dgp.TVAR, "c", early=0, late=0), 0, 1),
    "TVSTAR's c": (giving(dgp.TVSTAR, "c", **TV), 0, 1),
}
NOT_NEGATIVE = [
    giving(dgp.ESTAR, "gamma", phi=-1),
    giving(dgp.TVAR, "gamma", early=0, late=0),
    giving(dgp.TVSTAR, "gamma1", **TV),
    giving(dgp.TVSTAR, "gamma2", **TV),
    giving(dgp.GARCH, "alpha"),
    giving(dgp.GARCH, "beta"),
    lambda low: dgp.ESTAR(-1, dgp.Uniform(low, 1)),
    lambda r: check_thresholds([r], False),
]


def refused(check, value, message):
    with pytest.raises(ValueError, match=message):
        check(value)


@pytest.mark.parametrize(("check", "low", "high"), WHOLE.values(), ids=WHOLE)
def test_whole_numbers(check, low, high):
    assert check(low) == check(np.int64(low)) != check(high)
    for value in (low - 1, high + 1, float(high), True):
        refused(check, value, f"must be a whole number from {low:,} to {high:,}, not {value}")


@pytest.mark.parametrize(("check", "low", "high"), REAL.values(), ids=REAL)
def test_real_numbers(check, low, high):
    assert check(low) != check(high)
    for value in (low - 1e-9, high + 1e-9):
        refused(check, value, f"must be from {low:g} to {high:g}, not {value}")
    for value in (np.nan, np.inf, True, "1"):
        refused(check, value, "must be a finite number")


@pytest.mark.parametrize("check", NOT_NEGATIVE)
def test_numbers_from_zero_up(check):
    assert check(0) != check(0.1)
    refused(check, -1e-9, "must be at least 0, not -1e-09")


@pytest.mark.parametrize("kind", [dgp.Normal, dgp.StudentT, dgp.ChiSquared, dgp.GARCH])
def test_positive_numbers(kind):
    assert kind(1e-9) != kind()
    refused(kind, 0, "must be positive, not 0")


@pytest.mark.parametrize("test", [nt.harvey_leybourne, nt.kruse_sandberg])
def test_a_level_lies_strictly_between_zero_and_one(test):
    check = setting(test, "level")
    assert [check(level).level for level in (1e-9, 0.999)] == [1e-9, 0.999]
    for level in (0, 1):
        refused(check, level, f"between 0 and 1, not {level}. Write 5% as 0.05")


def test_the_memory_runs_from_a_half_to_below_one():
    check = setting(nt.long_memory, "d")
    assert [check(d).d for d in (0.5, 0.999)] == [0.5, 0.999]
    for d in (0.499, 1):
        refused(check, d, "at least 0.5 and below 1")


def test_a_scan_has_from_one_to_sixty_delays():
    assert options.delays(np.array([7])) == options.delays(np.int64(7)) == (7,)
    assert options.delays(range(60, 0, -1)) == tuple(range(1, 61))
    refused(options.delays, [], "from 1 to 60 delays, not 0")
    refused(options.delays, range(1, 62), "from 1 to 60 delays, not 61")
    refused(options.delays, [2, 3, 2], "lists 2 twice")
    for scalar in ("12", b"12", np.array(1.5)):
        refused(options.delays, scalar, "^delay must be a whole number")


def test_no_bootstrap_is_zero_and_nothing_else():
    assert options.bootstrap_draws(np.int64(0)) == 0
    for value in (False, 0.0, None, 1):
        refused(options.bootstrap_draws, value, "bootstrap, unless 0,")


def test_flags_and_words():
    assert options.flag("x", np.True_) is True
    refused(partial(options.flag, "x"), 1, "x must be True or False, not 1")
    for value in ("c", np.array(["a"])):
        refused(lambda v: options.one_of("x", v, iter("ab")), value, "one of 'a', 'b', not")


def test_a_long_value_is_cut_short_in_a_message():
    refused(partial(options.flag, "x"), "a" * 58, r"not 'a{58}'\.$")
    refused(partial(options.flag, "x"), "a" * 59, r"not 'a{56}\.\.\.\.$")
    refused(partial(options.flag, "x"), np.eye(2, dtype=int), r"\[1, 0\], \[0, 1\]")


def test_seeds():
    root, generator = np.random.SeedSequence(3), np.random.default_rng(3)
    assert options.seed_sequence(root) is root
    assert options.generator(generator) is generator
    assert options.seed_sequence(np.int64(0)).entropy == 0
    assert options.seed_sequence(None).entropy != options.seed_sequence(None).entropy
    drawn = np.random.default_rng(3).integers(2**63, size=4).tolist()
    assert [options.seed_sequence(generator).entropy for _ in "ab"] == [drawn[:2], drawn[2:]]
    for value in (-1, True, 1.0, np.random.RandomState(0)):
        refused(options.seed_sequence, value, "rng must be None")


def test_thresholds():
    symmetric, paired = (partial(check_thresholds, asymmetric=kind) for kind in (False, True))
    assert symmetric([2]) == paired([(-2, 2)]) == ((-2, 2),)
    assert paired(np.ones((1_000, 2))) == ((1, 1),) * 1_000
    for value in (2, [], [1] * 1_001):
        refused(symmetric, value, "a list of 1 to 1,000 numbers r")
    for value in ([(0, 1), 2], [(0, 1), (0, 1, 2)]):
        refused(paired, value, r"must be a list of \(lower, upper\) pairs")
    refused(paired, [(0, 1), (1, 0)], "the lower must come first")
    refused(paired, [(0, np.inf)], "finite")
    assert parse_thresholds("1,2.5") == [1, 2.5]
    assert parse_thresholds("-1:1,-2:3") == [(-1, 1), (-2, 3)]


@pytest.mark.parametrize("test", [nt.hlx, nt.harvey_leybourne, nt.kruse_sandberg])
def test_only_unit_root_tests_prune(test):
    refused(setting(test, "lags"), "prune", "must be one of 'aic', 'bic', 't-stat'")
