"""A range that is a whole table."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ioxl.cells.cutting import cut_block
from ioxl.errors import InputError
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.gate import admit
from ioxl.shapes.lists import check_margins, with_blank_edges
from ioxl.tables import withheld
from ioxl.tables.social_accounts import read_social_accounts
from ioxl.tables.square import read_square
from ioxl.tables.table import Fault, Table
from ioxl.tables.totals import read_any

# A line around the flows is refused when it is read, so its findings stop only the calls that use it.
AROUND = (Fault.MISTYPED_AROUND, Fault.WITHHELD_AROUND)
WITH_IMPORTS = (*AROUND, Fault.IMPORTS)  # for what describes the flows as they are, and claims no effect at home


@dataclass(frozen=True)
class Square(Shape):
    """A symmetric table. ``despite`` are the findings that do not change this function's answer."""

    despite: tuple[Fault, ...] = AROUND

    def read(self, value: object, name: str, call: Call) -> Any:
        table = read_square(value, name)
        admit(table.findings, self.despite)
        return table


class SocialAccounts(Shape):
    """A social accounting matrix, in which every account is a sector."""

    def read(self, value: object, name: str, call: Call) -> Table:
        table = read_social_accounts(cut_block(value, name, strict=False))
        admit(table.findings)
        return table


class AnyOrSquare(NamedTuple):
    table: Table
    is_square: bool


class SquareIfPossible(Square):
    """A symmetric table; or else any other, such as a use table or a vector."""

    def read(self, value: object, name: str, call: Call) -> AnyOrSquare:
        try:
            found = AnyOrSquare(read_square(value, name), True)
        except InputError:
            found = AnyOrSquare(read_any(cut_block(value, name, strict=False)), False)
            admit(withheld.in_any_table(found.table))
        admit(found.table.findings, self.despite)
        return found


@dataclass(frozen=True)
class AnyTable(Shape):
    """Any table or list, with its totals found. ``compact`` drops the labelled lines that hold nothing.

    A bare one that goes with the symmetric table in the argument ``beside`` keeps its blank edges.
    """

    compact: bool = False
    beside: str | None = None
    keeps_marks: bool = False  # the function gives a withheld cell back as it is

    def read(self, value: object, name: str, call: Call) -> Table:
        bare = with_blank_edges(value, name, len(call[self.beside].sectors)) if self.beside else None
        block = bare or cut_block(value, name, strict=False)
        check_margins(block, None)
        table = read_any(block.compact() if self.compact else block)
        admit(() if self.keeps_marks else withheld.in_any_table(table))
        return table
