"""ioxl.xlam: the VBA in ``vba/``, and three modules written from the function definitions."""

import itertools
from importlib.resources import files
from pathlib import Path
from string import Template

from pyopenvba import ExcelFile

from ioxl import __version__
from ioxl.converting.spelling import COMMON_NAMES
from ioxl.errors import shorten
from ioxl.files.archive import pack, unpack
from ioxl.functions import definitions
from ioxl.hosts.excel.launch import OPTIONS, Launch
from ioxl.menu import ribbon
from ioxl.registry.definition import Definition, Parameter
from ioxl.registry.reserved import SAFE_NAMES
from ioxl.scratch import scratch_folder
from ioxl.sheet.vba_names import argument_names

_HELP_LENGTH = 255
_LINE_LENGTH = 900  # VBA refuses a line of over 1,023 characters, and a statement of over 25 lines
_GENERATED = f"' Written by ioxl {__version__}. Changes are lost at the next ioxl install.\nOption Explicit\n"

# An error does not pass back through Application.Run, so the outcome is the function's value.
_DESCRIBE = """Public Function IoxlDescribe() As Boolean
    On Error Resume Next
{}    IoxlDescribe = (Err.Number = 0)
End Function
"""

# Excel's Add-ins dialog shows the title and the description.
_PROPERTIES = """<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" \
xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>ioxl</dc:title><dc:creator>ioxl</dc:creator>\
<dc:description>Input-output economics and fiscal VARs as formulas</dc:description></cp:coreProperties>"""


def modules(launch: Launch) -> dict[str, str]:
    """Each module's source, by name."""
    written = {
        file.name.partition(".")[0]: Template(file.read_text("ascii")).safe_substitute(xlwings=launch.xlwings)
        for file in sorted(files(__package__).joinpath("vba").iterdir(), key=lambda file: file.name)
        if file.name.endswith((".bas", ".cls"))
    }
    return {**written, "IoxlSettings": _settings(launch), "IoxlFunctions": _functions(), "IoxlHelp": _help_module()}


def package(launch: Launch) -> bytes:
    """The add-in's bytes."""
    with scratch_folder() as folder:
        path = folder / "ioxl.xlam"
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            project.delete_module("Module1")
            for name, source in modules(launch).items():
                write = book.set_module if name == "ThisWorkbook" else project.add_module
                write(name, source.replace("\n", "\r\n"))
            book.save()
        parts = unpack(path.read_bytes())
    return pack(ribbon.with_ribbon(parts | {"docProps/core.xml": _PROPERTIES.encode()}))


def is_current(path: Path, launch: Launch) -> bool:
    """Whether the add-in at ``path`` holds the code and the tab that would be built now."""
    with ExcelFile(path) as book:
        stored = {name: source.replace("\r\n", "\n") for name, source in book.vba_modules().items()}
    has_tab = unpack(path.read_bytes()).get(ribbon.PART) == ribbon.tab()
    return has_tab and all(stored.get(name, "").endswith(source) for name, source in modules(launch).items())


def literal(text: str) -> str:
    """``text`` as a VBA expression in ASCII, which reads the same under every code page."""
    pieces = []
    for plain, run in itertools.groupby(text, lambda letter: " " <= letter <= "~"):
        letters = "".join(run)
        if plain:
            pieces += ['"' + letters[i : i + 400].replace('"', '""') + '"' for i in range(0, len(letters), 400)]
        else:
            pieces += [f"ChrW({unit})" for unit in memoryview(letters.encode("utf-16-le")).cast("H")]
    return _joined(pieces or ['""'], " & ")


def _joined(pieces: list[str], between: str) -> str:
    text = pieces[0]
    for piece in pieces[1:]:
        full = len(text.rpartition("\n")[2]) + len(piece.partition("\n")[0]) > _LINE_LENGTH
        text += between + ("_\n        " if full else "") + piece
    return text


def _settings(launch: Launch) -> str:
    values = {
        "IoxlPython": launch.python,
        "IoxlOptions": OPTIONS,
        "IoxlDllFolder": launch.dll_folder,
        "IoxlNames": " ".join(definitions()),
        "IoxlCommonNames": " ".join(COMMON_NAMES),
        "IoxlSafeNames": " ".join(map("=".join, SAFE_NAMES.items())),
    }
    constants = "".join(
        f"\nPublic Function {name}() As String\n    {name} = {literal(value)}\nEnd Function\n"
        for name, value in values.items()
    )
    return f"{_GENERATED}Option Private Module\n{constants}"


def _help_module() -> str:
    """The help for Insert Function, a procedure for each function, since one may compile to at most 64 KB.

    VBA compiles a module when it is first needed. No other names this one, so a fault in it stops no formula.
    """
    calls = "".join(f"    Describe{name}\n" for name in definitions())
    procedures = "".join(itertools.starmap(_description, definitions().items()))
    return f"{_GENERATED}Option Private Module\n\n{_DESCRIBE.format(calls)}{procedures}"


def _description(name: str, definition: Definition) -> str:
    helps = _joined([literal(_help(parameter)) for parameter in definition.parameters], ", ")
    return (
        f"\nPrivate Sub Describe{name}()\n"
        f'    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!{name}", Category:="ioxl", _\n'
        f"        Description:={literal(shorten(definition.summary, _HELP_LENGTH))}, _\n"
        f"        ArgumentDescriptions:=Array({helps})\n"
        "End Sub\n"
    )


def _help(parameter: Parameter) -> str:
    marked = f"Optional. {parameter.help}"
    plain = parameter.required or parameter.help.startswith("Optional") or len(marked) > _HELP_LENGTH
    return shorten(parameter.help if plain else marked, _HELP_LENGTH)


def _functions() -> str:
    return _GENERATED + "".join(itertools.starmap(_wrapper, definitions().items()))


def _wrapper(name: str, definition: Definition) -> str:
    # All optional: for a missing argument Excel would show a bare #VALUE!, and ioxl says which one it is.
    names = argument_names(name, definition)
    return (
        f"\nPublic Function {name}({_joined([f'Optional {own} As Variant' for own in names], ', ')}) As Variant\n"
        f'    {name} = IoxlCompute(Array("{name}", {", ".join(names)}))\n'
        "End Function\n"
    )
