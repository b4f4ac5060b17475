"""The ioxl menu: each command's label, tip and work. Excel's ribbon tab and Calc's menu are written from this.

A host gathers what a command ``needs``, and calls ``perform`` in a process of ioxl's. The reply is the steps that
the host is to take: "say" or "warn" a text, "open" a file as a new workbook or open and "calculate" it, or "confirm"
and ask again with the last argument true.
"""

import contextlib
import functools
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ioxl.errors import CellError, InputError, explained
from ioxl.saving import write_whole
from ioxl.scratch import scratch_folder

Steps = list[tuple[str, Any]]
Action = Callable[..., Steps]
Needs = Literal["template", "function", "table", "workbook", "block", "nothing"]

TITLE = "ioxl"
NO_FUNCTION = "No function's help has those words. Try others, or clear the question to see them all."
_EXAMPLE = "+example"
_PAIR = "Each is checked against the other: select both, one below the other, or enter =SUTCHECK(supply, use)."
_ROLES = "Or choose Roles of supply and use in the ioxl menu, and correct the roles there."
_MESSAGE_LENGTH = 1000  # Excel's message box cuts a text at about 1,024 characters


class Command(NamedTuple):
    name: str
    label: str
    group: str
    needs: Needs
    tip: str
    icon: str = ""  # one of Office's own

    @property
    def is_only_in_calc(self) -> bool:
        return self.needs == "block"


COMMANDS: dict[str, Command] = {}  # in the menu's order
_ACTIONS: dict[str, Callable[..., Any]] = {}


def perform(name: str, arguments: Sequence[Any]) -> Steps:
    """Never raises: a failure is a step too."""
    try:
        return _ACTIONS[name](*arguments)
    except Exception as error:
        return [("warn", explained(error, "Please report it, with the workbook."))]


def _command(label: str, group: str, needs: Needs, icon: str) -> Callable[[Action], Action]:
    """Declares a command. The first line of its docstring is its tip."""

    def declare(action: Action) -> Action:
        name, tip = action.__name__.lstrip("_"), str(action.__doc__).partition("\n")[0]
        COMMANDS[name], _ACTIONS[name] = Command(name, label, group, needs, tip, icon), action
        return action

    return declare


def template_choices() -> list[tuple[str, str, str]]:
    """The key, label and purpose of each: empty, and with its example."""
    from ioxl.books.templates import templates

    forms = (("", ""), (_EXAMPLE, ", with an example"))
    known = (one for one in templates().values() if one.has_empty_form)
    return [(one.name + key, one.name + words, one.summary) for one in known for key, words in forms]


@_command("New from template", "Start", "template", "FileNew")
def _new(key: str) -> Steps:
    """Open a new workbook to paste your own data into, or one filled with an example."""
    from ioxl.books import templates

    name = key.removesuffix(_EXAMPLE)
    return [("open", _written(name, templates.new(name, example=name != key).data))]


@_command("Find a function", "Formula", "function", "FunctionWizard")
def _find(question: str) -> Steps:
    """Type your question, choose a function that answers it, and fill in its arguments by name."""
    from ioxl.menu.finder import find

    return [("found", [tuple(one) for one in find(question)])]


# Calc's own Python does these: see hosts/calc/block_commands.py.
for _name, _label, _tip in (
    ("edit", "Edit formula", "Change the formula that fills the selected cell's block."),
    ("fit", "Fit result", "Resize a fixed block, such as one saved by Excel, to its result, and keep it so."),
):
    COMMANDS[_name] = Command(_name, _label, "Formula", "block", _tip)


@_command("Check the selected table", "Table", "table", "AcceptInvitation")
def _check(cells: Any, book: str, sheet: str, address: str) -> Steps:
    """Test a symmetric table, selected with its labels and totals. With one cell selected, the whole sheet is read."""
    from ioxl.menu.checking import checked
    from ioxl.tables.supply_use.roles import CURE

    try:
        function, checks = checked(_rows(cells))
    except InputError as error:
        raise InputError(f"{sheet}!{address} could not be read. {error}") from None
    if not checks:
        return [("say", f"{sheet}!{address} looks like a supply or a use table. {_PAIR}")]
    doubts = [row for status in ("Fail", "Warning") for row in checks if row[1] == status]
    verdict = "it needs a look" if doubts else "no check found a fault"
    lines = [f"{sheet}!{address}: {verdict}.", *(str(row[4]) for row in checks[:1] if row not in doubts)]
    lines += [f"{status}, {check}{f' ({where})' if where else ''}: {note}" for check, status, _, where, note in doubts]
    lines = [line.replace(CURE, _ROLES) for line in lines]
    formula = f"={function}({address if function == 'IOCHECK' else 'supply, use'})"
    if function == "IOCHECK" and checks[0][1] == "Fail":
        lines.append(f"Is it a supply or a use table? {_PAIR}")
    return [("warn" if doubts else "say", _message(lines, f"For every check, enter {formula} on that sheet."))]


