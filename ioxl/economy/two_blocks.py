"""An economy in two blocks, such as goods and services. Zaytseva (2000), equations 1 to 7."""

from collections.abc import Sequence

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.economy.leontief import Economy, unit_columns

_NO_REMAINDER = 1e-14  # per unit of output: what subtraction leaves of a column that adds up
_NO_DIVISOR = 1e-13  # of the amounts: a divisor that would be zero but for rounding in the arithmetic


def block(economy: Economy, rows: Sequence[int], columns: Sequence[int]) -> Floats:
    """These rows and columns of L, solving for whichever are fewer."""
    if len(columns) <= len(rows):
        return economy.solve(unit_columns(economy.size, columns))[list(rows)]
    return economy.effects(unit_columns(economy.size, rows))[list(columns)].T


def own_inverse(economy: Economy, sectors: Sequence[int]) -> Floats:
    """(I - A_kk)^-1: the block as if it bought nothing from the other."""
    block = economy.flows[np.ix_(sectors, sectors)] * economy.per_output[list(sectors)]
    return Economy(block, np.ones(len(sectors))).inverse.copy()


def value_added_links(economy: Economy, coefficients: Floats, demand: Floats, second: Mask) -> Floats:
    """A_Vi B_ij Y_j, indexed [demand block j, producing block i, element, component].

    ``coefficients`` is elements x n, and ``demand`` is components x n.
    """
    outputs = [economy.solve((demand * own).T) for own in (~second, second)]
    return np.array([[(coefficients * own) @ output for own in (~second, second)] for output in outputs])


def with_other_inputs(economy: Economy, purchases: Floats, elements: Floats) -> Floats:
    """The ``elements`` of value added per unit of output (e x n), then their total, then 1 - 1'A less that total.

    ``purchases`` (n) is each sector's intermediate inputs in money. The last row holds imports, taxes and the like.
    """
    other = 1 - purchases * economy.per_output - elements.sum(axis=0)
    return np.vstack([elements, elements.sum(axis=0), np.where(np.abs(other) < _NO_REMAINDER, 0, other)])


def links_per_unit(links: Floats, demand: Floats, second: Mask) -> Floats:
    """``value_added_links`` over each component's demand for block j, in the same shape (Table 5)."""
    totals = np.array([demand[:, own].sum(axis=1) for own in (~second, second)])
    return shares(links, totals[:, None, None], np.abs(demand).sum(axis=1))


def link_amounts(links: Floats) -> Floats:
    """From one component's links (2 x 2 x e), e x 7: for Y1 and then Y2 the sum, V1 and V2; then the grand total."""
    first, last = links
    return np.column_stack([first.sum(axis=0), *first, last.sum(axis=0), *last, first.sum(axis=0) + last.sum(axis=0)])


def shares(top: Floats, bottom: Floats, scale: Floats | float) -> Floats:
    """Zero where the divisor is, among amounts of this ``scale``."""
    divisible = np.broadcast_to(np.abs(bottom) > _NO_DIVISOR * scale, top.shape)
    return np.divide(top, bottom, out=np.zeros(top.shape), where=divisible)
