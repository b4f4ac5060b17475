"""``ioxl run``: one function, outside a spreadsheet."""

import textwrap
from itertools import groupby
from typing import TYPE_CHECKING

import click

from ioxl.cli import terminal
from ioxl.errors import nearest, quote

if TYPE_CHECKING:
    from ioxl.registry.definition import Definition


# So that -0.5 is an argument; `run` refuses unknown flags itself, and has its own help.
@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": []})
@click.argument("function", required=False, help="Such as LEONTIEF, in any case.")
@click.argument(
    "words",
    metavar="[ARGUMENT...]",
    nargs=-1,
    help="By position or as name=value: a range (book.xlsx#Sheet!A5:CF80), a number, a name or a list (A,B).",
)
@click.option("--csv", is_flag=True, help="Write CSV with every digit, not a table to read.")
@click.option("--help", "explain", is_flag=True, help="List the functions, or one function's arguments.")
def run(function: str | None, words: tuple[str, ...], csv: bool, explain: bool) -> None:
    """Calculate one function, outside a spreadsheet."""
    from ioxl.cli import arguments

    # Before the functions are loaded, so that a file past the limits is refused at once.
    with terminal.progress("Reading"):
        files = arguments.read_files([] if explain else words)

    from ioxl.cli import output
    from ioxl.functions import definitions, find
    from ioxl.sheet.call import evaluate

    if function in (None, "-h"):
        if not explain and function is None:
            raise terminal.wrong_call("run needs a function. To list them: ioxl run --help")
        terminal.say(click.get_current_context().get_help(), *_catalogue(definitions()))
        return
    name = str(function).upper()
    if (definition := find(name)) is None:
        raise terminal.wrong_call(
            f"There is no function {quote(function)}.{nearest(name, definitions())} To list them: ioxl run --help"
        )
    if explain or words == ("-h",):
        terminal.say(*_manual(name, definition))
        return
    given = arguments.bind(definition, words)
    with terminal.progress(f"Calculating {name}"):
        parameters = [parameter for parameter in definition.parameters if parameter.name in given]
        values = {parameter.name: arguments.value(given[parameter.name], parameter, files) for parameter in parameters}
        rows = evaluate(name, definition.positional(values))
    (output.print_csv if csv else output.print_table)(rows)


def _entry(name: str, text: str, width: int) -> str:
    return textwrap.fill(text, 100, initial_indent=f"  {name:{width}}  ", subsequent_indent=" " * (width + 4))


def _catalogue(known: dict[str, "Definition"]) -> list[str]:
    lines = []
    for group, names in groupby(known, key=lambda name: known[name].group):
        lines += ["", f"{group}:", *(_entry(name, known[name].summary, 11) for name in names)]
    return [*lines, "", "For a function's arguments: ioxl run FUNCTION --help"]


def _manual(name: str, definition: "Definition") -> list[str]:
    parameters = definition.parameters
    usage = " ".join(one.name if one.required else f"[{one.name}]" for one in parameters)
    width = max(len(one.name) for one in parameters)
    entries = [_entry(one.name, one.help, width) for one in parameters]
    return [f"Usage: ioxl run {name} {usage}", "", textwrap.fill(definition.summary, 100), "", *entries]
