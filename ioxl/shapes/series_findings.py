"""What is wrong with series that can still be read."""

from collections.abc import Iterator

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.series import TimeSeries
from ioxl.errors import amount, listing, quote
from ioxl.fiscal.diagnostics import too_large_for_logs
from ioxl.fiscal.seasons import FEWEST_YEARS, seasonality_p
from ioxl.tables.table import Fault, Finding

GDP_NAMES = "gdp|gnp|gross domestic product|pib|bip|b ?1 ?gq|gva|gross value added"  # as a pattern of ``Words``

# In mean steps of the series. The lockdowns of 2020 moved output by some 40; a 0 for a log of GDP is 500 or more.
_JUMP = 200
_JUMP_TO_ZERO = 50  # an exact 0 is also what a link to a blank cell shows
_MOST_ZEROS = 0.25  # of the rows: more make a dummy
_FEWEST_LEVELS = 8  # different values: fewer make a dummy or a policy rate, which do move in jumps
_SEASONAL = 0.001  # a p-value. It is strict, since every series is tested and a true season is far beyond it
_STEADY = 3.0  # standard errors in a series' mean step: one walk in 700 falls that steadily by chance
_YEARS = 5  # of falling: no recession is this long
_LOG_GROWTH = (0.003, 5.0)  # the log of GDP steps by less: as a part of itself; and times 100, in points
_PER_CENT_STEP = 0.1  # a log usually steps by less, and 100 times a log by more
_GDP_STEP = 0.025  # the log of GDP steps by less, on average
_STEADY_SHARE = 0.4  # the deviation of the log of spending's or taxes' share of GDP is less


def findings(series: TimeSeries, argument: str) -> Iterator[Finding]:
    """What would mislead any model."""
    yield from stray_values(series, argument)
    yield from newest_first(series, argument)


def stray_values(series: TimeSeries, argument: str) -> Iterator[Finding]:
    """Values that lie apart from all the rest: a 0 for a blank, a level among logs, a change of unit."""
    for name, column in zip(series.names, series.values.T, strict=True):
        ordered = np.sort(column[np.isfinite(column)])
        if len(ordered) <= _FEWEST_LEVELS:
            continue
        cut = np.diff(ordered).argmax() + 1
        gap, (stray, rest) = ordered[cut] - ordered[cut - 1], sorted((ordered[:cut], ordered[cut:]), key=len)
        is_dummy = not stray.any() and len(stray) > _MOST_ZEROS * len(ordered)
        if gap <= rest[-1] - rest[0] or is_dummy or len(np.unique(rest)) < _FEWEST_LEVELS:
            continue
        if gap > (_JUMP if stray.any() else _JUMP_TO_ZERO) * np.abs(np.diff(column[np.isin(column, rest)])).mean():
            row = int(np.isin(column, stray).argmax())
            yield Finding(
                Fault.STRAY_VALUE,
                f"{argument}: {quote(name, 24)} is {amount(column[row])} in {series.when(row)}, but mostly between "
                f"{amount(rest.min())} and {amount(rest.max())}. Look for a link to a blank cell, a missing log or "
                "a change of unit. Mend it, or use a sample without it.",
            )


def newest_first(series: TimeSeries, argument: str) -> Iterator[Finding]:
    """Output and prices rise over the years. Without dates, several series that mostly fall are upside down."""
    if series.calendar or len(series) <= _YEARS * series.per_year or len(series.names) < 2:
        return
    drifts = np.array([drift(column) for column in series.values.T])
    if drifts.min() < -_STEADY and drifts.max() < _STEADY and np.median(drifts) < 0:
        yield Finding(
            Fault.NEWEST_FIRST,
            f"{argument} has no dates, and {quote(series.names[drifts.argmin()], 24)} falls steadily down its rows, as "
            "it would with the newest first. Select the dates too, or put the oldest row first.",
        )


def drift(column: Floats) -> float:
    """A series' mean step, in its standard errors."""
    steps = np.diff(column[np.isfinite(column)])
    return float(steps.sum() / np.sqrt(len(steps) * steps.var())) if len(steps) > 1 and steps.var() else 0.0


def seasonal(series: TimeSeries) -> list[str]:
    """The series that follow the time of year. A dummy may."""
    period, values = series.per_year, series.values
    if period == 1 or len(series) < FEWEST_YEARS * period:
        return []
    is_long = np.isfinite(values).sum(axis=0) >= FEWEST_YEARS * period
    flagged = np.flatnonzero(is_long & (seasonality_p(values, period) < _SEASONAL)).tolist()
    return [series.names[k] for k in flagged if len(np.unique(values[np.isfinite(values[:, k]), k])) > 2]


def seasons(series: TimeSeries, argument: str, otherwise: str) -> Iterator[Finding]:
    """A season that no dummy takes out passes for a shock. ``otherwise`` is a second cure."""
    if names := seasonal(series):
        yield Finding(
            Fault.SEASONS,
            f"{argument} has a seasonal pattern in {listing(names, 3, 24)}, which would pass for shocks. Take it out "
            f"with SEASADJ{otherwise}.",
        )


def not_logs(series: TimeSeries, argument: str, fiscal: list[int], sources: list[int]) -> Iterator[Finding]:
    """Amounts among the series that elasticities tie together. Logs times 100 serve, if all of those are so."""
    used = [*fiscal, *sources]
    sizes, steps = np.median(abs(series.values), axis=0), abs(np.diff(series.values, axis=0)).mean(axis=0)
    top = max(used, key=sizes.__getitem__)
    if too_large_for_logs(series.values)[top]:
        is_mixed = steps[used].min() < _PER_CENT_STEP < steps[top]
        are_logs = steps[top] < min(_LOG_GROWTH[0] * sizes[top], _LOG_GROWTH[1]) and not is_mixed
    else:
        are_logs = not any(is_part_of(series.values[:, part], series.values[:, top], _GDP_STEP) for part in fiscal)
    if not are_logs:
        yield Finding(
            Fault.NOT_LOGS,
            f"{argument}: {quote(series.names[top], 24)} is about {amount(sizes[top])} and looks like an amount or an "
            "index, but elasticities are of natural logs. Take LN of every series but rates. Divide it by 100 if it is "
            "a rate, or a log times 100.",
        )


def is_part_of(part: Floats, whole: Floats, least_step: float = 0.0) -> bool:
    """Whether two series move as amounts do: in a steady proportion, and the whole by more than its log would."""
    known = np.isfinite(part + whole)
    part, whole = part[known], whole[known]
    if len(part) < 2 or not ((part > 0) & (whole > 2 * part)).all():
        return False
    own, wholes = abs(np.diff([part, whole])).mean(axis=1)
    least = max(min(2 * own, _GDP_STEP), _LOG_GROWTH[0] * whole.mean(), least_step)
    return bool(wholes > least and np.log(part / whole).std() < _STEADY_SHARE)
