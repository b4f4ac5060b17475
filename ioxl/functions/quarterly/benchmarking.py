"""Quarters that meet annual figures and follow an indicator."""

from typing import Annotated, Any

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.quarterly import examples
from ioxl.functions.quarterly.arguments import GROUP, YearEnd, accounts, headings, partners
from ioxl.functions.quarterly.periods import Periods
from ioxl.quarterly import benchmarking, regression
from ioxl.registry.argument_kinds import Choice, Number
from ioxl.registry.definition import worksheet_function
from ioxl.registry.results import EMPTY, ratio
from ioxl.shapes.names import Names
from ioxl.shapes.series import SeriesRange

_ERRORS = {"chow-lin": regression.chow_lin, "fernandez": regression.litterman, "litterman": regression.litterman}
_METHODS = ("denton", "additive", "cholette", *_ERRORS)
_COLLINEAR = 1e-10  # the least singular value of the annual regressors, each of length 1
_LEAP = 8  # times, in a year's ratio to its indicator: a misplaced digit makes about 10

Model = dict[str, Any]  # one series' column of the part "model"


@worksheet_function(GROUP, examples.QBENCH)
def qbench(
    indicator: Annotated[SeriesRange, accounts("Quarters or months with their dates: a column for each indicator.")],
    annual: Annotated[SeriesRange, accounts("The annual figures with their years. Several pair by heading.")],
    method: Annotated[
        str,
        Choice('"denton" (default), "additive", "cholette", "chow-lin", "fernandez" or "litterman".', _METHODS),
    ] = "denton",
    rho: Annotated[
        float | None,
        Number('The error\'s autocorrelation, for "cholette", "chow-lin" and "litterman".', -0.999, 0.999),
    ] = None,
    conversion: Annotated[
        str,
        Choice('A year is its periods\' "sum" (default), their "average" or the "last".', ("sum", "average", "last")),
    ] = "sum",
    part: Annotated[
        str, Choice('"series" (default), "ratios" to the indicator, or "model".', ("series", "ratios", "model"))
    ] = "series",
    year_end: YearEnd = None,
    additive: Annotated[
        list[int] | None,
        Names('The annual series that take the method "additive" whatever the others take.', over="annual"),
    ] = None,
) -> pd.DataFrame:
    """Quarters or months that meet the annual figures and follow an indicator, extrapolated past the last year.

    | `method` | What it does | Past the last year |
    |---|---|---|
    | `"denton"` | Keeps the ratio to the indicator as smooth as it can | The last ratio stays |
    | `"additive"` | The same for the difference, for a series that reaches zero | The last difference stays |
    | `"cholette"` | Takes the ratio for a mean and an AR(1) error | The ratio returns to its mean |
    | `"chow-lin"` | Regresses on a constant and all the indicators, with AR(1) errors | The residual dies away |
    | `"fernandez"` | The same, with errors that are a random walk | The residual stays |
    | `"litterman"` | The same, with a random walk whose steps are AR(1) | The residual levels off |

    `rho` is from one period to the next. For `"cholette"` it is 0.84 a quarter, or its cube root a month. The
    regressions take the likeliest from -0.999 to 0.999, and 0 in place of a negative one.

    `conversion` is `"average"` for prices and for flows at annual rates, and `"last"` for stocks. With no indicator,
    give a column of ones. `"denton"` and `"cholette"` refuse a ratio that leaps eightfold in a year, as after a
    misplaced digit or a 0 for a blank.

    Where no indicator or annual figure of a series is negative, none of its periods is: the result is then the
    smoothest that stays at zero or above.

    The result has a row for each period of the indicators, and a column for each annual series, which is empty where
    its indicator is. An annual figure is not used if the indicator lacks a part of its year. `"model"` gives the
    first and last years that were used, the periods held at zero, and the method's estimates.

    Source: IMF, Quarterly National Accounts Manual (2017), chapter 6; Denton (1971); Cholette and Dagum (1994); Chow
    and Lin (1971); Fernández (1981); Litterman (1983).
    """
    if rho is not None and method not in ("cholette", "chow-lin", "litterman"):
        raise InputError(f'The method "{method}" has no rho. Leave it out, or use "cholette" or "chow-lin".')
    everyone = range(len(annual.over))
    methods = np.array(["additive" if place in (additive or ()) else method for place in everyone])
    is_regressed = np.isin(methods, list(_ERRORS))
    paired = np.flatnonzero(~is_regressed | (part == "ratios")).tolist()
    own = partners(annual, paired, indicator, shared=True) if paired else []
    periods = Periods(indicator.take(None if is_regressed.any() else own), "indicator", year_end)

    values = periods.values
    every = values.sum(axis=1, keepdims=True)  # a regression needs every indicator
    guides = np.tile(every, len(methods))
    guides[:, paired] = values[:, own] if is_regressed.any() else values
    years = periods.benchmarks(np.where(is_regressed, every, guides), annual.take(), "annual", conversion)
    weights = periods.conversion(conversion)
    for k in np.flatnonzero(np.isin(methods, ("denton", "cholette"))).tolist():
        _check_has_ratios(periods, guides[:, k], years[:, k], weights, quote(annual.name(k), 24))

    result, models = _benchmarked(periods, guides, years, weights, methods, rho)
    if part == "model":
        return _model_report(periods, years, result, methods, models, headings(annual))
    return periods.report(ratio(result, guides) if part == "ratios" else result, headings(annual))


