"""Stone's balancing: the least change to some estimates, each weighed by its variance, that meets linear constraints.

Minimising sum (x - x0)^2 / v subject to A x = b gives x = x0 + V A' (A V A' + W)^-1 (b - A x0), where W holds the
variances of the soft constraints (Stone, Champernowne and Meade 1942; Byron 1978). Only the matrix in brackets, with a
row for each constraint, is ever dense.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ioxl.arrays import Floats, Indices, Mask

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix

_MET = 1e-10  # of the amounts in a constraint
_SUM_NOISE = 1e-14  # of all the amounts: what one constraint inherits when it follows from the others
_IMPLIED = 1e-12  # of a constraint's variance. With less left once the others hold, it follows from them
_INVOLVED = 1e-6  # of the largest weight in a sum of constraints that contradicts itself
_REFINEMENTS = 6  # each wins back the digits that variances of very different sizes cost


@dataclass(frozen=True, eq=False)
class Constraints:
    """``matrix @ x`` equals ``values``, or is at most that where ``is_limit``. A variance of 0 makes one hard."""

    matrix: "csr_matrix"
    values: Floats
    variances: Floats
    is_limit: Mask

    @classmethod
    def hard(cls, matrix: "csr_matrix", values: Floats | None = None) -> "Constraints":
        """With no ``values`` they are identities, whose terms cancel."""
        values = np.zeros(matrix.shape[0]) if values is None else values
        return cls(matrix, values, np.zeros(len(values)), np.zeros(len(values), dtype=bool))

    def __add__(self, other: "Constraints") -> "Constraints":
        from scipy.sparse import vstack

        if not len(other.values):
            return self
        return Constraints(
            vstack([self.matrix, other.matrix], format="csr"),
            np.append(self.values, other.values),
            np.append(self.variances, other.variances),
            np.append(self.is_limit, other.is_limit),
        )

    def take(self, chosen: Indices) -> "Constraints":
        if len(chosen) == len(self.values):
            return self
        return Constraints(self.matrix[chosen], self.values[chosen], self.variances[chosen], self.is_limit[chosen])

    def allowed(self, cells: Floats) -> Floats:
        """The gap in each that is only the arithmetic's."""
        gross = _with_entries(self.matrix, np.abs(self.matrix.data)) @ np.abs(cells)
        return _MET * (gross + np.abs(self.values)) + _SUM_NOISE * np.abs(cells).sum()


def _with_entries(matrix: "csr_matrix", entries: Floats) -> "csr_matrix":
    """It shares the matrix's indices, which are a third of its memory."""
    return type(matrix)((entries, matrix.indices, matrix.indptr), matrix.shape)


@dataclass
class ConflictError(Exception):
    """These constraints cannot all hold. With the others met, the first misses by ``gap``: its sum less its value."""

    constraints: list[int]
    gap: float


def line_sums(rows: Mask, columns: Mask) -> "csr_matrix":
    """The matrix that gives each row's sum over ``columns``, then each column's over ``rows``, from the cells."""
    from scipy.sparse import csr_matrix, identity, kron, vstack

    down, across = (csr_matrix(chosen[None].astype(float)) for chosen in (rows, columns))
    return vstack([kron(identity(len(rows)), across, "csr"), kron(down, identity(len(columns)), "csr")], format="csr")


def balance(prior: Floats, variances: Floats, constraints: Constraints) -> Floats:
    """The balanced cells. One with no variance keeps its value exactly. Raises ``ConflictError``."""
    equations, watched = np.flatnonzero(~constraints.is_limit), np.zeros(0, dtype=np.intp)
    system = _System(variances, constraints.take(equations))
    start = cells = system.solve(prior, equations)
    while constraints.is_limit.any():
        excess = constraints.matrix @ cells - constraints.values - constraints.allowed(cells)
        broken = np.setdiff1d(np.flatnonzero(constraints.is_limit & (excess > 0)), watched)
        if not broken.size:
            missed = watched[(excess[watched] > 0) & (constraints.variances[watched] == 0)]
            if missed.size:
                raise ConflictError(missed.tolist(), float(excess[missed[0]]))
            break
        watched = np.union1d(watched, broken)
        binding = np.union1d(equations, watched[system.binding(constraints.take(watched), start)])
        cells = _System(variances, constraints.take(binding)).solve(prior, binding)
    return cells


