"""Dates as people write them: every way in which one cell reads as a date."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

# A cell's readings: (year, month from 0) under each convention that can spell it. A year under 100 has two digits.
Readings = dict[str, tuple[int, int]]
PLAIN = "any"  # for a cell that reads the same under every convention

_YEARS = range(1800, 2201)
_SERIALS = range(367, 110_000)
_DAY_ZERO = datetime.date(1899, 12, 30)
_LONGEST_TEXT = 48  # characters: a date in words with its time is shorter
_LARGEST_NUMBER = 1e8  # 19960401 has eight digits
_TYPED_FRACTION = 0.01  # of a month: 1996.083 is February, though it is not 1996 + 1/12

_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+")
_TIME = re.compile(r"[t ][0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)? ?(z|[ap]m|[+-][0-9]{2}:?[0-9]{2})?$")
_FLAG = re.compile(r"(?<=[0-9i v]) ?(\([a-z0-9]{1,2}\)|\[[a-z0-9]{1,2}\]|[*¹²³]+|[pre])$")
_QUARTER_WORD = re.compile(r"q|qtr|qr|quart\w*|t|tr|trim\w*|tromj\w*|k|kv|kw|k[vw]art\w*|кв|кварт\w*|季度?|四半期|분기")
_MONTH_WORD = re.compile(r"m|month|月")
_FILLER = re.compile(r"st|nd|rd|th|of|de|del|to|e|er|ème|º|o|fy|г|года?|年第?|第|년|日")
_YEAR_SPAN = re.compile(r"(?<![0-9])([0-9]{4}) ?[/–-] ?([0-9]{4}|[0-9]{2})(?![0-9])")
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_MONTH_NAMES = (
    "january janvier januar janeiro enero gennaio январь",
    "february février februar fevereiro febrero febbraio февраль",
    "march mars märz mrz março marzo март",
    "april avril abril aprile апрель",
    "may mai maio mayo maggio май",
    "june juin juni junho junio giugno июнь",
    "july juillet juli julho julio luglio июль",
    "august août agosto август",
    "september septembre setembro septiembre settembre сентябрь",
    "october octobre oktober outubro octubre ottobre октябрь",
    "november novembre novembro noviembre ноябрь",
    "december décembre dezember dezembro diciembre dicembre декабрь",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}


def readings(cell: Any) -> Readings:
    if isinstance(cell, datetime.date):
        return {PLAIN: (cell.year, cell.month - 1)} if cell.year in _YEARS else {}
    if isinstance(cell, float):
        return _number(cell)
    return _text(cell.strip().casefold()) if isinstance(cell, str) and len(cell) <= _LONGEST_TEXT else {}


def _number(value: float) -> Readings:
    if not 0 < value < _LARGEST_NUMBER:
        return {}
    whole, part = int(value), value % 1
    found: Readings = {}
    if whole in _SERIALS:
        day = _DAY_ZERO + datetime.timedelta(whole)
        found["serial"] = day.year, day.month - 1
    if whole in _YEARS:  # 1996.25, 1996.2 and 1996.04 are all the second quarter
        for convention, parts, first, months in (("decimal", 12, 0, 1), ("quarter", 10, 1, 3), ("month", 100, 1, 1)):
            month = (round(part * parts) - first) * months
            if abs(part * parts - round(part * parts)) < _TYPED_FRACTION and 0 <= month < 12:
                found[convention] = whole, month
    elif not part and whole >= 10_000:  # 19962, 199604, 19960401
        digits = str(whole)
        found |= _from_parts([part for part in (digits[:4], digits[4:6], digits[6:]) if part])
    return found


def without_second_year(text: str) -> str:
    """A fiscal year, 2012/13, goes by the year in which it starts."""
    return _YEAR_SPAN.sub(lambda span: span[1] if str(int(span[1]) + 1).endswith(span[2]) else span[0], text)


def fiscal_style(texts: Sequence[str]) -> str:
    """Whether these dates all name fiscal years, and how: see ``Calendar.fiscal``."""
    years = [text for text in texts if re.search("[0-9]{2}", text)]  # a quarter may stand without its year
    if years and all(without_second_year(text) != text for text in years):
        return "split"
    return "FY" if years and all("fy" in _TOKEN.findall(text.casefold()) for text in years) else ""


@lru_cache(maxsize=16_384)
def _text(text: str) -> Readings:
    found, short = _calendar_text(text), without_second_year(text)
    if short == text:
        return found
    fiscal = _calendar_text(short)
    if "decimal" in fiscal:  # 2011/12 is also a month: the column settles it
        return found | {"fiscal": fiscal["decimal"]}
    # A month's name would not show which of the two years it falls in.
    return fiscal if names_quarter(short) and PLAIN in fiscal else found


@lru_cache(maxsize=16_384)
def names_quarter(text: str) -> bool:
    """Whether a date says that it is a quarter, as ``1996 Q2`` and ``II/1996`` do."""
    tokens = _TOKEN.findall(_TIME.sub("", text.casefold()))
    return any(_QUARTER_WORD.fullmatch(token) or token in _ROMAN for token in tokens)


def _calendar_text(text: str) -> Readings:
    if re.fullmatch(r"[0-9]{4,8}([.,][0-9]+)?", text):
        return _number(float(text.replace(",", ".")))
    parts, months, unit = [], [], ""
    tokens = _TOKEN.findall(_FLAG.sub("", _TIME.sub("", text)))
    for place, token in enumerate(tokens):
        if token in _ROMAN or (token.isascii() and token.isdigit()):
            parts.append(_ROMAN.get(token, token))
            unit = "quarter" if token in _ROMAN else unit
        elif token in _MONTHS:
            months.append(_MONTHS[token])
        elif _QUARTER_WORD.fullmatch(token):
            unit = "quarter"
        elif _MONTH_WORD.fullmatch(token):
            unit = "month"
        elif token[0] in "qt" and token[1:] in _ROMAN and place < 2:
            parts.append(_ROMAN[token[1:]])
            unit = "quarter"
        elif not _FILLER.fullmatch(token):
            return {}
    if months:
        years = [part for part in parts if len(part) == 4] or parts[-1:]
        year = _year(years[0]) if len(years) == 1 and len(parts) <= 2 and len(months) <= 2 else None
        return {} if year is None else {PLAIN: (year, months[0])}
    found = _from_parts(parts)
    if unit and len(parts) < 3:
        return {PLAIN: found[unit]} if unit in found else {}
    return found


def _year(digits: str) -> int | None:
    return int(digits) if len(digits) == 2 or (len(digits) == 4 and int(digits) in _YEARS) else None


def _from_parts(parts: list[str]) -> Readings:
    """Readings of the one to three numbers in a date."""
    found: Readings = {}
    if len(parts) == 1 and len(parts[0]) == 4 and (year := _year(parts[0])):
        found["decimal"] = year, 0
    elif len(parts) == 2:
        long, short = sorted(parts, key=len, reverse=True)
        if (year := _year(long)) is not None and len(short) < len(long) and len(short) <= 2:
            if 1 <= int(short) <= 4:
                found["quarter"] = year, 3 * int(short) - 3
            if 1 <= int(short) <= 12:
                found["month"] = year, int(short) - 1
    elif len(parts) == 3:
        orders = {PLAIN: (0, 1, 2)} if len(parts[0]) == 4 else {"day first": (2, 1, 0), "month first": (2, 0, 1)}
        for convention, order in orders.items():
            digits, month, day = (parts[place] for place in order)
            if (year := _year(digits)) is not None and 1 <= int(month) <= 12 and 1 <= int(day) <= 31:
                found[convention] = year, int(month) - 1
    return found
