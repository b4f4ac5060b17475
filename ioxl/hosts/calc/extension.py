"""ioxl.oxt, generated from the function definitions."""

import hashlib
import itertools
import json
from importlib import resources
from xml.sax.saxutils import escape

import ioxl
from ioxl import menu
from ioxl.files.archive import pack
from ioxl.functions import definitions
from ioxl.hosts.calc import worker
from ioxl.registry.definition import Definition, Parameter

# An .ods file stores a formula as the service's name and the method's: never change either.
IDENTIFIER = "org.ioxl"
SERVICE = "org.ioxl.Functions"
MENU_SERVICE = "org.ioxl.Menu"
OPENING_SERVICE = "org.ioxl.Opening"

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_WORKBOOK = "com.sun.star.sheet.SpreadsheetDocument"
_BLOCK = "sequence< sequence< any > >"
_MEDIA_TYPES = {
    "types.idl": "uno-typelibrary;type=RDB",  # the office reads IDL source here, so no SDK is needed
    "ioxl.components": "uno-components",
    "CalcAddIns.xcu": "configuration-data",
    "Addons.xcu": "configuration-data",
    "Jobs.xcu": "configuration-data",
}
_COMPONENTS = ("component.py", "menu_component.py")
# The office imports from an extension's pythonpath folder, so these are a package there.
_MODULES = ("link.py", "dialogs.py", "fitting.py", "spilling.py", "tidying.py", "block_commands.py")
_PACKAGE = "pythonpath/ioxl_calc"


def files() -> dict[str, bytes]:
    """The extension, bound to the interpreter that builds it."""
    texts = {**parts(), "description.xml": _description()}
    return {"ioxl.oxt": pack({name: text.encode() for name, text in texts.items()})}


def version() -> str:
    """ioxl's, and a digest that changes with the functions or the interpreter, so that a stale add-in shows."""
    return f"{ioxl.__version__}+{hashlib.sha256(json.dumps(parts()).encode()).hexdigest()[:8]}"


def parts() -> dict[str, str]:
    """The text of each file in the extension, but for its description."""
    known = definitions()
    sources = resources.files(__package__)
    needs = {name: command.needs for name, command in menu.COMMANDS.items()}
    services = {"service": SERVICE, "menu": MENU_SERVICE, "opening": OPENING_SERVICE}
    settings = {"command": worker.command(), "functions": list(known), "needs": needs, "none": menu.NO_FUNCTION}
    return {
        "META-INF/manifest.xml": _manifest(),
        "types.idl": _interface(known),
        "ioxl.components": _components(),
        "CalcAddIns.xcu": _help(known),
        "Addons.xcu": _menu(),
        "Jobs.xcu": _job(),
        "settings.json": json.dumps({**services, **settings}, indent=1),
        **{name: (sources / name).read_text(encoding="utf-8") for name in _COMPONENTS},
        **{f"{_PACKAGE}/{name}": (sources / name).read_text(encoding="utf-8") for name in _MODULES},
        f"{_PACKAGE}/__init__.py": "",
    }


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" manifest:media-type="application/vnd.sun.star.{kind}"/>\n'
        for name, kind in _MEDIA_TYPES.items()
    )
    namespace = "http://openoffice.org/2001/manifest"
    return f'{_XML}<manifest:manifest xmlns:manifest="{namespace}">\n{entries}</manifest:manifest>\n'


def _description() -> str:
    return f"""{_XML}<description xmlns="http://openoffice.org/extensions/description/2006">
<identifier value="{IDENTIFIER}"/>
<version value="{version()}"/>
<display-name><name lang="en">ioxl: input-output economics and fiscal VARs</name></display-name>
</description>
"""


