"""Series, built without a spreadsheet."""

import numpy as np
import pytest

from ioxl.cells.series import Calendar, TimeSeries, shifted
from tests.functions.fiscal.reading import read_series


@pytest.mark.parametrize(
    ("calendar", "unit", "labels"),
    [
        (Calendar(4, 4 * 1996 + 3), "quarter", ["1996Q4", "1997Q1"]),
        (Calendar(12, 12 * 1996 + 11), "month", ["1996M12", "1997M01"]),
        (Calendar(1, 1996), "year", ["1996", "1997"]),
        (None, "quarter", [1, 2]),
    ],
)
def test_rows_are_labelled_by_the_calendar(calendar, unit, labels):
    series = TimeSeries(("gdp",), np.ones((2, 1)), calendar)
    assert (series.unit, series.labels()) == (unit, labels)


@pytest.mark.parametrize("start", range(-4, 7))
def test_rows_are_shifted_to_any_place(start):
    expected = [row - start if 0 <= row - start < 3 else np.nan for row in range(5)]
    np.testing.assert_array_equal(shifted(np.arange(3.0), start, 5), expected)


def test_the_reader_gives_a_plain_series_with_the_oldest_row_first():
    series = read_series([["date", "gdp"], ["1997Q1", 3.5], ["1996Q4", 2.5], ["1996Q3", 1.5]], "data")
    assert (series.names, series.calendar) == (("gdp",), Calendar(4, 4 * 1996 + 2))
    assert series.values.tolist() == [[1.5], [2.5], [3.5]]
