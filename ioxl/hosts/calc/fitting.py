"""A formula's block, resized to its result. LibreOffice's own Python runs this, from ioxl.oxt.

A fitted formula is wrapped in a LET that holds its block's size, and shows #N/A while its result has another. So it is
never cut in silence, even where nothing resizes it, and the wrapper is all that marks it as one to keep fitted.
"""

from __future__ import annotations  # that Python may be older than ioxl's

import contextlib
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

FORMULAS = 16  # com.sun.star.sheet.CellFlags
CONTENTS = 1 | 2 | 4 | FORMULAS  # numbers, dates and text too
ERROR_RESULT = 4  # com.sun.star.sheet.FormulaResult

# Text from an add-in equals no other text until it is joined to "". Users' files hold these words: never change them.
MARK = 'ioxl&""'
_GUARD = ';IF(IFERROR(ROWS(ioxl)&"x"&COLUMNS(ioxl);"1x1")="{}x{}";IF(ISTEXT(ioxl);ioxl&"";ioxl);NA()))'
_GUARDED = re.compile(re.escape(_GUARD).replace(r"\{\}", r"\d+") + "$")
# The size, with the message beside an error. ROWS fails on a single value, and 0x0 stands for a single number.
_PROBE = (
    ';IFERROR(ROWS(ioxl)&"x"&COLUMNS(ioxl)&IF(ISERROR(INDEX(ioxl;1;1));"!"&IFERROR(INDEX(ioxl;1;2);"");"");'
    'IF(ISNUMBER(ioxl);"0x0";"1x1")))'
)
_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")


class Refusal(Exception):
    """Why a block does not hold its result, and what to do."""


class Result(NamedTuple):
    height: int
    width: int
    is_number: bool  # a single one, as SUM or INDEX gives
    failure: str  # ioxl's message


class Block:
    """The formula in a cell, and the cells that it fills."""

    def __init__(self, book: Any, cell: Any) -> None:
        self.book, self.sheet, self.is_array = book, cell.Spreadsheet, _is_array(cell)
        self.cells = self.sheet.createCursorByRange(cell)
        if self.is_array:
            self.cells.collapseToCurrentArray()
        self.first = self.cells.getCellByPosition(0, 0)
        self.stored = cell.Formula[1:-1] if self.is_array else cell.Formula
        self.is_guarded = bool(_GUARDED.search(self.stored))
        self.formula = _as_typed(self.stored) if self.is_guarded else self.stored

    def measure(self) -> Result:
        """Calc shows no more of a result than its block holds, so the size is asked for in another cell."""
        with self._spare_cell() as probe:
            with unrecorded(self.book):
                probe.setArrayFormula(_opening(self.formula) + _PROBE)
            found = re.match(r"(\d+)x(\d+)!?(.*)", probe.String, re.DOTALL)
        if not found:
            raise Refusal("Calc cannot calculate this formula. Check its brackets and arguments.")
        return Result(max(int(found[1]), 1), max(int(found[2]), 1), found[1] == "0", found[3])

    def fits(self, height: int, width: int) -> bool:
        is_sized = (self.cells.Rows.Count, self.cells.Columns.Count) == (height, width)
        return self.is_array and is_sized and self.stored.endswith(_GUARD.format(height, width))

    def occupied(self, result: Result) -> list[Any]:
        """The blocks of filled cells that the result would replace. A Refusal if it cannot go there at all."""
        at = self.first.CellAddress
        if at.Row + result.height > self.sheet.Rows.Count or at.Column + result.width > self.sheet.Columns.Count:
            raise Refusal(f"{described(result)}, and would pass the edge of the sheet. Move the formula.")
        new = self._resized(result.height, result.width)
        if obstacle := _obstacle(self.cells, new):
            raise Refusal(f"{self.needs(result)}, but {obstacle}. Make room, or move the formula.")
        return _gained(self.cells, new, CONTENTS)

    def needs(self, result: Result) -> str:
        return f"{described(result)}, and needs {address(self._resized(result.height, result.width))}"

    def resize(self, height: int, width: int) -> Any:
        new, formula = self._resized(height, width), _opening(self.formula) + _GUARD.format(height, width)
        self.cells.clearContents(CONTENTS)
        # Calc's Redo garbles an array formula that an extension has entered. So two stand-ins are recorded: an array,
        # which Undo clears, and a paste, which Redo repeats from the cells as Undo found them.
        new.setArrayFormula("=0")
        new.setDataArray((("",) * width,) * height)
        with unrecorded(self.book):
            new.setArrayFormula(formula)
        return new

    def translated(self, formula: str, source: str, target: str) -> str:
        """Between "Formula", which is in English, and "FormulaLocal", which is as the user types it."""
        with self._spare_cell() as cell:
            with unrecorded(self.book):
                setattr(cell, source, formula)
            return getattr(cell, target)

    @contextlib.contextmanager
    def _spare_cell(self) -> Iterator[Any]:
        """At the foot of the formula's own column, which the formula cannot be reading whole."""
        if self.book.isReadonly() or self.sheet.isProtected():
            raise Refusal("This sheet is protected or read-only, so no block can be resized. Make it editable.")
        cell = self.sheet.getCellByPosition(self.first.CellAddress.Column, self.sheet.Rows.Count - 1)
        if cell.Type.value != "EMPTY":
            raise Refusal(f"The result cannot be measured while {address(cell)}, the column's last cell, is in use.")
        was_modified = self.book.isModified()
        try:
            yield cell
        finally:
            with unrecorded(self.book):
                cell.clearContents(CONTENTS)
            self.book.setModified(was_modified)

    def _resized(self, height: int, width: int) -> Any:
        at = self.first.CellAddress
        return self.sheet.getCellRangeByPosition(at.Column, at.Row, at.Column + width - 1, at.Row + height - 1)


