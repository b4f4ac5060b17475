"""From a use table as the office prints it to domestic use at basic prices, with whatever matrices the office has."""

from dataclasses import replace
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels import vocabulary
from ioxl.cells.labels.axis import Axis, Label
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, nearest, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.result_labels import GROUP
from ioxl.functions.compiling.spreading import (
    ABSENT,
    RATES,
    Layer,
    Spread,
    Spreader,
    check_something_is_left,
    was_spread,
    without,
)
from ioxl.functions.compiling.valuation import rows_of, with_rows
from ioxl.functions.compiling.weights import Weights, users
from ioxl.registry.argument_kinds import Choice, Text
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import EMPTY, report
from ioxl.shapes.names import Names
from ioxl.shapes.pair import Matrices, SupplyOfPair, UseOfPair
from ioxl.tables.supply_use.pair import Pair
from ioxl.tables.supply_use.supply import LAYERS, layers_of
from ioxl.tables.supply_use.use import after_output, uses_of
from ioxl.tables.table import Fault, Table
from ioxl.tables.totals import with_roles

_OF_SUPPLY = vocabulary.LAYER | vocabulary.SUPPLY
_USES = ["", "Farms", "Shops", "Households", "Exports"]


@worksheet_function(
    GROUP,
    Example(
        {
            "supply": [
                ["", "Farms", "Shops", "Imports", "Margins", "VAT"],
                ["Food", 120, 0, 30, 40, 10],
                ["Trade", 0, 60, 0, -40, 0],
            ],
            "use": [_USES, ["Food", 20, 30, 100, 50], ["Trade", 5, 0, 15, 0], ["Value added", 95, 30, None, None]],
            "part": "basic",
            "taxes": [_USES, ["Food", 0, 0, 10, 0], ["Trade", 0, 0, 0, 0]],
        },
        {(1, 1): 16.0, (1, 3): 70.0, (2, 3): 35.0, (3, 0): "VAT", (3, 3): 10.0},
        source="Worked by hand: margins are 20% of every use of food, and the matrix puts all the VAT on households.",
    ),
)
def sutlayers(
    supply: Annotated[
        Pair,
        SupplyOfPair(
            "The supply table, selected whole, with its columns of imports, margins and taxes.",
            (Fault.NO_INDUSTRIES,),
        ),
    ],
    use: Annotated[
        Table, UseOfPair("The use table, selected whole: at purchasers' prices, at basic prices, or domestic.")
    ],
    part: Annotated[
        str,
        Choice(
            '"domestic" (the default) for domestic use at basic prices, "basic" for use at basic prices, or "sources" '
            "for how each margin, each tax and the imports were spread.",
            ("domestic", "basic", "sources"),
        ),
    ] = "domestic",
    margins: Annotated[
        list[Floats] | None, Matrices("The office's matrices of margins, with their labels, one below another.")
    ] = None,
    taxes: Annotated[
        list[Floats] | None, Matrices("Its matrices of taxes less subsidies on products, likewise.")
    ] = None,
    imports: Annotated[list[Floats] | None, Matrices("Its use table of imports.")] = None,
    earlier: Annotated[
        str | None,
        Text('The matrices that are of a benchmark year: "all", or "margins", "taxes" and "imports" joined with +.'),
    ] = None,
    benchmark: Annotated[
        list[Floats] | None,
        Matrices("The benchmark year's use table, at the same kind of prices as use.", are_layers=False),
    ] = None,
    weights: Annotated[
        list[Floats | None] | None,
        Weights(over=lambda supply: (supply.use, Axis(layer.label for layer in _valued(supply)))),
    ] = None,
    exempt: Annotated[
        list[int] | None,
        Names("The uses that take no imports if those are spread by rule, such as exports.", users, repeats=True),
    ] = None,
    labels: Labels = None,
    vat: Annotated[list[Floats] | None, Matrices("SUTVAT's matrix, to place VAT by its rates.")] = None,
) -> pd.DataFrame:
    """A use table without its margins, taxes and imports: taken out by the office's matrices, or else by rule.

    The two tables show which of these the uses still include, as in `SUTCHECK`, and only those are taken out. One with
    no matrix is spread as `BASICPRICES` and `DOMESTICUSE` spread it, with `weights` and `exempt`. A tax with no
    matrix is refused unless it has `weights`, where 1 asks for proportion. Imports that are a negative final use stay
    in the flows unless their matrix is given.

    With `vat`, each product's amount in supply's column of VAT is divided among its uses as that matrix divides it. If
    supply has no such column, the matrix is taken out of its largest tax, up to each product's amount of that tax. The
    other taxes follow `weights`, or else are spread in proportion.

    Matrices are matched to the columns of `supply` by their totals, so several may make one column, or one several.
    This year's are taken as they stand, and refused unless each product's row adds up to its amount in `supply`. If a
    matrix of margins lacks its suppliers' negative rows, they share each use's margins in proportion to their earnings.

    A benchmark year's matrix M gives weights. With that year's uses U0 in `benchmark`, cell ij is `m_ij u_ij / u0_ij`;
    without them it is `m_ij`. Each row is then scaled to this year's total, and no cell takes more than its use. With
    `benchmark`, `earlier` defaults to `"all"`.

    `part="sources"` has a row for each layer: `Kind`, `Total`, `Spread by` and, for a benchmark, `Misfit`. That is the
    sum of the gaps between its totals by product and this year's, once both are of one size, as a share of that size.
    """
    if not supply.accounts.has_final_uses:
        raise InputError("use has no final uses, which bear a part of each layer. Put them beside the industries.")
    table, uses = _without_supply(use), uses_of(use)
    deducted = table.columns.roles[sorted(table.columns.counted)] == Role.IMPORTS
    given = {kind: own for kind, own in (("margins", margins), ("taxes", taxes), ("imports", imports)) if own}
    for matrix in imports or ():
        matrix[:, deducted] = 0.0
    then = None if benchmark is None else benchmark[0]
    kinds = _earlier(earlier or ("all" if benchmark is not None else None), set(given))
    layers = _weighted_layers(supply, weights, exempt)
    layers = layers if vat is None else _with_vat(layers, np.sum(vat, axis=0), use)
    spreader = Spreader(uses, layers, "supply", supply.unit, given, kinds, then)

    valued = spreader.valued()
    basic = without(uses.values, valued)
    cure = "Check that supply and use are in the same units, or exempt fewer uses."
    check_something_is_left(uses, basic, was_spread(valued), "supply: the margins and taxes on", cure)
    if part == "basic":
        return with_rows(table, basic, rows_of(table, valued), labels)

    bought = np.where(deducted, 0.0, basic)
    imported = spreader.spread("imports", bought, bought)
    if part == "sources":
        return _sources([*valued, *imported], labels)
    rows = rows_of(table, [*valued, *imported])
    if all(one.matrix is None for one in imported):
        return with_rows(table, basic, rows, labels)
    flows = without(bought, imported)
    cure = "If some are re-exported, exempt fewer uses, or give the matrix of imports."
    check_something_is_left(replace(uses, values=bought), flows, was_spread(imported), "imports: those of", cure)
    columns = with_roles(table.columns, dict.fromkeys(table.columns.having(Role.IMPORTS), Role.UNUSED))
    rows = {label: row[~deducted] for label, row in rows.items()}
    return with_rows(replace(table, columns=columns), flows[:, ~deducted], rows, labels)


