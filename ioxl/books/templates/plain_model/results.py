"""The sheets of results. Each cell is a short formula on the workings, and is blank until its inputs pass."""

from collections.abc import Sequence

from ioxl.books.kit import UNIT, Area, Book, Formula, Sheet, captioned, live
from ioxl.books.kit.phrases import either, shortened
from ioxl.books.templates.plain_model.checks import has
from ioxl.books.templates.plain_model.inputs import MEASURES
from ioxl.books.templates.plain_model.workings import Work, effect, induced, per_unit

_GROUP_LENGTH = 600  # characters
_NO_RATIO = '"–"'
_TOTALS = f"Totals are `Kind`. Amounts are in {UNIT}, and jobs as in the table."
_SUM = "SUM([Direct]:[Induced])"


def add_results(book: Book, work: Work) -> None:
    _effects(book, work, "Multipliers", "Effects and multipliers", "Choice", "`Measure`", "HasMeasure")
    _effects(book, work, "Tax effects", "Tax effects and multipliers", "Taxes", "Taxes", "HasTaxes")
    _demand(book, work)
    _prices(book, work)
    _extraction(book, work)
    _group(book, work)
    book.arrange("Multipliers", "Tax effects", "Demand", "Prices", "Extraction", "Group")


def _by_sector(sheet: Sheet, name: str, work: Work, when: str, *columns: tuple[str, str, str], spare: int = 0) -> Area:
    """A table as ``Sheet.table`` makes, which knows the workings too. It has ``spare`` rows under its headings."""
    sheet.headings(["Sector", *(heading for heading, _, _ in columns)])
    area = sheet.book.define(name, sheet.skip(spare).take(work["Label"].height, 1 + len(columns)))
    own = {heading: area.column(c) for c, (heading, _, _) in enumerate(columns, 1)}
    sheet.fill(area.column(0), '[Label]&""', "wrap", when, work)
    for heading, formula, style in columns:
        sheet.fill(own[heading], formula, style, f"AND({when},[#]<=Sectors)", work | own)
    return area


def _if_closed(formula: str) -> str:
    return f'IF(IsClosed,{formula},"")'


def _effects(book: Book, work: Work, name: str, title: str, measure: str, what: str, when: str) -> None:
    about = captioned(
        f"{what} for one unit of final demand: in the sector itself, at its suppliers, and from the spending of "
        f"wages. The multipliers divide by the direct effect. {_TOTALS}"
    )
    columns = [
        ("Direct", f"[{per_unit(measure)}]", "n3"),
        ("Indirect", f"[{effect(measure)}]-[Direct]", "n3"),
        ("Induced", _if_closed(f"[{induced(measure)}]"), "n3"),
        ("Total", _SUM, "n3 bold"),
        ("Type I", f"IF([Direct]=0,{_NO_RATIO},([Direct]+[Indirect])/[Direct])", "n2"),
        ("Type II", _if_closed(f"IF([Direct]=0,{_NO_RATIO},[Total]/[Direct])"), "n2"),
    ]
    sheet = book.sheet(name, title, about, (52, *[10] * 6), frozen=(1, 1))
    _by_sector(sheet, name.title().replace(" ", ""), work, when, *columns)


def _scenario(book: Book, name: str, title: str, about: str, when: str, widths: Sequence[float]) -> Sheet:
    said = captioned(either(when, about, "Type this scenario on the sheet Scenarios."))
    return book.sheet(name, title, said, widths, frozen=(1, 1))


def _demand(book: Book, work: Work) -> None:
    about = f"The change in output, and in what goes with it, from the change in final demand. {_TOTALS}"
    sheet = _scenario(book, "Demand", "A change in final demand", about, "HasDemand", (36, *[9.5] * 8))
    columns = [
        ("Direct", "[Demand]", "amount"),
        ("Indirect", "[Output for demand]-[Direct]", "amount"),
        ("Induced", _if_closed("WagesGained*[Output for consumption]"), "amount"),
        ("Total output", _SUM, "amount bold"),
        *((name, f'IF({has(name)},[Total output]*[{per_unit(name)}],"")', "amount") for name in MEASURES[1:]),
    ]
    area = _by_sector(sheet, "DemandEffects", work, "HasDemand", *columns, spare=1)
    sums = (Formula(f'IF(COUNT({part})>0,SUM({part}),"")') for part in area.columns()[1:])
    sheet.at(area.row(-1)).row(["All sectors", *sums], ["total", "total amount"], "DemandTotals")


