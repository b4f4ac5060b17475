"""Series that would give a wrong multiplier are refused. The right answer is that of the same data without the slip."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.datasets import co2

import ioxl
from ioxl import udfs
from ioxl.cells.series import TimeSeries
from ioxl.data import us
from ioxl.shapes.series_findings import newest_first, seasonal
from tests.outcomes import message

E, BASE = us.elasticities(), list(us.BASELINE)
PUBLISHED = {"bands": "newey-west"}
CALLS = {
    "SVARIRF": (E, "spending"),
    "SVARMULT": (E, "spending", "gdp"),
    "SVARCOEF": (E,),
    "SVARSHOCKS": (E,),
    "SVARFEVD": (E, "gdp"),
    "SVARHD": (E, "gdp"),
    "LPIRF": ("spending",),
    "LPMULT": ("spending", "spending", "gdp"),
    **dict.fromkeys(["ADFTEST", "JOHANSEN", "VARLAGS", "VARROOTS"], ()),
}


@pytest.fixture
def logs(frame):
    return frame[BASE]


@pytest.fixture
def ratios():
    heading, *body = us.fiscal_ratios()
    return pd.DataFrame(body, columns=heading).set_index("quarter")


def with_seasons(data):
    swing = np.resize([-0.02, 0.005, -0.005, 0.02], len(data))
    return data.assign(spending=data.spending + swing, gdp=data.gdp + swing / 2)


def with_a_zero(data):
    return data.assign(gdp=data.gdp.where(data.index != "1990Q3", 0))


def backwards(data):
    return data[::-1].reset_index(drop=True)


def multiplier(data, **options):
    return ioxl.svarmult(data, E, "spending", "gdp", 4, draws=0, **options).Multiplier


def projected(data, **options):
    return ioxl.lpmult(data, "spending", "spending", "gdp", 8, **options)


@pytest.mark.parametrize(
    ("slip", "words", "check"),
    [(with_seasons, "seasonal", "Seasonality"), (with_a_zero, "1990Q3", "Outliers"), (backwards, "newest", "Sample")],
)
def test_every_function_refuses_what_varcheck_lists(logs, slip, words, check):
    for name, arguments in CALLS.items():
        assert words in message(getattr(udfs, name)(slip(logs), *arguments)), name
    listed = ioxl.varcheck(slip(logs)).loc[check]
    assert listed.Status == "Warning" and words in listed.Note
    assert len(ioxl.seasadj(slip(logs))) == len(logs)


def test_quarter_dummies_of_either_kind_take_the_seasons_out(logs):
    own = {f"q{k}": np.arange(len(logs)) % 4 == k for k in (1, 2, 3)}
    right = multiplier(logs, trend="ct+q", share=0.2)
    assert_allclose(multiplier(with_seasons(logs), trend="ct+q", share=0.2), right)
    assert_allclose(multiplier(with_seasons(logs).assign(**own), exogenous=list(own), share=0.2), right)
    options = PUBLISHED | {"trend": "c+q", "share": 0.2}
    assert_allclose(projected(with_seasons(logs), **options).Multiplier, projected(logs, **options).Multiplier)
    with pytest.raises(ioxl.InputError, match="seasonal"):
        multiplier(with_seasons(logs).assign(**own), variables=BASE, exogenous=["q1", "q2"])


def test_a_shock_may_keep_to_one_quarter(ratios):
    news = ratios.spending.diff().abs().fillna(0) * (np.arange(len(ratios)) % 4 == 0)
    assert seasonal(TimeSeries(("news",), news.to_numpy()[:, None]))
    assert len(ioxl.lpirf(ratios.assign(news=news), "news", 2, **PUBLISHED)) == 3


def test_dates_settle_the_order(logs):
    assert_allclose(multiplier(logs[::-1]), multiplier(logs))
    assert_allclose(multiplier(logs.reset_index(drop=True)), multiplier(logs))


@pytest.mark.parametrize(
    "slip",
    [
        lambda logs: np.exp(logs).assign(rate=logs.rate),
        lambda logs: np.exp(logs).assign(rate=logs.rate, cpi=logs.cpi * 1000) / 1000,
        lambda logs: logs.assign(cpi=np.exp(logs.cpi)),
        lambda logs: logs.assign(net_taxes=np.exp(logs.net_taxes)),
    ],
    ids=["billions", "trillions", "an index", "one series"],
)
@pytest.mark.parametrize("first", ["1957Q1", "1996Q1"])
def test_elasticities_need_logs_even_with_a_share(logs, slip, first):
    with pytest.raises(ioxl.InputError, match="elasticities are of natural logs"):
        multiplier(slip(logs[first:]), share=0.2)


def test_logs_times_100_serve_with_a_share(logs):
    assert_allclose(multiplier(100 * logs, share=0.2), multiplier(logs, share=0.2))


@pytest.mark.parametrize(
    "slip",
    [lambda logs: logs - logs.iloc[100] + np.log(100), lambda logs: logs.assign(spending=logs.spending + np.log(400))],
    ids=["logs of indices", "logs of two units"],
)
def test_a_part_that_exceeds_gdp_shows_no_share(logs, slip):
    for function in (multiplier, projected):
        with pytest.raises(ioxl.InputError, match="share cannot be taken"):
            function(slip(logs))
    assert_allclose(multiplier(slip(logs), share=0.2), multiplier(logs, share=0.2))


@pytest.mark.parametrize("name", ["PIB", "BIP real", "Gross domestic product"])
def test_gdp_is_known_by_its_other_names(logs, name):
    indices = (logs - logs.iloc[100] + np.log(100)).rename(columns={"gdp": name})
    with pytest.raises(ioxl.InputError, match="share cannot be taken"):
        ioxl.svarmult(indices, "cholesky", "spending", name, draws=0)


def test_a_projection_of_indices_or_of_logs_times_100_needs_a_share(logs):
    for data in (100 * logs, 100 * np.exp(logs - logs.iloc[100])[["spending", "gdp"]]):
        with pytest.raises(ioxl.InputError, match="For indices or logs times 100"):
            projected(data, **PUBLISHED)
    assert_allclose(*(projected(data, share=0.2, **PUBLISHED).Multiplier for data in (100 * logs, logs)))


def test_a_projection_of_growth_rates_needs_a_share_and_one_of_changes_over_gdp_does_not(logs):
    with pytest.raises(ioxl.InputError, match="growth rates"):
        projected(logs.diff().dropna(), **PUBLISHED)
    levels = np.exp(logs[["spending", "gdp"]])
    changes = levels.diff().div(levels.gdp.shift(), axis=0).dropna()
    pd.testing.assert_frame_equal(projected(changes, **PUBLISHED), projected(changes, share=1, **PUBLISHED))


def test_months_without_dates_are_not_adjusted_as_quarters():
    """The carbon dioxide over Mauna Loa."""
    months = co2.load_pandas().data["1990":].resample("MS").mean()
    with pytest.raises(ioxl.InputError, match="repeats every 12 rows"):
        ioxl.seasadj(months.to_numpy())
    assert_allclose(ioxl.seasadj(months.to_numpy(), period=12), ioxl.seasadj(months))


def test_base_ten_logs_need_a_share(logs):
    for function in (multiplier, projected):
        with pytest.raises(ioxl.InputError, match="as base-10 logs would"):
            function(logs / np.log(10))
    assert_allclose(multiplier(logs / np.log(10), share=0.2), multiplier(logs, share=0.2))


def test_a_large_share_of_a_part_of_gdp_is_no_base_ten_log(frame):
    data = frame[["spending", "gdp", "consumption"]].assign(spending=frame.spending + 0.5)
    assert 0.4 < ioxl.svarmult(data, "cholesky", "spending", "consumption", draws=0).Share[1] < 0.85


@pytest.mark.parametrize("shift", [0, -8, -19], ids=["billions", "near zero", "per head"])
def test_a_projection_in_logs_is_divided_by_the_share(logs, shift):
    """In one quarter it is the recursive VAR's multiplier."""
    data = logs[["spending", "gdp"]] + shift
    found = projected(data, **PUBLISHED)
    by_var = ioxl.svarmult(data, "cholesky", "spending", "gdp", 1, 4, "c", draws=0)
    assert_allclose(found.loc[1, ["Ratio", "Multiplier", "Share"]].tolist(), by_var.loc[1][:3].tolist())
    as_they_are, stated = (projected(data, share=share, **PUBLISHED) for share in (1, found.Share[1]))
    assert_allclose(found.iloc[:, :4], as_they_are.iloc[:, :4])  # where saved sheets look for the elasticity
    assert_allclose(found[stated.columns[:4]], stated.iloc[:, :4])


