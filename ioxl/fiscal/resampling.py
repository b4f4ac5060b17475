"""Series rebuilt from a VAR's residuals and estimated again, many draws at once. The draws are the first axis.

As in R's vars: centred residuals, the observed first rows, and everything estimated again.
"""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ioxl.arrays import Floats, Indices
from ioxl.fiscal.var import ReducedForms, Var, factor, simulate, solve, triangle

_SIMULATED = 90_000  # numbers in one piece of simulated series: a larger one would be fresh memory each time
_REGRESSED = 50_000  # numbers in one piece of regressors, which then stays in the processor's cache
_FEWEST_DRAWS = 16  # in one piece: with fewer, the loop over quarters costs more than the arithmetic


def random_rows(seed: int, draws: int, var: Var, stream: int = 0, block: int = 1) -> Iterator[Indices]:
    """The residual rows of each draw, in pieces of draws x T. They run on for ``block`` rows at a time.

    They come from PCG64's raw stream, which numpy promises never to change, unlike its sampling methods.
    """
    source, rows = np.random.PCG64(seed).jumped(stream), len(var.residuals)
    piece = max(_SIMULATED // var.data.size, _FEWEST_DRAWS)
    for done in range(0, draws, piece):
        raw = source.random_raw((min(piece, draws - done), -(-rows // block)))
        raw >>= np.uint64(32)
        raw *= np.uint64(rows - block + 1)
        starts = (raw >> np.uint64(32)).view(np.int64)
        yield starts if block == 1 else (starts[:, :, None] + np.arange(block)).reshape(len(starts), -1)[:, :rows]


def rebuilt(var: Var, pieces: Iterable[Indices], block: int = 1) -> Iterator[tuple[Indices, Floats]]:
    """Each piece of rows, with the series (draws x N x K) that the VAR makes of those rows of its residuals."""
    lags, length = var.lags, len(var.residuals)
    # Each place in a block is centred on the mean of the rows that can fall there.
    means = [var.residuals[place : length - block + 1 + place].mean(axis=0) for place in range(block)]
    drift = var.drift - np.resize(means, var.drift.shape)
    for rows in pieces:
        paths = var.residuals.take(np.hstack([rows[:, :lags], rows]), axis=0)
        paths[:, :lags] = var.data[:lags]
        paths[:, lags:] += drift
        yield rows, simulate(var.slopes, paths)


def resample(
    var: Var, pieces: Iterable[Indices], instruments: Floats | None = None, block: int = 1, rank: int | None = None
) -> ReducedForms:
    """The VAR estimated on series rebuilt from these rows of its residuals; ``instruments`` (T x M) go with them.

    With ``rank``, each draw is estimated with that many cointegrating relations.
    """
    basis, freedom = var.basis, var.freedom + (0 if rank is None else len(var.slopes) - rank)
    found = []
    for rows, paths in rebuilt(var, pieces, block):
        slopes, root = _least_squares(paths, basis) if rank is None else reduced_rank(paths, basis, rank)
        moments = [] if instruments is None else [_moments(paths, slopes, basis, instruments[rows])]
        found.append([slopes, root @ root.swapaxes(1, 2) / freedom, *moments])
    if not found:
        raise np.linalg.LinAlgError
    return ReducedForms(*map(np.concatenate, zip(*found, strict=True)))


def _least_squares(paths: Floats, basis: Floats) -> tuple[Floats, Floats]:
    """Each path's slopes (draws x K x Kp), and R with R R' = u'u (draws x K x K)."""
    lower, count = _factors(paths, basis), paths.shape[2]
    return _slopes(lower[:, :, :-count]), lower[:, -count:, -count:]


def reduced_rank(paths: Floats, basis: Floats, rank: int) -> tuple[Floats, Floats]:
    """As least squares, for dy_t = P y_(t-1) + G_1 dy_(t-1) + ... with P of that rank. Johansen (1995), chapter 6.

    Maximum likelihood keeps the directions of y_(t-1) that explain most. The slopes are returned in levels.
    """
    lower, changes, count = _in_changes(paths, basis)
    explained = lower[:, -count:, -2 * count : -count]
    dropped = np.linalg.eigh(_canonical(lower, count))[1][:, :, : count - rank] if rank else np.eye(count)
    lost = explained @ dropped
    explained -= lost @ dropped.swapaxes(-1, -2)
    slopes = _slopes(lower[:, :, :-count]) @ changes[:-count, :-count] - changes[-count:, :-count]
    return slopes, np.concatenate([lower[:, -count:, -count:], lost], axis=2)


def trace_statistics(paths: Floats, basis: Floats, rank: int) -> Floats:
    """Johansen's statistic against that rank, for each path: -T sum log(1 - l) over the K - rank least eigenvalues."""
    lower, _, count = _in_changes(paths, basis)
    odds = np.linalg.eigvalsh(_canonical(lower, count))
    return np.asarray(len(basis) * np.log1p(odds[:, : count - rank].clip(0)).sum(axis=1))


def _in_changes(paths: Floats, basis: Floats) -> tuple[Floats, Floats, int]:
    """The factors of [lagged changes, the last levels, changes]; the matrix that makes those of the levels; and K."""
    count = paths.shape[2]
    size = count * (paths.shape[1] - len(basis) + 1)
    steps = np.eye(size - count, size, count) - np.eye(size - count, size)
    changes = np.vstack([steps[:-count], np.eye(size)[-2 * count : -count], steps[-count:]])
    return _factors(paths, basis, changes), changes, count


def _canonical(lower: Floats, count: int) -> Floats:
    """Draws x K x K, with the eigenvalues l / (1 - l), where l are Johansen's."""
    whitened = solve(lower[:, -count:, -count:], lower[:, -count:, -2 * count : -count])
    return whitened.swapaxes(1, 2) @ whitened


def _slopes(lower: Floats) -> Floats:
    """C in C L11 = L21, from each draw's [L11; L21]. Back substitution in all the draws at once beats a solver."""
    width, columns = lower.shape[2], np.ascontiguousarray(lower.T)
    slopes = columns[:, width:]
    for j in reversed(range(width)):
        slopes[j] -= np.einsum("id,ikd->kd", columns[j, j + 1 : width], slopes[j + 1 :])
        slopes[j] /= columns[j, j]
    return slopes.copy().T


def _moments(paths: Floats, slopes: Floats, basis: Floats, instruments: Floats) -> Floats:
    """Draws x K x M: u'z, which is (y - C lags)'z once the fixed regressors are cleared out of z."""
    centred = instruments - instruments.mean(axis=1, keepdims=True)
    cleared = centred - basis @ (basis.T @ centred)
    sums, size = windows(paths, len(basis)).copy() @ cleared, slopes.shape[2]
    return np.asarray(sums[:, size:] - slopes @ sums[:, :size])


def windows(paths: Floats, rows: int) -> Floats:
    """Draws x K(p + 1) x T, without a copy: each path's lags, oldest first, and then its variables."""
    draws, length, count = paths.shape
    return sliding_window_view(paths.reshape(draws, -1), count * (length - rows + 1), axis=1)[:, ::count].swapaxes(1, 2)


def _factors(paths: Floats, basis: Floats, mix: Floats | None = None) -> Floats:
    """For each path, the triangle L with L L' = X'X, where X is [lags, variables] mix', cleared of the basis."""
    every, (rows, terms) = windows(paths, len(basis)), basis.shape
    draws, size = len(paths), terms + every.shape[1]
    piece = min(max(_REGRESSED // (size * rows), 1), draws)
    columns, moments, whole = np.empty((piece, size, rows)), np.empty((draws, size, size)), np.eye(size)
    columns[:, :terms] = basis.T
    # Taking one path's trend out of all changes no slope, and keeps the normal equations accurate.
    trend = np.vstack([0 * basis.T, every[0] @ basis @ basis.T])
    for done in range(0, draws, piece):
        x = columns[: draws - done]
        x[:, terms:] = every[done : done + piece]
        x -= trend
        np.matmul(x, x.swapaxes(1, 2), out=moments[done : done + piece])
    if mix is not None:
        whole[terms:, terms:] = mix
    lower = factor(moments if mix is None else whole @ moments @ whole.T, moments)
    if lower is None:
        lower = np.array([triangle(np.hstack([basis, each.T]) @ whole.T).T for each in every])
    return lower[:, terms:, terms:]
