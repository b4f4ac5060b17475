"""A list of records under known headings, such as constraints or a tax schedule."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ioxl.cells.grid import Grid, Kind, read_grid
from ioxl.cells.labels import words
from ioxl.errors import InputError, nearest, quote
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.lists import is_meant_as_figure, turned

_REMARKS = words.Words("notes?|sources?|comments?|remarks?")
_HEADING_LINES = 6  # of titles and spacers, above the headings
_WIDEST = 30  # columns: a wider range is a block


@dataclass(frozen=True)
class Record:
    where: str  # such as "constraints, row 4"
    texts: dict[str, str]  # every field as written; "" if it is blank or has no column
    numbers: dict[str, float]  # the fields that hold numbers; NaN if blank


@dataclass(frozen=True)
class Records(Shape):
    """A record to a line. Without headings the ``fields`` are in this order, and the first ``needed`` must be there."""

    fields: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()  # the fields that hold numbers
    needed: int = 0
    blank_first: bool = False  # whether the first fields may be blank throughout, so that blank columns count
    carries: bool = False  # whether columns under other headings are kept in ``texts``, after the fields

    def read(self, value: object, name: str, call: Call) -> list[Record]:
        return self.records(read_grid(value, name))

    def records(self, grid: Grid, knows: Callable[[str], bool] = lambda _: False) -> list[Record]:
        """``knows`` tells a record whose figure is text from a line of headings, by its first cell."""
        grid, places, top = self._headed(grid) or self._in_order(grid, knows)
        rows = [row for row in range(top, grid.shape[0]) if not _is_remark(grid, row)]
        for cell in ((row, column) for row in rows for column in places.values()):
            if grid.kinds[cell] == Kind.ERROR:
                raise grid.refusal(*cell)
        figures = {field: _figures(grid, rows, places.get(field)) for field in self.numbers}
        return [
            Record(
                f"{grid.argument}, {'column' if grid.is_turned else 'row'} {row + grid.origin[0] + 1}",
                dict.fromkeys(self.fields, "") | {field: grid.text(row, place) for field, place in places.items()},
                {field: own[k] for field, own in figures.items()},
            )
            for k, row in enumerate(rows)
        ]

    def is_headed(self, grid: Grid) -> bool:
        """Whether the first two fields are named, which tells such a list from a block."""
        texts = {text.strip().casefold() for text in grid.other.values() if isinstance(text, str)}
        return {field.casefold() for field in self.fields[:2]} <= texts

    def _headed(self, grid: Grid) -> tuple[Grid, dict[str, int], int] | None:
        """If two fields or more are named: the cells with their records down, each field's column, and the next row."""
        known = {words.plain(field): field for field in self.fields}
        for view in (grid, turned(grid)):
            for row in range(min(view.shape[0], _HEADING_LINES) if view.shape[1] <= _WIDEST else 0):
                texts = [view.text(row, column) for column in range(view.shape[1])]
                places = {known[own]: k for k, text in enumerate(texts) if (own := words.plain(text)) in known}
                if len(places) < 2:
                    continue
                others = {text: k for k, text in enumerate(texts) if text and words.plain(text) not in known}
                for text in (text for text in others if not (self.carries or _REMARKS(text))):
                    raise InputError(
                        f"{grid.argument} has the heading {quote(text)}.{nearest(text, self.fields)} Its headings are "
                        f"{', '.join(self.fields)} and Note."
                    )
                return view, places | others if self.carries else places, row + 1
        return None

    def _in_order(self, grid: Grid, knows: Callable[[str], bool]) -> tuple[Grid, dict[str, int], int]:
        def misfit(view: Grid) -> tuple[bool, int]:
            left = view.origin[1] * self.blank_first
            columns = [k for k in (self.fields.index(field) - left for field in self.numbers) if 0 <= k < view.shape[1]]
            is_wide_enough = self.needed <= left + view.shape[1] <= len(self.fields)
            return not is_wide_enough, max(0, int((view.kinds[:, columns] == Kind.TEXT).sum()) - len(columns))

        view = min((grid, turned(grid)), key=misfit)
        if misfit(view)[0]:
            raise InputError(
                f"{grid.argument} needs a row for each entry, under the headings {', '.join(self.fields)}."
            )
        left = view.origin[1] * self.blank_first
        places = {field: k for k, field in enumerate(self.fields[left : left + view.shape[1]])}
        columns = [places[field] for field in self.numbers if field in places]
        for row in range(min(view.shape[0], _HEADING_LINES)):
            texts = [view.text(row, k) for k in columns if view.kinds[row, k] == Kind.TEXT]
            has_figure = view.used[row, columns].sum() > len(texts)
            if has_figure or knows(view.text(row, 0)) or any(map(is_meant_as_figure, texts)):
                break
            if texts:
                return view, places, row + 1
        is_title = view.shape[1] > 1 and view.kinds[0, view.used[0]].tolist() == [Kind.TEXT]
        return view, places, int(is_title and not knows(view.text(0, 0)))


def _is_remark(grid: Grid, row: int) -> bool:
    """A spacer, or a note."""
    used = np.flatnonzero(grid.used[row]).tolist()
    return not used or (len(used) == 1 and words.is_note(grid.text(row, used[0])))


def _figures(grid: Grid, rows: list[int], column: int | None) -> list[float]:
    """A dash is 0 and a blank NaN. Anything else that is no number is refused."""
    if column is None:
        return [np.nan] * len(rows)
    values, is_used = grid.values(rows, [column])[:, 0], grid.used[rows, column]
    for k in np.flatnonzero((np.isnan(values) & is_used) | (grid.kinds[rows, column] == Kind.NO_VALUE)).tolist():
        raise grid.refusal(rows[k], column)
    return np.where(is_used, values, np.nan).tolist()
