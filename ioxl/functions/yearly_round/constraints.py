"""A list of linear constraints on a table's cells, a row for each term."""

from collections.abc import Callable
from dataclasses import dataclass, field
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


@dataclass
class Stated:
    name: str
    terms: list[Term] = field(default_factory=list)
    relation: str = ""
    value: float = np.nan
    error: float = np.nan
    is_share: bool = False  # whether the error is written in per cent

    def add(self, term: Term) -> None:
        if any(list(map(key, own[:3])) == list(map(key, term[:3])) for own in self.terms if own[3] == term[3]):
            raise InputError(
                f"{term.argument}: {quote(self.name)} has this term twice, and the two would add up. Delete the "
                "repeated row, or give it a name of its own."
            )
        self.terms.append(term)


def stated_in(records: list[Record]) -> list[Stated]:
    """Terms that share a name add up. One with no name and no value belongs to the constraint above it."""
    found: dict[str, Stated] = {}
    last = None
    for record in records:
        where, text = record.where, record.texts
        for heading in (heading for heading in record.numbers if text[heading] in NIL):
            raise InputError(f"{where} has a dash for its {heading}. Type a number, or leave it blank.")
        name = text["Name"] or (last.name if last and not text["Value"] else where.partition(", ")[2])
        last = found.setdefault(name.casefold(), Stated(name))
        coefficient, total, error = record.numbers.values()
        coefficient = 1.0 if np.isnan(coefficient) else coefficient
        last.add(Term(text["Row"], text["Column"], text["Table"], coefficient, where))
        relation = _RELATIONS.get(text["Relation"].replace(" ", "").lstrip("'"), "")
        if text["Relation"] and not relation:
            raise InputError(f"{where}: the relation is {quote(text['Relation'])}. Use =, <= or >=.")
        if error < 0:
            raise InputError(f"{where}: the error is {amount(error)}. Give 0 or more, or leave it blank.")
        _check_same(last, relation, total, error)
        last.relation, last.is_share = relation or last.relation, last.is_share or "%" in text["Error"]
        last.value, last.error = np.fmax(total, last.value), np.fmax(error, last.error)
    for stated in found.values():
        if np.isnan(stated.value):
            raise InputError(f"constraints: {quote(stated.name)} has no Value. Give what its terms add up to, even 0.")
    return list(found.values())


ConstraintsArgument = Annotated[
    list[Stated] | None,
    Records(
        "What else must hold, a row for each term, under the headings Name, Row, Column, Coefficient, Relation, Value "
        "and Error.",
        HEADINGS,
        ("Coefficient", "Value", "Error"),
        needed=HEADINGS.index("Value") + 1,
        blank_first=True,
        then=stated_in,
    ),
]


def _check_same(stated: Stated, relation: str, value: float, error: float) -> None:
    pairs = [("Value", stated.value, value), ("Error", stated.error, error)]
    differing = [f"the {noun}s {amount(old)} and {amount(new)}" for noun, old, new in pairs if abs(new - old) > 0]
    if relation and stated.relation not in ("", relation):
        differing.append(f"the relations {stated.relation} and {relation}")
    if differing:
        raise InputError(
            f"constraints: {quote(stated.name)} has {differing[0]}. Terms that share a name are one constraint, so "
            "give it one, or give the other a name of its own."
        )


def as_matrix(stated: list[Stated], size: int, cells_of: Callable[[Term], tuple[Indices, Floats]]) -> Constraints:
    """Over ``size`` cells. ``cells_of`` gives a term's cells and their signs. "At least" becomes minus "at most"."""
    from scipy.sparse import csr_matrix

    signs = np.array([-1.0 if one.relation == ">=" else 1.0 for one in stated])
    rows, columns, weights = [np.zeros(0, dtype=np.intp)], [np.zeros(0, dtype=np.intp)], [np.zeros(0)]
    for number, one in enumerate(stated):
        for term in one.terms:
            cells, own = cells_of(term)
            rows.append(np.full(len(cells), number))
            columns.append(cells)
            weights.append(own * term.coefficient * signs[number])
    matrix = csr_matrix((np.concatenate(weights), (np.concatenate(rows), np.concatenate(columns))), (len(stated), size))
    errors = np.nan_to_num([one.error * (one.value if one.is_share else 1) for one in stated])
    is_limit = np.array([one.relation in ("<=", ">=") for one in stated], dtype=bool)
    return Constraints(matrix, signs * [one.value for one in stated], errors**2, is_limit)
