"""Last year's supply and use tables, brought forward to this year's totals."""

from typing import Annotated

import numpy as np

from ioxl.arrays import Floats, Indices
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.compilation import updating
from ioxl.compilation.accounts import Accounts, Role
from ioxl.compilation.updating import Total
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.yearly_round import results
from ioxl.functions.yearly_round.arguments import GROUP, Part, Use, WholeSupply, in_same_units
from ioxl.functions.yearly_round.fixed_cells import FixedCells
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.parts import Parts
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.over import Over
from ioxl.tables.supply_use.pair import TABLES, Pair
from ioxl.tables.table import Table
from ioxl.tables.tolerance import Tolerance

_USUAL_INPUTS, _ALL_INPUTS = 0.8, 0.9  # of all output. No economy goes from the one to the other in a year
_LEAP = 3.0, 0.2  # times, and points: an industry's inputs over its output move by less than one of these in a year
_SOME = 0.02  # of both tables. Columns that hold less, such as inventories, can change by any factor


class _Sums(Over):
    """A table's columns, then its subtotals, then all its columns together. ``subtotals`` has the terms of each."""

    @classmethod
    def of(cls, table: Table) -> "_Sums":
        own = Over.cells(table)[1]
        totals = [k for k, label in enumerate(own.spare) if own.subtotals[k] and not own.labels.find_all(label.text)]
        labels = Axis([*own.labels, *own.spare.take(totals), Label("", "Total")], own.labels.labelled)
        terms = [
            *({k: 1.0} for k in range(len(own))),
            *(own.subtotals[k] for k in totals),
            dict.fromkeys(range(len(own)), 1.0),
        ]
        return cls(labels, "column", table.argument, subtotals=terms, fewest=len(own))

    def match(self, labels: Axis) -> dict[int, int]:
        found = Over(self.labels.take(range(len(self) - 1)), self.noun, self.owner).match(labels)
        return {k: len(self) - 1 for k, label in enumerate(labels) if words.JUST_TOTAL(label)} | found

    def by_order(self, length: int) -> Indices | None:
        return super().by_order(length) if length == self.fewest else None


