"""Cutting a range, as an office prints it, into its headings, its stub and a block of numbers."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ioxl.arrays import Floats, Indices, Mask
from ioxl.cells.block import Block, Source
from ioxl.cells.grid import Grid, Kind, is_numbered, label_text, labelled_sides, read_grid
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.codes import is_code, is_numbering
from ioxl.cells.labels.levels import axis_from_levels
from ioxl.cells.margins import Margins, find_margins, is_ruler
from ioxl.cells.numbers import is_amount
from ioxl.errors import InputError, quote, shorten

Levels = tuple[tuple[str, ...], ...]


class SeveralTablesError(InputError):
    """Tables one above another, each under its own headings."""

    def __init__(self, message: str, parts: list[Grid]) -> None:
        super().__init__(message)
        self.parts = parts


def cut_block(value: Any, argument: str, strict: bool = True) -> Block:
    """A range, array or DataFrame as a Block. Unless ``strict`` is off, every cell of the body must be a number."""
    parts = frame_parts(value)
    matrix = from_parts(argument, *parts) if parts else from_grid(read_grid(value, argument))
    _check_corner(matrix)
    if strict:
        matrix.checked()
    return matrix


def _check_corner(matrix: Block) -> None:
    """An amount typed as text in the first cell would make headings of its whole row and column."""
    _, rows, columns, grid, *_ = matrix.source
    if grid is not None and min(matrix.shape) > 0:
        row, column = int(rows[0]) - 1, int(columns[0]) - 1
        if min(row, column) > 0 and grid.kinds[row, column] == Kind.TEXT and is_amount(grid.text(row, column)):
            raise grid.refusal(row, column)


def frame_parts(value: Any) -> tuple[Floats, Levels, Levels] | None:
    """The numbers and labels of a DataFrame that already has them apart, without a copy."""
    if isinstance(value, pd.Series):
        index = value.index
        if index.nlevels == 1 and (is_numbered(index) or index.dtype.kind not in "iu"):
            return None
        # As cells, labels that are numbers would pass for amounts.
        parts = frame_parts(value.to_frame("" if value.name is None else value.name))
        return parts and (parts[0], parts[1], () if value.name is None else parts[2])
    if not isinstance(value, pd.DataFrame) or value.empty or is_numbered(value.columns):
        return None
    if (is_numbered(value.index) and 0 in value.index) or not all(dtype.kind in "fiu" for dtype in set(value.dtypes)):
        return None

    def levels(index: pd.Index) -> Levels:
        return tuple(tuple(map(label_text, index.get_level_values(d).tolist())) for d in range(index.nlevels))

    plain = all(isinstance(dtype, np.dtype) for dtype in set(value.dtypes))
    values = value.to_numpy(dtype=np.float64) if plain else value.to_numpy(dtype=np.float64, na_value=np.nan)
    return values, levels(value.index), levels(value.columns)


def frame_places(frame: pd.DataFrame, matrix: Block) -> tuple[Indices, Indices]:
    """Where in ``frame`` the rows and columns of ``cut_block(frame)`` lie; below 0 for a line of its own labels."""
    if matrix.source.grid is None:
        return np.arange(matrix.shape[0]), np.arange(matrix.shape[1])
    has_heading, has_stub = labelled_sides(frame)
    top, left = matrix.source.grid.origin
    return (
        matrix.source.rows + top - has_heading * frame.columns.nlevels,
        matrix.source.columns + left - has_stub * frame.index.nlevels,
    )


def from_parts(argument: str, values: Floats, rows: Levels, columns: Levels) -> Block:
    down = axis_from_levels(rows)
    across = down if columns == rows else axis_from_levels(columns) if columns else Axis.counted(values.shape[1])
    matrix = Block(values, down, across, Source.whole(argument, values.shape))
    is_plain = matrix.all_numbers or not np.isinf(values).any()
    return matrix if is_plain else replace(matrix, values=np.where(np.isfinite(values), values, np.nan))


def from_grid(grid: Grid, margins: Margins | None = None) -> Block:
    height, width = grid.shape
    if not height or not width:
        raise InputError(f"{grid.argument} is empty. Select the cells that hold it.")
    if width > 1 and (grid.kinds[0, 0], grid.kinds[0, 1]) == (Kind.ERROR, Kind.TEXT) and grid.kinds.all():
        said = shorten(grid.text(0, 1), 170).rstrip(".")
        raise InputError(f"{grid.argument} is the error of another formula. Mend that first. It says: {said}.")
    if not grid.kinds.any():
        return bare_block(grid)
    margins = margins or find_margins(grid)
    top, left = margins.top, margins.left
    if top >= height:
        raise InputError(f"{grid.argument} holds {quote(grid.text(0, 0))} and no numbers. Select the numbers too.")
    rows, columns = _body_rows(grid, margins), np.arange(left, width)
    headings, title = _headings(grid, margins)
    if headings:  # spacers, and notes beside the table
        named = np.array([any(cells) for cells in zip(*headings, strict=True)])
        keep = named | margins.figures[top:, left:].any(axis=0)
        keep[-3:] &= [not _repeats_stub(grid, rows, column, left) for column in columns[-3:].tolist()]
        columns, headings = columns[keep], [np.array(level, dtype=object)[keep].tolist() for level in headings]
    if not rows.size or not columns.size:
        raise InputError(f"{grid.argument} holds no numbers. Select the numbers with their labels.")
    stub = [level for c in range(left) if any(level := _without_zeros([grid.text(r, c) for r in rows.tolist()]))]
    return Block(
        grid.values(rows, columns),
        axis_from_levels(stub) if stub else Axis.counted(len(rows)),
        _column_axis(headings) if headings else Axis.counted(len(columns)),
        Source(grid.argument, rows, columns, grid, title),
    )


def _repeats_stub(grid: Grid, rows: Indices, column: int, left: int) -> bool:
    """Whether a column at the right holds the rows' labels again, as wide tables do."""
    texts = [[grid.text(row, own) for row in rows[:30].tolist()] for own in (column, *range(left))]
    return any(
        len({a for a, b in zip(texts[0], stub, strict=True) if a and a in (b, b.split(":")[0])})
        > max(1, len(set(texts[0])) / 2)
        for stub in texts[1:]
    )


