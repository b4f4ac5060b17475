"""``ioxl convert --for values``. Copies are read back by openpyxl, and recalculated by a Calc that has no add-in."""

import io
import json
import re
import warnings
from xml.sax.saxutils import quoteattr

import openpyxl
import pytest
import xlsxwriter
from openxml_audit import OpenXmlValidator
from pyopenvba import ExcelFile

from ioxl.books.templates import new
from ioxl.converting.freezing import freeze, references
from ioxl.errors import InputError
from ioxl.hosts.lite import bundle
from tests.books.compare import built, cells, differences, saved
from tests.books.test_pasting import TABLE, paste
from tests.converting.test_convert import MAIN, OFFICE, SHEET, STALE, edited, linked, packed, parts
from tests.hosts.excel.cases import FLOWS, INVERSE, OUTPUT

pytestmark = pytest.mark.slow

CALL = "LEONTIEF($A$1:$B$2,$A$3:$B$3)"
TOTAL = sum(map(sum, INVERSE))
NOTICE = "Frozen values"


def workbook(fill=lambda book, sheet: None, prefix=""):
    """Miller and Blair's table, and their inverse spilt over D1:E2 with its saved values."""
    result = io.BytesIO()
    with xlsxwriter.Workbook(result) as book:
        book.calc_on_load = False
        sheet = book.add_worksheet("It's 2021")
        for r, row in enumerate(FLOWS + OUTPUT):
            sheet.write_row(r, 0, row)
        look = book.add_format({"num_format": "0.000", "bold": True})
        sheet.write_dynamic_array_formula("D1:E2", f"={prefix}{CALL}", look, INVERSE[0][0])
        for r, c in ((0, 1), (1, 0), (1, 1)):
            sheet.write(r, 3 + c, INVERSE[r][c], look)
        fill(book, sheet)
    return result.getvalue()


@pytest.fixture
def frozen(tmp_path):
    return lambda data, name="book.xlsx": freeze(saved(data, tmp_path, name)).data


