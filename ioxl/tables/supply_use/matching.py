"""Which lines of a supply table and of its use table are the same products and industries.

Their labels say so; or else their figures, since an industry's output and a product's total are the same in both.
"""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, groupby, pairwise, product

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.pairing import alike, find, paired
from ioxl.cells.labels.spelling import split_prefix
from ioxl.cells.labels.vocabulary import stated_role
from ioxl.errors import InputError, listing
from ioxl.tables.sums import add_rows, subtotals
from ioxl.tables.supply_use.lone import own_industries
from ioxl.tables.supply_use.roles import CURE, SECTORS
from ioxl.tables.supply_use.supply import sort_supply
from ioxl.tables.supply_use.use import NEARLY_CANCELS, outline_use
from ioxl.tables.table import Lines, Table, Totals
from ioxl.tables.tolerance import BALANCED, Tolerance
from ioxl.tables.totals import ENOUGH_DIGITS, find_sectors

Places = dict[int, int]  # a line of use, and the same line in supply
_NO_OUTPUT = "supply holds no output. Select the products' rows and the industries' columns."
_HEAD = re.compile(r"[^,:]+[,:] ")  # as in "P1, Farms"
_BESIDE_OUTPUT = words.OUTPUT | vocabulary.SUPPLY | vocabulary.LAYER
_MOST_BEFORE = 12  # lines that one table prints before its sectors, and the other does not
_MOST_PARTS = 40  # sectors under one parent that are tried in supply alone
_STALE = 0.15  # of a total: how far a draft may have moved from it
_FEWEST_EQUAL = 3  # totals in a row that no chance makes equal


def match(made: Block, bought: Block) -> tuple[Table, Table]:
    """Supply with its roles, and use in outline. Both have their sectors in the order of use."""
    products, industries = _places(made, bought), _places(made.T, bought.T)
    if not products:
        raise _unmatched(made, bought, "products", "rows")
    industries = _without_owners(made, bought, _without_repeats(made, bought, products, industries))
    output = [] if industries else _lone_output(made, list(products.values()))
    if not (industries or output):
        raise _unmatched(made.T, bought.T, "industries", "columns")
    products = _without_adjustments(made, bought, products, output or list(industries.values()))
    unused = _unused(made, bought, products), _unused(made.T, bought.T, industries)
    if any(places and own.keys() >= places.keys() for own, places in zip(unused, (products, industries), strict=True)):
        raise InputError(_NO_OUTPUT)
    parts = _owners(bought, industries)
    buyers = list(industries) or own_industries(bought, list(products))
    use = outline_use(bought, list(products), buyers, (unused[0], unused[1] | parts))
    if not len(use.columns.sectors):
        raise InputError("use holds only totals of the industries. Select each industry's column.")
    down, across = [products[k] for k in use.rows.sectors], output or [industries[k] for k in use.columns.sectors]
    if not made.checked(down, across).sum() > 0:
        raise InputError(_NO_OUTPUT)
    known = _parents(use.rows, products), _parents(use.columns, industries) | _owners(made, industries.values())
    known = _in_supply(known[0], made, down), _in_supply(known[1], made.T, across)
    supply, grid = sort_supply(made, down, across, known), made.source.grid
    made.checked(supply.rows.counted if grid is not None and grid.other else down, supply.columns.counted)
    return supply, use


@lru_cache(maxsize=64)  # an edit of a figure leaves all labels as they were, at every step after it
def sector_pairs(own: Axis, other: Axis, argument: str) -> Mapping[int, int]:
    """The lines that two tables share by their labels, without the totals and adjustments that they also share."""
    places = paired(own, other, argument) or paired(_without_head(own), _without_head(other), argument)
    taken = set(places.values())
    for (first, start), (last, end) in pairwise(sorted(places.items())):  # names may be cut short in one table
        between = zip(range(first + 1, last), range(start + 1, end), strict=True) if last - first == end - start else ()
        places |= {k: v for k, v in between if v not in taken and not own[k].code and alike(own[k], other[v])}
    codes = Counter(label.code for label in own if label.code)
    # One code over many lines, such as all that are no industries, says nothing of any of them.
    sure = {k: v for k, v in sorted(places.items()) if codes[own[k].code] < 2 or alike(own[k], other[v])}
    return _sectors(own, other, sure)


