"""Hypothetical extraction: the output lost when sectors, or their links, are taken out.

A sector taken out in part is two sectors with the same technology and customers, and one of them goes. Each loss
is a low-rank update of the one factorisation. Miller and Lahr (2001); Keček, Boljunčić and Mikulić (2019).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioxl.arrays import Floats, Indices
from ioxl.economy.households import effects_in
from ioxl.economy.leontief import System, unit_columns

_TIED = 1e-12  # of the largest loss: totals that differ only by rounding in the arithmetic are equal


class Cut(NamedTuple):
    """Which blocks of A are set to zero: within the extracted sectors, from the rest, and to the rest."""

    own: bool = True
    purchases: bool = True
    sales: bool = True
    demand: bool = True  # whether their final demand goes too


def extraction_loss(system: System, sectors: Sequence[int], shares: Floats, cut: Cut) -> tuple[Floats, Floats]:
    """The output lost in the extracted parts p (k), and in the rest r (n).

    With s the shares and R = (I - diag(1 - s) A)^-1, the rest loses R diag(1 - s) A q, where q is the parts' lost
    output, or all of it if their purchases are cut. In a complete extraction that is the paper's equation 9.
    """
    chosen = list(sectors)
    size, count = len(system.output), len(chosen)
    remaining = np.ones(size)
    remaining[chosen] -= shares
    parts = shares * system.output[chosen]
    units = unit_columns(size, chosen)
    purchases = system.inputs(units)

    # R by the Woodbury identity: scaling k rows of A is an update of rank k.
    columns = system.solve(units)
    core = np.diag(1 - shares) + shares[:, None] * columns[chosen]
    demand = remaining[:, None] * purchases
    solved = system.solve(demand)
    per_unit = solved - columns @ np.linalg.solve(core, shares[:, None] * (solved - demand)[chosen])
    per_unit[remaining == 0] = 0

    if cut.demand:
        return parts, per_unit @ parts
    own = shares[:, None] * purchases[chosen]
    feedback = shares[:, None] * system.inputs(per_unit)[chosen]
    sales = shares * system.inputs(remaining * system.output)[chosen]
    at_once = cut.own * (own @ parts) + (sales if cut.sales else cut.purchases * (feedback @ parts))
    looping = (not cut.own) * own + (not cut.sales and not cut.purchases) * feedback
    lost = np.linalg.solve(np.eye(count) - looping, at_once).astype(float)
    return lost, per_unit @ (parts if cut.purchases else lost)


def single_losses(system: System, cut: Cut, coefficients: Floats) -> tuple[Floats, Floats]:
    """A factor's loss in each sector (n), and in the rest (n), when that sector alone is taken out whole.

    ``extraction_loss`` with k = 1 needs only the diagonal l of the inverse and the effects e = w'L: per unit of the
    sector's output the rest loses e / l - w, and buys back 1 - 1 / l - a of it.
    """
    size = len(coefficients)  # without the households of a closed model
    output, diagonal, own = system.output[:size], system.inverse_diagonal[:size], system.own_use[:size]
    per_unit = effects_in(system, coefficients) / diagonal - coefficients
    if cut.demand:
        return coefficients * output, per_unit * output
    feedback = 1 - 1 / diagonal - own
    sales = system.inputs(system.output)[:size] - own * output
    at_once = cut.own * own * output + (sales if cut.sales else cut.purchases * feedback * output)
    lost = at_once / (1 - (not cut.own) * own - (not cut.sales and not cut.purchases) * feedback)
    return coefficients * lost, per_unit * (output if cut.purchases else lost)


def group_losses(
    system: System, sectors: Sequence[int], shares: Floats, cut: Cut, coefficients: Floats
) -> tuple[Floats, Floats]:
    """Each factor's loss (m) in the extracted parts, and in the rest; ``coefficients`` is m x n, per unit of output."""
    inside, outside = extraction_loss(system, sectors, shares, cut)
    return coefficients[:, list(sectors)] @ inside, coefficients @ outside[: coefficients.shape[1]]


def ranks(losses: Floats) -> Indices:
    """1 for the largest. Equal losses share a rank."""
    return 1 + np.searchsorted(np.sort(-losses), -losses - _TIED * np.abs(losses).max())
