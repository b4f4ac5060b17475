"""Where a command writes: the arguments that name a file, and the checks before it is written."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ioxl.cli import terminal
from ioxl.errors import InputError, quote
from ioxl.saving import check_free, write_whole

if TYPE_CHECKING:
    from ioxl.books import Built

force_option = click.option("--force", is_flag=True, help="Replace FILE if it exists.")
workbook_argument = click.argument("workbook", type=Path, help="The workbook to read. It is not changed.")


def file_argument(default: str) -> Any:
    return click.argument("file", type=Path, required=False, help=f"The file to write. Default: {default}")


def target(file: Path, force: bool, suffixes: tuple[str, ...] = (".xlsx",), source: Path | None = None) -> Path:
    """Where to write, checked before the work starts. Excel refuses a file whose name belies its format."""
    if not file.suffix and not os.path.isdir(file):
        file = file.with_suffix(suffixes[0])
    if file.suffix and file.suffix.lower() not in suffixes:
        raise terminal.wrong_call(f"FILE is {quote(file.name, 60)}, but it must end in {' or '.join(suffixes)}.")
    if source and os.path.exists(file) and os.path.exists(source) and file.samefile(source):
        raise InputError(f"{file} is the file being read, which ioxl never changes. Give another name to write.")
    check_free(file, force)
    return file


def deliver(built: "Built", file: Path, force: bool) -> None:
    files = {file: built.data}
    files |= {file.with_stem(f"{file.stem}-{name}"): data for name, data in built.companions.items()}
    for path in files:
        check_free(path, force)
    for path, data in files.items():
        write_whole(path, data, force)
    terminal.say(*built.lines, *([""] if built.lines else []), *(f"Wrote {path}" for path in files))
