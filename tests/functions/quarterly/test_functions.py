"""Dates, headings and refusals of the quarterly functions. The methods themselves are proved in tests/quarterly."""

import datetime
import itertools
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.interp.denton import dentonm
from statsmodels.tsa.seasonal import STL

import ioxl
from ioxl.data import us_quarterly
from ioxl.errors import CellError
from ioxl.sheet.call import call
from tests.outcomes import message
from tests.quarterly.conftest import wandering


def quarters(first, **series):
    frame = pd.DataFrame(series)
    return frame.set_axis(pd.period_range(first, periods=len(frame), freq="Q").astype(str).rename("Quarter"))


def years(first, **series):
    frame = pd.DataFrame(series)
    return frame.set_axis(pd.Index(first + np.arange(len(frame)), name="Year"))


def yearly(frame):
    return frame.groupby(frame.index.str[:4].astype(int).rename("Year")).sum(min_count=4)


def cells(frame):
    rows = frame.reset_index().astype(object)
    return [list(rows), *rows.where(rows.notna(), None).to_numpy().tolist()]


def listed(dates, values):
    return [[date, float(value)] for date, value in zip(dates, values, strict=True)]


def changed(frame, row, column, value):
    frame = frame.copy()
    frame.loc[row, column] = value
    return frame


X, Y = wandering(1, 26), 5 * wandering(2, 6)
SALES, OUTPUT = quarters("2010Q1", Sales=X), years(2010, Output=Y)
TRUE = quarters("2010Q1", Home=9 * wandering(3, 26), Exports=2 * wandering(4, 26), Imports=wandering(5, 26))
FIRST, ANNUAL = TRUE * wandering(6, 26, 3, step=0.01) / 100, yearly(TRUE).dropna()
GDP = (TRUE @ [1, 1, -1]).to_frame("GDP")
PRICES = TRUE * 0 + wandering(7, 26, 3, step=0.02)
CURRENT = TRUE * PRICES / 100
PREVIOUS = (TRUE * (yearly(CURRENT) / yearly(TRUE)).shift().to_numpy().repeat(4, axis=0)[:26]).dropna()


@pytest.mark.parametrize("count", [1, 2, 6])
@pytest.mark.parametrize(
    "spelt",
    [
        lambda y: y,
        cells,
        lambda y: cells(y)[1:],
        lambda y: cells(y)[:0:-1],
        lambda y: y["Output"].rename_axis(None),
        lambda y: y["Output"].to_dict(),
        lambda y: listed([f"{year}" for year in y.index], y["Output"]),
    ],
)
def test_years_however_few_are_placed_by_their_dates(count, spelt):
    found = ioxl.qbench(quarters("2009Q3", Sales=[90, 95, *X]), spelt(OUTPUT[:count]))
    expected = dentonm(X, Y[:count])
    assert found.index.name == "Quarter" and found.index[0] == "2009Q3"
    assert_allclose(found.iloc[:, 0], [*np.array([90, 95]) * expected[0] / X[0], *expected])


def test_bare_numbers_start_together():
    assert_allclose(ioxl.qbench(X, Y)[1], dentonm(X, Y))


def test_series_pair_by_heading_and_each_has_its_own_span():
    indicator = quarters("2010Q1", B=[*X[:-7], *[None] * 7], Unused=0 * X, a=[*[None] * 4, *X[4:]])
    found = ioxl.qbench(cells(indicator), cells(years(2010, A=Y, B=[None, *2 * Y[1:]])))
    assert list(found) == ["A", "B"]
    assert_allclose(found["A"], [*[np.nan] * 4, *dentonm(X[4:], Y[1:])])
    assert_allclose(found["B"][4:], [*dentonm(X[4:-7], 2 * Y[1:4]), *[np.nan] * 7])  # its 2014 lacks a quarter


def test_series_without_headings_pair_by_their_order():
    assert_allclose(ioxl.qbench(cells(FIRST)[1:], ANNUAL), ioxl.qbench(FIRST, ANNUAL))


