"""The kit, against LibreOffice: its formula evaluator, its blocks and its checks."""

import io
import pathlib
import re

import numpy as np
import openpyxl
import pytest

import ioxl
from ioxl.books.kit import Book, Filling, Formula, call
from ioxl.books.kit.formulas.library import CELL_BY_CELL, WHOLE_RANGE
from ioxl.books.kit.phrases import either, optional, prose, trimmed
from ioxl.books.sections.ranking import ranked, sorted_table
from ioxl.books.sections.responses import Path, response_chart
from ioxl.data import us
from ioxl.functions import definitions
from tests.books.compare import cells, differences, live_cells, saved, schema_errors

FORMULAS = [
    "-2^2+3*4/8-1",
    '1.5&"a"&A9&"b""c"',
    'IF(A9="",A9=0,FALSE)',
    'AND(1<2,"a"="A",2<"a",1<>2,2>=2,1<=1,3>2)',
    "OR(NOT(TRUE),A5>7)",
    "ABS(-2)+EXP(1)+INT(-1.5)+LN(2)+MOD(-1,3)",
    "ROUND(2.675,2)+ROUND(-0.5,0)+ROUND(1250,-2)",
    "FIXED(1234.565,2)&FIXED(1234.5,0)",
    'IFERROR(1/A9,"none")&(ISNA(NA())+0)&ERROR.TYPE(1/0)',
    "N(A8)+N(A5)+ISBLANK(A9)+ISERROR(A8+1)+ISNA(1/0)+ISNUMBER(A5)+ISTEXT(A8)",
    'LEFT(A8,2)&MID(A8,2,2)&LEN(A8)&REPT("-",2)&SUBSTITUTE(A8,"t","T")&TRIM(" a  b ")&IF(EXACT("a","A"),1,0)',
    "SUM(A5:A9)+AVERAGE(A5:A9)+MAX(A5:A9)+MIN(A5:A9)+COUNT(A5:A9)+COUNTA(A5:A9)",
    "COUNTIF(A5:A9,3)+SUMIF(A5:A7,3,B5:B7)+LARGE(A5:A9,2)+SMALL(A5:A9,1)",
    'MATCH("TEXT",A5:A9,0)+INDEX(A5:B7,2,2)+INDEX(A5:B5,2)+SUM(INDEX(A5:B7,0,2))',
    "SUMPRODUCT(A5:A7,B5:B7)+SUM(MMULT(TRANSPOSE(A5:B7),A5:B7))",
    "SUM(IF(ISNUMBER(A5:A9),ROW(A5:A9),0))+ROWS(A5:B7)+COLUMNS(A5:B7)+SUM(COLUMN(A5:B5))",
    'CHOOSE(2,"a","b")&SUM({1,2;3,-4}*2)',
    'MATCH("c1",ADDRESS(1,COLUMN(A5:C5),4),0)&ADDRESS(7,28,4)&MIN(FIND({"x","e"},A8))&IFERROR(FIND("X",A8),0)',
    "INDEX(MINVERSE(A5:B6),1,2)",
    "SUM(IFERROR(LOOKUP({0,2,2.5,9},ROW(A5:A7)-4,B5:B7),1000))+SUM(SMALL(B5:B7,{1,3}))",
    "A9",
    "1/0",
    "LARGE(A5:A7,4)",
]


def test_ordinary_formulas_equal_libreoffice(calc, tmp_path):
    assert all(f"{name}(" in "".join(FORMULAS) for name in (*CELL_BY_CELL, *WHOLE_RANGE) if name[0].isalpha())
    book = Book("Formulas", "A test")
    sheet = book.sheet("It's data", "Data")
    sheet.rows([[3, 10], [1, 20], [3, 40], ["text"]])
    sheet.across().rows([[Formula(text)] for text in FORMULAS[:-1]] + [[Formula(f"ISERROR({FORMULAS[-1]})")]])
    data = book.to_bytes()
    with calc.open(saved(data, tmp_path)) as opened:
        opened.recalculate()
        assert differences(cells(data), live_cells(opened)) == []


def responses(filled):
    book = Book("Responses", "A test", ["Paste."], filling=Filling({"Series": us.fiscal_series()} if filled else {}))
    book.sheet("Data", "Data", kind="input").paste_area("Series", (300, 8), "the series", "n3")
    choices = book.sheet("Choices", "Choices", widths=(20, 14, 60), kind="input")
    choices.setting("Shock", "Shock", "The variable that moves.", "spending", ["spending", "net_taxes"])
    choices.setting("Horizon", "Horizon", value=12)
    choices.setting("Lags", "Lags")
    choices.rows(us.elasticities(), "input", name="Elasticities")
    sheet = book.sheet("Result", "Result", widths=(10,), landscape=True)
    formula = call(ioxl.svarirf, "Series", "Elasticities", "Shock", horizon="Horizon", lags=optional("Lags"), draws=50)
    ready = "COUNTA(Series)>0"
    block = sheet.result("Responses", formula, (22, 19), ("whole", "n3"), when=ready, rows=True, columns=True)
    sheet.result("Copy", trimmed("Responses"), (22, 19), when=ready, checked=False)
    path = Path(*(block.column(k, 1) for k in (0, 2, 7, 12)))
    sheet.chart(response_chart(book, "GDP", path))
    sheet.chart(ranked(book, "Largest", path.quarters, path.estimate, {"GDP": path.estimate}, count=5).chart("0.0"))
    return book


