"""Each analysis against the explicit inverse, an enumeration or an identity, on seeded random economies."""

from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ioxl
from ioxl import cache
from ioxl.economy import leontief
from tests.generator.economies import CLOSURE, economy

pytestmark = pytest.mark.slow


@pytest.fixture(params=range(4))
def made(request):
    return economy(request.param, 5 + request.param)


def closed_inverse(made):
    return np.linalg.inv(np.eye(len(made.output) + 1) - made.closed[0])


def test_matrices_open_and_closed(made):
    assert_allclose(ioxl.techcoef(made.table), made.coefficients)
    assert_allclose(ioxl.techcoef(made.table, **CLOSURE), made.closed[0])
    assert_allclose(ioxl.leontief(made.table), made.inverse, atol=1e-13)
    closed = ioxl.leontief(made.table, **CLOSURE)
    assert_allclose(closed, closed_inverse(made))
    assert closed.index[-1] == closed.columns[-1] == "Households"
    for flows in (made.flows, np.asfortranarray(made.flows)):
        cache.clear()
        assert_allclose(ioxl.leontief(flows, made.output), made.inverse, atol=1e-13)
        assert_allclose(ioxl.iomult(flows, output=made.output)["Total"], made.inverse.sum(axis=0))
    assert_allclose(ioxl.leontief(made.coefficients), made.inverse, atol=1e-13)


def test_ghosh_takes_primary_inputs_to_output(made):
    ghosh = ioxl.ghosh(made.table)
    assert_allclose(made.primary.sum() @ ghosh, made.output)
    assert_allclose(ghosh, np.linalg.inv(np.eye(len(ghosh)) - made.flows / made.output[:, None]), atol=1e-13)


def test_tax_multipliers(made):
    direct = (made.primary.loc["Taxes"] / made.output).to_numpy()
    first, second = direct @ made.inverse, direct @ closed_inverse(made)[:-1, :-1]
    expected = [direct, first - direct, second - first, second, first / direct, second / direct]
    assert_allclose(ioxl.taxmult(made.table, "Taxes", **CLOSURE).T[:6], expected)
    opened = ioxl.taxmult(made.table, "Taxes")
    assert opened[["Induced", "Type II"]].isna().all(axis=None)
    assert_allclose(opened["Total"], first)


def test_split_taxes_add_up_to_the_total_effect(made):
    split = ioxl.taxsplit(made.table, made.primary.loc[["Taxes", "Imports"]], **CLOSURE)
    assert list(split.columns) == ["Total", "Taxes", "Imports", "Taxes share", "Imports share"]
    assert_allclose(split["Total"], ioxl.taxmult(made.table, "Taxes+Imports", **CLOSURE)["Total"])
    assert_allclose(split["Taxes share"] * split["Total"], ioxl.taxmult(made.table, "Taxes", **CLOSURE)["Total"])


def test_allocated_taxes_add_up_to_taxes_paid(made):
    arguments = made.table, list(made.primary.index), list(made.final.columns)
    allocated = ioxl.taxalloc(*arguments, final_taxes=[5, 0, 2])
    assert_allclose(allocated["Total"].iloc[:4], made.primary.sum(axis=1))
    assert_allclose(allocated.loc["Total"].iloc[:3], made.final.sum())  # all primary inputs make up all demand
    assert_allclose(allocated.loc["Grand total"] - allocated.loc["Total"], [5, 0, 2, 7])
    assert_allclose(ioxl.taxalloc(*arguments, shares=True).iloc[:, :3].sum(axis=1), 1)


def test_impact(made):
    change = np.zeros(len(made.output))
    change[[1, 3]] = 100, -30
    ours = ioxl.ioimpact(made.table, {"S4": -30, "S2": 100}, "Wages", **CLOSURE)
    total = closed_inverse(made)[:-1, :-1] @ change
    assert_allclose(
        ours.iloc[:-1, :4].T, [change, made.inverse @ change - change, total - made.inverse @ change, total], atol=1e-10
    )
    assert ours.loc["Total", "Wages total"] == pytest.approx(closed_inverse(made)[-1, :-1] @ change)
    assert_allclose(ioxl.ioimpact(made.table, "Households+Government+Exports")["Total"].iloc[:-1], made.output)


