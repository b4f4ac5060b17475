"""Multipliers and responses by local projections, for the whole sample and by state."""

import math
from statistics import NormalDist
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl import limits
from ioxl.arrays import Floats
from ioxl.errors import quote
from ioxl.fiscal.bootstrap import ROBUST, Bootstrap
from ioxl.fiscal.limits import LAGS, PERIODS
from ioxl.fiscal.projection_bands import multiplier_bands, response_bands
from ioxl.fiscal.projections import Projection, Projections
from ioxl.functions.fiscal import var_examples as examples
from ioxl.functions.fiscal.projection_design import bootstrapping, checked, design
from ioxl.functions.fiscal.sample import Places
from ioxl.functions.fiscal.share import share_if_logs
from ioxl.functions.fiscal.var_arguments import GROUP, TRENDS, Exogenous, Horizon, Level, Response, Seed, Share
from ioxl.functions.fiscal.var_strength import OPEN, WEAK
from ioxl.registry.argument_kinds import Choice, Text, Whole
from ioxl.registry.definition import worksheet_function
from ioxl.registry.results import EMPTY
from ioxl.shapes.names import Names
from ioxl.shapes.series import Series, SeriesRange

_LITTLE_FREEDOM = 30  # the usual least for a regression
_IN_MONEY = ("Multiplier", "Standard error", "In state", "Out of state")  # how such headings start, but for an F

_Data = Annotated[
    SeriesRange, Series("A heading row and a column for each series, with or without a date column.", partial=True)
]
_Lags = Annotated[int, Whole("Lags of the controls (4).", 1, LAGS)]
_Trend = Annotated[
    str,
    Choice(
        '"c" for a constant (default), "ct" for a trend too, "ctt" for its square too, "n" for none. Add "+q" for '
        "quarter dummies.",
        TRENDS,
    ),
]
_Variables = Annotated[
    Places, Names("The headings of the series whose lags are controls (all but state and exogenous).", "data")
]
_State = Annotated[
    str | None, Text("The heading of a series of 0 and 1, such as slack. It is taken a quarter earlier.")
]
_Bandwidth = Annotated[
    int | None, Whole("The last lag of the Newey-West weights (the quarters that each row spans).", 0, PERIODS)
]
_Bands = Annotated[
    str,
    Choice(
        '"robust" (default) allows for bias, unit roots and weak instruments. The published "newey-west" is narrower '
        "and misses the truth more often.",
        (ROBUST, "newey-west"),
    ),
]
_Draws = Annotated[int, Whole("Bootstrap draws for the robust bands (500).", 1, limits.DRAWS)]


