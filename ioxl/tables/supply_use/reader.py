"""From two ranges to a pair: match the sectors, give every other line its role, and then set up the identities."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ioxl.arrays import Mask
from ioxl.cache import remember
from ioxl.cells.block import Block
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.pairing import paired
from ioxl.cells.labels.vocabulary import stated_role
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, listing, quote
from ioxl.tables.supply_use import findings
from ioxl.tables.supply_use.balance import settle
from ioxl.tables.supply_use.gaps import run_checks
from ioxl.tables.supply_use.identities import join
from ioxl.tables.supply_use.matching import margin_rows, match, with_empty_rows
from ioxl.tables.supply_use.pair import TABLES, Pair
from ioxl.tables.supply_use.roles import Stated, with_stated
from ioxl.tables.supply_use.supply import with_totals
from ioxl.tables.supply_use.use import below, cut_table, rows_below
from ioxl.tables.table import Fault, Lines, Table
from ioxl.tables.tolerance import BALANCED
from ioxl.tables.totals import with_roles

_MAKE = re.compile(r"(?i)\bmake (table|matrix|of)\b")
_HEADINGS = {Role.IMPORTS: "Imports", Role.MARGIN: "Margins", Role.TAX: "Taxes on products"}
_COPIES = 12  # of the cells that a pair can come to hold, its sparse matrix of identities included


def read_pair(supply: object, use: object, imports: Sequence[str] | None = None, roles: Sequence[Stated] = ()) -> Pair:
    """``imports`` names the columns of imports, of either table, whose labels do not."""
    blocks = cut_table(supply, "supply"), cut_table(use, "use")

    def read(*_: object) -> Pair:
        made, bought = with_stated(dict(zip(TABLES, blocks, strict=True)), roles) if roles else blocks
        return from_blocks(made, bought, imports)

    if imports is not None or not all(isinstance(table, list | tuple) for table in (supply, use)):
        return read()
    # In a sheet, a formula for each table and each step reads the same pair.
    return remember(("pair", *blocks, *roles), read, _COPIES * sum(block.values.nbytes for block in blocks))


def from_blocks(made: Block, bought: Block, imports: Sequence[str] | None = None) -> Pair:
    """An "of which" line in both tables is a part of another, unless the accounts fit better with it as a sector."""
    whole, parts = _either_way(made, bought, imports), []
    for own, theirs in ((whole.use.rows, whole.supply.rows), (whole.use.columns, whole.supply.columns)):
        both = zip(own.labels.take(own.sectors), theirs.labels.take(theirs.sectors), strict=False)
        parts += [label for pair in both if any(map(_is_part, pair)) for label in pair]
    if not parts or len(parts) >= 2 * min(whole.use.flows.shape):
        return whole

    def others(block: Block) -> list[Mask]:
        return [np.array([label not in parts for label in axis]) for axis in (block.rows, block.columns)]

    checks = run_checks(whole, BALANCED)
    is_other = np.concatenate([np.outer(*others(table.block)).ravel() for table in (whole.supply, whole.use)])
    if np.abs(checks.gaps).sum() < np.abs(checks.matrix @ (checks.cells * is_other)).sum():
        return whole
    return _either_way(made.take(*others(made)), bought.take(*others(bought)), imports)


def _is_part(label: Label) -> bool:
    return words.is_part(label) and not stated_role(label)


def _either_way(made: Block, bought: Block, imports: Sequence[str] | None) -> Pair:
    """Products by industries is the rule. A make table is turned round if its labels, title or totals show it."""
    is_titled, stated = bool(_MAKE.search(made.source.title)), {stated_role(label) for label in made.columns}
    if "product" in stated:
        return _read(made.T, bought, imports)
    # Imports stand beside products.
    has_imports = any(map(vocabulary.is_imports, made.columns))
    if not made.all_numbers or "industry" in stated or (has_imports and not is_titled):
        return _read(made, bought, imports)
    pairs, errors = [], {}
    for is_turned in (is_titled, not is_titled):
        try:
            pairs.append(_read(made.T if is_turned else made, bought, imports))
        except InputError as error:
            if not (made.labelled or pairs):
                raise
            errors[is_turned] = error
        if pairs and _is_sound(pairs[0]) and _is_confirmed(pairs[0]):
            break
    if not pairs:
        upright, turned = (len(paired(bought.rows, axis, "supply")) for axis in (made.rows, made.columns))
        raise errors[is_titled or turned > 2 * upright]
    return max(pairs, key=lambda pair: (_is_sound(pair), made.labelled * pair.supply.flows.size, _is_confirmed(pair)))


def _is_sound(pair: Pair) -> bool:
    return all(finding.fault != Fault.LAYOUT for finding in pair.findings)


def _is_confirmed(pair: Pair) -> bool:
    """Whether the use table has totals that test the supply table, and they agree."""
    gaps = pair.industry_gaps()
    gaps = pair.basic_gaps()[0] if gaps is None else gaps
    return gaps is not None and not gaps.any()


def _read(made: Block, bought: Block, imports: Sequence[str] | None) -> Pair:
    margins, place = margin_rows(made, bought)
    supply, use = match(made, with_empty_rows(bought, margins, place) if len(margins) else bought)
    for name in imports or ():
        supply, use = _with_imports(supply, use, name)
    supply, use, priced = settle(supply, use)
    below(use, rows_below(use), use.columns.counted)
    supply = with_totals(supply)
    pair = join(_named(supply, use, "Row", "Column"), _named(use, supply, "Input", "Final use"), priced)
    pair = replace(pair, is_labelled=made.rows.labelled and bought.rows.labelled)
    found = (
        *findings.lone_sectors(pair),
        *findings.units(pair),
        *findings.lone_adjustments(pair),
        *(findings.unknown_columns(pair) if imports is None else ()),
        *findings.lacking(pair, margins),
        *findings.withheld(pair),
        *use.findings,
        *supply.findings,
        *findings.imbalance(pair),
    )
    return replace(pair, supply=_with_headings(pair.supply), findings=found)


def _with_headings(supply: Table) -> Table:
    """A column with no heading goes by its role, so that a result can name it."""
    lines = supply.columns
    blank = {
        k: Label.called(f"{_HEADINGS[lines.roles[k]]} {k + 1}") for k in lines.accounts if not lines.labels[k].text
    }
    labels = Axis(blank.get(k, label) for k, label in enumerate(lines.labels))
    return replace(supply, columns=replace(lines, labels=labels)) if blank else supply


def _with_imports(supply: Table, use: Table, text: str) -> tuple[Table, Table]:
    """With a column, the parts of a subtotal, or several names joined with +, as imports."""
    tables = [supply, use]
    for k, table in enumerate(tables):
        column = table.columns.labels.find(text)
        parts = [] if column is None else list(table.columns.totals.get(column, [column]))
        if parts and set(parts) <= set(table.columns.accounts):
            tables[k] = replace(table, columns=with_roles(table.columns, dict.fromkeys(parts, Role.IMPORTS)))
            return tables[0], tables[1]
    if "+" in text:
        first, _, rest = text.partition("+")
        return _with_imports(*_with_imports(supply, use, first), rest)
    known = [label.text for table in tables for label in table.columns.labels.take(table.columns.accounts)]
    raise InputError(
        f"imports: {quote(text.strip())} is no column beside the industries. Name one of {listing(known, 4)}."
    )


def _named(table: Table, other: Table, row: str, column: str) -> Table:
    """A bare table takes the other's names for the sectors, and numbers its other lines."""

    def named(lines: Lines, theirs: Lines, stem: str) -> Lines:
        if lines.labels.labelled or not theirs.labels.labelled or len(lines.sectors) != len(theirs.sectors):
            return lines
        names = dict(zip(lines.sectors.tolist(), theirs.labels.take(theirs.sectors), strict=True))
        labels = (names.get(line) or Label.called(f"{stem} {line + 1}") for line in range(len(lines.labels)))
        labels = (new._replace(role=old.role) for new, old in zip(labels, lines.labels, strict=True))
        return replace(lines, labels=Axis(labels))

    return replace(table, rows=named(table.rows, other.rows, row), columns=named(table.columns, other.columns, column))
