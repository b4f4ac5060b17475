"""What a package bought at shop prices brings about."""

from dataclasses import replace
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.economy.households import output_in
from ioxl.economy.spending import ProductSupply
from ioxl.errors import InputError, amount, quote
from ioxl.functions.arguments import distinct
from ioxl.functions.model import model_of
from ioxl.functions.policy.final_uses import check_domestic, leaks_of
from ioxl.functions.policy.market import Market, SupplyBeside
from ioxl.functions.textbook import DETERMINANT, TABLE
from ioxl.functions.vectors import Consumption, Factors, HouseholdTotal, Income, Output, final_use
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import report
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
    factors: Factors = None,
    output: Output = None,
    income: Income = None,
    consumption: Consumption = None,
    household_total: HouseholdTotal = None,
    buyer: Annotated[
        Vectors | None,
        final_use(
            "Who buys: the name of a final use in table, whose own shares of tax and imports then apply.", whole=True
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
    model = model_of(table, output, income, consumption, household_total)
    check_domestic(model, "IOSPEND")
    supply.check_is_sold(package)
    taxes, imports, domestic = (_as_bought_by(buyer, supply) if buyer else supply.supply).split(package.values.T)
    demand = supply.by_sector(domestic)
    made = output_in(model.systems[-1], demand)
    sums = package.values.sum(axis=1), taxes, imports, demand.sum(axis=0), made.sum(axis=0)
    rows = {name: values + 0.0 for name, values in zip(_ROWS, sums, strict=True)}
    rows |= {name: own @ made + 0.0 for name, own in model.factors(factors, _ROWS + _INDUCED).items()}
    if model.closed and consumption is not None:
        earned = model.closed.income @ made
        rows |= {name: model.induced(paid, earned) for name, paid in zip(_INDUCED, leaks_of(consumption), strict=True)}
    return report("Effect", rows, dict(zip(distinct(package.names), np.transpose([*rows.values()]), strict=True)))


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