@worksheet_function(GROUP, examples.LPMULT)
def lpmult(
    data: _Data,
    instrument: Annotated[str, Text("The heading of the shock, such as military news, or of spending itself.")],
    spending: Annotated[str, Text("The heading of the series that divides: in the unit of response, or both in logs.")],
    response: Response,
    horizon: Annotated[int, Whole("The most quarters to add up (20).", 1, limits.HORIZON)] = 20,
    lags: _Lags = 4,
    trend: _Trend = "c",
    variables: _Variables = None,
    exogenous: Exogenous = None,
    state: _State = None,
    level: Level = 0.95,
    bandwidth: _Bandwidth = None,
    bands: _Bands = ROBUST,
    draws: _Draws = 500,
    seed: Seed = 1,
    share: Annotated[
        float | None, Share("For logs, spending as a fraction of response; 1 for series in one unit (from the data).")
    ] = None,
) -> pd.DataFrame:
    """Cumulative fiscal multipliers by local projections with an instrument, for the whole sample and by state, such
    as slack.

    For each number of `Quarters`, the sum of `response` over those quarters is regressed on the same sum of `spending`,
    by two-stage least squares with `instrument`. The controls are the lags of `variables`. With
    spending as its own instrument, the shock is Blanchard and Perotti's. A series may start late or end early, and each
    regression uses every row that it can.

    Give `spending` and `response` in one unit, such as shares of potential GDP: the coefficient is then money for
    money. In logs it is an elasticity, which is divided by `share`.

    The result has `Quarters`, `Multiplier`, `Standard error`, `Multiplier lower`, `Multiplier upper`, `First-stage F`
    and `Observations`. With `state`, every coefficient differs by the state of the quarter before, and there follow
    `In state`, `Out of state`, `In state error`, `Out of state error`, `Equality p`, `In state F` and
    `Out of state F`. Then comes `Note`, which marks an F under 10 and few quarters, and after it the `lower` and
    `upper` edges for each state. For logs without `share`, those columns hold elasticities, under headings that start
    with `Ratio`. The same columns in money follow them, and then `Share`, which is taken as in `SVARMULT`.

    An edge that the data cannot close is the text `unbounded`, and infinity in Python. The default bands and
    `Equality p` come from a bootstrap, and rest on simulation: see [the fiscal SVAR](../svar.md). The standard errors
    and F always have the Newey-West weights 1 - j / (`bandwidth` + 1), as published; two such errors make too narrow a
    band. `First-stage F` is empty where spending is its own instrument for one quarter.

    Source: Ramey and Zubairy (2018), Table 1.
    """
    named = {"instrument": instrument, "spending": spending, "response": response}
    model, series, (_, spent, made) = design(data, named, horizon, lags, trend, variables, exogenous, state, bandwidth)
    what = f"The instrument {quote(instrument, 20)} or the spending {quote(spending, 20)}"
    found = checked(model, [model.multiplier(rows, made, spent) for rows in model.parts], what)
    found_share = None if share else share_if_logs(series, spent, made)
    if bands == ROBUST:
        with bootstrapping(model, series, draws):
            edges, p_values = multiplier_bands(model, Bootstrap(draws, seed, level, bands), [made, spent])
    else:
        edges, p_values = _newey_west(found, level), _equality_p(model, *found.values()) if state else None
    frame = _multipliers(found, edges, p_values)
    if (divisor := share or found_share or 1) == 1:
        return frame
    money = [name for name in frame.columns if name.startswith(_IN_MONEY) and not name.endswith(" F")]
    in_money = frame[money] / divisor
    if found_share is None:
        return frame.assign(**in_money)
    # A sheet that reads these columns by position, and divides them by a share itself, stays right.
    ratios = {name: f"Ratio {name.lower().removeprefix('multiplier').strip()}".strip() for name in money}
    return frame.rename(columns=ratios).assign(**in_money, Share=found_share)


def _multipliers(found: dict[str, Projection], edges: Floats, p_values: Floats | None) -> pd.DataFrame:
    whole, states = found[""], {part.capitalize(): each for part, each in found.items() if part}
    columns: dict[str, object] = {
        "Multiplier": whole.estimate,
        "Standard error": whole.error,
        "Multiplier lower": edges[0, 0],
        "Multiplier upper": edges[0, 1],
        "First-stage F": _shown(whole.first_stage),
        "Observations": whole.observations,
    }
    if states:
        columns |= {name: each.estimate for name, each in states.items()}
        columns |= {f"{name} error": each.error for name, each in states.items()}
        columns["Equality p"] = p_values
        columns |= {f"{name} F": _shown(each.first_stage) for name, each in states.items()}
    opened = [bool(np.isinf(lower).any()) for lower in edges[:, 0].T]
    columns["Note"] = [f"{_note(found, row)} {f'{OPEN}.' * is_open}".strip() for row, is_open in enumerate(opened)]
    for name, (lower, upper) in zip(states, edges[1:], strict=True):
        columns |= {f"{name} lower": lower, f"{name} upper": upper}
    return pd.DataFrame(columns, pd.RangeIndex(1, len(whole.estimate) + 1, name="Quarters"))


