"""Losses against brute force: the model solved again without the sectors."""

import numpy as np
from numpy.testing import assert_allclose

from ioxl.economy.extraction import Cut, group_losses, ranks, single_losses


def lost(coefficients, output, gone):
    kept = np.setdiff1d(np.arange(len(output)), gone)
    left = np.zeros(len(output))
    demand = (output - coefficients @ output)[kept]
    left[kept] = np.linalg.solve(np.eye(len(kept)) - coefficients[np.ix_(kept, kept)], demand)
    return (output - left)[:6]


def test_a_group(made, economy, closed):
    factors = made.primary.to_numpy() / made.output
    for system, model in ((economy, (made.coefficients, made.output)), (closed, made.closed)):
        inside, outside = group_losses(system, [1, 4], np.ones(2), Cut(), factors)
        assert_allclose(inside, made.primary.iloc[:, [1, 4]].sum(axis=1))
        assert_allclose(inside + outside, factors @ lost(*model, [1, 4]))


def test_each_sector_alone(made, economy, closed):
    for system, model in ((economy, (made.coefficients, made.output)), (closed, made.closed)):
        losses = np.sum(single_losses(system, Cut(), np.ones(6)), axis=0)
        assert_allclose(losses, [lost(*model, [sector]).sum() for sector in range(6)])


def test_losses_that_differ_by_rounding_share_a_rank():
    assert ranks(np.array([0.3, 0.1, 0.1 + 0.2, 0.5])).tolist() == [2, 4, 2, 1]
