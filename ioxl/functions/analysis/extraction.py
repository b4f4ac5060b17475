"""Hypothetical extraction: what the economy would lose without some of its sectors."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.economy import households
from ioxl.economy.extraction import Cut, group_losses, ranks, single_losses
from ioxl.economy.leontief import OpenEconomy, SupplySide, System
from ioxl.errors import InputError, nearest, quote
from ioxl.functions.arguments import Labels, distinct, effect_columns, sector_report
from ioxl.functions.model import Model, model_of
from ioxl.functions.plausibility import is_fraction, is_size
from ioxl.functions.textbook import BY_HAND, TABLE
from ioxl.functions.vectors import Consumption, Factor, Factors, HouseholdTotal, Income, Output, TableArgument
from ioxl.registry.argument_kinds import Text
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import ratio, report
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.names import Named, Names
from ioxl.shapes.over import Over

_BLOCKS = ("own", "purchases", "sales")
_ONE_SIDED = Cut(own=True, purchases=True, sales=False, demand=False)
_METHODS = {"complete": Cut(), "backward": _ONE_SIDED, "forward": _ONE_SIDED}

Method = Annotated[
    str,
    Text(
        '"complete" (the default), "backward", "forward", or the blocks to cut: "own", "purchases", "sales", joined '
        "by +."
    ),
]


def _chosen(sectors: Named) -> Over:
    """A share may stand beside each name, a region's among them, or be given for each sector."""
    places = np.array(sectors.places, dtype=np.intp)
    names, order = np.unique(places, return_inverse=True)
    runs = {sectors.length: places}
    runs.setdefault(len(names), order)
    return Over(sectors.over.labels.take(sectors.lines), owner="sectors", runs=runs)


def _are_shares(found: Vectors) -> None:
    for line in np.flatnonzero(np.isnan(found.values[0])).tolist():
        raise InputError(
            f"shares has no number for {found.over.name(line)}. Give a share for each, with 1 for a whole one."
        )
    is_fraction(found)


@worksheet_function(
    "Extraction",
    Example(
        {"table": TABLE, "sectors": "Farms", "factors": "Wages"},
        {(1, 1): 1000, (2, 1): 200 / 0.95, (4, 2): 300 + 50 / 0.95},
        BY_HAND,
    ),
)
def extract(
    table: TableArgument,
    sectors: Annotated[
        list[int], Names("The sectors to take out: one code or name, or a row or column of them.", "table")
    ],
    factors: Factors = None,
    output: Output = None,
    income: Income = None,
    consumption: Consumption = None,
    household_total: HouseholdTotal = None,
    method: Method = "complete",
    shares: Annotated[
        Floats | None,
        ByLine(
            "The part of each listed sector to take out, from 0 to 1. Left out: all of it.",
            _chosen,
            missing=np.nan,
            holds="numbers",
            check=_are_shares,
        ),
    ] = None,
    year_output: Annotated[
        Floats | None,
        ByLine(
            "Every sector's output in another year, used with this table's coefficients. factors are then that year's.",
            "table",
            check=is_size,
        ),
    ] = None,
) -> pd.DataFrame:
    """The output, value added or jobs that the economy would lose without some of its sectors.

    The loss is `(I - Ã)^-1 (s × x)`, where `s` is the share taken out and `Ã` is `A` with each row times `1 - s`.
    `Direct` is the loss in the extracted sectors, `Indirect` the loss in the rest, and `Induced` what closing the
    model adds.

    It assumes that imports replace what the sectors sold, and that their workers and suppliers find nothing else to
    do. A part of a sector has its parent's inputs and customers.

    `"complete"` removes the sectors and their final demand. The other methods keep final demand and cut links:
    `"own"` those among the extracted sectors, `"purchases"` theirs from the rest, and `"sales"` theirs to the rest;
    closed, households count among the rest. `"backward"` is `"own+purchases"`. `"forward"` cuts all their sales to
    producers in the Ghosh model, and cannot be closed.

    The result has a column for output and for each factor. Source: Keček, Boljunčić and Mikulić, equations 9 to 11.
    """
    model = model_of(table, output, income, consumption, household_total)
    parts = np.ones(len(sectors)) if shares is None else shares
    cut, forward = _method(method, model.closed is not None)
    if year_output is None:
        model.require_output("EXTRACT")
    levels = model.economy.output if year_output is None else year_output
    names, coefficients = ["Output"], np.ones((1, len(levels)))
    if factors is not None:
        names += distinct(factors.names, ("Effect", "Output"))
        per_unit = model.per_unit(factors.values, "factors", levels) if model.has_output else factors.values
        coefficients = np.vstack([coefficients, per_unit])

    try:
        losses = [group_losses(own, sectors, parts, cut, coefficients) for own in _systems(model, levels, forward)]
    except np.linalg.LinAlgError:
        raise InputError(
            "Without these sectors the table has no solution. Check its negative flows with IOCHECK."
        ) from None
    rows = _parts(losses, coefficients @ levels)
    return report("Effect", rows, dict(zip(names, np.array(list(rows.values())).T, strict=True)))


