"""What is wrong with a pair that could still be read. The gate decides which functions each finding stops."""

from collections.abc import Iterator

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Line
from ioxl.cells.grid import Kind
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.pairing import find
from ioxl.cells.labels.vocabulary import stated_role
from ioxl.compilation.accounts import Role
from ioxl.errors import amount, listing, quote
from ioxl.tables.supply_use.gaps import run_checks
from ioxl.tables.supply_use.identities import adjustments, gap_of
from ioxl.tables.supply_use.pair import Pair
from ioxl.tables.supply_use.roles import CURE, SECTORS
from ioxl.tables.supply_use.supply import is_whole, layers_of, unexplained
from ioxl.tables.supply_use.use import (
    CANCELLED,
    NEARLY_CANCELS,
    cancels,
    is_printed_as_nil,
    left_out,
    output_of,
    unproved,
)
from ioxl.tables.table import Fault, Finding, Table
from ioxl.tables.tolerance import BALANCED, DRAFT, Tolerance

_LEAST_INPUTS = 0.01  # of output: economies buy a third to two thirds, so less is a slip of units


def lone_sectors(pair: Pair) -> Iterator[Finding]:
    """A product or an industry that only one table has would be lost, or pass for a tax or a final use."""
    supply, use = pair.supply, pair.use
    yield from _lone(supply, "row", _lone_products(supply))
    yield from _lone(supply, "column", _lone_makers(pair))
    yield from _lone(use, "column", _lone_buyers(use))
    # An adjustment may have another name in each table.
    adjusted = supply.block.numbers[np.ix_(supply.rows.having(Role.ADJUSTMENT), supply.columns.counted)].sum(axis=1)
    rows, uses = left_out(use, NEARLY_CANCELS) if pair.is_labelled else [], use.block.numbers[:, use.columns.counted]
    yield from _lone(use, "row", [k for k in rows if not np.isclose(uses[k].sum(), adjusted, DRAFT, 0).any()])
    if pair.is_labelled and (rows := unproved(use, output_of(use, supply))):
        message = (
            f"use: neither the label nor the accounts show whether the row {_named(use, 'row', rows)} is value added. "
            'End its label with "[value added]", or leave it out.'
        )
        yield _about(use, "row", rows, message, Fault.LONE_ROW)


def lone_adjustments(pair: Pair) -> Iterator[Finding]:
    """Rows of no known kind must balance, unless the user has stated them, or use prints their total as zero."""
    rows = adjustments(pair.tables, pair.accounts.sides).get(None, []) if pair.accounts.has_final_uses else []
    is_nil = all(row.side and is_printed_as_nil(pair.use, row.place) for row in rows)
    if not (is_nil or all(stated_role(row.label) for row in rows)) and (gap := gap_of(rows)):
        side = int(gap < 0) if any(row.side == (gap < 0) for row in rows) else rows[0].side
        places, otherwise = (
            [row.place for row in rows if row.side == side],
            "; if imports or taxes, say so in its label",
        )
        yield from _lone(pair.tables[side], "row", places, otherwise, Fault.LONE_ROW)


def _lone(
    table: Table, noun: str, lines: list[int], otherwise: str = ", under the same label", fault: Fault = Fault.LAYOUT
) -> Iterator[Finding]:
    if lines:
        cells = table.numbers(noun)[np.ix_(lines, table.across(noun).counted)]
        other, sector = "use" if table.argument != "use" else "supply", "a product" if noun == "row" else "an industry"
        message = (
            f"{table.argument} has {amount(cells.sum())} in the {noun} {_named(table, noun, lines)}, which {other} "
            f"lacks. If it is {sector}, give {other} that {noun}{otherwise}."
        )
        yield _about(table, noun, lines, message, fault)


def _about(table: Table, noun: str, lines: list[int], message: str, fault: Fault) -> Finding:
    return Finding(fault, f"{message} {CURE}", lines=tuple((table.argument, Line(noun, line)) for line in lines))


def _named(table: Table, noun: str, lines: list[int]) -> str:
    """By its place, if it has no label."""
    return listing([table.lines(noun).labels[k].text or table.block.place(Line(noun, k)) for k in lines], 2)


