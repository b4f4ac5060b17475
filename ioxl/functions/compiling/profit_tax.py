"""The tax on profits, by industry."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.words import Words
from ioxl.compilation.taxes import profit_from_sales
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.arguments import Labels, sector_report
from ioxl.functions.compiling.result_labels import GROUP
from ioxl.functions.compiling.surveys import industries_of, rows_for
from ioxl.functions.plausibility import not_negative
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import EMPTY
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.over import Over

# In the order of the columns; a heading goes to the first of _TRIED that it fits.
ACCOUNT_ITEMS = {
    "Cost of sales": Words(r"(?:.* )?costs?(?: .*)?"),
    "Result from sales": Words(r"(?:.* )?sales(?: .*)?"),
    "Total result": Words(r"(?:.* )?(?:result|balance|net profit)(?: .*)?"),
    "Profit before losses": Words(r"(?:.* )?(?:before|gross|total profit)(?: .*)?"),
    "Profit used": Words(r"(?:.* )?used?(?: .*)?"),
    "Profit tax": Words(r"(?!.*before)(?:.* )?tax(?:es)?(?: .*)?"),
}
_TRIED = (0, 4, 5, 3, 1, 2)
_RESULTS = (1, 2)  # which may be losses
_ROUNDED_PROFIT = 1.001  # with no losses the total result equals the profit, but for rounding in print


class _Items(Over):
    """Company accounts head their columns in many ways, and have more of them than are needed."""

    def match(self, labels: Axis) -> dict[int, int]:
        patterns = list(ACCOUNT_ITEMS.values())
        named = [next((item for item in _TRIED if patterns[item](label)), None) for label in labels]
        return {place: item for place, item in enumerate(named) if item is not None and named.count(item) == 1}

    def is_spare(self, label: Label) -> bool:
        return True


def _items() -> Over:
    return _Items(Axis(map(Label.called, ACCOUNT_ITEMS)), "item", "PROFITTAX", strict=False)


def _are_accounts(found: Vectors) -> None:
    """An industry has all six figures, or none."""
    values, labels, blank = found.values, found.headings, np.isnan(found.values)
    for item in np.flatnonzero(blank.all(axis=0) & ~blank.all()).tolist():
        raise InputError(
            f"accounts has no column {quote(list(ACCOUNT_ITEMS)[item])}. Give a row for each industry and six "
            f"columns: {', '.join(ACCOUNT_ITEMS)}."
        )
    for line, item in np.argwhere(blank & ~blank.all(axis=1, keepdims=True))[:1].tolist():
        raise InputError(
            f"accounts: {quote(labels[line].text)} has no {quote(list(ACCOUNT_ITEMS)[item])}. Type the figure, or 0 "
            "for none."
        )
    for line, item in np.argwhere((values < 0) & ~np.isin(np.arange(len(ACCOUNT_ITEMS)), _RESULTS)).tolist():
        raise InputError(
            f"accounts: {list(ACCOUNT_ITEMS)[item]} is {amount(values[line, item])} for {quote(labels[line].text)}. "
            "Give a number of 0 or more."
        )
    for line in np.flatnonzero(values[:, 2] > values[:, 3] * _ROUNDED_PROFIT)[:1].tolist():
        raise InputError(
            f"accounts: {quote(labels[line].text)} has a total result of {amount(values[line, 2])}, above its profit "
            f"before losses of {amount(values[line, 3])}. The result is that profit less losses: check the columns' "
            "order."
        )
    profit, used, tax = np.nansum(values[:, 3:], axis=0)
    if tax > max(profit, used) > 0:
        raise InputError(
            f"accounts has a profit tax of {amount(tax)} in all, on profits of only {amount(max(profit, used))}. Give "
            "every column in one unit, and check their order."
        )


def _figures(accounts: Vectors, industries: Over, some: bool) -> Floats:
    """Industries by ACCOUNT_ITEMS, with a row of NaN for an industry that has no accounts."""
    sources = rows_for(industries, accounts, some)
    unlisted = np.delete(np.arange(len(accounts.values)), list(sources.values())).tolist()
    if unknown := [accounts.headings[line].text for line in unlisted if not np.isnan(accounts.values[line, 0])]:
        raise InputError(
            f"accounts has {listing(unknown)}, and market_output does not. Use the same codes or names in both."
        )
    figures = np.full((len(industries), len(ACCOUNT_ITEMS)), np.nan)
    figures[list(sources)] = accounts.values[list(sources.values())]
    return figures


def _payers(accounts: Vectors, market_output: Vectors) -> Over:
    """Every industry; or, in a list without labels, just those that have no accounts."""
    industries = industries_of(market_output, accounts)
    lacking = np.isnan(_figures(accounts, industries, some=True)[:, 0])
    return replace(industries, runs={int(lacking.sum()): np.where(lacking, np.cumsum(lacking) - 1, -1)})


@worksheet_function(
    GROUP,
    Example(
        {"accounts": [["", *ACCOUNT_ITEMS], ["Mills", 900, 100, 80, 120, 150, 30]], "market_output": [["Mills", 2000]]},
        {(1, 1): 150.0, (1, 2): 0.15, (1, 3): 300.0, (1, 6): 0.2, (1, 7): 60.0},
        source="Worked by hand: 100 x 120 / 80 is 15% of sales of 1,000, taxed at 30 / 150.",
    ),
)
def profittax(
    accounts: Annotated[
        Vectors,
        ByLine(
            f"Company accounts: a row for each industry, and the columns {', '.join(ACCOUNT_ITEMS)}.",
            _items,
            many=True,
            listed=True,
            missing=np.nan,
            check=_are_accounts,
        ),
    ],
    market_output: Annotated[
        Vectors,
        ByLine(
            "Each industry's output at basic prices, without households' production.",
            noun="industry",
            check=not_negative,
        ),
    ],
    known: Annotated[
        Vectors | None,
        ByLine(
            "The tax of industries that have no accounts, such as banks, beside their names.",
            _payers,
            whole=True,
            missing=np.nan,
        ),
    ] = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """Profit tax by industry: the profit share and the tax rate in company accounts, applied to the table's output.

    The two results in `accounts` are net of losses. `Profit before losses` is the total of the firms that made one.

    1. `Profit from sales` is the result from sales times profit before losses over the total result, if both results
       are positive. Otherwise it is profit before losses, less the total result, plus the result from sales; and at
       least 0.
    2. `Profit share` is that over sales, which are the cost of sales plus the result from sales.
    3. `Taxable profit` is the share times `market_output`.
    4. `Rate on profit` and `Rate on profit used` are the tax in the accounts over each. `Rate` is the smaller.
    5. `Tax` is the rate times taxable profit, or the figure in `known`. `Note` says where a special rule applied.

    The result can be `taxes` in `TAXMULT`. Source: Baranov (2000), part IV. Its row numbers disagree with each other,
    so this is one reading of the text; it does not cover a positive result from sales with a negative total.
    """
    over, output = industries_of(market_output, accounts), market_output.values[0]
    industries, own = over.labels, _figures(accounts, over, some=known is not None)
    paid = np.full(len(output), np.nan) if known is None else known.values[0]
    if known and known.block and not known.block.rows.labelled:  # in a plain list, 0 only fills the place
        paid = np.where((paid == 0) & ~np.isnan(own[:, 0]), np.nan, paid)
    blank = np.isnan(own[:, 0]) | ~np.isnan(paid)
    if missing := [label.text for k, label in enumerate(industries) if blank[k] and np.isnan(paid[k]) and output[k]]:
        raise InputError(
            f"accounts has no figures for {listing(missing)}. Add them, or give the tax in known; 0 will do for none."
        )
    cost, sales, total, profit, used, tax = np.nan_to_num(own).T
    (gross, scaled), revenue = profit_from_sales(sales, total, profit), cost + sales
    for k in np.flatnonzero(~blank & (revenue <= 0) & (gross > 0)).tolist():
        raise InputError(
            f"accounts: the cost of sales and the result from sales of {quote(industries[k].text)} come to "
            f"{amount(revenue[k])}, so it has no sales. Correct them, or give its tax in known."
        )
    share = np.where(revenue > 0, gross / revenue, 0.0)
    on_profit, on_used = (np.where(base > 0, tax / base, EMPTY) for base in (profit, used))
    rate = np.nan_to_num(np.fmin(on_profit, on_used))
    steps = {"Profit from sales": gross, "Profit share": share, "Taxable profit": share * output}
    steps |= {"Rate on profit": on_profit, "Rate on profit used": on_used, "Rate": rate}
    notes = np.select(
        [~np.isnan(paid), blank, gross == 0, ~scaled],
        [
            "Tax as given in known.",
            "No output.",
            "No profit from sales, so no tax.",
            "A loss: losses are added back to the result from sales.",
        ],
        "",
    )
    columns: dict[str, Any] = {heading: np.where(blank, EMPTY, values) for heading, values in steps.items()}
    columns |= {"Tax": np.where(blank, np.nan_to_num(paid), rate * share * output), "Note": notes.tolist()}
    return sector_report(industries, labels, columns)
