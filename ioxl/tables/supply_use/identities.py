"""Which lines of a supply table must balance which lines of its use table."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioxl.arrays import Floats, Indices, Mask
from ioxl.cells.labels import vocabulary
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.pairing import find
from ioxl.compilation.accounts import NONE, Accounts, Role, Side
from ioxl.tables.supply_use.pair import Pair
from ioxl.tables.supply_use.use import NEARLY_CANCELS, cancels, has_value_added, output_of
from ioxl.tables.table import Table
from ioxl.tables.tolerance import BALANCED


def join(made: Table, bought: Table, priced: Mask) -> Pair:
    """Put each line that counts in its identity, by its role alone, as far as the tables have what it takes.

    ``priced`` are the columns of supply that the products' uses include.
    """
    supply, use, priced = _side(made), _side(bought), priced[made.columns.counted]
    supply_columns, use_rows, use_columns = made.columns.names, bought.rows.names, bought.columns.names
    (p, n), is_complete = bought.flows.shape, has_value_added(bought, output_of(bought, made))
    names: list[Label] = []
    roles: list[int] = []

    def add(role: int, *labels: Label) -> Indices:
        names.extend(labels)
        roles.extend([role] * len(labels))
        return np.arange(len(names) - len(labels), len(names))

    has_final_uses = len(use.columns) > n
    if has_final_uses:
        supply.row_identities[:p] = use.row_identities[:p] = add(Role.PRODUCT, *use_rows.labels[:p])
    if is_complete and len(made.columns.sectors) < n:
        supply.column_identities[0] = use.column_identities[:n] = add(Role.INDUSTRY, supply_columns[0])[0]
    elif is_complete:
        supply.column_identities[:n] = use.column_identities[:n] = add(Role.INDUSTRY, *use_columns.labels[:n])
    margins = np.flatnonzero(supply.columns == Role.MARGIN)
    supply.column_identities[margins] = add(Role.MARGIN, *supply_columns.take(margins))
    for role in (Role.TAX, Role.IMPORTS) if has_final_uses else ():
        columns, rows = np.flatnonzero(supply.columns == role), np.flatnonzero(use.rows == role)
        if role == Role.TAX:
            rows = rows[:0] if priced[columns].any() else _taxes_in_both(supply.values[:, columns], use.values, rows)
        if len(columns) and len(rows):
            twins = [find(use_rows.take(rows), label) for label in supply_columns.take(columns)]
            if role == Role.TAX and len(rows) == len(columns) and set(twins) == set(range(len(rows))):
                own = add(role, *use_rows.take(rows))
                use.row_identities[rows], supply.column_identities[columns] = own, own[np.array(twins)]
            else:
                use.row_identities[rows] = supply.column_identities[columns] = add(role, use_rows[rows[0]])[0]
    groups = adjustments((made, bought), (supply, use)) if has_final_uses else {}
    # A domestic table may count purchases abroad among its imports, so there they balance together.
    is_apart = not priced[supply.columns == Role.IMPORTS].any() and Role.IMPORTS in supply.columns
    imported = next(iter(use.row_identities[use.rows == Role.IMPORTS]), NONE)
    for members in groups.values():
        identity = imported if is_apart else add(Role.ADJUSTMENT, members[-1].label)[0]
        for member in members:
            (supply, use)[member.side].row_identities[member.row] = identity
    accounts = Accounts(supply, use, p, n, priced, len(names))
    return Pair(made, bought, accounts, Axis(names), np.array(roles, dtype=np.intp), is_complete)


def _side(table: Table) -> Side:
    rows, columns = (lines.roles[lines.counted] for lines in (table.rows, table.columns))
    return Side(table.cells * table.signs, rows, columns, np.full(len(rows), NONE), np.full(len(columns), NONE))


def _taxes_in_both(supplied: Floats, use: Floats, rows: Indices) -> Indices:
    """The rows of taxes that supply has too: all, unless they agree with it once one, such as VAT, is left out."""
    totals, wanted = use[rows].sum(axis=1), supplied.sum()
    excess, slack = totals.sum() - wanted, BALANCED * abs(wanted)
    extra = np.flatnonzero(np.abs(excess - totals) <= slack)
    return np.delete(rows, extra) if wanted and abs(excess) > slack and len(extra) == 1 else rows


class Adjustment(NamedTuple):
    side: int  # 0 for supply and 1 for use
    row: int  # among those that count
    place: int  # among all
    label: Label
    cells: Floats  # negative in use


def adjustments(tables: Sequence[Table], sides: Sequence[Side]) -> dict[object, list[Adjustment]]:
    """The rows that balance together: those of one kind, those of one name, and under None all the rest."""
    rows = [
        Adjustment(k, row, table.rows.counted[row], table.rows.names[row], side.values[row] * (1 - 2 * k))
        for k, (table, side) in enumerate(zip(tables, sides, strict=True))
        for row in np.flatnonzero(side.rows == Role.ADJUSTMENT).tolist()
    ]
    groups: dict[object, list[Adjustment]] = {}
    for row in rows:
        label, is_shared = row.label, any(own.side != row.side and own.label.text == row.label.text for own in rows)
        text = label.name if vocabulary.ADJUSTMENT(label.name) else label
        kinds = (kind for kind in vocabulary.ADJUSTMENTS if vocabulary.is_adjustment(label) and kind(text))
        groups.setdefault(next(kinds, label.text if is_shared else None), []).append(row)
    if len({row.side for row in rows if vocabulary.is_adjustment(row.label)}) == len(tables):
        return groups
    # One table was selected without its adjustments.
    return {key: members for key, members in groups.items() if key not in vocabulary.ADJUSTMENTS or not gap_of(members)}


def gap_of(rows: list[Adjustment]) -> float:
    """Supply less use, unless they nearly cancel."""
    cells = np.concatenate([own.cells for own in rows])
    return 0.0 if cancels(cells, NEARLY_CANCELS) else float(cells.sum())
