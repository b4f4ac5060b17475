"""The sheet that tells the reader of a copy what was frozen."""

import html
import itertools
import posixpath
import re
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from ioxl import __version__
from ioxl.converting.package import Package, attributes, element, opening, with_attribute, without
from ioxl.errors import shorten

TITLE = "Frozen values"
_WORKSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_WIDTHS = (32, 26, 32, 84)
_LONGEST, _LINE = 400, 72  # characters of a formula: enough to know it by; and of each of its rows
_PLAIN, _BOLD, _LARGE = '<sz val="11"/>', '<b/><sz val="11"/>', '<b/><sz val="16"/>'  # so the styles stay as they are
Row = tuple[str, Sequence[str]]  # its font, and its cells


class Entry(NamedTuple):
    sheet: str
    where: str
    outcome: str
    formula: str


def add_notice(package: Package, source: str, entries: Sequence[Entry], remarks: Sequence[str]) -> str:
    """Add it last, where it changes no other sheet's number, and open the workbook on it. Returns its name."""
    tabs = list(element("sheet").finditer(package[package.main]))
    taken = {attributes(tab)["name"].casefold() for tab in tabs}
    titles = itertools.chain([TITLE], (f"{TITLE} {number}" for number in itertools.count(2)))
    title = next(title for title in titles if title.casefold() not in taken)
    lines = [
        f"This is a copy of {shorten(source, 60)} that needs no add-in. It was made by ioxl {__version__}.",
        "The results listed below are the values last saved. They will not follow a change to any input.",
        "All other formulas are live. To try other inputs, use the original with ioxl installed.",
        *remarks,
    ]
    rows: list[Row] = [(_LARGE, ["Some results in this workbook are frozen"])]
    rows += [*((_PLAIN, [line]) for line in lines), (_PLAIN, [])]
    rows += [(_BOLD, ["Sheet", "Cells or name", "What became of it", "Its formula was"])]
    for entry in entries:
        first, *rest = textwrap.wrap(shorten(entry.formula, _LONGEST), _LINE) or [""]
        rows += [(_PLAIN, [*entry[:3], first]), *((_PLAIN, ["", "", "", line]) for line in rest)]

    links = list(package.tabs().values())
    # The strict format has other namespaces.
    family = next(link.type for link in links if link.kind == "worksheet").rpartition("/")[0]
    namespace = re.search(r"""["'](http[^"']*spreadsheetml(?:/2006)?/main)["']""", package[package.main])
    parts = (posixpath.join(posixpath.dirname(package.main), f"worksheets/sheet{n}.xml") for n in itertools.count(1))
    xml = _sheet(rows, namespace[1] if namespace else "")
    link = package.add(next(part for part in parts if part not in package), xml, _WORKSHEET, f"{family}/worksheet")
    number = 1 + max(int(attributes(tab)["sheetId"]) for tab in tabs)
    tab = f'<{{0}}sheet xmlns:r="{family}" name="{title}" sheetId="{number}" r:id="{link}"/>'
    package.append(package.main, "sheets", tab)
    _open_on(package, len(tabs), [link.target for link in links if link.target])
    return title


def _open_on(package: Package, place: int, others: Sequence[str]) -> None:
    main = package[package.main]
    package[package.main] = opening("workbookView").sub(lambda view: with_attribute(view, "activeTab", place), main)
    for part in others:  # two selected sheets would be edited together
        package[part] = opening("sheetView").sub(lambda view: without("tabSelected", view[0]), package[part])


def _sheet(rows: Sequence[Row], namespace: str) -> str:
    def cell(at: str, text: str, font: str) -> str:
        run = f'<rPr>{font}<rFont val="Calibri"/></rPr><t>{html.escape(shorten(text, 2000))}</t>'
        return f'<c r="{at}" t="inlineStr"><is><r>{run}</r></is></c>'

    def row(number: int, font: str, texts: Sequence[str]) -> str:
        cells = (cell(f"{letter}{number}", text, font) for letter, text in zip("ABCD", texts, strict=False) if text)
        return f'<row r="{number}">{"".join(cells)}</row>'

    columns = "".join(
        f'<col min="{n}" max="{n}" width="{width}" customWidth="1"/>' for n, width in enumerate(_WIDTHS, 1)
    )
    data = "".join(row(number, *own) for number, own in enumerate(rows, 1))
    return (
        f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<worksheet xmlns="{namespace}">'
        '<sheetPr><tabColor rgb="FFC00000"/><pageSetUpPr fitToPage="1"/></sheetPr>'
        '<sheetViews><sheetView showGridLines="0" tabSelected="1" workbookViewId="0"/></sheetViews>'
        f"<cols>{columns}</cols><sheetData>{data}</sheetData>"
        '<pageSetup paperSize="9" fitToHeight="0" orientation="landscape"/></worksheet>'
    )
