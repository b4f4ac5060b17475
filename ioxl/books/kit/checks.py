"""A workbook's checks: their states, the sheet that lists them, and the Status that the first to fail gives."""

from typing import TYPE_CHECKING, NamedTuple

from ioxl.books.kit import styles
from ioxl.books.kit.areas import Area
from ioxl.books.kit.formulas.evaluator import Formula
from ioxl.books.kit.phrases import either, live, prose, quoted
from ioxl.books.kit.sheet import Sheet

if TYPE_CHECKING:
    from ioxl.books.kit.book import Book

OK, TO_DO, WARNING, PROBLEM, IDLE = "OK", "To do", "Warning", "Problem", "Waiting"
ALL_PASS = "All checks pass."
NO_ADD_IN = "The ioxl add-in is not loaded. Run ioxl install, restart the spreadsheet and open this file again."
NOT_LOADED = f"{PROBLEM}: {NO_ADD_IN}"
_LOOKS = {OK: styles.GOOD, TO_DO: styles.WAITING, WARNING: styles.WAITING, PROBLEM: styles.BAD}
_NO_MESSAGE = "it shows an error. Look for an error cell among its inputs, and run ioxl doctor if there is none."


class Check(NamedTuple):
    label: str
    holds: str
    cure: str  # a sentence, as in ``phrases``
    when: str | None
    failure: str

    def cells(self) -> list[str | Formula]:
        state = either(f"IFERROR({self.holds},FALSE)", OK, self.failure)
        state = either(f"IFERROR({self.when},FALSE)", state, IDLE) if self.when else state
        cure = f"IFERROR({prose(self.cure)},{prose('`[Check]`: this could not be checked.')})"
        return [self.label, live(state), Formula(f'IF([State]={quoted(self.failure)},{cure},"")')]


def failure_of(result: Area, lead: str) -> str:
    """What to say of a result that is an error: its function's message, which stands beside that."""
    beside = result.cell(0, 1)
    said = either(f"ISTEXT({beside})", either(f'{beside}=""', _NO_MESSAGE, f"`{beside}`"), _NO_MESSAGE)
    return either(_is_unknown(result), NO_ADD_IN, f"{lead}: {said if result.width > 1 else _NO_MESSAGE}")


def _is_unknown(result: Area) -> str:
    return f"IFERROR(ERROR.TYPE({result.cell()}),0)=5"  # #NAME?


def colour_status(sheet: Sheet, area: Area, shown: str = "TRUE") -> None:
    first = area.cell().address(absolute=True)
    sheet.highlight(area, f"{first}={quoted(ALL_PASS)}", styles.GOOD)
    for state in (TO_DO, WARNING):
        sheet.highlight(area, f"LEFT({first},{len(state)})={quoted(state)}", styles.WAITING)
    sheet.highlight(area, shown, styles.BAD)


def list_checks(book: "Book") -> tuple[str, str]:
    """The sheet Checks. Returns a formula for Status, and a sentence that counts the checks and names the first."""
    about = "Every test that this workbook makes of its inputs and results. The first to fail shows on each sheet."
    sheet = book.sheet("Checks", "Checks", about, (60, 10, 90), "check", (1, 0))
    rows = [check.cells() for check in book.checks]
    looks = {"Check": "wrap line", "State": "line", "What to do": "wrap line"}
    columns = ((heading, [row[k] for row in rows], look) for k, (heading, look) in enumerate(looks.items()))
    labels, states, cures = sheet.table(max(len(rows), 1), *columns, left=3).values()
    sheet.highlight_words(states, _LOOKS)
    status, named = ALL_PASS, ""
    for state, words in ((WARNING, "first to warn"), (TO_DO, "next to do"), (PROBLEM, "first to fail")):
        occurs, place = f"COUNTIF({states},{quoted(state)})>0", f"MATCH({quoted(state)},{states},0)"
        status = either(occurs, f"{state}: `INDEX({cures},{place})`", status)
        named = either(occurs, f" The {words} is “`INDEX({labels},{place})`”.", named)
    # On opening a file, Calc works out the arrays and trusts the other cells: without the add-in, those are stale.
    blocks = [area for sheet in book.sheets.values() for area in sheet.contents.blocks]
    if blocks and book.needs_add_in:
        status = either(_is_unknown(blocks[0]), NOT_LOADED, status)
    passed, idle = (f"COUNTIF({states},{quoted(state)})" for state in (OK, IDLE))
    return prose(status), f"`{passed}` of the `({len(rows)}-{idle})` checks that apply pass.{named}"
