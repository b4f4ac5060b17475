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
from ioxl.errors import InputError, shorten
from ioxl.limits import COLLECTED_AFTER


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(ioxl.__version__, message="ioxl %(version)s")
def app() -> None:
    """Input-output economics and fiscal VARs as spreadsheet formulas. Start with: ioxl demo"""


for command in (
    *(workbooks.demo, workbooks.new, workbooks.replicate),
    *(installing.install, installing.uninstall, installing.doctor),
    *(reporting.report, running.run, converting.recalc, converting.convert),
):
    app.add_command(command)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Exit with 0 when done, 1 for bad input or a failed check, and 2 for a wrong call."""
    terminal.prepare()
    gc.set_threshold(COLLECTED_AFTER)
    atexit.register(gc.freeze)  # or Python spends a tenth of a second collecting pandas' and scipy's objects
    with contextlib.suppress(ValueError):  # not the main thread
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that drafts are cleared away
    try:
        try:
            # Without the last keyword, Windows would turn "D2*" or "%PATH%" in a label into something else.
            app.main(arguments, prog_name="ioxl", windows_expand_args=False)
        finally:
            sys.stdout.flush()
    except BrokenPipeError:  # the reader has seen enough, as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except InputError as error:
        terminal.complain("\n".join([str(error), *getattr(error, "__notes__", ())]))
    except MemoryError:
        terminal.complain("There is not enough memory. Close other programs, or use a smaller table or fewer draws.")
    except OSError as error:
        terminal.complain(f"{error.filename or 'The output'} could not be used: {error.strerror or error}.")
    except Exception as error:
        if os.environ.get("IOXL_DEBUG"):
            raise
        cause = shorten(f"{type(error).__name__}: {error}", 200)
        terminal.complain(f"This is a fault in ioxl ({cause}). Set IOXL_DEBUG=1, run it again and report what it says.")
    sys.exit(1)
