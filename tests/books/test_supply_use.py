"""The supply-use template, filled in as a user would in LibreOffice."""

from pathlib import Path

import numpy as np
import pytest

import ioxl
from ioxl.books.templates import new
from tests.books.compare import saved
from tests.books.test_planted import STATE, unnoticed
from tests.functions.yearly_round.pairs import gdp, made_up, office, shaken

SUPPLY, USE = made_up(1, 6, 4)
GDP = USE[6:].sum(axis=None) + SUPPLY["Taxes"].sum()


def cells(table):
    return [
        ["", *table.columns],
        *([label, *row] for label, row in zip(table.index, table.to_numpy().tolist(), strict=True)),
    ]


def without_padding(rows):
    return [[cell for cell in row if cell != "#N/A"] for row in rows if row[1] != "#N/A"]


def listed(series):
    return [[label, float(value)] for label, value in series.items()]


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    return saved(new("supply-use", sectors=6).data, tmp_path_factory.mktemp("empty"))


@pytest.fixture
def book(calc, empty):
    with calc.open(empty) as opened:
        assert opened.value(STATE).startswith("To do")
        opened.write("ThisYear", 2024)
        yield opened


def test_a_year_and_a_slip_in_each_input(book):
    for sheet, table in (
        ("Supply", SUPPLY),
        ("Use", USE),
        ("'Other supply'", SUPPLY * 1.1),
        ("'Other use'", USE * 1.1),
    ):
        book.write(f"{sheet}!A5", cells(table))
    labels = [row[0] for row in book.read("SupplyTotals") if row[0]]
    assert labels == list(SUPPLY.columns.drop("Margins")) and book.value("Totals!I11") == USE["Households"].sum()
    book.write("Totals!B7", [[1.1 * SUPPLY[label].sum()] for label in labels])
    assert book.value(STATE).startswith("To do")
    book.write("Totals!F7", [[label, "", 0.1] for label in USE.columns.drop("Households")[::-1]] + [[""]])
    book.write("Fixed", [["Good 1", "Exports", 1.1 * USE.loc["Good 1", "Exports"]]])
    book.write("Sources!A7", [["Customs", "Good 2", "Exports", "", "", 1.1 * USE.loc["Good 2", "Exports"]]])
    book.write("Prices!A7", [[product, 1.05] for product in SUPPLY.index])
    book.write("Prices!D7", [["Good 1", 1.05], ["Good 2", 1.05], ["Good 3", 1.05]])
    book.write("Prices!G7", [["Good 3", 1.05]])
    book.write("'Earlier years'!A7", [[2022, GDP / 1.06, ""], [2023, GDP, GDP / 1.04]])
    assert book.value("GdpThisYear") == pytest.approx(1.1 * GDP, rel=1e-3)
    assert book.value("GDP!F9") == pytest.approx(1.1 / 1.05 - 1, abs=1e-3)
    spent = [row[1:3] for row in book.read("GDP!A10:C12")]  # consumption, capital formation and exports
    np.testing.assert_allclose(spent, np.outer(USE[["Households", "Inventories", "Exports"]].sum(), [1, 1.1]), 1e-3)
    assert "by all three approaches" in book.value("Summary!B6") and "rose by 5.00%" in book.value("Summary!B7")
    slips = [
        ("Supply!B6", 10 * SUPPLY.iloc[0, 0], "row Good 1, column Maker 1"),
        ("Use!C7", "many", "many"),
        ("Use!C12", 100, "column Maker 2"),  # wages
        ("'Other supply'!F7", 90_000, "row Good 2"),
        ("'Other use'!A6", "Total", "Good 1"),
        ("Totals!A7", "Maker 9", "Maker 9"),
        ("Totals!B8", 11 * SUPPLY["Maker 2"].sum(), "Totals"),
        ("Totals!C8", 0.1, "both a total and a growth rate"),
        ("Totals!F9", "Maker 9", "no figure for last year"),
        ("Totals!H11", -0.89, "Maker 2"),
        ("Totals!H11", "ten", "text for its growth"),
        ("Totals!L7", "Export", "Export"),
        ("Totals!M7", 100 * USE.loc["Good 1", "Exports"], "Exports"),
        ("Sources!B7", "Good 9", "Good 9"),
        ("Sources!F7", 11 * USE.loc["Good 2", "Exports"], "standard errors"),
        ("Errors!A7", "Importz", "Importz"),
        ("Errors!E7", 5, "type 0.05"),
        ("Errors!J7", "Importz", "use_price_errors"),
        ("Prices!B8", 0, "Good 2"),
        ("Prices!B8", 10.5, "Good 2"),
        ("Prices!E7", 0.105, "Good 1"),
        ("Prices!G7", "Good 9", "Good 9"),
        ("Prices!H7", 10.5, "Good 3"),
        ("Prices!H7", 1.5, "in volume"),
        ("'Earlier years'!B8", 1.2 * GDP, "for last year"),
        ("'Earlier years'!C8", 10 * GDP, "volume changes"),
        ("ThisYear", "last", "as a number"),
        ("Step", 0, "unit is 0"),
    ]
    assert unnoticed(book, slips) == []
    book.write("Prices!H7", 1.06)
    book.write("ChosenProduct", "Good 3")
    for tables, balance, rise in (
        ("Before balancing", "Together", pytest.approx(0.06)),
        ("Balanced", "Together", pytest.approx(0.055, abs=0.0045)),  # between the two prices
        ("Balanced", "Current prices first", pytest.approx(0.05, abs=2e-4)),  # but for its tax rate
    ):
        book.write("ChosenTables", tables), book.write("BothPrices", balance)
        assert {row[0]: row[-1] for row in book.read("ProductLines")}["Total use"] == rise


