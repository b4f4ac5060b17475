"""What needs the add-in, and has no saved value to keep: rules, a table's columns, names, links and Lite's code."""

import re
from collections.abc import Collection, Iterator
from functools import partial

from ioxl.converting.freezing.names import Names
from ioxl.converting.freezing.notice import Entry
from ioxl.converting.freezing.sheets import Sheet
from ioxl.converting.package import (
    DEFINED_NAME,
    FORMULA,
    Package,
    attributes,
    element,
    link_id,
    opening,
    text_of,
    without,
)
from ioxl.errors import InputError, quote

_RULE = element("cfRule|dataValidation")
_OUTCOMES = {"cfRule": "Conditional format removed", "dataValidation": "Data validation removed"}
_COLUMN_FORMULA = element("calculatedColumnFormula|totalsRowFormula")
_CHART = re.compile(r"(^|/)charts/[^/]+\.xml$", re.IGNORECASE)
_LITES_CODE = re.compile(r"# ioxl \S+ for xlwings Lite")
# Each list, and what it holds
_LISTS = (
    ("conditionalFormatting", "cfRule"),
    ("conditionalFormattings", "conditionalFormatting"),
    ("dataValidations", "dataValidation"),
    ("definedNames", "definedName"),
    ("externalReferences", "externalReference"),
)


def drop_rules(package: Package, sheet: Sheet, names: Names) -> Iterator[Entry]:
    for rule, text in _drop(package, sheet.part, _RULE, sheet.name, names):
        yield Entry(sheet.name, _cells_of(rule), _OUTCOMES[rule["tag"]], text)
    for table in package.parts_of("table", sheet.part).values():
        for _, text in _drop(package, table, _COLUMN_FORMULA, sheet.name, names):
            package[table] = element("tableColumn").sub(_without_lost_total, package[table])
            yield Entry(sheet.name, "", "Table column's formula removed", text)


def drop_names(package: Package, names: Names) -> Iterator[Entry]:
    for text in (text for part in package if _CHART.search(part) for text in _formulas_in(package[part])):
        if names.need_ioxl(text, ""):
            raise InputError(
                f"a chart draws {quote(text, 40)}, a name that calls ioxl, whose values are in no cell. Put that "
                "formula in cells, and draw those."
            )
    for found in DEFINED_NAME.finditer(package[package.main]):
        if names.key(found) in names.lost:
            package[package.main] = package[package.main].replace(found[0], "")
            yield Entry(names.home(found), attributes(found)["name"], "Name removed", text_of(found))


def drop_lite(package: Package) -> Iterator[Entry]:
    """So that a reader is not asked to trust it. main.py is among the settings of a task pane, which goes whole."""
    for key, panes in package.parts_of("webextensiontaskpanes", "").items():
        for pane in element("taskpane").finditer(package[panes]):
            own = "".join(map(link_id, opening("webextensionref").finditer(pane[0])))
            settings = map(attributes, opening("property").finditer(package[package.links(panes)[own].target]))
            if any(given["name"] == "main.py" and _LITES_CODE.search(given["value"]) for given in settings):
                package[panes] = package[panes].replace(pane[0], "")
                package.remove(own, panes)
                yield Entry("", "xlwings Lite", "Code removed", "main.py")
        if not package.links(panes):
            package.remove(key, "")


def drop_links(package: Package, unwanted: Collection[str]) -> dict[str, str]:
    """Remove these links to other files, given as ``[1]``. Returns the new number of each link that moves up."""
    numbers, kept = {}, 0
    for number, found in enumerate(element("externalReference").finditer(package[package.main]), 1):
        if f"[{number}]" in unwanted:
            package[package.main] = package[package.main].replace(found[0], "")
            package.remove(link_id(found))
        elif (kept := kept + 1) != number:
            numbers[f"[{number}]"] = f"[{kept}]"
    return numbers


def without_empty_lists(xml: str) -> str:
    """The format allows none, and Excel would offer to repair the file."""

    def kept(item: str, found: re.Match[str]) -> str:
        count = len(opening(item).findall(found["content"] or ""))
        return re.sub(r"""^([^>]*\scount=["'])\d+""", rf"\g<1>{count}", found[0]) if count else ""

    for items, item in _LISTS:
        xml = element(items).sub(partial(kept, item), xml)
    return xml


def _drop(
    package: Package, part: str, pattern: re.Pattern[str], home: str, names: Names
) -> list[tuple[re.Match[str], str]]:
    """Take out the elements that need the add-in; returns each with its formula."""
    dropped: list[tuple[re.Match[str], str]] = []

    def kept(found: re.Match[str]) -> str:
        ends_of_scale = (attributes(own).get("val", "") for own in opening("cfvo").finditer(found[0]))
        needing = [text for text in (*_formulas_in(found[0]), *ends_of_scale) if names.need_ioxl(text, home)]
        dropped.extend((found, text) for text in needing[:1])
        return "" if needing else found[0]

    xml = pattern.sub(kept, package[part])
    if dropped:
        package[part] = without_empty_lists(xml)
    return dropped


def _formulas_in(xml: str) -> list[str]:
    return [text_of(found) for found in FORMULA.finditer(xml)]


def _cells_of(rule: re.Match[str]) -> str:
    """A validation states its cells, and a conditional format's are stated by the list that it is in."""
    around = (own for own in element("conditionalFormatting").finditer(rule.string) if own.end() > rule.start())
    holder = next(around) if rule["tag"] == "cfRule" else rule
    stated = element("sqref").search(holder[0])
    return text_of(stated) if stated else attributes(holder).get("sqref", "")


def _without_lost_total(column: re.Match[str]) -> str:
    is_lost = attributes(column).get("totalsRowFunction") == "custom" and "totalsRowFormula" not in column[0]
    return without("totalsRowFunction", column[0]) if is_lost else column[0]
