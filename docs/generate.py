"""Write the function reference and the type stub: ``python docs/generate.py``. A test fails when either is stale."""

import inspect
import textwrap
from itertools import groupby
from pathlib import Path
from typing import Any

import ioxl
from ioxl.functions import definitions
from ioxl.registry.definition import Definition
from ioxl.registry.python_help import annotation, literal
from ioxl.registry.reserved import SAFE_NAMES, safe_name
from ioxl.sheet.call import evaluate

DOCS = Path(__file__).resolve().parent
STUB = DOCS.parent / "ioxl" / "__init__.pyi"
NOTICE = "<!-- Written by docs/generate.py from the definitions in ioxl/functions. -->"
MOST_ROWS, MOST_COLUMNS = 16, 9
INTRODUCTION = """\
# Functions

Each function has three forms, with the same arguments and results:

| Where | Call | On bad input |
|---|---|---|
| A sheet | `=TAXMULT(A520:CF598, "D21_M_D31")` | `#VALUE!`, with the reason in the next cell |
| Python | `ioxl.taxmult(table, "D21_M_D31")`: DataFrames, arrays or lists in, a DataFrame out | `ioxl.InputError` |
| A terminal | [`ioxl run TAXMULT table.xlsx D21_M_D31`](commands.md#ioxl-run) | The reason, and exit code 1 |

Arguments in square brackets are optional; skip one with an extra comma or `""`. Option words may be in any case.
[Tables and vectors](tables.md) says what may be selected, and [the fiscal SVAR](svar.md#the-series) does so for series.
[Python](python.md) covers files, indexes and editors.
"""
STUB_IMPORTS = """\
import os
from typing import Any, Literal

import pandas as pd

from ioxl import cache as cache
from ioxl import data as data
from ioxl import limits as limits
from ioxl.errors import InputError as InputError

__version__: str
"""


def stub() -> str:
    """What an editor or a type checker knows of ``ioxl``, whose functions are loaded only on first use."""
    parts = [f"# {NOTICE[5:-4]}\n{quoted(ioxl, '')}", STUB_IMPORTS]
    parts.append(f"def read{inspect.signature(ioxl.read)}:\n{quoted(ioxl.read)}".replace("typing.", ""))
    for name, definition in definitions().items():
        lines = [f"def {name.lower()}("]
        for p in definition.parameters:
            default = "" if p.required else " | None = None" if p.default is None else f" = {literal(p.default)}"
            lines.append(f"    {p.name}: {annotation(p.kind)}{default},".replace("Any | None", "Any"))
        parts.append("\n".join([*lines, ") -> pd.DataFrame:", quoted(definition.function)]))
    return "\n".join(parts)


def quoted(documented: Any, indent: str = "    ") -> str:
    text = inspect.cleandoc(documented.__doc__).replace("\\", "\\\\")
    return textwrap.indent(f'"""{text}\n"""\n', indent)


def pages() -> dict[Path, str]:
    every = [definition for name, definition in definitions().items() if name == definition.name]
    index = [NOTICE, INTRODUCTION]
    for group, members in groupby(every, key=lambda definition: definition.group):
        rows = [[f"[`{safe_name(d.name)}`](functions/{d.name}.md)", d.summary] for d in members]
        index += [f"## {group}\n", table([["Function", "Gives"], *rows])]
    return {DOCS / "functions.md": "\n".join(index)} | {DOCS / "functions" / f"{d.name}.md": page(d) for d in every}


def page(definition: Definition) -> str:
    parameters, example = definition.parameters, definition.example
    taught = safe_name(definition.name)
    signature = ", ".join(p.name if p.required else f"[{p.name}]" for p in parameters)
    arguments = example.load()
    ranges = {name: value for name, value in arguments.items() if isinstance(value, list | tuple)}
    typed = [p.name if p.name in ranges else constant(arguments.get(p.name)) for p in parameters]
    parts = [
        f"{NOTICE}\n# {taught}\n\n{definition.summary}\n\n```text\n{taught}({signature})\n```\n",
        *(other_name(name, taught) for name in (definition.name, *definition.aliases) if name != taught),
        table([["Argument", "Meaning"], *([f"`{p.name}`", p.help] for p in parameters)]),
        f"{definition.details}\n\n## Example\n",
        *(f"The range `{name}`:\n\n{block(rows)}" for name, rows in ranges.items()),
        f"`={taught}({', '.join(typed[: len(definition.positional(arguments))])})` gives:\n",
        block(evaluate(definition.name, definition.positional(arguments)), digits=4),
        f"Checked against: {example.source.rstrip('.')}.\n\n[All functions](../functions.md)\n",
    ]
    return "\n".join(parts)


def other_name(name: str, taught: str) -> str:
    if name not in SAFE_NAMES:
        return f"`{name}` is a second name for it.\n"
    return (
        f"`{name}` is the same function, and `ioxl.{name.lower()}` in Python. Excel reserves that name and may\n"
        f"refuse it, so type `{taught}` in a sheet. `ioxl convert` respells an older workbook.\n"
    )


def constant(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    return "" if value is None else f'"{value}"' if isinstance(value, str) else f"{value:g}"


def block(rows: Any, digits: int = 6) -> str:
    """Cells as a table; the first row is its heading only if it holds no number."""
    largest = max((abs(cell) for row in rows for cell in row if isinstance(cell, int | float)), default=0)

    def text(cell: Any) -> str:
        if not isinstance(cell, int | float):
            return "" if cell is None else str(cell)
        # Rounded twice, so that the last bits, which differ between machines, cannot tip a digit.
        number = float(f"{cell:.9g}") if abs(cell) > 1e-11 * largest else 0.0
        return f"{number:,.0f}" if abs(number) >= 10**digits else f"{number:.{digits}g}"

    shown = rows if len(rows) <= MOST_ROWS else rows[:6]
    more = ["..."] * (len(rows[0]) > MOST_COLUMNS)
    lines = [[*map(text, row[:MOST_COLUMNS]), *more] for row in shown]
    if any(isinstance(cell, int | float) for cell in rows[0]):
        lines.insert(0, [""] * len(lines[0]))
    return table(lines) + (f"\nThe first 6 of {len(rows)} rows.\n" if shown is not rows else "")


def table(rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", "\\|").replace("<", "&lt;") for cell in row) + " |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:], ""])


if __name__ == "__main__":
    for path, content in (pages() | {STUB: stub()}).items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(content, encoding="utf-8", newline="\n")
