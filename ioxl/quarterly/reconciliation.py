"""Components that meet both their annual sums and each period's total (Di Fonzo and Marini 2011).

A component moves by |x|^(power / 2) u. With a power of 2 all move by like percentages; with 1, a gap is shared by size.
A zero stays zero. Given the totals' multipliers, each component is a banded problem of its own, so the only dense
system has a row for each period, however many components there are.
"""

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.quarterly.smoothing import Smoother, benchmarks, differences, distribute

_PASSES = 3  # the later ones win back the digits that components of very different sizes cost


def simultaneous(series: Floats, annual: Floats, conversion: Floats, totals: Floats, power: float = 2) -> Floats:
    """Multivariate Denton: minimises the squared first differences of every u at once.

    ``series`` (T x N) add up to ``totals`` (T) wherever all have a figure. The totals must not have ``contradictions``.
    """
    return _to_totals(series, annual, conversion, totals, power, differences(len(series)))


def two_step(series: Floats, annual: Floats, conversion: Floats, totals: Floats, power: float = 2) -> Floats:
    """Denton on each series gives b; then each year minimises the sum of (z - b)^2 / |b|^power.

    With a power of 1 it is Quenneville and Rancourt's (2005) method.
    """
    benchmarked = distribute(series, np.abs(series), annual, conversion)
    return _to_totals(benchmarked, annual, conversion, totals, power, np.eye(len(series)))


def contradictions(series: Floats, annual: Floats, conversion: Floats, totals: Floats) -> Floats:
    """The components' annual figures less the year's totals (Y); NaN in a year that lacks any of them."""
    year_totals = benchmarks(totals, conversion @ np.nan_to_num(totals), conversion)
    return benchmarks(series, annual, conversion).sum(axis=1) - year_totals


def _to_totals(
    series: Floats, annual: Floats, conversion: Floats, totals: Floats, power: float, whitening: Floats
) -> Floats:
    is_bound = ~np.isnan(totals + series.sum(axis=1))
    complete = conversion[~np.isnan(contradictions(series, annual, conversion, totals))]
    result, annual, penalty = np.nan_to_num(series), benchmarks(series, annual, conversion), whitening.T @ whitening
    scale, binds = np.abs(result) ** (power / 2), ~np.isnan(annual)
    # In a complete year one total follows from the rest. The largest period's can best bear the arithmetic's error.
    is_bound[(complete * scale.sum(axis=1)).argmax(axis=1)] = False

    response = _response(scale, penalty, conversion, binds)[np.ix_(is_bound, is_bound)]
    sizes = scale.max(axis=1)[is_bound]
    sizes[sizes == 0] = 1.0
    inverse = np.linalg.pinv(response / sizes / sizes[:, None], hermitian=True) / sizes / sizes[:, None]

    smoother, multipliers = Smoother(scale, penalty, conversion, binds), np.zeros(len(totals))
    for _ in range(_PASSES):
        result += scale * smoother.solve(annual - conversion @ result)[0]
        multipliers[is_bound] = inverse @ (totals - result.sum(axis=1))[is_bound]
        result += scale * smoother.solve(np.zeros(annual.shape), scale * multipliers[:, None])[0]
    return np.where(np.isnan(series), np.nan, result)


def _response(scale: Floats, penalty: Floats, conversion: Floats, binds: Mask) -> Floats:
    """How each period's sum moves with each total's multiplier (T x T), while the annual sums hold."""
    response, no_gaps = np.zeros(penalty.shape), np.zeros(conversion.shape)
    for own, own_binds in zip(scale.T, binds.T, strict=True):
        moves, _ = Smoother(own[:, None], penalty, conversion, own_binds[:, None]).solve(no_gaps, np.diag(own))
        response += own[:, None] * moves
    return response
