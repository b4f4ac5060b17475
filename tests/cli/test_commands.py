"""The commands that write files. What is in each workbook is tested with its builder."""

import os
import sys
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

import ioxl as package
from ioxl.books import Built
from ioxl.files import open_workbook, read_range
from ioxl.hosts import calc, excel, lite
from ioxl.hosts.protocol import Finding

pytestmark = pytest.mark.slow


@pytest.fixture
def replications(monkeypatch):
    """What each call of the builder was given."""
    given = []

    def replicate(croatia=None):
        given.append(croatia)
        return Built(b"main", ["a line"], {"extra": b"companion"} if croatia else {})

    monkeypatch.setattr("ioxl.books.replicate.replicate", replicate)
    return given


def test_version_and_help_need_no_pandas(spawn):
    code = "import atexit, sys; atexit.register(lambda: print('pandas' in sys.modules)); from ioxl.cli import *; main()"
    assert spawn("--version", code=code).communicate()[0].split() == [b"ioxl", package.__version__.encode(), b"False"]
    assert spawn("--help", code=code).communicate()[0].endswith(b"False\n")


def test_the_demo_is_kept_unless_forced(ioxl):
    Path("ioxl-demo.xlsx").write_text("mine")
    refused = ioxl("demo")
    assert (refused.code, refused.out) == (1, "") and "--force" in refused.err
    assert Path("ioxl-demo.xlsx").read_text() == "mine"
    done = ioxl("demo", "--force")
    assert done.code == 0 and "Wrote ioxl-demo.xlsx" in done.out and "ioxl install" in done.out
    with open_workbook(Path("ioxl-demo.xlsx")) as book:
        assert "status" in book.names  # how `replicate` tells ioxl's own files


def test_new_sizes_a_template_and_adds_the_suffix(ioxl):
    assert ioxl("new", "Goods-Services", "small", "--sectors", "4").code == 0
    assert "Paste" in read_range("small.xlsx#Status")[0][0]


def test_a_report_from_a_csv_file(ioxl):
    done = ioxl("report", "table.csv", "--taxes", "D29", "--title", "=Two sectors")
    assert done.code == 0 and "Wrote table-report.xlsx" in done.out
    with open_workbook(Path("table-report.xlsx")) as book:
        cells = [cell for sheet in book.sheets for _, row in book.rows(sheet) for cell in row]
    assert "=Two sectors" in cells
    assert any(isinstance(cell, float) and cell == pytest.approx(0.95 / 0.7575) for cell in cells)


def test_convert_writes_beside_the_workbook_it_reads(ioxl):
    with xlsxwriter.Workbook("book.xlsx") as book:
        book.add_worksheet().write_formula("A1", "=EXTRACT(B1:C2,1)")
    assert ioxl("convert", "book.xlsx", "--for", "LITE").out == "Respelt 1 formula for lite.\nWrote book-lite.xlsx\n"
    with zipfile.ZipFile("book-lite.xlsx") as parts:
        assert b"_xldudf_IOEXTRACT(B1:C2,1)" in parts.read("xl/worksheets/sheet1.xml")


def test_convert_for_values_keeps_the_original_and_writes_nothing_when_it_refuses(ioxl, folder):
    for name, value in (("book.xlsx", 2.5), ("failed.xlsx", "#NAME?")):
        with xlsxwriter.Workbook(name) as book:
            book.add_worksheet().write_formula("A1", "=SUM(LEONTIEF(B1:C2))", None, value)
    original = Path("book.xlsx").read_bytes()
    assert "Froze 1 formula." in ioxl("convert", "book.xlsx", "--for", "values").out
    assert ioxl("convert", "book.xlsx", "book.xlsx", "--for", "values", "--force").code == 1
    assert "Sheet1!A1 holds #NAME?" in ioxl("convert", "failed.xlsx", "--for", "values").err
    assert Path("book.xlsx").read_bytes() == original
    assert [path.name for path in folder.glob("*-values*")] == ["book-values.xlsx"]


