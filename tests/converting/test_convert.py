"""Workbooks as each host stores them. Calc's are saved by Calc; Excel's and Lite's follow their published form."""

import datetime
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from pyopenvba import ExcelFile

from ioxl.converting import convert, for_lite
from ioxl.converting.spelling import Evidence, respell
from ioxl.errors import InputError
from tests.hosts.excel.cases import FLOWS, INVERSE, OTHERS, OUTPUT, SPELLINGS, close

pytestmark = pytest.mark.slow

SHEET, MAIN = "xl/worksheets/sheet1.xml", "xl/workbook.xml"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STALE = "file:///C:\\Users\\Ana%20Babi%C4%87\\AppData\\Roaming\\Microsoft\\AddIns\\ioxl.xlam"


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        return {name: book.read(name) for name in book.namelist()}


def packed(contents, method=zipfile.ZIP_DEFLATED):
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w", method) as book:
        for name, content in contents.items():
            book.writestr(name, content)
    return result.getvalue()


def edited(data, name, old, new):
    contents = parts(data)
    assert old.encode() in contents[name]
    return packed({**contents, name: contents[name].replace(old.encode(), new.encode())})


def workbook(prefix):
    """Seven formulas that call ioxl, each in another kind of place, among things that only look like them."""
    result, call = io.BytesIO(), f"{prefix}LEONTIEF($A$1:$B$2,$A$3:$B$3)"
    with xlsxwriter.Workbook(result) as book:
        book.set_properties({"created": datetime.datetime(2024, 1, 1)})
        sheet = book.add_worksheet()
        for r, row in enumerate(FLOWS + OUTPUT):
            sheet.write_row(r, 0, row)
        sheet.write_dynamic_array_formula("D1:E2", f"={call}", None, 7)
        sheet.write_array_formula("G1:H2", f"{{={call}}}")
        sheet.write_formula("A5", f'=IF(1<2,SUM({call}),"_xludf.LEONTIEF(")')
        sheet.write_formula("A6", "=SHARED")
        sheet.write_formula("A7", "=FOLLOWS")
        sheet.write_formula("A8", "=SUM(inverse)")
        sheet.write_string("A9", "=_xludf.LEONTIEF(A1) <f>[1]!LEONTIEF(</f>")
        sheet.conditional_format("A1", {"type": "formula", "criteria": f"=SUM({call})>1", "format": book.add_format()})
        sheet.data_validation("A1", {"validate": "custom", "value": f"=SUM({call})>1"})
        book.define_name("inverse", f"={prefix}LEONTIEF(Sheet1!$A$1:$B$2,Sheet1!$A$3:$B$3)")
    data = edited(result.getvalue(), SHEET, "<f>SHARED", f'<f t="shared" ref="A6:A7" si="0">SUM({call})')
    return edited(data, SHEET, "<f>FOLLOWS</f>", '<f t="shared" si="0"/>')


def linked(data, *targets):
    """With the external links by which Excel stores calls to add-ins. The parts are numbered against their order."""
    contents, references, relations, types = parts(data), "", "", ""
    start = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    for number, target in zip(range(len(targets), 0, -1), targets, strict=True):
        part = f"externalLinks/externalLink{number}.xml"
        contents[f"xl/{part}"] = (
            f'<externalLink xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="{OFFICE}">'
            '<externalBook r:id="rId1"><sheetNames><sheetName val="Sheet1"/></sheetNames><definedNames>'
            '<definedName name="LEONTIEF"/></definedNames></externalBook></externalLink>'
        )
        contents[f"xl/externalLinks/_rels/externalLink{number}.xml.rels"] = (
            f'{start}<Relationship Id="rId1" Type="{OFFICE}/externalLinkPath" Target="{target}" '
            'TargetMode="External"/></Relationships>'
        )
        references += f'<externalReference r:id="link{number}"/>'
        relations += f'<Relationship Id="link{number}" Type="{OFFICE}/externalLink" Target="{part}"/>'
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"
        types += f'<Override PartName="/xl/{part}" ContentType="{kind}"/>'
    data = edited(
        packed(contents), MAIN, "</sheets>", f"</sheets><externalReferences>{references}</externalReferences>"
    )
    data = edited(data, "xl/_rels/workbook.xml.rels", start, start + relations)
    return edited(data, "[Content_Types].xml", "</Types>", f"{types}</Types>")


