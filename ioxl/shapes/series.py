"""Time series: a range of named columns, with or without dates."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ioxl import cache
from ioxl.arrays import Floats
from ioxl.cells.grid import Kind, read_grid
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.margins import YEARS
from ioxl.cells.series import Calendar, TimeSeries, shifted
from ioxl.errors import InputError, quote
from ioxl.fiscal import limits
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.gate import admit
from ioxl.shapes.over import Over
from ioxl.shapes.series_findings import findings
from ioxl.shapes.series_layout import NOT_AVAILABLE, Panel, find_panels
from ioxl.tables.table import Fault, Finding

_LARGEST = 1e30  # no statistic is this large, and products of larger numbers would overflow
_COPIES = 10  # of its pickle that a range takes once it is read: a blank is one byte there, and nine here


@dataclass(frozen=True)
class Series(Shape):
    """The body receives a ``SeriesRange``, and takes from it the series that the other arguments choose."""

    partial: bool = False  # whether a series may start late or end early
    most: int = limits.SERIES  # that may be taken; the range may hold more
    despite: tuple[Fault, ...] = ()  # the findings that do not change this function's answer
    gated: bool = True  # not for accounts, in which a harvest or a sale of assets may lie far from all else

    def read(self, value: object, name: str, call: Call) -> "SeriesRange":
        if isinstance(value, dict) and all(map(np.isscalar, value.values())):  # one series, by its dates
            value = pd.Series(value)
        if isinstance(value, dict):
            value = pd.DataFrame({heading: pd.Series(column) for heading, column in value.items()})
        if isinstance(value, pd.Series | pd.DataFrame) and _only_counts(value.index):
            value = value.reset_index(drop=True)  # the row numbers left by a slice are not data
        if isinstance(value, pd.Series | pd.DataFrame) and _has_fiscal_periods(value.index):
            value = value.to_timestamp()  # their names do not show that they are fiscal
        # A sheet's formulas share their series.
        panels = cache.remember_call("series", [value, name], lambda: _panels(value, name), _COPIES)
        lines = [(panel, place) for panel in panels for place in range(len(panel.columns))]
        return SeriesRange(self, Over(_labels(lines), "series", name), lines)


def _panels(value: object, name: str) -> Sequence[Panel]:
    grid = read_grid(value, name)
    if max(grid.shape) > limits.PERIODS:
        raise InputError(
            f"{name} has {grid.shape[0]:,} rows and {grid.shape[1]:,} columns; the limit is {limits.PERIODS:,} "
            "rows or columns. Select only the series that are needed."
        )
    return find_panels(grid)


def _only_counts(index: pd.Index) -> bool:
    return index.dtype.kind in "iu" and index.name is None and not index.isin(YEARS).all()


def _has_fiscal_periods(index: pd.Index) -> bool:
    return isinstance(index, pd.PeriodIndex) and index.freqstr.partition("-")[2] not in ("", "DEC")


def _labels(lines: list[tuple[Panel, int]]) -> Axis:
    """A series answers to its name, and to any other heading that is its alone."""
    headings = [[row[place] for row in panel.headings] for panel, place in lines]
    if not any(headings):
        return Axis.counted(len(lines))
    counts = Counter(text for own in headings for text in set(own))
    labels = (Label.called(own[0] if own else "") for own in headings)
    others = (tuple(text for text in own if counts[text] == 1) for own in headings)
    return Axis(label._replace(parts=parts) for label, parts in zip(labels, others, strict=True))


@dataclass(frozen=True, eq=False)
class SeriesRange:
    """The series of a range, by their places in ``over``. One is checked only when it is taken."""

    shape: Series
    over: Over
    lines: list[tuple[Panel, int]]

    def name(self, place: int) -> str:
        return self.over.labels[place].text

    def take(self, places: Sequence[int] | None = None) -> TimeSeries:
        """These series, or all, through the gate: on the dates that they share, or if partial on all their dates."""
        places = range(len(self.over)) if places is None else places
        if len(places) > self.shape.most:
            raise InputError(
                f"{self.over.owner} has {len(places):,} series; the limit is {self.shape.most:,}. Select fewer."
            )
        series = self._on(*self._span(places), places, self.shape.partial)
        if self.shape.gated:
            self.admit(findings(series, self.over.owner))
        return series

    def admit(self, found: Iterable[Finding]) -> None:
        """The gate, also for the findings that only some models mind."""
        admit(found, self.shape.despite)

    def beside(self, series: TimeSeries, places: Sequence[int], partial: bool = False) -> TimeSeries:
        """Dummies, instruments and the like, on the dates of ``series``. They may jump, so the gate is not asked."""
        return self._on(series.calendar, len(series), places, partial or self.shape.partial)

    def _span(self, places: Sequence[int]) -> tuple[Calendar | None, int]:
        panels = [self.lines[place][0] for place in places]
        spans = [(own.first, own.first + len(panel.rows)) for panel in panels if (own := panel.calendar)]
        if (calendar := panels[0].calendar) is None:
            return None, len(panels[0].rows)
        starts, ends = zip(*spans, strict=True)
        start, end = (min(starts), max(ends)) if self.shape.partial else (max(starts), min(ends))
        for place in places:
            self._check_frequency(place, calendar)
        if start >= end:
            early, late = (quote(self.name(places[k])) for k in (ends.index(end), starts.index(start)))
            raise InputError(f"{self.over.owner}: {early} ends before {late} starts. Give series that share dates.")
        return replace(calendar, first=start), end - start

    def _check_frequency(self, place: int, calendar: Calendar | None) -> None:
        own = self.lines[place][0].calendar
        if own and calendar and own.unit != calendar.unit:
            raise InputError(
                f"{self.over.owner}: {quote(self.name(place))} has a row for each {own.unit}, and another series for "
                f"each {calendar.unit}. Turn them into one frequency, or leave one out."
            )

    def _on(self, calendar: Calendar | None, length: int, places: Sequence[int], partial: bool) -> TimeSeries:
        values = np.empty((length, len(places)))
        for column, place in enumerate(places):
            self._check_name(place)
            self._check_frequency(place, calendar)
            values[:, column] = self._values(place, calendar, length, partial)
        return TimeSeries(tuple(map(self.name, places)), values, calendar)

    def _check_name(self, place: int) -> None:
        (panel, own), name = self.lines[place], self.name(place)
        if not name:
            column = panel.columns[own] + panel.grid.origin[1] + 1
            raise InputError(f"{self.over.owner}: column {column} has no heading. Name it, or leave it out.")
        self.over.locate(name, self.over.owner)  # which refuses a name that two series have

    def _values(self, place: int, calendar: Calendar | None, length: int, partial: bool) -> Floats:
        """If ``partial``, with NaN before its first value and after its last. A gap between them is refused."""
        panel, own = self.lines[place]
        grid, column, start = panel.grid, panel.columns[own], f"{self.over.owner}: {quote(self.name(place))}"
        lead = panel.calendar.first - calendar.first if calendar and panel.calendar else 0
        values = shifted(panel.numbers(own), lead, length)
        is_number = np.abs(values) < _LARGEST
        if is_number.all():
            return values
        rows = panel.rows.take(np.arange(length) - lead, mode="clip")
        kinds = np.nan_to_num(shifted(grid.kinds[panel.rows, column], lead, length), nan=Kind.BLANK)
        first, last = 0, length - 1
        if partial:
            for row in np.flatnonzero(kinds >= Kind.NAN).tolist():
                if kinds[row] < Kind.DIGITS or NOT_AVAILABLE.fullmatch(grid.text(rows[row], column)):
                    kinds[row] = Kind.BLANK
            if (kinds == Kind.BLANK).all():
                raise InputError(f"{start} has no numbers. Fill it in, or leave it out.")
            first, last = np.flatnonzero(kinds != Kind.BLANK)[[0, -1]].tolist()
        for row in (first + np.flatnonzero(~is_number[first : last + 1]))[:1].tolist():
            when = calendar.label(row) if calendar else grid.where(rows[row], column)
            raise InputError(f"{start} {_complaint(kinds[row], grid.text(rows[row], column), when)}")
        return values


def _complaint(kind: int, text: str, when: str) -> str:
    shorter = "a sample without it"
    if kind in (Kind.ERROR, Kind.NAN):
        return (
            f"is {text or 'NaN or infinite'} in {when}. If that is the logarithm of zero or of a negative amount, use "
            f"{shorter}, or a ratio to GDP in place of logs. Otherwise put a number there."
        )
    if kind in (Kind.NUMBER, Kind.DIGITS):
        return f"is {quote(text)} in {when}, too large to be data. Mend that cell."
    if kind in (Kind.TEXT, Kind.DATE):
        return f"holds {quote(text)} in {when}, not a number. Mend it, or use {shorter}."
    return (
        f"has no value in {when}. A series can have no gaps: fill it in, with 0 for an instrument that had no event, "
        f"or use {shorter}."
    )
