"""The empty templates, used as a user would in LibreOffice: paste, pick, and edit no formula."""

from itertools import pairwise

import numpy as np
import pytest

from ioxl.books.templates import new
from ioxl.data import printed
from ioxl.errors import InputError
from ioxl.files import read_range
from tests.books.compare import built, saved

PASSES = "All checks pass."

# Made up, and in German to show that no label matters. Each row and column adds up to its output.
TABLE = [
    ["Eine erfundene Tabelle"],
    ["", "Land", "Werk", "Handel", "Bank", "Haushalte", "Staat", "Anlagen", "Ausfuhr"],
    ["Land", 10, 40, 5, 0, 25, 0, 5, 15],
    ["Werk", 20, 60, 15, 7, 70, 10, 48, 70],
    ["Handel", 8, 30, 12, 9, 90, 21, 10, 20],
    ["Bank", 4, 15, 23, 11, 30, 12, 0, 5],
    ["Lohn", 30, 90, 80, 40],
    ["Abgabe", 3, 20, 15, 8],
    ["Gewinn", 25, 45, 50, 25],
    ["Produktionswert", 100, 300, 200, 100],
]
FLOWS = np.array([row[1:5] for row in TABLE[2:6]], dtype=float)
DEMAND = np.array([row[5:] for row in TABLE[2:6]], dtype=float)
WAGES, LEVY, PROFIT, OUTPUT = (np.array(row[1:], dtype=float) for row in TABLE[6:])
INVERSE = np.linalg.inv(np.eye(4) - FLOWS / OUTPUT)


def blank(name):
    return built(f"templates/{name}.xlsx")


def paste(book, rows):
    width = max(map(len, rows))
    book.write("Table!A5", [["" if cell is None else cell for cell in row] + [""] * (width - len(row)) for row in rows])


def column(book, where):
    return [row[0] for row in book.read(where)]


def test_croatias_table_and_a_row_of_taxes_give_the_papers_table_2(calc, reference, tmp_path):
    rows = read_range(f"{reference}/offices/Croatia_2010.xlsx#A520:CF598")
    paper = printed.tax_effects()
    taxes = [effects.direct * output for effects, output in zip(paper, rows[-1][2:], strict=False)]
    with calc.open(saved(blank("tax-linkages"), tmp_path)) as book:
        paste(book, rows)
        book.write("Choices!B8", [["D1"], ["P3_S14"], ["TOT_CA"]])
        book.write("Taxes!C6", [taxes])
        assert "has 64 numbers and the table has 65 sectors" in book.value("Status")  # the paper leaves U out
        book.write("Taxes!BO6", 0)
        assert book.value("Status") == PASSES
        ours = book.read("'Table 2'!A6:H69")
        assert ours[0][:2] == ["CPA_A01", "Products of agriculture, hunting and related services"]
        for row, effects in zip(ours, paper, strict=True):
            assert row[2:6] == pytest.approx(effects[2:6], abs=0.001)
            assert row[6:] == pytest.approx(effects[6:8], rel=0.003)
        assert book.value("'Chart data'!C7") == "Education services"  # the top bar of Figure 1, as in the paper


def test_scotlands_98_industries_give_its_published_multipliers(calc, reference, tmp_path):
    path = f"{reference}/offices/Scotland_IO_2019.xlsx"
    rows = read_range(f"{path}#IxI")
    inverse = [row for row in read_range(f"{path}#Leontief type I") if sum(type(cell) is float for cell in row) > 98]
    published = np.array([row[3:101] for row in inverse[-99:-1]], dtype=float) / 1000
    output = np.array(next(row for row in rows if "TOut" in row[:3])[3:101])
    with calc.open(saved(blank("sector-extraction"), tmp_path)) as book:
        paste(book, rows)
        book.write("Group!A6", column(book, "SectorLabels")[1])
        book.write("ValueAddedLine", "GVA")
        assert book.value("Status") == PASSES
        assert book.value("Sectors") == 98
        losses = published.sum(axis=0) * output / published.diagonal()
        assert column(book, "Ranking!E8:E105") == pytest.approx(sorted(losses, reverse=True), rel=1e-4)
        assert book.value("'Table 1'!B10") == pytest.approx(losses[0], rel=1e-4)
        assert book.value("'Table 1'!B16") > 0
        book.write("Choices!B11", [["CoE"], ["Households"], [156_241]])
        assert book.value("Status") == PASSES
        assert book.value("'Table 1'!B9") > 0


