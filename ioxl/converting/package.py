"""An xlsx file's parts as text to patch. A library that loads and saves a workbook would lose spills and charts."""

import codecs
import html
import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.sax.saxutils import escape

from ioxl.files.archive import Parts, pack

TYPES = "[Content_Types].xml"
_ATTRIBUTES = r"""(?:\s(?:"[^"<]*+"|'[^'<]*+'|[^<>"'/])*+)?"""
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_LINE_END = {"\r": "&#13;"}  # XML reads a bare one as a line feed
_HOLDS_FORMULAS = re.compile(r"\.(main|worksheet|table|drawing|chart\w*|controlproperties)\+xml$")
_ENCODINGS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def element(tag: str, content: str = ".*?") -> re.Pattern[str]:
    """Matches a whole element that does not nest in itself, under any namespace prefix. Both are patterns."""
    start = rf"<(?P<prefix>(?:\w+:)?)(?P<tag>{tag})(?P<attributes>{_ATTRIBUTES})"
    return re.compile(rf"{start}(?:/>|>(?P<content>{content})</(?P=prefix)(?P=tag)\s*>)", re.DOTALL)


# In cells, charts, conditional formats, validations, table columns and defined names
FORMULA = element("f|formula[12]?|calculatedColumnFormula|totalsRowFormula|definedName", r"<!\[CDATA\[.*?\]\]>|[^<]*+")
DEFINED_NAME = element("definedName")


def opening(tag: str) -> re.Pattern[str]:
    """Matches only the tag that starts an element."""
    return re.compile(rf"<(?P<prefix>(?:\w+:)?)(?P<tag>{tag})(?P<attributes>{_ATTRIBUTES})/?>")


def attributes(found: re.Match[str]) -> dict[str, str]:
    return {name: html.unescape(double or single) for name, double, single in _ATTRIBUTE.findall(found["attributes"])}


def text_of(found: re.Match[str]) -> str:
    content = found["content"] or ""
    return content[9:-3] if content.startswith("<![CDATA[") else html.unescape(content)


def with_attribute(tag: re.Match[str], name: str, value: object) -> str:
    """The tag that ``opening`` has found, with this attribute set."""
    end = "/>" if tag[0].endswith("/>") else ">"
    return f'<{tag["prefix"]}{tag["tag"]}{without(name, tag["attributes"])} {name}="{value}"{end}'


def without(names: str, xml: str) -> str:
    """``xml`` without the attributes that the pattern ``names`` matches."""
    return re.sub(rf"""\s(?:{names})\s*=\s*(?:"[^"]*"|'[^']*')""", "", xml)


def link_id(found: re.Match[str]) -> str:
    return next((value for name, value in attributes(found).items() if name.endswith(":id")), "")


class Link(NamedTuple):
    type: str
    target: str  # a part, or an address outside the file

    @property
    def kind(self) -> str:
        return self.type.rpartition("/")[2]


