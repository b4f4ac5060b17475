"""A series of volumes from values at current and at last year's prices."""

from dataclasses import replace
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.dates import without_second_year
from ioxl.cells.margins import YEARS
from ioxl.cells.series import Calendar, TimeSeries
from ioxl.errors import InputError, quote
from ioxl.functions.quarterly.arguments import YearEnd, accounts
from ioxl.functions.quarterly.links import check_values, first_year
from ioxl.functions.quarterly.periods import Periods
from ioxl.quarterly.chaining import by_year, volumes
from ioxl.registry.argument_kinds import Text
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import EMPTY
from ioxl.shapes.argument import Either
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.series import SeriesRange
from ioxl.shapes.series_layout import has_quarters_or_months


def _one_series(found: SeriesRange) -> SeriesRange:
    if len(found.over) > 1:
        raise InputError(
            f"{found.over.owner} has {len(found.over)} series, and one is needed. Chain each by itself, with its "
            "dates. To chain their total, add them up first."
        )
    return found


def _by_period(help: str) -> Either:
    yearly = ByLine("", noun="year", missing=np.nan, holds="numbers")
    return Either(help, has_quarters_or_months, replace(accounts(""), then=_one_series), yearly)


@worksheet_function(
    "The yearly round",
    Example(
        {
            "current": [[2017, 6_585_479], [2018, 7_004_141], [2019, 7_389_131]],
            "previous_prices": [[2018, 6_702_942], [2019, 7_089_646]],
        },
        {(1, 1): 6_585_479, (2, 1): 6_702_942, (2, 2): 0.017837, (3, 2): 0.012208},
        source="Brazil's GDP and its growth, 1.7837% and 1.2208%, from IBGE's supply and use tables.",
        tolerance=1e-6,
    ),
)
def chainlink(
    current: Annotated[
        SeriesRange | Vectors,
        _by_period("A value for each year or quarter at its own prices, with the dates. Years may go without."),
    ],
    previous_prices: Annotated[
        SeriesRange | Vectors,
        _by_period("The same at the average prices of the year before. The first year needs no figure."),
    ],
    reference: Annotated[str | None, Text("The year in whose money the volumes are. The default is the first.")] = None,
    year_end: YearEnd = None,
) -> pd.DataFrame:
    """Chain-linked volumes, their growth and the deflator, from values at current and at last year's prices.

    `Growth` is a year's value at last year's prices over last year's value, less 1: 0.012 is 1.2%. `Volume` links those
    rates, and equals the current value in the reference year. `Deflator` is the current value over `Volume`, so 1 in
    that year. Without dates, the lines are years and count from 1.

    Quarters and months are linked by annual overlap: each is divided by the deflator of the year before, so that they
    add up to the annual volumes. `Growth` is then from the period before. The chain starts with a whole year of
    `current`, whose own periods are empty unless `previous_prices` has them too. The last year may be a part.

    Chain each aggregate by itself: chained volumes do not add up. A series that reaches zero or changes sign, as
    inventories and net exports do, cannot be chained, and is refused: `CONTRIBUTIONS` takes those.

    Source: System of National Accounts 2008, chapter 15; IMF, Quarterly National Accounts Manual (2017), chapter 8.
    """
    if isinstance(current, Vectors) and isinstance(previous_prices, Vectors):
        given, linking = _yearly(current, previous_prices)
    elif isinstance(current, SeriesRange) and isinstance(previous_prices, SeriesRange):
        given, linking = current.take(), previous_prices.take()
    else:
        dated, other = ("current", "previous_prices")[:: 1 if isinstance(current, SeriesRange) else -1]
        raise InputError(f"{dated} is dated by quarters or months, and {other} is not. Select both with such dates.")
    periods = Periods(given, "current", year_end, takes_years=True)
    values, previous = periods.values[:, 0], periods.place(linking, "previous_prices")[:, 0]
    step, first = periods.frequency, first_year(periods, values, previous)
    check_values(values, previous, step, periods.when)
    start, chained = step * first, np.full(len(values), np.nan)
    linked = np.count_nonzero(~np.isnan(by_year(values + previous, step)[first + 1 :]))
    years = [periods.year(first + k) for k in range(linked + 1)]
    chained[start:] = volumes(values[start:], previous[start:], step, _place(reference, years))
    growth = np.append(EMPTY, chained[1:] / chained[:-1] - 1)
    return periods.report(np.column_stack([chained, growth, values / chained]), ["Volume", "Growth", "Deflator"])


def _place(reference: str | None, years: list[str]) -> int:
    """A fiscal year may be written 2019-20 or 2019/2020."""
    spellings = [(without_second_year(year), without_second_year(year) == year) for year in (*years, reference or "")]
    if reference is not None and spellings[-1] not in spellings[:-1]:
        raise InputError(f"reference is {quote(reference)}. Give a year from {years[0]} to {years[-1]}.")
    return 0 if reference is None else spellings.index(spellings[-1])


def _yearly(current: Vectors, previous_prices: Vectors) -> tuple[TimeSeries, TimeSeries]:
    """Two lists as series. One without years takes the other's, and ends with it."""
    years, values = _years(current), current.values[0]
    own_years, links = _years(previous_prices), previous_prices.values[0]
    if years and not own_years and len(links) == 2 and links[0] in years:  # one year, and its figure
        own_years, links = [int(links[0])], links[1:]
    is_dated = not years and len(values) == 2 and values[0] in YEARS and not 0.5 < values[1] / values[0] < 2
    if len(values) < 2 or is_dated:  # a year and its figure, since a value seldom halves or doubles
        raise InputError("current has only one year. Give at least two, with their years beside them.")
    if not (years and own_years):
        count = len(values)
        years = years or ([own_years[0] - 1, *own_years] if own_years else [*range(count + 1)])[-count:]
        if len(links) not in (count, count - 1) or len(set(years)) < count:
            raise InputError(
                f"current has {count} years, and previous_prices {len(links)}. Give a figure for every year but the "
                "first, oldest first, or label both with their years."
            )
        own_years = years[-len(links) :]
    span = range(min(years), max(years) + 1)
    return _over(span, years, values, "current"), _over(span[1:], own_years, links, "previous_prices")


def _over(span: range, years: list[int], figures: Floats, argument: str) -> TimeSeries:
    given = dict(zip(years, figures.tolist(), strict=True))
    for year in (year for year in span if np.isnan(given.get(year, np.nan))):
        raise InputError(f"{argument} has no figure for {year}. A chain needs every year.")
    return TimeSeries((argument,), np.array([[given[year]] for year in span]), Calendar(1, span.start))


def _year(text: str) -> int | None:
    """A year may be a date, or a financial year such as 2019-20."""
    return int(text[:4]) if text[:4].isdecimal() and int(text[:4]) in YEARS and not text[4:5].isdigit() else None


def _years(series: Vectors) -> list[int]:
    years: list[int] = []
    for label in series.over.labels if series.over.labels.labelled else ():
        year = next(filter(None, map(_year, label.cells)), None)
        if year is None or year in years:
            cause = "is no year" if year is None else "repeats a year"
            raise InputError(f"{series.argument}: {quote(label.text)} {cause}. Give one value for each year.")
        years.append(year)
    return years
