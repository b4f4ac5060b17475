"""SUTCHECK. What it must find is the slip that was planted, and nothing in what an office published."""

import numpy as np
import pytest

import ioxl
from ioxl.cells.cutting import cut_block
from ioxl.data import brazil
from tests.functions.yearly_round.pairs import OFFICES, gdp, made_up, office, problems, shaken


def cause(supply, use):
    return ioxl.sutcheck(supply, use).loc["Likely cause"]


@pytest.mark.parametrize("name", OFFICES)
def test_published_pairs_pass(reference, name):
    report = ioxl.sutcheck(*office(reference, name))
    assert set(report["Status"]) <= {"OK", "Note", "Not checked"}, report.to_string()
    checked = ["Product balance", "Printed totals", *["Industry balance"] * ("IBGE" not in name)]
    assert (report.loc[checked, "Status"] == "OK").all()


def plant(tables, random):
    """A slip of 1% to 200% of its row's or its column's total, in a cell whose labels the two tables share."""
    which = int(random.integers(2))
    rows = tables[which]
    numbers = np.array([[cell if isinstance(cell, float) else np.nan for cell in row] for row in rows])
    matrix = cut_block(rows, "table", strict=False)
    other = cut_block(tables[1 - which], "table", strict=False)
    shared = {label.text for label in other.rows + other.columns if "tot" not in label.shown("both").casefold()}
    down = [i for i, label in enumerate(matrix.rows) if label.text in shared and matrix.filled[i].mean() > 0.5]
    across = [j for j in range(matrix.shape[1]) if np.count_nonzero(np.nan_to_num(matrix.values[down, j])) > 1]
    while True:
        i, j = int(random.choice(down)), int(random.choice(across))
        row, column = matrix.row_number(i) - 1, matrix.column_number(j) - 1
        largest = np.abs(np.nan_to_num([matrix.values[i], matrix.values[:, j]][random.integers(2)])).max()
        if not np.isnan(numbers[row, column]) and largest > 200:  # the line's total, which is printed
            break
    slip = np.ceil(largest * 10 ** random.uniform(-2, 0.3)) * random.choice([-1, 1])
    spoilt = [list(own) for own in rows]
    spoilt[row][column] += slip
    place = f"{('supply', 'use')[which]}, row {matrix.rows[i].text}, column {matrix.columns[j].text}"
    return (spoilt, tables[1]) if which == 0 else (tables[0], spoilt), " ".join(place.split()), slip


@pytest.mark.parametrize(
    ("name", "count"), [("Croatia", 12), ("Netherlands", 25), ("Rosstat", 8), ("IBGE", 15), ("BEA", 30)]
)
def test_a_planted_slip_is_named_where_totals_are_printed_both_ways(reference, name, count):
    random = np.random.default_rng(count)
    for _ in range(count):
        tables, place, slip = plant(office(reference, name), random)
        found = cause(*tables)
        assert found["Where"] == place
        assert found["Value"] == pytest.approx(slip, abs=15)


@pytest.mark.slow
@pytest.mark.parametrize("valuation", ["purchasers", "basic"])
def test_without_totals_every_slip_gets_what_the_gaps_determine_and_no_more(valuation):
    tables = made_up(3, 5, 4, valuation)
    for which, name in enumerate(("supply", "use")):
        for row, column in tables[which].stack().index:
            is_industry, is_product = column.startswith("Maker"), row.startswith("Good")
            if not is_product and not is_industry:
                continue
            spoilt = [table.copy() for table in tables]
            spoilt[which].loc[row, column] += 400
            where = cause(*spoilt)["Where"]
            if is_product and is_industry:  # more of an output is as less of the same input
                assert where == f"supply or use, row {row}, column {column}"
            elif (column == "Margins" and valuation == "purchasers") or row == "Taxes on products":
                assert where == f"{name}, row {row}, column {column}"
            elif is_industry:
                assert where == f"use, column {column}"
            elif valuation == "purchasers" or column not in ("Margins", "Taxes"):
                assert where == f"supply or use, row {row}"
            else:
                assert where in ("supply, column Margins", "row Taxes on products")


