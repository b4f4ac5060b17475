"""Balancing a supply table with its use table, by the reliability of their cells."""

from functools import partial
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats, Indices
from ioxl.compilation.accounts import Role
from ioxl.compilation.both_prices import BothPrices
from ioxl.compilation.least_squares import Constraints
from ioxl.compilation.updating import close_industries
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.yearly_round import results
from ioxl.functions.yearly_round.arguments import GROUP, Use, WholeSupply
from ioxl.functions.yearly_round.changes import Moves, changes
from ioxl.functions.yearly_round.conflicts import balanced
from ioxl.functions.yearly_round.constraints import Constraint, ConstraintsArgument, Term, as_matrix
from ioxl.functions.yearly_round.examples import SUPPLY, USE, changed
from ioxl.functions.yearly_round.fixed_cells import PairLines
from ioxl.functions.yearly_round.matrix_balancing import check_not_negative
from ioxl.functions.yearly_round.other_pairs import VolumeSupply, VolumeUse, twins
from ioxl.registry.argument_kinds import Choice
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.parts import Parts
from ioxl.shapes.by_cell import ByCell
from ioxl.shapes.over import Over
from ioxl.tables.supply_use.pair import TABLES, Pair
from ioxl.tables.table import Lines
from ioxl.tables.totals import MANY_CELLS, NEAR_SUM

_FAR_APART = 0.25  # of the larger of two totals: beyond it they are different things, not one thing out of balance
_PER_CENT = 1.0  # a few cells, such as inventories, can be out by more than their size; most cannot
_ERRORS = (
    "Relative standard errors in {}, such as 0.05: one number; labels of rows or columns with a number each; or by "
    "cell, as a block or as row, column and error. 0 fixes a cell."
)
_PRICES = "Relative standard errors of the price indices in {0}, given as in {0}_errors. 0 fixes a price."
_NO_VOLUMES = "volume_supply and volume_use are missing. Give the tables at last year's prices too."
_PRICE_ERROR = 0.2  # of a value's error, where a price has none: prices are known better than the values they deflate


def _by_cell(help: str, table: str) -> ByCell:
    return ByCell(help.format(table), lambda supply: Over.cells(supply.table(table)), rates=True, by_line=True)


