"""Kilian's (1998) correction of a VAR's slopes for the bias of least squares, which understates persistence."""

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.fiscal.var import Var

_HALVINGS = 7  # finds the share of the bias to within 1%, the step that Kilian takes
_SQUARINGS = (5, 2, 2, 2, 3)  # between tests. They reach the power 16,384, which tells a root of 0.999 from 1
_SQUARED = 50_000  # numbers in one piece of companion matrices, which then stays in the processor's cache


def is_stable(slopes: Floats) -> Mask:
    """For draws x K x Kp slopes, whether every root of the companion matrix M is inside the unit circle.

    A power of M with a norm under 1 proves it, and one with a trace above Kp disproves it. Squaring finds either
    several times faster than eigenvalues. A root too close to 1 to tell counts as unstable.
    """
    draws, count, size = slopes.shape
    power = np.empty((draws, size, size))
    power[:, :-count], power[:, -count:] = np.eye(size - count, size, count), slopes
    stable, undecided = np.zeros(draws, dtype=bool), np.arange(draws)
    with np.errstate(over="ignore", invalid="ignore"):
        for squarings in _SQUARINGS:
            for _ in range(squarings):
                power = power @ power
            small = np.einsum("dij,dij->d", power, power) < 1
            stable[undecided[small]] = True
            left = ~small & (np.abs(np.einsum("dii->d", power)) <= size)
            power, undecided = power[left], undecided[left]
    return stable


def without_bias(slopes: Floats, bias: Floats, root: float = 1.0) -> Floats:
    """C - d bias, for draws x K x Kp slopes. d is 1, or as much as keeps a draw's roots under ``root``; 0 if none."""
    count, size = bias.shape
    shrink = root ** -np.arange(size // count, 0, -1.0).repeat(count)  # which divides every root by it
    draws, piece = slopes * shrink, max(_SQUARED // size**2, 1)
    shares = [_shares(draws[done : done + piece], bias * shrink) for done in range(0, len(draws), piece)]
    return slopes - bias * np.concatenate(shares)[:, None, None]


def recentred(draws: Floats, simulated: Floats, root: float) -> Floats:
    """Slopes drawn from the VAR with the slopes ``simulated``, less the bias twice: the draws' own, and that VAR's."""
    return without_bias(draws, 2 * (draws.mean(axis=0) - simulated), root)


def _shares(draws: Floats, bias: Floats) -> Floats:
    shares = is_stable(draws).astype(np.float64)
    stable = np.flatnonzero(shares)
    crossing = stable[~is_stable(draws[stable] - bias)]
    near, share = draws[crossing], np.zeros(len(crossing))
    for step in 0.5 ** np.arange(1, _HALVINGS + 1) if crossing.size else ():
        share += step * is_stable(near - (share + step)[:, None, None] * bias)
    shares[crossing] = share
    return shares


def corrected(var: Var, bias: Floats) -> Var:
    """The VAR to simulate: corrected slopes, the fixed regressors fitted again, and residuals of the right size."""
    return var.with_slopes(without_bias(var.slopes[None], bias)[0]).rescaled()
