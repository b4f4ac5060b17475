"""Runs in a Python that has uno, and does to LibreOffice what driver.py asks, a JSON line at a time."""

import collections
import contextlib
import itertools
import json
import re
import sys
import threading
import time

import uno
import unohelper
from com.sun.star.accessibility.AccessibleRole import (
    ALERT,
    DIALOG,
    DOCUMENT_SPREADSHEET,
    LIST,
    LIST_ITEM,
    MENU_BAR,
    PUSH_BUTTON,
    STATIC,
    TEXT,
)
from com.sun.star.awt import XCallback
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.uno import RuntimeException
from com.sun.star.util import URL

FORMULA_CELLS, ERROR_RESULT = 16, 4
ERRORS = {32767: "#N/A", 519: "#VALUE!", 532: "#DIV/0!", 503: "#NUM!", 524: "#REF!", 525: "#NAME?", 521: "#NULL!"}
FILTERS = {"xlsx": "Calc MS Excel 2007 XML", "xls": "MS Excel 97", "ods": "calc8", "pdf": "calc_pdf_Export"}


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def within(at):
    return itertools.product(range(at.StartRow, at.EndRow + 1), range(at.StartColumn, at.EndColumn + 1))


def places(cells):
    return [place for at in (cells.RangeAddresses if cells else ()) for place in within(at)]


def error_cells(bridge, area):
    """(row, column, text) for each cell of a range or sheet that shows an error.

    Asking for each takes a millisecond, so the #N/A that pads a large block is found by one call of ISNA.
    """
    found, sheet = places(area.queryFormulaCells(ERROR_RESULT)), area.Spreadsheet
    padding = set()
    if len(found) > 100:
        (top, left), (bottom, right) = (map(end, zip(*found, strict=True)) for end in (min, max))
        box = sheet.getCellRangeByPosition(left, top, right, bottom)
        is_na = bridge.service("com.sun.star.sheet.FunctionAccess").callFunction("ISNA", (box,))
        padding = {(row, column) for row, column in found if is_na[row - top][column - left]}
    for row, column in found:
        code = 32767 if (row, column) in padding else sheet.getCellByPosition(column, row).getError()
        yield row, column, ERRORS.get(code, f"Err:{code}")


class OnMainThread(unohelper.Base, XCallback):
    """Has the office do something as it would for a click."""

    def __init__(self, bridge, work):
        self.work, self.done = work, threading.Event()
        bridge.service("com.sun.star.awt.AsyncCallback").addCallback(self, None)

    def notify(self, _):
        try:
            self.work()
        finally:
            self.done.set()

    def wait(self):
        self.done.wait()


def items(menu):
    return [menu.getItemId(place) for place in range(menu.getItemCount())]


def controls(window):
    """Everything in a window but a sheet's cells and the menus, as a screen reader finds it."""
    context = window.getAccessibleContext()
    if context.getAccessibleRole() in (DOCUMENT_SPREADSHEET, MENU_BAR):
        return
    yield context
    for place in range(context.getAccessibleChildCount()):
        with contextlib.suppress(RuntimeException, AttributeError):  # some have no face in Python
            yield from controls(context.getAccessibleChild(place))


def is_open(window):
    try:
        return window.isVisible() and window.getAccessibleContext().getAccessibleRole() in (ALERT, DIALOG)
    except (RuntimeException, AttributeError):  # it has just closed
        return False


def answer(bridge, dialog, reply):
    """Press the button ``reply``, or else pick or type it and go on. Returns what the dialog showed."""
    found = collections.defaultdict(list)
    for control in controls(dialog):
        found[control.getAccessibleRole()].append(control)
    buttons = {button.getAccessibleName().lower(): button for button in found[PUSH_BUTTON]}
    if "save" in buttons:
        field = next(box for box in found[TEXT] if box.getAccessibleName().startswith("File name"))
        shown = field.Text
        if reply not in buttons:
            field.setText(reply)
            reply = "save"
    elif found[TEXT] and not found[LIST]:  # a formula to edit
        shown = found[TEXT][0].Text
        if reply not in buttons:
            found[TEXT][0].setText(reply)
            reply = "ok"
    else:
        shown = "\n".join(control.Text for control in found[LIST_ITEM] or found[STATIC])
        if reply not in buttons:
            found[LIST][0].selectAccessibleChild([line.split(":")[0] for line in shown.split("\n")].index(reply))
            reply = "ok"
    OnMainThread(bridge, lambda: buttons[reply].doAccessibleAction(0))  # not waited for: it may open another dialog
    return shown


