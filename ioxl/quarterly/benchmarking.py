"""Benchmarking that keeps an indicator's movements: the IMF's Quarterly National Accounts Manual (2017), chapter 6.

Denton's (1971) method is by first differences, without his tie on the first period (Cholette 1984).
"""

import numpy as np

from ioxl.arrays import Floats
from ioxl.quarterly.smoothing import autoregression, benchmarks, distribute

QUARTERLY_RHO = 0.84  # the manual's default for Cholette and Dagum's method


def proportional(indicator: Floats, annual: Floats, conversion: Floats) -> Floats:
    """Minimises the sum of (z_t / x_t - z_t-1 / x_t-1)^2. Outside the benchmarks, the nearest ratio z / x is kept."""
    return distribute(0 * indicator, indicator, annual, conversion)


def additive(indicator: Floats, annual: Floats, conversion: Floats) -> Floats:
    """The same with z - x in place of z / x, for a series that reaches zero or changes sign."""
    return distribute(indicator, 1.0, annual, conversion)


def bias(indicator: Floats, annual: Floats, conversion: Floats) -> Floats:
    """The sum of the annual figures over the indicator's in the same years (N)."""
    annual = benchmarks(indicator, annual, conversion)
    return np.nansum(annual, axis=0) / np.sum(conversion @ np.nan_to_num(indicator), axis=0, where=~np.isnan(annual))


def cholette(indicator: Floats, annual: Floats, conversion: Floats, rho: float) -> Floats:
    """Cholette and Dagum (1994): z = x + V C'(C V C')^-1 (y - C x), with V_st = x_s x_t rho^|s - t|.

    x is the indicator times its bias. Outside the benchmarks, the ratio to the indicator returns to that at rate rho.
    """
    mean = bias(indicator, annual, conversion) * indicator
    return distribute(mean, indicator, annual, conversion, autoregression(len(indicator), rho))
