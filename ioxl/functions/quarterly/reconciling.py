"""Components that meet their annual sums and each period's total."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.errors import InputError, amount, quote
from ioxl.functions.quarterly import examples
from ioxl.functions.quarterly.arguments import (
    GROUP,
    YearEnd,
    accounts,
    components,
    headings,
    partners,
    signed,
    signs_shape,
)
from ioxl.functions.quarterly.periods import Periods
from ioxl.quarterly import reconciliation
from ioxl.quarterly.smoothing import is_positive
from ioxl.registry.argument_kinds import Choice, Number
from ioxl.registry.definition import worksheet_function
from ioxl.shapes.series import SeriesRange
from ioxl.tables.tolerance import Tolerance

_METHODS = {"simultaneous": reconciliation.simultaneous, "two-step": reconciliation.two_step}
_MET = 1e-9  # of the amounts in a sum
_MOST_ROUNDING = 1e-4  # of a year's components. A larger gap is refused, however few digits they have


@worksheet_function(GROUP, examples.QRECONCILE)
def qreconcile(
    series: Annotated[SeriesRange, accounts("First estimates of the components, by quarter or month, with dates.")],
    annual: Annotated[SeriesRange, accounts("Their annual sums with the years, under the same headings.")],
    totals: Annotated[SeriesRange, accounts("What they must add up to in each period, with the dates.")],
    signs: Annotated[Floats | None, signs_shape(lambda series: signed(series))] = None,
    method: Annotated[str, Choice('"simultaneous" (default) or "two-step".', tuple(_METHODS))] = "simultaneous",
    year_end: YearEnd = None,
    power: Annotated[
        float, Number("A component takes a share of each gap by its size to this power: 2 (default), or 1.", 1, 2)
    ] = 2,
) -> pd.DataFrame:
    """Components that meet both their annual sums and each quarter's total, and keep their movements.

    `"simultaneous"` is the multivariate Denton method. It minimises, over all the series, the squared changes from one
    period to the next in `(z - x) / |x|^(power / 2)`, where `x` is the first estimate and `z` the result.
    `"two-step"` benchmarks each series by Denton's method to get `b`, and then minimises the sum of
    `(z - b)^2 / |b|^power` in each year. With `power` 1 that is Quenneville and Rancourt's method.

    Give first estimates in the units of the annual figures, as `QBENCH` returns them. A component may change sign, and
    a zero stays zero. A total binds in each period for which every component has a figure, past the last year too. A
    column of `series` that is headed "Total", or as `totals` is, is left out.

    A year's totals must add up to its components' annual figures. A gap that the rounding of those figures explains,
    and that is under 0.01% of them, is spread over the year's totals; any other is refused. So is a result that
    would turn a positive component negative.

    Source: Di Fonzo and Marini (2011), "Simultaneous and two-step reconciliation of systems of time series".
    """
    if len(totals.over) > 1:
        raise InputError(f"totals has {len(totals.over)} series, and one is needed. Select its dates and one column.")
    places = components(series, totals.name(0) if totals.over.labels.labelled else None)
    periods = Periods(series.take(places), "series", year_end)
    first, conversion = periods.values, periods.conversion()
    years = periods.benchmarks(first, annual.take(partners(series, places, annual)), "annual")
    sign = np.ones(len(places)) if signs is None else np.nan_to_num(signs[places], nan=1.0)
    sums = periods.place(totals.take(), "totals")[:, 0]
    if np.isnan(sums + first.sum(axis=1)).all():
        raise InputError("totals has no figure for a period that all the series cover. Give dates that overlap.")
    sums += _rounding(periods, first, years * sign, sums) @ conversion / periods.frequency

    result = _METHODS[method](first * sign, years * sign, conversion, sums, power) * sign
    _check_result(periods, result, years, sign, sums)
    return periods.report(result, headings(series, places))


def _rounding(periods: Periods, first: Floats, years: Floats, sums: Floats) -> Floats:
    """What each year's totals lack, if that is only rounding."""
    gaps = np.nan_to_num(reconciliation.contradictions(first, years, periods.conversion(), sums))
    sizes = np.nansum(np.abs(years), axis=1)
    rounding = Tolerance.of(years).rounding(years.shape[1] + periods.frequency)
    for year in np.flatnonzero(np.abs(gaps) > np.minimum(rounding, _MOST_ROUNDING * sizes) + _MET * sizes)[:1].tolist():
        raise InputError(
            f"In {periods.year(year)} the components in annual add up to {amount(years[year].sum())}, and the totals "
            f"to {amount(abs(gaps[year]))} {'less' if gaps[year] > 0 else 'more'}: both cannot hold. Look for a "
            "component that is missing or needs a sign in signs, or benchmark the totals first with QBENCH."
        )
    return gaps


def _check_result(periods: Periods, result: Floats, years: Floats, sign: Floats, sums: Floats) -> None:
    """Zeros cannot move, and so may leave no way to meet a sum."""
    names, conversion, filled = periods.series.names, periods.conversion(), np.nan_to_num(result)
    for year, k in np.argwhere(np.abs(conversion @ filled - years) > _MET * (conversion @ np.abs(filled)))[:1].tolist():
        raise InputError(
            f"series: {quote(names[k])} is zero all through {periods.year(year)}, so it cannot add up to "
            f"{amount(years[year, k])}. Give it a first estimate."
        )
    for row in np.flatnonzero(np.abs(result @ sign - sums) > _MET * np.abs(result).sum(axis=1))[:1].tolist():
        raise InputError(
            f"series cannot meet the total of {periods.when(row)}, because too many of its figures in that year are "
            "zero, and a zero stays zero. Put first estimates in their place."
        )
    for row, k in np.argwhere((result < 0) & is_positive(periods.values, years))[:1].tolist():
        raise InputError(
            f"series: {quote(names[k], 24)} would fall to {amount(result[row, k])} in {periods.when(row)}. The first "
            "estimates are too far from the totals or from annual. Look for a mistyped figure, or benchmark them "
            "first with QBENCH."
        )
