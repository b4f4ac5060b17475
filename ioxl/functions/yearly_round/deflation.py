"""Supply and use tables at last year's prices."""

from functools import partial
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats, Mask
from ioxl.cells.block import Block
from ioxl.cells.cutting import cut_block
from ioxl.cells.labels.axis import Axis, Label
from ioxl.compilation.accounts import Accounts, Role
from ioxl.compilation.deflation import deflate, with_gaps
from ioxl.compilation.least_squares import Constraints
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.result_labels import compiled_table, joined
from ioxl.functions.yearly_round import results
from ioxl.functions.yearly_round.arguments import GROUP, Part, Use, WholeSupply, in_same_units
from ioxl.functions.yearly_round.conflicts import balanced
from ioxl.functions.yearly_round.examples import SUPPLY, USE
from ioxl.registry.argument_kinds import Flag
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.parts import Parts
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.by_cell import ByCell, read_cells
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.gate import admit
from ioxl.shapes.over import Over
from ioxl.shapes.pair import attempt
from ioxl.tables import withheld
from ioxl.tables.supply_use.gaps import run_checks
from ioxl.tables.supply_use.pair import Pair
from ioxl.tables.table import Fault, Table
from ioxl.tables.tolerance import BALANCED

_RATES = 0.3  # prices that are mostly below this are rates of change: no country's have fallen by 70% in a year
_INDEX = (50, 200)  # and between these, an index on 100
_DOUBLED = 2  # prices mostly above this are rates in per cent, unless they rose together as in a great inflation
_TOGETHER = 1.5  # the upper quartile over the lower
_TAX_GAP = 0.1  # of all taxes and subsidies: rates seldom move more in a year, so a larger gap is an error in prices
_STRAY = 20  # times the usual price, up or down


def _products(use: Table) -> Over:
    return Over(use.sectors, "product", "use", spare=use.rows.labels)


class LastSupply(Shape):
    """Its cells in the lines of this year's supply, with NaN elsewhere; or one number. Other lines play no part."""

    def read(self, value: object, name: str, call: Call) -> Floats:
        pair: Pair = call["supply"]
        (rows, columns), block = Over.cells(pair.supply), cut_block(value, name, strict=False)
        if not block.labelled:
            return read_cells(value, name, rows, columns, by_line=block.shape == (1, 1))

        def fit(view: Block) -> int:
            """The wrong way round, an industry may have one product's code and another's name."""
            found = attempt(rows.match, view.rows), attempt(columns.match, view.columns)
            return sum(len(own) for own in found if isinstance(own, dict))

        view = max((block.T, block) if pair.supply.block.is_turned else (block, block.T), key=fit)
        admit(withheld.in_layer(view, pair.use))
        down, across = rows.match(view.rows), columns.match(view.columns)
        values = np.full((len(rows), len(columns)), np.nan)
        values[np.ix_([*down.values()], [*across.values()])] = np.nan_to_num(view.take(down, across).given().values)
        return values


def _is_no_rise(found: Vectors) -> None:
    """One number for all products shows nothing of how far prices moved together."""
    if found.block is None and _DOUBLED < (value := found.values[0, 0]) < _INDEX[0]:
        raise InputError(
            f"{found.argument} is {amount(value)}, a rise of {value - 1:.0%}. For a rise of {amount(value)}%, type "
            f"{1 + value / 100:g}. If prices did rise that much, give each product's."
        )


_by_product = partial(ByLine, over=_products, missing=np.nan, holds="rates", check=_is_no_rise)


