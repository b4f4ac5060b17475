"""Multipliers and tax elasticities, worked by hand and from Grdović Gnip (2013)."""

import numpy as np
import pytest

from ioxl import InputError, taxelast
from ioxl.fiscal.bands import quotients
from ioxl.fiscal.multipliers import mean_share, ratios, summed_terms
from ioxl.fiscal.structure import Structure


def test_cumulated_ratios_by_hand():
    # Spending goes 1, 0.5, 0.25. Output goes 0.2, and then a tenth of the last quarter's spending.
    structure = Structure(np.array([[0.5, 0], [0.1, 0]]), np.eye(2), np.array([[1, 0], [0.2, 1]]))
    found = [row[0] for row in quotients(ratios(summed_terms(structure, 1, 0, 0, 3)))]
    assert found == pytest.approx([0.2, 0.3 / 1.5, 0.35 / 1.75])


def test_the_share_is_the_inverse_of_the_mean_ratio():
    assert mean_share(np.log([25, 20]), np.log([100, 120])) == pytest.approx(1 / 5)  # output is 4 and 6 times spending


def test_the_elasticity_of_taxes_to_consumption_is_the_printed_one():
    to_base, bases = np.array([1.77, 3.62, 0.68, 1.53]), np.array([0.21, 0.14, 0.21, 1])
    revenue = np.array([126, 48, 357, 468])
    assert taxelast(to_base, bases, revenue).iloc[-1, 0] == pytest.approx(0.84, abs=0.005)  # Appendix D
    assert taxelast(to_base, bases, revenue, -0.1).iloc[-1, 0] == pytest.approx(0.74, abs=0.005)
    with pytest.raises(InputError, match="positive total"):
        taxelast(to_base, bases, np.array([0.1, 0.2, -0.3, 0]), 0)