CALENDAR = pd.period_range("2010Q3", periods=26, freq="Q").astype(str)
FISCAL = [f"{2010 + k // 4}-{11 + k // 4} Q{k % 4 + 1}" for k in range(26)]


@pytest.mark.parametrize(
    ("dates", "year", "year_end"),
    [
        (CALENDAR, lambda y: f"{y}-{y - 1999}", 6),
        (CALENDAR, lambda y: f"{y}/{y + 1}", 6),
        (CALENDAR, lambda y: f"FY{y + 1}", 6),
        (CALENDAR, lambda y: y + 1, 6),
        (CALENDAR, lambda y: datetime.date(y, 7, 1), 6),
        (CALENDAR, lambda y: datetime.date(y + 1, 6, 30), 6),
        (FISCAL, lambda y: f"{y}-{y - 1999}", None),
        (FISCAL, lambda y: f"{y}-{y - 1999}", 6),
        ([f"FY{2011 + k // 4} Q{k % 4 + 1}" for k in range(26)], lambda y: f"FY{y + 1}", None),
    ],
)
def test_fiscal_years(dates, year, year_end):
    annual = listed(map(year, range(2010, 2016)), Y)
    found = ioxl.qbench(listed(dates, X), annual, year_end=year_end)
    assert list(found.index) == list(dates)
    assert_allclose(found[1], dentonm(X, Y))


def test_pandas_fiscal_years_are_not_taken_for_the_calendars():
    given = listed(CALENDAR, X), pd.Series(Y, pd.period_range("2011", periods=6, freq=pd.offsets.YearEnd(month=6)))
    with pytest.raises(ioxl.InputError, match="Give year_end"):
        ioxl.qbench(*given)
    assert_allclose(ioxl.qbench(*given, year_end=6).iloc[:, 0], dentonm(X, Y))


@pytest.mark.parametrize(("conversion", "of_year"), [("sum", "sum"), ("average", "mean"), ("last", "last")])
@pytest.mark.parametrize("method", ["denton", "additive", "cholette", "chow-lin", "fernandez", "litterman"])
def test_months_meet_years_that_end_in_march(method, conversion, of_year):
    months = pd.period_range("2010-02", periods=80, freq="M")
    found = ioxl.qbench(
        pd.Series(wandering(1, 80), months), OUTPUT.set_axis(OUTPUT.index + 1), method, None, conversion, year_end=3
    )
    assert found.index[0] == "2010M02"
    assert_allclose(found["Output"].groupby(months.asfreq(pd.offsets.YearEnd(month=3))).agg(of_year)[1:-1], Y)


def test_the_parts_and_a_series_that_is_additive_among_others():
    indicator, annual = quarters("2010Q1", A=X, B=np.sin(X)), years(2010, A=Y, B=-Y)
    found = ioxl.qbench(indicator, annual, "cholette", additive="B")
    assert_allclose(found["B"], ioxl.qbench(indicator["B"], annual["B"], "additive")["B"])
    assert_allclose(ioxl.qbench(indicator, annual, "cholette", part="ratios", additive="B"), found / indicator)
    model = ioxl.qbench(indicator, annual, "cholette", part="model", additive="B")
    assert model["A"].tolist() == ["cholette", "2010", "2015", 0, 0.84, pytest.approx(Y.sum() / X[:24].sum())]
    monthly = pd.Series(1.0, pd.period_range("2010-01", periods=72, freq="M"))
    assert ioxl.qbench(monthly, OUTPUT, "cholette", part="model").loc["Rho", "Output"] ** 3 == pytest.approx(0.84)


def test_a_regression_takes_every_indicator_for_every_series():
    truth = pd.DataFrame({"P": 3 + TRUE @ [1, 2, 0], "Q": TRUE @ [0, 1, 4]})
    assert_allclose(ioxl.qbench(TRUE, yearly(truth).dropna(), "fernandez"), truth)
    model = ioxl.qbench(TRUE, yearly(truth).dropna(), "chow-lin", 0.5, part="model")
    assert_allclose(model.loc[["Rho", "Coefficient: Constant", "Coefficient: Exports"], "P"].tolist(), [0.5, 3, 2])


