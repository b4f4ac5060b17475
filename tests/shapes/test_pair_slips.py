"""Each ordinary slip in a supply and use pair, through every function that would have to guess around it.

The right answer is that of the pair without the slip.
"""

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl.functions import definitions
from ioxl.shapes.pair import SupplyOfPair
from tests.functions.yearly_round.pairs import made_up

CALLS = {
    "SUTLAYERS": lambda supply, use: ioxl.sutlayers(supply, use, "domestic", weights=1),
    "SUTDEFLATE": lambda supply, use: ioxl.sutdeflate(supply, use, 1.04, "use", earlier=1),
    "SUTROUND": lambda supply, use: ioxl.sutround(supply, use, "use", 10).iloc[:, :1],
    "BASICPRICES": lambda supply, use: ioxl.basicprices(use, supply, weights=1),
}
# These measure or mend a gap, so a wrong figure is ordinary input to them. A figure that is not there is not.
OF_DRAFTS = {
    "SUTGDP": ioxl.sutgdp,
    "SUTPRODUCT": ioxl.sutproduct,
    "SUTBALANCE": lambda supply, use: ioxl.sutbalance(supply, use, "use"),
    "SUTUPDATE": lambda supply, use: ioxl.sutupdate(supply, use, {"Imports": 30_000}, {"Exports": 30_000}, "use"),
    "SUTADJUST": lambda *pair: ioxl.sutadjust(*pair, [["use", "Good 1", "Exports", 5, None, "Customs"]], "use"),
}


def cells(table):
    return [[None, *table.columns], *table.reset_index().to_numpy().tolist()]


def with_cell(table, row, column, value):
    table = table.astype(object)
    table.iloc[row, column] = value
    return table


def lost_figures(supply, use, random):
    row, column = random.integers(1, 8), random.integers(7)
    for mark in (":c", "..", "#REF!", "n/a"):
        yield f"{mark} for households", supply, with_cell(use, row, 7, mark)
        yield f"{mark} for imports", with_cell(supply, row, 7, mark), use
    yield "a product lost from use", supply, use.drop(use.index[row])
    yield "a product lost from supply", supply.drop(use.index[row]), use
    yield "an industry lost from use", supply, use.drop(columns=use.columns[column])
    yield "an industry lost from supply", supply.drop(columns=use.columns[column]), use
    yield "use in thousands", supply, use * 1000
    yield "each in the other's place", use, supply
    yield "supply sorted", supply.iloc[random.permutation(9)], use


def wrong_figures(supply, use, random):
    yield "no imports", supply.drop(columns="Imports"), use
    yield "no households", supply, use.drop(columns="Households")
    yield "a digit too many", supply, with_cell(use, row := random.integers(1, 8), 7, 10 * use.iloc[row, 7])
    total = supply.assign(Total=supply.sum(axis=1))
    yield "taxes lost under their total", total.drop(columns="Taxes"), use


def test_every_function_of_a_pair_is_tried():
    """But for the three that show a pair as it is, and the one that needs basic prices."""
    declared = {name for name, own in definitions().items() if isinstance(own.parameters[0].kind, SupplyOfPair)}
    assert declared - {*CALLS, *OF_DRAFTS} == {"SUTCHECK", "SUTLAYOUT", "SUTTABLE", "SYMMETRIC"}


@pytest.mark.parametrize("name", [*CALLS, *OF_DRAFTS])
@pytest.mark.parametrize("seed", range(2))
def test_a_slip_gives_the_right_answer_or_a_refusal(name, seed):
    pair, random, call = made_up(seed), np.random.default_rng(seed), (CALLS | OF_DRAFTS)[name]
    right, wrong = call(*map(cells, pair)), []
    for slip, *tables in [*lost_figures(*pair, random), *(wrong_figures(*pair, random) if name in CALLS else ())]:
        try:
            pd.testing.assert_frame_equal(call(*map(cells, tables)), right, check_dtype=False)
        except ioxl.InputError:
            continue
        except AssertionError:
            wrong.append(slip)
    assert not wrong, str(wrong)
