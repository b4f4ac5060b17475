"""Preparing a fiscal VAR's inputs: seasonal adjustment and the tax elasticities."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.cells.grid import Kind
from ioxl.cells.series import Calendar, TimeSeries
from ioxl.errors import InputError, amount, quote
from ioxl.fiscal import x13
from ioxl.fiscal.seasons import FEWEST_YEARS, without_seasons
from ioxl.functions.fiscal import var_examples as examples
from ioxl.functions.fiscal.restrictions import check_size
from ioxl.functions.fiscal.var_arguments import GROUP
from ioxl.functions.quarterly.arguments import headings
from ioxl.functions.quarterly.periods import Periods
from ioxl.registry.argument_kinds import Choice, Number, Whole
from ioxl.registry.definition import worksheet_function
from ioxl.registry.results import EMPTY
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.series import Series, SeriesRange
from ioxl.shapes.series_findings import seasonal
from ioxl.tables.table import Fault

_ANY_YEAR = 2000  # X-13 needs a start, and without calendar effects any will do
_CANCELLED = 1e-9  # of the weights' sizes: a total this small is zero but for rounding


@worksheet_function(GROUP, examples.SEASADJ)
def seasadj(
    series: Annotated[
        SeriesRange,
        Series(
            "One or more columns of numbers, with or without a heading row and a date column.",
            partial=True,
            # A tax that falls due once a year lies far from its other quarters. The seasons are the same backwards.
            despite=(Fault.STRAY_VALUE, Fault.NEWEST_FIRST),
        ),
    ],
    method: Annotated[
        str, Choice('"stl" (default), or "x13" where the Census program is installed.', ("stl", "x13"))
    ] = "stl",
    period: Annotated[int | None, Whole("Rows in a year (from the dates, else 4).", 2, 53)] = None,
) -> pd.DataFrame:
    """Seasonally adjusted series, by STL or by the US Census Bureau's X-13ARIMA-SEATS.

    "stl" needs no other program. It smooths each season's values over seven years, and subtracts that pattern. Where
    the seasonal swing grows with the level, as it does for most amounts of money, adjust the logs.

    "x13" runs the Census program, which must be on `PATH` or in the folder that `X13PATH` names. The program chooses
    between logs and levels, finds outliers, fits an ARIMA model to extend the series, and applies X-11. The result is
    its table D11. Neither method corrects for working days or Easter.

    The result has the dates and headings that `series` has, oldest first; bare numbers give a bare column. A series
    may start late or end early, and needs at least three years.

    Source: Grdović Gnip (2013), section 4.1, uses X-12-ARIMA, the forerunner of X-13. STL is statsmodels'.
    """
    found = series.take()
    dates = found.calendar
    is_guess, period = dates is None and period is None, _period(dates, period)
    adjusted = np.full(found.values.shape, EMPTY)
    for k, name in enumerate(found.names):
        rows = np.flatnonzero(~np.isnan(found.values[:, k]))
        if len(rows) < FEWEST_YEARS * period:
            raise InputError(
                f"series has {len(rows)} rows of {quote(name)}, but adjustment needs three years: "
                f"{FEWEST_YEARS * period}. Select more."
            )
        own, first = found.values[rows, k], int(rows[0]) + (dates.first if dates else _ANY_YEAR * period)
        adjusted[rows, k] = x13.adjust(own, period, first, name) if method == "x13" else without_seasons(own, period)
    for name in seasonal(TimeSeries(found.names, adjusted, Calendar(12))) if is_guess else ():
        raise InputError(
            f"series has no dates, and {quote(name)} repeats every 12 rows, as months do. Select the dates too, or "
            "give period."
        )
    periods = Periods(TimeSeries(found.names, adjusted, dates), "series", None)
    return periods.report(periods.values, headings(series))


def _period(calendar: Calendar | None, given: int | None) -> int:
    if calendar is None:
        return given or 4
    if calendar.per_year == 1:
        raise InputError("series has one row for each year, so it has no seasons. Give quarterly or monthly series.")
    if given not in (None, calendar.per_year):
        raise InputError(f"period is {given}, but series has a row for each {calendar.unit}. Leave period out.")
    return calendar.per_year


def _is_filled_in(items: Vectors) -> None:
    block = items.block
    assert block is not None
    for row in np.flatnonzero(~block.filled[:, 0] | (block.kinds[:, 0] == Kind.NIL)).tolist():
        found = f"holds {quote(block.text(row, 0))}, not a number" if block.text(row, 0) else "has no number"
        raise InputError(
            f"{block.where(row, 0)} {found}. Type one: 0 for no response, or 1 where the base is the variable itself."
        )


def _are_elasticities(items: Vectors) -> None:
    _is_filled_in(items)
    check_size(max(items.values[0], key=abs), f"Revenues go in weights. An elasticity in {items.argument}")


def _elasticities(help: str) -> ByLine:
    return ByLine(help, holds="rates", check=_are_elasticities)


@worksheet_function(GROUP, examples.TAXELAST)
def taxelast(
    to_base: Annotated[
        Vectors, _elasticities("Each tax's elasticity to its base: a row or a column, with or without names.")
    ],
    base_to_macro: Annotated[Vectors, _elasticities("Each base's elasticity to output, prices or another variable.")],
    weights: Annotated[
        Vectors, ByLine("Each tax's revenue, or its share of the total.", holds="numbers", check=_is_filled_in)
    ],
    adjustment: Annotated[float, Number("Added to the total, to net out transfers (0).")] = 0.0,
) -> pd.DataFrame:
    """The elasticity of total taxes to output, prices or another variable, built up from each tax and its base.

    An item's elasticity is `to_base` times `base_to_macro`. `Total` is their mean, with `weights` scaled to add up to
    1, plus `adjustment`. For net taxes, `adjustment` is the correction for transfers, such as unemployment benefits.
    For a group, such as direct taxes, select only its items or give the others a weight of 0.

    Lists that have names are matched by name. A total and "of which" lines are left out. A dash or a blank is an
    error, because in print it may mean 0 or 1. The result has `Item` and `Elasticity`, with a row for each item
    and then `Total`.

    Source: Grdović Gnip (2013), equation 15, Table 1 and Tables D1 to D3.
    """
    lists = (to_base, base_to_macro, weights)
    items = next((own.over for own in lists if own.over.labels.labelled), to_base.over)
    own, base, shares = ((each.values if each.over is items else each.along(items))[0] for each in lists)
    if not shares.sum() > _CANCELLED * np.abs(shares).sum():
        raise InputError(f"weights add up to {amount(shares.sum())}. Give revenues or shares with a positive total.")
    elasticities = np.append(own * base, own * base @ shares / shares.sum() + adjustment)
    names = items.labels.shown("name") if items.labels.labelled else range(1, len(own) + 1)
    return pd.DataFrame(elasticities, pd.Index([*names, "Total"], name="Item"), ["Elasticity"])
