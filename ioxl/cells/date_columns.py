"""The columns of a range that hold its dates: one column, or the year beside the quarter.

A cell may read in several ways. The column settles which, by running on evenly.
"""

import math
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ioxl.arrays import Indices, Mask
from ioxl.cells.dates import PLAIN, Readings, fiscal_style, names_quarter, readings, without_second_year
from ioxl.cells.grid import Grid, Kind, label_text
from ioxl.cells.series import Calendar
from ioxl.errors import InputError, quote

_SAMPLE = 16  # cells that show whether a column is worth reading whole
_FEW_STEPS = 8  # months of 28 to 31 days, and a gap or two, give no more different steps than this
_FEWEST_QUARTERS = 8  # fewer may be titles, or the latest figures under a series of years
_TELLING_DATES = 8  # show how a column names its years: one, such as 2011-12, may be a month
_CENTURY_ENDS = 2040  # two-digit years may reach into forecasts, but no further
# Numbers are dates only if this many read as dates, and this many follow on. Both leave room for gaps and slips,
# which are then reported as such.
_MOST_READ, _MOST_FOLLOW = 0.8, 0.6
_EVEN_DAYS = {*range(28, 32), *range(89, 93), 365, 366}
_YEAR = re.compile(r"(?<![0-9])(?:1[89]|2[01])[0-9]{2}(?![0-9])")


@dataclass(frozen=True)
class Dates:
    """The date of each row of a range, as a period counted from year 0; None where it has none."""

    calendar: Calendar
    periods: list[int | None]
    columns: tuple[int, ...]
    rival: "Dates | None" = None  # another reading that is as good
    aside: list[int] = field(default_factory=list)  # the rows of another frequency, such as years above quarters

    @cached_property
    def distinct(self) -> set[int]:
        return set(filter(None, self.periods))

    @cached_property
    def fit(self) -> tuple[int, int]:
        """How many periods have their successor, and how many cells were read."""
        return sum(period + 1 in self.distinct for period in self.distinct), sum(map(bool, self.periods))

    def in_order(self, grid: Grid, rows: Indices) -> tuple[Indices, Calendar]:
        """These rows from oldest to newest, and their dates, which must run on without a gap."""
        periods, own = np.array([self._period(grid, row) for row in rows.tolist()]), self.calendar
        for steps in (np.diff(periods), -np.diff(periods)) if own.per_year > 1 else ():
            counts = np.count_nonzero(steps[:, None] == [1 - own.per_year, 1 + own.per_year, 1], axis=0)
            if min(counts[:2]) > 1 and counts.sum() == len(steps):  # sorting would move a part of every year
                raise InputError(
                    f"{grid.argument}: the dates step back once in every year, as fiscal years with calendar "
                    f"{own.unit}s do. Give each {own.unit} its calendar year, like 1996Q1."
                )
        style = fiscal_style([self._text(grid, row) for row in rows[:_TELLING_DATES].tolist()])
        rows, periods = rows[np.argsort(periods, kind="stable")], np.sort(periods)
        for k in np.flatnonzero(np.diff(periods) == 0).tolist():
            raise InputError(
                f"{grid.argument} has {own.label(periods[k])} twice (see {grid.where(rows[k + 1], self.columns[-1])}). "
                f"Keep one row for each {own.unit}, or write the dates in full, like 1996Q1."
            )
        for k in np.flatnonzero(np.diff(periods) > 1).tolist():
            before, lacking, after = map(own.label, (periods[k], periods[k] + 1, periods[k + 1]))
            raise InputError(
                f"{grid.argument} has no row for {lacking}: the dates jump from {before} to {after}. Add what is "
                "missing, or use a sample without the gap."
            )
        return rows, replace(own, first=int(periods[0]), fiscal=style)

    def _period(self, grid: Grid, row: int) -> int:
        if (period := self.periods[row]) is None:
            fault = f"holds {quote(text)}, which is not a date" if (text := self._text(grid, row)) else "has no date"
            raise InputError(
                f"{grid.argument}: {grid.where(row, self.columns[-1])} {fault}. Write it like 1996Q1, or leave out the "
                "row if it is not one of the series' dates."
            )
        if self.rival and (other := self.rival.periods[row]):
            one, another = self.calendar.label(period), self.rival.calendar.label(other)
            if one != another:
                raise InputError(
                    f"{grid.argument}: the date {quote(self._text(grid, row))} in {grid.where(row, self.columns[-1])} "
                    f"could be {one} or {another}. Write the dates like 1996Q1 or 1996-01-31."
                )
        return period

    def _text(self, grid: Grid, row: int) -> str:
        return " ".join(grid.text(row, column) for column in self.columns).strip()


