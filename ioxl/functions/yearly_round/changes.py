"""The list of what balancing a pair has moved, the least likely first."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioxl.arrays import Floats, Mask
from ioxl.compilation.least_squares import Constraints
from ioxl.functions.yearly_round.constraints import Constraint
from ioxl.registry.results import report
from ioxl.tables.supply_use.pair import Pair

_HEADINGS = ("Table", "Row", "Column", "Before", "After", "Change", "Standard errors", "Note")
_LISTED = 20
_MATTERS = 3  # standard errors: among thousands of cells, smaller moves come by chance
_UNMOVED = 1e-9  # of a cell, or of an industry's output
Line = tuple[str, str, str, float, float, float, float, str]


class Moves(NamedTuple):
    """By the cells of the pair's accounts. ``prefix`` goes before a table's name."""

    prefix: str
    pair: Pair
    before: Floats
    after: Floats
    variances: Floats
    has_error: Mask


def changes(found: list[Moves], own: Constraints, stated: list[Constraint], labels: str | None) -> pd.DataFrame:
    """``own`` are the ``stated`` constraints, on the first of the pairs."""
    lines = [*(line for moves in found for line in _moved(moves, labels)), *_missed(found[0].after, own, stated)]
    lines.sort(key=lambda line: -abs(line[6]))
    lines = [line for rank, line in enumerate(lines) if rank < _LISTED or abs(line[6]) > _MATTERS]
    frame = pd.DataFrame(lines, columns=list(_HEADINGS))
    return report("Rank", range(1, len(lines) + 1), {name: frame[name].to_numpy() for name in _HEADINGS})


def _moved(moves: Moves, labels: str | None) -> Iterator[Line]:
    prefix, pair, before, after, variances, has_error = moves
    scale = np.abs(pair.accounts.output).mean()
    is_moved = (np.abs(after - before) > _UNMOVED * np.maximum(np.abs(before), scale)) & (variances > 0)
    sizes = np.divide(after - before, np.sqrt(variances), out=np.zeros(len(after)), where=is_moved)
    order = np.argsort(-np.abs(sizes), kind="stable")[: is_moved.sum()]
    for cell in order[(np.arange(len(order)) < _LISTED) | (has_error & (np.abs(sizes) > _MATTERS))[order]].tolist():
        table, row, column = pair.where(cell, labels)
        old, new, size = (pair.signs[cell] * figures[cell] for figures in (before, after, sizes))
        note = "Changes sign" if old * new < 0 else "Price moves" if prefix else ""
        yield prefix + table, row, column, old, new, new - old, size, note


def _missed(cells: Floats, own: Constraints, stated: list[Constraint]) -> Iterator[Line]:
    """The soft constraints."""
    misses = own.matrix @ cells - own.values
    is_missed = (own.variances > 0) & (np.where(own.is_limit, misses, np.abs(misses)) > own.allowed(cells))
    for k in np.flatnonzero(is_missed):
        one, miss = stated[k], misses[k] * stated[k].sign
        yield "constraints", one.name, "", one.value, one.value + miss, miss, miss / abs(one.error), "Value missed"
