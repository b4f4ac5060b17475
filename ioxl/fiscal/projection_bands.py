"""Robust bands for local projections, by simulating two VARs: Kilian's, and one with unit roots imposed.

Each VAR has the shock first. In each, t* is a draw's error against that VAR's own response, over the draw's HC3 error.
With lags among the controls, that needs no Newey-West weights: Montiel Olea and Plagborg-Møller (2021). The VARs are
linear and a state keeps its dates, so they serve each state too, and the test of equal states.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.fiscal import bootstrap as bootstraps
from ioxl.fiscal.bands import envelope, open_band, quotients
from ioxl.fiscal.blanchard_perotti import BlanchardPerotti
from ioxl.fiscal.bootstrap import Bootstrap
from ioxl.fiscal.limits import BOOTSTRAP_NUMBERS, PROJECTION_PRODUCTS
from ioxl.fiscal.projections import Projections, Regressions, control_basis, dot
from ioxl.fiscal.resampling import random_rows, rebuilt, windows
from ioxl.fiscal.responses import response_terms, responses
from ioxl.fiscal.var import Var, factor, fit

_EXACT = 1e-7  # a standard error this small, against its estimate, is rounding in a regression of the shock on itself
_NOISE = 1e-4  # of a series' deviation: far under any shock, and far over rounding
_STREAM = 4  # of random numbers: the first that the VAR's own bootstraps leave
_PIECE = 60_000  # numbers in one piece of draws, horizons and rows, which then stays in the processor's cache

Measure = Callable[[Regressions, Floats], Floats]  # from M x draws x N outcomes to some figures x H x draws


class Sums(NamedTuple):
    """The coefficients of the summed response y and of summed spending x, and their covariances: each H x draws."""

    y: Floats
    x: Floats
    yy: Floats
    yx: Floats
    xx: Floats

    def error(self, ratio: Floats) -> Floats:
        """That of y - ratio x."""
        return np.sqrt(np.maximum(self.yy - 2 * ratio * self.yx + ratio**2 * self.xx, 0))

    def anderson_rubin(self, critical: Floats) -> Floats:
        """The two ends of the m with |y - m x| within ``critical`` errors. Infinite if x is within them too."""
        y, x, yy, yx, xx = (each[:, 0] for each in self)
        a, b, c = x * x - xx * critical**2, x * y - yx * critical**2, y * y - yy * critical**2
        reach = np.sqrt(np.maximum(b * b - a * c, 0))
        return np.where(a > 0, [(b - reach) / a, (b + reach) / a], [[-np.inf], [np.inf]])

    def gap(self, other: "Sums") -> Floats:
        """The distance between two states' multipliers, in standard errors."""
        errors = (each.error(each.y / each.x) / each.x for each in (self, other))
        return np.asarray(abs(self.y / self.x - other.y / other.x) / np.hypot(*errors))


def _sums(found: Regressions, pair: Floats) -> Floats:
    (y, of_y), (x, of_x) = (found.hc3(series, summed=True) for series in pair)
    return np.array([y, x, dot(of_y, of_y), dot(of_y, of_x), dot(of_x, of_x)]).swapaxes(1, 2)


def _responses(found: Regressions, outcomes: Floats) -> Floats:
    """The coefficients and their errors: 2 x H x M x draws."""
    fits = (found.hc3(series, summed=False) for series in outcomes)
    return np.array([[estimate, np.sqrt(dot(scores, scores))] for estimate, scores in fits]).transpose(1, 3, 0, 2)


@np.errstate(invalid="ignore", divide="ignore")
def response_bands(model: Projections, bootstrap: Bootstrap) -> Floats:
    """Parts x 2 x H x K: the envelope of the VARs' percentile-t bands, and of the recursive SVAR's robust band."""
    var, every = _var(model), list(range(model.series.shape[1]))
    found = [[_responses(*model.regressions(rows, [k]))[..., 0, 0] for k in every] for rows in model.parts]
    estimates, errors = np.transpose(found, (2, 0, 3, 1))
    errors[errors <= _EXACT * abs(estimates)] = 0.0
    bands = []
    for truth, drawn in _worlds(model, var, bootstrap, every, _responses):
        t = ((estimate - truth[:, :, None]) / error for estimate, error in drawn)
        limits = open_band(t, bootstrap.level, bootstrap.draws)[::-1]
        bands.append(estimates - np.where(errors == 0, 0.0, limits * errors))
    recursive = BlanchardPerotti((), np.zeros((0, len(every))))
    for forms in bootstrap.reduced_forms(var):
        terms = response_terms(recursive.structure(forms), 0, "impact", model.horizons - 1)
        bands.append(open_band(quotients(terms), bootstrap.level, bootstrap.draws)[:, None] + estimates - estimates[0])
    lower, upper = envelope(estimates, bands)  # NaN where an error cannot be measured
    return np.stack([np.fmax(lower, -np.inf), np.fmin(upper, np.inf)], axis=1)


