"""The ioxl menu, as LibreOffice's own Python runs it. It gathers what a command needs; ``ioxl.menu`` does the work.

This file is copied into ioxl.oxt beside settings.json. It is never imported from the package.
"""

import json
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.beans import PropertyValue
from com.sun.star.task import XJobExecutor
from ioxl_calc import block_commands, spilling
from ioxl_calc.dialogs import Dialogs
from ioxl_calc.fitting import CONTENTS, ERROR_RESULT, Refusal, address
from ioxl_calc.link import ERROR_CODES, the_worker

HERE = Path(__file__).parent
SETTINGS = json.loads((HERE / "settings.json").read_text(encoding="utf-8"))
WORKER = the_worker(*SETTINGS["command"])

_ERROR_TEXTS = {code: text for text, code in ERROR_CODES.items()}


def _properties(**values: Any) -> tuple[Any, ...]:
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Menu(unohelper.Base, XJobExecutor):
    def __init__(self, context: Any) -> None:
        self.context = context

    def trigger(self, name: str) -> None:
        command = Command(self.context)
        try:
            getattr(command, f"with_{SETTINGS['needs'][name]}")(name)
        except Refusal as reason:
            command.dialogs.warn(str(reason))
        except Exception as error:  # the office would say nothing
            command.dialogs.warn(f"Calc could not finish ({str(error)[:300]}). Close any dialog, and try again.")
        finally:
            if WORKER.process:
                WORKER.call("tidy", ())  # its temporary files


class Command:
    """One use of the menu."""

    def __init__(self, context: Any) -> None:
        self.context = context
        self.desktop = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        self.book = self.desktop.getCurrentComponent()
        self.dialogs = Dialogs(context, self.book.CurrentController.Frame.ContainerWindow)

    def with_nothing(self, name: str) -> None:
        self.perform(name)

    def with_template(self, name: str) -> None:
        choices = self.ask("templates")
        if choices:
            place = self.dialogs.choose("New from template", [f"{label}:  {purpose}" for _, label, purpose in choices])
            if place is not None:
                self.perform(name, choices[place][0])

    def with_function(self, name: str) -> None:
        cells = self.selection()
        if cells is None or cells.queryContentCells(CONTENTS).Count:
            self.dialogs.warn("Select an empty cell, with room for the result below it and to its right.")
            return

        def find(question: str) -> Any:
            return WORKER.call(name, (question,))[0][1]

        if self.ask(name, "") and (chosen := self.dialogs.search("Find a function", find, SETTINGS["none"])):
            # On a cell that holds a call, the Function Wizard opens with a box for each argument, under its name.
            cells.getCellByPosition(0, 0).FormulaLocal = f"={chosen}()"
            self.book.CurrentController.select(cells.getCellByPosition(0, 0))
            manager = self.context.ServiceManager
            helper = manager.createInstanceWithContext("com.sun.star.frame.DispatchHelper", self.context)
            helper.executeDispatch(self.book.CurrentController.Frame, ".uno:FunctionDialog", "", 0, ())

    def with_table(self, name: str) -> None:
        table = self.selection()
        if table is None:
            self.dialogs.warn("Select the table as one block of cells, with its labels and totals.")
            return
        sheet, at = table.Spreadsheet, table.RangeAddress
        used = sheet.createCursor()
        used.gotoEndOfUsedArea(False)
        left, top, right, bottom = 0, 0, used.RangeAddress.EndColumn, used.RangeAddress.EndRow
        if (at.StartColumn, at.StartRow) != (at.EndColumn, at.EndRow):  # one cell stands for the whole sheet
            left, top = at.StartColumn, at.StartRow
            right, bottom = max(left, min(right, at.EndColumn)), max(top, min(bottom, at.EndRow))
        table = sheet.getCellRangeByPosition(left, top, right, bottom)
        self.perform(name, _cells(table), self.book.Title, sheet.Name, address(table))

    def with_block(self, name: str) -> None:
        getattr(block_commands, name)(self.book, self.selection(), self.dialogs)
        spilling.watcher(self.context, self.book).expect_blocks()

    def with_workbook(self, name: str) -> None:
        if not self.book.isAutomaticCalculationEnabled():
            self.dialogs.warn("Results may be out of date. Turn on Data > Calculate > AutoCalculate, and try again.")
            return
        is_local = self.book.URL.startswith("file:")
        original = uno.fileUrlToSystemPath(self.book.URL) if is_local else self.book.Title
        has_macros = original.lower().endswith(".xlsm")
        suffix, kind = (".xlsm", "Calc MS Excel 2007 VBA XML") if has_macros else (".xlsx", "Calc MS Excel 2007 XML")
        folder = self.book.URL.rpartition("/")[0] if is_local else ""
        target = self.dialogs.save_as("Save a copy for sharing", folder, f"{Path(original).stem}-values{suffix}")
        for _, draft in self.ask("draft", suffix) if target else ():
            self.book.storeToURL(uno.systemPathToFileUrl(draft), _properties(FilterName=kind))
            # The dialog has asked about replacing, but only for the name as it returned it.
            self.perform(name, draft, original, target, target.lower().endswith(suffix))

    def selection(self) -> Any:
        """None unless it is one block of cells."""
        chosen = self.book.CurrentSelection
        is_block = hasattr(chosen, "supportsService") and chosen.supportsService("com.sun.star.sheet.SheetCellRange")
        return chosen if is_block else None

    def ask(self, name: str, *arguments: Any) -> Any:
        """The worker's reply; nothing if it failed, once the user has been told."""
        status = self.book.CurrentController.StatusIndicator
        status.start("ioxl is working...", 0)
        try:
            reply = WORKER.call(name, arguments)
        finally:
            status.end()
        if isinstance(reply[0][0], float) or reply[0][0] == "warn":  # the first is the link's error row
            self.dialogs.warn(reply[0][1])
            return ()
        return reply

    def perform(self, name: str, *arguments: Any) -> None:
        for step, text in self.ask(name, *arguments):
            if step in ("open", "calculate"):  # as a template, so that it is untitled
                url = uno.systemPathToFileUrl(text)
                opened = self.desktop.loadComponentFromURL(url, "_blank", 0, _properties(AsTemplate=True))
                if step == "calculate":
                    opened.calculateAll()
            elif step == "say":
                self.dialogs.say(text)
            elif step == "confirm" and self.dialogs.confirm(text):
                self.perform(name, *arguments[:-1], True)


def _cells(table: Any) -> list[list[Any]]:
    """Calc gives an error cell as None, which ioxl would take for a blank."""
    rows, at = [list(row) for row in table.getDataArray()], table.RangeAddress
    for block in table.queryFormulaCells(ERROR_RESULT).RangeAddresses:
        for r in range(block.StartRow - at.StartRow, block.EndRow - at.StartRow + 1):
            for c in range(block.StartColumn - at.StartColumn, block.EndColumn - at.StartColumn + 1):
                rows[r][c] = _ERROR_TEXTS.get(table.getCellByPosition(c, r).getError(), "#VALUE!")
    return rows


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Menu, SETTINGS["menu"], (SETTINGS["menu"],))
g_ImplementationHelper.addImplementation(spilling.Opening, SETTINGS["opening"], (SETTINGS["opening"],))