class Bridge:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        deadline = time.monotonic() + 180
        while True:
            try:
                self.context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                break
            except NoConnectException:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.1)
        self.desktop = self.service("com.sun.star.frame.Desktop")
        self.books = []

    def service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(name, self.context)

    def open(self, url, hidden):
        book = self.desktop.loadComponentFromURL(url, "_blank", 0, properties(Hidden=hidden))
        if book is None:
            raise OSError(f"LibreOffice could not open {url}")
        self.books.append(book)
        return len(self.books) - 1

    def help(self, name):
        found = self.service("com.sun.star.sheet.FunctionDescriptions").getByName(name)
        found = {item.Name: item.Value for item in found}
        return found["Description"], [[one.Name, one.Description, one.IsOptional] for one in found["Arguments"]]

    def area(self, book, where):
        book = self.books[book]
        if book.NamedRanges.hasByName(where):
            return book.NamedRanges.getByName(where).ReferredCells
        if book.Sheets.hasByName(where):
            cursor = book.Sheets.getByName(where).createCursor()
            cursor.gotoEndOfUsedArea(True)
            return cursor
        name, _, cells = where.rpartition("!")
        sheet = book.Sheets.getByName(name.strip("'").replace("''", "'")) if name else book.Sheets.getByIndex(0)
        return sheet.getCellRangeByName(cells)

    def block(self, book, where, height, width):
        area = self.area(book, where)
        at = area.RangeAddress
        if height is None:
            return area
        left, top = at.StartColumn, at.StartRow
        return area.Spreadsheet.getCellRangeByPosition(left, top, left + width - 1, top + height - 1)

    def read(self, book, where):
        area = self.area(book, where)
        rows, at = [list(row) for row in area.getDataArray()], area.RangeAddress
        for row, column, text in error_cells(self, area):
            rows[row - at.StartRow][column - at.StartColumn] = {"error": text}
        return rows

    def write(self, book, where, rows):
        area = self.block(book, where, len(rows), len(rows[0]))
        area.setDataArray(tuple(tuple("" if cell is None else cell for cell in row) for row in rows))

    def clear(self, book, where):
        self.area(book, where).clearContents(1 | 2 | 4 | FORMULA_CELLS)

    def enter(self, book, where, formula, height, width):
        area = self.block(book, where, height, width)
        parser = self.books[book].createInstance("com.sun.star.sheet.FormulaParser")
        parser.FormulaConvention = uno.getConstantByName("com.sun.star.sheet.AddressConvention.XL_A1")
        parser.CompileEnglish = False
        tokens = parser.parseFormula(formula, area.getCellByPosition(0, 0).CellAddress)
        area.setArrayTokens(tokens)
        return f"{area.Spreadsheet.Name}!{area.AbsoluteName.rpartition('.')[2]}"

    def formula(self, book, where):
        return self.area(book, where).getCellByPosition(0, 0).getFormula()

    def as_typed(self, book, where):
        return self.area(book, where).getCellByPosition(0, 0).FormulaLocal.strip("{}")

    def arrays(self, book):
        """Each array formula that calls ioxl, by its block."""
        found = {}
        for sheet in self.books[book].Sheets:
            seen = set()
            for row, column in places(sheet.queryContentCells(FORMULA_CELLS)):
                if (row, column) in seen or not (cell := sheet.getCellByPosition(column, row)).Formula.startswith("{"):
                    continue
                block = sheet.createCursorByRange(cell)
                block.collapseToCurrentArray()
                seen.update(within(block.RangeAddress))
                if "IOXL" in cell.Formula:
                    found[f"{sheet.Name}!{block.AbsoluteName.rpartition('.')[2].replace('$', '')}"] = cell.Formula
        return found

    def recalculate(self, book):
        start = time.perf_counter()
        self.books[book].calculateAll()
        return time.perf_counter() - start

    def time_change(self, book, where, number, result):
        """Seconds from changing a number until a result that depends on it can be read."""
        cell, last = self.area(book, where), self.area(book, result).getCellByPosition(0, 0)
        start = time.perf_counter()
        cell.getCellByPosition(0, 0).setValue(number)
        last.getValue()
        return time.perf_counter() - start

    def address(self, book, where, row, column):
        cell = self.area(book, where).getCellByPosition(column, row)
        return f"{cell.Spreadsheet.Name}!{cell.AbsoluteName.rpartition('.')[2]}"

    def catch_up(self, book):
        """Calc leaves a formula that is out of view until something reads it."""
        self.books[book].calculate()

    def errors(self, book):
        sheets = self.books[book].Sheets
        return [[name, *error] for name in sheets.ElementNames for error in error_cells(self, sheets.getByName(name))]

    def sheets(self, book):
        return self.books[book].Sheets.ElementNames

    def names(self, book):
        return self.books[book].NamedRanges.ElementNames

    def add_sheet(self, book, name):
        sheets = self.books[book].Sheets
        sheets.insertNewByName(name, sheets.Count)

    def menu(self, book):
        """The address of each command in the ioxl menu of the workbook's window, by its label."""
        layout = self.books[book].CurrentController.Frame.LayoutManager
        bar = layout.getElement("private:resource/menubar/menubar").XMenuBar
        (own,) = (bar.getPopupMenu(item) for item in items(bar) if bar.getItemText(item).replace("~", "") == "ioxl")
        return {own.getItemText(item).replace("~", ""): own.getCommand(item) for item in items(own) if item}

    def _click(self, book, label, selection):
        controller = self.books[book].CurrentController
        self.desktop.setActiveFrame(controller.Frame)
        if selection:
            controller.select(self.area(book, selection))
        _, url = self.service("com.sun.star.util.URLTransformer").parseStrict(URL(Complete=self.menu(book)[label]))
        return OnMainThread(self, lambda: controller.Frame.queryDispatch(url, "", 0).dispatch(url, ()))

    def start(self, book, label, selection):
        """Click a command, and leave its dialogs to the keyboard."""
        self._click(book, label, selection)

    def active_dialog(self, book):
        """Its title; empty if a workbook's window has the keyboard, and None if nothing has."""
        window = self.service("com.sun.star.awt.Toolkit").ActiveTopWindow
        return window and (window.getAccessibleContext().getAccessibleName() if is_open(window) else "")

    def focus(self, book, name):
        """Go to the box that has this name in the active dialog."""
        shown = controls(self.service("com.sun.star.awt.Toolkit").ActiveTopWindow)
        box = next(one for one in shown if one.getAccessibleRole() == TEXT and name in one.getAccessibleName())
        OnMainThread(self, box.grabFocus).wait()

    def choose(self, book, label, selection, answers):
        before = list(self.desktop.Components)
        click = self._click(book, label, selection)
        toolkit, texts, answers = self.service("com.sun.star.awt.Toolkit"), [], list(answers)
        answered = []
        while not click.done.wait(0.1):
            for window in map(toolkit.getTopWindow, range(toolkit.getTopWindowCount())):
                if window not in answered and is_open(window):
                    texts.append(answer(self, window, answers.pop(0) if answers else "ok"))
                    answered.append(window)
        opened = [one for one in self.desktop.Components if one not in before]
        self.books += opened
        return texts, list(range(len(self.books) - len(opened), len(self.books)))

    def type(self, book, where, formula):
        """As Enter would, with no array. Calc's own spelling."""
        self.area(book, where).setFormula(formula)

    def command(self, book, name, where=None, settings=None):
        """One of Calc's own commands, as its window gives it, and all that the add-in does in answer."""
        controller, helper = self.books[book].CurrentController, self.service("com.sun.star.frame.DispatchHelper")
        if where:
            controller.select(self.area(book, where))
        arguments = properties(**settings or {})
        OnMainThread(self, lambda: helper.executeDispatch(controller.Frame, f".uno:{name}", "", 0, arguments)).wait()
        self.settle(book)

    def settle(self, book):
        OnMainThread(self, lambda: None).wait()

    def warning(self, book):
        """The text in the bar above the sheet."""
        self.settle(book)
        controller = self.books[book].CurrentController
        if not controller.hasInfobar("ioxl"):
            return ""
        labels = (
            one for one in controls(controller.Frame.ContainerWindow) if one.getAccessibleRole() in (STATIC, TEXT)
        )
        return next(label.Text for label in labels if re.match(r"\w+\.[A-Z]+\d+: ", label.Text))

    def print_area(self, book, where):
        area = self.area(book, where)
        area.Spreadsheet.setPrintAreas((area.RangeAddress,))

    def merge(self, book, where):
        self.area(book, where).merge(True)

    def protect(self, book):
        self.books[book].Sheets.getByIndex(0).protect("")

    def stop_calculating(self, book):
        self.books[book].enableAutomaticCalculation(False)

    def start_calculating(self, book):
        self.books[book].enableAutomaticCalculation(True)

    def undo(self, book):
        self.books[book].UndoManager.undo()

    def state(self, book):
        """Where it is saved, and whether it has been changed since."""
        return self.books[book].URL, self.books[book].isModified()

    def save(self, book, url):
        self.books[book].storeToURL(url, properties(FilterName=FILTERS[url.rpartition(".")[2]]))

    def close(self, book):
        if self.books[book] is not None:
            self.books[book].close(True)
            self.books[book] = None


def main():
    bridge = Bridge(sys.argv[1])
    for line in sys.stdin:
        action, *arguments = json.loads(line)
        try:
            reply = {"value": getattr(bridge, action)(*arguments)}
        except Exception as error:
            reply = {"failure": f"{action}{tuple(arguments)!s:.200}: {type(error).__name__}: {error}"}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
