"""What a group of sectors is worth to the economy, year by year: the table of Keček, Boljunčić and Mikulić."""

from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from ioxl.books import sources
from ioxl.books.kit import UNIT, Area, Book, Chart, Filling, Formula, captioned, live, styles
from ioxl.books.kit.phrases import amount, either, figure, fixed, optional, percent
from ioxl.books.sections import extraction
from ioxl.books.sections.choices import Choices
from ioxl.books.sections.effects import PARTS, leaders
from ioxl.books.sections.extraction import RANK, SHARE, SHARE_ROW, TOTAL_ROW, group_loss, sector_losses, stake_chart
from ioxl.books.sections.inputs import distinct, picks
from ioxl.books.sections.model import COUNTING, IS_OPEN, MODEL, OPEN, READ, TYPE
from ioxl.books.sections.ranking import sorted_table
from ioxl.books.sections.table import PASTE_STEP, Pasted, each, paste_table, table_check
from ioxl.books.templates import Template, room
from ioxl.data import brazil

MEASURES = {"Output": "OutputByYear", "Value added": "ValueAddedByYear", "Employment": "EmploymentByYear"}
EFFECTS = ("Direct effects", "Indirect effects", "Induced effects", "Total effects")
METHODS = ("complete", "backward", "forward", "own", "purchases", "sales", "purchases+sales", "own+sales")
YEARS = 12
CHOSEN = "AND(Sectors>0,COUNTA(Extracted)>0)"
_LEAP = 3  # a total that grows or shrinks so many times from one year to the next is more likely a slip
_OTHER_UNIT = 100  # times the table's output: beyond inflation, and short of the next unit
_UNDER_THE_AXIS = -0.01  # a point that is not drawn. Excel would take a text for 0


class Year(NamedTuple):
    """Its heading, and a column for each measure."""

    heading: Area
    columns: list[Area]


def _example() -> Filling:
    published = zip(MEASURES.values(), ("output", "value_added", "jobs"), strict=True)
    inputs = {
        "ValueAddedLine": "B1G",
        "JobsLine": "EMP",
        "GroupName": "the ICT sector",
        "Extracted": {f"{code}: {brazil.industries(67)[code]}": None for code in ("2600", "6100", "6280")},
        "Years": brazil.YEARS,
        **{name: [row[2:] for row in brazil.by_year(measure, 67)[1:]] for name, measure in published},
        "Caption": "Brazil at current prices, with the table of 2015",
        "Unit": "billion reais",
        "Divisor": 1000,
        "TableUnit": "million reais",
        "TableYear": brazil.OFFICIAL_YEAR,
    }
    return sources.brazil_table().more(
        inputs | sources.BRAZIL_HOUSEHOLDS,
        "Every year uses the input proportions of 2015 with its own published output, value added and jobs, so the "
        "years far from it are the least sure. ICT here is three whole industries: IBGE's tables do not set "
        "apart its wholesale, publishing and repair.",
    )


@Template("sector-extraction", "What a sector is worth in output, value added and jobs, by year", _example)
def build(filling: Filling, sectors: int | None = None, years: int = YEARS) -> Book:
    book = Book(
        "The total effect of a sector, by hypothetical extraction",
        "The output, value added and jobs that an economy would lose without a sector or a group of sectors: its "
        "own, its suppliers', and those that the spending of their wages supports.",
        steps=[
            PASTE_STEP,
            "On the sheet Group, list the sectors to take out, with a share for any that counts only in part.",
            "On the sheet Choices, pick the rows of value added and jobs and the household lines, and type the year.",
            "For other years, or for jobs that the table lacks, paste figures by sector into the sheet Years.",
            "Read the Summary, then Table 1 with its figure, and the ranking of every sector.",
        ],
        sources=[f"Method and layout: {sources.EXTRACTION_PAPER}"],
        filling=filling,
    )
    table = paste_table(book, room(filling, sectors))
    _group(book, table)
    _choices(book, table)
    by_year = _years(book, table, years)
    losses = [_losses(book, k, year) for k, year in enumerate(by_year, 1)]
    _check_years(book, by_year, losses[0])
    _findings(book, *_effects(book, losses))
    _ranking(book, table)
    table_check(book)
    book.cautions.append(sources.FIXED_COEFFICIENTS)
    book.arrange("Table 1", "Largest")
    return book