def test_replicate_tells_the_offices_file_from_the_one_to_write(ioxl, replications):
    with xlsxwriter.Workbook("croatia.xlsx") as book:
        book.add_worksheet().write_row(0, 0, [1, 2])
    assert ioxl("replicate", "mine.xlsx").out == "a line\n\nWrote mine.xlsx\n"
    assert ioxl("replicate", "croatia.xlsx").code == 0
    assert replications == [None, [[1, 2]]]
    assert Path("ioxl-replication-extra.xlsx").read_bytes() == b"companion"
    Path("ioxl-replication.xlsx").unlink()
    assert "extra.xlsx already exists" in ioxl("replicate", "croatia.xlsx").err
    assert not Path("ioxl-replication.xlsx").exists()


def test_install_to_builds_every_host_and_keeps_a_strangers_file(ioxl):
    Path("out").mkdir()
    Path("out/main.py").write_text("mine")
    assert "main.py already exists" in ioxl("install", "--to", "out").err
    assert os.listdir("out") == ["main.py"]
    done = ioxl("install", "--to", "new/folder")
    assert done.code == 0 and "xlwings Lite" in done.out
    assert sorted(os.listdir("new/folder")) == ["ioxl.oxt", "ioxl.xlam", "main.py", "requirements.txt"]
    assert ioxl("install", "--to", "new/folder").code == 0


def test_install_serves_each_host_found_even_if_one_fails(ioxl, monkeypatch):
    def refuse():
        raise package.InputError("Excel is open.")

    for host in (excel, calc, lite):
        monkeypatch.setattr(host, "available", lambda: False)
    assert "Neither Excel nor LibreOffice" in ioxl("install").err
    for host, install in ((excel, refuse), (calc, lambda: "Installed in Calc.")):
        monkeypatch.setattr(host, "available", lambda: True)
        monkeypatch.setattr(host, "install", install)
    assert ioxl("install") == (1, "Installed in Calc.\n", "ioxl: Excel is open.\n")


def test_the_doctor_gives_the_cure_and_fails_only_for_a_failure(ioxl, monkeypatch):
    for host in (excel, calc, lite):
        monkeypatch.setattr(host, "diagnose", lambda: [Finding("Host", None, "not here")])
    assert ioxl("doctor").code == 0
    monkeypatch.setattr(calc, "diagnose", lambda: [Finding("Add-in", False, "stale", "Install it again.")])
    monkeypatch.setitem(sys.modules, "statsmodels", None)
    done = ioxl("doctor")
    assert done.code == 1 and "Install it again." in done.out and "--force-reinstall statsmodels" in done.out


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (["dmeo"], 2, "No such command"),
        (["demo", "--[/bold]"], 2, "No such option"),
        (["demo", "out.csv"], 2, "must end in .xlsx"),
        (["install", "word"], 2, "excel"),
        (["new"], 2, "tax-linkages"),
        (["new", "tax-linkage"], 2, 'Did you mean "tax-linkages"'),
        (["new", "tax-linkages", "--sectors", "many"], 2, "--sectors"),
        (["convert", "table.csv"], 2, "--for"),
        (["convert", "table.csv", "--for", "sheets"], 2, "'excel', 'calc', 'lite'"),
        (["new", "tax-linkages", "--sectors", "1000000000"], 1, "sectors"),
        (["demo", "no/such/folder.xlsx"], 1, "does not exist"),
        (["report", "gone.xlsx#Sheet"], 1, "no such file"),
        (["report", "table.csv", "--taxes", "D92"], 1, "D92"),
        (["convert", "table.csv", "--for", "calc"], 1, "not a workbook"),
        (["recalc", "gone.xlsx"], 1, "no such file"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(ioxl, words, code, message):
    done = ioxl(*words)
    assert (done.code, done.out) == (code, "") and message in done.err
    assert os.listdir() == ["table.csv"]


@pytest.mark.slow
def test_a_released_template_is_brought_up_to_date_for_lite_too(ioxl):
    released = Path(__file__).parents[1] / "books" / "frozen" / "tax-policy-0.2.0.xlsx"
    assert "TAXBURDEN now takes imports" in ioxl("convert", str(released), "lite.xlsx", "--for", "lite").out
    with zipfile.ZipFile("lite.xlsx") as parts:
        assert any(b',IF(""=Supply,"",Supply))' in parts.read(name) for name in parts.namelist())
