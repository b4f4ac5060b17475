"""Each ordinary slip in a symmetric table, through every function that declares one: the right number, or a refusal.

The right number is the function's answer on the table without the slip. That answer is tested elsewhere.
"""

import csv
import random

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl import udfs
from ioxl.errors import MESSAGE_LENGTH
from ioxl.functions import definitions
from ioxl.functions.textbook import TABLE
from ioxl.shapes.table import Square
from tests.offices import CROATIA, ROSSTAT, croatia, read
from tests.outcomes import failures, message, same

MARKS = ":", ":c", "[c]", ".."
TYPOS = 10, 0.1, 0, -1, 2
SECTORS = ["Farms", "Factories", "Transport", "Shops", "Food"]
USES, INPUTS = ["Households", "Exports"], ["Imports", "Taxes", "Wages", "Surplus"]
N = len(SECTORS)
DECLARED = [
    (name, p.name)
    for name, found in definitions().items()
    for p in found.parameters
    if name == found.name and isinstance(getattr(p.kind, "second", p.kind), Square)
]


def economy(seed):
    """A balanced table in which every figure is at least 2% of its sector's output."""
    rng = np.random.default_rng(seed)
    flows, output = rng.integers(40, 48, (N, N)), rng.integers(1400, 1600, N)
    flows += 14 * np.add.outer(rng.permutation(N), rng.permutation(N))  # or two lines could change places unseen
    uses = [rng.integers(200, 300, N)]
    inputs = [rng.integers(least, least + 40, N) for least in (80, 40, 300)]
    uses.append(output - flows.sum(axis=1) - uses[0])
    inputs.append(output - flows.sum(axis=0) - sum(inputs))
    rows = [[name, *flows[i].tolist(), *(int(use[i]) for use in uses)] for i, name in enumerate(SECTORS)]
    below = zip([*INPUTS, "Output", "Jobs"], [*inputs, output, rng.integers(5, 60, N)], strict=True)
    return [[None, *SECTORS, *USES], *rows, *([name, *line.tolist(), None, None] for name, line in below)]


def edited(rows, *changes):
    rows = [list(row) for row in rows]
    for row, column, value in changes:
        rows[row][column] = value
    return rows


def slips(rows, pick):
    """Each slip's name, and the table with it."""

    def typo(row, column):
        return row, column, rows[row][column] * pick.choice(TYPOS)

    def flows(change):
        block = change(np.array([row[1 : N + 1] for row in rows[1 : N + 1]])).tolist()
        return edited(rows, *((r + 1, c + 1, block[r][c]) for r in range(N) for c in range(N)))

    i, j, k = pick.sample(range(1, N + 1), 3)
    named = {row[0]: place for place, row in enumerate(rows)}
    cells = {"a flow": (i, j), "own use": (i, i), "households": (i, N + 1), "exports": (i, N + 2)}
    cells |= {name.lower(): (named[name], j) for name in [*INPUTS, "Output"]}
    order = [{i - 1: j - 1, j - 1: i - 1}.get(place, place) for place in range(N)]
    return {
        **{f"{name} mistyped": edited(rows, typo(*cell)) for name, cell in cells.items()},
        **{f"{name} withheld": edited(rows, (*cell, pick.choice(MARKS))) for name, cell in cells.items()},
        "output in other units": edited(rows, *((N + 5, c, 10 * rows[N + 5][c]) for c in range(1, N + 1))),
        "jobs withheld": edited(rows, (named["Jobs"], j, pick.choice(MARKS))),
        "a flow left blank": edited(rows, (i, j, None)),
        "two flows mistyped": edited(rows, typo(i, j), typo(k, i)),
        "two flows of a column mistyped": edited(rows, (i, j, 10 * rows[i][j]), (k, j, 2 * rows[k][j])),
        "two cells swapped": edited(rows, (i, k, rows[i][j]), (i, j, rows[i][k])),
        "a row shifted": edited(rows, *((i, c, ([0, 0, *rows[i][1:]])[c]) for c in range(1, N + 1))),
        "a column shifted": edited(rows, *((r, j, rows[r - 1][j] if r > 1 else 0) for r in range(1, N + 1))),
        "two rows swapped": flows(lambda block: block[order]),
        "two columns swapped": flows(lambda block: block[:, order]),
        "the flows transposed": flows(np.transpose),
        "a sector withheld whole": edited(
            rows, *((i, c, ":c") for c in range(1, N + 3)), *((r, i, ":c") for r in range(1, len(rows)))
        ),
    }