@worksheet_function(
    GROUP,
    Example(
        {
            "supply": SUPPLY,
            "use": changed(USE, 1, 3, 130),
            "part": "use",
            "supply_errors": 0,
            "use_errors": [["Households", 0.1], ["Exports", 0.05], ["All others", 0]],
        },
        {(1, 1): 30, (1, 3): 130 - 10 * 169 / 173, (1, 4): 40 - 10 * 4 / 173},
        source="By hand: food's gap of 10 is shared as the variances are, 13² to 2².",
    ),
)
def sutbalance(
    supply: WholeSupply,
    use: Use,
    part: Annotated[
        str,
        Choice(
            'What to return: "supply", "use", "volume supply", "volume use", or "changes" for the largest moves. All '
            "come from one solution.",
            ("supply", "use", "changes", "volume supply", "volume use"),
        ),
    ],
    supply_errors: Annotated[Floats | None, _by_cell(_ERRORS, "supply")] = None,
    use_errors: Annotated[Floats | None, _by_cell(_ERRORS, "use")] = None,
    constraints: ConstraintsArgument = None,
    labels: Labels = None,
    volume_supply: VolumeSupply = None,
    volume_use: VolumeUse = None,
    supply_price_errors: Annotated[Floats | None, _by_cell(_PRICES, "supply")] = None,
    use_price_errors: Annotated[Floats | None, _by_cell(_PRICES, "use")] = None,
) -> Parts:
    """Supply and use tables in which every product and industry balances, moving the least reliable cells the most.

    It is `IOBALANCE` on both tables at once, subject to every identity that `SUTCHECK` tests. A cell's variance is
    `(error × cell)²`, or its absolute value where it has no error. That is far less than most errors give, so a cell
    left out of a list hardly moves: end the list with `All others` and their error. A cell whose row and column are
    both listed takes the smaller error. A label on both axes is a row's in a list that runs down, and a column's in one
    that runs across. Zeros stay.

    `constraints` is as in `IOBALANCE`, and a subtotal's name stands for its parts. A term is in `use`, unless only
    `supply` has its column, or one more column, `Table`, says `supply`. A blank row means all but value added.

    The tables come back without their totals, and a make table as products by industries. Subtotals of value added and
    the row of output are added up again; memo items stay as they were. Without value added the industries are free.

    With the same tables at last year's prices in `volume_supply` and `volume_use`, both pairs are balanced together. A
    cell's volume moves with its value, and its price index moves only as far as its own error allows. A price that has
    no error takes a fifth of its value's. Value added at last year's prices is output less inputs.

    `"changes"` lists the 20 largest moves in standard errors, and any other of more than 3 in a cell that has an error.
    It lists a soft constraint that is missed too. A move of more than 2 or 3 means that an error was too hopeful, or
    that a figure is wrong. A cell can change sign, and `Note` says so. A line of `volume supply` or `volume use`
    is the move of a price: `Before` is the balanced value at the price that it came with.

    Source: Stone, Champernowne and Meade (1942); Byron (1978).
    """
    pair, accounts = supply, supply.accounts
    _check_can_balance(pair)
    prior, stated, given = accounts.cells, constraints or [], _errors(pair, (supply_errors, use_errors), "errors")
    variances = np.where(np.isnan(given), np.abs(prior), (given * prior) ** 2)
    own = as_matrix(stated, len(prior), partial(_cells_of, pair, PairLines(pair)))
    every, values = Constraints.hard(accounts.matrix) + own, Moves("", pair, prior, prior, variances, ~np.isnan(given))
    if volume_supply is not None:
        errors = _errors(pair, (supply_price_errors, use_price_errors), "price_errors")
        found = _with_volumes(values, volume_supply, errors, every, stated)
    elif supply_price_errors is not None or use_price_errors is not None:
        raise InputError(_NO_VOLUMES)
    else:
        found = [values._replace(after=balanced(prior, variances, every, stated, pair.identity_name))]

    def result(part: str) -> pd.DataFrame:
        if part == "changes":
            return changes(found, own, stated, labels)
        if part.startswith("volume") and volume_supply is None:
            raise InputError(_NO_VOLUMES)
        moves = found[part.startswith("volume")]
        return results.new_table(moves.pair, moves.pair.accounts.with_cells(moves.after), part.split()[-1], labels)

    return result


def _with_volumes(
    values: Moves, other: Pair, errors: Floats, on_values: Constraints, stated: list[Constraint]
) -> list[Moves]:
    """Both pairs, balanced. ``errors`` are those of the prices, by the cells of the values."""
    pair, accounts, places = values.pair, other.accounts, twins(values.pair, other, "volume")
    both = BothPrices(values.before, accounts.cells, places)
    ratios, errors = both.ratios, errors[places]
    own = np.where(ratios != 0, (_PRICE_ERROR * ratios) ** 2 * values.variances[places], np.abs(both.volumes))
    own = np.where(np.isnan(errors), own, (errors * both.volumes) ** 2) * (places >= 0)
    held = np.flatnonzero(other.identity_roles != Role.INDUSTRY)

    def name(identity: int) -> str:
        if identity < len(held):
            return f"{other.identity_name(held[identity])} in volume"
        return pair.identity_name(identity - len(held))

    constraints = both.constraints(on_values, accounts.matrix[held])
    cells, volumes = both.split(balanced(both.prior, np.append(values.variances, own), constraints, stated, name))
    new = accounts.with_cells(volumes)
    close_industries(new, np.ones(new.use.values.shape, dtype=bool))
    at_own_prices = np.where(ratios != 0, ratios * cells[places], both.volumes)
    has_error = (ratios != 0) & values.has_error[places] | ~np.isnan(errors)
    return [values._replace(after=cells), Moves("volume ", other, at_own_prices, new.cells, own, has_error)]