@worksheet_function(
    GROUP,
    Example(
        {"supply": SUPPLY, "use": USE, "prices": [["Food", 1.25], ["Services", 1]], "part": "use", "earlier": 1},
        {(1, 3): 120 * 176 / 210, (2, 3): 70, (3, 0): "Value added", (3, 1): 80 - 30 * 176 / 210 - 10},
        source="By hand: food's supply of 210 becomes (100 + 50 + 20) / 1.25 + 40 = 176, and its uses follow.",
    ),
)
def sutdeflate(
    supply: WholeSupply,
    use: Use,
    prices: Annotated[
        Floats,
        _by_product("Each product's basic price over last year's: 1.04 is a rise of 4%. One number serves for all."),
    ],
    part: Part,
    import_prices: Annotated[
        Floats | None, _by_product("The same for imports. A product left out takes its figure in prices.")
    ] = None,
    use_prices: Annotated[
        Floats | None,
        ByCell(
            "Purchasers' prices over last year's, by product, by use or by cell. Without earlier, taxes take the gap.",
            lambda use: (_products(use), Over.cells(use)[1]),
            rates=True,
            by_line=True,
        ),
    ] = None,
    labels: Labels = None,
    earlier: Annotated[
        Floats | None,
        LastSupply(
            "Last year's supply table, whose tax rates are then kept. Or 1, if no rate of tax or subsidy has changed."
        ),
    ] = None,
    draft: Annotated[
        bool, Flag("TRUE takes first estimates, and leaves their gaps for SUTBALANCE to close at both prices together.")
    ] = False,
) -> Parts:
    """This year's supply and use tables at last year's prices, still balanced, with value added by double deflation.

    | Cells | Are divided by |
    |---|---|
    | Output | `prices` |
    | Imports | `import_prices` |
    | A margin | The prices of the products that supply it, so that it still adds up to zero |
    | A product's uses | One figure, which makes them equal its supply |
    | Uses with `use_prices` | Those prices first |

    **Taxes and subsidies on products** at last year's prices are last year's rates on this year's volumes. Otherwise a
    rise in a rate would show as growth. So a pair that has them needs one of these:

    - `earlier`, last year's supply table. A rate is a product's tax over its output and imports.
    - `earlier` of 1, which says that no rate has changed.
    - `use_prices` for every product that is taxed. Those uses then stand as deflated, and the taxes take the gap.
      A gap of over a tenth of all taxes and subsidies is refused.

    With `earlier`, `use_prices` only divide a product's volume among its uses. A rise that one user bears alone needs
    them by cell.

    `Value added` is one row: output less inputs, both deflated. Adjustments, and rows of imports or taxes, take their
    column's average price and are scaled to their amount in supply. The tables must balance first, as `SUTCHECK`
    judges.

    With `draft` they need not. Each cell is divided by the price that it would have in the balanced tables, and the
    gaps stay. With `earlier` too, `use_prices` stand as given, so that their conflict with `prices` is one more gap.
    Give the result to `SUTBALANCE` as `volume_supply` and `volume_use`.

    Growth depends on these rules, so state them with any figure. Brazil's GDP grew by 1.22% in 2019. With the prices
    that IBGE's own tables imply, `prices`, `import_prices` and 2018's supply table give 1.20%. With `use_prices` by
    product in place of that table, they give 1.29%; and with `earlier` of 1, which was not so, 1.10%.

    Source: Eurostat Manual of Supply, Use and Input-Output Tables (2008), chapter 9.
    """
    pair, current = supply, supply.accounts
    if draft:  # each gap is shared in proportion to the cells
        cells, identities = current.cells, Constraints.hard(current.matrix)
        current = current.with_cells(balanced(cells, np.abs(cells), identities, [], pair.identity_name))
    else:
        _check_balances(pair)
    p, roles = current.products, current.supply.columns
    imported = np.hstack([side.values[:p, side.columns == Role.IMPORTS] for side in current.sides]).any(axis=1)
    own = current.supply.values[:p, roles != Role.IMPORTS].any(axis=1)
    if import_prices is not None or use_prices is not None:
        admit(pair.findings, (Fault.TOTALS,))
    domestic, foreign = prices, np.full(p, np.nan) if import_prices is None else import_prices
    if not np.isnan(foreign).all() and not any(Role.IMPORTS in side.columns for side in current.sides):
        raise InputError('import_prices is given, but neither table has a column of imports. Head it "Imports".')
    _check_prices(foreign, imported & ~np.isnan(foreign), pair.products, "import_prices")
    _check_prices(domestic, own | (imported & np.isnan(foreign)), pair.products, "prices")
    domestic = np.where(domestic > 0, domestic, np.where(foreign > 0, foreign, 1.0))
    bought = _use_prices(use_prices, pair)
    if earlier is None:
        _check_rates_are_known(pair, bought)
    foreign = np.where(foreign > 0, foreign, domestic)
    new, taxes, gap = deflate(current, domestic, foreign, bought, _last_year(earlier, pair), earlier is not None)
    if abs(gap) > _TAX_GAP * taxes:
        raise InputError(
            f"use_prices put the uses {amount(abs(gap))} {'above' if gap > 0 else 'below'} supply at prices: too much "
            f"to lay on taxes of {amount(taxes)}. Make the two sets of prices agree, or give earlier."
        )
    results.check_balanced(
        pair, new, "Its uses have no cell of the sign that its deflated supply has. Check its prices."
    )
    if draft:
        new = with_gaps(pair.accounts, current, new, bought)
    return lambda part: (
        results.new_table(pair, new, part, labels) if part == "supply" else _use_table(pair, new, labels)
    )


def _check_balances(pair: Pair) -> None:
    """Scaling the uses to supply would hide any gap."""
    checks = run_checks(pair, BALANCED)
    gaps, off = checks.gaps, np.flatnonzero(checks.off[: len(pair.identities)])
    if off.size:
        worst = int(off[np.argmax(np.abs(gaps[off]))])
        more = f", the largest of {off.size}" if off.size > 1 else ""
        raise InputError(
            f"The {pair.identity_name(worst)} has a gap of {amount(gaps[worst])} at current prices{more}. "
            "Find the cause with SUTCHECK, or balance the tables with SUTBALANCE first."
        )


