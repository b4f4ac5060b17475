"""Any table by itself: which of its lines add up others.

Such a table has no second account to confirm a sum, and a draft's totals need not hold. A line counted twice, or one
dropped for a sum by chance, would give a plausible wrong answer. So a sum needs many cells, or a label that agrees.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.block import Block
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.pairing import find
from ioxl.cells.labels.spelling import key, split_prefix
from ioxl.cells.labels.vocabulary import stated_role
from ioxl.compilation.accounts import Role
from ioxl.tables.sums import (
    NEAR,
    Pool,
    add_rows,
    families,
    find_runs,
    find_totals,
    in_leaves,
    is_coincidence,
    is_near,
    signed,
)
from ioxl.tables.table import USUAL_ROLES, Lines, Table, Terms, Totals
from ioxl.tables.tolerance import WITHHELD, Tolerance

NEAR_SUM = 0.25  # of a line that is labelled as a total: how far from its parts it may be before balancing
MANY_CELLS = 7  # fewer can come near a sum by chance
_ENOUGH_CELLS = 4  # fewer can equal a sum by chance, so then the label must agree
ENOUGH_DIGITS = 8  # or so many digits must, over all the cells
_NEAR_WHOLE = 0.08  # of what a line varies by: no use or tax follows all that is before it so closely
_LONG_RUN = 8  # lines
_NEARLY_ALL = 0.9
_DUST = 1e-12  # of a total: what floating point leaves
_COLLECTIVE = words.FINAL_DEMAND | words.VALUE_ADDED | words.INTERMEDIATE | vocabulary.SUPPLY | vocabulary.TOTAL_USE


def read_any(block: Block, rows: Sequence[int] | None = None, columns: Sequence[int] | None = None) -> Table:
    """Each line is a sector, an account, a total, the row of output or a memo item.

    ``rows`` and ``columns`` are the sectors, if the caller knows them. Their parents may be among them.
    """
    rows = _own_sectors(block.rows, block.columns) if rows is None else rows
    columns = _own_sectors(block.columns, block.rows) if columns is None else columns
    table = outline(block, rows, columns, (_bare_totals(block), _bare_totals(block.T)))
    table = fitted(table)
    if (output := table.output_line) is not None:  # it is no sum of a table that lacks value added
        terms = table.rows.totals[output.place]
        sums = signed(block.numbers, terms).sum(axis=0)[table.columns.sectors]
        if not is_near(table.over_sectors("row", [output.place])[0], sums):
            del table.rows.totals[output.place]
    return table


def _own_sectors(axis: Axis, across: Axis) -> range:
    """``find_sectors``. Where both axes list them, the total after the last ends them, whatever follows is called."""
    run = find_sectors(axis, across)
    totals = [line for line in run[_LONG_RUN:] if words.is_total(axis[line])] if across.labelled else []
    is_paired = np.array([find(across, axis[line]) is not None for line in run if totals], dtype=bool)
    count = np.flatnonzero(is_paired[1:] & is_paired[:-1]).max(initial=0) + 2  # one alone is paired by chance
    ends = [line + 1 for line in totals if line >= run.start + count and is_paired[:count].mean() > _NEARLY_ALL]
    return range(run.start, min(ends, default=run.stop))


def outline(
    block: Block,
    rows: Sequence[int] | None = None,
    columns: Sequence[int] | None = None,
    known: tuple[Totals, Totals] = ({}, {}),
    are_settled: bool = False,
) -> Table:
    """Which lines count. ``fitted`` completes the totals, once those lines have their roles and signs.

    ``known`` are the rows and the columns that are sure not to count. Sectors that ``are_settled`` are no totals.
    """
    down = find_sectors(block.rows, block.columns) if rows is None else rows
    across = find_sectors(block.columns, block.rows) if columns is None else columns
    values = block.numbers[np.asarray(down)].T
    totals = _find_totals(values, values, block.columns, across, known[1], are_settled)
    beside = _sorted("column", block.columns, across, totals, values)
    values, judged = block.numbers[:, beside.counted], beside.sectors if len(beside.sectors) else beside.counted
    totals = _find_totals(values, block.numbers[:, judged], block.rows, down, known[0], are_settled)
    below = _sorted("row", block.rows, down, totals, values)
    others = (row for row in below.others if row > max(down) and words.OUTPUT(block.rows[row]))
    others = (row for row in others if not stated_role(block.rows[row]))
    below = with_roles(below, dict.fromkeys(list(others)[:1], Role.OUTPUT))
    table = Table(block, below, beside, Tolerance())
    return replace(table, tolerance=Tolerance.of_table(table.flows if table.flows.size else table.cells, table.cells))


def as_it_stands(block: Block) -> Table:
    """With every line a sector."""
    rows, columns = Lines.of_sectors("row", block.rows), Lines.of_sectors("column", block.columns)
    return Table(block, rows, columns, Tolerance.of(block.numbers))


def with_roles(lines: Lines, roles: Mapping[int, int], signs: Mapping[int, float] | None = None) -> Lines:
    """With other roles, or signs, for some lines that are no sectors."""
    new = lines.roles.copy()
    new[list(roles)] = list(roles.values())
    own = np.where(lines.signs, lines.signs, 1.0)
    own[list(signs or {})] = list((signs or {}).values())
    totals = {line: terms for line, terms in lines.totals.items() if new[line] in (Role.TOTAL, Role.OUTPUT)}
    totals = {line: {} for line, role in roles.items() if role in (Role.TOTAL, Role.OUTPUT)} | totals
    return replace(lines, roles=new, signs=own * (new < Role.TOTAL), totals=totals)


def find_sectors(axis: Axis, across: Axis) -> range:
    """By the labels alone: the first run of lines that are no accounts or totals, unless a long one follows."""
    is_account = [bool(axis.labelled or own.role) and _is_account(axis, k, across) for k, own in enumerate(axis)]
    runs: list[range] = []
    for line in (line for line in range(len(axis)) if not is_account[line]):
        start = runs.pop().start if runs and runs[-1].stop == line else line
        runs.append(range(start, line + 1))
        # One line between two long runs is a sector, such as tax advice.
        is_next = len(runs) > 1 and runs[-2].stop + 1 == start and not words.is_total(axis[start - 1])
        if is_next and min(map(len, runs[-2:])) >= _LONG_RUN:
            runs[-2:] = [range(runs[-2].start, line + 1)]
    return max(runs, key=lambda run: len(run) * (len(run) >= _LONG_RUN), default=range(1))


def _is_account(axis: Axis, line: int, across: Axis) -> bool:
    label, before = axis[line], axis[line - 1]
    if stated_role(label) or vocabulary.is_plain_total(label):
        return stated_role(label) not in ("product", "industry")
    if not line or not (vocabulary.NOT_A_PRODUCT(label) or (vocabulary.SUPPLY(label) and words.is_total(before))):
        return False
    if across.labelled and find(across, label) is not None and not words.is_account(label):
        return False
    # "Import trade" or "Tax advice" with a code like its neighbour's is a sector.
    return not (
        label.code and before.code and is_like(label.code, before.code) and not vocabulary.NOT_A_PRODUCT(before)
    )


def is_like(a: str, b: str) -> bool:
    """Whether two codes are of one pattern."""
    return split_prefix(a)[0] == split_prefix(b)[0] and a[-1].isdigit() == b[-1].isdigit() and abs(len(a) - len(b)) < 2


def _sorted(noun: str, labels: Axis, sectors: Sequence[int], totals: Totals, values: Floats) -> Lines:
    """A line of ``totals`` with no terms and no total's label is left out: its parent stands for it, or it is blank."""
    if len(totals) == len(labels):
        totals = {}
    own, summed = [line for line in sectors if line not in totals], set().union(*totals.values())
    sector, account = USUAL_ROLES[noun]
    roles = np.full(len(labels), account)
    roles[own] = sector
    others = np.flatnonzero(roles == account)
    for line, is_ratio in zip(others.tolist(), Tolerance.of(values).is_finer(values[others]), strict=True):
        if line in totals:
            roles[line] = Role.TOTAL if totals[line] or words.is_total(labels[line]) else Role.UNUSED
        elif line not in summed and (is_ratio or vocabulary.is_memo(labels[line])) and not stated_role(labels[line]):
            roles[line] = Role.MEMO
    totals = {line: terms for line, terms in totals.items() if roles[line] == Role.TOTAL}
    return Lines(noun, labels, roles, (roles < Role.TOTAL).astype(float), totals, np.array(own, dtype=np.intp))


