"""Chained GDP, and what its growth came from."""

import ioxl
from ioxl.books.kit import UNIT, Area, Book, Chart, Formula, call, captioned
from ioxl.books.kit.phrases import amount, either, figure, fixed, optional, percent, shortened
from ioxl.books.templates.quarterly_accounts import compiling
from ioxl.books.templates.quarterly_accounts.compiling import IN_POINTS, Vintage, by_quarter, gdp, wide_sheet
from ioxl.books.templates.quarterly_accounts.inputs import YEAR_END

CHAINED = "Latest>0"
_CHARTED_QUARTERS = 12
_CHARTED_COMPONENTS = 6  # the last stands for all the rest


def add(book: Book, now: Vintage) -> None:
    """Defines Latest, the last quarter with a rate of growth, counted from 1."""
    room, when = now.current.height, compiling.succeeded(now.previous)
    values = gdp(book, "CurrentGDP", "Current prices", now.current)
    gdp(book, "PreviousGDP", "Last year's prices", now.previous)
    year = either('Reference=""', "the first year", "`Reference`")
    about = f"In {UNIT}. Volume is chain-linked, in the money of {year}, in which the deflator is 1."
    sheet = book.sheet("GDP", "GDP and its growth", captioned(about), (14, *[17] * 5), frozen=(1, 1))
    formula = call(ioxl.chainlink, "CurrentGDP", "PreviousGDP", optional("Reference"), YEAR_END)
    looks, shown_as = ("left", "n1", "p2", "n4"), ("Volume", "Growth on the quarter before", "Deflator")
    chain = sheet.result("GDP_chain", formula, (room, 4), looks, when, shown_as=shown_as, height=30)
    volume, growth = chain.body.column(1), chain.body.column(2)
    last = f"MAX(IF(ISNUMBER({growth}),ROW({growth})-{growth.top},0))"
    book.sheets["Lists"].labelled("The latest quarter", last, name="Latest")

    yearly = wide_sheet(book, "On the year", "Contributions to growth on the same quarter a year before", IN_POINTS)
    formula = compiling.contribute(over=4)
    by_quarter(yearly, "YearOnYear", formula, room - 1, f"COUNT({volume})>4", columns="Components+2")

    sheet.across(0).headings(["Growth on the year before", "At current prices"], left=0)
    columns = [figure(f"INDEX({book.names['YearOnYear'].body},0,Components+2)"), figure(values.column(1))]
    beside = sheet.columns("GDP_more", columns, room - 1, ("p2", "n1"), "Latest")
    _say(book, chain.body, beside)
    _chart(book, now.contributions)


def _say(book: Book, chain: Area, beside: Area) -> None:
    quarter, growth = (f"INDEX({chain.column(k)},Latest)" for k in (0, 2))
    yearly, value = (f"INDEX({column},Latest)" for column in beside.columns())
    on_the_year = either(f"ISNUMBER({yearly})", f", and {_moved(yearly)} on a year before")
    book.find(
        f"In `{quarter}` the volume of GDP {_moved(growth)} on the quarter before{on_the_year}. At current prices it "
        f"was {amount(value)}.",
        CHAINED,
    )
    names, parts = (f"INDEX(GrowthParts,{row},2):INDEX(GrowthParts,{row},Components+1)" for row in (1, "Latest+1"))
    most, least = (
        f"`INDEX({names},MATCH({end}({parts}),{parts},0))`, {fixed(f'100*{end}({parts})', 2)}" for end in ("MAX", "MIN")
    )
    book.find(f"The largest contribution came from {most} points, and the smallest from {least} points.", CHAINED)


def _moved(rate: str) -> str:
    return f"{either(f'{rate}<0', 'fell', 'rose')} by {percent(f'ABS({rate})', 2)}"


def _chart(book: Book, contributions: Area) -> None:
    title, last = "Contributions to growth", _CHARTED_COMPONENTS
    names = [
        Formula(f'IFERROR(IF(Components<{k},"",{shortened(contributions.cell(0, k), 24)}),"")')
        for k in range(1, last + 1)
    ]
    names[-1] = Formula(f'IF(Components>{last},"All others",{names[-1].text})')
    cells = [f"IF(Components<{k},0,100*INDEX(GrowthParts,[Row]+1,{k + 1}))" for k in range(1, last)]
    cells.append("100*INDEX(GrowthParts,[Row]+1,Components+2)-SUM([Shown])")
    sheet = book.chart_data(title)
    shown = sheet.ahead(_CHARTED_QUARTERS + 1, last + 1).part(1, 2)
    _, quarters, *columns = sheet.table(
        _CHARTED_QUARTERS,
        ("Row", f"MAX(Latest-{_CHARTED_QUARTERS}+[#],0)", "whole"),
        ("Quarter", 'IF([Row]>0,INDEX(GrowthParts,[Row]+1,1)&"","")', "left"),
        *((name, f"IF([Row]>0,IFERROR({cell},0),0)", "n2") for name, cell in zip(names, cells, strict=True)),
        known={"Shown": shown},
    ).values()
    series = {column.cell(-1): column for column in columns}
    chart = Chart("stacked column", title, quarters, series, "0.0", height=300, value_title="Percentage points")
    book.show(chart, captioned("To the growth of GDP's volume on the quarter before."))
