"""From supply and use to a symmetric table."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.compilation import symmetric as models
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, amount, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.result_labels import GROUP, compiled_table, joined
from ioxl.registry.argument_kinds import Choice
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.pair import BESIDE_OUTPUT, SupplyOfPair, UseOfPair
from ioxl.tables.supply_use.pair import MOST, Pair
from ioxl.tables.supply_use.use import add_up, after_output, below, rows_below
from ioxl.tables.table import Table

_ALL_USES = 0.98  # of output: uses that come to less are a part of the table, whose rows need not add up


@worksheet_function(
    GROUP,
    Example(
        {
            "supply": [["", "Farms", "Mills"], ["Grain", 80, 0], ["Flour", 20, 200]],
            "use": [
                ["", "Farms", "Mills", "Households"],
                ["Grain", 10, 60, 10],
                ["Flour", 30, 40, 150],
                ["Value added", 60, 100, 0],
            ],
        },
        {(1, 1): 8.0, (1, 2): 62.0, (3, 2): 112.0, (4, 0): "Output", (4, 2): 220.0},
        source="Worked by hand: flour is a fifth of the farms' output, so a fifth of their inputs moves to it.",
    ),
)
def symmetric(
    supply: Annotated[
        Pair,
        SupplyOfPair(
            "The supply table at basic prices, products by industries. Select it whole, or just that block.",
            BESIDE_OUTPUT,
        ),
    ],
    use: Annotated[
        Table,
        UseOfPair(
            "The use table at basic prices, domestic for multipliers; with final uses and primary inputs if you have "
            "them."
        ),
    ],
    model: Annotated[
        str,
        Choice(
            'Product by product: "B" (industry technology, the default), "A" (product technology) or "almon" (A '
            'without negatives). Industry by industry: "D" (fixed product sales) or "C" (fixed industry sales).',
            ("A", "B", "C", "D", "almon"),
        ),
    ] = "B",
    labels: Labels = None,
) -> pd.DataFrame:
    """A symmetric input-output table from supply and use, by models A to D or Almon's method, ready for LEONTIEF.

    With S the supply block, q its row sums, g its column sums and U the use table:

    | Model | Sectors | Assumption | Flows |
    |---|---|---|---|
    | A | products | A product is made the same way in every industry | `U S^-1 diag(q)` |
    | B | products | An industry makes all its products the same way | `U diag(g)^-1 S'` |
    | C | industries | An industry has the same buyers whatever it makes | `diag(g) S^-1 U` |
    | D | industries | A product has the same buyers whoever makes it | `S' diag(q)^-1 U` |
    | almon | products | As A, but an industry hands over no more of an input than it bought | by iteration |

    A, C and Almon's method need as many products as industries, and A and C can give negative flows. Models A and B
    transform the primary inputs and keep the final uses; C and D do the reverse. Almon's method keeps each row's total,
    and the operating surplus (or else the largest primary input) takes up the change in each column's.

    The result ends with a row `Output`; only memo items that `use` has below its own output, such as jobs, follow it.
    Totals that disagree between the two tables are an error. If `use` includes the imports that `supply` shows, they
    become a negative final use. A labelled make table, industries by products, is turned round.

    Source: Eurostat Manual of Supply, Use and Input-Output Tables (2008), chapter 11.
    """
    pair, (gaps, imports) = supply, supply.basic_gaps()
    _check_totals(pair, gaps)
    made, (count, n) = pair.supply.flows, use.flows.shape
    rows = [row for row in rows_below(use) if use.rows.roles[row] != Role.OUTPUT]
    inputs, finals = np.hsplit(below(use, [*use.rows.sectors, *rows], use.columns.counted), [n])
    others, final_labels = use.rows.labels.take(rows), use.columns.labels.take(use.columns.accounts)
    industries = use.columns.names.take(range(n))
    if imports is not None:
        finals = models.less_imports(finals, imports)
        final_labels += Axis([Label.called("Imports")])
    if model not in ("B", "D"):
        _check_square(made, model, "D" if model == "C" else "B")
    if model in ("C", "D"):
        sectors, output, values = industries, pair.supply.purchases, np.hstack([inputs, finals])
        if model == "D":
            sales = models.product_sales(made, values[:count])
        else:
            sales = models.industry_sales(made, values[:count], industries.shown())
        foreign = models.not_produced(made, values[:count]).tolist()
        top = np.vstack([sales, values[foreign]])
        outside = Axis(Label.called(f"{label.text} (not produced)") for label in pair.products.take(foreign))
    else:
        sectors, output, outside = pair.products, pair.supply.sales, Axis([])
        values = np.hstack([_by_product(pair, rows, inputs, model), finals])
        top = values[:count]
    if use.columns.accounts:
        output = models.without_tokens(output, top[: len(output)])
    after = [rows.index(row) for row in after_output(use)]
    before = [k for k in range(len(rows)) if k not in after]
    closing = np.concatenate([output, np.zeros(finals.shape[1])])
    result = np.vstack([top, values[count:][before], closing, values[count:][after]]) + 0.0
    down = joined(sectors, outside, others.take(before), Axis([Label.called("Output")]), others.take(after))
    return compiled_table(result, down, joined(sectors, final_labels), labels)


def _check_totals(pair: Pair, products: Floats | None) -> None:
    """Refuse a gap in an identity that the tables otherwise meet. A part of a use table has none to meet."""
    industries, output, uses = pair.industry_gaps(), pair.supply.sales, pair.accounts.use.values[: len(pair.products)]
    if industries is not None and industries.any():
        j = int(np.argmax(np.abs(industries)))
        made = pair.supply.purchases[j]
        raise InputError(
            f"Industry {quote(pair.use.columns.names[j].text, 24)} has output {amount(made)} in supply but "
            f"{amount(made + industries[j])} in use, a gap of {amount(industries[j])}{_more(industries)}. "
            "Correct the tables, or balance use with GRAS first."
        )
    if products is None or not products.any():
        return
    is_whole = uses.sum() >= _ALL_USES * output.sum() or (industries is not None and pair.use.output_line is None)
    is_short = (products < 0).any()
    # Uses beyond supply may be of imports that supply does not show, unless it has margins or taxes to explain them.
    supply, priced = pair.accounts.supply, pair.accounts.priced
    is_valued = supply.values[:, priced & np.isin(supply.columns, (Role.MARGIN, Role.TAX))].any()
    if np.mean(products[output != 0] == 0) >= MOST or (is_whole and (is_short or is_valued)):
        i = int(np.argmin(products) if is_short else np.argmax(products))
        raise InputError(
            f"Product {quote(pair.products[i].text, 20)} has supply {amount(uses[i].sum() - products[i])} but uses of "
            f"{amount(uses[i].sum())}, a gap of {amount(products[i])}{_more(products)}. Take out margins and taxes "
            "with BASICPRICES and imports with DOMESTICUSE, or balance use with GRAS."
        )


def _more(gaps: Floats) -> str:
    count = np.count_nonzero(gaps) - 1
    return f" ({count} more differ)" if count else ""


def _check_square(made: Floats, model: str, other: str) -> None:
    products, industries = (int(made.any(axis=k).sum()) for k in (1, 0))
    if products != industries:
        raise InputError(
            f'supply has {products} products and {industries} industries with output, and model "{model}" needs a '
            f'square table, with as many of each. Use model "{other}", or merge lines with IOMERGE.'
        )


def _by_product(pair: Pair, rows: list[int], inputs: Floats, model: str) -> Floats:
    made, names = pair.supply.flows, pair.products.shown()
    if stranded := models.stranded_inputs(made, inputs):
        industry, bought = stranded
        raise InputError(
            f"Industry {quote(pair.use.columns.names[industry].text)} has inputs of {amount(bought)} in use but no "
            "output in supply. Give it its output, or merge it into another with IOMERGE."
        )
    if model == "B":
        return models.industry_technology(made, inputs)
    if model == "A":
        return models.product_technology(made, inputs, names)
    primary = [k for k, row in enumerate(rows) if pair.use.rows.signs[row] > 0]
    surplus = [k for k in primary if words.SURPLUS(pair.use.rows.labels[rows[k]])]
    result = models.almon_balanced(made, inputs, names, primary, surplus or primary)
    add_up(pair.use, rows, result[len(made) :])
    return result
