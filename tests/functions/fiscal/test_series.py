"""Series as people keep them give the clean result, and faulty ones a message that names the cause."""

import calendar
import datetime

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl.data import us
from tests.functions.fiscal.reading import read_series

pytestmark = pytest.mark.slow

BASE = list(us.BASELINE)
ROMAN = ["", "I", "II", "III", "IV"]


def start(year, quarter):
    return datetime.date(year, 3 * quarter - 2, 1)


def end(year, quarter):
    return datetime.date(year, 3 * quarter, calendar.monthrange(year, 3 * quarter)[1])


def serial(day):
    return float((day - datetime.date(1899, 12, 30)).days)


def spelt(pattern):
    return lambda y, q: [pattern.format(y=y, q=q, yy=f"{y % 100:02}", r=ROMAN[q], s=start(y, q), e=end(y, q))]


PATTERNS = [
    *("{y}Q{q}", "{y}-Q{q}", "Q{q} {y}", "{y} q{q}", "Q{q}/{y}", "Q{q}-{yy}", "{q}Q{yy}", "{yy}Q{q}", "Q{q} '{yy}"),
    *("{y}:{q}", "{y}.{q}", "{y},{q}", "{y}-{q}", "{y}-0{q}", "{q}/{y}", "{y} {r}", "{r}/{y}", "{r}. {y}.", "{y}Q{r}"),
    *(
        "{y}K{q}",
        "T{q} {y}",
        "{q}T{y}",
        "{q}º trimestre {y}",
        "{q}. Quartal {y}",
        "{r} квартал {y} г.",
        "{y}年第{q}季度",
    ),
    *("Quarter {q}, {y}", "{y}Q{q}p", "{y}Q{q}*", "{y} Q{q} (r)", " {y}Q0{q} ", "{y}{q}", "{y}M{s:%m}", "{e:%Y-%m}"),
    *("{s}", "{e} 00:00:00", "{s}T00:00:00Z", "{s:%d/%m/%Y}", "{s:%m/%d/%Y}", "{e:%d.%m.%Y}.", "{e:%m/%d/%y}"),
    *("{s:%d/%m/%y}", "{e:%b-%y}", "{e:%B %Y}", "{e:%d %b %Y}", "{s:%b %d, %Y}", "{s:%b}-{e:%b} {y}", "{e:%Y%m%d}"),
]
SPELLINGS = {pattern: spelt(pattern) for pattern in PATTERNS} | {
    "date": lambda y, q: [start(y, q)],
    "datetime": lambda y, q: [datetime.datetime.combine(end(y, q), datetime.time.max)],
    "serial": lambda y, q: [serial(start(y, q))],
    "serial at the end": lambda y, q: [serial(end(y, q))],
    "serial as text": lambda y, q: [f"{serial(end(y, q)):.0f}"],
    "1996.25": lambda y, q: [y + (q - 1) / 4],
    "1996.2": lambda y, q: [y + q / 10],
    "19962": lambda y, q: [10.0 * y + q],
    "199602": lambda y, q: [100.0 * y + q],
    "199606": lambda y, q: [100.0 * y + 3 * q],
    "mixed": lambda y, q: [f"{y}Q{q}" if y % 2 else end(y, q)],
    "year, quarter": lambda y, q: [y, q],
    "quarter, year": lambda y, q: [f"Q{q}", str(y)],
    "year, month": lambda y, q: [y, f"{end(y, q):%b}"],
    "year, roman": lambda y, q: [y, ROMAN[q]],
    "three columns": lambda y, q: [y, q, serial(end(y, q))],
}
YEAR_ONCE = {
    "two columns": lambda y, q: [y if q == 1 else None, f"Q{q}"],
    "one column": lambda y, q: [f"{y} Q1" if q == 1 else f"Q{q}"],
}


def dated(rows, spelling):
    body = [[*spelling(int(row[0][:4]), int(row[0][-1])), *row[1:]] for row in rows[1:]]
    return [[None] * (len(body[0]) - 5) + rows[0][1:], *body]


def assert_clean(cells, rows):
    series = read_series(cells, "data")
    assert list(series.names) == rows[0][1:]
    assert series.labels() == [row[0] for row in rows[1:]]
    assert series.values.tolist() == [row[1:] for row in rows[1:]]


