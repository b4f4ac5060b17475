"""Ordinary slips in arguments: each is refused with its cause, or gives what numpy gives without the slip."""

import csv

import numpy as np
import pytest

import ioxl
from ioxl import udfs
from ioxl.cells.block import Line
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis
from ioxl.functions import definitions
from ioxl.functions.model import model_of
from ioxl.functions.plausibility import is_cost, is_final_use, is_output
from ioxl.functions.textbook import TABLE
from ioxl.shapes.by_line import Vectors
from ioxl.shapes.over import Over
from ioxl.tables.square import read_square
from tests.offices import numbers, read
from tests.outcomes import message, same
from tests.tables.square.test_cases import sheet
from tests.tables.square.test_offices import SYMMETRIC

PLAIN, SORTED = sheet("slips/plain"), sheet("slips/sorted_rows")
A = [[0.15, 0.25], [0.2, 0.05]]
L = np.linalg.inv(np.eye(2) - A)
THREE = sheet("slips/sector_named_total")
WAGES = definitions()["WAGETAX"].example.load()
SPLIT = (PLAIN, "Factories")


def refusal(function, *arguments, **named):
    with pytest.raises(ioxl.InputError) as caught:
        function(*arguments, **named)
    assert len(str(caught.value)) <= 255
    return str(caught.value)


REFUSED = {
    "a currency in the first row": ("IOIMPACT", [PLAIN, sheet("slips/change")], 'row 1, column 2 holds "£100"'),
    "a word in the first row": ("IOPRICE", [PLAIN, [["Farms", "ten"], ["Factories", 5]]], '"ten"'),
    "a word in the first column": ("IOIMPACT", [PLAIN, [["Farms", "Factories"], ["ten", 5]]], '"ten"'),
    "a currency in the first part": ("IOSPLIT", [*SPLIT, [["A", "$40"], ["B", 50], ["C", 9]]], '"$40"'),
    "a column of currencies": ("TAXSPLIT", [PLAIN, [["Farms", "£5", 3], ["Factories", "£7", 4]]], '"£5"'),
    "a row of them": ("TAXMULT", [PLAIN, [[None, "Farms", "Factories"], ["A", "£5", "£7"], ["B", 3, 4]]], '"£5"'),
    "a first figure with no label": ("IOIMPACT", [PLAIN, [[None, 100], ["Factories", 50]]], "100, which has no label"),
    "a first part with no figure": ("IOSPLIT", [*SPLIT, [["A", "n/a"], ["B", 5], ["C", 4]]], '"n/a"'),
    "a share beside an amount": ("IOSPLIT", [*SPLIT, [["A", "40%"], ["B", 60]]], "every part as a share"),
    "a rate as a tax on a product": ("VALUATION", [PLAIN, [["Farms", "10%"], ["Factories", 0]]], 'the rate "10%"'),
    "that tax in smaller units": ("VALUATION", [PLAIN, [["Farms", 1e5], ["Factories", 0]]], "in the units of use"),
    "a weight in per cent": ("VALUATION", [PLAIN, [[9], [8]], [["Households"], [50]]], "not 50"),
    "yearly wages for monthly": ("WAGETAX", [[[3, 1]], [[400, 2000]], [[9600]], [[10]], 0.1], "about 12 times"),
    "elasticities in per cent": ("TAXELAST", [[[1.7, 3.6]], [[49, 33]], [[1, 2]]], "0.92, not 92"),
    "wages as a basket": ("TAXBURDEN", [TABLE, [["Farms", 0.1]], "Wages"], "a row of costs"),
    "an unknown name with total": ("IOIMPACT", [THREE, [["Farms", 5], ["Services, total", 70]]], "Services, total"),
    "a total of more than is listed": ("IOIMPACT", [THREE, [["Farms", 5], ["Total", 70]]], "Total"),
    "a second factor as output": ("IOMULT", [PLAIN, "Wages", "Value added"], "which is not output"),
    "its cells as output": ("LEONTIEF", [PLAIN, [[650, 1400]]], "which is not output"),
    "two rows as output": ("IOLINKS", [PLAIN, "Wages+Surplus"], "which is not output"),
    "a factor as output of a merger": ("IOMERGE", [PLAIN, [["Farms", "A"]], "Value added"], "which is not output"),
    "output in another order": ("LEONTIEF", [PLAIN, [[2000, 1000]]], "another order"),
    "output ten times over": ("LEONTIEF", [PLAIN, [[10000, 20000]]], "add up to an output of 3000"),
    "a rate as a cost": ("IOPRICE", [PLAIN, [["Farms", "10%"]]], '(Farms) holds the rate "10%"'),
    "a rate as a change": ("IOIMPACT", [PLAIN, [["Farms", "10%"]]], 'the rate "10%"'),
    "a rate as a fixed output": ("IOMIXED", [PLAIN, [["Farms", "-10%"]]], 'the rate "-10%"'),
    "rates as taxes": ("TAXMULT", [PLAIN, [["5%", "10 %"]]], 'the rate "5%"'),
    "rates as a factor": ("EXTRACT", [PLAIN, "Farms", [["5%", "10%"]]], 'the rate "5%"'),
    "coefficients with taxes in money": ("TAXMULT", [A, [[50, 200]]], "200 per unit of output"),
    "coefficients with costs in money": ("IOPRICE", [A, [[50, 0]]], "50 per unit of output"),
    "coefficients with value added in money": ("VALINK", [A, 2, [[650, 1400]]], "1400 per unit of output"),
    "taxes in smaller units": ("TAXSPLIT", [PLAIN, [[5e4, 2e5]]], "and the whole output to 3000"),
    "income in larger units": ("LEONTIEF", [TABLE, None, [[0.3, 0.5]], "Households", 900], "different units"),
    "income and consumption by name": ("IOMULT", [TABLE, None, None, "Households", "Wages", 900], "a final use"),
    "the same as cells": ("LEONTIEF", [TABLE, None, [[50], [400]], [[300, 500]], 900], "a final use"),
    "taxes and demand": ("TAXALLOC", [TABLE, "Households", "Taxes"], "a final use"),
    "wages as demand": ("IOSDA", [TABLE, TABLE, "Wages", "Households"], "a row of costs"),
    "per cent that fall short": ("IOSPLIT", [*SPLIT, [["Part", "Share, %"], ["A", 40], ["B", 50]]], "not 100"),
    "parts short of their total": ("IOSPLIT", [*SPLIT, [["A", 40], ["B", 50], ["Total", 100]]], "not 100"),
}


