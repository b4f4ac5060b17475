"""The ``ioxl`` command. Each command imports what it needs when it runs, so that ``ioxl --help`` is quick."""

import atexit
import contextlib
import gc
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

import ioxl
from ioxl.cli import converting, installing, reporting, running, terminal, workbooks
from ioxl.errors import InputError, explained
from ioxl.limits import COLLECTED_AFTER


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(ioxl.__version__, message="ioxl %(version)s")
def app() -> None:
    """Input-output economics and fiscal VARs as spreadsheet formulas. Start with: ioxl demo"""


for command in (
    converting.convert,
    converting.recalc,
    installing.doctor,
    installing.install,
    installing.uninstall,
    reporting.report,
    running.run,
    workbooks.demo,
    workbooks.new,
    workbooks.replicate,
):
    app.add_command(command)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Exit with 0 when done, 1 for bad input or a failed check, and 2 for a wrong call."""
    terminal.prepare()
    gc.set_threshold(COLLECTED_AFTER)
    atexit.register(gc.freeze)  # or Python spends a tenth of a second collecting pandas' and scipy's objects
    with contextlib.suppress(ValueError):  # not the main thread
        for stop in (signal.SIGINT, signal.SIGTERM):  # with the shell's code, and so that drafts are cleared away
            signal.signal(stop, lambda number, _: sys.exit(128 + number))
    try:
        try:
            # Without the last keyword, Windows would turn "D2*" or "%PATH%" in a label into something else.
            app.main(arguments, prog_name="ioxl", windows_expand_args=False)
        finally:
            sys.stdout.flush()
    except BrokenPipeError:  # the reader has seen enough, as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        if os.environ.get("IOXL_DEBUG") and not isinstance(error, InputError | MemoryError | OSError):
            raise
        terminal.complain(explained(error, "Set IOXL_DEBUG=1, run it again and report what it says."))
    sys.exit(1)
