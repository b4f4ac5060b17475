"""The array types that every layer uses, and the quickest way to add up a table."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

# Cells. numpy's threads spin on after a product, and would hold up scipy's factorisation of a smaller table.
_THREADED = 2_000_000


def column_sums(values: Floats, weights: Floats | None = None) -> Floats:
    """The rows added up, each times its weight if there are any."""
    weights = np.ones(len(values)) if weights is None else weights
    return weights @ values if values.size > _THREADED else np.einsum("i,ij->j", weights, values)
