"""The rows and columns of a table that a user names in place of numbers, or has copied from it."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Line
from ioxl.cells.labels.regions import outer_level, region_lines, regions_named
from ioxl.cells.labels.spelling import key
from ioxl.errors import InputError, listing, nearest, quote
from ioxl.tables.table import NOUNS, Table

_MOST_TERMS = 200
_LONGEST_CODE = 6  # pieces of one name: a code may itself hold a plus


def find_lines(table: Table, name: str, argument: str, prefer: str = "row") -> list[Line]:
    """The row or column called ``name``; those that it joins with ``+``; or the final uses of a region."""
    if not table.labelled:
        raise InputError(
            f"{argument} is the name {quote(name)}, but {table.argument} has no labels. Select the table with its "
            f"labels and that line, or give {argument} as numbers."
        )
    both = _axes(prefer)
    is_row = prefer == "row" and is_line(table, name, ["row"])
    if not is_row and (uses := _final_uses_of(table, name, argument)):
        return uses
    if whole := _find_line(table, name, argument, both):
        return [whole]
    pieces = name.split("+")[: _MOST_TERMS + 1]
    for nouns in (both[:1], both[1:], both):  # the terms of a sum lie on one axis if they can
        lines, used = _find_terms(table, pieces, argument, nouns)
        if used == len(pieces) <= _MOST_TERMS:
            check_overlap(table, lines, argument)
            return lines
    missing = pieces[min(used, len(pieces) - 1)].strip()
    first, second = (table.lines(noun).labels.take(table.lines(noun).others) for noun in both)
    hint = nearest(missing, (part for label in first + second for part in label.parts))
    if not hint and (shown := first.shown() or second.shown()):
        hint = f" It has {listing(shown, 4, 14)}."
    raise InputError(
        f"{argument}: {table.argument} has no row or column {quote(missing)}.{hint} Use its code or name, and select "
        "the table with that line in it."
    )


def _axes(prefer: str) -> list[str]:
    return sorted(NOUNS, key=lambda noun: noun != prefer)


def is_line(table: Table, name: str, nouns: Iterable[str] = NOUNS) -> bool:
    """Whether a row or a column around the flows has this name."""
    return table.labelled and any(lines.labels.take(lines.others).find_all(name) for lines in map(table.lines, nouns))


def _final_uses_of(table: Table, name: str, argument: str) -> list[Line]:
    """The columns of final use under a region's name, if there are several. Its own totals are none of them."""
    columns = table.columns
    if key(name) not in region_lines(table.sectors) or (columns.signs < 0).any():
        return []
    names = list(dict.fromkeys(outer_level(table.sectors) or ()))
    places = regions_named(names, columns.labels.take(columns.accounts))
    pairs = zip(columns.accounts, places, strict=True)
    uses = [line for line, place in pairs if place is not None and key(names[place]) == key(name)]
    are_merged = not all(columns.labels[int(columns.sectors[1])].cells)  # a blank heading may then be this region's
    if are_merged:
        for line in sorted(set(region_lines(columns.labels).get(key(name), ())) & set(columns.accounts) - set(uses)):
            raise InputError(
                f"{argument}: the column {quote(columns.labels[line].text)} may or may not be a final use of "
                f'{quote(name)}. Put a region in its heading, or join the columns\' names with "+".'
            )
    return [Line("column", line) for line in uses] if len(uses) > 1 else []


def _find_terms(table: Table, pieces: list[str], argument: str, nouns: list[str]) -> tuple[list[Line], int]:
    """The lines found, and how many pieces they used. Longer runs are tried first."""
    lines: list[Line] = []
    start = 0
    while start < len(pieces):
        for end in range(min(len(pieces), start + _LONGEST_CODE), start, -1):
            if line := _find_line(table, "+".join(pieces[start:end]), argument, nouns):
                lines.append(line)
                start = end
                break
        else:
            break
    return lines, start


def _find_line(table: Table, name: str, argument: str, nouns: list[str]) -> Line | None:
    """Lines outside the flows come first: "Households" is the final use, even if a sector has that name too."""
    for noun in nouns:
        lines = table.lines(noun)
        found = [Line(noun, line) for line in lines.labels.find_all(name) if line in lines.others]
        if any(not np.allclose(table.line(line), table.line(found[0])) for line in found[1:]):
            raise InputError(
                f"{argument}: {len(found)} {noun}s of {table.argument} are called {quote(name)}. Use a code or name "
                "that only one has, or select its numbers."
            )
        if found:
            return found[0]
    for noun in nouns:
        if (sector := table.sectors.find(name)) is not None:
            return Line(noun, int(table.lines(noun).sectors[sector]))
        for line in table.lines(noun).labels.find_all(name):
            table.line(Line(noun, line))  # names a cell that holds text
            raise InputError(f"{argument}: the {noun} {quote(name)} has no numbers. Fill it in, or name another.")
    return None


def check_overlap(table: Table, lines: list[Line], argument: str) -> None:
    """Refuse to add a line to itself, or to a total that holds it already."""
    for line, count in Counter(lines).items():
        text = quote(table.label(line).text)
        if count > 1:
            raise InputError(f"{argument} names {text} twice. Name each line once.")
        for term in (Line(line.noun, place) for place in table.lines(line.noun).totals.get(line.place, ())):
            if term in lines and table.line(term).any():
                raise InputError(
                    f"{argument} would count {quote(table.label(term).text)} twice: it is part of {text}. Name the "
                    "total or its parts, not both."
                )


def copied_line(table: Table, vector: Floats, prefer: str) -> list[Line]:
    """The line around the flows whose cells these are, if there is one. Equal figures would match by chance."""
    for noun in _axes(prefer):
        others = table.lines(noun).others
        cells = table.over_sectors(noun, others)
        if cells.shape[1] == len(vector) and np.ptp(vector) > 0:  # a use table's rows run over its industries
            for k in np.flatnonzero((cells == vector).all(axis=1)):
                return [Line(noun, others[k])]
    return []


def in_row_order(table: Table, values: Floats) -> Floats:
    """Cells that equal a row of the table follow its columns, which may be in another order than its rows."""
    columns = table.columns.sectors
    if (np.diff(columns) > 0).all():
        return values
    turned = values[:, np.argsort(np.argsort(columns))]
    for vector, by_column in zip(values, turned, strict=True):
        is_row = [line.noun for line in copied_line(table, by_column, "row")] == ["row"]
        is_row = is_row or (table.flows == by_column).all(axis=1).any()
        if is_row and not np.array_equal(vector, by_column) and not copied_line(table, vector, "column"):
            return turned
    return values
