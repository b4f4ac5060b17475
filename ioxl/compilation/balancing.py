"""GRAS: scale a matrix to given row and column totals, keeping signs and zeros.

With P the positive cells and N the negative ones, x_ij = r_i p_ij s_j - n_ij / (r_i s_j) (Junius and Oosterhaven 2003,
as corrected by Temurshoev, Miller and Bouwmeester 2013).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ioxl.arrays import Floats, Mask

_SETTLED = 1e-13  # of a line's size: about what adding up its cells loses
_SWEEPS = 200  # scaling in turn that has not settled by now is crawling, and Newton's method takes over
_NEWTON_STEPS = 80  # a guard only: near a solution, each step doubles the digits
_RUNAWAY = 150  # the log of a factor: the product of two must not overflow
_RIDGE = 1e-13  # added to the diagonal, it pins the factor that r and s can trade
_LONGEST_STEP = 5  # in the log of a cell, since Newton's quadratic is a poor guide further out
_SHORTEST_STEP = 1e-9  # of Newton's step: a search that is cut to this has stalled
_CURVATURE = 0.9  # Armijo's rule: curvature may take back this much of the gain that the slope promises
_TINY = 1e-300  # in place of a divisor of zero
_CAPACITY = 2**29  # scipy's maximum flow works in 32-bit integers, and an open edge needs twice this
_SUM_NOISE = 1e-15  # of the grand total: what subtracting the fixed cells leaves of a total that they use up


@dataclass
class UnbalancedError(Exception):
    """No matrix with the prior's signs and zeros was found.

    If ``proved``, the totals of ``rows`` exceed those of ``columns`` by ``gap`` (or fall short, if it is negative), and
    no cell can make that up. Otherwise they mark the one line that stayed furthest from its total, by ``gap``.
    """

    rows: Mask
    columns: Mask
    gap: float
    proved: bool


class Parts(NamedTuple):
    """P and N. A cell has both if it stands for several that share one factor."""

    positive: Floats
    negative: Floats

    @classmethod
    def of(cls, matrix: Floats) -> "Parts":
        positive = np.maximum(matrix, 0)
        return cls(positive, positive - matrix)

    def sums(self) -> tuple[Floats, Floats]:
        """The rows' and then the columns' sums, and the same without signs."""
        positive, negative = (np.concatenate([part.sum(axis=1), part.sum(axis=0)]) for part in self)
        return positive - negative, positive + negative

    def turned(self) -> "Parts":
        return Parts(self.positive.T, self.negative.T)


def gras(prior: Floats, rows: Floats, columns: Floats, tolerance: float = 1e-9, noise: float = 0.0) -> Floats:
    """The balanced matrix. Each total is met within ``tolerance`` of its line's size, or ``noise``, or this raises."""
    positive, negative = gras_parts(Parts.of(prior), rows, columns, tolerance, noise)
    return positive - negative + 0.0


def gras_parts(prior: Parts, rows: Floats, columns: Floats, tolerance: float, noise: float) -> Parts:
    """As ``gras``, with the positive and negative parts apart."""
    prior = _without_vanishing(prior, rows, columns, noise)
    floor = max(noise / tolerance, np.finfo(float).tiny)

    def gaps(parts: Parts) -> tuple[Floats, Floats]:
        sums, size = parts.sums()
        absolute = np.concatenate([rows, columns]) - sums
        return absolute, np.abs(absolute) / np.maximum(size, floor)

    # A difference between the two grand totals is shared among the columns; `gaps` still judges by the totals given.
    aim = columns + (rows.sum() - columns.sum()) * np.abs(columns) / (np.abs(columns).sum() or 1.0)
    with np.errstate(all="ignore"):
        best, settled = _scale_in_turn(prior, rows, aim)
        if not settled:
            blocked = _bottleneck(prior, rows, aim)
            if blocked and abs(blocked.gap) > noise + tolerance * _involved(blocked, rows, columns):
                raise blocked
            best = min(best, _newton(best, rows, aim), key=lambda parts: gaps(parts)[1].max())
        absolute, relative = gaps(best)
    if not relative.max() <= tolerance:
        worst = np.arange(len(relative)) == np.argmax(relative)
        raise UnbalancedError(worst[: len(rows)], worst[len(rows) :], float(absolute[worst][0]), proved=False)
    return best


