"""A pandas caller's own index on a result: asked for by ``labels="index"``, or implied by lines counted from 0."""

from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ioxl.cells.cutting import cut_block, frame_places
from ioxl.cells.grid import is_numbered
from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.pairing import equal_texts
from ioxl.errors import InputError

ROWS, COLUMNS = 0, 1


def _written(axis: Axis) -> list[str]:
    return ["\t".join(filter(None, label.cells)) for label in axis] if axis.labelled else [""] * len(axis)


def _sides(frame: pd.DataFrame) -> Iterator[tuple[pd.Index, list[str]]]:
    """A frame's rows, then its columns, with the stub or heading that the reader sees at each place."""
    try:
        block = cut_block(frame, "labels", strict=False)
    except InputError:  # it holds no numbers, as a mapping does
        yield from ((index, []) for index in frame.axes)
        return
    axes = [block.rows, block.columns]
    if block.shape[0] == block.shape[1]:  # a square with labels on one side has them on both
        axes = [axis if axis.labelled else other for axis, other in (axes, axes[::-1])]
    for index, axis, places in zip(frame.axes, axes, frame_places(frame, block), strict=True):
        seen = dict(zip(places.tolist(), _written(axis), strict=True))
        yield index, [seen.get(place, "") for place in range(len(index))]


class OwnIndex(str):
    """The option word ``"index"``, holding the frames of the call that it was given in."""

    frames: list[pd.DataFrame]
    tuples: Mapping[str, tuple[Hashable, ...]]
    is_implied: bool  # it then stands only for lines that have no labels

    def __new__(cls, arguments: Mapping[str, Any], tuples: Mapping[str, tuple[Hashable, ...]]) -> "OwnIndex":
        name, table = next(iter(arguments.items()))
        if isinstance(table, np.ndarray) and table.ndim in (1, 2):
            table = pd.DataFrame(table, copy=False)
        if not isinstance(table, pd.DataFrame | pd.Series):
            raise InputError(
                f'labels is "index", which is for Python: {name} must be a pandas DataFrame, and it is plain cells. '
                'Leave labels out, or use "code", "name", "both" or "none".'
            )
        own = super().__new__(cls, "index")
        given = [table, *list(arguments.values())[1:]]
        own.frames = [pd.DataFrame(one) for one in given if isinstance(one, pd.DataFrame | pd.Series) and len(one)]
        own.tuples, own.is_implied = tuples, arguments["labels"] is None
        return own

    def of(self, axis: Axis, side: int = ROWS) -> pd.Index:
        """The caller's entries for these lines. One that ioxl adds, such as Total, is its text, as in a pivot table."""
        if not axis.labelled:
            return self._counted(axis, side)
        if self.is_implied:
            return pd.Index(axis.shown())
        own, *others = (frame[which] for frame in self._sides for which in (side, 1 - side))
        wanted, found = _written(axis), dict[int, tuple[pd.Index, int]]()
        others = [other for other in others if not is_numbered(other[0])]  # their numbers mean other lines
        for index, written in (own, *others):
            found = {line: (index, place) for line, place in equal_texts(wanted, written).items()} | found
        first = found[min(found)][0] if found else own[0]
        if len(found) == len(axis) and all(index is first for index, _ in found.values()):
            return first.take([found[line][1] for line in range(len(axis))])
        entries = dict(enumerate(self.tuples.get(text, text) for text in axis.texts))
        entries |= {line: index[place] for line, (index, place) in found.items()}
        return _index(list(entries.values()), list(first.names))

    @cached_property
    def _sides(self) -> list[list[tuple[pd.Index, list[str]]]]:
        return [list(_sides(frame)) for frame in self.frames]

    def _counted(self, axis: Axis, side: int) -> pd.Index:
        index = self.frames[0].axes[side]
        shift = 0 if is_numbered(index) and index[0] == 1 else 1
        entries = [int(text) - shift if text.isdigit() else text for text in axis.shown()]
        run = pd.RangeIndex(1 - shift, len(axis) + 1 - shift)
        return run if entries == list(run) else pd.Index(entries)


def _index(entries: list[Any], names: list[Any]) -> pd.Index:
    depth = max((len(entry) for entry in entries if isinstance(entry, tuple)), default=0)
    if not depth:
        return pd.Index(entries, name=names[0] if len(names) == 1 else None)
    padded = [(*(entry if isinstance(entry, tuple) else (entry,)), *[""] * depth)[:depth] for entry in entries]
    return pd.MultiIndex.from_tuples(padded, names=names if len(names) == depth else None)


def with_positions(arguments: Mapping[str, Any], keeps_index: bool) -> dict[str, Any]:
    """Beside a bare table indexed from 0, a Series' or a dict's labels as the positions from 1 that readers take.

    Without ``keeps_index`` the result counts from 1, and so do the labels.
    """
    table = next(iter(arguments.values()))
    axes = table.axes if isinstance(table, pd.DataFrame) else []
    is_bare = isinstance(table, np.ndarray) or (axes and all(map(_counts_from_0, axes)))
    if not (is_bare and keeps_index):
        return dict(arguments)
    lines = range(max(table.shape, default=0))

    def are_lines(labels: Any) -> bool:
        if not all(isinstance(label, int | np.integer) and int(label) in lines for label in labels):
            return False
        return bool(axes) or len(labels) != len(lines)  # an array has no index to align on, so pandas too goes by order

    def shifted(value: Any) -> Any:
        if isinstance(value, dict) and are_lines(value):
            return {label + 1: item for label, item in value.items()}
        if isinstance(value, pd.Series | pd.DataFrame) and not is_numbered(value.index) and are_lines(value.index):
            return value.set_axis(pd.Index(np.array(value.index, dtype=int) + 1))
        return value

    return {name: shifted(value) for name, value in arguments.items()}


def counted_from_0(arguments: Mapping[str, Any]) -> list[pd.Index | None]:
    """For the rows and the columns of the first argument, its index if that counts from 0.

    pandas aligns on labels, so lines counted from 0 times lines counted from 1 would be off by one, with no error.
    """
    given = next(iter(arguments.values()))
    if isinstance(given, np.ndarray):
        given = next((one for one in arguments.values() if isinstance(one, pd.Series)), None)
    axes = given.axes if isinstance(given, pd.DataFrame | pd.Series) else []
    return [axis if _counts_from_0(axis) else None for axis in axes]


def with_own_count(result: pd.DataFrame, axes: list[pd.Index | None]) -> pd.DataFrame:
    """The result of a function that has no ``labels``, where it has a line for each of the caller's."""
    for side, mine in enumerate(axes):
        if mine is not None and is_numbered(result.axes[side]) and len(result.axes[side]) == len(mine):
            result = result.set_axis(mine, axis="columns" if side else "index")
    return result


def _counts_from_0(index: pd.Index) -> bool:
    return is_numbered(index) and 0 in index