def _check_can_balance(pair: Pair) -> None:
    """Least squares closes any gap, so one that is no error of measurement must be caught first."""
    accounts = pair.accounts
    (supply, use), p, n = accounts.sides, accounts.products, accounts.industries
    added = pair.use.rows.names.take(np.flatnonzero(use.rows == Role.VALUE_ADDED))
    if len(added) and not pair.has_value_added:
        raise InputError(
            f"use has {listing(added.shown(), 2)} below the products, which is far from all of value added. Add the "
            "other rows, such as operating surplus, or select use without any."
        )
    supplied, used = accounts.product_totals()
    for table, side, gaps in (("supply", supply, supplied - used), ("use", use, used - supplied)):
        if (line := _stale_subtotal(side.values[:p, n:].T, gaps)) is not None:
            raise InputError(
                f"{table}: the column {quote(pair.table(table).columns.names[n + line].text)} is nearly the sum of "
                "others, and shows whole in the gaps. If it is a subtotal, add it up again or leave it out."
            )
    totals = [("The products' supply", supplied.sum(), "their uses", used.sum())]
    if pair.has_value_added:
        totals.append(("Output", accounts.output.sum(), "inputs with value added", use.values[:, :n].sum()))
    for first, one, second, other in totals:
        if not abs(one - other) <= _FAR_APART * max(abs(one), abs(other)):
            raise InputError(
                f"{first} comes to {amount(one)} and {second} to {amount(other)}, a gap of {amount(one - other)}: too "
                "far apart to balance. Check the units, and that no line is missing or counted twice."
            )


def _stale_subtotal(lines: Floats, gaps: Floats) -> int | None:
    """The largest of ``lines`` that shows whole in the ``gaps``, which count it, and that is nearly a sum of others."""
    from scipy.optimize import lsq_linear

    sizes = np.abs(lines).sum(axis=1)
    for line in np.argsort(-sizes).tolist() if len(lines) > 1 else ():
        own, others, slack = lines[line], np.delete(lines, line, axis=0), NEAR_SUM * sizes[line]
        if np.count_nonzero(own) >= MANY_CELLS and np.abs(gaps - own).sum() < np.abs(gaps).sum() - sizes[line] + slack:
            weights = lsq_linear(others.T, own, (0, 1)).x.round()
            if np.abs(own - weights @ others).sum() < slack / 2:
                return line
    return None


def _errors(pair: Pair, given: tuple[Floats | None, Floats | None], called: str) -> Floats:
    """For each of the accounts' cells, NaN where none is given."""
    found = []
    for table, side, errors in zip(TABLES, pair.accounts.sides, given, strict=True):
        own, argument = pair.table(table), f"{table}_{called}"
        errors = np.full(side.values.shape, np.nan) if errors is None else errors
        check_not_negative(errors, own.rows.names, own.columns.names, argument)
        stated = errors[~np.isnan(errors) & (side.values != 0)]
        if stated.size and (usual := float(np.median(stated))) > _PER_CENT:
            raise InputError(
                f"{argument} is typically {amount(usual)}, or {usual:.0%} of a cell. For 5%, type 0.05. If a few lines "
                'are that doubtful, end the list with "All others" and their error.'
            )
        found.append(errors.ravel())
    return np.concatenate(found)


def _cells_of(pair: Pair, named: PairLines, term: Term) -> tuple[Indices, Floats]:
    table = named.table_of(term.row, term.column, term.table, term.argument)
    side = pair.accounts.side(table)

    def chosen(lines: Lines, names: Over, name: str, every: Indices) -> tuple[Indices, Floats]:
        if not name:
            return every, np.ones(len(every))
        found = names.terms(name, f"{term.argument} ({table})")
        return np.array(list(found)), np.array(list(found.values())) * lines.signs[lines.counted][list(found)]

    own = pair.table(table)
    rows, columns = named.axes[table]
    i, down = chosen(own.rows, rows, term.row, np.flatnonzero(side.rows != Role.VALUE_ADDED))
    width = pair.accounts.industries if Role.VALUE_ADDED in side.rows[i] else len(side.columns)
    j, across = chosen(own.columns, columns, term.column, np.arange(width))
    return pair.accounts.places(table, i, j), np.outer(down, across).ravel()
