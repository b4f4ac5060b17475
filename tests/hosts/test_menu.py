"""What the menu's commands do, whichever host asks."""

from pathlib import Path

import pytest

from ioxl import menu
from ioxl.functions import definitions
from ioxl.menu.finder import find
from tests.books.compare import cells
from tests.converting.test_freezing import with_value, workbook
from tests.functions.yearly_round.pairs import made_up, office
from tests.generator.economies import cells as as_cells

# Miller and Blair's two sectors
TABLE = [
    ["code", "name", "01", "02", "Households", "Total use"],
    ["01", "Farming", 150.0, 500.0, 350.0, 1000.0],
    ["02", "Mills", 200.0, 100.0, 1700.0, 2000.0],
    ["D1", "Wages", 600.0, 1200.0, "", ""],
    ["D29", "Taxes", 50.0, 200.0, "", ""],
    ["P1", "Output", 1000.0, 2000.0, "", ""],
]


def refused_pair():
    """One table below the other. No label tells its imports from its taxes."""
    supply, use = made_up(3)
    return [*as_cells(supply.rename(columns={"Imports": "Ulko", "Taxes": "Vero"})), [None] * 11, *as_cells(use)]


@pytest.fixture(autouse=True)
def tidy():
    yield
    menu.perform("tidy", [])


def test_a_check_names_the_line_that_does_not_add_up():
    table = [list(row) for row in TABLE]
    table[2][4] = 1600.0
    ((step, text),) = menu.perform("check", [table, "book", "Data", "A1:F6"])
    assert step == "warn" and "1900 against 2000" in text and text.endswith("=IOCHECK(A1:F6) on that sheet.")


def test_a_check_takes_a_pair_and_fails_no_correct_use_table(reference):
    supply, use = office(reference, "Croatia")
    for selected in ([*supply, [None] * len(use[0]), *use], [*use, [None] * len(use[0]), *supply]):
        ((_, text),) = menu.perform("check", [selected, "book", "Data", "A1:CF167"])
        assert "65 products" in text and "Fail" not in text and "=SUTCHECK" in text
    for selected in (supply, use):
        ((_, text),) = menu.perform("check", [selected, "book", "Data", "A1:CF80"])
        assert "looks like a supply or a use table" in text and "Fail" not in text


def test_the_check_of_a_refused_pair_leads_to_its_roles():
    ((step, text),) = menu.perform("check", [refused_pair(), "book", "Data", "A1:K23"])
    assert step == "warn" and "Ulko" in text and "choose Roles of supply and use" in text


@pytest.mark.parametrize("command", ["check", "report"])
@pytest.mark.parametrize("selection", [None, 3.0, [["", None]], [["a", "b"], ["c", 1.0]]])
def test_what_is_no_table_gets_a_warning_and_no_fault(command, selection):
    ((step, text),) = menu.perform(command, [selection, "book", "Data", "A1"])
    assert step == "warn" and "fault" not in text


@pytest.fixture
def share(tmp_path):
    def run(target, data=None, replace=False):
        ((_, draft),) = menu.perform("draft", [".xlsx"])
        Path(draft).write_bytes(data or workbook())
        return menu.perform("share", [draft, str(tmp_path / "book.xlsx"), str(target), replace])[0]

    (tmp_path / "book.xlsx").write_bytes(b"mine")
    yield run
    assert (tmp_path / "book.xlsx").read_bytes() == b"mine"


@pytest.mark.parametrize("name", ["book.xlsx", "BOOK"])
def test_a_copy_never_replaces_its_workbook(share, tmp_path, name):
    assert "never replaces" in share(tmp_path / name, replace=True)[1]


def test_a_copy_that_cannot_be_made_says_why(share, tmp_path):
    failed = with_value("D1", (' t="e"', "<v>#VALUE!</v>"))
    assert share(tmp_path / "copy", failed)[1].startswith("No copy was saved: It's 2021!D1 holds #VALUE!.")
    assert "on this computer" in share("https://example.invalid/copy.xlsx")[1]
    step, text = share(tmp_path / "missing" / "copy.xlsx")
    assert step == "warn" and "missing" in text and "fault" not in text
    assert [path.name for path in tmp_path.iterdir()] == ["book.xlsx"]


def test_the_help_lists_every_function_and_its_file_is_then_removed():
    ((_, path),) = menu.perform("help", [])
    listed = {value for place, value in cells(Path(path).read_bytes()).items() if place[::2] == ("Functions", 0)}
    assert listed == {"Function", *definitions()} - {"EXTRACT"}
    menu.perform("tidy", [])
    assert not Path(path).parent.exists()


@pytest.mark.parametrize(
    ("question", "name"),
    [
        ("What is wrong with my table?", "IOCHECK"),
        ("How many jobs would be lost without a sector?", "IOEXTRACT"),
        ("Who pays a tax on fuel?", "TAXBURDEN"),
        ("how big is the fiscal multiplier", "SVARMULT"),
        ("balancing supply and use tables", "SUTBALANCE"),
        ("How many lags should I use?", "VARLAGS"),
        ("remove the seasonal pattern", "SEASADJ"),
        ("key sectors", "IOLINKS"),
        ("leont", "LEONTIEF"),
    ],
)
def test_a_question_finds_its_function_among_the_first_five(question, name):
    assert name in [found.name for found in find(question)[:5]]


def test_every_function_is_found_by_its_name_and_by_its_own_help_line():
    listed = find("")
    assert {found.name for found in listed} == set(definitions()) - {"EXTRACT"}
    for found in listed:
        assert find(f"={found.name.lower()}(")[0] == found and found in find(found.summary)[:5]
    assert find("ghosh")[0].call == "GHOSH(table, [output], [labels])" and find("zebra") == []
