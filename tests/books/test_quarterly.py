"""The quarterly-accounts template in LibreOffice, used as a person would: paste, pick, and edit no formula."""

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose
from statsmodels.tsa.interp.denton import dentonm

from ioxl.books.templates import new
from ioxl.data import us_quarterly
from tests.books.compare import built, saved
from tests.quarterly.conftest import wandering

NAMES = ["Konsum", "Ausfuhr", "Einfuhr"]
QUARTERS = list(pd.period_range("2010Q3", periods=22, freq="Q").astype(str))
YEARS = [f"{year}/{year - 1999}" for year in range(2010, 2015)]
INDICATORS, PRICES, ANNUAL = wandering(1, 22, 3), wandering(2, 22, 3), wandering(3, 5, 3) * [30, 10, 9]
SIGNS = np.array([1, 1, -1])


def paste(book, sheet, dates, values, names=NAMES):
    book.write(
        f"{sheet}!A5", [["Zeit", *names], *([date, *row] for date, row in zip(dates, values.tolist(), strict=True))]
    )


def column(book, where):
    return np.array([row[0] for row in book.read(where)], dtype=float)


def by_hand(years):
    """GDP at current prices, and its chained volume after the first year."""
    values = np.column_stack([dentonm(x, y[:years]) for x, y in zip(INDICATORS.T, ANNUAL.T, strict=True)])
    volumes, deflator = [], 1.0
    for start in range(4, 22, 4):
        last, own = slice(start - 4, start), slice(start, start + 4)
        previous = values[own] / PRICES[own] * values[last].sum(0) / (values / PRICES)[last].sum(0) @ SIGNS
        volumes += list(previous / deflator)
        deflator *= (values[own] @ SIGNS).sum() / previous.sum()
    return values @ SIGNS, np.array(volumes)


def test_fiscal_years_in_german_from_the_empty_template(calc, tmp_path):
    with calc.open(saved(new("quarterly-accounts", quarters=28).data, tmp_path)) as book:
        paste(book, "Annual", YEARS, ANNUAL)
        paste(book, "Indicators", QUARTERS, INDICATORS[:, ::-1], NAMES[::-1])
        paste(book, "Prices", QUARTERS, PRICES)
        assert "pick add, subtract or total" in book.value("Status")
        book.write("Roles", [["add"], ["add"], ["subtract"]])
        assert "Give year_end" in book.value("Status")
        book.write("YearEnd", 6)
        assert book.value("Status") == "All checks pass."

        (value, volume), (earlier, earlier_volume) = by_hand(5), by_hand(4)
        assert_allclose(column(book, "GDP!B10:B27"), volume)
        assert_allclose(column(book, "GDP!F6:F27"), value)
        assert_allclose(column(book, "GDP!E14:E27"), volume[4:] / volume[:-4] - 1)
        assert_allclose(column(book, "Revisions!C7:C18"), (earlier_volume[1:] / earlier_volume[:-1] - 1)[-12:])
        assert_allclose(column(book, "Revisions!G7:G18"), (value / earlier - 1)[-12:])
        assert "The annual figures for 2014/15" in str(book.read("Summary!A1:C12"))

        book.write("Indicators!B9", 0)
        assert '"Einfuhr" is 0 in 2011Q2' in book.value("Status")


def test_the_example_meets_the_published_years_in_value_and_in_volume(tmp_path):
    path = saved(built("workbooks/quarterly-accounts.xlsx"), tmp_path)
    for sheet, name, first in (("Current prices", "annual", 0), ("Last year's prices", "annual_previous_prices", 1)):
        quarters = (
            pd.read_excel(path, sheet, header=4, index_col=0, engine="calamine").iloc[4 * first : 56, :6].astype(float)
        )
        published = [row[1:7] for row in us_quarterly.table(name)[1 + first :]]
        assert_allclose(quarters.to_numpy().reshape(-1, 4, 6).sum(axis=1), published)