@worksheet_function(
    GROUP,
    Example(
        {
            "supply": [["", "Farms", "Mills", "Imports", "Taxes"], ["Grain", 80, 0, 20, 0], ["Flour", 20, 200, 30, 10]],
            "use": [
                ["", "Farms", "Mills", "Households", "Exports"],
                ["Grain", 10, 60, 30, 0],
                ["Flour", 30, 40, 150, 40],
                ["Value added", 60, 100, None, None],
            ],
            "supply_totals": [["Farms", 110], ["Mills", 220], ["Imports", 55], ["Taxes", 11]],
            "use_totals": [["Farms", 44], ["Mills", 110], ["Exports", 44]],
            "part": "use",
        },
        {(1, 1): 11, (1, 3): 33, (2, 2): 44, (3, 1): 66},
        source="By hand: every total grows by a tenth, so every cell does, and households take the rest.",
        tolerance=1e-7,
    ),
)
def sutupdate(
    supply: WholeSupply,
    use: Use,
    supply_totals: Annotated[
        Vectors,
        ByLine(
            "Labels of supply's columns, each with its new sum over the products: output, imports and taxes.",
            lambda supply: _Sums.of(supply.supply),
            whole=True,
            missing=np.nan,
        ),
    ],
    use_totals: Annotated[
        Vectors,
        ByLine(
            "Labels of use's columns, each with its new sum over the products: an industry's intermediate consumption, "
            "or a final use.",
            lambda use: _Sums.of(use),
            whole=True,
            missing=np.nan,
        ),
    ],
    part: Part,
    fixed: Annotated[
        list[Floats] | None,
        FixedCells(
            "Cells that are known for the new year: three columns, with row, column and value, and a fourth that says "
            '"supply" for an industry\'s output; or a block like use, blank elsewhere.'
        ),
    ] = None,
    labels: Labels = None,
) -> Parts:
    """This year's supply and use tables, estimated from last year's and from this year's column totals (SUT-RAS).

    Each cell is scaled by a factor for its column and one for its product, up in supply where it is down in use, until
    every total is met and every product balances. So the products' output need not be known. Signs and zeros stay: put
    what changes sign, as inventories do, in `fixed`.

    A column left out, or with a blank total, is free, but a margin always adds up to zero. A free column does not grow
    with the others: it moves only to close its products' gaps, so give every total that you can. A subtotal, such as
    all exports, binds those of its columns that have no total of their own. If every column has a total, those of
    supply must add up to those of use; leave one out to let it take up the rounding.

    The rows below the products are estimates by rule. Value added is output less inputs, and its rows keep their shares
    of it. Adjustments, and rows of imports or taxes, move with their column and are scaled to their amount in supply.
    Memo items, such as jobs, are left out, and so are the totals.

    Source: Temurshoev and Timmer (2011); UN Handbook on Supply and Use Tables (2018), chapter 18.
    """
    pair = supply
    totals = [*_totals(pair, "supply", supply_totals), *_totals(pair, "use", use_totals)]
    sizes = np.concatenate([np.abs(side.values[: pair.accounts.products]).sum(axis=0) for side in pair.accounts.sides])
    given = [*(abs(total.value) for total in totals), *(np.nansum(np.abs(table)) for table in fixed or ())]
    if not np.isfinite(sum(given) + sizes.sum()):
        raise InputError("The tables or their totals have numbers too large to add up. Look for a mistyped value.")
    _check_units(sizes, len(pair.accounts.priced), totals)
    _check_value_is_added(pair.accounts, totals)
    try:
        new = updating.update(pair.accounts, totals, fixed)
    except updating.TotalsDisagreeError as error:
        raise InputError(
            f"The totals give a supply of {amount(error.supply)} and uses of {amount(error.use)}, a gap of "
            f"{amount(error.supply - error.use)}. Correct them, or leave one column out, such as inventories, to take "
            "up the gap."
        ) from None
    except updating.OutOfReachError as error:
        raise InputError(_account(pair, error)) from None
    _check_input_shares(pair, new)
    results.check_balanced(pair, new, "Leave one of its cells out of fixed, or correct its totals.")
    return lambda part: results.new_table(pair, new, part, labels, keeps_memo=False)


def _totals(pair: Pair, table: str, listed: Vectors) -> list[Total]:
    """With each column in one total only: a subtotal binds what its parts' own totals leave."""
    accounts, argument, lines = pair.accounts, f"{table}_totals", pair.table(table).columns
    every = zip(listed.over.labels.shown(), listed.over.subtotals, listed.values[0].tolist(), strict=True)
    entries = sorted((entry for entry in every if not np.isnan(entry[2])), key=lambda entry: len(entry[1]))
    rounding = Tolerance.of(np.array([[entry[2] for entry in entries]])) if entries else Tolerance()
    margins = set(np.flatnonzero(accounts.supply.columns == Role.MARGIN).tolist()) if table == "supply" else set()
    found: list[Total] = []
    taken: set[int] = set()

    def check_nothing_is_left(name: str, number: float, left: float, terms: int, size: float, cause: str) -> None:
        if abs(left) > rounding.rounding(terms) + updating.MET * size:
            raise InputError(
                f"{argument}: {quote(name)} is {amount(number)}, but {cause}: a gap of {amount(left)}. Correct it, or "
                "leave it out."
            )

    for name, terms, number in entries:
        columns = terms.keys() - margins
        if not columns:
            left, size = number + accounts.supply.values[accounts.products :, list(terms)].sum(), accounts.output.sum()
            check_nothing_is_left(name, number, left, accounts.products, size, "a margin adds up to zero")
        elif len(terms) == 1 and not columns & taken:
            found += [
                Total([column], number * sign * lines.signs[lines.counted[column]]) for column, sign in terms.items()
            ]
        else:
            parts = [total for total in found if columns.intersection(total.columns)]
            rest, given = sorted(columns - taken), sum(total.value for total in parts)
            is_split = table == "supply" and len(set(accounts.priced[rest].tolist())) > 1
            if is_split or not all(columns.issuperset(total.columns) for total in parts):
                raise InputError(f"{argument}: {quote(name)} cuts across other totals. Give its columns their own.")
            if rest:
                found.append(Total(rest, number - given))
            else:
                cause = f"its parts add up to {amount(given)}"
                check_nothing_is_left(name, number, number - given, len(parts), abs(number), cause)
        taken |= columns
    start = len(accounts.priced) * (table == "use")
    return [Total([start + column for column in columns], value) for columns, value in found]


