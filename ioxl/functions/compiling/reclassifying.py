"""Moving a table to a new classification, by a concordance in which old and new sectors may both be split."""

from typing import Annotated, NamedTuple

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.levels import axis_from_texts
from ioxl.cells.labels.spelling import key
from ioxl.compilation.balancing import UnbalancedError, gras
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.merging import ANY_TABLE, listed_lines, listed_table
from ioxl.functions.compiling.result_labels import GROUP, compiled_table
from ioxl.functions.plausibility import not_negative
from ioxl.registry.argument_kinds import Choice
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.by_line import ByLine
from ioxl.shapes.mapping import is_aside, is_heading
from ioxl.shapes.over import Over
from ioxl.shapes.records import Record, Records
from ioxl.shapes.table import AnyOrSquare
from ioxl.tables.tolerance import Tolerance

_ROUNDED_SHARES = 0.011  # three thirds, printed to two decimals, come to 0.99


class Links(NamedTuple):
    """``shares`` is old by new lines: 0 where there is no link, and NaN where one has no share."""

    lines: list[int]  # of the table
    old: Axis
    new: Axis
    shares: Floats


def _links(records: list[Record], table: AnyOrSquare) -> Links:
    over = listed_lines(table)
    records = [own for own in records if over.knows(own.texts["Old"]) or not is_aside(list(own.texts.values()))]
    if records and not over.knows(records[0].texts["Old"]) and is_heading(records[0].texts["Old"]):
        records = records[1:]
    news = list({key(own.texts["New"]): own.texts["New"] for own in records}.values())
    olds = [over.one(own.texts["Old"], own.where) for own in records]
    lines, places = sorted(set(olds)), {key(text): k for k, text in enumerate(news)}
    shares, rows = np.zeros((len(lines), len(news))), {line: k for k, line in enumerate(lines)}
    for record, line in zip(records, olds, strict=True):
        cell, share = (rows[line], places[key(record.texts["New"])]), record.numbers["Share"]
        if not record.texts["New"] or share < 0:
            raise InputError(f"{record.where} needs a new sector, and a share of 0 or more if it gives one.")
        if shares[cell]:
            raise InputError(f"{record.where} links the same two sectors a second time. List each link once.")
        shares[cell] = share
    if not lines:
        raise InputError("concordance has only its headings. List each old sector with its new one.")
    return Links(lines, over.labels.take(lines), axis_from_texts(news), shares)


