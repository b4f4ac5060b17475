"""Choosing among the readings of a block, or refusing with the rivals named."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from ioxl.cells.block import Block, Line
from ioxl.cells.cutting import SeveralTablesError, from_grid
from ioxl.cells.labels import words
from ioxl.errors import MESSAGE_LENGTH, InputError, listing, quote, shorten
from ioxl.tables.square.accounts import tops
from ioxl.tables.square.evidence import STRONG, WEAK
from ioxl.tables.square.look_alikes import STATE_IT, USE_SYMMETRIC, looks_like_supply_or_use
from ioxl.tables.square.proof import Reading, prove
from ioxl.tables.square.proposals import Search, by_labels, by_numbers
from ioxl.tables.table import NOUNS, Table
from ioxl.tables.tolerance import BALANCED

_FEW_AMONG = 25  # lines around the sectors, beyond twice their number, among which matching labels are chance
_COEFFICIENTS = 4.0  # a column of coefficients adds up to less, and so does one of their inverse


class LayoutError(InputError):
    """A table whose layout is in doubt. It keeps the best reading, and the lines at fault, for IOLAYOUT to show."""

    def __init__(self, cause: str, block: Block, reading: Reading | None = None, lines: Iterable[Line] = ()) -> None:
        super().__init__(f"{shorten(cause, MESSAGE_LENGTH - len(STATE_IT) - 1)} {STATE_IT}")
        self.block, self.table, self.lines = block, reading.table if reading else None, tuple(lines)


def choose(block: Block) -> Reading:
    """The best reading: by the labels, and unless that is beyond doubt, by the numbers too."""
    search = Search(block)
    if conflicts := search.pairing.conflicts:
        codes = listing((block.rows[row].text for row in conflicts), 3, 12)
        raise LayoutError(
            f"{block.argument}: codes and names disagree. {codes} have one name in the rows and another in the "
            "columns. Correct the labels that are out of place.",
            block, None, (Line("row", row) for row in conflicts),
        )  # fmt: skip
    readings: list[Reading] = []
    for propose in (by_labels, by_numbers):
        found = (reading for proposal in propose(search) if proposal.places for reading in prove(search, proposal))
        readings = sorted([*readings, *filter(_is_possible, found)], key=lambda reading: -reading.score)
        if any(own.is_borne_out and own.closes for own in readings):  # then matching numbers count for nothing
            readings = [own for own in readings if own.is_borne_out or _is_named(own)]
        if readings and _is_beyond_doubt(readings[0]):
            break
    if not readings:
        raise _no_sectors(search)
    _check_sectors(readings[0])
    for rival in readings[1:]:
        _check_rival(readings[0], rival)
    return readings[0]


def choose_part(error: SeveralTablesError) -> Block:
    """Of several tables, the one of flows, if the others are its coefficients or have no sectors of their own."""
    found, is_folded = [], False
    for part in error.parts:
        try:
            table, is_read = choose(from_grid(part.trimmed())).table, True
        except LayoutError as fault:  # a wide table may be folded, with its final uses in a block of their own
            if fault.table is None or len(fault.table.sectors) <= len(fault.lines):
                is_folded = True
                continue
            table, is_read = fault.table, False
        except InputError:
            raise error from None
        if np.median(table.purchases) > _COEFFICIENTS:
            found.append(table if is_read else None)
    if len(found) != 1 or found[0] is None or (is_folded and found[0].output_line is None):
        raise error
    return found[0].block


def _is_possible(reading: Reading) -> bool:
    """Labels or the accounts must pair most sectors, and the accounts cannot pair lines whose names say otherwise."""
    block, places = reading.table.block, reading.trial.search.pairing.places
    if len(reading.pairs) == 1:  # any line balances by itself
        alike = [
            label for label in block.rows.take(places) if not (words.is_total(label) or words.MAYBE_ACCOUNT(label))
        ]
        return (
            len(alike) < 2
            and bool(reading.labelled_alike[0])
            and (min(block.shape) < 3 or bool(reading.table.flows.any()))
        )
    if not reading.is_borne_out:
        return bool(reading.labelled_alike.mean() >= 0.5) and 2 * len(reading.pairs) + _FEW_AMONG >= min(block.shape)
    elsewhere = (row for row in reading.table.rows.sectors[~reading.labelled_alike].tolist() if row in places)
    return sum("" != block.rows[row].name == block.columns[places[row]].name for row in elsewhere) < 2


def _is_beyond_doubt(reading: Reading) -> bool:
    """Whether no other pairing need be tried."""
    is_paired = reading.labelled_alike.all() and not reading.strays and len(reading.pairs) > 1
    return bool(is_paired and (reading.is_borne_out or _is_named(reading)))


def _is_named(reading: Reading) -> bool:
    """Whether the labels can carry a reading alone: they are more than numbers, and they pair no total."""
    is_strong = not reading.trial.search.pairing.numberings and np.median(reading.evidence) >= STRONG
    return bool(is_strong and not reading.trial.sums[reading.pairs].any())


def _check_sectors(reading: Reading) -> None:
    """Each must have a label of its own and a partner, and be no total."""
    table, block = reading.table, reading.table.block
    for side in (table.rows, table.columns):
        labels, sectors = side.labels, side.sectors.tolist()
        near = [
            line for line in side.accounts if line <= max(sectors) + 1 and line not in reading.trial.proposal.stacked
        ]
        seen = Counter(labels.take(sectors + near * (side is table.rows)))
        repeated = {label for label, count in seen.items() if count > 1 and label.text}
        if twice := repeated and [line for line in sectors if labels[line] in repeated]:
            raise LayoutError(
                f"{block.argument}: two {side.noun}s are labelled {quote(labels[twice[0]].text)}. Give each sector "
                "a label of its own, or select the column of codes or names that tells them apart.",
                block, reading, (Line(side.noun, line) for line in twice),
            )  # fmt: skip
    if reading.strays:
        raise _unmatched(reading)
    if (sector := _stale_total(reading)) is not None:
        lines = [Line(noun, int(table.lines(noun).sectors[sector])) for noun in NOUNS]
        raise LayoutError(
            f"{block.argument}: {quote(table.label(lines[0]).text, 24)} looks like a total, but does not add up "
            "its lines on both axes. If it is a total, restore those lines, or delete it.",
            block, reading, lines,
        )  # fmt: skip


def _check_rival(best: Reading, rival: Reading) -> None:
    """One that is about as good must have the same flows."""
    if rival.score <= best.score - WEAK:
        return
    block, ours, theirs = best.table.block, _trading(best.table), _trading(rival.table)
    if ours and ours.isdisjoint(theirs):
        starts = sorted(block.row_number(int(reading.table.rows.sectors[0])) for reading in (best, rival))
        raise LayoutError(
            f"{block.argument} holds 2 tables or more with the same sectors, starting in rows {starts[0]} and "
            f'{starts[1]}. Select just one, or head the two sets of rows "Domestic" and "Imports".', block, best,
        )  # fmt: skip
    if ours != theirs:
        doubt = list(map(Line, NOUNS, min(ours ^ theirs)))
        row, column = (quote(best.table.label(line).text, 20) for line in doubt)
        short, long = sorted((best, rival), key=lambda reading: len(reading.pairs))
        raise LayoutError(
            f"{block.argument} could have {len(short.pairs)} sectors or {len(long.pairs)}: row {row} and column "
            f"{column} may be one sector, or two accounts. Look for a mistyped label or figure there.",
            block, long, doubt,
        )  # fmt: skip


def _trading(table: Table) -> set[tuple[int, int]]:
    """The row and column of each sector that trades. An idle one changes no number."""
    trades = (table.purchases != 0) | (table.sales != 0)
    return set(zip(table.rows.sectors[trades].tolist(), table.columns.sectors[trades].tolist(), strict=True))


def _stale_total(reading: Reading) -> int | None:
    """A sector that is above the rest in every cell, so that the accounts overshoot."""
    table, output = reading.table, reading.table.printed_output
    if len(reading.pairs) < 3 or reading.closes:
        return None
    sector = int(table.sales.argmax())
    totals = (table.intermediate(noun) + table.in_accounts(noun) for noun in NOUNS if table.lines(noun).accounts)
    is_over = output is not None and any(tops(total, output) for total in totals)
    row, column = table.flows[sector], table.flows[:, sector]
    slack = table.tolerance.rounding(len(row)) + BALANCED * np.minimum(row, column)
    exceeds = (2 * row + slack >= table.purchases) & (2 * column + slack >= table.sales)
    return (
        sector if (is_over or reading.trial.named[reading.pairs[sector]]) and np.delete(exceeds, sector).all() else None
    )


def _unmatched(reading: Reading) -> LayoutError:
    table, found = reading.table, []
    for noun, other in (NOUNS, NOUNS[::-1]):
        if texts := [table.label(line).text or "(no label)" for line in reading.strays if line.noun == noun]:
            found.append(f"{noun} {listing(texts, 2, 12)} matches no {other}")
    is_other = looks_like_supply_or_use(table.block, table, reading.strays)
    cure = USE_SYMMETRIC if is_other else "Label sectors alike on both axes, and select them all."
    return LayoutError(f"{table.argument}: {' and '.join(found)}. {cure}", table.block, reading, reading.strays)


def _no_sectors(search: Search) -> LayoutError:
    block = search.block
    if block.rows.labelled and block.columns.labelled:
        rows, columns = (listing([text for text in axis.shown() if text][:1], 1, 14) for axis in search.labels)
        cause = f": {'few' if search.pairing.places else 'no'} row labels ({rows}) match column labels ({columns})"
        cure = "Label each sector alike on both axes."
    else:
        lacking = "no column headings" if block.rows.labelled else "no row labels" if block.labelled else "no labels"
        cause = f" has {block.shape[0]} rows and {block.shape[1]} columns of numbers, with {lacking}"
        cure = "Select just the square of flows, or the whole table with its labels on both axes."
    return LayoutError(f"{block.argument}{cause}. {cure}{f' {USE_SYMMETRIC}' * looks_like_supply_or_use(block)}", block)
