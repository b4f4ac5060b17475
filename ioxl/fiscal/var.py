"""The reduced form, y_t = C_1 y_(t-1) + ... + C_p y_(t-p) + D x_t + u_t, by least squares."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ioxl.arrays import Floats, Mask

TREND_TERMS = {"n": 0, "c": 1, "ct": 2, "ctt": 3}
SEASONAL_DUMMIES, SEASONAL_LAGS = "+q", "+ql"  # endings of a trend's name. The second has the dummies too
_DEPENDENT = 1e-9  # the part of a column, relative to its length, that the columns before it must leave unexplained
_CONSTANT = 1e-12  # of a series' size: a range this small is rounding in the formulas that made it
_ZERO = 1e-30  # likewise, for a series that should be all zeros
_LEAST_PIVOT = 1e-8  # below this, normal equations lose more than half their digits
_STRIDE = 24  # numbers by which one product lengthens a simulated path
_SAME = 1 - 1e-14  # a correlation that is 1 but for rounding


class DependentColumnError(ArithmeticError):
    """A regressor or a variable that the others explain exactly."""

    def __init__(self, column: int) -> None:
        self.column = column  # among the fixed regressors, the lags, and then the variables


@dataclass(frozen=True)
class Var:
    """A fitted VAR of K variables and p lags on N rows, of which T = N - p are explained."""

    data: Floats  # N x K
    fixed: Floats  # N x d: the constant, the trend and the exogenous series
    lags: int
    slopes: Floats  # K x Kp: [C_p ... C_1], oldest lag first, so that it multiplies consecutive rows of the data
    drift: Floats  # T x K: D x_t
    residuals: Floats  # T x K

    @property
    def freedom(self) -> int:
        """T - Kp - d."""
        return len(self.residuals) - self.slopes.shape[1] - self.fixed.shape[1]

    @cached_property
    def covariance(self) -> Floats:
        return self.residuals.T @ self.residuals / self.freedom

    @property
    def log_likelihood(self) -> float:
        rows, count = self.residuals.shape
        _, log_det = np.linalg.slogdet(self.residuals.T @ self.residuals / rows)
        return float(-rows / 2 * (count * (1 + np.log(2 * np.pi)) + log_det))

    @cached_property
    def basis(self) -> Floats:
        """T x d: orthonormal columns that span the fixed regressors."""
        return np.asarray(np.linalg.qr(self.fixed[self.lags :])[0])

    def with_slopes(self, slopes: Floats) -> "Var":
        """Other slopes, with the fixed regressors fitted again. The residuals stay."""
        basis, unexplained = self.basis, self.data[self.lags :] - lagged(self.data, self.lags) @ slopes.T
        return replace(self, slopes=slopes, drift=basis @ (basis.T @ unexplained))

    def rescaled(self, restrictions: int = 0) -> "Var":
        """With residuals times sqrt(T / degrees of freedom), since fitting makes them smaller than the shocks."""
        return replace(self, residuals=self.residuals * np.sqrt(len(self.residuals) / (self.freedom + restrictions)))

    def roots(self) -> np.ndarray:
        """The companion matrix's eigenvalues, largest modulus first. The VAR is stable if all are below 1."""
        count, size = self.slopes.shape
        roots = np.linalg.eigvals(np.vstack([np.eye(size - count, size, count), self.slopes])).astype(complex)
        return roots[np.lexsort((-roots.imag, -np.abs(roots)))]


@dataclass(frozen=True)
class ReducedForms:
    """What identification needs of one VAR, or of many draws. Many structures can share it."""

    slopes: Floats  # K x Kp, or draws x K x Kp
    covariance: Floats  # K x K, or draws x K x K
    moments: Floats | None = None  # u'z for M outside instruments: K x M, or draws x K x M


def fixed_regressors(trend: str, exogenous: Floats, per_year: int = 4) -> Floats:
    """The constant, powers of time and seasonal dummies that ``trend`` asks for, then the exogenous columns."""
    time = np.arange(1.0, len(exogenous) + 1)
    powers = np.vander(time, TREND_TERMS[trend.partition("+")[0]], increasing=True)
    dummies = time[:, None] % per_year == np.arange(1, per_year if SEASONAL_DUMMIES in trend else 1)
    return np.hstack([powers, dummies, exogenous])


