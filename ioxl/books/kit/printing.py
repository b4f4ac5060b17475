"""How a sheet prints: which way up, how large, and whether at all."""

from xlsxwriter.worksheet import Worksheet

from ioxl.books.kit.sheet import BANNER_ROWS, LAST_ROW, Sheet

SMALLEST_SCALE = 0.8  # of type of 10 points
_A4 = 9
_UPRIGHT, _SIDEWAYS = 716, 1045  # pixels between the margins of A4
_SPACER_ROW, _FAR_COLUMN = 3, 9  # a cell that is empty on every sheet


def set_up(page: Worksheet, sheet: Sheet, footer: str) -> None:
    columns = _columns(sheet)
    width = sheet.pixels(columns)
    page.set_paper(_A4)
    if sheet.landscape or width * SMALLEST_SCALE > _UPRIGHT:
        page.set_landscape()
    row, column = sheet.freeze
    if width * SMALLEST_SCALE <= _SIDEWAYS:
        page.fit_to_pages(1, int(sheet.on_one_page))
    else:
        page.set_print_scale(round(100 * SMALLEST_SCALE))
        if column and sheet.printed:
            page.repeat_columns(0, column - 1)
    if sheet.printed and sheet.kind != "summary":  # each page says what it shows, and for which year
        page.repeat_rows(0, max(row, BANNER_ROWS) - 1)
    if sheet.printed:
        page.print_area(0, 0, LAST_ROW, columns - 1)  # whole columns, so that a result that grows is not cut
    else:
        # The format has no switch for this. Calc skips a page with no content.
        page.print_area(_SPACER_ROW, _FAR_COLUMN, _SPACER_ROW, _FAR_COLUMN)
    page.set_h_pagebreaks(sheet.page_breaks)
    page.set_margins(0.4, 0.4, 0.5, 0.7)
    page.set_footer(f"&L&10 {footer[:150].replace('&', '&&')}&R&10&A, page &P")


def _columns(sheet: Sheet) -> int:
    """How many it uses, for cells or charts."""
    count = 1 + sheet.last_column()
    for (_, column), chart in sheet.charts:
        while sheet.pixels(count) < sheet.pixels(column) + chart.width:
            count += 1
    return count
