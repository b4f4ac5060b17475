"""The menu's help, as a workbook: it opens in the program at hand, and needs no browser or network."""

import io
from collections.abc import Sequence

import xlsxwriter

from ioxl import __version__
from ioxl.functions import definitions
from ioxl.menu import COMMANDS
from ioxl.menu.finder import find

_BASICS = (
    ("In Excel", "Type a formula such as =IOMULT(A5:CF80) in one cell. The result spills into the cells beside it."),
    ("In Calc", "The same. To change the formula later, choose Edit formula in the ioxl menu."),
    ("A table", "Select it whole, with its labels and totals. Name a row or column by its code or its name."),
    ("A failure", "The first cell shows #VALUE!, and the cell to its right says what to do."),
)


def help_workbook() -> bytes:
    known = find("")
    functions = [(one.name, one.group, one.summary) for one in sorted(known, key=lambda one: one.group)]
    arguments = [
        (one.name, own.name if own.required else f"[{own.name}]", own.help)
        for one in sorted(known)
        for own in definitions()[one.name].parameters
    ]
    commands = [(own.label + " (in Calc)" * own.is_only_in_calc, own.tip) for own in COMMANDS.values()]
    result = io.BytesIO()
    with xlsxwriter.Workbook(result, {"in_memory": True}) as book:
        _sheet(book, "Help", (f"ioxl {__version__}", "How to use it"), (30, 110), [*_BASICS, *commands])
        _sheet(book, "Functions", ("Function", "Group", "What it gives"), (16, 24, 100), functions)
        _sheet(book, "Arguments", ("Function", "Argument, [optional]", "What to give"), (16, 24, 100), arguments)
    return result.getvalue()


def _sheet(
    book: xlsxwriter.Workbook, name: str, headings: Sequence[str], widths: Sequence[int], rows: Sequence[Sequence[str]]
) -> None:
    sheet = book.add_worksheet(name)
    heading, body = book.add_format({"bold": True, "bottom": 1}), book.add_format({"text_wrap": True, "valign": "top"})
    for r, row in enumerate([headings, *rows]):
        for c, text in enumerate(row):
            sheet.write_string(r, c, text, body if r else heading)
    for c, width in enumerate(widths):
        sheet.set_column(c, c, width)
    sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
