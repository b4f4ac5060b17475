"""Reading a range from a file: xlsx, xlsm, xlsb, xls, ods, csv, tsv, SDMX-CSV or JSON-stat."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from ioxl.cells.numbers import readings
from ioxl.errors import InputError, listing, nearest, quote, shorten
from ioxl.files.address import Window, parse_window, split_place
from ioxl.files.sheets import FILE_BYTES, UNCALCULATED, Line, gather
from ioxl.files.text import Text
from ioxl.files.workbook import SIGNATURES, Workbook, opened

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".json")

_MAKE_ROOM = "Delete any stray cell far from the table (Ctrl+End finds it), or close other programs."
_ENCODING = re.compile(r"(?:^|[,&#])\s*encoding\s*=([^,&#]*)", re.IGNORECASE)


def read_range(spec: str | os.PathLike[str]) -> list[list[Any]]:
    """The cells of ``table.csv``, ``book.xlsx``, ``book.xlsx#Sheet`` or ``book.xlsx#Sheet!A5:CF80``, as equal rows.

    A cell is a float, text, a date, or None for a blank; an error cell is its text, such as ``#DIV/0!``. With no
    cells named, the rows start at A1, so that a row and column in a message are those of the file.
    """
    return [row if isinstance(row, list) else list(row) for row in read_packed(spec)]


def read_packed(spec: str | os.PathLike[str]) -> Sequence[Sequence[Any]]:
    """The same cells for a function to take, in less memory: a row of figures may be ``Packed``."""
    path, place = split_spec(os.fspath(spec))
    rows: Sequence[Sequence[Any]]
    with _explained(path):
        if _is_workbook(path):
            with open_workbook(path) as book:
                rows = read_cells(book, place)
        else:
            rows = _from_text(path, place)
        if not any(row.count(None) < len(row) for row in rows):
            raise InputError(
                f"{quote(place, 60) if place else 'it'} is empty. Check the file, the sheet and the cells."
            )
        return rows


def split_spec(spec: str) -> tuple[Path, str]:
    """The file, and what follows its ``#``. A file's or a folder's own name may hold a ``#`` too."""
    cuts = [(spec, ""), *((spec[:at], spec[at + 1 :]) for at, mark in enumerate(spec[:4096]) if mark == "#")]
    found = [cut for cut in cuts if os.path.isfile(os.path.expanduser(cut[0]))]
    path, place = (found or [cut for cut in cuts if cut[0].lower().endswith(SUFFIXES)] or cuts)[0]
    return Path(os.path.expanduser(path)), place.strip()


def first_cell(spec: str) -> tuple[int, int]:
    """The row and column in its file, from 0, at which ``read_range(spec)`` starts."""
    path, place = split_spec(spec)
    if not _is_workbook(path):
        return (parse_window(_without_encoding(place)) or Window())[:2]
    with open_workbook(path) as book:
        return _locate(book, place)[1][:2]


def is_range(text: str) -> bool:
    """Whether ``text`` names a file of a kind that holds a table, whether or not there is such a file."""
    return split_spec(text)[0].name.lower().endswith(SUFFIXES)


@contextmanager
def open_workbook(path: Path) -> Iterator[Workbook]:
    """A workbook of any kind, whatever its name. Any failure to read it becomes an InputError."""
    with _explained(path):
        if not _is_workbook(path):
            raise InputError("it is not a workbook. Give an xlsx, xlsm, xlsb, xls or ods file.")
        with opened(path) as book:
            yield book


def _is_workbook(path: Path) -> bool:
    if not os.path.isfile(path):
        if os.path.isdir(path):
            raise InputError("it is a folder. Give the name of a file in it.")
        beside = os.listdir(path.parent) if os.path.isdir(path.parent) else []
        raise InputError(f"there is no such file.{nearest(path.name, beside[:2000]) or ' Check its name and folder.'}")
    if path.stat().st_size > FILE_BYTES:
        raise InputError(f"it is larger than the limit of {FILE_BYTES >> 30} GB. Save only the table.")
    with path.open("rb") as file:
        return file.read(4) in SIGNATURES


class _FileError(InputError):
    """An InputError that already names its file."""


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    name = shorten(path, 200)
    try:
        yield
    except _FileError:
        raise
    except InputError as error:
        raise _FileError(f"{name}: {error}") from None
    except MemoryError:
        raise _FileError(f"{name}: it does not fit in memory. {_MAKE_ROOM}") from None
    except (PermissionError, BlockingIOError) as error:
        raise _FileError(f"{name}: it cannot be opened ({error.strerror}). Close it, or use a copy.") from None
    except Exception as error:  # a damaged file can fail anywhere in zipfile, calamine or json
        cause = shorten(error, 80) or type(error).__name__
        raise _FileError(
            f"{name}: it is damaged or cut short ({cause}). Download it again, or open it and save it as xlsx."
        ) from None


