"""``ioxl report``: from an office's table to a finished workbook, with ioxl's formulas or with ordinary ones."""

from collections.abc import Sequence
from typing import Any

from ioxl.books import Built
from ioxl.books.kit import Filling
from ioxl.books.report import full
from ioxl.books.report import plain as plain_model
from ioxl.books.report.plan import Plan, Rows
from ioxl.errors import InputError


def report(
    rows: Rows,
    source: str,
    *,
    unit: str | None = None,
    title: str | None = None,
    caption: str | None = None,
    flows: Rows | None = None,
    leave_out: Sequence[str] = (),
    plain: bool = False,
    to_print: bool = False,
    **named: Any,
) -> Built:
    """Each keyword is a flag of the command. A line that is not ``named`` is looked for; "none" leaves it out."""
    if plain and named.get("demand"):
        raise InputError("--demand shares taxes out among final users, which --plain does not do. Leave one out.")
    plan = Plan(rows, source, named, flows, leave_out, allocates=not plain)
    filling = Filling({"Caption": caption or f"From {source}", "Unit": unit}, plan.sectors)
    book, lines = (plain_model if plain else full).build(plan, filling, title, to_print)
    return Built(book.to_bytes(), [f"Read {plan.sectors} sectors.", *lines, book.value("Status")])
