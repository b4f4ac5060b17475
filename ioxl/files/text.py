"""A text file in its encoding. It is read a line at a time, as often as needed, and is never held whole."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import filterfalse, islice
from pathlib import Path
from typing import TextIO

from ioxl.errors import InputError, quote

START = 300_000  # characters that show what kind of file it is
_LATER_LINES = 50  # with accents: enough to tell one code page from another
_PADDING = "\x1a\0"  # after the end of a file; the first is from DOS
_FIGURES = re.compile(rb"[-+.,;|\t 0-9][-+.,;|\t 0-9eE]{7,}|\x1a")


class Text:
    """``start`` is its first characters."""

    def __init__(self, path: Path, stated: str | None = None) -> None:
        self._path, self._encoding = path, stated or _encoding(path)
        with self._opened() as file:
            self.start = file.read(START).lstrip("\ufeff").rstrip(_PADDING)
        if "\0" in self.start or self.start.startswith("%PDF"):
            raise InputError("it is not a table that ioxl reads. Save it as xlsx, xls, ods, csv or tsv.")

    def lines(self) -> Iterator[str]:
        """Without their endings, of which a file sent between systems can have two."""
        with self._opened() as file:
            for line in file:
                if "\0" in (line := line.lstrip("\ufeff").rstrip(_PADDING).rstrip("\r\n")):
                    raise ValueError("a part of it is empty")
                yield from split_lines(line)

    @contextmanager
    def _opened(self) -> Iterator[TextIO]:
        try:
            with self._path.open(encoding=self._encoding, newline="\n") as file:
                file._CHUNK_SIZE = START  # type: ignore[attr-defined]  # or a wide row is joined from ten pieces
                yield file
        except (LookupError, UnicodeError):
            raise InputError(
                f"it cannot be read as {quote(self._encoding)}. After #encoding=, name its encoding, such as utf-8, "
                "cp1252 or cp932."
            ) from None


def split_lines(text: str) -> list[str]:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n") if "\n" in text else [text]


def _encoding(path: Path) -> str:
    """chardet is shown the start and the next lines with accents, less the figures, which would drown the labels."""
    with path.open("rb", START) as file:
        sample = b"".join([file.read(START), file.readline(), *islice(filterfalse(bytes.isascii, file), _LATER_LINES)])
    if sample.isascii() and b"\0" not in sample:
        return "ascii"  # there is nothing to name, and chardet takes a tenth of a second to load
    import chardet

    labels, era = _FIGURES.sub(b" ", sample), chardet.EncodingEra.MODERN_WEB
    found = chardet.detect(labels, encoding_era=era, max_bytes=len(labels), prefer_superset=True)
    return found["encoding"] or "latin-1"  # no name means no text
