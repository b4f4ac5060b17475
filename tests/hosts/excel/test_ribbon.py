"""The ioxl tab: its XML against the Open XML SDK's schema, and its callbacks in the model of Excel."""

import itertools
import json
import re
import zipfile
from importlib.resources import files
from pathlib import Path
from types import SimpleNamespace

import pytest
from lxml import etree
from openxml_audit import FileFormat
from openxml_audit.context import ValidationContext
from openxml_audit.schema.validator import SchemaValidator
from pyopenvba.interpreter._objects import VBAObject

from ioxl import menu
from ioxl.books.templates import templates
from ioxl.functions import definitions
from ioxl.hosts.excel import addin
from ioxl.menu import ribbon, template_choices
from tests.books.compare import cells
from tests.converting.test_convert import packed, parts
from tests.converting.test_freezing import formulas, workbook
from tests.hosts.excel.cases import INVERSE
from tests.hosts.excel.machine import Machine, extend
from tests.hosts.test_menu import TABLE

YES, NO = 6, 7  # vbYes and vbNo
CHECK, REPORT, SHARE = "Check the selected table", "Report on the selected table", "Save a copy for sharing"
SCHEMA = files("openxml_audit") / "data/openxml/schemas/schemas_microsoft_com_office_2009_07_customui.json"
TYPES = {kind["Name"]: kind for kind in json.loads(SCHEMA.read_bytes())["Types"]}
# The model cannot hand an argument back to Python.
DROP = """Public Function Dropped(ByVal control As Object) As String
    Dim content As Variant
    {} control, content
    Dropped = content
End Function
"""


def faults(xml):
    part = SimpleNamespace(xml=etree.fromstring(xml), uri=ribbon.PART)
    context = ValidationContext(file_format=FileFormat.OFFICE_2010)
    found = [error.description for error in SchemaValidator().validate_part(part, context)]
    root = "CT_MenuRoot/mso14:menu" if part.xml.tag.endswith("}menu") else "CT_CustomUI/mso14:customUI"
    return found or undeclared(part.xml, f"mso14:{root}")


def undeclared(element, kind):
    """The validator lets any attribute pass on a tag that has several types, as a button has. Office would not."""
    declared = {own["QName"].lstrip(":") for own in TYPES[kind].get("Attributes", [])}
    inner = {own["Name"].rpartition(":")[2]: own["Name"] for own in TYPES[kind].get("Children", [])}
    below = (undeclared(child, inner[etree.QName(child).localname]) for child in element)
    return [*set(element.attrib) - declared, *itertools.chain(*below)]


@pytest.fixture(scope="module")
def tab(xlam):
    """As Office finds it: by the package's relationship."""
    with zipfile.ZipFile(xlam) as package:
        links = etree.fromstring(package.read("_rels/.rels"))
        (link,) = (link for link in links if link.get("Type").endswith("/2007/relationships/ui/extensibility"))
        return package.read(link.get("Target"))


@pytest.mark.slow
def test_the_tab_and_its_list_of_templates_fit_the_schema(tab):
    listed = ribbon.template_menu(template_choices())
    assert faults(tab) == faults(listed) == []
    ids = re.findall(r' id="(.*?)"', tab.decode() + listed)
    assert len(ids) == len(set(ids))


@pytest.mark.slow
@pytest.mark.parametrize(("right", "wrong"), [(b"onAction", b"onClick"), (b"large", b"huge"), (b"tabs>", b"tab>")])
def test_the_schema_would_catch_a_slip(tab, right, wrong):
    assert faults(tab.replace(right, wrong))


def test_the_tab_has_the_commands_of_the_one_list(tab):
    labels = etree.fromstring(tab).xpath("//*[@tag]/@label")
    assert labels == [command.label for command in menu.COMMANDS.values() if command.needs != "block"]


