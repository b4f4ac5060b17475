"""The periods of a call, filled out to whole years, so that every series and annual figure has its place."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.series import Calendar, TimeSeries, shifted
from ioxl.errors import InputError, quote
from ioxl.quarterly.smoothing import benchmarks
from ioxl.registry.results import DIV0, EMPTY, counted, is_marked

_MOST_AHEAD = 8  # undated quarters past the last year. With more, they may as well be months


class Periods:
    """Those of ``series``, the argument ``argument``. A year is known by the calendar year in which it starts."""

    def __init__(self, series: TimeSeries, argument: str, year_end: int | None, takes_years: bool = False) -> None:
        if series.per_year == 1 and not takes_years:
            raise InputError(
                f"{argument} has a row for each year. Give quarters or months, and check the order of the arguments."
            )
        if series.per_year == 4 and (year_end or 12) % 3:
            raise InputError(f"year_end is {year_end}, a month in which no quarter ends. Give 3, 6, 9 or 12.")
        own = series.calendar or Calendar(4, 4)  # so that undated years count from 1
        self.series, self.argument, self.frequency, self._year_end = series, argument, own.per_year, year_end
        # From 0. Periods that are dated by fiscal years count from its start already.
        self._start_month = 0 if own.fiscal or own.per_year == 1 else (year_end or 12) % 12
        self._first_year, lead = divmod(own.first - self._start_month * own.per_year // 12, own.per_year)
        self._calendar, self._rows = replace(own, first=own.first - lead), range(lead, lead + len(series))
        self.years = -(-self._rows.stop // own.per_year)
        self.values = self.place(series, argument)

    def year(self, place: int) -> str:
        """A year's name."""
        named = replace(self._calendar, fiscal="split") if self._start_month else self._calendar
        return named.year(self._first_year + place)

    def when(self, row: int) -> str:
        """A period's name."""
        return self._calendar.label(row) if self.series.calendar else self.series.when(row)

    def conversion(self, kind: str = "sum") -> Floats:
        ones = np.ones(self.frequency)
        weights = {"sum": ones, "average": ones / self.frequency, "last": np.eye(self.frequency)[-1]}
        return np.kron(np.eye(self.years), weights[kind])

    def place(self, other: TimeSeries, argument: str) -> Floats:
        """Series of the same frequency (T x N), with NaN where they have no figure."""
        self._check_dated(other, argument)
        if other.calendar is None and len(other) != len(self.series):
            raise InputError(
                f"{argument} has {len(other)} rows, and {self.argument} {len(self.series)}. Give both their dates."
            )
        theirs = other.calendar or self._calendar
        if theirs.per_year != self.frequency:
            raise InputError(
                f"{argument} has a row for each {theirs.unit}, and {self.argument} for each {self._calendar.unit}. "
                "Give both at one frequency, and check the order of the arguments."
            )
        self._check_named_alike(theirs, argument)
        return shifted(other.values, theirs.first - self._calendar.first, self.years * self.frequency)

    def annual(self, other: TimeSeries, argument: str) -> Floats:
        """Annual series (Y x N), with NaN where they have no figure. A date stands for the year that holds it."""
        self._check_dated(other, argument)
        if (theirs := other.calendar) is None:
            if not 0 <= len(self.series) - 4 * len(other) <= min(_MOST_AHEAD, 8 * len(other) - 1):
                raise InputError(
                    f"{self.argument} has {len(self.series)} rows, which are not the quarters of the {len(other)} "
                    f"years of {argument}. Select both with their dates."
                )
            return shifted(other.values, 0, self.years)
        if theirs.per_year != 1:
            raise InputError(f"{argument} has a row for each {theirs.unit}. Give one for each year, dated like 2019.")
        if self._calendar.fiscal:
            self._check_named_alike(theirs, argument)
        elif self._year_end is None and (theirs.fiscal or theirs.month not in (0, 11)):
            raise InputError(
                f"{argument} is dated as fiscal years are, and {self.argument} by the calendar. Give year_end, the "
                "month in which the year ends: 3 for April to March, 6 for July to June, or 12."
            )
        is_named_by_its_end = theirs.fiscal != "split" and theirs.month < self._start_month
        return shifted(other.values, theirs.first - is_named_by_its_end - self._first_year, self.years)

    def benchmarks(self, series: Floats, annual: TimeSeries, argument: str, kind: str = "sum") -> Floats:
        """The annual figures of the years that ``series`` covers. Each series needs at least one."""
        found = benchmarks(series, self.annual(annual, argument), self.conversion(kind))
        for k in np.flatnonzero(np.isnan(found).all(axis=0))[:1].tolist():
            raise InputError(
                f"{argument}: {quote(annual.names[k])} has no figure for a year that {self.argument} covers in full. "
                "Give dates that overlap by at least one whole year."
            )
        return found

    def report(self, values: Floats, headings: list[str] | None) -> pd.DataFrame:
        """A row for each period of the series. What is NaN does not exist, and is left empty."""
        labels = [int(text) if text.isdecimal() else text for text in map(self.when, self._rows)]
        index = pd.Index(labels, name=self._calendar.unit.title()) if self.series.calendar else counted(len(labels))
        shown = values[self._rows]
        is_absent = np.isnan(shown) & ~is_marked(shown, DIV0)
        return pd.DataFrame(np.where(is_absent, EMPTY, shown), index, headings or counted(shown.shape[1]))

    def _check_dated(self, other: TimeSeries, argument: str) -> None:
        if (other.calendar is None) != (self.series.calendar is None):
            dated, bare = (argument, self.argument) if other.calendar else (self.argument, argument)
            raise InputError(f"{dated} has dates, and {bare} has none. Select {bare} with its dates.")

    def _check_named_alike(self, theirs: Calendar, argument: str) -> None:
        if theirs.fiscal != self._calendar.fiscal:
            raise InputError(
                f"{self.argument} and {argument} name their years in different ways, so that they cannot be paired. "
                "Write fiscal years alike in both, such as 2019-20 and 2019-20 Q1."
            )
