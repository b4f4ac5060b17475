"""The check of a supply table against its use table."""

from collections.abc import Callable
from itertools import starmap
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.compilation.accounts import Role
from ioxl.compilation.symmetric import TOKEN_OUTPUT
from ioxl.errors import amount, listing, shorten
from ioxl.functions import verdicts
from ioxl.functions.verdicts import FAIL, NOT_CHECKED, NOTE, OK, WARNING, Verdict, joined
from ioxl.functions.yearly_round.arguments import GROUP, SUPPLY_HELP, Use
from ioxl.functions.yearly_round.examples import SUPPLY, USE, changed
from ioxl.registry.argument_kinds import Number
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.argument import Unread
from ioxl.shapes.pair import IN_A_DRAFT, SupplyOfPair
from ioxl.tables.supply_use.gaps import PRINTED_OUTPUT, PRINTED_TOTAL, Cell, Checks, run_checks
from ioxl.tables.supply_use.pair import IDENTITY_NOUNS, Pair
from ioxl.tables.supply_use.supply import LAYERS
from ioxl.tables.table import Fault

_SHOWN_APART = (*IN_A_DRAFT, Fault.NO_INDUSTRIES, Fault.WITHHELD)  # the other checks can still be made
_UNITS = 5  # times. Totals that are further apart than this are in different units
_MOST_LINES = 0.5  # of the checks of one kind. If more fail, the cause is no slip of the pen
_OUT_OF_DATE = "The tables balance, but several printed totals are out of date. Add them up again."
_FIRST_ESTIMATES = (
    "Check that both tables are of one year and that no line is missing. If they are first estimates, SUTBALANCE "
    "closes the gaps."
)


def _layout(checks: Checks) -> Verdict:
    pair = checks.pair
    accounts, products = pair.accounts, pair.products
    supply, use = accounts.sides
    beside = [
        f"{noun} {listing(pair.supply.columns.names.take(np.flatnonzero(supply.columns == role)).shown(), 1, 14)}"
        for noun, role in LAYERS.items()
        if role in supply.columns
    ]
    left_out = [noun for noun, role in LAYERS.items() if role in supply.columns[~accounts.priced]]
    note = (
        f"{accounts.products} products, {accounts.industries} industries, {len(use.columns) - accounts.industries} "
        f"final uses, {np.sum(use.rows == Role.VALUE_ADDED)} rows of value added."
        + (f" Supply has {'; '.join(beside)}." if beside else "")
        + (f" The products' uses leave out {', '.join(left_out)}." if left_out else "")
    )
    for finding in pair.findings:
        if finding.fault in (Fault.IMPORTS_OR_TAXES, Fault.WITHHELD):
            status = FAIL if finding.fault == Fault.WITHHELD else WARNING
            return Verdict(status, accounts.products, note=finding.message)
    return Verdict(OK, accounts.products, f"{products[0].text} to {products[-1].text}", note)


def _balance(checks: Checks, kinds: tuple[int, ...], holds: str, gap: str, lacking: str) -> Verdict:
    chosen = np.flatnonzero(np.isin(checks.kinds, kinds))
    if not chosen.size:
        return Verdict(NOT_CHECKED, note=lacking)
    off = checks.off[chosen]
    note = f"{off.sum()} of {len(chosen)} fail{'s' * int(off.sum() == 1)}. Value is the largest gap: {gap}."
    return verdicts.of_gaps(checks.gaps[chosen], off, lambda k: _name(checks, int(chosen[k])), holds, lambda _: note)


def _name(checks: Checks, check: int) -> str:
    if checks.kinds[check] >= 0:
        return checks.pair.identities[check].text
    cell = checks.cell(int(checks.places[check]))
    return cell.column if checks.kinds[check] == PRINTED_OUTPUT else _place([cell])


def _products(checks: Checks) -> Verdict:
    lacking = "use has no final uses. Select the whole table."
    return _balance(checks, (Role.PRODUCT,), "Supply equals use for every product", "supply less use", lacking)


def _industries(checks: Checks) -> Verdict:
    lacking = "use has no row of output, and lacks value added or some of it. Add those rows."
    against = "its inputs with value added" if checks.pair.has_value_added else "its output in use"
    holds, gap = f"Every industry's output in supply equals {against}", f"the industry's output less {against}"
    return _balance(checks, (Role.INDUSTRY, PRINTED_OUTPUT), holds, gap, lacking)


def _margins(checks: Checks) -> Verdict:
    lacking = "supply has no column of margins."
    return _balance(checks, (Role.MARGIN,), "Every margin adds up to zero", "what the column adds up to", lacking)


def _other_rows(checks: Checks) -> Verdict:
    lacking = "use has no row of taxes on products, imports or adjustments to match in supply."
    holds = "The rows of taxes on products, imports and adjustments equal their amounts in supply"
    return _balance(checks, (Role.TAX, Role.IMPORTS, Role.ADJUSTMENT), holds, "supply less use", lacking)


def _printed_totals(checks: Checks) -> Verdict:
    lacking = "The ranges have no totals."
    return _balance(checks, (PRINTED_TOTAL,), "Every total is the sum of its cells", "the sum less the total", lacking)


def _negatives(checks: Checks) -> Verdict:
    pair, accounts = checks.pair, checks.pair.accounts
    cells = np.flatnonzero(accounts.is_flow & (accounts.cells < -TOKEN_OUTPUT * np.abs(accounts.output).sum()))
    places = ("{}, row {}, column {}".format(*pair.where(cell)) for cell in cells.tolist())
    found = sorted(zip(accounts.cells[cells], places, strict=True))
    if not found:
        return Verdict(OK, 0, note="No output or intermediate use is negative.")
    note = f"Output or intermediate use is negative, down to {amount(found[0][0])}. That is rare, except for scrap."
    return Verdict(NOTE, len(found), joined(place for _, place in found[:20]), note)


