"""A supply table as an office prints it: the role and the sign of each line around its products and industries."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, product

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Label
from ioxl.cells.labels.vocabulary import stated_role
from ioxl.compilation.accounts import Role
from ioxl.compilation.valuation import is_margin
from ioxl.tables.sums import add_rows, combination
from ioxl.tables.supply_use.roles import SECTORS, stated
from ioxl.tables.supply_use.use import check_total
from ioxl.tables.table import Table, Terms, Totals
from ioxl.tables.tolerance import Tolerance
from ioxl.tables.totals import fitted, outline, with_roles

LAYERS = {"imports": Role.IMPORTS, "margins": Role.MARGIN, "taxes": Role.TAX}
_SUM = vocabulary.SUPPLY | words.OUTPUT
_MOST_PARTS = 4  # of output by its kind: market, for own use, and other
_NEARLY_NETS = 0.75  # of a margin, what its suppliers must earn for it to be known by its figures before balancing


def sort_supply(
    block: Block, products: Sequence[int], industries: Sequence[int], known: tuple[Totals, Totals] = ({}, {})
) -> Table:
    """Beside the industries stand imports, margins and taxes; below the products, adjustments.

    ``known`` are the rows and the columns that another table shows to be parents of sectors, or unused.
    """
    parts: Totals = {column: {} for column in _parts_of_output(block, products, industries, known[1])}
    supply = outline(block, products, industries, (known[0], known[1] | parts), are_settled=True)
    used = np.logical_or(block.used[supply.rows.sectors].any(axis=0), block.numbers.any(axis=0))
    roles = {column: _layer(supply, column) if used[column] else Role.UNUSED for column in supply.columns.accounts}
    supply = replace(supply, columns=with_roles(supply.columns, roles))
    signs = _signs(supply)
    columns = with_roles(supply.columns, {column: Role.MEMO for column, sign in signs.items() if not sign}, signs)
    roles = {row: _below(supply, row, columns.accounts) for row in supply.rows.accounts}
    roles |= dict.fromkeys(supply.rows.having(Role.OUTPUT), Role.TOTAL)
    return replace(supply, rows=with_roles(supply.rows, roles), columns=columns)


def _parts_of_output(block: Block, products: Sequence[int], industries: Sequence[int], known: Totals) -> list[int]:
    """A few columns side by side that divide output in another way, such as market and other output."""
    values, others = block.numbers[list(products)].T, sorted(set(range(block.shape[1])) - {*industries, *known})
    output, tolerance = add_rows(values, list(industries)), Tolerance.of(values)
    free = [k for k in others if not (stated_role(block.columns[k]) or _by_words(block.columns[k]))]
    for width, start in product(range(2, _MOST_PARTS + 1), range(len(free))):
        run = free[start : start + width]
        is_whole = any(tolerance.adds_up(output, values[[k]]) for k in run)
        if len(run) == width and not is_whole and tolerance.adds_up(output, values[run], 0):
            return run
    return []


def layers_of(supply: Table, columns: list[int]) -> Floats:
    """These columns by the products, with their signs."""
    return supply.over_sectors("column", columns) * supply.columns.signs[columns, None]


def _layer(supply: Table, column: int) -> int:
    """What is left ``unexplained`` stands among the taxes, until the accounts or a finding say more."""
    label, line = supply.columns.labels[column], supply.over_sectors("column", [column])
    if (role := _told(supply, column)) is not None:
        return role
    if _SUM(label) and not words.is_total(label):
        return Role.TOTAL
    return Role.MEMO if "%" in label.name or supply.tolerance.is_finer(line)[0] else Role.TAX


def _by_words(label: Label | str) -> int | None:
    if vocabulary.TAX(label):
        return Role.TAX
    if words.IMPORTS(label) or vocabulary.ADJUSTMENT(label):
        return Role.IMPORTS
    return Role.MARGIN if vocabulary.MARGIN(label) else None


def _told(supply: Table, column: int) -> int | None:
    """By its label; by netting to zero, as a margin does; or by the total, heading or taxes that it stands in."""
    labels, line = supply.columns.labels, supply.over_sectors("column", [column])[0]
    label, role = labels[column], _by_words(labels[column])
    paid, earned = np.maximum(line, 0).sum(), np.maximum(-line, 0).sum()
    nets = min(paid, earned) > _NEARLY_NETS * max(paid, earned)
    if stated_role(label) or (_SUM(label) and not words.is_total(label) and not nets):
        return None if stated_role(label) in SECTORS else stated("supply", "column", label)
    if role is not None:
        return Role.MARGIN if role == Role.TAX and vocabulary.MARGIN(label) and is_margin(line) else role
    if nets:
        return Role.MARGIN
    sectors = set(supply.columns.sectors.tolist())
    for total in (total for total, terms in supply.columns.totals.items() if column in terms):
        terms, whole = supply.columns.totals[total].keys(), _by_words(labels[total])
        if terms & sectors and vocabulary.BASIC(labels[total]) and not words.OUTPUT(labels[total]):
            return Role.IMPORTS
        if whole is not None and not terms & sectors and {_by_words(labels[k]) for k in terms} <= {whole, None}:
            return whole
    adjustments = [row for row in supply.rows.others if vocabulary.ADJUSTMENT(supply.rows.labels[row])]
    if supply.block.numbers[adjustments, column].any():
        return Role.IMPORTS
    # A heading's span is not known, so a column of another kind ends it.
    kin = {_by_words(own) for own in labels.labels[:column] if own.group == label.group} - {None}
    if kin <= {_by_words(label.group)} and _by_words(label.group) is not None:
        return _by_words(label.group)
    sides = (range(column, -1, -1), range(column, len(labels)))
    known = ((k for k in side if k in sectors or k in supply.columns.totals or _by_words(labels[k])) for side in sides)
    is_among_taxes = all(any(k not in sectors and vocabulary.TAX(labels[k]) for k in islice(own, 1)) for own in known)
    return Role.TAX if is_among_taxes or supply.columns.signs[column] < 0 else None


def _below(supply: Table, row: int, layers: list[int]) -> int:
    """An adjustment; or a memo item, such as market output, which has only output and is plainly no product."""
    labels, line = supply.rows.labels, supply.block.numbers[row]
    if stated_role(labels[row]):
        return Role.ADJUSTMENT
    if vocabulary.is_surely_total(labels[row]) or not line.any():
        return Role.TOTAL if line.any() else Role.UNUSED
    if line[layers].any() or vocabulary.is_adjustment(labels[row]):
        return Role.ADJUSTMENT
    before = labels.take(range(supply.rows.sectors.max() + 1, row + 1))
    is_memo = any(vocabulary.is_plain_total(label) or vocabulary.NOT_A_PRODUCT(label) for label in before)
    is_memo = is_memo or is_whole(supply, "row") or not line[supply.columns.sectors].any()
    return Role.MEMO if is_memo else Role.ADJUSTMENT


def is_whole(supply: Table, noun: str) -> bool:
    """Whether a printed total shows, in every cell, that no other row or column is one more sector."""
    lines, summed = supply.lines(noun), supply.purchases if noun == "row" else supply.sales
    totals = supply.over_sectors(noun, list(lines.totals))
    return bool(np.any(supply.tolerance.agree(summed, totals, len(lines.sectors)).all(axis=1)))


def _signs(supply: Table) -> Terms:
    """How each column enters supply at purchasers' prices: subsidies may be positive, or stand beside net taxes."""
    columns, labels = supply.columns.accounts, supply.columns.labels
    lines, is_margins = layers_of(supply, columns), supply.columns.roles[columns] == Role.MARGIN
    is_positive = [
        vocabulary.is_subsidy(labels[c]) and (line >= 0).all() for c, line in zip(columns, lines, strict=True)
    ]
    signs = np.where(is_positive, -1.0, 1.0)
    for total, terms in supply.columns.totals.items():
        # Taxes that are another column and the subsidies are gross, so that column is net of them already.
        if vocabulary.TAX(labels[total]) and not vocabulary.is_subsidy(labels[total]) and len(terms) > 1:
            signs[np.isin(columns, list(terms)) & is_positive] = 0.0
    for total in supply.columns.totals:
        if vocabulary.SUPPLY(labels[total]) and lines[is_margins].any() and len(supply.columns.sectors):
            printed = supply.over_sectors("column", [total])[0]
            found = combination(printed, lines, supply.tolerance, signs, supply.sales)
            if found is not None and lines[is_margins & (found != 0)].any():  # or it is at basic prices
                signs = np.where(is_positive, found, np.where(found, found, 1.0))
    return dict(zip(columns, signs.tolist(), strict=True))


