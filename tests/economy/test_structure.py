"""Decomposition and two blocks, against numpy's inverse and identities."""

import numpy as np
from numpy.testing import assert_allclose

from ioxl.economy import two_blocks
from ioxl.economy.decomposition import State, decompose


def test_twice_the_demand_in_another_order_is_all_due_to_demand(made, economy):
    before, order = State(np.ones(6), economy, made.final.sum(axis=1).to_numpy()), [2, 0, 1, 5, 4, 3]
    shuffled = State(np.ones(6), economy.reordered(order), 2 * before.demand[order])
    parts = decompose(before, shuffled.reordered(np.argsort(order).tolist()))
    assert_allclose(parts[4:], [made.output] * 2)
    assert_allclose(parts[2:4], 0, atol=1e-9)


def test_the_links_between_two_blocks_account_for_all_value_added_and_all_demand(made, economy):
    second, demand = np.arange(6) > 3, made.final.sum(axis=1).to_numpy()[None]
    elements = made.primary.loc[["Wages", "Surplus"]].to_numpy()
    rows = two_blocks.with_other_inputs(economy, made.flows.sum(axis=0), elements / made.output)
    assert_allclose(rows[-1] * made.output, made.primary.loc[["Imports", "Taxes"]].sum())
    links = two_blocks.value_added_links(economy, rows, demand, second)
    amounts = two_blocks.link_amounts(links[..., 0])
    assert_allclose(amounts[:2, -1], elements.sum(axis=1))
    assert_allclose(amounts[:2, 2] + amounts[:2, 5], elements[:, second].sum(axis=1))
    assert_allclose(amounts[2:, 3].sum(), demand[0, second].sum())
    assert_allclose(two_blocks.links_per_unit(links, demand, second)[:, :, 2:].sum(axis=(1, 2)), 1)
