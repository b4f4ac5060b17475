"""Kilian's bands, instruments, signs and SVARMULT's definitions, against a known model and plain loops."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.api import OLS
from statsmodels.tsa.api import VAR

import ioxl
from ioxl.data import us
from ioxl.fiscal import bias, resampling, signs
from tests.functions.fiscal import truth
from tests.functions.fiscal.reading import estimate

PROXY = [["proxy", "instrument"], ["g", "z"]]
SIGNS = [["signs", "g", "y", "r", "Quarters"], ["g", 1, 1, None, 4], ["tax rise", None, -1, 1, 2]]


def with_instrument(quarters, noise=0.5):
    series, shocks = truth.simulate(quarters, 3)
    return series.assign(z=shocks[:, 0] + noise * np.random.default_rng(9).normal(size=quarters)), shocks[:, 0]


def largest_root(slopes):
    count, size = slopes.shape
    return abs(np.linalg.eigvals(np.vstack([np.eye(size - count, size, count), slopes]))).max()


def refit(start, slopes, inputs):
    """Rebuild the series by a loop, and estimate them with statsmodels."""
    y = list(start)
    for row in inputs:
        y.append(slopes @ np.concatenate(y[-2:]) + row)
    return VAR(np.array(y)).fit(2, trend="ct")


def test_stability_by_squaring_agrees_with_eigenvalues():
    slopes = np.random.default_rng(1).normal(size=(400, 3, 6)) * 0.33
    roots = np.array([largest_root(each) for each in slopes])
    clear = abs(roots - 1) > 0.001
    assert 100 < (roots < 1).sum() < 300
    assert (bias.is_stable(slopes) == (roots < 1))[clear].all()


def test_as_much_bias_is_removed_as_stability_allows():
    found = bias.without_bias(np.array([0.5, 0.95, 1.02])[:, None, None], np.array([[-0.1]])).ravel()
    assert found == pytest.approx([0.6, 0.999, 1.02], abs=0.001) and found[1] < 1


@pytest.mark.slow
def test_kilians_bands_equal_a_bootstrap_done_one_draw_at_a_time():
    data = truth.simulate(250, 1)[0]
    var, fitted = estimate(data, "cholesky", 2, "ct", None, None).var, VAR(data.to_numpy()).fit(2, trend="ct")

    def slopes_of(fit):
        return np.hstack(fit.coefs[::-1])

    def draws(slopes, scale, stream):
        left = var.data[2:] - np.hstack([var.data[:-2], var.data[1:-1]]) @ slopes.T
        drift = var.fixed[2:] @ np.linalg.lstsq(var.fixed[2:], left, rcond=None)[0]
        picks = next(resampling.random_rows(1, 25, var, stream))
        return [refit(var.data[:2], slopes, drift + scale * fitted.resid[rows]) for rows in picks]

    shift = np.mean([slopes_of(fit) for fit in draws(slopes_of(fitted), 1, 0)], axis=0) - slopes_of(fitted)
    paths = []
    for fit in draws(slopes_of(fitted) - shift, np.sqrt(248 / 236), 1):
        slopes, path = slopes_of(fit) - shift, [np.zeros(5), fit.sigma_u[0] / fit.sigma_u[0, 0]]
        assert largest_root(slopes) < 0.999  # so the whole bias is due
        for _ in range(6):
            path.append(slopes @ np.concatenate(path[-2:]))
        paths.append(path[1:])
    found = ioxl.svarirf(data, "cholesky", "g", 6, draws=25, bands="kilian")
    assert_allclose(found.iloc[:, 5:], np.hstack(np.quantile(paths, [0.025, 0.975], axis=0)), atol=1e-8)
    assert_allclose(found.iloc[:, :5], ioxl.svarirf(data, "cholesky", "g", 6, draws=0))


@pytest.mark.slow
def test_an_instrument_finds_the_true_shock():
    data, shocks = with_instrument(4000)
    data.loc[:300, "z"] = np.nan
    assert_allclose(ioxl.svarirf(data, PROXY, "g", 6, size="sd", draws=0), truth.response("g", 6), atol=0.1)
    assert np.corrcoef(ioxl.svarshocks(data, PROXY).g, shocks[2:])[0, 1] > 0.995


def test_the_residual_as_instrument_is_the_recursive_model():
    data = truth.simulate(90, 1)[0]
    both = data.assign(z=[None, None, *VAR(data.to_numpy()).fit(2, trend="ct").resid[:, 0]])
    for function in (ioxl.svarfevd, ioxl.svarhd):
        found, recursive = function(both, PROXY, "y"), function(data, "cholesky", "y")
        assert_allclose(
            found[["g", "Other shocks"]].T, [recursive.g, recursive[truth.NAMES[1:]].sum(axis=1)], atol=1e-9
        )
    assert ioxl.udfs.SVARCOEF(both, PROXY)[1][7:] == [""] * 4


def test_moving_blocks_equal_a_bootstrap_done_one_draw_at_a_time():
    data = with_instrument(83)[0]
    var, z, block = estimate(data, PROXY, 2, "ct", None, None).var, data.z.to_numpy()[2:], 15  # 5.03 x 81^(1/4)
    means = np.array([var.residuals[t % block :][: 81 - block + 1].mean(axis=0) for t in range(81)])
    paths = []
    for rows in next(resampling.random_rows(1, 20, var, 0, block)):
        assert (np.diff(rows[:75].reshape(5, block)) == 1).all()
        fit = refit(var.data[:2], var.slopes, var.drift + var.residuals[rows] - means)
        impact = fit.resid.T @ z[rows]
        paths.append(fit.ma_rep(4) @ impact / impact[0])
    found = ioxl.svarirf(data, PROXY, "g", 4, draws=20, bands="efron")
    assert_allclose(found.iloc[:, 5:], np.hstack(np.quantile(paths, [0.025, 0.975], axis=0)), atol=1e-8)


def test_an_instrument_with_one_event_still_has_bands():
    data = with_instrument(80)[0].assign(z=np.arange(80) == 40)
    assert np.isfinite(ioxl.svarirf(data, PROXY, "g", draws=50, bands="kilian")).all(axis=None)


@pytest.mark.parametrize(("noise", "status"), [(0.5, "OK"), (30, "Warning")])
def test_a_weak_instrument_is_flagged(noise, status):
    data = with_instrument(120, noise)[0]
    first = OLS(VAR(data[truth.NAMES].to_numpy()).fit(2, trend="ct").resid[:, 0], np.vander(data.z[2:], 2))
    check = ioxl.varcheck(data, elasticities=PROXY).loc[["First-stage F", "Robust first-stage F"]]
    assert_allclose(check.Value, [first.fit().fvalue, first.fit(cov_type="HC0").tvalues[0] ** 2])
    assert set(check.Status) == {status}
    note = ioxl.svarmult(data, PROXY, "g", "y", share=0.2, draws=0).Note[1]
    assert ("Weak instrument" in note) == (status == "Warning")


def test_accepted_draws_meet_their_signs():
    data = truth.simulate(150, 1)[0]
    found = ioxl.svarirf(data, SIGNS, "Tax rise", 4, size="sd", draws=100, level=0.999999)
    assert (found["y upper"][:2] <= 0).all() and (found["r lower"][:2] >= 0).all() and found["y upper"][4] > 0
    assert (ioxl.svarirf(data, SIGNS, "g", 3, draws=100, level=0.999999)["y lower"] >= 0).all()
    found = ioxl.svarmult(data, SIGNS, "tax rise", "y", 2, share=0.2, draws=100, per="r")
    assert (found["Multiplier upper"] < 0).all()


def test_signs_give_the_same_median_with_and_without_bands():
    data = truth.simulate(150, 1)[0]
    banded = ioxl.svarirf(data, SIGNS, "g", 2, bands="uhlig")
    assert_allclose(ioxl.svarirf(data, SIGNS, "g", 2, draws=0), banded[truth.NAMES])


def test_varcheck_warns_of_signs_that_are_hardly_ever_met():
    block = [["signs", *truth.NAMES, "Quarters"], ["g", 1, -1, 1, -1, 1, 12]]
    row = ioxl.varcheck(truth.simulate(150, 1)[0], elasticities=block).loc["Draws accepted"]
    assert row.Status == "Warning" and "too few for any result" in row.Note


def test_varcheck_notes_two_shocks_that_move_together():
    """In the known model, the decision on spending moves taxes by 0.3. Here it moves them by 2.3."""
    data, shocks = truth.simulate(1000, 1)
    data = data.assign(r=data.r + 2 * data.g, z=shocks[:, 0], w=shocks[:, 3])
    row = ioxl.varcheck(data, elasticities=[*PROXY, ["r", "w"]]).loc["Correlation of the shocks"]
    assert row.Status == "Note" and row.Value == pytest.approx(2.3 / np.hypot(2.3, 2), abs=0.1)


def test_a_bootstrap_whose_every_draw_misses_the_one_event_is_refused():
    data = truth.simulate(80, 3)[0]
    drawn = next(resampling.random_rows(1, 1, estimate(data, "cholesky", 2, "ct").var, 0, 15))
    event = 2 + np.setdiff1d(np.arange(78), drawn)[0]
    with pytest.raises(ioxl.InputError, match="A bootstrap draw cannot be estimated"):
        ioxl.svarirf(data.assign(z=np.arange(80) == event), PROXY, "g", draws=1, bands="efron")


def test_the_share_accepted_is_the_angle_between_the_residuals():
    """Two responses on impact share a sign for 1 - arccos(correlation) / pi of uniform directions."""
    data = truth.simulate(2000, 1)[0]
    correlation = VAR(data.to_numpy()).fit(2, trend="ct").resid_corr[1, 3]
    check = ioxl.varcheck(data, elasticities=[["signs", "y", "r", "Quarters"], ["boom", 1, 1, 1]])
    assert check.Value["Draws accepted"] == pytest.approx(1 - np.arccos(correlation) / np.pi, abs=0.015)


def test_the_posterior_has_the_textbook_moments():
    data = truth.simulate(100, 1)[0]
    var, fitted = estimate(data, "cholesky", 2, "ct", None, None).var, VAR(data.to_numpy()).fit(2, trend="ct")
    slopes, factors = signs.posterior(var, 5000, np.random.RandomState(1))
    scale = 86 / (98 - 5 - 1)  # an inverse Wishart's mean is u'u / (T - K - 1)
    assert_allclose((factors @ factors.swapaxes(1, 2)).mean(axis=0), fitted.sigma_u * scale, rtol=0.02, atol=0.01)
    assert_allclose(slopes.std(axis=0)[:, 5:], fitted.stderr[2:7].T * scale**0.5, rtol=0.04)


def test_an_elasticity_that_is_a_constant_series_changes_nothing(frame):
    data, block = frame[list(us.BASELINE)], {"spending": {"cpi": -0.5}, "net_taxes": {"gdp": "e"}}
    found = ioxl.svarirf(data.assign(e=2.0), block, "net_taxes", 4, draws=400)
    plain = ioxl.svarirf(data, block | {"net_taxes": {"gdp": 2.0}}, "net_taxes", 4, draws=400)
    assert_allclose(found.iloc[:, :5], plain.iloc[:, :5], atol=1e-9)
    assert_allclose(found["gdp upper"] - found["gdp lower"], plain["gdp upper"] - plain["gdp lower"], rtol=0.2)


def test_a_squared_trend_and_quarter_dummies(frame):
    data = frame[list(us.BASELINE)]
    fitted = VAR(data.to_numpy(), np.eye(4)[np.arange(252) % 4, 1:]).fit(2, trend="ctt")
    found = ioxl.svarirf(data, "cholesky", "spending", 8, trend="ctt+q", size="sd", draws=0)
    assert_allclose(found, fitted.orth_ma_rep(8)[:, :, 0], atol=1e-7)


def test_the_definitions_of_a_multiplier(rows):
    call = (rows, us.elasticities(), "net_taxes")
    path = ioxl.svarirf(*call, 3, size="unit", draws=0)

    def multiplier(**options):
        return ioxl.svarmult(*call, "gdp", 4, draws=0, **options).Multiplier

    weights = 1.05 ** (-np.arange(4) / 4)
    assert_allclose(multiplier(share=0.2, kind="impact"), path.gdp / 0.2)
    assert multiplier(share=0.2, kind="present", rate=0.05)[4] == pytest.approx(
        weights @ path.gdp / (weights @ path.net_taxes) / 0.2
    )
    assert_allclose(multiplier(units="ratios", per="spending"), path.gdp.cumsum() / path.spending.cumsum())
    assert_allclose(multiplier(units="ratios", per="spending", kind="impact"), path.gdp / path.spending[0])


def test_a_divisor_near_zero_gets_a_note(frame, rows):
    call = (frame[list(us.BASELINE)], us.elasticities())
    # Spending is known to move as 1, -0.9, 0.81, so its sum over two quarters all but cancels.
    shocks = np.random.default_rng(1).normal(size=(300, 2))
    for t in range(1, 300):
        shocks[t, 0] -= 0.9 * shocks[t - 1, 0]
    for draws in (0, 100):
        notes = ioxl.svarmult(
            pd.DataFrame(shocks, columns=["g", "y"]), "cholesky", "g", "y", 2, 1, units="ratios", draws=draws
        ).Note
        assert notes[1] == "" and '"g", is too near zero' in notes[2]
    assert set(ioxl.svarmult(*call, "spending", "gdp", draws=100).Note) == {""}
    found = ioxl.svarmult(rows, {"spending": {}, "net_taxes": {"gdp": 2.08}}, "net_taxes", "gdp", bands="hall")
    wild = found["Multiplier upper"] - found["Multiplier lower"] > 8
    assert wild.any() and found.Note[wild].str.contains("near zero").all()


@pytest.mark.parametrize(
    ("block", "options", "words"),
    [
        (
            [["signs", *truth.NAMES, "Quarters"], ["g", 1, -1, 1, -1, 1, 60]],
            {"draws": 20},
            "None of the 4,000 draws met the signs",
        ),
        (SIGNS, {"shock": "tax rise"}, "divides in per"),
        (SIGNS, {"shock": "y"}, 'identifies only "g", "tax rise"'),
        ([["signs", "g", "Quarters"], ["g", 0, 4]], {}, "cannot be held at zero"),
        ([["signs", "g", "Quarters"], ["g", 1, None]], {}, "Quarters for"),
        ([["signs", "g", "y"], ["g", 1, 1]], {}, "the column Quarters"),
        ([["signs", "g", "Quarters"], ["g", None, 4]], {}, '"g" no sign'),
        ([["signs", "g", "Quarters"], *([name, 1, 4] for name in "abcdef")], {}, "5 variables allow only 5"),
        ([["signs", "g", "Quarters"], ["boom", 1, 4], ["Boom", 1, 2]], {}, "names a shock twice"),
        ([PROXY[0], ["g", None], ["r", "z"]], {}, "two names in each row"),
        ([*PROXY, ["z", "twice"]], {}, "is itself shocked"),
        (PROXY, {"variables": "g"}, "every variable an instrument"),
        (PROXY, {"shock": "y"}, 'identifies only "g"'),
        (PROXY, {"variables": "g, y, z"}, "is an instrument"),
        (PROXY, {"trend": "c+ql"}, "serve only elasticities"),
        ([*PROXY, ["r", "z"]], {}, '"z" twice'),
        ([*PROXY, ["r", "twice"]], {}, "one repeats another"),
        ([PROXY[0], ["g", "gap"]], {}, '"gap" has no value in'),
        ([PROXY[0], ["g", "none"]], {}, "varies too little"),
        ({"g": {}, "r": {"y": "p"}}, {}, "a variable of the model"),
        ("cholesky", {"trend": "c+ql", "lags": 4}, "lags by quarter"),
        ("cholesky", {"rate": 0.03}, "go together"),
        ("cholesky", {"rate": 3, "kind": "present"}, "0.03 for 3%"),
        ("cholesky", {"units": "ratios"}, "share has no use"),
    ],
)
def test_refusals(block, options, words):
    data = with_instrument(90)[0]
    data = data.assign(twice=2 * data.z, gap=data.z.where(data.index != 40), none=0.0)
    with pytest.raises(ioxl.InputError, match=words) as caught:
        ioxl.svarmult(data, block, **{"shock": "g", "response": "y", "share": 0.2, "variables": truth.NAMES} | options)
    assert len(str(caught.value)) <= 255


def test_a_function_that_an_identification_cannot_serve_says_so():
    data = truth.simulate(150, 1)[0]
    assert "Signs admit many models" in ioxl.udfs.SVARCOEF(data, SIGNS)[0][1]
    assert "needs one A for every date" in ioxl.udfs.SVARSHOCKS(data, "cholesky", 1, "c+ql")[0][1]
