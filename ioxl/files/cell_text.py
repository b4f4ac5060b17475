"""A text file's cells as numbers and labels. The whole file settles the decimal mark, and codes stay as written."""

import re
import struct
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Any

import msgspec
import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.numbers import is_flagged, may_be_billions, readings
from ioxl.cells.packed import Packed
from ioxl.errors import InputError, quote
from ioxl.files.address import cell_name

_HEAD, _STUB = 30, 6  # the rows and columns in which headings and codes are looked for
_CODE = re.compile(r"[0-9]{1,6}(?:\.[0-9]{1,3})*")
_LEADING_ZERO = re.compile(r"0[0-9]+(?:\.[0-9]+)*")
_WHOLE = "-?(?:0|[1-9][0-9]{0,20})"
_PLAIN = {mark: re.compile(_WHOLE + (rf"(?:[{mark}][0-9]{{1,40}})?" if mark else "")) for mark in (".", ",", None)}
_GUARDED = re.compile(r"""'([=+\-@].*)|="([^"]*)\"""", re.DOTALL)  # two ways to keep a spreadsheet off a label

Rows = Callable[[], Iterator[list[str]]]
Parted = tuple[list[str], str]  # a row's first cells; and the others as they stand, each after its separator
Parting = Callable[[int], Iterator[Parted]]


def read_cells(rows: Rows, separator: str, parted: Parting | None = None) -> Iterator[Sequence[Any]]:
    """``rows()`` starts the file again: it is read more than once, so that its text is never held cell by cell.

    ``parted(count)`` gives the same rows, with at least that many cells apart.
    """
    margins = _Margins(rows)

    def lines() -> Iterator[Parted]:
        stub = margins.first + _STUB
        for texts, rest in parted(stub) if parted else ((row, "") for row in rows()):
            # Figures that were in quotes are joined again, by a character that no text file holds.
            yield (texts, rest) if rest else (texts[:stub], "\0".join(["", *texts[stub:]]))

    def read(mark: str | None) -> Iterator[Sequence[Any]]:
        other = {".": ",", ",": "."}.get(mark or "")
        for r, (texts, rest) in enumerate(lines()):
            is_heading = r in margins.top_rows or r in margins.code_rows
            figures = _figures(rest, mark) if rest and not is_heading else None
            texts += _apart(rest) if figures is None else []
            if other and other in "".join(texts) and other in _marks_shown(texts, r, margins):
                other = None
                deque(read(None), maxlen=0)  # with both marks in the file, no cell of it may be in doubt
            cells = [_cell(text.strip(), r, c, mark, margins) for c, text in enumerate(texts)]
            yield cells if figures is None else Packed(cells, figures)

    return read(_decimal_mark(lines(), rows, margins, separator))


def _apart(rest: str) -> list[str]:
    return rest[1:].split(rest[0]) if rest else []


def _figures(rest: str, mark: str | None) -> Floats | None:
    """Cells that are all blanks, as NaN, or numbers as JSON spells them, whose parser is exact and the quickest.

    JSON has no leading zeros, thousands, flags or infinity, so it leaves to ``_cell`` whatever needs a decision.
    """
    separator = rest[0]
    if "n" in rest or any(sign in rest for sign in ".," if sign not in (mark, separator)):  # the n of null
        return None
    text = rest if separator == "," else rest.translate(str.maketrans("," + separator, ".,"))
    filled = text.rstrip(",")
    with suppress(msgspec.DecodeError):
        numbers = msgspec.json.decode(f"[{filled[1:]}]", type=tuple[float, ...])
        numbers += (np.nan,) * (len(text) - len(filled))
        return np.frombuffer(struct.Struct(f"{len(numbers)}d").pack(*numbers))  # quicker than np.array
    with suppress(msgspec.DecodeError):
        text = f"{text},".replace(",,", ",null,").replace(",,", ",null,")
        return np.array(msgspec.json.decode(f"[{text[1:-1]}]", type=list[float | None]), dtype=np.float64)
    return None


