"""VAT from the law: its matrix, its gap, and what a change of rates raises."""

from dataclasses import replace
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats, Mask
from ioxl.cells.cutting import frame_parts
from ioxl.cells.grid import read_grid
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.economy.vat import Vat
from ioxl.errors import InputError, amount, quote
from ioxl.functions.arguments import Labels, distinct, sector_report, with_total
from ioxl.functions.compiling.result_labels import GROUP, compiled_table
from ioxl.functions.plausibility import between, other_units
from ioxl.functions.policy.burden import INCOMES, burden_report, of_baskets
from ioxl.functions.policy.vat_base import BasketsOf, NonDeductible, Taxed, TaxedUse
from ioxl.functions.policy.vat_prices import passed_on
from ioxl.functions.vectors import under
from ioxl.registry.argument_kinds import Choice
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.own_index import OwnIndex
from ioxl.registry.results import EMPTY, report
from ioxl.shapes.alignment import THE_REST, place_lines
from ioxl.shapes.argument import PartOf
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.over import Over
from ioxl.shapes.table import Square
from ioxl.tables.table import Table

_COLLECTED = 0.1, 2.0  # of the theoretical VAT: no country's gap lies beyond these, and other units do
_is_rate = between(0, 0.999, "Give a rate from 0 to under 1: 0.2 for 20%.")
_USE = [
    [None, "Farms", "Banks", "Households", "Exports"],
    ["Food", 50, 22, 220, 100],
    ["Fuel", 30, 60, 120, 40],
]
_LAW = {"use": _USE, "nondeductible": [["Banks", 1], ["Households", 1]]}
_RATES = [["Food", 0.1], ["Fuel", 0.2]]


def _rates(help: str, missing: float | None = None, whole: bool = False) -> ByLine:
    return ByLine(help, lambda use: use.products, whole=whole, missing=missing, holds="rates", check=_is_rate)


class VatCollected(ByLine):
    def along(self, value: object, name: str, over: Over | None) -> Vectors:
        """One total may have a label of its own, such as "VAT collected"."""
        if over is not None and not frame_parts(value):
            grid = read_grid(value, name)
            figures = grid.numbers[grid.figures]
            if len(figures) == 1 and grid.other and not any(over.knows(grid.text(*cell)) for cell in grid.other):
                value = float(figures[0])
        return super().along(value, name, over)


def _earners(use: Taxed, baskets: Vectors | None) -> Over:
    """A social accounting matrix is read without its totals, which are its accounts' incomes."""
    if baskets is None:
        return of_baskets(None)
    return under(baskets, "basket", lambda name: use.incomes(baskets) if words.JUST_TOTAL(name) else None)


UseArgument = Annotated[
    Taxed, TaxedUse("The use table at purchasers' prices, selected whole; or a social accounting matrix, whole.")
]
Supply = Annotated[
    Taxed | None,
    PartOf("The supply table, whole. Its balances prove which lines of use are products and uses.", "use"),
]
Shares = Annotated[
    Floats,
    NonDeductible(
        "The share of its VAT that each use cannot deduct: 1 for households, government and exempt industries. A list "
        "by use, or a block of products by uses. What is left out is 0, and exports bear none."
    ),
]
Collected = Annotated[
    Vectors | None,
    VatCollected(
        "The VAT collected, in the table's units: one total, or an amount for each product.",
        lambda use: use.products,
        whole=True,
        missing=0.0,
        holds="rates",
    ),
]


