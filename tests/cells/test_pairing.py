"""The label matcher."""

from itertools import permutations

import pytest

from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.levels import axis_from_levels, axis_from_texts
from ioxl.cells.labels.pairing import match, paired

CELLS = [("1", "Farms"), ("1", "Mills"), ("2", "Farms"), ("2", "Mills")]


def in_two_cells(lines):
    return axis_from_levels([list(level) for level in zip(*lines, strict=True)])


def in_one_cell(lines):
    return axis_from_texts([" ".join(cells) for cells in lines])


def as_code_and_name(lines):
    return Axis(Label(*cells, cells, cells) for cells in lines)


@pytest.mark.parametrize("theirs", [in_two_cells, as_code_and_name])
@pytest.mark.parametrize("ours", [in_two_cells, in_one_cell, as_code_and_name])
def test_whole_cells_pair_in_any_order_although_each_part_is_repeated(ours, theirs):
    for order in permutations(range(4)):
        assert match(ours([CELLS[k] for k in order]), theirs(CELLS)) == list(order)


def test_a_stranger_does_not_take_the_place_that_is_left():
    lines = [("2", "Mills"), ("3", "Farms"), ("1", "Mills"), ("1", "Farms")]
    assert match(as_code_and_name(lines), as_code_and_name(CELLS)) == [3, None, 1, 0]


def test_a_footnote_mark_inside_a_heading_does_not_part_two_tables():
    ours, theirs = axis_from_texts(["Farms", "Exports* (fob)"]), axis_from_texts(["Exports (fob)", "Farms"])
    assert paired(ours, theirs, "layer") == {0: 1, 1: 0}


@pytest.mark.parametrize("numbered", [False, True], ids=["codes and names", "with line numbers"])
def test_in_a_long_table_the_sectors_pair_and_the_accounts_after_them_do_not(numbered):
    sectors = [(f"S{k}", f"Making of thing {k}") for k in range(900)]
    rows = [*sectors, ("D1", "Wages"), ("T", "Total")]
    columns = [*sectors[:-2], *sectors[:-3:-1], ("P3", "Households"), ("P6", "Exports"), ("T", "Total")]
    rows, columns = ([(str(k), *own)[not numbered :] for k, own in enumerate(axis, 1)] for axis in (rows, columns))
    assert match(in_two_cells(rows), in_two_cells(columns)) == [*range(898), 899, 898, None, 902]
