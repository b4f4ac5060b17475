"""The tests and preparations, against the figures printed in Grdović Gnip (2013), gretl and statsmodels."""

import os
import subprocess
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.tsa.api import STL, VAR
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import ioxl
from ioxl.data import us
from ioxl.fiscal import x13
from tests.functions.fiscal import truth

BASE = list(us.BASELINE)


TO_BASE, SHARES = [1.77, 3.62, 0.68, 1.53], np.array([0.126, 0.048, 0.357, 0.468])
DIRECT, INDIRECT = SHARES * [1, 1, 1, 0], SHARES * [0, 0, 0, 1]
BASE_TO = {
    "output": [0.49, 0.33, 0.49, 0.89],
    "prices": [-0.29, -0.20, -0.29, 1.24],
    "consumption": [0.21, 0.14, 0.21, 1],  # the table prints a dash for the 1
    "investment": [0.27, 0.19, 0.27, 0.46],
}
# The printed totals, and what the printed inputs give where that rounds to something else.
TOTALS = [
    ("output", SHARES, 0.93, 0.924),
    ("prices", SHARES, 0.73, 0.719),
    ("consumption", SHARES, 0.84, None),
    ("investment", SHARES, 0.49, None),
    ("output", DIRECT, 0.53, 0.538),
    ("prices", DIRECT, -0.32, None),
    ("consumption", DIRECT, 0.23, None),
    ("investment", DIRECT, 0.29, 0.299),
    ("output", INDIRECT, 1.36, None),
    ("prices", INDIRECT, 1.90, None),
    ("consumption", INDIRECT, 1.53, None),
    ("investment", INDIRECT, 0.70, None),
]


@pytest.mark.parametrize(("variable", "weights", "printed", "slip"), TOTALS)
def test_totals_of_tables_d1_to_d3(variable, weights, printed, slip):
    total = ioxl.taxelast(TO_BASE, BASE_TO[variable], weights).loc["Total", "Elasticity"]
    assert round(total, 2) == printed if slip is None else round(total, 3) == slip


def test_items_of_tables_d1_to_d3():
    printed = [
        [0.87, 1.19, 0.33, 1.36],
        [-0.51, -0.72, -0.20, 1.90],
        [0.37, 0.51, 0.14, 1.53],
        [0.48, 0.69, 0.18, 0.70],
    ]
    assert [list(ioxl.taxelast(TO_BASE, base, SHARES).Elasticity[:4].round(2)) for base in BASE_TO.values()] == printed


@pytest.mark.parametrize(
    "weights",
    [
        [30, 10],
        [[30], [10]],
        [["Revenue"], [30], [10]],
        [["vat", 10], ["income tax", 30]],
        [["VAT", "Income tax"], [10, 30]],
        [["Tax", "Revenue"], ["VAT", "10"], ["Income tax", "30"]],
        [["Tax", "VAT", "Income tax"], ["Revenue", 10, 30]],
        pd.Series({"VAT": 0.25, "Income tax": 0.75}),
    ],
)
def test_tax_elasticity_lists_in_any_layout(weights):
    found = ioxl.taxelast([["Income tax", 2], ["VAT", 1]], [0.5, 0.8], weights, -0.01)
    assert found.Elasticity.to_dict() == pytest.approx({"Income tax": 1, "VAT": 0.8, "Total": 0.75 + 0.2 - 0.01})


def dressed(figures, total, spelling):
    """Three taxes' figures, as a list may be written."""
    names = ["Income tax", "VAT", "Excises"]
    lines = [[name, figure] for name, figure in zip(names, figures, strict=True)]
    return {
        "title": [["Table 3: taxes in 2019", None], [None, None], ["Tax", "Figure"], *lines],
        "total": [*lines, ["Total", total]],
        "total first": [["Total taxes", total], *lines],
        "of which": [*lines[:2], ["of which: on imports", figures[1] / 2], lines[2]],
        "spacer": [lines[0], [None, None], *lines[1:]],
        "footnote": [*lines, ["Source: the ministry.", None]],
        "numeric codes": [[code, figure] for code, figure in zip((1100, 5111, 5121), figures, strict=True)],
        "codes and names": [[code, *line] for code, line in zip(("D51", "D211", "D214"), lines, strict=True)],
        "numbers and names": [[code, *line] for code, line in zip((1100, 5111, 5121), lines, strict=True)],
    }[spelling]


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("which", [(0,), (1,), (2,), (0, 1, 2)])
@pytest.mark.parametrize(
    "spelling",
    [
        "title",
        "total",
        "total first",
        "of which",
        "spacer",
        "footnote",
        "numeric codes",
        "codes and names",
        "numbers and names",
    ],
)
def test_each_list_of_taxes_takes_every_spelling(spelling, which, across):
    lists = [[1.8, 1.0, 0.6], [0.5, 0.9, 1.5], [30, 50, 20]]
    for place in which:
        cells = dressed(lists[place], (1.16, 0.9, 100)[place], spelling)
        lists[place] = [list(line) for line in zip(*cells, strict=True)] if across else cells
    assert list(ioxl.taxelast(*lists).Elasticity) == pytest.approx([0.9] * 4)  # by hand: each product is 0.9


