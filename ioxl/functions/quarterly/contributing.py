"""Each component's part in the growth of their total's volume."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Label
from ioxl.errors import InputError, quote
from ioxl.functions.quarterly import examples
from ioxl.functions.quarterly.arguments import GROUP, YearEnd, accounts, components, partners, signed, signs_shape
from ioxl.functions.quarterly.links import check_no_index, check_values, first_year
from ioxl.functions.quarterly.periods import Periods
from ioxl.quarterly import chaining
from ioxl.registry.argument_kinds import Whole
from ioxl.registry.definition import worksheet_function
from ioxl.shapes.series import SeriesRange
from ioxl.shapes.series_findings import GDP_NAMES
from ioxl.tables.sums import Pool, find_totals
from ioxl.tables.tolerance import Tolerance

_CHANCE_PERIODS = 2  # over this few, one series may be the sum of others by chance
_DISCREPANCY = 0.05  # of a published total: the most by which it misses the sum of its components
_GDP = words.Words(f"(?:.* )?(?:{GDP_NAMES})(?: .*)?")
_LESS = words.Words("(?:less|minus) .*")


@worksheet_function(GROUP, examples.CONTRIBUTIONS)
def contributions(
    current: Annotated[SeriesRange, accounts("The components at current prices, with their years or quarters.")],
    previous_prices: Annotated[
        SeriesRange, accounts("The same at last year's average prices. The first year needs no figures.")
    ],
    over: Annotated[int, Whole("Periods of growth: 1 (default), or 4 for the same quarter a year before.", 1, 12)] = 1,
    signs: Annotated[Floats | None, signs_shape(lambda current: signed(current))] = None,
    year_end: YearEnd = None,
) -> pd.DataFrame:
    """Each component's contribution to the growth of their total's chained volume. They add up exactly.

    A contribution is a fraction: 0.007 is 0.7 percentage points. `Total` is their sum, and the growth that `CHAINLINK`
    gives for the total. Within a year it is the component's change at last year's prices, over the total. Across the
    turn of a year, what the new prices add to the component's share is taken off.

    Nothing is divided by a component, so inventories and net exports may be zero or change sign. Subtract imports
    with `signs`, or give them as negative figures. A column headed "Total" is left out, and any other sum of the
    components is refused. A row is empty until there is a period to grow from, and wherever a component has no figure.

    Source: IMF, Quarterly National Accounts Manual (2017), chapter 8.
    """
    places = components(current)
    periods = Periods(current.take(places), "current", year_end, takes_years=True)
    if periods.series.calendar is None:
        raise InputError("current has no dates, so years cannot be told from quarters. Select it with its dates.")
    names, step = periods.series.names, periods.frequency
    sign = _signs(periods, np.full(len(places), np.nan) if signs is None else signs[places])
    values = periods.values * sign
    twins = partners(current, places, previous_prices)
    for place in (place for place in components(previous_prices) if place not in twins):
        raise InputError(
            f"previous_prices has {quote(previous_prices.name(place))}, which current lacks. Select the same "
            "components in both, and no subtotal."
        )
    previous = periods.place(previous_prices.take(twins), "previous_prices") * sign
    _check_no_total(names, values)
    start = step * first_year(periods, values.sum(axis=1), previous.sum(axis=1))
    for k, name in enumerate(names):
        check_no_index(values[:, k], previous[:, k], step, periods.when, f"previous_prices: {quote(name, 24)}")
    check_values(values.sum(axis=1), previous.sum(axis=1), step, periods.when, "the total of previous_prices")

    result = np.full(values.shape, np.nan)
    result[start:] = chaining.contributions(values[start:], previous[start:], step, over)
    if np.isnan(result).all():
        raise InputError(f"previous_prices has no two periods that are {over} apart. Give more, or a smaller over.")
    return periods.report(np.column_stack([result, result.sum(axis=1)]), [*names, "Total"])


def _signs(periods: Periods, given: Floats) -> Floats:
    """1 for a component that ``signs`` leaves out. Imports and subsidies are added only at the user's word."""
    for name, column, sign in zip(periods.series.names, periods.series.values.T, given, strict=True):
        label = Label.called(name)
        is_deduction = vocabulary.is_imports(label) or vocabulary.is_subsidy(label) or _LESS(label)
        if is_deduction and np.isnan(sign) and np.nanmin(column) >= 0 < np.nanmax(column):
            raise InputError(
                f"current: {quote(name)} is positive, and would be added. To subtract it, give its heading as signs. "
                "To add it, give signs a 1 for each component."
            )
        if is_deduction and sign < 0 and np.nanmax(column) < 0:
            raise InputError(
                f"current: {quote(name)} is negative already, so signs would add it. Take it out of signs."
            )
    return np.nan_to_num(given, nan=1.0)


def _check_no_total(names: tuple[str, ...], values: Floats) -> None:
    """A total shows by its figures; or, if a discrepancy blurs them, by its name as well."""
    whole = values[~np.isnan(values).any(axis=1)].T
    is_called = np.array([words.is_total(name) or _GDP(name) for name in map(Label.called, names)])
    is_near = (np.abs(whole.sum(axis=0) - 2 * whole) < _DISCREPANCY * np.abs(whole)).all(axis=1) & bool(whole.size)
    pool = Pool(range(len(whole)), whole, (), Tolerance.of(whole))
    found = find_totals(pool, is_called, {}) if whole.shape[1] > _CHANCE_PERIODS else {}
    for k in (*np.flatnonzero(is_called & is_near).tolist(), *found):
        raise InputError(
            f"current: {quote(names[k])} is the sum of other series, and would be counted twice. Leave it out, or "
            'head it "Total".'
        )
