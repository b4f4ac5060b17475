"""The report of IOCHECK, SUTCHECK or VARCHECK, and what the workbook's own checks make of it."""

from collections.abc import Callable
from typing import Any

from ioxl.books.kit import Area, Book, Formula, Sheet, call, styles
from ioxl.books.kit.phrases import either, quoted, shortened
from ioxl.sheet.call import evaluate

STATUS, VALUE, WHERE, NOTE = 1, 2, 3, 4  # columns, after the name of the check
_LOOKS = ("left wrap line", "left line", "gauge line", "indent wrap line")


def check_report(
    sheet: Sheet, name: str, function: Callable[..., Any], tables: list[str], height: float, **options: Any
) -> Area:
    """The rows of IOCHECK's or SUTCHECK's report on ``tables``, ``height`` high. ``options`` are ``Sheet.result``'s."""
    size = len(evaluate(function.__name__.upper(), [[[0.0]]] * len(tables)))  # the same for any tables
    formula = call(function, *tables, **options.pop("arguments", {}))
    rows = sheet.result(name, formula, (size, 5), _LOOKS, **options).body
    sheet.set_height(rows, height)
    sheet.highlight_words(rows.column(STATUS), {"OK": styles.GOOD, "Warning": styles.WAITING, "Fail": styles.BAD})
    return rows


def first(rows: Area, status: str) -> str:
    """A formula for the place of the first check with this status."""
    return f'MATCH("{status}",{rows.column(STATUS)}&"",0)'


def reported(report: str, check: str, column: int) -> str:
    """A cell of a named report."""
    return f'INDEX({report},MATCH({quoted(check)},INDEX({report},0,1)&"",0),{column + 1})'


def judge(book: Book, rows: Area, of: str, when: str) -> None:
    """Bring a report's first fault and first warning to the Summary. ``of`` is its subject, such as "The table"."""
    for status, add, verb, label in (
        ("Fail", book.check, "fails", "fault"),
        ("Warning", book.warn, "warns", "warning"),
    ):
        check, where, note = (f"INDEX({rows.column(k)},{first(rows, status)})" for k in (0, WHERE, NOTE))
        at = either(f'{where}&""=""', "", f" at `{shortened(where, 45)}`")
        cure = f"{of}: “`{check}`” {verb}{at}. `{shortened(note, 170)}` See the sheet {rows.sheet}."
        add(f"{of}: no {label}", f"ISERROR({first(rows, status)})", cure, when)


def not_refused(book: Book, label: str, name: str, when: str, lead: str = "") -> None:
    """A check of a call that only a defined name holds. Calc would not hand its message on to the next function."""
    message = f'IF({when},IF(ISERROR(INDEX({name},1,1)),INDEX({name},1,2)&"",""),"")'
    refusal = book.aside(Formula(message, array=True))
    book.check(label, f'{refusal}=""', f"{lead}`{refusal}`", when)


def doubts(report: list[list[Any]]) -> list[str]:
    """IOCHECK's warnings and faults, for a command to print."""
    return [f"Table check, {row[0].lower()}: {row[NOTE]}" for row in report if row[STATUS] in ("Warning", "Fail")]