def _group(book: Book, table: Pasted) -> None:
    about = "Pick each sector from the list, or type its code. A share of 0.25 takes out a quarter of it."
    sheet = book.sheet("Group", "The sectors to take out", about, (66, 20, 14), "input", (1, 0))
    sheet.headings(["Sector", "Share, if not all of it", "Share used"])
    names, shares = picks(sheet, book.given("Extracted", {}), table.labels, "n3").columns()
    book.define("Extracted", names)
    book.define("Shares", sheet.fill(shares.column(1), f'IF([{names}]="","",IF([{shares}]="",1,[{shares}]))', "p1"))
    book.needs("Group: filled in", "COUNTA(Extracted)>0", "On the sheet Group, list the sectors to take out.")
    cure = "On the sheet Group, a share has no sector beside it. Pick the sector, or clear the share."
    book.check("Group: each share has its sector", f'SUM(({names}="")*({shares}<>""))=0', cure)


def _choices(book: Book, table: Pasted) -> None:
    choices = Choices(book, table)
    sheet, output = choices.sheet, choices.output()
    choices.row("Value added", "ValueAddedLine", "B1G in European tables.")
    help = "Leave it blank if the table has no such row. Jobs can be pasted on the sheet Years."
    choices.row("Employment", "JobsLine", help)
    help = "Complete removes the sectors with their final demand, as the paper does. The others cut only some links."
    sheet.setting("Method", "Method", help, METHODS[0], METHODS)
    choices.households()
    choices.units()
    sheet.setting("Unit of the table", "TableUnit", "For the ranking, which is not divided.")
    sheet.setting("Name of the group", "GroupName", "As it would stand in a sentence.", "the chosen sectors")
    sheet.setting("Year of the table", "TableYear", "It heads the table's own results.")
    distinct(book, "Choices", output.part(height=3))
    choices.close()


def _years(book: Book, table: Pasted, count: int) -> list[Year]:
    about = (
        "Optional. Type the years in row 6 and paste one number for each sector below them, in the table's units. "
        "While the first year has no output here, it is the table's own year, and only what the table lacks is needed."
    )
    sheet = book.sheet("Years", "Output, value added and jobs by year", about, (50, 12), "input", (2, 1))
    sheet.skip().table(table.room, ("Sector", each(table.labels), ""))
    named = book.define("Years", sheet.across(0).ahead(2, count).body)
    blocks: list[Area] = []
    for measure, name in MEASURES.items():
        sheet.section(measure)
        if blocks:
            sheet.headings([Formula(optional(year.address())) for year in named.cells()], left=0)
        else:
            sheet.fill(sheet.take(1, count), book.given("Years", ()), "input bold right")
        blocks.append(sheet.paste_area(name, (table.room, count), style="n0", alone=False))
        sheet.across()
    years = [Year(year, [block.column(k) for block in blocks]) for k, year in enumerate(named.cells())]
    whole = ",".join(f"OR(COUNTA({output})>0,COUNTA({added},{jobs})=0)" for _, (output, added, jobs) in years[1:])
    cure = "On the sheet Years, a year has value added or jobs but no output. Paste that year's output too."
    book.check("Years: each has its output", f"AND({whole})", cure)
    unnamed = "+".join(f'({year}="")*COUNTA({output})' for year, (output, *_) in years)
    cure = "On the sheet Years, a column of output has no year. Type it in row 6."
    book.check("Years: each has its heading", f"{unnamed}=0", cure)
    cure = "On the sheet Years, row 6 has the same year twice."
    book.check("Years: none is there twice", f'SUM(({named}<>"")*({named}=TRANSPOSE({named})))=COUNTA({named})', cure)
    first = book.aside(Formula(f'IF({named.cell()}<>"",{named.cell()},IF(TableYear="","Year not stated",TableYear))'))
    book.caution("The year of the table is not stated. Type it on the sheet Choices.", f'AND({READ},TableYear="")')
    return [Year(first, years[0].columns), *years[1:]]


