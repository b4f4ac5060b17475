"""What the user fills in: a pasted table, marked lists side by side, and lines picked from a list."""

from collections.abc import Mapping, Sequence
from itertools import takewhile

from ioxl.books.kit import Area, Book, Sheet

LISTED = 20  # lines that can be picked
_TEXT_COLUMNS = ("Name", "Table", "Row", "Column")


def office_table(
    book: Book, sheet: str, title: str, about: str, size: tuple[int, int], what: str | None = None, name: str = ""
) -> Area:
    """A sheet for one table, pasted as the office prints it. It is known by ``name``, or else by its sheet."""
    page, name = book.sheet(sheet, title, about, (12, 44, 14), "input", (0, 2)), name or sheet.title().replace(" ", "")
    area = page.paste_area(name, size, what)
    if book.given(name):
        page.set_height(area.row(1), 60)  # the names of its columns
    return area


def marked(
    sheet: Sheet, title: str, name: str, height: int, columns: Sequence[str] | int, style: str = "amount"
) -> Area:
    """A marked area beside the last, under a title. ``columns`` are its headings, or a width if the user gives them."""
    sheet.across().section(title)
    if not isinstance(columns, int):
        sheet.headings(columns, left=max(1, len(list(takewhile(_TEXT_COLUMNS.__contains__, columns)))))
    width = columns if isinstance(columns, int) else len(columns)
    return sheet.paste_area(name, (height, width), style=style, alone=False)


def check_nothing_outside(sheet: Sheet, areas: Sequence[Area] = ()) -> None:
    """That all the user's cells, from the top of these marked areas down, are in one. By default, the sheet's all."""
    areas = areas or sheet.paste_areas
    below = Area(sheet.name, min(area.top for area in areas), 0, 3000, 1200)
    own = sum(below.holds(*at) and not any(area.holds(*at) for area in areas) for at in sheet.contents.cells)
    inside = "+".join(f"COUNTA({area})" for area in areas) + f"+{own}" * bool(own)
    cure = f"Something on the sheet {sheet.name} lies outside the marked areas, and is not read. {sheet.book.enlarge}"
    sheet.book.check(f"{sheet.name}: all inside the marked areas", f"COUNTA({below})={inside}", cure)


def picks(sheet: Sheet, given: Mapping[str, float | None], among: Area, style: str, lines: int = LISTED) -> Area:
    """Rows of a line picked from a list, and a number in that style."""
    area = sheet.take(lines, 2)
    sheet.drop_down(sheet.fill(area.column(0), list(given), "input text"), among)
    sheet.fill(area.column(1), list(given.values()), f"input {style}")
    return area


def distinct(book: Book, label: str, picked: Area) -> None:
    """A check that no line is picked twice among these cells."""
    twins = "+".join(f'SUM(({cell}<>"")*({picked}={cell}))' for cell in picked.cells())
    cure = (
        f"The same line is picked twice in {picked.address()} of the sheet {picked.sheet}. Pick another, or clear it."
    )
    book.check(f"{label}: no line is picked twice", f'{twins}=SUM(--({picked}<>""))', cure)
