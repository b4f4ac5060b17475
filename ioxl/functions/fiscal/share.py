"""The share that turns a ratio of two series into money for money, where their numbers show it."""

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.labels.words import Words
from ioxl.cells.series import TimeSeries
from ioxl.errors import InputError, amount, quote
from ioxl.fiscal.multipliers import mean_share
from ioxl.shapes.series_findings import GDP_NAMES, is_part_of

_SHARES = (0.001, 100.0)  # outside these, two series are not logs of amounts in one unit
_LARGEST_RATIO = 1.5  # to potential GDP: US output reached 1.4 in 1944
_LEAST_GROWTH = 0.0025  # a quarter: the log of an amount rises by 1% a year or more, and a ratio does not
_BASE_TEN = (0.4, 0.85)  # what base-10 logs make of a share of GDP from 0.12 to 0.69
_PART_OF_GDP = (0.1, 2.3)  # the log of GDP less that of a part of it, such as consumption
_LOGS = (2.0, 40.0)  # the size of a logged amount of money, unlike that of a share of GDP
_LOG_STEP = 0.05  # a log rarely moves by more in a quarter, and a series in per cent rarely by less
_ONE_UNIT = (0.005, 10.0)  # spending over a response: beyond these, one is in per cent or in thousands
_MOST_OF_GDP = 0.6  # no government spends more, while two indices or two logs times 100 are closer
_GDP = Words(f"(?:log|ln|real|l|r| )*(?:{GDP_NAMES}|output)(?: (?:real|volume|index|log|ln|growth|pc|per capita))*")
_GIVE = "give share: 0.2 if the first is 20% of the second"


def are_ratios(fiscal: Floats, response: Floats) -> bool:
    """Whether two series are shares of GDP or of its trend, and no logs: fractions that do not grow."""
    if not all(np.median(values) > 0 and np.abs(values).max() < _LARGEST_RATIO for values in (fiscal, response)):
        return False
    return _growth(response) < _LEAST_GROWTH


def share_of_logs(series: TimeSeries, fiscal: int, response: int) -> float:
    """The mean share of one series in another, from their natural logs."""
    pair, (part, whole) = _named(series, fiscal, response), _shared(series, fiscal, response)
    if are_ratios(part, whole):
        raise InputError(
            f'data: {pair} look like ratios to GDP or its trend, not logs. If they are, give units "ratios", or share '
            f"1. If they are logs, {_GIVE}."
        )
    share = mean_share(part, whole)
    # Logs of indices, growth rates and logs of two units all put a part of GDP above it.
    exceeds_gdp = _is_gdp(series, fiscal, response) and (part >= whole).any()
    if not _SHARES[0] <= share <= _SHARES[1] or is_part_of(part, whole) or exceeds_gdp:
        raise InputError(
            f"share cannot be taken from data: {pair} do not look like natural logs of amounts in one unit. Take "
            f"logs, or {_GIVE}."
        )
    above = np.nanmean(series.values, axis=0) - whole.mean()
    is_whole = not ((above > _PART_OF_GDP[0]) & (above < _PART_OF_GDP[1])).any()
    if is_whole and _BASE_TEN[0] <= share < _BASE_TEN[1]:
        raise InputError(
            f"data: {pair} give a share of {share:.2f}, as base-10 logs would for {share ** np.log(10):.2f}. Use LN, "
            f"not LOG. If they are natural logs, give share {share:.2f}."
        )
    return share


def share_if_logs(series: TimeSeries, fiscal: int, response: int) -> float | None:
    """For series that may be logs, their share; or that may be in one unit, None."""
    part, whole = _shared(series, fiscal, response)
    if _are_logs(part, whole):
        return share_of_logs(series, fiscal, response)
    is_gdp = _is_gdp(series, fiscal, response)
    most = _MOST_OF_GDP if is_gdp else _ONE_UNIT[1]
    if is_gdp and whole.min() < 0 and part.std() > whole.std():
        raise InputError(
            f"data: of {_named(series, fiscal, response)}, the first swings more, as it would in growth rates or in "
            "logs less a trend. For those, give share, such as 0.2. If both are parts of GDP, give share 1."
        )
    if min(part.min(), whole.min()) > 0 and not _ONE_UNIT[0] < (ratio := np.median(part / whole)) < most:
        raise InputError(
            f"data: {_named(series, fiscal, response)} do not look to be in one unit: the first is {amount(ratio)} "
            "times the second. Put them in one unit; if they are, give share 1. For indices or logs times 100, give "
            "share, such as 0.2."
        )
    return None


def _is_gdp(series: TimeSeries, fiscal: int, response: int) -> bool:
    """Whether the response is the whole economy, of which the other series is then a part."""
    return fiscal != response and _GDP(series.names[response])


def _are_logs(part: Floats, whole: Floats) -> bool:
    """The response steps as a log does, and has a log's size or its growth. Amounts in trillions step unequally."""
    if len(whole) < 3 or np.abs(np.diff(whole)).mean() >= _LOG_STEP or is_part_of(part, whole):
        return False
    return bool(_LOGS[0] < abs(whole.mean()) < _LOGS[1] or _growth(whole) >= _LEAST_GROWTH)


def _growth(values: Floats) -> float:
    return float(np.polyfit(np.arange(len(values)), values, 1)[0])


def _shared(series: TimeSeries, fiscal: int, response: int) -> Floats:
    """2 x the rows that have both."""
    pair = series.values[:, [fiscal, response]]
    return np.asarray(pair[np.isfinite(pair).all(axis=1)].T)


def _named(series: TimeSeries, fiscal: int, response: int) -> str:
    return f"{quote(series.names[fiscal], 20)} and {quote(series.names[response], 20)}"
