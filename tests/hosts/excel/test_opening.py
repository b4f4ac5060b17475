"""What the add-in does when a workbook opens, in the model of Excel."""

import html
import re
import zipfile
from pathlib import Path

import pytest
from pyopenvba.apps.excel._model import Range
from pyopenvba.interpreter._objects import MemberSpec, VBAObject
from pyopenvba.interpreter._values import EMPTY, VBAArray, error

from ioxl.converting.spelling import respell
from ioxl.functions import definitions
from tests.hosts.excel.cases import OTHERS, SPELLINGS
from tests.hosts.excel.machine import Machine, extend, to_com

YES, NO = 6, 7  # vbYes and vbNo
MACRO_OPTIONS = ("Macro", "Category", "Description", "ArgumentDescriptions")


@pytest.mark.parametrize(("stored", "plain"), SPELLINGS)
def test_each_spelling_becomes_the_plain_name(excel, stored, plain):
    assert excel.app.run("Respelt", f"={stored}", "", True, False) == f"={plain}"


@pytest.mark.parametrize("formula", OTHERS)
def test_other_formulas_are_not_ours(excel, formula):
    assert excel.app.run("Respelt", f"={formula}", "", True, False) == ""


class Opened:
    """A workbook with these formulas. ``opening`` returns what the add-in writes to its cells."""

    def __init__(
        self, excel, monkeypatch, formulas, linked=False, other="C:\\other.xlsx", macros=False, autosave=False
    ):
        self.excel, self.monkeypatch = excel, monkeypatch
        # The model takes any name that starts with _xl for a function of Excel's that it lacks, and stops.
        monkeypatch.setattr("pyopenvba.formula._calc.evaluator.is_excel_function", lambda _: False)
        for address, formula in formulas.items():
            excel.range(address).vba_set("FormulaArray" if ":" in address else "Formula2", formula)
        links = VBAArray([(1, 2)], items=[other, excel.book.vba_get("FullName") if linked else "C:\\old\\ioxl.xlam"])
        self.protected_views = 0
        extend(views := VBAObject(), "Count", lambda _: self.protected_views)
        extend(excel.app.application, "ProtectedViewWindows", lambda _: views)
        extend(excel.book, "HasVBProject", lambda _: macros)
        extend(excel.book, "AutoSaveOn", lambda _: autosave)
        extend(excel.book, "LinkSources", lambda *_: links if other else EMPTY, parameters=("Type",))
        extend(excel.book, "IsAddin", lambda _: False)

    def opening(self, event="Open"):
        written = []

        def watched(name):
            spec = Range._vba_members[name.lower()]

            def setter(cells, value):
                spec.setter(cells, value)
                written.append((cells.vba_get("Address", [False, False]), name, value))
                assert not self.excel.app.application.enable_events

            return MemberSpec(name, "property", spec.getter, setter)

        for name in ("Formula", "Formula2", "FormulaArray", "Value", "Value2"):
            if name.lower() in Range._vba_members:
                self.monkeypatch.setitem(Range._vba_members, name.lower(), watched(name))
        self.excel.app.interpreter.run(f"ThisWorkbook.App_Workbook{event}", [self.excel.book])
        assert self.excel.app.application.enable_events
        return written


def test_only_our_formulas_are_entered_again_each_in_its_own_way(excel, monkeypatch):
    formulas = {
        "D1": "=SUM(A1:B2)",
        "D2": "=_xludf.LEONTIEF(A1:B2)",
        "D3": '="LEONTIEF("',
        "E1": "=1+1",
        "E2": "=OTHER(A1)",
        "E3": "=GHOSH(A1:B2)",
        "G1:H2": "=_xludf.TECHCOEF(A1:B2)",
        "J9": "=_xludf.EXTRACT(A1:B2,1)",
    }
    excel.range("A5").vba_set("Value2", "'=LEONTIEF(A1)")
    assert sorted(Opened(excel, monkeypatch, formulas).opening()) == [
        ("D2", "Formula2", "=LEONTIEF(A1:B2)"),
        ("E3", "Formula2", "=GHOSH(A1:B2)"),
        ("G1:H2", "FormulaArray", "=TECHCOEF(A1:B2)"),
        ("J9", "Formula2", "=IOEXTRACT(A1:B2,1)"),
    ]


