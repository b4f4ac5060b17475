"""The fiscal-svar template in LibreOffice, used as a person would: paste, pick, and edit no formula."""

import contextlib
import datetime

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl.books.kit.checks import ALL_PASS
from ioxl.books.templates import new
from ioxl.books.templates.fiscal_svar.inputs import ROLES
from ioxl.data import us
from tests.functions.fiscal.test_svar import by_statsmodels

BASE = list(us.BASELINE)
# Equation 15 on Tables D1 and D2, by hand.
TO_OUTPUT = (1.77 * 0.49 * 0.126 + 3.62 * 0.33 * 0.048 + 0.68 * 0.49 * 0.357 + 1.53 * 0.89 * 0.468) / 0.999 - 0.01
TO_PRICES = (-1.77 * 0.29 * 0.126 - 3.62 * 0.20 * 0.048 - 0.68 * 0.29 * 0.357 + 1.53 * 1.24 * 0.468) / 0.999


@pytest.fixture(scope="module")
def opened(calc, tmp_path_factory):
    path = tmp_path_factory.mktemp("svar") / "fiscal-svar.xlsx"
    path.write_bytes(new("fiscal-svar").data)
    with calc.open(path) as book:
        book.write("Draws", 100)
        yield book


@pytest.fixture
def book(opened):
    """The empty template. Opening it is slow, so the inputs that a test may type in are put back after it."""
    roles = (f"Choices!{column}17:{column}{16 + len(ROLES)}" for column in "BD")
    before = {where: opened.read(where) for where in (*roles, "Lags", "Elasticities!C27", "Elasticities!B20:C20")}
    assert opened.value("Status").startswith("To do: Paste")
    yield opened
    opened.clear("Series")
    opened.fill({where: [[None if cell == "" else cell for cell in row] for row in before[where]] for where in before})


def choose(book, role, column, value):
    book.write(f"Choices!{column}{17 + list(ROLES).index(role)}", value)


def logs(first="1996Q1", last="2011Q4"):
    heading, *body = us.fiscal_series(first, last, tuple(us.DESCRIPTIONS))
    return pd.DataFrame(body, columns=heading).set_index("quarter")


def multipliers(data, to_output=TO_OUTPUT, to_prices=TO_PRICES, price=-0.5, taxes_first=False, lags=2):
    """At 4, 8, 12 and 16 quarters, from statsmodels and the paper's instrumental steps."""
    block = [("spending", {"cpi": price}), ("net_taxes", {"gdp": to_output, "cpi": to_prices})]
    sums = by_statsmodels(data[BASE], dict(block[::-1] if taxes_first else block), lags)[2][:, :, 0].cumsum(axis=0)
    return (sums[:, 1] / sums[:, 0])[3:16:4] * np.exp(data.gdp - data.spending).mean()


def assert_multipliers(book, expected):
    assert book.value("Status") == ALL_PASS
    np.testing.assert_allclose(book.read("Multipliers!B8:E8")[0], expected, rtol=1e-6)


