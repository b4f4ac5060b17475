"""The report with ioxl's formulas: the table as it came, the lines that were chosen, and what the results rest on."""

from typing import Any

from ioxl import cache
from ioxl.books import sources
from ioxl.books.kit import Area, Book, Filling, Offer
from ioxl.books.kit.phrases import name_in
from ioxl.books.kit.sheet import BANNER_ROWS
from ioxl.books.report import results
from ioxl.books.report.plan import CLOSURE, Plan, flag
from ioxl.books.sections.checks import doubts
from ioxl.books.sections.choices import HOUSEHOLD_LINES, Choices
from ioxl.books.sections.stated_layout import IMPORTS_TAKEN_OUT
from ioxl.books.sections.table import Pasted, paste_table, table_check

_SPARE_ROWS, _SPARE_COLUMNS = 20, 4  # for lines that the user adds to the table
_MODEL_LINES = dict(zip(("output", *CLOSURE), ("OutputLine", *HOUSEHOLD_LINES), strict=True))


def build(plan: Plan, filling: Filling, title: str | None, to_print: bool) -> tuple[Book, list[str]]:
    """The workbook, and what the command says of it. One ``to_print`` holds values alone."""
    inputs = {name: plan.lines[keyword] for keyword, name in _MODEL_LINES.items()}
    said = [f"Line ignored: {name} (given by --leave-out)" for name in plan.leave_out]
    if plan.flows:
        inputs["FlowsCells"] = Area("Table", BANNER_ROWS, 0).part(*plan.flows).address()
        said.insert(0, f"Flows: {inputs['FlowsCells']} of the sheet Table (given by --flows)")
    book = Book(
        title or "Input-output report",
        f"Multipliers, linkages and the weight of each of {plan.sectors} sectors.",
        steps=[
            "Look at the sheet Choices, which shows the lines that were used, and at Layout and Table check.",
            "Read the Summary and the results. Change a choice or a figure of the table, and they follow.",
        ],
        sources=[f"Table: {plan.source}, copied unchanged into the sheet Table."],
        notes=[sources.FIXED_COEFFICIENTS, *plan.left_out],
        filling=filling.more(inputs | {"Table": plan.rows, "LeaveOut": plan.leave_out}),
        enlarge="For another table, run ioxl report again.",
        is_live=not to_print,
    )
    size = len(plan.rows) + _SPARE_ROWS, max(map(len, plan.rows)) + _SPARE_COLUMNS
    table = paste_table(book, plan.sectors, f"From {plan.source}. Change a figure and the results follow.", size)
    said += [*_choices(book, table, plan), *plan.left_out, *[IMPORTS_TAKEN_OUT] * plan.had_imports]
    table_check(book)
    results.add(book, table, plan)
    _cautions(book, plan)
    if book.given("Caption") == f"From {plan.source}":
        said.append("To show the country and year on each page, give --caption.")
    else:
        book.cautions.append(f"The table is from {plan.source}.")
    if not book.given("Unit"):
        said.append("To show the unit on each page, give --unit.")
    # The plan, the test for imports and the results each read the table. A large one leaves no room to keep all three.
    cache.clear()
    book.value("ImportsTakenOut")
    cache.clear()
    return book, [*said, *doubts(book.value("TableCheck"))]


def _cautions(book: Book, plan: Plan) -> None:
    """What the figures rest on: a reader of the printed pages does not see the sheet Choices."""
    if plan.lines["taxes"]:
        counted = "; ".join(f"`{results.named(line).text}`" for line in book.names["TaxLines"].cells())
        book.caution(f"Tax is only what these rows of the table hold: {counted}.")
    divisor = name_in("HouseholdLine")
    book.caution(f"Type II depends on what household consumption is divided by, here: `{divisor}`.", 'IncomeLine<>""')
    book.cautions.append(sources.FIXED_COEFFICIENTS)
    if missing := [line.removeprefix("Left out. ").partition(":")[0].lower() for line in plan.left_out]:
        book.cautions.append(f"Not in this report: {'; '.join(missing)}.")


def _choices(book: Book, table: Pasted, plan: Plan) -> list[str]:
    """The sheet of choices. Returns what was chosen, for the command to print."""
    choices, lines, said = Choices(book, table, (34, 40, 60, 34), help_span=1), plan.lines, []
    sheet = choices.sheet

    def explain(cell: Area, keyword: str, value: Any) -> None:
        if value:
            how = f"given by {flag(keyword)}" if keyword in plan.given else "found in the table"
            sheet.write(cell.cell(0, 2), f"As built: {how}", "note")
            said.append(f"{sheet.contents.cells[cell.top, 0]}: {value} ({how})")

    def listed(name: str, keyword: str, among: Offer, entries: list[tuple[str, Any]]) -> None:
        if entries:
            book.define(name, sheet.ahead(len(entries), 2).column(1))
        for label, value in entries:
            explain(sheet.setting(label, None, "", value, among), keyword, value)

    output = choices.output()
    sheet.setting("Unit of the table", "Unit", "Shown beside amounts.")
    sheet.caption()
    for cell, keyword in zip((output, *choices.households(0)), _MODEL_LINES, strict=True):
        explain(cell, keyword, lines[keyword])
    sheet.skip()
    if lines["value_added"]:
        listed("ValueAddedLine", "value_added", table.rows, [("Value added", lines["value_added"])])
    if lines["employment"]:
        listed("JobsLine", "employment", table.rows, [("Employment", lines["employment"])])
    listed("TaxLines", "taxes", table.rows, [("Tax", name) for name in lines["taxes"] or ()])
    if lines["demand"]:
        listed("Demand", "demand", table.columns, list(lines["demand"].items()))
        listed("FinalTaxes", "final_taxes", table.rows, [("Taxes on final demand", lines["final_taxes"])])
    listed("Extracted", "extract", table.labels, [("Sector to take out", name) for name in lines["extract"] or ()])
    choices.close()
    return said