def unexplained(supply: Table) -> list[int]:
    """The columns that stand among the taxes only because they are nothing else."""
    return [k for k in supply.columns.having(Role.TAX) if _told(supply, k) is None and supply.block.numbers[:, k].any()]


def with_totals(supply: Table) -> Table:
    """``fitted``, with the finding if the products' supply does not add up to the largest of its printed totals."""
    supply = fitted(supply)
    labels, sectors = supply.columns.labels, set(supply.columns.sectors.tolist())
    check = partial(check_total, supply.block, supply.rows.sectors.tolist())
    sold = np.maximum(-layers_of(supply, supply.columns.having(Role.MARGIN)), 0).sum(axis=0)
    memos, claims = [], []
    for total, terms in supply.columns.totals.items():
        # Some offices show supply at basic prices without the trade that is sold as margins: it is no sum.
        is_unsold = vocabulary.BASIC(labels[total]) and not check(total, terms, sold)
        # Beside each product's output, another output is the industry's.
        if (is_unsold or (len(sectors) == 1 and terms.keys() == sectors)) and check(total, terms):
            memos.append(total)
        elif sectors & terms.keys() and (vocabulary.is_plain_total(labels[total]) or _SUM(labels[total])):
            claims.append(total)
    largest = max(claims, key=lambda total: supply.over_sectors("column", [total]).sum(), default=None)
    findings = () if largest is None else check(largest, supply.columns.totals[largest])
    return replace(supply, columns=with_roles(supply.columns, dict.fromkeys(memos, Role.MEMO)), findings=findings)
