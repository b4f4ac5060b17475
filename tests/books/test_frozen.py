"""Workbooks that users saved must keep working. The files in frozen/ are never rebuilt: a release adds its own."""

from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path

import openpyxl
import pytest

from ioxl.books.templates import templates
from ioxl.converting.upgrade import upgraded
from ioxl.data import brazil
from tests.books.compare import cells, differences, live_cells, named

RELEASED = sorted(Path(__file__).with_name("frozen").glob("*.xlsx"))
# A copy that is still today's file is recalculated by test_committed.py.
TODAY = {path.read_bytes() for path in (Path(__file__).parents[2] / "workbooks").glob("*.xlsx")}
FROZEN = [path for path in RELEASED if path.read_bytes() not in TODAY]
EXPLANATIONS = ("Note", "Why")  # the headings of the columns in which a function's words may improve
SELF_TESTS = [path for path in FROZEN if path.stem in ("self-test-0.1.0", "self-test-0.2.0")]
LAST_RELEASE = [path for path in FROZEN if path.stem.endswith("0.2.0") and path not in SELF_TESTS]
# The self-tests' calls that are now refused: the argument that the message names, and what asks for the old method.
OLD_DEFAULTS = {
    "BASICPRICES": ("weights", ",,,1"),
    "IOBANDS": ("method", ',,,,,,,"independent"'),
    "SUTDEFLATE": ("earlier", ",,,,1"),
}
POLICY = Path(__file__).with_name("frozen") / "tax-policy-0.2.0.xlsx"
# Its excise now falls on imports and not on exports. These are the names whose figures change with that.
RETAXED = {"RevenueBySector", "PriceChanges", "HouseholdsUseBurden", "GovernmentUseBurden", "InvestmentUseBurden"}
# Today's supply-use template keeps last year's tax rates in its volumes, and rounds its two tables together, with
# their totals. The released one counted a row too few in the starting use table.
REWORKED = {"Chain", "DeflatedSupply", "DeflatedUse", "VolumeGdp", "StartingUseRows"} | {
    f"Rounded{table}{size}" for table in ("Supply", "Use") for size in ("", "Rows", "Columns")
}
# Local projections took the default band, which is now the robust one, and in logs are now headed Ratio. By sheet, row
# and column from 0: those four headings, the edges for 16 quarters, and the two that the sheet Methods shows.
NEW_BY_DEFAULT = {
    "fiscal-svar-0.2.0": {
        *(("Method workings", 65, column) for column in (1, 2, 3, 4)),
        *(("Method workings", row, column) for row in range(66, 82) for column in (3, 4)),
        *(("Methods", 10, column) for column in (5, 6)),
    },
    # Its SVARIRF took the default band too: the edges of five series over 21 quarters, three of them as charted, and
    # the sentence that quotes one. The shock itself is 1 on impact in every draw.
    "demo-0.1.0": {
        *(("Fiscal shock", row, column) for row in range(24, 45) for column in range(6, 16)),
        *(("Chart data", row, column) for row in range(6, 27) for column in (12, 13, 16, 17, 20, 21)),
        ("Start", 8, 1),
    }
    - {("Fiscal shock", 24, 6), ("Fiscal shock", 24, 11), ("Chart data", 6, 12), ("Chart data", 6, 13)},
}
# The inputs in which today's example differs from the released one. None clears the cells.
RELEASED_INPUTS = {
    "supply-use-0.2.0": {"BothPrices": "Current prices first"},
    "fiscal-svar-0.2.0": {
        "Bands": "kilian",
        "Draws": 1000,
        "Elasticities!C20": 1.25,
        "Elasticities!B21:E22": None,
        "Series!M5:N257": None,
    },
    "demo-0.2.0": {
        "Table": None,
        "Table!A5": brazil.symmetric_table(20),
        "Industry": "Information and communication",
        "Bands": "kilian",
        "Elasticities": [[None, "gdp", "cpi"], ["spending", 0, -0.5], ["net_taxes", 2.08, 1.25]],
    },
}
# These examples have another table today, so they are built again on the released one.
ON_THE_RELEASED_TABLE = ("goods-services", "plain-model", "sector-extraction", "tax-linkages", "tax-policy")