def _place(cells: list[Cell]) -> str:
    """All that the suspects have in common."""
    tables, rows, columns = ({str(cell[k]) for cell in cells} for k in range(3))
    parts = [f"{noun} {names.pop()}" for noun, names in (("row", rows), ("column", columns)) if len(names) == 1]
    return ", ".join([" or ".join(sorted(tables)), *parts]) if parts else ""


def _line(checks: Checks, check: int) -> str:
    kind, name = checks.kinds[check], _name(checks, check)
    return f"{IDENTITY_NOUNS.get(kind, 'row')} {name}" if kind >= 0 else f"the total in {name}"


def _likely_cause(checks: Checks) -> Verdict:
    if not len(checks.gaps):
        return verdicts.NO_BALANCE
    if not checks.off.any():
        return verdicts.NO_GAP
    slips = [([*starmap(checks.cell, own.changes.items())], min(own.checks)) for own in checks.slips() if own.changes]
    if not slips or any(_is_widespread(checks, kind) for kind in (Role.PRODUCT, Role.INDUSTRY)):
        return _no_slip(checks)
    where = joined(_place(suspects) or _line(checks, check) for suspects, check in slips)
    first, *others = suspects = slips[0][0]
    change = first.value - first.mended
    if not others:
        note = f"The cell holds {amount(first.value)}, and {amount(first.mended)} would close its gaps."
    elif len(others) == 1:
        both = (f"{amount(cell.mended)} for {amount(cell.value)} in {shorten(_place([cell]), 60)}" for cell in suspects)
        note = f"Either would close the gaps: {'; or '.join(both)}. Select the tables with their totals to tell which."
    else:
        note = (
            f"One of {len(suspects)} cells in this line is out by {amount(abs(change))}. The gaps do not show which; "
            "printed totals across the line would."
        )
    return Verdict(FAIL, change, where, note)


def _is_widespread(checks: Checks, kind: int) -> bool:
    off = checks.off[checks.kinds == kind]
    return bool(off.sum() > max(2, _MOST_LINES * len(off)))


def _no_slip(checks: Checks) -> Verdict:
    supplied, used = (totals.sum() for totals in checks.pair.accounts.product_totals())
    if Role.PRODUCT in checks.kinds and used > 0 and not 1 / _UNITS < supplied / used < _UNITS:
        note = f"Supply comes to {amount(supplied)} and use to {amount(used)}. Put both tables in the same units."
        return Verdict(FAIL, supplied / used, note=note)
    if not checks.off[checks.kinds != PRINTED_TOTAL].any():
        return Verdict(WARNING, note=_OUT_OF_DATE)
    cause = next((own.message for own in checks.pair.findings if own.fault == Fault.IMBALANCE), _FIRST_ESTIMATES)
    return Verdict(WARNING, note=f"No single slip explains the gaps. {cause}".replace("SUTCHECK shows the gaps. ", ""))


_CHECKS: dict[str, Callable[[Checks], Verdict]] = {
    "Layout": _layout,
    "Product balance": _products,
    "Industry balance": _industries,
    "Margins": _margins,
    "Taxes and adjustments": _other_rows,
    "Negative flows": _negatives,
    "Printed totals": _printed_totals,
    "Likely cause": _likely_cause,
}


@worksheet_function(
    GROUP,
    Example(
        {"supply": SUPPLY, "use": changed(USE, 3, 2, 7)},
        {(2, 1): "OK", (3, 1): "Fail", (3, 2): 63, (3, 3): "Shops", (8, 3): "use, column Shops"},
        "The slip that was planted: wages of 7 for 70",
    ),
)
def sutcheck(
    supply: Annotated[Pair | Unread, SupplyOfPair(SUPPLY_HELP, _SHOWN_APART, always=True)],
    use: Use,
    tolerance: Annotated[
        float, Number("The gap allowed beyond rounding, as a share of the line's total. The default is 0.001.", 0, 1)
    ] = 0.001,
) -> pd.DataFrame:
    """What is wrong with a supply table and its use table, and in which row and column.

    Each product's supply must equal its uses, and each industry's output its inputs with value added. Each margin must
    add up to zero. A row of taxes on products, imports or adjustments in `use` must equal its amount in `supply`, and
    every printed total the sum of its cells. A gap counts if it exceeds `rounding + tolerance × total`; the rounding is
    worked out from the printed digits. Gaps under a hundred-millionth of all output never count, unless `tolerance` is
    0.

    Supply may have its margins in a row of their own, which use lacks. Use may have a row of one more tax, such as VAT,
    that supply lacks: it counts in GDP, and there is nothing to check it against.

    `Likely cause` names a cell only if it alone would close the gaps, and gives the figure that would; `Value` is how
    much too large it is. Otherwise it names the row or column. Printed totals narrow the search, so select them too.
    It assumes that slips are few.

    The layout is `IOCHECK`'s: the rows are always the same, and a broken pair is reported, not refused. `Layout` says
    which columns were taken for imports, margins and taxes, and whether the uses include them.

    Source: Eurostat Manual of Supply, Use and Input-Output Tables (2008), chapter 8.
    """
    return verdicts.check_report(_CHECKS, supply.error if isinstance(supply, Unread) else run_checks(supply, tolerance))
