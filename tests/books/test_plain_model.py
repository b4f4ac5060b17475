"""The plain model against ioxl's own functions, in engines that have no add-in and are given no saved values."""

import re
from functools import cache

import numpy as np
import pytest

from ioxl.books.report import report
from ioxl.books.templates import new
from ioxl.data import brazil
from ioxl.errors import InputError
from ioxl.files import read_range
from ioxl.functions import definitions
from ioxl.sheet.call import evaluate
from tests.books import engines
from tests.books.compare import cells, named, saved
from tests.books.test_pasting import DEMAND, FLOWS, LEVY, OUTPUT, PASSES, PROFIT, TABLE, WAGES
from tests.converting.test_convert import parts

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")]

TOLERANCE = 1e-10  # of the largest figure in a column: amounts are in millions, and some are differences
RESULTS = ("Inverse", "ClosedInverse", "GhoshInverse", "Multipliers", "TaxEffects", "DemandEffects", "SectorLosses")


@cache
def reader(data):
    """The rows of a defined name, with "" for a blank."""
    return named(data).__getitem__


def figures(rows, top=0, left=0):
    return np.array([[c if isinstance(c, int | float) else np.nan for c in row[left:]] for row in rows[top:]], float)


def expected(table, closure, measure, lines, demand, costs, shares):
    """By ioxl. ``lines`` are value added, wages, jobs and taxes; each scenario has a figure for every sector."""
    model, weights = [None, *closure], closure[1] if closure else None

    def ask(name, *arguments):
        return figures(evaluate(name, [table, *arguments]), 1, 1)

    impact, prices = ask("IOIMPACT", [demand], [lines], *model), ask("IOPRICE", [costs], None, weights)
    impact = impact[:, [0, 1, 2, 3, 7, 11, 15, 19]]
    codes = [row[0] for row in evaluate("IOMULT", [table])[1:]]
    group = [[code for code, share in zip(codes, shares, strict=True) if share]]
    padded = [*model, None, None, None][:4]
    found = {
        "Coefficients": ask("TECHCOEF"),
        "Inverse": ask("LEONTIEF"),
        "GhoshInverse": ask("GHOSH"),
        "Multipliers": ask("IOMULT", measure, *model),
        "TaxEffects": ask("TAXMULT", lines[3], *model)[:, :6],  # the plain model has the producers' taxes
        "DemandEffects": impact[:-1],
        "DemandTotals": impact[-1:],
        "PriceEffects": prices[:-1],
        "PriceIndex": prices[-1:],
        "SectorLosses": ask("EXTRACTALL", measure, *model),
        "GroupLoss": ask("IOEXTRACT", group, [lines], *padded, None, [list(filter(None, shares))]),
    }
    if closure:
        closed = ask("LEONTIEF", *model)
        found |= {
            "ClosedInverse": closed[:-1, :-1],
            "ClosedWages": closed[-1:, :-1],
            "ClosedSpending": closed[:-1, -1:],
        }
    return found


def gaps(read, wanted):
    found = {}
    for name, theirs in wanted.items():
        rows = read(name)
        ours = figures(rows, left=int(isinstance(rows[0][0], str)))[: len(theirs), : theirs.shape[1]]
        assert np.array_equal(np.isnan(ours), np.isnan(theirs)), name
        ours, theirs = np.nan_to_num(ours), np.nan_to_num(theirs)
        found[name] = (np.abs(ours - theirs) / np.maximum(np.abs(theirs).max(axis=0), 1e-300)).max()
    return found


@pytest.fixture(scope="module")
def example():
    """With room to spare, so that the padding is tried too."""
    return new("plain-model", example=True, sectors=71).data


@pytest.fixture(scope="module")
def brazils(example):
    read = reader(example)
    scenarios = ([row[0] or 0 for row in read(name)[:67]] for name in ("DemandChange", "CostChange", "TakenOut"))
    lines = ["B1G", "D1", "EMP", "D21_M_D31+D29+D39"]
    return expected(brazil.official_table(), ["D1", "P3_S14", "TOT_PP"], None, lines, *scenarios)


