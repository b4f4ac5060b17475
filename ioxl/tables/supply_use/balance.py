"""What the products' balances show: the prices of the uses, which lines count, and what an unnamed row is."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.pairing import find
from ioxl.cells.labels.vocabulary import stated_role
from ioxl.compilation.accounts import Role
from ioxl.tables.sums import combination
from ioxl.tables.supply_use.supply import layers_of, unexplained
from ioxl.tables.supply_use.use import NEARLY_CANCELS, cancels, sort_use
from ioxl.tables.table import Table
from ioxl.tables.tolerance import BALANCED, DRAFT
from ioxl.tables.totals import with_roles

_OTHER_PRICES = 0.5  # of the gaps: what another valuation must at least remove, to be believed over the usual one
_FEW_PRODUCTS, _NEARLY_EXACT = 12, 0.02  # and among so few, where errors of measurement could do as much by chance
_SAME_TAXES = 0.02  # of the rows of taxes: columns that come nearer to them are the same taxes
_PLAINLY_BETTER = 0.25  # of a draft's gaps: what may be left of them without a column, for it to be a memo
_ENOUGH_PRODUCTS = 5  # among fewer, a column could match the gaps by chance
_NEEDED = words.HOUSEHOLDS | words.GOVERNMENT | words.CAPITAL | words.EXPORTS | words.IMPORTS


def settle(supply: Table, outlined: Table) -> tuple[Table, Table, Mask]:
    """Both tables without the columns that no balance needs, and the columns of supply that the uses include."""
    use = sort_use(outlined, supply)
    valued, priced = _valuation(supply, use)
    layers, uses = (dict.fromkeys(columns, Role.MEMO) for columns in _memos(valued, priced, use))
    if layers or uses:
        supply = replace(supply, columns=with_roles(supply.columns, layers))
        if uses:  # a subtotal among the final uses would make value added look like spending
            use = sort_use(replace(outlined, columns=with_roles(outlined.columns, uses)), supply)
        valued, priced = _valuation(supply, use)
    if roles := _unnamed_rows(valued, priced, use):
        use = replace(use, rows=with_roles(use.rows, roles))
        valued, priced = _valuation(supply, use)
    return valued, use, priced


def _valuation(supply: Table, use: Table) -> tuple[Table, Mask]:
    """Supply with the signs that the uses bear out, and which of its columns those include.

    What use has a line for is not in its products, unless that line is another tax, such as VAT. For the rest,
    purchasers' prices are the rule. The figures decide against either only if they plainly fit better.
    """
    columns, p = supply.columns.accounts, len(use.rows.sectors)
    values = supply.over_sectors("column", columns).T
    roles, signs = supply.columns.roles[columns], supply.columns.signs[columns]
    uses = use.sales + use.in_accounts("column") - supply.sales
    rows = use.rows.having(Role.TAX)
    paid = use.block.numbers[np.ix_(rows, use.columns.counted)] * use.rows.signs[rows, None]
    paid = paid[paid.any(axis=1)]

    def gap(priced: Mask, signs: Floats) -> float:
        gaps = np.sort(np.abs(values @ (priced * signs) - uses))
        return float(gaps[: p - (p > 3)].sum())  # without the worst, where one mistyped figure could outweigh all

    def result(priced: Mask, signs: Floats) -> tuple[Table, Mask]:
        """A sign of 0 says that another column has the amount already."""
        own = dict(zip(columns, signs.tolist(), strict=True))
        lines = with_roles(supply.columns, {column: Role.MEMO for column in own if not own[column]}, own)
        return replace(supply, columns=lines), ~np.isin(np.arange(len(lines.labels)), np.compress(~priced, columns))

    shown = [role for role in (Role.IMPORTS, Role.TAX) if role in use.rows.roles or role in use.columns.roles]
    shown = [role for role in shown if role != Role.TAX or len(paid)]  # a form may have the row, and leave it empty
    choices = [[], [Role.MARGIN], [Role.TAX], [Role.MARGIN, Role.TAX], [Role.MARGIN, Role.TAX, Role.IMPORTS]]
    if Role.TAX in shown:
        choices.insert(0, [Role.MARGIN])
    usual, *others = (~np.isin(roles, [*left_out, *shown]) for left_out in choices)
    if Role.FINAL_USE not in use.columns.roles:
        return result(usual, signs)
    better = _OTHER_PRICES if p > _FEW_PRODUCTS else _NEARLY_EXACT

    def tax_gap(signs: Floats) -> float:
        """Taxes that have left the products show their signs only in their own rows."""
        taxes = values.sum(axis=0) @ (signs * (roles == Role.TAX))
        return float(abs(taxes - paid.sum())) if len(paid) else gap(usual, signs)

    subsidies = [k for k, label in enumerate(supply.columns.labels.take(columns)) if vocabulary.is_subsidy(label)]
    taxes = np.flatnonzero(roles == Role.TAX).tolist()
    unnamed = [k for k in taxes if k not in subsidies and len(taxes) > 1 and (values[:, k] >= 0).all()]

    def signed(miss: Callable[[Floats], float], suspects: list[int]) -> Floats:
        found = signs
        for k, sign in [*product(subsidies, (1, 0)), *product(suspects, (-1,))]:
            other = np.where(np.arange(len(signs)) == k, sign, found)
            found = other if miss(other) < better * miss(found) else found
        return found

    # Only the products' many gaps can show subsidies under an unknown label: one total could fit by chance.
    own = signed(tax_gap, [] if len(paid) else unnamed)
    best = min(others, key=lambda priced: gap(priced, own))
    best = best if gap(best, own) < better * gap(usual, own) else usual
    if Role.TAX in shown and tax_gap(own) > _SAME_TAXES * np.abs(paid).sum():
        taxed = ~np.isin(roles, [role for role in shown if role != Role.TAX])
        other = signed(partial(gap, taxed), unnamed)
        if gap(taxed, other) < better * gap(best, own):
            return result(taxed, other)
    return result(best, own)


def _memos(supply: Table, priced: Mask, use: Table) -> tuple[list[int], list[int]]:
    """The columns of each table without which the products balance: such as output by market, or a subtotal."""
    layers, labels = supply.columns.accounts, use.columns.labels
    gaps = supply.sales + priced[layers] @ layers_of(supply, layers) - use.sales - use.in_accounts("column")
    uses = [column for column in use.columns.accounts if not (stated_role(labels[column]) or _NEEDED(labels[column]))]
    terms = len(use.columns.counted) + len(supply.columns.counted)
    unknown = unexplained(supply)
    is_free = np.array([column in unknown for column in layers] + [True] * len(uses), dtype=bool)
    if use.tolerance.holds(supply.sales, supply.sales - gaps, terms, BALANCED) or not is_free.any():
        return [], []
    lines = np.vstack([-layers_of(supply, layers), layers_of(use, uses)])
    usual = np.append(priced[layers], np.ones(len(uses))).astype(float)
    signs = combination(supply.sales, lines, use.tolerance, usual, supply.sales - gaps - usual @ lines, BALANCED)
    if signs is None and len(gaps) >= _ENOUGH_PRODUCTS:  # a draft, so compare rivals
        left = np.where(is_free & (usual != 0), np.abs(gaps + lines).sum(axis=1), np.inf)
        most = min(_PLAINLY_BETTER * np.abs(gaps).sum(), DRAFT * supply.sales.sum())
        is_free = (left == left.min()) & (left <= most)
        signs = usual * ~is_free
    if signs is None or (signs[len(layers) :] < 0).any():
        return [], []
    in_supply, in_use = np.split(is_free & (signs == 0), [len(layers)])
    # Beside uses at basic prices, a column that they leave out may well be a tax.
    is_valued = signs[: len(layers)][np.isin(supply.columns.roles[layers], (Role.MARGIN, Role.TAX))].any()
    return np.compress(in_supply & is_valued, layers).tolist(), np.compress(in_use, uses).tolist()


def _unnamed_rows(supply: Table, priced: Mask, use: Table) -> dict[int, int]:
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
            if np.isclose(cells[row].sum(), [*amounts, amounts.sum()], rtol=_SAME_TAXES, atol=0).any():
                roles[row] = role
    has_imports = priced[supply.columns.having(Role.IMPORTS)].any() or Role.IMPORTS in roles.values()
    has_taxes = Role.TAX in supply.columns.roles or Role.TAX in rows.roles
    rest = [row for row in lone if row not in roles]
    if has_imports and not has_taxes and len(rest) == 1 and any(rows.sectors.max() < k < rest[0] for k in rows.totals):
        roles[rest[0]] = Role.TAX
    return roles
