"""The structural form A u = B v of Blanchard and Perotti (2002), in closed form.

The fiscal rows F of A are known from outside elasticities, so the fiscal shocks are the Cholesky factors of F u.
They are the instruments that clear the fiscal variables out of the other residuals, and what is left is recursive.
The model is exactly identified, so this equals maximum likelihood, with no optimiser and for many draws at once.
"""

from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats
from ioxl.fiscal.bootstrap import Bootstrap
from ioxl.fiscal.structure import Statistic, Structure
from ioxl.fiscal.var import ReducedForms, Var, solve

_REPRODUCED = 1e-6  # in correlations: a structure further than this from the covariance came from a singular system


@dataclass(frozen=True)
class BlanchardPerotti:
    """Which variables are fiscal, in the order they are decided, and how each responds to the others at once.

    With no fiscal variables the model is recursive.
    """

    fiscal: tuple[int, ...]
    elasticities: Floats  # fiscal variables x K

    def identify(self, var: Var) -> Structure:
        structure = self.structure(ReducedForms(var.slopes, var.covariance))
        scale = np.sqrt(np.diag(var.covariance))
        impact = structure.impact / scale[:, None]
        if not np.abs(impact @ impact.T - var.covariance / np.outer(scale, scale)).max() <= _REPRODUCED:
            raise np.linalg.LinAlgError
        return structure

    def infer(self, var: Var, statistic: Statistic, bootstrap: Bootstrap) -> list[Floats]:
        return bootstrap.infer(var, self.structure(ReducedForms(var.slopes, var.covariance)), statistic, self.structure)

    def structure(self, forms: ReducedForms) -> Structure:
        """A and B for one reduced form or for many, with the diagonal of A at 1 and that of B positive."""
        moments = self.known @ forms.covariance
        return Structure(forms.slopes, *matrices(self, forms.covariance, moments, moments @ self.known.T))

    @property
    def known(self) -> Floats:
        """F, the fiscal rows of A."""
        return np.eye(self.elasticities.shape[1])[list(self.fiscal)] - self.elasticities


def matrices(scheme: BlanchardPerotti, covariance: Floats, moments: Floats, own: Floats) -> tuple[Floats, Floats]:
    """A and B from cov(u), cov(z, u) and cov(z), where z = F u. Each may have a first axis of draws."""
    count = covariance.shape[-1]
    fiscal = np.array(scheme.fiscal, dtype=np.intp)
    others = np.array([k for k in range(count) if k not in scheme.fiscal], dtype=np.intp)
    a, b = np.zeros(covariance.shape), np.zeros(covariance.shape)
    a[..., others, others] = 1.0
    if fiscal.size:
        a[..., fiscal, :] = scheme.known
        b[..., fiscal[:, None], fiscal] = np.linalg.cholesky(own)
        a[..., others[:, None], fiscal] = -solve(moments[..., fiscal], moments[..., others]).swapaxes(-1, -2)
    if others.size:
        cleared = a[..., others, :]
        lower = np.linalg.cholesky(cleared @ covariance @ cleared.swapaxes(-1, -2))
        deviations = np.diagonal(lower, axis1=-2, axis2=-1)
        # Forward substitution keeps the ones and zeros of A exact.
        for j in range(1, len(others)):
            weights = lower[..., j, :j] / deviations[..., :j]
            cleared[..., j, :] -= np.einsum("...i,...ik->...k", weights, cleared[..., :j, :])
        a[..., others, :], b[..., others, others] = cleared, deviations
    return a + 0.0, b  # adding zero turns -0 into 0
