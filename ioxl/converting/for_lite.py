"""What an array formula needs in xlwings Lite, beyond the spelling of ioxl's functions.

Some builds of Excel send a blank cell to Lite as 0, so each range goes as ``IF(""=range,"",range)``. A custom function
inside a defined name has crashed Excel, so such a name is written out where it is used.
"""

import itertools
import re
from collections.abc import Callable, Mapping

from ioxl.converting.spelling import LITE_PREFIX, WORD
from ioxl.functions import definitions

_CONSTANT = re.compile(r'|TRUE|FALSE|[-+.\d]+(E[-+]?\d+)?|"([^"]|"")*"|\{.*\}', re.IGNORECASE | re.DOTALL)
# Nobody types the comparison this way round, so the guard can be told from a user's own and taken off again.
_GUARDED = re.compile(r'IF\(""=(.+),"",\1\)', re.DOTALL)
_OWN_GUARD = re.compile(r'IF\((.+)="","",\1\)', re.DOTALL)
_RELATIVE = re.compile(r"(?:^|!)(?:[A-Z]{1,3}\$?\d+|\$[A-Z]{1,3}\d+)$")


def guard_blanks(formula: str) -> str:
    """``formula``, spelt for Lite, with every argument of ioxl's that may be a range guarded."""

    def guarded(argument: str) -> str:
        is_safe = any(form.fullmatch(argument) for form in (_CONSTANT, _GUARDED, _OWN_GUARD))
        return argument if is_safe or _is_call(argument) else f'IF(""={_operand(argument)},"",{_operand(argument)})'

    return _change_arguments(formula, guarded)


def unguard_blanks(formula: str) -> str:
    return _change_arguments(formula, lambda given: found[1] if (found := _GUARDED.fullmatch(given)) else given)


def write_out(formula: str, names: Mapping[str, str]) -> str:
    """``formula`` with each of ``names``, which are in upper case, replaced by what it stands for."""

    def replace(word: re.Match[str]) -> str:
        name = word[0].upper()
        if name not in names or formula.startswith("(", word.end()):
            return word[0]
        return _operand(write_out(names[name], {other: own for other, own in names.items() if other != name}))

    return WORD.sub(replace, formula)


def calling_names(names: Mapping[str, str]) -> dict[str, str]:
    """Those that call ioxl, themselves or through another, and that mean the same in every cell."""
    fixed = {name: text for name, text in names.items() if not any(map(_RELATIVE.search, WORD.findall(text)))}
    return {name: text for name, text in fixed.items() if _calls(write_out(text, fixed))}


def _calls(formula: str) -> list[re.Match[str]]:
    words = (word for word in WORD.finditer(formula) if formula.startswith("(", word.end()))
    return [word for word in words if word[0].startswith(LITE_PREFIX) and word[0][len(LITE_PREFIX) :] in definitions()]


def _arguments(formula: str, bracket: int) -> tuple[list[str], int]:
    """Those of the call whose bracket opens there, and where it closes."""
    outline = WORD.sub(lambda word: "_" * len(word[0]), formula)
    depth, marks = 0, [bracket]
    for place in range(bracket, len(formula)):
        depth += (outline[place] in "({") - (outline[place] in ")}")
        if depth == 0 or (depth == 1 and outline[place] == ","):
            marks.append(place)
        if depth == 0:
            return [formula[start + 1 : end] for start, end in itertools.pairwise(marks)], place
    raise ValueError("a bracket is not closed")


def _change_arguments(formula: str, change: Callable[[str], str]) -> str:
    if not (calls := _calls(formula)):
        return formula
    bracket = calls[0].end()
    arguments, end = _arguments(formula, bracket)
    changed = ",".join(change(_change_arguments(argument.strip(), change)) for argument in arguments)
    return f"{formula[: bracket + 1]}{changed}){_change_arguments(formula[end + 1 :], change)}"


def _is_whole_call(formula: str) -> bool:
    first = WORD.match(formula)
    bracket = first.end() if first else 0
    return formula.startswith("(", bracket) and _arguments(formula, bracket)[1] == len(formula) - 1


def _is_call(argument: str) -> bool:
    return any(call.start() == 0 for call in _calls(argument)) and _is_whole_call(argument)


def _operand(formula: str) -> str:
    """In brackets, unless it is one reference or one call."""
    return formula if _is_whole_call(formula) or set(WORD.sub("", formula)) <= {":"} else f"({formula})"