def stored(prefix):
    return linked(workbook(prefix), "other.xlam", STALE)


@pytest.mark.parametrize(("formula", "plain"), SPELLINGS)
def test_each_spelling(formula, plain):
    assert respell(formula, "excel") == respell(formula, "calc") == plain
    assert "_xldudf_" in respell(formula, "lite") and respell(respell(formula, "lite"), "excel") == plain


@pytest.mark.parametrize("formula", [*OTHERS, "[1]!LEONTIEF(A1)", "T[a']b LEONTIEF(]"])
def test_other_formulas_are_left(formula):
    assert respell(formula, "lite", Evidence(links={"[2]"})) == formula


@settings(max_examples=200, deadline=None)
@given(st.lists(st.sampled_from(['"', "'", "[", "]", "(", "!", " ", "_xludf.", "GHOSH(", "a"])).map("".join))
def test_text_in_quotes_is_never_changed(text):
    literal = '"' + text.replace('"', '""') + '"'
    assert respell(f"GHOSH({literal})&GHOSH(1)", "lite") == f"_xldudf_GHOSH({literal})&_xldudf_GHOSH(1)"


def test_extract_has_its_second_name_unless_it_is_the_users_own():
    assert respell("EXTRACT(A1,1)", "excel") == respell("EXTRACT(A1,1)", "calc") == "IOEXTRACT(A1,1)"
    assert respell("EXTRACT(A1,1)", "excel", Evidence(taken={"EXTRACT"})) == "EXTRACT(A1,1)"
    assert respell("EXTRACT(A1,1)", "lite") == "_xldudf_IOEXTRACT(A1,1)"
    data = edited(workbook("_xludf."), MAIN, 'name="inverse"', 'name="Leontief"')
    assert convert(data, "excel") == (data, 0)  # the plain name would call the user's own
    data = edited(workbook(""), MAIN, 'name="inverse"', 'name="Leontief"')
    assert convert(data, "lite") == (data, 0)


@pytest.mark.parametrize("source", ["", "[2]!", "_xludf.", "_xldudf_", "ORG.IOXL.FUNCTIONS."])
@pytest.mark.parametrize(("host", "target"), [("excel", ""), ("calc", ""), ("lite", "_xldudf_")])
def test_the_result_is_byte_for_byte_the_workbook_written_for_that_host(source, host, target):
    data, count = convert(stored(source), host)
    expected = stored(target)
    if host == "lite":  # the two array formulas
        guarded = 'IF(""=$A$1:$B$2,"",$A$1:$B$2),IF(""=$A$3:$B$3,"",$A$3:$B$3)'
        expected = edited(expected, SHEET, '2">_xldudf_LEONTIEF($A$1:$B$2,$A$3:$B$3', f'2">_xldudf_LEONTIEF({guarded}')
    assert list(parts(data).items()) == list(parts(expected).items())
    assert count == (7 if source != target else 2 if host == "lite" else 0)
    assert parts(convert(data, "calc")[0]) == parts(stored(""))


def with_formulas(*formulas, project=None):
    result = io.BytesIO()
    with xlsxwriter.Workbook(result) as book:
        for formula in formulas:
            book.add_worksheet().write_formula("A1", formula)
        if project:
            book.add_vba_project(io.BytesIO(project), is_stream=True)
    return result.getvalue()


def formulas_of(data):
    return [sheet["A1"].value[1:] for sheet in openpyxl.load_workbook(io.BytesIO(data))]


@pytest.mark.parametrize(("beside", "becomes"), [("SUM(1)", "_xludf.VALUATION(1)"), ("GHOSH(1)", "VALUATION(1)")])
def test_a_common_name_that_excel_did_not_know_is_ours_only_beside_another_of_ours(beside, becomes):
    data, _ = convert(with_formulas("_xludf.VALUATION(1)", "_xludf.ADFTest(1)", beside), "excel")
    assert formulas_of(data) == [becomes, "_xludf.ADFTest(1)", beside]


