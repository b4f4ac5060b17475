"""Augmented Dickey-Fuller tests: dy_t = c + b t + r y_(t-1) + sum(g_i dy_(t-i)) + e_t, with r = 0 under the null."""

import numpy as np

from ioxl.arrays import Floats
from ioxl.fiscal.var import DependentColumnError, fit, fixed_regressors, lagged, triangle

_USUAL_LAGS = 12  # three years of quarters
_ROWS_PER_LAG = 5  # so that the default reaches 12 lags at 64 quarters
_LOST_ROWS = 4  # to two differences, the constant and the trend
_FEWEST_ROWS = 10  # with no lags: fewer leave the t ratio almost no degrees of freedom


def default_lags(rows: int) -> int:
    return min(_USUAL_LAGS, max((rows - _LOST_ROWS) // _ROWS_PER_LAG, 0))


def rows_needed(max_lags: int) -> int:
    """Each lag costs a row and a coefficient."""
    return 2 * max_lags + _FEWEST_ROWS


def is_deterministic(series: Floats) -> bool:
    """Whether a trend and two lags explain the series (N) exactly, which leaves nothing to test."""
    try:
        fit(series[:, None], fixed_regressors("ct", np.empty((len(series), 0))), 2)
    except DependentColumnError:
        return True
    return False


def dickey_fuller(series: Floats, trend: str, max_lags: int) -> tuple[float, int, float]:
    """The augmented Dickey-Fuller statistic, its lags by AIC on a common sample, and MacKinnon's (1994) p-value."""
    from statsmodels.tsa.adfvalues import mackinnonp

    def regression(lags: int) -> list[Floats]:
        """The fixed terms, the level, the lagged changes from the latest, and the change."""
        changes = np.diff(series)[:, None]
        fixed, level = fixed_regressors(trend, changes[lags:, :0]), series[lags:-1, None] - series.mean()
        return [fixed, level, lagged(changes, lags)[:, ::-1], changes[lags:]]

    # The triangle's last column holds what each regressor explains in turn, so one factorisation gives every order.
    columns = np.hstack(regression(max_lags))
    left = np.cumsum(triangle(columns)[::-1, -1] ** 2)[max_lags::-1]
    lags = int(np.argmin(len(columns) * np.log(left) + 2 * np.arange(max_lags + 1)))
    fixed, level, past, change = regression(lags)
    upper = triangle(np.hstack([fixed, past, level, change]))
    statistic = upper[-2, -1] * np.sign(upper[-2, -2]) / abs(upper[-1, -1]) * np.sqrt(len(change) - len(upper) + 1)
    return float(statistic), lags, float(mackinnonp(statistic, trend))
