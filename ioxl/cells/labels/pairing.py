"""The one label matcher: rows to columns, a vector to the sectors, or one table to another.

``pair`` matches two axes as wholes, ``paired`` adds what a user's second range needs, and ``find`` looks up one label.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from functools import lru_cache
from operator import eq
from typing import NamedTuple

from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis, Label, whole_name
from ioxl.cells.labels.codes import is_code, is_numbering
from ioxl.cells.labels.spelling import key, split_prefix
from ioxl.errors import InputError, quote

_LONG_AXIS = 300  # lines. Beyond it every spelling costs time, and is tried only if the labels as written fall short
_MOST = 0.8  # of an axis's lines: the sectors are at least this many, and the accounts are the rest
_WITNESSES = 100  # lines that agree on both axes: more would prove no more
_LATE = 0.3  # the trust left in a reading for each axis on which it starts after the others
_UNPREFIXED = (1, 0.99, 0.45)  # trust, by axes that lost a prefix: one only breaks a tie, two need twice the pairs
_NUMBERED = (1, 0.98, 0.55)  # the same, by axes whose labels only count the lines
_DENIED = 0.01  # trust in numbers that labels contradict: a last resort
_DISTINCT = 0.3  # of a level's labels. With fewer it names groups, such as regions, and not lines
_MOST_PREFIXES = 3  # on one axis: domestic, imported and total
_SIMILAR = 0.8  # difflib's ratio: about one letter in five may differ
_SHORTEST, _LONGEST = 3, 60  # letters that are compared: a shorter name resembles any, and offices cut longer ones
_ONE_CELL = 100  # letters of a code and name that survive being written to a cell and read back
_MARKS = re.compile(r"\(\d\)|[*†]")


@dataclass
class Pairing:
    places: dict[int, int] = field(default_factory=dict)  # line of the first axis -> line of the second
    numberings: int = 0  # on how many of the two axes the labels that matched only count: 1, 2, 3...
    prefixes_dropped: int = 0  # on how many of the two axes
    conflicts: list[int] = field(default_factory=list)  # lines whose code and name point at different places

    @property
    def by_numbering(self) -> bool:
        return self.numberings == 2


class _Spelling(NamedTuple):
    keys: Sequence[str]
    numbering: bool
    unprefixed: bool


def pair(first: Axis, second: Axis) -> Pairing:
    """Lines whose cells are all the same are a pair. For the others, the spelling that pairs the most lines decides.

    A label that is repeated pairs in order, its first use with the other axis's first, unless whole cells show that
    the axes are in different orders.
    """
    start = _settled(first, second)
    places = {line: line for line, text in enumerate(first.texts[:start]) if text}
    if start:
        first, second = Axis(first.labels[start:]), Axis(second.labels[start:])
    found = (_kept if len(first) + len(second) < 2 * _LONG_AXIS else _pair)(first, second)
    places |= {line + start: place + start for line, place in found.places.items()}
    return replace(found, places=places, conflicts=[line + start for line in found.conflicts])


def _settled(first: Axis, second: Axis) -> int:
    """How many lines at the start need no search, as they are the same on both axes.

    The last of those that are the same are still searched: they show which spelling holds for the lines after them.
    """
    same = [*map(eq, first, second), False].index(False)
    witnesses = max(_WITNESSES, round((max(len(first), len(second)) - same) / (1 - _MOST)))
    if same <= witnesses:
        return 0
    head = first.take(range(_WITNESSES))
    return 0 if any(map(is_numbering, [head.texts, *head.levels])) else same - witnesses  # a count shows by its start


def _pair(first: Axis, second: Axis) -> Pairing:
    whole, pairing = _whole(first, second), _by_spelling(first, second)
    taken = set(whole.values())
    rest = {line: place for line, place in pairing.places.items() if line not in whole and place not in taken}
    if not pairing.places.items() <= whole.items() | rest.items():
        rest = {line: place for line, place in rest.items() if len(second.find_all(first[line].text)) < 2}
        pairing.numberings *= len(rest) > len(whole)
    pairing.places = dict(sorted((whole | rest).items()))
    pairing.conflicts = [line for line in pairing.conflicts if line not in whole]
    return pairing


_kept = lru_cache(maxsize=128)(_pair)  # an edit of a figure leaves all labels as they were, at every step after it


def match(first: Axis, second: Axis) -> list[int | None]:
    """For each line of ``first``, its place in ``second``, or None."""
    places = pair(first, second).places
    return [places.get(index) for index in range(len(first))]


def paired(first: Axis, second: Axis, argument: str) -> dict[int, int]:
    """The place in ``second`` of each line of ``first`` that has one. A code beside another's name is refused."""
    if not (first.labelled and second.labelled):
        return {}
    pairing = pair(first, second)
    if pairing.conflicts:
        label = first[pairing.conflicts[0]]
        raise InputError(
            f"{argument}: the code {quote(label.code)} goes with {quote(label.name)} in one range and with another "
            "name in the other. Correct the label that is out of place."
        )
    places = pairing.places
    # A code with spaces in it, once written with its name in one cell, may be read back cut in another place.
    for spelling in (_code, _code_and_name, _unmarked):
        taken = set(places.values())
        places |= _unique_pairs(
            ("" if line in places else spelling(label) for line, label in enumerate(first)),
            ("" if line in taken else spelling(label) for line, label in enumerate(second)),
        )
    return dict(sorted(places.items()))