def find_dates(grid: Grid, within: int) -> list[Dates]:
    """Every column or pair, of the first ``within``, that holds dates; the one with the most different dates first."""
    width = min(grid.shape[1], within)
    kinds = grid.kinds[:, :width]
    numbers = np.count_nonzero(grid.figures[:, :width], axis=0)
    is_numeric = numbers > np.count_nonzero((kinds == Kind.TEXT) | (kinds == Kind.DATE), axis=0)
    samples = {k: _sample(grid, k) for k in np.flatnonzero(~(is_numeric & _are_uneven(grid, width))).tolist()}
    found = [
        dates
        for column, sample in samples.items()
        if _mostly([bool(readings(cell) or _is_part(cell)) for cell in sample])
        if (dates := _pair(grid, column, samples) or _one_column(grid, column, sample, bool(is_numeric[column])))
    ]
    if width > 1 and all(len(dates.distinct) < 3 for dates in found) and (few := _few_years(_cells(grid, 0))):
        found = [few, *(dates for dates in found if 0 not in dates.columns)]
    return sorted(found, key=lambda dates: -len(dates.distinct))


def _pair(grid: Grid, column: int, samples: dict[int, list[Any]]) -> Dates | None:
    """Years, with their quarters or months on either side."""
    for other in (column + 1, column - 1) if _mostly([bool(_year(cell)) for cell in samples[column]]) else ():
        if _mostly(list(map(_is_part, samples.get(other, [])))):
            dates = _read(_joined(_cells(grid, column), _cells(grid, other)), (column, other), numeric=True)
            if dates and dates.calendar.per_year > 1:
                return dates
    return None


def _one_column(grid: Grid, column: int, sample: list[Any], numeric: bool) -> Dates | None:
    if numeric:
        return _read(_cells(grid, column), (column,), numeric) if grid.shape[1] > 1 else None
    aside = _other_frequencies(cells := _cells(grid, column))
    if any(isinstance(cell, str) and _is_part(cell) for cell in sample):  # 1996 Q1, Q2, Q3...
        cells = _joined(cells, [_YEAR.sub("", without_second_year(label_text(cell))).strip() for cell in cells])
    for row in aside:
        cells[row] = None
    dates = _read(cells, (column,))
    return dates and replace(dates, aside=aside)


def _few_years(cells: list[Any]) -> Dates | None:
    """Years too few to be seen running on, perhaps around a gap. They count as dates only in the first column."""
    periods = list(map(_year, cells))
    years = list(filter(None, periods))
    if not years or len(set(years)) < len(years) or np.count_nonzero(np.abs(np.diff(years)) > 1) > (len(years) > 2):
        return None
    others = (isinstance(cell, float) or readings(cell) for cell, year in zip(cells, periods, strict=True) if not year)
    return None if any(others) else Dates(Calendar(1), periods, (0,))


def _other_frequencies(cells: list[Any]) -> list[int]:
    """The rows of years, and of months, in a column that has quarters too. A single such row is a slip."""
    quarters = {row for row, cell in enumerate(cells) if isinstance(cell, str) and names_quarter(cell)}
    if not _FEWEST_QUARTERS <= len(quarters) < len(cells) - 1:
        return []
    others = [row for row, cell in enumerate(cells) if row not in quarters and readings(cell)]
    years = [row for row in others if _YEAR.fullmatch(label_text(cells[row]))]
    rest = sorted(set(others) - set(years))
    dates = _read([cells[row] for row in rest], ())
    return (years if len(years) > 1 else []) + (rest if dates and dates.calendar.per_year == 12 else [])


def _read(cells: list[Any], columns: tuple[int, ...], numeric: bool = False) -> Dates | None:
    """The best reading. ``numeric`` cells could as well be a variable, so they are dates only if most run on evenly."""
    found = list(map(readings, cells))
    conventions = set().union(*found) - ({"serial"} if numeric and not _are_days(cells, found) else set())
    tried = [_dates([cell.get(own) or cell.get(PLAIN) for cell in found], columns) for own in sorted(conventions)]
    best = max(tried, key=lambda dates: dates.fit, default=None)
    figures = (isinstance(cell, float) or bool(read) for cell, read in zip(cells, found, strict=True))
    if best is None or (numeric and not _runs_on(best, sum(figures))):
        return None
    return replace(best, rival=next((other for other in tried if other.fit == best.fit and other != best), None))


