"""A symmetric table whose flows include imports, made domestic by its own line of imports."""

import numpy as np
import pandas as pd

from ioxl.cells.block import Line
from ioxl.cells.grid import Kind
from ioxl.cells.labels.axis import Axis, Label
from ioxl.compilation.valuation import import_matrix
from ioxl.errors import InputError
from ioxl.functions.arguments import with_marks
from ioxl.functions.compiling.result_labels import compiled_table, joined
from ioxl.functions.compiling.spreading import check_something_is_left
from ioxl.registry.results import EMPTY
from ioxl.shapes.gate import admit
from ioxl.shapes.over import Over
from ioxl.tables.square.findings import doubtful_marks, imports_inside
from ioxl.tables.square.imports import Imports
from ioxl.tables.square.slips import Audit
from ioxl.tables.square.unproved import unproved
from ioxl.tables.table import Lines, Table
from ioxl.tables.tolerance import BALANCED

RE_EXPORTED = "If some are re-exported, exempt fewer columns; otherwise check that use is at basic prices."


def _own_imports(table: Table) -> tuple[Imports, list[int]]:
    """With the columns that buy products: the sectors, then the final uses."""
    output, columns = table.output, table.columns
    if not (found := imports_inside(table, None if output is None else Audit(table, output))):
        raise InputError(
            "imports is left out, and use shows none among its flows. If it is domestic, it needs no DOMESTICUSE. "
            "Otherwise select it whole, with its row or column of imports by product, or give imports."
        )
    admit(unproved(table))
    return found, [k for k in columns.counted if columns.signs[k] > 0 and Line("column", k) not in found.lines]


def own_users(table: Table) -> Over:
    return Over.lines(table.columns, _own_imports(table)[1], "column", "use")


def made_domestic(table: Table, exempt: list[int], labels: str | None) -> pd.DataFrame:
    """The table with a row of imports under its products. Every column keeps its total, so the totals below stay."""
    (imports, users), count = _own_imports(table), len(table.sectors)
    uses = table.block.take(table.rows.sectors, users)
    imported = import_matrix(table.checked(table.rows.sectors, users), imports.amounts, exempt, table.sectors.shown())
    check_something_is_left(uses, uses.values - imported, True, "use: the imports of", RE_EXPORTED)
    rows, columns = (_kept(table, side, imports, set(users)) for side in (table.rows, table.columns))
    table.block.checked(table.rows.accounts, table.columns.sectors)
    top = np.vstack([table.block.numbers[table.rows.sectors], np.zeros(table.block.shape[1])])
    top[:count, users] -= imported
    top[count, users] = imported.sum(axis=0)
    for total, terms in table.columns.totals.items():
        if terms and terms.keys() <= set(users):
            top[:, total] = top[:, list(terms)] @ list(terms.values())
    below = table.block.take(rows[count:], columns)
    has_figure = below.filled | ((np.arange(len(columns)) < count) & (below.kinds < Kind.TEXT))
    values = np.vstack([top[:, columns], np.where(has_figure, below.numbers, EMPTY)])
    down = joined(table.sectors, Axis([Label.called("Imports")]), table.rows.labels.take(rows[count:]))
    across = joined(table.sectors, table.columns.labels.take(columns[count:]))
    frame = compiled_table(values, down, across, labels)
    return with_marks(frame, table, doubtful_marks(table), [*rows[:count], -1, *rows[count:]], columns)


def _kept(table: Table, side: Lines, imports: Imports, buyers: set[int]) -> list[int]:
    """The sectors, then the other lines but for imports, total supply, and totals that would no longer hold."""
    sectors, output = set(side.sectors.tolist()), table.printed_output
    stale = [imports.amounts, *([] if output is None else [output + imports.amounts])]

    def is_kept(line: int) -> bool:
        if side.signs[line] or Line(side.noun, line) == table.output_line:
            return Line(side.noun, line) not in imports.lines
        terms, values = side.totals.get(line, {}).keys(), table.over_sectors(side.noun, [line])[0]
        if terms & sectors and not terms >= sectors:
            return False
        if side is table.columns:
            return bool(terms) and terms <= buyers
        return not any(table.tolerance.holds(values, own, len(values), BALANCED) for own in stale)

    return [*side.sectors.tolist(), *filter(is_kept, side.others)]
