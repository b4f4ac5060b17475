"""Where series lie in a range: a heading row, perhaps dates, a column for each, and titles and notes around."""

import re
from bisect import bisect
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ioxl.arrays import Floats, Indices, Mask
from ioxl.cells.date_columns import Dates, find_dates
from ioxl.cells.grid import Grid, Kind
from ioxl.cells.labels.spelling import key
from ioxl.cells.series import Calendar
from ioxl.errors import InputError, quote

NOT_AVAILABLE = re.compile(r"#?n\.?/?[ad]\.?|nan|null|none|missing|not available|x", re.IGNORECASE)
_DATE_HEADING = re.compile(r"(observation)?dates?|(time)?period|time|quarter|qtr|year|month|obs|datum|trimestre")
_WORD = re.compile(r"[^\W\d_]{4}|\S+ \S+ \S")
_HEADING_LINES = 40  # dates that run across are among a range's first rows


@dataclass(frozen=True)
class Panel:
    """The series that share a column of dates, or have none."""

    grid: Grid
    rows: Indices  # oldest first
    columns: list[int]
    headings: list[list[str]]  # each heading row's text for each column; the first names the results
    calendar: Calendar | None

    def numbers(self, place: int) -> Floats:
        """A series, with NaN for whatever is no number."""
        if self._numbers is None:
            return self.grid.values(self.rows, [self.columns[place]], blank=np.nan)[:, 0]
        return self._numbers[:, place]

    @cached_property
    def _numbers(self) -> Floats | None:
        """All the series, which together settle the decimal mark of text; None if one of them cannot be read."""
        try:
            return self.grid.values(self.rows, self.columns, blank=np.nan)
        except InputError:
            return None


def find_panels(grid: Grid) -> list[Panel]:
    """The series may run down, or across under their dates."""
    grid, found = _with_dates_down(_with_dummies(grid))
    taken = {column for item in found for column in item.columns}
    columns = [column for column in range(grid.shape[1]) if column not in taken]
    has_numbers = np.asarray(grid.figures.any(axis=0))
    if not has_numbers[columns].any():
        raise _no_series(grid)
    sides = _sides(found, columns, has_numbers) if found else [(None, columns)]
    return [_panel(grid, dates, own) for dates, own in sides if has_numbers[own].any()]


def has_quarters_or_months(grid: Grid) -> bool:
    found = _with_dates_down(grid)[1]
    return bool(found) and len(found[0].distinct) > 1 and found[0].calendar.per_year > 1


def _no_series(grid: Grid) -> InputError:
    return InputError(
        f"{grid.argument} has no series of numbers. Select a heading row and, under it, a column for each variable."
    )


def _with_dummies(grid: Grid) -> Grid:
    """TRUE and FALSE as 1 and 0, as Calc already sends them."""
    flags = {cell: text == "TRUE" for cell, text in grid.other.items() if text in ("TRUE", "FALSE")}
    if not flags:
        return grid
    numbers, kinds = grid.numbers.copy(), grid.kinds.copy()
    for cell, flag in flags.items():
        numbers[cell], kinds[cell] = flag, Kind.NUMBER
    other = {cell: text for cell, text in grid.other.items() if cell not in flags}
    return replace(grid, numbers=numbers, kinds=kinds, other=other)


def _with_dates_down(grid: Grid) -> tuple[Grid, list[Dates]]:
    """The cells, turned if more dates run across them than down, and their columns of dates."""
    best: tuple[int, Grid, list[Dates]] = 0, grid.T if grid.shape[0] == 1 else grid, []
    for view in (grid, grid.T) if grid.shape[0] >= grid.shape[1] else (grid.T, grid):
        found = find_dates(view, view.shape[1] if view is grid else _HEADING_LINES)
        count = len(found[0].distinct) if found else 0
        if count > max(best[0], view is not grid):  # one date across is a title
            best = count, view, found
        if 2 * best[0] > view.shape[0]:
            break
    return best[1:]


def _sides(found: list[Dates], columns: list[int], has_numbers: Mask) -> list[tuple[Dates, list[int]]]:
    """Each column of dates with its series: those that follow it, or those before it if the range ends in dates."""
    dates: dict[int, Dates] = {}  # by their place among the columns; of neighbours, the best
    for item in found:
        if item is found[0] or 2 * len(item.distinct) > item.fit[1]:  # not each quarter's year
            dates.setdefault(bisect(columns, item.columns[0]), item)
    starts = sorted(dates)
    are_on_the_right = has_numbers[columns[: starts[0]]].any() and not has_numbers[columns[starts[-1] :]].any()
    bounds = [0, *(starts[:-1] if are_on_the_right else starts[1:]), len(columns)]
    return [(dates[start], columns[left:right]) for start, (left, right) in zip(starts, pairwise(bounds), strict=True)]


