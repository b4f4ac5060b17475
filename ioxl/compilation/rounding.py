"""Controlled rounding: each cell and each sum goes to a neighbouring whole number, and the table still adds up.

Where the sums are nested a solution always exists, since it is a flow in a network (Cox and Ernst 1982). That holds for
a table without subtotals on both axes, and for a supply table with its use table. The search starts from the nearest
rounding, and turns the other way those cells that are closest to a half.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.compilation.accounts import Accounts, Role
from ioxl.compilation.least_squares import line_sums

if TYPE_CHECKING:
    from scipy.sparse import csc_matrix, csr_matrix

Groups = Sequence[Sequence[int]]  # lines that have a subtotal
_WHOLE = 1e-9  # of a unit, and
_FLOAT_NOISE = 1e-14  # of the amounts added up: so near a whole number, a figure is one
_NEAR_ENOUGH = 0.009  # of all the moves: how much more than the least possible a large table's may come to
_SMALL = 2_000  # cells to round. For fewer, the least possible moves take no time to find
_REACHES = (1 / 32, 1 / 16, 1 / 8, 1 / 4)  # what turning a cell may add to its move, in the flows that are tried first
_SPARE = 3  # cells that the first programme may turn each way in each sum, beyond those that the sum itself needs


class ImpossibleError(Exception):
    """No rounding keeps every sum beside its true value."""


def controlled(values: Floats, row_groups: Groups = (), column_groups: Groups = ()) -> Floats:
    """``values`` (m x n) in whole numbers."""
    groups = [
        sorted(group for group in {tuple(sorted(group)) for group in own} if 1 < len(group) < length)
        for own, length in zip((row_groups, column_groups), values.shape, strict=True)
    ]
    nearest, steps, costs = _nearest(values)
    lacking = _snapped(_bordered(values - nearest), _bordered(np.abs(values)))
    needs, moves = np.trunc(lacking), np.abs(lacking[:-1, :-1]).sum()
    if not (needs.any() or any(groups)):
        return nearest + 0.0
    least = max(_least_cost(needs[:-1, -1], steps, costs), _least_cost(needs[-1, :-1], steps.T, costs.T))
    most, is_small = least + _NEAR_ENOUGH * (moves + least), np.count_nonzero(steps) <= _SMALL
    for reach in () if is_small or any(groups) else _REACHES:
        turned = _by_flow(lacking, costs <= reach)
        if turned is not None and costs[turned].sum() <= most:
            return nearest + steps * turned + 0.0
    sums = _table_sums(values.shape, groups)
    return _by_programme(values.ravel(), sums, np.full(values.size, is_small), most).reshape(values.shape)


def controlled_pair(accounts: Accounts) -> Floats:
    """The accounts' cells in whole numbers, with every identity exact. They must hold to begin with."""
    from scipy.sparse import block_diag, vstack

    if np.abs(accounts.gaps()[0]).max(initial=0) >= 1:
        raise ImpossibleError
    supply, use = accounts.sides
    # Each row over the industries and over all its columns; each column over what is bought and over all its rows.
    in_supply = [(supply.rows == Role.PRODUCT, supply.columns == Role.INDUSTRY), (supply.rows >= 0, accounts.priced)]
    in_use = [(use.rows != Role.VALUE_ADDED, use.columns == Role.INDUSTRY), (use.rows >= 0, use.columns >= 0)]
    sums = block_diag([vstack([line_sums(*lines) for lines in own]) for own in (in_supply, in_use)], format="csr")
    # The few cells around the flows are all that lies between a line's two sums, so each may be needed.
    return _by_programme(accounts.cells, sums, ~accounts.is_flow, np.inf, accounts.matrix)


def _snapped(values: Floats, sizes: Floats) -> Floats:
    nearest = np.round(values)
    return np.where(np.abs(values - nearest) <= _WHOLE + _FLOAT_NOISE * sizes, nearest, values)


def _nearest(values: Floats) -> tuple[Floats, Floats, Floats]:
    """Each cell's nearest whole number; the step to its other neighbour, or 0; and what that adds to its move."""
    nearest = np.ceil(values - 0.5)
    moves = _snapped(values - nearest, np.abs(values))
    return nearest, np.sign(moves), 1 - 2 * np.abs(moves)


def _bordered(cells: Floats) -> Floats:
    """With a last row and a last column of sums."""
    cells = np.vstack([cells, cells.sum(axis=0)])
    return np.column_stack([cells, cells.sum(axis=1)])


def _least_cost(needs: Floats, steps: Floats, costs: Floats) -> float:
    """What it would cost to change each row's sum by its need, whatever the columns. No rounding costs less."""
    cheapest = np.sort(np.where(steps * needs[:, None] > 0, costs, np.inf), axis=1)
    return float(cheapest[np.arange(costs.shape[1]) < np.abs(needs)[:, None]].sum())


