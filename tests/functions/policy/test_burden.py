"""TAXBURDEN against the identity of burden and revenue, and against prices found by passing costs on round by round."""

import contextlib
import inspect

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl.functions import definitions
from ioxl.functions.textbook import TABLE
from tests import offices
from tests.generator.economies import economy

KINDS = ("excise", "factor", "vat", "output")


def with_imports(seed):
    """An economy, and its imports by product and use. They add up to the table's row of imports."""
    made, random = economy(seed), np.random.default_rng(seed)
    table, uses = made.table.astype(float), [*made.codes, *made.final]
    table.loc["Imports", list(made.final)] = made.final.sum() / 5
    imports = pd.DataFrame(random.dirichlet(np.ones(6), len(uses)).T, made.codes, uses) * table.loc["Imports", uses]
    return made, table, imports


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_the_burden_on_all_final_uses_is_the_revenue(seed, kind):
    made, table, imports = with_imports(seed)
    rates, wages = np.random.default_rng(seed).uniform(-0.1, 0.3, 6), made.primary.loc["Wages"].to_numpy()
    exempt = np.isin(made.codes, ["S2", "S5"])
    inputs, final = made.flows + imports[made.codes].to_numpy(), made.final + imports[list(made.final)].to_numpy()
    home, charged = final.assign(Exports=0.0), rates * ~exempt
    more, cost, at_the_till, revenue = {
        "output": ({}, rates, 0 * rates, rates @ made.output),
        "factor": ({"base": "Wages"}, rates * wages / made.output, 0 * rates, rates @ wages),
        "excise": ({}, rates @ inputs / made.output, rates, rates @ (inputs.sum(axis=1) + home.sum(axis=1))),
        "vat": (
            {"exempt": ["S2", "S5"]},
            charged @ inputs / made.output * exempt,
            charged,
            charged @ (home.sum(axis=1) + inputs[:, exempt].sum(axis=1)),
        ),
    }[kind]
    prices = np.zeros(6)
    for _ in range(200):
        prices = cost + prices @ made.coefficients

    def part(name):
        return ioxl.taxburden(table, rates, list(made.final), kind, part=name, supply=imports, **more)

    np.testing.assert_allclose(part("prices")["Total"], prices + at_the_till, atol=1e-12)
    np.testing.assert_allclose(part("burden")["Share"], (prices @ made.final + at_the_till @ home) / final.sum())
    np.testing.assert_allclose([part("burden")["Burden"].sum(), part("revenue").loc["Total", "Revenue"]], revenue)


@pytest.mark.parametrize("kind", KINDS)
def test_the_identity_on_real_tables(country, kind):
    more = {"factor": {"base": "D1"}, "vat": {"exempt": country.sectors[2]}}.get(kind, {})
    rates = dict(zip(country.sectors, (0.25, 0.1, 0.05), strict=True))
    burden, revenue = (
        ioxl.taxburden(country.table, rates, country.final, kind, part=part, supply=country.supply, **more)
        for part in ("burden", "revenue")
    )
    assert burden["Burden"].sum() == pytest.approx(revenue.loc["Total", "Revenue"], rel=country.gap)
    assert burden["Burden"].sum() > 0


def test_an_excise_on_cars_in_croatia_falls_on_use_at_home(reference):
    """The office's table of total flows has the answer: total use less exports."""
    total, imports, supply = (
        offices.read(reference, offices.CROATIA, None, where) for where in ("A429:CF515", "A603:CF669", "A1:CF79")
    )
    *_, exports, _, used = next(row for row in total if row[0] == "CPA_C29")

    def revenue(table, **more):
        return ioxl.taxburden(table, {"CPA_C29": 0.1}, "P3_S14", part="revenue", **more).loc["Total", "Revenue"]

    domestic, true = offices.croatia(reference), (used - exports) / 10
    assert round(true / 1000) == 541
    assert [revenue(total), revenue(domestic, supply=imports)] == pytest.approx([true, true], rel=1e-5)
    assert round(revenue(domestic, supply=supply) / true - 1, 2) == 0.03  # as the manual says
    assert round(revenue(domestic, kind="output") / 1000) == 118


def test_belgiums_re_exports_leave_fuel_and_cars_in_doubt_and_not_services(reference):
    """The office's table of total flows has the answers. Its products and its industries have the same codes."""
    total, domestic, supply, imports = (
        offices.read(reference, "FPB_Belgium_2015.xlsx", f"tbl_{sheet}") for sheet in (8, 10, 1, 9)
    )

    def revenue(rates, supply):
        return ioxl.taxburden(domestic, rates, "P.31/S14", part="revenue", supply=supply).loc["Total", "Revenue"]

    true = {row[0]: (row[75] - sum(row[72:75])) / 10 for row in total[2:66]}
    for product in ("19", "29"):
        assert revenue({product: 0.1}, imports) == pytest.approx(true[product])
        with pytest.raises(ioxl.InputError, match="re-exports the taxed imports, so the revenue could be"):
            revenue({product: 0.1}, supply)
    with pytest.raises(ioxl.InputError, match=r"the burden could be .* type the baskets"):
        ioxl.taxburden(domestic, {"29": 0.1}, "P.31/S14", supply=supply)
    assert revenue({"47": 0.1}, supply) == pytest.approx(true["47"])  # not imported, unlike retailers' other products
    assert revenue(0.1, supply) == pytest.approx(sum(true.values()))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("part", "refused", "errors"), [("revenue", 21, [0.005, 0.05, 0.14]), ("burden", 22, [0.014, 0.08, 0.24])]
)
def test_the_stated_errors_of_belgiums_supply_table(reference, part, refused, errors):
    """The manual's figures. The ranges are read once, and each product is taxed in turn."""
    table, *supplies = (offices.read(reference, "FPB_Belgium_2015.xlsx", f"tbl_{sheet}") for sheet in (10, 9, 1))
    definition, found = definitions()["TAXBURDEN"], []
    true, estimated = (definition.read(table=table, rates=0.1, baskets="P.31/S14", supply=own) for own in supplies)
    base = inspect.unwrap(definition.function)(**true | {"part": "revenue"})["Revenue"].to_numpy()[:-1]
    for rates in (taxed := 0.1 * np.eye(64)[base > 1e-3 * base.sum()]):
        with contextlib.suppress(ioxl.InputError):
            ours, theirs = (
                inspect.unwrap(definition.function)(**own | {"part": part, "rates": rates})[part.title()].iloc[-1]
                for own in (estimated, true)
            )
            found.append(abs(ours / theirs - 1))
    assert (len(taxed), len(taxed) - len(found)) == (61, refused)
    np.testing.assert_allclose(np.quantile(found, [0.5, 0.9, 1]), errors, atol=0.005)