def with_imports(rows, sign=-1):
    """The same economy with imports in its flows, each buyer's in proportion: and its domestic table."""
    values = np.array([row[1:] for row in rows[1 : N + 1]], dtype=float)
    imported = values * np.linspace(0.02, 0.1, N)[:, None]
    bought = imported.sum(axis=0)
    total = [[name, *(values + imported)[i], sign * imported[i].sum()] for i, name in enumerate(SECTORS)]
    below = [[*row, None] for row in rows[N + 2 :]]
    below[2][1 : N + 1] = (np.array(rows[N + 4][1 : N + 1]) + rows[N + 1][1 : N + 1] - bought[:N]).tolist()
    domestic = [*rows[: N + 1], ["Imports", *bought], *(row[:-1] for row in below)]
    return [[*rows[0], "Imports"], *total, *below], domestic


def calls(name, rows):
    """What the function is asked: its example on this table, and the same of jobs if it counts a factor."""
    split = {"sector": "Transport", "parts": [["Rail", 0.25], ["Road", 0.75]]}
    supply = [[None, *SECTORS, "Imports", "Taxes"]]
    supply += [
        [own, *(rows[N + 5][1 + i] * (own == other) for other in SECTORS), 90, 30] for i, own in enumerate(SECTORS)
    ]
    own = {
        "IOBANDS": {"errors": 0.1, "draws": 100},
        "IOFOOTPRINT": {"factor": "Jobs", "regions": [["North"] * N]},
        "VAEXPORTS": {"regions": None},
        "IOSPEND": {"supply": supply},
        "TAXBURDEN": {"baskets": "Households", "kind": "output"},
        "TAXALLOC": {"final_taxes": None},
        "IOMERGE": {"mapping": [[sector, "Goods" if k < 2 else "Services"] for k, sector in enumerate(SECTORS)]},
        "IOREGION": {"regional": [[1, 2, 3, 4, 5]], "national": "Jobs"},
        "IOSPLIT": split,
        "IORECLASS": {"concordance": [["Old", "New"], *zip(SECTORS, "AABBB", strict=True)], "totals": None},
        "SPLITLIKE": {
            "matrix": [[None, "Goods", "Transport", "Shops", "Food"], ["VAT", 10, 20, 30, 40]],
            "mapping": [["Farms", "Goods"], ["Factories", "Goods"]],
            "exempt": None,
        },
        "DOMESTICUSE": {"imports": None, "exempt": None},
    }
    definition = definitions()[name]
    tables = {argument: rows for function, argument in DECLARED if function == name}
    plain = definition.example.load() | tables | own.get(name, {})
    takes = {p.name for p in definition.parameters}
    closed = {"income": "Wages", "consumption": "Households", "household_total": 3000}
    extras = [{factor: "Jobs"} for factor in takes & {"factor", "factors"}] + [closed] * (closed.keys() <= takes)
    return [plain, *(plain | extra for extra in extras)]


def outcome(function, arguments, right):
    try:
        found = function(**arguments)
    except ioxl.InputError as error:
        assert len(str(error)) <= MESSAGE_LENGTH
        return "refused"
    is_mark = found.isin(MARKS)  # a function that returns the table may return the mark
    try:
        same(found.mask(is_mark, right).infer_objects().fillna(0), right.fillna(0))
    except AssertionError:
        return "wrong"
    return "right"


def outcomes(name, argument, seed):
    function, rows = definitions()[name].function, economy(seed)
    slipped = slips(rows, random.Random(seed))  # the same for every function, so each is read once
    for arguments in calls(name, rows):
        right = function(**arguments)
        for slip, cells in slipped.items():
            yield slip, outcome(function, arguments | {argument: cells}, right)


@pytest.mark.parametrize("name, argument", [own for own in DECLARED if own[0] != "DOMESTICUSE"])
def test_a_slip_gives_the_right_number_or_a_refusal(name, argument):
    assert not [slip for slip, found in outcomes(name, argument, seed=1) if found == "wrong"]


AS_IT_IS = {
    *("LEONTIEF", "TECHCOEF", "GHOSH", "IOLINKS", "IOLINE", "IOBLOCKS", "VALINK", "IOREGION"),
    *("IOMERGE", "IORECLASS", "IOSPLIT", "SPLITLIKE", "DOMESTICUSE"),
    "TAXBURDEN",  # which takes the imports out itself, since it taxes them
}
OF_OUTPUT = {"IOMULT", "IOPATHS", "IOSDA", "IOBANDS"}