def _lone_products(supply: Table) -> list[int]:
    """An adjustment that moves output between products nets to zero."""
    labels, rows = supply.rows.labels, supply.rows.accounts
    return [
        row
        for row, line in zip(rows, supply.over_sectors("row", rows), strict=True)
        if stated_role(labels[row]) in SECTORS
        or not (stated_role(labels[row]) or vocabulary.is_adjustment(labels[row]) or cancels(line, CANCELLED))
    ]


def _lone_makers(pair: Pair) -> list[int]:
    supply, labels, unknown = pair.supply, pair.supply.columns.labels, unexplained(pair.supply)
    first, last = supply.columns.sectors.min(), supply.columns.sectors.max()
    known = set(supply.columns.others) - set(unknown)
    has_room = bool(unknown) and pair.has_industries and not is_whole(supply, "column")
    has_room = has_room and (Role.IMPORTS in supply.columns.roles or not _may_be_layers(pair))

    def is_industry(column: int) -> bool:
        if stated_role(labels[column]):
            return True
        if first < column < last or find(supply.sectors, labels[column]) is not None:
            return pair.is_labelled
        return has_room and not any(last < other < column or column < other < first for other in known)

    return list(filter(is_industry, unknown))


def _may_be_layers(pair: Pair) -> bool:
    """An industry that use has lost leaves the products short of uses; a layer of supply does not."""
    accounts, p = pair.accounts, pair.accounts.products
    supplied, used = (side.values[:p].sum(axis=1) for side in accounts.sides)
    holds = Tolerance(pair.unit).holds(used, supplied, len(accounts.supply.columns), BALANCED)
    return accounts.has_final_uses and (holds or Role.MARGIN in accounts.supply.columns)


def _lone_buyers(use: Table) -> list[int]:
    block, industries = use.block, use.columns.sectors
    added = [row for row in use.rows.others if (words.VALUE_ADDED | words.WAGES)(block.rows[row])]

    def is_industry(column: int) -> bool:
        label, cells = block.columns[column], block.numbers[:, column]
        if stated_role(label) or vocabulary.FINAL_USE(label) or not cells.any():
            return stated_role(label) in SECTORS
        is_product = find(block.rows, label) in use.rows.sectors and not vocabulary.is_imports(label)
        return bool(industries[0] < column < industries[-1] or is_product or cells[added].any())

    return list(filter(is_industry, use.columns.accounts)) if block.columns.labelled else []


def unknown_columns(pair: Pair) -> Iterator[Finding]:
    """A column that no label explains is a tax only if it can be nothing else, and the accounts need it."""
    supply, accounts, unknown = pair.supply, pair.accounts, unexplained(pair.supply)
    if not unknown:
        return
    imports, names = supply.columns.having(Role.IMPORTS), _named(supply, "column", unknown)
    lines, counted = layers_of(supply, unknown), supply.columns.counted
    gaps = accounts.gaps()[0][pair.identity_roles == Role.PRODUCT]
    sums = [terms.keys() for terms in supply.columns.totals.values() if supply.columns.sectors[0] in terms]

    def is_needed(column: int, line: Floats) -> bool:
        if len(gaps) and accounts.priced[counted.index(column)]:
            return bool(np.abs(gaps).sum() < np.abs(gaps - line).sum())
        return Role.TAX in accounts.use.rows or any(column in terms for terms in sums)

    has_imports = imports or Role.IMPORTS in (*accounts.use.columns, *accounts.use.rows)
    taxes = np.count_nonzero(layers_of(supply, supply.columns.having(Role.TAX)).sum(axis=1) > 0)
    is_only_tax = taxes <= 1 and taxes == np.count_nonzero(lines.sum(axis=1) > 0)  # beside it, subsidies
    is_above_basic = any(imports and set(imports) <= terms and not terms & set(unknown) for terms in sums)
    spare = [column for column, line in zip(unknown, lines, strict=True) if not is_needed(column, line)]
    if not has_imports:
        message = (
            f"No column is labelled as imports, and {names} could be imports or taxes. Head the imports "
            '"Imports", or name them in imports, if the function has that.'
        )
        yield _about(supply, "column", unknown, message, Fault.IMPORTS_OR_TAXES)
    elif spare or not (is_above_basic or is_only_tax):
        names = _named(supply, "column", spare or unknown)
        message = (
            f"supply: neither the label nor the accounts show what the column {names} is. "
            'Head it "Imports", "Margins" or "Taxes", or leave it out.'
        )
        yield _about(supply, "column", spare or unknown, message, Fault.IMPORTS_OR_TAXES)


