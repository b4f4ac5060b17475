"""A list of linear constraints on a table's cells, a row for each term."""

from collections.abc import Callable, Iterable
from typing import Annotated, NamedTuple

import numpy as np

from ioxl.arrays import Floats, Indices
from ioxl.cells.labels.spelling import key
from ioxl.cells.numbers import NIL
from ioxl.compilation.least_squares import Constraints
from ioxl.errors import InputError, amount, quote
from ioxl.shapes.records import Record, Records

HEADINGS = ("Name", "Row", "Column", "Coefficient", "Relation", "Value", "Error", "Table")
_RELATIONS = {"=": "=", "==": "=", "<=": "<=", "≤": "<=", "=<": "<=", ">=": ">=", "≥": ">=", "=>": ">="}


class Term(NamedTuple):
    """A blank row or column means all."""

    row: str
    column: str
    table: str
    coefficient: float
    argument: str  # where it stands, for messages


class Constraint(NamedTuple):
    name: str
    terms: list[Term]
    relation: str
    value: float
    error: float  # 0 if it must hold

    @property
    def sign(self) -> float:
        """A lower limit is solved as an upper limit on the negative."""
        return -1.0 if self.relation == ">=" else 1.0


def _constraints(records: list[Record]) -> list[Constraint]:
    """Terms that share a name add up. One with no name and no value belongs to the constraint above it."""
    groups: dict[str, tuple[str, list[Record]]] = {}
    name = ""
    for record in records:
        name = record.texts["Name"] or (name if name and not record.texts["Value"] else record.where.partition(", ")[2])
        groups.setdefault(name.casefold(), (name, []))[1].append(record)
    return [_constraint(*group) for group in groups.values()]


def _constraint(name: str, records: list[Record]) -> Constraint:
    terms: dict[tuple[object, ...], Term] = {}
    for term in map(_term, records):
        if terms.setdefault((*map(key, term[:3]), term.coefficient), term) is not term:
            raise InputError(
                f"{term.argument}: {quote(name)} has this term twice, and the two would add up. Delete the repeated "
                "row, or give it a name of its own."
            )
    values, errors = (_given(record.numbers[heading] for record in records) for heading in ("Value", "Error"))
    relations = list(dict.fromkeys(filter(None, map(_relation, records))))
    for noun, found in (("Values", map(amount, values)), ("Errors", map(amount, errors)), ("relations", relations)):
        if len(both := list(found)[:2]) > 1:
            raise InputError(
                f"constraints: {quote(name)} has the {noun} {' and '.join(both)}. Terms that share a name are one "
                "constraint, so give it one, or give the other a name of its own."
            )
    if not values:
        raise InputError(f"constraints: {quote(name)} has no Value. Give what its terms add up to, even 0.")
    error = sum(errors) * (values[0] if any("%" in own.texts["Error"] for own in records) else 1)
    return Constraint(name, list(terms.values()), relations[0] if relations else "=", values[0], error)


def _term(record: Record) -> Term:
    where, text, (coefficient, _, error) = record.where, record.texts, record.numbers.values()
    for heading in (heading for heading in record.numbers if text[heading] in NIL):
        raise InputError(f"{where} has a dash for its {heading}. Type a number, or leave it blank.")
    if text["Relation"] and not _relation(record):
        raise InputError(f"{where}: the relation is {quote(text['Relation'])}. Use =, <= or >=.")
    if error < 0:
        raise InputError(f"{where}: the error is {amount(error)}. Give 0 or more, or leave it blank.")
    return Term(text["Row"], text["Column"], text["Table"], 1.0 if np.isnan(coefficient) else coefficient, where)


def _given(figures: Iterable[float]) -> list[float]:
    return list(dict.fromkeys(figure for figure in figures if not np.isnan(figure)))


def _relation(record: Record) -> str:
    return _RELATIONS.get(record.texts["Relation"].replace(" ", "").lstrip("'"), "")


ConstraintsArgument = Annotated[
    list[Constraint] | None,
    Records(
        "What else must hold, a row for each term, under the headings Name, Row, Column, Coefficient, Relation, Value "
        "and Error.",
        HEADINGS,
        ("Coefficient", "Value", "Error"),
        needed=HEADINGS.index("Value") + 1,
        blank_first=True,
        then=_constraints,
    ),
]


def as_matrix(stated: list[Constraint], size: int, cells_of: Callable[[Term], tuple[Indices, Floats]]) -> Constraints:
    """Over ``size`` cells. ``cells_of`` gives a term's cells and their signs."""
    from scipy.sparse import csr_matrix

    entries = [(np.zeros(0), np.zeros(0, dtype=np.intp), np.zeros(0, dtype=np.intp))]
    for number, one in enumerate(stated):
        for term in one.terms:
            cells, signs = cells_of(term)
            entries.append((signs * term.coefficient * one.sign, np.full(len(cells), number), cells))
    weights, *places = map(np.concatenate, zip(*entries, strict=True))
    return Constraints(
        csr_matrix((weights, places), (len(stated), size)),
        np.array([one.sign * one.value for one in stated]),
        np.square([one.error for one in stated]),
        np.array([one.relation != "=" for one in stated], dtype=bool),
    )
