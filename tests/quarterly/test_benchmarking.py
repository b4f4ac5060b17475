from itertools import product

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from statsmodels.tsa.interp.denton import dentonm

from ioxl.quarterly import smoothing
from ioxl.quarterly.benchmarking import additive, cholette, proportional
from ioxl.quarterly.regression import Regression, chow_lin, litterman
from tests.quarterly.conftest import conversion, least, wandering

KINDS = list(product(["sum", "average", "last"], [4, 12]))
METHODS = [proportional, additive, lambda *given: cholette(*given, 0.84)]


def case(kind="sum", frequency=4, years=8, series=3):
    C = conversion(years, kind, frequency, before=3, after=6)
    x = wandering(1, C.shape[1], series)
    return x, C @ (x * wandering(2, *x.shape) / 80), C


def test_denton_agrees_with_statsmodels():
    x, y = wandering(1, 43, 5), 5 * wandering(2, 10, 5)
    expected = np.column_stack([dentonm(*pair) for pair in zip(x.T, y.T, strict=True)])
    assert_allclose(proportional(x, y, conversion(10, after=3)), expected, rtol=1e-10)


@pytest.mark.parametrize(("kind", "frequency"), KINDS)
def test_denton_and_cholette_are_their_dense_formulas(kind, frequency):
    x, y, C = case(kind, frequency, series=1)
    own, D, time = x[:, 0], np.diff(np.eye(len(x)), axis=0), np.arange(len(x))
    assert_allclose(proportional(x, y, C)[:, 0], least(D / own, own, C, y[:, 0]), rtol=1e-9)
    assert_allclose(additive(x, y, C)[:, 0], least(D, own, C, y[:, 0]), rtol=1e-9)
    mean = x * y.sum() / (C @ x).sum()
    V = mean * mean.T * 0.7 ** abs(time - time[:, None])
    assert_allclose(cholette(x, y, C, 0.7), mean + V @ C.T @ np.linalg.solve(C @ V @ C.T, y - C @ mean), rtol=1e-10)


@pytest.mark.parametrize("method", METHODS)
def test_series_of_different_spans_give_what_each_gives_alone(method):
    x, y, C = case()
    x[:9, 0], x[-12:, 1], y[:2, 2], y[-1, 2] = np.nan, np.nan, np.nan, np.nan
    together = method(x, y, C)
    assert (np.isnan(together) == np.isnan(x)).all()
    for k, (periods, years) in enumerate([np.s_[9:, 2:], np.s_[:-12, :-2], np.s_[:, 2:-1]]):
        assert_allclose(together[periods, [k]], method(x[periods, [k]], y[years, [k]], C[years, periods]), rtol=1e-11)


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_the_units_of_a_proportional_indicator_do_not_matter(unit):
    x, y, C = case()
    for method in METHODS[::2]:
        assert_allclose(method(x * unit, y, C), method(x, y, C), rtol=1e-12)


@pytest.mark.parametrize("bold_rounds", [0, 30])
@pytest.mark.parametrize("annual", [[400, 3, 500], [2, 600, 1], [300, 0, 80]])
def test_positive_inputs_give_the_smoothest_series_that_is_not_negative(annual, bold_rounds, monkeypatch):
    """Brute force: the best of every choice of periods to hold at zero."""
    monkeypatch.setattr(smoothing, "_BOLD_ROUNDS", bold_rounds)
    C, x = conversion(3, frequency=3), wandering(3, 9, step=0.3)
    D, rivals = np.diff(np.eye(9), axis=0) / x, []
    for held in product([False, True], repeat=9):
        z = least(D, x, np.vstack([C, np.eye(9)[list(held)]]), np.append(annual, np.zeros(sum(held))))
        if z.min() > -1e-9 and np.allclose(C @ z, annual):
            rivals.append(z)
    found = proportional(x[:, None], np.array(annual, dtype=float)[:, None], C)[:, 0]
    assert least(D, x, C, annual).min() < 0 == found.min()
    assert_allclose(found, min(rivals, key=lambda z: np.sum((D @ z) ** 2)), atol=1e-8)


def test_no_method_turns_wild_positive_inputs_negative():
    C, x = conversion(12, after=5), wandering(4, 53, 40, step=0.4)
    y = np.random.default_rng(5).lognormal(3, 3, (12, 40))
    regressions = [Regression(x[:, :1], y[:, 0], C, errors) for errors in (chow_lin, litterman)]
    for z in [*(method(x, y, C) for method in METHODS), *(r.series(r.fit(0.9))[:, None] for r in regressions)]:
        assert z.min() == 0
        assert_allclose(C @ z, y[:, : z.shape[1]], rtol=1e-8)