@pytest.mark.parametrize("method", ["simultaneous", "two-step"])
@pytest.mark.parametrize("signs", ["Imports", [1, 1, -1], {"Imports": -1}])
def test_components_meet_years_and_totals_to_the_last_quarter(method, signs):
    found = ioxl.qreconcile(FIRST, ANNUAL.iloc[:, ::-1], GDP, signs, method)
    assert_allclose(yearly(found).dropna(), ANNUAL)
    assert_allclose(found @ [1, 1, -1], GDP["GDP"])


def test_a_total_among_the_components_is_left_out_and_rounding_goes_to_the_totals():
    found = ioxl.qreconcile(FIRST.join(GDP), (10 * ANNUAL).round(1), (10 * GDP).round(1), "Imports")
    assert list(found) == list(TRUE)
    assert_allclose(yearly(found).dropna(), (10 * ANNUAL).round(1))
    assert_allclose(found @ [1, 1, -1], 10 * GDP["GDP"], atol=0.1)


def test_deflating_and_chaining_give_back_the_quantities():
    previous = ioxl.qdeflate(CURRENT, 3 * PRICES.iloc[:, ::-1], yearly(PREVIOUS).dropna())
    assert_allclose(previous.dropna(), PREVIOUS)
    chain = ioxl.chainlink(CURRENT["Home"], previous["Home"], 2012)
    expected = TRUE["Home"] * (yearly(CURRENT) / yearly(TRUE)).loc[2012, "Home"]
    assert chain[:4].isna().all(axis=None)
    assert_allclose(chain[5:], np.column_stack([expected, expected.pct_change(), CURRENT["Home"] / expected])[5:])


@pytest.mark.parametrize("over", [1, 4])
def test_contributions_add_up_to_the_growth_of_the_chain(over):
    found = ioxl.contributions(CURRENT.assign(Total=1.0), PREVIOUS.iloc[:, ::-1], over, "Imports")
    volume = ioxl.chainlink(CURRENT @ [1, 1, -1], PREVIOUS @ [1, 1, -1])["Volume"]
    assert list(found) == [*TRUE, "Total"] and found["Total"].count() == 22 - over
    assert_allclose(found["Total"], volume / volume.shift(over) - 1)
    assert_allclose(found.iloc[:, :3].sum(axis=1, skipna=False), found["Total"])


def test_contributions_of_two_years_by_hand():
    current = [["", "Use", "Net exports"], [2018, 105, -5], [2019, 115, 3]]
    found = ioxl.contributions(current, [["", "Use", "Net exports"], [2019, 108, 2]])
    assert_allclose(found.loc[2019], [0.03, 0.07, 0.1])


def test_a_chain_starts_at_its_first_whole_year_and_ends_with_its_figures():
    found = ioxl.chainlink(CURRENT["Home"][2:], PREVIOUS["Home"][:-3])["Volume"]
    expected = TRUE["Home"] * (yearly(CURRENT) / yearly(TRUE)).loc[2011, "Home"]
    assert_allclose(found.dropna(), expected["2011Q1":"2015Q3"])


def test_the_year_of_a_chain_may_end_in_june():
    current, previous = CURRENT.set_axis(CALENDAR), PREVIOUS.set_axis(CALENDAR[4:])
    found = ioxl.chainlink(current["Home"], previous["Home"], "2012/13", 6)
    assert_allclose(found, ioxl.chainlink(CURRENT["Home"], PREVIOUS["Home"], 2012))
    found = ioxl.contributions(current, previous, 1, "Imports", 6)
    assert_allclose(found, ioxl.contributions(CURRENT, PREVIOUS, 1, "Imports"))
    assert_allclose(ioxl.qdeflate(current, PRICES.set_axis(CALENDAR), year_end=6)[4:], PREVIOUS)


