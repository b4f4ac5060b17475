"""Cutting a range into a list: labels down, and a column of figures for each vector.

Every list may have a title, headings, spacers and notes, codes that are numbers, and codes beside names, and may run
down or across. Where the lines that it goes by are known, their labels settle how it is cut.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ioxl.cells.block import Block
from ioxl.cells.cutting import bare_block, frame_parts, from_grid, from_parts
from ioxl.cells.grid import Grid, Kind, read_grid
from ioxl.cells.labels import words
from ioxl.cells.labels.levels import axis_from_levels
from ioxl.cells.margins import YEARS
from ioxl.cells.numbers import is_amount
from ioxl.errors import InputError
from ioxl.shapes.alignment import THE_REST
from ioxl.shapes.over import Over

_MISSING = re.compile(r"n[./]a\.?|tb[cd]|\?+", re.IGNORECASE)
_HEADING_LINES = 5  # the most rows of titles and headings that are selected with a list
_DEEPEST = 30  # rows of a list that runs across, with its titles and notes; more make a table
_MOST_CODES = 0.7  # of a column's numbers: when this many are known codes, the rest are totals or slips


def is_meant_as_figure(text: str) -> bool:
    """Whether text such as ``£100`` or ``n/a`` stands where a number should."""
    return is_amount(text) or bool(_MISSING.fullmatch(text))


def is_unfilled(grid: Grid, over: Over) -> bool:
    """Whether a range is a form that nobody has filled in: headings, and perhaps labels under the first."""
    headings = [grid.text(*cell) for cell in np.argwhere(grid.kinds[:1] == Kind.TEXT).tolist()]
    if grid.used[1:, 1:].any() or len(headings) != grid.used[:1].sum() or len(headings) < 2:
        return False
    return not over.knows(headings[0]) and not any(map(is_meant_as_figure, headings))


def cut_list(value: object, argument: str, over: Over | None, across_first: bool = False) -> Block:
    """The list with its lines down. ``across_first`` settles a square block that no label does."""
    if parts := frame_parts(value):
        block = from_parts(argument, *parts)
    else:
        cells = read_grid(value, argument)
        block = from_grid(cells) if over is None else _with_blank_ends(value, cells, over)
    across = [block.T]
    if (grid := block.source.grid) and grid.other and 1 < grid.shape[0] <= _DEEPEST:
        with suppress(InputError):  # a stub is told from figures more surely than rows of headings are
            across.insert(0, from_grid(turned(grid)))
    views = [*across, block] if across_first and over is not None else [block, *across]
    views = [with_codes(view, over) for view in views]
    view = max(views, key=lambda view: _own_fit(view) if over is None else fit(view, over))
    check_margins(view, over)
    return view


def with_blank_edges(value: object, argument: str, most_rows: int) -> Block | None:
    """A block of bare numbers as it was selected: blank cells at its edges are cells of it. None if it has labels."""
    if not isinstance(value, np.ndarray | list | tuple) or len(value) > most_rows:
        return None
    whole = read_grid(value, argument, trim=False)
    return None if (whole.kinds == Kind.TEXT).any() else bare_block(whole)


def turned(grid: Grid) -> Grid:
    """The cells of a list that runs across, made to run down, without the titles above it and the notes below."""
    rows = np.flatnonzero((grid.used.sum(axis=1) > 1) | (grid.used & (grid.kinds != Kind.TEXT)).any(axis=1))
    return grid.part(int(rows[0]), int(rows[-1]) + 1, 0, grid.shape[1]).T if rows.size else grid.T


def fit(view: Block, over: Over) -> tuple[float, bool, bool]:
    """How well a block's rows stand for these lines: by their labels, then by their number."""
    height, width = view.shape
    known = len(over.match(view.rows))
    known += sum(bool(over.group(label) or THE_REST(label)) for label in view.rows if view.rows.labelled)
    if known < len(over) == width and height < width and not view.columns.labelled:
        known = 0  # a vector's own name that happens to be a sector's
    goes_by_order = not over.strict or not (view.rows.labelled and (over.labels.labelled or (width == len(over) > 1)))
    is_long_enough = over.by_order(height) is not None or (height == len(over) + 1 and width != len(over))
    is_longer = height > width or (view.rows.labelled and height == width == 1)
    return known + over.lean(view), goes_by_order and is_long_enough, is_longer


def _own_fit(view: Block) -> tuple[bool, bool, bool]:
    """One vector, with labels. Two numbers by two could lie either way, and codes that run on show which."""
    codes = [label.text for label in view.rows]
    runs_on = len(codes) == 2 and all(map(str.isdecimal, codes)) and int(codes[1]) - int(codes[0]) == 1
    return int(view.used.any(axis=0).sum()) <= 1, view.rows.labelled, runs_on