def _without_zeros(labels: list[str]) -> list[str]:
    """One 0 may be a code; several are links to blank cells."""
    return ["" if text == "0" else text for text in labels] if labels.count("0") > 1 else labels


def bare_block(grid: Grid) -> Block:
    """Every cell as a number, with none taken for a label."""
    rows, columns = np.arange(grid.shape[0]), np.arange(grid.shape[1])
    axes = Axis.counted(len(rows)), Axis.counted(len(columns))
    return Block(grid.values(rows, columns), *axes, Source.whole(grid.argument, grid.shape, grid))


def _body_rows(grid: Grid, margins: Margins) -> Indices:
    """The rows below the headings, without spacers, notes and headings repeated on a new page."""
    top, left = margins.top, margins.left
    figures, wordy = (mask[:, left:].sum(axis=1) for mask in (margins.figures, margins.words))
    labelled = (grid.kinds[:, :left] != Kind.BLANK).any(axis=1) & (grid.kinds[:, :left] != Kind.NAN).any(axis=1)
    last = int(np.flatnonzero(figures)[-1]) if figures.any() else len(figures) - 1
    keep = np.ones(len(figures), dtype=bool)
    if left:
        keep = labelled | (figures > 0)
        if top and not labelled[top] and not np.isin(grid.kinds[top], (Kind.NUMBER, Kind.DIGITS)).any():
            keep[top] = False  # the columns' units, with a dash for none
    elif top:
        keep[last + 1 :] = wordy[last + 1 :] == 0
    keep[:top] = False

    def texts(row: int) -> list[str]:
        return [grid.text(row, column) for column in range(left, min(grid.shape[1], left + 50))]

    worded = [r for r in range(top, last) if wordy[r] > 1 and len(set(texts(r)) - {""}) > 1 and figures[top:r].any()]
    headings = list(map(texts, range(top))) if worded else []  # they may be mostly codes that are numbers
    again = [r for r in worded if wordy[r] > figures[r] and wordy[r] >= figures[r + 1 : r + 6].max() / 2]
    again = sorted({*again, *(r for r in worded if texts(r) in headings)})
    if again and top:
        names = [tuple(grid.text(r, c) for c in range(left)) for r in range(top, last + 1) if figures[r] > wordy[r]]
        if len(set(names)) < len(names) - 1 or any(texts(r) not in headings for r in again):
            _refuse_several_tables(grid, [top - 1, *again], figures > wordy, left)
        keep[again] = False
    return np.flatnonzero(keep)


