"""A new pair of tables, laid out as the user's were; and the proof that it balances."""

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.block import Line
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.levels import axis_from_texts
from ioxl.cells.labels.pairing import match
from ioxl.cells.labels.vocabulary import stated_role
from ioxl.compilation.accounts import Accounts, Role
from ioxl.errors import InputError, amount
from ioxl.functions.compiling.result_labels import compiled_table, joined
from ioxl.shapes.pair import attempt
from ioxl.tables.supply_use.pair import Pair
from ioxl.tables.supply_use.reader import read_pair
from ioxl.tables.supply_use.roles import role_name
from ioxl.tables.supply_use.use import add_up, rows_below
from ioxl.tables.table import Lines, Table

_WORDS = {
    Role.IMPORTS: words.IMPORTS | vocabulary.ADJUSTMENT,
    Role.TAX: vocabulary.TAX,
    Role.ADJUSTMENT: vocabulary.ADJUSTMENT,
}
_ALWAYS, _UNNAMED, _ACCOUNT, _SECTOR = range(4)
_BALANCED = 1e-8  # of the amounts in an identity, and of all output: ten times what the methods themselves allow


def readable_names(
    pair: Pair, values: list[Floats], style: str | None, as_one: bool = False
) -> list[tuple[Axis, Axis]]:
    """Each table's rows and columns, with as few roles added to their labels as lets ``values`` be read as ``pair``.

    A result has no totals, and perhaps only codes, so it may lack what showed a role. ``as_one`` gives supply the
    labels that use has for the sectors, and labels to bare lines.
    """
    plain = [(table.rows.names, table.columns.names) for table in pair.tables]
    is_stated = any(label.role for table in pair.tables for label in table.rows.labels + table.columns.labels)
    if not (is_stated or all(axis.labelled for axes in plain for axis in axes)):
        return plain

    def names(table: Table, noun: str, as_one: bool, level: int) -> Axis:
        lines, theirs = table.lines(noun), pair.use.lines(noun)
        labels = [_written(lines, place) for place in lines.counted]
        if as_one and len(lines.sectors) == len(theirs.sectors):
            labels[: len(lines.sectors)] = [_written(theirs, place) for place in theirs.sectors.tolist()]
        for k, line in enumerate(Line(noun, place) for place in lines.counted):
            if _need(table, line) <= level and not stated_role(Label.called(text := labels[k].shown(style))):
                labels[k] = Label.called(f"{text} [{role_name(table, line)}]")
        return Axis(labels)

    for theirs, ours, count in zip(*plain, pair.use.flows.shape, strict=True):  # they may have been paired by figures
        texts = (axis_from_texts(axis.shown(style)[:count]) for axis in (ours, theirs))
        as_one = as_one or (pair.has_industries and match(*texts) != list(range(count)))
    found: list[tuple[Axis, Axis]] = []
    for step in ((as_one, _ALWAYS), (as_one, _UNNAMED), (True, _UNNAMED), (True, _ACCOUNT), (True, _SECTOR)):
        tried, found = found, [(names(table, "row", *step), names(table, "column", *step)) for table in pair.tables]
        frames = (compiled_table(own, *axes, style) for own, axes in zip(values, found, strict=True))
        if found != tried and (style == "none" or _is_same(attempt(read_pair, *frames), pair)):
            break
    return found


def _written(lines: Lines, place: int) -> Label:
    label = lines.labels[place]
    return label if lines.labels.labelled and label.text else Label.called(f"{lines.noun.title()} {place + 1}")


def _need(table: Table, line: Line) -> int:
    """How soon a line's role is added to its label. No balance tells exports from other final uses."""
    lines, label = table.lines(line.noun), table.label(line)
    role, is_negated = lines.roles[line.place], lines.signs[line.place] < 0
    if role in (Role.PRODUCT, Role.INDUSTRY):
        return _SECTOR
    if label.role == "exports" and not words.EXPORTS(label):
        return _ALWAYS
    is_deducted = is_negated and not vocabulary.is_subsidy(Label.called(label.text))
    return _UNNAMED if role in _WORDS and (is_deducted or not _WORDS[role](label.text)) else _ACCOUNT


def _is_same(again: Pair | InputError, pair: Pair) -> bool:
    if isinstance(again, InputError) or any(finding.lines for finding in again.findings):
        return False
    return all(
        np.array_equal(new.rows, old.rows)
        and np.array_equal(new.columns, old.columns)
        and np.array_equal(new.values, old.values)
        for new, old in zip(again.accounts.sides, pair.accounts.sides, strict=True)
    )


def result_names(pair: Pair, labels: str | None) -> list[tuple[Axis, Axis]]:
    """The labels of a result in the pair's layout. Proving them takes a second reading, so each pair does it once."""
    tables, memo, key = pair.tables, pair.use.memo, f"names by {labels}"
    if _is_a_result(pair, labels):
        return [(table.rows.names, table.columns.names) for table in tables]
    if memo.get(key, [None])[0] is not pair:
        memo[key] = pair, readable_names(pair, [table.cells for table in tables], labels)
    return memo[key][1]


def _is_a_result(pair: Pair, style: str | None) -> bool:
    """Whether it has the very labels and lines that its result will have, which its own reading has then proved."""
    every = pair.supply.rows, pair.supply.columns, pair.use.columns, pair.use.rows
    return (
        not pair.supply.block.is_turned
        and all(lines.counted == list(range(len(lines.labels))) for lines in every[:3])
        and all(label.cells == (label.shown(style),) and not label.group for own in every for label in own.labels)
    )


def new_table(pair: Pair, new: Accounts, part: str, labels: str | None, keeps_memo: bool = True) -> pd.DataFrame:
    """The ``new`` figures of ``"supply"`` or ``"use"``, in the signs and under the labels that the pair has."""
    if part == "supply":
        return compiled_table(new.supply.values * pair.supply.signs + 0.0, *result_names(pair, labels)[0], labels)
    return _use_table(pair, new, labels, keeps_memo)


def _use_table(pair: Pair, new: Accounts, labels: str | None, keeps_memo: bool) -> pd.DataFrame:
    """With the subtotals of value added and the row of output added up again."""
    use, counted = pair.use, set(pair.use.rows.counted)
    sums = [row for row, terms in use.rows.totals.items() if terms.keys() <= counted]
    kept = {*counted, *sums, *use.rows.having(Role.OUTPUT)}
    rows = [*use.rows.sectors.tolist(), *(row for row in rows_below(use) if keeps_memo or row in kept)]
    values = use.block.numbers[:, use.columns.counted]
    values[use.rows.counted] = new.use.values * use.signs + 0.0
    values[use.rows.having(Role.OUTPUT)] = np.pad(new.output, (0, len(use.columns.accounts)))
    values = values[rows]
    add_up(use, rows, values)
    down, across = result_names(pair, labels)[1]
    own = dict(zip(use.rows.counted, down, strict=True))
    others = Axis(own.get(row, use.rows.labels[row]) for row in rows[new.products :])
    return compiled_table(values, joined(down.take(range(new.products)), others), across, labels)


def check_balanced(pair: Pair, new: Accounts, cure: str) -> None:
    """The last word, whatever method made the tables."""
    gaps, gross = new.gaps()
    excess = np.abs(gaps) - _BALANCED * (gross + _BALANCED**0.5 * np.abs(new.output).sum())
    if not (excess <= 0).all():
        worst = int(np.argmax(np.nan_to_num(excess, nan=np.inf)))
        raise InputError(
            f"The {pair.identity_name(worst)} cannot be balanced: a gap of {amount(gaps[worst])} stays. {cure}"
        )
