"""Valuation matrices: margins, taxes and imports by product, spread over each product's uses.

Rows are products and columns are uses, intermediate and final. ``products`` names the rows for messages.
"""

from collections.abc import Sequence

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.compilation.balancing import gras
from ioxl.errors import InputError, amount, quote

NET_MARGIN = 1e-4  # of the margins paid: what an office's rounding can leave of a column that nets to zero
_WHOLE_NET_MARGIN = 0.01  # likewise where the figures are whole numbers, and so few that rounding counts for more
_CANCELLED = 1e-9  # of a product's uses: a sum this small is zero but for rounding in the arithmetic
_OVERDRAWN = 1e-3  # of a use: how far below zero rounding in print can take what is left of it
_OVERDRAWN_UNITS = 2  # and the printed units that a small product's row can lose besides
_UNLIKE = 0.01  # of a product's imports: the part that is first taken to go where its domestic output does not


def is_margin(totals: Floats) -> bool:
    """Whether a supply table's column moves value between products, and so adds up to zero."""
    paid, net = totals[totals > 0].sum(), abs(totals.sum())
    if not (paid > 0 and (totals < 0).any()):
        return False
    rounding = 0.5 * np.sqrt(np.count_nonzero(totals)) if (totals == np.round(totals)).all() else 0.0
    return bool(net <= max(NET_MARGIN * paid, min(rounding, _WHOLE_NET_MARGIN * paid)))


def is_margin_matrix(matrix: Floats) -> bool:
    """Whether a valuation matrix holds its suppliers' negative rows, and so adds up to zero."""
    return is_margin(matrix.sum(axis=1)) and is_margin(matrix.ravel())


def earnings(totals: Floats) -> Floats:
    """What each product earns by supplying a margin: minus its negative entry in the margin's column."""
    return np.maximum(-totals, 0)


def spread(use: Floats, totals: Floats, weights: Floats | None, products: Sequence[str], argument: str) -> Floats:
    """t_ij = t_i w_ij u_ij / sum_k w_ik u_ik: one rate per product, scaled by each use's weight."""
    base = use if weights is None else use * weights
    carried = base.sum(axis=1)
    # Uses that cancel, as a fall in inventories can make them, would give a rate of any size.
    stuck = (totals != 0) & (np.abs(carried) <= _CANCELLED * np.abs(base).sum(axis=1))
    if stuck.any():
        i = int(np.argmax(stuck))
        cause, cure = "it has no uses", "Check that both ranges list the same products."
        if use[i].any():
            cause, cure = "the uses that may carry it add up to zero", "Exempt fewer uses, or correct the amount."
        raise InputError(
            f"{argument}: {amount(totals[i])} for product {quote(products[i])} cannot be spread, because {cause}. "
            f"{cure}"
        )
    rates = np.divide(totals, carried, out=np.zeros_like(totals), where=totals != 0)
    return base * rates[:, None] + 0.0


def taxed(use: Floats, margins: Sequence[Floats]) -> Floats:
    """What bears each product's taxes: its uses; or, if it is sold only as a margin, what each use pays it."""
    return np.where(use.any(axis=1, keepdims=True), use, take_out(use, margins))


def to_suppliers(margins: Floats, shares: Floats) -> Floats:
    """The margins paid in each column, entered with a minus sign in their suppliers' rows, so that columns net to 0."""
    return margins - np.outer(shares / shares.sum(), margins.sum(axis=0))


def margin_matrix(
    use: Floats, totals: Floats, shares: Floats, weights: Floats | None, products: Sequence[str], argument: str
) -> Floats:
    """A margin with its suppliers' ``shares`` (by product) given. Their own negative entries are not spread."""
    paid = np.where(shares > 0, np.maximum(totals, 0), totals)
    return to_suppliers(spread(use, paid, weights, products, argument), shares)


def valuation_matrix(
    use: Floats, totals: Floats, weights: Floats | None, products: Sequence[str], argument: str
) -> Floats:
    """A supply table's column as a matrix. If it is a margin, its negative entries are the suppliers."""
    rule = weights, products, argument
    return margin_matrix(use, totals, earnings(totals), *rule) if is_margin(totals) else spread(use, totals, *rule)


