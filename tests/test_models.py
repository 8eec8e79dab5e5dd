import numpy as np
import pytest
from scipy import optimize, stats

import nonlintools as nt
from nonlintools import dgp
from nonlintools.models import _search, fit_k_estar

TWO = dgp.KESTAR(-1, 0.04, (0, 3))
Y = TWO.sample(600, rng=0)
CLUSTERED = dgp.KESTAR(-1, 0.04, (0, 3), shocks=dgp.GARCH(0.1, 0.15, 0.75)).sample(3_000, rng=0)


def slow_residuals(p, y, delay=1):
    """The model's equation, with one lagged change."""
    t = np.arange(max(2, delay), len(y))
    g = 1 - np.exp(-p["gamma"] * ((y[t - delay] - p["r_1"]) * (y[t - delay] - p["r_2"])) ** 2)
    pull = (p["pi"] + p["phi"] * g) * (y[t - 1] - p["attractor"])
    return y[t] - y[t - 1] - pull - (p["inner_1"] + p["outer_1"] * g) * (y[t - 1] - y[t - 2])


def test_least_squares_against_a_general_optimiser():
    fit = fit_k_estar(Y, 2, lags=1, unit_root=False, attractor="free")
    assert fit.residuals == pytest.approx(slow_residuals(fit.params, Y))
    other = optimize.least_squares(
        lambda p: slow_residuals(dict(zip(fit.params.index, p, strict=True)), Y),
        [0.04, -1, 0, 0, 0, 3, 0, 0],
        ftol=1e-13,
    )
    assert fit.params.tolist() == pytest.approx(other.x, abs=1e-3)
    bread = np.linalg.pinv(other.jac)
    sandwich = np.sqrt(np.diag(bread * other.fun**2 @ bread.T) * fit.nobs / (fit.nobs - 8))
    assert fit.std_errors.tolist() == pytest.approx(sandwich, rel=1e-2)


def test_garch_maximises_the_likelihood():
    fit = fit_k_estar(CLUSTERED, 2, lags=1, garch=True)

    def loglikelihood(p):
        e = slow_residuals(p, CLUSTERED)
        h = [np.mean(e**2)]
        for shock in e[:-1]:
            h.append(p["omega"] + p["alpha"] * shock**2 + p["beta"] * h[-1])
        return stats.norm.logpdf(e, scale=np.sqrt(h)).sum()

    assert fit.loglikelihood == pytest.approx(loglikelihood(fit.params))
    for name in ("gamma", "phi", "r_2", "outer_1", "omega", "alpha", "beta"):
        for step in (-0.1, 0.1):
            moved = dict(fit.params) | {name: fit.params[name] + step * fit.std_errors[name]}
            assert loglikelihood(moved) < fit.loglikelihood
    for name, truth in {"gamma": 0.04, "r_1": 0, "r_2": 3, "alpha": 0.15, "beta": 0.75}.items():
        assert abs(fit.params[name] - truth) < 3 * fit.std_errors[name]
    assert fit.residual_checks().loc["ARCH (LM)", "pvalue"] > 0.01
    assert fit_k_estar(CLUSTERED, 2).residual_checks().loc["ARCH (LM)", "pvalue"] < 0.01


@pytest.mark.parametrize(("scale", "shift"), [(1e-6, 0), (1e6, 1e9)])
@pytest.mark.parametrize("garch", [False, True])
def test_any_units(scale, shift, garch):
    y = CLUSTERED[:800]
    base, moved = (fit_k_estar(x, 2, phi=-1, garch=garch).params for x in (y, scale * y + shift))
    assert (moved["r_2"] - shift) / scale == pytest.approx(base["r_2"], rel=1e-3)
    assert moved["gamma"] * scale**4 == pytest.approx(base["gamma"], rel=1e-3)


def test_intervals_cover():
    frames = [fit_k_estar(y, 2, phi=-1).to_frame() for y in TWO.sample(500, reps=100, rng=1)]
    for name, truth in {"gamma": 0.04, "r_1": 0, "r_2": 3}.items():
        assert sum(f.loc[name, "lower"] < truth < f.loc[name, "upper"] for f in frames) >= 86


def test_fixed_points():
    assert fit_k_estar(-Y, 2).fixed_points()["stability"].tolist() == [
        "attracts from below",
        "stable",
    ]
    explosive_middle = dgp.ESTAR(-1, 0.2, rho=1.5).sample(5_000, rng=0)
    points = fit_k_estar(explosive_middle, unit_root=False).fixed_points()
    outer = np.sqrt(np.log(2) / 0.2)
    assert points["point"].tolist() == pytest.approx([-outer, 0, outer], abs=0.15)
    assert points["stability"].tolist() == ["stable", "unstable", "stable"]


def test_true_restrictions_stand_and_false_ones_fall():
    true, false = (fit_k_estar(Y, 2, phi=phi).test_restrictions() for phi in (-1, -0.4))
    assert (true["df"], true["pvalue"] > 0.01, false["pvalue"] < 0.001) == (2, True, True)
    fit = fit_k_estar(Y, 2, phi=-1, zero_root=True)
    assert fit.test_location("r_2", 0, reps=19, rng=0)["pvalue"] == 0.05
    assert fit.test_location("r_2", 3, reps=19, rng=0)["pvalue"] > 0.05
    assert fit.transition([0, fit.params["r_2"], 50]) == pytest.approx([0, 0, 1])
    assert len(fit.plot().lines[1].get_xdata()) == fit.nobs


@pytest.mark.filterwarnings("ignore:The fit has not converged")
def test_a_linear_series_has_no_speed():
    with pytest.warns(RuntimeWarning, match="not identified"):
        fit = fit_k_estar(dgp.ARIMA(0.5).sample(500, rng=0))
    assert not fit.identified
    assert not fit.to_frame().isna().any(axis=None)


@pytest.mark.filterwarnings("ignore:The speed")
def test_a_climb_cut_short_is_reported(monkeypatch):
    solve = optimize.least_squares
    monkeypatch.setattr(
        _search.optimize, "least_squares", lambda *a, **k: solve(*a, **k | {"max_nfev": 1})
    )
    with pytest.warns(RuntimeWarning, match="not converged"):
        assert "not converged" in repr(fit_k_estar(Y, 2))


def test_the_real_interest_rate():
    y = nt.datasets.load("us_real_rate")["1973":"2005"]
    fit = fit_k_estar(y, 2, lags=9, delay=6, phi=-1, zero_root=True, garch=True)
    assert "explosive" in fit.notes[0]
    assert fit.to_frame().loc["r_2", "lower"] < 5.75 < fit.to_frame().loc["r_2", "upper"]


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (Y[:20], {}, "too short"),
        (np.ones(100), {}, "constant"),
        (Y, {"k": 0}, "k must be"),
        (Y, {"lags": "bic"}, "number or a list"),
        (Y, {"attractor": 0}, "attractor"),
        (Y * 1e100, {"k": 2}, "Rescale"),
    ],
)
def test_bad_input(y, options, message):
    with pytest.raises(ValueError, match=message):
        fit_k_estar(y, **options)
