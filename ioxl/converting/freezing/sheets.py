"""A worksheet's formulas, and the patch that leaves some of their cells with only their saved values."""

import html
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from ioxl.converting.blocks import Block, Place
from ioxl.converting.freezing import references
from ioxl.converting.package import attributes, element, opening, text_of, without
from ioxl.errors import CellError
from ioxl.files.address import parse_window

_CELL, _FORMULA, _VALUE, _ROW = element("c"), element("f"), element("v"), opening("row")
_SHEET_DATA = element("sheetData")


@dataclass(eq=False)
class Formula:
    """``block`` is the cells that it fills. ``stored`` is its text where it is first written, if it is shared."""

    sheet: "Sheet"
    place: Place
    block: Block
    stored: str
    origin: Place
    is_shared: bool = False
    is_data_table: bool = False

    @cached_property
    def text(self) -> str:
        if self.place == self.origin:
            return self.stored
        return references.shifted(self.stored, self.place[0] - self.origin[0], self.place[1] - self.origin[1])


class Sheet:
    def __init__(self, name: str, part: str, xml: str) -> None:
        self.name, self.part, self.xml = name, part, xml
        self.cells = dict(_cells(xml))
        self.formulas = list(self._formulas())
        self._patches: dict[Place, str] = {}

    def _formulas(self) -> Iterator[Formula]:
        found = {
            place: match for place, cell in self.cells.items() if (match := _FORMULA.search(cell["content"] or ""))
        }
        shared = {attributes(match).get("si"): place for place, match in found.items() if match["content"]}
        for place, match in found.items():
            given = attributes(match)
            kind, block = given.get("t"), Block(place, place)
            if kind == "shared":
                origin = place if match["content"] else shared[given["si"]]
                yield Formula(self, place, block, text_of(found[origin]), origin, is_shared=True)
            elif match["content"] or kind == "dataTable":  # Excel marks some cells of an array with an empty <f>
                block = Block.of(given.get("ref", "")) or block
                is_data_table = kind == "dataTable" or "MULTIPLE.OPERATIONS(" in text_of(match)  # the second is Calc's
                yield Formula(self, place, block, text_of(match), place, is_data_table=is_data_table)

    def saved(self, place: Place) -> str | None:
        """A cell's value as it is spelt in the file, which for shared text is its number; None if it has none."""
        cell = self.cells.get(place)
        if cell is None:
            return None
        kind, value = attributes(cell).get("t"), _VALUE.search(cell["content"] or "")
        text = text_of(value) if value else None
        if kind == "inlineStr" or (kind == "str" and value):
            return text or ""
        return CellError(text) if kind == "e" and text else text or None

    def errors(self) -> list[Place]:
        return [place for place, cell in self.cells.items() if "#" in cell[0] and type(self.saved(place)) is CellError]

    def freeze(self, place: Place) -> None:
        cell = self.cells[place]
        p, kind, text = cell["prefix"], attributes(cell).get("t"), self.saved(place) or ""
        kept, content = without("cm", cell["attributes"]), _FORMULA.sub("", cell["content"] or "")
        if kind == "str" and text:
            kept = without("t", kept) + ' t="inlineStr"'
            content = f'<{p}is><{p}t xml:space="preserve">{html.escape(text, quote=False)}</{p}t></{p}is>'
        elif kind == "str":
            # Calc reads empty text as a blank, which the formulas that stay live would then take for zero.
            content = f'<{p}f>""</{p}f><{p}v></{p}v>'
        self._patches[place] = f"<{p}c{kept}>{content}</{p}c>"

    def clear(self, place: Place) -> None:
        cell = self.cells[place]
        self._patches[place] = f"<{cell['prefix']}c{without('t|cm|vm', cell['attributes'])}/>"

    def unshare(self, is_wanted: Callable[[str], bool]) -> None:
        """Give each cell of some shared formulas its own text, so that each can be changed alone."""
        for formula in self.formulas:
            if formula.is_shared and is_wanted(formula.stored) and formula.place not in self._patches:
                cell = self.cells[formula.place]
                own = f"<{cell['prefix']}f>{html.escape(formula.text, quote=False)}</{cell['prefix']}f>"
                self._patches[formula.place] = _FORMULA.sub(own.replace("\\", "\\\\"), cell[0])

    def patched(self) -> str:
        pieces, end = [], 0
        for place in sorted(self._patches, key=lambda place: self.cells[place].start()):
            pieces += [self.xml[end : self.cells[place].start()], self._patches[place]]
            end = self.cells[place].end()
        return "".join([*pieces, self.xml[end:]])


def _cells(xml: str) -> Iterator[tuple[Place, re.Match[str]]]:
    """Neither a row nor a cell need state where it is."""
    data = _SHEET_DATA.search(xml)
    if data is None:
        return
    starts, row = list(_ROW.finditer(xml, *data.span())), -1
    for start, end in zip(starts, [*(later.start() for later in starts[1:]), data.end()], strict=False):
        row, column = int(attributes(start).get("r", row + 2)) - 1, -1
        for cell in _CELL.finditer(xml, start.end(), end):
            stated = parse_window(attributes(cell).get("r", ""))
            row, column = (stated.top, stated.left) if stated else (row, column + 1)
            yield (row, column), cell
