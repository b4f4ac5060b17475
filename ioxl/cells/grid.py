"""A range of cells, whatever it came from: a host's rows, an array, a Series or a DataFrame."""

import datetime
import math
import numbers
import re
import struct
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ioxl import limits
from ioxl.arrays import Floats, Indices, Mask
from ioxl.cells.numbers import NIL, is_flagged, is_no_value, may_be_billions, readings
from ioxl.cells.packed import Packed
from ioxl.cells.size import EDGE, check_sectors
from ioxl.errors import InputError, quote

_ERROR_CODES = {
    2000: "#NULL!", 2007: "#DIV/0!", 2015: "#VALUE!", 2023: "#REF!", 2029: "#NAME?", 2036: "#NUM!", 2042: "#N/A",
    2043: "#GETTING_DATA", 2045: "#SPILL!", 2046: "#CONNECT!", 2047: "#BLOCKED!", 2048: "#UNKNOWN!", 2049: "#FIELD!",
    2050: "#CALC!", 2051: "#BUSY!",
}  # fmt: skip
ERROR_TEXTS = frozenset({*_ERROR_CODES.values(), "#PYTHON!"})
_LETTERED_CODE = re.compile(r"[0-9]{1,3}(?:\.[0-9]{1,2})?\s+([a-z])")
_COM_ERRORS = range(-2146826288, -2146826200)  # how COM spells an Excel error cell: 0x800A0000 + 2000 and up
_ROW = list | tuple | np.ndarray | Packed


class Kind:
    """What a cell holds. Plain numbers, since numpy widens a whole array to compare it with an enum."""

    NUMBER = 0
    BLANK = 1
    NAN = 2  # from Python: a blank where no number is needed, an error where one is
    NIL = 3  # a dash
    NO_VALUE = 4  # dots, or a colon with or without a flag
    DIGITS = 5  # text that reads as a number
    TEXT = 6
    ERROR = 7
    DATE = 8