def test_paste_64_quarters_then_change_the_inputs(book):
    _, *body = us.fiscal_levels("1996Q1", "2011Q4", BASE)
    book.write("Series", [["Razdoblje", "Rashodi", "BDP", "Cijene", "Porezi", "Kamata"], *body])
    data = logs()
    assert_multipliers(book, multipliers(data))
    assert book.errors() == {}
    said = " ".join(row[0] for row in book.read("Summary") if isinstance(row[0], str))
    assert "Rashodi, BDP, Cijene, Porezi, Kamata" in said and "Elasticities: Croatia's" in said
    assert "warnings in Diagnostics: Stability" in said and "The VAR is explosive" in said
    assert f"moves GDP by {multipliers(data)[0]:.2f} " in book.value("Summary!B6")
    assert book.read("Demand!A6") == [
        ["Needs a series for private consumption. Needs a series for private investment. "]
    ]

    # gretl 2022c: Dickey-Fuller for spending, the first trace statistic, and AIC for two lags.
    assert [book.value(f"Tests!{cell}") for cell in ("C9", "G8", "H8", "B22", "C32", "H32")] == [
        pytest.approx(-1.9040423),
        pytest.approx(-3.5336160),
        "**",
        pytest.approx(145.7589735),
        pytest.approx(-25.8998218),
        "AIC, BIC, HQC",
    ]
    alternatives = [{}, {"to_output": 0.95}, {"price": 0}, {"price": -1}, {"taxes_first": True}, {"lags": 1}]
    np.testing.assert_allclose(
        book.read("Robustness!B14:E19"), [multipliers(data, **a) for a in alternatives], rtol=1e-6
    )

    np.testing.assert_allclose(book.read("Methods!B7:E8"), [multipliers(data), multipliers(data, price=0)], rtol=1e-6)
    block = {"spending": {"cpi": -0.5}, "net_taxes": {"gdp": 2, "cpi": TO_PRICES}}
    unit_shock = ioxl.svarirf(data[BASE], block, "net_taxes", size="unit", draws=0).gdp[[0, 3, 7]]
    expected = unit_shock * np.exp(data.gdp - data.net_taxes).mean()
    np.testing.assert_allclose(book.read("Methods!B26:D26")[0], expected, rtol=1e-6)

    effects = [row[0] for row in book.read("Methods!C23:C29")]
    assert f"fourth quarter by between {min(effects):.2f} and {max(effects):.2f}" in book.value("Summary!B8")

    own = '=SVARHD(ModelData, Elasticities, "gdp", 2, "ct", "spending, gdp, cpi, net_taxes, rate")'  # from the guide
    assert book.enter("Structure!N5", own, shape=(63, 8))[-1][::7] == ["2011Q4", pytest.approx(data.gdp["2011Q4"])]
    book.clear("Structure!N5:U67")

    charts = book.read("Chart data")
    book.write("Lags", 3)
    assert_multipliers(book, multipliers(data, lags=3))
    assert book.errors() == {}
    assert len(book.read("Roots_3")) == 16 and book.read("Chart data") != charts
    book.write("Elasticities!C27", 1.33)  # the base of the profit tax
    to_output = TO_OUTPUT + 3.62 * 0.048 / 0.999
    assert book.value("Elasticities!B9") == pytest.approx(to_output)
    assert_multipliers(book, multipliers(data, to_output, lags=3))
    book.write("Elasticities!B20", [[1.85, 1.25]])
    assert_multipliers(book, multipliers(data, 1.85, 1.25, lags=3))


def test_every_model_from_logs_newest_first_with_the_roles_picked(book):
    data = logs()
    # The example has no such series, so others stand in: this checks the wiring only.
    data = data.assign(
        public_wage=data.real_wage * 0.9,
        instrument=data.spending.diff().fillna(0),
    )
    roles = sorted(ROLES)
    days = [(day - datetime.datetime(1899, 12, 30)).days for day in pd.date_range("1996-01-01", periods=64, freq="QS")]
    body = [[day, *row] for day, row in zip(days, data[roles].to_numpy().tolist(), strict=True)]
    book.write("Series", [["Date", *(f"log {role}" for role in roles)], *body[::-1]])
    book.write("Choices!B17", [[f"log {role}"] for role in ROLES])
    assert book.value("ReadAs") == "logs"
    assert_multipliers(book, multipliers(data))

    by_instrument = ioxl.svarmult(data, [["proxy", "z"], ["spending", "instrument"]], "spending", "gdp", variables=BASE)
    np.testing.assert_allclose(book.read("Methods!B10:E10")[0], by_instrument.Multiplier[[4, 8, 12, 16]], rtol=1e-6)

    table_1 = dict(
        zip(["gdp", "cpi", "consumption", "investment"], np.transpose(book.read("Elasticities!B9:E11")), strict=True)
    )
    np.testing.assert_allclose(
        list(table_1.values()),
        [[0.92, 0.53, 1.36], [0.73, -0.32, 1.9], [0.84, 0.23, 1.53], [0.49, 0.29, 0.7]],
        atol=0.012,
    )
    for name, variables, price, tax, labour in (
        ("spending_with_investment", "spending gdp investment cpi net_taxes rate", -0.5, 0, {}),
        ("public_investment_with_consumption", "public_investment gdp consumption cpi net_taxes rate", -1, 0, {}),
        ("direct_taxes_with_consumption", "spending gdp consumption cpi direct_taxes rate", -0.5, 1, {}),
        ("indirect_taxes_with_investment", "spending gdp investment cpi indirect_taxes rate", -0.5, 2, {}),
        ("net_taxes_with_employment", "spending gdp cpi employment net_taxes rate", -0.5, 0, {"employment": 1}),
        ("spending_with_public_wage", "spending gdp cpi net_taxes public_wage rate", -0.5, 0, {"public_wage": 1.77}),
    ):
        variables = variables.split()
        taxes = next(variable for variable in variables if variable.endswith("taxes"))
        to_taxes = {other: row[tax] for other, row in table_1.items() if other in variables} | labour
        shock = variables.index(name.split("_with_")[0])
        path = by_statsmodels(data[variables], {variables[0]: {"cpi": price}, taxes: to_taxes})[2][:, :, shock]
        found = [row[1:7] for row in book.read(f"Response_to_{name}")[1:]]
        np.testing.assert_allclose(found, path / path[0, shock], atol=1e-5, rtol=1e-5)


