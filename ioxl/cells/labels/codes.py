"""Whether labels are codes, names, or only the numbers of the lines."""

from collections.abc import Sequence
from functools import lru_cache


@lru_cache(maxsize=1 << 16)
def is_code(text: str) -> bool:
    """Whether a label looks like a code rather than a name."""
    lower = sum(map(str.islower, text))
    if any(map(str.isdigit, text)):
        return lower <= 4 and len(text) <= 40
    return bool(text) and not lower and (len(text) <= 5 or (len(text) <= 20 and any(sign in text for sign in "_&-")))


def is_numbering(texts: Sequence[str]) -> bool:
    """Whether these labels only count the lines: 1, 2, 3..."""
    given = [text for text in filter(str.isdigit, texts) if text.isascii() and len(text) < 7]
    if len(given) < max(2, (len(texts) - texts.count("")) / 2):
        return False
    return [int(text) for text in given] == list(range(1, len(given) + 1))