@dataclass
class Grid:
    """Cells by kind. ``numbers`` is 0 for a blank, and NaN for any other kind but NUMBER; ``other`` holds the rest."""

    argument: str
    numbers: Floats
    kinds: NDArray[np.uint8]
    other: dict[tuple[int, int], Any]
    origin: tuple[int, int] = (0, 0)  # of the first cell within the user's range, for messages
    is_turned: bool = False  # whether its rows are the user's columns

    @property
    def shape(self) -> tuple[int, int]:
        return self.kinds.shape[0], self.kinds.shape[1]

    @cached_property
    def used(self) -> Mask:
        """Where there is anything. From Python, NaN is a blank."""
        return np.asarray((self.kinds != Kind.BLANK) & (self.kinds != Kind.NAN))

    @cached_property
    def figures(self) -> Mask:
        """Where there is a number, or text that reads as one."""
        return np.asarray((self.kinds == Kind.NUMBER) | (self.kinds == Kind.DIGITS))

    def stored(self, where: Any) -> Floats:
        """``numbers[where]``, with NaN for a blank too."""
        return np.where(self.kinds[where] == Kind.NUMBER, self.numbers[where], np.nan)

    def refusal(self, row: int, column: int) -> InputError:
        """For a cell that should hold a number."""
        return InputError(f"{self.argument}: {self.where(row, column)} {self.complaint(row, column)}")

    def cell(self, row: int, column: int) -> Any:
        """The value as given: a float, text, a date, or None."""
        if self.kinds[row, column] == Kind.NUMBER:
            return float(self.numbers[row, column])
        return self.other.get((row, column))

    def text(self, row: int, column: int) -> str:
        """The cell as a label."""
        return label_text(self.cell(row, column))

    def where(self, row: int, column: int) -> str:
        place = row + self.origin[0] + 1, column + self.origin[1] + 1
        return "row {}, column {}".format(*place[:: -1 if self.is_turned else 1])

    @cached_property
    def T(self) -> "Grid":
        other = {(column, row): cell for (row, column), cell in self.other.items()}
        return Grid(self.argument, self.numbers.T, self.kinds.T, other, self.origin[::-1], not self.is_turned)

    def part(self, top: int, bottom: int, left: int, right: int) -> "Grid":
        """The cells ``[top:bottom, left:right]``, which remember their place in the range."""
        if (top, left) == (0, 0) and (bottom, right) == self.shape:
            return self
        other = {(r - top, c - left): v for (r, c), v in self.other.items() if top <= r < bottom and left <= c < right}
        box = np.s_[top:bottom, left:right]
        origin = (self.origin[0] + top, self.origin[1] + left)
        return Grid(self.argument, self.numbers[box], self.kinds[box], other, origin, self.is_turned)

    def trimmed(self) -> "Grid":
        """Without the blank margins."""
        if self.kinds.size and self.kinds[0, 0] != Kind.BLANK and self.kinds[-1, -1] != Kind.BLANK:
            return self
        used = self.kinds != Kind.BLANK
        rows, columns = np.flatnonzero(used.any(axis=1)), np.flatnonzero(used.any(axis=0))
        if not rows.size:
            return self.part(0, 0, 0, 0)
        return self.part(int(rows[0]), int(rows[-1]) + 1, int(columns[0]), int(columns[-1]) + 1)

    def values(self, rows: Sequence[int] | Indices, columns: Sequence[int] | Indices, blank: float = 0.0) -> Floats:
        """These cells as numbers: ``blank`` for blanks, dashes and dots, NaN for what ``complaint`` explains.

        Text such as "1,234" is read by the decimal mark that the other text among these cells shows.
        """
        rows, columns = np.asarray(rows, dtype=np.intp), np.asarray(columns, dtype=np.intp)
        kinds, values = take(self.kinds, rows, columns), take(self.numbers, rows, columns)
        if kinds.max(initial=0) <= (Kind.BLANK if blank == 0 else Kind.NUMBER):
            return values  # a large table is not copied for its blank corner
        values = values.copy()
        values[(kinds == Kind.BLANK) | (kinds == Kind.NIL) | (kinds == Kind.NO_VALUE)] = blank
        i, j = np.divmod(np.flatnonzero(kinds == Kind.DIGITS), len(columns))  # quicker than np.nonzero
        if i.size:
            values[i, j] = self._read_texts(list(zip(rows[i].tolist(), columns[j].tolist(), strict=True)))
        return values

    def complaint(self, row: int, column: int) -> str:
        """What is wrong with a cell where a number is needed, and the cure."""
        kind, text = self.kinds[row, column], self.text(row, column)
        if kind == Kind.ERROR:
            return f"holds the error {text}. Mend that cell's formula, or type a number in it."
        if kind == Kind.NAN:
            return "is NaN or infinite. Put a number there, or 0 if there is nothing."
        if kind in (Kind.BLANK, Kind.NIL, Kind.NO_VALUE):
            return "has no number. Type one there."
        return f"holds {quote(text)}, not a number. Type a number there, or 0 if there is nothing."

    def _read_texts(self, cells: list[tuple[int, int]]) -> list[float]:
        first = {self.other[cell]: cell for cell in reversed(cells)}
        found = {text: reading for text in first if (reading := readings(text))}
        doubtful = [text for text in found if may_be_billions(text)]
        if doubtful and len(doubtful) == sum(map(is_flagged, found)):  # any other flag shows that these are flags
            raise InputError(
                f"{self.argument}: {self.where(*first[doubtful[0]])} holds {quote(doubtful[0])}, where b could be "
                "billions or the flag for a break. Type the number alone, in the units of the others."
            )
        point = next((text for text, reading in found.items() if reading.comma is None), None)
        comma = next((text for text, reading in found.items() if reading.point is None), None)
        value: dict[str, float] = {}
        for text, (with_point, with_comma) in found.items():
            if with_point is None or with_comma is None or with_point == with_comma:
                value[text] = (with_comma if with_point is None else with_point) or 0.0
            elif (point is None) != (comma is None):
                value[text] = with_point if comma is None else with_comma
            else:
                raise InputError(
                    f"{self.argument}: {self.where(*first[text])} holds the text {quote(text)}, which could be "
                    f"{with_point:.12g} or {with_comma:.12g}. Store it as a number, or write it with more or fewer "
                    "than three decimals."
                )
        return [value[self.other[cell]] for cell in cells]