def test_a_series_with_a_negative_input_has_no_floor():
    x, y, C = np.ones((12, 1)), np.array([[400.0], [-1], [500]]), conversion(3)
    assert_allclose(additive(x, y, C)[:, 0], least(np.diff(np.eye(12), axis=0), x[:, 0], C, y[:, 0]))


def covariance(errors, periods, rho):
    time = np.arange(periods)
    if errors is chow_lin:
        return rho ** abs(time - time[:, None]) / (1 - rho**2)
    walk = np.tril(rho ** abs(time - time[:, None])).cumsum(axis=0)  # of each shock on each period
    return walk @ walk.T


@pytest.mark.parametrize("errors", [chow_lin, litterman])
@pytest.mark.parametrize(("kind", "frequency"), KINDS)
def test_a_regression_agrees_with_statsmodels_gls(errors, kind, frequency):
    x, y, C = case(kind, frequency, years=12, series=2)
    regression, X, V = Regression(x, y.sum(axis=1), C, errors), sm.add_constant(x), covariance(errors, len(x), 0.6)
    fit, gls = regression.fit(0.6), sm.GLS(y.sum(axis=1), C @ X, C @ V @ C.T).fit()
    assert_allclose([*fit.estimates, *fit.standard_errors, fit.log_likelihood], [*gls.params, *gls.bse, gls.llf])
    assert_allclose(regression.series(fit), X @ gls.params + V @ C.T @ np.linalg.solve(C @ V @ C.T, gls.resid))


@pytest.mark.parametrize("errors", [chow_lin, litterman])
@pytest.mark.parametrize("kind", ["sum", "last"])
def test_no_rho_is_likelier_than_the_estimate(errors, kind):
    x, y, C = case(kind, years=15, series=1)
    rho = Regression(x, y[:, 0], C, errors).likeliest_rho()
    rivals = [rho, *np.linspace(-0.999, 0.999, 101)]
    found = [sm.GLS(y, C @ sm.add_constant(x), C @ covariance(errors, len(x), r) @ C.T).fit().llf for r in rivals]
    assert found[0] > max(found[1:]) - 1e-6


def test_stocks_take_the_positive_of_two_equally_likely_rhos():
    x, y, C = case("last", years=25, series=1)
    assert Regression(x, y[:, 0], C, chow_lin).estimate().rho > 0.5


def test_an_exact_relation_is_recovered():
    x, _, C = case(series=2)
    truth = 5 + x @ [2, 3]
    regression = Regression(x, C @ truth, C, chow_lin)
    assert_allclose(regression.series(regression.estimate()), truth)


@pytest.mark.parametrize("years", [3, 4])
def test_tempdisagg_and_gseries_on_the_imfs_example(answers, years):
    x, y = answers("benchmark/in_imf2017_indicator").to_numpy(), answers("benchmark/in_imf2017_annual").to_numpy()
    given = y[:years], conversion(years, after=16 - 4 * years)
    found = [proportional(x, *given), additive(x, *given), *(cholette(x, *given, rho) for rho in (0.84, 0.729))]
    expected = answers(f"benchmark/expected_imf2017_{years}_years")
    assert_allclose(np.hstack(found), expected.iloc[:, :4], rtol=1e-9)
    assert_allclose(proportional(x**0, *given)[: 4 * years, 0], expected["no_indicator"].dropna(), rtol=1e-9)


def test_the_imfs_printed_example(answers):
    x, y = answers("benchmark/in_imf2001_indicator").to_numpy(), answers("benchmark/in_imf2001_annual").to_numpy()
    assert_allclose(proportional(x, y, conversion(2, after=4)), answers("benchmark/printed_imf2001"), atol=0.06)


@pytest.mark.parametrize("country", ["us", "swiss"])
def test_tempdisaggs_regressions(answers, country):
    x, y = (answers(f"regression/in_{country}_{name}").to_numpy() for name in ("indicators", "annual"))
    C = conversion(len(y), after=len(x) - 4 * len(y))
    stationary, walking = (Regression(x, y[:, 0], C, errors) for errors in (chow_lin, litterman))
    quarters, parameters = (answers(f"regression/expected_{country}_{name}") for name in ("quarters", "parameters"))
    models = [(stationary, None), (stationary, stationary.likeliest_rho()), (stationary, 0.8)]
    models += [(walking, 0.0), (walking, None), (walking, 0.5)]
    for name, (regression, rho) in zip(quarters, models, strict=True):
        fit, expected, is_estimated = regression.estimate(rho), parameters.loc[name], "_ml" in name
        assert_allclose(regression.series(fit), quarters[name], rtol=1e-6 if is_estimated else 1e-9)
        assert_allclose(fit.rho, expected["rho"], atol=1e-5)
        found = [fit.estimates, fit.standard_errors, np.full(len(expected), fit.log_likelihood)]
        assert_allclose(found, expected[["estimate", "se", "loglik"]].T, rtol=1e-5 if is_estimated else 1e-9)
