"""Seasonal patterns: a test for one, and its removal by STL (Cleveland and others 1990)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ioxl.arrays import Floats
from ioxl.fiscal.var import fixed_regressors, triangle

FEWEST_YEARS = 3  # with fewer, a season's pattern cannot be told from chance
_LAGS = 2
_EXACT = 1e-20  # of a series' squares: what rounding leaves of one that is only a trend
_WINDOW = 7  # years over which STL smooths each season: statsmodels' default


def without_seasons(series: Floats, period: int) -> Floats:
    """The series less its seasonal part by STL, with a seasonal window of seven years."""
    from statsmodels.tsa.seasonal import STL

    return series - STL(series, period=period, seasonal=_WINDOW).fit().seasonal


@np.errstate(invalid="ignore", divide="ignore")
def seasonality_p(data: Floats, period: int) -> Floats:
    """For each of N x K series, the F test of seasonal dummies beside a trend and two lags.

    That suits noise and a random walk alike. A series may start late or end early.
    """
    from scipy.special import fdtrc

    (rows, count), own = data[_LAGS:].shape, sliding_window_view(data.T, _LAGS + 1, axis=1)
    fixed = np.broadcast_to(fixed_regressors("ct+q", np.empty((rows, 0)), period), (count, rows, period + 1))
    known = ~np.isnan(own).any(axis=2, keepdims=True)
    # The last column of the triangle holds what each regressor explains in turn, and then what is left.
    parts = triangle(np.where(known, np.concatenate([own[..., :-1], fixed, own[..., -1:]], axis=2), 0))[..., -1].T ** 2
    seasonal, left, freedom = parts[-period:-1].sum(axis=0), parts[-1], known.sum(axis=(1, 2)) - len(parts) + 1
    p = fdtrc(period - 1, freedom, seasonal * freedom / ((period - 1) * left))
    return np.where(seasonal + left <= _EXACT * parts.sum(axis=0), 1.0, p)
