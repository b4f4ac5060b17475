"""Which layers of a valuation are margins and which are taxes, and who supplies each margin."""

from dataclasses import replace

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.grid import Grid
from ioxl.cells.labels import vocabulary
from ioxl.cells.labels.axis import Label
from ioxl.compilation.valuation import earnings, is_margin, is_margin_matrix, margin_matrix, to_suppliers
from ioxl.errors import InputError, amount, listing
from ioxl.functions.compiling.shares import check_shares, shares_of
from ioxl.functions.compiling.spreading import MATRIX, RULE, Layer, Spread, Spreader
from ioxl.shapes.argument import Either
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.names import Names
from ioxl.shapes.over import Over
from ioxl.tables.supply_use.layers import Layers
from ioxl.tables.supply_use.use import uses_of


def _has_no_shares(grid: Grid) -> bool:
    """The numbers in a single line are codes, unless they are one label's share."""
    return not grid.figures.any() or (1 in grid.shape and grid.figures.tolist() != [[False, True]])


SUPPLIERS = Either(
    "For a margin: the products that supply it, by code or name, with their shares beside them if several.",
    _has_no_shares,
    Names("", lambda layer: Over(layer.use.sectors, "product", "use")),
    ByLine("", noun="product", holds="numbers", check=check_shares),
)


def valuation_matrices(
    layers: Layers, name: str | None, suppliers: Vectors | list[int] | None, weights: list[Floats | None] | None
) -> list[Spread]:
    """Each margin and tax as a matrix of products by uses."""
    uses, headings, values = uses_of(layers.use), layers.headings, layers.values
    tax, sums = Label.called(name or "Taxes less subsidies on products"), values.sum(axis=1)
    margin, each = Layer(tax, "margins", sums), weights or [None] * values.shape[1]
    if headings is None:
        if weights is not None:
            raise InputError(
                "weights is given, but layer is a matrix that is spread already. Give the weights to VALUATION."
            )
        if suppliers is None and not is_margin_matrix(values):
            _check_is_no_margin(layers.title, name)
            return [Spread(Layer(tax, "taxes", sums), values, MATRIX)]
        return [Spread(margin, to_suppliers(values, _supplier_shares(suppliers, uses, earnings(sums))), MATRIX)]
    if suppliers is not None:
        if len(headings) > 1:
            raise InputError(
                "suppliers is given, but layer has several columns. Take out one margin a call, or give its suppliers "
                "negative entries."
            )
        shares = _supplier_shares(suppliers, uses, earnings(sums))
        return [Spread(margin, margin_matrix(uses.values, sums, shares, each[0], uses.rows.shown(), "layer"), RULE)]
    weighted = []
    for heading, totals, rates in zip(headings, values.T, each, strict=True):
        is_tax = not (is_margin(totals) if totals.any() else vocabulary.MARGIN(heading))
        if is_tax and totals.any():
            _check_is_no_margin(heading, name, totals.sum())
        kind, unnamed = ("taxes", tax) if is_tax else ("margins", Label.called("Margins"))
        weighted.append(Layer(heading if headings.labelled else unnamed, kind, totals, weights=rates))
    found = Spreader(uses, weighted, "layer").valued()
    return [one._replace(layer=replace(one.layer, label=tax)) for one in found] if name else found


def _check_is_no_margin(label: Label | str, name: str | None, total: float | None = None) -> None:
    if vocabulary.MARGIN(label) and not vocabulary.TAX(label) and name is None:
        cause = "holds margins" if total is None else f"has margins that add up to {amount(total)}, not 0,"
        raise InputError(
            f"layer {cause} and so does not show who supplies them. Name the trade or transport products in "
            "suppliers, or give those products negative entries that cancel the rest."
        )


def _supplier_shares(suppliers: Vectors | list[int] | None, uses: Block, earned: Floats) -> Floats:
    if suppliers is None:
        return earned
    products, shares = uses.rows, np.zeros(len(uses.rows))
    if isinstance(suppliers, Vectors):
        places = [products.locate(label.text, "suppliers", "product") for label in suppliers.over.labels]
        np.add.at(shares, places, shares_of(suppliers))
        return shares
    chosen = suppliers
    sizes = earned[chosen] if earned[chosen].any() else uses.values[chosen].sum(axis=1)
    if len(chosen) > 1 and not (sizes > 0).all():
        raise InputError(
            f"suppliers: nothing shows how {listing(products.take(chosen).shown())} divide the margin. Put each one's "
            "share or amount beside its name."
        )
    shares[chosen] = sizes if len(chosen) > 1 else 1.0
    return shares