def _prices(book: Book, work: Work) -> None:
    about = (
        "The change in each price if producers pass on all of the change in their costs, and nobody buys less (type I)."
    )
    sheet = _scenario(book, "Prices", "A change in costs", about, "HasCosts", (62, 12, 12, 12))
    direct, total = ("Direct", f"[{per_unit('Costs')}]", "p2"), ("Total", f"[{effect('Costs')}]", "p2 bold")
    indirect = "Indirect", "[Total]-[Direct]", "p2"
    area = _by_sector(sheet, "PriceEffects", work, "HasCosts", direct, indirect, total, spare=1)

    def mean(prices: Area) -> Formula:
        by_use, by_output = (f"SUMPRODUCT({prices},{own})/SUM({own})" for own in ("Consumption", work["Output"]))
        return Formula(f'IF(HasCosts,IF(SUM(Consumption)>0,{by_use},{by_output}),"")')

    label = live("Index, weighted by " + either("SUM(Consumption)>0", "household consumption", "output"))
    sheet.at(area.row(-1)).row([label, *map(mean, area.columns()[1:])], ["total", "total p2"], "PriceIndex")


def _extraction(book: Book, work: Work) -> None:
    about = captioned(
        f"`Measure` lost if each sector alone were taken out. The rows overlap: do not add them up. {_TOTALS}"
    )
    title = "What the economy would lose without each sector"
    sheet = book.sheet("Extraction", title, about, (46, *[13] * 4, 10, 6), frozen=(1, 1))
    totals, whole = sheet.ahead(1 + work["Label"].height).column(4, 1), f"SUM({work['Choice']})"
    opened, added = f"[{effect('Choice')}]", f"[{induced('Choice')}]"
    closed = f"({opened}+{added})*[Output]/[Diagonal of the closed inverse]"
    columns = [
        ("Direct", "[Choice]", "amount"),
        ("Indirect", f"{opened}*[Output]/[Diagonal of the inverse]-[Direct]", "amount"),
        ("Induced", _if_closed(f"{closed}-[Direct]-[Indirect]"), "amount"),
        ("Total", _SUM, "amount bold"),
        ("Share of economy", f"IF({whole}=0,{_NO_RATIO},[Total]/{whole})", "p2"),
        ("Rank", f'1+SUM(IF({totals}="",0,1)*IF({totals}>[Total],1,0))', "whole"),
    ]
    _by_sector(sheet, "SectorLosses", work, "HasMeasure", *columns)


def _group(book: Book, work: Work) -> None:
    about = f"The sectors marked on the sheet Scenarios, taken out together. {_TOTALS}"
    sheet = _scenario(book, "Group", "What the economy would lose without a group", about, "HasGroup", (22, *[15] * 5))
    sheet.headings(["Loss", *MEASURES])
    book.define("GroupLoss", sheet.ahead(5, 1 + len(MEASURES)))

    def each(formula: str) -> list[Formula]:
        """For each measure, whose column is {own} and which is {weight} per unit of output."""
        texts = {name: formula.format(own=work[name], weight=work[per_unit(name)]) for name in MEASURES}
        return [Formula(f'IF(AND(HasGroup,{has(name)}),{text},"")') for name, text in texts.items()]

    outputs = (work[f"Output {how}"] for how in ("taken out", "lost", "for consumption kept"))
    taken, lost, kept = (f"SUMPRODUCT({{weight}},{output})" for output in outputs)
    sheet.statement(
        len(MEASURES),
        ("Direct", each(taken), "line", "amount"),
        ("Indirect", each(f"{lost}-[Direct]"), "line", "amount"),
        ("Induced", each(_if_closed(f"WagesLost*{kept}")), "line", "amount"),
        ("Total", each(_SUM), "total", "amount"),
        ("Share of economy", each(f"IF(SUM({{own}})=0,{_NO_RATIO},[Total]/SUM({{own}}))"), "line", "p2"),
    )
    names = either("HasGroup", f"Taken out: `{shortened('GroupNames', _GROUP_LENGTH)}`")
    sheet.skip().note(live(names), style="", lines=7)