def test_the_tax_template_on_a_small_table(calc, tmp_path):
    with calc.open(saved(blank("tax-linkages"), tmp_path)) as book:
        paste(book, TABLE)
        assert book.value("Status").startswith("To do: On the sheet Taxes")
        assert "Abgabe" in column(book, "Lists!T6:T35")
        assert "Haushalte" in column(book, "Lists!W6:W35")
        book.write("Taxes!C6", [(WAGES / 5).tolist()])
        book.write("Taxes!B10", "Abgabe")
        book.write("Demand", [["Haushalte"], ["Staat"], ["Anlagen"], ["Ausfuhr"]])
        assert book.value("Status") == PASSES
        labour, other = WAGES / 5 / OUTPUT @ INVERSE, LEVY / OUTPUT @ INVERSE
        assert column(book, "'Table 2'!F6:F9") == pytest.approx(labour + other)
        assert column(book, "'Table 3'!F6:F9") == pytest.approx(labour / (labour + other))
        table = book.read("'Table 1'!B6:F24")
        assert table[1] == ["no data"] * 5
        assert table[3][:4] == pytest.approx(labour @ DEMAND)
        assert table[6] == pytest.approx([*(labour + other) @ DEMAND, 94])
        assert table[16][4] == pytest.approx(100)
        assert table[7] == table[8] == table[18] == ["no data"] * 5  # the taxes on final demand, and their total
        assert column(book, "'Chart data'!A7:A11") == pytest.approx([*sorted(labour + other)[::-1], ""])

        book.write("Choices!B16", "Bank")
        assert "count every column of final demand" in book.value("Status")
        book.write("Choices!B16", "Ausfuhr")
        book.write("Taxes!B10", "Abgaben")
        assert "Abgaben" in book.value("Status")
        assert column(book, "'Chart data'!A7:A8") == ["", ""]  # never a result that lacks the tax
        book.write("Taxes!B10", "Abgabe")
        book.write("Table!C8", 150)
        assert book.value("Status").startswith("Problem")  # the table no longer balances


def test_the_extraction_template_on_a_small_table(calc, tmp_path):
    def loss(shares, output, amounts):
        lost = np.linalg.solve(np.eye(4) - (1 - shares)[:, None] * FLOWS / OUTPUT, shares * output)
        return amounts / output @ lost

    shares, later, jobs = np.array([0, 1, 0, 0.25]), OUTPUT * [1.1, 1.3, 1, 0.9], np.array([50.0, 70, 90, 20])
    with calc.open(saved(blank("sector-extraction"), tmp_path)) as book:
        paste(book, TABLE)
        book.write("Group!A6", [["Werk", ""], ["", ""], ["Bank", 0.25]])
        book.write("ValueAddedLine", "Lohn+Abgabe+Gewinn")
        book.write("TableYear", 2025)
        book.write("Years!AB7", jobs[:, None].tolist())
        book.write("Years!C6", [[2030], *later[:, None].tolist()])
        book.write("Years!P7", WAGES[:, None].tolist())
        assert book.value("Status") == PASSES
        table = book.read("'Table 1'!B5:D23")
        assert table[0] == [2025, 2030, ""]
        assert table[5] == pytest.approx([loss(shares, OUTPUT, OUTPUT), loss(shares, later, later), ""])
        assert table[11] == pytest.approx([loss(shares, OUTPUT, WAGES + LEVY + PROFIT), loss(shares, later, WAGES), ""])
        assert table[17] == pytest.approx([loss(shares, OUTPUT, jobs), "", ""])
        # Figure 1 has a point for each year in use, and none for a measure that a year lacks.
        chart = {row[0]: (before, row) for before, row in pairwise(book.read("Chart data"))}
        for measure, row, years in (("Output", 6, [2025] + [2030] * 11), ("Employment", 18, [2025] * 12)):
            across, up = (line[1:13] for line in chart[measure])
            assert across == pytest.approx(years, abs=1e-4)
            assert up == [table[row][year == 2030] for year in years]
        book.write("Years!Q7", 1)
        assert "no output" in book.value("Status")


