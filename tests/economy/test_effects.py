"""Effects and the household budget, against whole inverses by numpy and the accounts' identities."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ioxl.economy import households


def test_effects_and_output_follow_from_the_two_inverses(made, economy, closed):
    rows = made.primary.to_numpy().T
    for system, inverse in ((economy, made.inverse), (closed, np.linalg.inv(np.eye(7) - made.closed[0])[:-1, :-1])):
        for vectors in (rows, rows[:, 0]):
            assert_allclose(households.effects_in(system, vectors), inverse.T @ vectors)
            assert_allclose(households.output_in(system, vectors), inverse @ vectors)
    assert_allclose(economy.final_demand(), made.final.sum(axis=1))


def test_the_household_budget_follows_earnings(made, closed):
    output = made.output.copy()
    output[0] *= 2
    wages = made.primary.loc["Wages"]
    later = households.at_output(closed, output)
    assert_allclose(later.output, [*output, wages.sum() + wages.iloc[0]])
    assert_allclose(later.coefficients(), made.closed[0])
    assert households.at_output(closed, output, grow=False).output[-1] == pytest.approx(wages.sum())
