"""The parts of the robust bands against statsmodels and brute force, and their coverage of a random walk."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.api import OLS
from statsmodels.tsa.vector_ar.vecm import VECM

from ioxl.fiscal import cointegration
from ioxl.fiscal.bands import open_band, same_side
from ioxl.fiscal.bias import without_bias
from ioxl.fiscal.blanchard_perotti import BlanchardPerotti
from ioxl.fiscal.bootstrap import Bootstrap
from ioxl.fiscal.projection_bands import Sums, response_bands
from ioxl.fiscal.projections import Projections
from ioxl.fiscal.proxies import Proxies
from ioxl.fiscal.resampling import reduced_rank, trace_statistics
from ioxl.fiscal.responses import response_terms
from ioxl.fiscal.var import fit, fixed_regressors
from ioxl.fiscal.vecm import least_rank, short_run_recentred, with_rank

ROBUST = Bootstrap(199, 1, 0.95, "robust")
RESPONSES = partial(response_terms, shock=0, size="impact", horizon=8)


def fitted(data, lags=2, trend="ct"):
    return fit(data, fixed_regressors(trend, np.empty((len(data), 0))), lags)


def with_relations(rank, rows=300, seed=0):
    """Three mixtures of 3 - rank random walks and of noise."""
    random = np.random.default_rng(seed)
    parts = random.standard_normal((rows, 3))
    parts[:, rank:] = parts[:, rank:].cumsum(axis=0)
    return parts @ (np.eye(3) + 0.3)


@pytest.mark.parametrize(("rank", "lags"), [(1, 1), (1, 3), (2, 2)])
def test_the_reduced_rank_estimate_is_statsmodels(rank, lags):
    data = with_relations(rank)
    theirs = VECM(data, k_ar_diff=lags - 1, coint_rank=rank, deterministic="co").fit()
    slopes, root = reduced_rank(data[None], fitted(data, lags, "c").basis, rank)
    assert_allclose(slopes[0], np.hstack(theirs.var_rep[::-1]), atol=1e-9)
    assert_allclose(root[0] @ root[0].T / (len(data) - lags), theirs.sigma_u, atol=1e-9)


def test_the_trace_statistics_are_those_that_gretl_confirms():
    var = fitted(with_relations(1), 3)
    found = [trace_statistics(var.data[None], var.basis, rank)[0] for rank in range(3)]
    assert_allclose(found, cointegration.statistics(var.data, 3, "ct")["trace"], rtol=1e-8)


@pytest.mark.parametrize("rank", range(4))
def test_the_true_rank_is_found_as_often_as_a_test_at_5_per_cent_allows(rank):
    assert sum(least_rank(fitted(with_relations(rank, 120, seed))) == rank for seed in range(20)) >= 17


def test_the_unit_roots_are_imposed_and_survive_the_correction():
    world = with_rank(fitted(with_relations(1), 3), 1)
    assert_allclose(world.roots()[:2], 1, atol=1e-9)
    assert abs(world.roots()[2]) < 0.9
    drawn = world.slopes + np.hstack([0.02 * np.eye(3), np.zeros((3, 3)), -0.02 * np.eye(3)])
    corrected = short_run_recentred(drawn[None], world.slopes)[0]
    assert_allclose(corrected, world.slopes - (drawn - world.slopes), atol=1e-12)


def test_one_lag_has_no_short_run_to_correct():
    """So with no relations, every draw is a random walk."""
    *_, forms = ROBUST.reduced_forms(fitted(with_relations(0), 1))
    assert_allclose(forms.slopes, [np.eye(3)] * 199, atol=1e-12)


def test_an_explosive_estimate_is_brought_back_to_a_root_of_one():
    data = with_relations(0, 80) + 1.08 ** np.arange(80)[:, None]
    assert abs(with_rank(fitted(data), 1).roots()[0]) == pytest.approx(1)


def test_a_correction_stops_at_the_root_that_it_is_given():
    slopes = np.array([[[0, 0.5]], [[0, 0.95]], [[0, 1.2]]])  # three AR(2)s, whose roots are their first lags
    assert_allclose(without_bias(slopes, np.array([[0, -0.2]]), 1.05)[:, 0, 1], [0.7, 1.05, 1.2], atol=0.002)


def test_a_draw_whose_divisor_crossed_zero_counts_at_both_ends():
    """Of 39 draws, a 90% band leaves out one at each end."""

    def band(crossed, missing=0):
        divisor = np.where(np.arange(39 - missing) < crossed, -1.0, 1.0)
        top = np.array([np.arange(39.0 - missing), divisor])
        return open_band(same_side([(top, divisor)], 1.0, np.ones((1, 2))), 0.9, 39)[:, 0].T

    assert_allclose(band(0), [[1, 37], [1, 1]])
    assert_allclose(band(0, missing=1), [[0, 37], [1, 1]], atol=1e-12)
    assert_allclose(band(1), [[1, 38], [1, 1]])
    assert_array_equal(band(2), [[-np.inf, np.inf], [1, 1]])


def test_the_band_covers_a_random_walk_and_kilians_does_not():
    """A shock to a random walk lasts for ever, so the true response is 1."""
    recursive, covered = BlanchardPerotti((), np.zeros((0, 2))), []
    for seed in range(60):
        var = fitted(np.random.default_rng(seed).standard_normal((64, 2)).cumsum(axis=0))
        bands = [recursive.infer(var, RESPONSES, each) for each in (ROBUST, Bootstrap(199, 1, 0.95, "kilian"))]
        covered.append([lower[8, 0] <= 1 <= upper[8, 0] for _, lower, upper in bands])
    robust, kilian = np.mean(covered, axis=0)
    assert robust >= 0.9 > 0.8 > kilian


@pytest.mark.parametrize("kind", ["strong", "useless", "two events"])
@pytest.mark.parametrize("size", ["impact", "sd", "unit"])
def test_only_an_instrument_that_says_something_closes_the_band(kind, size):
    random = np.random.default_rng(1)
    shocks, noise = random.standard_normal((2, 120, 2))
    instrument = {
        "strong": shocks[:, 0] + noise[:, 0],
        "useless": noise[:, 0],
        "two events": shocks[:, 0] * np.isin(np.arange(120), np.argsort(shocks[:, 0])[-2:]),
    }[kind]
    statistic = partial(RESPONSES, size=size)
    _, lower, upper = Proxies((0,), instrument[:, None]).infer(fitted(shocks.cumsum(axis=0)), statistic, ROBUST)
    assert (np.isfinite([lower[1:], upper[1:]]) == (kind == "strong")).all()
    assert size != "impact" or lower[0, 0] == upper[0, 0] == 1


@pytest.mark.parametrize("summed", [False, True])
def test_the_projections_and_their_errors_are_statsmodels(summed):
    random = np.random.default_rng(0)
    series, rows = random.standard_normal((3, 70)), np.flatnonzero(random.random(70) < 0.7)
    fixed = np.column_stack([np.ones(70), random.standard_normal((70, 3)), np.arange(70) == rows[-2]])
    model, controls = Projections(series.T, fixed, 0, [], [], np.zeros(9, int)), fixed[rows]
    found, outcomes = model.regressions(np.isin(np.arange(70), rows), [1, 2])
    ((estimate,), (of_y,)), (_, (of_g,)) = (found.hc3(each, summed) for each in outcomes)
    for h in (6, 8):  # by when the dummy's one row has left the sample
        kept = rows + h < 70
        x = np.column_stack([series[0, rows], controls[:, :-1]])[kept]
        y, g = (sum(each[rows[kept] + step] for step in range(0 if summed else h, h + 1)) for each in series[1:])
        theirs = OLS(y, x).fit(cov_type="HC3")
        assert_allclose([estimate[h], np.linalg.norm(of_y[h])], [theirs.params[0], theirs.bse[0]])
        assert np.linalg.norm(of_y[h] - 0.7 * of_g[h]) == pytest.approx(OLS(y - 0.7 * g, x).fit(cov_type="HC3").bse[0])


def test_anderson_and_rubins_set_is_the_multipliers_that_a_search_accepts():
    found = Sums(*np.array([[0.8, 1.0, 0.09, 0.02, 0.04], [0.8, 0.3, 0.09, 0.02, 0.04]]).T[..., None])
    tried = np.linspace(-5, 5, 100_001)
    accepted = tried[(0.8 - tried) ** 2 <= 4 * (0.09 - 0.04 * tried + 0.04 * tried**2)]
    assert_allclose(found.anderson_rubin(np.full(2, 2.0)).T, [accepted[[0, -1]], [-np.inf, np.inf]], atol=1e-4)


def test_projections_take_series_that_start_late_end_early_or_repeat_others():
    random = np.random.default_rng(2)
    shock, other = random.standard_normal((2, 150))
    level = (shock + other).cumsum()
    series = np.column_stack([shock, level, np.roll(shock, 1) + other, level - shock])
    series[:15, 0] = series[-10:, 2] = np.nan
    model = Projections(series, np.ones((150, 1)), 2, [0, 1, 2, 3], [np.ones(150, dtype=bool)], np.zeros(5, int))
    lower, upper = response_bands(model, ROBUST)[0]
    truth = np.array([[1, 1, 0, 0], [0, 1, 1, 1], *[[0, 1, 0, 1]] * 3])
    assert ((lower - 1e-9 <= truth) & (truth <= upper + 1e-9)).mean() >= 0.9
    assert (upper - lower).max() < 2