def test_the_goods_and_services_template_on_a_small_table(calc, tmp_path):
    with calc.open(saved(blank("goods-services"), tmp_path)) as book:
        paste(book, TABLE)
        book.write("FirstService", "Handel")
        book.write("Choices!B9", [["Lohn"], ["Gewinn"], [""], ["Abgabe"]])
        book.write("Choices!B17", [["Haushalte"], ["Staat"], ["Anlagen"], [""], [""], ["Ausfuhr"]])
        assert book.value("Status") == PASSES
        own, full = np.linalg.inv(np.eye(2) - (FLOWS / OUTPUT)[2:, 2:]), INVERSE[2:, 2:]
        expected = [own[0], full[0], own[1], full[1], own.sum(axis=0), full.sum(axis=0)]
        assert np.array(book.read("'Table 1'!C6:D11")) == pytest.approx(np.array(expected))
        assert book.read("'Table 1'!A12:E12") == [[""] * 5]
        levy = LEVY / OUTPUT
        assert book.read("'Table 2'!B10:F10")[0] == pytest.approx(
            [levy[2], levy @ INVERSE[:, 2], levy[3], levy @ INVERSE[:, 3], ""]
        )
        assert book.read("'Table 2'!C13")[0] == pytest.approx([1])  # no imports here, as in the paper
        for_goods = levy[2:] @ INVERSE[2:, :2] @ DEMAND[:2]
        assert book.value("'Table 3'!D9") == pytest.approx(100 * for_goods.sum() / LEVY.sum())
        assert book.read("'Table 4'!B12:H12")[0] == pytest.approx([100] * 7)
        ratios = (for_goods / DEMAND[:2].sum(axis=0)).tolist()
        assert book.read("'Table 5'!B19:G19")[0] == pytest.approx([*ratios[:3], "–", "–", ratios[3]])
        book.write("Blocks!B9", "Services")
        assert book.read("'Table 1'!C5:F5") == [["Land", "Handel", "Bank", ""]]


def test_a_template_that_is_too_small_says_so(calc, tmp_path):
    with calc.open(saved(new("tax-linkages", sectors=3).data, tmp_path)) as book:
        paste(book, TABLE)
        assert "cut short" in book.value("Status")
        assert "--sectors" in book.value("Status")


def test_a_filled_template_with_room_lets_a_result_grow(calc, tmp_path):
    with calc.open(saved(new("goods-services", example=True, sectors=20).data, tmp_path)) as book:
        book.write("FirstService", "F")
        assert book.value("Status") == PASSES
        assert book.value("'Table 1'!C5") == "F"
    with calc.open(saved(built("workbooks/goods-services.xlsx"), tmp_path, "exact.xlsx")) as book:
        book.write("FirstService", "F")
        assert "cut short" in book.value("Status")


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        ({"name": "tax-linkage"}, "tax-linkages"),
        ({"name": "tax-linkages", "quarters": 40}, "Use --sectors"),
        ({"name": "goods-services", "sectors": 1}, "from 2"),
    ],
)
def test_new_refuses_what_it_cannot_build(arguments, cure):
    with pytest.raises(InputError, match=cure):
        new(**arguments)