def formulas(data):
    """Of the first sheet, by address."""
    sheet = openpyxl.load_workbook(io.BytesIO(data)).worksheets[0]
    found = (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f")
    return {cell.coordinate: getattr(cell.value, "text", cell.value) for cell in found}


def listed(data):
    rows = list(openpyxl.load_workbook(io.BytesIO(data))[NOTICE].values)
    return rows[next(n for n, row in enumerate(rows, 1) if row[0] == "Sheet") :]


def but_notice(found):
    return {place: value for place, value in found.items() if place[0] != NOTICE}


def everything(book, sheet):
    """A call in each kind of place, among formulas that must stay."""
    sheet.write("C3", "Output")
    sheet.write_formula("A5", f"=2*SUM({CALL})", None, 2 * TOTAL)
    sheet.write_formula("A6", "=SHARED", None, TOTAL)
    sheet.write_formula("A7", "=FOLLOWS", None, TOTAL)
    sheet.write_formula("A8", "=SUM(twice)", None, 2 * TOTAL)
    sheet.write_formula("A9", f'=IF(SUM({CALL})>1," <b> & more","")', None, " <b> & more")
    sheet.write_formula("B5", "=SUM(_xlfn.ANCHORARRAY(D1))", None, TOTAL)
    sheet.write_formula("B6", "=SUM(spilt)+A1", None, TOTAL + 150)
    sheet.write_formula("B7", '=LEN("LEONTIEF(")', None, 9)
    sheet.write_formula("B8", "=SUM(_xlfn.ANCHORARRAY(corner))", None, TOTAL)
    book.define_name("twice", "=2*inverse")
    book.define_name("inverse", "=LEONTIEF('It''s 2021'!$A$1:$B$2,'It''s 2021'!$A$3:$B$3)")
    book.define_name("spilt", "=_xlfn.ANCHORARRAY('It''s 2021'!$D$1)")
    book.define_name("corner", "='It''s 2021'!$D$1")
    red = book.add_format({"font_color": "red"})
    sheet.conditional_format("A1", {"type": "formula", "criteria": f"=SUM({CALL})>1", "format": red})
    sheet.conditional_format("A2", {"type": "formula", "criteria": "=A2>1", "format": red})
    sheet.data_validation("A1", {"validate": "custom", "value": "=SUM(inverse)>1"})
    sheet.data_validation("A2", {"validate": "decimal", "criteria": ">", "value": 0})
    chart = book.add_chart({"type": "column"})
    chart.add_series({"values": "='It''s 2021'!$D$1:$D$2"})
    sheet.insert_chart("G1", chart)


@pytest.fixture(scope="module")
def full():
    data = edited(workbook(everything), SHEET, "<f>SHARED", f'<f t="shared" ref="A6:A7" si="0">SUM({CALL})')
    data = edited(data, SHEET, "<f>FOLLOWS</f>", '<f t="shared" si="0"/>')
    link = f'<Relationship Id="chain" Type="{OFFICE}/calcChain" Target="calcChain.xml"/></Relationships>'
    data = edited(data, "xl/_rels/workbook.xml.rels", "</Relationships>", link)
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.calcChain+xml"
    data = edited(
        data,
        "[Content_Types].xml",
        "</Types>",
        f'<Override PartName="/xl/calcChain.xml" ContentType="{kind}"/></Types>',
    )
    return packed(parts(data) | {"xl/calcChain.xml": b'<calcChain><c r="A5" i="1"/></calcChain>'})


def test_ioxls_results_become_values_and_the_rest_stays_live(full, frozen):
    copy = frozen(full)
    assert but_notice(cells(copy)) == cells(full)
    assert formulas(copy) == {
        "B5": "=SUM($D$1:$E$2)",
        "B6": "=SUM(spilt)+A1",
        "B7": '=LEN("LEONTIEF(")',
        "B8": "=SUM('It''s 2021'!$D$1:$E$2)",
    }
    book = openpyxl.load_workbook(io.BytesIO(copy))
    names = {name: found.value for name, found in book.defined_names.items()}
    assert names == {"spilt": "'It''s 2021'!$D$1:$E$2", "corner": "'It''s 2021'!$D$1"}
    sheet = book.worksheets[0]
    assert (sheet["D1"].number_format, sheet["D1"].font.b) == ("0.000", True)
    assert [str(rules.sqref) for rules in sheet.conditional_formatting] == ["A2"]
    assert [str(rule.sqref) for rule in sheet.data_validations.dataValidation] == ["A2"]
    assert parts(copy)["xl/charts/chart1.xml"] == parts(full)["xl/charts/chart1.xml"]
    assert not any(b"calcChain" in name.encode() + content for name, content in parts(copy).items())
    assert b" cm=" not in parts(copy)[SHEET].partition(b'r="B5"')[0]


def test_the_copy_opens_on_a_sheet_that_says_what_was_frozen(full, frozen):
    book = openpyxl.load_workbook(io.BytesIO(frozen(full)))
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == [book.active.title] == [NOTICE]
    assert [row[1:3] for row in listed(frozen(full))] == [
        *((where, "Frozen") for where in ("D1:E2", "A5", "A6", "A7", "A8", "A9")),
        ("A1", "Conditional format removed"),
        ("A1", "Data validation removed"),
        ("inverse", "Name removed"),
        ("twice", "Name removed"),
    ]
    assert listed(frozen(full))[0] == ("It's 2021", "D1:E2", "Frozen", CALL)


def test_the_copy_is_a_valid_package(full, frozen, tmp_path):
    copy = frozen(linked(full, STALE))
    assert OpenXmlValidator().validate(saved(copy, tmp_path, "copy.xlsx")).errors == []
    assert not any(b"externalLink" in name.encode() + content for name, content in parts(copy).items())


def test_a_calc_with_no_add_in_gives_the_same_numbers(full, frozen, bare_calc, tmp_path):
    assert "#NAME?" in cells(bare_calc(saved(full, tmp_path))).values()  # so it does lack the add-in
    for data in (full, built("workbooks/demo.xlsx")):
        copy = saved(frozen(data), tmp_path, "copy.xlsx")
        assert differences(but_notice(cells(bare_calc(copy))), cells(data)) == []


def test_blocks_saved_by_calc_lose_their_padding_unless_a_formula_reads_it(calc, frozen, tmp_path):
    with calc.new() as book:
        book.write("A1", FLOWS + OUTPUT)
        book.enter("D1:F3", f"={CALL}")
        book.enter("D5:E7", f"={CALL}")
        book.enter("H1", "=AVERAGE(IFERROR(D5:D7,9))")
        book.enter("H3:J6", "=IOMULT(A1:B2,,A3:B3)")
        data = book.save(tmp_path / "calc.xlsx").read_bytes()
    done = freeze(tmp_path / "calc.xlsx")
    before, after = cells(data), but_notice(cells(done.data))
    assert [place[1:] for place, value in after.items() if value == "#N/A"] == [(6, 3)]
    assert after == {place: value for place, value in before.items() if value != "#N/A" or place[1:] == (6, 3)}
    assert done.lines[1] == "As in the original, Sheet1!D7 holds an error."
    assert [address for address, text in formulas(done.data).items() if text != '=""'] == ["H1"]


def test_a_template_saved_by_calc_keeps_only_the_padding_that_the_user_reads(calc, frozen, bare_calc, tmp_path):
    with calc.open(saved(new("tax-linkages", sectors=8).data, tmp_path)) as book:
        paste(book, TABLE)
        book.fill({"Taxes!B10": "Abgabe", "Demand": [["Haushalte"], ["Staat"], ["Anlagen"], ["Ausfuhr"]]})
        book.add_sheet("Mine")
        book.enter("Mine!A1", "=AVERAGE(IFERROR('Table 2'!C9:C10,9))")
        data = book.save(tmp_path / "calc.xlsx").read_bytes()
    copy = frozen(data)
    before, after = cells(data), but_notice(cells(copy))
    assert list(before.values()).count("#N/A") > 100
    assert [place for place, value in after.items() if value == "#N/A"] == [("Table 2", 9, 2)]
    assert differences(after, but_notice(cells(bare_calc(saved(copy, tmp_path, "copy.xlsx"))))) == []


@pytest.mark.parametrize("prefix", ["", "_xludf.", "_xldudf_", "[1]!", "ORG.IOXL.FUNCTIONS."])
def test_every_hosts_spelling_is_frozen_and_other_links_keep_their_files(frozen, prefix):
    def others(book, sheet):
        sheet.write_formula("A5", f"=[2]!{CALL}", None, 5)
        sheet.write_formula("A6", "='[3]My sheet'!A1+[3]Data!B2&\"[3]Data!B2\"&Costs[3]", None, 6)

    copy = frozen(linked(workbook(others, prefix), STALE, "other.xlam", "prices.xlsx"))
    assert formulas(copy) == {"A5": f"=[1]!{CALL}", "A6": "='[2]My sheet'!A1+[2]Data!B2&\"[3]Data!B2\"&Costs[3]"}
    links = openpyxl.load_workbook(io.BytesIO(copy))._external_links
    assert [link.file_link.Target for link in links] == ["other.xlam", "prices.xlsx"]


def test_somebody_elses_function_of_the_same_name_stays_live(frozen):
    def others(book, sheet):
        sheet.write_formula("A5", "=ADFTest(A1:A3)", None, 5)
        sheet.write_formula("A6", "=_xll.ADFTEST(A1:A3)", None, 6)
        sheet.write_formula("A7", "=GHOSH(2)", None, 4)
        book.define_name("GHOSH", "=_xlfn.LAMBDA(_xlpm.x,2*_xlpm.x)")

    assert list(formulas(frozen(workbook(others)))) == ["A5", "A6", "A7"]


def test_an_xlsm_keeps_its_macros_and_their_formulas(frozen, tmp_path):
    with ExcelFile.create_new(tmp_path / "macros.xlsm") as book:
        book.set_module("Module1", "Function VALUATION(x)\r\n    VALUATION = x\r\nEnd Function\r\n")
        book.save()
    project = parts((tmp_path / "macros.xlsm").read_bytes())["xl/vbaProject.bin"]

    def with_macros(book, sheet):
        book.add_vba_project(io.BytesIO(project), is_stream=True)
        sheet.write_formula("A5", "=VALUATION(A1)", None, 150)

    copy = frozen(workbook(with_macros), "book.xlsm")
    assert formulas(copy) == {"A5": "=VALUATION(A1)"} and parts(copy)["xl/vbaProject.bin"] == project


def test_each_cell_of_a_shared_formula_follows_its_own_spill(frozen):
    def fill(book, sheet):
        sheet.write_dynamic_array_formula("D4:D5", "=A1:A2", None, 150)
        sheet.write_formula("G1", "=SHARED", None, TOTAL)
        sheet.write_formula("G4", "=FOLLOWS", None, 350)

    first = '<f t="shared" ref="G1:G4" si="0">SUM(_xlfn.ANCHORARRAY(D1))'
    data = edited(edited(workbook(fill), SHEET, "<f>SHARED", first), SHEET, "<f>FOLLOWS</f>", '<f t="shared" si="0"/>')
    assert formulas(frozen(data)) == {"G1": "=SUM($D$1:$E$2)", "D4": "=A1:A2", "G4": "=SUM(_xlfn.ANCHORARRAY(D4))"}


def test_a_sheets_own_name_hides_the_workbooks(frozen):
    def fill(book, sheet):
        book.define_name("rate", f"=SUM({CALL})")
        book.define_name("'It''s 2021'!rate", "=2")
        sheet.write_formula("A5", "=rate", None, 2)
        book.add_worksheet(NOTICE).write_formula("A1", "=Rate", None, TOTAL)

    copy = frozen(workbook(fill))
    book = openpyxl.load_workbook(io.BytesIO(copy))
    assert formulas(copy) == {"A5": "=rate"} and book[NOTICE]["A1"].value == pytest.approx(TOTAL)
    assert book.active.title == f"{NOTICE} 2"


def test_a_data_table_and_a_tables_column_are_frozen_too(frozen):
    def fill(book, sheet):
        sheet.write_formula("A5", "=TABLE", None, 3)
        sheet.write("A6", 4)
        sheet.add_table("G1:G2", {"columns": [{"header": "Sum", "formula": f"=SUM({CALL})"}], "data": [[TOTAL]]})
        sheet.write_formula("G2", f"=SUM({CALL})", None, TOTAL)

    copy = frozen(edited(workbook(fill), SHEET, "<f>TABLE</f>", '<f t="dataTable" ref="A5:A6" r1="A1"/>'))
    assert formulas(copy) == {} and b"LEONTIEF" not in parts(copy)["xl/tables/table1.xml"]
    assert ("A5:A6", "Data table frozen") in [row[1:3] for row in listed(copy)]


def test_prefixes_and_cells_with_no_address_are_read(frozen):
    contents = parts(workbook())
    xml = re.sub(r'<c r="[AB]\d"', "<c", contents[SHEET].decode()).replace('<c r="E1"', "<c")
    contents[SHEET] = re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=", 1).encode()
    copy = frozen(packed(contents))
    assert formulas(copy) == {} and but_notice(cells(copy)) == cells(workbook())


def with_value(address, new):
    contents = parts(workbook())
    cell = rf'<c r="{address}"([^>]*)>(<f.*?</f>)?<v>[^<]*</v></c>'
    contents[SHEET], count = re.subn(cell, rf'<c r="{address}"\1{new[0]}>\2{new[1]}</c>', contents[SHEET].decode())
    assert count == 1
    return packed(contents)


def never_calculated(book, sheet):
    book.calc_on_load = True
    sheet.write_formula("A5", f"=SUM({CALL})")


def charted_name(book, sheet):
    book.define_name("inverse", f"={CALL}")
    chart = book.add_chart({"type": "column"})
    chart.add_series({"values": "=[0]!inverse"})
    sheet.insert_chart("G1", chart)


with warnings.catch_warnings(action="ignore"):  # XlsxWriter takes [0], the workbook itself, for a missing sheet
    CHARTED_NAME = workbook(charted_name)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (with_value("D1", ("", "")), "2021!D1 has no saved value"),
        (with_value("E2", ("", "<v></v>")), "2021!E2 has no saved value"),
        (with_value("D1", (' t="e"', "<v>#NAME?</v>")), r"D1 holds #NAME\?. The workbook was saved without the add-in"),
        (with_value("D1", (' t="e"', "<v>#VALUE!</v>")), "D1 holds #VALUE!. Mend"),
        (with_value("D1", (' t="str"', "<v>#VALUE!</v>")), "D1 holds #VALUE!. Mend"),
        (with_value("E2", (' t="e"', "<v>#N/A</v>")), "E2 holds #N/A"),
        (workbook(never_calculated), "A5 has never been calculated"),
        (edited(workbook(), MAIN, "<calcPr ", '<calcPr calcMode="manual" calcOnSave="0" '), "may be out of date"),
        (CHARTED_NAME, "a chart draws"),
        (edited(workbook(), SHEET, "</c>", ""), "damaged"),
        (b"a,b", "not a workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_frozen_is_refused(frozen, data, message):
    with pytest.raises(InputError, match=message):
        frozen(data)


def test_a_figure_that_ioxl_calls_undefined_is_kept_and_told(tmp_path):
    done = freeze(saved(with_value("E2", (' t="e"', "<v>#DIV/0!</v>")), tmp_path))
    assert cells(done.data)["It's 2021", 1, 4] == "#DIV/0!" and "E2 holds an error" in done.lines[1]


def test_freezing_twice_changes_nothing(full, frozen):
    assert frozen(frozen(full)) == frozen(full)


def test_a_copied_formula_moves_only_its_relative_references():
    formula = "LOG10(A1)+$A1+A$1+SUM(B:$C,2:2)+'A1 B'!Z9+1E5+2.5&\"A1\"&T[A1]&#N/A"
    assert references.shifted(formula, 2, 1) == (
        "LOG10(B3)+$A3+B$1+SUM(C:$C,4:4)+'A1 B'!AA11+1E5+2.5&\"A1\"&T[A1]&#N/A"
    )


def with_task_panes(data, *sources):
    """A pane for each main.py, in the parts that Excel writes for an Office add-in."""
    contents, web = parts(data), "http://schemas.microsoft.com/office/webextensions"
    kinds, folder = "http://schemas.microsoft.com/office/2011/relationships", "xl/webextensions"
    panes = links = ""
    override = '<Override PartName="/xl/webextensions/{}.xml" ContentType="application/vnd.ms-office.{}+xml"/>'
    types = override.format("taskpanes", "webextensiontaskpanes")
    for n, source in enumerate(sources, 1):
        contents[f"{folder}/webextension{n}.xml"] = (
            f'<we:webextension xmlns:we="{web}/webextension/2010/11" id="{n}"><we:reference id="wa200008175" '
            f'version="1.0.0.0"/><we:properties><we:property name="main.py" value={quoteattr(json.dumps(source))}/>'
            "</we:properties></we:webextension>"
        )
        panes += f'<wetp:taskpane row="{n}"><wetp:webextensionref xmlns:r="{OFFICE}" r:id="rId{n}"/></wetp:taskpane>'
        links += f'<Relationship Id="rId{n}" Type="{kinds}/webextension" Target="webextension{n}.xml"/>'
        types += override.format(f"webextension{n}", "webextension")
    contents[f"{folder}/taskpanes.xml"] = (
        f'<wetp:taskpanes xmlns:wetp="{web}/taskpanes/2010/11">{panes}</wetp:taskpanes>'
    )
    start = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    contents[f"{folder}/_rels/taskpanes.xml.rels"] = f"{start}{links}</Relationships>"
    link = f'<Relationship Id="rId9" Type="{kinds}/webextensiontaskpanes" Target="{folder}/taskpanes.xml"/>'
    data = edited(packed(contents), "_rels/.rels", "</Relationships>", f"{link}</Relationships>")
    return edited(data, "[Content_Types].xml", "</Types>", f"{types}</Types>")


def test_lites_copy_of_ioxl_is_left_out_and_other_code_stays(frozen):
    ours, plain = bundle.main_module(), workbook(prefix="_xldudf_")
    copy = frozen(with_task_panes(plain, ours))
    assert not [name for name, xml in parts(copy).items() if b"webextension" in name.encode() + xml]
    assert listed(copy)[-1][2] == "Code removed" and formulas(copy) == {}
    kept = parts(frozen(with_task_panes(plain, ours, "# mine"), "two.xlsx"))
    assert "xl/webextensions/webextension1.xml" not in kept and b"# mine" in kept["xl/webextensions/webextension2.xml"]
    assert kept["xl/webextensions/taskpanes.xml"].count(b"<wetp:taskpane ") == 1
    own = workbook(lambda book, sheet: sheet.write_formula("A9", "=_xldudf_MINE(A1)"), "_xldudf_")
    assert "xl/webextensions/webextension1.xml" in parts(frozen(with_task_panes(own, ours), "own.xlsx"))
