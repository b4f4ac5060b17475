"""Blanchard and Perotti's (2002) own model, in which the automatic responses depend on the date.

An elasticity may change from quarter to quarter, and the residuals may come from lags whose coefficients differ by
season, since some taxes are paid in one quarter only. Both serve to find A and B. The dynamics are the plain VAR's.
"""

from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats
from ioxl.fiscal.blanchard_perotti import BlanchardPerotti, matrices
from ioxl.fiscal.bootstrap import Bootstrap
from ioxl.fiscal.resampling import random_rows
from ioxl.fiscal.structure import Statistic, Structure
from ioxl.fiscal.var import ReducedForms, Var, lagged


@dataclass(frozen=True)
class QuarterlyRules:
    """The fiscal variables in the order they are decided, and their elasticities at each date. A holds the means."""

    fiscal: tuple[int, ...]
    elasticities: Floats  # N x fiscal variables x K
    seasons: int  # sets of lag coefficients: 1, or one for each quarter of the year

    def identify(self, var: Var) -> Structure:
        self._mean(var).identify(var)  # which refuses rules that are one equation
        rows, freedom = self._residuals(var)
        return self._structure(var, var.slopes, rows.T @ rows / freedom)

    def infer(self, var: Var, statistic: Statistic, bootstrap: Bootstrap) -> list[Floats]:
        """The slopes are the plain VAR's draws. A and B come from as many drawn rows as have degrees of freedom."""

        def identify(forms: ReducedForms) -> Structure:
            rows, freedom = self._residuals(var)
            drawn = (rows[picks[:, :freedom]] for picks in random_rows(bootstrap.seed, bootstrap.draws, var))
            moments = np.concatenate([each.swapaxes(1, 2) @ each for each in drawn])
            return self._structure(var, forms.slopes, moments * len(rows) / freedom**2)

        return bootstrap.infer(var, self.identify(var), statistic, identify)

    def freedom(self, var: Var) -> int:
        return var.freedom - (self.seasons - 1) * var.slopes.shape[1]

    def _mean(self, var: Var) -> BlanchardPerotti:
        return BlanchardPerotti(self.fiscal, self.elasticities[var.lags :].mean(axis=0))

    def _residuals(self, var: Var) -> tuple[Floats, int]:
        """T x (K + fiscal variables): u, then the fiscal residuals less their automatic part at each date."""
        residuals = var.residuals
        if self.seasons > 1:
            past, season = lagged(var.data, var.lags), np.arange(len(residuals)) % self.seasons
            columns = [var.fixed[var.lags :], *(past * (season == each)[:, None] for each in range(self.seasons))]
            basis = np.linalg.qr(np.hstack(columns))[0]
            residuals = residuals - basis @ (basis.T @ residuals)
        automatic = np.einsum("tfk,tk->tf", self.elasticities[var.lags :], residuals)
        return np.hstack([residuals, residuals[:, list(self.fiscal)] - automatic]), self.freedom(var)

    def _structure(self, var: Var, slopes: Floats, moments: Floats) -> Structure:
        count = len(var.slopes)
        parts = moments[..., :count, :count], moments[..., count:, :count], moments[..., count:, count:]
        return Structure(slopes, *matrices(self._mean(var), *parts))
