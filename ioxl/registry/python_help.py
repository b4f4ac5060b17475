"""What ``help()`` and an editor show of a function: its signature, and its docstring with the parameters."""

import inspect
import textwrap
from collections.abc import Sequence

import pandas as pd

from ioxl.registry.argument_kinds import Choice, Text
from ioxl.shapes.argument import Argument, Parameter, Shape

_WIDTH = 112  # with two indents, the width of the source
_OWN_INDEX = ' "index" gives back your own pandas index.'  # a sheet's help line leaves it out


def signature(parameters: Sequence[Parameter]) -> inspect.Signature:
    """Names and defaults alone: the annotations hold whole help lines."""
    kind, empty = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    plain = [inspect.Parameter(p.name, kind, default=empty if p.required else p.default) for p in parameters]
    return inspect.Signature(plain, return_annotation=pd.DataFrame)


def docstring(text: str, parameters: Sequence[Parameter]) -> str:
    """``text``, then numpy's sections."""
    lines = [text, "", "Parameters", "----------"]
    for parameter in parameters:
        default = "optional" if parameter.default is None else f"default {literal(parameter.default)}"
        described = _described(parameter.kind) + ("" if parameter.required else f", {default}")
        lines.append(f"{parameter.name} : {described}")
        text = parameter.help + (_OWN_INDEX if "index" in getattr(parameter.kind, "options", ()) else "")
        lines += [f"    {line}" for line in textwrap.wrap(text, _WIDTH)]
    lines += ["", "Returns", "-------", "pandas.DataFrame"]
    return "\n".join([*lines, "", "Raises", "------", "ioxl.InputError", "    With the cause and the cure."])


def annotation(kind: Argument) -> str:
    """An argument's type in the stub."""
    return f"Literal[{kind.listed}]" if isinstance(kind, Choice) else kind.python_type


def _described(kind: Argument) -> str:
    if isinstance(kind, Choice):
        return f"{{{kind.listed}}}"
    return "cells" if isinstance(kind, Shape) else "name" if isinstance(kind, Text) else kind.python_type


def literal(value: object) -> str:
    return f'"{value}"' if isinstance(value, str) else repr(value)