def test_the_results_feed_seasadj_and_the_fiscal_functions_as_they_stand():
    benchmarked = call("QBENCH", [cells(changed(FIRST, "2010Q1", "Home", None)), cells(ANNUAL)])
    chain = call("CHAINLINK", [cells(CURRENT[["Home"]]), cells(PREVIOUS[["Home"]])])
    parts = call("CONTRIBUTIONS", [cells(CURRENT), cells(PREVIOUS), 1, "Imports"])
    for result in (benchmarked, chain, parts):
        adjusted = call("SEASADJ", [result])
        assert adjusted[0] == result[0] and adjusted[-1][0] == "2016Q2"
    growth = np.array([row[2] for row in chain[6:]], dtype=float)
    assert_allclose(ioxl.seasadj(chain)["Growth"].dropna(), growth - STL(growth, period=4).fit().seasonal)
    total = np.array([row[-1] for row in parts[6:]], dtype=float)
    assert_allclose(
        ioxl.adftest(parts).select_dtypes("number").iloc[-1], ioxl.adftest(total).select_dtypes("number").iloc[-1]
    )


def refusal(name, *arguments):
    return message(call(name, [cells(each) if isinstance(each, pd.DataFrame) else each for each in arguments]))


SPLIT = listed([f"{y}-{y - 1999}" for y in range(2010, 2016)], Y)
NONE = [None] * 4


def with_series(name, make):
    return (values.assign(**{name: make(values)}) for values in (CURRENT, PREVIOUS))


