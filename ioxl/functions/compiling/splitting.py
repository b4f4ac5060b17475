"""Splitting a sector, with what is known of its parts: their shares, surveys, and single cells."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.pairing import find
from ioxl.compilation import splitting
from ioxl.errors import InputError, listing, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.outline import Outline, outline_of
from ioxl.functions.compiling.result_labels import GROUP, compiled_table, joined
from ioxl.functions.compiling.shares import check_shares, shares_of
from ioxl.functions.vectors import TABLE_HELP, Output
from ioxl.registry.argument_kinds import Text
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.by_cell import ByCell
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.over import Over
from ioxl.shapes.table import Square
from ioxl.tables.table import Fault, Table

_TABLE = [
    ["", "Goods", "Transport", "Households"],
    ["Goods", 150, 500, 350],
    ["Transport", 200, 100, 1700],
    ["Value added", 650, 1400, 0],
    ["Output", 1000, 2000, 0],
]
_MOST_PARTS = 500  # of one sector: a whole sheet selected by mistake must not hang the call
_MOST_PER_UNIT = 1.02  # a part's costs per unit of output add up to 1 at most, and a survey rounds each of them
_ROUNDED_FRACTIONS = 0.011  # thirds typed as 0.33 are still the fractions of one cell
_SAME = 1e-9  # a known cell outside the parts may be a copy of the table's, through a formula


def _are_sizes(parts: Vectors) -> None:
    if not 1 < len(parts.over) <= _MOST_PARTS:
        raise InputError(f"parts lists {len(parts.over)}. Give from 2 to {_MOST_PARTS}, each with its share beside it.")
    check_shares(parts)


def _names(table: Table, sector: str, parts: Vectors) -> Axis:
    """The parts' labels: as given, or the parent's with a number."""
    names, sectors, parent = parts.over.labels, table.sectors, Over.sectors(table).one(sector, "sector")
    if not sectors.labelled:
        return names
    if not names.labelled:
        names = Axis(Label.called(f"{sectors[parent].text}.{number}") for number in range(1, len(names) + 1))
    if taken := [label.text for label in names if find(sectors, label) not in (None, parent)]:
        raise InputError(f"parts: the name {listing(taken, 2)} is in use already. Give each part a name of its own.")
    for label, size in zip(names, parts.values[0], strict=True):
        if find(sectors, label) == parent and len(names) > 2 and np.isclose(2 * size, parts.values.sum()):
            raise InputError(
                f"parts has {quote(label.text)} itself, as the sum of the others. Leave it out; if it is a part of "
                "just half, give it a name of its own."
            )
    return names


def _costs(table: Table, sector: str, parts: Vectors, output: Vectors | None) -> tuple[Over, Over]:
    lines = Over(_outline(table, output).rows, "line", fewest=len(table.sectors))
    return lines, Over(_names(table, sector, parts), "part", "parts", strict=False)


def _sales(table: Table, sector: str, parts: Vectors) -> tuple[Over, Over]:
    lines = Over(outline_of(table).columns, "line", fewest=len(table.sectors))
    return Over(_names(table, sector, parts), "part", "parts", strict=False), lines


def _cells(table: Table, sector: str, parts: Vectors, output: Vectors | None) -> tuple[Over, Over]:
    parent = Over.sectors(table).one(sector, "sector")
    rows, columns = _after(_outline(table, output), parent, _names(table, sector, parts))
    return Over(rows, "row", "the result"), Over(columns, "column", "the result")


def _outline(table: Table, output: Vectors | None) -> Outline:
    return outline_of(table, output.values[0] if output else None)


def _after(old: Outline, parent: int, names: Axis) -> list[Axis]:
    axes = old.rows, old.columns
    return [joined(axis.take(range(parent)), names, axis.take(range(parent + 1, len(axis)))) for axis in axes]


@worksheet_function(
    GROUP,
    Example(
        {"table": _TABLE, "sector": "Transport", "parts": [["Rail", 0.25], ["Road", 0.75]]},
        {(1, 2): 125.0, (2, 3): 18.75, (3, 4): 1275.0, (5, 2): 500.0},
        source="Worked by hand: rail takes a quarter of transport's row and column.",
    ),
)
def iosplit(
    table: Annotated[Table, Square(TABLE_HELP, (Fault.IMPORTS,))],
    sector: Annotated[str, Text("The sector to split: its code or name, or its position in a bare block.")],
    parts: Annotated[
        Vectors,
        ByLine(
            "The parts' names, with each one's share of output beside it: fractions, or amounts such as revenue.",
            noun="part",
            holds="numbers",
            check=_are_sizes,
        ),
    ],
    column_weights: Annotated[
        Floats | None,
        ByCell(
            "The parts' costs from a survey: a row for each input that it covers, a column for each part.",
            _costs,
            rates=True,
        ),
    ] = None,
    row_weights: Annotated[
        Floats | None,
        ByCell(
            "The parts' sales from a survey: a row for each part, a column for each buyer that it covers.",
            _sales,
            rates=True,
        ),
    ] = None,
    known: Annotated[
        Floats | None,
        ByCell(
            "Expert values for cells of the parts' rows and columns: three columns, with the row, the column and the "
            "value.",
            _cells,
        ),
    ] = None,
    output: Output = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """The table with one sector split into parts. Every original cell is the sum of its pieces, and each part balances.

    With shares alone, each part has its parent's costs and customers, and no other sector's multiplier changes.

    A cell with weights is divided in their proportions. They are amounts or shares of that cell; fractions that do not
    add up to one across the parts are read as costs or sales per unit of each part's output. Cells in `known` are held
    exactly. The cells with neither are then scaled so that each part's costs and sales equal its output. If they cannot
    take up the difference, as when the survey covers every input, the weighted cells are scaled too (by GRAS).

    The parts take their parent's place. Memo rows such as jobs follow output unless they have weights. Totals over the
    sectors and subtotal columns are dropped. For a bare block, the result has no output row unless the block had one.

    Source: Baranov (2000), part I.
    """
    old, parent = outline_of(table, output), Over.sectors(table).one(sector, "sector")
    old.check_is_flows()
    shares = shares_of(parts, None if old.output is None else float(old.output[parent]))
    rows, columns = _after(old, parent, _names(table, sector, parts))
    known = np.full((len(rows), len(columns)), np.nan) if known is None else known
    own = slice(parent, parent + len(shares))
    down, across = (splitting.parent_places(length, parent, len(shares)) for length in old.values.shape)
    _check_known(known, old.values[np.ix_(down, across)], own, rows, columns)
    costs = _side(old, parent, "costs", _weights(column_weights, old.rows, shares, "column_weights"), known[:, own])
    by_buyer = None if row_weights is None else row_weights.T
    sales = _side(old, parent, "sales", _weights(by_buyer, old.columns, shares, "row_weights"), known[own].T)
    _set_sums_aside(old, costs)
    values = splitting.split(old.values, parent, shares, costs, sales, known[own, own])
    splitting.add_up_subtotals(values, old.values, parent, shares, old.sums)
    return compiled_table(values, rows, columns, labels)


def _weights(given: Floats | None, lines: Axis, shares: Floats, argument: str) -> Floats:
    """Lines by parts: the proportions in which each listed cell is divided; NaN for the lines left out.

    Fractions that do not add up to one across the parts are per unit of output, as in a survey of cost structures.
    """
    if given is None or np.isnan(given).all():
        return np.full((len(lines), len(shares)), np.nan)
    for part in np.flatnonzero(np.isnan(given).all(axis=0)).tolist():
        raise InputError(f"{argument} has no numbers for part {part + 1}. Give one for each part, with 0 for none.")
    for line in np.flatnonzero((given > 0).any(axis=1) & (given < 0).any(axis=1)).tolist():
        raise InputError(
            f"{argument}: the weights for {quote(lines[line].text)} have both signs. Give them one sign, or put those "
            "pieces in known."
        )
    weights = np.abs(given)
    listed = np.nansum(weights, axis=1)
    are_fractions = np.allclose(listed[listed > 0], 1, atol=_ROUNDED_FRACTIONS)
    return weights * shares if np.nansum(weights, axis=0).max() <= _MOST_PER_UNIT and not are_fractions else weights


def _side(old: Outline, parent: int, what: str, weights: Floats, known: Floats) -> splitting.Division:
    """The parent's costs, or its sales. ``known`` is the lines after the split, by the parts."""
    is_costs = what == "costs"
    labels, cells = (old.rows, old.values[:, parent]) if is_costs else (old.columns, old.values[parent])
    counted = old.inputs if is_costs else np.ones(len(cells), dtype=bool)
    known = np.delete(known, range(parent + 1, parent + known.shape[1]), axis=0)
    known[parent] = np.nan
    size = None if old.output is None else float(old.output[parent])
    if size is None and counted[old.count :].any():
        size = float(cells[counted].sum())
    return splitting.Division(what, labels.shown(), cells, counted, weights, known, size)


def _set_sums_aside(table: Outline, costs: splitting.Division) -> None:
    """Subtotals and output follow from the other rows, whatever a survey says of them."""
    given = (~np.isnan(costs.weights) | ~np.isnan(costs.known)).sum(axis=1) > 0
    for row, terms in table.sums.items():
        if given[row] and not given[terms].any():
            raise InputError(
                f"{quote(table.rows[row].text)} is a subtotal in table. Give column_weights or known for the rows that "
                "it adds up."
            )
    rows = [*table.sums, *([] if table.output_row is None else [table.output_row])]
    costs.weights[rows], costs.known[rows] = np.nan, np.nan


def _check_known(known: Floats, cells: Floats, own: slice, rows: Axis, columns: Axis) -> None:
    outside = ~np.isnan(known) & ~np.isclose(known, cells, rtol=_SAME, atol=0)
    outside[own], outside[:, own] = False, False
    for i, j in np.argwhere(outside)[:1].tolist():
        raise InputError(
            f"known: the cell in row {quote(rows[i].text)}, column {quote(columns[j].text)} belongs to no part, so the "
            "split leaves it alone. Name a part as its row or its column."
        )