@pytest.mark.parametrize("linked", [False, True])
def test_formulas_that_are_bound_already_are_left(excel, monkeypatch, linked):
    # The model has no add-ins, so a bare call shows #NAME?, and IFERROR stands for a formula with a value.
    formulas = {"D1": "=IFERROR(GHOSH(A1),1)", "D2": "=GHOSH(A1)", "D3": "=IFERROR(_xludf.GHOSH(A1),1)"}
    written = Opened(excel, monkeypatch, formulas, linked).opening()
    assert [address for address, _, _ in written] == (["D2", "D3"] if linked else ["D1", "D2", "D3"])


def addresses(written):
    return sorted(address for address, _, _ in written)


def test_other_peoples_functions_are_left_beside_ours(excel, monkeypatch):
    formulas = {"D1": "=ADFTest(A1:A9)", "D2": "=Valuation(A1)", "D3": "=GHOSH(A1)", "D4": "=GHOSH(Valuation(A1))"}
    assert addresses(Opened(excel, monkeypatch, formulas).opening()) == ["D3"]


@pytest.mark.parametrize(("beside", "mended"), [("=1", []), ("=GHOSH(A1)", ["D1", "D2", "D3"])])
def test_a_common_name_is_ours_only_beside_another_of_ours(excel, monkeypatch, beside, mended):
    formulas = {"D1": "=VALUATION(A1)", "D2": "=_xludf.ADFTEST(A1)", "D3": beside}
    assert addresses(Opened(excel, monkeypatch, formulas, other=None).opening()) == mended


@pytest.mark.parametrize(
    ("rival", "mended"), [({"macros": True}, ["D3"]), ({"other": "C:\\XRealStats.xlam"}, ["D2", "D3"])]
)
def test_a_plain_name_that_a_macro_or_another_add_in_may_answer(excel, monkeypatch, rival, mended):
    formulas = {"D1": "=IFERROR(GHOSH(A1),1)", "D2": "=GHOSH(A1)", "D3": "=_xludf.GHOSH(A1)"}
    assert addresses(Opened(excel, monkeypatch, formulas, **rival).opening()) == mended


def test_the_workbooks_own_lambda_is_left(excel, monkeypatch):
    excel.book.vba_get("Names").vba_get("Add", ["GHOSH", "=1"])
    assert addresses(Opened(excel, monkeypatch, {"D1": "=GHOSH(A1)", "D2": "=GRAS(A1)"}).opening()) == ["D2"]


def test_after_protected_view_it_waits_until_the_workbook_is_active(excel, monkeypatch):
    opened = Opened(excel, monkeypatch, {"D1": "=GHOSH(A1)"})
    extend(excel.app.application, "MacroOptions", lambda *_: None, parameters=MACRO_OPTIONS)
    opened.protected_views = 1
    assert opened.opening() == []
    assert addresses(opened.opening("Activate")) == ["D1"]
    assert opened.opening("Activate") == []


@pytest.mark.parametrize(("answer", "mended"), [(YES, ["D1"]), (NO, [])])
@pytest.mark.parametrize(
    ("formula", "autosave", "why"), [("=GHOSH(A1)", True, "AutoSave"), ("=_xldudf_GHOSH(A1)", False, "Lite")]
)
def test_it_asks_first_where_colleagues_would_feel_it(excel, monkeypatch, formula, autosave, why, answer, mended):
    opened = Opened(excel, monkeypatch, {"D1": formula}, autosave=autosave)
    excel.app.interpreter.answers.append(answer)
    assert addresses(opened.opening()) == mended
    ((_, question, *_),) = excel.app.interpreter.dialogs
    assert why in question


@pytest.mark.parametrize(("formula", "alerts"), [("=SUM(A1)", True), ("=GHOSH(A1)", False)])
def test_no_question_if_nothing_needs_mending_or_a_macro_wants_none(excel, monkeypatch, formula, alerts):
    excel.app.application.vba_set("DisplayAlerts", alerts)
    assert Opened(excel, monkeypatch, {"D1": formula}, autosave=True).opening() == []
    assert excel.app.interpreter.dialogs == []


def test_an_excel_without_spills(excel, monkeypatch):
    opened = Opened(excel, monkeypatch, {"D1": "=SUM(_xludf.GHOSH(A1))"})

    def unknown(*_):
        raise error(438)

    monkeypatch.setitem(Range._vba_members, "formula2", MemberSpec("Formula2", "property", unknown, unknown))
    assert opened.opening() == [("D1", "Formula", "=SUM(GHOSH(A1))")]


