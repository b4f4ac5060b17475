"""IOSPEND against the accounting identity, and against numpy on the parts that the supply table was made from."""

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl.data import brazil
from ioxl.functions.textbook import TABLE
from tests import offices
from tests.generator.economies import CLOSURE, cells, economy

LEAKS = ["Taxes on the purchases", "Imports bought directly"]


def supply_for(made, seed):
    """Eight products for six industries. The last product is trade."""
    random = np.random.default_rng(seed)
    products = [f"Good {letter}" for letter in "abcdefgh"]
    supply = pd.DataFrame(random.dirichlet(np.ones(8), 6).T * made.output, products, made.codes)
    output = supply.sum(axis=1)
    margins = random.dirichlet(np.ones(7)) * output.iloc[-1] / 2
    return supply.assign(
        Imports=output * random.random(8), Margins=[*margins, -margins.sum()], VAT=output * random.uniform(-0.1, 0.3, 8)
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_package_equals_the_value_added_taxes_and_imports_that_it_causes(seed):
    made = economy(seed)
    supply = supply_for(made, seed)
    package = pd.DataFrame(np.random.default_rng(seed).normal(50, 40, (3, 2)), supply.index[[7, 0, 3]], ["A", "B"])
    found = ioxl.iospend(made.table, package, supply, list(made.primary.index))
    np.testing.assert_allclose(found.loc[[*LEAKS, *made.primary.index]].sum(), package.sum())


def test_buying_the_whole_supply_demands_each_industrys_output():
    made = economy(1)
    supply = supply_for(made, 1)
    found = ioxl.iospend(made.table, supply.sum(axis=1), supply).iloc[:, 0]
    expected = [supply["VAT"].sum(), supply["Imports"].sum(), made.output.sum(), (made.inverse @ made.output).sum()]
    np.testing.assert_allclose(found.iloc[1:], expected)
    closed = ioxl.iospend(made.table, supply.sum(axis=1), supply, **CLOSURE).loc["Output"]
    np.testing.assert_allclose(closed, np.linalg.solve(np.eye(7) - made.closed[0], [*made.output, 0])[:-1].sum())


def test_totals_and_subsidies_printed_as_positive_change_nothing():
    made = economy(2)
    supply = supply_for(made, 2)
    printed = supply.assign(VAT=supply["VAT"] + 7, Subsidies=7.0, **{"Total supply": supply.sum(axis=1)})
    printed.insert(6, "Total", supply[made.codes].sum(axis=1))
    printed.loc["Total"] = printed.sum()
    found, expected = (ioxl.iospend(made.table, {"Good b": 100}, given) for given in (cells(printed), supply))
    np.testing.assert_allclose(found, expected)


def test_the_identity_on_real_tables(country):
    package = pd.DataFrame([[100.0, 0], [50, 0], [25, 10]], country.products, ["Mixed", "Food"])
    found = ioxl.iospend(country.table, package, country.supply, country.primary)
    np.testing.assert_allclose(found.loc[[*LEAKS, *country.primary]].sum(), [175, 10])
    assert (found.loc[LEAKS, "Mixed"] > 0).all()


def test_croatias_fuel_is_split_as_its_row_of_the_supply_table(reference):
    supply = offices.read(reference, offices.CROATIA, None, "A1:CF79")
    [fuel] = [row for row in supply if row[0] == "CPA_C19"]
    output, *_, imports, _, margins, taxes, total = fuel[67:77]
    assert round(output / total, 2) == 0.41
    found = ioxl.iospend(offices.croatia(reference), {"CPA_C19": total}, supply).iloc[1:4, 0]
    np.testing.assert_allclose(found, [taxes, imports, output + margins])


def test_belgiums_row_of_trade_margins_goes_to_the_products_that_hold_it_in_the_symmetric_table(reference):
    table, supply = (offices.read(reference, "FPB_Belgium_2015.xlsx", f"tbl_{sheet}") for sheet in (10, 1))
    made, whole = ({row[0]: row for row in own} for own in (supply, table))
    output, margins, total = (made["20"][k] for k in (-9, -4, -1))
    trade = {code: whole[code][-1] - made[code][-9] for code in ("45", "46", "47")}
    demand = {"20": output} | {code: margins * own / sum(trade.values()) for code, own in trade.items()}
    found = ioxl.iospend(table, {"20": total}, supply).loc["Output"].iloc[0]
    assert found == pytest.approx(ioxl.ioimpact(table, demand).loc["Total", "Total"])


def test_ibges_supply_table_with_its_margins_in_front(reference):
    supply = offices.read(reference, offices.BRAZIL, "01")
    rice = next(row for row in supply if row[0] == "01911")
    table = economy(0, 67).table
    codes = [str(cell).split()[0] for cell in next(row for row in supply if str(row[7]).startswith("0191"))[7:74]]
    names = dict(zip(economy(0, 67).codes, codes, strict=True))
    found = ioxl.iospend(table.rename(index=names, columns=names), [["01911", rice[2]]], supply).iloc[1:3, 0]
    np.testing.assert_allclose(found, [rice[5], [cell for cell in rice if cell != ""][-1]])


@pytest.mark.parametrize(
    ("package", "change", "said"),
    [
        ({"Good z": 1}, None, 'no product "Good z".*Use a code or name'),
        ({"Good a": 1, "Tanks": 1}, None, 'no product "Tanks"'),
        ({"Good a": 1}, lambda s: s.drop(columns="Imports"), "no column of imports"),
        ({"Good a": 1}, lambda s: s.drop(columns=["Margins", "VAT"]), "no column of margins or taxes"),
        ({"Good a": 1}, lambda s: s.assign(Margins=s["Margins"].abs()), "add up to .* not 0"),
        ({"Good a": 1}, lambda s: s.rename(columns={"S3": "Mines"}), 'no column for "S3"'),
        ({"Good a": 1}, lambda s: s.to_numpy(), "matched by their labels"),
        ({"Good a": 1}, lambda s: s.mul([0, 1, 1, 1, 1, 1, 1, 1], axis=0).drop(columns="Margins"), "has none"),
    ],
)
def test_refusals(package, change, said):
    made = economy(3)
    supply = supply_for(made, 3)
    with pytest.raises(ioxl.InputError, match=said):
        ioxl.iospend(made.table, package, change(supply) if change else supply)


def test_flows_that_include_imports_are_refused(reference):
    total = offices.read(reference, offices.CROATIA, None, "A429:CF515")
    with pytest.raises(ioxl.InputError, match=r"include imports.*DOMESTICUSE"):
        ioxl.iospend(total, {"CPA_F": 1}, offices.read(reference, offices.CROATIA, None, "A1:CF79"))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_column_of_imports_is_refused_whichever_its_sign(sign):
    made = economy(4)
    table, imports = made.table, made.final["Exports"] * np.linspace(0.2, 0.7, 6)
    table = table.drop("Imports").assign(Households=made.final["Households"] + imports, Imports=sign * imports)
    with pytest.raises(ioxl.InputError, match=r"include imports.*DOMESTICUSE"):
        ioxl.iospend(table, {"Good a": 1}, supply_for(made, 4))


@pytest.mark.slow
def test_industries_are_told_from_products_with_the_same_codes():
    supply, table = brazil.supply_table(20), brazil.symmetric_table(20)
    made = np.array([[cell or 0 for cell in row[2:22]] for row in supply[2:]])
    whole = {row[0]: sum(cell or 0 for cell in row[2:]) for row in supply[2:]}
    expected = ioxl.ioimpact(table, made.sum(axis=0)).loc["Total", "Total"]
    assert ioxl.iospend(table, whole, supply).loc["Output"].item() == pytest.approx(expected)


@pytest.mark.parametrize(("buyer", "average"), [("P3_S14", -0.31), ("P51", 0.44), ("P6", 21.59)])
def test_a_buyers_own_basket_bears_the_tax_that_the_office_shows_for_it(reference, buyer, average):
    """Croatia's use table has the basket at purchasers' prices, and its symmetric table the answer."""
    table, supply = offices.croatia(reference), offices.read(reference, offices.CROATIA, None, "A1:CF79")
    use = offices.read(reference, offices.CROATIA, None, "A84:CF152")
    column = next(row.index(buyer) for row in table if buyer in row)
    basket = [[row[0], row[column]] for row in use[4:68] if row[0] not in ("CPA_G46", "CPA_G47")]
    true = np.array([next(row[column] for row in table if row[0] == code) for code in ("D21_M_D31", "DP6A")])
    own, usual = (ioxl.iospend(table, basket, supply, buyer=name).loc[LEAKS].iloc[:, 0] for name in (buyer, None))
    assert round(usual.iloc[0] / true[0] - 1, 2) == average
    assert (np.abs(own / true - 1) < [0.05, 0.17]).all()  # as the manual says


def test_a_buyer_with_twice_the_tax_and_no_imports():
    """By hand: the averages put taxes of 50 x 0.1 + 400 x 0.05 = 25 on its domestic purchases, and it pays 50."""
    table = [[*row] for row in TABLE]
    table[3][3] = 50
    supply = [[None, "Farms", "Factories", "Imports", "Taxes"], ["Food", 1000, 0, 500, 150], ["Goods", 0, 2000, 0, 100]]
    found = ioxl.iospend(table, {"Food": 120}, supply, buyer="Households").iloc[1:4, 0]
    np.testing.assert_allclose(found, [20, 0, 100])
    with pytest.raises(ioxl.InputError, match="shows no taxes under"):
        ioxl.iospend(table, {"Food": 120}, supply, buyer=[1, 2])


def test_households_own_purchases_bear_taxes_and_imports_in_the_closed_model():
    """Round by round: wages are spent as the table's column is, taxes and imports included."""
    made = economy(5)
    table, supply = made.table.astype(float), supply_for(made, 5)
    table.loc[["Taxes", "Imports"], "Households"] = 70.0, 110.0
    budget = 2 * made.primary.loc["Wages"].sum()
    closure = {"income": "Wages", "consumption": "Households", "household_total": budget}
    found = ioxl.iospend(table, {"Good a": 100}, supply, "Wages", **closure).iloc[:, 0]
    wages = made.primary.loc["Wages"].to_numpy() / made.output @ made.inverse
    rounds = sum((wages @ made.final["Households"] / budget) ** k for k in range(200))
    earned = ioxl.iospend(table, {"Good a": 100}, supply, "Wages").iloc[-1, 0] * rounds
    assert list(found.index[-3:]) == ["Wages", "Taxes on induced purchases", "Imports in induced purchases"]
    np.testing.assert_allclose(found.iloc[-3:], earned * np.array([1, 70 / budget, 110 / budget]))
    by_sector = ioxl.taxmult(table, "Taxes", **closure)
    np.testing.assert_allclose(by_sector["On households' purchases"], wages * rounds * 70 / budget)
    typed = closure | {"consumption": made.final["Households"] * 0.9}
    assert ioxl.taxmult(table, "Taxes", **typed).iloc[:, -1].isna().all()
    assert ioxl.iospend(table, {"Good a": 100}, supply, **typed).iloc[-2:, 0].isna().all()
