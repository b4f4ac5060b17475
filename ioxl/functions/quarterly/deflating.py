"""Quarters at last year's prices, from their values and price indices."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.errors import InputError, amount, quote
from ioxl.functions.quarterly import examples
from ioxl.functions.quarterly.arguments import GROUP, YearEnd, accounts, headings, partners
from ioxl.functions.quarterly.links import check_values
from ioxl.functions.quarterly.periods import Periods
from ioxl.quarterly.chaining import by_year
from ioxl.quarterly.deflation import at_previous_prices
from ioxl.quarterly.smoothing import keeps_sign
from ioxl.registry.definition import worksheet_function
from ioxl.shapes.series import SeriesRange

_UNDEFLATED = 0.01  # of what the index shows: annual figures that show less inflation in every year show only rounding
_LEAST_INFLATION = 0.005  # in some year, for an index to move


@worksheet_function(GROUP, examples.QDEFLATE)
def qdeflate(
    current: Annotated[SeriesRange, accounts("Quarters or months at current prices, with their dates.")],
    prices: Annotated[SeriesRange, accounts("A price index for each, under the same heading, on any one base.")],
    annual: Annotated[
        SeriesRange | None, accounts("The annual figures at last year's prices, which the result must add up to.")
    ] = None,
    year_end: YearEnd = None,
) -> pd.DataFrame:
    """Quarters at last year's average prices, as CHAINLINK and CONTRIBUTIONS take them, from price indices.

    `k_t = c_t P / p_t`, where `c` is the value, `p` the price index, and `P` last year's value over its sum of `c / p`.
    The first year has no year before it, and is empty. If you have chained volumes, the index is value over volume.

    With `annual`, the volumes `c / p` are first benchmarked by Denton's method to the chain of the annual figures, so
    that no step appears at the turn of a year.

    A series that reaches zero or changes sign, as inventories do, has no such chain. Its `P` is the plain mean of the
    index, and it is benchmarked additively. Deflate exports and imports apart, and not their balance.

    Source: IMF, Quarterly National Accounts Manual (2017), chapter 8.
    """
    periods, places = Periods(current.take(), "current", year_end), range(len(current.over))
    indices = prices.take(partners(current, places, prices, shared=True))
    values, levels = periods.values, periods.place(indices, "prices")
    for row, k in np.argwhere(levels <= 0)[:1].tolist():
        raise InputError(
            f"prices: {quote(indices.names[k])} is {amount(levels[row, k])} in {periods.when(row)}. Give the level of "
            "an index, which is above zero, and not its change."
        )
    years = np.full((periods.years, len(places)), np.nan)
    result = at_previous_prices(values, levels, years, periods.frequency)
    for k in np.flatnonzero(np.isnan(result).all(axis=0))[:1].tolist():
        raise InputError(
            f"current and prices do not share a whole year of {quote(current.name(k))} and a period after it. Give "
            "longer series, whose dates overlap."
        )
    if annual is not None:
        years = periods.benchmarks(result, annual.take(partners(current, places, annual)), "annual")
        for k in np.flatnonzero(keeps_sign(values)).tolist():
            name, own = f"annual: {quote(current.name(k), 24)}", by_year(values[:, k], periods.frequency)
            check_values(own, years[:, k], 1, periods.year, name)
            gaps = np.nanmax(np.abs(np.log([years[:, k], by_year(result[:, k], periods.frequency)] / own)), axis=1)
            if gaps[0] < _UNDEFLATED * gaps[1] and gaps[1] > _LEAST_INFLATION and np.sum(years[:, k] > 0) > 1:
                raise InputError(
                    f"{name} repeats each year's value at current prices, though its index moves. Give the annual "
                    "figures at last year's prices, or leave annual out."
                )
        result = at_previous_prices(values, levels, years, periods.frequency)
    return periods.report(result, headings(current))