@worksheet_function(
    "Extraction", Example({"table": TABLE}, {(1, 4): 1000 + 200 / 0.95, (2, 4): 2000 + 500 / 0.85, (2, 6): 1}, BY_HAND)
)
def extractall(
    table: TableArgument,
    factor: Factor = None,
    output: Output = None,
    income: Income = None,
    consumption: Consumption = None,
    household_total: HouseholdTotal = None,
    method: Method = "complete",
    labels: Labels = None,
) -> pd.DataFrame:
    """Every sector taken out alone, and ranked by what the economy would lose.

    Each row is what `IOEXTRACT` gives for that sector. The complete loss of output is `m_j x_j / l_jj`, where `m_j` is
    the output multiplier and `l_jj` the diagonal of the Leontief inverse.

    It makes the assumptions of `IOEXTRACT`. Sectors supply each other, so the rows overlap: do not add them up. For a
    group of sectors use `IOEXTRACT`.

    `Rank` is 1 for the largest `Total`; equal totals share a rank.
    """
    model = model_of(table, output, income, consumption, household_total)
    model.require_output("EXTRACTALL")
    cut, forward = _method(method, model.closed is not None)
    coefficients, levels = model.coefficients(factor), model.economy.output
    losses = [single_losses(system, cut, coefficients) for system in _systems(model, levels, forward)]
    columns = _parts(losses, coefficients @ levels)
    return sector_report(model.sectors, labels, {**columns, "Rank": ranks(columns["Total"])})


def _systems(model: Model, output: Floats, forward: bool) -> list[System]:
    """As ``Model.systems``, at this output."""
    if forward:
        return [SupplySide(model.economy, output)]
    closed = [households.at_output(model.closed, output, grow=model.has_output)] if model.closed else []
    return [OpenEconomy(model.economy, output), *closed]


def _parts(losses: list[tuple[Floats, Floats]], whole: Floats) -> dict[str, Floats]:
    """From each system's loss in the extracted sectors, and in the rest."""
    columns = effect_columns(losses[0][0], *(inside + outside for inside, outside in losses))
    return columns | {"Share of economy": ratio(columns["Total"], whole)}


def _method(method: str, is_closed: bool) -> tuple[Cut, bool]:
    """The blocks to cut, and whether in the Ghosh model."""
    given = [word.strip() for word in method.casefold().split("+")]
    if given == ["forward"] and is_closed:
        raise InputError(
            'method "forward" is the Ghosh model, which has no household closure. Leave out income, consumption and '
            "household_total, or choose another method."
        )
    if len(given) == 1 and given[0] in _METHODS:
        return _METHODS[given[0]], given == ["forward"]
    if unknown := [word for word in given if word not in _BLOCKS]:
        raise InputError(
            f'method is {quote(method)}. Use "complete", "backward", "forward", or any of "own", "purchases" and '
            f'"sales" joined by +.{nearest(unknown[0], {*_METHODS, *_BLOCKS} - set(given))}'
        )
    return Cut("own" in given, "purchases" in given, "sales" in given, demand=False), False
