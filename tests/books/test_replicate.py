"""``ioxl replicate``: the expected values are the papers' printed ones."""

from pathlib import Path

import pytest

from ioxl.books.replicate import replicate
from ioxl.data import brazil, printed
from ioxl.errors import InputError
from ioxl.files import read_range
from tests.books.compare import build, cells, saved
from tests.books.test_report import recalculates

WORKBOOK = Path(__file__).parents[2] / "workbooks/replication.xlsx"


@pytest.fixture(scope="module")
def croatian(reference):
    return replicate(read_range(f"{reference}/offices/Croatia_2010.xlsx"))


@pytest.mark.slow
def test_with_no_file_three_papers_agree_and_the_other_two_are_listed():
    built = build("workbooks/replication.xlsx")
    assert "144 of 144 printed figures agree with ioxl's." in built.lines
    assert built.companions == {}
    listed = {
        value for (sheet, _, column), value in cells(built.data).items() if (sheet, column) == ("Not recomputed", 0)
    }
    assert {
        "Hodžić, Keček and Mikulić",
        "Keček, Boljunčić and Mikulić",
        "Zaytseva",
        "Baranov",
        "Grdović Gnip",
    } <= listed


def test_a_figure_that_differs_is_reported(calc):
    with calc.open(WORKBOOK) as book:
        book.write("'Two blocks'!B8", book.value("'Two blocks'!B8") + 0.0001)
        assert book.value("'Two blocks'!F8") == "Differs"
        assert book.value("Start!B6").startswith("143 of 144")
        assert book.value("Status").startswith("Problem")


def test_with_the_offices_file_all_five_agree(calc, croatian, tmp_path):
    assert "504 of 504 printed figures agree with ioxl's." in croatian.lines
    assert "fitted" in croatian.lines[-1]
    recalculates(calc, croatian.data, tmp_path)


def test_the_filled_templates_are_the_papers_tables(calc, croatian, tmp_path):
    with calc.open(saved(croatian.companions["tax-linkages"], tmp_path, "tax.xlsx")) as book:
        book.recalculate()
        assert book.value("Status") == "All checks pass."
        for row, paper in zip(book.read("'Table 2'!C6:F69"), printed.tax_effects(), strict=True):
            assert row == pytest.approx(paper[2:6], abs=0.001)
        for row, paper in zip((10, 11, 13), printed.TAX_ALLOCATION.values(), strict=True):
            assert book.read(f"'Table 1'!B{row}:F{row}")[0] == pytest.approx(paper, abs=1)
    with calc.open(saved(croatian.companions["sector-extraction"], tmp_path, "ict.xlsx")) as book:
        book.recalculate()
        assert book.value("Status") == "All checks pass."
        for where, paper in zip(("B7:B10", "B13:B16"), printed.ICT_EFFECTS.values(), strict=True):
            assert [row[0] for row in book.read(f"'Table 1'!{where}")] == pytest.approx(paper, rel=0.002)
        assert any("fitted" in str(row[1]) for row in book.read("Start"))


def test_another_file_is_refused():
    with pytest.raises(InputError, match="Croatian Bureau"):
        replicate(brazil.symmetric_table(20))