def test_an_add_in_with_another_tab_is_out_of_date(xlam, settings, tmp_path):
    (tmp_path / "old.xlam").write_bytes(packed(parts(xlam.read_bytes()) | {ribbon.PART: b"<customUI/>"}))
    assert addin.is_current(xlam, settings) and not addin.is_current(tmp_path / "old.xlam", settings)


class User:
    """Clicks on the tab. What the model of Excel lacks is supplied here."""

    def __init__(self, excel, tab):
        self.excel, self.tab, self.opened, self.recalculated, self.target = excel, tab, [], [], False
        application, self.books = excel.app.application, excel.app.application.vba_get("Workbooks")
        self.drops = itertools.count()
        self.add = self.books._vba_members["add"].getter
        extend(self.books, "Add", lambda _, path: self._open(path), parameters=("Template",))
        extend(application, "CalculationState", lambda _: 0)
        extend(application, "GetSaveAsFilename", lambda *_: self.target, parameters=("Name", "Filter", "At", "Title"))
        extend(excel.book, "FileFormat", lambda _: 51)
        extend(excel.book, "SaveCopyAs", lambda _, path: Path(path).write_bytes(workbook()), parameters=("Filename",))

    def _open(self, path):
        self.opened.append((Path(path), Path(path).read_bytes()))
        book = self.add(self.books)
        extend(book, "IsAddin", lambda _: False)
        extend(book.sheets_[0], "EnableCalculation", None, lambda _, value: self.recalculated.append(value))
        return book

    def _find(self, label, xml):
        (found,) = etree.fromstring(xml or self.tab).xpath("//*[@tag and @label=$label]", label=label)
        extend(control := VBAObject(), "Tag", lambda _: found.get("tag"))
        return found, control

    def drop(self, label="New from template"):
        found, control = self._find(label, None)
        name = f"Office{next(self.drops)}"
        self.excel.app.add_module(DROP.format(found.get("getContent")), name=name)
        return self.excel.app.interpreter.run(f"{name}.Dropped", [control])

    def ask(self, question):
        (box,) = etree.fromstring(self.tab).iterfind(".//{*}editBox")
        self.excel.app.interpreter.run(box.get("onChange"), [VBAObject(), question])
        return self.drop("Find a function")

    def click(self, label, *answers, within=None):
        """Returns the text of each message."""
        found, control = self._find(label, within)
        interpreter = self.excel.app.interpreter
        interpreter.dialogs.clear()
        interpreter.answers.extend(answers)
        interpreter.run(found.get("onAction"), [control])
        assert self.excel.app.application.vba_get("StatusBar") is False
        return [text for _, text, *_ in interpreter.dialogs]


@pytest.fixture
def user(excel, tab):
    return User(excel, tab)


def table(excel):
    return excel.place([[None if cell == "" else cell for cell in row] for row in TABLE])


@pytest.mark.parametrize("selection", ["A1:F6", "C3", "A:F"])
def test_the_selected_table_is_checked(user, excel, selection):
    table(excel)
    excel.range(selection).vba_get("Select")
    (text,) = user.click(CHECK)
    assert "no check found a fault" in text and "2 sectors" in text


def test_a_report_opens_as_a_new_workbook_and_the_users_is_not_changed(user, excel):
    table(excel).vba_get("Select")
    excel.book.vba_set("Saved", True)
    assert user.click(REPORT) == []
    ((path, data),) = user.opened
    found = [value for place, value in cells(data).items() if place[0] == "Inverse" and isinstance(value, float)]
    assert all(pytest.approx(value) in found for row in INVERSE for value in row)
    assert excel.book.vba_get("Saved") and not path.exists()


def test_an_error_in_the_table_is_not_taken_for_a_number(user, excel):
    table(excel).vba_get("Select")
    excel.range("D2").vba_set("Formula", "=1/0")
    assert "#DIV/0!" in user.click(REPORT)[0] and user.opened == []


@pytest.mark.parametrize(("selection", "message"), [("A1:B2,D1:E2", "as one block"), ("A1", "No table is selected")])
def test_a_selection_that_is_no_table(user, excel, selection, message):
    excel.range(selection).vba_get("Select")
    assert message in user.click(CHECK)[0]


