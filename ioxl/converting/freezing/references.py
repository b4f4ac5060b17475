"""What a stored formula refers to: cells, defined names, spills and other files."""

import re
from collections.abc import Callable, Iterator, Mapping

from ioxl.converting.blocks import Block
from ioxl.files.address import Window, cell_name, column_index, parse_window

ROWS, COLUMNS = 1 << 24, 1 << 14  # the largest sheet that a spreadsheet program makes

_SHEET = r"(?:(?P<sheet>'(?:[^']|'')*+'|(?:\[\d+\])?[\w.]*+)!)?"
_CELL = r"\$?[A-Za-z]{1,3}\$?\d{1,7}"
_CELLS = rf"(?P<cells>{_CELL}(?::{_CELL})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?\d{{1,7}}:\$?\d{{1,7}})(?![\w.(\[])"
_NAME = r"(?P<name>[\w\\.?]++)(?P<call>\()?"
_TEXT = r'"[^"]*+"'
_COLUMN_OF_A_TABLE = r"\[(?:'.|[^\]])*+\]"
_TOKEN = re.compile(rf"{_TEXT}|#[A-Z/0]+[!?]?|{_SHEET}(?:{_CELLS}|{_NAME})|{_COLUMN_OF_A_TABLE}")
# How a file spells A1#
_SPILL = re.compile(rf"{_TEXT}|(?:_xlfn\.)?ANCHORARRAY\((?P<anchor>(?:'[^']*+'|[^()'])++)\)", re.IGNORECASE)

Area = tuple[str, Window]  # the sheet's name is folded


def _sheet(token: re.Match[str], home: str) -> str:
    name = (token["sheet"] or home).removeprefix("[0]")
    return (name[1:-1].replace("''", "'") if token["sheet"] and name.startswith("'") else name).casefold()


def areas(formula: str, home: str) -> Iterator[Area]:
    """The cells that a formula on the sheet ``home`` spells out."""
    for token in _TOKEN.finditer(formula):
        if token["cells"] and (window := parse_window(token["cells"])):
            yield _sheet(token, home), window


def words(formula: str, home: str) -> Iterator[tuple[str, str]]:
    """The sheet and the folded spelling of everything that could be a defined name."""
    for token in _TOKEN.finditer(formula):
        if token["name"] and not re.match(r"'?\[[1-9]", token["sheet"] or ""):
            yield _sheet(token, home), token["name"].casefold()


def shifted(formula: str, down: int, across: int) -> str:
    """The formula as if it were copied so many rows and columns."""

    def moved(part: re.Match[str]) -> str:
        if part[0].startswith("$"):
            return part[0]
        if part[0].isdigit():
            return str((int(part[0]) + down - 1) % ROWS + 1)
        return cell_name(0, (column_index(part[0]) + across) % COLUMNS)[:-1]

    def replace(token: re.Match[str]) -> str:
        cells = token["cells"]
        return token[0].removesuffix(cells) + re.sub(r"\$?(?:\d+|[A-Za-z]+)", moved, cells) if cells else token[0]

    return _TOKEN.sub(replace, formula)


def has_spill(formula: str) -> bool:
    return "ANCHORARRAY(" in formula.upper()


def with_spills_as_ranges(
    formula: str, home: str, blocks: Mapping[tuple[str, int, int], Block], meaning: Callable[[str, str], str]
) -> str:
    """``A1#`` as ``$A$1:$C$9`` where ``blocks`` has that cell. ``meaning`` gives a name's formula, for ``name#``."""

    def replace(spill: re.Match[str]) -> str:
        token = _TOKEN.fullmatch((spill["anchor"] or "").strip())
        if token and token["name"]:
            token = _TOKEN.fullmatch(meaning(_sheet(token, home), token["name"].casefold()))
        first = parse_window(token["cells"]) if token and token["cells"] else None
        block = blocks.get((_sheet(token, home), first.top, first.left)) if token and first else None
        if token is None or block is None:
            return spill[0]
        absolute = re.sub(r"([A-Z]+)(\d+)", r"$\1$\2", str(block))
        return token[0].removesuffix(token["cells"]) + absolute

    return _SPILL.sub(replace, formula) if has_spill(formula) else formula


def renumbered(formula: str, numbers: Mapping[str, str]) -> str:
    """With each link to another file, such as ``[2]``, under its new number."""

    def replace(token: re.Match[str]) -> str:
        if not token["sheet"]:
            return token[0]
        return re.sub(r"^('?)(\[\d+\])", lambda link: link[1] + numbers.get(link[2], link[2]), token[0])

    return _TOKEN.sub(replace, formula) if numbers else formula


def holds(window: Window, row: int, column: int) -> bool:
    return window.top <= row < (window.bottom or ROWS) and window.left <= column < (window.right or COLUMNS)
