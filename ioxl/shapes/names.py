"""A list of names: sectors, uses, accounts or series."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ioxl.cells.grid import Grid, Kind, read_grid
from ioxl.cells.labels import words
from ioxl.errors import InputError, quote
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.over import Along, Over, resolve

_MOST_NAMES = 50_000  # far beyond any table, so that a whole sheet selected by mistake does not hang the call
_HEADING = words.STUB_HEADING | words.Words(
    r"(?:accounts?|series|variables?|uses?|items?|labels?|rows?|columns?|regions?|list|description)",
    r"(?:sectors|industries|products|accounts|series|variables|uses|lines) (?:to|in|that) .*|list of .*|table \d.*",
)


class Named(NamedTuple):
    """The lines that were named, and where each name lay along its range, for a list that stands beside it."""

    over: Over
    lines: list[int]
    places: list[int]  # of each line's name, from the range's first cell
    length: int


@dataclass(frozen=True)
class Names(Shape):
    """Some of the lines of ``over``, as their places. Without ``over``, the body receives the names as written.

    A cell may join names with ``+``, commas or semicolons, and the name of a region or a subtotal stands for its lines.
    """

    over: Along | None = None
    repeats: bool = False  # whether a line may be named twice, as by itself and within its group

    def read(self, value: object, name: str, call: Call) -> Named | list[str]:
        if self.over is None:
            listed = listed_names(read_grid(value, name), lambda _: False)
            return [text for cells in listed.values() for text in cells]
        return self.along(value, name, resolve(self.over, call))

    def along(self, value: object, name: str, over: Over) -> Named:
        """As ``read``, for lines that are known only to another shape."""
        lines: list[int] = []
        places: list[int] = []
        listed = listed_names(read_grid(value, name), over.knows)
        if not listed:
            raise InputError(f"{name} has only a heading. Name at least one {over.noun}.")
        for place, cells in listed.items():
            found = _lines(cells, over, name)
            lines += found
            places += [place] * len(found)
        for line, count in Counter(lines).items():
            if count > 1 and not self.repeats:
                raise InputError(f"{name} names {quote(over.labels[line].text)} twice. List each {over.noun} once.")
        rows = value if isinstance(value, list | tuple) else [value]
        length = len(rows[0]) if len(rows) == 1 and isinstance(rows[0], list | tuple) else len(rows)
        return Named(over, lines, places, max(length, places[-1] + 1))

    def handed(self, read: Named | list[str]) -> list[int] | list[str]:
        return read.lines if isinstance(read, Named) else read


def listed_names(grid: Grid, knows: Callable[[str], bool]) -> dict[int, list[str]]:
    """The texts of each line of a list of names, by its place, without the titles, headings and notes.

    Any other text stays, to be refused: a mistyped name must not pass for a heading.
    """
    cells = np.argwhere(grid.kinds != Kind.BLANK).tolist()
    if len(cells) > _MOST_NAMES:
        raise InputError(f"{grid.argument} has {len(cells):,} cells. Select one row or one column of codes or names.")
    for cell in np.argwhere((grid.kinds == Kind.ERROR) | (grid.kinds == Kind.NAN))[:1].tolist():
        raise InputError(f"{grid.argument}: {grid.where(*cell)} holds an error. Type a code or a name there.")
    texts = {(row, column): grid.text(row, column) for row, column in cells}
    known = {cell for cell, text in texts.items() if knows(text)}
    around = {cell for cell in texts.keys() - known if _is_around(texts[cell], grid.argument)}
    rows, columns = ({cell[k] for cell in known or texts} for k in (0, 1))
    axis = int(len(columns) > len(rows))
    first = min((cell[axis] for cell in known), default=0)
    lines: dict[int, list[str]] = {}
    for cell, text in texts.items():
        is_title = cell not in known and any(
            cell[k] < other[k] <= (first if k == axis else min(rows)) for other in around for k in {0, axis}
        )
        if cell not in around and not is_title:
            lines.setdefault(cell[axis] + grid.origin[axis], []).append(text)
    return dict(sorted(lines.items())) if lines or len(texts) > 1 else {0: list(texts.values())}


def _is_around(text: str, argument: str) -> bool:
    return _HEADING(text) or words.is_note(text) or words.plain(text) == words.plain(argument)


def _lines(cells: list[str], over: Over, argument: str) -> Sequence[int]:
    """What one line of the list names. A code may have its name beside it, or a name its code."""
    if len(cells) == 1:
        return [line for name in split(cells[0], over.knows) for line in over.locate(name, argument)]
    found = {tuple(lines) for text in cells if (lines := over.find(text))}
    whole = over.find(" ".join(cells))
    if not whole and len(found) > 1:
        raise InputError(
            f"{argument} has {quote(cells[0], 24)} beside {quote(cells[1], 24)}, which are different {over.nouns}. "
            "Give one row or one column of codes or names."
        )
    return whole or (found.pop() if found else over.locate(cells[0], argument))


def split(text: str, knows: Callable[[str], bool]) -> list[str]:
    """The names that one cell joins. A name may itself hold a plus or a comma."""
    for mark in () if knows(text) else "+;,":
        pieces = [piece.strip() for piece in text.split(mark) if piece.strip()]
        if any(map(knows, pieces)):
            return pieces
    return [text]