def is_bordered(values: Floats) -> bool:
    """Whether the last row and the last column both add up the others."""
    tolerance = Tolerance.of(values)
    return min(values.shape) > 2 and all(
        tolerance.adds_up(lines[-1], lines[:-1]) and not is_coincidence(lines[-1], lines[:-1])
        for lines in (values, values.T)
    )


def _bare_totals(block: Block) -> Totals:
    """With no label to say so, a row is a total only if it is the sum in every cell, and of many or on both axes."""
    if block.rows.labelled:
        return {}
    values, tolerance, last = block.numbers, Tolerance.of(block.numbers), len(block.rows) - 1
    found = _runs(values, block.rows, range(last + 1), tolerance)
    if is_bordered(values):
        found.setdefault(last, {line: 1.0 for line in range(last) if line not in found})
    return {line: terms for line, terms in found.items() if tolerance.adds_up(values[line], values[list(terms)], 0)}


def _find_totals(
    values: Floats, judged: Floats, labels: Axis, sectors: Sequence[int], known: Totals, are_settled: bool
) -> Totals:
    """The rows of ``values`` that do not count. ``judged`` has their cells in the other axis's sectors."""
    if not labels.labelled or not values.size:
        return known
    tolerance, start, end = Tolerance.of(values), min(sectors, default=0), max(sectors, default=-1) + 1
    stated = {line for line, label in enumerate(labels) if stated_role(label)}
    settled = stated | set(sectors) if are_settled else stated
    found: Totals = {k: {} for k, label in enumerate(labels) if k not in settled and vocabulary.is_plain_total(label)}
    if len(sectors) == 1 and np.abs(values).sum(axis=1).argmax() != start:  # "Total output" stands for the industries
        found.pop(start, None)
    found |= {line: terms for line, terms in known.items() if line not in stated}
    among = [line for line in range(start, end) if line not in found]
    if not set(among) <= settled:
        parents = _parents(values, labels, among, tolerance)
        parents |= _runs(values, labels, [line for line in among if line not in parents], tolerance)
        found |= {line: terms for line, terms in parents.items() if line not in settled}
    own = [line for line in sectors if line not in found]
    if parts := [line for line in own if line not in settled and words.is_part(labels[line])]:
        rest = [line for line in own if line not in parts]  # an "of which" line counts, unless a total leaves it out
        if any(tolerance.adds_up(judged[line], judged[rest], stale=0) for line in range(end, len(labels))):
            found, own = found | {line: {} for line in parts if values[line].any()}, rest
    lines = sorted(set(range(len(labels))) - {*found, *own})
    lines = list(compress(lines, ~tolerance.is_finer(values[lines])))
    beside: Totals = {}
    if len(own) > 2 and not settled and _is_as_large(judged[own[0]], add_rows(judged, own[1:])):
        beside = _beside(judged, labels, own[1:], [own[0], *lines], tolerance)  # a control total, under any heading
    found |= beside if beside.keys() & own else _beside(judged, labels, own, lines, tolerance)
    if lines and not set(among) <= settled:  # a subtotal may stand after the last sector, or take in some accounts
        runs = _runs(judged, labels, [line for line in range(len(labels)) if line not in found], tolerance)
        found |= {line: terms for line, terms in runs.items() if line not in settled}
    return in_leaves({line: terms for line, terms in found.items() if line not in stated})