class _Margins:
    """Where a cell such as 1.10 is, or may be, a code."""

    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        wide = list(islice(((r, row) for r, row in enumerate(rows()) if len(row) - row.count("") > 1), 2 * _HEAD))
        self.first = min((next((c for c, text in enumerate(row) if text.strip()), 0) for _, row in wide), default=0)
        sample = [(r, [text.strip() for text in row[: self.first + _STUB + _HEAD]]) for r, row in wide]
        head = sample[:_HEAD]
        self.top_rows = {r for place, (r, row) in enumerate(head) if not place or not row[self.first]}
        self.code_rows: set[int] = set()
        self.code_columns: set[int] = set()
        # Codes are the same on both axes, in a way that amounts are not.
        for place, (r, row) in enumerate(head):
            for c in range(self.first, self.first + _STUB):
                across = [text for text in row[c + 1 : c + _HEAD] if _CODE.fullmatch(text)]
                down = {later[c] for _, later in sample[place + 1 :] if c < len(later)}
                shared = down.intersection(across)
                if len(shared) >= max(2, 0.6 * len(across)) and not (row[c] and readings(row[c])):
                    self.code_rows.add(r)
                    self.code_columns.add(c)

    @cached_property
    def has_flags(self) -> bool:
        """Whether some figure has a flag that can be nothing else."""
        cells = ((r, c, text) for r, row in enumerate(self._rows()) for c, text in enumerate(row))
        return any(
            is_flagged(text) and readings(text) and not may_be_billions(text) and not self.may_be_code(r, c)
            for r, c, text in cells
        )

    def is_code(self, row: int, column: int) -> bool:
        return row in self.code_rows or column in self.code_columns

    def may_be_code(self, row: int, column: int) -> bool:
        return column == self.first or row in self.top_rows or self.is_code(row, column)


def _marks_shown(texts: list[str], row: int, margins: _Margins) -> set[str]:
    """The decimal marks of those numbers in a row that read in only one way."""
    shown = set()
    for c, text in enumerate(texts):
        if ("." in text or "," in text) and (found := readings(text)) and None in found:
            is_code = margins.may_be_code(row, c) and text[0] != "0" and _CODE.fullmatch(text.strip())
            if not is_code and not _LEADING_ZERO.fullmatch(text.strip()):
                shown.add("." if found.comma is None else ",")
    return shown


def _decimal_mark(lines: Iterator[Parted], rows: Rows, margins: _Margins, separator: str) -> str | None:
    """The mark that the first telling row shows; None if it shows both, or nothing does."""
    unsettled: set[str] = set()  # the marks in numbers that read either way
    keeps_zeros = False  # whether one of those ends in 0
    for r, (texts, rest) in enumerate(lines):
        if not any(mark in "".join(texts) or (mark != rest[:1] and mark in rest) for mark in ".,"):
            continue
        texts += _apart(rest)
        if shown := _marks_shown(texts, r, margins):
            return shown.pop() if len(shown) == 1 else None
        for text in texts:
            if ("." in text or "," in text) and (found := readings(text)) and None not in found:
                unsettled.add("," if "," in text else ".")
                keeps_zeros |= text.rstrip(") ").endswith("0")
    if separator == "," and unsettled == {"."} and not _looks_grouped(rows, margins):
        return "."  # those who write a decimal comma seldom separate with one
    if separator == "," and unsettled == {","} and keeps_zeros and _looks_grouped(rows, margins):
        return "."  # a format that prints 500 with no decimals would not print 1,250 for one and a quarter
    return None


def _looks_grouped(rows: Rows, margins: _Margins) -> bool:
    """Whether the whole numbers stop at 999, as they would if 1.234 came next."""
    cells = ((r, c, text.strip().lstrip("-")) for r, row in enumerate(rows()) for c, text in enumerate(row))
    lengths = {len(text.lstrip("0")) for r, c, text in cells if text.isdigit() and not margins.may_be_code(r, c)}
    return 0 < max(lengths, default=0) < 4


def _cell(text: str, row: int, column: int, mark: str | None, margins: _Margins) -> Any:
    if not text:
        return None
    if _PLAIN[mark].fullmatch(text) and not margins.may_be_code(row, column):
        return float(text.replace(",", "."))
    if guarded := _GUARDED.fullmatch(text):
        return guarded[1] or guarded[2] or None
    found = readings(text)
    if found is None or _LEADING_ZERO.fullmatch(text):
        return text
    if is_flagged(text) and (margins.may_be_code(row, column) or (may_be_billions(text) and not margins.has_flags)):
        return text  # "10 b" may be a label, or billions: the range that it lands in decides
    point, comma = found
    in_doubt = point is not None and comma is not None and point != comma
    may_be_code = "." in text and margins.may_be_code(row, column) and _CODE.fullmatch(text)
    if may_be_code and (margins.is_code(row, column) or (not in_doubt and (text[-1] == "0" or point is None))):
        return text  # if it is an amount after all, a range still reads it as one
    if in_doubt and mark is None:
        raise InputError(
            f"cell {cell_name(row, column)} is {quote(text)}, which could be {point:.12g} or {comma:.12g}, and the "
            "rest of the file does not settle it. Save it as xlsx, or write one number with other than three decimals."
        )
    if mark is None or not in_doubt:
        return comma if point is None else point
    return point if mark == "." else comma
