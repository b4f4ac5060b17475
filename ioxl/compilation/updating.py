"""SUT-RAS: last year's supply and use tables, scaled to this year's column totals (Temurshoev and Timmer 2011).

It is GRAS on supply beside negated use, with row totals of zero. So a product's output need not be known: it comes out
where its supply meets its uses.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ioxl.arrays import Floats, Indices, Mask
from ioxl.compilation.accounts import NONE, Accounts, Role
from ioxl.compilation.balancing import Parts, UnbalancedError, gras_parts, to_total

MET = 1e-9  # of a line's size
_SUM_NOISE = 1e-15  # of all the totals: what subtracting the fixed cells leaves of a total that they use up


class Total(NamedTuple):
    """The new sum over the products of some columns. Those of supply count first, and then those of use."""

    columns: list[int]
    value: float


@dataclass
class TotalsDisagreeError(Exception):
    """Every column has a total, and those of supply add up to something else than those of use."""

    supply: float
    use: float


@dataclass
class OutOfReachError(Exception):
    """Zeros and signs keep these products, and these columns (counted as in ``Total``), ``gap`` from their totals."""

    products: Indices
    columns: list[int]
    gap: float


def update(old: Accounts, totals: Sequence[Total], fixed: Sequence[Floats] | None) -> Accounts:
    """``fixed`` has the shapes of supply and use, with NaN where a cell is free. Totals share no column."""
    p, width = old.products, len(old.priced)
    prior = np.hstack([old.supply.values[:p], -old.use.values[:p]])
    free, known = prior, np.broadcast_to(0.0, prior.shape)
    if fixed:
        stated = np.hstack([fixed[0][:p], -fixed[1][:p]])
        free, known = np.where(np.isnan(stated), prior, 0.0), np.nan_to_num(stated)
    given, sums = {column for total in totals for column in total.columns}, known.sum(axis=0).tolist()
    margins = [k for k in np.flatnonzero(old.supply.columns == Role.MARGIN).tolist() if k not in given]
    every = [*totals, *(Total([k], -old.supply.values[p:, k].sum()) for k in margins)]
    left = [Total(own, (value if own[0] < width else -value) - sum(sums[k] for k in own)) for own, value in every]
    joined = np.concatenate([old.priced, np.ones(len(old.use.columns), dtype=bool)])
    inner = [total for total in left if joined[total.columns[0]]]
    rest = sorted(set(np.flatnonzero(joined & free.any(axis=0)).tolist()).difference(*(t.columns for t in inner)))
    rows = -known.sum(axis=1, where=joined)
    size = np.abs(rows).sum() + sum(abs(total.value) for total in inner)
    gap = rows.sum() - sum(total.value for total in inner)
    if not rest and abs(gap) > MET * size:
        used = sum(t.value for t in inner if t.columns[0] >= width) + sum(sums[width:])
        raise TotalsDisagreeError(float(-used - gap), float(-used))
    # GRAS can trade a factor between the rows and the columns, so free columns need only share theirs.
    new = _scale(free, rows, [*inner, *([Total(rest, gap)] if rest else [])], _SUM_NOISE * size)
    new += known
    # Imports, margins and taxes that the uses leave out move with their product.
    if not joined.all():
        grown = growth(prior[:, :width][:, old.priced].T, new[:, :width][:, old.priced].T)
        new[:, ~joined] = free[:, ~joined] * grown[:, None]
    for columns, value in (total for total in left if not joined[total.columns[0]]):
        new[:, columns] = to_total(new[:, columns], value)
        if abs(new[:, columns].sum() - value) > MET * (abs(value) + np.abs(new[:, columns]).sum()):
            raise OutOfReachError(np.zeros(0, dtype=np.intp), columns, float(value - new[:, columns].sum()))
    new[:, ~joined] += known[:, ~joined]
    return with_rows_below(old, new[:, :width], -new[:, width:], fixed)


def _scale(prior: Floats, rows: Floats, totals: list[Total], noise: float) -> Floats:
    """GRAS, with one factor for all the columns of each total. Other columns come back as zeros."""
    firsts, result = [total.columns[0] for total in totals], np.zeros(prior.shape)
    merged = Parts.of(prior.take(firsts, axis=1))
    shared = {k: Parts.of(prior[:, total.columns]) for k, total in enumerate(totals) if len(total.columns) > 1}
    for k, parts in shared.items():
        merged.positive[:, k], merged.negative[:, k] = np.sum(parts, axis=2)
    try:
        scaled = gras_parts(merged, rows, np.array([total.value for total in totals]), MET, noise)
    except UnbalancedError as error:
        columns = [column for k in np.flatnonzero(error.columns) for column in totals[k].columns]
        raise OutOfReachError(np.flatnonzero(error.rows), columns, error.gap) from None
    result[:, firsts] = scaled.positive - scaled.negative
    for k, parts in shared.items():
        up, down = (new[:, k] / np.where(old[:, k], old[:, k], 1) for new, old in zip(scaled, merged, strict=True))
        result[:, totals[k].columns] = parts.positive * up[:, None] - parts.negative * down[:, None]
    return result


def growth(old: Floats, new: Floats) -> Floats:
    """Each column's size, new over old; that of the whole, for a column that was empty."""
    before, after = np.abs(old).sum(axis=0), np.abs(new).sum(axis=0)
    return np.divide(after, before, out=np.full(len(before), after.sum() / (before.sum() or 1.0)), where=before > 0)


