"""Supply and use tables rounded together, as they are to be published."""

from typing import Annotated, NamedTuple

import numpy as np
import pandas as pd

from ioxl.arrays import Floats, Indices, Mask
from ioxl.cells.grid import Kind
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.compilation import least_squares
from ioxl.compilation.accounts import Accounts, Role
from ioxl.compilation.rounding import ImpossibleError, controlled_pair
from ioxl.errors import InputError, amount
from ioxl.functions.arguments import Labels, with_marks
from ioxl.functions.compiling.result_labels import compiled_table
from ioxl.functions.yearly_round.arguments import GROUP, SUPPLY_HELP, Part, Use, with_final_uses
from ioxl.functions.yearly_round.rounding import Unit, check_countable, multiples
from ioxl.registry.argument_kinds import Flag
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.parts import Parts
from ioxl.registry.results import EMPTY
from ioxl.shapes.pair import IN_A_DRAFT, SupplyOfPair
from ioxl.tables.supply_use.pair import Pair
from ioxl.tables.table import Fault, Lines, Table
from ioxl.tables.totals import stated

_OF_INDUSTRIES = {"supply": "Total output", "use": "Total intermediate use"}


@worksheet_function(
    GROUP,
    Example(
        {
            "supply": [["", "Farms", "Imports", "Total"], ["Grain", 60.4, 10.3, 70.7], ["Milk", 40.6, 5.2, 45.8]],
            "use": [
                ["", "Farms", "Households", "Exports", "Total"],
                ["Grain", 20.1, 30.8, 19.8, 70.7],
                ["Milk", 5.1, 30.8, 9.9, 45.8],
                ["Value added", 75.8, None, None, 75.8],
            ],
            "part": "supply",
        },
        {(1, 1): 60, (1, 2): 11, (1, 3): 71, (2, 1): 41, (2, 2): 5, (2, 3): 46},
        source="By hand: grain's uses round to 71 and its supply to 70. The least move turns its imports up.",
    ),
)
def sutround(
    supply: Annotated[Pair, SupplyOfPair(SUPPLY_HELP, (*IN_A_DRAFT, Fault.WITHHELD), then=with_final_uses)],
    use: Use,
    part: Part,
    unit: Unit = 1,
    labels: Labels = None,
    totals: Annotated[bool, Flag("TRUE adds the totals of products and of industries that a table lacks.")] = False,
) -> Parts:
    """Supply and use tables rounded together, so that every product and industry still balances exactly.

    Each cell goes to the multiple of `unit` just below or just above it. So does each line's total, each product's
    output and intermediate use, and each industry's intermediate consumption. Every other total is the sum of its
    rounded cells. GDP is then one number by all three approaches. The tables must balance first, as `SUTBALANCE` leaves
    them.

    The result has the table's own layout, with its totals. A withheld cell is worked out from the identities, counts in
    the totals, and comes back as its mark. Memo items go to their nearest multiple, except for jobs and ratios.
    The other functions' results have no totals, so set `totals` to print those.

    Source: Cox and Ernst (1982).
    """
    pair = supply
    accounts = _with_withheld(pair)
    units, gaps = accounts.with_cells(accounts.cells / unit), accounts.gaps()[0]
    check_countable(units.cells, "The pair")
    try:
        rounded = accounts.with_cells(controlled_pair(units))
    except ImpossibleError:
        worst = int(np.argmax(np.abs(gaps)))
        raise InputError(
            f"The {pair.identity_name(worst)} has a gap of {amount(gaps[worst])}, which rounding must not "
            "hide. Balance the tables with SUTBALANCE first."
        ) from None
    return lambda part: _published(pair, rounded, part, unit, labels, totals)


