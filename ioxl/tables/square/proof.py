"""Putting a proposal to the proof: the tables that it leads to, each with the weight of its evidence."""

from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats, Indices, Mask
from ioxl.cells.block import Line
from ioxl.cells.labels import words
from ioxl.tables.square import evidence
from ioxl.tables.square.accounts import Account, tops
from ioxl.tables.square.evidence import STRONG, WEAK
from ioxl.tables.square.output import settle
from ioxl.tables.square.pairs import Pairs
from ioxl.tables.square.proposals import MOST_ACCOUNTS, Proposal, Search
from ioxl.tables.square.strays import find_strays
from ioxl.tables.table import NOUNS, Table, Totals
from ioxl.tables.tolerance import BALANCED, STALE

_MOST_ENDS = 8  # of the sectors, that are tried for one proposal before it is followed uphill
_NEAR_BY = 5  # rows above an "of which" row, among which is the one that it is a part of


@dataclass(frozen=True, eq=False)
class Reading:
    """A table that the cells could be. ``evidence`` and the masks have a place for each of its sectors."""

    table: Table
    trial: "Trial"
    pairs: Indices  # of the trial's, those that are sectors
    evidence: Floats
    balanced: Mask
    strays: tuple[Line, ...]  # lines that look like sectors and have no sure partner
    score: float

    @property
    def labelled_alike(self) -> Mask:
        return self.trial.matched[self.pairs]

    @property
    def closes(self) -> float:
        """The shares of sectors in which the two accounts hold, together: from 0 to 2."""
        return self.table.rows.closes + self.table.columns.closes

    @property
    def is_borne_out(self) -> bool:
        """Whether most sectors' sales equal their costs, which no chance pairing brings about."""
        return bool(self.balanced.mean() > 0.5)


def prove(search: Search, proposal: Proposal) -> list[Reading]:
    """The readings of a proposal. What adds up its neighbours is a total, unless the accounts close only with it."""
    readings = Trial(search, proposal).readings()
    best = max(readings, key=lambda reading: reading.score, default=None)
    if best is None:
        return readings
    closes = best.closes * (not best.table.rows.signs[best.trial.lines[0][best.trial.struck]].any())
    sectors = [set(lines[best.pairs].tolist()) for lines in best.trial.lines]
    totals = ((axis, line, terms) for axis, found in enumerate(best.trial.totals) for line, terms in found.items())
    by_chance = any(
        terms.keys() <= sectors[axis] and not search.named_total[axis][line] for axis, line, terms in totals
    )
    if closes == len(NOUNS) or not by_chance:
        return readings
    plain = Trial(search, proposal, by_sums=False).readings()
    other = max(plain, key=lambda reading: reading.score, default=best)
    is_same = best.table.output_line in (None, other.table.output_line)
    # In sectors and not in shares: one edited cell is a smaller share of more sectors.
    is_better = round((2 - other.closes) * len(other.pairs)) < round((2 - closes) * len(best.pairs))
    return plain if is_same and is_better else readings