def test_first_estimates_are_balanced_as_they_are(book):
    book.write("Supply!A5", cells(shaken(SUPPLY, 1, 0.01)))
    book.write("Use!A5", cells(shaken(USE, 2, 0.02)))
    assert book.value(STATE) == "All checks pass."
    assert book.value("GdpThisYear") == pytest.approx(GDP, rel=0.02) and book.value("GDP!C17") == 0
    rounded = [row[1:] for row in without_padding(book.read("RoundedSupply"))[1:]]
    assert all(cell == round(cell) for row in rounded for cell in row) and rounded[-1][6] == 0  # the margins' total


def test_a_table_that_outgrows_its_block_is_reported_and_one_that_just_fills_it_is_not(book):
    for products, state in ((46, "Problem"), (44, "All checks pass.")):  # 46 rows hold headings and totals too
        supply, use = made_up(1, products, 4)
        book.clear("Supply"), book.clear("Use")
        book.fill({"Supply": cells(supply), "Use": cells(use[:products])})
        assert book.value(STATE).startswith(state)
        assert ("Starting supply is cut short" in book.value(STATE)) == (products == 46)


def test_a_pair_in_another_language_is_corrected_and_rolls_forward(book, calc, tmp_path):
    supply = SUPPLY.rename(columns={"Imports": "Ulko", "Taxes": "Verot"})
    use = USE.rename(columns={"Maker 4": "Neljä", "Households": "Koti"}).assign(Notes=USE["Exports"] ** 0.5)
    for sheet, table in (("Supply", supply), ("Use", use)):  # away from A5, and with blank lines
        rows = [[*row[:-1], "", row[-1]] for row in cells(table)]
        book.write(f"{sheet}!B7", [*rows[:-1], [""] * len(rows[0]), rows[-1]])
    assert book.value(STATE).endswith("Or correct the roles on the sheet Roles.")
    roles = {"Ulko": "imports", "Verot": "tax", "Notes": "ignore", "Neljä": "industry"}
    book.write("StatedRoles", [["", "", label, role] for label, role in roles.items()])
    assert book.value(STATE) == "All checks pass." and book.value("GdpThisYear") == pytest.approx(GDP)
    assert book.value("GDP!C10") == "" and book.value("GDP!C13") == pytest.approx(USE["Households"].sum())
    book.write("FinalUseGroups", [["Koti", "Consumption"]])
    path = tmp_path / "2025.xlsx"
    path.write_bytes(new("supply-use", sectors=6, last=book.save(tmp_path / "2024.xlsx")).data)
    with calc.open(path) as following:
        assert following.value(STATE).startswith("To do") and following.value("GdpThisYear") == ""
        following.write("SupplyGrowth", [[0.1]] * 6), following.write("UseGrowth", [[0.1]] * 7)
        assert following.value(STATE) == "All checks pass."
        assert following.value("GDP!C10") == pytest.approx(1.1 * USE["Households"].sum())


