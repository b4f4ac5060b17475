"""Shocks identified by outside instruments, as in Mertens and Ravn (2013).

With u1 the residuals of the shocked variables and u2 the rest, u1 = eta u2 + S1 v1 and u2 = zeta u1 + S2 v2. The
instruments move with v1 and not with v2, so they give zeta; u2 - zeta u1 then instruments eta.
"""

from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats
from ioxl.fiscal.bootstrap import Bootstrap
from ioxl.fiscal.structure import Statistic, Structure
from ioxl.fiscal.var import ReducedForms, Var, solve

_UNRELATED = 1e-9  # a canonical correlation that is zero but for rounding


@dataclass(frozen=True)
class Proxies:
    """An instrument for each shocked variable. Each shock is the one found with its variable ordered last."""

    shocked: tuple[int, ...]
    instruments: Floats  # N x M, NaN before an instrument starts and after it ends

    def identify(self, var: Var) -> Structure:
        centred = self._centred(var)
        if np.linalg.matrix_rank(centred) < len(self.shocked) or self._least_correlation(var) < _UNRELATED:
            raise np.linalg.LinAlgError
        return self.structure(ReducedForms(var.slopes, var.covariance, var.residuals.T @ centred))

    def infer(self, var: Var, statistic: Statistic, bootstrap: Bootstrap) -> list[Floats]:
        return bootstrap.infer(var, self.identify(var), statistic, self.structure, self._centred(var))

    def structure(self, forms: ReducedForms) -> Structure:
        """A = [I, -eta; -zeta, I]. B has the last column of S1's Cholesky factor for each shock, and NaN for v2."""
        assert forms.moments is not None
        covariance, count = forms.covariance, forms.covariance.shape[-1]
        first = np.array(self.shocked)
        rest = np.setdiff1d(np.arange(count), first)
        a = np.broadcast_to(np.eye(count), covariance.shape).copy()
        moments = forms.moments.swapaxes(-1, -2)
        orientation = np.sign(np.linalg.det(moments[..., first]))
        a[..., rest[:, None], first] = -solve(moments[..., first], moments[..., rest]).swapaxes(-1, -2)
        moments = a[..., rest, :] @ covariance
        a[..., first[:, None], rest] = -solve(moments[..., rest], moments[..., first]).swapaxes(-1, -2)
        precision = np.linalg.inv(a[..., first, :] @ covariance @ a[..., first, :].swapaxes(-1, -2))
        rises = np.sign(np.linalg.inv(a)[..., first, first])  # a shock raises its own variable
        b = np.full(covariance.shape, np.nan)
        b[..., first] = 0.0
        b[..., first, first] = rises / np.sqrt(np.diagonal(precision, axis1=-2, axis2=-1))
        return Structure(forms.slopes, a + 0.0, b, orientation)

    def first_stage(self, var: Var, place: int) -> tuple[float, float]:
        """The F of one residual on a constant and its own instrument: ordinary, and robust (White's)."""
        seen = self._seen(var)
        z, u = self._centred(var)[seen, place], var.residuals[seen, self.shocked[place]]
        left = u - u.mean() - z * (z @ u) / (z @ z)
        explained = (z @ u) ** 2
        return float(explained * (len(z) - 2) / (z @ z) / (left @ left)), float(explained / (z**2 @ left**2))

    def joint_strength(self, var: Var) -> float:
        """Cragg and Donald's F, which is small if the instruments cannot tell the shocked variables apart."""
        squared, count = self._least_correlation(var) ** 2, len(self.shocked)
        return float((len(self._seen(var)) - count - 1) / count * np.divide(squared, max(1 - squared, 0)))

    def reliability(self, var: Var) -> Floats:
        """The eigenvalues of Mertens and Ravn's reliability matrix, least first: squared correlations with the shocks.

        They count only the quarters with an event, in which an instrument is not zero.
        """
        seen = self._seen(var)
        z, events = self._centred(var)[seen], self.instruments[var.lags :][seen].any(axis=1).mean()
        moments = var.residuals[seen].T @ z / len(z)
        explained = moments.T @ solve(var.covariance, moments)
        return np.sort(np.linalg.eigvals(solve(z.T @ z / len(z), explained)).real) / float(events)

    def correlations(self, var: Var) -> Floats:
        """M x M: those of u1 - eta u2. Near zero, the order of the shocked variables does not matter."""
        return np.asarray(np.corrcoef(self.identify(var).a[list(self.shocked)] @ var.residuals.T))

    def _seen(self, var: Var) -> np.ndarray:
        return np.flatnonzero(np.isfinite(self.instruments[var.lags :]).all(axis=1))

    def _centred(self, var: Var) -> Floats:
        """T x M: less their means, and zero in the rows that lack any of them."""
        values, seen = self.instruments[var.lags :], self._seen(var)
        centred = np.zeros(values.shape)
        centred[seen] = values[seen] - values[seen].mean(axis=0)
        return centred

    def _least_correlation(self, var: Var) -> float:
        seen = self._seen(var)
        residuals = var.residuals[seen][:, self.shocked]
        left, right = (np.linalg.qr(x)[0] for x in (self._centred(var)[seen], residuals - residuals.mean(axis=0)))
        return float(np.linalg.svd(left.T @ right, compute_uv=False)[-1])