def take(array: NDArray[Any], rows: Indices, columns: Indices) -> NDArray[Any]:
    """``array[rows][:, columns]``, without a copy where the indices run on."""
    down, across = _as_slice(rows), _as_slice(columns)
    if isinstance(down, slice) or isinstance(across, slice):
        return array[down, across]
    return array[np.ix_(rows, columns)]


def _as_slice(indices: Indices) -> slice | Indices:
    first = int(indices[0]) if len(indices) else 0
    runs_on = indices.tobytes() == np.arange(first, first + len(indices)).tobytes()  # the quickest test of a short run
    return slice(first, first + len(indices)) if runs_on and len(indices) else indices


def label_text(value: Any) -> str:
    """A cell as a label: 1.0 is "1", and text stays as written."""
    if isinstance(value, str):
        return value.strip().lstrip("\ufeff")
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.15g}"
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return str(value)


def is_numbered(index: pd.Index) -> bool:
    """Whether a pandas axis only counts its lines, and so is not a label."""
    return isinstance(index, pd.RangeIndex) and index.name is None and index.step == 1 and index.start in (0, 1)


def read_grid(value: Any, argument: str, trim: bool = True) -> Grid:
    """Any range argument as a Grid. A flat list is a row; a Series or a one-dimensional array is a column."""
    if isinstance(value, Grid):
        grid = value
    elif isinstance(value, pd.Series | pd.DataFrame):
        grid = _from_frame(value, argument)
    elif isinstance(value, np.ndarray):
        grid = _from_array(value, argument)
    elif isinstance(value, dict):
        grid = _from_rows(list(value.items()), argument, trim)
    elif isinstance(value, list | tuple | range | pd.Index):
        rows = list(value)
        nested = any(isinstance(row, _ROW) for row in rows[:1])
        grid = _from_rows(rows if nested else [rows], argument, trim)
    else:
        grid = _from_rows([[value]], argument, trim)
    return grid.trimmed() if trim else grid


def _from_array(array: NDArray[Any], argument: str) -> Grid:
    if array.ndim > 2:
        raise InputError(f"{argument} has {array.ndim} dimensions. Give a row, a column or a block.")
    array = array if array.ndim == 2 else array.reshape(-1, 1)
    _check_size(array.shape[0], array.shape[1], argument)
    if min(array.shape) > limits.SECTORS:
        check_sectors(argument, array[:EDGE].tolist(), array[:, :EDGE].T.tolist(), min(array.shape))
    if array.dtype.kind not in "fiu":
        return _from_rows([list(row) for row in array], argument, trim=False)
    values = np.asarray(array, dtype=np.float64)
    kinds = np.zeros(values.shape, dtype=np.uint8)
    finite = np.isfinite(values)
    if not finite.all():
        kinds[~finite] = Kind.NAN
        values = np.where(finite, values, np.nan)
    return Grid(argument, values, kinds, {})


def labelled_sides(data: pd.Series | pd.DataFrame) -> tuple[bool, bool]:
    """Whether the columns' labels become heading rows, and whether the index becomes a stub."""
    heading = data.name is not None if isinstance(data, pd.Series) else not is_numbered(data.columns)
    # Under a heading row, an index that counts from 1 holds codes.
    return heading, not is_numbered(data.index) or (isinstance(data, pd.DataFrame) and heading and 0 not in data.index)


def _from_frame(data: pd.Series | pd.DataFrame, argument: str) -> Grid:
    frame = data.to_frame() if isinstance(data, pd.Series) else data
    heading, stub = labelled_sides(data)
    if not heading and not stub and all(dtype.kind in "fiu" for dtype in frame.dtypes):
        return _from_array(frame.to_numpy(dtype=np.float64, na_value=np.nan), argument)
    _check_size(*frame.shape, argument)
    if min(frame.shape) > limits.SECTORS:
        top = [frame.columns.tolist(), *frame.iloc[:EDGE].to_numpy().tolist()]
        left = [frame.index.tolist(), *frame.iloc[:, :EDGE].to_numpy().T.tolist()]
        check_sectors(argument, top, left, min(frame.shape))
    rows = frame.to_numpy(dtype=object).tolist()
    corner: list[Any] = []
    if stub:
        rows = [[*_levels(label), *row] for label, row in zip(frame.index, rows, strict=True)]
        corner = list(frame.index.names)
    if heading:
        levels = zip(*(_levels(label) for label in frame.columns), strict=True)
        rows = [[*corner, *level] for level in levels] + rows
    return _from_rows(rows, argument, trim=False)


