import numpy as np
import pytest
from numpy.testing import assert_allclose

from ioxl.quarterly.benchmarking import proportional
from ioxl.quarterly.reconciliation import contradictions, simultaneous, two_step
from tests.quarterly.conftest import conversion, least, wandering


def case(sizes=(1, 0.3, -0.2, 2), frequency=4):
    C = conversion(4, frequency=frequency, before=1, after=3)
    truth = wandering(1, C.shape[1], len(sizes)) * sizes
    return truth * wandering(2, *truth.shape, step=0.01) / 100, C @ truth, C, truth.sum(axis=1)


def brute_force(x, y, C, totals, power, whitening):
    """Every series in one dense problem."""
    periods, count = x.shape
    rows = np.vstack([np.kron(np.eye(count), C), np.kron(np.ones(count), np.eye(periods))])
    values, start = np.append(y.T, totals), x.T.ravel()
    holds = ~np.isnan(values) & ~(rows @ np.isnan(start) > 0)
    filled = np.nan_to_num(start, nan=1.0)
    z = least(np.kron(np.eye(count), whitening) / abs(filled) ** (power / 2), filled, rows[holds], values[holds])
    return (z + 0 * start).reshape(count, periods).T


@pytest.mark.parametrize("power", [1, 2])
@pytest.mark.parametrize("frequency", [4, 12])
@pytest.mark.parametrize("is_ragged", [False, True])
def test_both_methods_agree_with_brute_force(power, frequency, is_ragged):
    x, y, C, totals = case(frequency=frequency)
    if is_ragged:
        x[:3, 0], y[-1, 1], totals[-2:] = np.nan, np.nan, np.nan
    expected = brute_force(x, y, C, totals, power, np.diff(np.eye(len(x)), axis=0))
    assert_allclose(simultaneous(x, y, C, totals, power), expected, rtol=1e-9)
    expected = brute_force(proportional(x, y, C), y, C, totals, power, np.eye(len(x)))
    assert_allclose(two_step(x, y, C, totals, power), expected, rtol=1e-9)


@pytest.mark.parametrize("method", [simultaneous, two_step])
def test_zeros_changes_of_sign_and_very_different_sizes(method):
    x, y, C, totals = case(sizes=(1e9, 1e8, 1e4, 1, 0))
    x[5, 1], x[::3, 2] = 0, -x[::3, 2]
    z = method(x, y, C, totals)
    assert_allclose(C @ z, y, rtol=1e-11)
    assert_allclose(z.sum(axis=1), totals, rtol=1e-12)
    assert z[5, 1] == 0 == abs(z[:, 4]).max()


def test_only_a_complete_year_can_contradict_its_totals():
    x, y, C, totals = case()
    y[:, 0] += 7
    x[1, 2], totals[-4] = np.nan, np.nan
    assert_allclose(contradictions(x, y, C, totals), [np.nan, 7, 7, np.nan])


@pytest.mark.parametrize(
    ("name", "method", "power"),
    [
        ("simultaneous_lambda1", simultaneous, 2),
        ("simultaneous_lambda05", simultaneous, 1),
        ("two_step_squared", two_step, 2),
        ("two_step_level", two_step, 1),
    ],
)
def test_jdemetra_and_gseries(answers, name, method, power):
    x, y, totals = (answers(f"reconcile/in_{n}").to_numpy() for n in ("preliminary", "annual", "quarterly_total"))
    assert_allclose(method(x, y, conversion(4), totals[:, 0], power), answers(f"reconcile/expected_{name}"), rtol=1e-9)
