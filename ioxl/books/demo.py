"""The demo: LEONTIEF, TAXMULT, IOEXTRACT and SVARIRF on real data, each beside the cells that steer it."""

from dataclasses import replace

import ioxl
from ioxl.books import Built, sources
from ioxl.books.kit import Area, Book, Formula, Offer, Sheet, call, live, styles
from ioxl.books.kit.phrases import at_largest, figure, fixed, percent, quoted
from ioxl.books.sections.effects import effects, leaders
from ioxl.books.sections.extraction import SHARE_ROW, TOTAL_ROW, group_loss, stake_chart
from ioxl.books.sections.responses import response_chart, responses, same_scale
from ioxl.books.sections.table import balance_check
from ioxl.data import brazil, us

LEVEL = brazil.OFFICIAL_LEVEL
HORIZON = 20
_CHARTED = 20  # industries
_MODEL = {
    "table": "Table",
    "income": quoted("D1"),
    "consumption": quoted("P3_S14"),
    "household_total": quoted("TOT_PP"),
}
_BRAZIL = "Brazil 2015."
_FUNCTIONS = ("TAXMULT", "IOEXTRACT", "LEONTIEF", "SVARIRF")  # behind each finding
_TAXES = {
    "Taxes on inputs and production, and social contributions": "D21_M_D31+D12+D29",
    "Taxes less subsidies on inputs": "D21_M_D31",
    "Social contributions": "D12",
    "Other taxes on production": "D29",
    **{name: code for code, name in brazil.OFFICIAL_TAXES.items()},
}
_SERIES = dict(zip(us.BASELINE, ("Government spending", "GDP", "Prices", "Net taxes", "Interest rate"), strict=True))


def demo() -> Built:
    data = {"Table": brazil.official_table(), "USSeries": us.fiscal_series()}
    book = Book(
        "ioxl: four formulas on real data",
        "What an industry means for tax revenue and for the rest of the economy, and what follows a fiscal shock. "
        "Each answer is one live formula.",
        steps=[
            "Open a result sheet and click the first cell of its table to see the formula.",
            "Change a yellow cell: a tax, an industry, a shock, or any figure on the two data sheets. "
            "The tables and charts follow.",
            "For your own table, run ioxl report on the office's file, or start from a template with ioxl new.",
        ],
        sources=[
            *(us.SOURCE, f"Elasticities. {us.PUBLISHED_SOURCE}"),
            *(sources.TAX_PAPER, sources.EXTRACTION_PAPER, sources.SVAR_PAPER),
        ],
        filling=sources.BRAZIL.more(data, sources=[f"Brazil. {brazil.OFFICIAL_SOURCE}"]),
        enlarge="Use a template from ioxl new for data of another size.",
    )
    _data(book)
    _extraction(book, _tax_effects(book))
    _inverse(book)
    _responses(book)
    balance_check(book, "Table")
    said = [f"{name}: {book.value(line.text)}" for name, line in zip(_FUNCTIONS, book.findings, strict=True)]
    return Built(book.to_bytes(), said)


def _data(book: Book) -> None:
    about = f"IBGE's table of domestic flows, in {brazil.UNIT}. Change any figure."
    book.sheet("Table", "Brazil's input-output table, 2015", about, (12, 40, 14), "input").paste_area("Table", (0, 0))
    about = "Natural logarithms of real series; the interest rate is in per cent."
    sheet = book.sheet("US series", "United States, quarterly", about, (12,), "input", (1, 0))
    sheet.paste_area("USSeries", (0, 0), style="n4")


def _by_name(book: Book, sheet: Sheet, label: str, choice: str, name: str, options: dict[str, str], span: int) -> None:
    """The input ``choice``, with a list of names. ``name`` holds what the data calls the one that is picked."""
    about = "What each choice by name stands for in the data."
    names = book.workings("Names", "The lines behind the names", (56, 24), about).down()
    shown, codes = names.ahead(1 + len(options), 2).body.columns()
    cell = sheet.ask(label, choice, next(iter(options)), Offer.of(shown), span=span)
    found = f'IFERROR(INDEX({codes},MATCH({cell},{shown},0)),{cell}&"")'
    names.labelled(f"Picked on the sheet {sheet.name}", found, "subheading", name, "subheading")
    names.rows(list(options.items()), "line")


def _tax_effects(book: Book) -> Area:
    """Returns the industries' names."""
    about = (
        f"{_BRAZIL} In reais. Direct: paid by the industry itself. Indirect: by its suppliers. Induced: out of the "
        "spending of wages. The total is type II, and the multipliers are effects over the direct one. The last column "
        "is what households pay besides, as they spend those wages."
    )
    title = "TAXMULT: tax raised by one real of final demand"
    sheet = book.sheet("Tax effects", title, about, (35, *[7.5] * 6, 11, 1, 10), frozen=(3, 0), landscape=True)
    _by_name(book, sheet, "Taxes", "TaxChoice", "Taxes", _TAXES, span=6)
    formula = call(ioxl.taxmult, taxes="Taxes", **_MODEL, labels="name")
    rows = effects(sheet.skip(), "TaxEffects", formula, LEVEL, rows=True, height=45)
    top = leaders(book, "Tax raised by one real of final demand (type II)", rows, count=_CHARTED, length=42)
    sheet.across().skip(3).chart(top.chart("0.00", 440, width=470, value_title="Reais"))
    chart = replace(top.chart("0.00", 280, count=10), title="Where final demand raises the most tax")
    book.show(chart, live(f"{_BRAZIL} Reais for one real of final demand, type II. `TaxChoice`."))
    book.find(
        f"In Brazil in 2015, one real of final demand raises the most tax in `{top.labels.cell()}`: "
        f"{fixed(top.total, 2)} reais with suppliers and the spending of wages (type II), of which "
        f"{fixed(top.columns['Direct'].cell(), 2)} directly.",
        top.found,
    )
    return rows.part(0, 0, LEVEL, 1)


