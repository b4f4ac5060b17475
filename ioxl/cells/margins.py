"""Where the numbers start in a range: below its titles and headings, and right of its stub."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import takewhile

import numpy as np

from ioxl.arrays import Mask
from ioxl.cells.grid import Grid, Kind
from ioxl.cells.labels import words
from ioxl.cells.labels.spelling import key, split_prefix

YEARS = range(1900, 2100)
_WIDEST_STUB = 12
_MOST_NUMERIC = 3  # lines of numbers that can label one axis: a year, line numbers and codes
_SEEN = 300  # cells of a line, which show what it is
_LONG_COUNT = 6  # numbers that go up by 1. Fewer happen to amounts
_DISTINCT = 0.9  # of a line of codes. A few may be used twice
_CODE = re.compile(r"\d[\d.,]{0,9}|\(\d+\)")
_ZERO_LED = re.compile(r"\s*0\d")  # "01" and "01.4" read as numbers, but no amount is written so


@dataclass
class Margins:
    top: int
    left: int
    figures: Mask  # cells that hold a number, or an office's sign for none
    words: Mask  # cells that hold a label or other text


@dataclass
class _Edge:
    """The rows of a range from the top, or its columns from the left. The first ``depth`` of them hold labels."""

    depth: int
    figures: Mask
    words: Mask
    texts: Callable[[int], list[str]]


def find_margins(grid: Grid) -> Margins:
    """The first row and column of the body. Codes and line numbers stored as numbers are told from amounts."""
    wordy = _words(grid)
    rulers = [row for row in range(min(_WIDEST_STUB, len(wordy))) if is_ruler(grid, row) and wordy[row:].any()][:1]
    wordy[rulers] = True
    figures = grid.used & ~wordy
    margins = Margins(0, _stub_width(figures, wordy), figures, wordy)

    def text(row: int, column: int) -> str:
        return "" if row in rulers else grid.text(row, column)

    height, width = (range(min(size, _SEEN)) for size in grid.shape)
    rows = _Edge(_heading_depth(grid, margins), figures, wordy, cache(lambda r: [text(r, c) for c in width]))
    columns = _Edge(margins.left, figures.T, wordy.T, cache(lambda c: [text(r, c) for r in height]))
    while _peel(rows, columns) or (rows.depth and _peel(columns, rows)):
        pass
    return Margins(_first_sector(rows, columns), columns.depth, figures, wordy)


def is_ruler(grid: Grid, row: int, left: int = 0) -> bool:
    """Whether a row counts the sheet's columns, the stub's among them, so that its numbers are no sector's code."""
    numbers = grid.stored(np.s_[row, left - 1 : left + 4]) if left else np.append(0, grid.stored(row))
    return len(numbers) > 3 and bool((np.diff(numbers) == 1).all())


def _words(grid: Grid) -> Mask:
    """The cells that cannot be amounts: text, dates, and codes such as "01" with the others in their line."""
    kinds = grid.kinds
    wordy = (kinds == Kind.TEXT) | (kinds == Kind.DATE)
    zero_led = [cell for cell, text in grid.other.items() if isinstance(text, str) and _ZERO_LED.match(text)]
    for cell in zero_led:
        wordy[cell] = True
    for axis, (lines, marks) in enumerate(((kinds, wordy), (kinds.T, wordy.T))):
        for line, count in Counter(cell[axis] for cell in zero_led).items():
            # In a line of such codes, "10" is one more. A line of amounts crosses the codes once or twice.
            if not (lines[line] == Kind.NUMBER).any() and (count > 3 or (line == 0 and not lines.all())):
                marks[line] |= lines[line] == Kind.DIGITS
            elif line == 0 and count > 3:  # a text file keeps "0191" as text, and makes a number of "1091"
                marks[line] |= np.isin(lines[line], (Kind.DIGITS, Kind.NUMBER))
    return wordy


def _stub_width(figures: Mask, wordy: Mask) -> int:
    counts = figures.sum(axis=1)
    data = counts > 0
    if not data.any():
        return int(wordy[1:, 0].any()) if len(wordy) > 1 and wordy.shape[1] > 1 else 0
    full = counts >= counts.max() / 2
    last = int(np.flatnonzero(figures[full].any(axis=0))[-1])
    left = numeric = 0
    for column in range(min(_WIDEST_STUB, last)):
        words_here, figures_here = int(wordy[data, column].sum()), int(figures[data, column].sum())
        if words_here > figures_here:
            left = column + 1
        elif figures_here and (numeric := numeric + 1) > 3:
            break
    while left < last and not figures[:, left].any() and not wordy[: int(np.argmax(full)) + 1, left].any():
        left += 1  # a spacer
    return left


def _heading_depth(grid: Grid, margins: Margins) -> int:
    figures, wordy = (mask[:, margins.left :].sum(axis=1) for mask in (margins.figures, margins.words))
    # A link to a blank cell shows 0, so zeros above a row of headings are not data.
    zeros = (grid.stored(np.s_[:30, margins.left :]) == 0).sum(axis=1)
    for row in np.flatnonzero((wordy[:30] > 1) & (wordy[:30] > figures[:30]))[:1].tolist():
        figures[:row] -= zeros[:row]
    is_data = (figures > 0) & (figures >= wordy)
    if not is_data.any():
        return int(wordy[0] > figures[0]) if len(wordy) else 0
    solid = int(np.argmax(is_data & (figures >= figures[is_data].max() / 2)))
    if figures[solid] == 1 and margins.figures.shape[1] - margins.left > 1:  # sparse: only text can be a heading
        solid = int(np.argmax(is_data))
    headings = np.flatnonzero(wordy[:solid] > figures[:solid])
    if headings.size:
        return int(headings[-1]) + 1
    titles = np.flatnonzero(margins.words[:solid].any(axis=1) & (figures[:solid] == 0))
    return int(titles[-1]) + 1 if titles.size else 0


