"""One account of a table: flows and primary inputs make output down each column, or with final uses along each row.

The lines that close it are its primary inputs or final uses, whatever they are called.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import compress

import numpy as np

from ioxl.arrays import Floats, Indices, Mask
from ioxl.cells.block import Block, Line
from ioxl.cells.grid import take
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Label
from ioxl.compilation.accounts import Role
from ioxl.tables.sums import Pool, combination, find_totals, in_leaves
from ioxl.tables.table import NOUNS, USUAL_ROLES, Lines, Terms, Totals
from ioxl.tables.tolerance import BALANCED, PROOF, Tolerance

_MEMO = words.OF_WHICH | words.JOBS
_LOST = 0.75  # of a total of the flows: the most that a deleted sector may have taken with it
_FEW = 8  # sectors. Among fewer, a line may add up others by chance, so it counts if the account needs it
_SLIGHT = 1e-4  # of output. An account closes with such a line or without it, so only its place can make it count
_NEARLY_ALL = 0.8  # of the sectors. In the rest, subsidies or imports may lift flows above output
_Try = tuple[Floats, int, Floats]


class Account(Pool):
    """One axis's lines around the sectors. The sectors count as one item, and so do imports stacked with them."""

    def __init__(
        self, block: Block, axis: int, sectors: Sequence[Indices], flows: Floats, tolerance: Tolerance,
        totals: Mapping[int, Mapping[int, float]], stacked: Collection[int],
    ) -> None:  # fmt: skip
        """``sectors`` are the rows' and the columns', and ``flows`` the sum of this axis's."""
        self.noun, self.labels, self.sectors = NOUNS[axis], (block.rows, block.columns)[axis], sectors[axis]
        self.flows = flows
        own, self.stacked = set(sectors[axis].tolist()), set(() if axis else stacked)
        self.around = [line for line in np.flatnonzero(block.lines_filled[axis]).tolist() if line not in own]
        # Totals that take in all the sectors, or other lines, are found again with the accounts.
        inner = ((line, terms) for line, terms in totals.items() if len(terms) < len(own) and line not in own)
        self.known = {line: dict(terms) for line, terms in inner if terms.keys() <= own | self.stacked}
        lines = [line for line in self.around if line not in self.known]
        values = take((block.numbers, block.numbers.T)[axis], np.array(lines, dtype=np.intp), sectors[1 - axis])
        is_stacked, bundles = np.isin(lines, list(self.stacked)), [(sorted(own), flows)]
        if is_stacked.any():
            bundles.append((list(compress(lines, is_stacked)), values[is_stacked].sum(axis=0)))
        super().__init__(compress(lines, ~is_stacked), values[~is_stacked], bundles, tolerance)
        self.names = [Label("", "") if k in self.bundles else self.labels[own[0]] for k, own in enumerate(self.members)]
        self.named = np.array(list(map(words.is_total, self.names)))
        self.totals = find_totals(self, self.named, {k: [] for k, own in enumerate(self.members) if own[0] in totals})
        is_memo = counts_lines(self.items) | tolerance.is_finer(self.items) | list(map(_MEMO, self.names))
        self.is_counted, self.terms = ~is_memo, len(flows) + len(self.around)
        # Output often stands on both axes, so each question is asked twice.
        self._equal: dict[bytes, Mask] = {}
        self._closings: dict[tuple[bytes, ...], Lines] = {}

    def equal(self, a: Floats, b: Floats) -> bool:
        is_near = abs(a.sum() - b.sum()) <= abs(a.sum()) / 2
        return is_near and self.tolerance.holds(a, b, self.terms, BALANCED, stale=1 - _NEARLY_ALL)

    def equal_to(self, target: Floats) -> Mask:
        """The items that repeat a line."""
        if (key := target.tobytes()) not in self._equal:
            self._equal[key] = np.array([self.equal(line, target) for line in self.items])
        return self._equal[key]

    def line(self, item: int) -> Line:
        return Line(self.noun, self.members[item][0])

    def close(self, output: Floats | None, ends: Sequence[Floats] = ()) -> Lines:
        """With the lines that make up ``output``, or else one of ``ends``; or the usual lines, if no signs do."""
        key = (b"" if output is None else output.tobytes(), *(end.tobytes() for end in ends))
        if key not in self._closings:
            self._closings[key] = self._closing(output, ends)
        return self._closings[key]

    def _closing(self, output: Floats | None, ends: Sequence[Floats]) -> Lines:
        targets = [*ends] if output is None else [output, *ends]
        closing = self._close(targets, output, self.totals)
        named = {item: terms for item, terms in self.totals.items() if self.named[item]}
        if output is not None and closing.closes < 1 and len(named) < len(self.totals) and len(self.flows) < _FEW:
            other = self._close(targets, output, named)
            if other.closes > closing.closes and (other.signs[[self.members[k][0] for k in self.totals]] >= 0).all():
                return other
        return closing

    def _close(self, targets: list[Floats], output: Floats | None, totals: Totals) -> Lines:
        usual, closes, block = self._usual(targets, totals), None, self.bundles[0]
        signs = usual
        for target, base, start in self._tries(targets, output, usual, totals):
            fixed = {block, base, *self._running(totals), *totals.get(base, ())}
            free = [k for k in np.flatnonzero(~self.equal_to(target)).tolist() if k not in fixed]
            found = combination(target, self.items[free], self.tolerance, start[free], self.items[base], BALANCED)
            if found is not None and not self._cancels(free, found):
                signs = usual * np.isin(range(len(usual)), list(totals.get(base, ())))
                signs[free] = found
                signs[self._needless(target, self.items[base], signs * np.isin(range(len(usual)), free), usual)] = 0
                totals = ({} if base == block else {base: {block: 1.0}}) | self._in_detail(signs, usual, free, totals)
                holds = self.tolerance.agree(target, self.flows + signs @ self.items, self.terms, BALANCED)
                closes = float(holds.mean()) * (target is output and base == block)
                break
        return self._lines(signs, totals, closes)

    def _needless(self, target: Floats, base: Floats, signs: Floats, usual: Floats) -> Mask:
        """Small lines that an account closes with or without. One counts by its place, if the digits allow it."""
        gaps = base + signs @ self.items - target
        is_nearer = np.abs(gaps - signs[:, None] * self.items) < np.abs(gaps) / 2
        is_nearer &= np.abs(gaps) > self.tolerance.rounding(self.terms)
        is_slight = (np.abs(self.items) < _SLIGHT * np.abs(target).mean()).all(axis=1)
        return (is_slight & (usual == 0)) | (is_nearer.sum(axis=1) >= max(2, _NEARLY_ALL * len(target)))

    def total(self, lines: Lines) -> Floats:
        """What the lines that count add up to."""
        return lines.signs[[own[0] for own in self.members]] @ self.items

    def _lines(self, signs: Floats, totals: Totals, closes: float | None) -> Lines:
        """``closes`` is None if no signs were found that make up any target."""
        roles, each = np.full(len(self.labels), Role.UNUSED), np.zeros(len(self.labels))
        each[np.concatenate(self.members)] = np.repeat(signs, list(map(len, self.members)))
        found = {self.members[item][0]: self.lines(terms) for item, terms in totals.items() if not signs[item]}
        found = in_leaves(found | self.known)
        roles[self.around], roles[[line for line, terms in found.items() if terms]] = Role.MEMO, Role.TOTAL
        roles[self.sectors], roles[each != 0] = USUAL_ROLES[self.noun]
        roles[[line for line in self.stacked if each[line]]], each[self.sectors] = Role.IMPORTS, 1
        counted = set(np.flatnonzero(signs * self.items.any(axis=1)).tolist())
        is_proved = closes is not None or any(counted <= terms.keys() for terms in totals.values())
        return Lines(self.noun, self.labels, roles, each, found, self.sectors, closes or 0.0, is_proved)

    def _tries(self, targets: list[Floats], output: Floats | None, usual: Floats, totals: Totals) -> Iterator[_Try]:
        """What the account may add up to, from which item, and the signs to begin with."""
        block, sizes = self.bundles[0], self.items.sum(axis=1)
        if output is not None:
            yield output, block, usual
            # After an edit, only an old total of the flows closes it.
            near = [k for k in (block + 1, block - 1) if 0 <= k < len(usual) and usual[k]]
            near = [k for k in near if abs(sizes[k] - sizes[block]) < _LOST * sizes[k]]
            yield from ((output, k, usual) for k in near + self._running(totals) if not self.equal_to(output)[k])
            if np.count_nonzero((every := self._usual([], totals)) != usual) > 1:  # sorted, so output is not last
                yield output, block, every
        yield from ((target, block, usual) for target in targets if target is not output)

    def _cancels(self, items: list[int], signs: Floats) -> bool:
        """Whether a row as large as the flows is subtracted. That is a total of them: no subsidy is so large."""
        return self.noun == "row" and bool((self.items[items][signs < 0].sum(axis=1) >= self.flows.sum()).any())

    def _running(self, totals: Totals) -> list[int]:
        return [item for item, terms in totals.items() if self.bundles[0] in terms and min(terms.values()) > 0]

    def _usual(self, ends: list[Floats], totals: Totals) -> Floats:
        """The signs that the order suggests: all lines but totals, up to the first that equals one of ``ends``."""
        signs, block = self.is_counted.astype(float), self.bundles[0]
        signs[[*totals, block]] = 0
        for item in range(len(signs)):
            if item not in self.bundles and any(self.equal_to(end)[item] for end in ends):
                signs[item : len(signs) if signs[block:item].any() else item + 1] = 0
                # Output may stand after total use and the imports that are taken off it.
                less = [k for k, sign in totals.get(item, {}).items() if sign < 0 and block in totals[item]]
                less += [
                    k for use, terms in totals.items() if use < item and item in terms for k in terms if use < k < item
                ]
                signs[less] = -1
        return signs

    def _in_detail(self, signs: Floats, usual: Floats, free: list[int], totals: Totals) -> Totals:
        """Mend ``signs`` so that no line counts which others add up to: they count in its place. Gives the totals."""
        totals, sizes = dict(totals), np.abs(self.items).sum(axis=1)
        for item in np.flatnonzero(signs < 0).tolist():  # a total that is taken off its own parts
            if (parts := self._parts(item, np.flatnonzero(signs > 0).tolist())) and min(parts.values()) > 0:
                totals[item], signs[[item, *parts]] = parts, 0
        for item in sorted(set(range(len(signs))) - {*self.bundles}, key=lambda k: -sizes[k]):
            if not signs[item]:  # judged only now, since a part may have come to count, and have parts of its own
                continue
            spare = [k for k in free if sizes[k] and self.is_counted[k] and not signs[k]]
            spare = [k for k in spare if k not in totals or item in totals[k]]
            in_place, smaller = [k for k in spare if usual[k]], [k for k in spare if sizes[k] < sizes[item]]
            if parts := self._parts(item, in_place) or self._parts(item, smaller):
                totals = {k: terms for k, terms in totals.items() if k not in parts} | {item: parts}
                signs[item], signs[list(parts)] = 0, signs[item] * np.array(list(parts.values()))
        return totals

    def _parts(self, item: int, among: list[int]) -> Terms:
        """Two or more lines that add up to an item. With at most one left out or deducted, a sector may be out."""
        line, signs = self.items[item], np.ones(len(among))
        if len(among) < 2:
            return {}
        if (found := combination(line, self.items[among], self.tolerance, signs)) is None:
            tries = np.vstack([signs, 1 - np.eye(len(among)), 1 - 2 * np.eye(len(among))])
            good = self.tolerance.agree(line, sums := tries @ self.items[among], len(among))
            is_edited = ((~good).sum(axis=1) == 1) & (self.tolerance.digits(line, sums, good) >= PROOF)
            found = next(iter(tries[is_edited]), None)
        if found is None or np.count_nonzero(found > 0) < 2:
            return {}
        return {k: float(sign) for k, sign in zip(among, found, strict=True) if sign}


def counts_lines(lines: Floats) -> Mask:
    """The lines that only number the sectors."""
    steps = (np.diff(lines, axis=1) == 1).sum(axis=1)
    return np.asarray((lines.shape[1] > 3) & (steps > _NEARLY_ALL * (lines.shape[1] - 1)))


def tops(line: Floats, other: Floats) -> bool:
    """Whether a line is above another in nearly every sector."""
    active = (line != 0) | (other != 0)
    return bool(active.any() and np.mean((line > (1 + BALANCED) * other)[active]) >= _NEARLY_ALL)
