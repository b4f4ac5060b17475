"""What each shape makes of a list that is not the plain one. The truth is the list itself, or the slip put into it."""

import numpy as np
import pytest

from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.levels import axis_from_levels, axis_from_texts
from ioxl.errors import InputError
from ioxl.shapes.by_cell import ByCell
from ioxl.shapes.by_line import ByLine
from ioxl.shapes.mapping import Mapping
from ioxl.shapes.names import Names
from ioxl.shapes.over import Over
from ioxl.shapes.records import Records
from tests.shapes.spellings import CODES, LINES, NAMES, read

NAN = np.nan
USES = Over(axis_from_texts(["Households", "Exports"]), "column")
REGIONS = Over(axis_from_levels([["North", "North", "South", "South"], ["Farms", "Mills"] * 2]))
EVERY, SOME = ByLine("", lambda: LINES), ByLine("", lambda: LINES, missing=0.0)
CELLS, SPREAD = ByCell("", lambda: (LINES, USES)), ByCell("", lambda: (LINES, USES), rates=True, by_line=True)
GROUPS, NAMED = Mapping("", lambda: LINES), Names("", lambda: LINES)
RECORDS = Records("", ("Row", "Column", "Value"), ("Value",), needed=3)


@pytest.mark.parametrize(
    ("shape", "cells", "expected"),
    [
        (SOME, [["Farms", 5], ["Mills", ".."], ["Shops", 2], ["Total", 7]], [5, 0, 0, 2]),
        (SOME, [["Farms", 5], ["Shops", 2], ["All sectors", 7]], [5, 0, 0, 2]),
        (EVERY, [[5], [1], [4], [2], [12]], [5, 1, 4, 2]),
        (EVERY, [[None], [1], [4], [None]], [0, 1, 4, 0]),
        (EVERY, [[name, code, k] for k, (code, name) in enumerate(zip(CODES, NAMES, strict=True))], [0, 1, 2, 3]),
        (SOME, [[None, 2021], [35, 4], [11, 5]], [5, 0, 4, 0]),
        (ByLine("", lambda: REGIONS, holds="rates"), [["South", 0.2], ["North", 0.1]], [0.1, 0.1, 0.2, 0.2]),
        (ByLine(""), [["Farms", 5], ["Shops", 2], ["Goods, total", 7], ["Works, total", 3]], [[5, 2, 3]]),
        (CELLS, [["Product", "Households", "Exports"], ["Farms", None, None]], [[NAN, NAN]] * 4),
        (SPREAD, [[0.1], [0.2], [0.3], [0.4]], [[0.1] * 2, [0.2] * 2, [0.3] * 2, [0.4] * 2]),
        (SPREAD, [[0.1, 0.2]], [[0.1, 0.2]] * 4),
        (SPREAD, [["Mills", 0.1], ["Exports", 0.2]], [[NAN, 0.2], [NAN, 0.2], [0.1, 0.1], [NAN, 0.2]]),
    ],
)
def test_the_figures(shape, cells, expected):
    found = read(shape, cells)
    np.testing.assert_array_equal(getattr(found, "values", found), expected)


@pytest.mark.parametrize(
    ("shape", "cells", "said"),
    [
        (SOME, [["Farms", 5], ["Mills", ".."], ["Shops", 2], ["Total", 9]], "not the sum"),
        (SOME, [[11, "Mills", 5]], "belong to different sectors"),
        (EVERY, [[a, b, 1] for a, b in zip(CODES, NAMES[::-1], strict=True)], "goes with"),
        (ByLine("", lambda: REGIONS), [["South", 20], ["North", 10]], 'whole region "South".*"South Farms"'),
        (ByLine("", lambda: REGIONS, missing=0.0), [["North Farms", 1], ["North", 10]], "and a part of it"),
        (CELLS, [["Row", "Column", "Value"], ["Farms", "Exports", None]], "row 2 has no number"),
        (CELLS, [["Farms", "Exports", 1], ["Farms", "Exports", 2]], "row 2 gives a cell for the second time"),
        (ByCell("", lambda: (REGIONS, USES)), [["Row", "Column", "Value"], ["North", "Exports", 1]], "is a region"),
        (GROUPS, [["Farms", "#N/A"], ["Mills", "Goods"]], "row 1, column 2 holds an error"),
        (GROUPS, [list("abcde")] * 5, "has 5 columns"),
        (GROUPS, [[1, 1, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], "a single 1"),
        (NAMED, [["Sectors"], ["Source: the office"]], "only a heading"),
        (NAMED, [["Farms"], ["#N/A"]], "row 2, column 1 holds an error"),
        (NAMED, [["Farms", "Mills"], ["Mines", "Shops"]], "different sectors"),
        (NAMED, np.ones((300, 200)), "60,000 cells"),
        (Names("", lambda: Over(axis_from_texts(["Farms", "Mills", "Farms"]))), "Farms", "2 sectors called"),
        (Names("", lambda: Over(Axis.counted(3))), "Farms", "a position from 1 to 3"),
        (RECORDS, [["Farms", "#REF!", 1]], "column 2 holds the error"),
        (RECORDS, [["Row", "Column", "Valeu"], ["Farms", "Exports", 1]], 'Did you mean "Value"'),
        (RECORDS, [["Farms", 1]], "needs a row for each entry"),
    ],
)
def test_the_refusal(shape, cells, said):
    with pytest.raises(InputError, match=said):
        read(shape, cells)


def test_in_a_long_list_a_line_called_total_is_not_dropped_for_being_near_its_neighbour():
    cells = [[f"Trade {k}", 500 + 37 * k] for k in range(40)] + [["Other services, total", 1949]]
    assert read(ByLine(""), cells).values.tolist() == [[row[1] for row in cells]]
