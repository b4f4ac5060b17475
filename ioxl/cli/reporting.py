"""The command that turns an office's table into a report."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from ioxl.cli import terminal
from ioxl.cli.targets import deliver, file_argument, force_option, target
from ioxl.errors import InputError, quote

_line = partial(click.option, metavar="NAME")


@click.command
@click.argument("table", metavar="RANGE", help="A symmetric table: table.csv, book.xlsx#Sheet!A5:CF80")
@file_argument("the table's name, with -report.xlsx")
@_line("--output", help="The row or column of output.")
@_line("--income", help="The row of households' income, for type II effects.")
@_line("--consumption", help="The column of households' consumption.")
@_line("--household-total", help='What divides consumption: a number, a row, or "income".')
@_line("--value-added", help="The row of value added.")
@_line("--taxes", multiple=True, help="A row of taxes. Repeat it for each.")
@_line("--employment", help="The row of jobs.")
@_line("--demand", multiple=True, help="A column of final demand. Repeat it for each.")
@_line("--extract", multiple=True, help="A sector to take out. Repeat it for each.")
@click.option("--unit", help="The table's unit, to show.")
@click.option("--title", help="The report's title.")
@click.option("--caption", help="The table's country and year, to show.")
@click.option("--flows", metavar="RANGE", help="The square of flows, if it is not found: C7:BO71 in that file.")
@_line("--leave-out", multiple=True, help="A row or column to ignore. Repeat it for each.")
@click.option("--plain", is_flag=True, help="Use ordinary formulas only, which need no add-in.")
@force_option
def report(table: str, file: Path | None, flows: str | None, force: bool, **choices: Any) -> None:
    """Turn an office's table into a finished workbook.

    It has checks, the inverse, multipliers, linkages, extraction and charts. Lines that are not named here are looked
    for in the table; "none" leaves one out. If FILE ends in .pdf, LibreOffice prints the results alone.
    """
    from ioxl.files import read_range, split_spec

    source, place = split_spec(table)
    file = target(file or Path(f"{source.stem}-report.xlsx"), force, (".xlsx", ".pdf"), source)
    printed = _printer() if file.suffix.lower() == ".pdf" else None
    with terminal.progress("Building the report"):
        rows = read_range(table)
        from ioxl.books import report as builder

        built = builder.report(
            rows,
            f"{source.name}#{place}" if place else source.name,
            flows=_flows(flows, table, rows) if flows else None,
            to_print=bool(printed),
            **choices,
        )
    if printed:
        with terminal.progress("Printing in LibreOffice"):
            built = replace(built, data=printed(built.data))
    deliver(built, file, force)


def _printer() -> Callable[[bytes], bytes]:
    """What turns a workbook into a PDF. It is looked for before the work starts."""
    from ioxl.hosts.calc import office

    found = office.find()
    if found is None:
        raise InputError(f"A PDF needs LibreOffice, which was not found. Write an .xlsx file instead. {office.GET_IT}")
    return found.printed


def _flows(flows: str, table: str, rows: list[list[Any]]) -> list[list[Any]]:
    """The cells of a whole range, or of an address on the sheet that the table's ``rows`` came from."""
    from ioxl.files import first_cell, is_range, read_range
    from ioxl.files.address import cell_name, parse_window

    if is_range(flows):
        return read_range(flows)
    window = parse_window(flows)
    if window is None or window.bottom is None or window.right is None:
        raise terminal.wrong_call(f"--flows is {quote(flows)}. Give the first and last cell of the flows: C7:BO71.")
    top, left = first_cell(table)
    bottom, right = top + len(rows), left + len(rows[0])
    if window.top < top or window.left < left or window.bottom > bottom or window.right > right:
        whole = f"{cell_name(top, left)}:{cell_name(bottom - 1, right - 1)}"
        raise InputError(f"--flows is {quote(flows)}, and the table is {whole}. Give cells inside the table.")
    return [row[window.left - left : window.right - left] for row in rows[window.top - top : window.bottom - top]]
