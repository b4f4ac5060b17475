"""IOROUND's guarantees, and its moves against brute force and against a linear programme."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from scipy.optimize import linprog
from scipy.sparse import eye, kron, vstack

import ioxl
from tests.functions.yearly_round.pairs import made_up, office, problems
from tests.offices import OECD, read


def labelled(values):
    rows, columns = (
        [f"{stem} {k + 1}" for k in range(n)] for stem, n in zip(("Good", "Maker"), values.shape, strict=True)
    )
    return pd.DataFrame(values, rows, columns)


def with_totals(frame):
    frame = frame.assign(Total=frame.sum(axis=1))
    return pd.concat([frame, frame.sum().to_frame("Total").T])


def assert_beside(rounded, true, unit):
    counts, exact = np.asarray(rounded) / unit, np.asarray(true) / unit
    np.testing.assert_allclose(counts, counts.round(), atol=1e-6)
    assert ((np.floor(exact + 1e-9) <= counts.round()) & (counts.round() <= np.ceil(exact - 1e-9))).all()


CELLS = st.one_of(
    st.just(0.0), st.integers(-40, 400).map(lambda k: k / 4), st.floats(-50, 5000).map(lambda x: round(x, 3))
)


@pytest.mark.slow
@settings(max_examples=120, deadline=None, derandomize=True)
@given(
    arrays(float, array_shapes(min_dims=2, max_dims=2, max_side=7), elements=CELLS), st.sampled_from([1, 0.1, 5, 1000])
)
def test_every_cell_and_sum_goes_to_a_neighbour_and_the_totals_add_up(values, unit):
    table = with_totals(labelled(values))
    rounded = ioxl.ioround(table, unit)
    assert rounded.index.equals(table.index) and rounded.columns.equals(table.columns)
    assert_beside(rounded, table, unit)
    np.testing.assert_allclose(with_totals(rounded.iloc[:-1, :-1]), rounded, atol=1e-7)
    assert_beside(with_totals(ioxl.ioround(labelled(values), unit)), table, unit)


@pytest.mark.parametrize("seed", range(10))
def test_a_small_table_moves_the_least_possible(seed):
    values = np.random.default_rng(seed).uniform(-5, 90, (3, 4))
    tries = np.floor(values) + np.array(list(product((0, 1), repeat=12))).reshape(-1, 3, 4)
    moves = tries - values
    adds_up = np.all(
        [np.abs(moves.sum(axis=axis)).reshape(len(tries), -1).max(axis=1) < 1 for axis in (1, 2, (1, 2))], axis=0
    )
    least = np.abs(moves[adds_up]).sum(axis=(1, 2)).min()
    assert np.abs(ioxl.ioround(values).to_numpy() - values).sum() == pytest.approx(least)


@pytest.mark.slow
@pytest.mark.parametrize("size", [3, 0, -3])
def test_a_large_table_moves_within_one_per_cent_of_the_least(size):
    values = np.random.default_rng(0).lognormal(size, 2, (170, 150))
    fractions = (values % 1).ravel()
    sums = vstack([kron(eye(170), np.ones((1, 150))), kron(np.ones((1, 170)), eye(150)), np.ones((1, values.size))])
    limits = np.concatenate([np.ceil(sums @ fractions), -np.floor(sums @ fractions)])
    least = linprog(1 - 2 * fractions, vstack([sums, -sums]), limits, bounds=(0, 1)).fun + fractions.sum()
    rounded = ioxl.ioround(values).to_numpy()
    assert_beside(with_totals(labelled(rounded)), with_totals(labelled(values)), 1)
    assert least - 1e-6 <= np.abs(rounded - values).sum() <= 1.01 * least


@pytest.mark.parametrize("seed", range(4))
def test_subtotals_on_both_axes(seed):
    use = made_up(seed)[1] / 7.3
    table = use.assign(**{"Total intermediate": use.iloc[:, :7].sum(axis=1), "Total use": use.sum(axis=1)})
    table.loc["Total"], table.loc["Value added"] = table[:9].sum(), table[9:11].sum()
    rounded = ioxl.ioround(table, 10)
    assert_beside(rounded, table, 10)
    assert rounded["Total intermediate"].equals(rounded.iloc[:, :7].sum(axis=1))
    assert rounded.loc["Value added"].equals(rounded[9:11].sum())


@pytest.mark.parametrize("label", ["Subsidies on products", "Tukipalkkiot"])
@pytest.mark.parametrize("seed", range(3))
def test_a_total_deducts_subsidies_that_are_printed_as_positive(seed, label):
    (supply, use), random = (table / 7.3 for table in made_up(seed)), np.random.default_rng(seed)
    supply[label], use.loc[label] = random.uniform(5, 90, 9), [*random.uniform(5, 90, 7), 0, 0, 0]

    def added_up(supply, use):
        supply = supply.iloc[:9, :11].assign(**{"Total supply": supply.iloc[:9, :11] @ np.array([1] * 10 + [-1])})
        supply.loc["Total"], use = supply.sum(), use[:12].copy()
        use.loc["Value added"] = use[9:11].sum() - use.loc[label]
        use.loc["Output"] = (use[:9].sum() + use.loc["Value added"]) * use.columns.str.startswith("Maker")
        return supply, use

    true = added_up(supply, use)
    rounded = [ioxl.ioround(table) for table in true]
    for found, summed, exact in zip(rounded, added_up(*rounded), true, strict=True):
        np.testing.assert_array_equal(found, summed)
        assert_beside(found, exact, 1)


def test_subtotals_that_no_rounding_can_keep():
    # Halves in a ring of odd length, each neighbouring pair adding up to 1: they cannot go up and down in turn.
    cells = pd.DataFrame(0.0, [f"Good {k}" for k in "ABCD"], [f"Maker {k}" for k in "ABCD"])
    for i, j in ((0, 0), (1, 1), (1, 2), (2, 2), (2, 0)):
        cells.iloc[i, j] = 0.5
    table = cells + np.random.default_rng(0).integers(10, 900, (4, 4))
    table.insert(2, "Subtotal", table.iloc[:, :2].sum(axis=1))
    table = pd.concat([table[:2], table[:2].sum().to_frame("Subtotal").T, table[2:]])
    with pytest.raises(ioxl.InputError, match="No rounding keeps both"):
        ioxl.ioround(table)


def test_bare_numbers_with_their_totals():
    table = with_totals(labelled(np.random.default_rng(1).uniform(1, 90, (2, 3)))).to_numpy()
    rounded = ioxl.ioround(table).to_numpy()
    np.testing.assert_array_equal(with_totals(labelled(rounded[:-1, :-1])), rounded)


def test_decimals_are_as_typed():
    assert ioxl.ioround([[0.31, 0.69]], 0.1).to_numpy().tolist() == [[0.3, 0.7]]


def test_a_missing_figure_is_no_zero():
    with pytest.raises(ioxl.InputError, match="Good 1 by Maker 2"):
        ioxl.ioround(labelled(np.array([[1.5, np.nan], [2.5, 3.3]])))


def test_a_stale_total_is_refused():
    table = with_totals(made_up(0)[0] / 7.3)
    table.loc["Good 2", "Total"] += 50
    with pytest.raises(ioxl.InputError, match=r'row "Good 2", column "Total" .* a gap of -50'):
        ioxl.ioround(table)


@pytest.mark.parametrize(
    ("name", "unit"), [("Croatia", 1000), ("Netherlands", 10), ("Rosstat", 1000), ("IBGE", 100), ("BEA", 1000)]
)
def test_an_offices_pair_still_passes_with_its_totals_exact(reference, name, unit):
    supply, use = (ioxl.ioround(table, unit, "both").dropna(how="all") / unit for table in office(reference, name))
    assert not problems(supply, use)
    # One corner of the BEA's use table is both all industries' output and all products': two sums, rounded apart.
    assert abs(ioxl.sutcheck(supply, use).loc["Printed totals", "Value"]) <= (name == "BEA") + 1e-6


@pytest.mark.parametrize(
    ("file", "sheet", "where", "unit", "total", "parts"),
    [
        # Imports, margins and taxes follow total use. They are no sectors, and are not added to it.
        ("BPS_Indonesia_2016.xlsx", "BCD 17", "B5:AO32", 1e4, 26, [*range(17), *range(18, 25)]),
        # A row of ratios with no label stands among the accounts.
        ("BNS_Kazakhstan_2024.xlsx", "6.", "A4:CE88", 1e5, 68, range(68)),
        # "Total domestic output" stands for the industries.
        ("pairs/ONS_UK_2022.xlsx", "Table 1 - Supply 2022", "A3:K108", 100, 8, [0, 5, 6, 7]),
        # Imputed rents are a part of real estate, on both axes.
        ("pairs/INE_Spain_2010.xlsx", "Tabla1", "B6:BX78", 100, 64, [*range(44), *range(45, 64)]),
    ],
)
def test_an_offices_total_is_the_sum_that_the_office_means(reference, file, sheet, where, unit, total, parts):
    rounded = ioxl.ioround(read(reference, file, sheet, where), unit).iloc[:17].fillna(0).to_numpy(float)
    assert rounded[:, total].any() and not (rounded % unit).any()
    np.testing.assert_array_equal(rounded[:, total], rounded[:, list(parts)].sum(axis=1))


def test_an_offices_total_that_is_no_sum_is_refused(reference):
    """The OECD deducts imports in each product's total, and adds them in this one."""
    with pytest.raises(ioxl.InputError, match='row "TTL_INT_FNL", column "TOTAL" is 6,774,016'):
        ioxl.ioround(read(reference, OECD))