def import_matrix(use: Floats, imports: Floats, exempt: Sequence[int], products: Sequence[str]) -> Floats:
    """m_ij = m_i u_ij / sum_k u_ik over the uses that are not ``exempt``: all buyers import the same share.

    The proportionality assumption: Eurostat Manual (2008), chapter 7.
    """
    weights = np.ones(use.shape[1])
    weights[list(exempt)] = 0.0
    return spread(use, imports, weights, products, "imports")


def imports_beside(domestic: Floats, by_product: Floats, by_use: Floats) -> Floats:
    """The imports that go with ``domestic`` uses: their pattern, scaled by GRAS to the imports of each product and use.

    Uses whose imports are NaN share what the others leave. The products' totals are scaled to those of the uses.
    """
    sizes, wanted = np.abs(domestic), np.maximum(by_product, 0)
    seed = sizes / np.maximum(sizes.sum(axis=1, keepdims=True), 1e-300) + _UNLIKE * sizes.sum(axis=0) / sizes.sum()
    likely = wanted @ seed * np.isnan(by_use)
    rest = max(wanted.sum() - np.nansum(by_use), 0) * likely / (likely.sum() or 1)
    columns = np.nan_to_num(by_use) + rest
    seed = (seed + _CANCELLED) * wanted[:, None] * np.sign(columns)
    return gras(seed, wanted * columns.sum() / wanted.sum(), columns, noise=_CANCELLED * wanted.sum())


def rival_imports(domestic: Floats, imports: Floats, is_export: Mask, rates: Floats) -> list[Floats]:
    """Two other spreads with the same totals by product and by use, to show how far a tax's yield rests on the first.

    The more of a product is imported, the less its domestic uses tell. So in one, that share of its imports goes where
    all imports go, and so do all re-exports. In the other, the largest ``rates`` halve the odds of being re-exported.
    """
    rows, columns = imports.sum(axis=1), imports.sum(axis=0)
    mix, taxed = np.outer(rows, columns) / rows.sum(), np.abs(rates) / (np.abs(rates).max() or 1)
    imported = rows / np.maximum(rows + np.abs(domestic) @ ~is_export, 1e-300)
    alike = imports + (mix - imports) * np.where(is_export, 1, imported[:, None])
    at_home = imports * (1 - np.outer(taxed, is_export) / 2)
    return [gras(seed, rows, columns, noise=_CANCELLED * rows.sum()) for seed in (alike, at_home)]


def are_with_suppliers(use: Floats, margins: Floats) -> bool:
    """Whether the suppliers' rows of ``use`` hold the ``margins`` already: in every use, and in some use nothing else.

    At purchasers' prices those rows have only direct purchases, and capital formation, for one, makes none.
    """
    suppliers = margins.sum(axis=1) < 0
    earned = -margins[suppliers].sum(axis=0)
    direct = use[suppliers].sum(axis=0)[earned > 0] / earned[earned > 0] - 1
    return bool(len(direct) > 1 and direct.min() > -_OVERDRAWN and np.abs(direct).min() < NET_MARGIN)


def take_out(use: Floats, matrices: Sequence[Floats]) -> Floats:
    """U - sum(M): the uses without these margins, taxes or imports."""
    left = use.copy()
    for matrix in matrices:
        left -= matrix
    return left


def overdrawn(use: Floats, left: Floats, by_cell: bool) -> tuple[int, Mask] | None:
    """The first product of which more was taken out than there is, and its uses that show it.

    Without ``by_cell`` only whole rows count: a matrix that an office made is trusted cell by cell.
    """
    # A supplier's cell is rightly negative where the margins that it earns are, as on a fall in inventories.
    over = (use > 0) & (left < -_OVERDRAWN * use) & (left.sum(axis=1) < use.sum(axis=1))[:, None] & by_cell
    short = (use.sum(axis=1) > 0) & (left.sum(axis=1) < -_OVERDRAWN * np.abs(use).sum(axis=1) - _OVERDRAWN_UNITS)
    if not (over.any() or short.any()):
        return None
    product = int(np.argmax(over.any(axis=1) | short))
    return product, over[product] if over[product].any() else np.ones(use.shape[1], dtype=bool)
