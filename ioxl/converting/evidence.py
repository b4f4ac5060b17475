"""What a workbook shows about whose functions it calls: its links to the add-in, its names and its VBA."""

import re

from ioxl.converting.package import DEFINED_NAME, Package, attributes, element, link_id, text_of
from ioxl.converting.spelling import Evidence, calls_ioxl
from ioxl.errors import InputError
from ioxl.scratch import scratch_folder

_FUNCTION = re.compile(
    r"^[ \t]*(?:Public\s+)?(?:Static\s+)?Function\s+(\w+)(.*?)\bEnd Function", re.IGNORECASE | re.MULTILINE | re.DOTALL
)
_IMPORTED = '"ioxl.udfs"'  # in each wrapper that xlwings' Import Functions writes for ioxl


def evidence(package: Package) -> Evidence:
    taken = {attributes(found)["name"].upper() for found in DEFINED_NAME.finditer(package[package.main])}
    known = Evidence(_links(package), taken | _macros(package) if package.parts_of("vbaProject") else taken)
    return known._replace(vouched=any(calls_ioxl(text, known) for text in set(map(text_of, package.formulas()))))


def _links(package: Package) -> set[str]:
    """The numbers, as formulas write them, of the external links that lead to ioxl.xlam on any computer."""
    parts = package.links(package.main)
    references = [link_id(found) for found in element("externalReference").finditer(package[package.main])]
    # Calc drops a link to an add-in but keeps its number in the formulas, where it can mean nothing else.
    found = {f"[{number}]" for number in range(len(references) + 1, len(references) + 100)}
    for number, reference in enumerate(references, 1):
        links = package.links(parts[reference].target).values() if reference in parts else []
        if any(re.split(r"[\\/]", link.target)[-1].lower() == "ioxl.xlam" for link in links):
            found.add(f"[{number}]")
    return found


def _macros(package: Package) -> set[str]:
    """The worksheet functions that the workbook's own VBA defines, in upper case."""
    from pyopenvba import ExcelFile

    with scratch_folder() as folder:
        (path := folder / "book.xlsm").write_bytes(package.to_bytes())
        try:
            with ExcelFile(path) as book:
                sources = book.vba_modules().values()
        except Exception:  # a damaged project can fail in the container or the VBA
            raise InputError(
                "The workbook's macros cannot be read, so its own functions cannot be told from ioxl's. "
                "Save a copy as .xlsx, and convert that."
            ) from None
    return {name.upper() for source in sources for name, body in _FUNCTION.findall(source) if _IMPORTED not in body}
