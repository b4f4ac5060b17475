"""Effects per unit of final demand: of taxes, output, or any other row."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.economy.households import effects_in
from ioxl.errors import InputError
from ioxl.functions.arguments import Labels, distinct, effect_columns, sector_report, with_total
from ioxl.functions.model import Model, model_of
from ioxl.functions.policy.final_uses import paid_under
from ioxl.functions.textbook import BY_HAND, DETERMINANT, TABLE
from ioxl.functions.vectors import (
    Consumption,
    Factor,
    HouseholdTotal,
    Income,
    Output,
    TableArgument,
    TableWithImports,
    costs,
    final_demand,
    under,
)
from ioxl.registry.argument_kinds import Flag
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import EMPTY, ratio
from ioxl.shapes.by_line import ByLine, Vectors

Taxes = Annotated[
    Vectors,
    costs("Taxes paid by each sector, in the table's units: rows of numbers, or names of the table's rows."),
]


@worksheet_function(
    "Effects",
    Example(
        {"table": TABLE, "taxes": "Taxes"},
        {(1, 1): 0.05, (1, 4): 0.0675 / DETERMINANT, (2, 5): 0.975 / DETERMINANT},
        BY_HAND,
    ),
)
def taxmult(
    table: TableArgument,
    taxes: Taxes,
    output: Output = None,
    income: Income = None,
    consumption: Consumption = None,
    household_total: HouseholdTotal = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """The tax raised in the whole economy by one more unit of final demand for each product, and its multipliers.

    `Direct` is the sector's own tax per unit of output, `t`. `t'L` adds its suppliers' taxes (`Indirect`), and the
    closed model adds those due to spending out of wages (`Induced`). `Type I` is direct plus indirect over direct;
    `Type II` is `Total` over direct.

    It assumes that each sector's tax is a fixed share of its output. A high multiplier may only mean a low direct
    tax: compare sectors by `Total`.

    Several taxes are added up. In the open model `Induced` and `Type II` are empty. `Total` is the tax that producers
    pay. The closed model has a last column, `On households' purchases`, for the tax that households pay themselves as
    they spend those wages: add it to `Total` for all that is raised. It comes from the cells of `taxes` under
    `consumption`, and is empty unless both are lines of the table. Source: Hodžić, Keček and Mikulić, equations 4 to 7
    and Table 2.
    """
    model = model_of(table, output, income, consumption, household_total)
    result = _multipliers(model, model.costs(taxes.values.sum(axis=0), "taxes"), labels)
    if model.closed and consumption is not None:
        rows = taxes.sources("row")
        paid = paid_under(consumption, [line for lines in rows for line in lines]) if all(rows) else None
        result["On households' purchases"] = model.induced(paid, effects_in(model.closed, model.closed.income))
    return result


@worksheet_function(
    "Effects", Example({"table": TABLE}, {(1, 4): 1.15 / DETERMINANT, (2, 4): 1.1 / DETERMINANT}, BY_HAND)
)
def iomult(
    table: TableWithImports,
    factor: Factor = None,
    output: Output = None,
    income: Income = None,
    consumption: Consumption = None,
    household_total: HouseholdTotal = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """Effects and multipliers of output, value added, jobs or any other row, per unit of final demand.

    `Total = w'L`, where `w` is the factor per unit of output; for output itself, `w` is 1. `Total` is what offices
    call the effect, and `Type I` and `Type II` the multipliers.

    It assumes that the factor grows in step with each sector's output.

    The layout is that of `TAXMULT`, up to `Type II`. The closed output multiplier counts industries only,
    not household income. Source: Miller and Blair (2009), chapter 6.
    """
    model = model_of(table, output, income, consumption, household_total)
    return _multipliers(model, model.coefficients(factor), labels)


def _multipliers(model: Model, direct: Floats, labels: str | None) -> pd.DataFrame:
    totals = [effects_in(system, direct) for system in model.systems]
    columns = effect_columns(direct, *totals) | {
        "Type I": ratio(totals[0], direct),
        "Type II": ratio(totals[1], direct) if model.closed else np.full(len(direct), EMPTY),
    }
    return sector_report(model.sectors, labels, columns)


@worksheet_function(
    "Effects",
    Example(
        {"table": TABLE, "taxes": [["Taxes", "Wages"]]},
        {(1, 2): 0.0675 / DETERMINANT, (1, 3): 0.335 / DETERMINANT, (1, 4): 0.0675 / 0.4025},
        BY_HAND,
    ),
)
def taxsplit(
    table: TableArgument,
    taxes: Taxes,
    output: Output = None,
    income: Income = None,
    consumption: Consumption = None,
    household_total: HouseholdTotal = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """Each sector's total tax effect, split by tax.

    Each tax `k` has its own effect `t_k'L`. They add up to `Total`, which is that of `TAXMULT`.

    It assumes that each tax is a fixed share of each sector's output.

    After `Total` come a column for each tax, then `<tax> share` for each. Source: Hodžić, Keček and Mikulić,
    Table 3.
    """
    model = model_of(table, output, income, consumption, household_total)
    names = taxes.names
    effects = effects_in(model.systems[-1], model.costs(taxes.values, "taxes").T).T
    total = effects.sum(axis=0)
    headings = distinct([*names, *(f"{name} share" for name in names)], ("Sector", "Total"))
    columns = dict(zip(headings, [*effects, *ratio(effects, total)], strict=True))
    return sector_report(model.sectors, labels, {"Total": total, **columns})


def _has_one_each(found: Vectors) -> None:
    """Several rows of taxes are added up, but a row of numbers is not several taxes on one component."""
    if len(found.over) == 1 < len(found.values) and not (found.block and found.block.labelled):
        raise InputError(f"{found.argument} has {len(found.values)} numbers for one component of demand. Select one.")


@worksheet_function(
    "Effects",
    Example(
        {"table": TABLE, "taxes": "Taxes", "demand": [["Households", "Exports"]], "final_taxes": "Taxes"},
        {(1, 1): (50 * 0.0675 + 400 * 0.0975) / DETERMINANT, (1, 3): 250, (4, 3): 295},
        BY_HAND,
    ),
)
def taxalloc(
    table: TableArgument,
    taxes: Taxes,
    demand: Annotated[
        Vectors, final_demand("The components of final demand: columns of numbers, or names of the table's columns.")
    ],
    output: Output = None,
    final_taxes: Annotated[
        Vectors | None,
        ByLine(
            "Taxes that final users pay themselves, such as VAT: a row's name, or a number for each component.",
            lambda demand: under(demand),
            many=True,
            added=True,
            check=_has_one_each,
        ),
    ] = None,
    shares: Annotated[bool, Flag("TRUE for each row as shares of its total.")] = False,
) -> pd.DataFrame:
    """Who pays in the end: each tax on producers, allocated to the components of final demand.

    Tax `k` on component `c` is `t_k'L f_c`, in the open model. If the components make up all of final demand, each
    row's `Total` is the tax paid.

    It assumes that producers pass all their taxes on in their prices.

    The result has a row for each tax and a `Total` row, and a column for each component and a `Total` column.
    `final_taxes` adds the rows `Taxes on final demand` and `Grand total`. Source: Hodžić, Keček and Mikulić, Table 1.
    """
    model = model_of(table, output)
    rows = with_total(model.economy.effects(model.costs(taxes.values, "taxes").T).T @ demand.values.T)
    index = [*distinct(taxes.names, ("Total", "Taxes on final demand", "Grand total")), "Total"]
    if final_taxes is not None:
        final = final_taxes.values.sum(axis=0)
        rows = np.vstack([rows, final, rows[-1] + final])
        index += ["Taxes on final demand", "Grand total"]
    rows = with_total(rows, axis=1)
    columns = [*distinct(demand.names, ("Tax", "Total")), "Total"]
    return pd.DataFrame(ratio(rows, rows[:, -1:]) if shares else rows, pd.Index(index, name="Tax"), columns)
