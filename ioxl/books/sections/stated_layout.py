"""The way out when a pasted table is refused or misread: the user states its flows, and lines to leave out.

Every formula takes ``TableInUse``. That is the pasted table until something is stated, and IOTABLE's result after.
If its flows include imports, DOMESTICUSE takes them out.
"""

import ioxl
from ioxl.books.kit import Area, Book, Formula, Sheet, call, live
from ioxl.books.kit.phrases import either, optional
from ioxl.books.sections.checks import not_refused
from ioxl.books.sections.model import PASTED, TABLE

NOT_READ = "The table was not read (see the sheet Layout; you can state its flows at the foot of Choices)"
IMPORTS_TAKEN_OUT = "Imports were taken out of the table's flows, in proportion to each buyer's use (DOMESTICUSE)."
_STATED = {"output": "StatedOutput", "flows": "StatedFlows", "leave_out": "LeaveOut"}
_LINES = 6  # cells for lines to leave out
_DIGITS = "123456789"  # that a row's number can start with


def add_choices(sheet: Sheet) -> None:
    """A heading, the address of the flows, and the lines to leave out."""
    sheet.skip().section("Only if the table is refused, or the sheet Layout shows it misread")
    note = (
        "Once any of these is filled in, the results use only sectors, final uses, primary inputs and output. Name "
        "a subtotal by its parts, as in D11+D12, and give the household total as a number."
    )
    sheet.note(note, 2 + sheet.help_span)
    help = (
        "The square of flows between sectors on the sheet Table, with no labels and no totals: type its first and "
        "last cell, as in C7:BO71. Name the line of output above too, if it is not found."
    )
    sheet.setting("Cells of the flows", "FlowsCells", help, style="text")
    given = sheet.book.given("LeaveOut", ())
    names = [*given, *[None] * (_LINES - len(given))]
    sheet.book.define("LeaveOut", sheet.ahead(len(names), 2).column(1))
    for k, name in enumerate(names):
        help = "" if k else "A row or column to ignore: its code, its name, or its Line on the sheet Layout."
        sheet.setting("Line to leave out", None, help, name, style="text wrap")


def add_workings(book: Book, lists: Sheet, table: Area) -> None:
    """``Stated`` and ``TableInUse``, and their checks."""
    corners = _corners(lists, table)
    lists.labelled("Anything stated", f'AND({PASTED},OR(FlowsCells<>"",COUNTA(LeaveOut)>0))', name="Stated")
    lists.labelled("Output", optional("OutputLine"), name="StatedOutput")
    book.define_formula("StatedFlows", f'IF(FlowsCells="","",{_square(table, *corners.columns())})')
    book.define_formula("TableAsRead", f"IF(Stated,{call(ioxl.iotable, 'Table', labels='both', **_STATED)},Table)")
    domestic = call(ioxl.domesticuse, "TableAsRead", labels="both")
    has_imports = Formula(f"IF({PASTED},NOT(ISERROR(INDEX({domestic},1,1))),FALSE)", array=True)
    book.define("ImportsTakenOut", lists.row(["Imports taken out", has_imports], "left").cell(0, 1))
    book.define_formula(TABLE, f"IF(ImportsTakenOut,{domestic},TableAsRead)")
    book.caution(IMPORTS_TAKEN_OUT, "ImportsTakenOut")
    book.check(
        "Choices: the cells of the flows are on the sheet Table",
        f'OR(FlowsCells="",COUNT({corners})=4)',
        "On the sheet Choices, give the flows as their first and last cell, such as C7:BO71. Both must be in the "
        "marked area of the sheet Table.",
        "Stated",
    )
    lead = "The layout stated on the sheet Choices does not work. "
    not_refused(book, "Choices: the stated layout is read", TABLE, "Stated", lead)


def _corners(lists: Sheet, table: Area) -> Area:
    """The row and the column of each end of the typed address; blank if it is not in the table."""
    cleaned = 'FlowsCells&""'
    for noise in ("=", "$", " ", "Table!", "Table."):
        cleaned = f'SUBSTITUTE({cleaned},"{noise}","")'
    typed = lists.labelled("Flows", cleaned).address()
    colon, digits = f'FIND(":",{typed}&":")', ",".join(f'"{digit}"' for digit in _DIGITS)
    row = f'MATCH(MID([As typed],[Letters]+1,99),ROW({table.column(0)})&"",0)+{table.top}'
    column = f'MATCH(LEFT([As typed],[Letters])&"1",ADDRESS(1,COLUMN({table.row(0)}),4),0)+{table.left}'
    found = lists.table(
        2,
        ("Stated layout", ["First cell", "Last cell"], "left"),
        ("As typed", [Formula(f"LEFT({typed},{colon}-1)"), Formula(f"MID({typed},{colon}+1,99)")], "left"),
        ("Letters", f'MIN(FIND({{{digits}}},[As typed]&"{_DIGITS}"))-1', "whole"),
        ("Row", f'IF([As typed]="","",IFERROR({row},""))', "whole"),
        ("Column", f'IF([As typed]="","",IFERROR({column},""))', "whole"),
        left=2,
    )
    return found["Row"].part(width=2)


def _square(table: Area, rows: Area, columns: Area) -> str:
    """A formula for the table with everything but the flows made blank, or an error if the address is not in it.

    INDIRECT and OFFSET would be shorter, but Excel works them out at every edit and on opening, and with them every
    result: a reader without the add-in would see only #NAME?.
    """
    down, across = f"ROW({table.column(0)})", f"COLUMN({table.row(0)})"
    inside = f"({down}>=MIN({rows}))*({down}<=MAX({rows}))*({across}>=MIN({columns}))*({across}<=MAX({columns}))"
    # A blank flow goes as 0, or an empty first or last sector would pass for the margin.
    return f'IF(COUNT({rows},{columns})=4,IF({inside},IF(Table="",0,Table),""),NA())'


def add_sheet(book: Book) -> None:
    """IOLAYOUT's report, which is there even when the table is refused."""
    table = book.names["Table"]
    about = (
        "The role of each row and column of the sheet Table, counted from cell A5. If one is wrong, state the layout "
        "at the foot of the sheet Choices."
    )
    sheet = book.sheet("Layout", "How the table was read", about, (12, 70, 24, 80), "check", (1, 0))
    formula, room = call(ioxl.iolayout, "Table", **_STATED), (table.height + table.width + 1, 4)
    lines = sheet.result("TableLayout", formula, room, ("left", "left wrap", "indent"), PASTED).column(0)
    # No check: in Calc, a row added under a filled workbook's table cuts this list short, and harms no result.
    is_cut = f"IF({PASTED},IFERROR(ROWS({formula}),0)>COUNTA({lines}),FALSE)"
    remark = live(either(is_cut, "This list is cut short: the table has grown."))
    sheet.at(sheet.spacer).put(remark, "note bold", height=16)