def test_a_template_is_chosen_from_the_list_that_drops(user):
    listed = user.drop()
    assert all(f'label="{name}"' in listed for name, own in templates().items() if own.has_empty_form)
    assert user.click("goods-services, with an example", within=listed) == []
    assert "All checks pass." in cells(user.opened[0][1]).values()


def test_functions_are_listed_by_group_or_by_a_question(user):
    everything, answers, nothing = user.drop("Find a function"), user.ask("Who pays a tax?"), user.ask("zebra")
    assert faults(everything) == faults(answers) == faults(nothing) == []
    grouped = etree.fromstring(everything).iterfind("{*}menu/{*}button")
    assert sorted(button.get("tag") for button in grouped) == sorted(set(definitions()) - {"EXTRACT"})
    assert "TAXBURDEN" in etree.fromstring(answers).xpath("*/@tag")[:3] and menu.NO_FUNCTION in nothing


@pytest.mark.parametrize(("accepted", "left"), [(True, "=GHOSH()"), (False, "")])
def test_a_function_is_inserted_through_the_dialog_that_names_its_arguments(user, excel, accepted, left):
    listed, shown = user.ask("ghosh"), []
    label = etree.fromstring(listed)[0].get("label")

    def dialog(_, number):
        shown.append((number, excel.range("C3").vba_get("Formula2")))
        extend(found := VBAObject(), "Show", lambda _: accepted)
        return found

    extend(excel.app.application, "Dialogs", dialog, parameters=("Index",))
    excel.range("C3").vba_get("Select")
    assert user.click(label, within=listed) == []
    assert shown == [(450, "=GHOSH()")] and excel.range("C3").vba_get("Formula2") == left  # xlDialogFunctionWizard
    excel.range("C3").vba_set("Value2", 0.0)
    assert "Select an empty cell" in user.click(label, within=listed)[0] and excel.range("C3").vba_get("Value2") == 0


def test_the_self_test_is_recalculated_and_the_help_is_not(user):
    assert user.click("Help") == user.recalculated == []
    assert user.click("Self-test") == [] and user.recalculated == [False, True]
    assert [path.name for path, _ in user.opened] == ["ioxl-help.xlsx", "self-test.xlsx"]


def test_a_copy_for_sharing_asks_before_it_replaces_a_file(user, tmp_path):
    assert user.click(SHARE) == []  # cancelled
    copy = tmp_path / "José's copy.xlsx"
    copy.write_bytes(b"mine")
    user.target = str(copy)
    assert user.click(SHARE, NO)[0].endswith("Replace it?") and copy.read_bytes() == b"mine"
    assert "Froze 1 formula" in user.click(SHARE, YES)[1]
    assert formulas(copy.read_bytes()) == {} and cells(copy.read_bytes())["It's 2021", 0, 3] == INVERSE[0][0]


def test_no_copy_is_made_of_stale_results_or_another_format(user, excel):
    extend(excel.app.application, "CalculationState", lambda _: 2)  # xlPending
    assert "Press F9" in user.click(SHARE)[0]
    extend(excel.book, "FileFormat", lambda _: 56)  # xlExcel8
    assert "as .xlsx or .xlsm first" in user.click(SHARE)[0]


def test_when_python_is_gone_every_command_says_what_to_do(settings, windows, tab, tmp_path):
    user = User(Machine(addin.modules(settings._replace(python=str(tmp_path / "gone.exe"))), windows), tab)
    user.target, listed = str(tmp_path / "copy.xlsx"), user.drop()
    assert faults(listed) == []
    said = [user.click(label) for label in (CHECK, REPORT, SHARE, "Self-test", "Help")]
    said.append(user.click("ioxl did not start. Click to see why.", within=listed))
    assert all(len(texts) == 1 and "moved or removed" in texts[0] for texts in said)