def _dates(cells: list[tuple[int, int] | None], columns: tuple[int, ...]) -> Dates:
    """At the frequency of the commonest step. Two-digit years start after their longest gap, so as to end by 2039."""
    short = sorted({cell[0] % 100 for cell in cells if cell}) or [0]
    gap, start = max(((b - a) % 100 or 100, b) for a, b in pairwise([short[-1], *short]))
    first = start + (2000 if 2100 + start - gap < _CENTURY_ENDS else 1900)
    months = [cell and 12 * (cell[0] if cell[0] > 99 else first + (cell[0] - first) % 100) + cell[1] for cell in cells]
    known = sorted(set(filter(None, months)))
    step = max((3, 1, 12), key=Counter(b - a for a, b in pairwise(known)).__getitem__)
    calendar = Calendar(12 // step, month=min(known, default=0) % 12)
    return Dates(calendar, [month // step if month else None for month in months], columns)


def _runs_on(dates: Dates, cells: int) -> bool:
    periods, count = list(filter(None, dates.periods)), len(dates.distinct)
    if dates.calendar.per_year == 1:  # whole numbers near 2000 in no order are a variable
        return count > 2 and sum(abs(b - a) <= 1 for a, b in pairwise(periods)) >= _MOST_READ * (cells - 1)
    repeats = 2 * count < len(periods) and sorted(periods) not in (periods, periods[::-1])
    return dates.fit[0] >= max(_MOST_FOLLOW * (count - 1), 2) and len(periods) >= _MOST_READ * cells and not repeats


def _are_days(cells: list[Any], found: list[Readings]) -> bool:
    """Whether numbers lie a month, a quarter or a year of whole days apart, as a spreadsheet's dates do."""
    days = {float(str(cell).replace(",", ".")) for cell, read in zip(cells, found, strict=True) if "serial" in read}
    even = sum(round(b - a, 4) in _EVEN_DAYS for a, b in pairwise(sorted(days)))
    return even >= max(_MOST_FOLLOW * (len(days) - 1), 2)


def _are_uneven(grid: Grid, width: int) -> Mask:
    """A quick test that spares most columns of numbers a reading: dates have few different steps between them."""
    steps = np.diff(np.sort(grid.stored(np.s_[:, :width]), axis=0), axis=0)
    steps = np.sort(np.where(steps > 0, np.round(steps, 4), np.nan), axis=0)
    different = 1 + np.count_nonzero(np.diff(steps, axis=0) > 0, axis=0)
    return np.asarray(different > np.maximum(_FEW_STEPS, np.isfinite(steps).sum(axis=0) // 2))


def _joined(years: list[Any], parts: list[Any]) -> list[str | None]:
    """Each quarter with its year, which may be written only where it changes."""
    year, joined = "", []
    for cell, part in zip(years, parts, strict=True):
        if found := _YEAR.search(label_text(cell)):
            year = found.group()
        elif label_text(cell) and not _is_part(cell):
            year = ""
        joined.append(f"{year} {label_text(part)}" if year and _is_part(part) else None)
    return joined


def _year(cell: Any) -> int | None:
    """That of a cell which names a year and nothing else."""
    return int(text) if _YEAR.fullmatch(text := without_second_year(label_text(cell))) else None


def _is_part(cell: Any) -> bool:
    """Whether a cell names a quarter or a month without its year: 2, Q2, II, Apr."""
    if isinstance(cell, float):
        return cell in range(1, 13)
    return isinstance(cell, str) and not readings(cell) and bool({PLAIN, "month"} & readings(f"2000 {cell}").keys())


def _cells(grid: Grid, column: int) -> list[Any]:
    numbers = grid.stored(np.s_[:, column]).tolist()
    return [grid.other.get((row, column)) if math.isnan(number) else number for row, number in enumerate(numbers)]


def _sample(grid: Grid, column: int) -> list[Any]:
    """Some cells from all along a column."""
    rows = np.flatnonzero(grid.used[:, column])
    return [grid.cell(row, column) for row in rows[:: len(rows) // _SAMPLE | 1].tolist()]


def _mostly(flags: list[bool]) -> bool:
    return 2 * sum(flags) > len(flags)
