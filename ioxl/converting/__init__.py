"""A saved workbook's formulas: respelt for another host here, brought up to date in ``upgrade``, or ``freezing``."""

import re
import zipfile
import zlib
from collections.abc import Mapping

from ioxl.converting import for_lite
from ioxl.converting.evidence import evidence
from ioxl.converting.package import DEFINED_NAME, Package, attributes, element, text_of
from ioxl.converting.spelling import respell
from ioxl.errors import InputError
from ioxl.files.archive import unpack

_SAVE_AS = "Open it in Excel or Calc, save it as .xlsx with no password, and convert that."


def convert(data: bytes, host: str) -> tuple[bytes, int]:
    """The xlsx or xlsm file with ioxl's calls spelt for ``host``, and the number of formulas that changed."""
    try:
        package = Package(unpack(data))
        count = _respell_all(package, host)
        return (package.to_bytes() if count else data), count
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, LookupError, EOFError, ValueError, RuntimeError):
        raise InputError(f"This is not an .xlsx or .xlsm workbook, or it is damaged. {_SAVE_AS}") from None


def _respell_all(package: Package, host: str) -> int:
    if not package.tabs():
        raise ValueError("a Word or PowerPoint file")
    known, defined = evidence(package), DEFINED_NAME.finditer(package[package.main])
    texts = {name: respell(text_of(found), host, known) for found in defined if (name := _global_name(found))}
    names = for_lite.calling_names(texts) if host == "lite" else {}

    def spelt(formula: str, found: re.Match[str]) -> str:
        if host != "lite":
            return respell(for_lite.unguard_blanks(formula), host, known)
        formula = respell(formula, host, known)
        is_array = attributes(found).get("t") == "array"  # only there does IF work through a range
        return for_lite.guard_blanks(for_lite.write_out(formula, names)) if is_array else formula

    count = package.rewrite(spelt)
    _drop_written_out(package, names)
    return count


def _global_name(found: re.Match[str]) -> str:
    """In upper case; empty unless the element defines a name for the whole workbook."""
    given = attributes(found)
    return "" if "localSheetId" in given else given.get("name", "").upper()


def _drop_written_out(package: Package, names: Mapping[str, str]) -> None:
    """Unless something other than an array formula still uses one of them."""
    others = (text_of(found) for found in package.formulas() if _global_name(found) not in names)
    if names and all(for_lite.write_out(text, names) == text for text in others):
        kept = DEFINED_NAME.sub(lambda found: "" if _global_name(found) in names else found[0], package[package.main])
        package[package.main] = element("definedNames", r"\s*").sub("", kept)
