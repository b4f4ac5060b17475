"""The one error that users see, the pieces that its messages are made of, and the value of an error cell."""

from collections.abc import Iterable

MESSAGE_LENGTH = 255  # Excel's limit for text that a function returns


class InputError(ValueError):
    """Input that cannot be used. The message says where, what, and what to do, in at most 255 characters."""


class CellError(str):
    """What an error cell holds, in a file or in a result. It is a value, and is never raised.

    It is its Excel text, such as ``#N/A``, so a host with no real errors shows that; the others tell it by type.
    """

    __slots__ = ()


def shorten(text: object, length: int) -> str:
    """``text`` on one line, cut to ``length`` characters."""
    line = " ".join(str(text).split())
    return line if len(line) <= length else line[: length - 3] + "..."


def quote(text: object, length: int = 32) -> str:
    """A user's text in quotes, short enough to leave room for the cure."""
    return f'"{shorten(text, length)}"'


def listing(items: Iterable[object], most: int = 3, length: int = 20) -> str:
    """``"A", "B", "C" and 4 more``."""
    every = list(items)
    shown = ", ".join(quote(item, length) for item in every[:most])
    return shown if len(every) <= most else f"{shown} and {len(every) - most} more"


def nearest(name: str, known: Iterable[str]) -> str:
    """`` Did you mean "x"?`` for a misspelt name, or nothing when no known name is close."""
    from difflib import get_close_matches

    folded = {text[:80].casefold(): text for text in known if text}
    close = get_close_matches(name[:80].casefold(), folded, n=1, cutoff=0.6)
    return f" Did you mean {quote(folded[close[0]], 40)}?" if close else ""


def explained(error: Exception, report: str) -> str:
    """Any failure of a command, as a message. ``report`` says how to report one that is ioxl's own fault."""
    if isinstance(error, InputError):
        return "\n".join([str(error), *getattr(error, "__notes__", ())])
    if isinstance(error, MemoryError):
        return "There is not enough memory. Close other programs, or use a smaller table or fewer draws."
    if isinstance(error, OSError):
        return f"{error.filename or 'A file'} could not be used: {error.strerror or error}."
    return f"This is a fault in ioxl ({shorten(f'{type(error).__name__}: {error}', 200)}). {report}"


def amount(value: float) -> str:
    """A number as a message shows it."""
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:.5g}"
