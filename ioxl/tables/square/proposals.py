"""Ways to pair a sheet's rows with its columns, each from one kind of evidence: labels, twin totals, or order."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache, cached_property
from itertools import pairwise

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.block import Block
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.pairing import Pairing, alike, pair
from ioxl.cells.labels.spelling import split_prefix
from ioxl.tables.sums import subtotals
from ioxl.tables.tolerance import Tolerance

MOST_ACCOUNTS = 60  # lines after the sectors that are searched for a twin, or could be taken for sectors
_MOST_STACKED = 9


@dataclass(eq=False)
class Search:
    """A block with what every reading of it needs. Each pair holds the rows', then the columns'."""

    block: Block

    @cached_property
    def values(self) -> tuple[Floats, Floats]:
        return self.block.numbers, self.block.numbers.T

    @property
    def used(self) -> tuple[Mask, Mask]:
        return self.block.lines_filled

    @cached_property
    def named_total(self) -> tuple[Mask, ...]:
        is_total = cache(words.is_total)  # most labels stand on both axes
        return tuple(np.array(list(map(is_total, axis.labels)), dtype=bool) for axis in self.labels)

    @property
    def labels(self) -> tuple[Axis, Axis]:
        return self.block.rows, self.block.columns

    @cached_property
    def tolerance(self) -> Tolerance:
        return Tolerance.of(self.values[0])

    @cached_property
    def pairing(self) -> Pairing:
        return pair(*self.labels) if all(axis.labelled for axis in self.labels) else Pairing()


@dataclass(frozen=True)
class Proposal:
    """Rows and their columns. The sectors are the first so many; those after them may be paired by chance."""

    places: dict[int, int]
    by_labels: bool = False
    stacked: tuple[int, ...] = ()  # other rows that the same columns' labels match
    hint: int = 0  # 1 if the labels call these rows domestic, -1 if imported
    is_stated: bool = False  # by the user: these pairs and no others


def by_labels(search: Search) -> list[Proposal]:
    """One proposal, or one for each set of rows that is stacked under the same headings."""
    (rows, columns), first = search.labels, search.pairing.places
    if len(rows) - len(first) < max(2, len(first) / 2 - MOST_ACCOUNTS):
        return [Proposal(first, True)]
    heads = sorted(column for column in first.values() if not search.named_total[1][column])
    sections = [first] if first else []
    while 0 < len(sections) < _MOST_STACKED:
        rest = sorted(set(range(len(rows))).difference(*sections))
        again = pair(rows.take(rest), columns.take(heads)) if len(rest) >= max(2, len(heads) / 2) else Pairing()
        section = {rest[row]: heads[column] for row, column in again.places.items()}
        if len(section) < max(2, len(heads) / 2) or not _repeats_the_sectors(search, first, section):
            break
        sections.append(section)
    every = sorted(place for section in sections for place in section.items())
    counts = Counter(column for _, column in every)
    while len(sections) > 1 and counts[every[-1][1]] == 1:  # output may have a column too
        every.pop()
    restarts = [k + 1 for k, (a, b) in enumerate(pairwise(every)) if b[1] <= a[1]]
    if len(restarts) == len(sections) - 1:  # by their order, so that a row missing from one set is not lent by another
        sections = [dict(every[start:end]) for start, end in pairwise([0, *restarts, len(every)])]
    found = [
        Proposal(section, True, tuple(row for row, _ in every if row not in section), _hint(search, section, sections))
        for section in sorted(sections, key=min)
    ]
    return [own for own in found if own.hint >= 0] or found  # imports are never the flows, however whole they are


def _repeats_the_sectors(search: Search, first: dict[int, int], section: dict[int, int]) -> bool:
    rows, row_of = search.block.rows, {column: row for row, column in first.items()}
    twins = [(rows[row], rows[row_of[column]]) for row, column in list(section.items())[:20]]
    is_called = any(_hint(search, rows, [first, section]) for rows in (first, section))
    return is_called or sum(alike(a, b) for a, b in twins) >= len(twins) / 2


def _hint(search: Search, section: dict[int, int], sections: list[dict[int, int]]) -> int:
    rows, first = search.block.rows, min(section)
    heading = rows[first - 1].cells if first and not search.used[0][first - 1] else ()
    texts = [*heading, *rows[first].cells, *(split_prefix(cell)[0] for cell in rows[first].cells)] * (len(sections) > 1)
    return -1 if any(map(words.IMPORTS, texts)) else int(any(map(words.DOMESTIC, texts)))


def by_numbers(search: Search) -> Iterator[Proposal]:
    """Pairs that need no label: output stands once along a row and once down a column; or both axes start together."""
    values = search.values[0]
    down, across = (np.flatnonzero(used) for used in search.used)
    rows, columns = _outer(down), _outer(across)
    figures = [[_figures(search.values[axis][line]) for line in lines] for axis, lines in enumerate((rows, columns))]
    distinct = [[set(line) - {0} for line in lines] for lines in figures]
    # A row and a column always share the cell where they cross.
    shared = [
        (len(a & b - {figures[0][i][columns[j]]}), sum(a & b), i, j)
        for i, a in enumerate(distinct[0])
        for j, b in enumerate(distinct[1])
    ]
    for count, _, i, j in sorted(shared, reverse=True)[:2]:
        a, b = [figures[1][j][row] for row in down], [figures[0][i][column] for column in across]
        blocks = SequenceMatcher(None, a, b, autojunk=False).get_matching_blocks() if count > 1 else []
        places = {int(down[m.a + k]): int(across[m.b + k]) for m in blocks for k in range(m.size) if a[m.a + k]}
        if len(places) > max(1, np.ptp(list(places) or [0]) / 2):  # a few equal figures among many are chance
            yield Proposal(places)
    leaves = [np.flatnonzero(search.used[axis] & ~subtotals(values, axis)).tolist() for axis in (0, 1)]
    if sum(search.pairing.places.get(row, column) != column for row, column in zip(*leaves, strict=False)) < 2:
        yield Proposal(dict(zip(*leaves, strict=False)))


def _outer(lines: np.ndarray) -> list[int]:
    return sorted({*lines[:2].tolist(), *lines[-MOST_ACCOUNTS:].tolist()})


def _figures(line: Floats) -> list[float]:
    """Cut to single precision, so that the same total reached by two ways of adding compares equal."""
    return line.astype(np.float32).tolist()


def completed(search: Search, proposal: Proposal) -> dict[int, int]:
    """The pairs in the rows' order, with the lines that stand opposite each other between them and after them.

    So a sector whose label is mistyped, or whose total is stale, is still put to the proof.
    """
    places = dict(sorted(proposal.places.items()))
    if proposal.is_stated or len(places) == min(search.block.shape):
        return places
    free = [search.used[0].copy(), search.used[1].copy()]
    free[0][[*places, *proposal.stacked]], free[1][list(places.values())] = False, False
    added: dict[int, int] = {}
    for (top, left), (bottom, right) in pairwise([(-1, -1), *places.items(), search.block.shape]):
        if bottom - top > 1 and right - left > 1:
            rows, columns = (
                top + 1 + np.flatnonzero(free[0][top + 1 : bottom]),
                left + 1 + np.flatnonzero(free[1][left + 1 : right]),
            )
            if len(rows) == len(columns) or top >= 0:
                count = min(len(rows), len(columns), MOST_ACCOUNTS)
                added |= zip(rows[:count].tolist(), columns[:count].tolist(), strict=True)
                free[1][columns[:count]] = False
    return dict(sorted((places | added).items()))
