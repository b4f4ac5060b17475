"""Margins, taxes and imports laid over a use table: by product, as columns of supply, or as a whole matrix."""

from typing import NamedTuple

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.pairing import paired
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, amount, listing, quote
from ioxl.tables.supply_use.matching import Places, sector_pairs
from ioxl.tables.supply_use.pair import Pair
from ioxl.tables.supply_use.reader import from_blocks
from ioxl.tables.supply_use.supply import layers_of, sort_supply, unexplained
from ioxl.tables.supply_use.use import check_total_use, left_out, outline_use, sort_use, uses_of
from ioxl.tables.table import Finding, Table
from ioxl.tables.tolerance import BALANCED, Tolerance
from ioxl.tables.totals import find_sectors, outline

_MOST_TIMES_USE = 20  # excise on tobacco is some five times its use at basic prices


class Layers(NamedTuple):
    """``values`` has a row for each product of ``use``; its columns are ``headings``, or the uses if that is None."""

    use: Table
    values: Floats
    headings: Axis | None
    title: str = ""
    findings: tuple[Finding, ...] = ()


def read_layers(use: Block, layer: Block, imports: bool = False, chained: bool = True) -> Layers:
    """The use table, whose products are those that ``layer`` lists. If ``chained``, a bare one may have more rows."""
    argument = layer.argument
    places = _product_places(use, layer, chained)
    table = outline_use(use, list(places))
    uses, down, across = uses_of(table), [places[row] for row in table.rows.sectors], _use_places(table, layer)
    is_matrix = bool(across) and not np.delete(uses.values, list(across), axis=1).any()
    if not is_matrix and _is_supply_table(use, layer, across):
        return _of_pair(from_blocks(layer, use), imports)
    if layer.rows.labelled and use.rows.labelled and (missing := left_out(table)):
        names = listing(use.rows.take(missing).shown(), 2)
        raise InputError(f"{argument} has no row for {names}, which use has. List every product; 0 will do for none.")
    if is_matrix:
        values, headings = _laid(layer, dict(enumerate(down)), across, uses), None
    else:
        values, headings = _amounts(uses, layer, down, across, imports)
    if np.abs(values).sum() > _MOST_TIMES_USE * np.abs(uses.values).sum() > 0:
        raise InputError(
            f"{argument} comes to {amount(np.abs(values).sum())}, and all uses to only {amount(uses.values.sum())}. "
            f"Give {argument} in the units of {use.argument}."
        )
    table = sort_use(table)
    return Layers(table, values, headings, layer.source.title, table.findings)


def _is_supply_table(use: Block, layer: Block, across: dict[int, int]) -> bool:
    """Whether a layer has output too, so that the pair's balances can show what its columns are."""
    others = [label for k, label in enumerate(layer.columns) if k not in across.values()]
    has_layers = any(vocabulary.LAYER(label) or vocabulary.stated_role(label) for label in others)
    shared = across.values() or sector_pairs(use.columns, layer.columns, layer.argument).values()
    has_output = any(not vocabulary.LAYER(layer.columns[k]) for k in shared) or any(map(words.OUTPUT, others))
    return has_layers and has_output and all(block.rows.labelled and block.columns.labelled for block in (use, layer))


def _of_pair(pair: Pair, imports: bool) -> Layers:
    """The columns that the uses still include."""
    supply, argument = pair.supply, pair.supply.argument
    if not pair.accounts.has_final_uses:
        raise InputError(f"use has no final uses, which bear a part of what {argument} holds. Select the whole table.")
    wanted, roles = ("imports", [Role.IMPORTS]) if imports else ("margins and taxes", [Role.MARGIN, Role.TAX])
    priced = np.compress(pair.accounts.priced, supply.columns.counted).tolist()
    chosen = [column for column in supply.columns.having(*roles) if column in priced]
    if not chosen and not pair.findings:
        raise InputError(
            f"{argument} has no {wanted} that the uses still include: its products balance without them. Leave out "
            f"this step, or select just the columns of {wanted}."
        )
    return Layers(pair.use, layers_of(supply, chosen).T, supply.columns.labels.take(chosen), findings=pair.findings)


def _product_places(use: Block, layer: Block, chained: bool) -> dict[int, int]:
    argument = layer.argument
    if use.rows.labelled and layer.rows.labelled:
        if places := sector_pairs(use.rows, layer.rows, argument):
            return dict(places)
        raise InputError(
            f"{argument}: its labels ({listing(layer.rows.shown(), 2)}) are not the products of use "
            f"({listing(use.rows.shown(), 2)}). Use the same codes or names, or select the numbers alone."
        )
    theirs = [line for line, label in enumerate(layer.rows) if not words.is_total(label)]
    ours = find_sectors(use.rows, use.columns)
    shorter = chained and not use.rows.labelled and 1 < len(theirs) < len(ours)
    if len(theirs) == use.shape[0]:
        return dict(enumerate(theirs))
    if len(theirs) != len(ours) and not shorter:
        raise InputError(
            f"{argument} has numbers for {len(theirs):,} products, and use has {len(ours):,}. Select one row for each "
            "product, without totals, or select both ranges with their labels."
        )
    return dict(zip(ours, theirs, strict=False))


