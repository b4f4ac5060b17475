"""The rules of each subject, on small tables: a refusal names its cause, and a rare input gets its answer by hand."""

import numpy as np
import pytest

import ioxl
from ioxl.functions.textbook import DETERMINANT, TABLE

FLOWS, OUTPUT, COEFFICIENTS = [[150, 500], [200, 100]], [1000, 2000], [[0.15, 0.25], [0.2, 0.05]]
RENAMED = [["Mills" if cell == "Factories" else cell for cell in row] for row in TABLE]
WITH_VALUE_ADDED = [*TABLE[:6], ["Value added", 600, 1200, None, None], TABLE[6]]
CLOSED = {"income": "Wages", "consumption": "Households"}
HALVES = {"Rail": 0.5, "Road": 0.5}
USE = [
    ["", "Farms", "Shops", "Households", "Exports"],
    ["Food", 20, 30, 100, 50],
    ["Fuel", 10, 10, 20, 60],
    ["Trade", 5, 0, 15, 0],
]
MATRIX = [USE[0], ["Food", 2, 3, 10, 5], ["Fuel", 0, 0, 2, 0], ["Trade", 0, 0, 0, 0]]
LAYERS = [["", "Margins", "VAT"], ["Food", 20, 10], ["Fuel", 0, 0], ["Trade", -20, 0]]
SUPPLY = [
    [None, "Farms", "Factories", "Imports", "Margins", "Taxes"],
    ["Food", 1000, 0, 500, 300, 200],
    ["Goods", 0, 2000, 205, -300, 95],
]
LAW = {"rates": 0.2, "nondeductible": {"Households": 1}}
HEADINGS = ["", "Cost of sales", "Result from sales", "Total result", "Profit before losses", "Profit used", "Tax"]
LINKS = [["Old", "New"], ["Farms", "Goods"], ["Factories", "Goods"]]


def edited(rows, row, column, cell):
    return [[cell if (i, j) == (row, column) else own for j, own in enumerate(line)] for i, line in enumerate(rows)]


REFUSED = {
    "GHOSH needs each sector's output": lambda: ioxl.ghosh(COEFFICIENTS),
    "not positive for any sector": lambda: ioxl.leontief(FLOWS, [0, 0]),
    "looks like coefficients, not flows": lambda: ioxl.leontief(COEFFICIENTS, OUTPUT),
    "looks like a supply table": lambda: ioxl.leontief([[90, 10], [10, 190]], [100, 200]),
    "sector 1 uses all of its own output": lambda: ioxl.leontief([[100, 5], [0, 10]], [100, 200]),
    "consumption missing": lambda: ioxl.leontief(TABLE, income="Wages"),
    "household_total is missing": lambda: ioxl.leontief(TABLE, **CLOSED),
    "must be positive": lambda: ioxl.leontief(TABLE, **CLOSED, household_total=0),
    "consumption comes to 450": lambda: ioxl.leontief(TABLE, **CLOSED, household_total=800_000),
    "earns itself back": lambda: ioxl.leontief(TABLE, **CLOSED, household_total=8),
    '"Exports" is a column': lambda: ioxl.leontief(TABLE, **CLOSED, household_total="Exports"),
    "has no figure under consumption": lambda: ioxl.leontief(TABLE, **CLOSED, household_total="Wages"),
    "must be a column of the table": lambda: ioxl.leontief(TABLE, None, "Wages", [60, 300], "Taxes"),
    "weights add up to 0": lambda: ioxl.ioprice(TABLE, [100, 0], weights=[0, 0]),
    "Only one of factor_before": lambda: ioxl.iosda(TABLE, TABLE, "Exports", "Exports", "Wages"),
    'after has no sector "Factories"': lambda: ioxl.iosda(TABLE, RENAMED, "Exports", "Exports"),
    "before has 2 sectors and after has 3": lambda: ioxl.iosda(TABLE, np.eye(3) / 4, "Exports", [1, 2, 4]),
    "Block 1 is not productive": lambda: ioxl.ioblocks([[1.2, -0.9], [0.5, -0.3]], 2, "L11"),
    "errors has no figure": lambda: ioxl.iobands(TABLE, [[0.1, 0.1], [0.1, None]]),
    'no region for "Factories"': lambda: ioxl.iofootprint(
        TABLE, "Wages", regions=[["Farms", "North"], ["Factories", None]]
    ),
    "none of table's sectors": lambda: ioxl.iospend(TABLE, {"Food": 1}, edited(edited(SUPPLY, 0, 1, "A"), 0, 2, "B")),
    "do not show who supplies them": lambda: ioxl.iospend(TABLE, {"Food": 1}, edited(SUPPLY, 2, 4, 0)),
    "collected is missing": lambda: ioxl.sutvat(USE, **LAW, part="gap"),
    "mark for a withheld figure": lambda: ioxl.sutvat(USE, 0.2, [["Households", 1], ["Shops", ".."]]),
    "Give the weights to VALUATION": lambda: ioxl.basicprices(USE, MATRIX, weights=1),
    "layer has several columns": lambda: ioxl.basicprices(USE, LAYERS, suppliers="Trade"),
    "totals has 2 columns": lambda: ioxl.valuation(USE, LAYERS),
    "Leave exempt out": lambda: ioxl.domesticuse(USE, MATRIX, "Exports"),
    "table is not symmetric": lambda: ioxl.iomerge(USE, {"Food": "A", "Fuel": "A", "Trade": "B"}, [1, 2, 4]),
    "needs a new sector": lambda: ioxl.ioreclass(TABLE, edited(LINKS, 2, 1, None)),
    "table has no labels": lambda: ioxl.ioreclass(FLOWS, [LINKS[0], [1, "Goods"], [2, "Goods"]]),
    "none of the table's columns": lambda: ioxl.ioreclass(
        USE, [LINKS[0], *([row[0], "Goods"] for row in USE[1:])], "columns"
    ),
    "no numbers for part 2": lambda: ioxl.iosplit(TABLE, "Farms", HALVES, [["", *HALVES], ["Wages", 100, None]]),
    "have both signs": lambda: ioxl.iosplit(TABLE, "Farms", HALVES, [["", *HALVES], ["Wages", 100, -5]]),
    '"Value added" is a subtotal': lambda: ioxl.iosplit(
        WITH_VALUE_ADDED, "Farms", HALVES, [["", *HALVES], ["Value added", 100, 500]]
    ),
    "not split": lambda: ioxl.splitlike(
        TABLE[:3], ioxl.iosplit(TABLE, "Farms", HALVES), dict.fromkeys(HALVES, "Farms"), {"Factories": 0.5}
    ),
    '"Mills" has no "Profit used"': lambda: ioxl.profittax(
        [HEADINGS, ["Mills", 90, 10, 8, 12, None, 3], ["Oil", 90, 10, 8, 12, 15, 3]], {"Mills": 200, "Oil": 50}
    ),
    "so it has no sales": lambda: ioxl.profittax([HEADINGS, ["Mills", 10, -10, -2, 12, 15, 3]], {"Mills": 200}),
    "schedule has only headings": lambda: ioxl.wagetax([[3, 1]], [400, 2000], [900], [10], [["Threshold", "Rate"]]),
}