class Trial(Pairs):
    """The readings of one proposal, which differ in where the sectors begin and end."""

    def __init__(self, search: Search, proposal: Proposal, by_sums: bool = True) -> None:
        super().__init__(search, proposal, by_sums)
        self._of_labels = evidence.of_labels(self)

    def readings(self) -> list[Reading]:
        """Those from the first pair on; and from the second, if the first could be output printed in front."""
        pairs = np.flatnonzero(~self.struck)
        if self.proposal.is_stated:
            return [self._reading(pairs)] if pairs.size else []
        few = pairs[self.proposed[pairs]][:3]
        block = self.search.values[0][np.ix_(self.lines[0][few], self.lines[1][few])]
        is_large = len(few) > 2 and all(tops(own[0, 1:], own[1:, 1:].max(axis=0)) for own in (block, block.T))
        return [reading for first in range(bool(pairs.size) + is_large) for reading in self._ends(pairs[first:])]

    def _ends(self, pairs: Indices) -> list[Reading]:
        """Uphill from the last pair proposed; and from every break, unless the accounts bear that end out."""
        breaks = np.array([self._of_labels[pairs] < WEAK, *self.breaks(pairs)])
        onsets = (np.flatnonzero((breaks[:, 1:] & ~breaks[:, :-1]).any(axis=0)) + 1).tolist()
        last = int(np.flatnonzero(self.proposed[pairs]).max(initial=0)) + 1
        if np.median(self._of_labels[pairs]) >= STRONG:  # such labels do not match by chance for long
            onsets = [end for end in onsets if 2 * end >= last]
        found: dict[int, Reading] = {}
        first = {last} if self.proposal.by_labels or last < len(pairs) else set()
        for waiting in (first, {*onsets[:2], *onsets[-_MOST_ENDS:]}):
            while waiting := {end for end in waiting if 0 < end <= len(pairs)} - found.keys():
                found |= {end: self._reading(pairs[:end]) for end in waiting}
                end, best = max(found.items(), key=lambda item: item[1].score)
                is_shut = end < len(pairs) and self._is_account(best, pairs[end])
                is_weak = bool(best.evidence[-1] < STRONG)
                waiting = {int(np.cumsum(best.evidence).argmax()) + 1, end + (not is_shut), end - is_weak}
                if best.is_borne_out and best.balanced[-1] and waiting <= {*found, len(pairs) + 1}:
                    return list(found.values())
                waiting = waiting if best.is_borne_out or self.proposal.by_labels else set()
                # Too few sectors balance as well as all do, so the longest reading that balances is followed too.
                balancing = (end for end, own in found.items() if own.is_borne_out and own.balanced[-1])
                waiting.add(max(balancing, default=-1) + 1)
        return list(found.values())

    def _is_account(self, reading: Reading, pair: int) -> bool:
        """Whether a pair that nothing proposed is beyond the sectors: they have their totals, or it cannot balance."""
        table, values = reading.table, self.search.values[0]
        sales, costs = (
            values[self.lines[0][pair]] @ table.columns.signs,
            table.rows.signs @ values[:, self.lines[1][pair]],
        )
        is_unbalanced = reading.closes == len(NOUNS) and abs(sales - costs) > STALE * abs(costs)
        is_totalled = table.rows.has_sectors_total and table.columns.has_sectors_total
        return not self.proposed[pair] and bool(is_totalled or is_unbalanced)

    def _reading(self, pairs: Indices) -> Reading:
        """The table in which these pairs are the sectors, less any that only repeats a part of another."""
        table, balanced, flows = self._settle(pairs, pairs[:0])
        repeats = self._repeats(table, flows[0]) | evidence.is_adjustment(table, flows[0])
        if repeats.any() and not self.proposal.is_stated:
            table, balanced, flows = self._settle(pairs[~repeats], pairs[repeats])
            pairs = pairs[~repeats]
        strays = find_strays(table, flows, self.proposal.stacked, self.totals)
        each = self._of_labels[pairs] + evidence.of_numbers(self, pairs, table, flows[0], balanced)
        score = each.sum() + evidence.of_table(self, table, len({line.noun for line in strays}))
        unproved = ~self.matched[pairs] & ~balanced & ~(evidence.is_idle(table, flows[0]) & balanced.any())
        strays += [Line(noun, line) for noun in NOUNS for line in table.lines(noun).sectors[unproved].tolist()]
        # A pair that was taken for a total, and that both accounts need, is a sector that adds up others by chance.
        needed = self.struck & self.named & (table.rows.signs[self.lines[0]] * table.columns.signs[self.lines[1]] > 0)
        if table.rows.closes and table.columns.closes:
            strays += [Line("row", line) for line in self.lines[0][needed].tolist() if table.block.numbers[line].any()]
        if not self.proposal.is_stated:  # for IOLAYOUT
            table.memo["proofs"] = self.lines[0][pairs], self.matched[pairs], balanced
        return Reading(table, self, pairs, each, balanced, tuple(sorted(strays)), float(score))

    def _settle(self, pairs: Indices, memos: Indices) -> tuple[Table, Mask, tuple[Floats, Floats]]:
        block, sectors = self.search.block, [lines[pairs] for lines in self.lines]
        flows, accounts = block.sums(*sectors), []
        for axis, lines in enumerate(self.lines):
            totals: Totals = self.totals[axis] | {line: {} for line in lines[memos].tolist()}
            accounts.append(
                Account(block, axis, sectors, flows[axis], self.search.tolerance, totals, self.proposal.stacked)
            )
        return *settle(block, accounts[0], accounts[1]), flows

    def _repeats(self, table: Table, purchases: Floats) -> Mask:
        """Sectors that are a part of another: the totals leave them out; or they say so, and nothing says otherwise."""
        rows, tolerance = table.rows.sectors, table.tolerance
        found, step = np.zeros(len(rows), dtype=bool), len(rows) // MOST_ACCOUNTS + 1
        if len(rows) < 3 or table.rows.closes == 1:
            return found
        flows = table.block.numbers[np.ix_(rows, table.columns.sectors[::step])]
        for k in (k for k, row in enumerate(rows.tolist()) if k and words.is_part(table.block.rows[row])):
            found[k] = (np.abs(flows[max(0, k - _NEAR_BY) : k]) >= np.abs(flows[k]) - tolerance.unit).all(axis=1).any()
        totals = list(table.over_sectors("row", [line for line in table.rows.others if line > rows[-1]][:1]))
        if (output := table.printed_output) is not None:
            totals.append(output - table.in_accounts("row"))
        for printed in totals:
            excess = (purchases - printed)[::step] - flows[found].sum(axis=0)
            k = int(np.abs(flows - excess).sum(axis=1).argmin())
            # A figure typed twice as large would pass for this, if one cell were enough.
            is_part = (
                k > 0
                and rows[k] == rows[k - 1] + 1
                and np.count_nonzero(flows[k]) > 2
                and flows[k].sum() < flows.sum() / 2
            )
            found[k] |= is_part and tolerance.holds(flows[k], excess, len(rows), BALANCED, stale=0)
        return found
