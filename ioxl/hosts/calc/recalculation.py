"""Recalculating a copy of a workbook in a LibreOffice with no window, and finding its error cells."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ioxl.converting import convert
from ioxl.converting.blocks import Block
from ioxl.converting.package import Package, attributes, opening
from ioxl.converting.spelling import calls_ioxl
from ioxl.errors import CellError, InputError, quote
from ioxl.files import open_workbook
from ioxl.files.address import cell_name
from ioxl.files.archive import unpack
from ioxl.hosts.calc import office, profile
from ioxl.hosts.calc.outside import linked_objects
from ioxl.scratch import scratch_folder

FORMATS = {".xlsx": "xlsx", ".xlsm": "xlsm:Calc MS Excel 2007 VBA XML", ".ods": "ods", ".pdf": "pdf"}
_SECONDS = 3600
# In Calc, text in any add-in's array result equals no other text, so SUMIF on it gives 0. Joining it to "" cures that.
_BEFORE = "_xlfn.LET(_xlpm.ioxl_block,"
_AFTER = ',IF(ISTEXT(_xlpm.ioxl_block),_xlpm.ioxl_block&"",_xlpm.ioxl_block))'


class Fault(NamedTuple):
    """An error cell, with ioxl's message if one stands beside it."""

    sheet: str
    cell: str
    error: str
    message: str = ""


def recalculate(path: Path, suffix: str = ".xlsx") -> tuple[bytes, list[Fault]]:
    """The workbook with every formula calculated afresh, in the format of ``suffix``, and its error cells."""
    with open_workbook(path) as book:  # so that LibreOffice gets no bomb, and nothing but a workbook
        if book.kind == "binary":
            raise InputError("an xls or xlsb file is not recalculated. Open it, and save it as xlsx.")
        if outside := linked_objects(book.parts):
            raise InputError(
                f"it shows a picture or object kept outside it, at {quote(outside[0], 80)}, and ioxl fetches "
                "nothing for a workbook. Embed or delete that, and save it again."
            )
        kind, data = book.kind, path.read_bytes()
    found = office.require()
    with scratch_folder() as folder:
        source = folder / f"workbook.{kind}"
        source.write_bytes(_rewritten(convert(data, "calc")[0], _wrapped) if kind == "xlsx" else data)
        own = profile.prepare(found, folder / "profile", recalculate=True)

        def saved_as(wanted: str) -> Path:
            failure = f"LibreOffice could not open {path}. Open it in a spreadsheet and save it again."
            return own.convert(source, FORMATS[wanted], failure, _SECONDS)

        checked = saved_as(".xlsx")
        data = (checked if suffix == ".xlsx" else saved_as(suffix)).read_bytes()
        return _rewritten(data, _unwrapped) if suffix in (".xlsx", ".xlsm") else data, faults(checked)


def _rewritten(workbook: bytes, change: Callable[[str, re.Match[str]], str]) -> bytes:
    package = Package(unpack(workbook))
    package.rewrite(change)
    return package.to_bytes()


def _wrapped(formula: str, found: re.Match[str]) -> str:
    """Calc cannot nest one LET in another. A formula that the add-in has fitted has its own, to the same end."""
    is_due = attributes(found).get("t") == "array" and calls_ioxl(formula) and "_xlfn.LET(" not in formula
    return _BEFORE + formula + _AFTER if is_due else formula


def _unwrapped(formula: str, _: re.Match[str]) -> str:
    return formula.replace(_BEFORE, "").replace(_AFTER, "")


def faults(path: Path) -> list[Fault]:
    """The error cells of an xlsx file, without those that only pad an array formula's block."""
    found = []
    with open_workbook(path) as book:
        package = Package(book.parts)
        for sheet in book.sheets:
            rows = {r: cells for r, cells in book.rows(sheet) if CellError in map(type, cells)}
            errors = {(r, c): v for r, cells in rows.items() for c, v in enumerate(cells) if type(v) is CellError}
            messages = {}
            for block in _blocks(package, sheet) if errors else []:
                first, *others = block.places()
                (top, left), (_, right) = block
                beside = rows[top][left + 1 : right + 1][:1] if errors.get(first) == "#VALUE!" else []
                if beside and type(beside[0]) is str:
                    messages[first] = beside[0]
                # Calc repeats a failure all over its block.
                has_failed = first in messages or all(errors.get(cell) == errors.get(first) for cell in others)
                for cell in others if has_failed else block.padding(errors):
                    errors.pop(cell, None)
            found += [Fault(sheet, cell_name(*at), str(text), messages.get(at, "")) for at, text in errors.items()]
    return found


def _blocks(package: Package, sheet: str) -> list[Block]:
    formulas = map(attributes, opening("f").finditer(package[package.tabs()[sheet].target]))
    return [block for given in formulas if given.get("t") == "array" and (block := Block.of(given["ref"]))]