@pytest.mark.parametrize("slip", REFUSED)
def test_a_slip_is_refused_with_its_cause(slip):
    name, arguments, cause = REFUSED[slip]
    assert cause in message(getattr(udfs, name)(*arguments))


@pytest.mark.parametrize(
    "heading", [["Sector", "£ million"], [None, "£100m"], ["Product", "£100m"], ["Plan", "£000"], [None, 2030]]
)
def test_a_heading_with_a_currency_is_still_a_heading(heading):
    found = ioxl.ioimpact(PLAIN, [heading, ["Farms", 100], ["Factories", 50]])
    np.testing.assert_allclose(found["Total"][:2], L @ [100, 50])


def test_a_partial_list_may_end_with_its_total():
    same(ioxl.ioimpact(THREE, [["Farms", 5], ["Total", 5]]), ioxl.ioimpact(THREE, [[5, 0, 0]]))


def test_a_total_fixes_no_more_sectors_than_are_listed():
    same(ioxl.iomixed(THREE, [["Farms", 5], ["Total", 5]]), ioxl.iomixed(THREE, [["Farms", 5]]))


def test_cells_of_a_row_follow_the_columns_when_the_rows_are_sorted():
    inverse = np.linalg.inv(np.eye(3) - np.array([[10, 30, 5], [20, 40, 30], [15, 30, 40]]) / [100, 200, 300])
    order = ["Farms", "Factories", "Services"]
    for output in (None, [[100, 200, 300]]):
        found = ioxl.taxmult(SORTED, [[5, 30, 15]], output)["Total"][order]
        np.testing.assert_allclose(found, [0.05, 0.15, 0.05] @ inverse)
    other = ioxl.taxmult(SORTED, [[6, 30, 15]])["Total"][order]  # no row of the table: in the order of the result
    np.testing.assert_allclose(other, [0.3, 0.03, 0.05] @ inverse)


def test_taxes_with_the_headings_of_a_result_are_all_used():
    taxes = [[None, "Tax", "Tax due", "Levy"], ["Farms", 10, 23, 7], ["Factories", 40, 15, 90]]
    found = ioxl.taxsplit(PLAIN, taxes)
    np.testing.assert_allclose(found[taxes[0][1:]], L.T @ (np.array([row[1:] for row in taxes[1:]]) / [[1000], [2000]]))
    assert "WAGETAX" in refusal(ioxl.taxsplit, PLAIN, [row[:3] for row in taxes])


def test_a_whole_result_gives_its_tax_alone():
    wages = ioxl.wagetax([[1], [1]], [10], [["Farms", 10], ["Factories", 20]], [1, 2], 0.1)
    accounts = [[name, 900, 100, 80, 120, 150, 30] for name in ("Farms", "Factories")]
    profits = ioxl.profittax(accounts, [["Farms", 1000], ["Factories", 2000]])
    for result, tax in ((wages, [12, 48]), (profits, [30, 60])):
        np.testing.assert_allclose(ioxl.taxmult(PLAIN, result)["Total"], np.divide(tax, [1000, 2000]) @ L)
        assert "by itself" in refusal(ioxl.taxmult, PLAIN, result.assign(Levy=[1.0, 2.0]))


