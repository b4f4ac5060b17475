"""From a table's stub columns or heading rows to an axis: which level holds the codes, and which the names."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.codes import is_code, is_numbering

_CODE_AND_NAME = re.compile(r"([\w.+/-]+)\s*(?::\s|\n|\s[-–]\s)\s*(\S.*)|(\d[\w.+/-]*)\s+([^\W\d].*)", re.DOTALL)


def axis_from_texts(texts: Iterable[str]) -> Axis:
    """From texts that are each a code, a name, or ``code: name``."""
    return axis_from_levels([list(texts)])


def axis_from_levels(levels: Sequence[Sequence[str]]) -> Axis:
    """From stub columns or heading rows, telling codes from names, line numbers and years."""
    codes, names, others = _roles([list(level) for level in levels])
    return Axis(map(_label, zip(*levels, strict=True), codes, names, *others))


@lru_cache(maxsize=1 << 15)  # most labels stand on both axes of a table, and again in every list that goes with it
def _label(cells: tuple[str, ...], code: str, name: str, *others: str) -> Label:
    if code or name:
        return Label(code, name, tuple(dict.fromkeys(filter(None, (code, name, *others)))), cells)
    written = tuple(filter(None, cells))
    return Label("", written[-1] if written else "", written, cells)


def _roles(levels: list[list[str]]) -> tuple[list[str], list[str], list[list[str]]]:
    """The level of codes, the level of names, and the other levels that name a line."""
    length = len(levels[0])
    blank = [""] * length
    varied = [level for level in levels if not _is_constant(level)]
    levels = varied or [level for level in levels if any(level)] or [blank]
    whole = _joined(levels)
    if whole:
        names = max(levels, key=_letters)  # beside codes and regions, a third level holds names
        return whole, names if len(levels) > 2 else blank, levels
    split = [part for level in levels for part in _codes_and_names(level)]
    coded = [level for level in split if _mostly_codes(level)]
    named = [level for level in split if not any(level is other for other in coded)]
    if not named and len(coded) > 1 and _letters(longest := max(coded, key=_letters)) > 4 * length:
        coded, named = [level for level in coded if level is not longest], [longest]  # names in capitals
    lines = max(map(_distinct, split))
    real = [level for level in coded if not (is_numbering(level) and sum(map(str.isdigit, level)) >= lines - 3)]
    # Line numbers are the codes only where there are no others.
    coded = real if any(_distinct(level) > length / 2 or all(level[:2]) for level in real) else coded
    codes, names = (max(found, key=_distinct, default=blank) for found in (coded, named))
    if _distinct(codes) < _distinct(names) / 3 and not all(codes[:2]):  # a few group headings, not codes
        codes = blank
    spaced = [name and " ".join(name.split()) for name in names]
    return codes, spaced, [*coded, *named, *(level for level in levels if not any(level is s for s in split))]


def _is_constant(level: list[str]) -> bool:
    """As a column of years is, apart from the footnotes under it."""
    counts = [count for _, count in Counter(filter(None, level)).most_common(2)]
    return len(counts) < 2 or (
        counts[0] > 1
        and counts[1] == 1
        and counts[0] >= 0.5 * sum(map(bool, level))
        and len(set(level[: counts[0]]) - {""}) == 1
    )


def _distinct(level: list[str]) -> int:
    texts = set(level)
    return len(texts) - ("" in texts)


def _letters(level: list[str]) -> int:
    return sum(map(str.isalpha, "".join(level)))


def _mostly_codes(level: list[str]) -> bool:
    # Sectors come first; what follows them may be labelled in another manner.
    sample = [text for text in level[:200] if text]
    sample = sample[: 2 if len(sample) < 12 else len(sample) // 2]
    return sum(map(is_code, sample)) > len(sample) / 2


def _codes_and_names(level: list[str]) -> list[list[str]]:
    """One level, or two if its cells hold a code and a name together."""

    def split(text: str) -> tuple[str, str]:
        found = _CODE_AND_NAME.fullmatch(text)
        code, name = (found[1] or found[3], found[2] or found[4]) if found else ("", text)
        return (code, name) if (is_code(code) or code.isupper()) and any(map(str.isalpha, name)) else ("", text)

    given = [text for text in level[:200] if text]
    coded = [bool(split(text)[0]) for text in given]
    if not given or not (all(coded[:2]) or sum(coded) >= min(len(given) / 3, 5)):
        return [level]
    # In a result, sectors that have only codes stand above lines that have both.
    is_bare = not coded[0] and is_code(given[0])
    parts = [(text, "") if is_bare and is_code(text) and not split(text)[0] else split(text) for text in level]
    codes, names = map(list, zip(*parts, strict=True))
    return [codes, names] if _distinct(codes) > sum(map(bool, codes)) * 0.45 else [level]


def _joined(levels: list[list[str]]) -> list[str] | None:
    """Region and sector in one label, where neither tells the lines apart alone."""
    if len(levels) < 2:
        return None
    best = max(map(_distinct, levels))
    if best > 0.85 * max(sum(map(bool, level)) for level in levels):
        return None
    outer, inner = min(levels, key=_distinct), max(levels, key=lambda level: (_distinct(level), _mostly_codes(level)))
    if outer is inner:
        outer, inner = levels[0], levels[1]
    filled, last = [], ""
    for text in outer:  # a merged cell holds its text once
        last = text or last
        filled.append(last)
    repeats = Counter(inner)
    first, second = (filled, inner) if levels.index(outer) < levels.index(inner) else (inner, filled)
    whole = [
        f"{a} {b}".strip() if text and repeats[text] > 1 else text or group
        for a, b, text, group in zip(first, second, inner, outer, strict=True)
    ]
    return whole if _distinct(whole) >= 1.15 * best and _distinct(whole) >= best + 2 else None
