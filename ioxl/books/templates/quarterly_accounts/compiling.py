"""The steps from indicators to contributions: once with every annual figure, and once without the last year's."""

from collections.abc import Callable
from typing import Any, NamedTuple

import ioxl
from ioxl.books.kit import UNIT, Area, Book, Formula, Sheet, call, captioned
from ioxl.books.kit.phrases import figure, numbers, optional, percent, trimmed
from ioxl.books.templates.quarterly_accounts.inputs import READY, SERIES, YEAR_END

FIGURES = ("left", "n1")
IN_POINTS = "Each is in percentage points of GDP's growth in volume, which is the Total."
_STYLES = {"GrowthParts": "p2", "EarlierGrowthParts": "p2", "YearOnYear": "p2", "Ratios": "gauge"}
_METHOD = Formula(optional("Method"))

Place = Callable[[str, str, str], Area]  # puts a step's formula somewhere, given its name and when it applies


class Vintage(NamedTuple):
    """Results with their headings. All have a row for each quarter of the indicators."""

    benchmarked: Area
    current: Area
    previous: Area
    contributions: Area


def succeeded(result: Area) -> str:
    """A formula: whether a result is there."""
    return f'IFERROR({result.cell()}&""="Quarter",FALSE)'


def benchmark(annual: str, **more: str) -> str:
    return call(ioxl.qbench, "Indicators", annual, _METHOD, year_end=YEAR_END, additive="Additive", **more)


def contribute(prefix: str = "", over: int = 1) -> str:
    return call(ioxl.contributions, f"{prefix}CurrentCells", f"{prefix}PreviousCells", over, "Signs", YEAR_END)


def wide_sheet(book: Book, name: str, title: str, about: str, printed: bool = False) -> Sheet:
    widths = (10.5, *[12.4] * SERIES)
    return book.sheet(name, title, captioned(about), widths, frozen=(1, 1), landscape=True, printed=printed)


def by_quarter(sheet: Sheet, name: str, formula: str, quarters: int, when: str, **options: Any) -> Area:
    """A result with a column for each series. ``options`` are ``Sheet.result``'s."""
    room, looks = (quarters + 1, SERIES + 1), ("left", _STYLES.get(name, "n1"))
    return sheet.result(name, formula, room, looks, when, height=54, **options)


def latest(book: Book, quarters: int) -> Vintage:
    """Each step on a sheet of its own."""
    sheets = {  # each has its name, its title and the line under that
        "Benchmarked": (
            "Benchmarked",
            "Benchmarked to the years",
            f"At current prices, in {UNIT}, before reconciling.",
        ),
        "Current": ("Current prices", "The components at current prices", f"Benchmarked and reconciled, in {UNIT}."),
        "Previous": ("Last year's prices", "The components at last year's average prices", f"In {UNIT}."),
        "GrowthParts": ("Contributions", "Contributions to growth on the quarter before", IN_POINTS),
    }

    def place(name: str, formula: str, when: str) -> Area:
        columns = {"Benchmarked": "Components+Totals+1", "GrowthParts": "Components+2"}.get(name, "Components+1")
        sheet = wide_sheet(book, *sheets[name], printed=name == "GrowthParts")
        return by_quarter(sheet, name, formula, quarters, when, rows="Quarters+1", columns=columns)

    book.sheets["Lists"].labelled("Quarters", f"IF({READY},ROWS({benchmark('Annual')})-1,0)", name="Quarters")
    found = _steps(book, place, "", "Annual", optional("AnnualVolumes"))
    cure = "The sheet Indicators has months. This workbook takes quarters: add the months up first."
    has_result = f"AND({READY},NOT(ISERROR({found.benchmarked.cell()})))"
    book.check("Indicators: quarters", succeeded(found.benchmarked), cure, has_result)
    return found