def test_an_elasticity_may_happen_to_be_the_sum_of_the_others():
    assert ioxl.taxelast([0.25, 0.5, 0.5, 1.25], [1] * 4, [1] * 4).Elasticity["Total"] == 0.625


@pytest.mark.parametrize(
    ("base", "weights", "words"),
    [
        ([0.2, "-", 0.3], [1, 1, 1], 'row 1, column 2 holds "-"'),
        ([0.2, None, 0.3], [1, 1, 1], "column 2 has no number"),
        ([0.2, 0.3, None], [1, 1, 1], "has 2 numbers, but there are 3 items"),
        ([["PIT", 1], ["CIT", None], ["VAT", 1]], [1, 1, 1], 'no value for "CIT"'),
        ([1, 1, 1], [["PIT", 1], ["CIT", 1], ["VAT", "-"]], 'VAT.* holds "-"'),
        ([1, 92, 1], [1, 1, 1], "0.92, not 92"),
        ([1, 1, 1], [0, 0, 0], "weights add up to 0"),
        ([1, 1, 1], [["PIT", 1], ["CIT", 1], ["VAX", 1]], 'no value for "VAT". It has "VAX"'),
        ([[1, 1], [1, 1], [1, 1]], [1, 1, 1], "and one is needed"),
    ],
)
def test_bad_tax_elasticity_lists(base, weights, words):
    with pytest.raises(ioxl.InputError, match=words):
        ioxl.taxelast([["PIT", 1], ["CIT", 2], ["VAT", 3]], base, weights)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("trend", "order"), [("n", -1), ("c", 0)])
def test_johansen_equals_statsmodels_where_it_agrees_with_gretl(frame, trend, order):
    theirs, ours = coint_johansen(frame[BASE], order, 2), ioxl.johansen(frame, 3, trend, BASE)
    np.testing.assert_allclose(ours[["Trace", "Max eigenvalue"]].T, [theirs.lr1, theirs.lr2], atol=1e-6)


@pytest.mark.parametrize(
    ("trend", "by_gretl"),
    [
        ("n", [21.31309, 0.11369, 12.33545, 0.28171]),
        ("rc", [34.31177, 0.06069, 16.45581, 0.2774]),
        ("c", [20.00652, 0.43339, 12.80955, 0.484]),
        ("rt", [43.07979, 0.04639, 24.92403, 0.06296]),
        ("ct", [33.53983, 0.07216, 24.05826, 0.05142]),
    ],
)
def test_johansen_for_rank_two_equals_gretl_2022c(rows, trend, by_gretl):
    assert list(ioxl.johansen(rows, 2, trend).loc[2]) == pytest.approx(by_gretl, abs=1e-5)


def test_lag_criteria_use_one_common_sample(frame):
    ours = ioxl.varlags(frame, 6, "c", BASE)
    theirs = [VAR(frame[BASE].to_numpy()[6 - lags :]).fit(lags).llf for lags in range(1, 7)]
    np.testing.assert_allclose(ours["logL"], theirs, rtol=1e-10)


def test_the_unit_root_statistic_is_the_t_ratio_of_the_level(frame):
    series = frame["gdp"].to_numpy()
    found = ioxl.adftest(frame["gdp"]).iloc[0]
    lags, changes = found["Lags"], np.diff(series)
    y = changes[lags:]
    x = np.column_stack(
        [series[lags:-1], y * 0 + 1, np.arange(len(y)), *(changes[lags - k : -k] for k in range(1, lags + 1))]
    )
    slopes, squares = np.linalg.lstsq(x, y, rcond=None)[:2]
    error = np.sqrt(squares[0] / (len(y) - x.shape[1]) * np.linalg.inv(x.T @ x)[0, 0])
    assert (found["Form"], found["Trend"], found["Statistic"]) == ("level", "ct", pytest.approx(slopes[0] / error))


