"""Who pays for a change in a tax."""

from dataclasses import replace
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.compilation.valuation import rival_imports
from ioxl.economy.incidence import Incidence, tax_on_output, tax_on_purchases
from ioxl.economy.leontief import Economy
from ioxl.errors import InputError, amount, quote
from ioxl.functions.arguments import Labels, distinct, sector_report, with_total
from ioxl.functions.model import Model, model_of
from ioxl.functions.plausibility import is_final_use, not_negative, other_units
from ioxl.functions.policy.purchases import ImportsBeside, Purchases, purchases_of
from ioxl.functions.textbook import BY_HAND, DETERMINANT, TABLE
from ioxl.functions.vectors import Output, TableWithImports, under
from ioxl.registry.argument_kinds import Choice
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import ratio, report
from ioxl.shapes.by_line import ByLine, Vectors, counted_once
from ioxl.shapes.names import Names
from ioxl.shapes.over import NO_LINES, Over

_MOST_DOUBT = 0.07  # of a result: nine in ten that move less are within 8% of Belgium's and Croatia's own
_SMALL_BURDEN = 0.25  # of the revenue: baskets that bear less may move as much as those that bear this
_MOST_APART = 10  # times: a month's income beside a year's spending is further off, and no group saves or borrows so


def of_baskets(baskets: Vectors | None) -> Over:
    return under(baskets, "basket") if baskets else Over(NO_LINES, "basket", "baskets")


INCOMES = ByLine(
    "Each basket's income, in the baskets' units: numbers, or the name of a row that has it under their columns.",
    of_baskets,
    check=not_negative,
)


@worksheet_function(
    "Tax policy",
    Example(
        {
            "table": TABLE,
            "rates": [["Farms", 0.1]],
            "baskets": [[None, "Poorer", "Richer"], ["Farms", 30, 20], ["Factories", 70, 330]],
        },
        {(1, 1): 100, (1, 2): 4.6 / DETERMINANT, (2, 3): 10.15 / 350 / DETERMINANT},
        BY_HAND,
    ),
)
def taxburden(
    table: TableWithImports,
    rates: Annotated[
        Floats,
        ByLine(
            "The change in the tax, 0.05 for 5 points: one number for all sectors, or labels and numbers for some.",
            "table",
            missing=0.0,
            holds="rates",
        ),
    ],
    baskets: Annotated[
        Vectors,
        ByLine(
            "Spending by product, a column for each household group or final use; or names of the table's columns.",
            "table",
            many=True,
            holds="numbers",
            prefer="column",
            check=is_final_use,
        ),
    ],
    kind: Annotated[
        str,
        Choice(
            '"excise" (the default), paid by every buyer at home; "vat", which firms deduct; "output", on domestic '
            'output, exports included; or "factor", a price on base.',
            ("excise", "factor", "vat", "output"),
        ),
    ] = "excise",
    base: Annotated[
        Floats | None,
        ByLine('For "factor": what is taxed, such as emissions or wages, by sector: numbers or a name.', "table"),
    ] = None,
    exempt: Annotated[
        list[int] | None,
        Names('For "vat": the sectors that charge none, and cannot deduct the VAT on their inputs.', "table"),
    ] = None,
    output: Output = None,
    part: Annotated[
        str,
        Choice('"burden" (the default), by basket; "prices" or "revenue", by sector.', ("burden", "prices", "revenue")),
    ] = "burden",
    labels: Labels = None,
    supply: Annotated[
        Floats | None,
        ImportsBeside("Imports by product: the supply table, whole; a list; or, best, the office's table of imports."),
    ] = None,
    incomes: Annotated[Floats | None, INCOMES] = None,
) -> pd.DataFrame:
    """Who pays for a change in an excise, in VAT or in a carbon price, and what it raises.

    | Kind | `rates`, τ | Who is charged | Prices of domestic output |
    |---|---|---|---|
    | `excise` | A share of the product's value | Every buyer at home, on imports too | `c'L`, where `c' = τ'(A + M)` |
    | `vat` | The same | The baskets and exempt sectors, on imports too | The same, with `c` only for exempt sectors |
    | `output` | A share of the sector's output | The producer, on exports too | `τ'L` |
    | `factor` | A price for a unit of `base`, in the table's money | The producer | `(τ∘base/x)'L` |

    `M` is imported inputs per unit of output. Exports pay no excise or VAT, but bear what is passed on in prices. An
    exempt sector charges no VAT, and a zero-rated one simply has no rate. VAT's revenue is that of the baskets given.

    A table that shows imports, but not by product, needs `supply`. The office's table of imports is taken as it stands.
    With only a supply table or a list, each product's imports are spread like its domestic uses, and scaled by GRAS to
    each buyer's imports in the table. They are also spread in two other ways, and a revenue or a burden that then moves
    by over 7% is refused. VAT on baskets that you type needs no `supply`: an exempt sector's imports are then
    taken to be of the products that it buys at home. A column of the table gains its imports, and a typed basket holds
    them already. Flows that include imports need no `supply`: every buyer at home is taken to import the same share of
    a product.

    It assumes that the tax is passed on in full, and that nobody buys less or switches. So the burden on all final uses
    together equals the revenue, and both are first-round figures. Rates apply to the table's values, at basic prices,
    and do not compound. For VAT at shop prices use `VATREFORM`. Fuel that households burn themselves is not in a
    `base` by sector.

    `burden` has a row for each basket: `Spending`, `Burden`, their ratio `Share` and, with `incomes`, `Share of
    income`. `prices` has `Direct`, `Indirect` and `Total` for domestic output sold at home, where 0.01 is a rise of 1%.
    `revenue` has what is paid on each sector's product, and a `Total` row.
    """
    model = model_of(table, output)
    _check_arguments(kind, base, exempt)
    if base is None:
        _check_are_shares(model, rates)
    bought = purchases_of(model, supply)
    levels = model.economy.output
    economy = Economy(bought.domestic[:, : len(levels)], levels) if bought.is_total else model.economy
    is_exempt = np.isin(np.arange(economy.size), exempt or [])
    direct = np.where(is_exempt, 0.0, rates) if base is None else _on_base(model, rates, base)
    if kind == "excise" or (kind == "vat" and baskets.named):
        _check_trade_is_known(bought)

    def incidence(bought: Purchases) -> Incidence:
        if kind == "excise":
            return tax_on_purchases(economy, direct, bought.inputs, ~is_exempt, bought.at_home(levels))
        if kind == "vat":
            final = bought.baskets(counted_once(baskets) if part == "revenue" else baskets).at_home.sum(axis=0)
            return tax_on_purchases(economy, direct, bought.inputs, is_exempt, final)
        return tax_on_output(economy, direct)

    def figures(bought: Purchases, found: Incidence) -> Floats:
        return found.revenue.sum(keepdims=True) if part == "revenue" else found.burden(bought.baskets(baskets))

    found = incidence(bought)
    if part == "prices":
        total = found.charged + found.prices
        return sector_report(model.sectors, labels, {"Direct": direct, "Indirect": total - direct, "Total": total})
    result = figures(bought, found)
    if bought.is_estimate and kind in ("excise", "vat"):
        spreads = rival_imports(bought.domestic, bought.imported, bought.is_export, direct)
        others = (replace(bought, imported=own) for own in spreads)
        rivals = [figures(other, incidence(other)) for other in others]
        _check_is_firm(np.array([result, *rivals]), np.abs(found.revenue).sum(), part)
    if part == "revenue":
        model.require_output('part = "revenue"')
        return sector_report(model.sectors, labels, {"Revenue": with_total(found.revenue)}, "Total")
    return burden_report(baskets, bought.baskets(baskets).total.sum(axis=1), result, incomes, labels)


