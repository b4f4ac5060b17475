"""Putting a list's lines in the order of the lines that it goes by, with its totals and "of which" lines set aside."""

from typing import Literal

import numpy as np

from ioxl.arrays import Floats, Indices
from ioxl.cells.block import Block
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Label
from ioxl.cells.labels.pairing import answers
from ioxl.errors import InputError, listing, quote
from ioxl.shapes.list_totals import ends_in_its_sum, own_lines, repeats
from ioxl.shapes.over import Over
from ioxl.shapes.table_lines import copied_line
from ioxl.tables.tolerance import Tolerance
from ioxl.tables.withheld import marked_cells

Holds = Literal["amounts", "rates", "numbers"]  # amounts are never in per cent, and only one rate can serve many lines
THE_REST = words.Words(
    "all|others?|all others?|(?:the )?rest|default|everything else|standard rate",
    "all other (?:products|sectors|industries|uses)",
)


def align(block: Block, over: Over, missing: float | None = None, holds: Holds = "numbers") -> Floats:
    """The block's figures, lines of ``over`` by vectors. A line left out takes ``missing``, or is refused for None.

    A blank is 0, unless ``missing`` is NaN.
    """
    places = place_lines(block, over, missing, holds == "rates")
    listed = places >= 0
    chosen = block.take(places[listed], None)
    values = np.full((len(over), block.shape[1]), np.nan if missing is None else missing)
    if missing is not None and np.isnan(missing):
        values[listed] = chosen.given().values
    else:
        values[listed] = chosen.checked()
        _check_none_withheld(block, places, values, over)
    for row in np.flatnonzero(np.bincount(places[listed]) > 1).tolist() if holds == "amounts" else ():
        if block.numbers[row].any():
            raise InputError(
                f"{block.argument} has one amount for the whole region {quote(block.rows[row].text)}. Give one for "
                f"each of its {over.nouns}, such as {quote(over.labels[places.tolist().index(row)].text)}."
            )
    return values


def _check_none_withheld(block: Block, places: Indices, values: Floats, over: Over) -> None:
    """Dots or a colon are 0 only if the list's own total shows it, or the table: by no output, or by its accounts."""
    marked = marked_cells(block)[places] & (places >= 0)[:, None]
    table = over.table
    if table is not None and table.printed_output is not None and len(table.printed_output) == len(over):
        marked &= (table.printed_output != 0)[:, None]
    for vector in np.flatnonzero(marked.any(axis=0)).tolist():
        own, others = values[:, vector], np.setdiff1d(np.arange(block.shape[0]), places)
        totals = block.numbers[others, vector][block.filled[others, vector]]
        if Tolerance.of(values).agree(totals, own.sum(), len(own)).any():
            continue
        if table is None or len(table.sectors) != len(own) or not copied_line(table, own, "row"):
            row = int(places[np.argmax(marked[:, vector])])
            raise InputError(
                f"{block.where(row, vector)} has {quote(block.text(row, vector))} for a withheld figure. Type an "
                "estimate there, or 0 if there is nothing."
            )


def place_lines(block: Block, over: Over, missing: float | None = None, are_rates: bool = False) -> Indices:
    """For each line of ``over`` its row in the block, or -1: by label, else by position.

    A region's figure goes to each of its lines. With ``are_rates``, so does that of a subtotal or of "All others",
    where the line has none of its own.
    """
    matched = over.match(block.rows)
    if _goes_by_order(block, over, matched, missing):
        return _by_order(block, over)
    places = np.full(len(over), -1)
    places[list(matched.values())] = list(matched)
    others = [row for row in np.flatnonzero(block.used.any(axis=1)).tolist() if row not in matched]
    others = _place_groups(block, over, places, others, are_rates)
    # Where lines left out count as 0, a total must show by its figure that it holds no more than is listed.
    if missing != 0 or (places >= 0).all() or (are_rates and (places >= 0).any()):
        others = [row for row in others if not _says_so(block.rows[row], over, missing is None)]
    listed = np.unique(places[places >= 0]).tolist()
    are_all = len(listed) == len(over) > 1
    unknown = [row for row in others if are_rates or not listed or not repeats(block, row, listed, are_all)]
    if missing is None and (places < 0).any():
        raise _incomplete(block, over, places, unknown)
    for label in block.rows.take(unknown[:1]):
        if not label.text:
            raise InputError(f"{block.where(unknown[0], 0)} has no label. Put its {over.noun}'s label beside it.")
        if words.JUST_TOTAL(label):
            cure = 'For one rate, write "All others".' if are_rates else "Correct the figures, or leave the total out."
            raise InputError(f"{block.argument}: {quote(label.text)} is not the sum of the {over.nouns} listed. {cure}")
        over.locate(label.text, block.argument)
        raise InputError(
            f"{block.argument} has {quote(label.text)} and a part of it, which would count twice. Keep one."
        )
    return places