def without_explanations(saved, changed):
    tops = [place for place, value in saved.items() if value in EXPLANATIONS]
    return [
        ((sheet, row, column), then, now)
        for (sheet, row, column), then, now in changed
        if not (isinstance(then, str) and any((sheet, column) == (s, c) and row > r for s, r, c in tops))
    ]


@pytest.mark.parametrize(("release", "count"), [("0.1.0", 8), ("0.2.0", 11), ("0.3.0", 12)])
def test_each_release_has_its_workbooks_here(release, count):
    assert len([path for path in RELEASED if path.stem.endswith(release)]) == count


@pytest.mark.parametrize(
    "path", [path for path in FROZEN if path not in (POLICY, *SELF_TESTS)], ids=lambda path: path.stem
)
def test_it_recalculates_to_the_values_that_it_was_released_with(calc, path):
    saved = cells(path.read_bytes())
    with calc.open(path) as book:
        book.recalculate()
        assert book.errors() == {}
        assert book.value("Status") == "All checks pass."
        changed = without_explanations(saved, differences(saved, live_cells(book)))
        assert {place for place, _, _ in changed} == NEW_BY_DEFAULT.get(path.stem, set()), changed[:5]


@pytest.mark.parametrize("path", SELF_TESTS, ids=lambda path: path.stem)
def test_a_released_self_test_passes_once_its_old_defaults_are_asked_for(calc, path):
    """It holds its own answers, and the rest of each result may grow."""
    arrays = [str(text).partition(" =") for text in cells(path.read_bytes(), formulas=True).values()]
    calls = {formula.split("(")[0]: (f"Calls!{block}", formula) for block, _, formula in arrays if ":" in block}
    refused = calls.keys() & OLD_DEFAULTS.keys()
    with calc.open(path) as book:
        book.recalculate()
        assert book.value("Verdict").startswith(f"{len(refused)} of ")
        for function in refused:
            (block, formula), (argument, added) = calls[function], OLD_DEFAULTS[function]
            assert argument in book.read(block)[0][1]
            book.enter(block, f"={formula[:-1]}{added})")
        book.recalculate()
        assert book.errors() == {} and book.value("Status") == "All checks pass."
        assert book.value("Verdict").startswith("All ")


def test_the_released_compilation_without_weights_names_the_cure(calc):
    with calc.open(POLICY.with_name("table-compilation-0.2.0.xlsx")) as book:
        book.clear("Weights")
        book.recalculate()
        assert "Type 1 as weights" in book.value("Status")
        book.write("Rules!A6", [[1]])
        book.recalculate()
        assert book.value("Status") == "All checks pass."


def changed_figures(saved, book):
    return {place: now for place, then, now in differences(saved, live_cells(book)) if isinstance(then, int | float)}


def test_the_released_excise_is_refused_and_the_tax_on_output_has_its_figures(calc):
    saved = cells(POLICY.read_bytes())
    with calc.open(POLICY) as book:
        book.recalculate()
        assert "supply is missing" in book.value("Status") and "ioxl convert" in book.value("Status")
        assert not [now for (sheet, *_), now in changed_figures(saved, book).items() if sheet == "Package results"]
        assert not any(isinstance(cell, float) for row in book.read("Burden!B6:D10") for cell in row)
        book.write("TaxKind", [["Output"]])
        book.recalculate()
        assert book.value("Status") == "All checks pass." and changed_figures(saved, book) == {}