def _is_as_large(line: Floats, other: Floats) -> bool:
    return bool(np.abs(line).sum() >= (1 - NEAR) * np.abs(other).sum())


def _is_proved(line: Floats, parts: Floats, tolerance: Tolerance, is_labelled_so: bool) -> bool:
    if is_labelled_so:
        return tolerance.adds_up(line, parts) or bool(line.any() and Tolerance().agree(line, parts.sum(0), 1).all())
    is_ample = len(parts) > 1 and _is_ample(line, parts, tolerance)
    return is_ample and tolerance.adds_up(line, parts) and not is_coincidence(line, parts)


def _is_ample(line: Floats, parts: Floats, tolerance: Tolerance) -> bool:
    """Whether a line has too many cells, or too many digits, to be this sum by chance."""
    if np.count_nonzero(line) >= _ENOUGH_CELLS:
        return True
    summed = parts.sum(axis=0)
    return bool(tolerance.digits(line, summed, tolerance.agree(line, summed, len(parts))) >= ENOUGH_DIGITS)


def _parents(values: Floats, labels: Axis, sectors: list[int], tolerance: Tolerance) -> Totals:
    """Sectors that add up their family of codes."""
    found: Totals = {}
    for line, family in families({line: labels[line].code for line in sectors if values[line].any()}):
        children, code = [child for child in family if child not in found], key(labels[line].code)
        is_span = not key(labels[family[0]].code).startswith(code)  # as C10-12 is
        size, summed = np.abs(values[line]), np.abs(values[children].sum(axis=0))
        # B is the parent of B05, but 1 is seldom that of 10.
        if children and _is_proved(values[line], values[children], tolerance, is_span or code.isalpha()):
            found[line] = dict.fromkeys(children, 1.0)
        elif is_span and (summed <= size + tolerance.rounding(1)).all():
            found |= {child: {} for child in children}  # some children are withheld: the parent stands for all
    return found