def test_thresholds_in_text_are_not_dropped_from_a_schedule():
    for schedule in ([["£500", 0.12], ["£10,000", 0.2]], [[0, 0.12], [9000, 0.2], ["£50,000", "30 pc"]]):
        assert "not a number" in refusal(ioxl.wagetax, **{**WAGES, "schedule": schedule})


def test_parts_are_amounts_whatever_their_size():
    for scale in (1, 10, 100):
        found = ioxl.iosplit(*SPLIT, [["A", 4 * scale], ["B", 5 * scale]])
        np.testing.assert_allclose(found.loc["Output", ["A", "B"]], [2000 * 4 / 9, 2000 * 5 / 9])


def test_a_use_table_short_of_its_last_industry_is_refused():
    supply, use = sheet("slips/supply"), sheet("slips/use")
    assert "S21" in message(udfs.SYMMETRIC(supply, [row[:21] for row in use]))
    np.testing.assert_allclose(ioxl.symmetric(supply, use).loc["Output"][:21], [row[-1] for row in supply[1:]])


def test_labels_at_the_right_and_names_that_all_end_in_total():
    at_right = [[*row[1:], row[0]] for row in PLAIN]
    totals = [[f"{cell}, total" if isinstance(cell, str) else cell for cell in row] for row in PLAIN]
    for table in (at_right, totals):
        np.testing.assert_allclose(ioxl.iomult(table)["Total"], L.sum(axis=0))


def test_what_was_right_still_is():
    np.testing.assert_allclose(ioxl.iomult(A, [[12, 300]])["Total"], [12, 300] @ L)  # jobs per unit
    np.testing.assert_allclose(ioxl.taxmult(A, [["5%", "10%"]])["Total"], [0.05, 0.1] @ L)
    flows, supply = np.array([[150, 500], [200, 100]]), [1900, 2300]
    expected = np.linalg.inv(np.eye(2) - flows / supply)
    with_imports = [*PLAIN, ["Imports", 900, 300, None], ["Total supply", *supply, None]]
    for table, output in ((with_imports, "Total supply"), (PLAIN, [supply])):
        np.testing.assert_allclose(ioxl.leontief(table, output), expected)


@pytest.mark.parametrize("file, name, where", [case[:3] for case in SYMMETRIC if case[4]])
def test_no_guard_refuses_an_offices_own_lines(reference, file, name, where):
    passes_every_guard(read(reference, file, name, where))


def test_no_guard_refuses_the_other_offices_lines(reference):
    with (reference / "offices" / "layouts.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            cells = read(reference, row["file"], row["sheet"], row["table"])
            flows, output = (numbers(reference, row["file"], row["sheet"], row[part]) for part in ("flows", "output"))
            passes_every_guard(cells, output.ravel(), flows)


def passes_every_guard(cells, output=None, flows=None):
    if flows is not None:
        cells, output = ioxl.iotable(cells, output, flows=flows), None
    table = read_square(cells, "table")
    model = model_of(table)

    def copy_of(line):
        return Vectors("line", Over.sectors(table), Axis.counted(1), table.over_sectors(line.noun, [line.place]))

    for lines, is_its_kind in ((table.rows, is_cost), (table.columns, is_final_use)):
        for place in lines.others:
            label, found = lines.labels[place], copy_of(Line(lines.noun, place))
            if lines.signs[place]:
                is_its_kind(found)
            if (words.TAXES | words.WAGES | words.VALUE_ADDED)(label) and lines.noun == "row":
                model.costs(found.values * (table.output > 1e-9 * table.output.sum()), "line")
            if words.OUTPUT(label) or (vocabulary.SUPPLY(label) and words.is_total(label)):
                is_output(found)
            if words.VALUE_ADDED(label) and lines.noun == "row":
                assert "not output" in refusal(is_output, found)


@pytest.mark.parametrize(
    "cells, cause",
    [
        ([[1, 2, 7, 4]], "2 components"),
        ([["Households", 1]], 'no value for "Exports"'),
        ([["Households", 1], ["Exports", 2], ["Stocks", 7]], 'no component "Stocks"'),
        ([[1, "see sector 3"]], "see sector 3"),
    ],
)
def test_a_list_is_refused_in_the_words_of_its_own_lines(cells, cause):
    assert cause in refusal(ioxl.taxalloc, TABLE, "Taxes", [["Households", "Exports"]], final_taxes=cells)