def _newey_west(found: dict[str, Projection], level: float) -> Floats:
    """Parts x 2 x H: the published band."""
    reach = NormalDist().inv_cdf((1 + level) / 2) * np.array([[-1], [1]])
    return np.array([each.estimate + reach * each.error for each in found.values()])


def _equality_p(model: Projections, _: Projection, inside: Projection, outside: Projection) -> Floats:
    gap = (inside.estimate - outside.estimate) / model.error(inside.influence - outside.influence)
    return np.array([math.erfc(abs(ratio) / math.sqrt(2)) if ratio == ratio else EMPTY for ratio in gap])


@worksheet_function(GROUP, examples.LPIRF)
def lpirf(
    data: _Data,
    shock: Annotated[str, Text("The heading of the shock, such as military news, or of spending itself.")],
    horizon: Horizon = 20,
    lags: _Lags = 4,
    trend: _Trend = "c",
    variables: _Variables = None,
    exogenous: Exogenous = None,
    state: _State = None,
    level: Level = 0.95,
    bandwidth: _Bandwidth = None,
    bands: _Bands = ROBUST,
    draws: _Draws = 500,
    seed: Seed = 1,
) -> pd.DataFrame:
    """Responses of every variable to a shock by local projections, with bootstrap bands, for the whole sample and by
    state.

    Each variable, h quarters on, is regressed on `shock` and on the lags of `variables`. The response is to a rise of 1
    in `shock` that its controls do not predict, so the shock must not react to anything else within the quarter. In
    quarter 0 this equals the recursive VAR with `shock` first. Later quarters do not rest on the VAR's dynamics, and
    are less smooth and less precise.

    The result has the layout of `SVARIRF`: `Quarter`, each variable, `<name> lower` and `<name> upper`. With `state`,
    the same three blocks follow for `<name> in state` and for `<name> out of state`, and then a `Note` that marks a
    state with few quarters. `bandwidth` defaults to `Quarter` + 1. The bands and the other arguments are those of
    `LPMULT`.

    Source: Jordà (2005), as used by Ramey and Zubairy (2018).
    """
    model, series, _ = design(data, {"shock": shock}, horizon + 1, lags, trend, variables, exogenous, state, bandwidth)
    what = f"The shock {quote(shock)}"
    found = [checked(model, [model.response(rows, k) for rows in model.parts], what) for k in model.controls]
    if bands == ROBUST:
        with bootstrapping(model, series, draws):
            edges = response_bands(model, Bootstrap(draws, seed, level, bands))[..., model.controls]
    else:
        edges = np.stack([_newey_west(each, level) for each in found], axis=-1)
    estimates = [np.column_stack([each[part].estimate for each in found]) for part in found[0]]
    values = np.hstack([block for estimate, band in zip(estimates, edges, strict=True) for block in (estimate, *band)])
    names = [
        " ".join(filter(None, (series.names[k], part, edge)))
        for part in found[0]
        for edge in ("", "lower", "upper")
        for k in model.controls
    ]
    frame = pd.DataFrame(values, pd.RangeIndex(horizon + 1, name="Quarter"), names)
    if state is not None:
        notes = [next(filter(None, (_note(each, row) for each in found)), "") for row in frame.index]
        frame.insert(len(names), "Note", notes, allow_duplicates=True)
    return frame


def _shown(first_stage: Floats) -> Floats:
    return np.where(np.isfinite(first_stage), first_stage, EMPTY)


def _note(found: dict[str, Projection], row: int) -> str:
    notes = []
    for part, each in found.items():
        where = part and f" {part}"
        if each.first_stage[row] < WEAK:
            notes.append(f"Weak instrument{where}: F is under {WEAK}.")
        if each.freedom[row] < _LITTLE_FREEDOM:
            notes.append(f"Only {each.observations[row]} quarters{where}: too few to trust.")
    return " ".join(notes)
