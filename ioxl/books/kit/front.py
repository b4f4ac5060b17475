"""The sheets that the kit writes by itself: the Summary and Start."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ioxl.books.kit import styles
from ioxl.books.kit.areas import Area
from ioxl.books.kit.checks import NOT_LOADED, colour_status, list_checks
from ioxl.books.kit.formulas.evaluator import Formula
from ioxl.books.kit.phrases import captioned, either, live, prose, quoted
from ioxl.books.kit.sheet import Sheet

if TYPE_CHECKING:
    from ioxl.books.kit.book import Book

_SUMMARY_WIDTHS = (3, 19, 82)
_CHARTS_ON_A_PAGE = 400  # pixels: with more, one page would need type under 8 points
_NO_FINDING = "No result yet. The sheet Start lists the steps."
_NO_CAPTION = "The country, the year or the unit is not stated. Type them on the sheet {}."
_LEGEND = (
    "Yellow cells and blue type are yours to fill in; everything else is calculated. Only the Summary and the "
    "results print: to print another sheet, clear its print area."
)
_ADD_IN = " To recalculate you need the ioxl add-in: run ioxl install."
_GROUPS = {"result": "Results", "input": "Inputs", "check": "Checks", "workings": "Workings"}


def add(book: "Book") -> None:
    """Checks, the Summary unless the workbook has its own, and Start. Then the sheets are sorted by kind."""
    status, tally = list_checks(book)
    has_own_summary = "Summary" in book.sheets
    summary = book.sheets.setdefault("Summary", Sheet(book, "Summary", book.title, "summary", _SUMMARY_WIDTHS))
    summary.kind, summary.printed = "summary", True
    if not has_own_summary:
        _summarise(book, summary, tally)
    book.arrange(*sorted(book.sheets, key=lambda name: list(styles.TABS).index(book.sheets[name].kind)))
    _introduce(book, status, book.findings if has_own_summary else ())


def _summarise(book: "Book", sheet: Sheet, tally: str) -> None:
    has_caption = "Caption" in book.names
    sheet.on_one_page = sum(chart.height for chart, _ in book.shown) <= _CHARTS_ON_A_PAGE
    sheet.put(book.title, "cover", height=36)
    sheet.note(captioned(book.purpose) if has_caption else book.purpose)
    colour_status(sheet, sheet.ahead(1, len(_SUMMARY_WIDTHS)))
    sheet.note(Formula("Status"), style="bold middle", lines=3)
    sheet.note(live(either(f"LEFT(Status,24)={quoted(NOT_LOADED[:24])}", "", tally)))
    sheet.section("Main findings", 24)
    for k, sentence in enumerate(_closed_up(book, book.findings), 1):
        number = sheet.put(Formula(f'IF({sentence}="","",{k})'), "section top left")
        text = live(either(f'{sentence}=""', _NO_FINDING if k == 1 else "", f"`{sentence}`"))
        sheet.write_note(number.part(0, 1, 1, 2), text, "lead", lines=2)
    for chart, about in book.shown:
        sheet.figure(chart, about)
    cautions = [*filter(None, [book.filling.caveat]), *book.cautions]
    if has_caption and "Unit" in book.names:
        cautions.append(live(either('OR(Caption="",Unit="")', _NO_CAPTION.format(book.names["Caption"].sheet))))
    if cautions:
        sheet.section("Bear in mind", 24)
        paragraph = " ".join(f"`{_cell_for(book, line)}`" for line in cautions)
        sheet.note(Formula(f"TRIM({prose(paragraph)})"), style="", lines=book.caution_lines)
    sheet.section("Where to look", 24)
    lines = [(each, each.title) for each in book.sheets.values() if each.kind == "result"]
    lines += [(book.sheets["Start"], "How to fill it in, the inputs, and the sources")]
    lines += [(book.sheets["Checks"], "Every check, and its cure")]
    for target, title in lines:
        if book.is_live or target.printed:
            unprinted = " (not printed)" * (target.kind == "result" and not target.printed)
            sheet.link(target, title.removeprefix(f"{target.name}. ") + unprinted, span=2)


def _cell_for(book: "Book", line: str | Formula) -> Area:
    return book.aside(Formula(f'IFERROR({line.text},"")', line.array) if isinstance(line, Formula) else line)


def _closed_up(book: "Book", lines: Sequence[str | Formula]) -> list[Area]:
    """Cells with the lines that say something, and then blanks."""
    cells = [_cell_for(book, line) for line in lines or [""]]
    said = cells[0].part(height=len(cells))
    places = f'IF({said}&""="","",ROW({said})-{said.top})'
    return [book.aside(Formula(f'IFERROR(INDEX({said},SMALL({places},{k + 1})),"")')) for k in range(len(cells))]


def _introduce(book: "Book", status: str, findings: Sequence[str | Formula]) -> None:
    """The sheet Start, with the name Status. It has the ``findings`` in a workbook whose Summary is its own."""
    start = book.sheets["Start"]
    start.put(book.title, "title", height=32)
    start.note(book.purpose, style="")
    state = start.skip().put("State of the checks", "section top").cell(0, 1)
    book.define("Status", start.write_note(state, Formula(status, array=True), "bold", lines=3))
    colour_status(start, state)
    legend = _LEGEND + _ADD_IN * book.needs_add_in
    parts: dict[str, Sequence[str | Formula]] = {
        "Main results": findings,
        "Steps": [f"{number}.  {step}" for number, step in enumerate(book.steps, 1)],
        "Bear in mind": [*filter(None, [book.filling.caveat]), *book.filling.notes, *book.notes, legend],
        "Sources": [*book.filling.sources, *book.sources],
    }
    for heading, lines in parts.items():
        if lines:
            start.beside(start.down().put(heading, "section top"))
            for line in lines:
                start.note(line, 1, style="", lines=1 + isinstance(line, Formula))
    for kind, heading in _GROUPS.items():
        if sheets := [sheet for sheet in book.sheets.values() if sheet.kind == kind]:
            start.down().section(heading)
            for sheet in sheets:
                start.link(sheet, sheet.title)