def _benchmarked(
    periods: Periods, guides: Floats, years: Floats, conversion: Floats, methods: Any, rho: float | None
) -> tuple[Floats, list[Model]]:
    result = np.empty(guides.shape)
    models: list[Model] = [{} for _ in methods]
    for method in np.unique(methods).tolist():
        chosen = np.flatnonzero(methods == method)
        given = guides[:, chosen], years[:, chosen], conversion
        if method in _ERRORS:
            for k in chosen:
                result[:, k], models[k] = _regressed(periods, years[:, k], conversion, method, rho)
        elif method == "cholette":
            used = benchmarking.QUARTERLY_RHO ** (4 / periods.frequency) if rho is None else rho
            result[:, chosen] = benchmarking.cholette(*given, used)
            for k, bias in zip(chosen, benchmarking.bias(*given), strict=True):
                models[k] = {"Rho": used, "Mean ratio": bias}
        else:
            result[:, chosen] = (benchmarking.proportional if method == "denton" else benchmarking.additive)(*given)
    return result, models


def _check_has_ratios(periods: Periods, guide: Floats, annual: Floats, conversion: Floats, name: str) -> None:
    """A proportional method needs an indicator of one sign, and spreads a wrong year over its neighbours."""
    cure = 'Mend the figure if it is wrong. If not, use the method "additive", or name this series in additive.'
    for row in np.flatnonzero(guide * (np.sign(np.nanmedian(guide)) or 1) <= 0)[:1].tolist():
        cause = "a zero has" if guide[row] == 0 else "a series that changes sign has"
        raise InputError(
            f"The indicator of {name} is {amount(guide[row])} in {periods.when(row)}, and {cause} no ratio to follow. "
            f"{cure}"
        )
    leaps = np.abs(np.diff(np.log(annual / (conversion @ np.nan_to_num(guide)))))
    for year in np.flatnonzero(leaps > np.log(_LEAP))[:1].tolist():
        raise InputError(
            f"annual: {name} goes from {amount(annual[year])} in {periods.year(year)} to {amount(annual[year + 1])}, "
            f"a leap that its indicator does not show. {cure}"
        )


def _regressed(
    periods: Periods, annual: Floats, conversion: Floats, method: str, rho: float | None
) -> tuple[Floats, Model]:
    values, names, known = periods.values, periods.series.names, ~np.isnan(annual)
    span = ~np.isnan(values).any(axis=1)
    model = regression.Regression(values[span], annual[known], conversion[np.ix_(known, span)], _ERRORS[method])
    if known.sum() < len(names) + 2:
        raise InputError(
            f"A regression on {len(names)} indicator{'s' * (len(names) > 1)} needs {len(names) + 2} years, and annual "
            f'shares {known.sum()} with indicator. Give more years or fewer indicators, or use "denton".'
        )
    regressors = model.conversion @ model.regressors
    _, sizes, directions = np.linalg.svd(regressors / np.maximum(np.linalg.norm(regressors, axis=0), 1e-300))
    if sizes[-1] < _COLLINEAR:
        culprits = np.array(names)[np.abs(directions[-1, 1:]) > np.sqrt(_COLLINEAR)]
        raise InputError(
            f"indicator: from year to year, {listing(culprits)} cannot be told from a constant or from each other. "
            'Leave one out, or use "denton".'
        )
    fit, series = model.estimate(0.0 if method == "fernandez" else rho), np.full(len(values), np.nan)
    series[span] = model.series(fit)
    found: Model = {"Rho": fit.rho, "Log-likelihood": fit.log_likelihood}
    for name, estimate, error in zip(("Constant", *names), fit.estimates, fit.standard_errors, strict=True):
        found |= {f"Coefficient: {name}": estimate, f"Standard error: {name}": error}
    return series, found


def _model_report(
    periods: Periods, years: Floats, result: Floats, methods: Any, models: list[Model], names: list[str] | None
) -> pd.DataFrame:
    columns = []
    for k, model in enumerate(models):
        first, last = map(periods.year, np.flatnonzero(~np.isnan(years[:, k]))[[0, -1]].tolist())
        zeros = np.count_nonzero(result[:, k] == 0)
        columns.append({"Method": str(methods[k]), "First year": first, "Last year": last, "At zero": zeros} | model)
    items = list(dict.fromkeys(item for column in columns for item in column))
    rows = [[column.get(item, EMPTY) for column in columns] for item in items]
    return pd.DataFrame(rows, pd.Index(items, name="Item"), names or [f"Series {k + 1}" for k in range(len(models))])
