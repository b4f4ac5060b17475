"""The residual bootstraps of a VAR, and the bands that they give.

Hall's and Efron's bands simulate the VAR as estimated. Kilian's (1998) corrects the slopes for bias first. With those,
outside instruments are drawn with the residuals in moving blocks, as in Jentsch and Lunsford (2019).

The robust band is the envelope of two, each corrected for bias: from the VAR in levels, and from the VAR with its unit
roots imposed. It draws instruments row by row, and is infinite where a divisor may be zero. Its support is
simulation: benchmarks/svar_coverage.py.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ioxl import cache
from ioxl.arrays import Floats
from ioxl.fiscal.bands import envelope, open_band, percentile_band, quotients, same_side
from ioxl.fiscal.bias import corrected, recentred, without_bias
from ioxl.fiscal.limits import BOOTSTRAP_NUMBERS, BOOTSTRAP_PRODUCTS
from ioxl.fiscal.resampling import random_rows, resample
from ioxl.fiscal.structure import Statistic, Structure
from ioxl.fiscal.var import ReducedForms, Var
from ioxl.fiscal.vecm import least_rank, short_run_recentred, with_rank

ROBUST = "robust"
_BLOCK = 5.03  # times the fourth root of T: Jentsch and Lunsford's length of a block
# Over T: how far past 1 the correction may carry a root. Least squares' bias is of this order. Stopping at 1, as Kilian
# does, leaves most of it in wherever several roots are near 1.
_OVERSHOOT = 3.0
_PLAIN, _KILIAN, _LEVELS, _UNIT_ROOTS = range(4)  # the bootstraps, each with its own stream of random numbers


@dataclass(frozen=True)
class Bootstrap:
    """The bands that were asked for, and how the reduced form is drawn for them. It knows no identification."""

    draws: int
    seed: int
    level: float
    method: str  # "robust", "hall", "efron" or "kilian"

    def infer(
        self,
        var: Var,
        structure: Structure,
        statistic: Statistic,
        identify: Callable[[ReducedForms], Structure],
        instruments: Floats | None = None,
    ) -> list[Floats]:
        """The statistic at ``structure``; then, if there are draws, its bounds. ``identify`` gets all draws at once."""
        terms = list(statistic(structure))
        estimate = np.array(list(quotients(terms)))
        if not self.draws:
            return [estimate]
        drawn = map(identify, self.reduced_forms(var, instruments))
        if self.method != ROBUST:
            draws = quotients(statistic(next(drawn)))
            return [estimate, *percentile_band(estimate, draws, self.level, self.method)]
        sides = np.sign([divisor * structure.orientation for _, divisor in terms])
        worlds = (same_side(statistic(each), each.orientation, sides) for each in drawn)
        return [estimate, *envelope(estimate, (open_band(draws, self.level, self.draws) for draws in worlds))]

    def reduced_forms(self, var: Var, instruments: Floats | None = None) -> Iterator[ReducedForms]:
        """The draws from each VAR that this method simulates."""
        yield self._draws(var, instruments, {"kilian": _KILIAN, ROBUST: _LEVELS}.get(self.method, _PLAIN))
        if self.method == ROBUST and least_rank(var) < len(var.slopes):
            yield self._draws(var, instruments, _UNIT_ROOTS)

    def worlds(self, var: Var) -> list[Var]:
        """The VARs that may have made the series: Kilian's, and any with unit roots."""
        rank = least_rank(var)
        return [corrected(var, self._bias(var)), *([with_rank(var, rank)] if rank < len(var.slopes) else [])]

    def _bias(self, var: Var) -> Floats:
        return np.asarray(self._draws(var, None, _PLAIN).slopes.mean(axis=0) - var.slopes)

    def _draws(self, var: Var, instruments: Floats | None, world: int) -> ReducedForms:
        """They are kept, since each shock and each identification of this VAR uses the same."""
        (rows, count), block = var.residuals.shape, 1
        if instruments is not None and self.method != ROBUST:
            block = max(min(round(_BLOCK * rows**0.25), rows // 2), 1)

        def draw(*_: object) -> ReducedForms:
            pieces = random_rows(self.seed, self.draws, var, world, block)
            if instruments is not None:
                # A draw in which an instrument has no event identifies nothing, and is the only kind that is dropped.
                varying = (picks[np.ptp(instruments[picks], axis=1).all(axis=1)] for picks in pieces)
                pieces = (picks for picks in varying if len(picks))
            return self._estimated(var, world, partial(resample, pieces=pieces, instruments=instruments, block=block))

        key = ("bootstrap", var.data, var.fixed, var.lags, self.draws, self.seed, world, block, instruments)
        moments = 0 if instruments is None else instruments.shape[1]
        return cache.remember(key, draw, size=8 * self.draws * count * (var.slopes.shape[1] + count + moments))

    def _estimated(self, var: Var, world: int, estimate: Callable[..., ReducedForms]) -> ReducedForms:
        if world == _PLAIN:
            return estimate(var)
        if world == _KILIAN:
            bias = self._bias(var)
            forms = estimate(corrected(var, bias))
            return replace(forms, slopes=without_bias(forms.slopes, bias))
        if world == _LEVELS:
            forms = estimate(var.rescaled())
            return replace(forms, slopes=recentred(forms.slopes, var.slopes, 1 + _OVERSHOOT / len(var.residuals)))
        restricted = with_rank(var, least_rank(var))
        forms = estimate(restricted, rank=least_rank(var))
        return replace(forms, slopes=short_run_recentred(forms.slopes, restricted.slopes))


def most_draws(var: Var) -> int:
    """How many draws of this VAR the limits on memory and on time allow."""
    (rows, count), width = var.residuals.shape, var.slopes.shape[1] + var.fixed.shape[1]
    numbers = count * (var.slopes.shape[1] + 4 * count)  # held at once for each draw
    return min(BOOTSTRAP_NUMBERS // numbers, BOOTSTRAP_PRODUCTS // (rows * (width + count) ** 2))