REFUSALS = [
    (("QBENCH", changed(SALES, "2012Q3", "Sales", None), OUTPUT), '"Sales" has no value in 2012Q3'),
    (("QBENCH", SALES, [*cells(OUTPUT)[:-1], [2015, CellError("#REF!")]]), "#REF! in 2015"),
    (("QBENCH", SALES.drop("2012Q3"), OUTPUT), "indicator has no row for 2012Q3"),
    (("QBENCH", SALES, OUTPUT.drop(2012)), "annual has no row for 2012"),
    (("QBENCH", changed(SALES, "2012Q3", "Sales", 0), OUTPUT), 'is 0 in 2012Q3, and a zero .* "additive"'),
    (("QBENCH", changed(SALES, "2012Q3", "Sales", -4), OUTPUT, "cholette"), "-4 in 2012Q3, .* changes sign"),
    (("QBENCH", SALES, changed(OUTPUT, 2015, "Output", 0)), "in 2014 to 0, a leap"),
    (("QBENCH", SALES, changed(OUTPUT, 2012, "Output", 10 * Y[2]), "cholette"), "in 2011 to .* a leap"),
    (("QBENCH", OUTPUT, SALES), "order of the arguments"),
    (("QBENCH", SALES, SALES), "annual has a row for each quarter"),
    (("QBENCH", SALES, years(1990, Output=Y)), "no figure for a year that indicator covers in full"),
    (("QBENCH", SALES, SPLIT), "Give year_end"),
    (("QBENCH", SALES, listed([datetime.date(y, 3, 31) for y in range(2011, 2017)], Y)), "Give year_end"),
    (("QBENCH", SALES, SPLIT, *NONE, 5), "no quarter ends"),
    (("QBENCH", listed(FISCAL, X), OUTPUT), "name their years in different ways"),
    (("QBENCH", SALES, Y[:, None].tolist()), "Select annual with its dates"),
    (("QBENCH", wandering(1, 72, 1).tolist(), Y[:, None].tolist()), "not the quarters of the 6 years"),
    (("QBENCH", FIRST, ANNUAL.rename(columns={"Exports": "Export"})), 'no series headed "Export".* mean "Exports"'),
    (("QBENCH", FIRST[["Home"]], ANNUAL), 'no series headed "Exports"'),
    (("QBENCH", SALES, OUTPUT, "denton", 0.8), "has no rho"),
    (("QBENCH", FIRST, OUTPUT[:4], "chow-lin"), "3 indicators needs 5 years"),
    (("QBENCH", FIRST.assign(Imports=2 * FIRST["Home"]), OUTPUT, "litterman"), '"Home", "Imports" cannot be told'),
    (("QRECONCILE", FIRST, ANNUAL, GDP), "In 2010 .* needs a sign"),
    (("QRECONCILE", FIRST, ANNUAL, GDP + 0.01 * (GDP.index == "2013Q2")[:, None], "Imports"), "2013 .* 0.01 more"),
    (("QRECONCILE", FIRST, ANNUAL, GDP, [[1, 2, -1]]), 'signs is 2 for series "Exports"'),
    (("QRECONCILE", FIRST, ANNUAL, FIRST), "totals has 3 series"),
    (("QRECONCILE", FIRST, ANNUAL, quarters("1990Q1", GDP=X)), "dates that overlap"),
    (("QRECONCILE", changed(FIRST, slice("2011Q1", "2011Q4"), "Home", 0), ANNUAL, GDP, "Imports"), "all through 2011"),
    (("QRECONCILE", changed(FIRST, "2016Q2", slice(None), 0), ANNUAL, GDP, "Imports"), "total of 2016Q2"),
    (("QRECONCILE", FIRST, ANNUAL, changed(GDP, "2016Q2", "GDP", -900), "Imports"), '"Home" would fall to'),
    (("QDEFLATE", CURRENT, changed(PRICES, "2011Q2", "Home", -0.3)), "level of an index"),
    (("QDEFLATE", CURRENT, PRICES, yearly(CURRENT).dropna()), "repeats each year's value at current prices"),
    (("QDEFLATE", CURRENT, cells(PRICES[["Home", "Exports"]])[1:]), "current has 3 series, and prices 2"),
    (("QDEFLATE", X[:, None].tolist(), X[1:, None].tolist()), "prices has 25 rows, and current 26"),
    (("QDEFLATE", SALES, OUTPUT), "prices has a row for each year, and current for each quarter"),
    (("QRECONCILE", SALES, OUTPUT, GDP), "at least two components"),
    (("CONTRIBUTIONS", CURRENT[["Home", "Exports"]], PREVIOUS), '"Imports", which current lacks'),
    (("CONTRIBUTIONS", CURRENT[:8], PREVIOUS, 8, "Imports"), "no two periods that are 8 apart"),
    (("QDEFLATE", CURRENT[:4], PRICES), "a whole year"),
    (("QDEFLATE", CURRENT, PRICES, ANNUAL * 0 + 102), "not an index"),
    (
        ("CHAINLINK", [[2017, 2100], [2018, 2206], [2019, 2313]], [[2018, 102], [2019, 102.8]]),
        "^previous_prices.*index",
    ),
    (("CHAINLINK", CURRENT[["Home"]], PRICES[["Home"]]), "^previous_prices .* not an index"),
    (("CHAINLINK", [150, 121, 100], [[2022, 145], [2021, 110]]), "oldest first"),
    (("CHAINLINK", [100], [100]), "only one year"),
    (("CHAINLINK", [[2020, 100]], [[2020, 100]]), "only one year"),
    (("CHAINLINK", [["2019", 99], ["2020", 100], ["Mean", 105]], [98, 104]), '"Mean" is no year'),
    (("CHAINLINK", [["2019", 99], ["2020", 100], ["2020-21", 105]], [98, 104]), "repeats a year"),
    (("CHAINLINK", CURRENT, PREVIOUS), "current has 3 series"),
    (("CHAINLINK", CURRENT[["Home"]], OUTPUT), "current is dated by quarters"),
    (("CHAINLINK", CURRENT[["Home"]][1:7], PREVIOUS[["Home"]]), "needs a whole year"),
    (("CHAINLINK", CURRENT[["Home"]], PREVIOUS[["Home"]], 2016), "a year from 2010 to 2015"),
    (("CHAINLINK", changed(CURRENT[["Home"]], "2012Q1", "Home", -1), PREVIOUS[["Home"]]), "changes sign"),
    (("CONTRIBUTIONS", CURRENT, PREVIOUS), '"Imports" is positive'),
    (("CONTRIBUTIONS", CURRENT, PREVIOUS.assign(Exports=PRICES["Exports"] / 100), 1, "Imports"), "Exports.* an index"),
    (("CONTRIBUTIONS", *with_series("Z", lambda v: v @ [1, 1, -1]), 1, "Imports"), '"Z" .* counted twice'),
    (("CONTRIBUTIONS", *with_series("GDP", lambda v: v @ [1.01, 1, -1]), 1, "Imports"), '"GDP" .* counted twice'),
    (("CONTRIBUTIONS", *with_series("Demand", lambda v: v @ [1, 1, 0]), 1, "Imports"), '"Demand" .* counted twice'),
    (("CONTRIBUTIONS", *with_series("Subsidies", lambda v: v["Home"] ** 0.5), 1, "Imports"), '"Subsidies" is positive'),
    (("CONTRIBUTIONS", CURRENT, PREVIOUS, 1, "Exports"), '"Imports" is positive, and'),
    (("CONTRIBUTIONS", CURRENT * [1, 1, -1], PREVIOUS * [1, 1, -1], 1, "Imports"), "negative already"),
    (("CONTRIBUTIONS", CURRENT.to_numpy().tolist(), PREVIOUS.to_numpy().tolist()), "no dates"),
]


