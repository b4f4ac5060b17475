"""Reading a workbook's cached values, and comparing them with another's or with LibreOffice's."""

import io
import math
import re
import zipfile
from functools import cache

import openpyxl
import python_calamine
from openxml_audit import OpenXmlValidator

from ioxl.books.rebuild import committed

DIGITS = b"0123456789"
# Most cells of a template, and most of openpyxl's time
BLANK = re.compile(rb'<c r="\w+" s="\d+"(?:/>| t="str"><v></v></c>)')


@cache
def build(path):
    """What today's code makes of a committed workbook, such as "templates/tax-policy.xlsx". Tests share it."""
    return committed()[path]()


def built(path):
    return build(path).data


def with_parts(data, change):
    """The workbook with ``change`` made to the XML of each worksheet and chart."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            is_changed = re.search(r"worksheets/sheet|charts/chart", name)
            new.writestr(name, change(old.read(name)) if is_changed else old.read(name))
    return result.getvalue()


def cells(data, formulas=False):
    """Every cell that holds something, by sheet, row and column from 0."""
    if formulas:
        book = openpyxl.load_workbook(io.BytesIO(with_parts(data, lambda xml: BLANK.sub(b"", xml))), read_only=True)
        sheets = {sheet.title: sheet.iter_rows(min_row=1, min_col=1, values_only=True) for sheet in book}
    else:
        book = python_calamine.load_workbook(io.BytesIO(data))
        sheets = {name: _saved_rows(book, name) for name in book.sheet_names}
    return {
        (sheet, r, c): _plain(value)
        for sheet, rows in sheets.items()
        for r, row in enumerate(rows)
        for c, value in enumerate(row)
        if value not in (None, "")
    }


def named(data):
    """What each defined name holds, as rows with "" for a blank. A name for a formula holds none."""
    saved, found = cells(data), {}
    for name, defined in openpyxl.load_workbook(io.BytesIO(data), read_only=True).defined_names.items():
        found[name] = []
        for sheet, address in () if "(" in defined.value or "!" not in defined.value else defined.destinations:
            left, top, right, bottom = openpyxl.utils.range_boundaries(address)
            found[name] = [
                [saved.get((sheet, r, c), "") for c in range(left - 1, right)] for r in range(top - 1, bottom)
            ]
    return found


def _saved_rows(book, name):
    return book.get_sheet_by_name(name, load_merged_cells=False).to_python(skip_empty_area=False, preserve_errors=True)


def _plain(value):
    if isinstance(value, python_calamine.CellError):
        return value.value
    if hasattr(value, "ref"):
        return f"{value.ref} {value.text}"
    return openpyxl.utils.datetime.to_excel(value) if hasattr(value, "toordinal") else value


def live_cells(book):
    """The same, from a workbook open in LibreOffice."""
    names = book.names()  # the driver takes a name before a sheet
    return {
        (sheet, r, c): value
        for sheet in book.sheets()
        for r, row in enumerate(book.read(f"{sheet}!A1:GZ400" if sheet in names else sheet))
        for c, value in enumerate(row)
        if value != ""
    }


def differences(ours, theirs):
    """The cells that differ by more than floating-point arithmetic does between machines."""

    def same(a, b):
        if isinstance(a, int | float) and isinstance(b, int | float):
            return math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-7)
        return a == b

    places = sorted(ours.keys() | theirs.keys())
    return [
        (place, ours.get(place), theirs.get(place)) for place in places if not same(ours.get(place), theirs.get(place))
    ]


def schema_errors(data, folder):
    """The validator takes minutes over a large sheet. What differs only in place and digits is alike to it."""
    seen = set()

    def first(element, *kind):
        return b"" if kind in seen else seen.add(kind) or element

    def cell(found):
        return first(found[0], found["attributes"], found["content"].translate(None, DIGITS))

    def row(found):
        kept = first(found[0], found[0].translate(None, DIGITS), *set(re.findall(rb' s="\d+', found[0])))
        return re.sub(rb'(?s)<c r="[A-Z]+\d+"(?P<attributes>[^>/]*)(?P<content>/>|>.*?</c>)', cell, kept)

    def one_of_each_kind(xml):
        xml = re.sub(rb"<c:pt .*?</c:pt>", lambda point: first(point[0], point[0].translate(None, DIGITS)), xml)
        return re.sub(rb"(?s)<row [^>]*(?<!/)>.*?</row>", row, xml)

    sample = saved(with_parts(data, one_of_each_kind), folder, "sample.xlsx")
    return [str(error) for error in OpenXmlValidator().validate(sample).errors]


def saved(data, folder, name="book.xlsx"):
    path = folder / name
    path.write_bytes(data)
    return path
