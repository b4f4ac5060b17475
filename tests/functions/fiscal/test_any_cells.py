"""Seeded properties: any cells give a result or a proper error row, and the largest legal work stays in memory."""

import datetime
import math
import os
import random
import tracemalloc

import numpy as np
import pytest

import ioxl
from ioxl import cache, limits
from ioxl.cells.dates import readings
from ioxl.data import us
from ioxl.functions import definitions
from ioxl.functions.fiscal.var_arguments import GROUP
from ioxl.sheet.call import evaluate
from ioxl.sheet.cells import CellError
from tests.functions.fiscal.reading import read_series
from tests.functions.fiscal.test_series import LAYOUTS, SPELLINGS, dated

CELLS = [
    *(None, "", " ", "-", "..", "n/a", "#N/A", "gdp", "spending", "cholesky", "c", "n", "sd", "=1+1", "x" * 300, True),
    *("1996Q1", "Q3", "IV", "1,234", "1 234,5", "²", "٣", "2000 2000", "31/02/99", "quarter", "year", "gdp, cpi"),
    *(
        0.0,
        1.0,
        -1.0,
        2.0,
        4.0,
        0.5,
        12.0,
        24.0,
        400.0,
        1996.0,
        35065.0,
        1e-300,
        1e29,
        1e300,
        math.nan,
        math.inf,
        10**400,
    ),
    *(datetime.date(2001, 4, 1), datetime.datetime(1, 1, 1)),
]
ROUNDS = int(os.environ.get("IOXL_FUZZ_ROUNDS", 80))
FUNCTIONS = [name for name, definition in definitions().items() if definition.group == GROUP]


def spoil(value, chance):
    """A range with one thing done to it, or any other value."""
    if not isinstance(value, list) or not value or not value[0] or chance.random() < 0.1:
        width = chance.randint(1, 4)
        block = [chance.choices(CELLS, k=width) for _ in range(chance.randint(1, 30))]
        return block if chance.random() < 0.3 else chance.choice(CELLS)
    rows = [list(row) for row in value]
    r, c, cell = chance.randrange(len(rows)), chance.randrange(len(rows[0])), chance.choice(CELLS)
    match chance.randrange(9):
        case 0 | 1:
            rows[r][c] = cell
        case 2:
            rows[r] = [cell] * len(rows[r])
        case 3:
            for row in rows[r:]:
                row[c] = cell
        case 4:
            rows = rows[: r + 1] if chance.random() < 0.7 else rows[r:]
        case 5:
            rows = [row[:c] + row[c + 1 :] for row in rows] if chance.random() < 0.5 else [row[: c + 1] for row in rows]
        case 6:
            rows = [list(column) for column in zip(*rows, strict=True)]
        case 7:
            scale, growth = 10.0 ** chance.randint(-25, 25), chance.choice([1, 1, 1.5, -1])
            for t, row in enumerate(rows):
                row[c] = row[c] * scale * growth**t if isinstance(row[c], float) else row[c]
        case 8:
            rows.insert(r, chance.choices(CELLS, k=len(rows[0])))
    return rows


def spoilt_call(name, seed):
    chance, definition = random.Random(seed), definitions()[name]
    names = [parameter.name for parameter in definition.parameters]
    arguments = {**definition.example.load(), "draws": 20}
    arguments = [arguments.get(name) for name in names]
    for _ in range(chance.randint(1, 3)):
        place = 0 if chance.random() < 0.6 else chance.randrange(len(names))
        arguments[place] = spoil(arguments[place], chance)
    try:
        rows = evaluate(name, arguments)
    except ioxl.InputError as error:
        assert 20 < len(str(error)) <= 255, error
        return False
    assert len({len(row) for row in rows}) == 1
    for cell in (cell for row in rows for cell in row):
        assert math.isfinite(cell) if isinstance(cell, float) else not isinstance(cell, CellError)
    return True


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
def test_any_cells_give_a_result_or_a_message(name):
    assert {spoilt_call(name, seed) for seed in range(ROUNDS)} == {True, False}


def dressed_series(seed):
    """Dressed series, perhaps with a row lost or a date mistyped, read as they are or not at all."""
    chance = random.Random(seed)
    first = chance.randint(1947, 2010)
    clean = us.fiscal_series(f"{first}Q{chance.randint(1, 4)}", f"{min(first + chance.randint(3, 30), 2019)}Q4")
    heading, *body = dated(clean, chance.choice(list(SPELLINGS.values())))
    heading[0] = chance.choice([None, "Date", "Razdoblje"]) if len(heading) == 6 else None
    fault, place = chance.randrange(4), chance.randrange(1, len(body) - 1)
    if fault == 1:
        del body[place]
    elif fault == 2:
        body[place][0] = chance.choice(CELLS)
    cells = [heading, *(body[::-1] if chance.random() < 0.5 else body)]
    layout = chance.choice(["titles and notes", "a dated title", "row numbers", "a spacer and words", "dates across"])
    try:
        series = read_series(LAYOUTS[layout](cells), "data")
        values = series.values
    except ioxl.InputError:
        assert fault in (1, 2)
    else:
        assert values.tolist() == [row[1:] for row in clean[1:]]
        assert series.labels() == [row[0] for row in clean[1:]]


@pytest.mark.slow
def test_dressed_series_are_read_rightly_or_refused():
    for seed in (*range(500), 528, 2144):  # the last two were found by a longer run
        dressed_series(seed)


def fuzzed_date(seed):
    chance = random.Random(seed)
    pieces = [
        "1996",
        "96",
        "0",
        "1",
        "04",
        "13",
        "9999",
        "Q",
        "M",
        "T",
        "iv",
        "Mar",
        "-",
        "/",
        ".",
        ",",
        ":",
        " ",
        "²",
        "٣",
        "(p)",
        "e5",
    ]
    for year, month in readings("".join(chance.choices(pieces, k=chance.randint(1, 7)))).values():
        assert (0 <= year < 100 or 1800 <= year <= 2201) and 0 <= month < 12


def test_any_text_is_a_date_or_is_not():
    for seed in range(5000):
        fuzzed_date(seed)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("horizon", "draws", "bands", "most"),
    [
        (400, 12_000, "robust", 80e6),  # all the responses at once would be 190 MB
        (0, limits.DRAWS, "efron", 200e6),  # all the series at once would be 256 MB, and their regressors 840
    ],
)
def test_the_longest_horizon_and_the_most_draws_are_done_in_pieces(rows, horizon, draws, bands, most):
    tracemalloc.start()
    try:
        found = ioxl.svarirf(rows, us.elasticities(), "spending", horizon, draws=draws, bands=bands)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
        cache.clear()
    assert found.shape == (horizon + 1, 15) and peak < most


def test_a_bootstrap_too_large_for_memory_is_refused_with_its_limit():
    data = np.random.default_rng(0).standard_normal((1000, 30))
    with pytest.raises(ioxl.InputError, match=r"draws is 100,000, but the limit for 30 variables.* is \d"):
        ioxl.svarirf(data, "cholesky", 1, lags=12, draws=100_000)