class Package:
    """``package[name]`` is a part's text. A part that is never assigned keeps its bytes."""

    def __init__(self, parts: Parts) -> None:
        self._parts = dict(parts)
        self._spelling = {name.lower(): name for name in parts}
        self.main = list(self.parts_of("officeDocument", "").values())[-1]

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._spelling.values()))

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._spelling

    def __getitem__(self, name: str) -> str:
        data = self._bytes(name)
        return data.decode(_ENCODINGS.get(data[:2], "utf-8"))

    def __setitem__(self, name: str, text: str) -> None:
        encoding = _ENCODINGS.get(self._bytes(name)[:2], "utf-8") if name in self else "utf-8"
        self._parts[self._spelling.setdefault(name.lower(), name)] = text.encode(encoding)

    def _bytes(self, name: str) -> bytes:
        return self._parts[self._spelling[name.lower()]]

    def links(self, part: str) -> dict[str, Link]:
        """What ``part`` points to, by the link's id."""
        links = {}
        if _listing(part) not in self:
            return {}
        for link in map(attributes, element("Relationship").finditer(self[_listing(part)])):
            target = unquote(link["Target"])
            if link.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), target)).lstrip("/")
                target = self._spelling.get(target.lower(), target)
            links[link["Id"]] = Link(link["Type"], target)
        return links

    def tabs(self) -> dict[str, Link]:
        """The worksheets, charts and macro sheets, in order, by name."""
        links, tabs = self.links(self.main), element("sheet").finditer(self[self.main])
        return {attributes(tab)["name"]: links.get(link_id(tab), Link("", "")) for tab in tabs}

    def formula_parts(self) -> list[str]:
        """The workbook itself, with its sheets, tables, charts and controls."""
        types = map(attributes, element("Override").finditer(self[TYPES]))
        holders = {own["PartName"].lower() for own in types if _HOLDS_FORMULAS.search(own["ContentType"])}
        return [name for name in self if name == self.main or f"/{name.lower()}" in holders]

    def formulas(self) -> Iterator[re.Match[str]]:
        return (found for part in self.formula_parts() for found in FORMULA.finditer(self[part]))

    def rewrite(self, change: Callable[[str, re.Match[str]], str], parts: Iterable[str] = ()) -> int:
        """Give each formula the text that ``change`` makes of its text and its element. Returns how many differ."""
        count = 0

        def replace(found: re.Match[str]) -> str:
            nonlocal count
            old, name = text_of(found), found["prefix"] + found["tag"]
            if (new := change(old, found)) == old:
                return found[0]
            count += 1
            return f"<{name}{found['attributes']}>{escape(new, _LINE_END)}</{name}>"

        for part in parts or self.formula_parts():
            self[part] = FORMULA.sub(replace, self[part])
        return count

    def parts_of(self, kind: str, owner: str | None = None) -> dict[str, str]:
        """The parts of this kind that ``owner``, or else the workbook, points to, by their links' ids."""
        links = self.links(self.main if owner is None else owner)
        return {key: link.target for key, link in links.items() if link.kind == kind}

    def add(self, name: str, text: str, content_type: str, link_type: str) -> str:
        """A new part of the workbook; returns its link's id."""
        taken = self.links(self.main)
        new = next(f"rId{number}" for number in range(1, len(taken) + 2) if f"rId{number}" not in taken)
        self[name] = text
        self.append(TYPES, "Types", f'<{{0}}Override PartName="/{name}" ContentType="{content_type}"/>')
        target = posixpath.relpath(name, posixpath.dirname(self.main) or ".")
        link = f'<{{0}}Relationship Id="{new}" Type="{link_type}" Target="{target}"/>'
        self.append(_listing(self.main), "Relationships", link)
        return new

    def append(self, part: str, parent: str, child: str) -> None:
        """Put ``child`` last in ``parent``. ``{0}`` in it stands for the parent's namespace prefix."""
        end = re.compile(rf"</((?:\w+:)?){parent}\s*>")
        self[part] = end.sub(lambda found: child.replace("{0}", found[1]) + found[0], self[part], count=1)

    def remove(self, link: str, owner: str | None = None) -> None:
        """Take out the part that ``owner``, or else the workbook, points to by this id, and every mention of it."""
        owner = self.main if owner is None else owner
        part = self.links(owner)[link].target
        self._drop(_listing(owner), "Relationship", "Id", link)
        self._drop(TYPES, "Override", "PartName", f"/{part}")
        for name in (part, _listing(part)):
            self._spelling.pop(name.lower(), None)

    def _drop(self, part: str, tag: str, key: str, value: str) -> None:
        def kept(found: re.Match[str]) -> str:
            return "" if attributes(found)[key].lower() == value.lower() else found[0]

        self[part] = element(tag).sub(kept, self[part])

    def to_bytes(self) -> bytes:
        return pack({name: self._bytes(name) for name in self})


def _listing(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
