"""Structural decomposition of a change in w * (L f). Dietzenbacher and Los (1998)."""

from typing import NamedTuple

import numpy as np

from ioxl.arrays import Floats
from ioxl.economy.leontief import Economy


class State(NamedTuple):
    intensity: Floats  # w
    economy: Economy  # L
    demand: Floats  # f

    def reordered(self, order: list[int]) -> "State":
        """With the sectors in another table's order."""
        if order == list(range(len(order))):
            return self  # which spares a factorisation
        return State(self.intensity[order], self.economy.reordered(order), self.demand[order])


def decompose(before: State, after: State) -> list[Floats]:
    """By sector: the level before and after, the effects of w, of L and of f, and the whole change.

    Each effect is averaged over all six orders of changing the three, so no residual is left.
    """
    demands = np.column_stack([before.demand, after.demand])
    outputs = np.array([state.economy.solve(demands).T for state in (before, after)])
    levels = np.array([state.intensity * outputs for state in (before, after)])  # [w, L, f, sector]
    # The other two terms are both old, or both new, in two orders of six; mixed, in one each.
    weights = np.array([[2, 1], [1, 2]]) / 6
    effects = [np.tensordot(weights, np.diff(levels, axis=term).squeeze(term), axes=2) for term in range(3)]
    return [levels[0, 0, 0], levels[1, 1, 1], *effects, levels[1, 1, 1] - levels[0, 0, 0]]
