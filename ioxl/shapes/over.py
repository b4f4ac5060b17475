"""The lines that a list goes by, such as a table's sectors, and the ways in which a user may name them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ioxl.arrays import Floats, Indices
from ioxl.cells.block import Block
from ioxl.cells.labels import vocabulary
from ioxl.cells.labels.axis import Axis, Label, whole_name
from ioxl.cells.labels.pairing import answers, paired
from ioxl.cells.labels.regions import region_lines
from ioxl.cells.labels.spelling import key
from ioxl.errors import InputError, quote
from ioxl.shapes.argument import Call
from ioxl.tables.sums import families
from ioxl.tables.table import Lines, Table, Terms

NO_LINES = Axis([])
_FINAL_USE_CODE = re.compile(r"P[356]\w*")  # of the ESA, where a code begins with its parent's


@dataclass(frozen=True, eq=False)
class Over:
    labels: Axis
    noun: str = "sector"
    owner: str = "the table"  # what the lines belong to, in a message
    table: Table | None = None  # whose rows and columns may be named in place of numbers
    spare: Axis = NO_LINES  # the owner's other lines, which a list may hold as well, such as its totals
    subtotals: Sequence[Terms] = ()  # the lines that each of ``spare`` adds up, if it adds up no others
    runs: dict[int, Indices] = field(default_factory=dict)  # other lengths of a bare list: each line's place, or -1
    fewest: int | None = None  # a bare list may stop short, after so many lines
    strict: bool = True  # if not, a list whose labels are not these may still go by its order
    lean: Callable[[Block], float] = lambda _: 0  # more evidence that a block lies so, in labels matched
    regions: dict[str, list[int]] | None = None  # by the key of each name; left out, those of two-level labels
    figures: Callable[[str, str], Floats] | None = None  # what a name in an argument stands for, if no table's line

    @classmethod
    def lines(cls, lines: Lines, places: Sequence[int], noun: str, owner: str) -> "Over":
        """Some of a table's rows or columns. A bare list may run along all of that axis."""
        own = {place: k for k, place in enumerate(places)}
        spare = [place for place in range(len(lines.labels)) if place not in own]
        terms = (lines.totals.get(place, {}) for place in spare)
        subtotals = [{own[k]: sign for k, sign in each.items()} if each.keys() <= own.keys() else {} for each in terms]
        labels = lines.labels.take(places) if lines.labels.labelled else Axis.counted(len(places))
        runs = {len(lines.labels): np.array(places, dtype=np.intp)} if spare else {}
        return cls(labels, noun, owner, None, lines.labels.take(spare), subtotals, runs)

    @classmethod
    def cells(cls, table: Table) -> tuple["Over", "Over"]:
        """The rows and the columns that count."""
        rows, columns = (cls.lines(own, own.counted, own.noun, table.argument) for own in (table.rows, table.columns))
        return rows, columns

    @classmethod
    def sectors(cls, table: Table) -> "Over":
        """A symmetric table's. A bare list may stand beside the flows, with their subtotals and unused codes."""
        rows, columns = (lines.sectors - lines.sectors.min() for lines in (table.rows, table.columns))
        length = int(rows.max()) + 1
        runs = {length: rows} if length > len(rows) and np.array_equal(rows, columns) else {}
        return cls(table.sectors, table=table, spare=table.rows.labels + table.columns.labels, runs=runs)

    def __add__(self, other: "Over") -> "Over":
        """One axis after the other."""
        noun = self.noun if self.noun == other.noun else f"{self.noun} or {other.noun}"
        return Over(self.labels + other.labels, noun, self.owner, spare=self.spare + other.spare)

    def __len__(self) -> int:
        return len(self.labels)

    @property
    def nouns(self) -> str:
        return f"{self.noun[:-1]}ies" if self.noun.endswith("y") else f"{self.noun.removesuffix('s')}s"

    def name(self, line: int) -> str:
        """``sector "Farms"``, or ``sector 2`` where there are no labels."""
        return f"{self.noun} {quote(self.labels[line].text, 24) if self.labels.labelled else line + 1}"

    def match(self, labels: Axis) -> dict[int, int]:
        """For each of these labels that has one, its line. A line that is listed twice goes to the first."""
        if not labels.labelled:
            return {}
        if len(labels) >= len(self) and len(places := paired(labels, self.labels, self.owner)) == len(self):
            return places
        found: dict[int, int] = {}
        for place, label in enumerate(labels):
            lines = answers(self.labels, label)
            if len(lines) > 1:
                raise InputError(
                    f"The code {quote(label.code)} and the name {quote(label.name)} belong to different {self.nouns} "
                    f"of {self.owner}. Correct the one that is out of place."
                )
            if lines:
                found.setdefault(lines[0], place)
        return {place: line for line, place in found.items()}

    def by_order(self, length: int) -> Indices | None:
        """Where each line lies in a list of this length that has no labels to go by."""
        if length in self.runs or not (self.fewest or len(self)) <= length <= len(self):
            return self.runs.get(length)
        return np.where(np.arange(len(self)) < length, np.arange(len(self)), -1)

    def answers_to(self, label: Label) -> bool:
        return bool(answers(self.labels, label) or self.group(label))

    def region(self, label: Label) -> list[int]:
        return self._regions.get(key(whole_name(label.cells)), [])

    def group(self, label: Label) -> Sequence[int]:
        """The lines that a region's or a subtotal's name stands for."""
        subtotals = answers(self.spare, label) if self.subtotals and self.spare.labelled else []
        return self.region(label) or (list(self.subtotals[subtotals[0]]) if subtotals else self._under_code(label))

    def _under_code(self, label: Label) -> list[int]:
        """The lines under the code of a final use, such as P6, that an earlier step dropped as their subtotal."""
        code = label.text.split(":")[0].strip().upper()
        if not _FINAL_USE_CODE.fullmatch(code) or self.labels.find_all(code):
            return []
        codes = {line: own.text.split(":")[0] for line, own in enumerate(self.labels) if vocabulary.FINAL_USE(own)}
        return dict(families(codes | {-1: vocabulary.spanned(code)})).get(-1, [])

    def find(self, name: str) -> Sequence[int]:
        """The line with this name, or those of the group."""
        line, label = self.labels.find(name), Label.called(name)
        return self.region(label) or ([line] if line is not None else self.group(label))

    def knows(self, name: str) -> bool:
        return bool(self.labels.find_all(name) or self.find(name))

    def locate(self, name: str, argument: str) -> Sequence[int]:
        """As ``find``, with a message in place of nothing."""
        if found := self.find(name):
            return found
        if len(twins := self.labels.take(self.labels.find_all(name))) > 1 and not any(own.code for own in twins):
            raise InputError(
                f"{self.owner} has {len(twins)} {self.nouns} called {quote(name)}. Give each its own name."
            )
        return [self.labels.locate(name, argument, self.noun, self.owner)]

    def terms(self, name: str, argument: str) -> Terms:
        """As ``locate``, with each line's sign in the subtotal that is named."""
        lines, total = self.locate(name, argument), self.spare.find(name)
        signs = self.subtotals[total] if self.subtotals and total is not None and self.labels.find(name) is None else {}
        return signs or dict.fromkeys(lines, 1.0)

    def one(self, name: str, argument: str) -> int:
        """As ``locate``, where a group will not do."""
        first, *others = self.locate(name, argument)
        if others:
            raise InputError(
                f"{argument}: {quote(name)} is a region or a subtotal. Name one of its {self.nouns}, such as "
                f"{quote(self.labels[first].text)}, or make it one {self.noun} with IOMERGE."
            )
        return first

    def is_spare(self, label: Label) -> bool:
        return self.spare.labelled and any(map(self.spare.find_all, label.parts))

    @cached_property
    def _regions(self) -> dict[str, list[int]]:
        return region_lines(self.labels) if self.regions is None else self.regions


# In a declaration: the name of a table or a list among the arguments, or a function of the arguments that it names.
Along = str | Callable[..., Over]


def resolve(along: Along, call: Call) -> Over:
    if not isinstance(along, str):
        return call.apply(along)
    read = call[along]
    return Over.sectors(read) if isinstance(read, Table) else read.over
