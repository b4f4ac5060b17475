"""Splitting a sector so that the pieces add up to the original cells (Baranov 2000), and merging sectors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats, Indices, Mask
from ioxl.compilation.balancing import UnbalancedError, gras
from ioxl.compilation.valuation import NET_MARGIN
from ioxl.errors import InputError, amount, quote

_CANCELLED = 1e-9  # of the terms' size: a sum this small is zero but for rounding in the arithmetic
_UNSEEN = 1e-3  # of output: a smaller gap between it and the lines shown is rounding in print, not a missing line
_NOISE = 1e-12  # of the whole line: what subtracting the held pieces leaves of a total that they use up
_LEAST_SIZE = 1e-12  # of all output: an empty sector's weight, so that its parts can still share a cell


@dataclass(frozen=True)
class Division:
    """The sector's column (costs) or row (sales). ``weights`` and ``known`` are lines by parts, NaN if not given."""

    what: str
    names: Sequence[str]
    cells: Floats
    counted: Mask  # the lines that make up output; the others are memo items
    weights: Floats
    known: Floats
    output: float | None  # None if the parts need not balance


def _pieces(cells: Floats, weights: Floats, known: Floats, names: Sequence[str]) -> Floats:
    """The known pieces as they are, and the rest of each cell in proportion to the weights."""
    free = np.isnan(known)
    rest = cells - np.nansum(known, axis=1)
    rest[np.abs(rest) <= _CANCELLED * np.abs(cells)] = 0.0
    wrong = (rest != 0) & (
        ~free.any(axis=1) | ((rest * cells <= 0) & (np.nan_to_num(known) * rest[:, None] <= 0).all(axis=1))
    )
    for i in np.flatnonzero(wrong).tolist():
        raise InputError(
            f"known: the pieces of the cell for {quote(names[i])} come to {amount(cells[i] - rest[i])}, but the cell "
            f"is {amount(cells[i])}, a gap of {amount(-rest[i])}. Correct them, or leave one piece blank."
        )
    weights = np.where((weights * free).any(axis=1, keepdims=True), weights, 1.0) * free
    totals = weights.sum(axis=1, keepdims=True)
    return np.where(free, rest[:, None] * weights / np.where(totals == 0, 1, totals), known)


def divide(side: Division, shares: Floats) -> Floats:
    """Lines by parts. Each line's pieces add up to its cell, and each part's to its share of the total.

    What was not given takes up the difference: first the part of output that the table does not show, then the lines
    with no weights, and only then the weighted lines. Known pieces never move.
    """
    weighted = np.nansum(side.weights, axis=1) > 0
    weights = np.where(weighted[:, None], np.nan_to_num(side.weights), shares)
    pieces = _pieces(side.cells, weights, side.known, side.names)
    fixed = ~np.isnan(side.known)
    if side.output is None or not (weighted.any() or fixed.any()):
        return pieces
    unseen = side.output - side.cells[side.counted].sum()
    unseen = unseen if abs(unseen) > _UNSEEN * abs(side.output) else 0.0
    start = np.vstack([pieces[side.counted], unseen * shares])
    targets = shares * start.sum()
    loose = np.vstack([~fixed[side.counted], np.ones(len(shares), dtype=bool)])
    untouched = np.append((~weighted & (fixed.sum(axis=1) == 0))[side.counted], True)
    last = np.arange(len(start)) == len(start) - 1
    for lines in (last, untouched, np.ones_like(last)):
        movable = np.where(loose & lines[:, None], start, 0.0)
        held = start - movable
        try:
            moved = gras(movable, movable.sum(axis=1), targets - held.sum(axis=0), noise=_NOISE * np.abs(start).sum())
        except UnbalancedError:
            continue
        pieces[side.counted] = (held + moved)[:-1]
        return pieces
    gaps = start.sum(axis=0) - targets
    part = int(np.argmax(np.abs(gaps)))
    raise InputError(
        f"The {side.what} of part {part + 1} come to {amount(targets[part] + gaps[part])}, and its share allows "
        f"{amount(targets[part])}: a gap of {amount(gaps[part])} that the other cells cannot take up. Change the "
        "shares in parts, or loosen the weights and known cells."
    )


