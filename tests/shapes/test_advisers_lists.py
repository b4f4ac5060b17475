"""Short lists as a tax adviser types them, beside a table that has numbers for codes and no names."""

import numpy as np
import pytest

import ioxl
from ioxl import udfs
from tests.outcomes import message, same

TABLE = [
    [None, "10", "20", "30", "Households", "Exports"],
    ["10", 10, 40, 5, 25, 20],
    ["20", 20, 30, 15, 85, 50],
    ["30", 5, 20, 30, 215, 30],
    ["Imports", 15, 10, 50, 25, 0],
    ["Wages", 50, 100, 200, None, None],
    ["Output", 100, 200, 300, None, None],
]
FLOWS = np.array([row[1:4] for row in TABLE[1:4]])
INVERSE = np.linalg.inv(np.eye(3) - FLOWS / [100, 200, 300])
USE = TABLE[:4]
OLD, SHARES = [["10", 0], ["All others", 0.25]], [["Households", 1]]
SURVEY = [[None, "Low", "High"], ["Farms", 75, 25]], [[400, 2000]], [["Farms", 900]], [["Farms", 10]]


def test_an_amount_beside_an_unknown_name_is_no_code():
    assert '"Building"' in message(udfs.IOIMPACT(TABLE, [["Building", 20], ["Cars", 50]]))
    shares = [["Families", 1], ["State", 1], ["Charities", 1]]
    assert '"Families"' in message(udfs.SUTVAT([[None, "1", "2"], ["1", 5, 6], ["2", 7, 8]], 0.1, shares))


@pytest.mark.parametrize("change", [[[None, 2015], [20, 50]], [["Code", "Amount"], [20, 50]], [[20, 50]]])
def test_a_code_that_is_a_number_may_have_a_heading(change):
    assert ioxl.ioimpact(TABLE, change).loc["Total", "Total"] == pytest.approx(50 * INVERSE[:, 1].sum())


def test_errors_go_by_codes_that_are_numbers():
    square = [[0.1] * 3, [0.2] * 3, [0.1] * 3]
    same(ioxl.iobands(TABLE, [[20, 0.2], ["All others", 0.1]], draws=20), ioxl.iobands(TABLE, square, draws=20))


def test_codes_may_have_names_that_the_table_lacks():
    vat = ioxl.sutvat(USE, 0.25, [[30, "Banks", 1], ["Households", "Consumers", 1]])
    assert vat.to_numpy().sum() == pytest.approx((50 + 325) / 5)
    merged = ioxl.iomerge(TABLE, [[10, "Farms", "Goods"], [20, "Mills", "Goods"], [30, "Banks", "Services"]])
    assert merged.loc["Goods", "Goods"] == 10 + 40 + 20 + 30


def test_a_row_of_units_under_the_headings_is_left_out():
    found = ioxl.leontief([TABLE[0], [None, "-", "-", "-", "-", "$"], *TABLE[1:]])
    np.testing.assert_allclose(found, INVERSE)


@pytest.mark.parametrize("new", [0.3, [["All others", 0.3]]])
def test_a_new_standard_rate_does_not_end_an_exemption_unasked(new):
    assert '"10" has its own rate' in message(udfs.VATREFORM(USE, OLD, new, SHARES))


@pytest.mark.parametrize("rest", ["All others", "Standard rate", "All other products"])
def test_a_new_standard_rate_beside_the_exemption(rest):
    found = ioxl.vatreform(USE, OLD, [["10", 0], [rest, 0.3]], SHARES)
    assert found.loc["Total", "Change"] == pytest.approx(0.05 * 300 / 1.25)


@pytest.mark.parametrize("collected", [[["VAT collected", 45]], [["Total", 45]], [["VAT"], [45]]])
def test_the_vat_collected_may_have_a_label(collected):
    assert ioxl.sutvat(USE, OLD, SHARES, collected, "gap").loc["Gap", "Value"] == pytest.approx(300 / 5 - 45)


