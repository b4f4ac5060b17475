"""Periods at last year's average prices, from their values and price indices of any base.

Source: the IMF's Quarterly National Accounts Manual (2017), chapter 8. The periods start with a year's first, and
``frequency`` of them make a year.
"""

import numpy as np

from ioxl.arrays import Floats
from ioxl.quarterly.chaining import by_year, of_last_year
from ioxl.quarterly.smoothing import distribute, keeps_sign


def at_previous_prices(current: Floats, prices: Floats, annual: Floats, frequency: int) -> Floats:
    """k_t = c_t P_y-1 / p_t (T x N), made to add up to ``annual`` (Y x N, the whole years) where that is not NaN.

    P is a year's value over its volume. Values at last year's prices break at each turn of the year, so it is the
    volumes c / p that are benchmarked, by Denton's method, to the chain of the annual figures. A series that reaches
    zero or changes sign has no such chain: its P is the mean of its index, and it is benchmarked additively.
    """
    volumes, values = current / prices, by_year(current, frequency)
    plain, conversion = keeps_sign(current), by_year(np.eye(len(current)), frequency)
    result = volumes * of_last_year(by_year(prices, frequency) / frequency, len(current), frequency)
    result[:, ~plain] = distribute(result[:, ~plain], 1.0, annual[:, ~plain], conversion)

    volumes, values = volumes[:, plain], values[:, plain]
    chain = _chain(by_year(volumes, frequency), values, annual[:, plain])
    volumes = distribute(volumes, np.abs(volumes), chain, conversion)
    result[:, plain] = volumes * of_last_year(values / by_year(volumes, frequency), len(current), frequency)
    return result


def _chain(volumes: Floats, values: Floats, annual: Floats) -> Floats:
    """Annual volumes that grow as ``annual`` says, from ``volumes`` in the year before its first figure."""
    links = annual[1:] / values[:-1]
    chain = np.full(volumes.shape, np.nan)
    for year, link in enumerate(links):
        chain[year] = np.where(np.isnan(chain[year]) & ~np.isnan(link), volumes[year], chain[year])
        chain[year + 1] = chain[year] * link
    return chain
