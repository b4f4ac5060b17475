"""Lines that add up other lines, found from the numbers whatever their labels say. Every reader uses this one finder.

Among the sectors, which may be thousands, a sum is a run of neighbours or a family of codes. Among the lines around
them, a ``Pool``, it is any of the others, added or deducted. A label that says "total" only lowers the proof needed.
"""

import math
import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from ioxl.arrays import Floats, Indices, Mask, column_sums
from ioxl.cells.labels.spelling import key
from ioxl.tables.table import Terms, Totals
from ioxl.tables.tolerance import BALANCED, EXACT, PROOF, STALE, WITHHELD, Tolerance

NEAR = 0.02  # of a line's size: a run further from it than this is not worth checking cell by cell
_STRIPES = 3  # a mistyped cell spoils the sum over one stripe of cells, and the others still find the line
_PROBES = 9  # single cells that are tried beside the stripes, in a table small enough to afford it
_MOST_MIXED = 60  # lines that are tried in any order. The national accounts print up to 40
_NOVEL = 0.3  # a line with more of its own than this is no sum of others, even with a few cells out
_FEW_TRIES = 2 * _MOST_MIXED  # of signs: as many as change one line
_MOST_TRIES = 5_000
_MOST_CELLS = 200  # that a search looks at; what it finds is judged on all
_RANGE = re.compile(r"(?i)(?:(?:cpa|nace)[_ ])?([a-z])(\d+)[-_]\1?(\d+)")


def is_coincidence(line: Floats, parts: Floats) -> bool:
    """Whether every part is a multiple of the line, as when a sector is split 20 : 30 : 50."""
    scale = line @ line
    return bool(scale == 0 or np.abs(parts - np.outer(parts @ line / scale, line)).max() <= 1e-9 * np.abs(line).max())


def is_near(line: Floats, summed: Floats) -> bool:
    """Whether a line is a sum in all, or in half its cells: all that is left of a total after some slips."""
    is_same = np.isclose(line, summed, rtol=BALANCED, atol=0) & (line != 0)
    return bool(abs(line.sum() - summed.sum()) < NEAR * line.sum() or is_same.mean() >= 0.5)


def find_runs(
    values: Floats, order: Sequence[int], named: Mask, tolerance: Tolerance, whole: Floats | None = None
) -> Totals:
    """Each row of ``values`` that adds up the rows just before it in ``order``, or just after.

    ``whole`` holds the same rows with more cells, which tell a part that has no flows from no part at all.
    """
    parts = np.array_split(values, min(_STRIPES, values.shape[1]), axis=1)
    stripes = np.stack([column_sums(part.T) for part in parts], axis=1)
    if len(values) <= _MOST_CELLS and values.shape[1] > _STRIPES:  # withheld cells can spoil every stripe
        stripes = np.hstack(
            [stripes, values[:, np.argsort(-np.count_nonzero(values, axis=0), kind="stable")[:_PROBES]]]
        )
    found: Totals = {}

    def look(step: int) -> Totals:
        leaves = np.array([line for line in order if line not in found][::step], dtype=np.intp)
        return _runs(values, values if whole is None else whole, stripes, leaves, named, tolerance)

    found |= look(1)
    while above := look(-1):  # a parent above its parts hides the totals after them
        found |= above
        found |= look(1)
    return in_leaves(found)


def _runs(values: Floats, whole: Floats, stripes: Floats, leaves: Indices, named: Mask, tolerance: Tolerance) -> Totals:
    found: Totals = {}
    done = 1
    while done < len(leaves):
        starts, likely = _starts(stripes[leaves], named[leaves], tolerance.rounding(len(leaves) * values.shape[1]))
        likely[:done], done = False, len(leaves)
        for place in np.flatnonzero(likely).tolist():
            line, tried = int(leaves[place]), {*starts[place].tolist(), 0 if named[leaves[place]] else -1} - {-1}
            runs = [leaves[start:place].tolist() for start in sorted(tried, reverse=True)]
            sums = [
                (run, add_rows(values, run)) for run in runs if named[line] or _is_plain(whole, line, run, tolerance)
            ]
            for stale, (run, summed) in product((0, STALE, WITHHELD), sums):
                if tolerance.holds(values[line], summed, len(run), stale=stale):
                    found[line] = dict.fromkeys(run, 1.0)
                    break
            if line in found:
                leaves, done = np.delete(leaves, place), place
                break
    return found