def _refuse_several_tables(grid: Grid, headings: list[int], is_data: Mask, left: int) -> None:
    starts = headings[:1] + [row for before, row in pairwise(headings) if is_data[before:row].sum() > 1]
    if len(starts) < 2:
        return

    def describe(row: int) -> str:
        title = max((grid.text(r, 0) for r in range(row, max(-1, row - 4), -1) if not is_data[r] or r == row), key=len)
        return f"{row + grid.origin[0] + 1}" + (f" ({shorten(title, max(8, 120 // len(starts)))})" if title else "")

    # A table's titles and codes stand between its headings and the last labelled figures of the one above.
    is_data = is_data & (grid.kinds[:, : max(left, 1)] != Kind.BLANK).any(axis=1)
    tops = [0, *(int(np.flatnonzero(is_data[:start]).max(initial=0)) + 1 for start in starts[1:]), grid.shape[0]]
    raise SeveralTablesError(
        f"{grid.argument} holds {len(starts)} tables. Select just one. Their headings are in rows "
        f"{', '.join(map(describe, starts[:8]))}.",
        [grid.part(top, bottom, 0, grid.shape[1]) for top, bottom in pairwise(tops)],
    )


def _headings(grid: Grid, margins: Margins) -> tuple[list[list[str]], str]:
    """The rows of column labels, and the text above them."""
    top, left, width = margins.top, margins.left, grid.shape[1]
    used = grid.used[:top, left:].sum(axis=1)
    rows = np.flatnonzero(used >= min(2, width - left))[-6:] if used.any() else np.arange(0)
    if width - left == 1 or (not rows.size and used.any() and left):
        rows = np.flatnonzero(used)[-1:]
    rows = np.array([row for row in rows.tolist() if not is_ruler(grid, row, left)] or rows, dtype=np.intp)
    levels = [_without_zeros([grid.text(row, column) for column in range(left, width)]) for row in rows.tolist()]
    for row in np.flatnonzero(used == 1)[::-1].tolist() if levels else ():  # a heading merged down over several rows
        column = int(np.argmax(grid.kinds[row, left:] != Kind.BLANK))
        if not any(level[column] for level in levels) and margins.figures[top:, left + column].any():
            levels[-1][column] = grid.text(row, left + column)
    title = " ".join(grid.text(r, c) for r in range(min(top, 30)) for c in range(min(width, max(left, 1))))
    return levels, " ".join(title.split())


def _column_axis(levels: list[list[str]]) -> Axis:
    """A heading that spans several columns names their group, and not the first of them."""
    levels = [list(level) for level in levels]
    groups = [""] * len(levels[0])
    for depth, level in enumerate(levels[:-1]):
        below = [any(cells) for cells in zip(*levels[depth + 1 :], strict=True)]
        lowest = [text for text in levels[-1] if text]
        if all(map(is_numbering, levels[depth + 1 :])):
            continue
        if len(set(lowest)) < 0.8 * len(lowest):
            continue  # regions over repeated sectors: there the group is part of the label
        group = ""
        for column, text in enumerate(list(level)):
            spans = column + 1 < len(level) and not level[column + 1] and below[column] and below[column + 1]
            if text:
                group = text if spans and not is_code(text) else ""
                level[column] = "" if group else text
            groups[column] = group or groups[column]
    axis = axis_from_levels(levels)
    labels = []
    for label, group in zip(axis, groups, strict=True):
        if group and words.JUST_TOTAL(label.name) and not label.code:
            label = label._replace(name=f"{group}, {label.name}", parts=(group, f"{group} {label.name}", label.name))
        labels.append(label._replace(group=group) if group else label)
    return Axis(labels)