def _by_flow(lacking: Floats, is_free: Mask) -> Mask | None:
    """Free cells to turn in a table with no subtotals, from a maximum flow; None if those are not enough.

    ``lacking`` is the true table less its nearest rounding, bordered. A unit from row i to column j turns their cell
    up, and one back turns it down. The border counts against the cells, so that every line must add up to zero.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import maximum_flow

    m, n = lacking.shape
    signed = lacking * np.outer(*(np.append(np.ones(length - 1), -1) for length in (m, n)))
    taken = np.trunc(signed)
    is_open = taken != signed
    is_open[:-1, :-1] &= is_free
    i, j = np.nonzero(is_open)
    rises, needs = signed[i, j] > 0, np.concatenate([-taken.sum(axis=1), taken.sum(axis=0)]).astype(np.int32)
    nodes, source, sink = np.arange(m + n), m + n, m + n + 1
    tails = np.concatenate([np.where(rises, i, j + m), np.where(needs > 0, source, nodes)]).astype(np.int32)
    heads = np.concatenate([np.where(rises, j + m, i), np.where(needs > 0, nodes, sink)]).astype(np.int32)
    limits = np.concatenate([np.ones(len(i), dtype=np.int32), np.abs(needs)])
    found = maximum_flow(csr_matrix((limits, (tails, heads)), shape=(sink + 1, sink + 1)), source, sink)
    if found.flow_value < needs[needs > 0].sum():
        return None
    return found.flow[:m, m : m + n].toarray()[:-1, :-1] != 0


def _table_sums(shape: tuple[int, ...], groups: Sequence[Groups]) -> "csr_matrix":
    """The matrix that gives every sum from the cells: of each line over each group and over all, and of each block."""
    from scipy.sparse import csr_matrix, identity, kron, vstack

    down, across = (
        csr_matrix([np.isin(range(length), group) for group in (*own, range(length))], dtype=float)
        for own, length in zip(groups, shape, strict=True)
    )
    parts = [(identity(shape[0]), across), (down, identity(shape[1])), (down, across)]
    return vstack([kron(*part, "csr") for part in parts], format="csr")


def _by_programme(
    cells: Floats, sums: "csr_matrix", is_free: Mask, most: float, identities: "csr_matrix | None" = None
) -> Floats:
    """The cells in whole numbers, with each of the ``sums`` beside its true value and each identity at 0.

    Beside those that start free, ever more cells may turn, until a rounding is found that costs no more than ``most``.
    """
    from scipy.sparse import vstack

    nearest, steps, costs = _nearest(cells)
    lacking = _snapped(sums @ (cells - nearest), sums @ np.abs(cells))
    ranks, reach = _ranks(sums, costs, steps, lacking) * ~is_free, 1
    if identities is not None:
        sums, lacking = vstack([sums, identities]), np.append(lacking, -(identities @ nearest))
    by_cell = sums.tocsc()
    while True:
        is_free = (ranks < reach) & (steps != 0)
        turned = _cheapest_turns(by_cell[:, is_free].multiply(steps[is_free]), costs[is_free], lacking)
        is_last = (is_free == (steps != 0)).all()
        if turned is not None and (is_last or costs[is_free] @ turned <= most):
            nearest[is_free] += steps[is_free] * turned
            return nearest + 0.0
        if is_last:
            raise ImpossibleError
        reach *= 3


def _ranks(sums: "csr_matrix", costs: Floats, steps: Floats, needs: Floats) -> Floats:
    """Each cell's best place by cost among those of one sum that turn its way, as a share of how many may be wanted."""
    ranks = np.full(len(costs), float(len(costs)))
    for start, end, need in zip(sums.indptr[:-1].tolist(), sums.indptr[1:].tolist(), needs.tolist(), strict=True):
        members = sums.indices[start:end]
        for way in (1, -1):
            own = members[steps[members] == way]
            order = own[np.argsort(costs[own])]
            ranks[order] = np.minimum(ranks[order], np.arange(len(order)) / (max(way * need, 0) + _SPARE))
    return ranks


def _cheapest_turns(matrix: "csc_matrix", costs: Floats, lacking: Floats) -> Mask | None:
    """The cells to turn, so that each sum changes by a whole number next to what it is ``lacking``; or None."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    is_met = not np.trunc(lacking).any()
    if is_met or not len(costs):
        return np.zeros(len(costs), dtype=bool) if is_met else None
    sums = LinearConstraint(matrix, np.floor(lacking), np.ceil(lacking))
    # Without the demand for whole numbers it is far quicker, and in a network the answer is whole all the same.
    for is_whole in (0, 1):
        options = {"mip_rel_gap": _NEAR_ENOUGH, "presolve": bool(is_whole)}
        found = milp(costs, constraints=sums, integrality=is_whole, bounds=Bounds(0, 1), options=options)
        if found.x is None:
            return None
        if np.abs(found.x - found.x.round()).max() < 1e-6:
            break
    return np.asarray(found.x > 0.5)