def _without_encoding(place: str) -> str:
    return _ENCODING.sub("", place).strip(",&# ")


def _from_text(path: Path, place: str) -> Sequence[Sequence[Any]]:
    from ioxl.files import cube, delimited, jsonstat  # and with them numpy, without which ioxl doctor must still run

    stated, place = _ENCODING.search(place), _without_encoding(place)
    delimited.check_size(path, is_whole=not place)
    text = Text(path, stated[1].strip() if stated else None)
    start = text.start[:1000].lstrip()
    if start.startswith("<") and start[1:2] in ("?", "!", "h", "H", "t", "T"):
        raise InputError("it is a web page or XML, not a table. Open it in a spreadsheet and save it as xlsx.")
    if path.suffix.lower() == ".json" or (start.startswith("{") and start[1:].lstrip().startswith('"')):
        return cube.choose(jsonstat.read("\n".join(text.lines())), place, "table.json")
    table = delimited.Delimited(text)
    if (not place or "=" in place) and (long := table.read_long(asked=bool(place))):
        return cube.choose(long, place, "table.csv")
    window = parse_window(place) if place else Window()
    if window is None:
        raise InputError(
            f"a text file has no sheet {quote(place)}. After the #, give cells, such as A5:CF80, or encoding=cp1253."
        )
    return gather(enumerate(table.read()), window)


def read_cells(book: Workbook, place: str) -> list[list[Any]]:
    """What follows the # of a range, from a workbook that is open."""
    sheet, window = _locate(book, place)
    if sheet is not None:
        return gather(book.rows(sheet), window, sheet)
    filled = {name: lines for name in book.sheets if book.is_visible[name] and (lines := book.rows(name))}
    # A cover or notes is no rival to a table.
    rivals = [name for name, lines in filled.items() if _has_numbers(lines)] or list(filled)
    if len(rivals) > 1:
        raise InputError(
            f"it has {len(rivals)} sheets: {listing(rivals, 12, 31)}. Name one after a #, as in "
            f"{quote('book.xlsx#' + rivals[0], 50)}."
        )
    return gather(filled[rivals[0]], window, rivals[0]) if rivals else []


def _has_numbers(lines: list[Line]) -> bool:
    cells = (cell for _, line in lines for cell in line if cell is not None)
    numbers = (cell for cell in cells if isinstance(cell, float) or cell == UNCALCULATED or readings(str(cell)))
    return len(list(islice(numbers, 2))) == 2


def _locate(book: Workbook, place: str) -> tuple[str | None, Window]:
    def sheet_named(name: str) -> str | None:
        loosely = (sheet for sheet in book.sheets if sheet.strip().casefold() == name.strip().casefold())
        return name if name in book.sheets else next(loosely, None)

    if not place or sheet_named(place):
        return sheet_named(place) if place else None, Window()
    name, cells = split_place(place)
    last = name if cells is None else cells
    if ":" not in last and (scopes := book.names.get(last.casefold())):
        name, cells = split_place(_defined(scopes, place, None if cells is None else sheet_named(name) or name))
    if cells is None and (window := parse_window(name)) and (":" in name or len(book.sheets) == 1):
        return None, window
    sheet = sheet_named(name)
    if sheet is None:
        hint = nearest(name, book.sheets) or f" Its sheets are {listing(book.sheets, 12, 31)}."
        raise InputError(f"it has no sheet {quote(name)}.{hint}")
    window = Window() if cells is None else parse_window(cells)
    if window is None:
        raise InputError(f"{quote(cells)} is not a block of cells. Write it like {shorten(sheet, 31)}!A5:CF80.")
    return sheet, window


def _defined(scopes: dict[str | None, str], place: str, sheet: str | None) -> str:
    """The cells of a defined name. As in a formula, a sheet's own name comes before the workbook's."""
    if found := scopes.get(sheet) or scopes.get(None):
        return found
    if sheet is None and len(scopes) == 1:
        return next(iter(scopes.values()))
    owners = [str(owner) for owner in scopes]
    example = f"book.xlsx#{owners[0]}!{place.rpartition('!')[2]}"
    raise InputError(f"that name is defined on {listing(owners, 4, 31)}. Say which, as in {quote(example, 70)}.")