def _digits_prove(figures: Floats, line: int, run: list[int], tolerance: Tolerance) -> bool:
    """Whether a lone figure is this sum in so many digits that no figure of its list would be one by chance."""
    step = tolerance.grain or tolerance.unit
    chance = 2 * len(figures) * 3 * step  # of a run on either side of any line, within a step of it
    is_sum = np.isclose(figures[line], figures[run].sum(), rtol=1e-12, atol=1.001 * step)
    has_parts = np.count_nonzero(np.abs(figures[run]) > 10 * step) > 1
    return bool(is_sum and has_parts and chance * 10**PROOF <= np.median(np.abs(figures)))


def _is_plain(values: Floats, line: int, run: list[int], tolerance: Tolerance) -> bool:
    """Whether a line could not be this sum by chance. Of the run's last lines, those that hold more than dust count."""
    parts = values[run[-_MOST_MIXED:]]
    parts = parts[np.abs(parts).sum(axis=1) > 1e-9 * np.abs(values[line]).sum()]
    if len(parts) < 2:
        return False
    if values.shape[1] == 1:
        return _digits_prove(values[:, 0], line, run, tolerance)
    return not is_coincidence(values[line], parts)


def _starts(stripes: Floats, named: Mask, slack: float) -> tuple[Indices, Mask]:
    """For each line and stripe, where the run before the line that best adds up to it starts, or -1; and the lines
    for which two stripes agree on a run."""
    places, size = np.arange(len(stripes)), np.abs(stripes)
    before = np.cumsum(stripes, axis=0) - stripes
    wanted, every = before - stripes, np.arange(stripes.shape[1])
    if len(places) <= _MOST_MIXED:
        near = np.broadcast_to(places, (*stripes.shape, len(places)))
    else:
        ranked = np.argsort(before, axis=0, kind="stable")
        found = np.stack([np.searchsorted(before[ranked[:, k], k], wanted[:, k]) for k in every], axis=1)
        near = ranked[np.clip(found[..., None] + np.arange(-3, 3), 0, places[-1]), every[:, None]]
    gaps = np.abs(before[near, every[:, None]] - wanted[..., None])
    gaps[near > (places - 2 + named)[:, None, None]] = np.inf
    best = gaps.argmin(axis=2)
    starts = np.where(np.isfinite(gaps[places[:, None], every, best]), near[places[:, None], every, best], -1)
    allowed = np.where(named[:, None], NEAR * size, np.minimum(NEAR * size, slack + 2 * EXACT * size))
    votes = (np.abs(before[starts] - wanted[:, None]) < allowed[:, None]).sum(axis=2)
    filled = np.count_nonzero(stripes, axis=1)[:, None]
    starts[votes < np.where(named[:, None], 1, np.clip(filled // 3, np.clip(filled, 1, 2), None))] = -1
    return starts, named | (starts >= 0).any(axis=1)


def add_rows(values: Floats, rows: Sequence[int] | Indices) -> Floats:
    """The sum of these rows. Many are added with weights of one and zero, which copies nothing."""
    if len(rows) < _MOST_MIXED:
        return values[np.asarray(rows, dtype=np.intp)].sum(axis=0)
    return column_sums(values, np.bincount(rows, minlength=len(values)).astype(float))


def in_leaves(totals: Totals) -> Totals:
    """The same totals, with every term that is itself a total replaced by its own terms."""

    def leaves(line: int, within: frozenset[int]) -> Terms:
        found = dict(totals[line])
        for term in (found.keys() & totals.keys()) - within:
            sign = found.pop(term)
            for leaf, own in leaves(term, within | {term}).items():
                found[leaf] = found.get(leaf, 0) + sign * own
        return found if all(found.values()) else {leaf: sign for leaf, sign in found.items() if sign}

    return {line: leaves(line, frozenset([line])) for line in totals}


def families(codes: dict[int, str]) -> Iterator[tuple[int, list[int]]]:
    """Each line whose code covers others', with those lines; the narrowest first. B covers B05, and C10-12 C11."""
    if len({len(code) for code in codes.values() if code}) < 2:
        return iter(())
    coded = sorted((key(code), line) for line, code in codes.items() if code)
    found = []
    for place, (code, line) in enumerate(coded):
        if spanned := _RANGE.fullmatch(codes[line]):
            stem, low, high = key(codes[line][: spanned.start(2)]), int(spanned[2]), int(spanned[3])
            inside = {f"{stem}{number}" for number in range(low, min(high, low + 99) + 1)}
            found.append((line, [other for text, other in coded[max(0, place - 99) : place + 99] if text in inside]))
        elif place + 1 < len(coded) and coded[place + 1][0].startswith(code):
            family = coded[place + 1 : bisect_left(coded, (code + "\U0010ffff", 0))]
            wider = {other for _, other in family if (span := _RANGE.fullmatch(codes[other])) and _opens(span, code)}
            found.append((line, [other for text, other in family if text != code and other not in wider]))
    return (family for family in sorted(found, key=lambda family: len(family[1])) if family[1])


def _opens(span: re.Match[str], code: str) -> bool:
    """C10 opens the span C10-12, and is no parent of it."""
    return key(span.string[: span.end(2)]) == code


class Pool:
    """The lines around the sectors as items, in their printed order. The sectors are one item, a bundle."""

    def __init__(
        self, lines: Iterable[int], values: Floats, bundles: Sequence[tuple[list[int], Floats]], tolerance: Tolerance
    ) -> None:
        """``values`` has a row for each of ``lines``. Each bundle is its own lines and their sum."""
        items = [*bundles, *(([line], row) for line, row in zip(lines, values, strict=True))]
        order = np.argsort([min(members, default=-1) for members, _ in items]).tolist()
        self.members, self.items = [items[k][0] for k in order], np.array([items[k][1] for k in order])
        self.bundles = [order.index(k) for k in range(len(bundles))]
        self.tolerance, self.count = tolerance, sum(map(len, self.members)) + 1
        # The sum of many rounded lines is only as exact as they are together.
        self.coarse = replace(tolerance, unit=tolerance.unit * math.sqrt(self.count / len(items)))

    def lines(self, terms: Terms) -> Terms:
        """The same terms as lines of the block."""
        return {line: sign for item, sign in terms.items() for line in self.members[item]}

    def misfit(self, printed: Floats, sums: Floats) -> tuple[Floats, Floats]:
        """For each sum, in how many cells it is out, and by how much in all."""
        return (~self.tolerance.agree(printed, sums, self.count)).sum(axis=-1), np.abs(printed - sums).sum(axis=-1)

    def best(self, printed: Floats, items: Floats, before: list[int], after: list[int], family: list[int]) -> Terms:
        """The sum that fits a line best, of the items before it and after it. ``items`` has the cells that count.

        It is its family of codes, a run of its neighbours or a whole side; or else any others, if they fit better.
        """
        free, cells = before + after, _sample(printed, items)
        # Each line is tried alone too. Households that are nearly all consumption are not that and a little more.
        sets = [family, *([item] for item in free), [item for item in free if item not in self.bundles], free]
        sets, back, items, printed = [own for own in sets if own], before[::-1], items[:, cells], printed[cells]
        if not sets:
            return {}
        sums = [items[back].cumsum(axis=0), items[after].cumsum(axis=0), *(items[own].sum(axis=0) for own in sets)]
        wrong, gaps = self.misfit(printed, np.vstack(sums))
        k = int(np.lexsort((gaps, wrong.clip(max=len(printed) / 2)))[0])  # if most cells are out, the nearest
        run = back[: k + 1] if k < len(back) else after[: k + 1 - len(back)]
        terms = dict.fromkeys(sorted(run if k < len(free) else sets[k - len(free)]), 1.0)
        for rival in self._mixes(printed, items, free, terms) if wrong[k] and len(free) <= _MOST_MIXED else ():
            if self.misfit(printed, signed(items, rival).sum(axis=0))[0] < wrong[k]:
                return rival
        return terms

    def _mixes(self, printed: Floats, items: Floats, free: list[int], nearest: Terms) -> Iterator[Terms]:
        """Sums of lines in any order. What is deducted, such as subsidies, is less than the total and is no bundle."""
        excess = np.sign(np.abs(items) - np.abs(printed)).sum(axis=1)  # in most cells: one may be mistyped
        free = sorted(free, key=lambda item: excess[item])
        smaller = [item for item in free if excess[item] <= 0]
        is_ratio = self.tolerance.is_finer(items)
        deductible = [item for item in smaller if item not in self.bundles and not is_ratio[item]]
        times = 1.0 + np.array([item in nearest for item in deductible])
        sums = items[[*nearest]].sum(axis=0) - times[:, None] * items[deductible]
        if set(nearest) <= set(smaller):  # one line deducted, which needs fewer cells than a search
            yield from (nearest | {deductible[k]: -1.0} for k in np.flatnonzero(self.misfit(printed, sums)[0] == 0))
        # A part is below its total, unless others are negative. Of lines that repeat, the first is used.
        for own in (smaller, free)[: 1 + (smaller != free and (items[free] < 0).any())]:
            if len(own) > 1 and (signs := combination(printed, items[own], self.coarse)) is not None:
                terms = {item: sign for item, sign in sorted(zip(own, signs.tolist(), strict=True)) if sign}
                less = [item for item, sign in terms.items() if sign < 0]
                is_slight = set(less) <= set(deductible) and np.abs(items[less]).sum() < np.abs(printed).sum()
                if not less or (own is smaller and is_slight):
                    yield terms

    def is_sum(self, items: Floats, item: int, terms: Terms, is_named: bool) -> bool:
        """By the figures, for a table whose accounts will confirm it. Cells may have been edited or withheld."""
        line, parts = items[item], signed(items, terms)
        parts, has_bundle = parts[parts.any(axis=1)], not terms.keys().isdisjoint(self.bundles)
        if is_named:
            return self.tolerance.holds(line, parts.sum(axis=0), self.count, stale=WITHHELD) or (
                has_bundle and is_near(line, parts.sum(axis=0))
            )
        if len(parts) < 2 and not has_bundle:  # "Inventories and valuables" repeats inventories, if there are none
            return max(terms) < item and self.tolerance.adds_up(line, parts, stale=0)
        is_chance = len(parts) > 1 and is_coincidence(line, parts)
        return not is_chance and self.tolerance.holds(line, parts.sum(axis=0), self.count, stale=WITHHELD)


Judge = Callable[[int, Terms, list[int], list[int]], Terms | None]


def find_totals(pool: Pool, named: Mask, families: Mapping[int, list[int]], judge: Judge | None = None) -> Totals:
    """The items that add up others. The smaller go first: they may be parts of the larger.

    A ``judge`` takes the place of ``Pool.is_sum``. It receives an item, the sum that fits it best, the items left
    before it and its family. Among very many items, only those that are ``named`` or have ``families`` are tried.
    """
    found: Totals = {}
    items, sizes = pool.items.copy(), np.abs(pool.items).sum(axis=1)
    for item in np.argsort(sizes, kind="stable").tolist():
        is_tried = len(items) <= _MOST_MIXED or named[item] or item in families
        if item in pool.bundles or not (sizes[item] and is_tried):
            continue
        lines = range(item), range(item + 1, len(items)), families.get(item, ())
        before, after, family = ([k for k in own if k not in found] for own in lines)
        if not (terms := pool.best(items[item], items, before, after, family)):
            continue
        if judge and (judged := judge(item, terms, before, family)):
            found[item] = judged
        elif not judge and pool.is_sum(items, item, terms, named[item]):
            found[item] = terms
            if len(real := [k for k in terms if sizes[k]]) == 1 and real[0] in pool.bundles:
                items[real[0]] = items[item]  # later totals were added up from it, whatever befell the flows since
    return in_leaves(found)


def signed(items: Floats, terms: Terms) -> Floats:
    """A row for each term, with its sign."""
    return np.array([*terms.values()])[:, None] * items[[*terms]]


def _sample(target: Floats, lines: Floats) -> Indices | slice:
    """The cells that a search looks at: an even spread, and the largest of each line."""
    if len(target) < _MOST_CELLS:
        return slice(None)
    peaks = [np.abs(target).argmax(), *np.abs(lines[:_MOST_MIXED]).argmax(axis=1)]
    return np.union1d(np.arange(0, len(target), len(target) // _MOST_CELLS + 1), peaks)


def _novelty(lines: Floats) -> Floats:
    """The share of each line that no mix of those before it gives: 0 for a sum of them, 1 for one unlike any."""
    size = np.abs(lines).sum(axis=0)
    weighted = lines / (size + size.mean() / 100 + np.finfo(float).tiny)
    unit = weighted / (np.linalg.norm(weighted, axis=1, keepdims=True) + np.finfo(float).tiny)
    shares = np.abs(np.diagonal(np.linalg.qr(unit.T, mode="r"))) if len(lines) else np.zeros(0)
    return np.append(shares, np.zeros(len(lines) - len(shares)))


def combination(
    target: Floats, lines: Floats, tolerance: Tolerance, usual: Floats | None = None, base: Floats | None = None,
    share: float = EXACT,
) -> Floats | None:  # fmt: skip
    """Signs s of 1, 0 or -1 with ``base + s @ lines = target``; None if chance could give as good a match.

    An account has ``usual`` signs, which are tried first and changed as little as possible, and may be out in many
    cells. A total has none, and may be out in few.
    """
    base = np.zeros(len(target)) if base is None else base
    terms, best, most, allowed = len(target) + len(lines), None, PROOF, len(target)
    if not target.any():
        return None
    cells = _sample(target, lines)
    wanted, given, start = target[cells], lines[:, cells], base[cells]
    for tries in _signs_to_try(wanted - start, given, np.abs(wanted) + np.abs(start), usual, tolerance.rounding(terms)):
        sums = start + np.einsum("ki,ij->kj", tries, given)
        good = tolerance.agree(wanted, sums, terms, share)
        if not (is_close := good.sum(axis=1) >= (1 - WITHHELD) * len(wanted) - 1).any():
            continue
        digits = tolerance.digits(wanted, sums[is_close], good[is_close]) - math.log10(len(tries))
        if len(tries) > _FEW_TRIES:  # one cell may close whatever is tried, and leave the rest to chance
            digits -= tolerance.digits_by_cell(wanted, sums[is_close]).max(axis=1)
        signs = tries[is_close][pick := int(digits.argmax())]
        summed = base + np.einsum("i,ij->j", signs, lines)
        is_plain = usual is not None and len(tries) == 1 and good.all()  # no search, so no chance to allow for
        if digits[pick] < most and not is_plain:
            continue
        wrong = np.count_nonzero(~tolerance.agree(target, summed, terms))
        stale = STALE * (np.count_nonzero(signs) > 1) if usual is None else WITHHELD
        if wrong <= allowed and tolerance.holds(target, summed, terms, share, stale):
            best, most = signs, max(most, digits[pick]) + 1
            if usual is not None and np.array_equal(signs, usual):
                # One mended cell may be a slip that the user should hear of; two are a pattern.
                allowed = int(wrong) - 2
        if allowed < 0 or (best is not None and not wrong and len(target) > len(lines) + 1):
            break
    return best


def _signs_to_try(target: Floats, lines: Floats, size: Floats, usual: Floats | None, noise: float) -> Iterator[Floats]:
    """Sets of signs (tries x lines), the likeliest sets first."""
    count, cells = lines.shape
    if usual is not None:
        yield usual[None]
    material = np.flatnonzero(np.abs(lines).max(axis=1, initial=0) > noise / 2)[:_MOST_MIXED]
    start = np.zeros(count) if usual is None else usual
    is_ample = len(material) < cells - 1
    if count > _MOST_MIXED or not material.size:
        return
    if usual is not None and count > 1:
        is_material = np.abs(lines).max(axis=1) > noise / 2
        yield np.vstack(
            [np.where(is_material, np.tri(count) * turn, usual) for turn in (usual, 1)]
        )  # the first few lines
    if is_ample and _novelty(np.vstack([lines[material], target]))[-1] > _NOVEL:
        return
    if is_ample:
        weights = 1 / (size + size.mean() / 100)
        basis, wanted = (lines[material] * weights).T, target * weights
        # Of lines that repeat one another, the first is used.
        free = _novelty(lines[material]) > BALANCED
        fitted = np.tile(start, (_STRIPES + 1, 1))
        fitted[:, material] = 0
        # The last fit uses every cell; the others each avoid some, in case of a slip.
        used = (np.arange(cells) % _STRIPES != np.arange(_STRIPES + 1)[:, None])[..., None]
        fits = np.linalg.pinv(used * basis[:, free], cells * np.finfo(float).eps) @ (used * wanted[:, None])
        fitted[:, material[free]] = np.clip(np.round(fits[..., 0]), -1, 1)
        yield fitted[::-1]
    for changes in () if usual is None else (1,) if 2 * len(material) < cells else (1, 2, 3):
        if 0 < math.comb(len(material), changes) * 2**changes <= _MOST_TRIES:
            places = np.array(list(combinations(material.tolist(), changes)))
            steps = np.array(list(np.ndindex(*[2] * changes))) + 1
            places, steps = np.repeat(places, len(steps), axis=0), np.tile(steps, (len(places), 1))
            tries = np.tile(start, (len(places), 1))
            np.put_along_axis(tries, places, (start[places] + 1 - steps) % 3 - 1, axis=1)
            yield tries


def subtotals(values: Floats, axis: int = 0, named: Mask | None = None) -> Mask:
    """The rows (axis 0) or columns (axis 1) that add up the lines just before them, or just after."""
    lines = np.nan_to_num(values if axis == 0 else values.T)
    mask = np.zeros(len(lines), dtype=bool)
    if lines.size:
        mask[list(find_runs(lines, range(len(lines)), mask if named is None else named, Tolerance.of(lines)))] = True
    return mask