def to_total(cells: Floats, total: float) -> Floats:
    """One line scaled as GRAS would. Its sum shows whether its signs let it reach the total."""
    positive, negative = Parts.of(cells)
    if total == 0 and not (positive.any() and negative.any()):
        return np.zeros(cells.shape)
    with np.errstate(all="ignore"):
        factor = _factor(np.array(positive.sum()), np.array(negative.sum()), np.array(total))
    return positive * factor - negative / factor


def left_to_balance(fixed: Floats, rows: Floats, columns: Floats) -> tuple[Floats, Floats]:
    """The row (m) and column (n) totals, less the ``fixed`` cells (m x n, NaN where a cell is free)."""
    known = np.nan_to_num(fixed)
    return rows - known.sum(axis=1), columns - known.sum(axis=0)


def gras_around(prior: Floats, fixed: Floats, rows: Floats, columns: Floats, tolerance: float) -> Floats:
    """``gras`` with the ``fixed`` cells taken out first and put back after. Miller and Blair (2009), section 7.4."""
    noise = _SUM_NOISE * max(np.abs(rows).sum(), np.abs(columns).sum())
    free = np.where(np.isnan(fixed), prior, 0.0)
    return np.nan_to_num(fixed) + gras(free, *left_to_balance(fixed, rows, columns), tolerance, noise)


def _involved(blocked: UnbalancedError, rows: Floats, columns: Floats) -> float:
    return float(np.abs(rows[blocked.rows]).sum() + np.abs(columns[blocked.columns]).sum())


def _without_vanishing(prior: Parts, rows: Floats, columns: Floats, noise: float) -> Parts:
    """A line of one sign whose total is zero can only be all zeros; emptying it may do the same to others."""
    while True:
        positive, negative = prior.positive > 0, prior.negative > 0
        down = (np.abs(rows) <= noise) & (positive.any(axis=1) != negative.any(axis=1))
        across = (np.abs(columns) <= noise) & (positive.any(axis=0) != negative.any(axis=0))
        if not (down.any() or across.any()):
            return prior
        prior = Parts(*(np.where(down[:, None] | across, 0.0, part) for part in prior))


def _factor(positive: Floats, negative: Floats, total: Floats) -> Floats:
    """The root of r p - n / r = total, in the form that does not cancel; 1 where there is none."""
    root = np.hypot(total, 2 * np.sqrt(positive) * np.sqrt(negative))
    factor = np.where(total >= 0, (total + root) / (2 * positive), 2 * negative / (root - total))
    return np.where(np.isfinite(factor) & (factor > 0), factor, 1.0)


def _scale_in_turn(prior: Parts, rows: Floats, columns: Floats) -> tuple[Parts, bool]:
    positive, negative = prior
    r, s = np.ones(len(rows)), np.ones(len(columns))
    settled = False
    for sweep in range(_SWEEPS):
        p, n = positive @ s, negative @ (1 / s)
        if sweep and (np.abs(r * p - n / r - rows) <= _SETTLED * (r * p + n / r)).all():
            p, n = r @ positive, (1 / r) @ negative
            settled = bool((np.abs(s * p - n / s - columns) <= _SETTLED * (s * p + n / s)).all())
            break
        next_r = _factor(p, n, rows)
        next_s = _factor(next_r @ positive, (1 / next_r) @ negative, columns)
        if np.abs(np.log(np.concatenate([next_r, next_s]))).max() > _RUNAWAY:  # running away: there is no solution
            break
        r, s = next_r, next_s
    scale = np.outer(r, s)
    return Parts(positive * scale, negative / scale), settled


