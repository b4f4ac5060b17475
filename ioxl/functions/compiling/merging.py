"""Merging a table's sectors by a concordance."""

from collections import Counter
from dataclasses import replace
from typing import Annotated, Generic, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ioxl.arrays import Floats, Indices
from ioxl.cells.block import Block
from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.pairing import find, paired
from ioxl.cells.labels.spelling import key
from ioxl.compilation import splitting
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, listing, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.outline import outline_of
from ioxl.functions.compiling.result_labels import GROUP, compiled_table
from ioxl.functions.vectors import output_of
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.mapping import Groups, Mapping
from ioxl.shapes.over import Over
from ioxl.shapes.table import AnyOrSquare, SquareIfPossible
from ioxl.tables.table import Fault, Table

SPLIT = [
    ["", "Goods", "Rail", "Road", "Households"],
    ["Goods", 150, 125, 375, 350],
    ["Rail", 50, 6.25, 18.75, 425],
    ["Road", 150, 18.75, 56.25, 1275],
    ["Value added", 650, 350, 1050, 0],
    ["Output", 1000, 500, 1500, 0],
]
ANY_TABLE = SquareIfPossible(
    "A symmetric table; or a supply or use table, a valuation matrix or a vector, with its labels.",
    despite=(Fault.TRANSPOSED, Fault.SUPPLY_OR_USE, Fault.IMPORTS),
)
T = TypeVar("T")


class Listed(NamedTuple, Generic[T]):
    """A table without its totals, and what a concordance says of its rows and of its columns."""

    values: Floats
    rows: Axis
    columns: Axis
    down: dict[int, T]
    across: dict[int, T]
    output: Floats | None = None


class Grouping(NamedTuple):
    places: Indices  # each line's group
    groups: Axis


def group_lines(axis: Axis, mapping: Groups) -> Grouping:
    """Groups in the order of their first members; by number in a bare block. A line not listed stays by itself."""
    keys = [key(mapping[line].text) if line in mapping else line for line in range(len(axis))]
    labels = {k: mapping.get(line, axis[line]) for line, k in reversed(list(enumerate(keys)))}
    order = list(dict.fromkeys(keys))
    if not axis.labelled and all(isinstance(k, int) or k.isdecimal() for k in order):
        order.sort(
            key=lambda k: (isinstance(k, int), int(k)) if len(mapping) == max(mapping, default=0) + 1 else (False, 0)
        )
    place = {k: number for number, k in enumerate(order)}
    for k in order if axis.labelled else ():
        if isinstance(k, int) and key(axis[k].text) in place:
            raise InputError(
                f"mapping: {quote(axis[k].text)} names a group and another line too. List that line, or rename the "
                "group."
            )
    # A group that is just an old sector keeps that sector's name as well as its code.
    sizes = Counter(keys)
    labels |= {
        k: axis[line]
        for line, k in enumerate(keys)
        if sizes[k] == 1 and axis.labelled and find(axis, labels[k]) == line
    }
    groups = Axis(labels[k] for k in order) if axis.labelled else Axis.counted(len(order))
    return Grouping(np.array([place[k] for k in keys], dtype=np.intp), groups)


def without_totals(table: Table) -> Block:
    """Any table, with each figure once; but for its row of output and its memo items."""
    block = table.block
    if not block.labelled:
        return block
    used = block.used.any(axis=1), block.used.any(axis=0)
    kept = [
        np.flatnonzero((lines.roles != Role.TOTAL) & (own | (not lines.labels.labelled) | (1 in block.shape))).tolist()
        or [0]
        for lines, own in zip((table.rows, table.columns), used, strict=True)
    ]
    return block.take(*kept)


def listed_lines(table: AnyOrSquare) -> Over:
    """What the concordance may list: the sectors; or any table's rows, then those of its columns that are no rows."""
    if table.is_square:
        return Over.sectors(table.table)
    block, (down, across) = without_totals(table.table), _ends(table.table)
    if not block.labelled:
        return Over(Axis.counted(max(block.shape)), fewest=1)
    labels = (block.rows if block.rows.labelled else Axis([])) + block.columns.take(_own_columns(block))
    count = down if block.rows.labelled else across
    return Over(labels, runs={count: np.where(np.arange(len(labels)) < count, np.arange(len(labels)), -1)})


def _sectors(table: AnyOrSquare) -> Over:
    if not table.is_square:
        raise InputError("output is given, but table is not symmetric. Leave output out.")
    return Over.sectors(table.table)