def test_a_table_with_a_row_of_imports_for_each_product_needs_no_supply(reference):
    table = offices.read(reference, offices.OECD)
    uses = ["HFCE", "NPISH", "GGFC", "GFCF", "INVNT", "CONS_ABR", "CONS_NONRES", "EXPO"]
    burden, revenue = (ioxl.taxburden(table, 0.1, uses, part=part) for part in ("burden", "revenue"))
    column = next(k for row in table for k, cell in enumerate(row) if str(cell).startswith("HFCE"))
    spent = sum(row[column] for row in table if str(row[0]).startswith(("DOM_", "IMP_")))
    assert burden.loc["HFCE", "Spending"] == pytest.approx(spent)
    assert burden["Burden"].sum() == pytest.approx(revenue.loc["Total", "Revenue"], rel=1e-4)


def test_a_list_of_imports_is_spread_to_each_buyers_own_total():
    made, table, imports = with_imports(1)
    found = ioxl.taxburden(table, 0.1, list(made.final), "vat", supply=imports.sum(axis=1))
    np.testing.assert_allclose(found["Spending"], 1.2 * made.final.sum())
    np.testing.assert_allclose(found["Share"], 0.1 * (made.final.columns != "Exports"))


def test_an_exempt_sector_pays_vat_on_its_imports_without_supply():
    made, table, imports = with_imports(2)
    basket = made.final["Households"] * 2
    found = ioxl.taxburden(table, 0.1, basket, "vat", exempt="S2", part="revenue").loc["Total"].item()
    bought = made.flows[:, 1].sum() + imports["S2"].sum()
    own = made.flows[1, 1] / made.flows[:, 1].sum()  # its own product bears none
    assert found == pytest.approx(0.1 * (basket.drop("S2").sum() + bought * (1 - own)))


def test_the_burden_against_income():
    baskets = [[None, "Poorer", "Richer"], ["Farms", 30, 20], ["Factories", 70, 330]]
    found = ioxl.taxburden(TABLE, 0.1, baskets, "vat", incomes={"Richer": 700, "Poorer": 80})
    np.testing.assert_allclose(found["Share of income"], [10 / 80, 35 / 700])
    with pytest.raises(ioxl.InputError, match="same units"):
        ioxl.taxburden(TABLE, 0.1, baskets, "vat", incomes=[8, 30])


@pytest.mark.parametrize("kind", ["excise", "vat"])
def test_unknown_imports_and_exports_are_refused(kind):
    _, table, imports = with_imports(0)
    with pytest.raises(ioxl.InputError, match="supply is missing"):
        ioxl.taxburden(table, 0.1, "Households", kind)
    with pytest.raises(ioxl.InputError, match="in its units"):
        ioxl.taxburden(table, 0.1, "Households", kind, supply=imports.sum(axis=1) * 1000)
    with pytest.raises(ioxl.InputError, match='Head that column "Exports"'):
        ioxl.taxburden(table.rename(columns={"Exports": "Vienti"}), 0.1, "Households", kind, supply=imports.sum(axis=1))


def test_vat_without_exemptions_does_not_cascade_and_a_total_basket_raises_no_more():
    made = economy(0)
    np.testing.assert_allclose(ioxl.taxburden(made.table, 0.05, made.final["Households"], "vat")["Share"], 0.05)
    home = made.final.drop(columns="Exports")
    baskets = home.assign(Total=home.sum(axis=1))
    revenue = ioxl.taxburden(made.table, 0.05, baskets, "vat", part="revenue")
    assert revenue.loc["Total", "Revenue"] == pytest.approx(0.05 * baskets["Total"].sum())


@pytest.mark.parametrize(
    ("rates", "more", "said"),
    [
        ({"S1": 25}, {}, 'rates is 25 for "S1".*type 0.25'),
        (25, {"kind": "vat"}, "rates is 25, .*type 0.25"),
        (-1, {}, "type -0.01"),
        (25, {"kind": "factor", "base": "Wages"}, "more than all output.*0.25"),
        ({"Tobacco": 0.1}, {}, 'no sector "Tobacco"'),
        (0.1, {"kind": "factor"}, "base is missing"),
        (0.1, {"base": "Wages"}, 'Set kind to "factor"'),
        (0.1, {"exempt": "S1"}, 'Set kind to "vat"'),
    ],
)
def test_refusals(rates, more, said):
    with pytest.raises(ioxl.InputError, match=said):
        ioxl.taxburden(economy(0).table, rates, "Households", **more)
