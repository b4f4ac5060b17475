"""Local projections (Jordà 2005): for each horizon, a regression of an outcome on a shock and on controls.

The horizons share their regressors and differ only in their last rows, so one factorisation serves them all.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ioxl.arrays import Floats, Indices, Mask
from ioxl.fiscal.var import factor, lagged, solve

_ALONE = 1e-8  # 1 less a row's leverage: below this, the row has a coefficient to itself
_NEEDED = 1e-6  # of the squared weights: rows that hold less are rounding
_EXPLAINED = 1e-9  # of a series' length: what rounding leaves of one that the regressors explain


class Regressions:
    """The regressions of H horizons on N rows, for many draws. A coefficient that they cannot tell is NaN.

    ``basis`` (draws x k x N) is orthonormal and zero outside ``rows``. It spans the controls, and last of all ``shock``
    (draws x N). Each horizon lacks one more row, so by Sherman and Morrison its (X'X)^-1 is I + sum s s' over a step s
    for each row that is gone. A row with a coefficient to itself moves no other, and needs no step.
    """

    def __init__(self, basis: Floats, shock: Floats, rows: Mask, horizons: int) -> None:
        _, width, length = basis.shape
        self.used = rows & (np.arange(length) + np.arange(horizons)[:, None] < length)
        self._basis, self._earlier = basis, np.tri(horizons)
        gone = np.zeros((len(basis), horizons, width))
        gone[:, 1 : length + 1] = basis[:, :, :-horizons:-1].swapaxes(1, 2)
        self._steps, alone = _steps(gone)
        self.freedom = self.used.sum(axis=1) - width + alone.cumsum()
        last, size = self._solved(np.eye(width)[-1:]), dot(basis[:, -1], shock)[:, None, None]
        self._variance = (last / size**2)[:, :, -1]  # the sum of the squared weights
        self.weights = self._within(last / size @ basis, self.used)  # draws x H x N: the coefficient is weights'y

    def ahead(self, series: Floats, summed: bool) -> Floats:
        """Draws x H x N: draws x N series h quarters on, or summed to then; zero in the rows that are not used."""
        horizons, length = self.used.shape
        padded = np.hstack([series[:, :1] * 0, series, np.zeros((len(series), horizons - 1))])
        later = sliding_window_view(padded.cumsum(axis=1) if summed else padded, length, axis=1)
        return np.asarray((later[:, 1:] - later[:, :1] if summed else later[:, 1:]) * self.used)

    def fit(self, outcomes: Floats) -> tuple[Floats, Floats]:
        """The shock's coefficient (draws x H), and the residuals, which mean nothing in the rows that are not used."""
        fitted = self._solved(outcomes @ self._basis.swapaxes(1, 2)) @ self._basis
        return dot(self.weights, outcomes), np.subtract(outcomes, fitted, out=fitted)

    def hc3(self, series: Floats, summed: bool) -> tuple[Floats, Floats]:
        """The coefficient of a series ahead, and scores whose products add up to the HC3 covariance."""
        estimate, residuals = self.fit(self.ahead(series, summed))
        return estimate, np.multiply(residuals, self._inflated, out=residuals)

    @cached_property
    def _inflated(self) -> Floats:
        """The weights over 1 less the leverage. A row that alone sets the coefficient leaves its error unknown."""
        gained = self._steps @ self._basis
        gained *= gained
        gained[:, 0] = np.einsum("dkn,dkn->dn", self._basis, self._basis) - 1
        left = -self._earlier @ gained
        return self._within(self.weights, left > _ALONE) / np.maximum(left, _ALONE, out=left)

    def _solved(self, sums: Floats) -> Floats:
        """Each horizon's (X'X)^-1 times its X'y."""
        return np.asarray(sums + (sums @ self._steps.swapaxes(1, 2) * self._earlier) @ self._steps)

    def _within(self, weights: Floats, rows: Mask) -> Floats:
        """The weights in these rows alone; NaN for a horizon that needs others."""
        kept = weights * rows
        kept[~(dot(kept, kept) > (1 - _NEEDED) * self._variance)] = np.nan
        return kept


def _steps(gone: Floats) -> tuple[Floats, Mask]:
    """For the draws x H x k rows E that go in turn, L^-1 E with L L' = I - E E'; and which had a coefficient alone."""
    unit, alone = np.eye(gone.shape[1])[None], np.zeros(gone.shape[1], dtype=bool)
    if (lower := factor(unit - gone @ gone.swapaxes(1, 2), unit)) is not None:
        return solve(lower, gone), alone
    steps = np.zeros(gone.shape)
    for h in range(1, len(alone)):  # the same a row at a time, which can pass over those
        step = gone[:, h] + (gone[:, None, h] @ steps.swapaxes(1, 2) @ steps)[:, 0]
        left = 1 - dot(step, gone[:, h])[:, None]
        steps[:, h], alone[h] = step / np.sqrt(np.where(left > _ALONE, left, np.inf)), left[0, 0] <= _ALONE
    return steps, alone


def dot(first: Floats, second: Floats) -> Floats:
    return np.asarray((first[..., None, :] @ second[..., None])[..., 0, 0])


@dataclass(frozen=True)
class Projection:
    """One coefficient for each of H horizons. It is NaN where the controls explain the shock or the divisor."""

    estimate: Floats
    error: Floats  # Newey and West's
    influence: Floats  # H x N: each row's part in the estimate's error
    first_stage: Floats  # its F, which is infinite where the shock itself divides
    observations: Indices
    freedom: Indices


@dataclass(frozen=True)
class Projections:
    """Local projections on N x K series, of which the first is the shock. A series may start late or end early."""

    series: Floats
    fixed: Floats  # N x d
    lags: int
    controls: list[int]  # the series whose lags are controls
    parts: list[Mask]  # the rows of the whole sample, then of each state
    bandwidths: Indices  # of Newey and West's weights, for each horizon

    @property
    def horizons(self) -> int:
        return len(self.bandwidths)

    def regressions(self, rows: Mask, outcomes: list[int]) -> tuple[Regressions, Floats]:
        """On those of ``rows`` that have every regressor; and the outcomes (M x 1 x N) up to where one ends."""
        before = np.full((self.lags, len(self.controls)), np.nan)
        past = lagged(np.vstack([before, self.series[:, self.controls]]), self.lags)
        regressors, present = np.hstack([self.fixed, past, self.series[:, :1]]), ~np.isnan(self.series[:, outcomes])
        end = np.flatnonzero(present.all(axis=1)).max(initial=0) + 1
        rows = (rows & present.all(axis=1) & np.isfinite(regressors).all(axis=1))[:end]
        regressors = np.where(rows[:, None], regressors[:end], 0.0)
        controls, shock = control_basis(regressors[:, :-1]).T, regressors[:, -1]
        cleared = shock - shock @ controls.T @ controls
        cleared -= cleared @ controls.T @ controls  # again, for a shock that they nearly explain
        size = np.linalg.norm(cleared)
        basis = np.vstack([controls, cleared / size if size > _EXPLAINED * np.linalg.norm(shock) else 0 * shock])
        chosen = np.nan_to_num(self.series[:end, outcomes].T[:, None])
        return Regressions(basis[None], shock[None], rows, self.horizons), chosen

    def response(self, rows: Mask, outcome: int) -> Projection:
        found, (series,) = self.regressions(rows, [outcome])
        estimate, residuals = found.fit(found.ahead(series, summed=False))
        return self._projection(found, estimate[0], residuals[0], np.full(self.horizons, np.inf))

    def multiplier(self, rows: Mask, response: int, spending: int) -> Projection:
        """Two-stage least squares of one sum on the other, which is the ratio of their coefficients on the shock.

        F is the squared t ratio of the divisor's, times (T - k) / T. Ramey and Zubairy (2018).
        """
        found, series = self.regressions(rows, [response, spending])
        sums, (weights,) = found.ahead(series[:, 0], summed=True), found.weights
        (y, x), (y_left, x_left) = found.fit(sums)
        unexplained, rounding = dot(x_left * found.used, x_left), _EXPLAINED**2 * dot(sums[1], sums[1])
        x = np.where(unexplained + x**2 / dot(weights, weights) > rounding, x, np.nan)
        strength = (x / self.error(weights * x_left)) ** 2 * found.freedom / found.used.sum(axis=1)
        residuals = (y_left - (y / x)[:, None] * x_left) / x[:, None]
        return self._projection(found, y / x, residuals, np.where(unexplained > rounding, strength, np.inf))

    def error(self, influence: Floats) -> Floats:
        """Newey and West's, for each row of H x N: the root of the sum over |j| <= b of (1 - |j|/(b+1)) s_t s_(t-j).

        That is the sum of the squared moving sums of b + 1 terms, over b + 1.
        """
        length, last = influence.shape[1], self.bandwidths[:, None]
        totals, ends = np.hstack([0 * influence[:, :1], influence]).cumsum(axis=1), np.arange(length + last.max())
        moving = totals.take(ends + 1, axis=1, mode="clip")
        moving -= np.take_along_axis(totals, (ends - last).clip(0, length), axis=1)
        return np.sqrt(dot(moving, moving) / (self.bandwidths + 1))

    def _projection(self, found: Regressions, estimate: Floats, residuals: Floats, first_stage: Floats) -> Projection:
        influence, observations = found.weights[0] * residuals, found.used.sum(axis=1)
        return Projection(estimate, self.error(influence), influence, first_stage, observations, found.freedom)


def control_basis(controls: Floats) -> Floats:
    """Orthonormal columns that span the controls. A dummy that is zero throughout a state adds none."""
    lengths = np.linalg.norm(controls, axis=0)
    basis, sizes, _ = np.linalg.svd(controls / np.where(lengths > 0, lengths, 1), full_matrices=False)
    return np.asarray(basis[:, sizes > _EXPLAINED])
