"""Backward and forward linkages. Rasmussen (1956) and Jones (1976); Miller and Blair (2009), section 12.2."""

import numpy as np

from ioxl.arrays import Floats
from ioxl.economy.leontief import Economy, SupplySide


def linkages(economy: Economy) -> tuple[Floats, Floats]:
    """The sums (2 x n) of the columns of L and of the rows of G, and the sample standard deviation of their terms.

    G = diag(x)^-1 L diag(x) is never formed.
    """
    supply, size = SupplySide(economy, economy.output), economy.size
    sums = np.array([economy.multipliers, supply.effects(np.ones(size))])
    weights = (supply.output / supply.output.max()) ** 2
    backward = np.einsum("ij,ij->j", economy.inverse, economy.inverse)
    weighted = np.einsum("ij,ij,j->i", economy.inverse, economy.inverse, weights)
    squares = np.array([backward, np.divide(weighted, weights, out=np.ones(size), where=weights > 0)])
    return sums, np.sqrt(np.maximum(squares - sums**2 / size, 0) / max(size - 1, 1))
