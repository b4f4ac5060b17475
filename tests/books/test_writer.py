"""What the kit needs of XlsxWriter beyond its manual. The expected XML is that of ECMA-376, part 1, 18.3.1.4."""

import io
import zipfile
from xml.etree import ElementTree

import pytest

from ioxl.books.kit import Book, Formula
from ioxl.errors import CellError

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
CURE = "XlsxWriter has changed: see ioxl/books/kit/saved_values.py, and the bound in pyproject.toml"


def part(book, name):
    with zipfile.ZipFile(io.BytesIO(book.to_bytes())) as package:
        return ElementTree.fromstring(package.read(name))


@pytest.fixture(scope="module")
def book():
    book = Book("Types", "A test")
    sheet = book.sheet("Sheet", "Sheet")
    for text in ['"#N/A"', "NA()", '""', "1<2", "1/4", '"a<"&"b"', 'IFERROR(NA(),"x")']:
        sheet.put(Formula(text), "bold")
    sheet.across().array("Block", '1/{"x",4;0,1}', (2, 2))
    sheet.skip().array("Texts", '{"#N/A","";"01",TRUE}', (2, 2))
    sheet.skip().array("Numbers", "1/{2;0}", (2, 1))
    sheet.across().put(CellError("#REF!"))
    sheet.put("<r>x</r>")
    return book


@pytest.fixture(scope="module")
def cells(book):
    return {cell.get("r"): cell for cell in part(book, "xl/worksheets/sheet2.xml").iter(f"{MAIN}c")}


@pytest.mark.parametrize(
    ("place", "kind", "value", "formula"),
    [
        ("A5", "str", "#N/A", '"#N/A"'),
        ("A6", "e", "#N/A", "NA()"),
        ("A7", "str", "", '""'),
        ("A8", "b", "1", "1<2"),
        ("A9", None, "0.25", "1/4"),
        ("A10", "str", "a<b", '"a<"&"b"'),
        ("A11", "str", "x", 'IFERROR(NA(),"x")'),
        ("C5", "e", "#VALUE!", '1/{"x",4;0,1}'),
        ("D5", None, "0.25", None),
        ("C6", "e", "#DIV/0!", None),
        ("D8", "str", "", None),
        ("C9", "str", "01", None),
        ("D9", "b", "1", None),
        ("C11", None, "0.5", "1/{2;0}"),
        ("F5", "e", "#REF!", None),
        ("F6", "str", "<r>x</r>", None),
    ],
)
def test_a_value_is_saved_with_its_type(cells, place, kind, value, formula):
    cell = cells[place]
    assert (cell.get("t"), cell.findtext(f"{MAIN}v"), cell.findtext(f"{MAIN}f")) == (kind, value, formula), CURE


def test_text_keeps_its_style_as_a_number_does(cells):
    assert cells["A5"].get("s") == cells["A9"].get("s") != cells["F6"].get("s"), CURE


@pytest.mark.parametrize(("place", "block"), [("C8", "C8:D9"), ("C11", "C11:C12")])
def test_a_result_spills(book, cells, place, block):
    assert (cells[place].get("cm"), cells[place].find(f"{MAIN}f").attrib) == ("1", {"t": "array", "ref": block}), CURE
    assert part(book, "xl/metadata.xml").find(f"{MAIN}cellMetadata") is not None, CURE


@pytest.mark.parametrize(("recalculates", "asked"), [(False, {}), (True, {"fullCalcOnLoad": "1"})])
def test_excel_recalculates_on_opening_only_if_asked(recalculates, asked):
    book = Book("Opening", "A test")
    book.recalculates = recalculates
    assert part(book, "xl/workbook.xml").find(f"{MAIN}calcPr").attrib == {"calcId": "191029", **asked}, CURE