def _ends(table: Table) -> tuple[int, int]:
    return len(table.rows.sectors), len(table.columns.sectors)


def _own_columns(block: Block) -> list[int]:
    shared = paired(block.columns, block.rows, block.argument)
    return [column for column in range(len(block.columns)) if column not in shared and block.columns.labelled]


@worksheet_function(
    GROUP,
    Example(
        {"table": SPLIT, "mapping": [["Goods", "Goods"], ["Rail", "Transport"], ["Road", "Transport"]]},
        {(1, 2): 500.0, (2, 0): "Transport", (2, 2): 100.0, (4, 2): 2000.0},
        source="Worked by hand: rail and road added together.",
    ),
)
def iomerge(
    table: Annotated[AnyOrSquare, ANY_TABLE],
    mapping: Annotated[
        Groups,
        Mapping(
            "The concordance: two columns, with each sector and its group. Or just the groups, in the sectors' order.",
            listed_lines,
        ),
    ],
    output: Annotated[Floats | None, replace(output_of("table"), over=_sectors)] = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """The table with its sectors merged by a concordance: the rows and columns of each group are added up.

    Every sector must be listed, so that none is forgotten. Groups come in the order of their first members. Final uses,
    primary inputs, output and memo rows are kept; totals over the sectors and subtotal columns are dropped. For a
    supply or use table, list its products, its industries or both.

    Multipliers of a merged table are not exactly the averages of its members'. Merge last where you can.
    """
    old = listed_table(table, mapping, "mapping", output)
    down, across = group_lines(old.rows, old.down), group_lines(old.columns, old.across)
    return compiled_table(splitting.merge(old.values, down.places, across.places), down.groups, across.groups, labels)


def listed_table(table: AnyOrSquare, mapping: dict[int, T], argument: str, output: Floats | None = None) -> Listed[T]:
    """``mapping`` goes by ``listed_lines``."""
    if table.is_square:
        old = outline_of(table.table, output)
        old.check_is_flows()
        _check_listed(table.table.sectors, mapping, old.count, argument)
        return Listed(old.values, old.rows, old.columns, mapping, mapping, old.output)
    block = without_totals(table.table)
    rows, columns = (
        _by_label(block, mapping, _ends(table.table), argument) if block.labelled else _by_position(block, mapping)
    )
    # Value added under final uses is blank, which a DataFrame spells NaN.
    block.checked(range(max(rows) + 1) if rows and columns else None)
    block.checked(None, range(max(columns) + 1) if rows and columns else None)
    return Listed(block.numbers, block.rows, block.columns, rows, columns)


def _by_position(block: Block, mapping: dict[int, T]) -> tuple[dict[int, T], dict[int, T]]:
    """In a bare block the sectors are the first lines of each axis that is long enough."""
    (height, width), count = block.shape, max(mapping, default=0) + 1
    if count not in block.shape and count > min(block.shape):
        raise InputError(
            f"mapping lists {count} sectors, and table has {height} rows and {width} columns. Give one group for each "
            "sector."
        )
    _check_listed(Axis.counted(count), mapping, count, "mapping")
    return mapping if height >= count else {}, mapping if width >= count else {}


def _by_label(
    block: Block, mapping: dict[int, T], ends: tuple[int, int], argument: str
) -> tuple[dict[int, T], dict[int, T]]:
    """The concordance may list rows, columns or both. A label that is on both axes stands for both."""
    first, own = len(block.rows) * block.rows.labelled, _own_columns(block)
    rows = {line: group for line, group in mapping.items() if line < first}
    columns = {own[line - first]: group for line, group in mapping.items() if line >= first}
    columns |= {column: rows[row] for column, row in paired(block.columns, block.rows, "table").items() if row in rows}
    for axis, listed, end in zip((block.rows, block.columns), (rows, columns), ends, strict=True):
        if listed:
            _check_listed(axis, listed, max(max(listed), min(end, len(axis))), argument)
    return rows, columns


def _check_listed(axis: Axis, mapping: dict[int, T], count: int, argument: str) -> None:
    """Refuse a concordance that misses one of the first ``count`` lines."""
    if missing := [axis[line].text for line in range(count) if line not in mapping]:
        raise InputError(
            f"{argument} has no group for {listing(missing)}. List every sector; one that stays as it is can be its "
            "own group."
        )
