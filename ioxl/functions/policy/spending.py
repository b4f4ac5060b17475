"""What a package bought at shop prices brings about."""

from dataclasses import replace
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.economy.spending import ProductSupply
from ioxl.errors import InputError, amount, quote
from ioxl.functions.arguments import distinct
from ioxl.functions.model import model_of
from ioxl.functions.plausibility import is_final_use
from ioxl.functions.policy.final_uses import check_domestic, leaks_of
from ioxl.functions.policy.market import Market, SupplyBeside
from ioxl.functions.textbook import DETERMINANT, TABLE
from ioxl.functions.vectors import (
    ConsumptionColumn,
    HouseholdTotal,
    Income,
    Output,
)
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import EMPTY, report
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.over import Over
from ioxl.shapes.table import Square
from ioxl.tables.table import Table

_ROWS = ("Spending", "Taxes on the purchases", "Imports bought directly", "Domestic demand", "Output")
_INDUCED = ("Taxes on induced purchases", "Imports in induced purchases")
_SUPPLY = [
    [None, "Farms", "Factories", "Imports", "Margins", "Taxes"],
    ["Food", 1000, 0, 500, 300, 200],
    ["Goods and trade", 0, 2000, 205, -300, 95],
]


@worksheet_function(
    "Tax policy",
    Example(
        {"table": TABLE, "package": [["Food", 100]], "supply": _SUPPLY, "factors": "Taxes"},
        {(2, 1): 10, (3, 1): 25, (4, 1): 65, (5, 1): 74 / DETERMINANT, (6, 1): 4.8375 / DETERMINANT},
        "Worked by hand: of 100 spent on food, farms get 50 and the margin gives factories 15",
    ),
)
def iospend(
    table: Annotated[
        Table, Square("A symmetric table of domestic flows at basic prices, selected whole with its labels.")
    ],
    package: Annotated[
        Vectors,
        ByLine(
            "The spending at purchasers' prices: products of supply, and a column of amounts for each scenario.",
            lambda supply: Over(supply.products, "product", "supply"),
            many=True,
            missing=0.0,
            prefer="column",
        ),
    ],
    supply: Annotated[
        Market,
        SupplyBeside(
            "The supply table, whole: products by industries, with its columns of imports, margins and taxes."
        ),
    ],
    factors: Annotated[
        Vectors | None,
        ByLine(
            "What to count besides output, such as taxes and jobs: names of the table's rows, or amounts.",
            "table",
            many=True,
        ),
    ] = None,
    output: Output = None,
    income: Income = None,
    consumption: ConsumptionColumn = None,
    household_total: HouseholdTotal = None,
    buyer: Annotated[
        Vectors | None,
        ByLine(
            "Who buys: the name of a final use in table, whose own shares of tax and imports then apply.",
            "table",
            whole=True,
            prefer="column",
            check=is_final_use,
        ),
    ] = None,
) -> pd.DataFrame:
    """What a package bought at shop prices brings in taxes, imports, output, value added and jobs.

    Each amount is split as the product's whole supply is: into taxes less subsidies, imports, margins and domestic
    output. Margins become demand for the sectors that supply them. That leaves `Domestic demand`, `f`; `Output` is
    `L f`, and each factor is that output times the factor per unit of output.

    It assumes fixed prices and spare capacity, and does not ask how the package is paid for. Without `buyer` the shares
    are averages over all buyers, though households pay more tax than the average, and investors and exporters less.
    With it, every product's imports are scaled by one factor and its taxes by another, so that the buyer's column
    comes out with the imports and taxes that the table shows under it. Margins keep their average rates.

    The rows are `Spending`, `Taxes on the purchases`, `Imports bought directly`, `Domestic demand`, `Output`, then each
    factor. The closed model adds the output due to spending out of wages, and two last rows for what that spending pays
    itself: `Taxes on induced purchases` and `Imports in induced purchases`. They come from the table's cells under
    `consumption`, and are empty if it has none. All the tax that comes back is the rows of taxes plus the factors that
    are taxes. In the open model, spending equals the taxes, imports and value added that it causes.

    If the table's sectors are industries, products reach them by market shares. Where products and industries have the
    same labels, the sectors are whichever have the table's output. If that shows nothing, they are taken for
    industries, unless the table's title says "product by product".
    """
    spent = None if consumption is None else consumption.values[0]
    model = model_of(table, output, income, spent, household_total)
    check_domestic(model, "IOSPEND")
    supply.check_is_sold(package)
    scenarios, amounts = package.names, package.values
    purchases = (supply.supply if buyer is None else _as_bought_by(buyer, supply)).split(amounts.T)
    demand = supply.by_sector(purchases.domestic)
    solved = model.closed.solve(np.pad(demand, ((0, 1), (0, 0)))) if model.closed else model.economy.solve(demand)
    made, names = solved[: len(demand)], list(_ROWS)
    rows = [amounts.sum(axis=1), purchases.taxes, purchases.imports, demand.sum(axis=0), made.sum(axis=0)]
    if factors is not None:
        names += distinct(factors.names, _ROWS + _INDUCED)
        rows += list(model.per_unit(factors.values, "factors") @ made)
    rows = [row + 0.0 for row in rows]
    if model.closed and consumption is not None:
        budgets = solved[-1] / model.closed.output[-1]
        names += _INDUCED
        rows += [np.full(len(budgets), EMPTY) if paid is None else paid * budgets for paid in leaks_of(consumption)]
    return report("Effect", names, dict(zip(distinct(scenarios), np.transpose(rows), strict=True)))


def _as_bought_by(buyer: Vectors, market: Market) -> ProductSupply:
    """The supply at which the buyer's domestic purchases bring just the imports and taxes that the table shows."""
    taxes, imports = leaks_of(buyer)
    if taxes is None or imports is None:
        raise InputError(
            f"buyer: table shows no {'taxes' if taxes is None else 'imports'} under {quote(buyer.names[0], 24)}. Name "
            'a final use that has figures in rows called "Imports" and "Taxes on products", or leave buyer out.'
        )
    domestic = market.by_product(buyer.values[0])
    supply = market.supply.with_imports(_factor(imports, market.supply.beside(domestic)[1], "imports"))
    return replace(supply, taxes=supply.taxes * _factor(taxes, supply.beside(domestic)[0], "taxes"))


def _factor(own: float, average: float, noun: str) -> float:
    if own and own * average <= 0:
        raise InputError(
            f"buyer has {noun} of {amount(own)} in table, where the averages in supply give {amount(average)}, so the "
            "one cannot be scaled to the other. Name a wider final use, or leave buyer out."
        )
    return own / average if own else 0.0
