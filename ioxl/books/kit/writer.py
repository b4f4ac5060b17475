"""A finished workbook as the bytes of an .xlsx file, the same every time."""

import datetime
import io
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any

import xlsxwriter

from ioxl.books.kit import pasting, printing, styles
from ioxl.books.kit.areas import Area
from ioxl.books.kit.formulas.evaluator import Evaluator, Formula, figures
from ioxl.books.kit.formulas.library import Rows
from ioxl.books.kit.saved_values import SPARE, Page, style_number
from ioxl.books.kit.sheet import Sheet, nth
from ioxl.errors import CellError

if TYPE_CHECKING:
    from ioxl.books.kit.book import Book

_LARGE_PASTE = 40_000  # cells: with more, the XML goes through files
_CREATED = datetime.datetime(2026, 1, 1)
_CURRENT_EXCEL = 191029  # an older calculation id makes Excel recalculate on opening, to #NAME? without the add-in


def write(book: "Book", evaluator: Evaluator) -> bytes:
    buffer = io.BytesIO()
    pastes = [area for sheet in book.sheets.values() for area in sheet.contents.pastes]
    is_small = all(area.height * area.width <= _LARGE_PASTE for area in pastes)
    workbook = xlsxwriter.Workbook(buffer, {"in_memory": is_small, "default_format_properties": styles.FONT})
    workbook.set_properties({"title": book.title, "author": "ioxl", "created": _CREATED})
    # Not in XlsxWriter's manual; tests/books/test_writer.py fails if they stop working.
    workbook.calc_on_load, workbook.calc_id = book.recalculates, _CURRENT_EXCEL
    workbook.set_size(2400, 1400)
    workbook.set_tab_ratio(85)
    look = cache(lambda style: style_number(workbook.add_format(styles.properties(style))))
    for sheet in book.sheets.values():
        page = workbook.add_worksheet(sheet.name, worksheet_class=Page)
        sheet.fit_live_text(evaluator)
        _write_cells(page, sheet, evaluator, look)
        _write_blocks(page, sheet, evaluator, look)
        _write_rules(workbook, page, sheet)
        _lay_out(page, sheet)
        printing.set_up(page, sheet, book.filling.caveat or book.title)
        for (row, column), chart in sheet.charts:
            options = {"object_position": 2, "x_offset": 2, "y_offset": 4, "description": chart.title}
            page.insert_chart(row, column, chart.draw(workbook, evaluator), options)
    for name, meaning in (book.names | {name: formula.text for name, formula in book.formulas.items()}).items():
        workbook.define_name(name, f"={meaning}")
    workbook.close()
    return buffer.getvalue()


def _write_cells(page: Page, sheet: Sheet, evaluator: Evaluator, look: Callable[[str], int]) -> None:
    for area in sheet.merges:
        page.merge_range(*area.corners, "")
    for place, style in sheet.styles.items():
        page.save_style(*place, look(style))
    for place, link in sheet.links.items():
        page.write_url(*place, link, string=sheet.contents.cells[place])
    for place, value in sheet.contents.cells.items():
        if isinstance(value, Formula):
            at = Area(sheet.name, *place)
            rows, is_array = evaluator.work_out(value, at)
            if is_array and any(map(at.overlaps, sheet.merges)):
                raise ValueError(f"{at} is merged, and Excel allows no array formula there: use a cell of its own")
            page.save_formula(at, value.text * sheet.book.is_live, rows[0][0], is_array)
        else:
            page.save_value(*place, value)


def _write_blocks(page: Page, sheet: Sheet, evaluator: Evaluator, look: Callable[[str], int]) -> None:
    for room, looks in sheet.block_styles.items():
        by_column = [look(nth(looks, k)) for k in range(room.width)]
        if formula := sheet.contents.blocks.get(room):
            if taken := sheet.contents.used(room):
                raise ValueError(f"{Area(sheet.name, *taken[0])} is in the way of the result in {room}")
            block, rows = _stored(sheet, room, evaluator)
            page.save_formula(block, formula.text * sheet.book.is_live, rows[0][0], is_array=True, spills=True)
            page.save_block(room, rows, by_column)
        else:
            page.save_block(room, map(figures, sheet.contents.pastes[room]), by_column)


def _stored(sheet: Sheet, room: Area, evaluator: Evaluator) -> tuple[Area, Rows]:
    """The block of a result, and the cells of all its room."""
    rows, whole = evaluator.result(sheet.contents.blocks[room], room), sheet.book.keeps_room
    if room in sheet.snug:  # down to the last row that any column of its table fills
        columns = [evaluator.rows(each) for each in sheet.snug if each.top == room.top]
        in_use = [r for column in columns for r, (value,) in enumerate(column, 1) if value not in ("", None)]
        rows = rows[: max(in_use, default=None)]
    if len(rows) == 1 and (rows[0] == [""] or isinstance(rows[0][0], CellError)):
        rows, whole = [rows[0][: room.width]], True  # so that Calc has all the room once it is filled in or mended
    if len(rows) > room.height or len(rows[0]) > room.width:
        raise ValueError(f"a result of {len(rows)} by {len(rows[0])} does not fit in {room}")
    spare = ["" if whole else SPARE] * room.width
    block = room if whole else room.part(0, 0, len(rows), len(rows[0]))
    return block, [row + spare[len(row) :] for row in rows] + [spare] * (room.height - len(rows))


def _write_rules(workbook: Any, page: Page, sheet: Sheet) -> None:
    marks = [mark for area in sheet.paste_areas for mark in pasting.marks(area)]
    for area, condition, look in [*sheet.highlights, *marks]:
        rule = {"type": "formula", "criteria": f"={condition}", "stop_if_true": True}
        page.conditional_format(*area.corners, rule | {"format": workbook.add_format(look)})
    for area, validation in sheet.validations:
        if page.data_validation(*area.corners, dict(validation)):
            raise ValueError(f"XlsxWriter refuses the validation of {area}")


def _lay_out(page: Page, sheet: Sheet) -> None:
    used = [sheet.last_column(), *(area.right for area in sheet.paste_areas)]
    for column, width in enumerate(sheet.widths):
        last = max(*used, column, 30) if column == len(sheet.widths) - 1 else column
        page.set_column(column, last, width, None, {"hidden": not width})
    for row, height in sheet.heights.items():
        page.save_height(row, height)
    page.hide_gridlines(2)
    page.set_tab_color(styles.TABS[sheet.kind])
    page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})  # codes such as 01 are text on purpose
    if any(sheet.freeze):
        page.freeze_panes(*sheet.freeze)
