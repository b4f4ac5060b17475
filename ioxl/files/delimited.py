"""csv and tsv as people save them: the separator is found from the file."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from ioxl import limits
from ioxl.cells.numbers import CURRENCY_SIGNS, is_amount, readings, without_currency
from ioxl.cells.size import EDGE, check_sectors
from ioxl.errors import InputError, quote
from ioxl.files import long_table
from ioxl.files.cell_text import Parted, read_cells
from ioxl.files.cube import Cube
from ioxl.files.sheets import too_large
from ioxl.files.text import START, Text, split_lines

SEPARATORS = "\t;|,"  # a comma last, since it is also a decimal mark

_DECLARED = re.compile(r'"?sep=(.)"?[ \t;,]*(?:\r*\n|\r)', re.IGNORECASE)
_SDMX = re.compile(r'"?(?:STRUCTURE(?:\[.\])?|DATAFLOW)"?([\t;|,])')  # the standard's way to state the separator
_EUROSTAT = re.compile(r"\w+(?:,\w+)+\\\w+ ?(\t)")
_STUB_LENGTH = 2000  # characters that hold a row's labels


def check_size(path: Path, is_whole: bool) -> None:
    """Refuse a file past the limits as it streams by. The limit on sectors holds only if all of it is wanted."""
    if (size := path.stat().st_size) <= limits.SECTORS**2:
        return
    with path.open(encoding="latin-1") as file:  # the separators are the same bytes in every encoding
        start = file.read(START)
        if start.lstrip("\xef\xbb\xbf \n").startswith("{"):
            return
        separator = _separator(start)
        width = max(line.count(separator) for line in start.split("\n")) + 1
        file.seek(0)
        if width <= limits.SECTORS or not is_whole:
            count, may_be_past = 0, 2 * start.count(separator) * size > limits.CELLS * len(start)
            while may_be_past and (chunk := file.read(1 << 22)):  # any other is refused as its cells are gathered
                if (count := count + chunk.count(separator)) > limits.CELLS:
                    raise too_large(f"it has over {count:,} cells")
            return
        top, stubs = list[list[str]](), list[list[str]]()
        for line in file:
            if len(top) < EDGE and line.count(separator) > limits.SECTORS // 2:
                top.append(next(_rows([line.rstrip("\n")], separator, strict=False), []))
            stub = separator.join(line[:_STUB_LENGTH].split(separator, 4 * EDGE)[:-1])
            stubs += [row[:EDGE] for row in _rows([stub], separator, strict=False) if len(row) >= EDGE]
            if len(stubs) * width > 2 * limits.CELLS:
                break
    if len(stubs) > limits.SECTORS:
        check_sectors("it", top, list(zip(*stubs, strict=True)), min(width, len(stubs)))
    if len(stubs) * (width - 1) > limits.CELLS:
        raise too_large(f"it has at least {len(stubs):,} rows of {width:,} cells")


class Delimited:
    """A text with its separator, which it states or shows in its first lines."""

    def __init__(self, text: Text) -> None:
        declared = _DECLARED.match(text.start)
        stated = declared or _SDMX.match(text.start) or _EUROSTAT.match(text.start)
        self._text, self._skipped = text, int(bool(declared))
        self._separator = stated[1] if stated else _separator(text.start)

    def read_long(self, asked: bool) -> Cube | None:
        """The file as a long table, if it is one."""
        if not asked and not long_table.may_be_one(self._text.start[:20_000]):
            return None
        return long_table.read(self._rows, self._separator, asked)

    def read(self) -> Iterator[Sequence[Any]]:
        """Each row's cells: floats, text, and None for a blank."""
        separator = self._separator
        if sign := self._currency():
            rows = read_cells(lambda: ([_unsigned(cell, sign) for cell in row] for row in self._rows()), separator)
        else:
            rows = read_cells(self._rows, separator, lambda stub: _parted(self._lines(), separator, stub))
        return _with_widths_checked(rows) if separator == "," else rows

    def _lines(self) -> Iterator[str]:
        return islice(self._text.lines(), self._skipped, None)

    def _rows(self) -> Iterator[list[str]]:
        return _rows(self._lines(), self._separator)

    def _currency(self) -> str:
        """Its sign. Figures in two currencies must not pass for one, and a heading such as "$1,000" is no figure."""
        signs = "".join(sign for sign in CURRENCY_SIGNS if sign in self._text.start)
        if len(signs) != 1:
            return ""
        rows = _rows((line for line in self._lines() if signs in line), self._separator, strict=False)
        return signs * any(_unsigned(cell, signs) != cell and is_amount(cell) for row in rows for cell in row)