@pytest.mark.parametrize("said", REFUSED)
def test_a_refusal_names_its_cause(said):
    with pytest.raises(ioxl.InputError) as caught:
        REFUSED[said]()
    assert said in str(caught.value) and len(str(caught.value)) <= 255


def test_typed_exports_pay_no_vat_and_bear_what_is_passed_on():
    """Factories are exempt, and pay 10% on 500 of their 2,000. The farms' price rises by 0.025 x 0.2 / 0.7575."""
    found = ioxl.taxburden(TABLE, 0.1, [[None, "Exports"], ["Farms", 100], ["Factories", 0]], "vat", exempt="Factories")
    assert found["Burden"].item() == pytest.approx(100 * 0.025 * 0.2 / DETERMINANT)


def test_parts_without_names_take_their_parents_with_a_number():
    found = ioxl.iosplit(TABLE, "Farms", [0.25, 0.75])
    assert found.loc["Output", ["Farms.1", "Farms.2"]].tolist() == [250, 750]


def test_bare_tables_are_decomposed_by_position():
    found = ioxl.iosda(COEFFICIENTS, COEFFICIENTS, [350, 1700], [700, 3400])
    np.testing.assert_allclose(found["Demand"], [*OUTPUT, 3000])


def test_baskets_that_are_named_by_code_can_be_shown_by_name():
    use = [[None, None, "A", "P3", "P6"], [None, None, "Farms", "Households", "Exports"]]
    use += [["01", "Food", 50, 240, 100], ["19", "Fuel", 30, 120, 40]]
    found = ioxl.vatreform(use, 0.2, 0.25, {"P3": 1}, baskets="P3", part="burden", labels="name")
    assert found.loc["Households", "Burden"] == pytest.approx(0.05 * 360 / 1.2)


@pytest.mark.parametrize(
    ("table", "output", "check", "said"),
    [
        (edited(TABLE, 1, 2, ".."), None, "Blanks read as zero", "withheld"),
        ([[15, 10], [120, 20]], [100, 300], "Transposed", "buy more than they produce"),
    ],
)
def test_iocheck_warns(table, output, check, said):
    found = ioxl.iocheck(table, output).loc[check]
    assert found["Status"] == "Warning" and said in found["Note"]
