"""The household budget that closes the model, and its effects. Miller and Blair (2009), section 2.5 and chapter 6."""

import numpy as np

from ioxl.arrays import Floats
from ioxl.economy.leontief import ClosedEconomy, Economy, System


def close(economy: Economy, income: Floats, consumption: Floats, budget: float) -> ClosedEconomy:
    """Households as sector n + 1, with ``budget`` as their output and c = consumption / budget as their inputs.

    ``income`` (n) is per unit of output, and ``consumption`` (n) is in money. Raises UnproductiveError.
    """
    return ClosedEconomy(economy, income, consumption / budget, np.append(economy.output, budget))


def effects_in(system: System, coefficients: Floats) -> Floats:
    """w'L for the sectors' ``coefficients`` w (n, or n x k), in the open or the closed model. Households' w is 0."""
    return system.effects(_with_households(system, coefficients))[: len(coefficients)]


def output_in(system: System, demand: Floats) -> Floats:
    """The sectors' output L f, for final ``demand`` f (n, or n x k), in the open or the closed model."""
    return system.solve(_with_households(system, demand))[: len(demand)]


def _with_households(system: System, vectors: Floats) -> Floats:
    return np.concatenate([vectors, np.zeros_like(vectors[: len(system.output) - len(vectors)])])


def at_output(closed: ClosedEconomy, output: Floats, grow: bool = True) -> ClosedEconomy:
    """The same coefficients at another output x* (n). The budget grows with what households earn, by h'x* / h'x.

    Without ``grow`` it stays: a table of coefficients has no x to compare with.
    """
    earned = closed.income @ closed.economy.output
    growth = closed.income @ output / earned if earned and grow else 1
    return ClosedEconomy(closed.economy, closed.income, closed.spending, np.append(output, growth * closed.output[-1]))