@pytest.mark.parametrize(("arguments", "words"), REFUSALS, ids=[words for _, words in REFUSALS])
def test_refusals(arguments, words):
    assert re.search(words, refusal(*arguments)), refusal(*arguments)


def test_hyperinflation_is_not_taken_for_an_index():
    assert_allclose(ioxl.chainlink([100, 9e4, 5e7], [80, 63e3])["Growth"][1:], [-0.2, -0.3])


def test_the_reference_files_as_they_are(reference):
    def read(name):
        return pd.read_csv(reference / "answers" / f"quarterly_{name}.csv")

    found = ioxl.qbench(read("regression/in_us_indicators"), read("regression/in_us_annual"), "litterman")
    assert_allclose(found["gdp"], read("regression/expected_us_quarters")["litterman_ml"], rtol=1e-6)
    found = ioxl.qbench(read("benchmark/in_imf2001_indicator"), read("benchmark/in_imf2001_annual"))
    assert_allclose(found["annual"], read("benchmark/printed_imf2001")["denton"], atol=0.06)
    given = [read(f"reconcile/in_{name}") for name in ("preliminary", "annual", "quarterly_total")]
    for name, options in (("simultaneous_lambda1", {}), ("two_step_level", {"method": "two-step", "power": 1})):
        assert_allclose(ioxl.qreconcile(*given, **options), read(f"reconcile/expected_{name}").iloc[:, 1:], rtol=1e-9)


def official(name):
    heading, *body = us_quarterly.table(name)
    return pd.DataFrame(body, columns=heading).set_index("Year").drop(columns=["Inventories", "GDP"], errors="ignore")


@pytest.mark.parametrize("span", [slice(2005, 2018), slice(2013, 2018)], ids=["long", "around its base year"])
def test_chained_volumes_are_not_taken_for_last_years_prices(span):
    """The BEA's consumption. Its chained volume in the money of 2015 follows from the definition."""
    current, previous = official("annual")["Consumption"], official("annual_previous_prices")["Consumption"]
    volume = (previous / current.shift()).fillna(1).cumprod()
    volume *= current[2015] / volume[2015]
    assert_allclose(ioxl.chainlink(current.loc[span], previous, 2015)["Volume"], volume.loc[span])
    with pytest.raises(ioxl.InputError, match="looks like chained volumes"):
        ioxl.chainlink(current.loc[span], volume)


def test_no_run_of_official_years_is_taken_for_chained_volumes():
    current, previous = official("annual"), official("annual_previous_prices")
    for name, first in itertools.product(current, range(2005, 2015, 3)):
        growth = ioxl.chainlink(current[name].loc[first:], previous[name])["Growth"]
        assert_allclose(growth, (previous[name] / current[name].loc[first:].shift() - 1).loc[first:])


def test_seasadj_keeps_the_names_of_fiscal_quarters():
    assert list(ioxl.seasadj(listed(FISCAL, X)).index) == FISCAL
