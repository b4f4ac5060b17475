"""From purchasers' prices to domestic use at basic prices."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.pairing import find
from ioxl.compilation.valuation import are_with_suppliers, import_matrix, is_margin_matrix, valuation_matrix
from ioxl.errors import InputError, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.domestic import RE_EXPORTED, made_domestic, own_users
from ioxl.functions.compiling.margins_and_taxes import SUPPLIERS, valuation_matrices
from ioxl.functions.compiling.result_labels import GROUP, compiled_table, joined
from ioxl.functions.compiling.spreading import Spread, check_something_is_left, was_spread, without
from ioxl.functions.compiling.weights import Weights, users
from ioxl.registry.argument_kinds import Text
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.argument import Either
from ioxl.shapes.by_line import Vectors
from ioxl.shapes.names import Names
from ioxl.shapes.pair import Layer, LoneUse
from ioxl.shapes.table import Square
from ioxl.tables.supply_use.layers import Layers
from ioxl.tables.supply_use.supply import LAYERS
from ioxl.tables.supply_use.use import add_up, below, rows_below, uses_of
from ioxl.tables.table import Fault, Table
from ioxl.tables.tolerance import BALANCED

UseArgument = Annotated[
    Block,
    LoneUse("A use table: products down, industries and final uses across. Select it whole, or just its numbers."),
]
_SAME_TOTAL = 1e-5  # of a layer: what an office's rounding leaves between its row in use and its column in supply
_IMPORTS = words.Words("imports?(?: of .*)?|p ?7|use of imported .*")
_AFTER_SPENDING = vocabulary.VALUE_ADDED_PART | words.OUTPUT | words.JOBS
_USE = [
    ["", "Farms", "Shops", "Households", "Exports"],
    ["Food", 20, 30, 100, 50],
    ["Trade", 5, 0, 15, 0],
    ["Value added", 135, 30, 0, 0],
]


def _layers(layers: Layers) -> tuple[Table, Axis]:
    return layers.use, layers.headings or Axis([])


@worksheet_function(
    GROUP,
    Example(
        {"use": _USE[:3], "totals": [["Food", 15], ["Trade", 0]], "weights": [["Exports"], [0]]},
        {(1, 1): 2.0, (1, 3): 10.0, (1, 4): 0.0},
        source="Worked by hand: a tax of 15 on the 150 of food that is not exported is a rate of 10%.",
    ),
)
def valuation(
    use: UseArgument,
    totals: Annotated[
        Layers,
        Layer("One margin or tax: its total for each product, as in a column of the supply table.", chained=False),
    ],
    weights: Annotated[list[Floats | None] | None, Weights(over=lambda totals: _layers(totals))] = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """One valuation matrix: each product's margin or tax, spread over the product's uses.

    With t the product's total, u its uses and w the weights, use j gets `t w_j u_j / sum(w u)`. So every buyer of a
    product pays the same rate, unless `weights` says otherwise. A subsidy is a negative tax. Totals that add up to zero
    are a margin: the negative ones are its suppliers, and their rows hold minus what each column pays.

    The result has the products' rows and the columns of `use`, without subtotals. Each row adds up to its total.
    """
    if totals.headings is None or len(totals.headings) > 1:
        raise InputError(
            f"totals has {totals.values.shape[1]} columns. Select one margin or tax, a number for each product. "
            "BASICPRICES takes several at once."
        )
    uses, rates = uses_of(totals.use), weights[0] if weights else None
    values = valuation_matrix(uses.values, totals.values[:, 0], rates, uses.rows.shown(), "totals")
    return compiled_table(values, uses.rows, uses.columns, labels)


@worksheet_function(
    GROUP,
    Example(
        {"use": _USE, "layer": [["", "Margins", "VAT"], ["Food", 40, 10], ["Trade", -40, 0]], "weights": 1},
        {(1, 3): 75.0, (2, 3): 35.0, (3, 0): "VAT", (3, 3): 5.0},
        source="Worked by hand: margins are 20% and VAT 5% of the 100 that households spend on food.",
    ),
)
def basicprices(
    use: UseArgument,
    layer: Annotated[
        Layers, Layer("One valuation matrix; or the supply table's columns of margins and taxes, with their headings.")
    ],
    name: Annotated[str | None, Text("For a tax: the label of its row. Left out, each column's own heading.")] = None,
    suppliers: Annotated[Vectors | list[int] | None, SUPPLIERS] = None,
    weights: Annotated[list[Floats | None] | None, Weights(over=lambda layer: _layers(layer))] = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """A use table with margins and taxes taken out: margins move to the products that supply them, taxes to new rows.

    `layer` is one valuation matrix, and calls can be nested to take out several. It is a margin if `suppliers` is
    given or if its columns add up to zero, and otherwise a tax. Several suppliers with no shares divide the margin as
    their negative entries in `layer` do, or else as their own uses do.

    `layer` may instead be columns of the supply table, or all of it. Each column is then spread as in `VALUATION`. One
    that adds up to zero is a margin, and its negative entries are the suppliers. Give `name` to put all the taxes in
    one row. Subsidies printed as positive beside other columns are deducted. A tax is spread only if `weights` is
    given, since no one rule is right: 1 asks for proportion. For VAT, a matrix from `SUTVAT` is far better.

    Every column keeps its total. Tax rows go above value added; in a bare block they go last, and the first rows are
    the products. Totals over the products and subtotal columns are dropped.
    """
    uses, valued = uses_of(layer.use), valuation_matrices(layer, name, suppliers, weights)
    _check_is_still_in(layer.use, valued)
    basic = without(uses.values, valued)
    cure = "Check that use is at purchasers' prices and layer in its units, or exempt fewer uses."
    check_something_is_left(uses, basic, was_spread(valued), "layer: the margins and taxes on", cure)
    return with_rows(layer.use, basic, rows_of(layer.use, valued), labels)


@worksheet_function(
    GROUP,
    Example(
        {"use": _USE, "imports": [["Food", 30], ["Trade", 0]], "exempt": "Exports"},
        {(1, 3): 80.0, (1, 4): 50.0, (3, 0): "Imports", (3, 3): 20.0},
        source="Worked by hand: imports of 30 are 20% of the 150 of food that is not exported.",
    ),
)
def domesticuse(
    use: Annotated[
        Block | Table,
        Either(
            "A use table at basic prices, such as the result of BASICPRICES; or a symmetric table with its imports.",
            "imports",
            LoneUse(""),
            Square("", (Fault.IMPORTS, Fault.WITHHELD_AROUND)),
        ),
    ],
    imports: Annotated[
        Layers | None,
        Layer(
            "Each product's imports; or the supply table with them in it; or a use table of imports. Left out: a "
            "symmetric table's own.",
            imports=True,
        ),
    ] = None,
    exempt: Annotated[
        list[int] | None,
        Names(
            "The columns that take no imports, such as exports: codes or names, or positions in a bare block.",
            lambda use, imports: users(imports.use) if imports else own_users(use),
            repeats=True,
        ),
    ] = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """The use of domestic output: each product's imports are taken out of its uses in proportion, and put in one row.

    Use j of a product loses `m u_j / sum(u)`, where m is the product's imports and the sum leaves out the `exempt`
    columns. So all its buyers are assumed to import the same share. Where that is too rough, as with re-exports, build
    a matrix of imports with `VALUATION` and its weights, and give that as `imports`.

    Every column keeps its total. The row `Imports` goes above value added; in a bare block it goes last.

    A symmetric table that shows its imports by product, as a row or as columns, needs no `imports`. It comes back
    without those lines and with the row `Imports` under its sectors, ready for any function that needs domestic flows.
    """
    if imports is None:
        assert isinstance(use, Table)
        return made_domestic(use, exempt or [], labels)
    table, uses, row = imports.use, uses_of(imports.use), Label.called("Imports")
    if any(map(_IMPORTS, table.block.rows.take(rows_below(table)) + table.block.columns.take(table.columns.accounts))):
        raise InputError(
            "use has a row or column of imports already, so they would come out twice. Select use without that line."
        )
    if imports.headings is None:
        if exempt is not None:
            raise InputError("exempt is given, but imports is a matrix that is spread already. Leave exempt out.")
        imported = imports.values
    else:
        imported = import_matrix(uses.values, imports.values.sum(axis=1), exempt or [], uses.rows.shown())
    if is_margin_matrix(imported):
        raise InputError(
            "imports adds up to zero, as margins do. Give the imports, or take margins out with BASICPRICES."
        )
    _check_has_no_row(table, imported, "imports", "Give the imports, and not a matrix or column of taxes.")
    domestic = uses.values - imported
    check_something_is_left(uses, domestic, imports.headings is not None, "imports: those of", RE_EXPORTED)
    return with_rows(imports.use, domestic, {row: imported.sum(axis=0)}, labels)


def _check_is_still_in(use: Table, spreads: list[Spread]) -> None:
    """Refuse a margin or a tax that an earlier step, or the office, has taken out."""
    cure = "Leave out this step, or start from the use table at purchasers' prices."
    margins, taxes = (
        [matrix for layer, matrix, *_ in spreads if layer.kind == kind and matrix is not None]
        for kind in ("margins", "taxes")
    )
    for tax in [*taxes, np.sum(taxes, axis=0)] if taxes else ():
        _check_has_no_row(use, tax, "layer", cure)
    if margins and are_with_suppliers(uses_of(use).values, np.sum(margins, axis=0)):
        raise InputError(f"layer: the trade or transport products of use hold these margins already. {cure}")


def _check_has_no_row(use: Table, matrix: Floats, argument: str, cure: str) -> None:
    """Refuse amounts that are a row of use: cell by cell, or in a total with too many digits for chance."""
    rows, paid = rows_below(use), matrix.sum(axis=0)
    size, is_telling = np.abs(paid).sum(), not np.isclose(float(f"{paid.sum():.2g}"), paid.sum())
    for row, gaps in zip(rows, use.block.numbers[np.ix_(rows, sorted(use.columns.counted))] - paid, strict=True):
        if np.abs(gaps).sum() < BALANCED * size or (is_telling and abs(gaps.sum()) < _SAME_TOTAL * size):
            raise InputError(
                f"{argument} adds up to the row {quote(use.rows.labels[row].text, 30)} of use, and so is out already. "
                f"{cure}"
            )


def rows_of(use: Table, spreads: list[Spread]) -> dict[Label, Floats]:
    """What each use pays of the taxes or imports under each label, unless the table showed them already."""
    rows: dict[Label, Floats] = {}
    for layer, matrix, *_ in spreads:
        is_shown = not layer.is_in_use and LAYERS[layer.kind] in use.rows.roles
        if matrix is not None and layer.kind != "margins" and not is_shown:
            rows[layer.label] = rows.get(layer.label, 0) + matrix.sum(axis=0)
    return rows


def with_rows(use: Table, flows: Floats, new: dict[Label, Floats], labels: str | None) -> pd.DataFrame:
    """The products, then the other rows with ``new`` above value added. One of an old row's name is added to it."""
    uses, rows = uses_of(use), rows_below(use)
    others, old = use.block.rows.take(rows), below(use, rows, sorted(use.columns.counted))
    for label in list(new) if others.labelled else ():
        if (place := find(others, label)) is not None:
            old[place] += new.pop(label)
        elif find(uses.rows, label) is not None:
            raise InputError(f"name: {quote(label.text)} is a product already. Give the new row another name.")
    add_up(use, rows, old)
    place = next((k for k, label in enumerate(others) if _AFTER_SPENDING(label)), len(others))
    down = joined(uses.rows, others.take(range(place)), Axis(new), others.take(range(place, len(others))))
    return compiled_table(np.vstack([flows, old[:place], *new.values(), old[place:]]), down, uses.columns, labels)
