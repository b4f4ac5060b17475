"""What a structural VAR implies: responses, variance shares and the series' history."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from ioxl.arrays import Floats
from ioxl.fiscal.structure import Structure, Terms
from ioxl.fiscal.var import Var, simulate, solve


def responses(slopes: Floats, first: Floats, horizon: int) -> Iterator[Floats]:
    """The response in quarters 0 to ``horizon``, one quarter at a time so that many draws fit in memory.

    ``slopes`` is K x Kp and ``first`` K. Axes of draws or shocks may lead those, and come last in the result.
    """
    slopes, response = np.ascontiguousarray(slopes.T), np.ascontiguousarray(first.T)
    recent = np.zeros((len(slopes), *response.shape[1:]))
    yield response
    for _ in range(horizon):
        recent = np.concatenate([recent[len(response) :], response])
        response = np.einsum("ji...,j...->i...", slopes, recent)
        yield response


def impulse_responses(structure: Structure, shock: int, horizon: int) -> Iterator[Floats]:
    """Phi_h A^-1 B e_j for h from 0 to ``horizon``: K, or K x draws. Lütkepohl (2005), section 9.4."""
    return responses(structure.slopes, structure.first_response(shock), horizon)


def response_terms(structure: Structure, shock: int, size: str, horizon: int) -> Terms:
    """The responses to one deviation, over the divisor that gives the shock its ``size``: "sd", "unit" or "impact"."""
    paths = impulse_responses(structure, shock, horizon)
    first = next(paths)
    divisor = {"sd": np.ones(first.shape[1:]), "unit": structure.b[..., shock, shock], "impact": first[shock]}[size]
    return ((quarter, divisor) for quarter in chain([first], paths))


def variance_shares(var: Var, structure: Structure, response: int, horizon: int) -> Floats:
    """(horizon + 1) x K: each shock's share of the variance of the error in forecasting h + 1 quarters ahead."""

    def variances(impact: Floats) -> Floats:
        return np.cumsum([quarter[response] ** 2 for quarter in responses(structure.slopes, impact.T, horizon)], 0)

    impact = structure.impact
    every = np.linalg.cholesky(var.covariance).astype(np.float64) if np.isnan(impact).any() else impact
    return variances(impact) / variances(every).sum(axis=1, keepdims=True)


def shocks(var: Var, structure: Structure) -> Floats:
    """T x K: v = B^-1 A u. Where only some shocks are known, each is b' cov(u)^-1 u, with b its impact."""
    if np.isnan(structure.b).any():
        return solve(var.covariance, var.residuals.T).T @ structure.impact
    return solve(structure.b, structure.a @ var.residuals.T).T


def history(var: Var, structure: Structure, response: int) -> tuple[Floats, Floats]:
    """Each shock's cumulated effect on a variable (T x K), and its path had there been no shocks (T)."""
    count, paths = len(var.slopes), np.zeros((len(var.slopes) + 1, *var.data.shape))
    paths[:count, var.lags :] = shocks(var, structure).T[:, :, None] * structure.impact.T[:, None]
    paths[count] = np.vstack([var.data[: var.lags], var.drift])
    found = simulate(var.slopes, paths)[:, var.lags :, response]
    return found[:count].T, found[count]