@worksheet_function(
    GROUP,
    Example(
        _LAW | {"rates": _RATES},
        {(1, 1): 0.0, (1, 3): 20.0, (2, 2): 10.0, (2, 4): 0.0},
        "Worked by hand: 220 of food at 10% holds 20 of VAT, and the banks' 60 of fuel at 20% holds 10",
    ),
)
def sutvat(
    use: UseArgument,
    rates: Annotated[
        Floats, _rates('The rate of each product, 0.2 for 20% and 0 if exempt. "All others" gives the standard rate.')
    ],
    nondeductible: Shares,
    collected: Collected = None,
    part: Annotated[
        str,
        Choice('"matrix" (the default), products by uses; or "gap", theoretical against collected.', ("matrix", "gap")),
    ] = "matrix",
    labels: Labels = None,
    supply: Supply = None,
) -> pd.DataFrame:
    """The VAT in each cell of a use table, from the rates and from who can deduct it; and the VAT gap.

    Purchasers' prices hold only the VAT that the buyer cannot deduct. With `r` the product's rate and `n` that share, a
    use `u` holds `u r n / (1 + r n)`. If the table has VAT in a row of its own, as Belgium's does, it bears `u r n`.

    It assumes one rate for each product: for a mix of rates, give their average. Sales by firms under the threshold
    and consumption of own output count as taxed, and so fall in the gap, unless `nondeductible` leaves them out.

    `matrix` has the products' rows and the columns of `use`, without subtotals. One total as `collected` scales it all
    alike. Give the supply table's column of VAT instead to scale each row to its product's amount: the result is then
    `taxes` for `SUTLAYERS`. `gap` has the column `Value`, and the rows `Theoretical`, `Collected`, `Gap` and
    `Gap share`, which is the gap over the theoretical VAT.
    """
    vat = Vat(use.uses.values, rates, nondeductible, use.is_net)
    compliance = _compliance(vat, use, collected)
    if part == "matrix":
        return compiled_table(vat.at(rates * compliance), use.uses.rows, use.uses.columns, labels)
    if collected is None:
        raise InputError('collected is missing, and part "gap" needs it. Give the VAT collected in the table\'s year.')
    due, paid = vat.theoretical.sum(), vat.theoretical @ compliance
    rows = {"Theoretical": due, "Collected": paid, "Gap": due - paid, "Gap share": 1 - paid / due}
    return report("VAT", None if labels == "none" else rows, {"Value": list(rows.values())})


@worksheet_function(
    "Tax policy",
    Example(
        _LAW | {"old_rates": _RATES, "new_rates": [["Food", 0.15]]},
        {(2, 3): 1.0, (3, 1): 40.0, (3, 2): 50.0, (5, 3): 11.0},
        "Worked by hand: five points more on food of 20 and of 200, both without VAT",
    ),
)
def vatreform(
    use: UseArgument,
    old_rates: Annotated[
        Vectors,
        _rates(
            'The rate of each product in the table\'s year, 0.2 for 20%. "All others" is the standard rate.', whole=True
        ),
    ],
    new_rates: Annotated[
        Vectors, _rates("The new rates, not the changes. A product left out keeps its rate.", np.nan, True)
    ],
    nondeductible: Shares,
    collected: Collected = None,
    baskets: Annotated[
        Vectors | None,
        BasketsOf('For "burden": names of columns of use; or spending at shop prices, a column for each group.'),
    ] = None,
    incomes: Annotated[Floats | None, replace(INCOMES, over=_earners)] = None,
    table: Annotated[
        Table | None,
        Square('For "burden": the symmetric table of domestic flows, to pass on the VAT that firms cannot deduct.'),
    ] = None,
    part: Annotated[
        str,
        Choice(
            '"revenue" (the default), by use; "products", by product; or "burden", by basket.',
            ("revenue", "products", "burden"),
        ),
    ] = "revenue",
    labels: Labels = None,
    supply: Supply = None,
) -> pd.DataFrame:
    """What a change of VAT rates raises, by use and by product, and what it costs each group of households.

    VAT before is that of `SUTVAT`. VAT after is the new rate on the same purchases without VAT, times the same ratio of
    collected to theoretical VAT. With a new standard rate, list the reduced rates again, whether they stay or end.

    It assumes that volumes and compliance stay, and that the tax is passed on in full. Who can deduct stays too, so a
    product that ceases to be exempt needs two calls of `SUTVAT`, with other shares. VAT on government's own purchases
    is part of the revenue, and no gain to it.

    `revenue` has a row for each use and `products` one for each product, then `Total`, under `Before`, `After` and
    `Change`. `burden` has a row for each basket: `Spending`, `Burden`, `Share`, `Share of income`, and the burden's two
    parts, `On purchases` and `Passed on`. A typed basket deducts nothing.

    `Passed on` is the VAT that industries cannot deduct, `c`, once it is in prices: `Δp' = c'L`. It needs `table`, with
    the same sectors as `use`, and is empty without it. VAT on capital goods is not passed on.

    A social accounting matrix needs neither `table` nor `incomes`, since it holds both. Its accounts must be named by
    group, as in "Commodities - Rice", and a group's name, such as "Households", stands for its accounts.
    """
    _check_own_rates_are_listed(old_rates, new_rates)
    vat = Vat(use.uses.values, old_rates.values[0], nondeductible, use.is_net)
    compliance = _compliance(vat, use, collected)
    old = vat.rates * compliance
    new = np.where(np.isnan(new_rates.values[0]), vat.rates, new_rates.values[0]) * compliance
    if part == "burden":
        if baskets is None:
            raise InputError(
                'baskets is missing, and part "burden" needs it. Name columns of use, such as the households\', or '
                "select each group's spending by product."
            )
        return _burden(use, vat, old, new - old, baskets, incomes, table, labels)
    axis, heading, lines = (0, "Use", use.uses.columns) if part == "revenue" else (1, "Product", use.uses.rows)
    before, after = (with_total(vat.at(rates).sum(axis=axis)) for rates in (old, new))
    names = None if labels == "none" else [*distinct(lines.shown(labels), ("Total",)), "Total"]
    columns = {"Before": before, "After": after, "Change": after - before}
    if isinstance(labels, OwnIndex) and not labels.is_implied:
        return sector_report(lines, labels, columns, "Total")
    return report(heading, names, columns)