def answers(axis: Axis, label: Label) -> list[int]:
    """The line of ``axis`` with all this label's cells; else the one with its code, then another with its name."""
    if (whole := axis.find_whole(label)) is not None:
        return [whole]
    found = (axis.find(part) for part in (label.code, label.name) if part)
    return list(dict.fromkeys(line for line in found if line is not None))


def find(axis: Axis, label: Label) -> int | None:
    """The line of ``axis`` that answers best to this label."""
    return next(iter(answers(axis, label)), None)


def _code(label: Label) -> str:
    return key(label.text.split(": ")[0])


def _code_and_name(label: Label) -> str:
    return key(label.shown("both").replace(":", " "))[:_ONE_CELL]


def _unmarked(label: Label) -> str:
    return key(_MARKS.sub("", label.text))


def _whole(first: Axis, second: Axis) -> dict[int, int]:
    def has_parts(label: Label) -> bool:
        return len(label.cells) - label.cells.count("") > 1

    if not any(len(axis.levels) > 1 and any(map(has_parts, axis)) for axis in (first, second)):
        return {}
    found = _unique_pairs(*((whole_name(label.cells) for label in axis) for axis in (first, second)))
    found = _unique_pairs(_in_any_order(first), _in_any_order(second)) | found
    return {line: place for line, place in found.items() if has_parts(first[line]) or has_parts(second[place])}


def _in_any_order(axis: Axis) -> Iterator[str]:
    """Each line's cells, less its line number. A stub may print the region last, where the headings print it first."""
    kept = [level for level in axis.levels if not is_numbering(level)]
    return map(
        whole_name, map(sorted, zip(*(map(key, own) for own in (kept if len(kept) > 1 else axis.levels)), strict=True))
    )


def _unique_pairs(first: Iterable[str], second: Iterable[str]) -> dict[int, int]:
    def once(texts: list[str]) -> list[str]:
        counts = Counter(texts)
        return [text if counts[text] == 1 else "" for text in texts]

    return equal_texts(once(list(first)), once(list(second)))


def _by_spelling(first: Axis, second: Axis) -> Pairing:
    """The reading that pairs the most lines, with what agrees with it from the other spellings."""
    exact = equal_texts(first.texts, second.texts)
    shorter = min(len(first), len(second))
    is_plain = all(len(label.parts) == 1 for label in first + second)
    # With one label to a line and all matched as written, no other spelling can add to them.
    if len(exact) == shorter and is_plain and not is_numbering(first.texts):
        return Pairing(exact)
    readings = _ranked(_readings(first, second, prefixes=shorter < _LONG_AXIS or len(exact) < _MOST * shorter), first)
    for other in readings[1:]:
        _extend(readings[0], other, first, second)
    return readings[0] if readings else Pairing()


def _readings(first: Axis, second: Axis, prefixes: bool) -> list[Pairing]:
    spellings = list(_spellings(second, prefixes))
    # Where both axes have codes of their own, their line numbers prove nothing.
    coded = _has_codes(first) and _has_codes(second)
    return [
        Pairing(places, a.numbering + b.numbering, a.unprefixed + b.unprefixed)
        for a in _spellings(first, prefixes)
        for b in spellings
        if not (coded and (a.numbering or b.numbering)) and (places := equal_texts(a.keys, b.keys))
    ]