def test_the_output_row_tells_supply_from_use():
    supply, use = brazil.supply_table(20), brazil.use_table(20)
    right = use[4][7]
    use[4][7] *= 10
    found = cause(supply, use)
    assert found["Where"] == "use, row C, column F"
    assert f"{right:,.0f} would close" in found["Note"]


def test_two_slips_in_one_row_name_no_wrong_cell():
    supply, use = made_up(1)
    use.loc["Good 2", ["Maker 1", "Maker 4"]] += [700, 1900]
    report = ioxl.sutcheck(supply, use)
    assert report.loc["Product balance", "Where"] == "Good 2"
    assert report.loc["Industry balance", "Where"] == "Maker 4, Maker 1"
    assert report.loc["Likely cause", ["Status", "Where"]].tolist() == ["Warning", ""]


def test_two_slips_apart_are_both_named():
    supply, use = made_up(1)
    use.loc["Good 2", "Maker 1"] += 700
    use.loc["Good 5", "Maker 3"] += 1900
    assert cause(supply, use)["Where"].split("; ") == [
        "supply or use, row Good 5, column Maker 3",
        "supply or use, row Good 2, column Maker 1",
    ]


@pytest.mark.parametrize("seed", range(5))
def test_rounding_each_cell_by_itself_passes_with_no_tolerance(seed):
    supply, use = ((table / 37).round() for table in made_up(seed, 40, 30))
    assert (supply.sum(axis=1) != use.iloc[:40].sum(axis=1)).any()
    assert not problems(supply, use, 0)


def test_tables_rounded_to_hundreds_are_allowed_that_rounding():
    supply, use = (table.round(-2) for table in made_up(0, 40, 30))
    assert not problems(supply, use, 0)


def test_a_table_that_adds_up_exactly_is_allowed_no_rounding():
    supply, use = made_up(0, 40, 30)
    use.loc["Good 3", "Households"] += 3
    assert not problems(supply, use)
    assert problems(supply, use, 0)["Product balance"]["Where"] == "Good 3"


def test_first_estimates_are_sent_to_balancing():
    supply, use = made_up(2)
    assert "SUTBALANCE" in cause(shaken(supply, 1), shaken(use, 2))["Note"]


def test_other_units():
    supply, use = made_up(2)
    assert "same units" in cause(supply * 10, use)["Note"]
    assert "same units" in ioxl.sutcheck(supply * 1000, use).loc["Layout", "Note"]


def test_another_classification_is_reported_with_its_lines():
    supply, use = made_up(2)
    report = ioxl.sutcheck(supply, shaken(use, 1).rename({"Good 4": "Fish"}))
    assert report.loc["Layout", "Status"] == "Fail" and "Good 4" in report.loc["Layout", "Note"]


def test_a_product_that_is_only_imported_is_not_lost():
    supply, use = made_up(2)
    supply.loc["Bananas"] = 0.0
    supply.loc["Bananas", "Imports"] = 900
    assert "Bananas" in problems(supply, use)["Layout"]["Note"]


def test_a_product_whose_outputs_nearly_cancel_is_not_lost():
    supply, use = made_up(2)
    supply.loc["Scrap"] = 0.0
    supply.loc["Scrap", ["Maker 1", "Maker 2"]] = [1000, -700]
    assert "Scrap" in problems(supply, use)["Layout"]["Note"]
    with pytest.raises(ioxl.InputError, match='300 in the row "Scrap"'):
        gdp(supply, use)


def test_an_industry_that_use_has_lost_is_not_taken_for_a_tax():
    supply, use = made_up(2, valuation="basic")
    for kept in (supply, supply.iloc[:, :7]):
        assert "Maker 7" in problems(kept, use.drop(columns="Maker 7"))["Layout"]["Note"]


def test_wages_alone_are_not_taken_for_value_added():
    supply, use = made_up(2)
    report = ioxl.sutcheck(supply, use.drop("Operating surplus"))
    assert report.loc[["Product balance", "Industry balance"], "Status"].tolist() == ["OK", "Not checked"]


def test_subsidies_printed_as_positive():
    supply, use = made_up(4)
    subsidies = np.arange(9) * 40.0
    supply = supply.assign(Taxes=supply["Taxes"] + subsidies, Subsidies=subsidies)
    use.loc["Subsidies on production"] = [*range(100, 800, 100), 0, 0, 0]
    use.loc["Operating surplus"] += use.loc["Subsidies on production"]
    assert not problems(supply, use)
    assert ioxl.sutcheck(supply, use).loc["Industry balance", "Status"] == "OK"