def test_residual_tests_equal_gretl_and_statsmodels(rows):
    values = ioxl.varcheck(rows, 2, "c")["Value"]
    fitted = VAR(np.array([row[1:] for row in rows[1:]])).fit(2)
    assert values["Residual normality"] == pytest.approx(fitted.test_normality().pvalue)
    # gretl 2022c's modtest gives 0.0783958781, having cut the second degrees of freedom to a whole number.
    freedom = 38 * np.sqrt(9996 / 420) - 49
    statistic = stats.f.isf(0.0783958781, 100, 136) * freedom / 136
    assert values["Residual autocorrelation"] == pytest.approx(stats.f.sf(statistic, 100, freedom), abs=1e-7)


def test_varcheck_passes_a_sound_model_and_names_each_fault(rows):
    data = truth.simulate(240, 1)[0].set_index(pd.period_range("1960Q1", periods=240, freq="Q"))
    assert set(ioxl.varcheck(data).Status) == {"OK"}

    def warned(check, *arguments):
        found = ioxl.varcheck(*arguments).loc[check]
        assert found.Status == "Warning"
        return found.Where

    assert warned("Logarithms", data.assign(y=np.exp(data.y))) == "y"
    assert warned("Seasonality", data.assign(r=data.r + np.tile([3, 0, -1, -2], 60))) == "r"
    assert warned("Outliers", data.assign(p=data.p + 5 * (data.index == "2008Q4"))) == "p, 2008Q4"
    warned("Residual autocorrelation", data.rolling(3).mean().dropna(), 1)
    warned("Sample size", data[:30])
    warned("Stability", rows)
    assert ioxl.varcheck(data[:19]).index.equals(ioxl.varcheck(data).index)


def seasonal_series(period=4, years=16):
    smooth = 100 * np.exp(
        np.linspace(0, 0.5, period * years) + np.random.default_rng(3).normal(0, 0.002, period * years)
    )
    return smooth, smooth * np.tile(1 + 0.08 * np.sin(2 * np.pi * (np.arange(period) + 0.5) / period), years)


@pytest.mark.parametrize(("period", "frequency"), [(4, "Q"), (12, "M")])
@pytest.mark.parametrize("method", ["stl", "x13"])
def test_adjustment_recovers_a_known_series(method, period, frequency, request):
    if method == "x13":
        request.getfixturevalue("census_program")
    smooth, raw = seasonal_series(period)
    dated = pd.Series(raw, pd.period_range("2000-07", periods=len(raw), freq=frequency), name="gdp")
    found = ioxl.seasadj(dated, method)
    assert found.index[0] == ("2000Q3" if period == 4 else "2000M07")
    np.testing.assert_allclose(found["gdp"], smooth, rtol=0.01)


def test_stl_equals_statsmodels_and_bare_numbers_stay_bare():
    raw = seasonal_series()[1]
    parts = STL(raw, period=4).fit()
    np.testing.assert_allclose(ioxl.udfs.SEASADJ([[value] for value in raw]), (parts.trend + parts.resid)[:, None])


@pytest.mark.usefixtures("census_program")
def test_a_series_that_x13_refuses_gets_its_reason():
    with pytest.raises(ioxl.InputError, match=r'X-13 could not adjust "flat" \(Differencing has annihilated'):
        ioxl.seasadj(pd.Series([5.0] * 40, name="flat"), "x13")


@pytest.mark.parametrize(("rows", "period", "words"), [(30, 7, "only 4 or 12"), (321, 4, "limit of X-13 is 320")])
def test_what_x13_cannot_take_is_refused(rows, period, words):
    with pytest.raises(ioxl.InputError, match=words):
        ioxl.seasadj(np.random.default_rng(0).random(rows), "x13", period)


@pytest.mark.parametrize(
    ("failure", "words"),
    [(subprocess.TimeoutExpired("x13as", 60), "took over 60 seconds"), (OSError(8, "Exec format error"), "not start")],
)
def test_a_census_program_that_hangs_or_does_not_start_is_reported(failure, words, monkeypatch):
    monkeypatch.setattr(x13, "find_program", lambda: "x13as")
    monkeypatch.setattr(subprocess, "run", Mock(side_effect=failure))
    with pytest.raises(ioxl.InputError, match=words):
        ioxl.seasadj(np.random.default_rng(1).random(21), "x13")


def test_x13_is_never_taken_from_the_working_folder(tmp_path, monkeypatch):
    program = tmp_path / ("x13as.exe" if os.name == "nt" else "x13as")
    program.touch(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.pathsep.join([".", ""]))
    monkeypatch.delenv("X13PATH", raising=False)
    with pytest.raises(ioxl.InputError, match=r'not installed.*"stl"'):
        ioxl.seasadj(seasonal_series()[1] + 1, "x13")
    monkeypatch.setenv("X13PATH", str(tmp_path))
    assert x13.find_program() == program
