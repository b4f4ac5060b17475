"""Balancing any matrix by the reliability of its cells."""

from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np
import pandas as pd

from ioxl.arrays import Floats, Indices, Mask
from ioxl.cells.block import Block
from ioxl.cells.cutting import cut_block
from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.vocabulary import is_surely_total
from ioxl.compilation.least_squares import Constraints, line_sums
from ioxl.errors import InputError, amount, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.prior import Bordered
from ioxl.functions.compiling.result_labels import compiled_table
from ioxl.functions.yearly_round.arguments import GROUP
from ioxl.functions.yearly_round.conflicts import balanced
from ioxl.functions.yearly_round.constraints import Constraint, ConstraintsArgument, Term, as_matrix
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.argument import Call, PartOf, Shape
from ioxl.shapes.by_cell import ByCell
from ioxl.shapes.over import Over
from ioxl.tables.totals import outline

_AGREE = 1e-10  # of the totals: what adding them up can lose


class Estimates(NamedTuple):
    """The lines to balance, and their totals: NaN for one that is free."""

    block: Block
    totals: tuple[Floats, Floats]
    lines: tuple[Over, Over]


@dataclass(frozen=True)
class WithSomeTotals(Shape):
    """Lines that are labelled as totals are dropped, unless a constraint names them."""

    def read(self, value: object, name: str, call: Call) -> Estimates:
        matrix, found = Bordered(cut_block(value, name, strict=False).compact(), call), []
        for noun, labels in (("row", matrix.block.rows), ("column", matrix.block.columns)):
            named = {labels.find(getattr(term, noun)) for own in call["constraints"] or () for term in own.terms}
            if not (lines := [k for k, label in enumerate(labels) if k in named or not is_surely_total(label)]):
                raise InputError("prior holds only totals. Select the matrix with them.")
            whole = matrix.whole.rows if noun == "row" else matrix.whole.columns
            found.append((lines, matrix.totals(noun, lines, np.nan), Over(labels.take(lines), noun, name, spare=whole)))
        (down, across), totals, overs = zip(*found, strict=True)
        return Estimates(matrix.block.take(down, across), totals, overs)