def test_subsidies_printed_as_positive_under_an_unknown_label():
    supply, use = made_up(4, 20)
    subsidies = np.arange(20) * 4.0
    printed = supply.assign(Taxes=supply["Taxes"] + subsidies, Tukipalkkiot=subsidies)
    assert not problems(printed, use)
    np.testing.assert_allclose(gdp(printed, use), gdp(supply, use))


@pytest.mark.parametrize("valuation", ["purchasers", "basic"])
@pytest.mark.parametrize("has_subsidies", [False, True])
def test_a_row_of_vat_that_supply_lacks_counts_in_gdp(valuation, has_subsidies):
    supply, use = made_up(4, 20, valuation=valuation)
    before, vat = gdp(supply, use), 3000
    if has_subsidies:
        subsidies = np.arange(20) * 40.0
        supply = supply.assign(Taxes=supply["Taxes"] + subsidies, Subsidies=subsidies)
    use.loc["VAT"] = 0.0
    use.loc["VAT", "Households"] = vat
    use = use.loc[[*use.index[:20], "VAT", *use.index[20:-1]]]
    assert not problems(supply, use)
    np.testing.assert_allclose(gdp(supply, use), before + vat)  # households pay it, and nothing else moves


def margins_in_a_row(supply):
    """The margin's output leaves the last product for a row of its own."""
    earned = -supply["Margins"].iloc[-1]
    supply.loc["Distribution"] = 0.0
    supply.iloc[-2:, 6] += [-earned, earned]
    supply.iloc[-2:, 8] += [earned, -earned]
    return supply


def test_margins_in_a_row_of_their_own():
    supply, use = made_up(4)
    before = gdp(supply, use)
    supply = margins_in_a_row(supply)
    assert not problems(supply, use)
    np.testing.assert_allclose(gdp(supply, use), before)
    use.iloc[2, 7] += 900
    assert "Good 3" in cause(supply, use)["Where"]
    assert not problems(*(ioxl.sutbalance(supply, use, part) for part in ("supply", "use")))


def test_margins_in_a_row_need_purchasers_prices():
    supply, use = made_up(4, 20, valuation="basic")
    with pytest.raises(ioxl.InputError, match='a row of their own, "Distribution"'):
        ioxl.sutbalance(margins_in_a_row(supply), use, "use")
    np.testing.assert_array_equal(gdp(margins_in_a_row(supply), use), gdp(supply, use))


def test_belgiums_gdp_is_that_of_its_table_at_basic_prices(reference):
    basic = ioxl.read(reference / "offices/FPB_Belgium_2015.xlsx#tbl_5")
    total = {row[0]: row for row in basic}
    printed = total["B.1g"][66] + total["D.211"][75] + total["D.21*-D.31"][75]
    np.testing.assert_allclose(gdp(*office(reference, "Belgium")), printed, atol=0.5)


def test_a_text_file_with_zero_led_codes_on_both_axes(reference):
    folder = reference / "answers" / "ibge_2018_2019"
    assert not problems(ioxl.read(folder / "supply_2019.csv"), ioxl.read(folder / "use_2019.csv"))


@pytest.mark.parametrize(
    ("name", "table", "row", "column", "slip"),
    [
        ("Croatia", 1, "CPA_M72", "T", 2e6),  # the industry with the office's own largest gap
        ("BEA", 1, "17", "F050", 650_000),  # a row with no supply, whose uses no longer cancel
        ("IBGE", 0, "35001", "5980", -390_000),  # more than the product's whole supply
    ],
)
def test_slips_in_awkward_lines(reference, name, table, row, column, slip):
    tables = [[list(own) for own in rows] for rows in office(reference, name)]
    matrix = cut_block(tables[table], "table", strict=False)
    i, j = matrix.row_number(matrix.rows.find(row)), matrix.column_number(matrix.columns.find(column))
    tables[table][i - 1][j - 1] += slip
    assert cause(*tables)["Where"] == f"{('supply', 'use')[table]}, row {row}, column {column}"
