"""How margins, taxes and imports were taken out, and how far that can be trusted."""

from ioxl.books.kit import UNIT, Area, Book, captioned, live
from ioxl.books.kit.phrases import at_largest, either, figure, name_in, percent, prose, quoted, shortened, those
from ioxl.books.sections.checks import STATUS, reported
from ioxl.books.sections.steps import done
from ioxl.books.sources import RULE_ERRORS
from ioxl.books.templates.table_compilation.chain import layers_call
from ioxl.books.templates.table_compilation.inputs import PRICES
from ioxl.functions.compiling.spreading import BENCHMARK, LEFT_IN, MATRIX, OUT, RATES, RULE, SUPPLIERS

_LAYERS = 14  # columns of margins, taxes and imports that the report has room for
_MOST_MISFIT = 0.25  # a benchmark further than this from the year's totals is likelier the wrong matrix
_KINDS = ("margins", "taxes", "imports")
_SOURCES = {
    "From this year's matrices": (MATRIX, SUPPLIERS),
    "From a benchmark year's matrices": (BENCHMARK,),
    "From the rates of VAT": (RATES,),
    "Spread by rule": (RULE,),
    "Already out of the use table": (OUT,),
    "Left in the flows": (LEFT_IN,),
}
_TAXES, _OUTPUT = (", ".join(f"{gaps[k]}% for {name}" for name, gaps in RULE_ERRORS.items()) for k in (1, 0))
RULE_ERROR = (
    "With margins, taxes and imports all spread so, the effects of product taxes missed the official table's by a "
    f"median {_TAXES}.",
    f"Output multipliers missed by {_OUTPUT}.",
)


def add(book: Book) -> dict[str, Area]:
    """The sheet Layers, whose columns are returned, and what the Summary says of it."""
    workings, ready = book.sheets["Workings"].across(), done("HomeUse")
    looks = ("left", "left", "amount", "indent", "p1")
    found = workings.result("Sources", layers_call("sources"), (_LAYERS + 1, 5), looks, ready, label="Layers").body
    about = captioned(f"In {UNIT}. Misfit is how far a benchmark's totals by product are from this year's.")
    sheet = book.sheet("Layers", "How margins, taxes and imports were taken out", about, (50, 9, 15, 26, 8))
    name, kind, total, source, misfit = (f"[{column}]" for column in found.columns())
    columns = sheet.table(
        _LAYERS,
        ("Column of the supply table", shortened(name_in(name), 52), "left"),
        ("Kind", f'{kind}&""', "left"),
        ("Total", total, "amount"),
        ("Spread by", f'{source}&""', "indent"),
        ("Misfit", figure(misfit), "p1"),
        left=2,
        when=f"ISNUMBER({total})",
    )
    names, kinds, _, sources, misfits = columns.values()
    sheet.restyle(sources.cell(-1), "indent")
    book.check_whole(sheet.name, f'COUNTIF({kinds},"imports")=1', f"ISNUMBER({found.cell(0, 2)})")  # they come last

    def has(among: tuple[str, ...], *of: str) -> str:
        pairs = (sources, among), (kinds, of or _KINDS)
        tests = ("+".join(f'({cells}="{word}")' for word in words) for cells, words in pairs)
        return f"SUM({'*'.join(f'({test})' for test in tests)})>0"

    parts = ""
    for opening, among in _SOURCES.items():
        said = book.aside(live(those(*((has(among, kind), kind) for kind in _KINDS), between=", ")))
        parts += either(f'{said}=""', "", f" {opening}: `{said}`.")
    book.find(f"`TRIM({prose(parts)})`")
    book.caution('`" "`'.join(("What is spread by rule is an estimate.", *RULE_ERROR)), has((RULE, RATES)))
    workings.skip().labelled("Anything by rule", has((RULE, RATES)), "right", "ByRule")
    unmeasured = "A benchmark year's weights make this table an estimate, whose error has not been measured."
    book.caution(unmeasured, has((BENCHMARK,)))
    book.caution(
        "The matrices do not show which product supplies each margin, so the rows of trade and transport are "
        "divided by rule. The office's use table at basic prices, pasted into the sheet Use, would avoid that.",
        has((SUPPLIERS,), "margins"),
    )
    unchecked = f'{reported("InputCheck", "Industry balance", STATUS)}&""="Not checked"'
    book.caution("The use table has no value added or output, so no industry's inputs could be checked.", unchecked)
    warning = (
        f"The benchmark's matrix for `{at_largest(names, misfits)}` misses this year's totals by product by "
        f"{percent(f'MAX({misfits})', 0)}. Check that it is the right matrix, and whole."
    )
    book.warn("Benchmark: near this year's totals", f"MAX({misfits})<={_MOST_MISFIT}", warning, ready)
    unvalued = f"NOT({has((MATRIX, SUPPLIERS, BENCHMARK, RULE), 'margins')})"
    valued, at_home = f"NOT({has((OUT,), 'margins', 'taxes')})", f"NOT({has((RULE, BENCHMARK), 'imports')})"
    holds = ("TRUE", valued, f"AND({unvalued},NOT({has((OUT,), 'imports')}))", f"AND({unvalued},{at_home})")
    agrees = "FALSE"
    for prices, test in zip(PRICES, holds, strict=True):
        agrees = f"IF(Prices={quoted(prices)},{test},{agrees})"
    cure = (
        "The sheet Choices says that the use table is at “`Prices`”, and its figures say otherwise: see the sheet "
        "Layers. Paste the right table, or change that choice."
    )
    book.check("Choices: the prices are the use table's", f'OR(Prices="",{agrees})', cure, ready)
    return columns


def mark_estimates(book: Book) -> None:
    """Over each table whose taxes were spread by rule."""
    errors = [gaps.tax_effects for gaps in RULE_ERRORS.values()]
    warning = (
        f"An estimate. Spread by rule, product taxes had effects a median {min(errors)}% to {max(errors)}% from those "
        f"of {len(errors)} offices' own tables."
    )
    by_rule = {"Table": "ByRule", "SplitTable": f"AND(ByRule,{done('SplitTable')})"}
    for name in ("Table", "SplitTable", "LayerMatrix", "SplitLayer"):
        area = book.names[name]
        book.sheets[area.sheet].write(area.cell(-1), live(either(by_rule.get(name, done(name)), warning)), "caution")
