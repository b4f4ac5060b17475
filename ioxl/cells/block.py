"""A rectangle of numbers with its labels, which remembers where each cell was."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ioxl.arrays import Floats, Indices, Mask, column_sums
from ioxl.cells.grid import Grid, Kind, label_text, take
from ioxl.cells.labels.axis import Axis
from ioxl.errors import InputError, shorten

_CORE = 64  # the sums over a multiple of this many lines are kept, to spare a large table a pass for each reading


class Line(NamedTuple):
    noun: str  # "row" or "column"
    place: int


class Source(NamedTuple):
    """The argument that a block came from, and the row and column of ``grid`` that each of its lines is."""

    argument: str
    rows: Indices
    columns: Indices
    grid: Grid | None = None  # a DataFrame of numbers needs none
    title: str = ""
    is_turned: bool = False  # since it was cut

    @classmethod
    def whole(cls, argument: str, shape: tuple[int, ...], grid: Grid | None = None) -> "Source":
        return cls(argument, np.arange(shape[0]), np.arange(shape[1]), grid)


@dataclass(frozen=True, eq=False)
class Block:
    """``values`` has 0 for blanks and dashes, and NaN where a cell is not a number: ``checked`` explains those."""

    values: Floats
    rows: Axis
    columns: Axis
    source: Source

    @property
    def argument(self) -> str:
        return self.source.argument

    @property
    def shape(self) -> tuple[int, int]:
        return self.values.shape[0], self.values.shape[1]

    @property
    def labelled(self) -> bool:
        return self.rows.labelled or self.columns.labelled

    @property
    def is_turned(self) -> bool:
        """Whether its rows are the user's columns."""
        return self.source.grid.is_turned if self.source.grid else self.source.is_turned

    @cached_property
    def T(self) -> "Block":
        """Rows for columns. Messages still give the user's own row and column."""
        own = self.source
        source = own._replace(
            rows=own.columns, columns=own.rows, grid=own.grid and own.grid.T, is_turned=not own.is_turned
        )
        turned = Block(self.values.T, self.columns, self.rows, source)
        vars(turned)["all_numbers"] = self.all_numbers  # which takes a pass over every cell
        return turned

    @cached_property
    def all_numbers(self) -> bool:
        """False if any cell is text, an error or NaN."""
        return bool(np.isfinite(column_sums(self.values)).all() or np.isfinite(self.values).all())

    @cached_property
    def numbers(self) -> Floats:
        """With 0 for whatever is no number."""
        return self.values if self.all_numbers else np.nan_to_num(self.values)

    @cached_property
    def kinds(self) -> NDArray[np.uint8]:
        if grid := self.source.grid:
            return take(grid.kinds, self.source.rows, self.source.columns)
        if self.all_numbers:
            return np.zeros(self.shape, dtype=np.uint8)
        return np.isnan(self.values).view(np.uint8) * np.uint8(Kind.NAN)

    @cached_property
    def filled(self) -> Mask:
        """Where there is a figure; a dash is one, a blank or dots are not."""
        if self.source.grid is None and self.all_numbers:
            return np.broadcast_to(True, self.shape)
        kinds = self.kinds
        return (kinds == Kind.NUMBER) | (kinds == Kind.DIGITS) | (kinds == Kind.NIL)

    @cached_property
    def lines_filled(self) -> tuple[Mask, Mask]:
        """The rows, and the columns, that hold a figure."""
        if self.source.grid is None and self.all_numbers and self.values.size:
            return np.ones(self.shape[0], dtype=bool), np.ones(self.shape[1], dtype=bool)
        return np.asarray(self.filled.any(axis=1)), np.asarray(self.filled.any(axis=0))

    @property
    def lines(self) -> list[Line]:
        return [Line(noun, k) for noun, size in zip(("row", "column"), self.shape, strict=True) for k in range(size)]

    @cached_property
    def used(self) -> Mask:
        """Where there is a figure, or text or an error in its place."""
        return self.filled | (self.kinds >= Kind.TEXT) if self.source.grid else self.filled

    def sums(self, rows: Indices, columns: Indices) -> tuple[Floats, Floats]:
        """Down each column and along each row of these cells. A table's readings differ only in their last lines."""
        values, core = self.numbers, min(len(rows), len(columns)) // _CORE * _CORE
        last = _sums(take(values, rows[core:], columns))
        if not core:
            return last
        key = rows[:core].tobytes() + columns[:core].tobytes()
        if key not in self._core_sums:
            self._core_sums[key] = _sums(take(values, rows[:core], columns[:core]))
        (down, across), beside = self._core_sums[key], _sums(take(values, rows[:core], columns[core:]))
        return np.append(down, beside[0]) + last[0], np.append(across + beside[1], last[1])

    @cached_property
    def _core_sums(self) -> dict[bytes, tuple[Floats, Floats]]:
        return {}

    def take(self, rows: Iterable[int] | None = None, columns: Iterable[int] | None = None) -> "Block":
        """These rows and columns (all, for None), by index or by mask."""
        down, across = _indices(rows, self.shape[0]), _indices(columns, self.shape[1])
        source = self.source._replace(rows=self.source.rows[down], columns=self.source.columns[across])
        stub = self.rows if rows is None else self.rows.take(down.tolist())
        headings = self.columns if columns is None else self.columns.take(across.tolist())
        return Block(take(self.values, down, across), stub, headings, source)

    def compact(self) -> "Block":
        """Without the labelled lines that hold nothing: section headings, footnotes and unused codes."""
        rows = np.flatnonzero(self.used.any(axis=1)) if self.rows.labelled else None
        return self.take(rows, np.flatnonzero(self.used.any(axis=0)) if self.columns.labelled else None)

    def checked(self, rows: Iterable[int] | None = None, columns: Iterable[int] | None = None) -> Floats:
        """These cells' numbers, or a message that names the first cell that is not one."""
        down, across = _indices(rows, self.shape[0]), _indices(columns, self.shape[1])
        block = take(self.values, down, across)
        if not self.all_numbers and np.isnan(block).any():
            i, j = np.unravel_index(np.argmax(np.isnan(block)), block.shape)
            raise InputError(self.complaint(int(down[i]), int(across[j])))
        return block

    def given(self) -> "Block":
        """With NaN for every blank, where a blank means "not given". From Python, NaN is such a blank."""
        for row, column in np.argwhere(np.isnan(self.values) & (self.kinds != Kind.NAN))[:1].tolist():
            raise InputError(self.complaint(row, column))
        return replace(self, values=np.where(self.filled, self.values, np.nan))

    def where(self, row: int, column: int) -> str:
        """``taxes: row 3, column 2 (Farms by VAT)``, as the user counts within the range."""
        grid, cell = self.source.grid, self._cell(row, column)
        names = [shorten(axis[i].text, 20) for axis, i in ((self.rows, row), (self.columns, column)) if axis.labelled]
        labels = f" ({' by '.join(names[:: -1 if self.is_turned else 1])})" if any(names) else ""
        place = grid.where(*cell) if grid else f"row {cell[self.is_turned] + 1}, column {cell[not self.is_turned] + 1}"
        return f"{self.argument}: {place}{labels}"

    def complaint(self, row: int, column: int) -> str:
        """Where a cell is that holds no number, what it holds, and the cure."""
        if grid := self.source.grid:
            return f"{self.where(row, column)} {grid.complaint(*self._cell(row, column))}"
        return f"{self.where(row, column)} is NaN or infinite. Put a number there, or 0 if there is nothing."

    def text(self, row: int, column: int) -> str:
        """A cell as it was written."""
        grid = self.source.grid
        return grid.text(*self._cell(row, column)) if grid else label_text(float(self.values[row, column]))

    def place(self, line: Line) -> str:
        """A line as the user counts it within the range: ``Row 7``."""
        return f"{line.noun.title()} {(self.row_number if line.noun == 'row' else self.column_number)(line.place)}"

    def row_number(self, row: int) -> int:
        """A line's row within the user's range, from 1."""
        grid = self.source.grid
        return 1 + int(self.source.rows[row]) + (grid.origin[0] if grid else 0)

    def column_number(self, column: int) -> int:
        grid = self.source.grid
        return 1 + int(self.source.columns[column]) + (grid.origin[1] if grid else 0)

    def _cell(self, row: int, column: int) -> tuple[int, int]:
        return int(self.source.rows[row]), int(self.source.columns[column])


def _sums(values: Floats) -> tuple[Floats, Floats]:
    return column_sums(values), column_sums(values.T)


def _indices(chosen: Iterable[int] | None, length: int) -> Indices:
    if chosen is None:
        return np.arange(length)
    array = np.asarray(chosen if isinstance(chosen, np.ndarray) else list(chosen))
    return np.flatnonzero(array) if array.dtype == bool else array.astype(np.intp)