def test_defined_names(excel, monkeypatch):
    names = excel.book.vba_get("Names")
    for name, formula in {"inverse": "=_xludf.LEONTIEF(Sheet1!$A$1)", "flows": "=Sheet1!$A$1"}.items():
        names.vba_get("Add", [name, formula])
    assert Opened(excel, monkeypatch, {}).opening() == []
    found = [names.vba_get("Item", [name]).vba_get("RefersTo") for name in ("inverse", "flows")]
    assert found == ["=LEONTIEF(Sheet1!$A$1)", "=Sheet1!$A$1"]


def test_a_protected_sheet_is_left_and_the_next_is_mended(excel, monkeypatch):
    opened = Opened(excel, monkeypatch, {"D1": "=_xludf.GHOSH(A1)"})
    second = excel.book.vba_get("Worksheets").vba_get("Add", [], {"After": excel.sheet})
    second.vba_get("Range", ["B7"]).vba_set("Formula2", "=_xludf.GHOSH(A1)")
    excel.sheet.vba_get("Protect")
    excel.book.vba_set("Saved", True)
    assert opened.opening() == [("B7", "Formula2", "=GHOSH(A1)")]
    assert excel.book.vba_get("Saved")  # so closing it unchanged asks nothing


@pytest.mark.parametrize("refuses_add_ins", [False, True])
def test_help_is_given_once_for_every_function_and_argument(excel, monkeypatch, refuses_add_ins):
    Opened(excel, monkeypatch, {})
    state, given = {"addin": True}, []
    extend(excel.book, "IsAddin", lambda _: state["addin"], lambda _, value: state.update(addin=value))

    def options(_, macro, category, description, arguments):
        if refuses_add_ins and state["addin"]:
            raise error(1004)
        given.append((macro.partition("!")[2], category, description, to_com(arguments)))

    def run(_, macro):
        book, name = macro.split("!")
        assert book == f"'{excel.book.vba_get('Name')}'"
        return excel.app.interpreter.run(name, [])

    extend(excel.app.application, "MacroOptions", options, parameters=MACRO_OPTIONS)
    extend(excel.app.application, "Run", run, parameters=("Macro",))
    excel.app.run("ThisWorkbook.Workbook_Open")
    excel.app.interpreter.run("ThisWorkbook.App_WorkbookActivate", [excel.book])
    assert state["addin"]
    assert [one[:3] for one in given] == [(name, "ioxl", own.summary) for name, own in definitions().items()]
    for (*_, helps), own in zip(given, definitions().values(), strict=True):
        assert all(
            text.endswith(one.help) and len(text) <= 255 for text, one in zip(helps, own.parameters, strict=True)
        )


def test_formulas_work_when_the_help_cannot_be_loaded(modules, windows, monkeypatch):
    excel = Machine({name: source for name, source in modules.items() if name != "IoxlHelp"}, windows)
    opened = Opened(excel, monkeypatch, {"D1": "=_xludf.GHOSH(A1)"})
    extend(excel.book, "IsAddin", lambda _: False, lambda *_: None)
    assert addresses(opened.opening()) == ["D1"] and opened.opening("Activate") == []
    assert excel.call("LEONTIEF", 0.5) == [[2]] and excel.app.interpreter.dialogs == []


def test_every_formula_in_the_shipped_workbooks_can_be_entered_again(excel):
    formulas, names = set(), set()
    for path in Path(__file__).parents[3].glob("workbooks/*.xlsx"):
        with zipfile.ZipFile(path) as book:
            sheets = "".join(book.read(name).decode() for name in book.namelist() if "/sheet" in name)
            defined = re.findall(r"<definedName\b[^>]*>([^<]+)<", book.read("xl/workbook.xml").decode())
        formulas |= {f"={html.unescape(text)}" for text in re.findall(r"<f\b[^>]*>([^<]+)</f>", sheets)}
        names |= {f"={html.unescape(text)}" for text in defined}
    ours = {formula for formula in formulas if respell(formula, "lite") != formula}
    assert max(map(len, ours)) <= 255  # the most that FormulaArray takes, once Calc has made it a fixed block
    ours |= {formula for formula in names if respell(formula, "lite") != formula}
    # Interpreted VBA is slow. It looks only at punctuation and at the word before a bracket, so one formula stands for
    # all that differ from it in other words alone.
    kinds = {re.sub(r"[\w$:.]++(?!\()", "x", formula): formula for formula in sorted(ours)}
    for formula in kinds.values():
        assert excel.app.run("Respelt", formula, "", True, True) == respell(formula, "excel")
