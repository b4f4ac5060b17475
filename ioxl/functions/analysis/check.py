"""The spot check of a colleague's table."""

from collections.abc import Callable
from typing import Annotated

import pandas as pd

from ioxl.arrays import Floats
from ioxl.functions.analysis.check_rows import Review
from ioxl.functions.textbook import TABLE
from ioxl.functions.vectors import OUTPUT_HELP, TABLE_HELP
from ioxl.functions.verdicts import Verdict, check_report
from ioxl.registry.argument_kinds import Number
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.argument import Unread
from ioxl.shapes.inspected import Inspected, inspected_output
from ioxl.tables.square import closed_on
from ioxl.tables.table import Table

_CHECKS: dict[str, Callable[[Review], Verdict]] = {
    "Layout": Review.layout,
    "Row balance": Review.row_balance,
    "Column balance": Review.column_balance,
    "Negative flows": Review.negatives,
    "Empty sectors": Review.empty_sectors,
    "Blanks read as zero": Review.blanks,
    "Totals in the block": Review.totals,
    "Transposed": Review.transposed,
    "Scale of output": Review.units,
    "Imports in the flows": Review.imports,
    "Productivity": Review.productivity,
    "Conditioning": Review.conditioning,
    "Text among the numbers": Review.text,
    "Printed totals": Review.printed_totals,
    "Likely cause": Review.likely_cause,
}
_MISTYPED = [[50 if cell == 500 and row[0] == "Farms" else cell for cell in row] for row in TABLE]


@worksheet_function(
    "The input-output model",
    Example(
        {"table": _MISTYPED},
        {(2, 1): "Fail", (2, 2): -450, (3, 3): "Factories", (15, 3): "row Farms, column Factories"},
        "The slip that was planted: 50 for 500",
    ),
)
def iocheck(
    table: Annotated[Table | Unread, Inspected(TABLE_HELP, always=True)],
    output: Annotated[Floats | Unread | None, inspected_output(OUTPUT_HELP, always=True)] = None,
    tolerance: Annotated[
        float, Number("The gap allowed beyond rounding, as a share of the sector's output. The default is 0.001.", 0, 1)
    ] = 0.001,
) -> pd.DataFrame:
    """What is wrong with a table, and in which row and column.

    Each sector must balance twice: sales plus final uses equal output, and so do purchases plus primary inputs. A gap
    counts if it exceeds `rounding + tolerance × output`; the rounding is worked out from the printed digits. The
    pattern of the gaps then points to a `Likely cause`: a mistyped cell and the figure that would mend it, a shifted
    or swapped line, a transposed block, or output in other units.

    It assumes that slips are few. Two that cancel in both a row and a column cannot be seen.

    The rows are always the same, and a broken table is reported, not refused. `Status` is `OK`, `Note` (worth
    knowing), `Warning` (may mislead), `Fail` (wrong) or `Not checked` (the range lacks what it takes). `Value` is a
    count, or as the note says. `Where` lists codes, worst first.
    """
    if isinstance(table, Unread):
        return check_report(_CHECKS, table.error)
    if isinstance(output, Unread):
        raise output.error
    levels = table.printed_output if output is None else output
    return check_report(_CHECKS, Review(closed_on(table, output), levels, tolerance))