def _unsigned(cell: str, sign: str) -> str:
    return without_currency(cell) if sign in cell else cell


def _rows(lines: Iterable[str], separator: str, strict: bool = True) -> Iterator[list[str]]:
    return (cells for cells, _ in _parted(lines, separator, 0, strict))


def _parted(lines: Iterable[str], separator: str, stub: int, strict: bool = True) -> Iterator[Parted]:
    """Each row's cells. With ``stub``, only that many after its last quotation mark, and the rest as one text."""
    number, rest, ended = 0, "", False

    def feed() -> Iterator[str]:
        nonlocal number, rest, ended
        for line in lines:
            number += 1
            parts = line[line.rfind('"') + 1 :].split(separator, stub) if stub and separator in SEPARATORS else []
            if len(parts) > stub:
                rest = separator + parts[-1]
                yield line[: -len(rest)]
                if not rest:
                    continue
                line, rest = rest, ""  # the row goes on, so the cut was within quotes
            yield line + "\n"
        ended = True

    first = 1
    try:
        for cells in csv.reader(feed(), delimiter=separator, skipinitialspace=True):
            if ended and strict:  # only an open quote makes the reader look past the last line
                raise csv.Error
            yield cells, rest
            first, rest = number + 1, ""
    except csv.Error:
        if strict:
            raise InputError(
                f"line {first} opens a quotation mark that is not closed, or holds a cell of over "
                f"{csv.field_size_limit():,} characters. Mend that line, or save the table as xlsx."
            ) from None


def _separator(text: str) -> str:
    """The one that leaves the most of the text reading as numbers: all of 1000,5 outweighs its last digit."""
    sample = split_lines(text)

    def merit(separator: str) -> tuple[int, int]:
        rows = [row[:60] for row in islice(_rows(sample, separator, strict=False), 200) if len(row) > 1]
        # A title with a comma in it is one row; a real separator splits most of them.
        return sum(len(cell.strip()) for row in rows for cell in row if readings(without_currency(cell))), len(rows)

    best = max(SEPARATORS, key=merit)
    lines = [line.strip() for line in sample[:200] if line.strip()]
    split = [line for line in lines if "," in line]
    if best == "," and len(split) < len(lines) and all(re.fullmatch(r"-?[\d.]+,\d+", line) for line in split) and split:
        raise InputError(
            f"{quote(split[0])} could be one number with a decimal comma, or two columns. End each line with a "
            "semicolon if it is one number, or give each column a heading."
        )
    return best


def _with_widths_checked(rows: Iterator[Sequence[Any]]) -> Iterator[Sequence[Any]]:
    """An unquoted 1,234 or a comma in a label pushes one row's numbers into the wrong columns."""
    ends = {}
    for number, row in enumerate(rows, 1):
        if len(row) > 1 and (row[0] is not None or row.count(None) < len(row)):
            ends[number] = len(row), row[-1] is not None
        yield row
    widths = {number: width for number, (width, _) in ends.items()}
    longest = max(widths, key=widths.__getitem__, default=0)
    others = {width for number, width in widths.items() if number != longest}
    stands_out = len(widths) > 2 and len(others) == 1 and max(others) < widths[longest]
    if stands_out and longest != min(widths) and ends[longest][1]:
        raise InputError(
            f"row {longest} has {widths[longest]} cells, but the others have {max(others)}. If a label or a number "
            "there holds a comma, put it in quotes; or save the table as xlsx."
        )