def _without_supply(use: Table) -> Table:
    """Memo items on the supply of each product would pass for the new rows of taxes and imports."""
    memo = [row for row in after_output(use) if not use.rows.signs[row] and _OF_SUPPLY(use.block.rows[row])]
    return replace(use, rows=with_roles(use.rows, dict.fromkeys(memo, Role.UNUSED)))


def _earlier(text: str | None, given: set[str]) -> set[str]:
    words = {word.strip().casefold() for word in (text or "none").split("+")} - {"none"}
    for word in sorted(words - {"all", *LAYERS}):
        raise InputError(
            f'earlier is {quote(word)}.{nearest(word, LAYERS)} Use "all", or "margins", "taxes" and "imports" joined '
            "with +."
        )
    if words and (not given or not words - {"all"} <= given):
        lacking = min(words - {"all"} - given, default="margins, taxes or imports")
        raise InputError(f"There is a benchmark year, but no matrix of {lacking} for it. Give that matrix.")
    return given if "all" in words else words


def _valued(pair: Pair) -> list[Layer]:
    """Each margin, then each tax."""
    supply, priced = pair.supply, dict(zip(pair.supply.columns.counted, pair.accounts.priced, strict=True))
    return [
        Layer(supply.columns.labels[column], kind, layers_of(supply, [column])[0], bool(priced[column]))
        for kind in ("margins", "taxes")
        for column in supply.columns.having(LAYERS[kind])
    ]


