"""The tax on wages and the tax on profits by industry, after Baranov (2000), parts III and IV."""

import numpy as np

from ioxl.arrays import Floats, Mask


def progressive_tax(income: Floats, thresholds: Floats, rates: Floats) -> Floats:
    """Each rate on the part of income between its threshold and the next. Income below the first pays nothing."""
    tax = np.zeros_like(income)
    for lower, upper, rate in zip(thresholds, [*thresholds[1:], np.inf], rates, strict=True):
        tax += rate * (np.clip(income, lower, upper) - lower)
    return tax


def profit_from_sales(sales: Floats, total: Floats, profit: Floats) -> tuple[Floats, Mask]:
    """By industry, the result from ``sales`` before losses; and where it was scaled up, with no losses added back.

    ``sales`` and ``total`` are results net of losses, and ``profit`` is the total before losses. The paper scales a
    positive result from sales by profit / total. That needs a positive total, so without one its other rule applies.
    """
    scaled = (sales > 0) & (total > 0)
    gross = np.where(scaled, sales * profit / np.where(scaled, total, 1), profit - total + sales)
    return np.maximum(gross, 0), scaled
