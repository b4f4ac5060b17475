"""What the products' balances show of the lines around the sectors: which of them count, and what an unnamed row is."""

from dataclasses import replace

import numpy as np

from ioxl.arrays import Mask
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.pairing import find
from ioxl.cells.labels.vocabulary import stated_role
from ioxl.compilation.accounts import Role
from ioxl.tables.sums import combination
from ioxl.tables.supply_use.supply import layers_of, unexplained
from ioxl.tables.supply_use.use import NEARLY_CANCELS, cancels, sort_use
from ioxl.tables.supply_use.valuation import SAME_TAXES, valuation
from ioxl.tables.table import Table
from ioxl.tables.tolerance import BALANCED, DRAFT
from ioxl.tables.totals import with_roles

_PLAINLY_BETTER = 0.25  # of a draft's gaps: what may be left of them without a column, for it to be a memo
_ENOUGH_PRODUCTS = 5  # among fewer, a column could match the gaps by chance
_NEEDED = words.HOUSEHOLDS | words.GOVERNMENT | words.CAPITAL | words.EXPORTS | words.IMPORTS


def settle(supply: Table, outlined: Table) -> tuple[Table, Table, Mask]:
    """Both tables without the columns that no balance needs, and the columns of supply that the uses include."""
    use = sort_use(outlined, supply)
    if not use.columns.accounts:
        supply, priced = valuation(supply, use)
        return supply, use, priced
    layers, uses = (dict.fromkeys(columns, Role.MEMO) for columns in _memos(supply, use))
    supply = replace(supply, columns=with_roles(supply.columns, layers))
    if uses:  # a subtotal among the final uses would make value added look like spending
        use = sort_use(replace(outlined, columns=with_roles(outlined.columns, uses)), supply)
    use = _with_unnamed_rows(*valuation(supply, use), use)
    supply, priced = valuation(supply, use)
    return supply, use, priced


def _memos(supply: Table, use: Table) -> tuple[list[int], list[int]]:
    """The columns of each table without which the products balance: such as output by market, or a subtotal."""
    valued, priced = valuation(supply, use)
    layers, labels = valued.columns.accounts, use.columns.labels
    gaps = supply.sales + priced[layers] @ layers_of(valued, layers) - use.sales - use.in_accounts("column")
    uses = [column for column in use.columns.accounts if not (stated_role(labels[column]) or _NEEDED(labels[column]))]
    terms = len(use.columns.counted) + len(supply.columns.counted)
    if use.tolerance.holds(supply.sales, supply.sales - gaps, terms, BALANCED):
        return [], []
    lines = np.vstack([-layers_of(valued, layers), layers_of(use, uses)])
    usual, unknown = np.append(priced[layers], np.ones(len(uses))).astype(float), unexplained(valued)
    is_free = np.array([column in unknown for column in layers] + [True] * len(uses), dtype=bool)
    if not is_free.any():
        return [], []
    signs = combination(supply.sales, lines, use.tolerance, usual, supply.sales - gaps - usual @ lines, BALANCED)
    if signs is None and len(gaps) >= _ENOUGH_PRODUCTS:  # a draft, so compare rivals
        left = np.where(is_free & (usual != 0), np.abs(gaps + lines).sum(axis=1), np.inf)
        most = min(_PLAINLY_BETTER * np.abs(gaps).sum(), DRAFT * supply.sales.sum())
        is_free = (left == left.min()) & (left <= most)
        signs = usual * ~is_free
    if signs is None or (signs[len(layers) :] < 0).any():
        return [], []
    is_memo = is_free & (signs == 0)
    # Beside uses at basic prices, a column that they leave out may well be a tax.
    is_memo[: len(layers)] &= bool(
        signs[: len(layers)][np.isin(valued.columns.roles[layers], (Role.MARGIN, Role.TAX))].any()
    )
    return np.compress(is_memo[: len(layers)], layers).tolist(), np.compress(is_memo[len(layers) :], uses).tolist()


def _with_unnamed_rows(supply: Table, priced: Mask, use: Table) -> Table:
    """A row of spending that supply lacks is the imports or taxes that the products leave out, if it is as large.

    Where they include the imports and supply has no taxes, the one such row below their total is the taxes.
    """
    rows, cells = use.rows, use.block.numbers[:, use.columns.counted]
    lone = [
        row
        for row in rows.having(Role.ADJUSTMENT)
        if not (vocabulary.is_adjustment(label := rows.labels[row]) or stated_role(label))
        and find(supply.rows.labels, label) is None
        and not cancels(cells[row], NEARLY_CANCELS)
    ]
    roles: dict[int, int] = {}
    for role in (Role.IMPORTS, Role.TAX):
        amounts = layers_of(supply, [k for k in supply.columns.having(role) if not priced[k]]).sum(axis=1)
        for row in lone:
            if np.isclose(cells[row].sum(), [*amounts, amounts.sum()], rtol=SAME_TAXES, atol=0).any():
                roles[row] = role
    has_imports = priced[supply.columns.having(Role.IMPORTS)].any() or Role.IMPORTS in roles.values()
    has_taxes = Role.TAX in supply.columns.roles or Role.TAX in rows.roles
    rest = [row for row in lone if row not in roles]
    if has_imports and not has_taxes and len(rest) == 1 and any(rows.sectors.max() < k < rest[0] for k in rows.totals):
        roles[rest[0]] = Role.TAX
    return replace(use, rows=with_roles(rows, roles))
