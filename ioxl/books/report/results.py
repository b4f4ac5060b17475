"""The report's results. Two tables and the charts print; each function's full result has a sheet for the screen."""

from typing import Any, NamedTuple

import ioxl
from ioxl.books.kit import UNIT, Area, Book, Chart, Formula, Sheet, call, captioned, live, styles
from ioxl.books.kit.phrases import amount, dashed, figure, fixed, name_in, numbers, optional, percent
from ioxl.books.report.plan import Plan
from ioxl.books.sections.allocation import allocation
from ioxl.books.sections.effects import TOTAL, effects, leaders
from ioxl.books.sections.extraction import RANK, SHARE, SHARE_ROW, TOTAL_ROW, group_loss, sector_losses
from ioxl.books.sections.model import COUNTING, LARGEST_INVERSE, MODEL, OPEN, TYPE, TYPE_I
from ioxl.books.sections.ranking import Top, sorted_table
from ioxl.books.sections.table import Pasted

_TOP = 10
_MOST_FINDINGS = 5
_CHARTS_ON_A_PAGE = 3
_PAGE = 113  # characters: as wide as prints upright at 8 points
_ONE_UNIT = f"demand of 1 (in {UNIT})"


class Measure(NamedTuple):
    name: str
    formula: str
    when: str | None
    most: str  # as in "calls for the most output"

    @property
    def per_unit(self) -> str:
        if self.name == "Employment":
            return f"Jobs, as the table counts them, for final {_ONE_UNIT}"
        return f"{self.name} per unit of final demand"


def add(book: Book, table: Pasted, plan: Plan) -> None:
    book.sheet("Charts", "The results in charts", "The tables after them have every sector's figures.", (13,) * 8)
    _effects(book, table, plan, _measures(plan))
    jobs = [book.findings.pop()] if plan.lines["employment"] else []
    if plan.lines["extract"]:
        _group(book)
    losses = _extraction(book, table, plan) if plan.has_output else None
    book.findings += jobs
    if losses:
        _ranking(book, losses, _linkages(book, plan))
    if plan.lines["demand"]:
        _allocation(book, plan)
    if plan.sectors <= LARGEST_INVERSE:
        _inverse(book, plan)
    del book.findings[_MOST_FINDINGS:]
    if not book.sheets["Charts"].charts:
        _draw(book, *book.shown[0])
    book.arrange("Charts", "Effects", "Ranking", "Who bears the taxes", "Group")


def _measures(plan: Plan) -> list[Measure]:
    factors = None, "ValueAddedLine", "JobsLine"
    output, added, jobs = (call(ioxl.iomult, factor=line, **MODEL, labels="both") for line in factors)
    taxes = call(ioxl.taxmult, taxes="TaxLines", **MODEL, labels="both")
    measures = [
        (True, Measure("Output", output, None, "calls for the most output")),
        (plan.lines["value_added"], Measure("Value added", added, 'ValueAddedLine<>""', "brings the most value added")),
        (plan.lines["taxes"], Measure("Taxes", taxes, "COUNTA(TaxLines)>0", "raises the most tax")),
        (plan.lines["employment"], Measure("Employment", jobs, 'JobsLine<>""', "supports the most jobs")),
    ]
    return [measure for is_there, measure in measures if is_there]


def _draw(book: Book, chart: Chart, about: str | Formula) -> None:
    sheet = book.sheets["Charts"]
    if sheet.charts and len(sheet.charts) % _CHARTS_ON_A_PAGE == 0:
        sheet.new_page()
    sheet.figure(chart, about)


def _top(book: Book, table: Pasted, plan: Plan, title: str, rows: Area, by: Area) -> tuple[Top, str]:
    """The leaders, and what they count. Those built with no households stay type I, whatever is chosen later."""
    parts, counting = (3, COUNTING) if plan.lines["income"] else (2, TYPE_I)
    return leaders(book, title, rows, table.names, parts, by=by, count=min(_TOP, plan.sectors)), counting


def _for_the_screen(book: Book, name: str, title: str, about: str, widths: tuple[float, ...]) -> Sheet:
    return book.sheet(name, title, captioned(about), widths, frozen=(1, 1), printed=False)


def _in_full(book: Book, plan: Plan, measure: Measure) -> Area:
    about = (
        f"{measure.per_unit}: in the sector itself, at its suppliers, and from the spending of wages. The total is "
        f"{TYPE}. The last two columns are multipliers: effects over the direct one."
    )
    sheet = _for_the_screen(book, measure.name, f"{measure.name}: effects and multipliers", about, (62, *[10] * 6))
    formula, name = measure.formula, f"{measure.name.title().replace(' ', '')}Effects"
    if measure.when:  # a line of the table may be zero where output is not; a refusal still shows
        formula = f'IF(ISERROR(INDEX({formula},1,1)),{formula},IFERROR({formula},""))'
    return effects(sheet, name, formula, plan.sectors, when=measure.when, rows="Sectors+1")


