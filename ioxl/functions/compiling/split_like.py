"""Splitting a valuation matrix, or a row of taxes or jobs, as a table was split."""

from dataclasses import replace
from typing import Annotated, NamedTuple

import numpy as np
import pandas as pd

from ioxl.arrays import Floats, Indices
from ioxl.cells.block import Block
from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.pairing import find, paired
from ioxl.compilation import splitting
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.merging import SPLIT, Grouping, group_lines, without_totals
from ioxl.functions.compiling.outline import Outline, outline_of
from ioxl.functions.compiling.result_labels import GROUP, compiled_table
from ioxl.functions.plausibility import is_fraction
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.by_line import ByLine
from ioxl.shapes.mapping import Groups, Mapping
from ioxl.shapes.over import Over
from ioxl.shapes.table import AnyTable, Square
from ioxl.tables.table import Fault, Table


class _Pieces(NamedTuple):
    """One axis of a matrix after a split."""

    labels: Axis
    parents: Indices  # each new line's line in the matrix
    places: Indices  # and in the split table, or -1


def _parts(table: Table, mapping: Groups) -> list[int]:
    """The sectors of the split table that share a parent."""
    parents = group_lines(table.sectors, mapping).places
    if not (parts := np.flatnonzero(np.bincount(parents)[parents] > 1).tolist()):
        raise InputError(
            "mapping gives no two parts the same parent. List each part, with the sector that it came from beside it."
        )
    return parts


def _sellers(split_table: Table, mapping: Groups) -> Over:
    """Every sector; or, in a list without labels, just the parts."""
    over, parts = Over.sectors(split_table), _parts(split_table, mapping)
    places = np.full(len(over), -1)
    places[parts] = range(len(parts))
    return replace(over, runs={len(parts): places})


@worksheet_function(
    GROUP,
    Example(
        {
            "matrix": [["", "Goods", "Transport", "Households"], ["Goods", 15, 40, 70], ["Transport", 0, 0, 238]],
            "split_table": SPLIT,
            "mapping": [["Rail", "Transport"], ["Road", "Transport"]],
            "exempt": [["Rail", 0.5]],
        },
        {(1, 2): 10.0, (2, 4): 34.0, (3, 4): 204.0},
        source="Worked by hand: VAT is 16% of road's 1,275, and 8% of rail's 425, half of which is exempt.",
    ),
)
def splitlike(
    matrix: Annotated[
        Table,
        AnyTable(
            "A valuation matrix, or rows of taxes or jobs, with the sectors as they were before the split.",
            beside="split_table",
        ),
    ],
    split_table: Annotated[
        Table, Square("The table after the split, such as the result of IOSPLIT.", (Fault.IMPORTS,))
    ],
    mapping: Annotated[
        Groups, Mapping("Two columns: each part, and the sector that it came from.", "split_table", "parent")
    ],
    exempt: Annotated[
        Floats | None,
        ByLine(
            "For VAT: the share of each part's sales that is exempt, beside its name.",
            _sellers,
            missing=0.0,
            holds="numbers",
            check=is_fraction,
        ),
    ] = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """A valuation matrix, or a row of taxes or jobs, split as the flows were: each part keeps its parent's ratio.

    A piece of a cell is `m z / Z`, where m is the cell, Z the flow that it goes with and z the piece of that flow. A
    line that `split_table` lacks, such as jobs, goes by the parts' output (by their inputs, if it shows no output). In
    a matrix of margins whose columns add up to zero, they still do.

    With `exempt`, a part's rate is the full rate times one less its exempt share. The full rate is the one at which
    the pieces add up to the cell, so no tax is lost.

    Source: Baranov (2000), part II, and part I for the exemption.
    """
    table, block, parts = outline_of(split_table), without_totals(matrix), _parts(split_table, mapping)
    if exempt is not None and np.delete(exempt, parts).any():
        names = listing(split_table.sectors.take(parts).shown())
        raise InputError(f"exempt has a share for a sector that was not split. List only {names}.")
    rows, columns = _axes(block, table, mapping, parts)
    taxable, old = np.ones(table.count) - (0 if exempt is None else exempt), block.checked()
    flows, fallback, rates = splitting.split_weights(table.values, table.output, taxable, rows.places, columns.places)
    values, stuck = splitting.split_like(old, flows, fallback, rates, rows.parents, columns.parents)
    for i, j in np.argwhere(stuck).tolist():
        raise InputError(
            f"exempt: no part is left to carry the {amount(old[i, j])} in row {quote(block.rows[i].text)}, column "
            f"{quote(block.columns[j].text)} of matrix. Give a part that has this flow an exempt share below 1."
        )
    return compiled_table(values, rows.labels, columns.labels, labels)


def _axes(block: Block, table: Outline, mapping: Groups, parts: list[int]) -> tuple[_Pieces, _Pieces]:
    """Where the pieces of a matrix from before the split lie in the split table."""
    down, across = group_lines(table.rows, mapping), group_lines(table.columns, mapping)
    count = int(down.places[: table.count].max()) + 1
    rows, columns = _pieces(block.rows, table.rows, down, count), _pieces(block.columns, table.columns, across, count)
    covered = {*rows.places.tolist(), *columns.places.tolist()}
    for part in (part for part in parts if part not in covered):
        raise InputError(
            f"matrix ({block.shape[0]} by {block.shape[1]}) has no row or column for "
            f"{listing([down.groups[down.places[part]].text])}, which mapping names as a parent. Select it with the "
            f"{count} sectors from before the split, and their labels."
        )
    if missing := [table.rows[line].text for line in range(table.count) if line not in covered]:
        raise InputError(
            f"split_table has {listing(missing)}, which matrix lacks and mapping does not list. List every part with "
            "its parent, and give matrix every sector."
        )
    return rows, columns


def _pieces(own: Axis, split: Axis, merged: Grouping, count: int) -> _Pieces:
    if own.labelled and split.labelled:
        found = paired(own, merged.groups, "matrix")
        found |= {
            line: place
            for line, label in enumerate(own)
            if line not in found and (place := find(merged.groups, label)) is not None and place not in found.values()
        }
    else:
        # By position. Lines beyond the split table's stay whole, unless the matrix looks split already.
        fits = count <= len(own) <= len(merged.groups) or (len(own) > count and len(own) != len(split))
        found = {line: line for line in range(min(len(own), len(merged.groups))) if fits}
    members: dict[int, list[int]] = {}
    for line, group in enumerate(merged.places.tolist()):
        members.setdefault(group, []).append(line)
    lines = [(line, place) for line in range(len(own)) for place in members.get(found.get(line, -1), [-1])]
    if not own.labelled:  # nothing but their order says which is which
        lines.sort(key=lambda item: item[1] if item[1] >= 0 else len(split) + item[0])
    labels = [split[place] if len(members.get(found.get(line, -1), ())) > 1 else own[line] for line, place in lines]
    parents, places = (np.array(column, dtype=np.intp) for column in zip(*lines, strict=True))
    return _Pieces(Axis(labels) if own.labelled else Axis.counted(len(labels)), parents, places)
