"""Lines that look like sectors and have no partner. Taking one for an account would give a plausible wrong answer."""

import re
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Line
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.codes import is_code, is_numbering
from ioxl.cells.labels.spelling import split_prefix
from ioxl.compilation.accounts import Role
from ioxl.tables.table import NOUNS, Lines, Table, Totals
from ioxl.tables.tolerance import BALANCED, EXACT, STALE

_OF_THE_FLOWS = words.JUST_TOTAL | words.INTERMEDIATE
_LETTERED = re.compile(r"[A-Z]\d\d")  # as in NACE, which no account's code is like
_ENOUGH_CODES = 15  # of other kinds. Fewer make no pattern that the next code could be said to follow


def find_strays(table: Table, flows: Sequence[Floats], stacked: Collection[int], totals: list[Totals]) -> list[Line]:
    """``flows`` are the sectors' purchases and their sales, and ``totals`` the runs found along each axis."""
    found, output = [], np.nan if table.printed_output is None else table.printed_output
    gaps = [output - sums - table.in_accounts(noun) for noun, sums in zip(NOUNS, flows, strict=True)]
    for axis, (own, other) in enumerate(((table.rows, table.columns), (table.columns, table.rows))):
        last = own.sectors.max()
        # A memo item is one that its account closes without.
        loose = [
            line
            for line in own.others
            if (own.signs[line] or not (own.closes or line in own.totals or words.is_part(own.labels[line])))
            and (axis or line not in stacked)
            and Line(own.noun, line) != table.output_line
            and (not _is_account(own.labels[line], own.labels[last]) or (line < last and _is_added(own, other, line)))
        ]
        lines = {k for k in loose if k < last and (own.signs[k] * own.closes or not words.is_total(own.labels[k]))}
        # After the sectors it takes two signs of three: its code, its figures, and a gap in the other account.
        # A row needs the gap: a product that is only imported has the next code, final uses, and no column.
        alike = list(_by_figures(table, own, other, loose))
        lines.update(_by_codes(own, other, loose if other.closes < 1 else alike if axis else []))
        if alike and other.closes < 1 and _lacks_a_line(table, other, gaps[1 - axis], gaps[axis]):
            lines.update(alike)
        if other.sectors.max() == len(other.labels) - 1:  # the selection stops at a sector; the next may have no flows
            lines.update(_by_codes(own, other, [k for k in own.having(Role.UNUSED) if k == last + 1]))
        lines.update(line for line in _in_subtotals(table, own, totals[axis]) if line in loose)
        found += [Line(own.noun, line) for line in sorted(lines)]
    return found or _in_balance(table)


def _is_account(label: Label, sector: Label) -> bool:
    """By its name; or by a code such as P7 or D1, unless the sectors have codes like it."""
    by_code = not label.name and split_prefix(label.text)[0] != split_prefix(sector.text)[0]
    return words.MAYBE_ACCOUNT(label) if by_code else words.is_account(label, words.MAYBE_ACCOUNT)


def _is_added(own: Lines, other: Lines, line: int) -> bool:
    """Whether the sectors' total holds this line and no other, while the other axis's account does not close."""
    wanted = {line, *own.sectors.tolist()}
    return not other.closes and len(own.accounts) > 1 and any(terms.keys() == wanted for terms in own.totals.values())


def _by_codes(own: Lines, other: Lines, loose: list[int]) -> Iterator[int]:
    """The lines whose codes go on from the sectors', in a table whose accounts' codes do not."""
    if not (loose and own.labels.labelled):
        return
    sectors, after = np.sort(own.sectors).tolist(), [line for line in other.others if line > other.sectors.max()]
    theirs = _spellings(other.labels.take([int(other.sectors.max()), *after[:2]]))
    if any(map(_runs_on, theirs)):
        return
    lines = sorted({*sectors, *own.others, *loose})
    for texts in _spellings(own.labels.take(lines)):
        of = dict(zip(lines, texts, strict=True))
        codes = [of[line] for line in sectors[-20:]]
        is_repeated = 2 * len({of[line] for line in sectors}) <= len(sectors)  # as regions are, and their sectors
        if is_repeated or (is_numbering(texts) and texts[-1].isdigit()):  # line numbers always run on
            continue
        # Where the selection stops at a sector, nothing but the codes can show that it stopped too soon.
        is_coded = len(sectors) >= _ENOUGH_CODES or bool(_LETTERED.fullmatch(codes[-1]))
        has_pattern = is_coded and not (after or own.has_sectors_total)
        for line in (line for line in loose if line > sectors[-1] and of[line]):
            is_like = _is_like(codes, of[line], has_pattern) and not words.MAYBE_ACCOUNT(own.labels[line])
            if is_like or _is_next(codes, of[line]):
                yield line


