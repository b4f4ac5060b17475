"""What every method of benchmarking solves: the smoothest adjustment that meets the annual figures.

With z = base + scale * u, minimise |F u|^2 subject to C z = y. Only ``base``, ``scale`` and the filter F differ between
the methods (Dagum and Cholette 2006, Benchmarking, Temporal Distribution, and Reconciliation Methods for Time Series).
With each year's multiplier placed among its own periods the first-order conditions are banded, and so are those of many
series laid end to end: the work is linear in the number of figures.
"""

from itertools import count

import numpy as np

from ioxl.arrays import Floats, Mask

_NOISE = 1e-12  # of a series' largest value: less than this below zero is the arithmetic's
_BOLD_ROUNDS = 30  # of changing every wrong bound at once, which is quick but can cycle. One at a time cannot


def lag_filter(periods: int, rho: float) -> Floats:
    """I - rho L (T x T), where L lags by one period."""
    return np.eye(periods) - rho * np.eye(periods, k=-1)


def differences(periods: int) -> Floats:
    """First differences (T - 1 x T). No term ties the first period."""
    return lag_filter(periods, 1.0)[1:]


def autoregression(periods: int, rho: float) -> Floats:
    """The filter that whitens a stationary AR(1), whose covariances are rho^|s - t| / (1 - rho^2)."""
    whitening = lag_filter(periods, rho)
    whitening[0, 0] = np.sqrt(1 - rho**2)
    return whitening


def benchmarks(series: Floats, annual: Floats, conversion: Floats) -> Floats:
    """``annual``, but NaN in a year for which its series lacks a period."""
    return np.where(conversion @ np.isnan(series) > 0, np.nan, annual)


def is_positive(indicator: Floats, annual: Floats) -> Mask:
    """Which series (N) have no negative input, and so should have no negative result."""
    return np.count_nonzero(np.vstack([indicator, annual]) < 0, axis=0) == 0


def keeps_sign(series: Floats) -> Mask:
    """Which series (N) never reach zero, and so have ratios."""
    return np.count_nonzero(series <= 0, axis=0) * np.count_nonzero(series >= 0, axis=0) == 0


class Smoother:
    """The first-order conditions for N series, factorised. ``binds`` (Y x N) says which rows of C hold for each."""

    def __init__(self, scale: Floats, penalty: Floats, conversion: Floats, binds: Mask) -> None:
        from scipy.linalg.lapack import dgbtrf

        sizes = conversion @ np.abs(scale)
        self.binds = binds & (sizes > 0)
        self.norms = self.binds / np.where(self.binds, sizes, 1.0)  # so that no unit of money matters
        time = np.arange(len(scale))
        place = np.argsort(np.argsort(np.append(time, conversion @ time / conversion.sum(axis=1)), kind="stable"))
        self.of_period, self.of_year = place[: len(time)], place[len(time) :]

        (first, second), (year, period) = np.nonzero(penalty), np.nonzero(conversion)
        weights = conversion[year, period, None] * scale[period] * self.norms[year]
        entries = [
            (self.of_period[first], self.of_period[second], penalty[first, second, None]),
            (self.of_year[year], self.of_period[period], weights),
            (self.of_period[period], self.of_year[year], weights),
            (self.of_year, self.of_year, ~self.binds),
        ]
        self.width = max(int(np.abs(rows - columns).max(initial=0)) for rows, columns, _ in entries)
        bands = np.zeros((scale.shape[1], len(place), 3 * self.width + 1))
        for rows, columns, values in entries:
            bands[:, columns, 2 * self.width + rows - columns] = values.T
        bands[:, self.of_period[0], 2 * self.width] += ~self.binds.any(axis=0)  # nothing else fixes such a level
        flat = bands.reshape(-1, bands.shape[2]).T
        self.factor, self.pivots, _ = dgbtrf(flat, self.width, self.width, overwrite_ab=True)

    def solve(self, gaps: Floats, pull: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """The u (T x K) that closes ``gaps`` (Y x K) and minimises |F u|^2 / 2 - pull'u, and the multipliers (Y x K).

        K is N, or any number of cases of one series.
        """
        from scipy.linalg.lapack import dgbtrs

        sides = np.zeros((len(self.of_period) + len(self.of_year), gaps.shape[1]), order="F")
        sides[self.of_period], sides[self.of_year] = pull, np.where(self.binds, gaps, 0.0) * self.norms
        stacked = sides.reshape(len(self.pivots), -1, order="F")
        solved = dgbtrs(self.factor, self.width, self.width, stacked, self.pivots)[0].reshape(sides.shape, order="F")
        return solved[self.of_period], -solved[self.of_year]


def distribute(
    base: Floats,
    scale: Floats | float,
    annual: Floats,
    conversion: Floats,
    whitening: Floats | None = None,
    positive: Mask | None = None,
) -> Floats:
    """z (T x N), which is NaN where ``base`` is. Left out, F is Denton's first differences.

    The series that are ``positive`` also keep to z >= 0. Left out, they are those with no negative input.
    """
    if not base.size:
        return base
    whitening = differences(len(base)) if whitening is None else whitening
    positive = is_positive(np.minimum(base, scale), annual) if positive is None else positive
    annual, exists = benchmarks(base, annual, conversion), ~np.isnan(base)
    base, scale, penalty = np.where(exists, base, 0.0), np.where(exists, scale, 0.0), whitening.T @ whitening
    moves, _ = Smoother(scale, penalty, conversion, ~np.isnan(annual)).solve(annual - conversion @ base)
    series = base + scale * moves
    low = positive & (series < 0).any(axis=0)
    if low.any():
        series[:, low] = _not_negative(base[:, low], scale[:, low], penalty, annual[:, low], conversion)
    return np.where(exists, series, np.nan)


def _not_negative(base: Floats, scale: Floats, penalty: Floats, annual: Floats, conversion: Floats) -> Floats:
    """The same minimum subject to z >= 0, by block principal pivoting (Júdice and Pires 1994).

    A period that is held at zero is one more benchmark. It is let go when its multiplier shows that it would rise.
    """
    rows, held = np.vstack([conversion, np.eye(len(base))]), np.zeros(base.shape, dtype=bool)
    gaps = np.vstack([annual, np.zeros(base.shape)]) - rows @ base
    for rounds in count():
        moves, forces = Smoother(scale, penalty, rows, np.vstack([~np.isnan(annual), held])).solve(gaps)
        series = base + scale * moves
        would_rise = forces[len(annual) :] < -_NOISE * np.abs(moves).max(axis=0)
        is_negative = series < -_NOISE * (np.abs(base) + np.abs(series)).max(axis=0)
        wrong = np.where(held, would_rise, is_negative)
        if not wrong.any():
            break
        held ^= wrong if rounds < _BOLD_ROUNDS else wrong & (wrong.cumsum(axis=0) == 1)
    return np.where(held, 0.0, np.maximum(series, 0.0))
