"""Handbooks' examples, and offices' own results from their own inputs."""

import numpy as np
import pandas as pd
import pytest

import ioxl
from tests.outcomes import failures

CROATIA, IBGE, ROSSTAT = "Croatia_2010.xlsx", "Matriz_de_Insumo_Produto_2015_Nivel_67.xls", "baz2016.xlsx"
BEA, REQUIREMENTS = "2002_IOMakeUse_sector.xls", "2002_Requirements_sector.xls"


@pytest.fixture
def answer(reference):
    return lambda name: pd.read_csv(reference / "answers" / f"{name}.csv", index_col=0)


def block(rows):
    return np.array([[cell if isinstance(cell, float | int) else 0 for cell in row] for row in rows], dtype=float)


@pytest.mark.parametrize("model", "ABCD")
def test_un_handbook(answer, model):
    def un(name):
        return answer(f"un2018_models_ABCD/{name}")

    supply = un("in_supply_product_by_industry")
    table = ioxl.symmetric(
        supply, pd.concat([un("in_use_domestic").join(un("in_final_domestic")), un("in_gva")]), model
    )
    printed = [un(f"model{model}_{part}") for part in ("domestic", "gva" if model in "AB" else "final")]
    for part in (*printed, un("in_final_domestic" if model in "AB" else "in_gva")):
        np.testing.assert_allclose(table.loc[part.index, part.columns], part, atol=0.015)
    if model != "C":
        np.testing.assert_allclose(
            ioxl.symmetric(supply, un("in_use_imports"), model)[:3], un(f"model{model}_imports"), atol=0.015
        )


@pytest.mark.parametrize(("model", "scenario"), [("modelA", "A"), ("modelA", "B"), ("almon", "B")])
def test_eurostat_almon(answer, model, scenario):
    supply, use, printed = (
        answer(f"eurostat2008_box11_4_almon/{name}")
        for name in ("in_supply_product_by_industry", f"in_use_scenario{scenario}", f"{model}_scenario{scenario}")
    )
    np.testing.assert_allclose(ioxl.symmetric(supply, use, model.removeprefix("model"))[:5], printed, atol=0.005)


def test_temurshoev_gras(answer):
    prior, rows, columns, printed = (
        answer(f"gras_temurshoev2013/{name}")
        for name in ("in_prior", "in_row_totals", "in_column_totals", "printed_table3")
    )
    np.testing.assert_allclose(ioxl.gras(prior, rows, columns), printed, atol=0.001)


@pytest.mark.parametrize(
    ("clean", "whole", "published"),
    [("C175:BO239", "A171:CF257", "C431:BO495"), ("C264:BO328", "A260:CF345", "C522:BO586")],
)
def test_croatia_1700_and_1800(office, clean, whole, published):
    expected = block(office(f"{CROATIA}#{published}"))
    for supply, use in (("C6:BO70", clean), ("A1:CF80", whole)):
        table = ioxl.symmetric(office(f"{CROATIA}#{supply}"), office(f"{CROATIA}#{use}"))
        np.testing.assert_allclose(table.iloc[:65, :65], expected, rtol=1e-8, atol=1e-6)


def test_croatia_whole_gives_the_published_multipliers(office):
    table = ioxl.symmetric(office(f"{CROATIA}#A1:CF80"), office(f"{CROATIA}#A260:CF345"))
    assert table.index[-1] == "Output"
    # The office's output row is a few thousand kuna off its supply table, so both sides take the supply table's.
    output = block(office(f"{CROATIA}#C6:BO70")).sum(axis=1)
    for factor in ("D1", "B1G"):
        expected = ioxl.iomult(office(f"{CROATIA}#A520:CF598"), factor, output)["Total"]
        np.testing.assert_allclose(ioxl.iomult(table, factor)["Total"], expected, atol=1e-7)


def test_ibge_2015_inverse(office):
    expected = block(office(f"{IBGE}#15!C6:BQ72"))
    for supply, use in (("01!H6:BV132", "03!D6:BR132"), ("01", "03")):
        table = ioxl.symmetric(office(f"{IBGE}#{supply}"), office(f"{IBGE}#{use}"), "D")
        np.testing.assert_allclose(ioxl.leontief(table), expected, atol=1e-12)
    assert "Row balance" not in failures(table)