@pytest.mark.parametrize("name, argument", DECLARED)
def test_imports_in_the_flows_stop_every_effect_at_home(name, argument):
    function, (total, domestic) = definitions()[name].function, with_imports(economy(2))
    for arguments in calls(name, total):
        if name in AS_IT_IS or (name in OF_OUTPUT and "factor" not in arguments):
            assert len(function(**arguments))
            continue
        with pytest.raises(ioxl.InputError, match=r"include imports.*DOMESTICUSE"):
            function(**arguments)
        same(function(**arguments | {argument: ioxl.domesticuse(total)}), function(**arguments | {argument: domestic}))


@pytest.mark.parametrize("sign", [-1, 1])
def test_domesticuse_takes_out_the_tables_own_imports(sign):
    total, domestic = with_imports(economy(3), sign)
    expected = pd.DataFrame([row[1:] for row in domestic[1:]], [row[0] for row in domestic[1:]], domestic[0][1:])
    same(ioxl.domesticuse(total), expected.astype(float))
    exempt = ioxl.domesticuse(total, exempt="Exports")
    assert exempt.loc["Imports", "Exports"] == 0 and exempt.loc["Imports"].sum() == pytest.approx(
        sum(domestic[N + 1][1:])
    )
    with pytest.raises(ioxl.InputError, match="needs no DOMESTICUSE"):
        ioxl.domesticuse(domestic)
    with pytest.raises(ioxl.InputError, match="Farms"):
        ioxl.domesticuse(edited(total, (1, 2, 10 * total[1][2])))
    assert ioxl.domesticuse(edited(total, (-1, 2, ":c"))).loc["Jobs", "Factories"] == ":c"


@pytest.mark.slow
@pytest.mark.parametrize(
    "file, sheet, where",
    [
        (CROATIA, None, "A428:CF514"),
        (ROSSTAT, "Симм ТЗВ", None),
        ("BNS_Kazakhstan_2024.xlsx", "6.", "A4:CE88"),
        ("Miyazaki_2011.xlsx", "37部門", "A2:BB49"),
        ("FPB_Belgium_2015.xlsx", "tbl_8", "A1:BX82"),
    ],
)
def test_an_offices_table_of_total_flows_becomes_a_sound_domestic_one(reference, file, sheet, where):
    domestic = ioxl.domesticuse(read(reference, file, sheet, where))
    assert not failures(domestic)
    if file == CROATIA:  # the office's own domestic table, which knows each buyer's imports
        own = ioxl.iomult(croatia(reference), "B1G")["Total"].mean()
        assert ioxl.iomult(domestic, "B1G")["Total"].mean() == pytest.approx(own, abs=0.02)


def test_the_refusal_names_the_cell_and_the_figure_that_would_mend_it():
    rows = edited(TABLE, (1, 2, 5000))
    assert "row Farms, column Factories is 5000; 500 would balance" in message(udfs.IOMULT(rows))
    assert ioxl.iocheck(rows).loc["Likely cause", "Where"] == "row Farms, column Factories"
    assert ioxl.iotable(rows).loc["Farms", "Factories"] == 5000


def test_a_what_if_passes_with_its_totals_or_apart_from_them():
    expected = np.linalg.inv(np.eye(2) - np.array([[150, 600], [200, 100]]) / [1000, 2000])
    np.testing.assert_allclose(ioxl.leontief(edited(TABLE, (1, 2, 600), (1, 4, 200), (5, 2, 600))), expected)
    np.testing.assert_allclose(ioxl.leontief([[150, 600], [200, 100]], [1000, 2000]), expected)


def test_a_slip_under_one_per_cent_of_the_buyers_output_passes():
    assert len(ioxl.iomult(edited(TABLE, (1, 2, 519))))
    assert "521" in message(udfs.IOMULT(edited(TABLE, (1, 2, 521))))


def test_a_large_slip_shows_among_small_gaps_in_every_sector():
    rows, rng = economy(6), np.random.default_rng(6)
    changes = [(i, N + 2, rows[i][N + 2] + int(rng.choice([7, 11]))) for i in range(1, N + 1)]
    rough = edited(rows, *changes, *((N + 4, j, rows[N + 4][j] + int(rng.choice([-10, 8]))) for j in range(1, N + 1)))
    same(ioxl.iomult(rough), ioxl.iomult(rows))
    assert "row Farms, column Shops" in message(udfs.IOMULT(edited(rough, (1, 4, 10 * rough[1][4]))))


