"""The commands that read a workbook and write a copy of it."""

from pathlib import Path

import click

from ioxl.cli import terminal
from ioxl.cli.targets import file_argument, force_option, target, workbook_argument
from ioxl.errors import InputError
from ioxl.hosts import HostName
from ioxl.saving import write_whole

MOST_LISTED = 50  # error cells


@click.command
@workbook_argument
@file_argument("none, only check")
@force_option
def recalc(workbook: Path, file: Path | None, force: bool) -> None:
    """Recalculate through LibreOffice, and list the error cells."""
    from ioxl.hosts.calc.recalculation import FORMATS, recalculate

    file = target(file, force, tuple(FORMATS), workbook) if file else None
    with terminal.progress("Recalculating in LibreOffice"):
        data, faults = recalculate(workbook, file.suffix.lower() if file else ".xlsx")
    if file:
        write_whole(file, data, force)
    for sheet, cell, error, message in faults[:MOST_LISTED]:
        terminal.say(f"{sheet}!{cell}  {error}  {message}".rstrip())
    if len(faults) > MOST_LISTED:
        terminal.say(f"and {len(faults) - MOST_LISTED:,} more")
    terminal.say(
        f"Wrote {file}" if file else "Nothing was written: to keep the result, name a file after the workbook."
    )
    if faults:
        raise InputError(f"{workbook} has {len(faults):,} error {'cell' if len(faults) == 1 else 'cells'}.")
    terminal.say(f"{workbook} recalculates with no error cells.")


@click.command(short_help="Respell ioxl's formulas for another program, or freeze them.")
@workbook_argument
@file_argument("the workbook's name, with -excel, -calc, -lite or -values")
@click.option(
    "--for",
    "purpose",
    type=click.Choice([*HostName.__members__, "values"], case_sensitive=False),
    required=True,
    help="Where it is to calculate; or values, for no add-in.",
)
@force_option
def convert(workbook: Path, file: Path | None, purpose: str, force: bool) -> None:
    """Respell ioxl's formulas for another spreadsheet program, or freeze them for a reader with no add-in."""
    from ioxl.converting.freezing import freeze
    from ioxl.files import open_workbook

    with open_workbook(workbook) as book:
        if book.kind != "xlsx":
            raise InputError("only xlsx and xlsm files are converted. Open it, and save it as xlsx.")
    suffix = workbook.suffix.lower() or ".xlsx"
    file = target(file or Path(f"{workbook.stem}-{purpose}{suffix}"), force, (suffix,), workbook)
    with terminal.progress("Converting"):
        data, lines = freeze(workbook) if purpose == "values" else _respelt(workbook.read_bytes(), purpose)
    write_whole(file, data, force)
    terminal.say(*lines, f"Wrote {file}")


def _respelt(workbook: bytes, host: str) -> tuple[bytes, list[str]]:
    from ioxl import converting
    from ioxl.converting.upgrade import NOTICE, upgraded

    newer = upgraded(workbook)  # first, since it knows the formulas as the template wrote them
    data, count = converting.convert(newer or workbook, host)
    return data, [f"Respelt {count:,} formula{'s' * (count != 1)} for {host}.", *([NOTICE] if newer else [])]
