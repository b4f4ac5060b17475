"""A symmetric table laid out for splitting and merging: the sectors first, then each other line once."""

from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError
from ioxl.functions.compiling.result_labels import joined
from ioxl.tables.table import Lines, Table


@dataclass(frozen=True, eq=False)
class Outline:
    """Final uses and primary inputs are kept, with the latter's subtotals and memo items. Other totals are dropped."""

    values: Floats  # with subsidies and imports negative, where the table deducts them
    rows: Axis
    columns: Axis
    count: int  # of the sectors
    output: Floats | None
    output_row: int | None
    inputs: Mask  # the rows that make up output
    sums: dict[int, list[int]]  # the subtotals of primary inputs, such as value added, with their terms

    def check_is_flows(self) -> None:
        if self.output is None and self.values.shape == (self.count, self.count) and 0 < np.abs(self.values).max() < 1:
            raise InputError(
                "table looks like coefficients, which do not add up across sectors. Give flows: multiply each column "
                "by its output."
            )


def outline_of(table: Table, given: Floats | None = None) -> Outline:
    """``given`` is output, if not the table's own."""
    output, own, count = table.output if given is None else given, _own_output(table), len(table.sectors)
    below = [row for row in table.rows.others if row == own or _is_kept(table.rows, row)]
    rows, columns = [*table.rows.sectors.tolist(), *below], table.columns.counted
    table.block.checked(rows[:count], columns)
    table.block.checked(rows, columns[:count])
    signs, place = np.where(table.rows.signs < 0, -1.0, 1.0), {row: k for k, row in enumerate(below, count)}
    values = table.block.numbers[np.ix_(rows, columns)] * np.outer(signs[rows], table.columns.signs[columns])
    down, inputs = joined(table.sectors, table.rows.labels.take(below)), table.rows.signs[rows] != 0
    output_row = None if own is None else place[own]
    if own is None and output is not None and (table.labelled or table.output is not None):
        output_row, down = len(rows), joined(down, Axis([Label.called("Output")]))
        values, inputs = np.pad(values, ((0, 1), (0, 0))), np.append(inputs, False)
    if output_row is not None:
        values[output_row, :count] = output
    sums = {
        place[row]: [place[term] for term in terms]
        for row, terms in table.rows.totals.items()
        if row in place and terms and all(term in place and signs[term] == sign for term, sign in terms.items())
    }
    across = joined(table.sectors, table.columns.labels.take(table.columns.accounts))
    return Outline(values, down, across, count, output, output_row, inputs, sums)


def _own_output(table: Table) -> int | None:
    """The row of output, if it is called so."""
    rows, output = table.rows, table.output
    if output is None:
        return None
    for row in rows.others:
        is_called = words.OUTPUT(rows.labels[row]) or (not table.labelled and rows.roles[row] == Role.OUTPUT)
        if is_called and table.tolerance.agree(table.over_sectors("row", [row])[0], output, 1).all():
            return row
    return None


def _is_kept(rows: Lines, row: int) -> bool:
    if (terms := rows.totals.get(row)) is None or rows.signs[row]:
        return bool(rows.signs[row]) or not vocabulary.is_plain_total(rows.labels[row])
    return bool(terms) and terms.keys() <= set(rows.others)