@pytest.mark.parametrize("engine", ["as saved", "LibreOffice", "Gnumeric", "IronCalc"])
def test_brazil_equals_ioxl(example, brazils, engine, request, tmp_path):
    data = example
    if engine != "as saved":
        run = request.getfixturevalue("bare_calc") if engine == "LibreOffice" else getattr(engines, engine.lower())
        data = run(saved(engines.zeroed(example), tmp_path))
    read = reader(data)
    assert read("Status") == [[PASSES]]
    assert max((found := gaps(read, brazils)).values()) < TOLERANCE, found
    summary = [{place: text for place, text in cells(own).items() if place[0] == "Summary"} for own in (data, example)]
    assert summary[0] == summary[1]


def test_zeroing_leaves_no_result(example):
    read = reader(engines.zeroed(example))
    assert {cell for name in (*RESULTS, "Status", "GroupLoss") for row in read(name) for cell in row[-1:]} == {0}


def test_no_formula_needs_an_add_in_or_a_recent_excel(example):
    formulas = b" ".join(text for part in parts(example).values() for text in re.findall(rb"<f[ >].*?</f>", part))
    called = set(re.findall(r"([\w.]+)\(", formulas.decode()))
    assert "MINVERSE" in called and not called & set(definitions()) and not [name for name in called if "_xl" in name]


def test_too_many_sectors_are_refused():
    with pytest.raises(InputError, match="at most 400 sectors"):
        new("plain-model", sectors=401)


NAMES = [[row[0]] for row in TABLE[2:6]]
JOBS = [7, 11, 16, 3]
SCENARIOS = {"DemandChange": [10, 0, -4, 0], "CostChange": [0, 6, 0, 1], "TakenOut": [0, 0.25, 0, 1]}


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    return saved(new("plain-model", sectors=6).data, tmp_path_factory.mktemp("plain"))


@pytest.fixture(scope="module")
def opened(calc, empty):
    with calc.open(empty) as book:
        yield book


@pytest.fixture
def book(opened):
    """The empty template, with the least that it needs pasted in."""
    for name in (*SCENARIOS, "Table!C6:Z13", "Table!A16:Z40", "HouseholdTotal"):
        opened.clear(name)
    for name, rows in {"Measure": "Output", "SectorNames": NAMES, "Flows": FLOWS, "Output": [OUTPUT]}.items():
        opened.write(name, rows)
    assert opened.value("Status") == PASSES
    return opened


def close(book, total=250):
    for name, rows in {"Wages": [WAGES], "Consumption": DEMAND[:, :1], "HouseholdTotal": total}.items():
        book.write(name, rows)


def test_the_empty_template_asks_for_each_part_in_turn(calc, empty):
    with calc.open(empty) as book:
        for name, rows in {"Flows": FLOWS, "Codes": NAMES, "Output": [OUTPUT]}.items():
            corner = {"Flows": "D16", "Codes": "A16", "Output": "D6"}[name]
            assert re.match(f"To do: Paste .* cell {corner} of the sheet Table", book.value("Status"))
            assert book.errors() == {} and book.value("Multipliers!E6") == ""
            book.write(name, rows)
        assert book.value("Status") == PASSES and book.errors() == {}


@pytest.mark.parametrize("closure", [[], ["Lohn", "Haushalte", 250]], ids=["open", "closed"])
def test_a_pasted_table_of_another_size_equals_ioxl(book, closure):
    close(book, 250 if closure else None)
    if not closure:
        book.clear("Consumption")  # or it would weight the price index
    lines = {"ValueAdded": WAGES + PROFIT, "Jobs": JOBS, "TaxRow_1": LEVY - 1, "TaxRow_3": np.ones(4)}
    for name, line in lines.items():
        book.write(name, [line])
    for name, line in SCENARIOS.items():
        book.write(name, [[figure or None] for figure in line])
    book.write("Measure", "Jobs")
    table = [[*row, *[None] * (9 - len(row))] for row in [*TABLE, ["Stellen", *JOBS]]]
    wanted = expected(table, closure, "Stellen", ["Lohn+Gewinn", "Lohn", "Stellen", "Abgabe"], *SCENARIOS.values())
    assert book.value("Status") == PASSES and book.errors() == {}
    assert max((found := gaps(book.read, wanted)).values()) < TOLERANCE, found
    assert book.read("Multipliers")[4:] == [[""] * 7] * 2
    assert book.value("Group!A12") == "Taken out: Werk (25%); Bank"