def _extraction(book: Book, industries: Area) -> None:
    about = (
        f"{_BRAZIL} The industry's own activity, that of its suppliers, and that which their wages support (type II). "
        "Output and value added are in million reais."
    )
    sheet = book.sheet("Extraction", "IOEXTRACT: what the economy would lose without an industry", about, (30, 22))
    sheet.ask("Industry to take out", "Industry", brazil.industries(LEVEL)["6100"], industries, span=2)
    arguments = _MODEL | {"sectors": "Industry", "factors": ["Gross value added", "Jobs"]}
    output, added, jobs = group_loss(sheet.skip(), "Loss", 2, arguments, "n0")
    losses = {"Output": output.cells(), "Value added": added.cells(), "Jobs": jobs.cells()}
    chart = stake_chart(book, "Share of the economy that depends on the industry", losses, "0%")
    sheet.skip().figure(chart, f"{_BRAZIL} Type II.", 4)
    book.find(
        f"Without `Industry`, Brazil would have lost {percent(added.cell(SHARE_ROW))} of its value added in 2015, and "
        f"{fixed(f'{jobs.cell(TOTAL_ROW)}/10^6', 1)} million jobs (type II)."
    )


def _inverse(book: Book) -> None:
    about = (
        f"{_BRAZIL} Each cell is the output of the row's industry, in reais, that one real of final demand for the "
        "column's industry calls for (type I). Cells of 0.05 or more are shaded."
    )
    title = "LEONTIEF: output needed for one real of final demand"
    sheet = book.sheet("Leontief inverse", title, about, (40, 7, 5.9), frozen=(2, 2), printed=False)
    totals = sheet.row(["Output multiplier", None], ["total", "total n3"]).part(0, 2, 1, LEVEL)
    (names,) = sheet.down(0).table(LEVEL, ("Industry", list(brazil.industries(LEVEL).values()), "")).values()
    formula, size = call(ioxl.leontief, "Table"), (LEVEL + 1, LEVEL + 1)
    inverse = sheet.across(0).result("Inverse", formula, size, ("left bold", "n3"), rows=True).part(1, 1)
    sheet.fill(totals, [Formula(figure(f"SUM({column.address()})")) for column in inverse.columns()], "total n3")
    sheet.highlight(inverse, f"N({inverse.cell().address()})>=0.05", {"bg_color": styles.PALE_BLUE})
    book.find(
        f"`{at_largest(names, totals)}` has Brazil's largest output multiplier in 2015: {fixed(f'MAX({totals})', 2)} "
        "reais of output for each real of final demand (type I)."
    )


def _responses(book: Book) -> None:
    about = (
        "United States, 1957 to 2019. Responses to a rise of 1%, with 95% bands: in per cent, and for the "
        f"interest rate in basis points. The elasticities are after {us.PUBLISHED_BY}."
    )
    widths = (9, 12, *[10] * 4, 12, *[10] * 4, 12, 10)
    sheet = book.sheet("Fiscal shock", "SVARIRF: the response to a fiscal shock", about, widths, landscape=True)
    _model_choices(book, sheet)
    panels = sheet.down().take(18)
    sheet.new_page()
    formula = call(
        ioxl.svarirf, "USSeries", "Elasticities", "Shock", horizon=HORIZON, lags="Lags", bands=Formula("Bands")
    )
    paths = responses(sheet, "Responses", formula, HORIZON, _SERIES)
    shown = ("spending", "net_taxes", "gdp")
    sheet.at(panels)
    for chart in same_scale(book, [response_chart(book, _SERIES[k], paths[k], width=380, height=330) for k in shown]):
        sheet.beside(sheet.chart(chart))
    estimate, band = paths["gdp"].said(4)
    book.find(
        'In the United States from 1957 to 2019, a year after a 1% rise in `SUBSTITUTE(Shock,"_"," ")`, GDP has '
        f"moved by {estimate}% (95% band: {band})."
    )


def _model_choices(book: Book, sheet: Sheet) -> None:
    shocks = {_SERIES[name]: name for name in ("spending", "net_taxes")}
    _by_name(book, sheet, "Shock to", "ShockChoice", "Shock", shocks, span=2)
    sheet.ask("Lags", "Lags", 4, list(range(1, 9)), "left")
    sheet.ask("Bands", "Bands", "robust", ["robust", "kilian", "hall", "efron"], "left")
    sheet.across(3).put("Elasticities", "bold")
    headings, *rows = us.published_elasticities()
    block = book.define("Elasticities", sheet.across().ahead(3, 3))
    sheet.show_as(sheet.row(headings, ["", "right"]).part(0, 1), [_SERIES[name] for name in headings[1:]])
    sheet.rows(rows, ["", "input n2"])
    sheet.show_as(block.column(0, 1), ["Spending", "Net taxes"])
