"""Tests on series and residuals, against Grdović Gnip (2013), scipy and planted faults."""

import numpy as np
import pytest
from scipy.signal import lfilter

from ioxl.fiscal import unit_roots
from ioxl.fiscal.diagnostics import criteria, largest_residual, too_large_for_logs
from ioxl.fiscal.seasons import seasonality_p
from ioxl.fiscal.var import constant_series, duplicate_of, fit

NOISE = np.random.default_rng(0).standard_normal((200, 3))


def test_table_c3_follows_from_its_log_likelihoods():
    printed = {
        1: (418.72773, -12.79094, -11.5692, -12.31305),
        2: (453.34255, -13.11141, -11.01707, -12.29220),
        3: (470.27845, -12.84261, -9.87562, -11.68206),
        4: (485.95960, -12.53198, -8.69235, -11.03009),
    }
    for lags, (log_likelihood, *values) in printed.items():
        for found, value in zip(criteria(log_likelihood, 5 * (5 * lags + 2), 60), values, strict=True):
            assert found == pytest.approx(value, abs=5e-5 if value == -11.5692 else 2e-5)  # it has only four decimals


@pytest.mark.parametrize("root", [-0.9, 0, 0.7, 1])
def test_the_seasonal_test_rejects_as_often_as_it_claims_and_finds_a_small_pattern(root):
    series = lfilter([1], [1, -root], np.random.default_rng(0).standard_normal((300, 100)))
    assert 0.02 < np.mean(seasonality_p(series.T, 4) < 0.05) < 0.1
    assert np.median(seasonality_p((series + np.resize([1, 0.5, -1, -0.5], 100)).T, 4)) < 0.001
    padded = np.pad(series.T, ((3, 2), (0, 0)), constant_values=np.nan)
    assert seasonality_p(padded, 4) == pytest.approx(seasonality_p(series.T, 4))


def test_a_planted_outlier_is_found_at_its_row_in_the_data():
    data = NOISE.copy()
    data[57, 1] += 9
    size, *place = largest_residual(fit(data, np.ones((200, 1)), 2))
    assert place == [57, 1] and size > 6


def test_series_with_nothing_of_their_own():
    data = np.column_stack([NOISE[:, :2], 5 - 2 * NOISE[:, 0], np.full(200, 1e3)])
    assert constant_series(data).tolist() == [False, False, False, True]
    assert too_large_for_logs(data).tolist() == [False, False, False, True]
    assert [duplicate_of(data[:, :3], column) for column in range(3)] == [2, None, 0]
    assert unit_roots.is_deterministic(np.arange(40.0)) and not unit_roots.is_deterministic(NOISE[:, 0])


def test_the_default_lags_of_the_unit_root_test_fit_any_sample_that_can_be_tested():
    assert unit_roots.default_lags(64) == unit_roots.default_lags(250) == 12  # as ADFTEST's help says
    assert all(unit_roots.rows_needed(unit_roots.default_lags(rows)) <= rows for rows in range(16, 100))