def _effects(book: Book, table: Pasted, plan: Plan, measures: list[Measure]) -> None:
    """One line a sector, as the offices print them; and each measure's chart and finding."""
    types = ["Type I", "Type II"][: 2 if plan.lines["income"] else 1]
    about = "Per unit of final demand. Type I counts the sector and its suppliers"
    about += "; type II adds the spending of wages." if plan.lines["income"] else "."
    about += f" Employment is for final {_ONE_UNIT}." * bool(plan.lines["employment"])
    count, width = len(measures) * len(types), 8 if plan.lines["income"] else 13
    widths = (min(_PAGE - width * count, 80), *[width] * count)
    sheet = book.sheet("Effects", "The effects of final demand, by sector", captioned(about), widths, frozen=(2, 1))
    sheet.put(None, "heading")
    for measure in measures:
        sheet.across(0).put(measure.name, "heading", span=len(types))
    sheet.down(0).headings(["Sector", *types * len(measures)])
    formulas = [f'IFERROR({table.labels}&"","")']
    for measure in measures:
        rows, type_1 = _in_full(book, plan, measure), sheet.ahead(plan.sectors).column(len(formulas))
        _, direct, indirect, induced, whole, *_ = rows.columns()
        both = f'IF(ISNUMBER({direct}),{direct}+{indirect},"–")', f'IF(ISNUMBER({induced}),{whole},"–")'
        formulas += both[: len(types)]
        by = whole if plan.lines["income"] else type_1
        top, counting = _top(book, table, plan, f"Where final demand {measure.most}", rows, by)
        figured = top.chart("General"), captioned(f"{measure.per_unit}, {counting}.")
        if book.shown:
            _draw(book, *figured)
        else:
            book.show(*figured)
        mean = book.aside(Formula(f'IFERROR(AVERAGE({numbers(by)}),"")'))
        is_jobs = measure.name == "Employment"
        demand, scale = (f"Final {_ONE_UNIT}", "") if is_jobs else ("Every 100 of final demand", "100*")
        book.find(
            f"{demand} {measure.most} in {top.leader()}: {fixed(scale + top.total, 1)}, {counting}. The mean of all "
            f"sectors is {fixed(f'{scale}{mean}', 1)}.",
            top.found,
        )
    sheet.columns("Effects", formulas, plan.sectors, ("left wrap line", "n3 line"), "Sectors")


def _extraction(book: Book, table: Pasted, plan: Plan) -> Area:
    lost = f"Output lost if the sector alone were taken out, in {UNIT}"
    about = f"{lost}, {COUNTING}. The rows overlap: do not add them up."
    title = "What the economy would lose without each sector"
    sheet = _for_the_screen(book, "Extraction", title, about, (56, *[14] * 4, 11, 7))
    losses = sector_losses(sheet, plan.sectors, MODEL, height=32)
    whole = losses.column(TOTAL)
    top, counting = _top(book, table, plan, "The sectors that the economy would miss most", losses, whole)
    _draw(book, top.chart("#,##0"), captioned(f"{lost}, {counting}."))
    book.find(
        f"The sector that the economy would miss most is {top.leader()}. Without it, output would be "
        f"{amount(top.first(whole))} lower, or {percent(top.first(losses.column(SHARE)))} ({TYPE}).",
        top.found,
    )
    return losses


def _linkages(book: Book, plan: Plan) -> list[Area]:
    """Returns the normalised linkages, backward and forward, and the classes."""
    about = (
        "Type I. Backward: how much a sector draws on the others. Forward: how much it supplies them. Normalised, "
        "the mean is 1. The lower the dispersion, the more even the links."
    )
    sheet = _for_the_screen(book, "Linkages", "Backward and forward linkages", about, (56, *[11.5] * 6, 11))
    formula, looks = dashed(call(ioxl.iolinks, **OPEN, labels="both")), ("left wrap", *["n3"] * 6, "right")
    links = sheet.result("SectorLinkages", formula, (plan.sectors + 1, 8), looks, rows="Sectors+1", height=32).body
    _, raw, _, backward, forward, _, _, classes = links.columns()
    sheet.highlight_words(classes, {"Key": styles.GOOD})
    axis = {"crossing": 1, "min": 0, "major_gridlines": {"visible": False}}
    titles = "Forward linkage", "Backward linkage"
    chart = Chart("scatter", "Key sectors", backward, {"Sectors": forward}, "0.0", 440, 760, *titles, axis, axis)
    _draw(book, chart, captioned("Type I; the mean is 1. Each dot is a sector, with the key ones in the upper right."))
    count = book.aside(Formula(f'SUM(IFERROR(IF({classes}&""="Key",1,0),0))'))
    key = f"Key sectors, above the mean both as buyer and as supplier (type I): `{count}` of `Sectors`."
    book.find(key, f"ISNUMBER({raw.cell()})")
    return [backward, forward, classes]