def split(table: Floats, sector: int, shares: Floats, costs: Division, sales: Division, own_known: Floats) -> Floats:
    """``table`` with row and column ``sector`` replaced by the parts'. ``own_known`` is for trade among them."""
    own, count = table[sector, sector], len(shares)
    if np.isnan(own_known).all():
        columns, rows = divide(costs, shares), divide(sales, shares)
        among = np.outer(rows[sector], columns[sector]) / own if own else np.zeros((count, count))
    else:
        leaning = [w if np.nan_to_num(w).any() else shares for w in (sales.weights[sector], costs.weights[sector])]
        weights = np.nan_to_num(np.outer(*leaning)).reshape(1, -1)
        among = _pieces(np.array([own]), weights, own_known.reshape(1, -1), [costs.names[sector]]).reshape(count, count)
        costs.known[sector], sales.known[sector] = among.sum(axis=0), among.sum(axis=1)
        columns, rows = divide(costs, shares), divide(sales, shares)
    down, across = (parent_places(length, sector, count) for length in table.shape)
    result = table[np.ix_(down, across)]
    parts = slice(sector, sector + count)
    result[:, parts], result[parts] = columns[down], rows[across].T
    result[parts, parts] = among
    return result


def add_up_subtotals(result: Floats, table: Floats, sector: int, shares: Floats, sums: Mapping[int, list[int]]) -> None:
    """In the ``result`` of ``split``, set the parts' subtotals, such as value added, to the sums of their terms.

    ``sums`` gives each subtotal's terms, as rows of ``table`` below the sectors. Its rounding goes by ``shares``.
    """
    count, parts = len(shares), slice(sector, sector + len(shares))
    for row, terms in sums.items():
        added = result[np.array(terms) + count - 1, parts].sum(axis=0)
        result[row + count - 1, parts] = added + shares * (table[row, sector] - added.sum())


def parent_places(length: int, sector: int, count: int) -> Indices:
    """For each line after the split, the line that it comes from."""
    return np.concatenate([np.arange(sector), np.full(count, sector), np.arange(sector + 1, length)])


def merge(values: Floats, down: Indices, across: Indices) -> Floats:
    """Add up rows and columns; ``down`` and ``across`` give each line's place in the result."""
    for places in (down, across):
        order = np.argsort(places, kind="stable")
        values = np.add.reduceat(values[order], np.flatnonzero(np.diff(places[order], prepend=-1)), axis=0).T
    return values


def split_weights(
    table: Floats, output: Floats | None, taxable: Floats, rows: Indices, columns: Indices
) -> tuple[Floats, Floats, Floats]:
    """The ``flows``, ``fallback`` and ``taxable`` of ``split_like``, each rows by columns. Baranov (2000), part II.

    ``table`` is the split table, whose n sectors come first, and ``taxable`` (n) the share of each one's sales that is
    not exempt. ``rows`` and ``columns`` give each piece's line in it, or -1. The fallback is x_i x_j, with inputs in
    place of output x if there is none, and 1 for a line that is no sector.
    """
    count = len(taxable)

    def along(values: Floats, places: Indices) -> Floats:
        return np.where((places >= 0) & (places < count), values[np.clip(places, 0, count - 1)], 1.0)

    sizes = np.abs(table[:count, :count].sum(axis=0) if output is None else output)
    sizes = np.maximum(sizes, _LEAST_SIZE * sizes.sum() or 1.0)
    flows = table[np.ix_(rows, columns)] * np.outer(rows >= 0, columns >= 0)
    # The exemption is the seller's. In a row of taxes by sector, the seller heads the column.
    sells = ((rows >= 0) & (rows < count))[:, None]
    rates = np.where(sells, along(taxable, rows)[:, None], along(taxable, columns))
    return flows, np.outer(along(sizes, rows), along(sizes, columns)), rates


def split_like(
    matrix: Floats, flows: Floats, fallback: Floats, taxable: Floats, down: Indices, across: Indices
) -> tuple[Floats, Mask]:
    """Each cell of ``matrix`` over its pieces, in proportion to their ``flows`` times their ``taxable`` share.

    ``down`` and ``across`` give each piece's cell. Where a cell's flows add up to nothing, ``fallback`` stands in.
    The mask marks the cells that no piece may carry.
    """
    cell = np.ix_(down, across)
    lacking = np.abs(merge(flows, down, across)) <= _CANCELLED * merge(np.abs(flows), down, across)
    base = np.where(lacking[cell], fallback, flows) * taxable
    totals = merge(base, down, across)
    rates = np.divide(matrix, totals, out=np.zeros_like(matrix), where=totals != 0)
    pieces = base * rates[cell]
    # In a matrix of margins the suppliers' negative rows follow what each part pays, so that columns still net to 0.
    suppliers = (matrix.sum(axis=1) < 0)[down]
    if suppliers.any() and np.abs(matrix.sum(axis=0)).sum() <= NET_MARGIN * np.abs(matrix).sum():
        earned = merge(pieces, np.arange(len(down)), across)[suppliers][:, across]
        paid = pieces[~suppliers].sum(axis=0)
        whole = np.bincount(across, paid)[across]
        pieces[suppliers] = np.where(whole != 0, earned * paid / np.where(whole == 0, 1, whole), pieces[suppliers])
    return pieces + 0.0, (totals == 0) & (matrix != 0)