@_command("Roles of supply and use", "Table", "table", "PropertySheet")
def _roles(cells: Any, book: str, sheet: str, address: str) -> Steps:
    """Open a new workbook that shows how the selected supply and use tables are read, and takes your corrections."""
    from ioxl.menu.checking import supply_and_use
    from ioxl.menu.pair_book import pair_workbook

    if not (tables := supply_and_use(_rows(cells))):
        raise InputError(f"{sheet}!{address} holds no table. Select a supply table, a use table, or both, with labels.")
    return [("open", _written("roles", pair_workbook(tables)))]


@_command("Report on the selected table", "Table", "table", "ChartTypeColumnInsertGallery")
def _report(cells: Any, book: str, sheet: str, address: str) -> Steps:
    """Open a new workbook with the table's multipliers, linkages and charts. Yours is not changed."""
    from ioxl.books.report import report

    rows = _rows(cells)
    try:
        built = report(rows, f"{book}#{sheet}!{address}")
    except InputError as error:
        cure = "Select the table with its labels and totals. Check the selected table shows how it is read."
        raise InputError(f"There is no report on {sheet}!{address}. {error}\n\n{cure}") from None
    return [("open", _written("report", built.data))]


@_command("Save a copy for sharing", "Share", "workbook", "FileSaveAs")
def _share(draft: str, original: str, target: str, replace: bool) -> Steps:
    """Save a copy that opens with no add-in: ioxl's results become values, and other formulas stay live.

    ``draft`` is the open workbook as the host has just saved it, and ``original`` is where the user keeps it.
    """
    from ioxl.converting.freezing import freeze

    suffix, name = Path(draft).suffix, re.split(r"[\\/]", original)[-1]
    file = Path(target if target.lower().endswith(suffix) else target + suffix)
    if "://" in target:  # what Excel gives for a folder on OneDrive or SharePoint
        raise InputError("Choose a folder on this computer for the copy, and move it to the web afterwards.")
    # By name alone, since the original may be known only by its address on the web.
    if file.name.casefold() == name.casefold() or (
        file.exists() and os.path.exists(original) and file.samefile(original)
    ):
        raise InputError(f"{file.name} is the name of the workbook itself, which ioxl never replaces. Give another.")
    if file.exists() and not replace:
        return [("confirm", f"{file} already exists. Replace it?")]
    try:
        data, lines = freeze(Path(draft), name)
    except InputError as error:
        raise InputError(f"No copy was saved: {str(error).partition(f'{suffix}: ')[2] or error}") from None
    write_whole(file, data, bool(replace))
    return [("say", _message(lines, f"Saved {file}"))]


@_command("Self-test", "Support", "nothing", "CalculateNow")
def _selftest() -> Steps:
    """Open a workbook that tries every function against a known answer."""
    from ioxl.books import templates

    return [("calculate", _written("self-test", templates.new("self-test").data))]


@_command("Help", "Support", "nothing", "Help")
def _help() -> Steps:
    """Open a list of every function and its arguments."""
    from ioxl.menu.help import help_workbook

    return [("open", _written("ioxl-help", help_workbook()))]


def _rows(cells: Any) -> list[list[Any]]:
    """The selection as a file's cells would be read, whichever host it came from."""
    from ioxl.cells.grid import Kind, read_grid

    if not isinstance(cells, list | tuple) or all(cell in (None, "") for row in cells for cell in row):
        raise InputError(
            "No table is selected. Go to the sheet that holds it, and select it with its labels and totals."
        )
    grid = read_grid(cells, "the selection", trim=False)
    return [
        [CellError(grid.cell(r, c)) if kind == Kind.ERROR else grid.cell(r, c) for c, kind in enumerate(kinds)]
        for r, kinds in enumerate(grid.kinds.tolist())
    ]


def _message(lines: Sequence[str], last: str) -> str:
    """As many of the lines as fit."""
    shown = list(lines)
    while len("\n\n".join([*shown, last])) > _MESSAGE_LENGTH and len(shown) > 1:
        shown.pop()
    return "\n\n".join([*shown, last])


_until_tidied = contextlib.ExitStack()


@functools.cache
def _scratch() -> Path:
    return _until_tidied.enter_context(scratch_folder())


def _written(name: str, data: bytes) -> str:
    return str(write_whole(_scratch() / f"{name}.xlsx", data, force=True))


def _tidy() -> Steps:
    """The host has read what was written for it."""
    _until_tidied.close()
    _scratch.cache_clear()
    return [("done", "")]


def _draft(suffix: str) -> Steps:
    """Where the host is to save the open workbook."""
    return [("path", str(_scratch() / f"draft{suffix}"))]


_ACTIONS |= {"templates": template_choices, "draft": _draft, "tidy": _tidy}