def _panel(grid: Grid, found: Dates | None, columns: list[int]) -> Panel:
    dated = np.array([period is not None for period in found.periods]) if found else None
    counts = grid.figures[:, columns].sum(axis=1) * (True if dated is None else dated)
    if not counts.any():
        raise _no_series(grid)
    full = np.flatnonzero(2 * counts > np.median(counts[counts > 0]))
    filled = [columns[place] for place in np.flatnonzero(grid.figures[full][:, columns].any(axis=0))]
    heading_rows = _heading_rows(grid, int(full[0]), filled, dated)
    rows = _body(grid, max(heading_rows, default=-1) + 1, full, filled, dated)
    rows = np.setdiff1d(rows, found.aside) if found and found.aside else rows
    names_row = heading_rows[0] if heading_rows else None
    columns = [column for column in columns if _is_variable(grid, rows, column, names_row, bool(found))]
    if not columns:
        raise _no_series(grid)
    headings = [[grid.text(row, column) for column in columns] for row in heading_rows]
    rows, calendar = found.in_order(grid, rows) if found else (rows, None)
    return Panel(grid, rows, columns, headings, calendar)


def _heading_rows(grid: Grid, first: int, filled: list[int], dated: Mask | None) -> list[int]:
    """The rows, above the numbers, that have text over most of the series; that of their names first.

    Names stand above units and below titles and groups, so theirs is the first row that tells all the series apart,
    in the lowest run of rows that has one.
    """
    is_heading = 2 * (grid.kinds[:first, filled] == Kind.TEXT).sum(axis=1) >= len(filled)
    rows = np.flatnonzero(is_heading if dated is None else is_heading & ~dated[:first]).tolist()
    texts = {row: {grid.text(row, column) for column in filled} for row in rows}
    while rows and rows[-1] and all(map(NOT_AVAILABLE.fullmatch, texts[rows[-1]])):
        rows.pop()
    runs = {row: row - place for place, row in enumerate(rows)}
    apart = [row for row in rows if len(texts[row] - {""}) == len(filled) > 1]
    names_row = max(apart or rows[-1:], key=runs.__getitem__, default=None)
    return sorted(rows, key=lambda row: row != names_row)


def _body(grid: Grid, top: int, full: Indices, filled: list[int], dated: Mask | None) -> Indices:
    """The rows from the headings to the last value, without the titles, the notes and empty margins."""

    def is_margin(row: int) -> bool:
        kinds = grid.kinds[row, filled]
        # A DataFrame's empty row is all NaN. In one dated series, that may as well be the log of a negative amount.
        is_lone = len(filled) == 1 and (dated is None or dated[row])
        if set(kinds.tolist()) <= ({Kind.BLANK} if is_lone else {Kind.BLANK, Kind.NAN}):
            return True
        if (dated is not None and dated[row]) or np.isin(kinds, (Kind.NUMBER, Kind.DIGITS, Kind.ERROR)).any():
            return False
        texts = [grid.text(row, column) for column in np.flatnonzero(grid.kinds[row] == Kind.TEXT).tolist()]
        return any(_WORD.search(text) and not NOT_AVAILABLE.fullmatch(text) for text in texts) or (
            dated is not None and not texts
        )

    bottom = grid.shape[0] - 1
    while top < full[0] and is_margin(top):
        top += 1
    while bottom > full[-1] and is_margin(bottom):
        bottom -= 1
    rows = np.arange(top, bottom + 1)
    # Where there are dates, they show whether an empty row hides a gap.
    return rows if dated is None else rows[dated[rows] | (grid.kinds[rows][:, filled] != Kind.BLANK).any(axis=1)]


def _is_variable(grid: Grid, rows: Indices, column: int, names_row: int | None, has_dates: bool) -> bool:
    """False for a spacer, a column of words such as a country or a flag, and a count of the rows."""
    name = "" if names_row is None else grid.text(names_row, column)
    kinds = grid.kinds[rows, column]
    used = rows[kinds != Kind.BLANK]
    if not used.size:
        return bool(name) and not grid.is_turned  # there, a name with no values is a title or a note
    headed_as_dates = bool(_DATE_HEADING.fullmatch(key(name)))
    if names_row is not None and (headed_as_dates or not name) and (np.diff(grid.stored((rows, column))) == 1).all():
        return False
    words = (grid.kinds[used, column] == Kind.TEXT).all()
    texts = {grid.text(row, column) for row in used.tolist()} if words else set()
    has_digits = len(texts) > 1 and any(character.isdigit() for text in texts for character in text)
    if not has_dates and (headed_as_dates or (has_digits and not column)):
        # Left unread, these would hide a gap or rows that run backwards.
        raise InputError(
            f"{grid.argument}: {grid.where(used[0], column)} holds {quote(grid.text(used[0], column))}, and that "
            "column does not read as dates that run on. Write them like 1996Q1, or leave the column out."
        )
    if headed_as_dates:
        return False
    return not words or has_digits or any(map(NOT_AVAILABLE.fullmatch, texts))