def _losses(book: Book, number: int, year: Year) -> Year:
    """One year's column of effects for each measure. The first year needs no figures of its own."""
    about = "IOEXTRACT for each year, with value added and with jobs."
    sheet = book.workings("Workings", "The losses, year by year", (18, 15, 15, 3, 18, 15, 15), about).down()
    output, *factors = year.columns
    found = []
    for measure, factor, line in zip(("value added", "employment"), factors, ("ValueAdded", "Jobs"), strict=True):
        own = sheet.across().section(Formula(f'{year.heading}&""')).cell(0, 1)
        given, when, has_factor = str(factor), f"AND({CHOSEN},COUNTA({output})>0)", f"COUNTA({factor})>0"
        if number == 1:
            sheet.write(own, Formula(f'IF(COUNTA({output},{factor})>0,"",{line}Line&"")'), "note right")
            given, when = f'IF({own.address()}="",{optional(factor)},{own.address()})', CHOSEN
            has_factor = f'OR({has_factor},AND(COUNTA({output})=0,{line}Line<>""))'
        arguments = MODEL | {"sectors": "Extracted", "factors": given, "method": Formula("Method"), "shares": "Shares"}
        label = f"Year {number}, {measure}"
        lost = group_loss(sheet, f"{line}Loss_{number}", 1, arguments | {"year_output": output}, when=when, label=label)
        whole = f"IF(ISNUMBER({lost[0].cell(TOTAL_ROW)}),ISNUMBER({lost[1].cell(TOTAL_ROW)}),TRUE)"
        cure = f"{label} is cut short: the result is larger than its block. Start from an empty template."
        book.check(f"{label}: shown whole", whole, cure, has_factor)
        found.append(lost)
    return Year(year.heading, [*found[0], found[1][1]])


def _check_years(book: Book, years: list[Year], first_losses: Year) -> None:
    """Slips of unit or of column, which the function cannot see in one year alone."""
    sheet, arguments = book.sheets["Workings"].down(), OPEN | {"sectors": "Extracted"}
    (own,) = group_loss(sheet, "OwnLoss", 0, arguments, when=CHOSEN, title="In the table's own year", checked=False)
    whole = book.aside(Formula(f"IFERROR({own.cell(TOTAL_ROW)}/{own.cell(SHARE_ROW)},0)"))
    sums = [[f"SUM({column})" for column in year.columns] for year in years]

    def within(a: str, b: str | Area, times: int) -> str:
        return f"OR({a}*{b}=0,AND({a}<={times}*{b},{b}<={times}*{a}))"

    book.check(
        "Years: in the table's unit",
        f"AND({','.join(within(output, whole, _OTHER_UNIT) for output, *_ in sums)})",
        f"On the sheet Years, a year's output is over {_OTHER_UNIT} times the table's, or under a hundredth of it. "
        "Give it in the table's unit.",
        CHOSEN,
    )
    output, added, _ = (column.cell() for column in first_losses.columns)
    below = [f"OR({a}=0,{b}<{a})" for a, b, _ in sums] + [f"IFERROR(OR(N({output})=0,N({added})<>N({output})),TRUE)"]
    cure = "Value added is no less than output. Look at its row on the sheet Choices, and its figures on Years."
    book.check("Value added is less than output", f"AND({','.join(below)})", cure, CHOSEN)
    for m, measure in enumerate(MEASURES):
        steady = ",".join(within(a[m], b[m], _LEAP) for a, b in pairwise(sums))
        doubt = f"On the sheet Years, total {measure.lower()} changes over {_LEAP} times from one year to the next."
        book.warn(f"Years: {measure.lower()} makes no leap", f"AND(TRUE,{steady or 'TRUE'})", doubt, CHOSEN)


