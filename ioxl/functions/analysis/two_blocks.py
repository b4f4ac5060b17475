"""An economy in two blocks, such as goods and services."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats, Mask
from ioxl.economy import two_blocks
from ioxl.economy.leontief import UnproductiveError
from ioxl.errors import InputError
from ioxl.functions.arguments import Labels, distinct, matrix_frame, sector_texts, with_total
from ioxl.functions.model import model_of
from ioxl.functions.textbook import BY_HAND, DETERMINANT, TABLE
from ioxl.functions.vectors import Output, TableWithImports, costs, final_demand
from ioxl.registry.argument_kinds import Choice
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.by_line import Vectors
from ioxl.shapes.names import Names
from ioxl.tables.table import Table

SecondBlock = Annotated[
    list[int],
    Names(
        "The sectors of block 2, such as services: a row or column of codes or names. The rest are block 1.", "table"
    ),
]
_PARTS = ("B11", "B12", "B21", "B22", "L11", "L22")
_VIEWS = ("requirements", "amounts", "distribution", "structure", "ratios")
_LINKS = ("V1 from Y1", "V2 from Y1", "V1 from Y2", "V2 from Y2")


@worksheet_function(
    "Two blocks", Example({"table": TABLE, "second_block": "Factories", "part": "L22"}, {(1, 1): 1 / 0.95}, BY_HAND)
)
def ioblocks(
    table: TableWithImports,
    second_block: SecondBlock,
    part: Annotated[
        str,
        Choice('"B11", "B12", "B21" or "B22" of the full inverse; or a block\'s own inverse, "L11" or "L22".', _PARTS),
    ],
    output: Output = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """One part of the Leontief inverse of an economy in two blocks, or one block's inverse on its own.

    `Bij` is the output of block i needed for final demand for block j; for example
    `B22 = (I - A22 - A21 (I - A11)^-1 A12)^-1`. `Lii = (I - Aii)^-1` leaves the other block out, so `Bii - Lii` is
    the demand that comes back through it.

    It makes the assumptions of `LEONTIEF`.

    Within each block, sectors keep the table's order. Source: Zaytseva (2000), equations 1 to 4 and Table 1.
    """
    economy, second = model_of(table, output).economy, _second_block(table, second_block)
    rows, columns = (np.flatnonzero(second == (digit == "2")).tolist() for digit in part[1:])
    try:
        values = two_blocks.own_inverse(economy, rows) if part[0] == "L" else two_blocks.block(economy, rows, columns)
    except UnproductiveError:
        raise InputError(
            f"Block {part[1]} is not productive on its own. Check the table's negative flows with IOCHECK."
        ) from None
    return matrix_frame(values, table.sectors.take(rows), table.sectors.take(columns), labels)


@worksheet_function(
    "Two blocks",
    Example(
        {"table": TABLE, "second_block": "Factories", "value_added": [["Wages", "Surplus"]], "view": "amounts"},
        {(1, 2): 0.3 * 0.95 * 350 / DETERMINANT, (1, 7): 800, (4, 7): 250},
        BY_HAND,
    ),
)
def valink(
    table: TableWithImports,
    second_block: SecondBlock,
    value_added: Annotated[
        Vectors, costs("The elements of value added: rows of amounts, or names of the table's rows.")
    ],
    demand: Annotated[
        Vectors | None,
        final_demand(
            "Components of final demand: columns of numbers, or their names. Left out: output less intermediate sales."
        ),
    ] = None,
    view: Annotated[
        str, Choice('"requirements" (the default), "amounts", "distribution", "structure" or "ratios".', _VIEWS)
    ] = "requirements",
    output: Output = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """How final demand for each of two blocks turns into the value added of each.

    `V = A_V1 B11 Y1 + A_V2 B21 Y1 + A_V1 B12 Y2 + A_V2 B22 Y2`, where `A_V` is value added per unit of output and `Y`
    final demand. A heading such as `V2 from Y1` is the value added of block 2 due to demand for block 1.

    It assumes the open model, with each element a fixed share of output.

    The rows are the elements, their `Total`, and `Other inputs`: all that `value_added` leaves out, such as imports.
    A ratio with a zero denominator is 0. The views are:

    - `"requirements"`: per unit of demand, `<sector> direct` and `<sector> total` for every sector (Table 2);
    - `"amounts"`: in money, `From Y1`, `V1 from Y1`, `V2 from Y1`, the same for `Y2`, and `Total`;
    - `"distribution"`: those amounts as shares of each row's total (Table 3);
    - `"structure"`: as shares of each column's total value added (Table 4);
    - `"ratios"`: per unit of each component of demand, the rows repeated for each of the four terms (Table 5).

    Source: Zaytseva (2000), equations 5 to 7.
    """
    model = model_of(table, output)
    economy, second = model.economy, _second_block(table, second_block)
    elements = model.costs(value_added.values, "value_added")
    coefficients = two_blocks.with_other_inputs(economy, table.purchases, elements)
    rows = [*distinct(value_added.names, ("Total", "Other inputs")), "Total", "Other inputs"]
    if view == "requirements":
        values = np.stack([coefficients, economy.effects(coefficients.T).T], axis=2).reshape(len(rows), -1)
        sectors = range(1, economy.size + 1) if labels == "none" else sector_texts(model.sectors, labels)
        return _frame(values, rows, [f"{sector} {kind}" for sector in sectors for kind in ("direct", "total")])

    if demand is None:
        model.require_output(f'Without demand, view "{view}"')
    demands = economy.final_demand()[None] if demand is None else with_total(demand.values)
    links = two_blocks.value_added_links(economy, coefficients, demands, second)
    if view == "ratios":
        values = two_blocks.links_per_unit(links, demands, second).reshape(-1, len(demands))
        panels = [f"{link}: {row}" for link in _LINKS for row in rows]
        return _frame(values, panels, [*distinct(demand.names if demand else [], ("Final demand",)), "Final demand"])

    values = two_blocks.link_amounts(links[..., -1])
    if view != "amounts":
        whole = values[:, -1:] if view == "distribution" else values[-2]  # the row's total, or all value added
        values = two_blocks.shares(values, whole, np.abs(values).max())
    return _frame(values, rows, ["From Y1", *_LINKS[:2], "From Y2", *_LINKS[2:], "Total"])


def _frame(values: Floats, rows: list[str], columns: list[str]) -> pd.DataFrame:
    return pd.DataFrame(values + 0.0, pd.Index(rows, name="Element"), columns)


def _second_block(table: Table, second_block: list[int]) -> Mask:
    second = np.isin(np.arange(len(table.sectors)), second_block)
    if second.all():
        raise InputError("second_block lists every sector, which leaves none for block 1. List only those of block 2.")
    return second