def _goes_by_order(block: Block, over: Over, matched: dict[int, int], missing: float | None) -> bool:
    if not block.rows.labelled or len(matched) == len(over):
        return not block.rows.labelled
    if not over.labels.labelled:  # labels can then only be positions
        return not matched or missing is None
    return not over.strict and all(row == line for row, line in matched.items())


def _place_groups(block: Block, over: Over, places: Indices, rows: list[int], are_rates: bool) -> list[int]:
    """Give the lines of each group its row in ``places``, the smallest group first. Returns the rows that are left."""

    def members(label: Label) -> list[int]:
        if not are_rates:
            return over.region(label)
        return list(over.group(label) or (range(len(over)) if THE_REST(label) else ()))

    left, groups = [], {row: members(block.rows[row]) for row in rows}
    for row, lines in sorted(groups.items(), key=lambda item: len(item[1])):
        label = block.rows[row]
        if not lines and any(places[line] >= 0 for line in answers(over.labels, label)):
            raise InputError(f"{block.argument} has {quote(label.text)} twice. Give each {over.noun} once.")
        if lines and (are_rates or (places[lines] < 0).all()):
            places[lines] = np.where(places[lines] < 0, row, places[lines])
        else:
            left.append(row)
    return sorted(left)


def _says_so(label: Label, over: Over, needs_all: bool) -> bool:
    """Whether a label is that of a total or a part, or of another line of the table, as in a whole row of it."""
    is_spare = over.is_spare(label) and (needs_all or over.table is None)
    return vocabulary.is_surely_total(label) or words.OF_WHICH(label) or is_spare


def _incomplete(block: Block, over: Over, places: Indices, unknown: list[int]) -> InputError:
    argument, strays = block.argument, block.rows.take(unknown).shown()
    if (places < 0).all():
        return InputError(
            f"{argument}: its labels ({listing(strays, 2)}) are not those of {over.owner} "
            f"({listing(over.labels.shown(), 2)}). Use the same codes or names, or select the numbers alone, in the "
            "same order."
        )
    stray = f" It has {listing(strays, 2)}, which {over.owner} lacks." if strays else ""
    return InputError(
        f"{argument} has no value for {listing(over.labels.take(np.flatnonzero(places < 0)).shown())}.{stray} Label a "
        f"number for every {over.noun}; 0 will do for none."
    )


def _by_order(block: Block, over: Over) -> Indices:
    rows = np.array(own_lines(block) if block.rows.labelled else range(block.shape[0]), dtype=np.intp)
    every = np.flatnonzero([not words.JUST_TOTAL(label) for label in block.rows]) if block.rows.labelled else rows
    if over.by_order(len(rows)) is None and over.by_order(len(every)) is not None:
        rows = every
    if len(rows) == len(over) + 1 and ends_in_its_sum(block.numbers[rows]):
        rows = rows[:-1]
    places = over.by_order(len(rows))
    if places is None:
        block.given()
        height, width = block.shape[:: -1 if block.is_turned else 1]
        numbers = f"{len(rows):,} number{'s' * (len(rows) != 1)}"
        size = numbers if block.shape[1] == 1 else f"{height} rows and {width} columns"
        raise InputError(
            f"{block.argument} has {size}, but there are {over.fewest or len(over):,} {over.nouns}. Select one number "
            "for each, without totals, or select them with their labels."
        )
    return np.where(places < 0, -1, rows[places])
