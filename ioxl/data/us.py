"""Quarterly series for the United States, 1947Q1 to 2022Q2, seasonally adjusted at source except for the rate.

They are the work of the Bureau of Economic Analysis, the Bureau of Labor Statistics and the Federal Reserve Board,
as distributed in the St. Louis Fed database of gretl 2022c. Net taxes turn negative in 2020Q2, and have no logarithm
there, so the samples end at 2019Q4 unless told otherwise.

In that database's names, direct taxes are PINCOME - DPI + CPROFIT - CPATAX + A061RC1. Before 1959 the last is the
annual FRSI + ASLRSI, spread over the quarters as wages are. It has no quarterly indirect taxes, so those are GRECPT
less direct taxes, and include fees, fines and income from assets.
"""

import csv
import math
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from ioxl.errors import InputError

SOURCE = (
    "United States, quarterly. Bureau of Economic Analysis, Bureau of Labor Statistics and Federal Reserve Board, "
    "as distributed with gretl 2022c. Money series are deflated by the CPI."
)
DESCRIPTIONS = {
    "spending": "Government consumption and gross investment, billion dollars of 2000 a year",
    "gdp": "Gross domestic product, billion dollars of 2000 a year",
    "cpi": "Consumer price index, 2000 = 100",
    "net_taxes": "Receipts less current expenditure other than government consumption, billion dollars of 2000 a year",
    "rate": "Three-month Treasury bill rate, per cent",
    "consumption": "Personal consumption, billion dollars of 2000 a year",
    "investment": "Private fixed investment, billion dollars of 2000 a year",
    "employment": "Non-farm employees, thousands",
    "real_wage": "Real hourly compensation in non-farm business, index",
    "public_consumption": "Spending less public investment, billion dollars of 2000 a year",
    "public_investment": "Federal, state and local gross investment, billion dollars of 2000 a year",
    "direct_taxes": "Personal and corporate income taxes and social contributions, billion dollars of 2000 a year",
    "indirect_taxes": "All other receipts, which are mostly indirect taxes, billion dollars of 2000 a year",
}
BASELINE = ("spending", "gdp", "cpi", "net_taxes", "rate")


def elasticities() -> list[list[Any]]:
    """Grdović Gnip's (2013) for Croatia, as the baseline model's ``elasticities``. They do not describe the US."""
    return [[None, "gdp", "cpi"], ["spending", 0.0, -0.5], ["net_taxes", 0.92, 0.73]]


PUBLISHED_BY = "Blanchard and Perotti (2002)"
PUBLISHED_SOURCE = (
    'Net taxes to output: Blanchard and Perotti (2002), "An Empirical Characterization of the Dynamic Effects of '
    'Changes in Government Spending and Taxes on Output", the mean for 1947 to 1997. Taxes are taken to follow prices '
    "as they do output, so in real terms their elasticity to prices is 1 less. Spending to prices: Perotti's -0.5, as "
    "in Grdović Gnip (2013)."
)
# Indirect taxes are taken as proportional to GDP, and transfers as fixed. The direct taxes' is then the one that gives
# the published total, at the mean shares of GDP for 1947 to 1997.
TO_OUTPUT = {"net_taxes": 2.08, "direct_taxes": 1.15, "indirect_taxes": 1.0}


def tax_elasticities(tax: str) -> list[float]:
    """A real tax's elasticities to output and to prices."""
    return [TO_OUTPUT[tax], round(TO_OUTPUT[tax] - 1, 2)]


def published_elasticities() -> list[list[Any]]:
    """As ``elasticities``, with those of the United States. See ``PUBLISHED_SOURCE``."""
    return [[None, "gdp", "cpi"], ["spending", 0.0, -0.5], ["net_taxes", *tax_elasticities("net_taxes")]]


def fiscal_levels(
    first: str = "1957Q1", last: str = "2019Q4", columns: Sequence[str] = tuple(DESCRIPTIONS)
) -> list[list[Any]]:
    """A heading row, then a row for each quarter: its date and the series in the units of ``DESCRIPTIONS``."""
    rows = [
        [row["quarter"], *(float(row[name]) for name in columns)] for row in _rows() if first <= row["quarter"] <= last
    ]
    return [["quarter", *columns], *rows]


def fiscal_series(first: str = "1957Q1", last: str = "2019Q4", columns: Sequence[str] = BASELINE) -> list[list[Any]]:
    """As ``fiscal_levels``, ready for the SVAR functions: natural logarithms of everything but the rate."""
    heading, *rows = fiscal_levels(first, last, columns)
    for row in rows:
        for place, name in enumerate(columns, start=1):
            if name != "rate":
                if row[place] <= 0:
                    raise InputError(f"{name} is negative in {row[0]} and has no logarithm. End the sample before it.")
                row[place] = math.log(row[place])
    return [heading, *rows]


def fiscal_ratios(first: str = "1957Q1", last: str = "2019Q4") -> list[list[Any]]:
    """Spending, GDP and net taxes over potential GDP, which is estimated here as a quadratic trend in log GDP."""
    heading, *rows = fiscal_levels(first, last, ("spending", "gdp", "net_taxes"))
    time = np.linspace(-1, 1, len(rows))
    potential = np.exp(np.polyval(np.polyfit(time, np.log([row[2] for row in rows]), 2), time)).tolist()
    return [heading, *([row[0], *(x / level for x in row[1:])] for row, level in zip(rows, potential, strict=True))]


@cache
def _rows() -> list[dict[str, str]]:
    return list(csv.DictReader(files("ioxl.data").joinpath("us_fiscal.csv").read_text("utf-8").splitlines()))