@np.errstate(invalid="ignore", divide="ignore")
def multiplier_bands(model: Projections, bootstrap: Bootstrap, pair: list[int]) -> tuple[Floats, Floats | None]:
    """Parts x 2 x H: Anderson and Rubin's sets, at the larger of the VARs' critical values of |t*|.

    Then, with states, the p-value (H) of equal multipliers: the larger of the VARs' shares of wider gaps.
    """
    found = [Sums(*_sums(*model.regressions(rows, pair))) for rows in model.parts]
    critical, p_values = [], []
    for truth, figures in _worlds(model, _var(model), bootstrap, pair, _sums):
        ratio, drawn = truth[:, :1].cumsum(axis=0) / truth[:, 1:].cumsum(axis=0), [Sums(*each) for each in figures]
        t = (abs(each.y - ratio * each.x) / each.error(ratio) for each in drawn)
        critical.append(open_band(t, 2 * bootstrap.level - 1, bootstrap.draws)[1])
        if len(found) > 1:
            p_values.append(1 - (Sums.gap(*drawn[1:]) < Sums.gap(*found[1:])).sum(axis=1) / (bootstrap.draws + 1))
    bands = np.array(list(map(Sums.anderson_rubin, found, np.max(critical, axis=0))))
    return bands, np.max(p_values, axis=0) if p_values else None


def most_draws(model: Projections) -> int:
    """How many draws the limits on memory and on time allow."""
    (length, count), regressions = model.series.shape, model.horizons * len(model.parts)
    products = regressions * length * count * (model.fixed.shape[1] + model.lags * len(model.controls) + count)
    own = min(BOOTSTRAP_NUMBERS // (regressions * count**2), PROJECTION_PRODUCTS // products)
    return min(own, bootstraps.most_draws(_var(model)))


def complete(model: Projections) -> Mask:
    """The rows that the VAR is fitted to: those with every series."""
    return np.asarray(np.isfinite(np.hstack([model.series, model.fixed])).all(axis=1))


def _var(model: Projections) -> Var:
    """A projection allows series that others explain exactly, such as a VAR's own shocks. A VAR needs noise."""
    series, fixed = model.series[complete(model)], control_basis(model.fixed[complete(model)][model.lags :])
    noise = np.random.RandomState(0).standard_normal(series.shape) * _NOISE * series.std(axis=0)
    return fit(series + noise, np.pad(fixed, ((model.lags, 0), (0, 0))), model.lags)


def _worlds(
    model: Projections, var: Var, bootstrap: Bootstrap, outcomes: list[int], measure: Measure
) -> Iterator[tuple[Floats, Floats]]:
    """For each VAR that is simulated, its own responses (H x M), and each part's measure in every draw."""
    parts = [rows[complete(model)][model.lags :] for rows in model.parts]
    fixed = [control_basis(var.fixed[model.lags :] * rows[:, None]).T for rows in parts]
    piece = max(_PIECE // (model.horizons * len(var.data)), 1)
    for stream, world in enumerate(bootstrap.worlds(var), _STREAM):
        first = world.residuals.T @ (world.residuals[:, 0] - world.residuals[:, 0].mean())
        truth = np.array(list(responses(world.slopes, first / first[0], model.horizons - 1)))[:, outcomes]
        found = []
        for _, paths in rebuilt(world, random_rows(bootstrap.seed, bootstrap.draws, var, stream)):
            for some in np.split(paths, range(piece, len(paths), piece)):
                present = some[:, model.lags :].transpose(2, 0, 1)[outcomes]
                found.append([measure(_drawn(model, some, *each), present) for each in zip(parts, fixed, strict=True)])
        yield truth, np.concatenate(found, axis=-1)


def _drawn(model: Projections, paths: Floats, rows: Mask, fixed: Floats) -> Regressions:
    """The regressions on draws x N x K series, in the T rows after their lags."""
    starts = paths.shape[2] * np.arange(model.lags + 1)
    x = windows(paths, len(rows))[:, [*(starts[:-1, None] + model.controls).ravel(), starts[-1]]] * rows
    x = np.concatenate([np.broadcast_to(fixed, (len(x), *fixed.shape)), x - x[0] @ fixed.T @ fixed], axis=1)
    lower = factor(moments := x @ x.swapaxes(1, 2), moments)
    basis = np.linalg.qr(x.swapaxes(1, 2))[0].swapaxes(1, 2) if lower is None else np.linalg.inv(lower) @ x
    return Regressions(basis, x[:, -1], rows, model.horizons)