class _System:
    """Constraints as equations, factorised. Pivoting sets aside those that follow from others, as one total does."""

    def __init__(self, variances: Floats, constraints: Constraints) -> None:
        from scipy.linalg.lapack import dpstrf

        self.constraints, self.variances = constraints, variances
        self.normal, self.scale = self._normal(constraints)
        self.kept, self.factor = np.zeros(0, dtype=np.intp), np.zeros((0, 0))
        if self.normal.any():
            factor, order, rank, _ = dpstrf(self.normal, tol=_IMPLIED, lower=True)
            self.kept, self.factor = order[:rank] - 1, np.asfortranarray(factor[:rank, :rank])

    def _weighted(self, constraints: Constraints) -> "csr_matrix":
        return _with_entries(constraints.matrix, constraints.matrix.data * self.variances[constraints.matrix.indices])

    def _normal(self, constraints: Constraints) -> tuple[Floats, Floats]:
        """A V A' + W scaled to a diagonal of ones, and the scale."""
        normal = (self._weighted(constraints) @ constraints.matrix.T).toarray()
        normal[np.diag_indices_from(normal)] += constraints.variances
        scale = np.sqrt(normal.diagonal())
        scale[scale == 0] = 1.0
        normal /= scale
        normal /= scale[:, None]
        return normal, scale

    def _divide(self, gaps: Floats) -> Floats:
        """The scaled normal matrix's inverse times ``gaps``, with zeros for the constraints that are set aside."""
        from scipy.linalg import cho_solve

        result = np.zeros(gaps.shape)
        if self.kept.size:
            result[self.kept] = cho_solve((self.factor, True), gaps[self.kept], check_finite=False)
        return result

    def solve(self, prior: Floats, numbers: Indices) -> Floats:
        """``numbers`` are what a ``ConflictError`` calls the constraints."""
        own, cells, multipliers = self.constraints, prior, np.zeros(len(self.scale))
        gaps = own.values - own.matrix @ cells
        for _ in range(_REFINEMENTS):
            step = self._divide(gaps / self.scale) / self.scale
            cells, multipliers = cells + self.variances * (own.matrix.T @ step), multipliers + step
            gaps = own.values - own.matrix @ cells - own.variances * multipliers
            missed = ~(np.abs(gaps) <= own.allowed(np.maximum(np.abs(cells), np.abs(prior))))
            if not missed.any():
                return cells
        worst = int(np.argmax(np.abs(gaps) * missed))
        weights = np.abs(self._divide(self.normal[:, worst]) / self.scale * self.scale[worst])
        others = np.flatnonzero(weights > _INVOLVED * weights.max(initial=0))
        raise ConflictError(numbers[[worst, *others[others != worst]]].tolist(), -float(gaps[worst]))

    def binding(self, limits: Constraints, start: Floats) -> Mask:
        """Which limits bind, once ``start`` meets the equations; if they conflict, some that do.

        It is the problem of the least distance, solved by non-negative least squares (Lawson and Hanson 1974, ch. 23).
        """
        from scipy.optimize import nnls

        normal, scale = self._normal(limits)
        shared = (self.constraints.matrix @ self._weighted(limits).T).toarray() / self.scale[:, None] / scale
        sizes, directions = np.linalg.eigh(normal - shared.T @ self._divide(shared))
        excess = (limits.matrix @ start - limits.values - limits.allowed(start) / 2) / scale
        root = np.sqrt(np.where(sizes > _IMPLIED, sizes, 0))[:, None] * directions.T
        target = np.append(np.zeros(len(scale)), 1.0)
        return nnls(np.vstack([root, excess / np.abs(excess).max()]), target, maxiter=30 * len(target))[0] > 0