@pytest.mark.parametrize("spelling", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_of_dates_in_either_order_and_with_faults(spelling, rows):
    for clean in (rows, us.fiscal_series("1947Q3", "2019Q4")):
        heading, *body = dated(clean, spelling)
        assert_clean([heading, *body], clean)
        assert_clean([heading, *body[::-1]], clean)
    heading, *body = dated(rows, spelling)
    with pytest.raises(ioxl.InputError, match="no row for 2001Q2"):
        read_series([heading, *body[:21], *body[22:]], "data")
    with pytest.raises(ioxl.InputError, match="2001Q2 twice"):
        read_series([heading, *body[:22], *body[21:]], "data")


@pytest.mark.parametrize("spelling", YEAR_ONCE.values(), ids=YEAR_ONCE)
def test_the_year_written_only_where_it_changes(spelling, rows):
    assert_clean(dated(rows, spelling), rows)


LAYOUTS = {
    "titles and notes": lambda r: [
        ["Fiscal series"],
        ["Base year", 2000],
        [],
        *r,
        [],
        ["Source: BEA."],
        [1, "Provisional figures"],
    ],
    "a dated title": lambda r: [["Updated", datetime.date(2024, 5, 1)], ["2024-05-01"], *r, ["Note: logs"]],
    "margins": lambda r: [[None] * 9] * 3 + [["", *row, None, ""] for row in r] + [[None] * 9] * 20_000,
    "units under the names": lambda r: [r[0], [None, "log", "log", "log", "log", "%"], *r[1:]],
    "groups above the names": lambda r: [[None, "Fiscal", "Macro", "Macro", "Fiscal", "Macro"], *r],
    "a blank row after the heading and each year": lambda r: [
        x for row in r for x in ([[], row] if "Q1" in row[0] else [row])
    ],
    "a spacer and words": lambda r: [["Area" if row is r[0] else "US", *row[:3], None, *row[3:]] for row in r],
    "row numbers": lambda r: [[place or None, *row] for place, row in enumerate(r)],
    "a further column headed as dates": lambda r: [
        [*row, "Time" if row is r[0] else place**0.5] for place, row in enumerate(r)
    ],
    "dates on the right": lambda r: [[*row[1:], row[0]] for row in r],
    "dates across": lambda r: [["Table 1"], *zip(*r, strict=True)],
    "sorted as text": lambda r: [r[0], *sorted(r[1:], key=lambda row: row[0][::-1])],
    "the dates again on the right": lambda r: [[*row, row[0]] for row in r],
    "each quarter's year among the series": lambda r: [
        [*row[:3], "Year" if row is r[0] else int(row[0][:4]), *row[3:]] for row in r
    ],
    "each year's figure above its quarters": lambda r: [
        x for row in r for x in ([[int(row[0][:4]), *row[1:]], row] if "Q1" in row[0] else [row])
    ],
    "dates typed ahead": lambda r: [*r, ["2012Q1"], ["2012Q2", ""]],
    "numbers as text": lambda r: [[str(cell) for cell in row] for row in r],
    "decimal commas": lambda r: [[str(cell).replace(".", ",") for cell in row] for row in r],
    "a frame read with its titles": lambda r: pd.DataFrame(
        [[*row, *[np.nan] * (6 - len(row))] for row in (["Fiscal series"], [], *r, [], ["Source: BEA"])]
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(layout, rows):
    assert_clean(layout(rows), rows)


def test_pandas_objects(rows):
    plain = pd.DataFrame(rows[1:], columns=rows[0])
    periods = plain.drop(columns="quarter").set_index(pd.PeriodIndex(plain.quarter, freq="Q"))
    two_levels = periods.set_index([periods.index.year, periods.index.quarter])
    for data in (plain, plain[::-1], plain.set_index("quarter"), periods, periods.reset_index(), two_levels):
        assert_clean(data, rows)
    for data in (periods.to_timestamp(), periods.to_timestamp(how="end").tz_localize("UTC"), periods.T):
        assert_clean(data, rows)
    assert_clean(plain.to_dict("list"), rows)
    assert_clean(plain[4:], [rows[0], *rows[5:]])
    assert read_series(plain[BASE][4:], "data").names == tuple(BASE)


def test_series_without_dates_or_names(rows):
    expected = ioxl.svarshocks(rows, "cholesky")
    for data in (
        [row[1:] for row in rows],
        [["Title"], *(row[1:] for row in rows), ["Source: BEA"]],
        np.array([row[1:] for row in rows[1:]]),
    ):
        found = ioxl.svarshocks(data, "cholesky")
        assert list(found.index) == list(range(3, 65))
        np.testing.assert_array_equal(found, expected)


@pytest.mark.parametrize("centre", [3, 2000, 19_970, 35_000, 199_800, 19_980_000])
@pytest.mark.parametrize("step", [1, 30, 90])
def test_whole_numbers_that_could_be_dates_stay_a_variable(centre, step):
    random = np.random.default_rng(centre + step)
    for values in (random.normal(0, 3 * step, 64), random.normal(step, 2 * step, 64).cumsum()):
        cells = [["jobs", "x"], *([float(round(centre + value)), random.random()] for value in values)]
        assert read_series(cells, "data").names == ("jobs", "x")


def changed(rows, row, column, value):
    rows = [list(cells) for cells in rows]
    rows[row][column] = value
    return rows


def logs_through_2020(missing):
    heading, *body = us.fiscal_levels("2000Q1", "2022Q2", BASE)
    return [heading, *([row[0], *(np.log(value) if value > 0 else missing for value in row[1:])] for row in body)]


FAULTS = {
    "gap": (lambda r: changed(r, 22, 2, None), '"gdp" has no value in 2001Q2'),
    "dash": (lambda r: changed(r, 22, 2, "-"), '"gdp" has no value in 2001Q2'),
    "late start": (lambda r: changed(r, 1, 4, None), '"net_taxes" has no value in 1996Q1'),
    "not yet published": (lambda r: [*r, ["2012Q1", *[":"] * 5]], '"spending" has no value in 2012Q1'),
    "text": (lambda r: changed(r, 64, 1, "n/a"), '"spending" holds "n/a" in 2011Q4'),
    "first row of text": (lambda r: [r[0], ["1995Q4", *["n/a"] * 5], *r[1:]], '"n/a" in 1995Q4'),
    "column of text": (lambda r: [r[0], *([*row[:5], f"{row[5]} pp"] for row in r[1:])], '"rate" holds "4.93 pp"'),
    "empty row without dates": (lambda r: [row[1:] for row in [*r[:9], [], *r[10:]]], "no value in row 10, column 1"),
    "last row of text without dates": (lambda r: [row[1:] for row in r] + [["n/a"] * 5], '"n/a" in row 66'),
    "error cell": (lambda r: logs_through_2020("#NUM!"), '"net_taxes" is #NUM! in 2020Q2.*logarithm'),
    "NaN": (lambda r: logs_through_2020(np.nan), '"net_taxes" is NaN or infinite in 2020Q2.*logarithm'),
    "huge": (lambda r: changed(r, 5, 1, 1e300), "1997Q1, too large"),
    "missing quarter": (lambda r: r[:22] + r[23:], "no row for 2001Q2"),
    "doubled quarter": (lambda r: changed(r, 22, 0, "2001Q1"), "2001Q1 twice"),
    "mistyped date": (lambda r: changed(r, 1, 0, "1996Q5"), 'row 2, column 1 holds "1996Q5", which is not a date'),
    "missing date": (lambda r: changed(r, 64, 0, None), "row 65, column 1 has no date"),
    "row of means": (lambda r: [*r, ["Mean", *r[9][1:]]], '"Mean", which is not a date'),
    "unknown dates": (lambda r: dated(r, spelt("{y}W{q}")), '"1996W1".*like 1996Q1'),
    "years without quarters": (lambda r: dated(r, lambda y, q: [y]), "1996 twice"),
    "quarters without years": (lambda r: dated(r, spelt("Q{q}")), '"Q1".*like 1996Q1'),
    "quarter or month": (lambda r: dated(r[:5], spelt("{y}-0{q}")), "could be 1996M01 or 1996Q1"),
    "same name": (lambda r: changed(r, 0, 5, "gdp"), '2 series called "gdp"'),
    "no name": (lambda r: changed(r, 0, 5, None), "column 6 has no heading"),
    "numbers only in a title": (lambda r: [["Base", 2000], *([row[0], "x"] for row in r)], "no series of numbers"),
    "only a count of the rows": (lambda r: [["obs"], *([k] for k in range(64))], "no series of numbers"),
    "no numbers": (lambda r: r[:1], "no series of numbers"),
    "too long": (lambda r: [r[0][1:], *[r[1][1:]] * 6000], "the limit is 5,000 rows"),
}
MODEL_FAULTS = {
    "constant": (lambda r: [r[0], *([*row[:5], 2.5] for row in r[1:])], '"rate" is constant'),
    "trend": (lambda r: [r[0], *([*row[:5], t / 7] for t, row in enumerate(r[1:]))], '"rate" follows exactly from'),
    "short": (lambda r: r[:9], r"data has 8 quarters.*at least \d+"),
    "too wide": (
        lambda r: [[*r[0], *(f"x{k}" for k in range(26))], *(row + row[1:2] * 26 for row in r[1:])],
        "the limit is 30",
    ),
}
# SEASADJ takes each series over its own span, and to it a NaN is a blank.
SHORTER_SERIES = {
    "late start",
    "not yet published",
    "text",
    "first row of text",
    "last row of text without dates",
    "NaN",
}
SYSTEM_FAULTS = {
    "duplicate": (lambda r: [r[0], *([*row[:5], row[2] + 1] for row in r[1:])], '"rate" duplicates "gdp"'),
    "sum": (lambda r: [r[0], *([*row[:5], row[1] + row[2]] for row in r[1:])], '"rate" follows exactly from'),
}
E = us.elasticities()
SYSTEMS = {
    "SVARIRF": (E, "spending"),
    "SVARMULT": (E, "spending", "gdp"),
    "SVARCOEF": (E,),
    "SVARSHOCKS": (E,),
    "SVARFEVD": (E, "gdp"),
    "SVARHD": (E, "gdp"),
    "JOHANSEN": (),
    "VARLAGS": (),
    "VARROOTS": (),
    "VARCHECK": (),
}


def assert_refused(function, arguments, words):
    with pytest.raises(ioxl.InputError, match=words) as found:
        getattr(ioxl, function.lower())(*arguments)
    assert len(str(found.value)) <= 255
    assert getattr(ioxl.udfs, function)(*arguments) == [["#VALUE!", str(found.value)]]


@pytest.mark.parametrize("fault", FAULTS | MODEL_FAULTS | SYSTEM_FAULTS)
def test_every_function_names_a_fault_in_the_series(fault, rows):
    make, words = (FAULTS | MODEL_FAULTS | SYSTEM_FAULTS)[fault]
    functions = SYSTEMS | ({} if fault in SYSTEM_FAULTS else {"ADFTEST": ()})
    functions |= {"SEASADJ": ()} if fault in FAULTS and fault not in SHORTER_SERIES else {}
    for function, arguments in functions.items():
        assert_refused(function, (make(rows), *arguments), words)


def test_the_number_of_quarters_asked_for_is_enough(rows):
    with pytest.raises(ioxl.InputError, match="at least 19"):
        ioxl.svarcoef(rows[:19], E)
    assert ioxl.svarcoef(rows[:20], E).shape == (5, 10)


def test_a_fault_in_a_series_that_the_model_leaves_out_does_no_harm(rows):
    wider = [[*row, "#NUM!" if place else "wages"] for place, row in enumerate(rows)]
    for variables in (
        BASE,
        [[name] for name in BASE],
        "spending, GDP, cpi, Net taxes, rate",
        [*BASE[:2], None, *BASE[2:]],
        [["Variables"], *([name] for name in BASE), [], ["Note: in the model's order"]],
    ):
        pd.testing.assert_frame_equal(ioxl.svarcoef(wider, E, variables=variables), ioxl.svarcoef(rows, E))


@pytest.mark.parametrize(
    "block",
    [
        [
            ["Elasticities"],
            [],
            ["to", "CPI", "GDP", "rate"],
            ["Spending", "−0,5", None, "-"],
            ["net taxes", "0,73", 0.92],
            ["Source: Table 1"],
        ],
        pd.DataFrame({"gdp": [0, 0.92], "cpi": [-0.5, 0.73]}, ["spending", "net_taxes"]),
    ],
)
def test_elasticities_as_people_write_them(block, rows):
    pd.testing.assert_frame_equal(ioxl.svarcoef(rows, block), ioxl.svarcoef(rows, E))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"shock": "spendng"}, 'Did you mean "spending"'),
        ({"variables": ["spending", "gpd", "net_taxes"]}, 'variables: there is no series "gpd".*Did you mean "gdp"'),
        ({"variables": ["spending", "gdp", "gdp"]}, '"gdp" twice'),
        ({"variables": ["spending", "gdp"]}, 'row for "net_taxes", which is not a variable'),
        ({"variables": BASE[:4], "shock": "rate"}, "Add it to variables"),
        ({"variables": BASE, "exogenous": "rate"}, "in both variables and exogenous"),
        ({"lags": 2.5}, "lags is 2.5. Give a whole number from 1"),
        ({"lags": -1}, "lags is -1"),
        ({"lags": 12}, "need at least 79"),
        ({"trend": "tc"}, '"ct", "c", "n"'),
        ({"bands": "hal"}, 'Did you mean "hall"'),
        ({"level": 95}, "0.95 for 95%"),
        ({"draws": 10**9}, "limit of 100,000"),
        ({"horizon": 10**7}, "limit of 400"),
        ({"elasticities": "choleski"}, 'Did you mean "cholesky"'),
        ({"elasticities": [[0, -0.5], [0.92, 0.73]]}, "no heading row"),
        ({"elasticities": E[1:]}, "no heading row"),
        ({"elasticities": E[:2]}, 'only the row "spending"'),
        ({"elasticities": changed(E, 0, 1, "output")}, 'there is no series "output"'),
        ({"elasticities": changed(E, 2, 1, "high")}, 'row 3, column 2 .net_taxes by gdp. holds "high"'),
        ({"elasticities": changed(E, 2, 0, "spending")}, 'names "spending" twice'),
        ({"elasticities": changed(E, 0, 1, "net_taxes")}, "cannot respond to itself"),
        (
            {"elasticities": {"spending": {"net_taxes": 1}, "net_taxes": {"spending": 1}}},
            "do not tell the shocks apart",
        ),
    ],
)
def test_bad_arguments(arguments, words, rows):
    with pytest.raises(ioxl.InputError, match=words) as found:
        ioxl.svarirf(**{"data": rows, "elasticities": E, "shock": "spending"} | arguments)
    assert len(str(found.value)) <= 255


