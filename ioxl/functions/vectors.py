"""The table and the vectors that the input-output functions share, declared once."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.labels.levels import axis_from_texts
from ioxl.errors import InputError, quote
from ioxl.functions.model import check_can_close, model_of
from ioxl.functions.plausibility import has_domestic_flows, is_cost, is_final_use, is_output
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.over import Over
from ioxl.shapes.table import WITH_IMPORTS, Square
from ioxl.shapes.table_lines import find_lines
from ioxl.tables.table import Table


def under(uses: Vectors, noun: str = "component", special: Callable[[str], Floats | None] = lambda _: None) -> Over:
    """A figure for each of these final uses. A row's name stands for its cells under them, unless it is ``special``."""
    table = uses.over.table
    assert table is not None

    def cells(name: str, argument: str) -> Floats:
        if (figures := special(name)) is not None:
            return figures
        rows, groups = find_lines(table, name, argument), uses.sources("column")
        if any(line.noun != "row" for line in rows):
            raise InputError(
                f"{argument}: {quote(name)} is a column. Name a row, whose cell under {uses.argument} is used, or give "
                "a number."
            )
        if not all(group and all(line.noun == "column" for line in group) for group in groups):
            raise InputError(
                f"{argument} names a row, so {uses.argument} must be a column of the table. Name that column, or give "
                f"{argument} as a number."
            )
        down, across = [line.place for line in rows], [[line.place for line in group] for group in groups]
        if not table.block.filled[np.ix_(down, [column for own in across for column in own])].any():
            raise InputError(
                f"{argument}: the row {quote(name)} has no figure under {uses.argument}. Name another row, or give "
                f"{argument} as a number."
            )
        return np.array([table.checked(down, columns).sum() for columns in across])

    return Over(axis_from_texts(uses.names), noun, uses.argument, figures=cells)


def _households(table: Table, output: Vectors | None, income: Vectors | None, consumption: Vectors | None) -> Over:
    check_can_close(income, consumption)
    assert income is not None and consumption is not None

    def earned(name: str) -> Floats | None:
        if name.casefold() != "income":
            return None
        model_of(table, output.values[0] if output else None).require_output('household_total = "income"')
        return income.values.sum(axis=1)

    return under(consumption, special=earned)


TABLE_HELP = "A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers."
OUTPUT_HELP = (
    "Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used."
)


def output_of(table: str) -> ByLine:
    return ByLine(OUTPUT_HELP, table, check=is_output)


def costs(help: str) -> ByLine:
    """Rows of taxes or incomes, which will be added up."""
    return ByLine(help, "table", many=True, added=True, check=is_cost)


def final_use(help: str, table: str = "table", whole: bool = False) -> ByLine:
    return ByLine(help, table, whole=whole, prefer="column", check=is_final_use)


def final_demand(help: str) -> ByLine:
    """Its components, which will be added up."""
    return replace(final_use(help), many=True, added=True)


def changes(help: str, missing: float = 0.0) -> ByLine:
    """Amounts for some of the sectors."""
    return ByLine(help, "table", missing=missing)


def factor_of(help: str, table: str = "table") -> ByLine:
    return ByLine(help, table, check=has_domestic_flows)


TableArgument = Annotated[Table, Square(TABLE_HELP)]
TableWithImports = Annotated[Table, Square(TABLE_HELP, WITH_IMPORTS)]
Output = Annotated[Floats | None, output_of("table")]
Income = Annotated[
    Floats | None,
    ByLine(
        'To close the model (type II): household income by sector, as numbers or a name such as "D1".',
        "table",
        check=is_cost,
    ),
]
Consumption = Annotated[
    Vectors | None,
    final_use(
        "To close the model: household spending on each domestic product, as numbers or a column's name.", whole=True
    ),
]
HouseholdTotal = Annotated[
    Floats | None,
    ByLine(
        "To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption "
        'column; or "income", for the sum of the income row.',
        _households,
    ),
]
Factor = Annotated[
    Floats | None,
    factor_of(
        "What to count, such as value added, jobs or emissions: amounts by sector, or a row's name. Left out: output."
    ),
]
Factors = Annotated[
    Vectors | None,
    ByLine(
        "What to count besides output, such as value added, taxes and jobs: names of the table's rows, or amounts.",
        "table",
        many=True,
    ),
]
