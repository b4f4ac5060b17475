"""Identification and the bootstrap against a known model, and each with a stand-in for the other."""

from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ioxl.fiscal.bands import quotients
from ioxl.fiscal.blanchard_perotti import BlanchardPerotti
from ioxl.fiscal.bootstrap import Bootstrap
from ioxl.fiscal.resampling import random_rows
from ioxl.fiscal.responses import response_terms
from ioxl.fiscal.structure import Structure
from ioxl.fiscal.var import ReducedForms, fit, fixed_regressors
from tests.functions.fiscal import truth

KNOWN = BlanchardPerotti((0, 3), (np.eye(5) - truth.A)[[0, 3]])
RECURSIVE = BlanchardPerotti((), np.zeros((0, 5)))
IMPACT = np.linalg.solve(truth.A, truth.B)
SLOPES = np.hstack([truth.LAG_2, truth.LAG_1])


def fitted(quarters):
    return fit(truth.simulate(quarters, 1)[0].to_numpy(), fixed_regressors("ct", np.empty((quarters, 0))), 2)


def to_spending(structure):
    return response_terms(structure, 0, "sd", 6)


def path(structure):
    return np.array(list(quotients(to_spending(structure))))


def test_the_true_covariance_gives_the_true_model():
    structure = KNOWN.structure(ReducedForms(SLOPES, IMPACT @ IMPACT.T))
    assert_allclose(structure.a, truth.A, atol=1e-13)
    assert_allclose(structure.b, truth.B, atol=1e-13)
    assert_allclose(path(structure), truth.response("g", 6), atol=1e-13)


def test_many_draws_at_once_equal_one_at_a_time():
    (forms,) = Bootstrap(5, 1, 0.9, "hall").reduced_forms(fitted(80))
    together = path(KNOWN.structure(forms))
    for draw in range(5):
        alone = KNOWN.structure(ReducedForms(forms.slopes[draw], forms.covariance[draw]))
        assert_allclose(together[..., draw], path(alone), atol=1e-13)


def test_fiscal_rules_that_are_one_equation_identify_nothing():
    mutual = np.zeros((2, 5))
    mutual[0, 3] = mutual[1, 0] = 1
    with pytest.raises(np.linalg.LinAlgError):
        BlanchardPerotti((0, 3), mutual).identify(fitted(80))


def test_the_bootstrap_serves_an_identification_that_it_has_never_met():
    """The first shock alone, from its covariance with each residual, is the recursive model's first."""

    def first_shock(forms):
        impact = np.full(forms.covariance.shape, np.nan)
        impact[..., 0] = forms.covariance[..., 0] / np.sqrt(forms.covariance[..., 0, :1])
        return Structure(forms.slopes, np.broadcast_to(np.eye(5), impact.shape), impact)

    var, bands = fitted(80), Bootstrap(50, 1, 0.9, "hall")
    found = bands.infer(var, first_shock(ReducedForms(var.slopes, var.covariance)), to_spending, first_shock)
    assert len(found) == 3
    assert_allclose(found, RECURSIVE.infer(var, to_spending, bands), atol=1e-12)


def test_an_identification_serves_a_bootstrap_that_it_has_never_met():
    """If every draw is the true reduced form, both of Efron's bounds are the true response."""

    @dataclass(frozen=True)
    class Oracle(Bootstrap):
        def reduced_forms(self, var, instruments=None):
            yield ReducedForms(np.array([SLOPES] * self.draws), np.array([IMPACT @ IMPACT.T] * self.draws))

    var = fitted(80)
    _, *bounds = KNOWN.infer(var, to_spending, Oracle(3, 1, 0.9, "efron"))
    assert_allclose(bounds, [truth.response("g", 6)] * 2, atol=1e-13)


def test_the_draws_are_uniform_and_fixed_for_good():
    reduced = fitted(64)
    picks = np.vstack(list(random_rows(1, 5000, reduced)))
    assert np.abs(np.bincount(picks.ravel(), minlength=62) / 5000 - 1).max() < 0.06
    # numpy's default_rng(1).random(3), which reads the same stream, gives 0.5118, 0.9505 and 0.1442.
    assert picks[0, :3].tolist() == [int(62 * 0.5118), int(62 * 0.9505), int(62 * 0.1442)]
