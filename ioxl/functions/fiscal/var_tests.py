"""What to test before a VAR: unit roots, cointegration, the number of lags, and stability."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.errors import InputError, quote
from ioxl.fiscal import cointegration, unit_roots
from ioxl.fiscal.diagnostics import criteria
from ioxl.fiscal.limits import LAGS
from ioxl.fiscal.var import TREND_TERMS
from ioxl.functions.fiscal import var_examples as examples
from ioxl.functions.fiscal.estimation import fit_var
from ioxl.functions.fiscal.sample import sample_of
from ioxl.functions.fiscal.var_arguments import GROUP, Data, Exogenous, Lags, Trend, Variables
from ioxl.registry.argument_kinds import Choice, Whole
from ioxl.registry.definition import worksheet_function
from ioxl.registry.results import report

_CRITERIA = ("AIC", "BIC", "HQC")
_Case = Annotated[
    str,
    Choice(
        '"rc" (default): a constant in the relations only. "n": no constant. "c": a free constant. "rt": also a trend '
        'in the relations. "ct": a free constant and trend.',
        ("rc", "n", "c", "rt", "ct"),
    ),
]


@worksheet_function(GROUP, examples.ADFTEST)
def adftest(
    data: Data,
    max_lags: Annotated[int | None, Whole("The most lags to try (12, or fewer under 64 quarters).", 0, LAGS)] = None,
) -> pd.DataFrame:
    """Augmented Dickey-Fuller tests for a unit root in each series, in levels and in differences, with and without a
    trend.

    The change in a series is regressed on its last level, its past changes, a constant and perhaps a trend. A small
    p-value rejects a unit root. The lags are chosen by AIC on a common sample, and the regression is then run on all
    the rows that it can use. The p-values are MacKinnon's (1994).

    The result has four rows for each `Variable`: `Form` is "level" or "difference", and `Trend` is "ct" (constant and
    trend) or "c" (constant). Then come `Statistic`, `Lags` and `p-value`.

    Source: Grdović Gnip (2013), Table C1.
    """
    sample = sample_of(data, None, None, None)
    length = len(sample.series)
    most = unit_roots.default_lags(length) if max_lags is None else max_lags
    if length < (needed := unit_roots.rows_needed(most)):
        cure = "Use a longer sample" + (", or a lower max_lags." if most else ".")
        raise InputError(f"data has {length} {sample.series.unit}s, but the tests need at least {needed}. {cure}")
    rows = []
    for name, values in zip(sample.names, sample.series.values.T, strict=True):
        if unit_roots.is_deterministic(values):
            raise InputError(
                f"data: {quote(name)} follows exactly from a trend or from its own past, so it has nothing random to "
                "test. Leave it out."
            )
        for form, series in (("level", values), ("difference", np.diff(values))):
            rows += [(form, trend, *unit_roots.dickey_fuller(series, trend, most)) for trend in ("ct", "c")]
    index = pd.Index([name for name in sample.names for _ in range(4)], name="Variable")
    return pd.DataFrame(rows, index, ["Form", "Trend", "Statistic", "Lags", "p-value"])


@worksheet_function(GROUP, examples.JOHANSEN)
def johansen(data: Data, lags: Lags = 2, trend: _Case = "rc", variables: Variables = None) -> pd.DataFrame:
    """Johansen's trace and maximum-eigenvalue tests for the number of cointegrating relations, with p-values.

    Each row tests that there are at most `Rank` stable long-run relations among the series. Read down until a p-value
    is no longer small: that row's rank is the estimate. `lags` is the order of the VAR in levels, one more than the
    lagged differences. The p-values are Doornik's (1998) gamma approximation to the distribution in large samples.

    The result has `Rank`, `Trace`, `Trace p`, `Max eigenvalue` and `Max eigenvalue p`.

    Source: Grdović Gnip (2013), Table C2, which is the trace test with `trend` "rc".
    """
    sample = sample_of(data, variables, None, None)
    # This refuses what the test could not use either.
    fit_var(sample, lags, list(TREND_TERMS)[cointegration.CASES[trend][1]])
    found = cointegration.statistics(sample.series.values, lags, trend)
    columns: dict[str, Floats] = {}
    for test, heading in (("trace", "Trace"), ("max", "Max eigenvalue")):
        columns |= {heading: found[test], f"{heading} p": cointegration.p_values(found[test], test, trend)}
    return report("Rank", range(len(sample.names)), columns)


@worksheet_function(GROUP, examples.VARLAGS)
def varlags(
    data: Data,
    max_lags: Annotated[int, Whole("The most lags to try (4).", 1, LAGS)] = 4,
    trend: Trend = "ct",
    variables: Variables = None,
    exogenous: Exogenous = None,
) -> pd.DataFrame:
    """The Akaike, Schwarz and Hannan-Quinn criteria for the number of lags in a VAR. The lowest is best.

    Each is (-2 logL + k c) / T, where k counts all the coefficients and c is 2 for AIC, ln T for BIC and 2 ln ln T for
    HQC. Every order is estimated on the same T quarters: the sample without its first `max_lags`.

    The result has `Lags`, `logL`, `AIC`, `BIC`, `HQC`, and `Best by`, which lists the criteria that choose the row.

    Source: Grdović Gnip (2013), Table C3.
    """
    sample = sample_of(data, variables, exogenous, trend)
    orders, rows = range(1, max_lags + 1), []
    for lags in orders:
        var = fit_var(sample, lags, trend, skip=max_lags - lags, argument="max_lags")
        count, coefficients = len(var.residuals), len(var.slopes) * (len(var.residuals) - var.freedom)
        rows.append((var.log_likelihood, *criteria(var.log_likelihood, coefficients, count)))
    frame = pd.DataFrame(rows, pd.Index(list(orders), name="Lags"), ["logL", *_CRITERIA])
    frame["Best by"] = [", ".join(name for name in _CRITERIA if frame[name].idxmin() == lags) for lags in orders]
    return frame


@worksheet_function(GROUP, examples.VARROOTS)
def varroots(
    data: Data, lags: Lags = 2, trend: Trend = "ct", variables: Variables = None, exogenous: Exogenous = None
) -> pd.DataFrame:
    """The inverse roots of a VAR, largest first. It is stable if every modulus is below 1.

    They are the eigenvalues of the companion matrix. Series in levels usually give one or more close to 1. Above 1,
    responses grow without end, and only their first quarters can be trusted.

    The result has `Real`, `Imaginary` and `Modulus`, with a row for each of the variables times `lags` roots.

    Source: Grdović Gnip (2013), Figure C1.
    """
    roots = fit_var(sample_of(data, variables, exogenous, trend), lags, trend).roots()
    return report("", None, {"Real": roots.real, "Imaginary": roots.imag, "Modulus": np.abs(roots)})
