"""Formulas that fill their blocks by themselves. LibreOffice's own Python runs this, from ioxl.oxt.

A formula that calls ioxl is fitted when it is typed. From then on it shows #N/A whenever its result changes size, so
after each change to the workbook those are looked for, and fitted again. No list of them is kept that could go stale.
"""

from __future__ import annotations  # that Python may be older than ioxl's

from collections.abc import Iterator
from typing import Any

import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.document import XUndoManagerListener
from com.sun.star.frame.InfobarType import WARNING
from com.sun.star.task import XJob
from com.sun.star.util import XChangesListener, XModifyListener

from .fitting import ERROR_RESULT, FORMULAS, MARK, Block, Refusal, Result, address, first_address, undo_step
from .tidying import Tidier

_CALL = "ORG.IOXL.FUNCTIONS."
_NOT_AVAILABLE = 32767
_MOST_ROUNDS = 30  # one for each formula in a chain that reads the last one's block; a circle would never end
_BAR = "ioxl"

WATCHERS: dict[str, Watcher] = {}


class Opening(unohelper.Base, XJob):
    """The office runs this for each workbook that is opened or made."""

    def __init__(self, context: Any) -> None:
        self.context = context

    def execute(self, arguments: Any) -> None:
        environment = next(given.Value for given in arguments if given.Name == "Environment")
        book = next(given.Value for given in environment if given.Name == "Model")
        if book.supportsService("com.sun.star.sheet.SpreadsheetDocument"):
            watcher(self.context, book)


def watcher(context: Any, book: Any) -> Watcher:
    if book.RuntimeUID not in WATCHERS:
        WATCHERS[book.RuntimeUID] = Watcher(context, book)
    return WATCHERS[book.RuntimeUID]