def _levels(label: Any) -> list[Any]:
    parts = label if isinstance(label, tuple) else (label,)
    return [part if isinstance(part, datetime.date) else label_text(part) for part in parts]


def _check_size(height: int, width: int, argument: str) -> None:
    if height * width > limits.CELLS:
        raise InputError(
            f"{argument} has {height:,} rows and {width:,} columns; the limit is {limits.CELLS:,} cells "
            f"({limits.SECTORS:,} sectors). Select only the table."
        )


def _used_height(rows: Sequence[Any]) -> int:
    """The rows before the blank tail of a whole-column reference, found by comparing runs of rows at C speed."""
    height, step = len(rows), 4096
    last = rows[-1] if height else None
    if not isinstance(last, list | tuple) or not all(cell is None or (type(cell) is str and not cell) for cell in last):
        return height
    while step:
        try:
            blank = step <= height and rows[height - step : height].count(last) == step
        except (ValueError, TypeError):  # a cell that has no plain equality, such as an array
            break
        height, step = (height - step, step) if blank else (height, step // 8)
    return height


def _used_width(rows: Sequence[Any], width: int) -> int:
    """The columns before a blank margin, which a template's paste area has. Counting blanks goes at C speed."""
    if not all(type(row) in (list, tuple) and len(row) == width for row in rows):
        return width
    used = 0
    with suppress(ValueError, TypeError):  # a cell that has no plain equality
        for row in rows:
            if used < width and row[used:].count("" if type(row[-1]) is str else None) < width - used:
                used = next((c for c in range(width, used, -1) if row[c - 1] not in ("", None)), used)
        return used
    return width


def _from_rows(rows: Sequence[Any], argument: str, trim: bool) -> Grid:
    height = _used_height(rows) if trim else len(rows)
    rows = [row if isinstance(row, _ROW) else [row] for row in rows[:height]]
    width = max(map(len, rows), default=0)
    if trim and (used := _used_width(rows, width)) < width:
        rows, width = [row[:used] for row in rows], used
    _check_size(height, width, argument)
    if min(height, width) > limits.SECTORS:
        left = list(zip(*(row[:EDGE] for row in rows if len(row) >= EDGE), strict=True))
        check_sectors(argument, rows[:EDGE], left, min(height, width))
    grid = Grid(argument, np.empty((height, width)), np.zeros((height, width), dtype=np.uint8), {})
    if not width:
        return grid
    memory = grid.numbers.reshape(-1).view(np.uint8).data
    pack = struct.Struct(f"{width}d").pack_into
    odd: list[int] = []  # where the last row had no number; the next row usually has the same shape
    for r, given in enumerate(rows):
        if type(given) is Packed:
            stub, blanks = len(given.stub), np.isnan(given.figures)
            grid.numbers[r, :stub], grid.numbers[r, stub:] = _sort_row(grid, r, given.stub), given.figures
            grid.numbers[r, stub:][blanks], grid.kinds[r, stub:][blanks] = 0, Kind.BLANK
            continue
        row = given if len(given) == width and not odd else [*given, *[None] * (width - len(given))]
        for c in odd:
            if type(row[c]) is not float:
                row[c] = _sort(grid, r, c, row[c])
        try:  # packing is the quickest way to learn that all the rest are numbers
            pack(memory, 8 * width * r, *row)
        except (struct.error, TypeError, ValueError, OverflowError):
            grid.numbers[r] = _sort_row(grid, r, row)
            odd = np.flatnonzero(grid.kinds[r]).tolist()[:8]
    _mark_odd_numbers(grid, rows)
    _mark_lettered_codes(grid)
    return grid


def _sort_row(grid: Grid, r: int, row: Sequence[Any]) -> list[float]:
    """As ``_sort`` for each cell. Blanks are filed together, since a generous selection is mostly those."""
    blanks = [cell is None or (type(cell) is str and not cell) for cell in row]
    grid.kinds[r, : len(row)][np.array(blanks, dtype=bool)] = Kind.BLANK
    return [
        0.0 if is_blank else cell if type(cell) is float else _sort(grid, r, c, cell)
        for c, (cell, is_blank) in enumerate(zip(row, blanks, strict=True))
    ]


def _mark_lettered_codes(grid: Grid) -> None:
    """Tell codes such as "10 b" from flagged figures: they are the first column, and it is not all one flag."""
    lettered = {
        cell: found
        for cell, text in grid.other.items()
        if isinstance(text, str) and (found := _LETTERED_CODE.fullmatch(text.strip()))
    }
    if not lettered:
        return
    stub, *others = np.flatnonzero((grid.kinds != Kind.BLANK).any(axis=0)).tolist()
    codes = [found for (_, column), found in lettered.items() if column == stub]
    if others and (len({code[1] for code in codes}) > 1 or (grid.kinds[:, stub] == Kind.TEXT).any()):
        texts, first = {code[0] for code in codes}, min((r for r, c in lettered if c == stub), default=0)
        for (row, column), found in lettered.items():
            if column == stub or (row < first and found[0] in texts):
                grid.kinds[row, column] = Kind.TEXT


def _mark_odd_numbers(grid: Grid, rows: Sequence[Any]) -> None:
    """Find what packs as a number and is none: NaN, infinity, TRUE, and Excel's codes for its errors."""
    loose = [r for r, row in enumerate(rows) if type(row) is not Packed]
    values, kinds = (own if len(loose) == len(rows) else own[loose] for own in (grid.numbers, grid.kinds))
    suspect = ~((values > _COM_ERRORS.stop) & (values < np.inf)) | (values == 1)
    if grid.numbers.size < 10_000:
        suspect |= values == 0  # in a large table FALSE is let pass as the zero that it equals
    suspect &= kinds == Kind.NUMBER
    values = grid.numbers
    for k in np.flatnonzero(suspect.any(axis=1)).tolist():
        r = loose[k]
        if {float, str}.issuperset(map(type, rows[r])) and np.isfinite(values[r, suspect[k]]).all():
            continue  # a sheet's row of zeros
        for c in np.flatnonzero(suspect[k]).tolist():
            cell = rows[r][c]
            if isinstance(cell, bool | np.bool_):
                values[r, c] = _sort(grid, r, c, cell)
            elif not math.isfinite(values[r, c]):
                grid.kinds[r, c], values[r, c] = Kind.NAN, np.nan
            elif type(cell) is int and cell in _COM_ERRORS:  # Excel's own numbers are always floats
                grid.kinds[r, c], values[r, c] = Kind.ERROR, np.nan
                grid.other[r, c] = _ERROR_CODES.get(cell - _COM_ERRORS.start + 2000, "#UNKNOWN!")


def _as_float(value: Any) -> float:
    try:
        return float(value)
    except (OverflowError, ValueError):
        return math.nan


def _sort(grid: Grid, row: int, column: int, value: Any) -> float:
    """File one cell under its kind, and return what ``numbers`` holds for it."""
    if value is None:
        kind = Kind.BLANK
    elif isinstance(value, str):
        kind = _text_kind(value.strip())
    elif isinstance(value, bool | np.bool_):
        kind, value = Kind.TEXT, str(bool(value)).upper()
    elif isinstance(value, numbers.Real | Decimal):
        return _as_float(value)
    elif value is pd.NA or value is pd.NaT:
        kind = Kind.NAN
    elif isinstance(value, datetime.date):
        kind = Kind.DATE
    else:
        kind, value = Kind.TEXT, str(value)
    grid.kinds[row, column] = kind
    if kind > Kind.NAN:
        grid.other[row, column] = value
    return 0.0 if kind == Kind.BLANK else math.nan


@lru_cache(maxsize=16_384)  # dates, codes and dashes come again and again
def _text_kind(text: str) -> int:
    if not text or text == "\ufeff":
        return Kind.BLANK
    if text[0].isalpha():
        return Kind.TEXT
    if text in NIL:
        return Kind.NIL
    if is_no_value(text):
        return Kind.NO_VALUE
    if text in ERROR_TEXTS:
        return Kind.ERROR
    return Kind.DIGITS if readings(text) else Kind.TEXT
