"""The ioxl menu in a live Calc: commands come from its menu bar, and dialogs are read as by a screen reader."""

import pytest

from ioxl import menu
from ioxl.books.templates import templates
from tests.books.compare import cells
from tests.functions.yearly_round.pairs import made_up
from tests.hosts.excel.cases import INVERSE
from tests.hosts.test_menu import TABLE, refused_pair

pytestmark = pytest.mark.slow

CALL = "=LEONTIEF(A1:B2,A3:B3)"
FIT, CHECK, REPORT = "Fit result", "Check the selected table", "Report on the selected table"
SHARE, NEW, EDIT, FIND = "Save a copy for sharing", "New from template", "Edit formula", "Find a function"


def is_inverse(rows):
    return rows == [pytest.approx(row) for row in INVERSE]


def test_the_menu_bar_has_every_command(book):
    assert list(book.ask("menu")) == [command.label for command in menu.COMMANDS.values()]


@pytest.mark.parametrize("block", ["D1", "D1:D4", "D1:G5", None], ids=["one cell", "narrow", "large", "no array"])
def test_a_block_is_fitted_and_one_undo_takes_it_back(book, block):
    book.enter(block, CALL) if block else book.ask("type", "D1", "=org.ioxl.Functions.leontief(A1:B2;A3:B3)")
    book.enter("J1", "=SUM(D1:E2)")
    before = book.read("A1:J6")
    assert book.choose(FIT, block.rpartition(":")[2] if block else "D1") == ([], [])
    assert is_inverse(book.read("D1:E2")) and book.value("J1") == pytest.approx(sum(map(sum, INVERSE)))
    assert book.read("D3:G5") == [[""] * 4] * 3 and len(book.read("Sheet1")) == 3
    book.ask("undo")
    assert book.read("A1:J6") == before


def test_a_result_with_labels_and_a_list_among_its_arguments(book):
    book.write("A11", TABLE)
    whole = book.enter("A21", '=TAXMULT(A11:F16,{"D1","D29"})', shape=(9, 30))
    expected = [[cell for cell in row if cell != "#N/A"] for row in whole if row[0] != "#N/A"]
    book.enter("A31", '=TAXMULT(A11:F16,{"D1","D29"})')
    assert len(expected) >= 3 and expected[1][0] != "#VALUE!"
    book.choose(FIT, "A31")
    assert [[cell for cell in row if cell != ""] for row in book.read(f"A31:AD{30 + len(expected)}")] == [
        [cell for cell in row if cell != ""] for row in expected
    ]


def test_the_cure_for_labels_that_users_have_typed_is_fitted(book):
    book.write("A11", TABLE)
    book.enter("A21", '=LET(x, LEONTIEF(A11:F16), IF(ISTEXT(x), x&"", x))')
    assert book.choose(FIT, "A21") == ([], [])
    assert is_inverse(book.read("B22:C23")) and book.enter("H1", '=MATCH("02",A21:A23,0)') == [[3]]


def test_a_fitted_block_then_follows_its_input(book):
    book.enter("D1", CALL)
    book.choose(FIT, "D1")
    book.type("A1", "many")
    assert book.value("D1") == "#VALUE!" and book.read("D2:E2") == [["", ""]]


def test_a_formula_is_edited_as_it_was_typed(book):
    book.type("D1", "=LET(flows,A1:B2,LEONTIEF(flows))")
    assert book.value("D1") == "#VALUE!"
    assert book.choose(EDIT, "E1", ["cancel"])[0] == ["=LET(flows,A1:B2,LEONTIEF(flows))"]
    _, warning, again = book.choose(EDIT, "E1", ["=ROUND(LET(x,1,x))", "ok", CALL])[0]
    assert "one LET" in warning and again == "=ROUND(LET(x,1,x))"
    book.ask("settle")
    assert is_inverse(book.read("D1:E2")) and book.choose(EDIT, "E2", ["cancel"])[0] == [CALL]
    book.ask("command", "Undo")
    assert book.value("D1") == "#VALUE!" and book.read("D2:E2") == [["", ""]]


def test_a_function_is_never_inserted_over_a_users_cell(book):
    assert "Select an empty cell" in book.choose(FIND, "A1")[0][0] and book.value("A1") == 150
    (listed,), _ = book.choose(FIND, "D1", ["cancel"])
    assert "LEONTIEF:  The Leontief inverse" in listed and book.formula("D1") == ""


def test_fitting_asks_before_it_replaces_anything(book):
    book.enter("D1", CALL)
    book.write("E2", "my note")
    (question,), _ = book.choose(FIT, "D1", ["no"])
    assert question.endswith("needs D1:E2. Replace what is in 1 of those cells, from E2?")
    assert book.read("E1:E2") == [[""], ["my note"]]
    book.choose(FIT, "D1", ["yes"])
    assert is_inverse(book.read("D1:E2"))
    book.ask("undo")
    assert book.value("E2") == "my note"


