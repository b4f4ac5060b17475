"""Seeded property tests: whatever the cells, the answer is the right one or an error, never another number."""

import math
import random
from datetime import date

import pytest

import ioxl
from ioxl import udfs
from ioxl.functions import definitions
from ioxl.sheet.cells import CellError
from tests.generator.printing import dress
from tests.generator.verdicts import wrong_inverse
from tests.outcomes import message

pytestmark = pytest.mark.slow


def inverse_or_none(dressed):
    try:
        return ioxl.leontief(dressed.rows, dressed.output_apart).to_numpy()
    except ioxl.InputError:
        return None


def test_a_table_in_the_common_manners_gives_the_clean_answer():
    refused = []
    for seed in range(400):
        dressed = dress(seed, common_only=True)
        if (inverse := inverse_or_none(dressed)) is None:
            refused.append(seed)
        else:
            assert not wrong_inverse(dressed, inverse), seed
    assert len(refused) <= 4, refused  # refusing everything would be no wrong answer either


def test_a_mistyped_or_missing_label_never_changes_the_answer():
    tried, wrong = 0, []
    for seed in range(1000, 1200):
        dressed, pick = dress(seed, common_only=True), random.Random(seed)
        name = pick.choice(dressed.names).casefold()
        places = [
            (row, c) for row in dressed.rows for c, cell in enumerate(row) if cell and str(cell).casefold() == name
        ]
        if places:
            row, column = pick.choice(places)
            row[column] = pick.choice([row[column][:-1] + "x", "Qwerty", None])
            tried += 1
            if (inverse := inverse_or_none(dressed)) is not None and wrong_inverse(dressed, inverse):
                wrong.append(seed)
    assert not wrong
    assert tried > 100


ODD = [
    None, "", 0, 0.0, 1, -1, 2.5, 1e-300, 1e300, -1e308, 10**400, math.nan, math.inf, True, "1,234", "1 2", "(3)",
    "-", "..", "Total", "Output", "Farms", "Factories",
    "income", "+", "=1", "01", "é" * 300, "\x00", date(2020, 1, 1),
    CellError("#REF!"), -2146826246,
]  # fmt: skip


def spoil(value, pick):
    """Any cells at all, or the example's with a few changed, moved or cut off."""
    kind = pick.random()
    if kind < 0.1 or not isinstance(value, list):
        height, width = pick.choice([1, 1, 1, 2, 3, 5]), pick.choice([1, 1, 1, 2, 3, 5])
        return pick.choice([pick.choice(ODD), [[pick.choice(ODD) for _ in range(width)] for _ in range(height)]])
    rows = [list(row) or [None] for row in value] or [[None]]
    for _ in range(pick.choice([1, 1, 2, 6])):
        row = pick.choice(rows)
        row[pick.randrange(len(row))] = pick.choice(ODD)
    if kind < 0.3:
        rows = [list(column) for column in zip(*rows, strict=False)]
    elif kind < 0.5:
        rows = [
            row[pick.randrange(2) :][: pick.randrange(1, 7)]
            for row in rows[pick.randrange(2) :][: pick.randrange(1, 9)]
        ]
    elif kind < 0.6:
        pick.shuffle(rows)
    return rows


ANALYSES = [
    name
    for name, d in definitions().items()
    if d.group not in ("The yearly round", "Compiling tables", "The fiscal SVAR")
]


def check_any_cells(name, seed):
    definition, pick = definitions()[name], random.Random(seed)
    arguments = dict(definition.example.load())
    for parameter in pick.sample(definition.parameters, pick.choice([1, 1, 2])) + [definition.parameters[0]] * (
        seed % 2
    ):
        arguments[parameter.name] = spoil(arguments.get(parameter.name, pick.choice([None, [[1000, 2000]]])), pick)
    rows = getattr(udfs, name)(*definition.positional(arguments))
    if isinstance(rows[0][0], CellError) and rows[0][0] == "#VALUE!":
        message(rows)
    else:
        assert len({len(row) for row in rows}) == 1
        for cell in (cell for row in rows for cell in row):
            assert (isinstance(cell, str) and len(cell) <= 255 and cell != "#NUM!") or math.isfinite(cell)


@pytest.mark.parametrize("name", ANALYSES)
def test_any_cells_give_a_result_or_the_error_row(name):
    """The table's own shape gets the most tries, once."""
    for seed in range(300 if name == "LEONTIEF" else 50):
        check_any_cells(name, seed + 1000 * len(name))