def with_totals(book):
    flows = np.column_stack([FLOWS, FLOWS.sum(axis=1)])
    book.write("Flows", np.vstack([flows, flows.sum(axis=0)]))
    book.write("SectorNames", [*NAMES, ["Summe"]])
    book.write("Output", [[*OUTPUT, OUTPUT.sum()]])


def write(name, rows):
    return lambda book: book.write(name, rows)


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (write("Flows", np.column_stack([FLOWS, DEMAND[:, 0]])), "not square: they have 4 rows and 5 columns"),
        (write("Flows", np.vstack([FLOWS, WAGES])), "not square: they have 5 rows and 4 columns"),
        (write("Output", [OUTPUT / 4]), "not productive: it uses up more than it makes. The inputs of “Werk” are 193%"),
        (write("Output", [FLOWS.sum(axis=0)]), "not productive"),  # singular, but for rounding
        (write("Flows", np.diag(OUTPUT)), "not productive"),  # singular
        (write("Flows", np.diag([-300.0, 1, 1, 400])), "not productive"),
        (write("Flows", np.diag([-150.0, 200, 1, 1])), "not productive"),  # its inverse is positive all the same
        (with_totals, "“Summe” are the sum of all the others"),
        (write("Flows", np.ones((7, 7))), "run past the marked area. There is room for 6"),
        (write("Table!E17", "1 234"), "text or an error in the row of “Werk”"),
        (write("Flows", FLOWS / OUTPUT), "not coefficients"),
        (write("Output", [[100, 0]]), "Output is not positive for “Werk”"),
        (write("Output", [[None, *OUTPUT]]), "Output needs one number for each of the 4 sectors"),
        (write("Jobs", [JOBS[:3]]), "Jobs needs one number"),
        (write("TaxRow_2", [[1, "-", 2, 3]]), "Tax 2 needs one number"),
        (write("ValueAdded", [1000 * PROFIT]), "value added adds up to more than output"),
        (write("SectorNames", [["Name"], *NAMES]), "There are 5 codes or names, and 4 rows"),
    ],
)
def test_a_slip_in_the_table_is_named_and_no_result_is_shown(book, slip, message):
    book.write("DemandChange", 1)
    slip(book)
    status = book.value("Status")
    assert status.startswith("Problem") and message in status
    assert {cell for name in RESULTS for row in book.read(name) for cell in row} == {""}


@pytest.mark.parametrize(
    ("slip", "message", "withheld"),
    [
        (lambda book: close(book, 50), "Problem: The closed model is not productive", "Multipliers!D6"),
        (lambda book: close(book, "250"), "Problem: The household total", "Multipliers!D6"),
        (lambda book: close(book, 250e6), "tiny part of their totals", "Multipliers!D6"),
        (write("HouseholdTotal", 250), "To do: For type II effects", "Multipliers!D6"),
        (write("Measure", "Jobs"), "To do: On the sheet Choices, pick", "Multipliers!E6"),
        (write("DemandChange", [[1], ["2 m"]]), "has text", "Demand!E6"),
        (write("CostChange", [[1], [0], [0], [0], [1]]), "beside no sector", "Prices!D6"),
        (write("TakenOut", 50), "not from 0 to 1", "Group!B9"),
    ],
)
def test_a_slip_in_a_choice_withholds_only_what_depends_on_it(book, slip, message, withheld):
    slip(book)
    assert message in book.value("Status") and book.value(withheld) == "" and book.value("Inverse") > 1


def test_an_offices_table_with_a_sector_of_rounding_noise(reference):
    """Croatia's sector U has next to no output, and uses all of it."""
    rows = read_range(f"{reference}/offices/Croatia_2010.xlsx#A520:CF598")
    built = report(rows, "Croatia", plain=True)
    wanted = {"Inverse": figures(evaluate("LEONTIEF", [rows]), 1, 1)}
    assert built.lines[-1] == PASSES and gaps(reader(built.data), wanted)["Inverse"] < TOLERANCE
