"""The menu's commands on a formula. LibreOffice's own Python runs this, from ioxl.oxt. Each is one step to undo."""

from typing import Any

from .fitting import Block, Refusal, described, first_address, undo_step


def fit(book: Any, selection: Any, dialogs: Any) -> None:
    """It asks before it replaces anything."""
    block = _selected(book, selection)
    result = block.measure()
    if result.failure:
        raise Refusal(f"The formula fails, so its block was left as it is. {result.failure}")
    if block.fits(result.height, result.width):
        dialogs.say(f"{described(result)}, and its block fits it already.")
        return
    if taken := block.occupied(result):
        count = sum(cells.Rows.Count * cells.Columns.Count for cells in taken)
        question = f"Replace what is in {count:,} of those cells, from {first_address(taken[0])}?"
        if not dialogs.confirm(f"{block.needs(result)}. {question}"):
            return
    with undo_step(book, "Fit result"):
        new = block.resize(result.height, result.width)
    book.CurrentController.select(new)


def edit(book: Any, selection: Any, dialogs: Any) -> None:
    """Calc edits an array formula only with its whole block selected, and would show it in its wrapper."""
    block = _selected(book, selection)
    text = block.translated(block.formula, "Formula", "FormulaLocal")
    while text := dialogs.edit("Edit formula", text):
        block.formula = block.translated(f"={text.strip().removeprefix('=')}", "FormulaLocal", "Formula")
        try:
            block.measure()
        except Refusal as reason:
            dialogs.warn(str(reason))
        else:
            with undo_step(book, "Edit formula"):
                block.resize(1, 1)  # from which it spills, as if it had been typed
            return


def _selected(book: Any, selection: Any) -> Block:
    cell = None if selection is None else selection.getCellByPosition(0, 0)
    if cell is None or cell.Type.value != "FORMULA":
        raise Refusal("Select a cell of the formula first.")
    return Block(book, cell)