def _without_head(axis: Axis) -> Axis:
    """Without the words that most labels start with."""
    heads = Counter(found[0] for label in axis if (found := _HEAD.match(label.text)))
    head = next((head for head, count in heads.most_common(1) if count > 1), "")
    return Axis((Label.called(label.text.removeprefix(head)) for label in axis), axis.labelled)


def _sectors(own: Axis, other: Axis, pairs: Places) -> Places:
    stated = {line: {stated_role(own[line]), stated_role(other[place])} - {""} for line, place in pairs.items()}
    places = {
        line: place
        for line, place in pairs.items()
        if stated[line] <= SECTORS
        and (stated[line] or not any(map(vocabulary.is_plain_total, (own[line], other[place]))))
    }
    lines = list(places)
    middle = lines[len(lines) // 2] if lines else 0
    ours, theirs = (
        next((line for line in range(start, len(axis)) if words.JUST_TOTAL(axis[line])), len(axis))
        for axis, start in ((own, middle), (other, places.get(middle, 0)))
    )
    is_in_order = list(places.values()) == sorted(places.values())
    prefixes = {split_prefix(own[line].text)[0] for line in lines}
    numbered = len(prefixes) == 1 and all(prefixes)  # P1 to P40 are no adjustments
    for line in reversed(lines):
        is_closed = _is_past(own, ours, line) or (is_in_order and _is_past(other, theirs, places[line]))
        if stated[line] or not (is_closed or (not numbered and _is_account(own[line], other[places[line]]))):
            break
        del places[line]
    return places


def _is_past(axis: Axis, total: int, line: int) -> bool:
    """Whether a line comes after the total, and not just because bare codes were sorted, as in T, TOTAL, U."""
    if line <= total:
        return False
    codes = [label.code for label in axis.take(range(max(total - 1, 0), line + 1)) if label.code and not label.name]
    return len(codes) < line - total + 2 or codes != sorted(codes)


def _is_account(*labels: Label) -> bool:
    return any(vocabulary.ADJUSTMENT(label) or words.is_account(label) or words.is_total(label) for label in labels)


def _places(supply: Block, use: Block) -> Places:
    """The row of supply for each row of use that is a sector: by label, by figures, as stated, or by position."""
    own, other = use.rows, supply.rows
    ours, theirs = ([k for k, label in enumerate(axis) if stated_role(label) in SECTORS] for axis in (own, other))
    if not ((own.labelled and other.labelled) or (ours and theirs)):
        return _by_position(supply, use)
    places = dict(sector_pairs(own, other, "supply"))
    taken = set(places.values())
    neighbours = {(k + step, v + step) for k, v in places.items() for step in (-1, 1) if k + step not in places}
    shifts = {
        v - k
        for k, v in neighbours
        if 0 <= k < len(own) and 0 <= v < len(other) and v not in taken
        if not any(vocabulary.NOT_A_PRODUCT(label) or words.is_total(label) for label in (own[k], other[v]))
    }
    if shifts or not places:
        found = _by_figures(supply, use, shifts or range(-_MOST_BEFORE, _MOST_BEFORE))
        found = {k: v for k, v in found.items() if k not in places and v not in taken}
        places = _sectors(own, other, dict(sorted((places | found).items())))
    ours, theirs = sorted(set(ours) - set(places)), sorted(set(theirs) - set(places.values()))
    return dict(sorted((places | (dict(zip(ours, theirs, strict=True)) if len(ours) == len(theirs) else {})).items()))


def _by_figures(supply: Block, use: Block, shifts: Iterable[int]) -> Places:
    """The longest run of rows whose totals are the same in both tables, with supply's some rows further on."""

    def totals(values: Floats) -> list[Floats]:
        """A total is one of the largest columns; or two of them, as inputs and value added are; or all together."""
        largest = list(values.T[np.argsort(-values.sum(axis=0))[:4]])
        most_often = values.T[np.argsort(-np.bincount(values.argmax(axis=1)))[:2]]  # output stops short of final uses
        return [*largest, *most_often, *(a + b for a, b in combinations(largest, 2)), values.sum(axis=1)]

    def is_proof(ours: Floats, theirs: Floats) -> bool:
        digits = tolerance.digits(ours, theirs, ours != 0)
        return len(set(ours) - {0}) >= _FEWEST_EQUAL or bool(digits >= ENOUGH_DIGITS)

    best: Places = {}
    tolerance = Tolerance.of(use.numbers)
    for ours, theirs, shift in product(totals(use.numbers), totals(supply.numbers), shifts):
        lines = np.arange(max(0, -shift), min(len(ours), len(theirs) - shift))
        is_same = tolerance.agree(ours[lines], theirs[lines + shift], 1, BALANCED)
        runs = groupby(zip(is_same, lines.tolist(), strict=True), lambda both: both[0])
        for agrees, run in runs if is_same.sum() > len(best) else ():
            own = [line for _, line in run]
            if agrees and len(own) > len(best) and is_proof(ours[own], theirs[np.add(own, shift)]):
                best = {line: line + shift for line in own}
    return best


def _by_position(supply: Block, use: Block) -> Places:
    own, other = use.rows, supply.rows
    what, lines = ("industries", "columns") if use.is_turned else ("products", "rows")
    theirs = [line for line in find_sectors(other, supply.columns) if not words.is_total(other[line])]
    ours = [line for line, label in enumerate(own) if not vocabulary.is_plain_total(label)]
    if len(theirs) > len(ours) or (own.labelled and vocabulary.is_plain_total(own[min(len(theirs), len(own)) - 1])):
        raise InputError(
            f"supply has {len(theirs)} {lines} of {what}, and use has only {min(len(ours), len(theirs) - 1)}. Select "
            f"supply as products by industries, without totals or imports, or both tables with their labels. {CURE}"
        )
    return dict(zip(ours, theirs, strict=False))


def _unmatched(supply: Block, use: Block, what: str, lines: str) -> InputError:
    theirs, ours = (listing(block.rows.shown()[:2], 2) for block in (supply, use))
    return InputError(
        f"supply's {lines} ({theirs}) match none of use's ({ours}). Both need {what} there, under the same codes or "
        f"names. {CURE}"
    )


def _without_repeats(made: Block, bought: Block, products: Places, industries: Places) -> Places:
    """Some use tables repeat a column of supply, such as its taxes: with the same figures, or the heading alone."""
    down, own = list(products), list(products.values())

    def is_repeated(column: int, place: int) -> bool:
        label, uses, output = bought.columns[column], bought.numbers[down, column], made.numbers[own, place]
        if stated_role(label):
            return False
        if not uses.any():
            return vocabulary.LAYER(label)
        return int(np.count_nonzero(uses)) > 2 and np.array_equal(uses, output)

    lines = list(industries.items())
    ends = [line for line, place in lines[:_MOST_BEFORE] + lines[-_MOST_BEFORE:] if is_repeated(line, place)]
    return industries if len(set(ends)) == len(lines) > 1 else {k: v for k, v in lines if k not in ends}


def _without_owners(made: Block, bought: Block, industries: Places) -> Places:
    """Each industry may be a total over the same parts, such as its owners. Those have its main product."""
    last = {line: "".join(bought.columns[line].cells[1:][-1:]) for line in industries}
    totals = [line for line in industries if words.JUST_TOTAL(last[line])]
    width = len(set(last.values()))
    if len(totals) < 2 or width < 2 or len(totals) * width != len(industries):
        return industries
    rows = [row for row, label in enumerate(made.rows) if not words.is_total(label)]
    output = made.numbers[np.ix_(rows, list(industries.values()))].T.reshape(len(totals), width, -1)
    is_split = all(len({line.argmax() for line in parts if line.any()}) < 2 for parts in output)
    return {line: industries[line] for line in totals} if is_split else industries


def _owners(table: Block, industries: Iterable[int]) -> Totals:
    """The parts of industries that are read as their totals: columns under a heading that each of them has."""
    last, chosen = ["".join(label.cells[1:][-1:]) for label in table.columns], list(industries)
    if not all(words.JUST_TOTAL(last[line]) for line in chosen):
        return {}
    counts = Counter(filter(None, last))
    return {k: {} for k, text in enumerate(last) if k not in chosen and counts[text] >= len(chosen) > 1}


def _lone_output(made: Block, products: list[int]) -> list[int]:
    """The column of a supply table that has each product's output, and no industries that make it up."""
    labels, sizes = made.columns, made.numbers[products].sum(axis=0)
    if stated := [k for k, label in enumerate(labels) if stated_role(label) in SECTORS]:
        return stated if len(stated) == 1 else []
    output = [k for k, label in enumerate(labels) if words.OUTPUT(label)][:1]
    rest = [k for k, label in enumerate(labels) if not (_BESIDE_OUTPUT(label) or words.is_total(label))]
    return output if sizes[rest].sum() < sizes[output].sum() / 2 else []


def _without_adjustments(made: Block, bought: Block, products: Places, industries: list[int]) -> Places:
    """The last rows are no products if nobody makes them, and they follow a row that use calls something else."""
    own, kept = set(products.values()), max(products.values())
    for row in range(kept, min(own), -1):
        if made.numbers[row, industries].any() or stated_role(made.rows[row]) in SECTORS:
            break
        is_lone = made.rows.labelled and bought.rows.labelled and find(bought.rows, made.rows[row]) is None
        if is_lone and made.numbers[row].any():
            kept = row - 1
    return {line: place for line, place in products.items() if place <= kept}


def _unused(supply: Block, use: Block, places: dict[int, int]) -> Totals:
    """The rows of use that both tables have and that are no sectors: unused codes, and a total that is out of date."""
    is_blank, lines = ~use.lines_filled[0] & use.rows.labelled, list(places)
    is_unmade = ~supply.lines_filled[0][list(places.values())] & supply.labelled
    is_blank[lines] = is_unmade & ~use.values[lines].any(axis=1)
    found: Totals = {line: {} for line in np.flatnonzero(is_blank).tolist()}
    # No sector's output is near that of all the others together, cell by cell.
    every = add_rows(supply.numbers, list(places.values()))
    for end in (lines[0], lines[-1]) if len(lines) > _FEWEST_EQUAL and use.rows.labelled else ():
        made = supply.numbers[places[end]]
        if np.abs(2 * made - every).sum() < _STALE * np.abs(made).sum():
            found[end] = dict.fromkeys(set(lines) - {end, *found}, 1.0)
    return found


def _parents(use: Lines, places: dict[int, int]) -> Totals:
    """A line that is no sector in use is none in supply, and adds up the same lines."""
    others = places.keys() - set(use.sectors.tolist())
    return {places[k]: {places[term]: 1.0 for term in use.totals.get(k, ()) if term in places} for k in others}


def _in_supply(parents: Totals, supply: Block, sectors: list[int]) -> Totals:
    """The parents of sectors by supply's own figures: use may lack one, or have no figures for one of its parts."""
    values, tolerance, found, order = supply.numbers, Tolerance.of(supply.numbers), dict(parents), sorted(sectors)
    for parent in sorted(set(range(max(order[0] - 1, 0), order[-1])) - set(order) | parents.keys()):
        place = bisect(order, parent)
        if not values[parent].any() or stated_role(supply.rows[parent]) or parents.get(parent) == {}:
            continue
        for side in (order[place : place + _MOST_PARTS], order[:place][::-1][:_MOST_PARTS]):
            fits = tolerance.agree(values[parent], np.cumsum(values[side], axis=0)[1:], len(side)).all(axis=1)
            for extra in np.flatnonzero(fits)[:1].tolist():
                found[parent] = dict.fromkeys(side[: extra + 2], 1.0)
    return found


def margin_rows(supply: Block, use: Block) -> tuple[Axis, int]:
    """The margins that supply lists as products of their own, and their place in use, which has no row for them."""
    signed = np.flatnonzero((supply.values < 0).any(axis=1)).tolist()
    products = {place: row for row, place in sector_pairs(use.rows, supply.rows, "supply").items()} if signed else {}
    spare = [row for row in signed if row not in products and row > min(products, default=row)]
    industries = list(sector_pairs(use.columns, supply.columns, "supply").values()) if spare else []

    def is_margin(row: int) -> bool:
        """All of its output goes to a column of margins."""
        values, label = supply.numbers[row], supply.rows[row]
        output = values[industries].sum()
        is_cancelled = (np.abs(np.delete(values, industries) + output) < NEARLY_CANCELS * output).any()
        return bool(is_cancelled) and not vocabulary.ADJUSTMENT(label) and not vocabulary.is_plain_total(label)

    found = list(filter(is_margin, spare))
    found = [row for row in found if not subtotals(supply.numbers)[row]]
    return supply.rows.take(found), products[max(row for row in products if row < found[0])] + 1 if found else 0


def with_empty_rows(block: Block, labels: Axis, place: int) -> Block:
    """The new rows stand where the one before them does, so that the others keep their places in the user's range."""
    longer = block.take(np.insert(np.arange(block.shape[0]), [place] * len(labels), place - 1), None)
    longer.values[place : place + len(labels)] = 0.0
    return replace(longer, rows=Axis([*block.rows.labels[:place], *labels, *block.rows.labels[place:]]))