def _ranked(readings: list[Pairing], first: Axis) -> list[Pairing]:
    """Best first. Sectors come first on both axes, so VA1 and FD1 further on match only by chance."""
    several = [reading for reading in readings if len(reading.places) > 1] or readings
    top = min((min(reading.places) for reading in several), default=0)
    left = min((min(reading.places.values()) for reading in several), default=0)

    def lateness(reading: Pairing) -> int:
        return (min(reading.places) > top + 1) + (min(reading.places.values()) > left + 1)

    witnesses = [reading for reading in readings if reading.prefixes_dropped < (1 if lateness(reading) else 2)]

    def is_denied(reading: Pairing) -> bool:
        """Numbers pair any two lists, and count for nothing against labels that say otherwise."""
        better = (other.places for other in witnesses if other.numberings < reading.numberings)
        lines = (line for other in better for line, place in other.items() if reading.places.get(line, place) != place)
        return any(not words.is_total(first[line]) and not words.MAYBE_ACCOUNT(first[line]) for line in lines)

    def score(reading: Pairing) -> float:
        trust = _LATE ** lateness(reading) * _UNPREFIXED[reading.prefixes_dropped] * _NUMBERED[reading.numberings]
        return len(reading.places) * trust * (_DENIED if is_denied(reading) else 1)

    denied = [reading for reading in witnesses if is_denied(reading)]
    witnesses = [reading for reading in witnesses if not any(reading is other for other in denied)]
    return sorted(readings, key=lambda reading: (-score(reading), min(reading.places)))


def _has_codes(axis: Axis) -> bool:
    codes = axis.codes
    return sum(map(bool, codes)) > len(codes) / 2 and not is_numbering(codes) and not is_numbering(codes[:2])


def alike(a: Label, b: Label) -> bool:
    """Whether two labels could be one name, mistyped or cut short."""
    x, y = key(a.name or a.code)[:_LONGEST], key(b.name or b.code)[:_LONGEST]
    if min(len(x), len(y)) < _SHORTEST:
        return x == y
    return x.startswith(y) or y.startswith(x) or SequenceMatcher(None, x, y).ratio() > _SIMILAR


def _extend(best: Pairing, other: Pairing, first: Axis, second: Axis) -> None:
    unprefixed = other.prefixes_dropped > 0
    shared = [line for line in other.places if line in best.places]
    differing = [line for line in shared if other.places[line] != best.places[line]]
    if differing:
        sound = not (unprefixed or other.numberings or best.numberings)
        texts = Counter(part for axis in (first, second) for label in axis for part in label.parts)
        if sound and len(differing) > 1 and len(shared) >= _MOST * len(best.places):
            best.conflicts = [line for line in differing if all(texts[part] <= 2 for part in first[line].parts)]
        return
    if unprefixed and len(shared) < max(2, len(best.places) / 2):
        return
    taken, last = set(best.places.values()), max(best.places)
    for line, place in other.places.items():
        if line in best.places or place in taken:
            continue
        if not other.by_numbering or line < last or alike(first[line], second[place]):
            best.places[line] = place


def equal_texts(first: Sequence[str], second: Sequence[str]) -> dict[int, int]:
    """The place in ``second`` of each text of ``first``. One that is repeated is taken in order."""
    if set(filter(None, first)).isdisjoint(second):
        return {}
    waiting: dict[str, list[int]] = {}
    for place in reversed(range(len(second))):
        waiting.setdefault(second[place], []).append(place)
    return {line: waiting[text].pop() for line, text in enumerate(first) if text and waiting.get(text)}


def _spellings(axis: Axis, prefixes: bool) -> Iterator[_Spelling]:
    levels = [axis.texts, axis.codes, axis.names, *axis.levels]
    for number, level in enumerate(levels):
        distinct = set(level) - {""}
        if (
            not distinct
            or level in levels[:number]
            or (number > 2 and len(distinct) < _DISTINCT * sum(map(bool, level)))
        ):
            continue
        keys = list(map(key, level))
        # Codes that count up only until the accounts begin are real codes.
        numbering = is_numbering(level) and not any(is_code(text) and not text.isdigit() for text in distinct)
        if len(set(keys) - {""}) < len(distinct):  # codes such as 01 and 1 side by side
            yield _Spelling(level, numbering, False)
        yield _Spelling(keys, numbering, False)
        if not prefixes:
            continue
        split = [split_prefix(text) if is_code(text) or "_" in text or number < 3 else ("", text) for text in level]
        for shared, count in Counter(prefix for prefix, _ in split if prefix).most_common(_MOST_PREFIXES):
            if count > 1:
                yield _Spelling([key(rest) if prefix == shared else "" for prefix, rest in split], False, True)