def _ranking(book: Book, losses: Area, links: list[Area]) -> None:
    about = captioned(
        f"Output lost if the sector alone were taken out, in {UNIT} ({TYPE}). The rows overlap: do not add them up. "
        "Linkages are type I, with a mean of 1; a key sector is above it in both."
    )
    widths = (6, 55, 14, 9, 10, 9, 11)
    sheet = book.sheet("Ranking", "Every sector, by what the economy would lose", about, widths, frozen=(1, 0))
    headings = ["Rank", "Sector", "Output lost", "Share of output", "Backward linkage", "Forward linkage", "Class"]
    sheet.headings(headings, left=2)
    looks = [f"{look} line" for look in ("whole left", "left wrap", "amount", "p1", "n2", "n2", "right")]
    sorted_table(book, sheet, losses.column(RANK), [*map(losses.column, (RANK, 0, TOTAL, SHARE)), *links], looks)


def named(line: Area) -> Formula:
    """A line of the table without its code. Several lines joined by + stay as they are."""
    return Formula(f'IF(ISERROR(FIND("+",{line})),{name_in(line)},{line}&"")')


def _allocation(book: Book, plan: Plan) -> None:
    count, taxes, name = len(plan.lines["demand"]), book.names["TaxLines"], "Who bears the taxes"
    arguments = OPEN | {"taxes": "TaxLines", "demand": "Demand", "final_taxes": optional("FinalTaxes")}
    workings = book.workings("Workings", "TAXALLOC's result", (38, 18))
    borne = allocation(workings, "Allocation", taxes.height, count, arguments, rows=True, label=name)
    about = captioned(f"Taxes traced through suppliers to the final demand behind them (type I), in {UNIT}.")
    sheet = book.sheet(name, "Taxes by component of final demand", about, (32, *[14] * (count + 1)))
    users = book.names["Demand"].column(0 if "demand" in plan.given else -1)  # a given one's label is its code
    headings = sheet.headings(["Tax", *map(named, users.cells()), "Total"], height=45)
    lines: list[tuple[Any, Area, str]] = [(named(tax), borne.taxes[k], "line") for k, tax in enumerate(taxes.cells())]
    lines.append(("Paid by producers", borne.producers, "total"))
    if plan.lines["final_taxes"]:
        lines += [("Taxes on final demand", borne.on_final_demand, "line"), ("All these taxes", borne.whole, "total")]
    labels = [sheet.note(label, 1, f"{look} middle") for label, _, look in lines]
    for label, (_, source, look) in zip(labels, lines, strict=True):
        sheet.fill(label.part(0, 1, 1, count + 1), figure(f"[{source}]"), f"{look} amount")
    series = {label: label.part(0, 1, 1, count) for label in labels[: taxes.height]}
    title = "Producers' taxes, by the final demand that bears them"
    chart = Chart("column", title, headings.part(0, 1, 1, count), series, "#,##0", 340, legend=True)
    sheet.skip().figure(chart, captioned(f"Type I, in {UNIT}."))


def _group(book: Book) -> None:
    extracted = book.names["Extracted"]
    names = f"the {extracted.height} sectors on Choices"
    if extracted.height <= _TOP:
        names = f"`{book.aside(live('; '.join(f'`{name_in(cell)}`' for cell in extracted.cells())))}`"
    about = captioned(f"Taken out together: {names}. Money is in {UNIT}, and the total is {TYPE}.")
    sheet = book.sheet("Group", "What the economy would lose without the group", about, (26, 24))
    factors = {"ValueAddedLine": "Value added", "JobsLine": "Employment"}
    factors = {name: label for name, label in factors.items() if name in book.names}
    # The two settings are one above the other.
    lines = book.names[next(iter(factors))].part(height=len(factors)) if factors else None
    arguments = MODEL | {"sectors": "Extracted", "factors": lines}
    output, *_ = group_loss(sheet, "GroupLoss", len(factors), arguments, shown_as=["Output", *factors.values()])
    book.find(
        f"Without the group ({names}), output would be {amount(output.cell(TOTAL_ROW))} lower, or "
        f"{percent(output.cell(SHARE_ROW))} ({TYPE}).",
        f"ISNUMBER({output.cell(TOTAL_ROW)})",
    )


def _inverse(book: Book, plan: Plan) -> None:
    about = "The output of the row's sector that one unit of final demand for the column's sector calls for (type I)."
    sheet = _for_the_screen(book, "Inverse", "The Leontief inverse", about, (22, 11))
    room, looks = (plan.sectors + 1, plan.sectors + 1), ("left bold wrap", "n4")
    sheet.result("LeontiefInverse", call(ioxl.leontief, **OPEN), room, looks, rows="Sectors+1")