def test_a_band_that_cannot_be_closed_says_so(book):
    heading, *body = us.fiscal_levels("1996Q1", "2011Q4", BASE)
    noise = np.random.default_rng(0).standard_normal(64).tolist()
    book.write("Series", [[*heading, "instrument"], *([*row, z] for row, z in zip(body, noise, strict=True))])
    assert book.read("Methods!F10:G10") == [["unbounded"] * 2]
    assert "(band: unbounded)" not in str(book.read("Summary"))
    book.write("Elasticities!B20", [[14, 0]])  # so high that a tax shock hardly moves taxes
    assert book.value("Status") == ALL_PASS and book.errors() == {}
    said = str(book.read("Summary"))
    assert "(band: unbounded)" in said and "Some bands are unbounded" in said
    assert "8 unbounded" in str(book.read("Chart data"))


def test_seasonal_adjustment_is_a_choice(book):
    levels = us.fiscal_levels("1996Q1", "2011Q4", BASE)
    swing = np.tile([0.9, 1.0, 1.0, 1.1], 16)
    for row, factor in zip(levels[1:], swing, strict=True):
        row[1] *= factor
    book.write("Series", levels)
    assert book.read("Diagnostics")[-1][1:4:2] == ["Warning", "spending"]
    assert "seasonal" in book.value("Status")
    choose(book, "spending", "D", "stl")
    assert book.read("Diagnostics")[-1][1] == "OK"
    data = logs()
    data["spending"] = ioxl.seasadj(data.spending + np.log(swing)).spending
    assert_multipliers(book, multipliers(data))


def test_faults_are_named_on_the_first_sheet(book):
    @contextlib.contextmanager
    def typed(where, value):
        before = book.read(where)
        book.write(where, value)
        yield
        if before == [[""]]:
            book.clear(where)
        else:
            book.write(where, before)

    book.write("Series", us.fiscal_levels("2000Q1", "2022Q2", BASE))
    assert '"net_taxes" holds "zero or negative, with no log" in 2020Q2' in book.value("Status")
    book.clear("Series!A86:F95")
    assert book.value("Status") == ALL_PASS
    for where, value, words in (
        ("Series!C10", "12 345", '"gdp" holds "the text 12 345" in 2001Q1'),
        ("Series!A10", "2001Q2", "2001Q2 twice"),
        ("Choices!B18", "BDP", "is not in row 5 of the sheet Series"),
        ("Choices!B18", "cpi", "Two roles"),
        ("Scale", "logs", "say that the series are in levels"),
        ("Elasticities!C27", "-", 'holds "-"'),
    ):
        with typed(where, value):
            assert words in book.value("Status")
    assert book.value("Status") == ALL_PASS