@pytest.mark.parametrize(
    ("function", "arguments", "said"),
    [
        ("TAXBURDEN", (TABLE, 0.1, "Households", *[None] * 6, USE), "imports of 600"),
        ("TAXBURDEN", (TABLE, [["Total", 0.1]], "Households", "output"), "All others"),
        ("IOIMPACT", (TABLE, [["20", 5], ["Total", 30]]), "not the sum"),
        ("IOPRICE", ([[1500, 5000], [2000, 1000]], [[0.1, 0]], [[10_000, 20_000]]), "give 1000"),
        ("IOSPLIT", (TABLE, "30", [["30", 300], ["Banks", 100], ["Insurers", 200]]), "itself"),
        ("IOSPLIT", (TABLE, "30", [["Finance", 1234], ["Banks", 1000], ["Funds", 200], ["Others", 34]]), "twice"),
        ("WAGETAX", (*SURVEY, [["Up to", "Rate"], [10_000, 0.12], [50_000, 0.2], [9e9, 0.3]]), "top of each band"),
        ("WAGETAX", (*SURVEY, [[0, 12], [10_000, 20]]), "a rate of 12"),
        ("PROFITTAX", ([["Mills", 900, 100, 80, 120, 150, 30_000]], [["Mills", 2000]]), "one unit"),
    ],
)
def test_a_slip_is_refused(function, arguments, said):
    assert said in message(getattr(udfs, function)(*arguments))


@pytest.mark.parametrize("order", [[0, 1, 2, 3, 4], [2, 0, 1, 3, 4], [3, 4, 0, 1, 2]])
def test_a_subtotal_under_a_name_of_its_own_is_not_one_more_tax(order):
    names = np.array(["Income tax", "Profit tax", "Direct taxes", "VAT", "Excises"])[order].tolist()
    to_base, revenue = np.array([[1.7, 1, 1.47, 1, 1], [10_812, 5_347, 16_160, 40_533, 12_901]])[:, order].tolist()
    lists = [list(map(list, zip(names, own, strict=True))) for own in (to_base, [1] * 5, revenue)]
    assert "(Direct taxes) holds 16,160, the sum of other figures" in message(udfs.TAXELAST(*lists))
    for own in lists:
        own[order.index(2)][0] = "Total"
    assert udfs.TAXELAST(*lists)[-1][1] == pytest.approx(1 + 0.7 * 10_812 / 69_593)


@pytest.mark.parametrize(
    "parts",
    [
        {"Rail": 20, "Road": 50, "Land": 70, "Air": 30},
        {"Rail": 20, "Road": 50, "Land": 70, "Air": 40, "Total": 110},
        {"Rail": 20, "Road": 50, "Rail and road": 70, "Air": 40},
        {"Air": 40, "Transport": 70, "Rail transport": 20, "Road transport": 50},
        {"OVERLAND": 70, "Rail": 20, "Road": 50, "Air": 40},
        {"H": 70, "H49": 20, "H50": 50, "J": 40},
        {"Rail": 412.51, "Road": 218.26, "Land": 630.77},
    ],
    ids=["100 without it", "a total without it", "joined names", "a shared name", "capitals", "codes", "three lines"],
)
def test_a_subtotal_of_round_figures_is_refused_where_another_sign_shows_it(parts):
    assert "the sum of other figures" in message(udfs.IOSPLIT(TABLE, "30", list(map(list, parts.items()))))


@pytest.mark.parametrize(
    "sizes", [(20, 30, 50), (10, 20, 30, 40), (20, 50, 70, 40), (1 / 6, 1 / 3, 1 / 2), (0.1667, 0.3333, 0.5)]
)
def test_round_figures_may_add_up_by_chance(sizes):
    parts = dict(zip(["Rail transport", "Road transport", "Air transport", "POST"], sizes, strict=False))
    for listed in (parts, parts | {"Total": sum(sizes)}):
        found = ioxl.iosplit(TABLE, "30", listed).loc["Output", list(parts)]
        np.testing.assert_allclose(found, 300 * np.array(sizes) / sum(sizes))


def test_vat_needs_the_final_uses():
    assert "no final uses" in message(udfs.SUTVAT([row[:4] for row in (*USE, TABLE[5])], OLD, [["20", 1]]))
