"""The lines of a list that only repeat others: its totals, its subtotals and its "of which" lines."""

from itertools import chain

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.block import Block
from ioxl.cells.grid import Kind
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Label
from ioxl.cells.labels.codes import is_code
from ioxl.errors import InputError, amount
from ioxl.tables.sums import find_runs
from ioxl.tables.tolerance import BALANCED, Tolerance

_UNROUNDED = Tolerance()  # within rounding, one more small line would pass for a total
_ALL = words.Words("all(?! others?)(?: .*)?|overall|whole economy")
_TELLING_DIGITS = 3  # of a figure, for it to be the sum of three or more others by no chance


def is_called_total(label: Label) -> bool:
    return words.is_total(label) or _ALL(label)


def repeats(block: Block, row: int, lines: list[int], are_all: bool = False) -> bool:
    """Whether a row only repeats the figures of ``lines``, as its label says. If they ``are_all``, any label may.

    A part is no more than the line above it. A total adds up all the lines, or those next to it.
    """
    values, label = block.numbers, block.rows[row]
    above, below = [line for line in lines if line < row][::-1], [line for line in lines if line > row]
    if words.OF_WHICH(label):
        return bool(above) and bool((np.abs(values[row]) <= np.abs(values[above[0]])).all())
    whole = values[lines].sum(axis=0)
    if not is_called_total(label):
        return are_all and bool(_UNROUNDED.agree(values[row], whole, len(lines), BALANCED).all())
    # Each addition may be out by its rounding, so a few lines must agree more closely than many.
    runs = (enumerate(values[side].cumsum(axis=0)) for side in (above, below))
    sums, tolerance = chain([(len(lines) - 1, whole)], *runs), Tolerance.of(values)
    return not values[row].any() or any(tolerance.agree(values[row], own, k, BALANCED).all() for k, own in sums)


def ends_in_its_sum(values: Floats) -> bool:
    """Without a label it must be a formula's sum of three or more, to the last digit."""
    is_sum = _UNROUNDED.agree(values[-1], values[:-1].sum(axis=0), len(values), share=0).all()
    return bool(len(values) > 3 and values[-1].any() and is_sum)


def own_lines(block: Block, keeps_blanks: bool = False) -> list[int]:
    """The rows of a list that sets its own lines: all but its notes, its totals and its "of which" lines."""
    rows, labels = list(range(block.shape[0])), block.rows
    if not labels.labelled or len(rows) == 1:
        return rows
    used = np.flatnonzero((block.used | (block.kinds == Kind.NO_VALUE)).any(axis=1)).tolist()
    rows = [row for row in rows if row in used or (keeps_blanks and _is_unfilled(labels[row], row, used))]
    lines = [row for row in rows if not (vocabulary.is_surely_total(labels[row]) or words.is_part(labels[row]))]
    plain = [row for row in lines if not is_called_total(labels[row])]
    return [row for row in lines if row in plain or len(plain) < 2 or not repeats(block, row, plain)] or rows


def _is_unfilled(label: Label, row: int, used: list[int]) -> bool:
    """Among the figures, a label without one may be a line that was not filled in."""
    return bool(label.text) and not words.is_note(label.text) and row <= max(used, default=row) + 1


def check_no_hidden_total(block: Block, total: float | None) -> None:
    """Refuse a list that sets its own lines, with a sum of some under a label that does not say so.

    Long figures prove a sum by their digits. Among round ones sums are common, as in 20, 30, 50: it takes another sign.
    """
    values, count = block.numbers, len(block.rows)
    tolerance, suspects = Tolerance.of(values), _suspects(block, total)
    ends = [row for row, lines in ((count - 1, values), (0, values[::-1])) if ends_in_its_sum(lines)]
    totals = [row for row in ends if float(f"{values[row, 0]:.{_TELLING_DIGITS - 1}g}") != values[row, 0]]
    are_three_shares = count == 3 and np.isclose(values[:, 0].sum(), (1, 100), BALANCED).any()  # such as 1/6, 1/3, 1/2
    runs = {} if count < 3 or are_three_shares else find_runs(values[:, :1], range(count), suspects, tolerance)
    totals += [row for row, run in runs.items() if len(run) > 1 and tolerance.adds_up(values[row], values[[*run]], 0)]
    for row in totals:
        raise InputError(
            f"{block.where(row, 0)} holds {amount(values[row, 0])}, the sum of other figures, and would count twice. "
            'Leave it out, or label it "Total". If it is no total, put the lines in another order.'
        )


def _suspects(block: Block, total: float | None) -> Mask:
    """The lines without which the list adds up to its printed total, or to 100; and those that head two others."""
    figures, labels = block.numbers[:, 0], block.rows.labels
    beside = ((labels[max(row - 2, 0) : row], labels[row + 1 : row + 3]) for row in range(len(labels)))
    are_heads = [
        any(len(near) == 2 and all(_heads(label, other) for other in near) for near in sides)
        for label, sides in zip(labels, beside, strict=True)
    ]
    return np.asarray(np.isclose(figures, figures.sum() - (100 if total is None else total), BALANCED) | are_heads)


def _heads(label: Label, part: Label) -> bool:
    """As H does H49; Transport, Rail transport; Rail and road, Rail; and TRANSPORT, Rail."""
    ours, theirs = (set(words.plain(own.name).split()) for own in (label, part))
    by_words = bool(ours and theirs) and (ours < theirs or theirs < ours)
    by_capitals = label.name.isupper() and not is_code(label.name) and not part.name.isupper()
    return by_words or by_capitals or (bool(label.code) and part.code.startswith(label.code))