def earlier(book: Book, quarters: int) -> Vintage:
    """The same steps side by side, on the annual figures without those of NewYear."""
    sheet = book.workings("Earlier", "The accounts without the last year's annual figures", (12,))
    annual = book.names["Annual"]
    last = f"MAX(IF(ISNUMBER({annual.part(0, 1)}),ROW(Annual)-{annual.top},1))"
    sheet.labelled("Last year", f'INDEX(Annual,{last},1)&""', name="NewYear")
    sheet.down()
    for name in ("Annual", "AnnualVolumes"):
        without = f'IF(INDEX({name},0,1)&""=NewYear,"",{optional(name)})'
        sheet.across().array(f"Earlier{name}", without, (annual.height, annual.width), "general")

    def place(name: str, formula: str, when: str) -> Area:
        return by_quarter(sheet.across(), name, formula, quarters, when, checked=False)

    return _steps(book, place, "Earlier", "EarlierAnnual", "EarlierAnnualVolumes")


def _steps(book: Book, place: Place, prefix: str, annual: str, volumes: str) -> Vintage:
    first, current, previous = (f"{prefix}{name}" for name in ("Benchmarked", "Current", "Previous"))
    for name in (first, current, previous):  # as names, since a macro cannot enter a longer array formula again
        book.define_formula(f"{name}Cells", trimmed(name))
    benchmarked = place(first, benchmark(annual), READY)
    column = f'INDEX({first},0,MATCH(TotalName,INDEX({first},1,0)&"",0))'
    pair = f"IF({{1,0}},{trimmed(benchmarked.column(0))},{trimmed(column)})"
    when = succeeded(benchmarked)
    sheet = _sums(book, f"{prefix} total")
    sheet.array(f"{prefix}Target", pair, (benchmarked.height, 2), FIGURES, f"AND(Totals>0,{when})")
    method = Formula(optional("Reconciliation"))
    reconciled = call(ioxl.qreconcile, f"{first}Cells", annual, f"{prefix}Target", "Signs", method, YEAR_END)
    values = place(current, f"IF(Totals>0,{reconciled},{first}Cells)", when)
    deflated = call(ioxl.qdeflate, f"{current}Cells", "Prices", volumes, YEAR_END)
    links = place(previous, deflated, f"AND(COUNTA(Prices)>0,{succeeded(values)})")
    parts = place(f"{prefix}GrowthParts", contribute(prefix), succeeded(links))
    return Vintage(benchmarked, values, links, parts)


def _sums(book: Book, title: str) -> Sheet:
    sheet = book.workings("Sums", "GDP as the sum of its components", (13,))
    sheet.across().section(title.strip().capitalize())
    return sheet


def gdp(book: Book, name: str, title: str, components: Area) -> Area:
    """The quarters, and the sum of the components with their signs wherever all have a figure."""
    sheet, body = _sums(book, title), components.part(1, 1)
    sign = f'IFERROR(SUM((ComponentNames=[{components.row(0, skip=1)}]&"")*Weights),0)'
    signs = sheet.fill(sheet.take(SERIES), sign, "whole")
    is_whole = f"MMULT(IF(ISNUMBER({body}),1,0),ABS({signs}))=Components"
    added = f'IF({is_whole},MMULT({figure(body, "0")},{signs}),"")'
    pair = f"IF({{1,0}},{trimmed(components.column(0, skip=1))},{added})"
    return sheet.skip().array(name, pair, (body.height, 2), FIGURES, succeeded(components))


def say_what_was_reconciled(book: Book, now: Vintage) -> None:
    before, after = gdp(book, "UnreconciledGDP", "Benchmarked", now.benchmarked), book.names["CurrentGDP"]
    formula = f'IFERROR(ABS({before.column(1)}/{after.column(1)}-1),"")'
    gaps = _sums(book, "Gap").array("Gaps", formula, (before.height, 1), "p2")
    largest = book.aside(Formula(f"MAX({numbers(gaps)})"))
    when = f"INDEX({after.column(0)},MATCH({largest},{gaps},0))"
    book.find(
        f"Before they were reconciled, the components missed the series “`TotalName`” by at most "
        f"{percent(largest, 2)}, in `{when}`.",
        f"AND(Totals>0,{succeeded(now.current)})",
    )
    book.caution("The quarters after `NewYear` rest on the indicators alone, and will be revised.", READY)
    unbound = f"AND({succeeded(now.previous)},COUNTA(AnnualVolumes)=0)"
    book.caution("The sheet Annual volumes is empty, so growth need not agree with the annual accounts.", unbound)
