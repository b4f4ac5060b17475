"""Each benchmarked series over its indicator: the compiler's test of an indicator."""

from dataclasses import replace

from ioxl.books.kit import Area, Book, Chart, captioned, live, styles
from ioxl.books.templates.quarterly_accounts.compiling import benchmark, by_quarter, wide_sheet
from ioxl.books.templates.quarterly_accounts.inputs import CHARTS, READY

_ABOUT = "Each benchmarked series over its indicator. A good indicator keeps a steady ratio."
_LINE = {"line": {"color": styles.NAVY, "width": 2.25}, "marker": {"type": "none"}}


def add(book: Book, quarters: int) -> None:
    table, formula = wide_sheet(book, "Ratios", "Ratios to the indicators", _ABOUT), benchmark("Annual", part="ratios")
    ratios = by_quarter(table, "Ratios", formula, quarters, READY, columns="Components+Totals+1")
    first = f'SUBSTITUTE({ratios.cell(1)},"FY","")'
    start = f"IFERROR(LEFT({first},4)+(MID({first},LEN({first}),1)-1)/4,0)"
    book.sheets["Lists"].labelled("The first quarter, in years", start, name="StartsAt")

    sheet = book.sheet("Ratio charts", "Ratios to the indicators, charted", captioned(_ABOUT), (53, 53))
    sheet.on_one_page = True
    for k in range(CHARTS):
        name, chart = _chart(book, ratios, k)
        (sheet.across(0) if k % 2 else sheet.down(0)).section(live(f"`{name}`"), 24)
        sheet.chart(chart)


def _chart(book: Book, ratios: Area, k: int) -> tuple[Area, Chart]:
    """The spare points repeat the first or the last, so that a series of any length fills its chart."""
    sheet, pick = book.chart_data(f"Ratio {k + 1}"), book.names["Charted"].cell(k)
    named = f'IFERROR(MATCH({pick},INDEX(Ratios,1,0)&"",0),{k + 2})'
    column = sheet.labelled("Column", f'IF({pick}="",{k + 2},{named})')
    name = sheet.labelled("Series", f'IFERROR(INDEX(Ratios,1,{column})&"","")')
    rows = f'IF(ISNUMBER(INDEX(Ratios,0,{column})),ROW(Ratios)-{ratios.top},"")'
    first, last = (sheet.labelled(label, f"{end}({rows})") for label, end in (("First", "MIN"), ("Last", "MAX")))
    row = f"MAX({first},MIN([#]+1,{last}))"
    years, values = sheet.table(
        ratios.height - 1,
        ("Year", f"StartsAt+({row}-2)/4", "n2"),
        ("Ratio", f"IFERROR(INDEX(Ratios,{row},{column}),0)", "gauge"),
        when=f"{last}>0",
    ).values()
    chart = Chart("scatter", f"Ratio {k + 1} to its indicator", years, {"Ratio": values}, height=220, width=368)
    return name, replace(chart, category_axis={"num_format": "0", "major_unit": 4}, looks=[_LINE], titled=False)
