"""The commands that write a workbook from ioxl's own data."""

import os
from pathlib import Path
from typing import Any

import click

from ioxl.cli import terminal
from ioxl.cli.targets import deliver, file_argument, force_option, target
from ioxl.errors import nearest, quote


@click.command
@file_argument("ioxl-demo.xlsx")
@force_option
def demo(file: Path | None, force: bool) -> None:
    """Write a workbook with the four main functions on real data."""
    file = target(file or Path("ioxl-demo.xlsx"), force)
    with terminal.progress("Building the demo"):
        from ioxl.books import demo as builder

        built = builder.demo()
    deliver(built, file, force)
    terminal.say(
        "Open it to see the results and charts. To change a number and see them follow, first run: ioxl install"
    )


@click.command
@click.argument("template", required=False, help="Leave it out to list them.")
@file_argument("TEMPLATE.xlsx")
@click.option("--example", is_flag=True, help="Fill it with real data.")
@click.option("--sectors", type=int, metavar="N", help="Size it for this many sectors.")
@click.option("--quarters", type=int, metavar="N", help="Size it for this many quarters.")
@click.option("--from", "last", type=Path, metavar="LAST", help="Start from last year's supply-use workbook.")
@force_option
def new(template: str | None, file: Path | None, force: bool, **choices: Any) -> None:
    """Write a template to paste your own data into."""
    from ioxl.books import templates

    known = templates.templates()
    name = (template or "").lower().removesuffix(".xlsx")
    if name not in known:
        wrong = f"There is no template {quote(name)}.{nearest(name, known)}" if template else "new needs a template."
        listed = "".join(f"\n  {one.name:19}{one.summary}" for one in known.values())
        raise terminal.wrong_call(f"{wrong} The templates are:{listed}")
    file = target(file or Path(f"{name}.xlsx"), force)
    with terminal.progress(f"Building {name}"):
        built = templates.new(name, **choices)
    deliver(built, file, force)


@click.command
@click.argument("croatia", metavar="[CROATIA_FILE]", required=False, help="The Croatian office's tables for 2010.")
@file_argument("ioxl-replication.xlsx")
@force_option
def replicate(croatia: str | None, file: Path | None, force: bool) -> None:
    """Set the papers' printed figures beside ioxl's.

    A single name is CROATIA_FILE if it exists and is not an earlier replication, and otherwise FILE.
    """
    from ioxl.files import open_workbook, read_range, split_spec

    if croatia and file is None and _is_output(croatia):
        file, croatia = Path(croatia), None
    source, place = split_spec(croatia) if croatia else (None, "")
    file = target(file or Path("ioxl-replication.xlsx"), force, source=source)
    with terminal.progress("Replicating the papers"):
        from ioxl.books import replicate as builder

        if source and not place:
            with open_workbook(source) as book:
                place = book.sheets[0]
        built = builder.replicate(read_range(f"{source}#{place}") if source else None)
    deliver(built, file, force)


def _is_output(name: str) -> bool:
    from ioxl.files import open_workbook, split_spec

    path, place = split_spec(name)
    if place or not os.path.exists(path):
        return not place
    with open_workbook(path) as book:
        return "status" in book.names  # every workbook that ioxl builds has it
