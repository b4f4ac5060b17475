"""The compilers' adjustments to a pair of tables, and the bridge from the sources to the adjusted GDP."""

from typing import Annotated, Any, NamedTuple

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.compilation.accounts import Role
from ioxl.compilation.gdp import approaches, effect_on_gdp
from ioxl.errors import InputError, quote
from ioxl.functions.arguments import Labels, distinct
from ioxl.functions.yearly_round import results
from ioxl.functions.yearly_round.arguments import GROUP, Supply, Use
from ioxl.functions.yearly_round.examples import SUPPLY, USE
from ioxl.functions.yearly_round.fixed_cells import PairLines
from ioxl.registry.argument_kinds import Choice
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.parts import Parts
from ioxl.registry.results import EMPTY, report
from ioxl.shapes.records import Record, Records
from ioxl.tables.supply_use.pair import Pair

HEADINGS = ("Table", "Row", "Column", "Amount", "Value", "Reason")
APPROACHES = ("GDP by production", "GDP by expenditure", "GDP by income")
_OTHER_UNITS = 0.5  # of all output: no one adjustment is so large


class Entry(NamedTuple):
    record: Record
    cell: int  # among the accounts' cells
    kind: tuple[object, ...]  # cells of one kind have one effect on GDP
    before: float  # as printed
    after: float


@worksheet_function(
    GROUP,
    Example(
        {
            "supply": SUPPLY,
            "use": USE,
            "journal": [
                ["Table", "Row", "Column", "Amount", "Value", "Reason"],
                ["supply", "Food", "Farms", 10, None, "Growing for own use"],
                ["use", "Food", "Households", None, 130, "The same, as consumed"],
            ],
            "part": "bridge",
        },
        {(1, 7): 190, (2, 5): 110, (2, 7): 10, (3, 6): 10, (3, 8): 10, (4, 7): 200, (4, 8): 200, (4, 9): 190},
        source="By hand: output and households' spending rise by 10, and no income does yet.",
    ),
)
def sutadjust(
    supply: Supply,
    use: Use,
    journal: Annotated[
        list[Record],
        Records(
            "A row for each adjustment, under the headings Table, Row, Column, Amount (added) or Value (set), and "
            "Reason. Other columns, such as who and when, are carried along.",
            HEADINGS,
            ("Amount", "Value"),
            needed=len(HEADINGS),
            blank_first=True,
            carries=True,
        ),
    ],
    part: Annotated[
        str,
        Choice(
            'What to return: the adjusted "supply" or "use", or the "bridge" from the sources to the adjusted GDP.',
            ("supply", "use", "bridge"),
        ),
    ],
    labels: Labels = None,
) -> Parts:
    """Supply and use tables after the adjustments in a journal, or each adjustment's effect on GDP.

    The entries are made from the top down, so a later one starts from what an earlier one left. Each changes one cell,
    which may be zero, and must give its reason. Figures have the sign in which the table prints that cell. With `Table`
    blank, the cell is in `use` unless only `supply` has its column. Nothing else moves: balance the result with
    `SUTBALANCE`. The tables come back as from that function.

    `"bridge"` starts with the row `Sources`, which has GDP by each approach as `SUTGDP` gives it. Each entry follows,
    with its cell before and after and what it adds to each approach. `Adjusted` is their sum.
    """
    cells, entries = _made(supply, journal)
    new = supply.accounts.with_cells(cells)
    return lambda part: (
        _bridge(supply, entries, labels) if part == "bridge" else results.new_table(supply, new, part, labels)
    )


def _made(pair: Pair, journal: list[Record]) -> tuple[Floats, list[Entry]]:
    """The accounts' cells after every entry, and the entries."""
    accounts, lines, entries = pair.accounts, PairLines(pair), list[Entry]()
    cells, largest = accounts.cells, _OTHER_UNITS * np.abs(accounts.output).sum()
    seen: dict[tuple[object, ...], str] = {}
    for record in journal:
        where, texts, (added, value) = record.where, record.texts, _figures(record)
        table = lines.table_of(texts["Row"], texts["Column"], texts["Table"], where)
        row, column = (over.one(texts[own], where) for over, own in zip(lines.axes[table], HEADINGS[1:3], strict=True))
        side = accounts.side(table)
        if side.rows[row] == Role.VALUE_ADDED and side.columns[column] != Role.INDUSTRY:
            raise InputError(f"{where}: {quote(texts['Column'])} is no industry, so it has no value added. Name one.")
        cell = int(accounts.places(table, row, column)[0])
        before = pair.signs[cell] * cells[cell]
        after = value if np.isnan(added) else before + added
        if abs(after - before) > largest:
            raise InputError(f"{where} moves its cell by over half of all output. Give it in the tables' units.")
        first = seen.setdefault((cell, *list(texts.values())[3:]), where)
        if first != where and added and not np.isnan(added):
            raise InputError(f"{where} repeats {first}, and would count twice. Delete it, or give it its own reason.")
        cells[cell] = pair.signs[cell] * after
        kind = table, side.rows[row], side.row_identities[row] < 0, side.columns[column]
        entries.append(Entry(record, cell, kind, before + 0.0, after))
    return cells, entries


def _figures(record: Record) -> Floats:
    """The amount and the value, of which one is NaN. Some hosts send a blank as 0."""
    for heading in ("Row", "Column", "Reason"):
        if not record.texts[heading].strip():
            raise InputError(f"{record.where} has no {heading}. Each entry needs its Row, Column and Reason.")
    figures = np.array(list(record.numbers.values()))
    if np.count_nonzero(figures) == 1 and not np.isnan(figures).any():
        figures[figures == 0] = np.nan
    if np.isnan(figures).sum() != 1:
        raise InputError(f"{record.where} needs one figure: an Amount to add to the cell, or a Value to set it to.")
    return figures


def _bridge(pair: Pair, entries: list[Entry], labels: str | None) -> pd.DataFrame:
    accounts = pair.accounts
    start = np.array([part.sum() for part in approaches(accounts, pair.has_value_added, pair.is_whole)])
    cells = {entry.kind: entry.cell for entry in entries}
    of_kind = {kind: effect_on_gdp(accounts, pair.has_value_added, cell) for kind, cell in cells.items()}
    effects = [of_kind[entry.kind] * (entry.after - entry.before) * pair.signs[entry.cell] for entry in entries]
    gdp = np.where(np.isnan(start), EMPTY, np.vstack([start, *effects, start + sum(effects)]) + 0.0)
    places = [("",) * 3, *(pair.where(entry.cell, labels) for entry in entries), ("",) * 3]
    figures = [(EMPTY,) * 3, *((own.before, own.after, own.after - own.before) for own in entries), (EMPTY,) * 3]
    columns: dict[str, Any] = dict(zip(HEADINGS, zip(*places, strict=True), strict=False))
    columns |= dict(zip(("Before", "After", "Change", *APPROACHES), np.hstack([figures, gdp]).T, strict=True))
    carried = list(entries[0].record.texts)[len(HEADINGS) - 1 :] if entries else ["Reason"]
    for name, heading in zip(carried, distinct(carried, ("Entry", *columns)), strict=True):
        columns[heading] = ["", *(entry.record.texts[name] for entry in entries), ""]
    return report("Entry", ["Sources", *range(1, len(entries) + 1), "Adjusted"], columns)