@contextlib.contextmanager
def unrecorded(book: Any) -> Iterator[None]:
    """For one change that Undo is not to know of. It holds for no second, since Calc lifts the lock after each."""
    book.UndoManager.lock()
    try:
        yield
    finally:
        book.UndoManager.unlock()


@contextlib.contextmanager
def undo_step(book: Any, title: str, joins_last: bool = False) -> Iterator[None]:
    """Changes that one Undo takes back; if it ``joins_last``, together with the user's change that caused them."""
    steps = book.UndoManager
    if joins_last and steps.isUndoPossible():
        steps.enterHiddenUndoContext()
    else:
        steps.enterUndoContext(title)
    try:
        yield
    finally:
        steps.leaveUndoContext()


def _opening(formula: str) -> str:
    """A LET that names the formula's result ``ioxl``, and lacks its last argument."""
    formula = formula[1:].strip()
    bare = _without_text(formula)
    if not (lets := re.findall(r"\bLET\(", bare)):
        return f"=LET(ioxl;{formula}"
    # Calc forgets a LET's names after another LET inside it, so the user's own is continued.
    last = _last_argument(bare) if bare.startswith("LET(") and len(lets) == 1 else 0
    if not last:
        raise Refusal("Only a formula with one LET, round all the rest, can be fitted. Move LET to its start.")
    return f"={formula[:last]}ioxl;{formula[last:-1]}"


def _as_typed(guarded: str) -> str:
    """The formula that ``_opening`` was given."""
    opening = _GUARDED.sub("", guarded)
    last = _last_argument(_without_text(f"{opening})"))
    own, result = opening[:last].rstrip("; ")[: -len("ioxl")], opening[last:]
    return f"={result}" if own == "=LET(" else f"{own}{result})"


def _without_text(formula: str) -> str:
    return _QUOTED.sub(lambda text: " " * len(text[0]), formula)


def _last_argument(call: str) -> int:
    """Where it starts, in a call with no quoted text; 0 if more follows the call."""
    depth = start = 0
    for place, letter in enumerate(call[:-1]):
        depth += (letter in "({") - (letter in ")}")
        if letter == ")" and depth == 0:
            return 0
        if letter == ";" and depth == 1:
            start = place + 1
    return start


def _obstacle(old: Any, new: Any) -> str:
    """What Calc would refuse to write over, in silence, or would hide the result behind."""
    for cell in (cell for block in _gained(old, new, FORMULAS) for cell in block.queryContentCells(FORMULAS).Cells):
        if _is_array(cell):
            return f"another array formula is at {address(cell)}"
    whole = new.Spreadsheet.createCursorByRange(new)
    whole.collapseToMergedArea()
    return "some cells there are merged" if new.getIsMerged() or whole.RangeAddress != new.RangeAddress else ""


def _gained(old: Any, new: Any, kinds: int) -> list[Any]:
    """The blocks of filled cells that are in ``new`` and not in ``old``. Both start at the same cell."""
    rows, columns = new.Rows.Count, new.Columns.Count
    kept_rows, kept_columns = min(rows, old.Rows.Count), min(columns, old.Columns.Count)
    beside, below = (kept_columns, 0, columns - 1, kept_rows - 1), (0, kept_rows, columns - 1, rows - 1)
    strips = [new.getCellRangeByPosition(*box) for box in (beside, below) if box[0] <= box[2] and box[1] <= box[3]]
    return [block for strip in strips for block in strip.queryContentCells(kinds)]


def _is_array(cell: Any) -> bool:
    return cell.Formula.startswith("{=")


def described(result: Result) -> str:
    return f"The result has {_counted(result.height, 'row')} and {_counted(result.width, 'column')}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def first_address(cells: Any) -> str:
    return address(cells).partition(":")[0]


def address(cells: Any) -> str:
    return cells.AbsoluteName.rpartition(".")[2].replace("$", "")