def _check_prices(prices: Floats, is_needed: Mask, products: Axis, argument: str) -> None:
    """``prices`` has a row for each product. One that has nothing to deflate needs no price."""

    def named(mask: Mask) -> str:
        return listing(products.take(np.flatnonzero(mask.reshape(len(products), -1).any(axis=1))).shown())

    if (missing := is_needed & np.isnan(prices)).any():
        raise InputError(f"{argument} has no price for {named(missing)}. Give one for every product; 1 is no change.")
    if (bad := is_needed & (prices <= 0)).any():
        raise InputError(
            f"{argument} is {amount(prices[bad][0])} for {named(bad)}, and a price must be above zero. Give this "
            "year's price over last year's: 1 is no change, and 0.97 a fall of 3%."
        )
    low, usual, high = np.quantile(prices[is_needed], [0.25, 0.5, 0.75]) if is_needed.any() else np.ones(3)
    if usual < _RATES or _INDEX[0] <= usual <= _INDEX[1]:
        cure = "Add 1 to a rate of change" if usual < _RATES else "Divide an index by last year's"
        raise InputError(f"{argument} is typically {amount(usual)}, where 1.04 would be a rise of 4%. {cure}.")
    if usual > _DOUBLED and high > _TOGETHER * low:
        raise InputError(
            f"{argument} is typically {amount(usual)} and varies widely, as rises in per cent do. Give this year's "
            "price over last year's: 1.04 for a rise of 4%."
        )
    if (stray := is_needed & ((prices > _STRAY * usual) | (prices < usual / _STRAY))).any():
        raise InputError(
            f"{argument} is {amount(prices[stray][0])} for {named(stray)}, and typically {amount(usual)}. Give this "
            "year's price over last year's: 1.04 is a rise of 4%."
        )


def _taxed(accounts: Accounts) -> Floats:
    """Products by supply's columns, with nothing outside those of taxes that the uses include."""
    return accounts.supply.values[: accounts.products] * ((accounts.supply.columns == Role.TAX) & accounts.priced)


def _check_rates_are_known(pair: Pair, use_prices: Floats | None) -> None:
    is_priced = np.zeros(len(pair.products), dtype=bool) if use_prices is None else ~np.isnan(use_prices).all(axis=1)
    is_used = pair.accounts.use.values[: pair.accounts.products].any(axis=1)
    for product in np.flatnonzero(_taxed(pair.accounts).any(axis=1) & is_used & ~is_priced).tolist():
        raise InputError(
            f"A change in the tax on {quote(pair.products[product].text, 24)} or another product would show as growth. "
            "Give earlier: last year's supply table, or 1 if no rate has changed. Or give use_prices for every product."
        )


def _last_year(earlier: Floats | None, pair: Pair) -> Floats | None:
    """Its products by this year's columns, or None where the rates are this year's."""
    if earlier is None or (earlier == 1).all():
        return None
    now = pair.accounts.supply.values[: pair.accounts.products]
    then = (earlier * pair.supply.signs)[: len(now)]
    if np.ptp(earlier) == 0 or not in_same_units(np.nansum(then), now.sum()):
        raise InputError("earlier must be last year's supply table, in the same units; or 1 if no rate has changed.")
    for lines, axis, is_needed in (
        (pair.products, 1, _taxed(pair.accounts).any(axis=1)),
        (pair.supply.columns.names, 0, now.any(axis=0) & (pair.accounts.supply.columns != Role.MARGIN)),
    ):
        for line in np.flatnonzero(np.isnan(then).all(axis=axis) & is_needed).tolist():
            raise InputError(
                f"earlier has no figures for {quote(lines[line].text)}. Select last year's supply table whole, with "
                "this year's labels; 0 will do for none."
            )
    return np.nan_to_num(then)


def _use_prices(prices: Floats | None, pair: Pair) -> Floats | None:
    accounts = pair.accounts
    is_used = (accounts.use.values[: accounts.products] != 0) & (accounts.use.columns != Role.IMPORTS)
    if prices is None or np.isnan(prices).all():
        return None
    if not ((accounts.supply.columns == Role.TAX) & accounts.priced).any():
        raise InputError(
            "use_prices needs a use table at purchasers' prices, and a column of taxes on products in supply to take "
            "the gap. Without those, leave use_prices out."
        )
    _check_prices(prices, is_used & ~np.isnan(prices), pair.products, "use_prices")
    return np.where(is_used, prices, np.nan)


def _use_table(pair: Pair, new: Accounts, labels: str | None) -> pd.DataFrame:
    kept, n = np.flatnonzero(new.use.rows != Role.VALUE_ADDED), new.industries
    down, across = results.result_names(pair, labels)[1]
    values, rows = new.use.values[kept], down.take(kept)
    if not (new.lacks(Role.IMPORTS) or new.lacks(Role.TAX)):  # or the residual would hold those too
        added = np.append(new.output - values[:, :n].sum(axis=0), np.zeros(values.shape[1] - n))
        values, rows = np.vstack([values, added]), joined(rows, Axis([Label.called("Value added")]))
    return compiled_table(values + 0.0, rows, across, labels)
