"""Against R's vars and gretl, on the two US samples of the reference folder."""

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl.fiscal import bands, resampling
from ioxl.fiscal.responses import responses
from tests.functions.fiscal.reading import estimate

MODELS = {
    "base": "g y p r i",
    "cons": "g y c p r i",
    "inv": "g y inv p r i",
    "emp": "g y p emp r i",
    "wage": "g y p r w i",
}
MODEL_KEYS = ["model", "det", "lags", "first"]


@pytest.fixture(params=["us64", "us252"])
def answers(request, reference):
    return lambda name, **options: pd.read_csv(reference / "answers/svar" / request.param / f"{name}.csv", **options)


def elasticities(first="g"):
    """One block serves every model, since columns for series that a model leaves out are ignored."""
    rows = [["g", 0, -0.5, 0, 0, 0, 0], ["r", 0.92, 0.73, 0.84, 0.49, 1, 1.77]]
    return [[None, "y", "p", "c", "inv", "emp", "w"], *(rows if first == "g" else rows[::-1])]


def as_cells(frame):
    """Which, unlike a DataFrame, are read once for all the calls."""
    return [list(frame), *frame.to_numpy().tolist()]


def arguments(data, model, trend, lags, first):
    return {
        "data": data,
        "elasticities": elasticities(first),
        "lags": lags,
        "trend": trend,
        "variables": MODELS[model].split(),
    }


def assert_close(ours, theirs):
    """Within 1e-8 of each column's largest value."""
    ours, theirs = np.asarray(ours), np.asarray(theirs)
    assert ours.shape == theirs.shape
    assert (np.abs(ours - theirs) <= 1e-8 * np.abs(theirs).max(axis=0)).all()


def test_responses_equal_r_for_every_model_and_size(answers):
    data, groups = as_cells(answers("input")), answers("irf_vars").groupby([*MODEL_KEYS, "shock"])
    assert len(groups) > 40
    for (*model, shock), rows in groups:
        theirs = rows.pivot(index="h", columns="response")
        for size, column in (("sd", "one_sd"), ("unit", "unit_shock"), ("impact", "unit_impact")):
            ours = ioxl.svarirf(**arguments(data, *model), shock=shock, size=size, draws=0)
            assert_close(ours, theirs[column][ours.columns])


def test_bands_equal_r_given_its_draws(answers):
    model = estimate(answers("input"), elasticities(), 2, "ct", MODELS["base"].split(), None)
    drawn = resampling.resample(model.var, np.array_split(answers("boot_indices", header=None).to_numpy(), 3))
    for shock, rows in answers("boot_bands_vars").groupby("shock"):
        place = model.sample.names.index(shock)
        path = np.array(list(responses(model.var.slopes, model.structure.first_response(place), 20)))
        first = model.identification.structure(drawn).first_response(place)
        for method in ("efron", "hall"):
            bounds = bands.percentile_band(path, responses(drawn.slopes, first, 20), 0.95, method)
            for ours, side in zip(bounds, ("lo", "hi"), strict=True):
                theirs = rows.pivot(index="h", columns="response", values=f"{method}_{side}")
                assert_close(ours, theirs[model.sample.names])


def test_multipliers_follow_from_the_responses_of_r(answers):
    data = as_cells(answers("input"))
    for (*model, shock), rows in answers("multipliers_from_vars").groupby([*MODEL_KEYS, "shock"]):
        ours = ioxl.svarmult(**arguments(data, *model), shock=shock, response="y", horizon=21, draws=0)
        assert_close(ours[["Ratio", "Multiplier"]], rows[["log_ratio", "currency"]])


def test_a_and_b_equal_r(answers):
    data = as_cells(answers("input"))
    for model, rows in answers("ab_vars").groupby(MODEL_KEYS):
        theirs = rows.assign(heading=rows.matrix + " " + rows.col).pivot(index="row", columns="heading", values="value")
        ours = ioxl.svarcoef(**arguments(data, *model))
        assert_close(ours, theirs.loc[ours.index, ours.columns])


def test_roots_equal_r(answers):
    for (model, trend, lags), rows in answers("roots_vars").groupby(MODEL_KEYS[:3]):
        assert_close(ioxl.varroots(answers("input"), lags, trend, MODELS[model].split())["Modulus"], rows.modulus)


def test_lag_criteria_equal_gretl(answers):
    for trend, rows in answers("lagselect_gretl").groupby("det"):
        ours = ioxl.varlags(answers("input"), 4, trend, MODELS["base"].split())
        headings = ["logL", "AIC", "BIC", "HQC"]
        assert_close(ours[headings], rows[headings])
        for name in headings[1:]:
            assert [name in text for text in ours["Best by"]] == list(rows[name] == rows[name].min())


def test_unit_root_tests_equal_gretl(answers):
    ours = ioxl.adftest(answers("input")).set_index(["Form", "Trend"], append=True)
    for row in answers("adf").itertuples():
        found = ours.loc[row.variable, "difference" if row.differenced else "level", row.det]
        assert found["Statistic"] == pytest.approx(row.stat_gretl, abs=1e-7)
        assert found["Lags"] == row.lags_gretl
        # gretl has MacKinnon's tables of 1996, and ioxl his approximation of 1994.
        assert found["p-value"] == pytest.approx(row.p_gretl, abs=0.004)


def test_johansen_equals_gretl_in_every_case(answers):
    cases = {"none": "n", "rconst": "rc", "const": "c", "rtrend": "rt", "trend": "ct"}
    groups = answers("johansen_gretl").groupby(["case", "lags"])
    assert {case for case, _ in groups.groups} == set(cases)
    for (case, lags), rows in groups:
        ours = ioxl.johansen(answers("input"), lags, cases[case], MODELS["base"].split())
        assert_close(ours[["Trace", "Max eigenvalue"]], rows[["trace", "lmax"]])
        np.testing.assert_allclose(
            ours[["Trace p", "Max eigenvalue p"]], rows[["p_trace", "p_lmax"]], rtol=0, atol=1e-6
        )


@pytest.mark.usefixtures("census_program")
def test_x13_equals_the_reference_run(reference):
    table = pd.read_csv(reference / "answers/svar/seasonal_croatia_x13.csv")
    names = ["gdp", "taxes", "consumption"]
    assert_close(ioxl.seasadj(table[["quarter", *names]], "x13"), table[[f"{name}_x13_default" for name in names]])
