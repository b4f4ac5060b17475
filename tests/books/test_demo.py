"""The demo and the self-test in a real LibreOffice."""

from pathlib import Path

import numpy as np
import pytest

from ioxl.functions import definitions
from ioxl.sheet.cells import CellError
from tests import offices
from tests.books.compare import build, cells, differences, live_cells, saved

WORKBOOKS = Path(__file__).parents[2] / "workbooks"


@pytest.fixture(scope="module")
def built():
    return build("workbooks/demo.xlsx")


@pytest.mark.slow
def test_the_headlines_cover_the_four_functions(built):
    assert [line.split(":")[0] for line in built.lines] == ["TAXMULT", "IOEXTRACT", "LEONTIEF", "SVARIRF"]


def test_its_output_multipliers_are_those_of_ibges_published_inverse(reference):
    published = offices.numbers(reference, offices.BRAZIL, "15", "C6:BQ72").sum(axis=0)
    shown = cells((WORKBOOKS / "demo.xlsx").read_bytes())
    assert shown["Leontief inverse", 4, 0] == "Output multiplier"
    assert [shown["Leontief inverse", 4, 2 + k] for k in range(67)] == pytest.approx(published, abs=1e-8)


def test_tables_and_charts_follow_a_changed_input(calc, built, tmp_path):
    with calc.open(saved(built.data, tmp_path)) as book:
        before = book.read("'Chart data'!A7:F26"), book.read("Responses"), book.value("Summary!B7")
        book.write("Table!C9", 1.02 * book.value("Table!C9"))  # more would contradict the totals
        book.write("TaxChoice", "Social contributions")
        table = book.read("Table")
        flows = np.array([row[2:69] for row in table[4:71]])
        output, tax = (np.array(next(row[2:69] for row in table if row[0] == code)) for code in ("P1", "D12"))
        inverse = np.linalg.inv(np.eye(67) - flows / output)
        assert np.array([row[1:] for row in book.read("Inverse")[1:]]) == pytest.approx(inverse)
        assert [row[1] + row[2] for row in book.read("TaxEffects")[1:]] == pytest.approx(tax / output @ inverse)
        bars = [row[0] for row in book.read("'Chart data'!A7:A26")]
        assert bars == sorted((row[4] for row in book.read("TaxEffects")[1:]), reverse=True)[:20]
        assert bars != [row[0] for row in before[0]]

        book.write("Industry", "Construction")
        assert book.read("Loss")[1][1] == pytest.approx(output[39])
        assert "Without Construction" in book.value("Summary!B7") != before[2]
        book.write("ShockChoice", "Net taxes")
        assert book.read("Responses")[1][4] == pytest.approx(1)
        assert book.read("Responses") != before[1]
        assert book.errors() == {}


def test_a_bad_input_shows_a_real_error_and_its_message(calc, built, tmp_path):
    with calc.open(saved(built.data, tmp_path)) as book:
        good = book.value("Table!D10")
        book.write("Table!D10", "n/a")
        error, message = book.read("TaxEffects")[0][:2]
        assert isinstance(error, CellError)
        assert error == "#VALUE!"
        assert "n/a" in message
        assert message in book.value("Tax effects!A3")
        book.write("Table!D10", good)
        assert book.value("Status") == "All checks pass."


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_it_survives_saving_and_reopening(calc, built, tmp_path, suffix):
    copy = tmp_path / f"copy.{suffix}"
    with calc.open(saved(built.data, tmp_path)) as book:
        book.write("TaxChoice", "Social contributions")
        before = live_cells(book)
        book.save(copy)
    with calc.open(copy) as book:
        book.recalculate()
        assert differences(before, live_cells(book)) == []
        book.write("TaxChoice", "D12+D29")
        assert differences(before, live_cells(book)) != []
        assert book.errors() == {}


def test_the_self_test_covers_every_function_and_fails_on_a_wrong_answer(calc):
    count = len({definition.name for definition in definitions().values()})
    with calc.open(WORKBOOKS / "self-test.xlsx") as book:
        book.recalculate()
        tried = [row[0] for row in book.read(f"Results!A8:A{7 + count}")]
        assert tried == [name for name in definitions() if name != "EXTRACT"]  # which Excel reserves
        assert book.value("Verdict") == f"All {count} functions pass."
        answers = book.read("Answers")[5:]
        for kind, changed in ((float, lambda value: value + 0.01), (str, lambda value: value + "s")):
            row, (name, _, _, expected, *_) = next(
                (row, cells) for row, cells in enumerate(answers, 6) if type(cells[3]) is kind
            )
            book.write(f"Answers!D{row}", changed(expected))
            assert book.value("Verdict") == f"1 of {count} functions FAIL."
            assert name in book.value("Status")
            book.write(f"Answers!D{row}", expected)
