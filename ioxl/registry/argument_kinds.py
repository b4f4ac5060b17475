"""The kinds of argument that are one cell, each with its check. Those that are ranges are in ``ioxl.shapes``."""

import math
from dataclasses import dataclass
from typing import ClassVar

from ioxl.cells.grid import Grid, Kind, read_grid
from ioxl.errors import InputError, amount, nearest, quote
from ioxl.shapes.argument import Argument, Call


class Text(Argument):
    """One name or code."""

    python_type: ClassVar[str] = "str | int | tuple[Any, ...]"

    def read(self, value: object, name: str, call: Call) -> str:
        return _one_cell(value, name).text(0, 0)


@dataclass(frozen=True)
class Choice(Argument):
    """One of some option words, in any case; it is handed on as spelt in ``options``."""

    options: tuple[str, ...]

    def read(self, value: object, name: str, call: Call) -> str:
        text = value if isinstance(value, str) and value in self.options else _one_cell(value, name).text(0, 0)
        for option in self.options:
            if option.casefold() == text.casefold():
                return option
        raise InputError(f"{name} is {quote(text)}. Use one of {self.listed}.{nearest(text, self.options)}")

    @property
    def listed(self) -> str:
        return ", ".join(f'"{option}"' for option in self.options)


@dataclass(frozen=True)
class Number(Argument):
    """A number from ``least`` to ``most``, both included."""

    least: float = -math.inf
    most: float = math.inf
    noun: ClassVar[str] = "a number"
    python_type: ClassVar[str] = "float"

    def read(self, value: object, name: str, call: Call) -> float:
        if (type(value) is float or type(value) is int) and 0 <= value < 2**53 and self.allows(float(value)):
            return float(value)  # the usual case, which needs no grid
        cell = _one_cell(value, name)
        number = float(cell.values([0], [0], blank=math.nan)[0, 0])
        if not self.allows(number):
            shown = quote(cell.text(0, 0)) if math.isnan(number) else amount(number)
            raise InputError(f"{name} is {shown}. Give {self.noun}{self._bounds()}.")
        return number

    def allows(self, number: float) -> bool:
        return self.least <= number <= self.most

    def _bounds(self) -> str:
        if math.isfinite(self.least) and math.isfinite(self.most):
            return f" from {amount(self.least)} to the limit of {amount(self.most)}"
        if math.isfinite(self.least):
            return f" of {amount(self.least)} or more"
        return f" up to the limit of {amount(self.most)}" if math.isfinite(self.most) else ""


class Whole(Number):
    """A whole number."""

    noun: ClassVar[str] = "a whole number"
    python_type: ClassVar[str] = "int"

    def read(self, value: object, name: str, call: Call) -> int:
        return int(super().read(value, name, call))

    def allows(self, number: float) -> bool:
        return super().allows(number) and number.is_integer()


class Flag(Argument):
    """TRUE or FALSE, which Calc sends as 1 or 0."""

    python_type: ClassVar[str] = "bool"

    def read(self, value: object, name: str, call: Call) -> bool:
        text = _one_cell(value, name).text(0, 0)
        if text.casefold() not in ("true", "1", "yes", "false", "0", "no"):
            raise InputError(f"{name} is {quote(text)}. Give TRUE or FALSE.")
        return text.casefold() in ("true", "1", "yes")


def _one_cell(value: object, name: str) -> Grid:
    grid = read_grid(value, name)
    if grid.shape != (1, 1):
        raise InputError(
            f"{name} must be one value, but it has {grid.kinds.size:,} cells. Select one cell, and check the "
            "order of the arguments."
        )
    if grid.kinds[0, 0] in (Kind.ERROR, Kind.NAN):
        raise InputError(f"{name} {grid.complaint(0, 0)}")
    return grid