def _account(pair: Pair, error: updating.OutOfReachError) -> str:
    width = len(pair.accounts.priced)
    places = (
        ("product", pair.products.take(error.products)),
        ("supply's column", pair.supply.columns.names.take(c for c in error.columns if c < width)),
        ("use's column", pair.use.columns.names.take(c - width for c in error.columns if c >= width)),
    )
    named = [f"{noun} {listing(axis.shown(), 1, 16)}" for noun, axis in places if len(axis)]
    return (
        f"Last year's zeros and signs leave a gap of {amount(abs(error.gap))} in {', '.join(named)}. Check those "
        "totals, or put cells that are new or change sign in fixed."
    )


def _check_value_is_added(old: Accounts, totals: list[Total]) -> None:
    """The foot of a use table's column is the industry's output, and is easily taken for the total that is wanted."""
    given, width = {total.columns[0]: total.value for total in totals if len(total.columns) == 1}, len(old.priced)
    both = [k for k in range(old.industries) if k in given and k + width in given]
    output = sum(given[k] for k in both)
    if not output > old.output.sum() / 2:  # in a few industries, inputs can come to that
        return
    before, after = old.use.flows[both].sum() / old.output[both].sum(), sum(given[k + width] for k in both) / output
    if before < _USUAL_INPUTS and after > _ALL_INPUTS:
        raise InputError(
            f"The totals make the industries' inputs {after:.0%} of their output, against {before:.0%} last year. In "
            "use_totals, give each industry's intermediate consumption: its output less its value added."
        )


def _check_input_shares(pair: Pair, new: Accounts) -> None:
    """A digit lost from an industry's output or inputs leaves totals that can be met, and absurd value added."""
    old = pair.accounts
    before, after = (own.use.flows[: own.industries] / own.output for own in (old, new))
    times = np.maximum(after / before, before / after)
    leaps = (times > _LEAP[0]) & (np.abs(after - before) > _LEAP[1]) | (after > np.maximum(1, 2 * before))
    for k in np.flatnonzero(leaps & (old.output > 0) & (new.output > 0)).tolist():
        raise InputError(
            f"The totals give {quote(pair.use.columns.names[k].text)} an output of {amount(new.output[k])} and inputs "
            f"of {amount(new.use.flows[k])}: {after[k]:.0%} of it, against {before[k]:.0%} last year. Correct that "
            "industry's totals, or its column in last year's tables."
        )


def _check_units(sizes: Floats, width: int, totals: list[Total]) -> None:
    """The method is not the same in other units: it divides a negative cell by what it multiplies a positive one.

    ``sizes`` are those of last year's columns, of which the first ``width`` are supply's.
    """
    for table in (False, True):
        own = [total for total in totals if (total.columns[0] >= width) == table]
        old = sizes[[column for total in own for column in total.columns]].sum()
        new = sum(abs(total.value) for total in own)
        if old > _SOME * sizes.sum() and not in_same_units(new, old):
            raise InputError(
                f"{TABLES[table]}_totals come to {amount(new)}, and those columns to {amount(old)} last year. Give the "
                "totals in the tables' units. After a very high inflation, multiply both tables by it first."
            )
