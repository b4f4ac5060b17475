"""A supply and a use table, from cells to the model. Each expected value is a part that the totals were made from."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl.cells.cutting import cut_block
from ioxl.compilation.accounts import Role
from ioxl.tables.sums import families
from ioxl.tables.supply_use.lone import lone_use
from ioxl.tables.supply_use.reader import read_pair
from ioxl.tables.supply_use.roles import CURE
from ioxl.tables.totals import read_any
from tests import offices
from tests.functions.yearly_round.pairs import ADDED, gdp, made_up, office, problems, shaken
from tests.generator.economies import cells
from tests.generator.pairs import dressed, three_ways

USES = ["P3_S14", "P3_S15", "P3_S13", "P51G", "P52", "P53", "P6_S21", "P6_S22"]
FILLED = [0.9, 0.15, 0.35, 0.4, 0.5, 0.06, 0.85, 0.8]  # the share of products that each use takes
TOTALS = {"P3": USES[:3], "P5M": USES[4:6], "P5": USES[3:6], "P6": USES[6:], "TFU": USES}
MAKERS = ["Maker A", "Maker B", "Maker C"]


def goods(count):
    return [f"Good {chr(97 + k % 26)}{chr(97 + k // 26)}" for k in range(count)]


@pytest.mark.slow
@pytest.mark.parametrize("count", [6, 40])
@pytest.mark.parametrize("seed", range(10))
def test_esa_subtotals_are_left_out_in_any_order(count, seed):
    random = np.random.default_rng(seed)
    figures = random.lognormal(6, 1, (count, 11)).round() * (random.random((count, 11)) < [1, 1, 1, *FILLED])
    parts = pd.DataFrame(figures, goods(count), MAKERS + USES)
    use = parts.assign(**{total: parts[terms].sum(axis=1) for total, terms in TOTALS.items()})
    use = use[[*MAKERS, *random.permutation([*USES, *TOTALS]).tolist()]]
    spread = ioxl.valuation(use, parts.sum(axis=1) / 10)
    np.testing.assert_allclose(spread[parts.columns], parts / 10)


def test_a_span_of_codes_covers_its_first_code_and_not_the_reverse():
    codes = ["C10-12", "C10", "C12", "P52_P53", "P52", "P3", "P3_S13"]
    assert dict(families(dict(enumerate(codes)))) == {0: [1, 2], 3: [4], 5: [6]}


@pytest.fixture
def economy():
    random = np.random.default_rng(1)
    return lambda names: pd.DataFrame(random.integers(100, 9000, (12, len(names))).astype(float), goods(12), names)


@pytest.mark.parametrize("with_total", [False, True])
def test_imports_from_three_areas_are_all_counted_once(economy, with_total):
    made, imports = economy(MAKERS), economy(["Imports from Europe", "Imports from Asia", "Imports from America"])
    supply = made.join(imports.assign(Imports=imports.sum(axis=1)) if with_total else imports)
    use = (made / 4).assign(Households=0.75 * made.sum(axis=1) + imports.sum(axis=1))
    np.testing.assert_allclose(ioxl.symmetric(supply, use)["Imports"][:12], -imports.sum(axis=1))


@pytest.mark.parametrize("with_total", [False, True])
@pytest.mark.parametrize("with_net", [False, True])
def test_subsidies_printed_as_positive_are_deducted_once(economy, with_net, with_total):
    made, layers = economy(MAKERS), (economy(["Margins", "Taxes", "Subsidies"]) / [10, 10, 50]).round()
    layers.iloc[-1, 0] -= layers["Margins"].sum()
    made.iloc[-1] += 9000
    net = layers["Taxes"] - layers["Subsidies"]
    total = made.sum(axis=1) + layers["Margins"] + net
    supply = made.join(layers.assign(**{"Net taxes": net}) if with_net else layers)
    supply = supply.assign(**{"Total supply": total}) if with_total else supply
    use = (made / 4).assign(Households=total - made.sum(axis=1) / 4)
    use.iloc[-1, :3], use.iloc[-1, 3] = 0, total.iloc[-1]
    np.testing.assert_allclose(ioxl.basicprices(use, supply, weights=1).iloc[:12].sum(axis=1), made.sum(axis=1))


def test_a_pair_sorts_the_rows_below_the_products():
    pair = read_pair(
        [["", "Farms", "Mills"], ["Grain", 80, 0], ["Flour", 20, 200]],
        [
            ["", "Farms", "Mills", "Households"],
            ["Grain", 10, 60, 10],
            ["Flour", 30, 40, 150],
            ["Wages", 45, 70, 0],
            ["Operating surplus", 15, 30, 0],
            ["Value added", 60, 100, 0],
            ["Output", 100, 200, 0],
            ["Jobs", 7, 9, 0],
        ],
    )
    added = Role.VALUE_ADDED
    assert pair.use.rows.roles[2:].tolist() == [added, added, Role.TOTAL, Role.OUTPUT, Role.MEMO]
    assert pair.use.rows.totals == {4: {2: 1, 3: 1}, 5: {0: 1, 1: 1, 2: 1, 3: 1}}
    assert pair.accounts.use.values.tolist() == [[10, 60, 10], [30, 40, 150], [45, 70, 0], [15, 30, 0]]
    assert not pair.accounts.gaps()[0].any()


@pytest.mark.parametrize("name", ["Households", "Final consumption expenditure by households"])
def test_households_that_are_nearly_all_consumption_are_no_total(economy, name):
    use = economy([*MAKERS, name]).assign(Charities=[0] * 11 + [40], Government=[0] * 11 + [90])
    use["Kulutus"] = use.iloc[:, 3:].sum(axis=1)
    assert read_any(cut_block(use, "use")).columns.totals == {6: {3: 1, 4: 1, 5: 1}}


def test_a_drafts_subtotal_may_stand_before_its_parts(economy):
    use = economy([*MAKERS, "Households", "Government", "Exports"])
    use.insert(3, "Final consumption", (use["Households"] + use["Government"]) * np.linspace(0.97, 1.03, 12))
    assert read_any(cut_block(use, "use")).columns.totals == {3: {4: 1, 5: 1}}


def test_a_slip_that_makes_a_part_larger_than_its_total_hides_neither(economy):
    use = economy([*MAKERS, "Exports north", "Households", "Exports south", "Government"])
    use["Abroad"] = use["Exports north"] + use["Exports south"]
    use.iloc[4, 3] += 900_000
    assert read_any(cut_block(use, "use")).columns.totals == {7: {3: 1, 5: 1}}


def test_a_drafts_subtotals_under_unknown_labels_are_not_counted():
    supply, use = made_up(3)
    dressed_use = use.assign(Kulutus=use["Households"] + use["Exports"])
    dressed_use.loc["Arvo"] = use.loc["Wages"] + use.loc["Operating surplus"]
    draft = shaken(dressed_use, 1, 0.02)
    np.testing.assert_allclose(gdp(supply, draft), gdp(supply, draft.loc[use.index, use.columns]))


CASES = Path(__file__).parent / "pairs"
# Each prints value added of 1,363 and taxes on products of 138, but for these.
OTHER_GDP = {"domestic_pair": np.nan, "three_dashes": 1363 + 97, "tax_row_in_finnish": 1341 + 138}


def case(name):
    return [ioxl.read(next(CASES.glob(f"{name}_{table}.*"))) for table in ("supply", "use")]


@pytest.mark.parametrize("name", sorted(path.stem.removesuffix("_use") for path in CASES.glob("*_use.*")))
def test_one_economy_in_the_manners_of_several_offices(name):
    supply, use = case(name)
    stated = [ioxl.suttable(supply, use, part, ioxl.sutlayout(supply, use)) for part in ("supply", "use")]
    for tables in ((supply, use), stated):
        np.testing.assert_array_equal(gdp(*tables), [OTHER_GDP.get(name, 1501)] * 3)
        assert not problems(*tables)
        assert ioxl.sutcheck(*tables).loc["Layout", "Note"].startswith("5 products, 4 industries, 4 final uses")


def test_a_tax_on_a_product_that_is_only_a_margin_is_paid_with_the_margins():
    supply, use = case("tax_on_pure_margin")
    for basic in (ioxl.basicprices(use, supply, weights=1), ioxl.sutlayers(supply, use, "basic", weights=1)):
        assert basic.loc["Shopkeeping"].sum() == pytest.approx(375 + 11)  # its output and imports
        assert basic.loc["Taxes less subsidies on products"].sum() == pytest.approx(138)


@pytest.mark.parametrize("labels", [None, "both"])
def test_belgiums_balanced_table_stays_as_it_is(reference, labels):
    supply, use = office(reference, "Belgium")
    domestic = ioxl.sutlayers(supply, use, weights=1, labels=labels)
    balanced = ioxl.gras(domestic, supply, supply, labels=labels)
    np.testing.assert_allclose(balanced, domestic, rtol=0, atol=1)
    assert "Output" in ioxl.symmetric(supply, balanced).index


@pytest.mark.parametrize("seed", range(60))
def test_a_clean_pair_in_an_invented_language_is_read(seed):
    supply, use, bare, manners = dressed(seed) if seed % 3 else dressed(seed, ((3, 3), (3, 2), (4, 3), (4, 4)))
    assert gdp(supply, use).tolist() == three_ways(*bare) and not problems(supply, use), manners
    assert read_pair(supply, use).use.flows.shape == bare[0].iloc[:, :-3].shape, manners


# The seeds at which jobs passed for value added, an old total for a product, and a tax for a memo item.
@pytest.mark.parametrize(
    ("seed", "are_stale", "is_read"),
    [(15, False, True), (40, False, True), (16, False, False), (28, False, False), (68, True, None), (85, True, None)],
)
def test_a_draft_in_an_invented_language_gives_its_own_gdp_or_is_refused(seed, are_stale, is_read):
    supply, use, bare, _ = dressed(seed, error=0.02, are_stale=are_stale)
    try:
        found = gdp(supply, use).tolist()
    except ioxl.InputError as error:
        assert not is_read and str(error).endswith(CURE)
    else:
        assert is_read is not False and found == three_ways(*bare)


@pytest.mark.parametrize("word", ["İthalat", "Impor", "Імпорт", "Εισαγωγές", "수입", "Nhập khẩu"])
def test_imports_are_known_in_other_languages(word):
    supply, use = made_up(1)
    assert gdp(supply.rename(columns={"Imports": word}), use).tolist() == three_ways(supply, use)


@pytest.mark.parametrize("headings", [[None, None], ["Code", "Product"]])
@pytest.mark.parametrize("code", ["{:02}".format, lambda number: 101.0 * number])
def test_sheets_side_by_side_may_each_bring_their_codes_and_names(code, headings):
    bare = made_up(2)
    codes = {label: code(k + 1) for k, label in enumerate(bare[0].index)}

    def sheet(part):
        return [[*headings, *part.columns], *([codes.get(row[0]), *row] for row in cells(part)[1:])]

    tables = (
        [a + b for a, b in zip(sheet(table.iloc[:, :7]), sheet(table.iloc[:, 7:]), strict=True)] for table in bare
    )
    assert gdp(*tables).tolist() == three_ways(*bare)


def test_an_unlabelled_row_of_zeros_is_no_value_added():
    supply, use = made_up(2)
    balanced = ioxl.sutbalance(supply, [*cells(use[:9]), [None, *[0.0] * 10]], "use")
    np.testing.assert_allclose(balanced, use[:9])


def test_two_names_in_a_row_may_be_spelt_otherwise_in_a_draft():
    bare = [shaken(table, 1, 0.02).round() for table in made_up(2)]
    supply, use = ([[f"P{k}" if 0 < k < 10 else None, *row] for k, row in enumerate(cells(table))] for table in bare)
    for table, end in ((supply, ""), (use, " nec")):
        table[3][:2], table[4][:2] = [None, f"Electrical goods{end}"], [None, f"Office machines{end}"]
    assert gdp(supply, use).tolist() == three_ways(*bare)


@pytest.mark.parametrize(
    ("file", "sheets", "printed"),
    [
        ("Scotland_IO_2019.xlsx", ("#Output & supply", "#Combined Use"), 168_132),  # its GVA and its taxes on products
        ("pairs/BEA_", ("supply.csv", "use.csv"), 27_720_707),  # its row VAPRO
    ],
)
def test_whole_sheets_with_ratios_and_other_totals_give_their_gdp(reference, file, sheets, printed):
    supply, use = (ioxl.read(f"{reference}/offices/{file}{sheet}") for sheet in sheets)
    np.testing.assert_allclose(gdp(supply, use), printed, atol=5)
    assert not problems(supply, use)


def test_the_beas_positive_subsidies_fail_no_check_of_its_symmetric_table(reference):
    supply, use = (ioxl.read(reference / f"offices/pairs/BEA_{table}.csv") for table in ("supply", "use"))
    balanced = ioxl.gras(ioxl.sutlayers(supply, use, weights=1), supply, supply)
    assert set(ioxl.iocheck(ioxl.symmetric(supply, balanced, "D"))["Status"]) == {"OK"}


@pytest.mark.parametrize("name", ["ONS", "BEA", "StatsSA", "INE", "DANE", "MoSPI", "SCB", "OECD"])
def test_an_offices_pair_gives_its_gdp_and_multipliers_that_return_its_output(reference, name):
    supply, use, true = offices.pair(reference, name)
    assert gdp(supply, use)[0] == pytest.approx(float(true["gdp"] or "nan"), rel=1e-6, nan_ok=True)
    assert "Fail" not in set(ioxl.sutcheck(supply, use)["Status"])
    if name != "ONS":  # which does not say who makes each product
        balanced = ioxl.gras(ioxl.sutlayers(supply, use, weights=1, labels="both"), supply, supply, labels="both")
        table, n = ioxl.symmetric(supply, balanced, "D"), int(true["industries"])
        multipliers, demand = ioxl.iomult(table)["Total"].to_numpy(), table.iloc[:n, n:].sum(axis=1).to_numpy()
        assert multipliers @ demand == pytest.approx(float(true["output"]), rel=1e-6)


def _taxes_by_their_amount(supply, use):
    return supply, use.rename({"Taxes on products": "Tuoteverot"})


def _imports_by_their_amount(supply, use):
    imported = use[:9].mul(supply["Imports"] / use[:9].sum(axis=1), axis=0)
    return supply, pd.concat([use[:9] - imported, imported.sum().to_frame("Ulkomaat").T, use[9:]])


def _total_among_sorted_codes(supply, use):
    codes = dict(zip([f"Good {k + 1}" for k in range(9)], [f"CPA_{letter}" for letter in "ABCFGHSTU"], strict=True))
    tables = [table.rename(codes) for table in (supply, use)]
    return [pd.concat([own[:8], own[:9].sum().to_frame("CPA_TOTAL").T, own[8:]]) for own in tables]


def _imports_under_one_heading(supply, use):
    goods = np.floor(supply["Imports"] * np.linspace(0.2, 0.9, 9))
    supply.insert(8, "Palvelut", supply["Imports"] - goods)
    supply = supply.assign(Imports=goods).rename(columns={"Imports": "Tavarat"})
    return [[None, "Industries", *[None] * 6, "Imports", None, "Valuation", None], *cells(supply)], use


def _notes_beside_the_uses(supply, use):
    return supply, cells(use.assign(Remark=[f"See page {k}" for k in range(len(use))]))


def _subsidies_positive_in_both(supply, use):
    supply = supply.assign(Taxes=supply["Taxes"] + np.arange(9) * 10, Subsidies=np.arange(9) * 10.0)
    subsidies = pd.DataFrame([[*range(10, 90, 10), 0, 0]], ["Subsidies on products"], use.columns)
    use.loc["Taxes on products"] += subsidies.iloc[0]
    return supply, pd.concat([use[:10], subsidies, use[10:]])


def _margins_called_taxes_too(supply, use):
    return supply.rename(columns={"Margins": "Trade margins before taxes"}), use


def _supply_without_its_stub(supply, use):
    return [row[1:] for row in cells(supply)], use


@pytest.mark.parametrize(
    ("manner", "valuation"),
    [
        (_taxes_by_their_amount, "basic"),
        (_imports_by_their_amount, "basic"),
        (_subsidies_positive_in_both, "basic"),
        (_total_among_sorted_codes, "purchasers"),
        (_imports_under_one_heading, "purchasers"),
        (_notes_beside_the_uses, "purchasers"),
        (_margins_called_taxes_too, "purchasers"),
        (_supply_without_its_stub, "purchasers"),
    ],
)
def test_a_rarer_manner_of_printing_leaves_gdp_as_it_is(manner, valuation):
    supply, use = made_up(3, valuation=valuation)
    printed = manner(supply.copy(), use.copy())
    np.testing.assert_allclose(gdp(*printed), use.loc[ADDED].sum(axis=None) + supply["Taxes"].sum())
    assert not problems(*printed)


@pytest.mark.parametrize("names", ["Tavarat+Palvelut", "Tuonnit"])
def test_imports_may_be_named_by_their_parts_or_their_subtotal(names):
    supply, use = made_up(3)
    goods = np.floor(supply["Imports"] * np.linspace(0.2, 0.9, 9))
    foreign = supply.assign(Tavarat=goods, Palvelut=supply["Imports"] - goods, Tuonnit=supply["Imports"])
    assert gdp(foreign.drop(columns="Imports"), use, names).tolist() == three_ways(supply, use)


def test_an_industry_that_supply_has_lost_is_known_by_its_products_label():
    supply, use = (table.rename(columns=lambda name: name.replace("Maker", "Good")) for table in made_up(3, 7, 7))
    with pytest.raises(ioxl.InputError, match='column "Good 7", which supply lacks'):
        gdp(supply.drop(columns="Good 7"), use[:7])


def test_the_industries_total_is_known_by_value_added_where_they_buy_one_product():
    supply, use, bare, _ = dressed(145, ((3, 2),))
    assert np.count_nonzero(bare[1].iloc[:3, :2].sum(axis=1)) == 1
    assert gdp(supply, use).tolist() == three_ways(*bare)


def test_a_product_whose_name_ends_in_thereof_is_no_part_of_another():
    use = made_up(3)[1].rename({"Good 4": "Motor vehicles and parts thereof"})
    assert lone_use(cut_block(use, "use")).flows.tolist() == use.iloc[:9, :7].to_numpy().tolist()
