"""How each host spells a call to ioxl in a file, which calls are provably ioxl's, and the change to one spelling.

The add-in for Excel holds the same rules in ``hosts/excel/vba/IoxlSpelling.bas``.
"""

import re
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from ioxl.functions import definitions
from ioxl.registry.reserved import safe_name

LITE_PREFIX = "_xldudf_"  # Excel's mark on a function of an Office add-in
# Everyday words, and tests that statistics add-ins offer too: such a name alone does not show whose function is meant.
COMMON_NAMES = ("ADFTEST", "EXTRACT", "JOHANSEN", "SYMMETRIC", "VALUATION")

_CALL = re.compile(
    rf"(?:(?P<book>.*)!)?(?P<unknown>_xludf\.)?(?P<lite>{LITE_PREFIX})?(?P<calc>org\.ioxl\.functions\.)?(?P<name>\w+)",
    re.IGNORECASE | re.DOTALL | re.ASCII,
)
_ADD_IN = re.compile(r"ioxl\.xlam|'(.*[\\/])?ioxl\.xlam'", re.IGNORECASE)
# A word runs from one operator to the next. Text in quotes or brackets is part of it, whatever it holds.
WORD = re.compile(r"""(?:"[^"]*+"?|'[^']*+'?|\[(?:'.|[^\]])*+\]?|[^"'\[=+\-*/^&<>,;:(){}@%\s])++""")


class Evidence(NamedTuple):
    """What a workbook shows about whose functions it calls."""

    links: Collection[str] = ()  # its references to the add-in, such as [1]
    taken: Collection[str] = ()  # the names that it defines itself, as a LAMBDA or in VBA, in upper case
    vouched: bool = False  # whether it calls ioxl elsewhere


_NO_EVIDENCE = Evidence()


def respell(formula: str, host: str, known: Evidence = _NO_EVIDENCE) -> str:
    """``formula`` with each call to ioxl as ``host`` stores it."""

    def replace(word: re.Match[str]) -> str:
        if (name := _our_name(word, *known)) is None:
            return word[0]
        name = safe_name(name)
        if host == "lite":
            return LITE_PREFIX + name
        return word[0] if name in known.taken else name

    return WORD.sub(replace, formula) if _mention().search(formula) else formula


def calls_ioxl(formula: str, known: Evidence = _NO_EVIDENCE) -> bool:
    """Whether any call in ``formula`` is provably ioxl's."""
    return bool(_mention().search(formula)) and any(_our_name(word, *known) for word in WORD.finditer(formula))


@cache
def _mention() -> re.Pattern[str]:
    """A quick test that a formula names some function of ioxl's. Most do not."""
    return re.compile(rf"(?:{'|'.join(definitions())})\(", re.IGNORECASE)


def _our_name(word: re.Match[str], links: Collection[str], taken: Collection[str], vouched: bool) -> str | None:
    call = _CALL.fullmatch(word[0]) if word.string.startswith("(", word.end()) else None
    if call is None or (name := call["name"].upper()) not in definitions():
        return None
    if call["book"] is not None:
        return name if call["book"] in links or _ADD_IN.fullmatch(call["book"]) else None
    if call["calc"]:
        return name
    # ioxl declares its names in capitals. ADFTest or Leontief is spelt as somebody else declared it.
    as_typed = call["name"].islower() and name not in COMMON_NAMES
    if not (call["name"] == name or as_typed) or (name in taken and not call["lite"]):
        return None
    # Excel marks every other add-in's function in a file, so only one that it could not find is in doubt.
    return None if call["unknown"] and name in COMMON_NAMES and not vouched else name
