"""Putting a list's lines in the order of the lines that it goes by, with its totals and "of which" lines set aside."""

import numpy as np

from ioxl.arrays import Floats, Indices
from ioxl.cells.block import Block
from ioxl.cells.grid import Kind
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Label
from ioxl.cells.labels.pairing import answers
from ioxl.errors import InputError, amount, listing, quote
from ioxl.shapes.over import Over
from ioxl.shapes.table_lines import copied_line
from ioxl.tables.sums import find_runs
from ioxl.tables.tolerance import BALANCED, Tolerance
from ioxl.tables.withheld import marked_cells

_UNROUNDED = Tolerance()  # within rounding, one more small line would pass for a total
_ALL = words.Words("all(?! others?)(?: .*)?|overall|whole economy")
THE_REST = words.Words(
    "all|others?|all others?|(?:the )?rest|default|everything else|standard rate",
    "all other (?:products|sectors|industries|uses)",
)
_TELLING_DIGITS = 3  # of a figure, for it to be the sum of three or more others by no chance


def align(block: Block, over: Over, missing: float | None = None, are_rates: bool = False) -> Floats:
    """The block's figures, lines of ``over`` by vectors. A line left out takes ``missing``, or is refused for None.

    A blank is 0, unless ``missing`` is NaN.
    """
    places = place_lines(block, over, missing, are_rates)
    listed = places >= 0
    chosen = block.take(places[listed], None)
    values = np.full((len(over), block.shape[1]), np.nan if missing is None else missing)
    if missing is not None and np.isnan(missing):
        values[listed] = chosen.given().values
    else:
        values[listed] = chosen.checked()
        check_none_withheld(block, places, values, over)
    return values


def check_none_withheld(block: Block, places: Indices, values: Floats, over: Over) -> None:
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
    if others:
        others = _place_groups(block, over, places, others, are_rates)
    # Where lines left out count as 0, a total must show by its figure that it holds no more than is listed.
    if missing != 0 or (places >= 0).all() or (are_rates and (places >= 0).any()):
        others = [row for row in others if not _says_so(block.rows[row], over, missing is None)]
    unknown = [row for row in others if are_rates or not _repeats(block, row, places, len(over))]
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


def check_none_is_repeated(block: Block, over: Over) -> None:
    """Refuse an amount beside a region's name that would go whole to each of its lines."""
    if not block.rows.labelled or not any(map(over.region, block.rows)):
        return
    places = place_lines(block, over, 0.0)
    for row in np.flatnonzero(np.bincount(places[places >= 0]) > 1).tolist():
        if block.numbers[row].any():
            raise InputError(
                f"{block.argument} has one amount for the whole region {quote(block.rows[row].text)}. Give one for "
                f"each of its {over.nouns}, such as {quote(over.labels[over.region(block.rows[row])[0]].text)}."
            )


def _goes_by_order(block: Block, over: Over, matched: dict[int, int], missing: float | None) -> bool:
    if not block.rows.labelled or len(matched) == len(over):
        return not block.rows.labelled
    if not over.labels.labelled:  # labels can then only be positions
        return not matched or missing is None
    return not over.strict and all(row == line for row, line in matched.items())


def _place_groups(block: Block, over: Over, places: Indices, rows: list[int], are_rates: bool) -> list[int]:
    """Give the lines of each group its row in ``places``, the smallest group first. Returns the rows that are left."""
    groups = {row: list((over.group if are_rates else over.region)(block.rows[row])) for row in rows}
    if are_rates:
        groups |= {row: list(range(len(over))) for row in rows if not groups[row] and THE_REST(block.rows[row])}
    left = []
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


def _repeats(block: Block, row: int, places: Indices, count: int) -> bool:
    """Whether a row's figures only repeat those of the lines listed. Under any label, it may be the sum of all."""
    label, listed = block.rows[row], np.unique(places[places >= 0]).tolist()
    if is_called_total(label) or words.OF_WHICH(label):
        return bool(listed) and repeats_others(block, row, listed)
    summed = block.numbers[listed].sum(axis=0)
    return len(listed) == count > 1 and bool(_UNROUNDED.agree(block.numbers[row], summed, count, BALANCED).all())


def is_called_total(label: Label) -> bool:
    return words.is_total(label) or _ALL(label)


def repeats_others(block: Block, row: int, lines: list[int]) -> bool:
    """Whether a row is a part of the line above it, or the sum of all ``lines`` or of those next to it."""
    values = block.numbers
    above, below = [line for line in lines if line < row][::-1], [line for line in lines if line > row]
    if words.OF_WHICH(block.rows[row]):
        return bool(above) and bool((np.abs(values[row]) <= np.abs(values[above[0]])).all())
    sums = [values[lines].sum(axis=0), *values[above].cumsum(axis=0), *values[below].cumsum(axis=0)]
    tolerance = Tolerance.of(values)
    return not values[row].any() or any(tolerance.agree(values[row], own, len(lines), BALANCED).all() for own in sums)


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
    if len(rows) == len(over) + 1 > 3 and _ends_in_its_sum(block.numbers[rows]):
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


def _ends_in_its_sum(values: Floats) -> bool:
    """Without a label it must be a formula's sum, to the last digit."""
    return bool(values[-1].any() and _UNROUNDED.agree(values[-1], values[:-1].sum(axis=0), len(values), share=0).all())


def own_lines(block: Block, keeps_blanks: bool = False) -> list[int]:
    """The rows of a list that sets its own lines: all but its notes, its totals and its "of which" lines."""
    rows = list(range(block.shape[0]))
    if not block.rows.labelled or len(rows) == 1:
        return rows
    used = np.flatnonzero((block.used | (block.kinds == Kind.NO_VALUE)).any(axis=1)).tolist()
    rows = [row for row in rows if row in used or (keeps_blanks and _is_unfilled(block.rows[row], row, used))]
    lines = [row for row in rows if not (vocabulary.is_surely_total(block.rows[row]) or words.is_part(block.rows[row]))]
    doubts = [row for row in lines if is_called_total(block.rows[row])]
    plain = [row for row in lines if row not in doubts]
    return [row for row in lines if row in plain or len(plain) < 2 or not repeats_others(block, row, plain)] or rows


def _is_unfilled(label: Label, row: int, used: list[int]) -> bool:
    """Among the figures, a label without one may be a line that was not filled in."""
    return bool(label.text) and not words.is_note(label.text) and row <= max(used, default=row) + 1


def _subtotals(values: Floats) -> list[int]:
    """The lines that add up their neighbours. The digits of the first column must prove it, and the others agree."""
    count, tolerance = len(values), Tolerance.of(values)
    runs = find_runs(values[:, :1], range(count), np.zeros(count, dtype=bool), tolerance) if count > 3 else {}
    return sorted(row for row, run in runs.items() if tolerance.adds_up(values[row], values[list(run)], stale=0))


def check_no_hidden_total(block: Block) -> None:
    """Refuse a list that sets its own lines, with a sum of them under a label that does not say so."""
    values, count = block.numbers, len(block.rows)
    ends = [row for row, lines in ((count - 1, values), (0, values[::-1])) if count > 3 and _ends_in_its_sum(lines)]
    totals = [row for row in ends if float(f"{values[row, 0]:.{_TELLING_DIGITS - 1}g}") != values[row, 0]]
    for row in totals or _subtotals(values):
        raise InputError(
            f"{block.where(row, 0)} holds {amount(values[row, 0])}, the sum of other figures, which would be counted "
            'twice. Leave it out, or label it "Total".'
        )
