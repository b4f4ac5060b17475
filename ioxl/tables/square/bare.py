"""A square of numbers with labels on one axis at most. It needs no proof: the user has stated it by selecting it."""

from dataclasses import replace
from typing import Any

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.grid import Grid, Kind, read_grid
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.packed import Packed
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, listing
from ioxl.tables.square.accounts import tops
from ioxl.tables.sums import find_runs
from ioxl.tables.table import Fault, Finding, Lines, Table
from ioxl.tables.tolerance import Tolerance


def blank_lines_kept(value: Any, grid: Grid) -> Grid:
    """A bare block's first or last line may be all blanks, which are zeros and no margin."""
    height, width = grid.shape
    if height == width or not isinstance(value, list | tuple) or len(value) != max(height, width):
        return grid
    is_square = all(isinstance(row, list | tuple | Packed) and len(row) == len(value) for row in value)
    if is_square and grid.kinds.size and grid.kinds.max() < Kind.TEXT:
        return read_grid(value, grid.argument, trim=False)
    return grid


def as_square(block: Block) -> Table | None:
    """The square, perhaps over a row of output. None if it is no such."""
    if block.rows.labelled and block.columns.labelled:
        return None
    block = block.compact() if block.shape[0] != block.shape[1] else block
    height, width = block.shape
    height -= not block.rows.labelled and height == width + 1 > 2 and _ends_in_output(block.values)
    sectors = block.rows if block.rows.labelled else block.columns
    if height != width or (sectors.labelled and any(words.is_total(s) or words.is_account(s) for s in sectors)):
        grid = block.source.grid
        if block.labelled and grid and grid.shape[0] == grid.shape[1] and len(set(grid.other.values())) == 1:
            cell = min(grid.other)  # one word in a bare square is no label
            raise grid.refusal(*cell)
        return None
    if sectors.labelled and len({label.cells for label in sectors}) < height:
        texts = sectors.shown()
        twice = listing(dict.fromkeys(text for text in texts if texts.count(text) > 1))
        raise InputError(f"{block.argument}: two sectors are labelled {twice}. Give each a label of its own.")
    tolerance = Tolerance.of(block.numbers[:height])
    roles = np.array([Role.PRODUCT] * height + [Role.OUTPUT] * (block.shape[0] - height))
    labels = sectors + Axis([Label("", "Output", ("Output",), ("Output",))][: len(roles) - height], labelled=False)
    rows = Lines("row", labels, roles, (roles == Role.PRODUCT).astype(float), {}, np.arange(height))
    columns = Lines.of_sectors("column", sectors)
    return Table(block, rows, columns, tolerance, _totals(block.argument, block.numbers[:height], tolerance))


def without_totals(table: Table) -> Table:
    """A square less the totals that were selected with it, so that IOCHECK's other checks can run."""
    totals = [sector for finding in table.findings for sector in finding.sectors]
    rows, columns = (side.without(np.isin(range(len(side.roles)), totals)) for side in (table.rows, table.columns))
    return replace(table, rows=rows, columns=columns, memo={}) if totals else table


def _totals(argument: str, flows: Floats, tolerance: Tolerance) -> tuple[Finding, ...]:
    sums = find_runs(flows, range(len(flows)), np.zeros(len(flows), dtype=bool), tolerance)
    totals = [line for line, terms in sums.items() if tolerance.adds_up(flows[:, line], flows.T[list(terms)])]
    if not totals:
        return ()
    is_last = totals == [len(flows) - 1]
    place = f"the last row and column ({len(flows)})" if is_last else f"row and column {totals[0] + 1}"
    cure = "Select the flows without them, or the whole table with its labels."
    return (Finding(Fault.TOTALS, f"{argument}: {place} are totals of the others, not a sector. {cure}", (*totals,)),)


def _ends_in_output(values: Floats) -> bool:
    """Whether the last row can only be output, as under SYMMETRIC's bare result: it tops both inputs and sales."""
    return all(tops(values[-1], values[:-1].sum(axis=axis)) for axis in (0, 1))
