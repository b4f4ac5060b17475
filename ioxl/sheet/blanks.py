"""Some builds of Excel send each blank cell of a range to xlwings Lite as 0. The labels show which zeros those were."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ioxl.arrays import Mask
from ioxl.functions import find
from ioxl.shapes.argument import Either
from ioxl.shapes.inspected import Inspected
from ioxl.shapes.pair import LoneUse, SupplyOfPair, UseOfPair
from ioxl.shapes.table import AnyTable, SocialAccounts, Square

# Among their figures a blank counts as 0, so nothing is lost by taking a true 0 for one.
_TABLES = (Square, SocialAccounts, AnyTable, Inspected, SupplyOfPair, UseOfPair, LoneUse)


def restore_blanks(name: str, arguments: Sequence[Any]) -> list[Any]:
    """A function's arguments, with None for each 0 that was a blank."""
    definition = find(name)
    kinds = [parameter.kind for parameter in definition.parameters] if definition else []
    kinds = [kind.first if isinstance(kind, Either) else kind for kind in kinds]
    return [_restored(rows, isinstance(kind, _TABLES)) for rows, kind in zip(arguments, kinds, strict=False)]


def _restored(rows: Any, is_table: bool) -> Any:
    """A 0 was a blank if it stands where a label would, or in a line that has neither label nor figure.

    Every 0 stays in a range that has no text, or that has a true blank and so came whole.
    """
    if not isinstance(rows, list) or any(None in row or "" in row for row in rows):
        return rows
    texts = np.array([[isinstance(cell, str | bool) for cell in row] for row in rows])
    if not texts.any():
        return rows
    cells = np.array(rows, dtype=object)
    zeros = (cells == 0) & ~texts
    figures = ~zeros & ~texts
    if not figures.any():  # only names, whose figures may be the zeros: so only a margin that cannot be them
        below, beside = _unused_rows(zeros, False), _unused_rows(zeros.T, False)
        is_padded = below.any() and beside.any()
        blanks = (below[:, None] & (is_padded or (~below).sum() > 1)) | (beside & is_padded)
    elif 1 in cells.shape:  # a lone list, whose last figures may well be 0
        return rows
    else:
        headings, stub = _label_rows(texts, figures), _label_rows(texts.T, figures.T)
        down, across = headings | _unused_rows(zeros, stub.any()), stub | _unused_rows(zeros.T, headings.any())
        blanks = zeros & (down[:, None] | across)
        if is_table and (blanks.any() or zeros.all(axis=0).any() or zeros.all(axis=1).any()):
            blanks = zeros  # an office leaves blanks among its titles and notes too, where no rule would find them
    cells[blanks] = None
    return cells.tolist()


def _label_rows(texts: Mask, figures: Mask) -> Mask:
    """The first run of rows that have text over most columns of figures, and the titles above them."""
    is_heading = texts[:, figures.any(axis=0)].mean(axis=1) > 0.5
    found = np.zeros(len(texts), dtype=bool)
    if is_heading.any():
        first = int(is_heading.argmax())
        found[first:] = np.logical_and.accumulate(is_heading[first:])
        found[:first] = figures[:first].sum(axis=1) <= texts[:first].sum(axis=1)
    return found


def _unused_rows(zeros: Mask, has_labels: bool | np.bool_) -> Mask:
    """Those that are all 0: anywhere if a row in use would have a label, and otherwise only at the end."""
    is_empty = np.asarray(zeros.all(axis=1))
    return is_empty if has_labels else np.logical_and.accumulate(is_empty[::-1])[::-1]