@worksheet_function(
    GROUP,
    Example(
        {
            "prior": [["", "Alberta", "Saskatchewan", "Manitoba"], ["Cars", 12, 14, 13], ["Vans", 20, 20, 24]],
            "row_totals": [[40], [53]],
            "column_totals": [[30, 31, 32]],
            "variances": [["Vans", "Saskatchewan", 0]],
        },
        {(1, 1): 14.31298, (1, 2): 11, (2, 2): 20, (2, 3): 17.31298},
        source="Statistics Canada, G-Series 3.0, the second example of tsraking.",
        tolerance=1e-5,
    ),
)
def iobalance(
    prior: Annotated[Estimates, WithSomeTotals("The first estimates: any matrix, with or without its labels.")],
    row_totals: Annotated[
        Estimates | None,
        PartOf("What rows must add up to: numbers, with or without labels; or the name of a column of prior.", "prior"),
    ] = None,
    column_totals: Annotated[
        Estimates | None,
        PartOf("What columns must add up to: numbers, with or without labels; or the name of a row of prior.", "prior"),
    ] = None,
    variances: Annotated[
        Floats | None,
        ByCell(
            "How freely each cell moves: a block like prior, or three columns with row, column and variance. 0 fixes a "
            "cell. The default is its absolute value.",
            lambda prior: prior.lines,
            by_line=True,
        ),
    ] = None,
    constraints: ConstraintsArgument = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """The matrix nearest to prior that meets the totals and constraints, moving the least reliable cells the most.

    It minimises `Σ (x - prior)² / variance`. With the default variances a gap is shared in proportion to the cells, and
    zeros stay. Unlike in `GRAS`, a cell can change sign; a constraint can forbid that. A line whose total is blank or
    left out is free. Lines of `prior` that are labelled as totals are dropped, unless a constraint names them.

    `constraints` has a row for each term, under these headings:

    | Heading | Holds | If blank |
    |---|---|---|
    | `Name` | Terms that share a name add up | A constraint of its own, or without a `Value` a term of the one above |
    | `Row`, `Column` | A label, or a position in a table without labels | All |
    | `Coefficient` | What multiplies those cells | 1 |
    | `Relation` | `=`, `<=` or `>=`, on any one of the terms | `=` |
    | `Value` | What the terms add up to, on any one of them | |
    | `Error` | The standard error of `Value`, in its units, which makes the constraint soft | It must hold |

    The result always meets the totals and the hard constraints. If those conflict, the message names them and the gap.

    Source: Stone, Champernowne and Meade (1942); Byron (1978).
    """
    matrix, totals, stated = prior.block, prior.totals, constraints or []
    values, rows, columns = matrix.checked(), matrix.rows, matrix.columns
    is_part = [np.array([not is_surely_total(label) for label in axis], dtype=bool) for axis in (rows, columns)]
    _check_totals(matrix, totals, is_part, stated)
    given = np.full(values.shape, np.nan) if variances is None else variances
    check_not_negative(given, rows, columns, "variances")

    def cells_of(term: Term) -> tuple[Indices, Floats]:
        if term.table:
            raise InputError(f"{term.argument}: prior is one table, so leave Table blank.")
        i = [rows.locate(term.row, term.argument, "row")] if term.row else np.flatnonzero(is_part[0])
        j = [columns.locate(term.column, term.argument, "column")] if term.column else np.flatnonzero(is_part[1])
        cells = (np.asarray(i)[:, None] * len(columns) + j).ravel()
        return cells, np.ones(len(cells))

    wanted = np.concatenate(totals)
    bound = np.flatnonzero(~np.isnan(wanted))
    if not len(bound) and not stated:
        raise InputError("There is nothing to balance prior to. Give row_totals, column_totals or constraints.")
    every = Constraints.hard(line_sums(*is_part), wanted).take(bound) + as_matrix(stated, values.size, cells_of)

    def name(constraint: int) -> str:
        line = int(bound[constraint])
        return f"{'row' if line < len(rows) else 'column'} {quote((rows + columns)[line].text, 20)}"

    weights = np.where(np.isnan(given), np.abs(values), given)
    result = balanced(values.ravel(), weights.ravel(), every, stated, name)
    return compiled_table(result.reshape(values.shape), rows, columns, labels)


def _check_totals(matrix: Block, totals: tuple[Floats, Floats], is_part: list[Mask], stated: list[Constraint]) -> None:
    down, across = (float(own[parts].sum()) for own, parts in zip(totals, is_part, strict=True))
    if abs(down - across) > _AGREE * np.abs(totals[0][is_part[0]]).sum():
        raise InputError(
            f"row_totals add up to {amount(down)} and column_totals to {amount(across)}, a gap of "
            f"{amount(down - across)}. No matrix can meet both. Correct one set, or leave one line's total blank."
        )
    if not np.isnan(down - across):
        return  # totals that agree count nothing twice
    table = outline(matrix, range(len(matrix.rows)), range(len(matrix.columns)))
    for lines, summed in ((table.rows, totals[1]), (table.columns, totals[0])):
        axis, noun, groups = lines.labels, lines.noun, {} if np.isnan(summed).all() else lines.totals
        named = {axis.find(name) for one in stated for term in one.terms if (name := getattr(term, noun))}
        for line in (line for line, terms in groups.items() if len(terms) > 1 and line not in named):
            raise InputError(
                f"prior's {noun} {quote(axis[line].text)} adds up others, so the totals would count it twice. Select "
                'prior without it, or begin its label with "Total".'
            )


def check_not_negative(values: Floats, rows: Axis, columns: Axis, argument: str) -> None:
    for i, j in np.argwhere(values < 0)[:1].tolist():
        raise InputError(
            f"{argument} is {amount(values[i, j])} for row {quote(rows[i].text)}, column {quote(columns[j].text)}. "
            "Give 0 to fix a cell, or more to let it move."
        )
