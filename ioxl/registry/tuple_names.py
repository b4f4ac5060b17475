"""Tuples as the names of a MultiIndex's lines. Readers take a tuple for a row of cells, so these become text first."""

from collections import Counter
from collections.abc import Hashable, Mapping
from functools import cached_property
from itertools import chain
from typing import Any

import pandas as pd

from ioxl.cells.grid import label_text
from ioxl.cells.labels.axis import whole_name


def name_tuples(arguments: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, tuple[Hashable, ...]]]:
    """The arguments with a text for each tuple that names a line, and the tuple that each text stands for."""
    frames = [one for one in arguments.values() if isinstance(one, pd.DataFrame | pd.Series)]
    tables = [one for one in frames if isinstance(one, pd.DataFrame)] or frames[:1]
    axes = (axis for table in tables for axis in table.axes)
    indexes = [axis for axis in axes if isinstance(axis, pd.MultiIndex)]
    namer = _Namer(indexes)
    return {name: namer.named(value) if indexes else value for name, value in arguments.items()}, namer.tuples


class _Namer:
    def __init__(self, indexes: list[pd.MultiIndex]) -> None:
        self.indexes = indexes
        self.tuples: dict[str, tuple[Hashable, ...]] = {}

    @cached_property
    def entries(self) -> set[tuple[Hashable, ...]]:
        return set(chain(*self.indexes))

    @cached_property
    def groups(self) -> set[Hashable]:
        return {outer for outer, count in Counter(entry[0] for entry in self.entries).items() if count > 1}

    def named(self, value: Any) -> Any:
        if isinstance(value, tuple) and self._is_name(value):
            return self._text(value)
        if isinstance(value, pd.MultiIndex):
            return [self._text(entry) for entry in value]
        if isinstance(value, list | tuple):
            return [self.named(item) for item in value]
        if isinstance(value, dict):
            return {self._cell(key): self._cell(item) for key, item in value.items()}
        if isinstance(value, pd.Series) and any(isinstance(item, str | tuple) for item in value):  # a mapping or a list
            is_keyed = self.entries.issuperset(value.index)
            return (value.set_axis(self.named(value.index)) if is_keyed else value).map(self._cell)
        return value

    def _is_name(self, value: tuple[Any, ...]) -> bool:
        """An entry; or a region and a sector that it lacks, which is a slip or a new sector, and never two names."""
        if all(len(value) != index.nlevels for index in self.indexes) or not all(map(pd.api.types.is_scalar, value)):
            return False
        is_text = all(isinstance(part, str) for part in value)
        return value in self.entries or (is_text and value[0] in self.groups and self.groups.isdisjoint(value[1:]))

    def _cell(self, value: Any) -> Any:
        return self._text(value) if isinstance(value, tuple) else value

    def _text(self, entry: tuple[Hashable, ...]) -> str:
        text = whole_name(map(label_text, entry))
        self.tuples[text] = entry
        return text