def _check_is_firm(figures: Floats, revenue: float, part: str) -> None:
    """``figures`` has a row for each way to spread the imports. The first is the result."""
    moved = np.abs(figures - figures[0])
    if moved.sum(axis=1).max() > _MOST_DOUBT * max(np.abs(figures[0]).sum(), _SMALL_BURDEN * revenue):
        doubted = figures[:, moved.max(axis=0).argmax()]
        cure = "its table of total flows as table" if part == "revenue" else "type the baskets, imports included"
        raise InputError(
            f"supply does not show who buys or re-exports the taxed imports, so the {part} could be "
            f"{amount(doubted.min())} or {amount(doubted.max())}. Give the office's table of imports as supply, "
            f"or {cure}."
        )


def burden_report(
    baskets: Vectors, spent: Floats, burden: Floats, incomes: Floats | None, labels: str | None
) -> pd.DataFrame:
    columns = {"Spending": spent, "Burden": burden, "Share": ratio(burden, spent)}
    if incomes is not None:
        if not spent.sum() / _MOST_APART < incomes.sum() < spent.sum() * _MOST_APART:
            cure = "Give both in the same units, for the same period, and both for a group or both for a household."
            raise other_units("incomes", incomes.sum(), "baskets", spent.sum(), cure)
        columns["Share of income"] = ratio(burden, incomes)
    return report("Basket", None if labels == "none" else distinct(baskets.names), columns)


def _check_trade_is_known(bought: Purchases) -> None:
    if bought.lacks_imports:
        raise InputError(
            "supply is missing. The tax falls on imports too, and table does not show them by product. Give the supply "
            'table as supply (ioxl convert adds it to a saved tax-policy workbook), or set kind to "output" to tax '
            "domestic output alone."
        )
    if bought.imported.any() and not bought.is_export.any():
        raise InputError(
            'table has imports, and no column that is called exports, which pay no tax. Head that column "Exports"; '
            "zeros will do if there are none."
        )


def _check_arguments(kind: str, base: Floats | None, exempt: list[int] | None) -> None:
    if kind == "factor" and base is None:
        raise InputError('kind is "factor", and base is missing. Give what is taxed by sector, such as emissions.')
    if kind != "factor" and base is not None:
        raise InputError(f'base is given, but kind is "{kind}". Set kind to "factor", or leave base out.')
    if kind != "vat" and exempt is not None:
        raise InputError(f'exempt is given, but kind is "{kind}". Set kind to "vat", or give those sectors no rate.')


def _check_are_shares(model: Model, rates: Floats) -> None:
    """1 is far more often meant as 1% than as 100%."""
    worst = int(np.abs(rates).argmax())
    if abs(rate := rates[worst]) >= 1:
        place = f" for {quote(model.sectors[worst].text, 24)}" if np.ptp(rates) else ""
        raise InputError(
            f"rates is {amount(rate)}{place}, which would be {amount(100 * rate)}%. For {amount(rate)}%, type "
            f'{amount(rate / 100)}. For a price per unit, or a rate of 100% or more, use kind "factor" with a base.'
        )


def _on_base(model: Model, prices: Floats, base: Floats) -> Floats:
    """The tax per unit of output."""
    rates, output = prices * model.per_unit(base, "base"), model.economy.output
    if abs(revenue := float(rates @ output)) > output.sum():
        raise InputError(
            f"rates times base is {amount(revenue)}, more than all output. Give the price in the table's money: "
            "50 a tonne is 0.00005 if the table is in millions. For 25% of a base in money, type 0.25."
        )
    return rates