def _components() -> str:
    return f"""{_XML}<components xmlns="http://openoffice.org/2010/uno-components">
<component loader="com.sun.star.loader.Python" uri="component.py">
<implementation name="{SERVICE}"><service name="{SERVICE}"/></implementation>
</component>
<component loader="com.sun.star.loader.Python" uri="menu_component.py">
<implementation name="{MENU_SERVICE}"><service name="{MENU_SERVICE}"/></implementation>
<implementation name="{OPENING_SERVICE}"><service name="{OPENING_SERVICE}"/></implementation>
</component>
</components>
"""


def _interface(known: dict[str, Definition]) -> str:
    def declared(place: int, parameter: Parameter) -> str:
        return f"[in] {_BLOCK if parameter.required else 'any'} {_argument_name(place)}"  # only `any` may be left out

    methods = "".join(
        f"  {_BLOCK} {name.lower()}({', '.join(declared(*pair) for pair in enumerate(found.parameters))});\n"
        for name, found in known.items()
    )
    return f"module org {{ module ioxl {{\ninterface XFunctions {{\n{methods}}};\n}}; }};\n"


def _argument_name(place: int) -> str:
    """IDL takes no underscores and has reserved words; users see the display name."""
    return f"a{place:02}"


def _help(known: dict[str, Definition]) -> str:
    functions = "\n".join(_function_help(name, definition) for name, definition in known.items())
    own = _node(SERVICE, _group("AddInFunctions", functions))
    return _configuration("CalcAddIns", _group("AddInInfo", own))


def _function_help(name: str, definition: Definition) -> str:
    parameters = "".join(
        _node(_argument_name(place), _text("DisplayName", parameter.name) + _text("Description", parameter.help))
        for place, parameter in enumerate(definition.parameters)
    )
    return _node(
        name.lower(),
        _text("DisplayName", name)
        + _text("Description", definition.summary)
        + _setting("Category", "Add-In")
        + _text("CompatibilityName", name)  # the name in an xlsx file
        + _group("Parameters", parameters),
    )


def _menu() -> str:
    entries = []
    for _, commands in itertools.groupby(menu.COMMANDS.values(), lambda command: command.group):
        entries += [
            _setting("URL", f"service:{MENU_SERVICE}?{one.name}") + _setting("Title", one.label) for one in commands
        ]
        entries.append(_setting("URL", "private:separator"))
    items = "".join(_node(f"m{place:02}", entry) for place, entry in enumerate(entries[:-1]))
    own = _setting("Title", menu.TITLE) + _setting("Context", _WORKBOOK)
    own = _node(MENU_SERVICE, own + _group("Submenu", items))
    return _configuration("Addons", _group("AddonUI", _group("OfficeMenuBar", own)))


def _job() -> str:
    """Has the office show each workbook to ``spilling.py`` as it opens."""
    job = _node(OPENING_SERVICE, _setting("Service", OPENING_SERVICE) + _setting("Context", _WORKBOOK))
    event = _node("onDocumentOpened", _group("JobList", _node(OPENING_SERVICE, "")), "fuse")
    return _configuration("Jobs", _group("Jobs", job) + _group("Events", event))


def _configuration(name: str, content: str) -> str:
    namespaces = 'xmlns:oor="http://openoffice.org/2001/registry" xmlns:xs="http://www.w3.org/2001/XMLSchema"'
    start = f'<oor:component-data {namespaces} oor:name="{name}" oor:package="org.openoffice.Office">'
    return f"{_XML}{start}\n{content}\n</oor:component-data>\n"


def _group(name: str, content: str) -> str:
    return f'<node oor:name="{name}">{content}</node>'


def _setting(name: str, value: str) -> str:
    return f'<prop oor:name="{name}" oor:type="xs:string"><value>{escape(value)}</value></prop>'


def _node(name: str, content: str, operation: str = "replace") -> str:
    return f'<node oor:name="{name}" oor:op="{operation}">{content}</node>'


def _text(name: str, value: str) -> str:
    return f'<prop oor:name="{name}"><value xml:lang="en-US">{escape(value)}</value></prop>'