@pytest.mark.parametrize(
    ("prepare", "where", "message"),
    [
        (lambda book: None, "A1", "Select a cell of the formula"),
        (lambda book: book.enter("E2:E4", "=A1:A3"), "D1", "another array formula is at E2"),
        (lambda book: book.ask("merge", "C2:D2"), "D1", "merged"),
        (lambda book: book.ask("protect"), "D1", "protected"),
        (lambda book: book.write("B2", "n/a"), "D1", "The formula fails, so its block was left as it is. table"),
        (lambda book: book.type("G1", CALL), "H2", "2 rows and 2 columns, and its block fits it already"),
        (lambda book: book.enter("XFD1", CALL), "XFD1", "edge of the sheet"),
    ],
)
def test_what_cannot_be_fitted_is_left_and_the_user_is_told(book, prepare, where, message):
    book.enter("D1", CALL)
    prepare(book)
    before = book.read("A1:J6")
    (text,), _ = book.choose(FIT, where)
    assert message in text and book.read("A1:J6") == before and book.value("D1048576") == ""


def test_fitting_with_calculation_turned_off(book):
    book.enter("D1", CALL)
    book.ask("stop_calculating")
    assert book.choose(FIT, "D1") == ([], []) and is_inverse(book.read("D1:E2"))


def test_a_table_is_checked_and_reported_on_and_its_workbook_is_not_changed(office, book, tmp_path, scratch):
    book.write("A1", TABLE)
    with office.open(book.save(tmp_path / "table.ods"), hidden=False) as own:
        (text,), _ = own.choose(CHECK, "C3")
        assert text.startswith("Sheet1!A1:F6: no check found a fault.") and "2 sectors" in text
        texts, (report,) = own.choose(REPORT, "A1:Z1048576")
        with report:
            assert texts == [] and report.ask("state")[0] == ""  # untitled
            report.recalculate()
            found = [cell for row in report.read("Inverse") for cell in row if isinstance(cell, float)]
            assert all(pytest.approx(value) in found for row in INVERSE for value in row)
        assert own.ask("state")[1] is False and not list(scratch.glob("ioxl-*"))


def test_a_sheet_and_the_menu_show_a_mistyped_flow_with_its_cure(book):
    book.write("A1", TABLE)
    book.write("C2", 5000)
    cure = "is 5000; 150 would balance both its row and its column"
    (text,), opened = book.choose(REPORT, "A1")
    assert cure in text and opened == []
    book.ask("type", "H1", "=INDEX(IOMULT(A1:F6);1;2)")
    assert cure in book.value("H1")


def test_an_error_in_the_table_is_not_taken_for_a_blank(book):
    book.write("A1", TABLE)
    book.ask("type", "D2", "=1/0")
    (text,), opened = book.choose(REPORT, "A1")
    assert "#DIV/0!" in text and opened == []


def test_a_refused_pair_is_read_once_a_role_is_corrected(book):
    book.write("A1", refused_pair())
    texts, (opened,) = book.choose("Roles of supply and use", "A1")
    with opened:
        assert texts == [] and "Ulko" in opened.value("Status") and "the sheet Roles" in opened.value("Status")
        opened.write("StatedRoles", [[None, None, "Ulko", "imports"]])
        assert opened.value("Status") == "All checks pass."
        imports = [row[0] for row in opened.read("'Supply as read'!I5:I14")]
        assert imports == ["Ulko [imports]", *made_up(3)[0]["Imports"]]


def test_a_template_is_chosen_from_a_list(book):
    (listed,), opened = book.choose(NEW, answers=["cancel"])
    assert opened == [] and all(name in listed for name, own in templates().items() if own.has_empty_form)
    _, (new,) = book.choose(NEW, answers=["goods-services, with an example"])
    with new:
        new.recalculate()
        assert new.ask("state")[0] == "" and new.value("Status") == "All checks pass."


def test_a_copy_for_sharing_holds_what_is_on_the_screen(book, tmp_path):
    book.enter("D1:E2", CALL)
    book.ask("type", "G1", "=2*A1")
    copy = tmp_path / "José's copy.xlsx"
    assert len(book.choose(SHARE, answers=["cancel"])[0]) == 1
    (_, done), _ = book.choose(SHARE, answers=[str(copy)])
    assert "Froze 1 formula" in done and "LEONTIEF" in book.formula("D1").upper()
    stored = cells(copy.read_bytes(), formulas=True)
    assert is_inverse([[stored["Sheet1", r, c] for c in (3, 4)] for r in (0, 1)]) and stored["Sheet1", 0, 6] == "=2*A1"
    # Typed with no extension, the name is new to Calc's dialog, which then asks nothing.
    copy.write_bytes(b"mine")
    (_, question), _ = book.choose(SHARE, answers=[str(copy.with_suffix("")), "no"])
    assert question.endswith("Replace it?") and copy.read_bytes() == b"mine"


def test_no_copy_is_made_of_results_that_may_be_stale(book):
    book.ask("stop_calculating")
    assert "AutoCalculate" in book.choose(SHARE)[0][0]


def test_the_self_test_and_the_help_open(book):
    _, (test,) = book.choose("Self-test")
    with test:
        assert test.value("Verdict").endswith("functions pass.")
    _, (shown,) = book.choose("Help")
    with shown:
        assert "LEONTIEF" in [row[0] for row in shown.read("Functions")]