def _runs(values: Floats, labels: Axis, lines: Sequence[int], tolerance: Tolerance) -> Totals:
    """Lines that add up those just before or after them."""
    named = np.array([words.is_total(label) or any(map(words.JUST_TOTAL, label.cells[1:])) for label in labels])
    found: Totals = {
        line: dict(terms)
        for line, terms in find_runs(values, lines, named, tolerance).items()
        if _is_proved(values[line], values[list(terms)], tolerance, named[line]) or (named[line] and len(terms) > 1)
    }
    # Beside a part with few figures, the other part is the sum in nearly every cell. Their parent is the sum in all.
    for line, (first, *rest) in [(line, sorted(terms)) for line, terms in found.items() if not named[line]]:
        is_exact = tolerance.adds_up(values[line], values[[first, *rest]], 0)
        if rest and not is_exact and tolerance.adds_up(values[first], values[[*rest, line]], 0):
            del found[line]
            found[first] = dict.fromkeys([*rest, line], 1.0)
    return found


def _pool(values: Floats, sectors: list[int], accounts: list[int], tolerance: Tolerance) -> Pool:
    return Pool(accounts, values[accounts], [(sectors, add_rows(values, sectors))], tolerance)


def _beside(values: Floats, labels: Axis, sectors: list[int], lines: list[int], tolerance: Tolerance) -> Totals:
    """The totals among the lines beside the sectors."""
    pool = _pool(values, sectors, [line for line in lines if values[line].any()], tolerance)
    own = {item: labels[lines[0]] for item, lines in enumerate(pool.members) if item not in pool.bundles}
    kin = {
        item: [part for part in family if not vocabulary.is_memo(own[part])]
        for item, family in families({item: vocabulary.spanned(label.code) for item, label in own.items()})
        if any(vocabulary.NOT_A_PRODUCT(own[part]) for part in family)
    }

    def judge(item: int, terms: Terms, before: list[int], family: list[int]) -> Terms | None:
        if stated_role(own[item]):
            return None
        is_proved = _is_sum(pool, item, own[item], terms, family)
        return terms if is_proved else _claimed(pool, item, own[item], before, family)

    named = np.array([item in own and words.is_total(own[item]) for item in range(len(pool.items))])
    return {pool.members[item][0]: pool.lines(terms) for item, terms in find_totals(pool, named, kin, judge).items()}


def _claims_a_sum(label: Label) -> bool:
    return words.is_total(label) or (words.FINAL_DEMAND(label) and not words.HOUSEHOLDS(label))


def _is_sum(pool: Pool, item: int, label: Label, terms: Terms, family: list[int]) -> bool:
    """Whether a line's figures show it to be this sum. A label that agrees lowers the proof that is needed."""
    printed, parts, (block,) = pool.items[item], signed(pool.items, terms), pool.bundles
    tolerance = pool.coarse if block in terms else pool.tolerance
    if terms.keys() != {block}:
        is_hinted = not terms.keys().isdisjoint(family) or (_COLLECTIVE(label) and len(parts) > 1)
    else:  # the sectors' own total may have any label but an account's
        is_plain = len(pool.members[block]) > 1 and not vocabulary.NOT_A_PRODUCT(label)
        is_hinted = (is_plain and _is_ample(printed, parts, tolerance)) or words.INTERMEDIATE(label)
    if _is_proved(printed, parts, tolerance, words.is_total(label) or is_hinted):
        return True
    is_close = np.abs(printed - parts.sum(axis=0)).sum() < _NEAR_WHOLE * np.abs(printed).sum()
    is_nearly = (is_close and np.count_nonzero(printed) >= _ENOUGH_CELLS) or tolerance.adds_up(printed, parts, WITHHELD)
    return len(parts) > 1 and is_nearly and _claims_a_sum(label)


