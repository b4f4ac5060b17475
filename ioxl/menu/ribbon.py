"""The ioxl tab, as Office 2010's custom UI. Its callbacks are in ``hosts/excel/vba/IoxlMenu.bas``."""

import itertools
from collections.abc import Iterable, Mapping
from xml.etree.ElementTree import Element, SubElement, tostring

from ioxl import menu

PART = "customUI/customUI14.xml"
NAMESPACE = "http://schemas.microsoft.com/office/2009/07/customui"
_LINK = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"
_CALLBACKS = {"table": "IoxlOnTable", "workbook": "IoxlOnWorkbook", "nothing": "IoxlOnCommand"}
_LISTS = {"template": "IoxlListTemplates", "function": "IoxlListFunctions"}


def with_ribbon(parts: Mapping[str, bytes]) -> dict[str, bytes]:
    """An add-in's parts, with the tab among them."""
    link = f'<Relationship Id="ioxlRibbon" Type="{_LINK}" Target="{PART}"/></Relationships>'
    return {**parts, PART: tab(), "_rels/.rels": parts["_rels/.rels"].replace(b"</Relationships>", link.encode())}


def tab() -> bytes:
    root = Element("customUI", xmlns=NAMESPACE)
    own = SubElement(SubElement(SubElement(root, "ribbon"), "tabs"), "tab", id="ioxlTab", label=menu.TITLE)
    offered = (command for command in menu.COMMANDS.values() if not command.is_only_in_calc)
    for label, commands in itertools.groupby(offered, lambda command: command.group):
        group = SubElement(own, "group", id=f"ioxlGroup{label}", label=label)
        for command in commands:
            look = {"id": f"ioxl_{command.name}", "tag": command.name, "label": command.label, "size": "large"}
            look |= {"imageMso": command.icon, "screentip": command.label, "supertip": command.tip}
            if command.needs == "function":
                box = {"id": "ioxlQuestion", "label": "Your question", "sizeString": "W" * 20}
                SubElement(group, "editBox", box, supertip=command.tip, onChange="IoxlOnQuestion")
            if command.needs in _LISTS:  # asked for at each drop, so that a failure to start Python is not kept
                SubElement(group, "dynamicMenu", look, getContent=_LISTS[command.needs], invalidateContentOnDrop="true")
            else:
                SubElement(group, "button", look, onAction=_CALLBACKS[command.needs])
    return tostring(root, "utf-8", xml_declaration=True)


def template_menu(choices: Iterable[tuple[str, str, str]]) -> str:
    """What drops from New from template. Each choice is its key, its label and what it is for."""
    root = Element("menu", xmlns=NAMESPACE)
    for number, (key, label, tip) in enumerate(choices):
        look = {"id": f"ioxlTemplate{number}", "tag": key, "label": label, "screentip": label, "supertip": tip}
        SubElement(root, "button", look, onAction="IoxlOnTemplate")
    return tostring(root, "unicode")


def function_menu(found: Iterable[tuple[str, str, str, str]], by_group: bool) -> str:
    """What drops from Find a function. Each has its name, its group, what it gives and its arguments."""
    root = Element("menu", xmlns=NAMESPACE)
    groups: dict[str, Element] = {}
    for name, group, summary, call in found:
        if by_group and group not in groups:
            groups[group] = SubElement(root, "menu", id=f"ioxlFunctions{len(groups)}", label=group)
        look = {"id": f"ioxlFunction{name}", "tag": name, "label": f"{name}: {summary}", "screentip": call}
        SubElement(groups.get(group, root), "button", look, onAction="IoxlOnFunction")
    if not len(root):
        SubElement(root, "button", id="ioxlNoFunction", label=menu.NO_FUNCTION, enabled="false")
    return tostring(root, "unicode")