def _use_places(use: Table, layer: Block) -> dict[int, int]:
    """The layer's column for each use that has one."""
    columns, uses, width = use.block.columns, sorted(use.columns.counted), layer.shape[1]
    if columns.labelled and layer.columns.labelled:
        places = paired(columns, layer.columns, layer.argument)
        return {k: places[column] for k, column in enumerate(uses) if column in places}
    if layer.columns.labelled and (not layer.rows.labelled or any(map(vocabulary.LAYER, layer.columns))):
        return {}  # the supply table's headings, over a bare use table
    if width > 1 and width in (len(columns), len(uses)):
        return dict(enumerate(uses if width == len(columns) else range(width)))
    if width > 1 and not layer.columns.labelled:
        raise InputError(
            f"{layer.argument} has {width} columns and no headings, and use has {len(uses)}. Give one column, a "
            "matrix with the columns of use, or the supply table's columns with their headings."
        )
    return {}


def _amounts(uses: Block, layer: Block, down: list[int], across: dict[int, int], imports: bool) -> tuple[Floats, Axis]:
    """The columns of margins and taxes, or of imports, from as much of a supply table as is given."""
    if layer.shape[1] == 1:
        return _laid(layer, dict(enumerate(down)), {0: 0}, uses)[:, :1], layer.columns
    # Some use tables repeat the heading of a layer, over no uses.
    industries = [c for k, c in across.items() if uses.values[:, k].any() or not vocabulary.LAYER(layer.columns[c])]
    supply, total_use = sort_supply(layer, down, industries), uses.values.sum(axis=1)
    bought = supply.columns.having(Role.IMPORTS)
    chosen = bought if imports else supply.columns.having(Role.MARGIN, Role.TAX)
    chosen = [c for c in chosen if not Tolerance().agree(total_use, layer.values[down, c], 1, BALANCED).all()]
    # A column that no label explains is a tax only in a choice of margins and taxes, or as the one beside imports.
    doubts = unexplained(supply) if across or (bought and len(supply.columns.having(Role.TAX)) > 1) else []
    if not chosen or doubts or (imports and layers_of(supply, chosen).sum() < 0):  # only their adjustments
        missing = [label.text for k, label in enumerate(uses.columns) if k not in across]
        wanted = "the column of imports" if imports else "the columns of margins and taxes"
        cause, named = ("lacks the uses", missing) if across else ("has the columns", layer.columns.shown())
        raise InputError(
            f"{layer.argument} {cause} {listing(named, 2)}. Select a matrix with every column of use, or just {wanted}."
        )
    _check_no_other_product(supply, chosen, uses.argument)
    return layers_of(supply, chosen).T, layer.columns.take(chosen)


def laid_over(table: Block, uses: Block, is_layer: bool = True) -> Floats:
    """A whole matrix in the rows and columns of ``uses``. A line that a layer lacks holds nothing."""
    argument = table.argument
    if not all(axis.labelled for block in (table, uses) for axis in (block.rows, block.columns)):
        if table.shape != uses.shape:
            raise InputError(
                f"{argument} is {table.shape[0]} by {table.shape[1]}, and use has {uses.shape[0]} products and "
                f"{uses.shape[1]} uses. Select both with their codes or names along each side."
            )
        return table.checked()
    down, across = paired(uses.rows, table.rows, argument), paired(uses.columns, table.columns, argument)
    for noun, own, found in (("products", uses, down), ("uses", uses.T, across)):
        needed = np.flatnonzero(own.values.any(axis=1) & (not is_layer) | (not found)).tolist()
        if lacking := [own.rows[line].text for line in needed if line not in found]:
            raise InputError(
                f"{argument} lacks the {noun} {listing(lacking, 2)}. It needs the products of use down and its uses "
                "across, under the same codes or names."
            )
    values = _laid(table, down, across, uses, is_layer)
    for finding in check_total_use(table, list(down.values()), list(across.values())):
        raise InputError(finding.message)
    return values


def _laid(layer: Block, down: Places, across: Places, uses: Block, is_all_needed: bool = True) -> Floats:
    """These cells in their places among the uses. Amounts outside the products and the uses would be lost."""
    products, columns, values = list(down.values()), list(across.values()), np.zeros(uses.shape)
    values[np.ix_(list(down), list(across))] = layer.checked(products, columns)
    if is_all_needed and np.count_nonzero(layer.numbers) > np.count_nonzero(values):
        table = outline(layer, products)
        spare = [c for c in table.columns.counted if c not in columns and layer.numbers[products, c].any()]
        unknown = [label.text for label in layer.columns.take(spare) if not words.is_total(label)]
        if unknown and layer.columns.labelled:
            raise InputError(
                f"{layer.argument} has the column {listing(unknown, 2)}, which use lacks. Select a matrix with the "
                "columns of use, or just the supply table's columns of margins, taxes or imports."
            )
        _check_no_other_product(table, columns, uses.argument)
    return values


def _check_no_other_product(layer: Table, columns: list[int], use: str) -> None:
    labels = layer.rows.labels
    later = range(layer.rows.sectors.max() + 1, len(labels))
    closing = next((row for row in later if vocabulary.is_surely_total(labels[row])), len(labels))
    for row in layer.rows.accounts:
        label = labels[row]
        is_no_product = vocabulary.is_surely_total(label) or vocabulary.ADJUSTMENT(label)
        if row < closing and layer.block.numbers[row, columns].any() and not is_no_product:
            twice = label.text in layer.sectors.shown()
            cause = "twice" if twice else f"and {use} has no such product, or has it only as a subtotal"
            raise InputError(f"{layer.argument} lists {quote(label.text)} {cause}. List each product of {use} once.")
