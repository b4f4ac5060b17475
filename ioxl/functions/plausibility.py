"""Lists that can be read, and that no economy has: the wrong line of the table, or a figure that cannot be."""

from collections.abc import Callable

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Line
from ioxl.cells.labels import vocabulary, words
from ioxl.errors import InputError, amount, quote
from ioxl.shapes.by_line import Vectors
from ioxl.shapes.gate import admit
from ioxl.shapes.inspected import is_last_row
from ioxl.shapes.table import AROUND
from ioxl.tables.square import closed_on
from ioxl.tables.square.findings import contradictions
from ioxl.tables.square.slips import Audit
from ioxl.tables.table import Fault, Table

_OTHER_OUTPUT = (0.5, 3.0)  # the median sector's, over its output in the table: total supply, or another year's
_INPUTS = words.VALUE_ADDED | words.WAGES | words.SURPLUS | words.TAXES
_KIN = {"row": _INPUTS, "column": vocabulary.FINAL_USE}
_CALLED = {"row": "a row of costs", "column": "a final use"}


def is_output(found: Vectors) -> None:
    """Refuse an output that the table contradicts. Total supply, which adds imports to it, passes."""
    table, levels = found.over.table, found.values[0]
    assert table is not None
    is_last_row(found)
    own = table.printed_output
    if own is not None and np.allclose(levels, own):
        return
    _check_is_output(found, table, own)
    admit(contradictions(Audit(closed_on(table, levels), levels), is_given=True), AROUND)


def _check_is_output(found: Vectors, table: Table, own: Floats | None) -> None:
    argument, levels = found.argument, found.values[0]
    cure = f"Leave {argument} out, or check the order of the arguments."
    lines = _around(table, found, "row")
    # An input or a use may lie beside others that complete it, as value added does beside total inputs.
    if lines and all(_is_outside(table, line) or words.JOBS(table.label(line)) for line in lines):
        cure = cure if own is not None else "Give each sector's total output, or check the order of the arguments."
        named = quote(table.label(lines[0]).text)
        raise InputError(f"{argument} is the {lines[0].noun} {named}, which is not output. {cure}")
    is_proved = bool(table.rows.closes or table.columns.closes)
    if own is None or not is_proved or any(words.OUTPUT(table.label(line)) for line in lines):
        return
    if np.allclose(np.sort(levels), np.sort(own)):
        raise InputError(
            f"{argument} has the figures of {table.argument}'s own output in another order. Leave {argument} out, or "
            "select it with its labels."
        )
    ratio = np.median(levels[own > 0] / own[own > 0]) if (own > 0).any() else 1.0
    if not _OTHER_OUTPUT[0] <= ratio <= _OTHER_OUTPUT[1]:
        raise InputError(
            f"{argument} adds up to {amount(levels.sum())}, but the lines of {table.argument} add up to an output of "
            f"{amount(own.sum())}. {cure}"
        )


def has_domestic_flows(found: Vectors) -> None:
    """A factor is earned or used at home, so imports in the flows would overstate its effect."""
    assert found.over.table is not None
    admit(finding for finding in found.over.table.findings if finding.fault == Fault.IMPORTS)


def is_cost(found: Vectors) -> None:
    _check_side(found, "row")


def is_final_use(found: Vectors) -> None:
    _check_side(found, "column")


def _check_side(found: Vectors, noun: str) -> None:
    """Refuse a final use where a row of primary inputs is meant, and the reverse."""
    table = found.over.table
    assert table is not None
    for line in _around(table, found, noun):
        label, lines = table.label(line), table.lines(line.noun)
        is_other = _KIN[line.noun](label) or (lines.closes and lines.signs[line.place] > 0)
        if line.noun != noun and not _KIN[noun](label) and is_other:
            raise InputError(
                f"{found.argument} is the {line.noun} {quote(label.text)}, {_CALLED[line.noun]}, and {_CALLED[noun]} "
                "is needed. Check the order of the arguments."
            )


def _around(table: Table, found: Vectors, prefer: str) -> list[Line]:
    """The lines around the flows that an argument names, or whose cells it holds."""
    return [line for lines in found.sources(prefer) for line in lines if line.place in table.lines(line.noun).others]


def _is_outside(table: Table, line: Line) -> bool:
    """Whether a line is a primary input or a final use, or adds up only those."""
    lines, label = table.lines(line.noun), table.label(line)
    if words.OUTPUT(label):
        return False
    if terms := lines.totals.get(line.place):
        return set(terms) <= set(lines.others)
    return bool(lines.closes and lines.signs[line.place]) or _INPUTS(label) or vocabulary.FINAL_USE(label)


def other_units(name: str, size: float, other: str, whole: float, cure: str = "") -> InputError:
    """For two sums that are too far apart for any economy."""
    return InputError(
        f"{name} comes to {amount(size)}, and {other} to {amount(whole)}, so the two seem to be in different units. "
        + (cure or f"Give {name} in the table's units.")
    )


def between(least: float, most: float, cure: str) -> Callable[[Vectors], None]:
    """A check that every figure given lies from ``least`` to ``most``."""

    def check(found: Vectors) -> None:
        for vector, line in np.argwhere((found.values < least) | (found.values > most)).tolist():
            raise InputError(
                f"{found.argument} is {amount(found.values[vector, line])} for {found.over.name(line)}. {cure}"
            )

    return check


not_negative = between(0, np.inf, "Give a number of 0 or more.")
is_fraction = between(0, 1, "Give a fraction from 0 to 1, such as 0.25 for a quarter.")


def is_size(found: Vectors) -> None:
    not_negative(found)
    if not found.values.any():
        raise InputError(f"{found.argument} is zero for every sector. Select the figure of each sector.")