def test_the_workbooks_own_vba_functions_are_left_but_not_those_that_xlwings_imported(tmp_path):
    with ExcelFile.create_new(path := tmp_path / "book.xlsm") as book:
        own = "Public Function VALUATION(x)\r\nVALUATION = x\r\nEnd Function\r\n"
        imported = 'Function GHOSH(x)\r\nGHOSH = Py.CallUDF("ioxl.udfs", "GHOSH", Array(x))\r\nEnd Function\r\n'
        book.set_module("Module1", own + imported)
        book.save()
    project = parts(path.read_bytes())["xl/vbaProject.bin"]
    data, _ = convert(with_formulas("VALUATION(1)", "GHOSH(1)", "GRAS(1)", project=project), "lite")
    assert formulas_of(data) == ["VALUATION(1)", "_xldudf_GHOSH(1)", "_xldudf_GRAS(1)"]
    with pytest.raises(InputError, match="macros cannot be read"):
        convert(with_formulas("GHOSH(1)", project=project[:600]), "lite")


def test_a_link_to_another_add_in_is_left():
    data = stored("[1]!")
    assert convert(data, "calc") == (data, 0)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<f>_xludf.GHOSH(&quot;_xludf.GHOSH(&quot;&amp;A1)</f>", '<f>GHOSH("_xludf.GHOSH("&amp;A1)</f>'),
        ('<x:f a=">" xmlns:x="x">_xludf.GHOSH(1)</x:f>', '<x:f a=">" xmlns:x="x">GHOSH(1)</x:f>'),
        ("<f><![CDATA[_xludf.GHOSH(1<2)]]></f>", "<f>GHOSH(1&lt;2)</f>"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_other_writers_xml(old, new, encoding):
    def sheet(cell):
        return f"<worksheet><c>{cell}<v>ž</v></c></worksheet>".encode(encoding)

    data, count = convert(packed({**parts(workbook("")), SHEET: sheet(old)}), "calc")
    assert (parts(data)[SHEET], count) == (sheet(new), 1)


@pytest.mark.parametrize("source", ["[2]!", "_xludf.", "_xldudf_"])
def test_calc_calculates_it_only_after_converting(calc, tmp_path, source):
    (before := tmp_path / "before.xlsx").write_bytes(stored(source))
    (after := tmp_path / "after.xlsx").write_bytes(convert(stored(source), "calc")[0])
    with calc.open(before) as book:
        book.recalculate()
        assert book.read("D1:E2") != close(INVERSE)
    with calc.open(after) as book:
        book.recalculate()
        assert book.read("D1:E2") == close(INVERSE) and book.read("G1:H2") == close(INVERSE)
        assert book.read("A5:A8") == close([[sum(map(sum, INVERSE))]] * 4)


def test_a_workbook_saved_by_calc(calc, tmp_path):
    with calc.new() as book:
        book.write("A1", FLOWS + OUTPUT)
        book.enter("D1:E2", '=LEONTIEF(A1:B2,A3:B3,,,,"none")')
        book.save(path := tmp_path / "calc.xlsx")
    assert convert(path.read_bytes(), "excel") == (path.read_bytes(), 0)
    data, count = convert(path.read_bytes(), "lite")
    formula = openpyxl.load_workbook(io.BytesIO(data)).active["D1"].value
    assert (count, formula.ref) == (1, "D1:E2")
    assert formula.text == '=_xldudf_LEONTIEF(IF(""=A1:B2,"",A1:B2),IF(""=A3:B3,"",A3:B3),,,,"none")'


def test_a_workbook_from_excel_that_calc_saved_without_its_link(calc, tmp_path):
    (path := tmp_path / "excel.xlsx").write_bytes(stored("[2]!"))
    with calc.open(path) as book:
        book.save(saved := tmp_path / "saved.xlsx")
    path.write_bytes(convert(saved.read_bytes(), "calc")[0])
    with calc.open(path) as book:
        book.recalculate()
        assert book.read("D1:E2") == close(INVERSE)


def test_the_self_test_passes_after_a_trip_through_lite(calc, tmp_path):
    original = (Path(__file__).parents[2] / "workbooks" / "self-test.xlsx").read_bytes()
    for_lite = convert(original, "lite")[0]
    for host, data in {"lite": for_lite, "calc": convert(for_lite, "calc")[0]}.items():
        (path := tmp_path / f"{host}.xlsx").write_bytes(data)
        with calc.open(path) as book:
            book.recalculate()
            assert book.value("Verdict").startswith("All ") == (host == "calc")


def test_a_zip_bomb_is_refused_before_it_is_unpacked(monkeypatch):
    bomb = packed({**parts(workbook("")), "xl/media/bomb.bin": bytes(40 << 20)})
    monkeypatch.setattr(zipfile.ZipFile, "open", None)
    with pytest.raises(InputError, match=r"40 MB.*limit"):
        convert(bomb, "calc")


def test_a_part_that_understates_its_size_is_refused():
    data = packed({**parts(workbook("")), SHEET: bytes(40 << 20)})
    with pytest.raises(InputError, match="damaged"):
        convert(data.replace((40 << 20).to_bytes(4, "little"), (99).to_bytes(4, "little")), "lite")


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"\xd0\xcf\x11\xe0 an xls file, or one with a password",
        workbook("")[:-400],
        packed({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}),
        packed(parts(workbook("")), zipfile.ZIP_BZIP2),
        edited(workbook(""), MAIN, "<workbook ", '<!DOCTYPE w [<!ENTITY a "b">]><workbook '),
        packed({**parts(workbook("")), MAIN: b"\x83\x01\x00 as in xlsb"}),
    ],
    ids=range(7),
)
def test_what_is_not_a_workbook_is_refused_with_the_cure(data):
    with pytest.raises(InputError, match=r"save it as \.xlsx"):
        convert(data, "excel")


@pytest.mark.parametrize(
    ("formula", "guarded"),
    [
        ("LEONTIEF(A1:B2,,1)", 'LEONTIEF(IF(""=A1:B2,"",A1:B2),,1)'),
        (
            'TAXMULT(\'a, (b\'!A:C,{"x",1},"y,)",TRUE)',
            'TAXMULT(IF(""=\'a, (b\'!A:C,"",\'a, (b\'!A:C),{"x",1},"y,)",TRUE)',
        ),
        ('SUM(A1,GHOSH(IF(A1="","",A1)))', 'SUM(A1,GHOSH(IF(A1="","",A1)))'),
        ("GHOSH(TECHCOEF(T))+GHOSH(U)", 'GHOSH(TECHCOEF(IF(""=T,"",T)))+GHOSH(IF(""=U,"",U))'),
        ("GHOSH(INDEX(T,0,1),A1>2)", 'GHOSH(IF(""=INDEX(T,0,1),"",INDEX(T,0,1)),IF(""=(A1>2),"",(A1>2)))'),
    ],
)
def test_for_lite_each_range_keeps_its_blanks(formula, guarded):
    spelt, guarded = respell(formula, "lite"), respell(guarded, "lite")
    assert for_lite.guard_blanks(spelt) == for_lite.guard_blanks(guarded) == guarded
    assert for_lite.unguard_blanks(guarded) == spelt.replace("A1>2", "(A1>2)")


@pytest.mark.parametrize("name", ["tax-linkages-0.2.0", "goods-services-0.2.0"])
def test_for_lite_no_defined_name_calls_ioxl_and_the_results_are_the_same(calc, tmp_path, name):
    path = Path(__file__).parents[1] / "books" / "frozen" / f"{name}.xlsx"
    assert b"IOTABLE(" in parts(path.read_bytes())[MAIN]
    data = convert(path.read_bytes(), "lite")[0]
    assert b"_xldudf_" not in parts(data)[MAIN] and convert(data, "lite") == (data, 0)
    assert not [part for part, xml in parts(data).items() if b"TableInUse" in xml]
    (tmp_path / "back.xlsx").write_bytes(convert(data, "calc")[0])
    with calc.open(tmp_path / "back.xlsx") as book:
        book.recalculate()
        assert book.value("Status") == "All checks pass."
