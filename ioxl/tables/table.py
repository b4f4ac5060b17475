"""A table: a block of numbers in which every line has a role, a sign, and the lines that it adds up."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ioxl.arrays import Floats, Indices, Mask
from ioxl.cells.block import Block, Line
from ioxl.cells.grid import take
from ioxl.cells.labels.axis import Axis, Label
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError
from ioxl.tables.tolerance import Tolerance

NOUNS = "row", "column"
# The role of a sector, and of any other line that counts, until more is known of it.
USUAL_ROLES = {"row": (Role.PRODUCT, Role.VALUE_ADDED), "column": (Role.INDUSTRY, Role.FINAL_USE)}
Cell = tuple[int, int]  # a row and a column of the block
Terms = dict[int, float]  # lines, each with its sign as printed
Totals = dict[int, Terms]  # each total, and the lines that it adds up; none of those is a total


class Fault(Enum):
    """The kinds of finding. ``shapes.gate`` decides which of them stop a function."""

    TEXT = auto()
    TOTALS = auto()
    TRANSPOSED = auto()
    SUPPLY_OR_USE = auto()
    MISTYPED = auto()  # the accounts contradict a flow
    WITHHELD = auto()  # a flow has a mark for a figure, and nothing shows that it is 0
    MISTYPED_AROUND = auto()  # the same two in a line around the flows, which matter only to a call that uses it
    WITHHELD_AROUND = auto()
    IMPORTS = auto()  # the flows include them
    UNPROVED = auto()  # no sum shows which lines are the primary inputs, or the final uses
    IMBALANCE = auto()  # an account of a social accounting matrix, or a pair as a whole, does not balance
    UNITS = auto()  # a pair's tables are in different units, or in each other's place
    LAYOUT = auto()  # one table of a pair has a product or an industry that the other lacks
    NO_INDUSTRIES = auto()  # supply has only each product's output
    MARGINS_APART = auto()  # supply has the margins as a product, and use has them in the trades' products
    LONE_ROW = auto()  # one table of a pair has a row of spending that nothing in the other balances
    SEASONS = auto()  # a series is not seasonally adjusted
    NEWEST_FIRST = auto()  # series without dates run backwards
    NOT_LOGS = auto()  # amounts stand where elasticities need their logs
    STRAY_VALUE = auto()  # a figure of a series lies far from all the rest
    IMPORTS_OR_TAXES = auto()  # no label tells the one from the other


class Finding(NamedTuple):
    """Something wrong with a table that could still be read. The message gives the place, the cause and the cure."""

    fault: Fault
    message: str
    sectors: tuple[int, ...] = ()  # those at fault
    cells: frozenset[Cell] = frozenset()  # those that may be
    lines: tuple[tuple[str, Line], ...] = ()  # of a pair: those whose role is in doubt, each with its table


@dataclass(frozen=True, eq=False)
class Lines:
    """The rows, or the columns, of a table. ``labels``, ``roles`` and ``signs`` cover every line of its block."""

    noun: str  # "row" or "column"
    labels: Axis
    roles: Indices
    signs: Floats  # 1 for a line that counts; -1 if it is printed as positive and deducted; 0 for totals and memos
    totals: Totals
    sectors: Indices  # the products or industries, in the order of the results
    closes: float = 0.0  # the share of the other axis's sectors in which the lines that count add up to output
    is_proved: bool = False  # whether they add up to that or to any printed total, in most sectors

    @classmethod
    def of_sectors(cls, noun: str, labels: Axis) -> "Lines":
        """Lines that are all sectors."""
        count = len(labels)
        return cls(noun, labels, np.full(count, USUAL_ROLES[noun][0]), np.ones(count), {}, np.arange(count))

    @cached_property
    def accounts(self) -> list[int]:
        """The lines that count and are no sectors: primary inputs or final uses; imports, margins and taxes."""
        counts = self.signs != 0
        counts[self.sectors] = False
        return np.flatnonzero(counts).tolist()

    @cached_property
    def counted(self) -> list[int]:
        """Each figure once: the sectors, then the accounts."""
        return [*self.sectors.tolist(), *self.accounts]

    @cached_property
    def others(self) -> list[int]:
        """Every line with figures that is no sector: the accounts, totals, output and memo items."""
        is_other = self.roles != Role.UNUSED
        is_other[self.sectors] = False
        return np.flatnonzero(is_other).tolist()

    @property
    def has_sectors_total(self) -> bool:
        """Whether a printed total is that of just the sectors."""
        return any(len(terms) == len(self.sectors) and self.sectors[-1] in terms for terms in self.totals.values())

    def without(self, gone: Mask) -> "Lines":
        """With these lines unused."""
        roles, totals = np.where(gone, Role.UNUSED, self.roles), {k: v for k, v in self.totals.items() if not gone[k]}
        return replace(
            self, roles=roles, signs=self.signs * ~gone, totals=totals, sectors=self.sectors[~gone[self.sectors]]
        )

    @cached_property
    def names(self) -> Axis:
        """The labels of the lines that count."""
        return self.labels.take(self.counted) if self.labels.labelled else Axis.counted(len(self.counted))

    def having(self, *roles: int) -> list[int]:
        """The lines of these roles, as printed."""
        return np.flatnonzero((self.roles[:, None] == np.array(roles)).any(axis=1)).tolist()


@dataclass(frozen=True, eq=False)
class Table:
    """In a symmetric table the flows Z (n x n) have inputs V below and final uses F beside: x = Z1 + F1 = Z'1 + V'1."""

    block: Block
    rows: Lines
    columns: Lines
    tolerance: Tolerance
    findings: tuple[Finding, ...] = ()
    memo: dict[str, Any] = field(default_factory=dict)  # for work that lives as long as the table does

    @property
    def argument(self) -> str:
        return self.block.argument

    @cached_property
    def sectors(self) -> Axis:
        """The labels of the rows that are sectors."""
        labels = self.rows.labels
        return labels.take(self.rows.sectors.tolist()) if labels.labelled else Axis.counted(len(self.rows.sectors))

    @property
    def labelled(self) -> bool:
        return self.sectors.labelled

    @cached_property
    def flows(self) -> Floats:
        """Sectors by sectors. It is no copy where they stand together."""
        return take(self.block.numbers, self.rows.sectors, self.columns.sectors)

    @property
    def cells(self) -> Floats:
        """The rows that count by the columns that count, as printed."""
        rows, columns = (np.array(lines.counted, dtype=np.intp) for lines in (self.rows, self.columns))
        return take(self.block.numbers, rows, columns)

    @property
    def signs(self) -> Floats:
        """What turns ``cells`` into amounts that add up, and back."""
        return np.outer(self.rows.signs[self.rows.counted], self.columns.signs[self.columns.counted])

    @cached_property
    def purchases(self) -> Floats:
        """Z'1."""
        return self.block.sums(self.rows.sectors, self.columns.sectors)[0]

    @cached_property
    def sales(self) -> Floats:
        """Z1."""
        return self.block.sums(self.rows.sectors, self.columns.sectors)[1]

    @cached_property
    def output_line(self) -> Line | None:
        for lines in (self.rows, self.columns):
            for place in np.flatnonzero(lines.roles == Role.OUTPUT).tolist():
                return Line(lines.noun, place)
        return None

    @property
    def output(self) -> Floats | None:
        """The table's own output row or column."""
        return None if self.output_line is None else self.line(self.output_line)

    @cached_property
    def printed_output(self) -> Floats | None:
        """The same, with 0 for a cell that is no number."""
        line = self.output_line
        return None if line is None else self.over_sectors(line.noun, [line.place])[0]

    def intermediate(self, noun: str) -> Floats:
        """The sum of the sectors' rows, Z'1, or of their columns, Z1."""
        return self.purchases if noun == "row" else self.sales

    def in_accounts(self, noun: str) -> Floats:
        """The sum of the other rows that count, V'1, or of the other columns, F1."""
        side = self.lines(noun)
        return np.einsum("i,ij->j", side.signs[side.accounts], self.over_sectors(noun, side.accounts))

    def lines(self, noun: str) -> Lines:
        return self.rows if noun == "row" else self.columns

    def across(self, noun: str) -> Lines:
        """The lines that cross these."""
        return self.columns if noun == "row" else self.rows

    def cell(self, line: Line, sector: int) -> Cell:
        """Where a row or a column meets a sector."""
        place = int(self.across(line.noun).sectors[sector])
        return (line.place, place) if line.noun == "row" else (place, line.place)

    def label(self, line: Line) -> Label:
        return self.lines(line.noun).labels[line.place]

    def line(self, line: Line) -> Floats:
        """A row or column over the sectors, as printed. A cell of it that is no number, or in doubt, is refused."""
        if line.noun == "row":
            return self.checked([line.place], self.columns.sectors)[0]
        return self.checked(self.rows.sectors, [line.place])[:, 0]

    def checked(self, rows: Collection[int], columns: Collection[int]) -> Floats:
        """These cells as printed. One that is no number, or that a finding puts in doubt, is refused."""
        values = self.block.checked(rows, columns)
        for finding in self.findings:
            if any(row in rows and column in columns for row, column in finding.cells):
                raise InputError(finding.message)
        return values

    def over_sectors(self, noun: str, places: list[int]) -> Floats:
        """Rows or columns (places x sectors) as printed, with 0 for a cell that is no number."""
        return take(self.numbers(noun), np.array(places, dtype=np.intp), self.across(noun).sectors)

    def numbers(self, noun: str) -> Floats:
        """The block's, with its rows or its columns as rows."""
        return self.block.numbers if noun == "row" else self.block.numbers.T
