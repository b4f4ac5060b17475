"""Time series: named columns of numbers, oldest row first, with or without a calendar."""

from dataclasses import dataclass, field

import numpy as np

from ioxl.arrays import Floats

_UNITS = {1: "year", 4: "quarter", 12: "month"}


@dataclass(frozen=True)
class Calendar:
    """Years, quarters or months that run on without a gap. ``Calendar(4, 4 * 1996)`` starts in 1996Q1."""

    per_year: int  # 1, 4 or 12
    first: int = 0  # the first row's period, counted from year 0
    month: int = field(default=0, compare=False)  # of the first row's date, from 0: it places a year that is dated
    fiscal: str = field(default="", compare=False)  # "split" for 2019-20, "FY" for FY2020; else the calendar's years

    @property
    def unit(self) -> str:
        return _UNITS[self.per_year]

    def label(self, row: int) -> str:
        year, part = divmod(self.first + row, self.per_year)
        quarter = f"{self.year(year)}{' ' * bool(self.fiscal)}Q{part + 1}"
        return {4: quarter, 12: f"{year}M{part + 1:02}", 1: self.year(year)}[self.per_year]

    def year(self, year: int) -> str:
        return f"{year}-{(year + 1) % 100:02}" if self.fiscal == "split" else f"{self.fiscal}{year}"


@dataclass(frozen=True, eq=False)
class TimeSeries:
    """K series over N periods. Without a calendar, the rows are taken as quarters."""

    names: tuple[str, ...]
    values: Floats  # N x K
    calendar: Calendar | None = None

    def __len__(self) -> int:
        return len(self.values)

    @property
    def unit(self) -> str:
        """What a row is."""
        return self.calendar.unit if self.calendar else "quarter"

    @property
    def per_year(self) -> int:
        return self.calendar.per_year if self.calendar else 4

    def labels(self) -> list[str] | list[int]:
        """Each row's date, or without a calendar its number."""
        if self.calendar is None:
            return list(range(1, len(self) + 1))
        return [self.calendar.label(row) for row in range(len(self))]

    def when(self, row: int) -> str:
        """A row, in a message."""
        return self.calendar.label(row) if self.calendar else f"observation {row + 1}"


def shifted(values: Floats, start: int, length: int) -> Floats:
    """``length`` rows of NaN, in which those of ``values`` begin at ``start``."""
    result, kept = np.full((length, *values.shape[1:]), np.nan), values[max(-start, 0) : max(length - start, 0)]
    result[max(start, 0) :][: len(kept)] = kept
    return result