def _spellings(labels: Axis) -> Iterator[tuple[str, ...]]:
    """The labels' codes, then their names, then each column of cells: beside line numbers, any may hold the codes."""
    return zip(*((label.text, label.shown("name"), *label.cells) for label in labels), strict=False)


def _runs_on(codes: Sequence[str]) -> bool:
    return len(codes) > 2 and all(codes) and _is_next(codes[:1], codes[1]) and _is_next(codes[:2], codes[2])


def _is_next(codes: Sequence[str], code: str) -> bool:
    """B follows A, 130 follows 110 and 120, and A04 or B04 follows A03."""
    (_, before), (stem, last), (own, numbers) = (_split(text) for text in (codes[-2:][0], codes[-1], code))
    further = stem[:-1] + chr(ord(stem[-1]) + 1) if stem else stem
    if not last:
        return not numbers and own == further
    steps = [2 * b - a for a, b in zip(before, last, strict=False)], [*last[:-1], last[-1] + 1]
    return own in (stem, further) and numbers in steps and numbers > last


def _split(code: str) -> tuple[str, list[int]]:
    """A code's letters, and its numbers."""
    return "".join(filter(str.isalpha, code)), list(map(int, re.findall(r"\d{1,9}", code)))


def _is_like(codes: list[str], code: str, has_pattern: bool) -> bool:
    """Whether a code has the prefix of all the sectors' codes; or their pattern, and comes after them."""
    prefix, rest = split_prefix(code)
    if prefix and is_code(rest) and all(split_prefix(text)[0] == prefix for text in codes):
        return True
    return (
        has_pattern
        and is_code(code)
        and list(map(str.isdigit, code)) == list(map(str.isdigit, codes[-1]))
        and code > codes[-1]
    )


def _by_figures(table: Table, own: Lines, other: Lines, loose: list[int]) -> Iterator[int]:
    """The lines straight after the sectors that cross most of the other accounts, as a final use has no value added."""
    values = table.numbers(own.noun)
    sizes = np.abs(table.over_sectors(other.noun, other.accounts)).sum(axis=1)
    for line in (line for line in own.others if line > own.sectors.max() and values[line].any()):
        if 0 < len(own.totals.get(line, ())) < len(own.sectors):
            continue
        is_alike = sizes @ (values[line, other.accounts] != 0) > sizes.sum() / 2
        if line not in loose or _OF_THE_FLOWS(own.labels[line]) or not is_alike:
            return
        yield line


def _lacks_a_line(table: Table, side: Lines, gaps: Floats, across: Floats) -> bool:
    """Whether an account that is selected to its end falls short. Withheld flows would leave that gap in both."""
    slack = table.tolerance.rounding(len(gaps)) + EXACT * np.abs(table.in_accounts(side.noun)).max()
    is_short = np.count_nonzero(gaps > slack) > 1 and abs(across.sum() - gaps.sum()) > STALE * gaps.sum()
    return bool(is_short) and not side.signs[side.others].all()


def _in_subtotals(table: Table, own: Lines, totals: Totals) -> Iterator[int]:
    """The terms of a total that takes in the last sector, but not the first; or that heads them, and is not output."""
    first, last, values = own.sectors.min(), own.sectors.max(), table.numbers(own.noun)
    for total, terms in totals.items():
        if last in terms and values[last, table.across(own.noun).sectors].any():
            is_part = first not in terms and not own.closes
            is_head = total < first and table.rows.closes + table.columns.closes < len(NOUNS)
            if is_part or (is_head and values[[line for line in own.accounts if line not in terms]].any()):
                yield from terms


def _in_balance(table: Table) -> list[Line]:
    """Inputs and final uses that trade with each other and balance: the rest of the sectors, if there are several."""
    rows, columns, values = table.rows, table.columns, table.block.numbers
    corner = values[np.ix_(rows.accounts, columns.accounts)] * np.outer(
        rows.signs[rows.accounts], columns.signs[columns.accounts]
    )
    sales = table.over_sectors("row", rows.accounts).sum(axis=1) + corner.sum(axis=1)
    costs = table.over_sectors("column", columns.accounts).sum(axis=1) + corner.sum(axis=0)
    balance = np.isclose(sales[:, None], costs, rtol=BALANCED, atol=0) & np.outer(
        corner.any(axis=1), corner.any(axis=0)
    )
    found = np.flatnonzero(balance.any(axis=1))
    return [Line("row", rows.accounts[k]) for k in found] if len(found) > 1 else []
