"""Expected values come from tables built in the other direction, from basic prices up, or from hand arithmetic."""

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl import InputError, udfs
from tests.generator.economies import cells, supply_and_use
from tests.outcomes import failures, same

USE = [
    ["", "Farms", "Shops", "Households", "Exports"],
    ["Food", 20, 30, 100, 50],
    ["Fuel", 10, 10, 20, 60],
    ["Trade", 5, 0, 15, 0],
]
TAX = [["Food", 15], ["Fuel", -10], ["Trade", 0]]


@pytest.fixture
def known():
    return supply_and_use(6, 4)


def test_one_rate_for_each_product_and_subsidies_are_negative():
    assert ioxl.valuation(USE, TAX).to_numpy().tolist() == [[1.5, 2.25, 7.5, 3.75], [-1, -1, -2, -6], [0, 0, 0, 0]]


@pytest.mark.parametrize(
    "weights",
    [
        [[0.5, 1, 1, 0]],
        [[0.5], [1], [1], [0]],
        [[0.5, None, None, 0]],
        [["Exports", "Farms"], [0, 0.5]],
        [["Exports", 0], ["Farms", 0.5]],
        {"exports": 0, "Farms": 0.5},
        pd.Series({"Exports": 0, "Farms": 0.5}),
        [["", "Exports", "Farms"], ["Food", 0, 0.5]],
        [["", "Exports", "Farms"], ["Weight", 0, 0.5]],
        [["Food", "Exports", 0], ["Food", "Farms", 0.5]],
        [[0.5, 1, 1, 0], [1, 1, 1, 1], [1, 1, 1, 1]],
        pd.DataFrame({"Exports": [0, np.nan], "Farms": [0.5, 1]}, ["Food", "Fuel"]),
    ],
)
def test_exemptions_and_reduced_rates_in_any_layout(weights):
    found = ioxl.valuation(USE, [["Food", 14], ["Fuel", 0], ["Trade", 0]], weights)
    assert found.loc["Food"].tolist() == pytest.approx([1, 3, 10, 0])


def test_blank_ends_of_a_bare_vector_keep_their_places():
    bare = [row[1:] for row in USE[1:]]
    assert udfs.VALUATION(bare, [[None], [10], [2]]) == [[0, 0, 0, 0], [1, 1, 2, 6], [0.5, 0, 1.5, 0]]
    assert udfs.BASICPRICES(bare, [[None], [10], [2]], None, None, 1)[1] == [9, 9, 18, 54]


def test_a_tax_on_a_pure_margin_follows_the_margins_weights():
    """By hand: exports pay no margin, so households pay all 40 of it, and with it the tax of 4 on trade."""
    use = [["", "Households", "Exports"], ["Food", 100, 100], ["Trade", 0, 0]]
    layer = [["", "Margins", "VAT"], ["Food", 40, 0], ["Trade", -40, 4]]
    found = ioxl.basicprices(use, layer, weights=[["", "Exports"], ["Margins", 0], ["VAT", 1]])
    np.testing.assert_allclose(found, [[60, 100], [36, 0], [4, 0]])


def test_a_margin_matrix_nets_to_zero_in_each_column(known):
    same(ioxl.valuation(known.purchasers, known.layers["Margins"]), known.margins)
    same(ioxl.valuation(known.purchasers, known.layers["VAT"].iloc[::-1]), known.taxes)


def test_the_supply_columns_undo_the_valuation(known):
    same(ioxl.basicprices(known.purchasers, known.layers, weights=1), known.basic)
    whole = pd.concat([known.supply, known.imports.rename("Imports"), known.layers], axis=1)
    whole["Total supply"] = whole.sum(axis=1)
    same(ioxl.basicprices(known.purchasers, whole, weights=1), known.basic)
    same(ioxl.domesticuse(known.basic, whole, "Exports"), known.domestic)


def test_calls_chain_one_matrix_at_a_time(known):
    paid = known.margins.clip(lower=0)
    for margins, suppliers in ((known.margins, None), (known.margins, "Product 1"), (paid, "Product 1")):
        same(
            ioxl.basicprices(ioxl.basicprices(known.purchasers, margins, suppliers=suppliers), known.taxes, "VAT"),
            known.basic,
        )
        same(
            ioxl.basicprices(ioxl.basicprices(known.purchasers, known.taxes, "VAT"), margins, suppliers=suppliers),
            known.basic,
        )


def test_a_tax_of_any_name_chains_and_a_repeated_name_adds_up(known):
    first = ioxl.basicprices(known.purchasers, known.taxes / 4, "Trošarine")
    same(
        ioxl.basicprices(first, known.taxes * 0.75, "Trošarine"),
        ioxl.basicprices(known.purchasers, known.taxes, "Trošarine"),
    )


