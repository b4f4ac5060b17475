"""A copy of a workbook that opens anywhere: ioxl's results become their saved values, and all else stays."""

import re
from collections.abc import Collection, Iterator
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple
from xml.parsers import expat

from ioxl.converting.blocks import Place
from ioxl.converting.evidence import evidence
from ioxl.converting.freezing import dropping, references, results
from ioxl.converting.freezing.names import Names
from ioxl.converting.freezing.notice import Entry, add_notice
from ioxl.converting.freezing.sheets import Formula, Sheet
from ioxl.converting.package import Package, attributes, element, opening, text_of
from ioxl.converting.spelling import LITE_PREFIX
from ioxl.files import open_workbook
from ioxl.files.address import cell_name

_OUR_LOOK = re.compile(r'<tabColor .*showGridLines="(0|false)"', re.DOTALL)  # a coloured tab, and no grid
_LINK_IN_AN_ATTRIBUTE = re.compile(r"""(\s(?:macro|link|textlink|fmlaLink|fmlaRange)=")([^"]*)""")


class Frozen(NamedTuple):
    """The copy, and what to tell whoever asked for it."""

    data: bytes
    lines: list[str]


def freeze(path: Path, source: str | None = None) -> Frozen:
    """The xlsx or xlsm file at ``path`` with no need of ioxl. The copy's notice calls the original ``source``."""
    with open_workbook(path) as book:
        package = Package(book.parts)
        sheets, known = list(_sheets(package)), evidence(package)
        names = Names(package, known)
        frozen, live = _divide([formula for sheet in sheets for formula in sheet.formulas], names)
        remarks = _remarks(_freeze_cells(package, sheets, frozen, live, names))
        entries = [
            Entry(own.sheet.name, str(own.block), "Data table frozen" if own.is_data_table else "Frozen", own.text)
            for own in frozen
        ]
        entries += [entry for sheet in sheets for entry in dropping.drop_rules(package, sheet, names)]
        entries += dropping.drop_names(package, names)
        if not any(LITE_PREFIX in own.stored for own in live):  # the user's own functions would need it
            entries += dropping.drop_lite(package)
        if not entries:
            return Frozen(path.read_bytes(), ["No formula calls ioxl, so the copy is the same as the workbook."])
        _mend(package, sheets, frozen, names, known.links)
        title = add_notice(package, source or path.name, entries, remarks)
        said = f"Froze {len(frozen):,} formula{'s' * (len(frozen) != 1)}. The sheet {title} says what was done."
        return Frozen(package.to_bytes(), [said, *remarks])


def _sheets(package: Package) -> Iterator[Sheet]:
    for name, link in package.tabs().items():
        if link.kind == "worksheet":
            expat.ParserCreate().Parse(package[link.target], True)  # the patterns are for well-formed XML only
            yield Sheet(name, link.target, package[link.target])


def _divide(formulas: list[Formula], names: Names) -> tuple[list[Formula], list[Formula]]:
    """Those to freeze, and those that stay live."""
    need_ioxl = cache(names.need_ioxl)
    chosen = {own for own in formulas if need_ioxl(own.stored, own.sheet.name)}
    if chosen:  # a data table tries other inputs, which frozen results would silently ignore
        chosen |= {own for own in formulas if own.is_data_table}
    return [own for own in formulas if own in chosen], [own for own in formulas if own not in chosen]


def _freeze_cells(
    package: Package, sheets: list[Sheet], frozen: list[Formula], live: list[Formula], names: Names
) -> list[str]:
    """Returns the cells that still hold errors."""
    settings = opening("calcPr").search(package[package.main])
    errors, spare = [], {sheet: set[Place]() for sheet in sheets}
    for formula in frozen:
        spare[formula.sheet] |= results.spare_cells(formula, attributes(settings) if settings else {})
        for place in formula.block.places():
            formula.sheet.freeze(place)
    # The #N/A that pads a block is cleared, unless a live formula of the user's reads it and so might change.
    users = _users(package, sheets) if any(spare.values()) else []
    read = names.reach((own.text, own.sheet.name) for own in live if own.sheet in users)
    for sheet, cleared in spare.items():
        for window in (window for name, window in read if name == sheet.name.casefold()):
            cleared -= {place for place in cleared if references.holds(window, *place)}
        for place in cleared:
            sheet.clear(place)
        errors += [f"{sheet.name}!{cell_name(*place)}" for place in sheet.errors() if place not in cleared]
        sheet.unshare(references.has_spill)
        package[sheet.part] = sheet.patched()
    return errors


def _users(package: Package, sheets: list[Sheet]) -> list[Sheet]:
    """Without those that ioxl wrote. Their formulas serve Excel too, where a spare cell is blank."""
    properties = (package[part] for part in package.parts_of("core-properties", "").values())
    is_ours = any(text_of(found) == "ioxl" for xml in properties for found in element("creator").finditer(xml))
    return [sheet for sheet in sheets if not (is_ours and _OUR_LOOK.search(sheet.xml.partition("sheetData")[0]))]


def _mend(package: Package, sheets: list[Sheet], frozen: list[Formula], names: Names, add_in: Collection[str]) -> None:
    """Keep true the references that stay: to a spill that is now a plain range, and to other files."""
    blocks = {(own.sheet.name.casefold(), *own.place): own.block for own in frozen}
    numbers = dropping.drop_links(package, add_in)
    homes = {part: own.name for own in sheets for part in (own.part, *package.parts_of("table", own.part).values())}

    def mended(home: str, formula: str, found: re.Match[str]) -> str:
        formula = references.renumbered(formula, numbers)
        return references.with_spills_as_ranges(formula, names.home(found) or home, blocks, names.meaning)

    for part in package.formula_parts():
        package.rewrite(partial(mended, homes.get(part, "")), [part])
        package[part] = _LINK_IN_AN_ATTRIBUTE.sub(
            lambda at: at[1] + references.renumbered(at[2], numbers), package[part]
        )
    package[package.main] = dropping.without_empty_lists(package[package.main])
    for key in package.parts_of("calcChain"):  # Excel writes it again, and takes a cell with no formula for damage
        package.remove(key)


def _remarks(errors: list[str]) -> list[str]:
    if len(errors) > 1:
        return [f"As in the original, {len(errors):,} cells hold errors. The first is {errors[0]}."]
    return [f"As in the original, {cell} holds an error." for cell in errors]