def test_a_dummy_that_the_lags_use_up_is_named(rows):
    data = [[*row, float(place == 1) if place else "dummy"] for place, row in enumerate(rows)]
    assert_refused("VARROOTS", (data, 2, "ct", None, "dummy"), 'exogenous: "dummy" adds nothing')


def test_a_forgotten_heading_row_is_named(rows):
    assert_refused("SVARCOEF", (rows[1:], E), "select data with its labels")


@pytest.mark.parametrize("change", [np.exp, lambda x: 100 * x, lambda x: x.assign(spending=x.spending + np.log(1000))])
def test_no_multiplier_from_series_that_are_not_logs_in_one_unit(change, frame):
    assert_refused("SVARMULT", (change(frame[BASE]), E, "spending", "gdp"), "natural logs")


def test_years_have_no_seasons(frame):
    yearly = frame[BASE][::4].set_index(pd.Index(range(1957, 2020)))
    assert_refused("VARROOTS", (yearly, 1, "ct+q"), 'no seasons. Set trend to "ct"')
    assert_refused("SEASADJ", (yearly,), "no seasons. Give quarterly")
    assert ioxl.varcheck(yearly, 1).Status["Seasonality"] == "Not checked"


def test_responses_too_large_to_calculate_are_refused():
    data = np.random.default_rng(0).standard_normal((12, 2)) + np.outer((-3.0) ** np.arange(12), [1, 0])
    assert_refused("SVARFEVD", (data, "cholesky", 1, 400, 1, "n"), r"explodes \(largest root 3\)")


def test_elasticities_that_all_but_repeat_each_other_are_refused(rows):
    block = {"spending": {"net_taxes": 1}, "net_taxes": {"spending": 1 + 1e-7}}
    assert_refused("SVARCOEF", (rows, block), "do not tell the shocks apart")


def test_months_are_never_reported_as_quarters(frame):
    monthly = frame[BASE].set_index(pd.period_range("1990-01", periods=252, freq="M"))
    assert_refused("SVARIRF", (monthly, E, "spending"), "a row for each month, and this result counts quarters")
    assert ioxl.udfs.SVARSHOCKS(monthly, E)[1][0] == "1990M03"
    assert_refused("SEASADJ", (monthly, "stl", 4), "period is 4, but series has a row for each month")