def _newton(start: Parts, rows: Floats, columns: Floats) -> Parts:
    """Newton's method on the logs of r and s, for the nearly separable matrices on which scaling in turn crawls."""
    if len(rows) < len(columns):
        return _newton(start.turned(), columns, rows).turned()
    positive, negative = start
    for _ in range(_NEWTON_STEPS):
        size, matrix = positive + negative, positive - negative
        down, across = size.sum(axis=1), size.sum(axis=0)
        row_gap, column_gap = rows - matrix.sum(axis=1), columns - matrix.sum(axis=0)
        if (np.abs(row_gap) <= _SETTLED * down).all() and (np.abs(column_gap) <= _SETTLED * across).all():
            break
        row_gap[down == 0], column_gap[across == 0] = 0.0, 0.0
        down[down == 0], across[across == 0] = 1.0, 1.0
        mix = size / down[:, None]
        try:
            b = np.linalg.solve(np.diag(across * (1 + _RIDGE)) - size.T @ mix, column_gap - row_gap @ mix)
        except np.linalg.LinAlgError:
            break
        a = row_gap / down - mix @ b
        change, slope = (size > 0) * (a[:, None] + b), row_gap @ a + column_gap @ b
        step = min(1.0, _LONGEST_STEP / max(np.abs(change).max(), _TINY))
        while step > _SHORTEST_STEP:
            rise = np.expm1(step * change)
            fall = -rise / (1 + rise)
            curvature = (positive * (rise - step * change) + negative * (fall + step * change)).sum()
            if curvature <= _CURVATURE * step * slope:
                break
            step /= 2
        else:
            break
        positive, negative = positive * (1 + rise), negative / (1 + rise)
    return Parts(positive, negative)


def _bottleneck(prior: Parts, rows: Floats, columns: Floats) -> UnbalancedError | None:
    """The lines whose totals the zeros and signs put out of reach, from a minimum cut; None if there are none.

    A positive cell carries value from its row to its column, and a negative one back, without limit.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    m = len(rows)
    excess = np.concatenate([rows, -columns])
    if not 0 < np.abs(excess).sum() < np.inf:
        return None
    (pi, pj), (ni, nj) = np.nonzero(prior.positive), np.nonzero(prior.negative)
    tails, heads = np.concatenate([pi, nj + m]), np.concatenate([pj + m, ni])
    source, sink = len(excess), len(excess) + 1

    def trapped(excess: Floats, tails: np.ndarray, heads: np.ndarray) -> Mask:
        """The nodes whose excess has no way out."""
        capacity = np.ceil(np.abs(excess) / np.abs(excess).sum() * _CAPACITY).astype(np.int32)
        nodes = np.arange(len(excess))
        edges = (
            np.concatenate([tails, np.where(excess > 0, source, nodes)]).astype(np.int32),
            np.concatenate([heads, np.where(excess > 0, nodes, sink)]).astype(np.int32),
        )
        limits = np.concatenate([np.full(len(tails), 2 * _CAPACITY, dtype=np.int32), capacity])
        graph = csr_matrix((limits, edges), shape=(sink + 1, sink + 1))
        spare = (graph - maximum_flow(graph, source, sink).flow) > 0
        return np.isin(nodes, breadth_first_order(spare, source, return_predecessors=False))

    # One line that cannot reach its total is the plainest account, and too small a line would be lost in the rounding.
    nodes = np.arange(len(excess))
    alone = ((excess > 0) & ~np.isin(nodes, tails)) | ((excess < 0) & ~np.isin(nodes, heads))
    if alone.any():
        found = [nodes == np.argmax(np.abs(excess) * alone)]
    else:
        over, under = trapped(excess, tails, heads), trapped(-excess, heads, tails)
        found = [cut for cut, sign in ((over, 1), (under, -1)) if sign * excess[cut].sum() > 0]
    if not found:
        return None
    cut = min(found, key=np.count_nonzero)
    return UnbalancedError(cut[:m], cut[m:], float(excess[cut].sum()), proved=True)