def _check_own_rates_are_listed(old: Vectors, new: Vectors) -> None:
    """A new standard rate alone may mean that the reduced rates stay, or that they end."""
    rates, is_standard = old.values[0], _at_standard_rate(old)
    is_own = is_standard.any() & (rates != rates[is_standard.argmax()])
    for product in np.flatnonzero(is_own & _at_standard_rate(new)).tolist():
        raise InputError(
            f"{quote(old.over.labels[product].text, 24)} has its own rate in old_rates, and would take the standard "
            'rate in new_rates. List each such product in new_rates too, above "All others", with its rate after the '
            "change."
        )


def _at_standard_rate(rates: Vectors) -> Mask:
    """The products that have no line of their own, and take a single number or that of "All others"."""
    block, over, is_given = rates.block, rates.over, ~np.isnan(rates.values[0])
    if block is None:
        return is_given
    rest = [row for row, label in enumerate(block.rows) if THE_REST(label) and not over.answers_to(label)]
    return is_given & np.isin(place_lines(block, over, np.nan, True), rest)


def _compliance(vat: Vat, use: Taxed, collected: Vectors | None) -> Floats:
    if collected is None:
        return np.ones(len(vat.rates))
    paid = collected.values[0, 0] if collected.block is None else collected.values[0]
    total, due = float(np.sum(paid)), float(vat.theoretical.sum())
    if not _COLLECTED[0] * due < total < _COLLECTED[1] * due:
        cure = "Give the VAT of the table's year in the table's units, and check the rates and nondeductible."
        raise other_units("collected", total, "the VAT at these rates", due, cure)
    for product in np.flatnonzero((paid != 0) & (vat.theoretical == 0) & (np.ndim(paid) > 0)).tolist():
        raise InputError(
            f"collected has {amount(collected.values[0, product])} for {quote(use.uses.rows[product].text, 24)}, on "
            "which the rates and nondeductible put no VAT. Give it a rate and a buyer who cannot deduct, or give "
            "collected as one total."
        )
    return vat.compliance(paid)


def _burden(
    use: Taxed,
    vat: Vat,
    old: Floats,
    change: Floats,
    baskets: Vectors,
    incomes: Floats | None,
    table: Table | None,
    labels: str | None,
) -> pd.DataFrame:
    """``old`` and ``change`` are rates as collected. A column of ``use`` is a basket with its own shares."""
    typed, columns = Vat(baskets.values.T, vat.rates, np.ones((len(old), 1))), use.columns_in(baskets)
    is_own = columns.any(axis=1)
    direct = np.where(is_own, columns @ vat.at(change).sum(axis=0), typed.at(change).sum(axis=0))
    spent = baskets.values.sum(axis=1) + use.is_net * columns @ vat.at(old).sum(axis=0)
    hidden = passed_on(use, vat, change, table, baskets.values, columns)
    incomes = use.incomes(baskets) if incomes is None else incomes
    if baskets.named and labels in ("name", "both"):
        names = ("+".join(use.table.label(line).shown(labels) for line in lines) for lines in baskets.named)
        baskets = replace(baskets, headings=Axis(map(Label.called, names)))
    result = burden_report(baskets, spent, direct if hidden is None else direct + hidden, incomes, labels)
    empty = np.full(len(direct), EMPTY)
    if incomes is None:
        result["Share of income"] = empty
    return result.assign(**{"On purchases": direct, "Passed on": empty if hidden is None else hidden})
