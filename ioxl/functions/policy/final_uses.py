"""A table's own final uses, for the functions that need all of them or need the flows to be domestic."""

from collections.abc import Callable

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Line
from ioxl.cells.labels import vocabulary
from ioxl.cells.labels.axis import Axis, Label
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, amount, quote
from ioxl.functions.model import Model
from ioxl.shapes.by_line import Vectors
from ioxl.tables.table import Table
from ioxl.tables.tolerance import BALANCED

IMPORTED = 0.02  # of output: uses beyond it by more are no discrepancy, but imports


def final_uses(model: Model, cure: str) -> tuple[Axis, Floats]:
    """Each final use once (c x n), negative where the table subtracts it. Together they must take up all output."""
    table, output = model.accounts, model.economy.output
    leaves, uses = table.columns.accounts, _signed_uses(table)
    if not leaves:
        raise InputError(f"table has no columns of final demand. {cure}")
    table.checked(table.rows.sectors, leaves)
    gaps = np.abs(table.sales + uses.sum(axis=0) - output)
    if gaps.sum() > BALANCED * output.sum() + len(output) * table.tolerance.rounding(len(output) + len(leaves)):
        worst = int(gaps.argmax())
        raise InputError(
            f"table: the uses of {quote(model.sectors[worst].text, 20)} differ from its output by "
            f"{amount(gaps[worst])}, so final demand is incomplete or holds imports. {cure}"
        )
    return table.columns.labels.take(leaves), uses


def _signed_uses(table: Table) -> Floats:
    uses = table.columns.accounts
    return table.over_sectors("column", uses) * table.columns.signs[uses, None]


def check_domestic(model: Model, function: str) -> None:
    """Refuse flows with imports that no line shows: these would be counted as domestic output."""
    table = model.accounts
    if model.has_output and table.sales.sum() + _signed_uses(table).sum() > (1 + IMPORTED) * model.economy.output.sum():
        raise InputError(
            f"{function} needs domestic flows, and table's include imports: its uses exceed its output. Use the "
            "office's domestic table, or select the table with its imports and put it inside DOMESTICUSE."
        )


def columns_called(table: Table, is_called: Callable[[Label], bool]) -> list[int]:
    """The final uses that have such a label, or are parts of a subtotal that has."""
    columns = table.columns
    parts = {part for total, terms in columns.totals.items() if is_called(columns.labels[total]) for part in terms}
    parts = parts if len(parts) < len(columns.accounts) else set()  # as under "Total use, with exports"
    return [column for column in columns.accounts if column in parts or is_called(columns.labels[column])]


def rows_called(table: Table, role: int) -> list[int]:
    """The primary inputs that are imports, or taxes."""
    rows, is_called = table.rows, vocabulary.is_imports if role == Role.IMPORTS else vocabulary.TAX
    return [row for row in rows.accounts if rows.roles[row] == role or is_called(rows.labels[row])]


def columns_in(table: Table, baskets: Vectors, places: list[int]) -> Floats:
    """How often each basket takes each of these columns, with a subtotal as its parts. Any other basket has zeros."""
    weights = np.zeros((len(baskets.values), len(table.columns.labels)))
    for own, lines in zip(weights, baskets.sources("column"), strict=True):
        for line in lines if _are_all(lines, "column") else ():
            terms = table.columns.totals.get(line.place) or {line.place: 1.0}
            own[list(terms)] += list(terms.values())
    return weights[:, places] * ~np.delete(weights, places, axis=1).any(axis=1, keepdims=True)


def _are_all(lines: list[Line], noun: str) -> bool:
    return all(line.noun == noun for line in lines)


def paid_under(use: Vectors, rows: list[Line]) -> float | None:
    """These rows' cells under one final use. None if that is no column of the table, or has no figure below it."""
    table, columns = use.over.table, use.sources("column")[0]
    assert table is not None
    if not (columns and _are_all(columns, "column") and _are_all(rows, "row")):
        return None
    across = [line.place for line in columns]
    if not table.block.filled[np.ix_(table.rows.accounts, across)].any():
        return None
    down = [line.place for line in rows if table.block.used[line.place, across].any()]  # a DataFrame's blanks are NaN
    return float(table.checked(down, across).sum())


def leaks_of(use: Vectors) -> list[float | None]:
    """The taxes and the imports in one final use. Either is None if the table does not show it."""
    table = use.over.table
    assert table is not None
    taxes, imports = ([Line("row", row) for row in rows_called(table, role)] for role in (Role.TAX, Role.IMPORTS))
    others = {Line("row", row) for row in table.rows.accounts} - {*taxes, *imports}
    is_whole = paid_under(use, sorted(others)) == 0  # else a row with an unknown label may be the one that is missing
    return [paid_under(use, rows) if rows or is_whole else None for rows in (taxes, imports)]
