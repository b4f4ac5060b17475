"""The process that calculates for LibreOffice: calls in on standard input, rows out on standard output."""

import gc
import os
import pickle
import sys
from pathlib import Path
from typing import Any

import ioxl
from ioxl import menu
from ioxl.hosts.calc.link import cell_error, send
from ioxl.limits import COLLECTED_AFTER

_START = "import sys; sys.argv[1] in sys.path or sys.path.insert(0, sys.argv[1]); from {} import serve; serve()"


def command() -> list[str]:
    """What starts this very ioxl. With -E and -P, neither the environment nor a folder adds to its imports."""
    return [sys.executable, "-E", "-P", "-c", _START.format(__name__), str(Path(ioxl.__file__).parent.parent)]


def serve() -> None:
    """Answer until the office closes the pipe. A function's name is in capitals, and a command of the menu is not."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library that prints must not garble the replies
    gc.set_threshold(COLLECTED_AFTER)
    while True:
        try:
            name, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        send(replies, answer(name, arguments) if name.isupper() else menu.perform(name, arguments))


def answer(name: str, arguments: tuple[Any, ...]) -> tuple[tuple[Any, ...], ...]:
    """One call, from Calc's values to Calc's values."""
    from ioxl.errors import CellError
    from ioxl.sheet.call import call

    rows = call(name, [_unwrapped(argument) for argument in arguments])
    return tuple(
        tuple(row)
        if {float, str}.issuperset(map(type, row))
        else tuple(cell_error(cell) if isinstance(cell, CellError) else _plain(cell) for cell in row)
        for row in rows
    ) or (("",),)


def _plain(cell: float | str) -> float | str:
    # LibreOffice's Python has no numpy to unpickle numpy's own floats and strings with.
    return str(cell) if isinstance(cell, str) else float(cell)


def _unwrapped(argument: Any) -> Any:
    """Calc wraps a required scalar as a range of one cell."""
    return argument[0][0] if isinstance(argument, tuple) and len(argument) == 1 and len(argument[0]) == 1 else argument