@pytest.mark.parametrize("bare", [False, True])
def test_a_layer_that_is_out_already_is_refused(known, bare):
    use, margins, taxes = (
        frame.to_numpy() if bare else frame for frame in (known.purchasers, known.margins, known.taxes)
    )
    basic = ioxl.basicprices(use, taxes, "Trošarine")
    with pytest.raises(InputError, match=r"layer adds up to the row .* out already"):
        ioxl.basicprices(basic, taxes, "VAT")
    with pytest.raises(InputError, match=r"imports adds up to the row .* not a matrix or column of taxes"):
        ioxl.domesticuse(basic, taxes)
    with pytest.raises(InputError, match="imports adds up to zero, as margins do"):
        ioxl.domesticuse(basic, margins)


def test_columns_of_supply_that_are_out_already_are_refused():
    for layer, said in (([20, 0, -20], "hold these margins already"), ([15, 7, 0], "out already")):
        with pytest.raises(InputError, match=said):
            ioxl.basicprices(ioxl.basicprices(USE, layer, weights=1), layer, weights=1)


def test_imports_may_equal_a_tax_by_chance():
    basic = ioxl.basicprices(USE, [20, 10, 0], weights=1)
    assert ioxl.domesticuse(basic, [10, 20, 0]).loc["Imports"].sum() == pytest.approx(30)


def test_suppliers_divide_a_margin_by_their_shares():
    found = ioxl.basicprices(
        USE, [["Food", 40], ["Fuel", 0], ["Trade", 0]], suppliers=[["Trade", 0.75], ["Fuel", 0.25]]
    )
    assert found["Households"].tolist() == [80, 25, 30]


@pytest.mark.parametrize(
    "weights", [None, [["Layer", "Exports"], ["Margins", None]], [["Layer", "Exports"], ["Margins", 0]]]
)
def test_a_tax_is_not_spread_unasked_and_a_margin_is(weights):
    layers = [["", "Margins", "VAT"], ["Food", 20, 10], ["Fuel", 0, 0], ["Trade", -20, 0]]
    with pytest.raises(ioxl.InputError, match=r'who pays "VAT".*SUTVAT.*Type 1'):
        ioxl.basicprices(USE, layers, weights=weights)
    assert ioxl.basicprices(USE, [row[:2] for row in layers], weights=weights).loc["Food"].sum() == pytest.approx(180)


def test_weights_for_each_layer():
    layers = [["", "Trade margin", "VAT"], ["Food", 40, 15], ["Fuel", 0, 0], ["Trade", -40, 0]]
    found = ioxl.basicprices(USE, layers, weights=[["Layer", "Exports"], ["VAT", 0]])
    assert found["Exports"].to_dict() == {"Food": 40, "Fuel": 60, "Trade": 10, "VAT": 0}


def test_imports_by_product_or_as_a_matrix(known):
    same(ioxl.domesticuse(known.basic, known.imports, "Exports"), known.domestic)
    same(ioxl.domesticuse(known.basic, ioxl.valuation(known.basic, known.imports, {"Exports": 0})), known.domestic)


def test_a_dataframe_may_have_nan_where_a_sheet_is_blank(known):
    use = known.purchasers.copy()
    use.iloc[-2:, -3:] = np.nan
    same(ioxl.basicprices(use, known.layers, weights=1), known.basic)


@pytest.mark.slow
@pytest.mark.parametrize("labels", [None, "both", "name"])
@pytest.mark.parametrize("model", ["B", "D"])
def test_the_chain_in_cells_ends_in_a_table_that_balances(known, model, labels):
    basic = udfs.BASICPRICES(cells(known.purchasers), cells(known.layers), None, None, 1, labels)
    domestic = udfs.DOMESTICUSE(basic, cells(known.imports), "Exports", labels)
    table = udfs.SYMMETRIC(cells(known.supply), domestic, model, labels)
    assert table[-1][0] == "Output"
    assert failures(table) == {}
    taxes = udfs.TAXALLOC(table, "VAT", [["Households", "Investment", "Exports"]])
    assert taxes[-1][-1] == pytest.approx(known.taxes.iloc[:, :4].sum().sum())


def test_the_chain_on_bare_blocks(known):
    use = ioxl.basicprices(known.purchasers.to_numpy(), known.margins.to_numpy())
    use = ioxl.basicprices(use, known.taxes.to_numpy())
    use = ioxl.domesticuse(use, known.imports.to_numpy(), 7)
    order = [*known.supply.index, "Wages", "Operating surplus", "VAT", "Imports"]
    np.testing.assert_allclose(use, known.domestic.loc[order], atol=1e-9)
    table = udfs.SYMMETRIC(known.supply.to_numpy().tolist(), use.to_numpy()[:6, :4].tolist(), "D")
    np.testing.assert_allclose(udfs.LEONTIEF(table), ioxl.leontief(ioxl.symmetric(known.supply, known.domestic, "D")))


