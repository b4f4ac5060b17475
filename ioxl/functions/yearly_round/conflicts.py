"""Balancing by least squares, with a conflict told in the user's own names."""

from collections.abc import Callable

import numpy as np

from ioxl.arrays import Floats
from ioxl.compilation import least_squares
from ioxl.compilation.least_squares import Constraints
from ioxl.errors import InputError, amount, quote
from ioxl.functions.yearly_round.constraints import Constraint

_NAMED = 3  # constraints in a message
_OTHER_UNITS = 50  # times what its cells hold, up or down: no estimate that is worth balancing is so far out


def balanced(
    prior: Floats, variances: Floats, constraints: Constraints, stated: list[Constraint], name: Callable[[int], str]
) -> Floats:
    """The ``stated`` constraints are the last ones. ``name`` words each of those before them."""
    first = len(constraints.values) - len(stated)
    sizes = np.abs(prior).sum() + variances.sum() + np.abs(constraints.values).sum() + constraints.variances.sum()
    if not np.isfinite(sizes * (1 + np.square(constraints.matrix.data).max(initial=0))):
        raise InputError("The tables, their errors or the constraints have numbers too large to use. Look for a slip.")
    _check_units(prior, constraints, stated)
    try:
        return least_squares.balance(prior, variances, constraints) + 0.0
    except least_squares.ConflictError as error:
        order = sorted(error.constraints, key=lambda k: k < first)  # the user's own are the ones to reconsider
        names = [name(k) if k < first else quote(stated[k - first].name, 22) for k in order[:_NAMED]]
        gap = amount(abs(error.gap))
        if len(order) == 1:
            raise InputError(
                f"No cell is free to meet {names[0]}, which is out by {gap}. Its cells are all fixed, or zero. Free "
                "one, or correct the figures."
            ) from None
        more = [f"{len(order) - _NAMED} more"] * (len(order) > _NAMED)
        *others, last = [*names, *more]
        raise InputError(
            f"These cannot all hold, by a gap of {gap}: {', '.join(others)} and {last}. Correct one, free a fixed or "
            "zero cell, or give a constraint an Error."
        ) from None


def _check_units(prior: Floats, constraints: Constraints, stated: list[Constraint]) -> None:
    """Least squares meets any value, by wrecking the table. Cells that cancel, and a value of 0, show no units."""
    first = len(constraints.values) - len(stated)
    terms, values = constraints.matrix[first:], constraints.values[first:]
    now, gross = terms @ prior, abs(terms) @ np.abs(prior)
    binds = ~constraints.is_limit[first:] | (now > values)
    is_large = (gross > 0) & (np.abs(values) > _OTHER_UNITS * gross)
    is_small = (2 * np.abs(now) > gross) & (values != 0) & (_OTHER_UNITS * np.abs(values) < np.abs(now))
    for k in np.flatnonzero(binds & (is_large | is_small)).tolist():
        raise InputError(
            f"constraints: {quote(stated[k].name)} has the Value {amount(stated[k].value)}, and its cells come to "
            f"{amount(now[k] * stated[k].sign)}. Give it in the table's units. If it is right, correct those "
            "cells first."
        )
