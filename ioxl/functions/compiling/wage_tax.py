"""The tax on wages, by industry."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.grid import Grid, Kind, read_grid
from ioxl.cells.labels.words import Words
from ioxl.compilation.taxes import progressive_tax
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.arguments import Labels, sector_report
from ioxl.functions.compiling.result_labels import GROUP
from ioxl.functions.compiling.surveys import industries_of, rows_for
from ioxl.functions.plausibility import not_negative
from ioxl.registry.argument_kinds import Number
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import ratio
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.lists import is_meant_as_figure
from ioxl.shapes.mapping import Groups, Mapping
from ioxl.shapes.over import Over
from ioxl.shapes.records import Record, Records

_ROUNDED_SHARES = 0.01  # printed shares may miss their whole by this part of it
_UP_TO = Words("(?:.* )?(?:up to|upper(?: limit| bound)?|ceiling|not over)|to")
_HIGHEST_START = 50  # times the mean wage. Russia's second rate of 2021 began at 7 times it, and few begin higher
_LOWEST_TOP = 0.01, 0.2  # of the mean wage: the least allowance before a flat rate, and the least start of a top rate
_WAGE_GAP = 8  # hidden pay may double or treble a survey's wages; a year's pay is 12 times a month's


class Schedule(Records):
    """Both fields are numbers, so the text around them only names the bands. A single number is a flat rate."""

    def records(self, grid: Grid, knows: Callable[[str], bool] = lambda _: False) -> list[Record]:
        figures = (grid.kinds != Kind.TEXT) & (grid.kinds != Kind.BLANK)
        rows, columns = (np.flatnonzero(figures.any(axis=axis)).tolist() or [0] for axis in (1, 0))
        has_amounts = any(is_meant_as_figure(grid.text(*cell)) for cell in grid.other if grid.kinds[cell] == Kind.TEXT)
        are_tops = any(_UP_TO(grid.text(*cell)) for cell in grid.other if grid.kinds[cell] == Kind.TEXT)
        if figures.sum() == 1 and not has_amounts:
            grid = read_grid([[0, grid.cell(rows[0], columns[0])]], grid.argument)
        elif len(columns) == 2:
            grid = grid.part(0, grid.shape[0], columns[0], columns[1] + 1)
        elif len(rows) == 2:
            grid = grid.part(rows[0], rows[1] + 1, 0, grid.shape[1])
        found = super().records(
            grid.T if grid.shape == (2, 2) and grid.numbers[0, 1] > 1 >= grid.stored((1, 0)) else grid
        )
        if are_tops and found and found[0].numbers["Threshold"] > 0 and not np.isnan(found[-1].numbers["Threshold"]):
            raise InputError(
                f"{grid.argument} gives the top of each band, the last one's too. Leave that one blank, or give the "
                'income at which each rate starts, under the heading "From".'
            )
        return found


def _intervals(interval_wages: Vectors, average_wage: Vectors) -> Over:
    def lean(view: Block) -> float:
        """The industries' labels stand across, or shares add up down each column."""
        are_shares = any(np.allclose(view.values.sum(axis=0), whole, rtol=_ROUNDED_SHARES) for whole in (1, 100))
        return len(average_wage.over.match(view.columns)) + (are_shares and view.shape[0] == view.shape[1]) / 2

    return replace(interval_wages.over, strict=False, lean=lean)


def _industries(average_wage: Vectors, distribution: Vectors) -> Over:
    return industries_of(average_wage, distribution)