def test_prices_cover_costs(made):
    change = 0.1 * made.primary.loc["Wages"]
    ours = ioxl.ioprice(made.table, change, weights="Households")
    prices = 1 + ours["Total"].iloc[:-1].to_numpy()
    assert_allclose(prices * made.output, prices @ made.flows + made.primary.sum() + change)
    assert ours.loc["Index", "Total"] == pytest.approx(np.average(prices, weights=made.final["Households"]) - 1)


def test_linkages(made):
    ghosh = np.linalg.inv(np.eye(len(made.output)) - made.flows / made.output[:, None])
    ours = ioxl.iolinks(made.table)
    for name, terms in (("Backward", made.inverse), ("Forward", ghosh.T)):
        assert_allclose(ours[name], terms.sum(axis=0))
        assert_allclose(ours[f"{name} normalised"], terms.mean(axis=0) / terms.mean())
        assert_allclose(ours[f"{name} dispersion"], terms.std(axis=0, ddof=1) / terms.mean(axis=0))
    strong = ours[["Backward normalised", "Forward normalised"]] > 1
    assert list(ours["Class"] == "Key") == list(strong.all(axis=1))
    assert list(ours["Class"] == "Weak") == list(~strong.any(axis=1))


@pytest.mark.parametrize("seed", range(4))
def test_paths_are_the_largest_of_all_paths(seed):
    made = economy(seed, 4)
    weights = np.array([0.0, -0.3, 0.02, 0.5])
    every = {}
    for steps in range(8):
        for chain in product(range(4), repeat=steps):
            path = (2, *chain)
            effect = weights[path[-1]] * np.prod(made.coefficients[path[1:], path[:-1]])
            every[" ← ".join(made.codes[i] for i in path)] = effect
    ours = ioxl.iopaths(made.table, "S3", weights * made.output, count=15)
    listed = ours["Effect"].iloc[:15]
    assert_allclose(listed.abs(), sorted(np.abs(list(every.values())), reverse=True)[:15])
    assert_allclose(listed, [every[path] for path in listed.index])
    assert ours["Effect"].iloc[:16].sum() == pytest.approx(ours.loc["Total", "Effect"])
    assert ours.loc["Total", "Effect"] == pytest.approx(weights @ made.inverse[:, 2])


def test_sectors_that_are_all_alike_are_all_weak():
    assert set(ioxl.iolinks(np.full((7, 7), 10.0), [110.0] * 7)["Class"]) == {"Weak"}


def test_a_sector_with_no_output_may_hold_only_a_token():
    flows, output = [[10, 0], [0, 0]], [50, 0]
    assert ioxl.iomult(flows, [5, 1e-12], output)["Direct"].tolist() == [0.1, 0]
    with pytest.raises(ioxl.InputError, match="factor has 2 for sector 2, which has no output"):
        ioxl.iomult(flows, [5, 2], output)


def test_paths_keep_their_shape_when_there_are_few():
    ours = ioxl.iopaths([[0, 0.5], [0, 0]], 2, count=4)
    assert list(ours.index) == ["2", "2 ← 1", "", "", "Remainder", "Total"]
    assert_allclose(ours["Effect"], [1, 0.5, np.nan, np.nan, 0, 1.5])


def test_decomposition_is_the_mean_of_six_orders_and_adds_up(made):
    later = economy(99, len(made.output))
    states = [
        [m.primary.loc["Wages"].to_numpy() / m.output, m.inverse, m.final.sum(axis=1).to_numpy()] for m in (made, later)
    ]
    expected = np.zeros((3, len(made.output)))
    for order in permutations(range(3)):
        terms = list(states[0])
        for term in order:
            level = terms[0] * (terms[1] @ terms[2])
            terms[term] = states[1][term]
            expected[term] += (terms[0] * (terms[1] @ terms[2]) - level) / 6
    shuffled = later.table.loc[[*later.codes[::-1], "Wages", "Output"], [*later.codes[::-1], *later.final]]
    demand = "Households+Government+Exports"
    ours = ioxl.iosda(made.table, shuffled, demand, demand, "Wages", "Wages")
    assert_allclose(ours[["Intensity", "Technology", "Demand"]].iloc[:-1].T, expected)
    assert_allclose(ours[["Intensity", "Technology", "Demand"]].sum(axis=1), ours["Change"])
    assert ours.loc["Total", "Change"] == pytest.approx(
        later.primary.loc["Wages"].sum() - made.primary.loc["Wages"].sum()
    )