def _with_blank_ends(value: object, grid: Grid, over: Over) -> Block:
    """Blank cells at the ends of a list without labels are lines of it, if the range is then just long enough."""
    is_line = min(grid.shape) == 1 and max(grid.shape) == len(over) > 1
    if is_line and not (grid.kinds[0, 0] == Kind.TEXT and over.knows(grid.text(0, 0))):
        block = bare_block(grid)  # with no room for a heading, text in it is a slip
    else:
        block = from_grid(grid)
    if not isinstance(value, list | tuple) or over.match(block.rows) or over.match(block.columns):
        return block
    lengths = [*over.runs, len(over)]
    if len(value) > max(lengths) + _HEADING_LINES or (len(over) in block.shape and not over.runs):
        return block
    blocks = [block, *_untrimmed(read_grid(value, grid.argument, trim=False), grid, block.labelled)]
    return next((own for length in lengths for own in blocks if length in own.shape), block)


def _untrimmed(whole: Grid, grid: Grid, labelled: bool) -> Iterator[Block]:
    (top, left), (height, width) = grid.origin, grid.shape
    for part in (whole.part(top, top + height, 0, whole.shape[1]), whole.part(0, whole.shape[0], left, left + width)):
        with suppress(InputError):
            yield from_grid(part) if labelled else bare_block(part)


def with_codes(view: Block, over: Over | None) -> Block:
    """Take a first column of numbers for labels, and not for one more vector, if it holds codes."""
    height, width = view.shape
    if width < 2 or (over is not None and 1 in view.shape and len(over) in view.shape and not view.labelled):
        return view
    if over is not None and _is_headed_by_years(view):
        years = axis_from_levels([[view.text(0, column) for column in range(width)]])
        if (coded := with_codes(replace(view.take(range(1, height), None), columns=years), over)).rows.labelled:
            return coded
    lines = np.flatnonzero(view.filled[:, 0] & view.used[:, 1:].any(axis=1)).tolist()
    if not lines or not (_look_like_codes(view) if over is None else _are_codes(view, lines, over)):
        return view
    levels = list(zip(*(label.cells for label in view.rows), strict=True)) if view.rows.labelled else []
    rows = axis_from_levels([[view.text(line, 0) for line in range(height)], *levels])
    return replace(view.take(None, range(1, width)), rows=rows)


def _is_headed_by_years(view: Block) -> bool:
    is_bare = len(view.rows) > 1 and not (view.labelled or view.used[0, 0])
    return is_bare and bool(np.isin(view.values[0, 1:], YEARS).all())


def _are_codes(view: Block, lines: list[int], over: Over) -> bool:
    if over.labels.find(view.text(lines[0], 0)) is None and over.labels.find(view.text(lines[-1], 0)) is None:
        return False
    named = [over.labels.find(view.text(line, 0)) for line in lines]
    if view.rows.labelled:  # after the names, they must be those lines' own
        return over.labels.labelled and named == list(map(over.match(view.rows).get, lines))
    found, count, width = set(named) - {None}, len(lines), view.shape[1]
    if len(found) == len(over) == count:
        return over.labels.labelled or count > 2 or width == 2
    is_most = over.labels.labelled and len(found) > max(2, _MOST_CODES * count)
    # Beside a mistyped name, an amount may equal a code by chance.
    heading = view.columns[0]
    if view.columns.labelled and heading.text and (count == 1 or view.is_turned) and not words.STUB_HEADING(heading):
        return is_most
    return is_most or (len(found) == count and width == 2 and (len(over) not in view.shape or view.labelled))


def _look_like_codes(view: Block) -> bool:
    """With no lines to go by: one of two columns whose numbers all differ, and are whole or ascend."""
    codes = view.values[view.filled[:, 0], 0]
    if view.rows.labelled or view.shape[1] > 2 or len(set(codes)) < max(2, len(codes)) or codes.min() < 0:
        return False
    return bool((codes % 1 == 0).all() or ((np.diff(codes) > 0).all() and codes.min() >= 1))


def check_margins(view: Block, over: Over | None) -> None:
    """Refuse a figure that was cut off as a heading or a label, because it is text or has lost its label."""
    _, rows, columns, grid, *_ = view.source
    if grid is None or not view.labelled:
        return
    top, left = int(rows[0]), int(columns[0])

    def is_known(text: str) -> bool:
        return over is not None and over.labels.labelled and bool(over.labels.find_all(text))

    def is_slip(row: int, column: int) -> bool:
        text, stub = grid.text(row, column), [own for k in range(min(left, column)) if (own := grid.text(row, k))]
        if row >= top:
            return bool(stub) and is_amount(text) and not is_known(text)
        if any(is_known(own) and not view.rows.find_all(own) for own in stub):
            return column >= left and not is_known(text)
        return bool(stub) and is_meant_as_figure(text) and not any(map(words.STUB_HEADING, stub))

    for row, column in grid.other:
        if (row < top or column < left) and grid.kinds[row, column] >= Kind.TEXT and is_slip(row, column):
            raise grid.refusal(row, column)
    cell, is_lone = (top - 1, left), np.count_nonzero(grid.kinds[:top] != Kind.BLANK) == 1 == len(columns)
    is_figure = is_lone and view.rows.labelled and grid.kinds[cell] == Kind.NUMBER
    # A year, a count from 0 or 1, or a code may head a list.
    if is_figure and grid.numbers[cell] not in (0, 1, *YEARS) and not is_known(grid.text(*cell)):
        raise InputError(
            f"{grid.argument}: {grid.where(*cell)} holds {grid.text(*cell)}, which has no label. Label it, or leave it "
            "out if it is a heading."
        )