def _claimed(pool: Pool, item: int, label: Label, before: list[int], family: list[int]) -> Terms | None:
    """What a line of a draft nearly adds up: its family of codes, or by its label the lines just before it."""
    printed, claims = pool.items[item], [family]
    is_ample = np.count_nonzero(printed) >= MANY_CELLS
    if _claims_a_sum(label):
        may_have_sectors = is_ample and not vocabulary.NOT_A_PRODUCT(label)
        runs = (before[-count:] for count in range(1, len(before) + 1))
        claims += [run for run in runs if (may_have_sectors if pool.bundles[0] in run else len(run) > 1)]
    size, excesses = np.abs(printed).sum(), printed - np.array([pool.items[own].sum(axis=0) for own in claims])
    gaps = np.abs(excesses).sum(axis=1)
    gaps[(gaps > NEAR * size) & (excesses >= -pool.tolerance.unit).all(axis=1)] = np.inf  # as pay exceeds wages
    if gaps.min() < NEAR_SUM * size:
        return dict.fromkeys(claims[int(gaps.argmin())], 1.0)
    if len(before) < 2 or not is_ample or vocabulary.FINAL_USE(label):
        return None
    # Such as total use, under any label. Products of one size would all agree by chance, so they prove nothing.
    gap = np.abs(printed - pool.items[before].sum(axis=0)).sum()
    return dict.fromkeys(before, 1.0) if gap < _NEAR_WHOLE * np.abs(printed - printed.mean()).sum() else None


def fitted(table: Table) -> Table:
    """With each total given the terms that fit it best, with their signs and in all the cells that it states."""
    return replace(table, rows=_fitted(table, "row"), columns=_fitted(table, "column"))


def _fitted(table: Table, noun: str) -> Lines:
    lines, values = table.lines(noun), table.numbers(noun)
    if not lines.totals:
        return lines
    pool, totals = _pool(values, lines.sectors.tolist(), lines.accounts, table.tolerance), dict(lines.totals)
    signs = np.array([1.0 if item in pool.bundles else lines.signs[own[0]] for item, own in enumerate(pool.members)])
    free = np.flatnonzero(pool.items.any(axis=1)).tolist()
    for total, found in lines.totals.items():
        cells = stated(table, noun, total, lines.counted)
        printed, items = values[total, cells], signs[:, None] * pool.items[:, cells]
        summed = np.array(list(found.values())) @ values[list(found)][:, cells]
        if found and np.abs(printed - summed).sum() <= _DUST * np.abs(printed).sum():
            continue
        before = [item for item in free if pool.members[item][0] < total]
        terms = pool.best(printed, items, before, free[len(before) :], [])
        wrong, gap = pool.misfit(printed, signed(items, terms).sum(axis=0))
        if not found and wrong > len(printed) / 2 and gap > NEAR_SUM * np.abs(printed).sum():
            if total > min(lines.having(Role.OUTPUT), default=total):
                continue  # it is of memo items
            terms = dict.fromkeys(before or free, 1.0)  # it is out, or lacks some parts
        rival = signed(items, terms).sum(axis=0)
        if not found or _is_better(pool, printed, rival, summed):
            found, summed = pool.lines({item: sign * signs[item] for item, sign in terms.items()}), rival
        # A line that has nothing in the sectors, such as purchases abroad, may belong to any total.
        for item in (item for item in free if item not in pool.bundles and pool.members[item][0] not in found):
            if _is_better(pool, printed, summed + items[item], summed):
                found, summed = found | pool.lines({item: signs[item]}), summed + items[item]
        totals[total] = found
    return replace(lines, totals=totals)


def _is_better(pool: Pool, printed: Floats, rival: Floats, summed: Floats) -> bool:
    wrong, gap = pool.misfit(printed, summed)
    return pool.misfit(printed, rival) < (wrong, gap / 2)


def along(table: Table, noun: str) -> Block:
    """The table's block, with its rows or its columns as rows."""
    return table.block if noun == "row" else table.block.T


def stated(table: Table, noun: str, total: int, terms: Iterable[int]) -> Mask:
    """The cells in which a total claims to be a sum. Beyond the sectors, offices leave zeros and other figures."""
    block, across = along(table, noun), table.across(noun)
    values, is_stated = block.numbers, np.zeros(block.shape[1], dtype=bool)
    is_stated[across.sectors] = table.lines(noun).roles[total] != Role.OUTPUT or values[total].any()
    if table.lines(noun).roles[total] == Role.OUTPUT:  # it ends with the industries, whatever the labels say
        is_stated[np.flatnonzero(values[total]).max(initial=0) + 1 :] = False
    beyond = np.flatnonzero(~is_stated)
    is_stated[beyond] = (values[total, beyond] != 0) & values[:, beyond][list(terms)].any(axis=0)
    is_stated[across.having(Role.MEMO)] = False  # under the whole economy, value added may be GDP
    if noun == "column":  # the row of output is no sum across the final uses
        is_stated[across.having(Role.OUTPUT)] &= (table.columns.roles[list(terms)] == Role.INDUSTRY).all()
    return block.filled[total] & is_stated