@worksheet_function(
    GROUP,
    Example(
        {
            "distribution": [["", "Low", "High"], ["Farms", 75, 25]],
            "interval_wages": [[400, 2000]],
            "average_wage": [["Farms", 900]],
            "employees": [["Farms", 10]],
            "schedule": [[0, 0.12], [10000, 0.2], [50000, 0.3]],
        },
        {(1, 1): 800.0, (1, 2): 100.0, (1, 3): 108000.0, (1, 4): 16000.0},
        source="Worked by hand: wages of 6,000 and 25,200 a year pay 720 and 4,240.",
    ),
)
def wagetax(
    distribution: Annotated[
        Vectors,
        ByLine(
            "The wage survey: a row for each industry, with its employees, or their shares, in each wage interval.",
            _intervals,
            many=True,
            listed=True,
            holds="numbers",
            check=not_negative,
        ),
    ],
    interval_wages: Annotated[
        Vectors,
        ByLine(
            "The mean wage in each interval of the survey, for one pay period.", noun="interval", check=not_negative
        ),
    ],
    average_wage: Annotated[
        Vectors,
        ByLine(
            "Each industry's mean wage for one pay period in the input-output table, without social contributions.",
            noun="industry",
            check=not_negative,
        ),
    ],
    employees: Annotated[
        Floats,
        ByLine(
            "Each industry's employees. In thousands, the results are in thousands of the wages' unit.",
            _industries,
            check=not_negative,
        ),
    ],
    schedule: Annotated[
        list[Record],
        Schedule(
            "Two columns: the yearly income at which each rate starts, in the wages' unit, and the rate.",
            ("Threshold", "Rate"),
            ("Threshold", "Rate"),
            needed=2,
        ),
    ],
    collected: Annotated[
        float | None, Number("The tax actually collected. The tax due is scaled to add up to it.", 0)
    ] = None,
    periods: Annotated[float, Number("Wages paid in a year. The default is 12.", 1, 366)] = 12.0,
    proxies: Annotated[
        Groups | None,
        Mapping(
            "Two columns: an industry, and the surveyed industry whose distribution stands in for its own.",
            _industries,
            "stand-in",
        ),
    ] = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """Income tax on wages by industry, from a survey of how wages are distributed and a progressive schedule.

    Each interval's wage is shifted by the gap between the industry's mean wage in the table and in the survey:
    `W(k, s) = W(s) + W(k, table) - W(k, survey)`. The employees' shares stay as surveyed. The shifted wages are made
    yearly and taxed by the schedule; income below its first threshold is free of tax.

    The columns are `Survey mean`, `Shift`, `Wage bill`, `Tax due`, `Tax` (scaled to `collected`, if that is given),
    `Effective rate` (`Tax` over the wage bill) and `Note`. A large downward shift can push an interval below zero. It
    then pays nothing, which overstates the industry's tax, and `Note` says so. The result can be `taxes` in `TAXMULT`.

    Source: Baranov (2000), part III, equation 1.
    """
    over = industries_of(average_wage, distribution)
    industries, staff, shares = over.labels, employees, _shares(distribution)
    wages, means = interval_wages.values[0], average_wage.values[0]
    sources, surveyed = rows_for(over, distribution, some=proxies is not None), distribution.headings
    sources |= {k: surveyed.locate(own.text, "proxies", "surveyed industry") for k, own in (proxies or {}).items()}
    own = np.array([shares[sources[k]] if k in sources else np.zeros(len(wages)) for k in range(len(industries))])
    if missing := industries.take(np.flatnonzero((staff != 0) & ~own.any(axis=1))).shown():
        raise InputError(
            f"distribution has no employees for {listing(missing)}. Add a row, or name a surveyed industry to stand in "
            "for it in proxies."
        )
    thresholds, rates = _brackets(schedule)
    survey_mean, bill = own @ wages, means * staff * periods
    _check_wages_agree(means, survey_mean)
    _check_brackets_fit(thresholds[thresholds > 0], bill.sum() / staff.sum())
    shift = means - survey_mean
    shifted = wages + shift[:, None]
    due = staff * (own * progressive_tax(periods * shifted, thresholds, rates)).sum(axis=1)
    if collected and not due.any():
        raise InputError(
            "collected cannot be shared out, because no tax is due. Check that schedule's thresholds are in the wages' "
            "unit."
        )
    tax = due if collected is None else due * collected / (due.sum() or 1.0)
    unpaid = (own * (shifted < 0)).sum(axis=1)
    notes = [f"{share:.1%} of employees are shifted below zero, and pay nothing." if share else "" for share in unpaid]
    columns = {"Survey mean": survey_mean, "Shift": shift, "Wage bill": bill, "Tax due": due, "Tax": tax}
    return sector_report(industries, labels, columns | {"Effective rate": ratio(tax, bill), "Note": notes})


def _shares(distribution: Vectors) -> Floats:
    """The share of each surveyed industry's employees in each interval; zeros if it has none."""
    counts = distribution.values
    sums = counts.sum(axis=1)
    are_fractions = counts.max() <= 1 and (counts % 1).any()
    mostly_per_cent = 2 * np.count_nonzero(np.abs(sums - 100) <= 100 * _ROUNDED_SHARES) > len(sums)
    whole = 1.0 if are_fractions else 100.0 if mostly_per_cent else 0.0
    for line in np.flatnonzero((sums > 0) & (np.abs(sums - whole) > _ROUNDED_SHARES * whole) & (whole > 0)).tolist():
        raise InputError(
            f"distribution: the shares of {quote(distribution.headings[line].text)} add up to {amount(sums[line])}, "
            f"not {amount(whole)}, a gap of {amount(sums[line] - whole)}. Correct them, or give numbers of employees."
        )
    return counts / np.where(sums > 0, sums, 1)[:, None]


def _brackets(schedule: list[Record]) -> tuple[Floats, Floats]:
    """The yearly income at which each rate starts, and the rates."""
    if not schedule:
        raise InputError("schedule has only headings. List each rate, and the yearly income at which it starts.")
    thresholds, rates = np.array([[record.numbers[field] for field in ("Threshold", "Rate")] for record in schedule]).T
    if np.isnan(thresholds[-1]):  # written as "up to", with no top to the last band
        thresholds = np.concatenate([[0.0], thresholds[:-1]])
    for wrong in rates[~((rates >= 0) & (rates <= 1))]:
        raise InputError(
            f"schedule has a rate of {amount(wrong) if np.isfinite(wrong) else 'blank'}. Put thresholds first and "
            "rates beside them, as fractions from 0 to 1: 0.12 or 12% for twelve per cent."
        )
    if not (thresholds[0] >= 0 and (np.diff(thresholds) > 0).all()):
        raise InputError(
            "schedule: the thresholds must rise from 0 or more. Give the yearly income at which each rate starts, "
            "lowest first."
        )
    return thresholds, rates


def _check_brackets_fit(starts: Floats, wage: float) -> None:
    """Refuse thresholds that leave nearly all wages in the first band, or in the last. ``wage`` is the yearly mean."""
    if (
        len(starts)
        and wage > 0
        and (starts[0] > _HIGHEST_START * wage or starts[-1] < _LOWEST_TOP[len(starts) > 1] * wage)
    ):
        raise InputError(
            f"schedule has thresholds up to {amount(starts[-1])}, and the mean wage is {amount(wage)} a year. Give the "
            "thresholds for a year and in the wages' unit, and check periods."
        )


def _check_wages_agree(means: Floats, surveyed: Floats) -> None:
    """Refuse mean wages in another unit or pay period than the survey's. Both are by industry."""
    both = (means > 0) & (surveyed > 0)
    times = float(np.median(means[both] / surveyed[both])) if both.any() else 1.0
    if not 1 / _WAGE_GAP <= times <= _WAGE_GAP:
        raise InputError(
            f"average_wage is about {amount(times)} times the survey's mean wage. Give average_wage and interval_wages "
            "in one unit and for one pay period, and check that employees comes after them."
        )