def test_the_same_inputs_give_the_same_bytes():
    assert responses(True).to_bytes() == responses(True).to_bytes()


@pytest.mark.parametrize("filled", [True, False])
def test_cached_values_are_what_libreoffice_calculates(calc, tmp_path, filled):
    data = responses(filled).to_bytes()
    with calc.open(saved(data, tmp_path)) as book:
        book.recalculate()
        assert differences(cells(data), live_cells(book)) == []
        assert book.errors() == {}


def test_the_status_follows_a_paste_a_bad_input_and_a_cut_result(calc, tmp_path):
    with calc.open(saved(responses(False).to_bytes(), tmp_path)) as book:
        assert book.value("Status") == "To do: Paste the series into cell A5 of the sheet Data."
        book.write("Data!A5", us.fiscal_series())
        assert book.value("Status") == "All checks pass."
        assert book.read("Responses")[1][:2] == [0, 1]  # the shocked variable moves by 1
        assert book.read("Copy")[15][0] == ""
        book.write("Shock", "spendng")
        assert book.value("Status").startswith("Problem: Result: shock")
        assert book.value("Result!A3") == book.value("Status")
        book.write("Shock", "spending")
        book.write("Horizon", 21)
        assert "cut short" in book.value("Status")
        book.write("Horizon", 20)
        assert book.value("Status") == "All checks pass."
        book.write("Data!A305", "2030Q1")
        assert "runs past the marked area" in book.value("Status")


def test_a_table_stays_sorted_and_keeps_ties_in_order(calc, tmp_path):
    book = Book("Sorted", "A test")
    data = book.sheet("Data", "Data").rows([[2, "b"], [1, "a"], [2, "c"], [4, None], [None, None]])
    sorted_table(
        book, book.sheet("Sorted", "Sorted"), data.column(0), [data.column(1)], [""], f"COUNT({data.column(0)})"
    )
    built = book.to_bytes()
    with calc.open(saved(built, tmp_path)) as opened:
        opened.recalculate()
        assert differences(cells(built), live_cells(opened)) == []
        assert opened.read("Sorted!A5:A9") == [["a"], ["b"], ["c"], ["–"], [""]]
        opened.write("Data!A6", 3)
        assert opened.read("Sorted!A5:A7") == [["b"], ["c"], ["a"]]
        opened.write("Data!A9", 5)
        assert "cut short" in opened.value("Status")


@pytest.mark.slow
def test_a_large_paste_keeps_every_cell(tmp_path):
    rows = np.random.default_rng(1).integers(-9999, 9999, (210, 200)).astype(float).tolist()
    for k, odd in enumerate([None, 0.0, 1.5e-20, "-", "=A1", True, 7]):
        rows[k][50], rows[k + 10][-1], rows[k + 20][4], rows[k + 30][-2] = [odd] * 4
    rows[40][4:] = [None] * 196
    book = Book("Large", "A test", filling=Filling({"Data": rows}))
    sheet = book.sheet("Data", "Data", kind="input")
    sheet.paste_area("Data", (0, 0))
    given = {("Data", 4 + r, c): x for r, row in enumerate(rows) for c, x in enumerate(row) if x is not None}
    assert book.value("COUNTA(Data)") == len(given)
    assert book.value("Data") == [[x or 0 for x in row] for row in rows]
    assert book.value("Data!AW6:AZ7") == [row[48:52] for row in rows[1:3]]
    data = book.to_bytes()
    assert {at: x for at, x in cells(data).items() if at[0] == "Data" and at[1] > 3} == given
    assert schema_errors(data, tmp_path) == []


def test_each_row_of_a_large_result_has_a_height_that_holds_its_label():
    """Calc takes seconds to open a template if it must find them."""
    book = Book("Heights", "A test")
    sheet = book.sheet("Table", "Table", widths=(20, 10))
    labels = sheet.array(
        "Labels", '{"Heading";"Short";"A name that is too long for two of its column\'s lines"}', (3, 1)
    )
    large = book.sheet("Large", "Large", widths=(20, 10)).array("Large", str(labels), (100, 100), ("left wrap", "n0"))
    rows = openpyxl.load_workbook(io.BytesIO(book.to_bytes()))["Large"].row_dimensions
    short, long, *spare = (rows[row + 1].height for row in range(large.top + 1, large.bottom + 1))
    assert long > 2 * short and set(spare) == {short}