def test_the_other_vintage_is_corrected_on_its_own_sheet_of_roles(book):
    other = {"OtherSupply": 1.1 * SUPPLY.rename(columns={"Imports": "Ulko", "Taxes": "Verot"})}
    other["OtherUse"] = 1.1 * USE.assign(Notes=USE["Exports"] ** 0.5)
    book.fill({name: cells(table) for name, table in ({"Supply": SUPPLY, "Use": USE} | other).items()})
    assert book.value(STATE).endswith("Or correct the roles on the sheet Other roles.")
    roles = {"Ulko": "imports", "Verot": "tax", "Notes": "ignore"}
    book.write("OtherStatedRoles", [["", "", label, role] for label, role in roles.items()])
    assert book.value(STATE) == "All checks pass."
    assert book.read("GDP!C9:E9") == [[pytest.approx(GDP), "", pytest.approx(1.1 * GDP)]]
    assert [row[3] for row in book.read("OtherPairLayout") if row[2] == "Ulko"] == ["imports"]
    # Every cell is a tenth larger, under whichever label.
    wape = [book.read(f"{table}Revisions")[1][1] for table in ("Supply", "Use")]
    assert wape == pytest.approx([0.1 / 1.1] * 2)
    book.write("OtherStatedRoles", [["", "", "Ulkoo", "imports"]])
    assert "Ulkoo" in book.value(STATE) and "Other roles" in book.value(STATE)
    assert book.value("GdpThisYear") == pytest.approx(GDP)


@pytest.mark.slow
def test_two_years_in_a_row_on_an_offices_pair(calc, tmp_path, reference):
    supply, use = office(reference, "Croatia")
    first, path = gdp(supply, use)[0], saved(new("supply-use", sectors=65).data, tmp_path)
    for year, growth in ((2011, 1.04), (2012, 1.04**2)):
        with calc.open(path) as book:
            assert book.value(STATE).startswith("To do")
            if year == 2011:
                book.write("ThisYear", year)
                for sheet, table in (("Supply", supply), ("Use", use)):
                    book.write(f"{sheet}!A5", [["" if cell is None else cell for cell in row] for row in table])
                assert book.value(STATE) == "All checks pass."
            products = [row[0] for row in book.read("StartingSupply")[1:] if row[0].startswith("CPA")]
            book.write("OutputPrices", [[label, 1.01] for label in products])
            book.write(
                "Entries", [["supply", "CPA_A01", "A01", 50, "", "Own use"], ["", "CPA_A01", "P52", 50, "", "Kept"]]
            )
            for table in ("Supply", "Use"):
                labels = [row[0] for row in book.read(f"{table}Totals") if row[0]]
                book.write(f"{table}Growth", [["" if label.startswith("P3_S14") else 0.04] for label in labels])
            assert book.value("ThisYear") == year and book.value(STATE) == "All checks pass."
            assert book.value("Bridge!H6") == pytest.approx(50)
            assert book.value("GdpThisYear") == pytest.approx(growth * first, rel=1e-5)
            # SUT-RAS scales a negative cell the other way, so the products and their taxes do not all grow alike.
            assert book.value("GDP!F9") == pytest.approx(1.04 / 1.01 - 1, abs=1e-3)
            published = [without_padding(book.read(f"Rounded{own}")) for own in ("Supply", "Use")]
            assert np.ptp(gdp(*published)) == 0 and not ioxl.sutproduct(*published)["Gap"].any()
            chain = [row[0] for row in book.read("Chain")[1:] if isinstance(row[0], float)]
            assert chain == list(range(2010, year + 1))
            if year == 2011:
                path = tmp_path / "2012.xlsx"
                path.write_bytes(new("supply-use", sectors=65, last=book.save(tmp_path / "2011.xlsx")).data)


def test_an_unfinished_year_starts_no_other(empty):
    with pytest.raises(ioxl.InputError, match="not finished"):
        new("supply-use", last=empty)
    with pytest.raises(ioxl.InputError, match="no supply-use workbook"):
        new("supply-use", last=Path(__file__).with_name("frozen") / "demo-0.2.0.xlsx")
