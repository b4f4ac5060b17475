"""From the arguments of a local projection to its regressions, with every failure put in the user's words."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ioxl.cells.series import TimeSeries
from ioxl.errors import InputError, amount, quote
from ioxl.fiscal.limits import PROJECTION_PRODUCTS
from ioxl.fiscal.projection_bands import complete, most_draws
from ioxl.fiscal.projections import Projection, Projections
from ioxl.fiscal.var import constant_series, fixed_regressors, rows_needed
from ioxl.functions.fiscal.estimation import solvable
from ioxl.functions.fiscal.sample import Places, admit_seasons, choose, require_quarters
from ioxl.shapes.series import SeriesRange

PARTS = ("", "in state", "out of state")
_LEAST_FREEDOM = 10  # with fewer degrees of freedom, a standard error means nothing


def design(
    data: SeriesRange,
    named: dict[str, str],
    horizons: int,
    lags: int,
    trend: str,
    variables: Places,
    exogenous: Places,
    state: str | None,
    bandwidth: int | None,
) -> tuple[Projections, TimeSeries, list[int]]:
    """The model, its series, and the places among them of the headings in ``named``. The shock's comes first."""
    places = [data.over.one(name, argument) for argument, name in named.items()]
    for argument, place in zip(named, places, strict=True):
        if place in (exogenous or []):
            raise InputError(f"{quote(data.name(place))} is in both {argument} and exogenous. Keep it in one.")
    switch = [] if state is None else [data.over.one(state, "state")]
    chosen = choose(data, variables, exogenous, switch)
    used = list(dict.fromkeys([places[0], *chosen, *places]))
    series = data.take(used)
    require_quarters(series)
    states, regressors = (data.beside(series, each).values for each in (switch, exogenous or []))
    for row, _ in np.argwhere(np.isfinite(states) & (states != 0) & (states != 1)).tolist():
        raise InputError(
            f"state: {quote(state)} is {amount(states[row, 0])} in {series.when(row)}, but a state is 0 or 1. Add a "
            "column such as =IF(unemployment>=6.5, 1, 0), and name that."
        )
    # A shock may keep to one quarter, as tax changes do. If it is spending itself, another argument names it.
    first = 0 if places[0] in places[1:] or np.all(series.values[:, 0] != 0) else 1
    admit_seasons(data, TimeSeries(series.names[first:], series.values[:, first:], series.calendar), trend, regressors)

    fixed, length = fixed_regressors(trend, regressors), len(series)
    width = fixed.shape[1] + lags * len(chosen)
    if len(chosen) * (horizons * width + length) * width**2 > PROJECTION_PRODUCTS:
        raise InputError(
            f"{width} controls at {horizons} horizons are over the limit. Use fewer variables or lags, or a shorter "
            "horizon."
        )
    if bandwidth is not None and 2 * bandwidth > length:
        raise InputError(
            f"bandwidth is {bandwidth}, over half of the {length} rows of data. Lower it, or leave it out."
        )
    parts = [np.ones(length, dtype=bool), *(np.append(False, own[:-1] == side) for own in states.T for side in (1, 0))]
    bandwidths = np.arange(1, horizons + 1) if bandwidth is None else np.full(horizons, bandwidth)
    model = Projections(series.values, fixed, lags, list(map(used.index, chosen)), parts, bandwidths)
    return model, series, list(map(used.index, places))


def checked(model: Projections, found: list[Projection], what: str) -> dict[str, Projection]:
    """A projection for each part of the sample, by its name, unless one cannot be measured."""
    by_part = dict(zip(PARTS, found, strict=False))
    for part, result in by_part.items():
        if result.freedom.min() < _LEAST_FREEDOM:
            where = f"state leaves too few quarters {part}" if part else "data has too few quarters"
            needed = model.fixed.shape[1] + model.lags * len(model.controls) + 1 + _LEAST_FREEDOM
            raise InputError(
                f"{where}: {result.observations.min()} at the last horizon, where the regression needs {needed}. Use "
                f"a {'more common state' if part else 'longer sample'}, a shorter horizon, or fewer lags or variables."
            )
        if not np.isfinite(result.estimate).all():
            raise InputError(
                f"{what} never moves{part and ' ' + part}, or follows exactly from the controls, so no effect can be "
                f"measured. Use another series{part and ' or another state'}, or fewer controls."
            )
    return by_part


@contextmanager
def bootstrapping(model: Projections, series: TimeSeries, draws: int) -> Iterator[None]:
    """Refuses a model whose VAR, which the robust bands simulate, cannot be estimated."""
    rows, cure = series.values[complete(model)], 'or set bands to "newey-west"'
    if len(rows) < (needed := rows_needed(len(series.names), model.lags, model.fixed.shape[1]) + _LEAST_FREEDOM):
        raise InputError(
            f"data has every series in only {len(rows)} quarters, and the bands need {needed}. Use a longer sample or "
            f"fewer lags or variables, {cure}."
        )
    for place in np.flatnonzero(constant_series(rows)).tolist():
        raise InputError(
            f"data: {quote(series.names[place])} is constant in the quarters that have every series. Leave it out, "
            f"{cure}."
        )
    with solvable(
        "A bootstrap draw cannot be estimated: data is too short, or its VAR explodes. Use a longer sample or fewer "
        f"lags, {cure}."
    ):
        if draws > (most := most_draws(model)):
            raise InputError(f"draws is {draws:,}, but the limit for this model is {most:,}. Use fewer, {cure}.")
        yield
