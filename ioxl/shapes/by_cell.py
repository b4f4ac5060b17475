"""A figure for some or all of a table's cells: a block, or a list of row, column and value."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.block import Block
from ioxl.cells.cutting import cut_block, frame_parts
from ioxl.cells.grid import Grid, Kind, read_grid
from ioxl.errors import InputError
from ioxl.shapes.alignment import align, place_lines
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.by_line import is_one_number
from ioxl.shapes.lists import check_margins, cut_list, fit, is_unfilled, turned, with_blank_edges, with_codes
from ioxl.shapes.over import Over
from ioxl.shapes.records import Record, Records

_CELLS = Records("", ("Row", "Column", "Value"), ("Value",), needed=3)


@dataclass(frozen=True)
class ByCell(Shape):
    """An array of the rows by the columns that ``over`` gives, with NaN where nothing is given.

    With ``rates``, the figure of a subtotal serves for each of its lines. With ``by_line``, one figure may serve for
    all cells, or for a row or a column; a cell whose row and column are both listed takes the smaller.
    """

    over: Callable[..., tuple[Over, Over]]
    rates: bool = False
    by_line: bool = False

    def read(self, value: object, name: str, call: Call) -> Floats:
        return read_cells(value, name, *call.apply(self.over), self.rates, self.by_line)


def read_cells(
    value: object, argument: str, rows: Over, columns: Over, rates: bool = False, by_line: bool = False
) -> Floats:
    shape = len(rows), len(columns)
    value = as_rows(value)
    if not frame_parts(value):
        grid = read_grid(value, argument)
        if by_line and is_one_number(grid):
            return np.full(shape, grid.values([0], [0])[0, 0])
        if _CELLS.is_headed(grid) or is_list_of_cells(grid, rows, columns):
            return listed_cells(_CELLS.records(grid, rows.knows), rows, columns)
        if is_unfilled(grid, rows):
            return np.full(shape, np.nan)
    block = _cut(value, argument, rows, columns)
    if by_line and block.shape != shape and (spread := _by_line(value, block, rows, columns)) is not None:
        return spread
    down, across = place_lines(block, rows, np.nan, rates), place_lines(block.T, columns, np.nan, rates)
    values = np.full(shape, np.nan)
    values[np.ix_(down >= 0, across >= 0)] = block.take(down[down >= 0], across[across >= 0]).given().values
    return values


def as_rows(value: object) -> object:
    """From Python, ``{(row, column): value}`` also serves."""
    if isinstance(value, dict) and all(isinstance(cell, tuple) for cell in value):
        return [[*cell[:2], number, *cell[2:]] for cell, number in value.items()]
    return value


def is_list_of_cells(grid: Grid, rows: Over, columns: Over, widest: int = 3) -> bool:
    """Whether its lines name a row and a column, and are no rows of a block, nor a line's code and name."""

    def is_cell(view: Grid, line: int) -> bool:
        row, column, value = (view.text(line, k) for k in range(3))
        if view.kinds[line, 2] == Kind.TEXT and (view.is_turned or columns.knows(value)):
            return False
        if row != column and any(own.find(row) == own.find(column) != [] for own in (rows, columns)):
            return False
        known = rows.knows(row) + columns.knows(column)  # one of the two may be mistyped
        return known == 2 or bool(known and row and view.kinds[line, 1] == Kind.TEXT and not view.is_turned)

    if grid.shape == (len(rows), len(columns)) and not grid.other:
        return False
    for view in (view for view in (grid, turned(grid)) if 3 <= view.shape[1] <= widest):
        is_headed = all(columns.knows(view.text(0, k)) for k in (1, 2)) and not rows.knows(view.text(0, 0))
        cells = [] if is_headed else [line for line in range(view.shape[0]) if is_cell(view, line)]
        if cells and not _is_plain_list(view, cells, rows, columns):
            return True
    return False


def _is_plain_list(view: Grid, cells: list[int], rows: Over, columns: Over) -> bool:
    """Whether what looks like cells is codes beside the user's own names, or figures that equal codes by chance."""
    if view.is_turned:
        return cells == [view.shape[0] - 1] and not (view.kinds[cells[0]] == Kind.TEXT).any() and bool(view.other)
    names = {view.text(line, 1) for line in cells}
    has_columns = any(columns.knows(view.text(k, 0)) and not rows.knows(view.text(k, 0)) for k in range(view.shape[0]))
    return (has_columns or len(names) == len(cells) > 1) and not any(map(columns.knows, names))


def listed_cells(records: list[Record], rows: Over, columns: Over) -> Floats:
    """From records of ``Row``, ``Column`` and ``Value``."""
    values = np.full((len(rows), len(columns)), np.nan)
    for record in records:
        cell = rows.one(record.texts["Row"], record.where), columns.one(record.texts["Column"], record.where)
        if np.isnan(record.numbers["Value"]):
            raise InputError(f"{record.where} has no number. Type one there.")
        if not np.isnan(values[cell]):
            raise InputError(f"{record.where} gives a cell for the second time. List each cell once.")
        values[cell] = record.numbers["Value"]
    return values


def _cut(value: object, argument: str, rows: Over, columns: Over) -> Block:
    """The block, turned if its labels show that it lies the other way. A bare one's blank edges are cells."""
    if (bare := with_blank_edges(value, argument, len(rows))) and bare.shape == (len(rows), len(columns)):
        return bare
    block = cut_block(value, argument, strict=False)
    views = [with_codes(with_codes(view, rows).T, columns).T for view in (block, block.T)]
    fits = [tuple(np.add(fit(view, rows)[:2], fit(view.T, columns)[:2])) for view in views]
    block = views[bool(fits[1] > fits[0])]
    check_margins(block, rows)
    return block


def _by_line(value: object, block: Block, rows: Over, columns: Over) -> Floats | None:
    """From one vector, of rows, of columns or of both. A label on both axes is a row's in a list that runs down."""
    argument, shape = block.argument, (len(rows), len(columns))
    if rows.match(block.rows) and columns.match(block.columns):
        return None
    both = rows + columns
    vector = cut_list(value, argument, both)
    if not rows.match(vector.rows) and rows.match((coded := cut_list(value, argument, rows)).rows):
        vector = coded  # by codes that are numbers, and stand on both axes
    vector = vector.take(None, np.flatnonzero(vector.used.any(axis=0))) if vector.shape[1] > 1 else vector
    if vector.shape[1] != 1:
        return None
    is_across = vector.is_turned
    if not vector.rows.labelled:
        vector = cut_list(value, argument, columns if is_across else rows)
        is_across = columns.by_order(len(vector.rows)) is not None and (is_across or len(vector.rows) != len(rows))
        figures = align(vector, columns if is_across else rows, np.nan)
        return np.broadcast_to(figures.T if is_across else figures, shape).copy()
    first, second = (columns, rows) if is_across else (rows, columns)
    is_first = np.array([first.answers_to(label) for label in vector.rows])
    is_second = ~is_first & [second.answers_to(label) for label in vector.rows]

    def figures_of(listed: Mask, over: Over) -> Floats:
        return align(vector.take(listed), over, np.nan, "rates") if listed.any() else np.full((len(over), 1), np.nan)

    own, other = figures_of(is_first, first), figures_of(is_second, second)
    values = np.fmin(other, own.T) if is_across else np.fmin(own, other.T)
    return np.where(np.isnan(values), figures_of(~is_first & ~is_second, both)[0], values)
