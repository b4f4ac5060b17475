"""Annual figures distributed by a regression on indicators: Chow and Lin (1971), Fernández (1981), Litterman (1983).

The periods follow z = X b + u, where u has covariance V = (F'F)^-1. With W = (C V C')^-1, generalised least squares on
the years gives b = (X'C'W C X)^-1 X'C'W y, and z = X b + V C'W (y - C X b), which also extrapolates.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats
from ioxl.quarterly.smoothing import autoregression, distribute, lag_filter

Errors = Callable[[int, float], Floats]  # F (T x T, lower triangular), from T and rho

_RHOS = np.sin(np.linspace(1, -1, 41) * np.arcsin(0.999))  # closer towards the ends, where the likelihood turns fast
_TIE = 1e-8  # in log-likelihood. Year-end stocks fit rho and -rho equally well, and the positive one is meant

chow_lin: Errors = autoregression


def litterman(periods: int, rho: float) -> Floats:
    """A random walk whose steps are an AR(1): F = (I - rho L)(I - L). Fernández's errors are those of rho = 0."""
    return lag_filter(periods, 1 + rho) + rho * np.eye(periods, k=-2)


@dataclass(frozen=True, eq=False)
class Fit:
    """``estimates`` and ``standard_errors`` (1 + K) have the constant first."""

    rho: float
    estimates: Floats
    standard_errors: Floats
    log_likelihood: float


@dataclass(frozen=True, eq=False)
class Regression:
    """One series' annual figures (Y) on a constant and ``indicators`` (T x K). Nothing is NaN, and Y > K + 1."""

    indicators: Floats
    annual: Floats
    conversion: Floats
    errors: Errors

    @property
    def regressors(self) -> Floats:
        return np.column_stack([np.ones(len(self.indicators)), self.indicators])

    def fit(self, rho: float) -> Fit:
        from scipy.linalg import qr, solve_triangular

        spread = solve_triangular(self.errors(len(self.indicators), rho), self.conversion.T, trans="T", lower=True)
        root = qr(spread, mode="economic")[1]  # C V C' = root' root
        years = np.column_stack([self.conversion @ self.regressors, self.annual])
        triangle = qr(solve_triangular(root, years, trans="T"), mode="economic")[1]
        inverse, count = np.linalg.inv(triangle[:-1, :-1]), len(self.annual)
        squares = max(triangle[-1, -1] ** 2, np.finfo(float).tiny)  # an exact fit has none
        return Fit(
            rho,
            inverse @ triangle[:-1, -1],
            np.sqrt((inverse**2).sum(axis=1) * squares / (count - len(inverse))),
            -count / 2 * (1 + np.log(2 * np.pi * squares / count)) - np.log(np.abs(root.diagonal())).sum(),
        )

    def likeliest_rho(self) -> float:
        """The maximum of the likelihood from -0.999 to 0.999. A grid comes first, as there may be several peaks."""
        from scipy.optimize import minimize_scalar

        def loss(rho: float) -> float:
            return -self.fit(rho).log_likelihood

        losses = np.array([loss(rho) for rho in _RHOS])
        best = int(np.argmax(losses <= losses.min() + _TIE))
        around = _RHOS[max(best - 1, 0) : best + 2]
        return float(minimize_scalar(loss, bounds=(around[-1], around[0]), options={"xatol": 1e-9}).x)

    def estimate(self, rho: float | None = None) -> Fit:
        """With the likeliest ``rho`` unless one is given; but 0 for a negative one, which would make periods zigzag."""
        return self.fit(max(self.likeliest_rho(), 0.0) if rho is None else rho)

    def series(self, fit: Fit) -> Floats:
        """z (T)."""
        fitted, whitening = (self.regressors @ fit.estimates)[:, None], self.errors(len(self.indicators), fit.rho)
        positive = np.array([min(self.indicators.min(initial=0), self.annual.min()) >= 0])
        return distribute(fitted, 1.0, self.annual[:, None], self.conversion, whitening, positive)[:, 0]
