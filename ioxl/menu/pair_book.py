"""The workbook that shows how a supply and use pair is read, and takes the user's corrections."""

import ioxl
from ioxl.books.kit import Book, Filling, call
from ioxl.books.sections import stated_roles
from ioxl.books.sections.inputs import office_table
from ioxl.books.sections.stated_roles import PASTED, SUPPLY, USE
from ioxl.menu.checking import Rows

_SPARE = 60  # lines: a table that is still to be pasted may have that many more than the other


def pair_workbook(tables: dict[str, Rows]) -> bytes:
    """``tables`` has Supply, Use or both."""
    room = _SPARE + max(max(len(rows), *map(len, rows)) for rows in tables.values())
    book = Book(
        "Supply and use, as ioxl reads them",
        "The role of each line, and both tables in a form that every function takes.",
        steps=[
            "If the sheet Supply or Use is empty, paste that table into it, whole.",
            "Read the sheet Roles, and correct there any line that is misread or has no role.",
            "Copy the sheets Supply as read and Use as read into your own workbook, as values.",
        ],
        filling=Filling(tables),
        enlarge="Select both tables, one below the other, and choose the command again.",
    )
    book.keeps_room = True
    for name in ("Supply", "Use"):
        about = "Paste it into A5 as the office prints it."
        office_table(book, name, f"The {name.lower()} table", about, (room, room), f"the {name.lower()} table")
    stated_roles.add(book)
    for name in ("Supply", "Use"):
        about = "Each line once, without totals and memo items."
        sheet = book.sheet(
            f"{name} as read", f"The {name.lower()} table as read", about, (46, 15), frozen=(1, 1), printed=False
        )
        formula = call(ioxl.suttable, SUPPLY, USE, part=name.lower(), labels="both")
        sheet.result(f"{name}AsRead", formula, (room, room), ("left", "amount"), PASTED, height=63)
    rows = stated_roles.input_check(book)
    book.find(f"`{rows.cell(0, 4)}`", f'{rows.cell(0, 1)}&""="OK"')
    return book.to_bytes()
