"""Local projections against statsmodels, one regression at a time."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import norm
from statsmodels.api import OLS
from statsmodels.stats.sandwich_covariance import S_hac_simple

import ioxl
from tests.functions.fiscal import truth


@pytest.fixture
def data():
    series, shocks = truth.simulate(160, 2)
    series = series[["g", "y"]].assign(z=shocks[:, 0] + shocks[::-1, 2], slack=np.arange(160) // 9 % 2)
    return series.set_axis(pd.period_range("1980Q1", periods=160, freq="Q"))


def controls(data, names=("g", "y", "z")):
    return pd.concat([data[list(names)].shift(lag) for lag in (1, 2)], axis=1).assign(constant=1.0)


def two_stages(y, x, z, others, bandwidth):
    """The coefficients of x, their covariance and the rows used, from the textbook's matrices."""
    rows = pd.concat([y, x, z, others], axis=1).notna().all(axis=1)
    right, instruments = (np.column_stack([first[rows], others[rows]]) for first in (x, z))
    fitted = instruments @ np.linalg.lstsq(instruments, right, rcond=None)[0]
    second = OLS(y[rows].to_numpy(), fitted).fit()
    scores = fitted * (y[rows].to_numpy() - right @ second.params)[:, None]
    bread = second.normalized_cov_params
    return second.params, bread @ S_hac_simple(scores, bandwidth) @ bread, rows


def sums(data, quarters):
    return (data[name].rolling(quarters).sum().shift(1 - quarters) for name in "yg")


@pytest.mark.filterwarnings("ignore:The design matrix is rank-deficient")  # the dummy is zero in one state
@pytest.mark.parametrize("bandwidth", [None, 0, 11])
def test_multipliers_with_series_that_start_late_and_end_early(data, bandwidth):
    data.iloc[:7, 2], data.iloc[-3:, 1] = np.nan, np.nan
    data["event"] = np.arange(160) == 153  # inside the first horizons' samples only
    found = ioxl.lpmult(
        data, "z", "g", "y", 8, 2, exogenous="event", state="slack", level=0.9, bandwidth=bandwidth, bands="newey-west"
    )
    for quarters in (1, 4, 8):
        (y, g), last = sums(data, quarters), quarters if bandwidth is None else bandwidth
        others = controls(data).assign(event=data.event * 1.0)
        b, covariance, rows = two_stages(y, g, data.z, others, last)
        error = np.sqrt(covariance[0, 0])
        first = OLS(g[rows].to_numpy(), np.column_stack([data.z, others])[rows]).fit(
            cov_type="HAC", cov_kwds={"maxlags": last}
        )
        f = first.tvalues[0] ** 2 * first.df_resid / first.nobs
        expected = [b[0], error, *norm.interval(0.9, b[0], error), f, rows.sum()]
        assert_allclose(found.loc[quarters].iloc[:6].astype(float), expected, rtol=1e-6)

        def by_state(x):
            return pd.concat([x.mul(data.slack.shift(), axis=0), x.mul(1 - data.slack.shift(), axis=0)], axis=1)

        b, covariance, _ = two_stages(y, by_state(g), by_state(data.z), by_state(others), last)
        p = 2 * norm.sf(abs(b[0] - b[1]) / np.sqrt(covariance[0, 0] + covariance[1, 1] - 2 * covariance[0, 1]))
        assert_allclose(
            found.loc[quarters].iloc[6:11].astype(float), [*b[:2], *np.diag(covariance)[:2] ** 0.5, p], rtol=1e-6
        )


def test_responses(data):
    found = ioxl.lpirf(data, "z", 5, 2, variables="g, y", state="slack", bands="newey-west")
    assert list(found.columns[:8]) == ["g", "y", "g lower", "y lower", "g upper", "y upper", "g in state", "y in state"]
    right = np.column_stack([data.z, controls(data, "gy")])
    for h in (0, 5):
        fit = OLS(data.y.shift(-h).to_numpy(), right, missing="drop").fit(cov_type="HAC", cov_kwds={"maxlags": h + 1})
        assert_allclose(found.loc[h, ["y", "y lower", "y upper"]].astype(float), [fit.params[0], *fit.conf_int()[0]])
        slack = OLS(data.g.shift(-h).where(data.slack.shift() == 1).to_numpy(), right, missing="drop").fit()
        assert found.loc[h, "g in state"] == pytest.approx(slack.params[0])


def test_the_first_quarter_is_the_recursive_var(data):
    data = data[["g", "y"]]
    impact = ioxl.svarirf(data, "cholesky", "g", 0, 4, "ctt+q", draws=0).y[0]
    assert ioxl.lpirf(data, "g", 0, trend="ctt+q").y[0] == pytest.approx(impact)
    row = ioxl.udfs.LPMULT(data, "g", "g", "y", 1, 4, "ctt+q")[1]
    assert (row[1], row[5]) == (pytest.approx(impact), "")


def test_warnings(data):
    assert set(ioxl.lpmult(data, "z", "g", "y", 2).Note) == {""}
    noise = data.assign(z=np.random.default_rng(1).normal(size=160))
    assert "Weak instrument" in ioxl.lpmult(noise, "z", "g", "y").Note[4]
    rare = data.assign(slack=np.arange(160) % 5 == 0)
    assert "quarters in state: too few" in ioxl.lpmult(rare, "z", "g", "y", 4, 2, state="slack").Note[4]
    assert "quarters in state: too few" in ioxl.lpirf(rare, "z", 4, 2, state="slack").Note[4]


def test_limits_and_a_series_that_is_constant_where_the_bands_need_it(data):
    wide = np.random.default_rng(0).standard_normal((500, 30))
    late = data.assign(z=data.z.where(data.index >= "1990Q1"), slack=data.slack.where(data.index < "1990Q1", 1))
    for call, words in (
        (lambda: ioxl.lpirf(wide, 1, 100, 24), "721 controls at 101 horizons are over the limit"),
        (lambda: ioxl.lpirf(data, "z", bandwidth=81), "over half of the 160 rows"),
        (lambda: ioxl.lpirf(late, "z", 2), '"slack" is constant in the quarters that have every series'),
    ):
        with pytest.raises(ioxl.InputError, match=words):
            call()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"slack": lambda d: np.arange(160) < 12}, "state leaves too few quarters in state"),
        ({"slack": 1}, "state leaves too few quarters out of state: 0"),
        ({"slack": lambda d: d.slack * 6.5}, "is 6.5 in 1982Q2, but a state is 0 or 1"),
        ({"z": lambda d: d.z.where((d.index > "1981Q1") & (d.index != "1990Q3"))}, '"z" has no value in 1990Q3'),
        ({"y": lambda d: (d.y + 900).where(d.index != "1990Q3", 0)}, '"y" is 0 in 1990Q3, but mostly'),
        ({"z": np.nan}, '"z" has no numbers'),
        ({"z": 0.0}, "never moves"),
        ({"z": lambda d: d.z * d.slack.shift().fillna(0)}, "never moves out of state"),
        ({"y": lambda d: d.y.where(d.index < "1986Q1")}, "data has too few quarters"),
    ],
)
def test_refusals(data, change, words):
    with pytest.raises(ioxl.InputError, match=words) as caught:
        ioxl.lpmult(data.assign(**change), "z", "g", "y", state="slack")
    assert len(str(caught.value)) <= 255
