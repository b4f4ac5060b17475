"""Excel's operators and the ordinary functions that the workbooks use, on plain values.

A value is a float, text, a bool, a CellError, None for a blank, or rows of those. Only functions that Excel 2013 and
Calc both have, and that do not depend on the user's language, belong here: so there is FIXED and no TEXT.
"""

import math
import operator
from bisect import bisect_right
from collections.abc import Callable, Iterator
from decimal import ROUND_HALF_UP, Decimal
from itertools import chain, repeat
from typing import Any

import numpy as np

from ioxl.errors import CellError
from ioxl.files.address import cell_name
from ioxl.sheet.cells import DIV0_ERROR, NUM_ERROR, VALUE_ERROR

Rows = list[list[Any]]
NA_ERROR = CellError("#N/A")
REF_ERROR = CellError("#REF!")
_ERROR_TYPES = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")


class Failure(Exception):
    """Carries an error value out of a function."""


def guarded(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except Failure as failure:
        return failure.args[0]
    except ZeroDivisionError:
        return DIV0_ERROR
    except (OverflowError, ValueError):
        return NUM_ERROR


def sound(value: Any) -> Any:
    if isinstance(value, CellError):
        raise Failure(value)
    return value


def number(value: Any) -> float:
    try:
        return 0.0 if value is None else float(sound(value))
    except ValueError:
        raise Failure(VALUE_ERROR) from None


def text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else sound(value)


def as_rows(value: Any) -> Rows:
    return value if isinstance(value, list) else [[value]]


def each(function: Callable[..., Any], arguments: list[Any]) -> Any:
    """Cell by cell. A single row or column is repeated, and a cell past an operand's end is #N/A."""
    if not any(isinstance(argument, list) for argument in arguments):
        return guarded(function, *arguments)
    blocks = [as_rows(argument) for argument in arguments]
    height, width = max(map(len, blocks)), max(len(block[0]) for block in blocks)

    def spread(block: list[list[Any]]) -> list[Any]:
        if len(block[0]) != width:
            block = [row * width if len(row) == 1 else row + [NA_ERROR] * (width - len(row)) for row in block]
        flat = list(chain.from_iterable(block))
        return flat * height if len(block) == 1 else flat + [NA_ERROR] * (height * width - len(flat))

    found = list(map(guarded, repeat(function), *map(spread, blocks)))
    return [found[start : start + width] for start in range(0, len(found), width)]


def _cells(*values: Any) -> Iterator[Any]:
    return (cell for value in values for row in as_rows(value) for cell in row)


def _numbers(*values: Any) -> list[float]:
    return [cell for cell in _cells(*values) if isinstance(sound(cell), float)]


def _truths(*values: Any) -> list[bool]:
    return [bool(cell) for cell in _cells(*values) if isinstance(sound(cell), float | bool)]


def _order(value: Any, other: Any) -> tuple[int, Any]:
    """Numbers come before text, and text before logical values; a blank is the other side's nothing."""
    if sound(value) is None:
        value = 0.0 if other is None else type(other)()
    if isinstance(value, str):
        return 1, value.casefold()
    return (2, value) if isinstance(value, bool) else (0, float(f"{value:.15g}"))


def _compare(test: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    return lambda a, b: test(_order(a, sound(b)), _order(b, a))


def _arithmetic(function: Callable[..., float]) -> Callable[..., float]:
    return lambda *values: float(function(*map(number, values)))


def _round(value: float, digits: float) -> float:
    return float(Decimal(f"{value:.15g}").scaleb(int(digits)).to_integral_value(ROUND_HALF_UP).scaleb(-int(digits)))


def _same(a: Any, b: Any) -> bool:
    return a is not None and not isinstance(a, CellError) and _order(a, b) == _order(b, a)


def _match(wanted: Any, among: Any, kind: float) -> Any:
    if kind != 0:
        raise NotImplementedError("MATCH is evaluated only with 0 as its last argument")
    wanted = sound(as_rows(wanted)[0][0])
    return next((float(k) for k, cell in enumerate(_cells(among), 1) if _same(cell, wanted)), NA_ERROR)


def _meets(cell: Any, criterion: Any) -> bool:
    if isinstance(criterion, str) and criterion.startswith(("<", ">", "=")):
        raise NotImplementedError("COUNTIF and SUMIF are evaluated only for equality: use SUMPRODUCT")
    return _same(cell, criterion)


def _sum_if(among: Any, criterion: Any, values: Any) -> float:
    pairs = zip(_cells(among), _cells(values), strict=True)
    return math.fsum(_numbers([[value for cell, value in pairs if _meets(cell, criterion)]]))


def _kth(values: Any, k: Any, largest: bool) -> Any:
    ordered = sorted(_numbers(values), reverse=largest)
    return each(lambda k: ordered[int(number(k)) - 1] if 1 <= number(k) <= len(ordered) else NUM_ERROR, [k])


def _lookup(wanted: Any, among: Any, results: Any) -> Any:
    """For numbers, in rising order."""
    keys, found = _numbers(among), list(_cells(results))

    def one(value: Any) -> Any:
        place = bisect_right(keys, value) if isinstance(sound(value), float) else 0
        return found[place - 1] if place else NA_ERROR

    return each(one, [wanted])


def _sum_product(*blocks: Any) -> Any:
    if len({(len(as_rows(block)), len(as_rows(block)[0])) for block in blocks}) > 1:
        return VALUE_ERROR
    terms = zip(*map(_cells, blocks), strict=True)
    return math.fsum(math.prod(cell if isinstance(sound(cell), float) else 0.0 for cell in term) for term in terms)


def _transpose(block: Any) -> Rows:
    return [list(column) for column in zip(*as_rows(block), strict=True)]


def _product(left: Any, right: Any) -> Any:
    if len(as_rows(left)[0]) != len(as_rows(right)) or not all(
        isinstance(sound(x), float) for x in _cells(left, right)
    ):
        return VALUE_ERROR
    columns = _transpose(right)
    return [[math.fsum(map(operator.mul, row, column)) for column in columns] for row in as_rows(left)]


def _inverse(block: Any) -> Any:
    return np.linalg.inv([[number(cell) for cell in row] for row in as_rows(block)]).tolist()


def _address(row: Any, column: Any, kind: Any) -> str:
    if kind != 4:
        raise NotImplementedError("ADDRESS is evaluated only with 4 as its last argument")
    return cell_name(int(number(row)) - 1, int(number(column)) - 1)


CELL_BY_CELL: dict[str, Any] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "^": _arithmetic(math.pow),
    "&": lambda a, b: text(a) + text(b),
    "=": _compare(operator.eq),
    "<>": _compare(operator.ne),
    "<": _compare(operator.lt),
    ">": _compare(operator.gt),
    "<=": _compare(operator.le),
    ">=": _compare(operator.ge),
    "ABS": _arithmetic(abs),
    "EXP": _arithmetic(math.exp),
    "INT": _arithmetic(math.floor),
    "LN": _arithmetic(math.log),
    "MOD": _arithmetic(operator.mod),
    "ROUND": _arithmetic(_round),
    "IF": lambda test, yes, no=False: yes if number(test) else no,
    "IFERROR": lambda value, other: other if isinstance(value, CellError) else value,
    "NOT": lambda value: not number(value),
    "NA": lambda: NA_ERROR,
    "N": lambda value: float(value) if isinstance(sound(value), float | bool) else 0.0,
    "ISBLANK": lambda value: value is None,
    "ISERROR": lambda value: isinstance(value, CellError),
    "ISNA": lambda value: isinstance(value, CellError) and value == NA_ERROR,
    "ISNUMBER": lambda value: isinstance(value, float),
    "ISTEXT": lambda value: isinstance(value, str) and not isinstance(value, CellError),
    "ERROR.TYPE": lambda value: _ERROR_TYPES.index(value) + 1.0 if isinstance(value, CellError) else NA_ERROR,
    "EXACT": lambda a, b: text(a) == text(b),
    "ADDRESS": _address,
    "FIND": lambda wanted, within: text(within).find(text(wanted)) + 1.0 or VALUE_ERROR,
    "FIXED": lambda value, digits: f"{_round(number(value), digits) + 0.0:,.{int(digits)}f}",
    "LEFT": lambda value, count: text(value)[: int(number(count))],
    "LEN": lambda value: float(len(text(value))),
    "MID": lambda value, start, count: text(value)[int(number(start)) - 1 :][: int(number(count))],
    "REPT": lambda value, count: text(value) * int(number(count)),
    "SUBSTITUTE": lambda value, old, new: text(value).replace(text(old), text(new)),
    "TRIM": lambda value: " ".join(filter(None, text(value).split(" "))),
}

WHOLE_RANGE: dict[str, Any] = {
    "AND": lambda *values: all(_truths(*values)),
    "OR": lambda *values: any(_truths(*values)),
    "SUM": lambda *values: math.fsum(_numbers(*values)),
    "AVERAGE": lambda *values: math.fsum(_numbers(*values)) / len(_numbers(*values)),
    "MAX": lambda *values: max(_numbers(*values), default=0.0),
    "MIN": lambda *values: min(_numbers(*values), default=0.0),
    "COUNT": lambda *values: float(sum(isinstance(cell, float) for cell in _cells(*values))),
    "COUNTIF": lambda among, criterion: float(sum(_meets(cell, criterion) for cell in _cells(among))),
    "SUMIF": _sum_if,
    "LARGE": lambda values, k: _kth(values, k, largest=True),
    "SMALL": lambda values, k: _kth(values, k, largest=False),
    "LOOKUP": _lookup,
    "MATCH": _match,
    "MINVERSE": _inverse,
    "MMULT": _product,
    "SUMPRODUCT": _sum_product,
    "TRANSPOSE": _transpose,
}