@worksheet_function(
    GROUP,
    Example(
        {
            "table": [
                ["", "Post", "Media", "Households"],
                ["Post", 10, 40, 50],
                ["Media", 20, 60, 120],
                ["Value added", 70, 100, None],
                ["Output", 100, 200, None],
            ],
            "concordance": [["Old", "New"], ["Post", "Transport"], ["Post", "Information"], ["Media", "Information"]],
            "totals": [["Transport", 30], ["Information", 270]],
        },
        {(1, 1): 0.9, (1, 2): 14.1, (1, 3): 15, (3, 1): 21, (4, 2): 270},
        source="By hand: transport is three tenths of post, so it sells itself 0.3 × 0.3 × 10.",
    ),
)
def ioreclass(
    table: Annotated[AnyOrSquare, ANY_TABLE],
    concordance: Annotated[
        Links,
        Records(
            "A row for each link, under the headings Old, New and perhaps Share: the part of the old sector that goes "
            "to the new one.",
            ("Old", "New", "Share"),
            ("Share",),
            needed=2,
            then=_links,
        ),
    ],
    axis: Annotated[
        str, Choice('Which lines change: "both" (the default), "rows" or "columns".', ("both", "rows", "columns"))
    ] = "both",
    totals: Annotated[
        Floats | None,
        ByLine(
            "Each new sector's output, from which the shares are found where they are not known.",
            lambda concordance: Over(concordance.new, "new sector", "concordance"),
            check=not_negative,
        ),
    ] = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """A table in a new classification, by a concordance that may both split and merge its sectors.

    With `B` the shares, old sectors by new, the flows become `B'ZB`, final uses `B'f` and primary inputs `vB`. Every
    total is kept, and a balanced table stays balanced. Each part of an old sector is taken to buy and sell as the
    whole does; `IOSPLIT` can use what is known of one.

    An old sector's shares add up to 1, or to 100. One that goes whole to one new sector needs none. With `totals`, the
    links are scaled by RAS until each new sector has its output. In a table that is not symmetric, the totals are the
    sums of the new rows, or of the new columns where no rows change. The new lines come in the concordance's order.
    Other lines are kept or dropped as by `IOMERGE`, which is the case with no sector split.
    """
    links = concordance
    if not table.table.block.labelled:
        raise InputError("table has no labels for the concordance to go by. Select it with them.")
    listed = {line: k for k, line in enumerate(links.lines)}
    values, rows, columns, down, across, sizes = listed_table(table, listed, "concordance")
    down, across = {} if axis == "columns" else down, {} if axis == "rows" else across
    if not down and not across:
        raise InputError(f'axis is "{axis}", and concordance lists none of the table\'s {axis}. Leave axis out.')
    shares = _stated_shares(links, is_fitted=totals is not None)
    if totals is not None:
        shares = _fitted(links, shares, _sums(values, down, across, len(listed)) if sizes is None else sizes, totals)
    (left, rows), (right, columns) = _moved(rows, down, links, shares), _moved(columns, across, links, shares)
    return compiled_table(left.T @ values @ right + 0.0, rows, columns, labels)


def _stated_shares(links: Links, is_fitted: bool) -> Floats:
    """Each old sector's add up to 1. Those that are to be fitted start out equal."""
    shares = links.shares.copy()
    for label, own in zip(links.old, shares, strict=True):
        blank, count = np.isnan(own), np.count_nonzero(own)
        if blank.sum() == count > 0 and (is_fitted or count == 1):
            own[blank] = 1 / count
        elif blank.any():
            raise InputError(
                f"concordance divides {quote(label.text)} among {count} new sectors. Give each of them its Share, or "
                "give none and the new sectors' output in totals."
            )
        if min(abs(own.sum() - 1), abs(own.sum() / 100 - 1)) > _ROUNDED_SHARES:
            raise InputError(
                f"concordance: the shares of {quote(label.text)} add up to {amount(own.sum())}. Each is a part of the "
                "old sector, so they must add up to 1."
            )
    return shares / shares.sum(axis=1, keepdims=True)


def _sums(values: Floats, down: dict[int, int], across: dict[int, int], count: int) -> Floats:
    """Each listed line's sum: as a row if it is one."""
    sizes = np.zeros(count)
    for listed, sums in ((across, values[list(down) or slice(None)].sum(axis=0)), (down, values.sum(axis=1))):
        sizes[list(listed.values())] = sums[list(listed)]
    return sizes


def _fitted(links: Links, shares: Floats, old: Floats, new: Floats) -> Floats:
    noise = Tolerance.of(np.append(old, new)[None]).rounding(len(old) + len(new))
    try:
        amounts = gras(shares, old, new, noise=noise)
    except UnbalancedError as error:
        names = links.old.take(np.flatnonzero(error.rows)) + links.new.take(np.flatnonzero(error.columns))
        raise InputError(
            f"totals cannot be met on the concordance's links: a gap of {amount(abs(error.gap))} is left in "
            f"{listing(names.shown())}. Linked sectors must have the same output, old and new. "
            "Correct the totals, or add a link."
        ) from None
    sums = amounts.sum(axis=1, keepdims=True)
    return np.where(sums != 0, amounts / sums, shares)


def _moved(axis: Axis, listed: dict[int, int], links: Links, shares: Floats) -> tuple[Floats, Axis]:
    """The matrix from an axis's old lines to its new ones, and their labels. New sectors stand where the old did."""
    others = [line for line in range(len(axis)) if line not in listed]
    new = np.flatnonzero((links.shares[list(listed.values())] != 0).any(axis=0))
    kept = {key(axis[line].text) for line in others}
    for label in (label for label in links.new.take(new) if key(label.text) in kept):
        raise InputError(f"concordance: {quote(label.text)} names a new sector and another line too. Rename it.")
    before = [line for line in others if line < min(listed, default=0)]
    matrix = np.zeros((len(axis), len(new) + len(others)))
    matrix[list(listed), len(before) : len(before) + len(new)] = shares[list(listed.values())][:, new]
    matrix[others, np.arange(len(others)) + len(new) * (np.arange(len(others)) >= len(before))] = 1
    labels: list[Label] = [*axis.take(before), *links.new.take(new), *axis.take(others[len(before) :])]
    return matrix, Axis(labels) if axis.labelled else axis
