"""SUTDEFLATE and CHAINLINK, against their rules worked with pandas."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ioxl
from tests.functions.yearly_round.pairs import OFFICES, gdp, made_up, office, problems


def both(supply, use, prices, *arguments, earlier=1, **named):
    return [
        ioxl.sutdeflate(supply, use, prices, part, *arguments, earlier=earlier, **named) for part in ("supply", "use")
    ]


def drawn(index, seed):
    return pd.Series(np.random.default_rng(seed).lognormal(0.04, 0.1, len(index)), index)


def test_each_rule():
    supply, use = made_up(0)
    prices, foreign = drawn(supply.index, 1), drawn(supply.index, 2)[:5]
    made, bought = both(supply, use, prices, foreign)
    expected = supply.div(prices, axis=0)
    expected["Imports"] = supply["Imports"] / foreign.reindex(supply.index).fillna(prices)
    expected["Margins"] = supply["Margins"] / prices.iloc[-1]
    pd.testing.assert_frame_equal(made, expected)
    pd.testing.assert_frame_equal(bought[:9], use[:9].mul(expected.sum(axis=1) / supply.sum(axis=1), axis=0))
    assert list(bought.index[9:]) == ["Value added"]


def implied(supply, use, *prices):
    """Purchasers' prices within about a per cent of those that supply's imply."""
    noise = np.random.default_rng(2).lognormal(0, 0.005, len(supply))
    return (supply.sum(axis=1) / both(supply, use, *prices)[0].sum(axis=1) * noise).fillna(1)


def test_uses_with_prices_stand_and_taxes_take_the_gap():
    supply, use = made_up(0)
    prices = drawn(supply.index, 1)
    paid = implied(supply, use, prices)
    (plain, _), (made, bought) = both(supply, use, prices), both(supply, use, prices, None, paid, earlier=None)
    pd.testing.assert_frame_equal(bought[:9], use[:9].div(paid, axis=0))
    pd.testing.assert_frame_equal(made.drop(columns="Taxes"), plain.drop(columns="Taxes"))
    np.testing.assert_allclose(made.sum(axis=1), bought[:9].sum(axis=1))
    for cause, wrong in (("too much to lay on taxes", paid * 1.1), ("would show as growth", paid[:4])):
        with pytest.raises(ioxl.InputError, match=cause):
            both(supply, use, prices, None, wrong, earlier=None)


@pytest.mark.parametrize("turned", [False, True])
def test_a_rise_in_a_tax_is_no_growth(turned):
    last_supply, last_use = made_up(0)
    supply, use = last_supply.assign(Taxes=last_supply["Taxes"] * 1.087), last_use.copy()
    use.loc[supply.index, "Households"] += supply["Taxes"] - last_supply["Taxes"]
    made, bought = both(supply, use, 1, earlier=last_supply.T if turned else last_supply.iloc[::-1])
    pd.testing.assert_frame_equal(made, last_supply)
    np.testing.assert_allclose(gdp(made, bought)[0], gdp(last_supply, last_use)[0], rtol=0.01)
    paid = use[:9] / last_use[:9]  # by cell, these show that households bear it all
    np.testing.assert_allclose(
        gdp(*both(supply, use, 1, None, paid, earlier=last_supply))[0], gdp(last_supply, last_use)[0]
    )


def test_last_years_rates_must_be_given_and_whole():
    supply, use = made_up(0)
    for earlier, words in (
        (None, "would show as growth"),
        (1.02, "or 1 if"),
        (supply * 1000, "same units"),
        (supply.drop(columns="Taxes"), 'no figures for "Taxes"'),
        (supply[1:], 'no figures for "Good 1"'),
    ):
        with pytest.raises(ioxl.InputError, match=words):
            both(supply, use, 1.04, earlier=earlier)


def test_imports_as_a_negative_use_take_their_own_prices():
    supply, use = made_up(0)
    prices, foreign = drawn(supply.index, 1), drawn(supply.index, 2)
    moved = supply.drop(columns="Imports"), use.assign(Imports=-supply["Imports"]).fillna(0)
    found = both(*moved, prices, foreign)[1]
    pd.testing.assert_frame_equal(found.drop(columns="Imports"), both(supply, use, prices, foreign)[1])


@pytest.mark.slow
@settings(max_examples=30, deadline=None, derandomize=True)
@given(
    st.integers(0, 10**6),
    st.integers(2, 14),
    st.integers(2, 9),
    st.sampled_from(["purchasers", "basic"]),
    st.booleans(),
)
def test_any_prices_leave_the_tables_balanced(seed, p, n, valuation, has_use_prices):
    supply, use = made_up(seed, p, n, valuation)
    prices = [drawn(supply.index, seed + k) for k in range(2)]
    if has_use_prices and valuation == "purchasers":
        prices.append(implied(supply, use, *prices))
    made, bought = both(supply, use, *prices, earlier=None if len(prices) == 3 and seed % 2 else supply)
    assert not problems(made, bought, 1e-9)
    assert np.ptp(gdp(made, bought)) < 1e-9 * gdp(made, bought)[0]


@pytest.mark.parametrize("name", OFFICES)
def test_offices_pairs(reference, name):
    published = office(reference, name)
    count = int(ioxl.sutcheck(*published).loc["Layout", "Value"])
    np.testing.assert_allclose(gdp(*both(*published, 1.25, labels="both"))[:2], gdp(*published)[:2] / 1.25, rtol=2e-6)
    made, bought = both(*published, *(drawn(range(count), seed).to_numpy() for seed in (1, 2)), labels="both")
    assert not problems(made, bought, 1e-9)
    assert not np.ptp(gdp(made, bought)) > 1e-9 * gdp(made, bought)[0]


def test_a_great_inflation_is_not_taken_for_rates_in_per_cent():
    supply, use = made_up(0)
    prices = drawn(supply.index, 1)
    calm, wild = (both(supply, use, prices * factor)[1] for factor in (1, 3.2))
    np.testing.assert_allclose(wild * 3.2, calm, atol=1e-8)  # volumes are homogeneous of degree -1 in prices


def test_refusals():
    supply, use = made_up(0)
    prices, unequal = drawn(supply.index, 1), use.copy()
    unequal.loc["Good 2", "Exports"] += 800
    for arguments, words in (
        ((use, prices.to_dict() | {"Good 3": 0}, "use"), 'prices is 0 for "Good 3"'),
        ((use, prices, "use", {"Good 5": -1}), 'import_prices is -1 for "Good 5"'),
        ((use, prices, "use", None, {"Good 5": 0}), 'use_prices is 0 for "Good 5"'),
        ((use, prices[1:], "use"), 'no price for "Good 1"'),
        ((use, prices.rename({"Good 1": "Fish"}), "use"), 'no product "Fish"'),
        ((use, prices * 100, "use"), "Divide an index"),
        ((use, 0.04, "use"), "Add 1"),
        ((use, 4, "use"), "For a rise of 4%, type 1.04"),
        ((use, prices * 0 + np.linspace(0.5, 9, len(prices)), "use"), "as rises in per cent do"),
        ((use, prices.to_dict() | {"Good 3": 104}, "use"), 'is 104 for "Good 3"'),
        ((unequal, prices, "use"), 'product "Good 2" has a gap of -800'),
    ):
        with pytest.raises(ioxl.InputError, match=words):
            ioxl.sutdeflate(supply, *arguments, earlier=1)
    with pytest.raises(ioxl.InputError, match="purchasers' prices"):
        ioxl.sutdeflate(*made_up(0, valuation="basic"), prices, "use", None, prices)


@pytest.mark.parametrize(
    ("current", "previous"),
    [
        ([[2020, 100], [2021, 121], [2022, 150]], [[2021, 110], [2022, 145.2]]),
        ([["Year", "GDP"], [2022, 150], [2021, 121], [2020, 100]], [[2020, None], [2021, 110], [2022, 145.2]]),
        ([[2020, 2021, 2022], [100, 121, 150]], [[None, 110, 145.2]]),
        ([["", 2020, 2021, 2022], ["GDP", 100, 121, 150]], [[110], [145.2]]),
        (pd.Series({2020: 100, 2021: 121, 2022: 150}), {2021: 110, 2022: 145.2}),
    ],
)
def test_chain_by_hand(current, previous):
    chain = ioxl.chainlink(current, previous, 2021)
    assert list(chain.index) == [2020, 2021, 2022]
    np.testing.assert_allclose(chain, [[110, np.nan, 100 / 110], [121, 0.1, 1], [145.2, 0.2, 150 / 145.2]])


def test_a_chain_of_two_years_needs_one_link():
    assert ioxl.chainlink([[2019, 100], [2020, 110]], [[2019, None], [2020, 105]]).loc[2020, "Volume"] == 105


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([[2020, 100], [2022, 150]], [[2022, 145]]), "current has no figure for 2021"),
        (([100, -20, 150], [110, 145]), "changes sign"),
        (([100, 120, 150, 170], [110, 145]), "4 years, and previous_prices 2"),
        (([[2020, 100], [2021, 120]], [[2020, 99]]), "no figure for 2021"),
        (([1e6, 1.2e6], [1.1]), "same units"),
        (([100, 102, 105], [2150, 2270]), "not an index"),
        (([100, 120], [110], 2015), "a year from 1 to 2"),
    ],
)
def test_chain_refusals(arguments, words):
    with pytest.raises(ioxl.InputError, match=words):
        ioxl.chainlink(*arguments)


def test_last_years_supply_may_number_its_products_and_industries_apart():
    supply, use = made_up(0)
    rows = dict(zip(supply.index, (f"{k + 1}: Line {k + 1}" for k in range(9)), strict=True))
    columns = dict(zip(supply.columns, (f"{k + 1}: Line {k + 2}" for k in range(7)), strict=False))
    supply, use = (table.rename(index=rows, columns=columns) for table in (supply, use))
    found = ioxl.sutdeflate(supply, use, 1.25, "supply", labels="both", earlier=supply)
    np.testing.assert_allclose(found, supply / 1.25)
