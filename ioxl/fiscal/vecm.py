"""A VAR with as many unit roots as its series allow.

With a trend and roots near 1, no correction of least squares reaches the unit root, so one bootstrap starts there.
The rank is chosen by the bootstrap of Cavaliere, Rahbek and Taylor (2012), which suits any fixed regressors.
"""

from dataclasses import replace
from itertools import accumulate

import numpy as np

from ioxl import cache
from ioxl.arrays import Floats
from ioxl.fiscal.bias import recentred
from ioxl.fiscal.resampling import random_rows, rebuilt, reduced_rank, trace_statistics
from ioxl.fiscal.var import Var, lagged

_TEST_DRAWS = 199
_TEST_SEED = 0  # not the user's: the rank, and so the band's width, would jump with it
_SIGNIFICANCE = 0.05


def least_rank(var: Var) -> int:
    """The fewest cointegrating relations that the trace test does not reject. K means that there is no unit root."""
    count = len(var.slopes)
    return cache.remember(
        ("rank", var.data, var.fixed, var.lags),
        lambda *_: next((rank for rank in range(count) if not _is_rejected(var, rank)), count),
    )


def _is_rejected(var: Var, rank: int) -> bool:
    """The p-value only rises with each draw, so they stop once it has passed the level."""
    null = replace(with_rank(var, rank), data=np.zeros(var.data.shape), drift=np.zeros(var.drift.shape))
    pieces = rebuilt(null, random_rows(_TEST_SEED, _TEST_DRAWS, var))
    observed = trace_statistics(var.data[None], var.basis, rank)
    counts = accumulate((trace_statistics(paths, var.basis, rank) >= observed).sum() for _, paths in pieces)
    return all((1 + count) / (1 + _TEST_DRAWS) <= _SIGNIFICANCE for count in counts)


def with_rank(var: Var, rank: int) -> Var:
    """The VAR to simulate: Johansen's estimate in levels, with its residuals times sqrt(T / degrees of freedom).

    If its largest root r exceeds 1, lag l is multiplied by r^-l, which divides every root by r.
    """
    count, lags = len(var.slopes), var.lags
    fitted = var.with_slopes(reduced_rank(var.data[None], var.basis, rank)[0][0])
    residuals = var.data[lags:] - lagged(var.data, lags) @ fitted.slopes.T - fitted.drift
    damping = max(abs(fitted.roots()[0]), 1.0) ** -np.arange(lags, 0, -1.0).repeat(count)
    return replace(var.with_slopes(fitted.slopes * damping), residuals=residuals).rescaled(count - rank)


def short_run_recentred(draws: Floats, simulated: Floats) -> Floats:
    """Draws x K x Kp slopes, with the bias taken out of the lagged changes' coefficients. The unit roots stay.

    Those are G_l = -(C_(l+1) + ... + C_p).
    """
    count, size = simulated.shape
    if size == count:
        return draws
    sums = np.kron(np.tri(size // count - 1, size // count).T, -np.eye(count))
    steps = np.eye(size - count, size, count) - np.eye(size - count, size)
    return np.asarray(draws + (recentred(draws @ sums, simulated @ sums, 1.0) - draws @ sums) @ steps)
