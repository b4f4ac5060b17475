"""The value of any cell of a workbook that is being built, worked out when first asked for."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ioxl.books.kit.areas import Area
from ioxl.books.kit.formulas.library import CELL_BY_CELL, REF_ERROR, WHOLE_RANGE, Rows, as_rows, each, guarded, number
from ioxl.books.kit.formulas.syntax import Call, Node, parse
from ioxl.errors import CellError
from ioxl.functions import definitions
from ioxl.sheet.call import call
from ioxl.sheet.cells import VALUE_ERROR

_NAMED = "a defined name"  # what a call is called that only holds the name, and the tree of its formula
_COMPARING = ("=", "<>", "MATCH", "COUNTIF", "SUMIF")


@dataclass(frozen=True)
class Formula:
    """Text to be calculated. Any other text, whatever it starts with, is written as text."""

    text: str
    array: bool = False  # store it as an array formula, which Calc works out afresh whenever it opens a file


@dataclass
class Contents:
    """What a sheet holds: values and formulas by place, array formulas by their room, and pasted rows."""

    cells: dict[tuple[int, int], Any] = field(default_factory=dict)
    blocks: dict[Area, Formula] = field(default_factory=dict)
    pastes: dict[Area, Sequence[Sequence[Any]]] = field(default_factory=dict)  # all but their figures are in ``cells``

    def used(self, area: Area) -> list[tuple[int, int]]:
        """The places of ``cells`` that lie in the area."""
        if area.height * area.width < len(self.cells):
            return [place for place in area.places() if place in self.cells]
        return [place for place in self.cells if area.holds(*place)]


def figures(pasted: Iterable[Any]) -> Iterator[float | None]:
    return (value if type(value) is float and math.isfinite(value) else None for value in pasted)


class Worked(NamedTuple):
    rows: Rows  # before they are fitted to the formula's room
    is_array: bool


class Evaluator:
    def __init__(self, sheets: dict[str, Contents], names: dict[str, Area], formulas: dict[str, Formula]) -> None:
        self.sheets = sheets
        self._names: dict[str, Any] = {name.casefold(): meaning for name, meaning in (names | formulas).items()}
        self._worked: dict[tuple[str, Area], Worked | None] = {}  # None while it is being worked out
        self._known: dict[Any, Any] = {}  # by area, by a formula's defined name, or by a call of ioxl

    def tree(self, formula: Formula, sheet: str) -> Node:
        return parse(formula.text, sheet, self._named)

    def work_out(self, formula: Formula, at: Area) -> Worked:
        key = formula.text, at
        if key not in self._worked:
            self._worked[key], tree = None, self.tree(formula, at.sheet)
            is_array = self._needs_array(tree) or formula.array
            rows = [[0.0 if cell is None else cell for cell in row] for row in as_rows(self._value(tree, at))]
            self._worked[key] = Worked(rows, is_array)
        if (worked := self._worked[key]) is None:
            raise ValueError(f"the formula in {at} depends on itself")
        return worked

    def result(self, formula: Formula, at: Area) -> Rows:
        return self.work_out(formula, at).rows

    def rows(self, area: Area) -> Rows:
        if (rows := self._known.get(area)) is None:
            rows = [[None] * area.width for _ in range(area.height)]
            for row, column, values in self._runs(area):
                rows[row][column : column + len(values)] = values
            self._known[area] = rows
        return rows

    def _runs(self, area: Area) -> Iterator[tuple[int, int, list[Any]]]:
        """What the area holds, as values along a row, each with its offset. The area may be most of a sheet."""
        contents = self.sheets[area.sheet]
        for room in filter(area.overlaps, (*contents.pastes, *contents.blocks)):
            rows = contents.pastes.get(room) or self.result(contents.blocks[room], room)
            top, left = max(room.top, area.top), max(room.left, area.left)
            for r, values in enumerate(rows[top - room.top : area.bottom + 1 - room.top], top - area.top):
                run = values[left - room.left : area.right + 1 - room.left]
                yield r, left - area.left, list(figures(run) if room in contents.pastes else run)
        for r, c in contents.used(area):
            value = contents.cells[r, c]
            values = self.result(value, Area(area.sheet, r, c))[0][:1] if isinstance(value, Formula) else [value]
            yield r - area.top, c - area.left, values

    def _named(self, name: str) -> Node:
        if (key := name.casefold()) not in self._names:
            raise ValueError(f"a formula uses the name {name!r}, which is not defined")
        if isinstance(self._names[key], Formula):
            self._names[key] = Call(_NAMED, [key, parse(self._names[key].text, "", self._named)])
        return self._names[key]

    def _needs_array(self, node: Node) -> bool:
        """Whether a formula works through a range cell by cell. One that a spreadsheet would get wrong is refused."""
        if not isinstance(node, Call):
            return False
        name, arguments = node
        if name not in _ORDINARY and name not in definitions():
            raise ValueError(f"the kit cannot evaluate {name}: add it to the formula library")
        if name in _COMPARING and any(map(_is_text, arguments)) and any(map(self._is_result, arguments)):
            raise ValueError(f'Calc cannot compare text from an add-in: in {name}, add &"" to the result')
        inner = list(map(self._needs_array, arguments))
        return any(inner) or (any(map(_is_range, arguments)) if name in _LIFTED else name not in _NO_ARRAY)

    def _is_result(self, node: Node) -> bool:
        if isinstance(node, Call):
            return node.name in ("INDEX", _NAMED) and self._is_result(node.arguments[node.name == _NAMED])
        return isinstance(node, Area) and any(map(node.overlaps, self.sheets[node.sheet].blocks))

    def _value(self, node: Node, at: Area) -> Any:
        return self._read(self._reference(node, at))

    def _read(self, found: Any) -> Any:
        rows = self.rows(found) if isinstance(found, Area) else found
        return rows[0][0] if isinstance(rows, list) and len(rows) == len(rows[0]) == 1 else rows

    def _reference(self, node: Node, at: Area) -> Any:
        """As ``_value``, but an area is left unread."""
        if not isinstance(node, Call):
            return node
        name, arguments = node
        if name == _NAMED:
            if arguments[0] not in self._known:
                self._known[arguments[0]] = self._reference(arguments[1], at)
            return self._known[arguments[0]]
        if name in _ON_REFERENCES:
            return guarded(_ON_REFERENCES[name], self, *[self._reference(argument, at) for argument in arguments])
        if name not in _ORDINARY:  # a workbook repeats a call to ask for its size, or for one column
            if (key := repr(node)) not in self._known:
                self._known[key] = call(name, [self._argument(name, argument, at) for argument in arguments])
            return self._known[key]
        values = [self._value(argument, at) for argument in arguments[:1]]
        if name in ("IF", "CHOOSE") and not isinstance(values[0], list):  # only the branch taken is worked out
            if isinstance(test := guarded(number, values[0]), CellError):
                return test
            if 0 < (chosen := int(test) if name == "CHOOSE" else 1 if test else 2) < len(arguments):
                return self._reference(arguments[chosen], at)
            return VALUE_ERROR if name == "CHOOSE" else False
        values += [self._value(argument, at) for argument in arguments[1:]]
        return each(CELL_BY_CELL[name], values) if name in CELL_BY_CELL else guarded(WHOLE_RANGE[name], *values)

    def _argument(self, function: str, node: Node, at: Area) -> Any:
        value = self._value(node, at)
        if value is None and node is not None:
            raise ValueError(f"{function} in {at} is given a blank cell, which Calc sends as 0: wrap it in optional()")
        return value

    def _index(self, source: Any, first: Any, second: Any = None) -> Any:
        if isinstance(source, CellError):
            return source
        height, width = _shape(source)
        row, column = int(number(self._read(first))), int(number(self._read(second)))
        if second is None and height == 1:
            row, column = 1, row
        if not (0 <= row <= height and 0 <= column <= width):
            return REF_ERROR
        top, left, height, width = max(row - 1, 0), max(column - 1, 0), 1 if row else height, 1 if column else width
        if isinstance(source, Area):
            return source.part(top, left, height, width)
        return [cells[left : left + width] for cells in as_rows(source)[top : top + height]]

    def _count_filled(self, *sources: Any) -> float:
        for area in sources:
            if ("COUNTA", area) not in self._known:
                self._known["COUNTA", area] = sum(len(run) - run.count(None) for _, _, run in self._runs(area))
        return float(sum(self._known["COUNTA", area] for area in sources))


def _is_text(node: Node) -> bool:
    return isinstance(node, str) and node != ""


def _is_range(node: Node) -> bool:
    if not isinstance(node, Call):
        return node.height * node.width > 1 if isinstance(node, Area) else isinstance(node, list)
    if node.name == _NAMED:
        return _is_range(node.arguments[1])
    return node.name == ":" or (node.name == "INDEX" and (0 in node.arguments or None in node.arguments))


def _shape(source: Any) -> tuple[int, int]:
    if isinstance(source, Area):
        return source.height, source.width
    return len(as_rows(source)), len(as_rows(source)[0])


def _span(_: Evaluator, first: Any, last: Any) -> Any:
    if not (isinstance(first, Area) and isinstance(last, Area)):
        return REF_ERROR
    return first.part(0, 0, last.bottom - first.top + 1, last.right - first.left + 1)


_ON_REFERENCES: dict[str, Any] = {
    ":": _span,
    "INDEX": Evaluator._index,
    "COUNTA": Evaluator._count_filled,
    "ROWS": lambda _, source: float(_shape(source)[0]),
    "COLUMNS": lambda _, source: float(_shape(source)[1]),
    "ROW": lambda _, area: [[r + 1.0] for r in range(area.top, area.bottom + 1)],
    "COLUMN": lambda _, area: [[c + 1.0 for c in range(area.left, area.right + 1)]],
}
_ORDINARY = {*CELL_BY_CELL, *WHOLE_RANGE, *_ON_REFERENCES, "CHOOSE", _NAMED}
_LIFTED = {*CELL_BY_CELL, "ROW", "COLUMN"}
_NO_ARRAY = _ORDINARY - {"TRANSPOSE", "MMULT", "MINVERSE"}