def _effects(book: Book, losses: list[Year]) -> tuple[Area, dict[str, list[Area]]]:
    """Table 1. Returns its row of years, and each measure's rows."""
    ask = either(IS_OPEN, " For induced effects, pick the household lines on the sheet Choices.")
    about = captioned(f"What the economy would lose without `GroupName`, {COUNTING}.{ask}")
    title, count = "Table 1. Direct, indirect and induced effects", len(losses)
    widths = (38, *[max(10.2, 72 / count)] * count)
    sheet = book.sheet("Table 1", title, about, widths, frozen=(1, 1), landscape=count >= YEARS)
    sheet.on_one_page = True
    years = sheet.headings(["Year", *(Formula(optional(year.heading)) for year in losses)], height=32).part(0, 1)
    found = {}
    for m, measure in enumerate(MEASURES):
        is_money = measure != "Employment"
        heading = live(f"{measure}, {UNIT}") if is_money else "Employment, as the table counts it"
        sheet.row([heading, *[None] * count], "subheading")
        rows = []
        for r, effect in enumerate((*EFFECTS, "Share of the economy")):
            digits, scale = ("p2", "") if r == SHARE_ROW else ("money", "/Divisor") if is_money else ("n0", "")
            cells = [Formula(f'IF(ISNUMBER({c[m].cell(r)}),{c[m].cell(r)}{scale},"")') for _, c in losses]
            rows.append((effect, cells, {TOTAL_ROW: "total", SHARE_ROW: "italic"}.get(r, "line") + " indent", digits))
        found[measure] = list(sheet.statement(count, *rows).values())
    shares = {measure: lines[SHARE_ROW] for measure, lines in found.items()}
    sheet.figure(_over_the_years(book, years, shares), captioned(f"The totals are {TYPE}."))
    return years, found


def _over_the_years(book: Book, years: Area, shares: dict[str, Area]) -> Chart:
    """Lines against an axis of years, which is as long as those in use: columns would keep room for all twelve."""
    data, is_used = book.chart_data("Figure 1"), f"ISNUMBER({shares['Output']})"
    dated = data.labelled("All are years", f"SUM({is_used}*ISERROR(LEFT({years},4)+0))=0")
    place = f'IF(ISNUMBER([{shares["Output"]}]),IF({dated},LEFT([{years}],4)+[#]/10^6,[#]),"")'  # no two are equal
    (places,) = data.statement(years.width, ("Place", place, "", "whole")).values()
    across, up = {}, {}
    for measure, row in shares.items():  # spare points repeat the last
        at = f'IFERROR(SMALL(IF(ISNUMBER({row}),{places},""),MIN([#],COUNT({row}))),MIN({places}))'
        share = figure(f"INDEX({row},MATCH([Year],{places},0))", str(_UNDER_THE_AXIS))
        points = data.statement(years.width, ("Year", at, "", "whole"), (measure, share, "", "p2"))
        across[measure], up[measure] = points.values()
    # Around a single year, Excel would start the axis at 0.
    across[" "] = data.row([Formula(f"MIN({places})-0.5"), Formula(f"MAX({places})+0.5")], "n1")
    up[" "] = data.row([_UNDER_THE_AXIS] * 2, "p2")
    looks: list[dict[str, Any]] = [{"line": {"color": colour, "width": 2}} for colour in styles.SERIES[: len(shares)]]
    title = "Figure 1. Total effects as a share of the economy's output, value added and employment"
    chart = Chart("scatter", title, places, up, "0.0%", looks=[*looks, {"marker": {"type": "none"}}], x_values=across)
    axis = {"num_format": "[>0]0;;", "major_unit": 1, "crossing": "min"}
    return replace(chart, value_axis={"min": 0}, category_axis=axis)


