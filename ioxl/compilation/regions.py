"""Location quotients: the share of each national input that a region can supply itself."""

import numpy as np

from ioxl.arrays import Floats, Mask

_SAME = 1 + 1e-9  # a sector that lies wholly in the region may exceed the nation by rounding in a formula
_SAME_TOTAL = 1.001  # and the totals by rounding in print


def local_shares(regional: Floats, national: Floats, method: str, delta: float) -> Floats:
    """min(1, quotient) for each seller i and buyer j (Flegg and Webber 1997).

    SLQ_i = (r_i / R) / (n_i / N). CILQ_ij = SLQ_i / SLQ_j, with SLQ_i on the diagonal.
    FLQ = CILQ log2(1 + R / N)^delta.
    """
    size = regional.sum() / national.sum()
    simple = np.divide(regional, national * size, out=np.zeros_like(regional), where=national > 0)
    sellers = np.repeat(simple[:, None], len(simple), axis=1)
    if method == "SLQ":
        return np.minimum(sellers, 1.0)
    # A buyer that the region lacks puts no strain on any seller that it has.
    cross = np.divide(sellers, simple, out=np.where(sellers > 0, np.inf, 0.0), where=simple > 0)
    np.fill_diagonal(cross, simple)
    return np.minimum(cross * (np.log2(1 + size) ** delta if method == "FLQ" else 1.0), 1.0)


def exceeds_nation(regional: Floats, national: Floats, method: str) -> Mask:
    """The sectors that cannot be part of the nation's. Only FLQ needs one unit: the others compare shares alone."""
    if method == "FLQ" or regional.sum() > national.sum() * _SAME_TOTAL:
        return regional > national * _SAME
    return (regional > 0) & (national == 0)