def _peel(edge: _Edge, across: _Edge) -> bool:
    """Move the next line of numbers to the labels, with any names after it, if those numbers are no amounts."""
    near = np.s_[edge.depth : edge.depth + _WIDEST_STUB, across.depth :]
    figures, wordy = edge.figures[near].sum(axis=1), edge.words[near].sum(axis=1)
    for k in np.flatnonzero(figures)[:-1].tolist():
        if (figures[k] > 1 or figures[k] == figures.max()) and _is_codes(edge, across, edge.depth + k):
            after = takewhile(lambda line: figures[line] < max(wordy[line], 1), range(k + 1, len(figures) - 1))
            edge.depth += 1 + max((line for line in after if wordy[line]), default=k)
            return True
        if figures[k] >= figures.max() / 2:
            break
    return False


def _is_codes(edge: _Edge, across: _Edge, line: int) -> bool:
    """Whether a line's numbers are codes, line numbers or years."""
    texts, start = edge.texts(line), across.depth
    numbers = [text for text, is_figure in zip(texts[start:], edge.figures[line, start:], strict=False) if is_figure]
    numbers = [text.removesuffix("bis").strip() for text in numbers]  # a line added after the others were numbered
    if not all(map(_CODE.fullmatch, numbers)) or set(numbers) <= {"0"}:
        return False
    own = [text for text in texts[:start] if text]
    before = {
        key(text) for other in range(edge.depth)[-6:] for text in edge.texts(other)[start:] if text not in ("", "0")
    }
    if before.intersection(map(key, own)):
        return False  # a sector's own line
    if any(map(words.CODE_HEADING, own[-1:])) or (not before and any(map(words.NAME_HEADING, own))):
        return True
    if start and not own and (not before or _ascends(numbers)):
        return True
    if start and len(set(numbers)) >= max(3, _DISTINCT * len(numbers)) and _is_beside_title(edge, line, start, numbers):
        return True
    if edge.words.any() and _counts(numbers, is_first=not before):
        return True
    # Codes stand on both axes. Output does too, but it has a label of its own, and none where its two lines cross.
    corners = (k for k, text in enumerate(texts[: start + _MOST_NUMERIC]) if k < start or text or not any(texts[:k]))
    for corner in (k for k in corners if not edge.figures[line, k]):
        known = _spellings(across.texts(corner)[line + 1 :])
        shared = known & _spellings(texts[max(start, corner + 1) :])
        if len(shared) >= max(2, min(len(numbers), len(known)) / 4, len(known & before) + 1):
            return len(set(numbers)) >= _DISTINCT * len(numbers) or not all(map(_CODE.fullmatch, shared))
    return False


def _is_beside_title(edge: _Edge, line: int, start: int, numbers: list[str]) -> bool:
    """Whether the text before the numbers is a title: the names are still to come, or it stands where no name does."""
    is_above_names = bool(edge.words[line + 1, start:].sum() > len(numbers) / 2)
    if not edge.depth or edge.texts(line)[start - 1]:
        return is_above_names and not edge.depth
    return is_above_names or (bool(edge.texts(line + 1)[start - 1]) and _ascends(numbers))


def _counts(numbers: list[str], is_first: bool) -> bool:
    """Whether these go up by 1 for long; or, in the first line of labels, are years close together."""
    if len(numbers) < 2 or not all(text.strip("()").isdigit() for text in numbers):
        return False
    whole = [int(text.strip("()")) for text in numbers]
    if is_first and len(whole) > 2 and whole[0] in YEARS and np.ptp(whole) < 5 * len(whole):
        return True
    steps = np.diff(sorted(whole))  # lines may have been sorted, or one deleted
    return (len(whole) >= _LONG_COUNT or numbers[0] == "(1)") and bool(steps.min() == 1 and np.sum(steps - 1) < 2)


def _spellings(labels: list[str]) -> set[str]:
    """Their codes, each also without a prefix such as CPA_."""
    codes = [text.split(":")[0] for text in labels if text]
    return {*map(key, codes), *(key(rest) for prefix, rest in map(split_prefix, codes) if len(prefix) > 1)}


def _ascends(codes: list[str]) -> bool:
    """As codes, line numbers and years do, and amounts do not."""
    values = [float(code.replace(",", ".")) if re.fullmatch(r"\d+[.,]?\d*", code) else -1 for code in codes]
    return min(values) >= 0 and (values == sorted(values) or (len(set(codes)) > 2 and codes == sorted(codes)))


def _first_sector(rows: _Edge, columns: _Edge) -> int:
    """The body's first row. A sector's row that holds only text is given back, so that a message can name it."""
    seen: set[str] = set()
    for row in range(rows.depth)[-8:] if columns.depth else ():
        label, *cells = rows.texts(row)[columns.depth - 1 :]
        if label and key(label) in seen and not words.CODE_HEADING(label):
            return row
        if sum(map(bool, cells)) > 1:
            seen.update(map(key, cells))
    return rows.depth