def test_ibge_valuation_matrices_give_its_domestic_use(office):
    use = office(f"{IBGE}#02")
    for sheet in ("05", "06"):
        use = ioxl.basicprices(use, office(f"{IBGE}#{sheet}"), "Taxes")
    with pytest.raises(ioxl.InputError, match="holds margins"):
        ioxl.basicprices(use, office(f"{IBGE}#07"))
    carriers = {row[0]: -row[4] for row in office(f"{IBGE}#01!A6:E132") if row[4] < 0}
    for sheet, suppliers in (("07", "45801"), ("08", "45801"), ("09", carriers), ("10", carriers)):
        use = ioxl.basicprices(use, office(f"{IBGE}#{sheet}"), suppliers=suppliers)
        if sheet in ("07", "09"):
            with pytest.raises(ioxl.InputError, match="hold these margins already"):
                ioxl.basicprices(use, office(f"{IBGE}#{sheet}"), suppliers=suppliers)
    use = ioxl.domesticuse(use, office(f"{IBGE}#04"))
    gaps = use.iloc[:127, :67] - block(office(f"{IBGE}#03!D6:BR132"))
    # IBGE does not publish how each column's transport margin divides between land and water.
    np.testing.assert_allclose([*gaps.drop(list(carriers)).to_numpy(), gaps.loc[list(carriers)].sum()], 0, atol=1e-6)


@pytest.mark.parametrize(
    ("model", "published", "size"), [("B", "ComByCom TR!C6:R21", 16), ("D", "IndByInd TR!C6:Q20", 15)]
)
def test_bea_total_requirements(office, model, published, size):
    clean = block(office(f"{BEA}#IOMakeSector!C6:R20")).T, office(f"{BEA}#IOUseSector!C6:Q21")
    for supply, use in (clean, (office(f"{BEA}#IOMakeSector"), office(f"{BEA}#IOUseSector"))):
        inverse = ioxl.leontief(ioxl.symmetric(supply, use, model))
        assert inverse.shape == (size, size)
        printed = block(office(f"{REQUIREMENTS}#{published}"))
        suppressed = (printed == 0) & (inverse.to_numpy() < 0)  # the BEA withholds one negative entry, for scrap
        assert suppressed.sum() == (model == "B")
        np.testing.assert_allclose(np.where(suppressed, 0, inverse), printed, atol=2e-7)


def test_rosstats_taxes_are_out_of_its_basic_prices_and_are_no_imports(office):
    for function in (ioxl.basicprices, ioxl.domesticuse):
        with pytest.raises(ioxl.InputError, match="is out already"):
            function(office(f"{ROSSTAT}#ТИоц"), office(f"{ROSSTAT}#М-чистнал"))


def test_rosstat_whole_equals_its_clean_blocks(office):
    made, bought = block(office(f"{ROSSTAT}#ТР !D5:CW210")), block(office(f"{ROSSTAT}#М-отеч!D5:CW210"))
    table = ioxl.symmetric(office(f"{ROSSTAT}#ТР "), office(f"{ROSSTAT}#М-отеч"), "D")
    np.testing.assert_allclose(table.iloc[:98, :98], (made.T / np.maximum(made.sum(axis=1), 1)) @ bought, atol=1e-6)
    assert not {"Row balance", "Column balance"} & set(failures(table))


@pytest.mark.parametrize(
    ("supply", "use", "products", "industries", "uses"),
    [
        (f"{CROATIA}#A1:CF80", f"{CROATIA}#A84:CF167", 65, 65, 9),
        (f"{IBGE}#01", f"{IBGE}#02", 127, 67, 6),
        (f"{ROSSTAT}#ТР ", f"{ROSSTAT}#ТИцп", 206, 98, 8),
        ("naio_10_cp15_NL_2019.json", "naio_10_cp16_NL_2019.json", 65, 65, 9),
    ],
)
@pytest.mark.parametrize("labels", ["code", "both"])
def test_whole_tables_from_purchasers_prices_balance(office, supply, use, products, industries, uses, labels):
    basic = ioxl.basicprices(office(use), office(supply), weights=1, labels=labels)
    assert basic.shape[1] == industries + uses
    domestic = ioxl.domesticuse(basic, office(supply), labels=labels)
    balanced = ioxl.gras(domestic, office(supply), office(supply), labels=labels)
    assert np.abs(balanced - domestic.loc[balanced.index]).max(axis=None) < 25
    for model, size in (("B", products), ("D", industries)):
        table = ioxl.symmetric(office(supply), domestic, model, labels)
        output = table.loc["Output"].to_numpy()
        assert table.shape[1] == size + uses
        np.testing.assert_allclose(table.iloc[:size].sum(axis=1), output[:size], rtol=1e-3, atol=40)
        # The offices' own rounding is a few units in a line. IBGE's sheet has no value added.
        assert IBGE in use or abs(ioxl.iocheck(table).loc["Column balance", "Value"]) < 25
    with pytest.raises(ioxl.InputError, match="BASICPRICES"):
        ioxl.symmetric(office(supply), office(use))
