"""A symmetric table that a function inspects: the user may overrule its reading, and a refusal may be the answer."""

from dataclasses import dataclass, replace

import numpy as np

from ioxl.cells.grid import Grid, read_grid
from ioxl.errors import InputError
from ioxl.shapes.argument import Call, Shape, Unread
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.gate import admit
from ioxl.shapes.over import Over
from ioxl.shapes.table import WITH_IMPORTS
from ioxl.tables.square import read_square
from ioxl.tables.square.bare import without_totals
from ioxl.tables.table import Fault, Table

# These functions show the figures as they stand, and IOCHECK weighs them again by its own output and tolerance.
_SHOWN = (Fault.MISTYPED, Fault.WITHHELD, *WITH_IMPORTS)


class Cells(Shape):
    """Cells that point at a part of a table, and mean nothing by themselves."""

    def read(self, value: object, name: str, call: Call) -> Grid:
        return read_grid(value, name, trim=False)


@dataclass(frozen=True)
class Inspected(Shape):
    """If ``overruled``, the arguments ``flows`` and ``leave_out`` state it. If ``always``, no finding stops it."""

    overruled: bool = False

    def read(self, value: object, name: str, call: Call) -> Table:
        table = read_square(value, name, *((call["flows"], call["leave_out"]) if self.overruled else ()))
        if any(finding.fault in _SHOWN for finding in table.findings):
            table = replace(table, findings=tuple(own for own in table.findings if own.fault not in _SHOWN))
        admit(() if self.always else table.findings)
        return table if self.overruled else without_totals(table)


def inspected_output(help: str, always: bool = False) -> ByLine:
    """The output of such a table. It is taken however much the table contradicts it: that is to be shown."""
    return ByLine(help, _sectors, check=is_last_row, always=always)


def _sectors(table: Table | Unread) -> Over:
    """A list beside a bare square may hold its totals too."""
    if isinstance(table, Unread):
        raise table.error
    over, has_totals = Over.sectors(table), any(finding.sectors for finding in table.findings)
    return replace(over, runs={table.block.shape[1]: table.rows.sectors}) if has_totals else over


def is_last_row(found: Vectors) -> None:
    """A bare block is a square over a row of output only if no other output is given."""
    table, output, argument = found.over.table, found.values[0], found.argument
    assert table is not None
    if not table.labelled and table.printed_output is not None and not np.allclose(output, table.printed_output):
        raise InputError(
            f"{table.argument} has {len(output) + 1} rows and {len(output)} columns of numbers, and its last row is "
            f"not {argument}. Select just the square of flows, or the whole table with its labels."
        )
