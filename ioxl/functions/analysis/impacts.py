"""What follows from a change in final demand or in costs."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.economy.households import output_in
from ioxl.errors import InputError, amount
from ioxl.functions.arguments import Labels, effect_columns, sector_report, with_total
from ioxl.functions.model import model_of
from ioxl.functions.textbook import BY_HAND, DETERMINANT, TABLE
from ioxl.functions.vectors import Consumption, Factors, HouseholdTotal, Income, Output, TableArgument, changes
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import EMPTY
from ioxl.shapes.by_line import ByLine


@worksheet_function(
    "Effects",
    Example(
        {"table": TABLE, "change": [["Farms", 100]], "factors": "Wages"},
        {(1, 4): 95 / DETERMINANT, (3, 4): 115 / DETERMINANT, (3, 8): 33.5 / DETERMINANT},
        BY_HAND,
    ),
)
def ioimpact(
    table: TableArgument,
    change: Annotated[
        Floats,
        changes("The change in final demand: a number for every sector, or labels and numbers for those that change."),
    ],
    factors: Factors = None,
    output: Output = None,
    income: Income = None,
    consumption: Consumption = None,
    household_total: HouseholdTotal = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """The effect on each sector of a change in final demand, such as an investment project.

    The change in output is `L Δf`. `Direct` is `Δf` itself, `Indirect` the suppliers' part, and `Induced` what the
    closed model adds. A factor's effect is that output times the factor per unit of output.

    It assumes fixed prices and spare capacity. Give the change at basic prices, without its imports.

    The first four columns are output; each factor adds `<factor> direct`, `indirect`, `induced` and `total`. The last
    row is `Total`.
    """
    model = model_of(table, output, income, consumption, household_total)
    outputs = [change, *(output_in(system, change) for system in model.systems)]
    columns = effect_columns(*map(with_total, outputs))
    for name, coefficients in model.factors(factors).items():
        parts = effect_columns(*(with_total(coefficients * own) for own in outputs))
        columns |= {f"{name} {part.lower()}": values for part, values in parts.items()}
    return sector_report(model.sectors, labels, columns, last_row="Total")


@worksheet_function(
    "Effects",
    Example(
        {"table": TABLE, "cost_change": [["Farms", 100]], "weights": "Households"},
        {
            (1, 3): 0.095 / DETERMINANT,
            (2, 3): 0.025 / DETERMINANT,
            (3, 3): (50 * 0.095 + 400 * 0.025) / 450 / DETERMINANT,
        },
        BY_HAND,
    ),
)
def ioprice(
    table: TableArgument,
    cost_change: Annotated[
        Floats,
        changes(
            "The change in taxes or wages, in the table's units: a number for every sector, or labels and numbers "
            "for some."
        ),
    ],
    output: Output = None,
    weights: Annotated[
        Floats | None,
        ByLine(
            "The weights of the price index, such as household consumption: numbers or a name. Left out: output.",
            "table",
            holds="numbers",
        ),
    ] = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """The change in each product's price when a change in taxes or wages is passed on.

    `Δp' = Δv'L`, where `Δv` is the change in cost per unit of output (`Direct`). 0.01 is a rise of 1%.

    It assumes that every producer passes on all of the change, and that nobody buys less because of it.

    The columns are `Direct`, `Indirect` and `Total`. The last row, `Index`, is their weighted mean. Source: Miller and
    Blair (2009), section 2.6.
    """
    model = model_of(table, output)
    model.check_is_no_share(cost_change, "cost_change")
    direct = model.costs(cost_change, "cost_change")
    total = model.economy.effects(direct)
    basket = model.economy.output if weights is None else weights
    if not basket.sum() > 0:
        raise InputError(
            f"weights add up to {amount(basket.sum())}. Give weights with a positive sum, such as household "
            "consumption."
        )
    parts = {"Direct": direct, "Indirect": total - direct, "Total": total}
    known = model.has_output or weights is not None
    columns = {name: np.append(part, basket @ part / basket.sum() if known else EMPTY) for name, part in parts.items()}
    return sector_report(model.sectors, labels, columns, last_row="Index")