def test_a_projection_needs_one_unit(ratios, logs):
    right = projected(ratios, **PUBLISHED).Multiplier
    assert_allclose(projected(100 * ratios, **PUBLISHED).Multiplier, right)
    for name in ("gdp", "spending"):
        with pytest.raises(ioxl.InputError, match="one unit"):
            projected(ratios.assign(**{name: 100 * ratios[name]}))
    with pytest.raises(ioxl.InputError, match="one unit"):
        projected(ratios.assign(gdp=logs.gdp))
    assert_allclose(projected(ratios.assign(spending=100 * ratios.spending), share=0.01, **PUBLISHED).Multiplier, right)
    for part in ("spending", "net_taxes"):
        billions = np.exp(logs[[part, "gdp"]][:"1985Q4"]).set_axis(["spending", "gdp"], axis=1)
        assert_allclose(*(projected(billions / unit, **PUBLISHED).Multiplier for unit in (1, 1000)))


def test_the_published_studies_raise_no_alarm_and_croatias_raw_series_do(reference):
    def series(file):
        data = pd.read_csv(reference / "answers" / file, index_col=0).select_dtypes("number")
        return TimeSeries(tuple(data.columns), data.to_numpy(float))

    studies = [
        f"{name}/data.csv"
        for name in ("blanchard_perotti_2002", "mertens_ravn_2013", "ramey_zubairy_2018", "uhlig_2005")
    ]
    for file in (*studies, "svar/us64/input.csv", "svar/us252/input.csv"):
        assert not seasonal(series(file)) and not list(newest_first(series(file), file)), file
    assert seasonal(series("svar/seasonal_croatia_x13.csv")) == ["gdp", "taxes", "consumption"]


@pytest.mark.parametrize("written", ["{year}-{next:02} Q{quarter}", "FY{year} Q{quarter}"])
def test_fiscal_quarters_come_back_as_they_were_written(logs, written):
    dates = [written.format(year=1930 + k // 4, next=31 + k // 4, quarter=k % 4 + 1) for k in range(len(logs))]
    data = logs[BASE].set_axis(dates)
    assert list(ioxl.svarshocks(data, E, lags=4).index) == list(ioxl.svarhd(data, E, "gdp", lags=4).index) == dates[4:]
