"""What the commands print. A label comes from a stranger's file, so it is never markup or a terminal's escape."""

import codecs
import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from click.exceptions import Exit

# Control characters, and those that reorder a line
_UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def prepare() -> None:
    """A console with a legacy code page shows ? for a letter that it lacks, rather than fail."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            unset = codecs.lookup(stream.encoding).name == "ascii"  # a scheduled job with no locale
            stream.reconfigure(encoding="utf-8" if unset else None, errors="replace")


def safe(text: str) -> str:
    """``text`` with a space for each control character but the line feed."""
    return _UNSAFE.sub(" ", text)


def say(*lines: str) -> None:
    for line in lines:
        print(safe(line))


def complain(message: str) -> None:
    print(f"ioxl: {safe(message)}", file=sys.stderr)


def wrong_call(message: str) -> Exit:
    """Say what is wrong with the command as typed; raise the result."""
    complain(message)
    return Exit(2)


@contextmanager
def progress(doing: str) -> Iterator[None]:
    """A spinner and a clock on a terminal; nothing in a pipe or a log."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as shown:
        shown.add_task(safe(doing), total=None)
        yield