def with_rows_below(old: Accounts, supply: Floats, use: Floats, fixed: Sequence[Floats] | None = None) -> Accounts:
    """New rows of products, with the rows below them brought into line.

    Adjustments, imports and taxes move with their column, and are then scaled to their amount in supply. The rows of
    value added keep their shares of what the inputs leave of output. Fixed cells may leave a gap, for the caller to
    find.
    """
    p, n = old.products, old.industries
    tables, frees, grown = [], [], growth(old.supply.values[:p, :n], supply[:, :n])
    for k, (side, top) in enumerate(zip(old.sides, (supply, use), strict=True)):
        below, is_added = side.values[p:].copy(), side.rows[p:] == Role.VALUE_ADDED
        if not is_added.all():
            below *= np.where(side.columns == Role.MARGIN, 1.0, growth(side.values[:p], top))
        below[is_added, :n] = side.values[p:][is_added, :n] * grown
        known = np.full(below.shape, np.nan) if fixed is None else fixed[k][p:]
        tables.append(np.vstack([top, np.where(np.isnan(known), below, known)]))
        frees.append(np.vstack([np.zeros(top.shape, dtype=bool), np.isnan(known)]))
    new = old.holding(*tables)
    for identity in {*old.supply.row_identities[p:], *old.use.row_identities[p:]} - {NONE}:
        _close_row(new, frees, identity)
    close_industries(new, frees[1])
    return new


def close_industries(accounts: Accounts, is_free: Mask) -> None:
    """Share what each industry's column lacks of its output among its free cells of value added. In place."""
    use, n = accounts.use, accounts.industries
    if (use.column_identities != NONE).any():
        is_added = use.rows == Role.VALUE_ADDED
        weights = np.abs(use.values[is_added, :n]) * is_free[is_added, :n]
        weights = np.where(weights.any(axis=0), weights, is_free[is_added, :n])
        shares = weights / np.where(weights.any(axis=0), weights.sum(axis=0), 1)
        use.values[is_added, :n] += shares * (accounts.output - use.values[:, :n].sum(axis=0))


def _close_row(accounts: Accounts, frees: list[Mask], identity: int) -> None:
    """Scale an identity's rows in use to its amount in supply; or else the reverse. In place."""
    supply, use = accounts.sides
    in_supply = np.outer(supply.row_identities == identity, accounts.priced)
    in_use = np.outer(use.row_identities == identity, np.ones(len(use.columns), dtype=bool))
    beside = supply.values[:, supply.column_identities == identity].sum()
    for own, within, free, other, across, sign in (
        (use, in_use, frees[1], supply, in_supply, 1),
        (supply, in_supply, frees[0], use, in_use, -1),
    ):
        total = other.values[across].sum() + sign * beside - own.values[within & ~free].sum()
        cells = own.values[within & free]
        if abs(total - cells.sum()) > MET * np.abs(cells).sum():
            own.values[within & free] = to_total(cells, total)