def test_text_stays_text(calc, tmp_path):
    texts = ["=1+1", "+1", "@x", "01", "{=A1}", "http://example.org", "#N/A", "TRUE", "<r>x</r>"]
    book = Book("Text", "A test")
    sheet = book.sheet("Labels", "Labels")
    sheet.rows([[text] for text in texts], name="Labels")
    sheet.across(0).array("Copies", "Labels", (len(texts), 1))
    with calc.open(saved(book.to_bytes(), tmp_path)) as opened:
        for _ in range(2):
            assert opened.read("Labels!A5:B13") == [[text, text] for text in texts]
            assert opened.errors() == {}
            opened.recalculate()


@pytest.mark.parametrize(
    ("formula", "complaint"),
    [
        ("A5", "depends on itself"),
        ("IF(TRUE,1,Missing)", "not defined"),
        ("VLOOKUP(1,B5:C6,2)", "cannot evaluate"),
        ("SVARIRF(B5)", "optional"),
        (f'"{"x" * 256}"', "255"),
        ('COUNTIF(C5:C6,"Fail")', "cannot compare text"),
        ("SUM(1", "expected"),
    ],
)
def test_a_formula_that_would_fail_in_a_spreadsheet_is_refused(formula, complaint):
    book = Book("Bad", "A test")
    sheet = book.sheet("Sheet", "Sheet")
    sheet.put(Formula(formula))
    sheet.across().result("Block", "{1;2}", (2, 1))
    with pytest.raises(ValueError, match=complaint):
        book.to_bytes()


@pytest.mark.parametrize(
    ("function", "arguments", "formula"),  # the order of arguments is the manual's
    [
        (ioxl.taxmult, {"taxes": ["D29", "D39"], "labels": "name"}, 'TAXMULT(Table,{"D29","D39"},,,,,"name")'),
        (ioxl.leontief, {"output": None}, "LEONTIEF(Table)"),
        (ioxl.extract, {"sectors": "Group", "shares": 0.5}, "IOEXTRACT(Table,Group,,,,,,,0.5)"),
        (ioxl.iolinks, {"labels": Formula("Labels")}, "IOLINKS(Table,,Labels)"),
    ],
)
def test_a_call_is_written_from_the_definition(function, arguments, formula):
    assert call(function, table="Table", **arguments) == formula


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [({"taxes": "T", "label": "name"}, "'label'"), ({"taxes": "T", "labels": "names"}, "'names'"), ({}, "'taxes'")],
)
def test_a_wrong_argument_or_option_stops_the_build(arguments, complaint):
    with pytest.raises((TypeError, ValueError), match=complaint):
        call(ioxl.taxmult, "Table", **arguments)


def test_no_workbook_types_a_call_of_its_own():
    typed = re.compile(rf"\b({'|'.join(definitions())})\(")
    sources = [path for path in pathlib.Path(ioxl.__file__).parent.glob("books/**/*.py") if path.name != "calls.py"]
    assert len(sources) > 40
    assert [path.name for path in sources if typed.search(path.read_text("utf-8"))] == []


def test_blocks_stack_down_and_across():
    sheet = Book("Stacks", "A test").sheet("Sheet", "Sheet")
    blocks = [
        sheet.down().take(2, 3),
        sheet.take(),
        sheet.across().take(5, 2),
        sheet.skip().take(),
        sheet.down().take(),
    ]
    assert [block.address() for block in blocks] == ["A5:C6", "A7", "E5:F9", "E11", "A13"]


def test_a_table_and_a_statement_find_their_own_cells():
    book = Book("Tables", "A test")
    prices, sheet = book.sheet("Data", "Data").row([10, 20, 30]), book.sheet("Sheet", "Sheet")
    table = sheet.table(3, ("Value", f"[Amount]*[{prices}]", ""), ("Amount", [2, 3], ""), when="[#]<3")
    rows = sheet.statement(2, ("Net", "[Gross]-1", "", ""), ("Gross", f"[{table['Value']}]", "", ""))
    assert book.value(table["Value"]) == [[20], [60], [""]]
    assert book.value(rows["Net"]) == [[19, 59]]


def test_a_sentence_keeps_its_quotes_and_its_formulas():
    assert (
        Book("Words", "A test").value(prose(f'"A" is `1+1`{either("1>2", " up", " down `3`")}.')) == '"A" is 2 down 3.'
    )
    with pytest.raises(ValueError, match="not closed"):
        prose("One `tick")


def test_an_input_with_no_cell_stops_the_build():
    with pytest.raises(ValueError, match="Captoin"):
        Book("Slip", "A test", filling=Filling({"Captoin": "Brazil"})).to_bytes()