class Watcher(unohelper.Base, XChangesListener, XModifyListener, XUndoManagerListener, XCallback):
    """Keeps one workbook's blocks fitted."""

    def __init__(self, context: Any, book: Any) -> None:
        self.book, self.key = book, book.RuntimeUID
        self.later = context.ServiceManager.createInstanceWithContext("com.sun.star.awt.AsyncCallback", context)
        self.edited: list[Any] = []
        self.is_due, self.warning = False, ""
        # Looking for errors makes Calc calculate every sheet, which other workbooks are spared.
        self.has_blocks = any(map(_holds_a_block, book.Sheets))
        book.addChangesListener(self)
        book.addModifyListener(self)
        book.UndoManager.addUndoManagerListener(self)
        self.is_ours = book.DocumentProperties.Author == "ioxl"
        is_in_view = not any(given.Name == "Hidden" and given.Value for given in book.Args)
        self.tidier = Tidier(book) if self.is_ours and is_in_view else None
        if self.tidier or (self.has_blocks and is_in_view):
            self._schedule()

    def expect_blocks(self) -> None:
        self.has_blocks = True
        self._schedule()

    def changesOccurred(self, event: Any) -> None:
        self.edited += [change.ReplacedElement for change in event.Changes]
        self._schedule()

    def undoActionAdded(self, event: Any) -> None:
        """The only sign that Calc gives of Ctrl+Shift+Enter."""
        cells = self.book.CurrentSelection
        if not self.is_due and getattr(cells, "ArrayFormula", None):
            self.edited.append(cells)
            self._schedule()

    def _ignore(self, event: Any) -> None:
        """The other events of Undo."""

    actionUndone = actionRedone = allActionsCleared = redoActionsCleared = resetAll = _ignore
    enteredContext = enteredHiddenContext = leftContext = leftHiddenContext = cancelledContext = _ignore

    def modified(self, event: Any) -> None:
        if self.has_blocks or self.tidier:
            self._schedule()

    def disposing(self, event: Any) -> None:
        WATCHERS.pop(self.key, None)

    def _schedule(self) -> None:
        """Calc is in the middle of its own change, so ours waits until that is done."""
        if not self.is_due:
            self.is_due = True
            self.later.addCallback(self, None)

    def notify(self, data: Any) -> None:
        try:
            if self.key in WATCHERS:
                self._warn(self._settle())
                if self.tidier:
                    self.tidier.tidy()
        finally:
            self.edited, self.is_due = [], False

    def _settle(self) -> list[str]:
        """Fit all that needs it, and say what could not be."""
        troubles = [self._fit(block)[1] for block in self._typed()]
        self.has_blocks = self.has_blocks or any(map(_holds_a_block, self.edited))
        outcomes: list[tuple[bool, str]] = []
        for _ in range(_MOST_ROUNDS if self.has_blocks else 0):
            outcomes = [self._fit(block) for sheet in self.book.Sheets for block in _misfits(self.book, sheet)]
            if not any(changed for changed, _ in outcomes):
                break
        return [trouble for trouble in dict.fromkeys(troubles + [trouble for _, trouble in outcomes]) if trouble]

    def _typed(self) -> Iterator[Block]:
        """The formulas that the user has just entered. What Undo brings back stays as it was."""
        if self.book.UndoManager.isRedoPossible():
            return
        for cells in list(self.edited):
            cell = cells.getCellByPosition(0, 0)
            if cell.Type.value == "FORMULA" and _CALL in cell.Formula.upper():
                block = Block(self.book, cell)
                is_whole = block.cells.RangeAddress == cells.RangeAddress
                is_sized_on_purpose = block.is_array and self.is_ours and not block.is_guarded
                if is_whole and not is_sized_on_purpose:
                    yield block

    def _fit(self, block: Block) -> tuple[bool, str]:
        """Whether the block was changed, and why it does not show its result."""
        place = f"{block.sheet.Name}.{address(block.first)}"
        try:
            result = block.measure()
        except Refusal as reason:
            return False, f"{place}: {reason}"
        if result.is_number and not block.is_guarded:
            return False, ""
        trouble = _lack_of_room(block, result)
        size = (1, 1) if trouble else (result.height, result.width)
        if is_changed := not block.fits(*size):
            with undo_step(self.book, "Fit result", joins_last=True):
                block.resize(*size)
        return is_changed, trouble and f"{place}: {result.failure or trouble}"

    def _warn(self, troubles: list[str]) -> None:
        """In a bar above the sheet, which goes when the trouble does. If the user closes it, it stays closed."""
        view = self.book.CurrentController
        warning = "".join(troubles[:1]) + (f" ({len(troubles) - 1} more after this.)" if troubles[1:] else "")
        if warning != self.warning and view is not None:
            if view.hasInfobar(_BAR):
                view.removeInfobar(_BAR)
            if warning:
                view.appendInfobar(_BAR, "ioxl", warning, WARNING, (), True)
        self.warning = warning


def _lack_of_room(block: Block, result: Result) -> str:
    try:
        taken = block.occupied(result)
    except Refusal as reason:
        return str(reason)
    if not taken:
        return ""
    cure = "Clear those cells, and it fills them by itself."
    return f"{block.needs(result)}, but {first_address(taken[0])} is not empty. {cure}"


def _search(cells: Any) -> Any:
    search = cells.createSearchDescriptor()
    search.SearchString = MARK
    return search


def _holds_a_block(cells: Any) -> bool:
    formulas = cells.queryContentCells(FORMULAS)
    return bool(formulas.Count and formulas.findFirst(_search(formulas)))


def _misfits(book: Any, sheet: Any) -> Iterator[Block]:
    """The fitted formulas that show #N/A."""
    errors = sheet.queryFormulaCells(ERROR_RESULT)
    found = errors.findAll(_search(errors)) if errors.Count else None
    blocks = []
    while found and found.Count:
        blocks.append(Block(book, found.getByIndex(0).getCellByPosition(0, 0)))
        found.addRangeAddress(blocks[-1].cells.RangeAddress, True)  # only what is there can be removed
        found.removeRangeAddress(blocks[-1].cells.RangeAddress)
    return (block for block in blocks if block.is_guarded and block.first.getError() == _NOT_AVAILABLE)