def has_seasons(exogenous: Floats, per_year: int) -> bool:
    """Whether these N x d regressors, with a constant, can fit any fixed seasonal pattern."""
    if exogenous.shape[1] < per_year - 1:
        return False
    rows = np.isfinite(exogenous).all(axis=1)
    plain, seasonal = (fixed_regressors(trend, exogenous, per_year)[rows] for trend in ("c", "c+q"))
    return bool(rows.any() and np.linalg.matrix_rank(plain) == np.linalg.matrix_rank(seasonal))


def rows_needed(variables: int, lags: int, fixed: int) -> int:
    """The fewest rows that leave the residuals' covariance with full rank."""
    return lags + variables * lags + fixed + variables


def constant_series(data: Floats) -> Mask:
    """Which columns of N x K data never move."""
    return np.ptp(data, axis=0) <= _CONSTANT * np.abs(data).max(axis=0) + _ZERO


def duplicate_of(data: Floats, column: int) -> int | None:
    """The first other column of N x K data that is this one, but for its scale and its level."""
    correlations = np.atleast_2d(np.corrcoef(data.T))[:, column]
    return next((other for other in np.flatnonzero(np.abs(correlations) > _SAME).tolist() if other != column), None)


def lagged(data: Floats, lags: int) -> Floats:
    """T x Kp: each row holds the p rows before it, oldest first."""
    rows = len(data) - lags
    return np.hstack([data[:rows, :0], *(data[lag : lag + rows] for lag in range(lags))])


def triangle(columns: Floats) -> Floats:
    """R of the QR factorisation, for one matrix or a stack."""
    return np.asarray(np.linalg.qr(columns, mode="r"))


def factor(moments: Floats, unmixed: Floats) -> Floats | None:
    """Cholesky's factor of each X'X; None if that has lost too many digits of the columns that X was made from."""
    try:
        lower = np.asarray(np.linalg.cholesky(moments), dtype=np.float64)
    except np.linalg.LinAlgError:
        return None
    return lower if (lower.diagonal(0, 1, 2) ** 2 > _LEAST_PIVOT * unmixed.diagonal(0, 1, 2)).all() else None


def solve(matrix: Floats, right: Floats) -> Floats:
    return np.asarray(np.linalg.solve(matrix, right), dtype=np.float64)


def fit(data: Floats, fixed: Floats, lags: int) -> Var:
    """Least squares, equation by equation, by one QR factorisation. Raises DependentColumnError."""
    terms = fixed.shape[1]
    regressors = np.hstack([fixed[lags:], lagged(data, lags)])
    width = regressors.shape[1]
    columns = np.hstack([regressors, data[lags:]])
    upper = triangle(columns)
    for column in np.flatnonzero(np.abs(np.diag(upper)) <= _DEPENDENT * np.linalg.norm(columns, axis=0)).tolist():
        raise DependentColumnError(column)
    coefficients = solve(upper[:width, :width], upper[:width, width:])
    drift = fixed[lags:] @ coefficients[:terms]
    return Var(data, fixed, lags, coefficients[terms:].T, drift, data[lags:] - regressors @ coefficients)


def simulate(slopes: Floats, paths: Floats) -> Floats:
    """Paths of y_t = C_1 y_(t-1) + ... + inputs_t, in place of paths x N x K: the first p rows, then the inputs.

    One product takes every path several quarters on, since the arithmetic costs less than the loop.
    """
    (count, size), flat = slopes.shape, paths.reshape(len(paths), -1)
    stride = count * max(_STRIDE // count, 1)
    onward = np.eye(size + stride)
    for place in range(0, stride, count):
        onward[:, size + place : size + place + count] += onward[:, place : size + place] @ slopes.T
    for place in range(0, flat.shape[1] - size, stride):
        window = flat[:, place : place + size + stride]
        window[:, size:] = window @ onward[: window.shape[1], size : window.shape[1]]
    return flat.reshape(paths.shape)
