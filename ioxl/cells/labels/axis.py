"""The labels of a table's rows and columns, and looking a line up by its code or name."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from ioxl.cells.labels.spelling import key, split_prefix
from ioxl.errors import InputError, nearest, quote

Level = tuple[str, ...]  # a text for each line of an axis
_MOSTLY = 0.6  # of an axis's codes. The others, such as those of its totals, may lack their prefix
_CLASSIFICATION = re.compile(r"(?i)(cpa|nace|isic)[\s_\-]+")


class Label(NamedTuple):
    """One line's code and name as written. ``parts`` is all that it answers to; ``cells``, its stub or heading."""

    code: str
    name: str
    parts: tuple[str, ...] = ()
    cells: tuple[str, ...] = ()
    group: str = ""  # a heading that spans this column and others
    role: str = ""  # as the user has stated it, for a line of a supply or use table

    @classmethod
    def called(cls, name: str) -> "Label":
        return cls("", name, (name,), (name,))

    @property
    def text(self) -> str:
        return self.code or self.name

    def shown(self, style: str | None) -> str:
        if style == "name":
            return self.name or self.code
        if style == "both" and self.code and self.name and self.code != self.name:
            return f"{self.code}: {self.name}"
        return self.text


@dataclass(frozen=True, init=False, repr=False)
class Axis:
    """The labels along one side of a table. An unlabelled axis counts from 1.

    What looks at every line takes them a level at a time, such as ``codes``: a large table has thousands.
    """

    labels: tuple[Label, ...]
    labelled: bool

    def __init__(self, labels: Iterable[Label], labelled: bool = True) -> None:
        object.__setattr__(self, "labels", tuple(labels))
        object.__setattr__(self, "labelled", labelled)

    @classmethod
    @lru_cache(maxsize=32)
    def counted(cls, length: int) -> "Axis":
        return cls((Label(text, "", (text,), (text,)) for text in map(str, range(1, length + 1))), labelled=False)

    def __len__(self) -> int:
        return len(self.labels)

    def __iter__(self) -> Iterator[Label]:
        return iter(self.labels)

    def __getitem__(self, index: int) -> Label:
        return self.labels[index]

    def __add__(self, other: "Axis") -> "Axis":
        return Axis(self.labels + other.labels, self.labelled or other.labelled)

    def __repr__(self) -> str:
        return f"Axis({[label.text for label in self.labels[:6]]}, {len(self)} lines)"

    def take(self, indices: Iterable[int]) -> "Axis":
        return Axis(map(self.labels.__getitem__, indices), self.labelled)

    @cached_property
    def codes(self) -> Level:
        return tuple(map(attrgetter("code"), self.labels))

    @cached_property
    def names(self) -> Level:
        return tuple(map(attrgetter("name"), self.labels))

    @cached_property
    def texts(self) -> Level:
        return tuple([code or name for code, name in zip(self.codes, self.names, strict=True)])

    @cached_property
    def levels(self) -> list[Level]:
        """The columns of the stub, or the rows of headings, as they were written."""
        return _levels([label.cells for label in self.labels])

    def shown(self, style: str | None = None) -> list[str]:
        """Each line's code, else its name; or as ``style`` (``"name"``, ``"both"``) asks."""
        return [label.shown(style) for label in self.labels] if style in ("name", "both") else list(self.texts)

    def find_all(self, name: str) -> list[int]:
        """The lines that answer to ``name``, by the strictest spelling that any does."""
        name = name.strip()
        if found := self._exact[name] or self._whole[name] or self._loose[key(name)] or self._unprefixed[key(name)]:
            return found
        return self._loose[key(name[prefixed.end() :])] if (prefixed := _CLASSIFICATION.match(name)) else []

    def find(self, name: str) -> int | None:
        """The one line called ``name``; None if there is none, or several."""
        found = self.find_all(name)
        return found[0] if len(found) == 1 else None

    def find_whole(self, label: Label) -> int | None:
        """The one line whose cells are all of ``label``'s. A short list cannot show which of those is the code."""
        found = self._whole[whole_name(label.cells)]
        return found[0] if len(found) == 1 else None

    def locate(self, name: str, argument: str, what: str = "sector", owner: str = "the table") -> int:
        """As ``find``, with a message in place of None."""
        found = self.find_all(name)
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f"{argument}: {len(found)} lines are called {quote(name)}. Name the {what} by its code.")
        if not self.labelled:
            raise InputError(
                f"{argument}: there is no {what} {quote(name)}. There are no labels, so give a position from 1 "
                f"to {len(self)}, or select {owner} with its labels."
            )
        raise InputError(
            f"{argument}: there is no {what} {quote(name)}.{nearest(name, self._exact.texts)} Use a code or name as "
            f"{owner} writes it, such as {quote(self.labels[0].text) if self.labels else 'its first'}."
        )

    @cached_property
    def _exact(self) -> "_Index":
        both = [f"{code}: {name}" if code and name else "" for code, name in zip(self.codes, self.names, strict=True)]
        return _Index([self.codes, self.names, both, *_levels([label.parts for label in self.labels])])

    @cached_property
    def _whole(self) -> "_Index":
        return _Index([[whole_name(label.cells) if len(label.cells) > 1 else "" for label in self.labels]])

    @cached_property
    def _loose(self) -> "_Index":
        return _Index(list(map(key, level)) for level in self._exact.levels)

    @cached_property
    def _unprefixed(self) -> "_Index":
        split = list(map(split_prefix, self.texts))
        return _Index(
            [key(rest) if prefix == shared else "" for prefix, rest in split]
            for shared, count in Counter(prefix for prefix, _ in split).most_common(1)
            if len(shared) > 1 and count >= max(2, _MOSTLY * len(split))  # one letter is part of a code: 1 is not A01
        )


class _Index:
    """The lines at which each text stands, in any of some levels. Sorting is far quicker than a list for each text."""

    def __init__(self, levels: Iterable[Sequence[str]]) -> None:
        self.levels = list(dict.fromkeys(tuple(level) for level in levels if any(level)))
        self.texts = list(chain(*self.levels))
        self._known, self._text = set(self.texts), self.texts.__getitem__
        self._order = sorted(range(len(self.texts)), key=self._text)

    def __getitem__(self, text: str) -> list[int]:
        if not text or text not in self._known:
            return []
        start, stop = bisect_left(self._order, text, key=self._text), bisect_right(self._order, text, key=self._text)
        return sorted({place % len(self.levels[0]) for place in self._order[start:stop]})


def _levels(lines: list[tuple[str, ...]]) -> list[Level]:
    depth = max(map(len, lines), default=0)
    return [tuple([texts[k] if k < len(texts) else "" for texts in lines]) for k in range(depth)]


def whole_name(cells: Iterable[str]) -> str:
    """All of a stub or heading as one name, to which its line always answers: ``North Farms``."""
    return " ".join(filter(None, cells))
