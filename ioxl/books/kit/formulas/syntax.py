"""A formula's text as a tree."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_cell_to_rowcol

from ioxl.books.kit.areas import Area

_CELL, _SHEET = r"\$?[A-Z]{1,3}\$?\d+", r"'(?:[^']|'')+'|[\w.]+"
_AREA = re.compile(rf"(?:({_SHEET})!)?({_CELL})(?::({_CELL}))?")
# Text, a number, an area, a name with the bracket that makes it a function's, and a sign.
_TOKEN = re.compile(
    rf'"(?:[^"]|"")*"|\d[\d.]*(?:[eE][-+]?\d+)?|(?:(?:{_SHEET})!)?{_CELL}(?::{_CELL})?\b|[\w.]+\(?|<>|<=|>=|\S'
)
_LEVELS = (("=", "<>", "<", ">", "<=", ">="), ("&",), ("+", "-"), ("*", "/"), ("^",), (":",))
_BINDING = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs}
_END = " "  # which no token is
# Excel offers to repair a file that passes either limit.
_LONGEST_TEXT, _LONGEST_FORMULA = 255, 8192


class Call(NamedTuple):
    """A function, or an operator with its operands."""

    name: str
    arguments: list["Node"]


Node = Call | Area | float | str | bool | list[list[Any]] | None  # rows for {1,2;3,4}; None for an argument left out


def parse(formula: str, sheet: str, named: Callable[[str], Node]) -> Node:
    """``sheet`` is the one that a reference with no sheet means, and ``named`` gives the tree of a defined name."""
    if len(formula) > _LONGEST_FORMULA:
        raise ValueError(f"a formula is limited to {_LONGEST_FORMULA} characters: {formula!r}")
    [tree], _ = _Parser(formula, sheet, named).listed(_END)
    return tree


class _Parser:
    def __init__(self, formula: str, sheet: str, named: Callable[[str], Node]) -> None:
        self.formula, self.sheet, self.named = formula, sheet, named
        self.tokens = [_END, *reversed(_TOKEN.findall(formula))]

    def listed(self, *ends: str) -> tuple[list[Node], str]:
        """Expressions between commas, and the one of the ``ends`` that follows them."""
        found, sign = [], ","
        while sign == ",":
            found.append(None if self.tokens[-1] in (",", ")") else self.expression())
            sign = self.tokens.pop()
        if sign not in ends:
            raise ValueError(f"expected {' or '.join(ends).strip() or 'the end'} in the formula {self.formula!r}")
        return found, sign

    def expression(self, level: int = 0) -> Node:
        """Operands joined by the operators that bind at least as tightly as ``level``."""
        tree = self.operand()
        while (binding := _BINDING.get(self.tokens[-1], -1)) >= level:
            tree = Call(self.tokens.pop(), [tree, self.expression(binding + 1)])
        return tree

    def operand(self) -> Node:
        token = self.tokens.pop()
        if token[-1] == "(":
            inner, _ = self.listed(")")
            return inner[0] if token == "(" else Call(token[:-1], [] if inner == [None] else inner)
        if token == "-":
            tree = self.operand()
            return -tree if isinstance(tree, float) else Call("-", [0.0, tree])
        if token == "{":
            rows = []
            while token != "}":
                row, token = self.listed(";", "}")
                rows.append(row)
            return rows
        return self.named(token) if (leaf := _leaf(token, self.sheet)) is None else leaf


@lru_cache(maxsize=1 << 12)
def _leaf(token: str, sheet: str) -> Node:
    """A constant or an area; None for a name."""
    if token[0] == '"':
        if len(text := token[1:-1].replace('""', '"')) > _LONGEST_TEXT:
            raise ValueError(f"text in a formula is limited to {_LONGEST_TEXT} characters: {text!r}")
        return text
    if token[0].isdigit():
        return float(token)
    return parse_area(token, sheet) if _AREA.fullmatch(token) else {"TRUE": True, "FALSE": False}.get(token)


@lru_cache(maxsize=1 << 12)
def parse_area(reference: str, sheet: str = "") -> Area:
    if not (found := _AREA.fullmatch(reference)):
        raise ValueError(f"{reference!r} is no area, and no heading of the table")
    (top, left), (bottom, right) = map(xl_cell_to_rowcol, (found[2], found[3] or found[2]))
    sheet = (found[1] or sheet).removeprefix("'").removesuffix("'").replace("''", "'")
    return Area(sheet, top, left, bottom - top + 1, right - left + 1)