def _findings(book: Book, years: Area, losses: dict[str, list[Area]]) -> None:
    """Of the last year that has a result."""
    shares = losses["Output"][SHARE_ROW]
    last = book.aside(Formula(f"MAX(IF(ISNUMBER({shares}),COLUMN({shares})-1,0))"))
    year, known = f"`INDEX({years},{last})`", f"{last}>0"
    latest = {measure: [f"INDEX({row},{last})" for row in rows] for measure, rows in losses.items()}
    parts = "".join(
        either(f"ISNUMBER({rows[SHARE_ROW]})", f"{', ' * bool(m)}{percent(rows[SHARE_ROW])} of {measure.lower()}")
        for m, (measure, rows) in enumerate(latest.items())
    )
    book.find(f"{year}: without `GroupName`, the economy would lose {parts}, {COUNTING}.", known)
    output, added, jobs = (rows[TOTAL_ROW] for rows in latest.values())
    added = either(f"ISNUMBER({added})", f" and {amount(added)} of value added")
    jobs = either(f"ISNUMBER({jobs})", f" Employment would be lower by {fixed(jobs, 0)}.")
    book.find(f"That is {amount(output)} of output{added}.{jobs}", known)
    then, now = percent(shares.cell()), percent(latest["Output"][SHARE_ROW])
    book.find(f"Its total effect was {then} of output in `{years.cell()}`, against {now} in {year}.", f"{last}>1")
    chart = stake_chart(book, "The share of the economy at stake", latest, "0.0%", known)
    book.show(chart, captioned(f"Without `GroupName`{either(known, f' in {year}')}, {COUNTING}."))


def _ranking(book: Book, table: Pasted) -> None:
    unit = either('RankBy="Employment"', "", " in " + either('TableUnit=""', "units of the table", "`TableUnit`"))
    undated = 'TableYear=""'
    what = f"`RankBy`{unit} lost without each sector alone{either(undated, '', ', `TableYear`')}, {TYPE}."
    about = captioned(f"{what} Sectors supply each other, so the rows overlap: do not add them up.")
    widths = (50, 12, 12, 12, 12, 10, 6)
    sheet = book.sheet("Ranking", "Every sector, ranked by its total effect", about, widths, frozen=(3, 0))
    sheet.restyle(sheet.ask("Rank by", "RankBy", "Output", list(MEASURES)).cell(0, -1), "right")
    cure = "On the sheet Ranking, pick what to rank by from its list."
    book.check("Ranking: a measure is picked", f"ISNUMBER(MATCH(RankBy,{book.listed(list(MEASURES))},0))", cure)
    unsorted = book.sheet("All sectors", "The ranking, in the table's order", about, (70, 14), "workings")
    factor = 'IF(RankBy="Output","",IF(RankBy="Employment",JobsLine&"",ValueAddedLine&""))'
    named = book.define("RankedLine", book.aside(Formula(factor)))
    ready = f'AND({READ},OR(RankBy="Output",{named}<>""))'
    book.needs("Ranking: its row is named", ready, "On the sheet Choices, pick the row to rank by.", READ)
    arguments = MODEL | {"factor": "RankedLine", "method": Formula("Method")}
    losses = sector_losses(unsorted, table.room, arguments, when=ready, label="Ranking")
    sheet.skip().headings(["Sector", *PARTS, "Total", "Share of economy", "Rank"])
    sorted_table(book, sheet, losses.column(RANK), losses.columns(), extraction.LOSS_STYLES)
    top = leaders(book, "The fifteen sectors with the largest total effects", losses, table.names, count=15)
    book.sheet("Largest", "The top of the ranking", "", (13,) * 8).figure(top.chart("#,##0", 460), captioned(what))
    book.find(
        f"`RankBy` would fall most without {top.leader()}, of all sectors taken alone: by "
        f"{percent(top.first(losses.column(SHARE)))}{either(undated, '', ' in `TableYear`')} ({TYPE}).",
        top.found,
    )