def test_once_converted_its_excise_falls_on_imports(calc, tmp_path):
    saved, path = cells(POLICY.read_bytes()), tmp_path / "policy.xlsx"
    path.write_bytes(upgraded(POLICY.read_bytes()))
    assert upgraded(path.read_bytes()) is None
    with calc.open(path) as book:
        book.recalculate()
        assert book.errors() == {} and book.value("Status") == "All checks pass."
        changed = changed_figures(saved, book)
        assert "includes imports" in book.value("Burden!A11")
    assert {sheet for sheet, *_ in changed} == {"Burden", "Prices", "Tax workings", "Chart data"}
    today = cells(with_released_data(POLICY))
    assert all(now == pytest.approx(today[place]) for place, now in changed.items() if place[0] == "Prices")
    # Households, government, investment, exports, and the revenue
    assert [(round(saved[place]), round(changed[place])) for place in (("Burden", row, 2) for row in range(5, 10))] == [
        (27_844, 30_880), (1_721, 1_901), (3_548, 3_989), (9_917, 9_118), (43_030, 45_889),
    ]  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize("name", ["demo", "tax-linkages", "tax-policy"])
def test_the_closed_models_results_have_room_to_grow(name):
    """Calc cuts a result to its block. Excel spills it, and shows an error if a cell is in the way."""
    formulas, count = cells(POLICY.with_name(f"{name}-0.2.0.xlsx").read_bytes(), formulas=True), 0
    for (sheet, *_), text in formulas.items():
        block, _, formula = str(text).partition(" =")
        if ":" in block and ("TAXMULT(" in formula or "IOSPEND(" in formula) and "INDEX(TAXMULT" not in formula:
            left, top, right, bottom = openpyxl.utils.range_boundaries(block)
            beside = [(row, right) for row in range(top - 1, bottom)]
            below = [(row, column) for row in (bottom, bottom + 1) for column in range(left - 1, right)]
            assert not [place for place in (beside if "TAXMULT" in formula else below) if (sheet, *place) in formulas]
            count += 1
    assert count


def named_values(data):
    """The sheets, and what each defined name holds by its place within the name."""
    found = {
        name: {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row) if value != ""}
        for name, rows in named(data).items()
    }
    return {sheet for sheet, _, _ in cells(data)}, found


@cache
def released(path):
    return named_values(path.read_bytes())


@cache
def with_released_data(path):
    """Today's example, with the released workbook's cells in place of each pasted range and each single figure."""
    name, (_, then) = path.stem.rpartition("-")[0], released(path)
    example = templates()[name].example()
    inputs = dict(example.inputs)
    for key in inputs.keys() & then.keys():
        value, saved = inputs[key], then[key]
        if isinstance(value, list) and isinstance(value[0], list):
            height, width = (1 + max(axis) for axis in zip(*saved, strict=True))
            value = [[saved.get((row, column)) for column in range(width)] for row in range(height)]
        inputs[key] = saved[0, 0] if isinstance(value, int | float) else value
    filling = replace(example, inputs=inputs, sectors=68 if example.sectors == 67 else example.sectors)
    return import_module(f"ioxl.books.templates.{name.replace('-', '_')}").build(filling, None).to_bytes()


@pytest.mark.slow
@pytest.mark.parametrize("path", LAST_RELEASE, ids=lambda path: path.stem)
def test_todays_workbook_keeps_its_sheets_and_the_figures_under_its_names(path, request, tmp_path):
    today = Path(__file__).parents[2] / "workbooks" / f"{path.stem.rpartition('-')[0]}.xlsx"
    if path.stem in RELEASED_INPUTS:
        with request.getfixturevalue("calc").open(today) as book:
            for where, value in RELEASED_INPUTS[path.stem].items():
                book.clear(where) if value is None else book.write(where, value)
            today = book.save(tmp_path / today.name)
    data = with_released_data(path) if today.stem in ON_THE_RELEASED_TABLE else today.read_bytes()
    (old_sheets, then), (sheets, now) = released(path), named_values(data)
    assert old_sheets <= sheets and then.keys() <= now.keys()
    for name, values in then.items():
        if (path == POLICY and name in RETAXED) or (path.stem == "supply-use-0.2.0" and name in REWORKED):
            continue
        figures = {place: value for place, value in values.items() if not isinstance(value, str)}
        assert differences(figures, {place: now[name].get(place) for place in figures})[:5] == [], name
