"""SUTLAYERS on an economy that is built from its domestic use upwards, so that every matrix is known."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl.data import brazil
from tests.functions.compiling.test_published import BEA, CROATIA, IBGE, ROSSTAT, block
from tests.generator.economies import cells, supply_and_use

KAZAKHSTAN = "BNS_Kazakhstan_2024.xlsx"
PRODUCTS = ["Retail", "Wholesale", "Freight", "Food", "Metal", "Fuel", "Cloth"]
MAKERS = ["Shops", "Hauliers", "Mills"]
USES = [*MAKERS, "Households", "Exports"]


def economy(seed=0):
    """Each cell has its own rates, the same whatever the seed; the uses differ. The first three supply the margins."""
    rates, rng = np.random.default_rng(99), np.random.default_rng(seed)
    goods = np.arange(7)[:, None] >= 3
    priced = rng.uniform(600, 900, (7, 5)) * np.where(goods, 1, 0.2)
    trade, freight, vat, duty, imports = (
        priced * goods * rates.uniform(0, most, (7, 5)) * rates.uniform(0.2, 1, (7, 1))
        for most in (0.2, 0.05, 0.15, 0.05, 0.3)
    )
    earned, retail = np.zeros((7, 5)), np.array([0.1, 0.1, 0.1, 0.9, 0])
    earned[:3] = trade.sum(axis=0) * retail, trade.sum(axis=0) * (1 - retail), freight.sum(axis=0)
    basic = priced - trade - freight - vat - duty + earned
    domestic = basic - imports
    made = domestic.sum(axis=1)[:, None] * rng.dirichlet([90] * 3, 7)
    added = np.append(made.sum(axis=0) - priced[:, :3].sum(axis=0), [0, 0])

    def use(values, **rows):
        frame = pd.DataFrame(values, PRODUCTS, USES)
        return pd.concat([frame, pd.DataFrame(rows, USES).T]) if rows else frame

    is_trade = np.arange(7)[:, None] < 2
    whole = {"Trade margins": trade - earned * is_trade, "Transport margins": freight - earned * ~is_trade}
    layers = {"Imports": imports, **whole, "VAT": vat, "Duty": duty}
    taxes, value_added = {"VAT": vat.sum(axis=0), "Duty": duty.sum(axis=0)}, {"Value added": added}
    return SimpleNamespace(
        supply=pd.DataFrame(made, PRODUCTS, MAKERS).assign(**{name: m.sum(axis=1) for name, m in layers.items()}),
        use=use(priced, **value_added),
        basic=use(basic, **taxes, **value_added),
        domestic=use(domestic, **taxes, Imports=imports.sum(axis=0), **value_added),
        paid=[use(trade), use(freight)],
        margins=list(map(use, whole.values())),
        taxes=[use(vat), use(duty)],
        imports=use(imports),
    )


def stacked(*frames):
    return [row for frame in frames for row in cells(frame)]


def matrices(year):
    return {"margins": stacked(*year.margins), "taxes": stacked(*year.taxes), "imports": cells(year.imports)}


def same(found, expected):
    pd.testing.assert_frame_equal(found, expected, check_names=False, atol=1e-8, rtol=0)


def sources(*tables, **given):
    return list(ioxl.sutlayers(*tables, "sources", **given)["Spread by"])


NOW, THEN = economy(), economy(1)


def test_this_years_matrices_give_each_stage_in_any_order():
    given = matrices(NOW) | {"taxes": stacked(*NOW.taxes[::-1])}
    same(ioxl.sutlayers(NOW.supply, NOW.use, "basic", **given), NOW.basic)
    same(ioxl.sutlayers(NOW.supply, NOW.use, **given), NOW.domestic)
    assert sources(NOW.supply, NOW.use, **given) == ["matrix"] * 5


def test_a_layer_may_come_in_parts_and_several_in_one_matrix():
    vat, duty = NOW.taxes
    part = vat * np.linspace(0.1, 0.9, 7)[:, None]
    given = matrices(NOW) | {"margins": sum(NOW.margins), "taxes": stacked(part, duty, vat - part)}
    same(ioxl.sutlayers(NOW.supply, NOW.use, **given), NOW.domestic)
    found = ioxl.sutlayers(NOW.supply, NOW.use, **given | {"taxes": vat + duty})
    same(found.loc[PRODUCTS], NOW.domestic.loc[PRODUCTS])
    np.testing.assert_allclose(found.loc[["VAT", "Duty"]].sum(), (vat + duty).sum())
    np.testing.assert_allclose(found.loc[["VAT", "Duty"]].sum(axis=1), NOW.supply[["VAT", "Duty"]].sum())


def test_margins_without_their_suppliers_are_exact_but_for_the_division_between_those():
    given = matrices(NOW) | {"margins": stacked(*(paid[3:] for paid in NOW.paid))}
    gaps = ioxl.sutlayers(NOW.supply, NOW.use, **given) - NOW.domestic
    np.testing.assert_allclose([*gaps[2:].to_numpy(), gaps[:2].sum()], 0, atol=1e-8)
    np.testing.assert_allclose(gaps.sum(axis=1), 0, atol=1e-8)
    assert sources(NOW.supply, NOW.use, **given)[:2] == ["matrix, suppliers by rule", "matrix"]


def test_a_layer_with_no_matrix_goes_by_rule():
    with pytest.raises(ioxl.InputError, match=r'who pays "VAT".*SUTVAT'):
        ioxl.sutlayers(NOW.supply, NOW.use, taxes=NOW.taxes[1])
    assert sources(NOW.supply, NOW.use, taxes=NOW.taxes[1], weights=1) == ["rule", "rule", "rule", "matrix", "rule"]
    found = ioxl.sutlayers(NOW.supply, NOW.use, taxes=NOW.taxes[1], weights=1)
    shares = NOW.use[:7].div(NOW.use[:7].sum(axis=1), axis=0)
    np.testing.assert_allclose(found.loc["VAT"], NOW.supply["VAT"] @ shares)
    np.testing.assert_allclose(found.loc["Duty"], NOW.domestic.loc["Duty"])


def test_with_no_matrix_it_is_the_two_steps_by_rule():
    supply, use, weights = brazil.supply_table(20), brazil.use_table(20), brazil.valuation_weights()
    steps = ioxl.domesticuse(ioxl.basicprices(use, supply, weights=weights), supply, "P6")
    same(ioxl.sutlayers(supply, use, weights=weights, exempt="Exports"), steps)


@pytest.mark.parametrize("stage", ["basic", "domestic"])
def test_nothing_comes_out_twice(stage):
    same(ioxl.sutlayers(NOW.supply, getattr(NOW, stage), **matrices(NOW)), NOW.domestic)
    assert sources(NOW.supply, getattr(NOW, stage))[:4] == ["already out"] * 4


def test_imports_as_a_negative_final_use_stay_in_unless_their_matrix_is_given():
    use = NOW.basic.assign(Imports=-NOW.supply["Imports"]).fillna(0)
    same(ioxl.sutlayers(NOW.supply[MAKERS], use), use)
    assert sources(NOW.supply[MAKERS], use) == ["not in supply", "not in supply", "left in"]
    same(ioxl.sutlayers(NOW.supply[MAKERS], use, imports=NOW.imports), NOW.domestic)


def test_a_benchmark_with_this_years_rates_gives_this_years_table_in_any_unit():
    given = {
        name: [[c / 1000 if isinstance(c, float) else c for c in row] for row in rows]
        for name, rows in matrices(THEN).items()
    }
    same(ioxl.sutlayers(NOW.supply, NOW.use, **given, benchmark=THEN.use / 1000), NOW.domestic)
    report = ioxl.sutlayers(NOW.supply, NOW.use, "sources", **given, benchmark=THEN.use / 1000)
    assert set(report["Spread by"]) == {"benchmark"} and report["Misfit"].max() < 1e-9


def test_without_its_use_table_a_benchmark_gives_each_rows_shares():
    found = ioxl.sutlayers(NOW.supply, NOW.use, **matrices(NOW) | {"imports": THEN.imports}, earlier="imports")
    expected = THEN.imports[3:].mul(NOW.supply["Imports"][3:] / THEN.imports[3:].sum(axis=1), axis=0)
    same(NOW.basic[3:7] - found[3:7], expected)


def test_a_benchmark_takes_no_more_than_a_use_holds_and_a_new_product_goes_by_rule():
    supply = [["", "Mills", "Imports"], ["Grain", 30, 90], ["Flour", 80, 20]]
    use = [["", "Mills", "Households", "Exports"], ["Grain", 50, 60, 10], ["Flour", 10, 50, 40]]
    then = [use[0], ["Grain", 40, 10, 0], ["Flour", 0, 0, 0]]
    found = ioxl.sutlayers(supply, use, imports=then, earlier="all")
    # By hand: mills would import 72 of their 50 of grain, so households take the other 22 beside their own 18.
    np.testing.assert_allclose(found, [[0, 20, 10], [8, 40, 32], [52, 50, 8]], atol=1e-9)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"taxes": stacked(*THEN.taxes)}, "taxes: the row of .* say so in earlier"),
        ({"margins": stacked(*NOW.taxes)}, "margins: the row of"),
        ({"imports": NOW.imports * 1000}, "imports: the row of"),
        ({"imports": NOW.imports.drop(columns="Exports")}, "imports: the row of"),
        ({"imports": NOW.imports.rename({"Fuel": "Petrol"})}, 'lists "Petrol"'),
        ({"imports": NOW.imports.rename(columns={"Mills": "Works"})}, "has the column .?Works"),
        ({"imports": np.ones((3, 3))}, "imports is 3 by 3"),
        ({"imports": NOW.imports, "earlier": "import"}, 'earlier is "import"'),
        ({"imports": NOW.imports, "earlier": "taxes"}, "no matrix of taxes"),
        ({"benchmark": THEN.use}, "no matrix of margins, taxes or imports"),
        ({"imports": THEN.imports, "benchmark": THEN.use.drop(columns="Mills")}, "benchmark lacks the uses"),
        ({"imports": THEN.imports, "benchmark": THEN.use.drop("Fuel")}, "benchmark lacks the products"),
        ({"imports": THEN.imports.assign(**{"Total use": 50.0}), "earlier": "all"}, "imports: the row .* its total"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(ioxl.InputError, match=message):
        ioxl.sutlayers(NOW.supply, NOW.use, **given, weights=1)


def test_a_matrix_needs_its_column_in_supply():
    with pytest.raises(ioxl.InputError, match="supply has no column of taxes"):
        ioxl.sutlayers(NOW.supply[[*MAKERS, "Imports"]], NOW.basic, taxes=NOW.taxes[0])


def test_ibges_seven_matrices_give_its_domestic_use_and_so_they_do_as_a_benchmark(office):
    def sheets(*names):
        return [row for name in names for row in office(f"{IBGE}#{name}")]

    given = {"margins": sheets("10", "07", "09", "08"), "taxes": sheets("05", "06"), "imports": sheets("04")}
    for benchmark in (None, sheets("02")):
        found = ioxl.sutlayers(sheets("01"), sheets("02"), **given, benchmark=benchmark)
        gaps, carriers = found.iloc[:127, :67] - block(office(f"{IBGE}#03!D6:BR132")), ["49001", "50001"]
        np.testing.assert_allclose([*gaps.drop(carriers).to_numpy(), gaps.loc[carriers].sum()], 0, atol=1e-6)


def test_rosstats_matrices_give_its_domestic_use(office):
    supply, expected = office(f"{ROSSTAT}#ТР "), block(office(f"{ROSSTAT}#М-отеч!D5:CW210"))
    imports, taxes = office(f"{ROSSTAT}#М-имп"), office(f"{ROSSTAT}#М-чистнал")
    found = ioxl.sutlayers(supply, office(f"{ROSSTAT}#ТИоц"), imports=imports)
    np.testing.assert_allclose(found.iloc[:206, :98], expected, atol=1.5)  # three figures, each rounded to a million
    margins = office(f"{ROSSTAT}#М-торг") + office(f"{ROSSTAT}#М-трансп")
    found = ioxl.sutlayers(supply, office(f"{ROSSTAT}#ТИцп"), "domestic", margins, taxes, imports)
    suppliers = (block(office(f"{ROSSTAT}#ТР !DA5:DB210")) < 0).any(axis=1)
    np.testing.assert_allclose(found.iloc[:206, :98][~suppliers], expected[~suppliers], atol=3)  # six such figures
    ours, theirs = (ioxl.iomult(ioxl.symmetric(supply, use, "D")) for use in (found, office(f"{ROSSTAT}#М-отеч")))
    assert 0.003 < np.abs(ours["Total"].to_numpy() / theirs["Total"].to_numpy() - 1).max() < 0.004  # as in the manual


def test_the_beas_use_table_comes_back_as_it_is(office):
    found = ioxl.sutlayers(office(f"{BEA}#IOMakeSector"), office(f"{BEA}#IOUseSector"))
    np.testing.assert_array_equal(found.iloc[:17, :15], block(office(f"{BEA}#IOUseSector!C6:Q22")))


@pytest.mark.parametrize(
    ("supply", "use"),
    [(f"{CROATIA}#A1:CF80", f"{CROATIA}#A84:CF167"), ("naio_10_cp15_NL_2019.json", "naio_10_cp16_NL_2019.json")],
)
@pytest.mark.parametrize("labels", ["code", "both"])
def test_a_subtotals_code_stands_for_its_parts_after_it_was_dropped(office, supply, use, labels):
    basic = ioxl.basicprices(office(use), office(supply), weights=1, labels=labels)
    parts = [column for column in basic.columns if column.startswith("P3_")]
    assert len(parts) == 3 and not any(column.split(":")[0] == "P3" for column in basic.columns)
    totals = pd.Series(1.0 * (basic.iloc[:65, :65].sum(axis=1) > 9), basic.index[:65])
    by_parts = ioxl.valuation(basic, totals, [parts, [0, 0, 0]])
    assert by_parts.to_numpy().any()
    same(ioxl.valuation(basic, totals, [["P3"], [0]]), by_parts)
    found = ioxl.domesticuse(basic, totals, "P6")
    assert not found.loc["Imports"].filter(like="P6_").any() and found.loc["Imports"].filter(like="P3_").any()
    with pytest.raises(ioxl.InputError, match='no column "P62"'):
        ioxl.domesticuse(basic, totals, "P62")


def test_surveyed_sales_may_name_a_dropped_subtotal(office):
    table = ioxl.symmetric(office(f"{CROATIA}#A1:CF80"), office(f"{CROATIA}#A260:CF345"))
    parts, exports = {"Wine": 0.5, "Grain": 0.5}, [column for column in table.columns if column.startswith("P6_")]
    by_parts, whole = (
        ioxl.iosplit(table, "CPA_A01", parts, row_weights=[["", *parts], *([buyer, 3, 1] for buyer in buyers)])
        for buyers in (exports, ["P6"])
    )
    same(whole, by_parts)
    assert (whole.loc["Wine", exports] > 2 * whole.loc["Grain", exports]).all()


@pytest.mark.parametrize("use", ["2.", "6."])
def test_kazakhstans_use_tables_go_on_below_output_and_give_its_domestic_use(office, use):
    """Its supply table also has net taxes beside gross taxes and subsidies."""
    supply, table, trade, transport, taxes, imports = (
        office(f"{KAZAKHSTAN}#{sheet}") for sheet in ("1.", use, "3.", "4.", "5.", "7.")
    )
    assert not {"Fail", "Warning"} & set(ioxl.sutcheck(supply, table)["Status"])
    found = ioxl.sutlayers(supply, table, "domestic", trade + transport, taxes, imports)
    np.testing.assert_allclose(found.iloc[:68, :68], block(office(f"{KAZAKHSTAN}#8.!D7:BS74")), atol=1e-3)
    assert found.loc[["Чистые налоги на продукты", "Imports"]].sum(axis=1).tolist() == [8_286_490_200, 35_189_319_089]


VAT_RATES, NONDEDUCTIBLE = [["Product 2", 0.1], ["All others", 0.2]], [["Households", 1], ["Maker 3", 0.5]]


def taxed_by_law():
    """VAT is added to known purchases without it. Supply has one column for it and for the other taxes."""
    known = supply_and_use(6, 4)
    net, use = known.purchasers[:6], known.purchasers.copy()
    vat = net * np.outer([0.2, 0.1, 0.2, 0.2, 0.2, 0.2], [0, 0, 0.5, 0, 1, 0, 0])
    use.iloc[:6] += vat
    use.loc["Operating surplus", "Maker 3"] -= vat["Maker 3"].sum()
    taxes = known.layers["VAT"] + vat.sum(axis=1)
    return known.supply.assign(Imports=known.imports, Margins=known.layers["Margins"], Taxes=taxes), use, vat


@pytest.mark.parametrize("has_column", [False, True])
def test_vat_is_placed_by_its_rates(has_column):
    supply, use, vat = taxed_by_law()
    paid = vat.sum(axis=1) * (0.9 if has_column else 1)  # the column of VAT says how much of it was collected
    supply = supply.assign(Taxes=supply["Taxes"] - paid, VAT=paid) if has_column else supply
    basic = ioxl.sutlayers(supply, use, "basic", vat=ioxl.sutvat(use, VAT_RATES, NONDEDUCTIBLE))
    np.testing.assert_allclose(basic.loc["VAT"], vat.sum() * paid.sum() / vat.sum().sum())
    np.testing.assert_allclose(basic[:6].sum(axis=1), supply.iloc[:, :5].sum(axis=1))
    with pytest.raises(ioxl.InputError, match="Leave vat out"):
        ioxl.sutlayers(supply, basic, vat=vat)