def test_blocks_follow_zaytsevas_equations(made):
    second = [1, 3]
    first = [i for i in range(len(made.output)) if i not in second]
    (a11, a12), (a21, a22) = ([made.coefficients[np.ix_(r, c)] for c in (first, second)] for r in (first, second))
    l11 = np.linalg.inv(np.eye(len(first)) - a11)
    b22 = np.linalg.inv(np.eye(2) - a22 - a21 @ l11 @ a12)
    b12, b21 = l11 @ a12 @ b22, b22 @ a21 @ l11
    expected = {"L11": l11, "B22": b22, "B12": b12, "B21": b21, "B11": (np.eye(len(first)) + b12 @ a21) @ l11}
    for part, matrix in expected.items():
        assert_allclose(ioxl.ioblocks(made.table, ["S4", "S2"], part.lower()), matrix, atol=1e-13)

    def view(name):
        return ioxl.valink(made.table, ["S4", "S2"], ["Wages", "Surplus"], list(made.final), name)

    wages, demand = (made.primary.loc["Wages"] / made.output).to_numpy(), made.final.to_numpy()
    amounts = view("amounts")
    assert amounts.loc["Wages", "V1 from Y2"] == pytest.approx(wages[first] @ b12 @ demand[second].sum(axis=1))
    paid = made.primary.sum(axis=1)
    assert_allclose(amounts["Total"], [paid.Wages, paid.Surplus, paid.Wages + paid.Surplus, paid.Imports + paid.Taxes])
    assert_allclose(view("distribution"), amounts.div(amounts["Total"], axis=0))
    assert_allclose(view("structure"), amounts / amounts.loc["Total"])
    assert_allclose(
        view("ratios").loc["V2 from Y1: Wages"].iloc[:3],
        wages[second] @ b21 @ demand[first] / demand[first].sum(axis=0),
    )
    assert_allclose(view("requirements").filter(like=" total").loc[["Total", "Other inputs"]].sum(), 1)


CALLS = {
    "leontief": {},
    "ghosh": {},
    "iolinks": {},
    "iomult": {"factor": "Wages", **CLOSURE},
    "taxmult": {"taxes": "Taxes", **CLOSURE},
    "taxsplit": {"taxes": ["Taxes", "Imports"]},
    "ioprice": {"cost_change": "Taxes"},
}


@pytest.mark.parametrize("name", [*CALLS, "extractall"])
def test_reordering_sectors_only_reorders_results(name, made):
    order = list(np.random.default_rng(1).permutation(made.codes))
    table = made.table.loc[[*order, *made.primary.index, "Output"], [*order[::-1], *made.final]]
    before, after = (getattr(ioxl, name)(given, **CALLS.get(name, {})) for given in (made.table, table))
    assert list(after.index[: len(order)]) == order
    pd.testing.assert_frame_equal(after.loc[before.index, before.columns], before)


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_changing_the_unit_leaves_multipliers_alone(name, unit, made):
    before, after = (getattr(ioxl, name)(given, **CALLS[name]) for given in (made.table, made.table * unit))
    pd.testing.assert_frame_equal(after, before)


def test_iotable_returns_the_table_and_can_be_read_again(made):
    pd.testing.assert_frame_equal(ioxl.iotable(made.table), made.table)
    assert_allclose(ioxl.leontief(ioxl.iotable(made.table, labels="both")), made.inverse, atol=1e-13)


def test_all_analyses_share_one_factorisation_and_invert_only_when_they_must(monkeypatch):
    calls = []

    class Counting:
        def __getattr__(self, name):
            calls.append(name)
            return getattr(lapack, name)

    lapack = leontief.lapack()
    monkeypatch.setattr(leontief, "lapack", Counting)
    monkeypatch.setattr(leontief, "_SOLVED_AFRESH", 0)
    cache.clear()
    table = economy(11).table
    ioxl.taxmult(table, "Taxes", **CLOSURE)
    ioxl.taxalloc(table, "Taxes", "Exports")
    ioxl.extract(table, ["S1", "S2"], method="sales", **CLOSURE)
    ioxl.ioimpact(table, {"S1": 1})
    ioxl.iopaths(table, "S1")
    ioxl.ioblocks(table, "S1", "B12")
    ioxl.valink(table, "S1", "Wages")
    ioxl.extractall(table)
    assert (calls.count("dgetrf"), calls.count("dgetri")) == (1, 0)
    for function in (ioxl.leontief, ioxl.ghosh, ioxl.iolinks):
        function(table)
    assert (calls.count("dgetrf"), calls.count("dgetri")) == (1, 1)
