"""A matrix to balance, with its control totals and its known cells."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.cutting import cut_block
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis
from ioxl.compilation.accounts import Role
from ioxl.compilation.control_totals import balanced_output, control_totals, is_near
from ioxl.errors import InputError, amount
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.by_line import ByLine
from ioxl.shapes.gate import admit
from ioxl.shapes.over import Over
from ioxl.shapes.pair import BESIDE_OUTPUT
from ioxl.tables.supply_use.reader import read_pair
from ioxl.tables.supply_use.use import add_up, below, cut_table, outline_use, rows_below, sort_use
from ioxl.tables.table import Table
from ioxl.tables.tolerance import EXACT
from ioxl.tables.totals import as_it_stands


class Prior(NamedTuple):
    """The lines of ``use`` that count, with their signs applied."""

    use: Table
    row_totals: Floats
    column_totals: Floats

    @property
    def values(self) -> Floats:
        return self.use.cells * self.use.signs

    def completed(self, balanced: Floats) -> tuple[Floats, Axis]:
        """The balanced rows as they are printed, with the subtotals, output and memo items that were set aside."""
        use, rows = self.use, [*self.use.rows.sectors.tolist(), *rows_below(self.use)]
        values, place = below(use, rows, use.columns.counted), {row: k for k, row in enumerate(rows)}
        values[[place[row] for row in use.rows.counted]] = balanced * use.signs
        add_up(use, rows, values)
        for row in use.rows.having(Role.OUTPUT):
            values[place[row]] = balanced_output(values[place[row]], self.values, balanced)
        return values, use.block.rows.take(rows)


class Bordered:
    """A matrix whose totals are two more arguments: lists, or the names of one of its columns and one of its rows."""

    def __init__(self, whole: Block, call: Call) -> None:
        self.whole, self.given = whole, {noun: call.given(f"{noun}_totals") for noun in ("row", "column")}
        self.named = {
            noun: labels.locate(name, f"{noun}_totals", other) if isinstance(name := self.given[noun], str) else None
            for noun, other, labels in (("row", "column", whole.columns), ("column", "row", whole.rows))
        }
        taken = zip(whole.shape, (self.named["column"], self.named["row"]), strict=True)
        self.rows, self.columns = ([k for k in range(length) if k != line] for length, line in taken)
        if not self.rows or not self.columns:
            raise InputError("prior holds only its totals. Select the matrix with them.")
        self.block = whole.take(self.rows, self.columns)

    def totals(self, noun: str, lines: list[int], missing: float | None = None) -> Floats:
        """For these rows, or columns, of ``block``. With ``missing``, that is what a blank or a line left out takes."""
        whole, block, own = (
            (self.whole, self.block, self.rows) if noun == "row" else (self.whole.T, self.block.T, self.columns)
        )
        if (named := self.named[noun]) is not None:
            cells = whole.take([own[line] for line in lines], [named])
            return (cells.checked() if missing is None else cells.given().values)[:, 0]
        if self.given[noun] is None:
            return np.full(len(lines), np.nan)
        labels = block.rows.take(lines) if block.rows.labelled else Axis.counted(len(lines))
        spare = block.rows.take(np.delete(np.arange(len(own)), lines))
        over = Over(labels, noun, "prior", spare=spare, runs={len(own): np.array(lines)} if len(spare) else {})
        return ByLine("", missing=missing, holds="numbers").along(self.given[noun], f"{noun}_totals", over).values[0]


@dataclass(frozen=True)
class WithTotals(Shape):
    """GRAS's matrix with its totals, which show whether any of its lines adds up others. Both may be a supply table."""

    def read(self, value: object, name: str, call: Call) -> Prior:
        totals = call.given("row_totals"), call.given("column_totals")
        if all(map(_is_table, totals)):
            prior = _against_supply(value, *totals)
        else:
            bordered = Bordered(cut_block(value, name, strict=False), call)
            prior = _as_it_stands(bordered) or _without_its_totals(bordered)
        below(prior.use, rows_below(prior.use), prior.use.columns.counted)
        return prior


def _without_its_totals(matrix: Bordered) -> Prior:
    use = sort_use(outline_use(matrix.block))
    rows, columns = use.rows.counted, use.columns.counted
    return Prior(use, matrix.totals("row", rows) * use.rows.signs[rows], matrix.totals("column", columns))


def _as_it_stands(matrix: Bordered) -> Prior | None:
    """Every line, if none is called a total and the totals given for them agree: then none adds up others."""
    block = matrix.block
    has_totals = block.shape != matrix.whole.shape or any(map(words.is_total, block.rows + block.columns))
    if has_totals or not block.all_numbers:
        return None
    try:
        down = matrix.totals("row", list(range(len(block.rows))))
        across = matrix.totals("column", list(range(len(block.columns))))
    except InputError:
        return None
    agree = abs(down.sum() - across.sum()) <= EXACT * max(np.abs(down).sum(), np.abs(across).sum())
    return Prior(as_it_stands(block), down, across) if agree or not block.labelled else None


def _is_table(value: object) -> bool:
    try:
        matrix = cut_table(value, "supply")
    except InputError:
        return False
    return matrix.rows.labelled and matrix.columns.labelled and min(matrix.compact().shape) > 1


def _against_supply(prior: object, row_totals: object, column_totals: object) -> Prior:
    """A use table, with the totals that a supply table sets for it."""
    first, second = (cut_table(value, "supply").values for value in (row_totals, column_totals))
    if not np.array_equal(first, second, equal_nan=True):
        raise InputError(
            "row_totals and column_totals are two different tables. Give one number for each line, or the same supply "
            "table in both."
        )
    pair = read_pair(row_totals, prior)
    admit(pair.findings, BESIDE_OUTPUT)
    made, values, (p, n) = pair.supply.flows, pair.accounts.use.values, pair.use.flows.shape
    if not pair.accounts.has_final_uses or not is_near(values[:p].sum(), made.sum()):
        raise InputError(
            f"prior's products have uses of {amount(values[:p].sum())}, and their output is {amount(made.sum())}: too "
            "far apart to balance. Give domestic use at basic prices, with the final uses, in the supply table's units."
        )
    return Prior(pair.use, *control_totals(made, values, list(range(n)), list(range(n, values.shape[1]))))