def _published(pair: Pair, rounded: Accounts, part: str, unit: float, labels: str | None, totals: bool) -> pd.DataFrame:
    """``rounded`` is in units."""
    table = pair.table(part)
    if table.block.source.grid is not None and table.block.source.grid.other:
        table.block.checked()
    down, across = (_Printed.of(lines, part, totals) for lines in (table.rows, table.columns))
    values = multiples(down.weights @ np.nan_to_num(_as_printed(table, rounded, part, unit)) @ across.weights.T, unit)
    is_shown = (np.abs(down.weights) @ table.block.filled @ np.abs(across.weights).T > 0) | (values != 0)
    is_kept, cells = np.outer(down.places >= 0, across.places >= 0), np.ix_(down.places, across.places)
    values = np.where(_is_no_money(table, unit)[cells] & is_kept, table.block.numbers[cells], values)
    is_shown &= is_kept | ~np.logical_or.outer(down.is_memo, across.is_memo)
    frame = compiled_table(np.where(is_shown, values, EMPTY), down.labels, across.labels, labels)
    marked = [(i, j) for i, j in np.argwhere(table.block.kinds == Kind.NO_VALUE).tolist()]
    frame = with_marks(frame, table, marked, down.places.tolist(), across.places.tolist())
    return frame.T if table.block.is_turned else frame


class _Printed(NamedTuple):
    """A table's rows or columns with the totals that are added, as weights on the lines that it came with."""

    labels: Axis
    places: Indices  # among those; -1 for a total that is added
    weights: Floats
    is_memo: Mask

    @classmethod
    def of(cls, lines: Lines, part: str, totals: bool) -> "_Printed":
        if lines.noun == "row":
            wanted = {"Total": [k for k in lines.counted if lines.roles[k] != Role.VALUE_ADDED]}
        else:
            wanted = {_OF_INDUSTRIES[part]: lines.sectors.tolist(), f"Total {part}": lines.counted}
        labels, places, weights = list(lines.labels), list(range(len(lines.labels))), list(np.eye(len(lines.labels)))
        printed = [terms.keys() for terms in lines.totals.values()]
        for name, terms in reversed(wanted.items()) if totals else ():
            if set(terms) not in printed:
                after = places.index(max(terms)) + 1
                labels.insert(after, Label.called(name))
                places.insert(after, -1)
                weights.insert(after, lines.signs * np.isin(np.arange(len(lines.labels)), terms))
        axis = Axis(labels) if lines.labels.labelled else Axis.counted(len(labels))
        return cls(axis, np.array(places), np.array(weights), np.append(lines.roles == Role.MEMO, False)[places])


def _with_withheld(pair: Pair) -> Accounts:
    """With each marked cell at the figure that its identities leave for it."""
    accounts = pair.accounts
    kinds = (table.block.kinds[np.ix_(table.rows.counted, table.columns.counted)] for table in pair.tables)
    is_marked = np.append(*kinds) == Kind.NO_VALUE
    if not is_marked.any():
        return accounts
    bound = accounts.matrix[np.flatnonzero(abs(accounts.matrix) @ is_marked)]
    try:
        cells = least_squares.balance(accounts.cells, is_marked * 1.0, least_squares.Constraints.hard(bound))
    except least_squares.ConflictError:
        return accounts
    return accounts.with_cells(cells)


def _as_printed(table: Table, rounded: Accounts, part: str, unit: float) -> Floats:
    """The whole block in units: the cells that count, output as supply has it, and each total added up again."""
    values = np.round(table.block.numbers / unit)
    values[np.ix_(table.rows.counted, table.columns.counted)] = rounded.side(part).values * table.signs
    for row in table.rows.having(Role.OUTPUT):
        values[row, table.columns.sectors] = rounded.output
    for _ in range(2):  # where two totals cross, either may be the one that claims the cell
        for lines, own in ((table.rows, values), (table.columns, values.T)):
            for total, terms in ((total, terms) for total, terms in lines.totals.items() if terms):
                is_sum = stated(table, lines.noun, total, terms)
                own[total, is_sum] = (np.array(list(terms.values())) @ own[list(terms)])[is_sum]
    return values


def _is_no_money(table: Table, unit: float) -> Mask:
    """The cells of memo items that count jobs, or that never come to one unit."""
    sizes = np.abs(table.block.numbers)
    rows, columns = (
        (lines.roles == Role.MEMO) & ((sizes.max(axis=1 - axis) < unit) | np.array([*map(words.JOBS, lines.labels)]))
        for axis, lines in enumerate((table.rows, table.columns))
    )
    return np.asarray(rows[:, None] | columns)
