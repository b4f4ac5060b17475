"""A worksheet that saves each cell with its true type. All use of XlsxWriter's private methods is here.

Its public interface guesses a formula's type from its text, so that the label "#N/A" becomes an error, and cannot save
an error in the rest of an array. It also keeps an object for each cell, and a result's spare room or a pasted table can
have a million. So the XML of the cells is written here, a row at a time. pyproject.toml bounds XlsxWriter's version,
and tests/books/test_writer.py fails if these methods change.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any
from xml.sax.saxutils import escape

from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from ioxl.books.kit.areas import Area
from ioxl.errors import CellError

SPARE = object()  # in place of a value: a cell that has only a style
_USUAL_HEIGHT, _PIXEL = 15, 0.75  # points


def style_number(format: Format) -> int:
    return format._get_xf_index()


class Page(Worksheet):
    """What is saved for one cell replaces what a block has there. Every cell needs a style from one or the other."""

    def __init__(self) -> None:
        super().__init__()
        self._runs: dict[int, list[tuple[int, Iterable[Any], Sequence[int]]]] = defaultdict(list)
        self._styles: dict[int, dict[int, int]] = defaultdict(dict)
        self._contents: dict[int, dict[int, str]] = defaultdict(dict)  # the XML that follows a cell's style
        self._heights: dict[int, float] = {}

    def save_height(self, row: int, height: float) -> None:
        self.set_row(row, height)  # by which XlsxWriter places the charts
        if height != _USUAL_HEIGHT:
            self._heights[row] = round(height / _PIXEL) * _PIXEL

    def save_block(self, area: Area, rows: Iterable[Iterable[Any]], styles: Sequence[int]) -> None:
        """Values as a formula would leave them, with a style for each column. None is no cell at all."""
        for row, values in enumerate(rows, area.top):
            self._runs[row].append((area.left, values, styles))
        self._check_dimensions(area.bottom, area.right)

    def save_style(self, row: int, column: int, style: int) -> None:
        self._styles[row][column] = style
        self._check_dimensions(row, column)

    def save_value(self, row: int, column: int, value: Any) -> None:
        """As if it had been typed."""
        if isinstance(value, CellError | bool | float) or str(value).startswith("<r>"):  # markup, to XlsxWriter
            self._contents[row][column] = self._xml(value)
        else:
            self.write_string(row, column, str(value))
            self._contents[row][column] = f' t="s"><v>{self.table[row][column].string}</v></c>'

    def save_formula(self, area: Area, text: str, value: Any, is_array: bool, spills: bool = False) -> None:
        """A formula over ``area``, and the value of its first cell. With no ``text``, the value stands alone."""
        extent = f' t="array" ref="{area.address()}"' if is_array else ""
        formula = ' cm="1"' * spills + f"><f{extent}>{self._escaped(text)}</f>" if text else ">"
        self._contents[area.top][area.left] = self._xml(value, formula)
        self.has_dynamic_arrays |= spills and text != ""

    def _xml(self, value: Any, formula: str = ">") -> str:
        if isinstance(value, str):
            kind = "e" if isinstance(value, CellError) else "str"
            return f' t="{kind}"{formula}<v>{value and self._escaped(value)}</v></c>'
        return "/>" if value is SPARE else ' t="b"' * isinstance(value, bool) + f"{formula}<v>{value:.16G}</v></c>"

    def _escaped(self, text: str) -> str:
        return self._escape_control_characters(escape(text))

    def _write_rows(self) -> None:
        letters = [xl_col_to_name(column) for column in range(self.dim_colmax + 1)]
        for row in sorted({*self._runs, *self._styles, *self._heights}):
            styles = self._styles.pop(row, {})
            contents = dict.fromkeys(styles, "/>")
            for left, values, looks in self._runs.pop(row, ()):
                styles = dict(enumerate(looks, left)) | styles
                contents |= {column: self._xml(value) for column, value in enumerate(values, left) if value is not None}
            contents |= self._contents.pop(row, {})
            number = str(row + 1)
            height = f' ht="{self._heights[row]:g}" customHeight="1"' if row in self._heights else ""
            cells = [f'<c r="{letters[c]}{number}" s="{styles[c]}"{contents[c]}' for c in sorted(contents)]
            self.fh.write(f'<row r="{number}"{height}>{"".join(cells)}</row>')