def _weighted_layers(pair: Pair, weights: list[Floats | None] | None, exempt: list[int] | None) -> list[Layer]:
    """Each margin, each tax, and all the imports as one, with their weights in case they are spread by rule."""
    supply, use, found = pair.supply, pair.use, _valued(pair)
    if weights is not None:
        found = [replace(layer, weights=own) for layer, own in zip(found, weights, strict=True)]
    buys, label = np.ones((len(use.sectors), len(use.columns.counted))), Label.called("Imports")
    buys[:, exempt or []] = 0.0
    if columns := use.columns.having(Role.IMPORTS):
        found.append(Layer(label, "imports", -use.over_sectors("column", columns).sum(axis=0), True, buys, True))
    elif columns := supply.columns.having(Role.IMPORTS):
        is_in_use = bool(pair.accounts.priced[supply.columns.counted.index(columns[0])])
        found.append(Layer(label, "imports", layers_of(supply, columns).sum(axis=0), is_in_use, buys))
    return found


def _with_vat(layers: list[Layer], vat: Floats, use: Table) -> list[Layer]:
    """VAT as a layer of its own, whose weights are the matrix's rates."""
    taxes = [layer for layer in layers if layer.kind == "taxes" and layer.is_in_use]
    if not taxes or any(map(vocabulary.VAT, use.rows.labels.take(use.rows.having(Role.TAX)))):
        raise InputError("vat is given, but the uses do not include any VAT that supply shows. Leave vat out.")
    tax, uses = max(taxes, key=lambda layer: (vocabulary.VAT(layer.label), layer.totals.sum())), uses_of(use).values
    rates = np.divide(vat, uses, out=np.zeros(uses.shape), where=uses != 0)
    rates[~rates.any(axis=1)] = rates.any(axis=0)  # a product with no rate: among those who cannot deduct
    own = [replace(tax, weights=rates, rule=RATES)]
    if not vocabulary.VAT(tax.label):
        totals = np.maximum(np.minimum(vat.sum(axis=1), tax.totals), 0)
        rest = replace(tax, label=Label.called(f"{tax.label.shown('name')}, without VAT"), totals=tax.totals - totals)
        own = [replace(own[0], label=Label.called("VAT"), totals=totals), rest]
    return [part for layer in layers for part in (own if layer is tax else [layer])]


def _sources(spreads: list[Spread], labels: str | None) -> pd.DataFrame:
    lines = []
    for kind in ("margins", "taxes", "imports"):
        nothing = Spread(Layer(Label.called(kind.capitalize()), kind, np.zeros(1), False), None, ABSENT)
        for layer, _, source, misfit in [one for one in spreads if one.layer.kind == kind] or [nothing]:
            total = (np.maximum(layer.totals, 0) if kind == "margins" else layer.totals).sum()
            lines.append((layer.label.shown(labels), kind, float(total), source, EMPTY if misfit is None else misfit))
    names, *columns = zip(*lines, strict=True)
    headings = "Kind", "Total", "Spread by", "Misfit"
    return report("Layer", None if labels == "none" else names, dict(zip(headings, map(list, columns), strict=True)))
