"""A proposal's pairs of a row and a column, and those of them that are totals and no sectors."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ioxl.arrays import Indices, Mask
from ioxl.cells.grid import Kind, take
from ioxl.tables.square.proposals import MOST_ACCOUNTS, Proposal, Search, completed
from ioxl.tables.sums import add_rows, families, find_runs, in_leaves, is_coincidence, is_near
from ioxl.tables.tolerance import WITHHELD, Tolerance

AXES = 0, 1  # the rows, the columns
_LARGE = 0.2  # of the rows so far. A row of value added is about half
_FEW_CELLS = 6  # round numbers that add up on one axis in fewer cells than this often do so by chance
_MOST_JUDGED = 200  # pairs that are judged cell by cell; in a larger table, a tenth as many cells show a sum


class Pairs:
    """``lines`` and ``totals`` hold the rows', then the columns'. Each mask has a place for each pair.

    Without ``by_sums``, only a line that is called a total is one: a sector may equal two others by chance.
    """

    def __init__(self, search: Search, proposal: Proposal, by_sums: bool = True) -> None:
        self.search, self.proposal, self.by_sums = search, proposal, by_sums
        places = completed(search, proposal)
        self.lines = (np.array(list(places), dtype=np.intp), np.array(list(places.values()), dtype=np.intp))
        self.proposed = np.array([row in proposal.places for row in places], dtype=bool)
        by_labels = proposal.places if proposal.by_labels else search.pairing.places
        self.matched = np.array([by_labels.get(row) == column for row, column in places.items()], dtype=bool)
        cells = [np.sort(lines[self.proposed]) for lines in self.lines[::-1]]
        self._values = [take(search.values[a], np.arange(len(search.used[a])), cells[a]) for a in AXES]
        used = [np.flatnonzero(mask).tolist() for mask in search.used]
        self.totals = [
            find_runs(self._values[a], used[a], search.named_total[a], search.tolerance, search.values[a]) for a in AXES
        ]
        self.named = search.named_total[0][self.lines[0]] | search.named_total[1][self.lines[1]]
        self.struck = self._summed_twice() & (by_sums | self.named)
        if by_sums:
            self._strike_parents()
        self.struck |= self._unused() & (not proposal.is_stated)
        self.totals = [
            {line: terms for line, terms in in_leaves(found).items() if by_sums or named[line]}
            for found, named in zip(self.totals, search.named_total, strict=True)
        ]

    def _is_sum(self, axis: int, total: int, terms: list[int]) -> bool:
        values, line, parts = self._values[axis], int(self.lines[axis][total]), self.lines[axis][terms]
        # The other axis, or the codes, have shown it already, so round numbers need no more digits than others.
        tolerance = self.search.tolerance if values.shape[1] < _FEW_CELLS - 1 else Tolerance(self.search.tolerance.unit)
        if is_sum := tolerance.holds(values[line], add_rows(values, parts), len(terms), stale=WITHHELD):
            self.totals[axis][line] = dict.fromkeys(parts.tolist(), 1.0)
        return is_sum

    def _summed_twice(self) -> Mask:
        """The pairs that are a sum on one axis; and on the other too, or else say that they are."""
        for axis, other in (AXES, AXES[::-1]):
            pair_of = {line: k for k, line in enumerate(self.lines[axis].tolist())} if self.totals[axis] else {}
            for line, terms in list(self.totals[axis].items()):
                if {line, *terms} <= pair_of.keys() and self.lines[other][pair_of[line]] not in self.totals[other]:
                    self._is_sum(other, pair_of[line], [pair_of[term] for term in terms])
        rows, columns = (np.isin(self.lines[a], list(self.totals[a])) for a in AXES)
        return (rows & columns) | (self.named & (rows | columns))

    def _unused(self) -> Mask:
        """Codes with no figure anywhere, in a table whose other lines show that this is not just a lack of flows."""
        (rows, columns), used = self.lines, self.search.used
        unused = ~used[0][rows] & ~used[1][columns]
        if not unused.any() or not any(np.delete(used[a], self.lines[a][self.proposed]).any() for a in AXES):
            return unused & False
        kinds = self.search.block.kinds
        return unused & (kinds[rows].max(axis=1) < Kind.TEXT) & (kinds[:, columns].max(axis=0) < Kind.TEXT)

    def _strike_parents(self) -> None:
        """Sectors whose code covers those of their parts, wherever these stand."""
        labels, rows = self.search.block.rows, self.lines[0]
        codes = {k: labels[rows[k]].code for k in np.flatnonzero(self.proposed & ~self.struck).tolist()}
        found, values = list(families(codes)), self._values[0]
        sizes = np.zeros(len(rows))
        if found:  # the block keeps these sums for the readings
            sizes[self.proposed] = self.search.block.sums(*(lines[self.proposed] for lines in self.lines))[1]
        for parent, family in found:
            parts = [child for child in family if not self.struck[child]]
            if abs(sizes[parts].sum() - sizes[parent]) >= _LARGE * sizes[parent]:
                continue
            # Sector 1 is not the parent of sectors 10 and 11 that are just like it.
            is_chance = len(parts) > 1 and is_coincidence(values[rows[parent]], values[rows[parts]])
            self.struck[parent] = not is_chance and all(self._is_sum(axis, parent, parts) for axis in AXES)

    @cached_property
    def sums(self) -> Indices:
        """On how many axes each pair is a total. That of all before it is judged only where those cross."""
        pairs, found, near = np.flatnonzero(~self.struck), [], []
        cells = pairs if len(pairs) <= _MOST_JUDGED else pairs[: _MOST_JUDGED // 10]
        for axis, values in enumerate(self.search.values):
            block = values[np.ix_(self.lines[axis][pairs], self.lines[1 - axis][cells])]
            before, is_sum = np.cumsum(block, axis=0) - block, np.isin(self.lines[axis], list(self.totals[axis]))
            summed, printed = (np.tril(own, -1).sum(axis=1) for own in (before, block))
            for k in (np.flatnonzero((np.abs(printed - summed) < printed / 2)[2:]) + 2).tolist():
                if self.search.tolerance.holds(block[k, :k], before[k, :k], k, stale=WITHHELD):
                    is_sum[pairs[k]] |= not is_coincidence(block[k, :k], block[:k, :k])
            named = np.flatnonzero(self.search.named_total[axis][self.lines[axis][pairs]]).tolist()
            near.append({pairs[k] for k in named if k > 1 and is_near(block[k, :k], before[k, :k])})
            found.append(is_sum)
        count = np.sum(found, axis=0) * (self.by_sums | self.named)
        count[:_FEW_CELLS] *= (count[:_FEW_CELLS] > 1) | ~self.matched[:_FEW_CELLS] | (not self.search.tolerance.grain)
        count[list(near[0] & near[1])] = 2
        return count

    def breaks(self, pairs: Indices) -> Iterator[Mask]:
        """Signs of where the accounts begin: each is False for some of these pairs, then True."""
        yield from (self.sums[pairs] > 0, ~self.proposed[pairs])
        for used, lines in zip(self.search.used, self.lines, strict=True):  # a line is passed over
            passed = used.copy()
            passed[lines[pairs]] = False
            yield np.diff(np.cumsum(passed)[lines[pairs]], prepend=np.inf) > 0
        values, columns, places = self.search.values[0], self.lines[1][pairs], np.arange(len(pairs))
        sizes = np.abs(values[np.ix_(self.lines[0][pairs], columns[:MOST_ACCOUNTS])]).sum(axis=1)
        yield (sizes > _LARGE * np.cumsum(sizes)) & (places >= max(2, len(pairs) - MOST_ACCOUNTS))
        for row in np.flatnonzero(self.search.used[0])[-5:].tolist():  # the last rows stop
            yield places > np.flatnonzero(values[row, columns]).max(initial=0)
