"""A table, or some of its lines, as ioxl understood it."""

from itertools import product
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.block import Line
from ioxl.cells.grid import Grid, Kind
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.numbers import is_amount
from ioxl.errors import InputError
from ioxl.functions.arguments import Labels, distinct, matrix_frame, sector_report, with_marks
from ioxl.functions.textbook import TABLE
from ioxl.functions.vectors import OUTPUT_HELP, TABLE_HELP, TableWithImports
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import EMPTY, report
from ioxl.shapes.argument import Unread
from ioxl.shapes.gate import admit
from ioxl.shapes.inspected import Cells, Inspected, inspected_output
from ioxl.shapes.table_lines import find_lines
from ioxl.tables.square import closed_on
from ioxl.tables.square.explanation import explain_refusal, explain_table
from ioxl.tables.square.findings import doubtful_marks
from ioxl.tables.square.stated import corner
from ioxl.tables.square.unproved import unproved
from ioxl.tables.table import Lines, Table

GROUP = "The input-output model"
Flows = Annotated[
    Grid | None,
    Cells("To overrule the reading: the square of flows between the sectors, selected inside table, without labels."),
]
LeaveOut = Annotated[
    Grid | None,
    Cells('Lines to ignore: codes or names, or places as IOLAYOUT gives them, such as "Row 7". One, or a range.'),
]


@worksheet_function(
    GROUP, Example({"table": TABLE, "name": "Wages+Surplus"}, {(1, 1): 600, (2, 1): 1200}, "The table's own figures")
)
def ioline(
    table: TableWithImports,
    name: Annotated[Grid, Cells('The code or name of a row or column, or a range of them. "A+B" adds two lines.')],
    labels: Labels = None,
) -> pd.DataFrame:
    """Rows or columns of a table by name, as labelled columns with one number for each sector.

    `v_j` is the named row's cell under sector j, or the named column's cell beside it. Use it to build a vector that
    the table lacks: 30% of wages is `=0.3*IOLINE(table, "D1", "none")`, below its heading.

    It assumes that a name on both axes means the row.

    The result has the column `Sector` and a column for each name.
    """
    names = [name.text(r, c) for r, c in np.argwhere(name.kinds != Kind.BLANK).tolist()]
    values = [np.sum([table.line(line) for line in find_lines(table, text, "name")], axis=0) for text in names]
    return sector_report(table.sectors, labels, dict(zip(distinct(names, ("Sector",)), values, strict=True)))


@worksheet_function(
    GROUP, Example({"table": TABLE}, {(1, 2): 500, (0, 4): "Exports", (6, 2): 2000}, "The table's own figures")
)
def iotable(
    table: Annotated[Table, Inspected(TABLE_HELP, overruled=True)],
    output: Annotated[Floats | None, inspected_output(OUTPUT_HELP)] = None,
    labels: Labels = None,
    flows: Flows = None,
    leave_out: LeaveOut = None,
) -> pd.DataFrame:
    """The table as ioxl understood it: flows, final uses and primary inputs, each counted once.

    Each sector's row should add up to its output, `x = Z 1 + f`, and so should its column, `x' = 1'Z + v'`.

    It assumes that a line which adds up others is a total, and leaves it out with the titles, the notes and the memo
    items. A line that the accounts subtract, such as imports printed as a positive column, changes its sign. If a
    table is refused or misread, select its square of `flows` and give `output`: then any sheet can be read. A
    withheld cell comes back as its mark, unless the accounts show that it is 0. Lines that exceed output, and that no
    sum proves to be the primary inputs or the final uses, are refused until you give `flows`.

    The sectors come first on both axes, in the order of the rows. Final uses follow to the right; primary inputs,
    then `Output`, below. `labels` set to `"both"` shows each code with its name. The result is itself a table for any
    function. With `flows` or `leave_out` its corner counts the sectors, and every function takes that as it stands.
    """
    levels, table = table.output if output is None else output, closed_on(table, output)
    admit(unproved(table, levels))
    block, rows, columns, size = table.block, table.rows, table.columns, len(table.sectors)
    block.checked(rows.sectors, columns.accounts)
    block.checked(rows.accounts, columns.sectors)
    for row, column in product(rows.accounts, columns.accounts):  # where they cross, other text is only a note
        if block.kinds[row, column] == Kind.TEXT and is_amount(block.text(row, column)):
            raise InputError(block.complaint(row, column))
    values = table.cells * table.signs + 0.0  # a subtracted zero is not -0
    values[size:, size:][~block.filled[np.ix_(rows.accounts, columns.accounts)]] = EMPTY
    is_stated = flows is not None or leave_out is not None
    labelled = table.labelled or is_stated or bool(rows.accounts or columns.accounts)
    down, across = (Axis([*table.sectors, *_accounts(table, side)], labelled) for side in (rows, columns))
    if levels is not None:
        values = np.vstack([values, np.append(levels, [EMPTY] * len(columns.accounts))])
        down = down + Axis([Label("", "Output")], labelled=False)
    frame = matrix_frame(values, down, across, labels)
    last = [line.place for line in [table.output_line] if line and line.noun == "row" and output is None]
    frame = with_marks(frame, table, doubtful_marks(table), rows.counted + last, columns.counted)
    return frame.rename_axis(corner(size)) if is_stated and labels not in ("none", "index") else frame


def _accounts(table: Table, side: Lines) -> list[Label]:
    """The labels of the primary inputs or final uses. One that has none is called by its place."""
    own = table.block.rows if side.noun == "row" else table.block.columns
    return [
        own[line] if own.labelled and own[line].text else Label("", table.block.place(Line(side.noun, line)))
        for line in side.accounts
    ]


@worksheet_function(
    GROUP,
    Example({"table": TABLE}, {(2, 2): "Sector", (4, 2): "Primary input", (7, 2): "Output"}, "The table's own labels"),
)
def iolayout(
    table: Annotated[Table | Unread, Inspected(TABLE_HELP, overruled=True, always=True)],
    output: Annotated[Floats | Unread | None, inspected_output(OUTPUT_HELP, always=True)] = None,
    flows: Flows = None,
    leave_out: LeaveOut = None,
) -> pd.DataFrame:
    """What ioxl takes each row and column of a table for, and why.

    The accounts decide: the rows that add up to output with the flows, `x' = 1'Z + v'`, are primary inputs, and the
    columns that do, `x = Z 1 + f`, are final uses.

    It assumes nothing that `IOTABLE` does not, and takes the same `flows` and `leave_out`, so you can try them here.

    There is a row for each row of the range, then for each column, counted from its first cell. `Role` is `Sector`,
    `Final use`, `Primary input` (either may be `subtracted`), `Total`, `Output`, `Memo`, `Heading`, `Ruler`, `Empty`
    or `Left out`. It answers even if the table is refused: the lines at fault are `In doubt`, and `Why` says why.
    """
    if isinstance(table, Unread):
        lines = explain_refusal(table.cells, table.error)
    elif isinstance(output, Unread):
        lines = explain_table(table, None, [str(output.error)])
    else:
        lines = explain_table(closed_on(table, output), output, [])
    place, label, role, why = zip(*lines, strict=True)
    return report("Line", place, {"Label": label, "Role": role, "Why": why})