def test_subtotals_in_any_order_are_counted_once(known):
    use = known.purchasers.copy()
    exports = use.pop("Exports")
    use.insert(0, "Control", known.purchasers.sum(axis=1))
    use["Zwischen"] = use.iloc[:, 1:5].sum(axis=1)
    use["Abroad"], use["At home"] = exports, use["Households"] + use["Investment"]
    use["North"] = exports * np.linspace(0.2, 0.7, len(use))
    use["South"] = exports - use["North"]
    use.loc["Total"] = use.sum()
    found = ioxl.domesticuse(ioxl.basicprices(use, known.layers, weights=1), known.imports, ["North", "South"])
    found["Exports"] = found.pop("North") + found.pop("South")
    assert found.columns.tolist() == known.domestic.columns.tolist()
    same(found, known.domestic)
    assert (ioxl.valuation(use, known.layers["VAT"], {"Abroad": 0})[["North", "South"]] == 0).all(axis=None)


def test_equal_columns_of_a_small_table_are_not_subtotals():
    use = [["", "A", "B", "Households", "Exports"], ["A", 10, 10, 20, 20], ["B", 5, 10, 15, 15]]
    assert ioxl.valuation(use, [6, 9]).to_numpy().tolist() == [[1, 1, 2, 2], [1, 2, 3, 3]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ioxl.valuation(USE, [1, 2]), "numbers for 2 products, and use has 3"),
        (lambda: ioxl.valuation(USE, [TAX[0], TAX[2]]), 'no row for "Fuel"'),
        (lambda: ioxl.valuation(USE, [*TAX, ["Fish", 3]]), '"Fish" and use has no such product'),
        (lambda: ioxl.valuation(USE, [*TAX, ["Food", 3]]), '"Food" twice'),
        (lambda: ioxl.valuation(USE, TAX, [[0, 0, 0, 0]]), '15 for product "Food" cannot be spread'),
        (lambda: ioxl.valuation(USE, TAX, [[1, -1, 1, 1]]), "weights is -1"),
        (
            lambda: ioxl.basicprices(
                USE, [["", "Duty", "VAT"], *([*row, 0] for row in TAX)], weights=[["", "Exports"], ["VTA", 0]]
            ),
            'no product or layer "VTA"',
        ),
        (lambda: ioxl.valuation(USE, TAX, {"Export": 0}), 'Did you mean "Exports"'),
        (lambda: ioxl.valuation([USE[0], USE[1], ["Fuel", 10, "n/a", 20, 60], USE[3]], TAX), "row 3, column 3"),
        (
            lambda: ioxl.valuation([[1, 2, 3], [5, 4, 9], [6, 6, 12]], [1, 1, 2]),
            r"last row \(3\) and column \(3\) are totals",
        ),
        (
            lambda: ioxl.valuation(
                [[*row, total] for row, total in zip(USE, ["Total use", 200, 90, 20], strict=True)], TAX
            ),
            '"Fuel" adds up to 100.*gap of 10',
        ),
        (lambda: ioxl.basicprices(USE, [300, 0, 0], weights=1), '"Food" come to 300 in uses of only 200, a gap of 100'),
        (
            lambda: ioxl.basicprices(USE, [["", "Trade margins"], ["Food", 40], ["Fuel", 0], ["Trade", -30]]),
            "add up to 10, not 0",
        ),
        (lambda: ioxl.basicprices(USE, TAX, "Food", weights=1), '"Food" is a product already'),
        (lambda: ioxl.basicprices(USE, TAX, suppliers="Trades"), 'Did you mean "Trade"'),
        (lambda: ioxl.basicprices(USE, [row[:3] for row in USE]), 'lacks the uses "Households"'),
        (
            lambda: ioxl.domesticuse(USE, [0, 70, 0], "Exports"),
            '"Fuel" come to 70 in uses of only 40, a gap of 30.*re-exported',
        ),
        (lambda: ioxl.domesticuse(USE, [0, 10, 0], "Exprots"), 'Did you mean "Exports"'),
        (lambda: ioxl.domesticuse(ioxl.domesticuse(USE, [1, 1, 0]), [1, 1, 0]), "imports already"),
    ],
)
def test_bad_input_gets_its_size_and_place(call, message):
    with pytest.raises(InputError, match=message) as caught:
        call()
    assert len(str(caught.value)) <= 255


def test_numbers_for_codes_and_headings_over_a_bare_block():
    coded = [[None, 10, 20, "Households"], [10, 10, 20, 70], [20, 30, 40, 130]]
    assert udfs.VALUATION(coded, [[20, 20], [10, 9]], [[10, 20], [0, 1]])[1] == ["10", 0, 2, 7]
    layers = [["A", "B", "C"], [10, 10, 10], [-10, 0, 0]]
    assert udfs.BASICPRICES([row[1:] for row in coded[1:]], layers, None, None, 1) == [
        [7, 14, 49],
        [31, 42, 137],
        [1, 2, 7],
        [1, 2, 7],
    ]