def units(pair: Pair) -> Iterator[Finding]:
    """Tables in each other's place balance by product just as well, so only value added can show it."""
    output, inputs = pair.supply.purchases, pair.use.purchases
    inputs = inputs if pair.has_industries else inputs.sum(keepdims=True)
    totals = f"In all, they make {amount(output.sum())} in supply and buy {amount(inputs.sum())} in use"
    if np.count_nonzero(inputs > output) > np.count_nonzero(output) / 2 + (len(pair.use.purchases) == 1):
        cure = "Give supply first and use second, in the same units."
        yield Finding(Fault.UNITS, f"Most industries buy more than they make. {totals}. {cure}")
    if 0 < inputs.sum() < _LEAST_INPUTS * output.sum():
        yield Finding(Fault.UNITS, f"The industries buy next to nothing. {totals}. Give both tables in the same units.")


def lacking(pair: Pair, margins: Axis) -> Iterator[Finding]:
    """A partial pair answers what it can. ``margins`` are the rows of supply that hide which trade earns them."""
    if len(margins) and not pair.accounts.priced[pair.accounts.supply.columns == Role.MARGIN].all():
        message = (
            f"supply has the margins in a row of their own, {listing(margins.shown(), 1)}, and use has them among the "
            "products. Give use at purchasers' prices, or move that row's output to the trades' products."
        )
        yield Finding(Fault.MARGINS_APART, message)
    if not pair.has_industries:
        name = _named(pair.supply, "column", pair.supply.columns.sectors.tolist())
        message = (
            f"supply has each product's output, in {name}, but not which industries make it. Give a supply table with "
            "a column for each industry of use."
        )
        yield Finding(Fault.NO_INDUSTRIES, message)


def withheld(pair: Pair) -> Iterator[Finding]:
    """A cell with a mark in place of a figure is 0 only where a sum that holds it adds up without it."""
    if not any((table.block.kinds == Kind.NO_VALUE).any() for table in pair.tables if table.block.source.grid):
        return
    checks = run_checks(pair, BALANCED)
    is_shown = np.split(abs(checks.matrix).T @ ~checks.off > 0, [pair.supply.block.numbers.size])
    for table, shown in zip(pair.tables, is_shown, strict=True):
        is_needed = np.zeros(table.block.shape, dtype=bool)
        is_needed[np.ix_(table.rows.sectors.tolist(), table.columns.counted)] = True
        is_needed[np.ix_(table.rows.accounts, table.columns.sectors.tolist())] = True
        is_needed[table.rows.having(Role.ADJUSTMENT)] = False
        is_marked = is_needed & (table.block.kinds == Kind.NO_VALUE)
        for row, column in np.argwhere(is_marked & ~shown.reshape(is_marked.shape))[:1].tolist():
            message = (
                f"{table.block.where(row, column)} holds {quote(table.block.text(row, column))} in place of a figure, "
                "and the accounts do not show that it is 0. Type the figure, an estimate of it, or 0."
            )
            yield Finding(Fault.WITHHELD, message)


def imbalance(pair: Pair) -> Iterator[Finding]:
    """Gaps that are too large for a first estimate, as when a column is missing."""
    gaps, gross = pair.accounts.gaps()
    for role, noun, sides in (
        (Role.PRODUCT, "products", "Supply and use"),
        (Role.INDUSTRY, "industries", "Output and inputs"),
    ):
        own = np.flatnonzero(pair.identity_roles == role)
        if (share := 2 * np.abs(gaps[own]).sum() / (gross[own].sum() or 1)) > DRAFT:
            worst = own[np.abs(gaps[own]).argmax()]
            message = (
                f"{sides} are {share:.0%} apart over the {noun}, with a gap of {amount(gaps[worst])} for "
                f"{quote(pair.identities[worst].text, 20)}. Select both tables whole, with imports, margins and taxes; "
                "SUTCHECK shows the gaps. If they are first estimates, close them with SUTBALANCE."
            )
            yield Finding(Fault.IMBALANCE, message)