def test_a_table_that_is_out_in_every_sector_is_taken_as_it_is():
    for seed in range(60):
        rows, rng = economy(seed), np.random.default_rng(seed)
        cells = [cell for k in range(1, N + 1) for cell in ((k, N + 2), (N + 4, k))]
        rough = edited(rows, *((r, c, rows[r][c] + int(rng.integers(6, 70))) for r, c in cells))
        same(ioxl.leontief(rough), ioxl.leontief(rows))


def test_a_line_in_doubt_stops_only_the_calls_that_use_it():
    rows = economy(4)
    for wages in (3000, ":c"):
        slipped = edited(rows, (N + 3, 1, wages))
        same(ioxl.iomult(slipped, "Jobs"), ioxl.iomult(rows, "Jobs"))
        for factor in ("Wages", [slipped[N + 3][1 : N + 1]]):
            assert "Farms" in message(udfs.IOMULT(slipped, factor))
    output = rows[N + 5][1 : N + 1]
    same(ioxl.leontief(edited(rows, (N + 5, 1, 10 * output[0])), [output]), ioxl.leontief(rows))
    assert f"output of {output[0]}" in message(udfs.LEONTIEF(rows, [[10 * output[0], *output[1:]]]))


def test_one_account_is_enough_where_the_other_sectors_balance():
    rows = economy(5)
    slipped = edited(rows, (1, 2, 3 * rows[1][2]))
    assert 'column "Factories"' in message(udfs.LEONTIEF([row[: N + 1] for row in slipped]))
    assert 'row "Farms"' in message(udfs.LEONTIEF([*slipped[: N + 1], rows[N + 5]]))


@pytest.mark.parametrize("mark", MARKS)
def test_a_mark_is_zero_only_where_the_accounts_show_it(mark):
    nil = edited(TABLE, (2, 1, 0), (2, 4, 1500), (5, 1, 500))
    same(ioxl.iomult(edited(nil, (2, 1, mark))), ioxl.iomult(nil))
    assert "its column is 200 short" in message(udfs.IOMULT(edited(TABLE, (2, 1, mark))))
    assert "withheld" in message(udfs.LEONTIEF([[150, mark], [200, 100]], [1000, 2000]))
    assert mark in udfs.IOTABLE(edited(TABLE, (2, 1, mark)))[2]
    any_table = [[None, "A", "B", "C"], ["x", 10.4, mark, 3], ["y", 5.6, 7, 1]]
    assert ioxl.ioround(any_table).loc["x", "B"] == mark
    assert "withheld" in message(udfs.IOCOMPARE(any_table, edited(any_table, (1, 2, 4))))
    assert "withheld" in message(udfs.IOMERGE(any_table, [["x", "z"], ["y", "z"]]))
    sam = definitions()["SAMMULT"].example.load()
    row, column = next((r, c) for r, own in enumerate(sam["sam"]) for c, cell in enumerate(own) if r and c and cell)
    assert "withheld" in message(udfs.SAMMULT(edited(sam["sam"], (row, column, mark)), sam["exogenous"]))


@pytest.mark.parametrize("label", ["Taxes", "Verot"])
def test_a_row_that_is_the_sum_of_those_above_by_chance_is_not_output(label):
    rows = [[None, "A", "B", "Households", "Exports"], ["A", 20, 20, 130, 30], ["B", 30, 20, 70, 80]]
    rows += [["Palkat", 30, 40, None, None], ["Voitot", 20, 20, None, None], [label, 100, 100, None, None]]
    assert "output" in message(udfs.IOMULT(rows))
    expected = np.linalg.inv(np.eye(2) - np.array([[20, 20], [30, 20]]) / 200)
    np.testing.assert_allclose(ioxl.leontief([*rows, ["Total", 200, 200, None, None]]), expected)


@pytest.mark.slow
def test_no_offices_table_raises_a_false_alarm(reference):
    """The sums of their multipliers are numpy's, on the flows and output that the list places."""
    with (reference / "offices" / "layouts.csv").open(encoding="utf-8") as listed:
        for own in csv.DictReader(listed):
            table, output = (read(reference, own["file"], own["sheet"], own[part]) for part in ("table", "output"))
            total = ioxl.iomult(table, output=output)["Total"].sum()
            assert total == pytest.approx(float(own["multiplier_sum"]), abs=1e-5), own
