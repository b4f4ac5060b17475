"""A concordance: beside each line, the label of its group, its region or its stand-in."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ioxl.cells.cutting import cut_block
from ioxl.cells.grid import Grid, Kind, read_grid
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.levels import axis_from_levels, axis_from_texts
from ioxl.cells.labels.spelling import key
from ioxl.cells.numbers import readings
from ioxl.errors import InputError, quote
from ioxl.shapes.alignment import align
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.lists import fit
from ioxl.shapes.over import Along, Over, resolve

Groups = dict[int, Label]  # the group of each line that is listed
Texts = list[list[str]]

_WIDEST = 4  # a code and a name, for the line and for its group
is_heading = words.STUB_HEADING | words.Words(
    "(?:.* )?(?:parts?|parents?|groups?|from|to|old|new|sector|proxy)(?: .*)?"
)


@dataclass(frozen=True)
class Mapping(Shape):
    """Lines of ``over``, each with its group: two columns or rows, the groups alone in order, or a matrix of ones."""

    over: Along
    noun: str = "group"
    expand: Callable[[list[str], Axis], list[str]] | None = None  # each line's group, from each group's name once

    def read(self, value: object, name: str, call: Call) -> Groups:
        over = resolve(self.over, call)
        if isinstance(value, dict) and all(isinstance(members, list | tuple) for members in value.values()):
            value = [[member, group] for group, members in value.items() for member in members]
        grid = read_grid(value, name)
        for cell in np.argwhere(grid.kinds == Kind.ERROR)[:1].tolist():
            raise InputError(f"{name}: {grid.where(*cell)} holds an error. Type a {self.noun}'s name there.")
        if _is_matrix(grid):
            return _from_ones(value, name, over)
        texts = [[grid.text(row, column) for column in range(grid.shape[1])] for row in range(grid.shape[0])]
        if 1 in grid.shape and not (grid.shape == (1, 2) and len(over) != 2 and over.knows(texts[0][0])):
            return self._in_order([text for line in texts for text in line], name, over)
        views = [_used(view) for view in (texts, _turned(texts))]
        views = [own for view in views if 1 < len(view[0]) <= _WIDEST for own in (view, [line[::-1] for line in view])]
        if not views:
            raise InputError(f"{name} has {grid.shape[1]} columns. Give two: the {over.noun}, and its {self.noun}.")
        lines = max(views, key=lambda view: len({own for line in view for own in _lines(line, over)}))
        return self._pairs(lines, name, over)

    def _in_order(self, texts: list[str], argument: str, over: Over) -> Groups:
        for own in (texts, list(filter(None, texts)), list(filter(None, texts))[is_heading(texts[0]) :]):
            if (places := over.by_order(len(own))) is not None:
                groups = axis_from_texts(own)
                return {line: groups[k] for line, k in enumerate(places.tolist()) if k >= 0 and groups[k].text}
        if self.expand:
            return dict(enumerate(map(Label.called, self.expand(texts, over.labels))))
        raise InputError(
            f"{argument} lists {len(texts)} {self.noun}s, and there are {len(over)} {over.nouns}. Give one each, in "
            f"order, or two columns: the {over.noun}, and its {self.noun}."
        )

    def _pairs(self, lines: Texts, argument: str, over: Over) -> Groups:
        lines = [line for line in lines if _lines(line, over) or not is_aside(line)]
        if (
            len(lines) > 1
            and not _lines(lines[0], over)
            and (len(lines) > len(over) or not lines[0][0] or is_heading(lines[0][0]))
        ):
            lines = lines[1:]
        lines = _without_shares(lines, argument, over)
        members = [_lines(line, over) or over.locate(line[0], argument) for line in lines]
        if not lines:
            return {}
        is_named_twice = len(lines[0]) > 2 and any(
            own in (over.find(line[1]), over.find(" ".join(line[:2]))) for line, own in zip(lines, members, strict=True)
        )
        # A name that the table lacks is the line's own too, if no two lines share it while they share a group.
        counts = [len(set(level)) for level in _turned(lines)[1:3]]
        is_named_twice |= counts[0] == len(lines) > counts[-1] and all(line[2] for line in lines)
        levels = _turned(lines)[1 + is_named_twice :]
        groups = (
            axis_from_levels(levels)
            if len(levels) == 1
            else [Label(a, b, (a, b), (a, b)) for a, b, *_ in _turned(levels)]
        )
        found: Groups = {}
        for own, group in zip(members, groups, strict=True):
            for line in own if group.text else ():
                if key(found.setdefault(line, group).text) != key(group.text):
                    raise InputError(
                        f"{argument} puts {quote(over.labels[line].text)} in both {quote(found[line].text)} and "
                        f"{quote(group.text)}. Give each {over.noun} one {self.noun}; IOSPLIT can divide it first."
                    )
        return found


def _turned(texts: Texts) -> Texts:
    return [list(line) for line in zip(*texts, strict=True)]


def _used(texts: Texts) -> Texts:
    """Without spacers; and, in a list that was turned, without the title and the notes that then stand beside it."""
    columns = [column for column in _turned(texts) if any(column)]
    paired = [column for column in columns if sum(map(bool, column)) > 1]
    is_noted = len(paired) > 1 and not any(column[0] == "" for column in columns if column not in paired)
    return [line for line in _turned(paired if is_noted else columns) if any(line)]


def _lines(line: list[str], over: Over) -> list[int]:
    """What a line of the concordance starts with: by a two-level label, or by its first cell."""
    return list((len(line) > 2 and over.find(" ".join(line[:2]))) or over.find(line[0]))


def _without_shares(lines: Texts, argument: str, over: Over) -> Texts:
    """A last column of shares is no part of a group's label. Each must be the whole."""
    if not lines or len(lines[0]) < 3 or not all(found := [readings(line[-1]) for line in lines]):
        return lines
    shares = [own.comma if own.point is None else own.point for own in found if own]
    if set(shares) in ({1}, {100}) and len({line[-2] for line in lines}) > 1:
        return [line[:-1] for line in lines]
    for line, share in zip(lines, shares, strict=True):
        if share and share < 1:
            raise InputError(
                f"{argument} gives {quote(line[0])} a share of {line[-1]}, and each {over.noun} must go whole to one "
                "place. Divide it with IOSPLIT first, and leave out the column of shares."
            )
    return lines


def is_aside(line: list[str]) -> bool:
    """A title or a note, which has no group beside it; a total; or an "of which"."""
    label = Label.called(next(filter(None, line)))
    return sum(map(bool, line)) == 1 or vocabulary.is_surely_total(label) or words.is_part(label)


def _is_matrix(grid: Grid) -> bool:
    numbers = grid.numbers[grid.kinds == Kind.NUMBER]
    is_pairs = min(grid.shape) == 1 or (grid.shape[1] == 2 and bool(grid.other))
    return bool((numbers == 0).any() and np.isin(numbers, (0, 1)).all() and not is_pairs)


def _from_ones(value: object, argument: str, over: Over) -> Groups:
    """With the groups on either axis."""
    block = cut_block(value, argument)
    view = max((block.T, block), key=lambda view: (*fit(view, over)[:2], (view.values.sum(axis=1) <= 1).all()))
    ones = align(view, over, 0.0)
    if (ones.sum(axis=1) > 1).any():
        raise InputError(
            f"{argument}: a matrix of ones and zeros needs a line for each {over.noun}, with a single 1 in it."
        )
    return {line: view.columns[group] for line, group in np.argwhere(ones).tolist()}
