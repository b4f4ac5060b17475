"""From an office's table to a finished workbook: checks, multipliers, taxes, linkages, extraction and the inverse."""

from collections.abc import Sequence
from typing import Any

from ioxl import cache
from ioxl.books import Built, report_results, sources
from ioxl.books.kit import Area, Book, Filling, Offer
from ioxl.books.kit.phrases import name_in
from ioxl.books.report_plan import Plan, Rows, as_flags, plan_report
from ioxl.books.sections.checks import doubts
from ioxl.books.sections.choices import HOUSEHOLD_LINES, Choices
from ioxl.books.sections.stated_layout import IMPORTS_TAKEN_OUT
from ioxl.books.sections.table import Pasted, paste_table, table_check

_SPARE_ROWS, _SPARE_COLUMNS = 20, 4  # for lines that the user adds to the table


def report(
    rows: Rows,
    source: str,
    *,
    unit: str | None = None,
    title: str | None = None,
    caption: str | None = None,
    flows: Rows | None = None,
    leave_out: Sequence[str] = (),
    to_print: bool = False,
    **named: Any,
) -> Built:
    """Each keyword is a flag of ``ioxl report``; those that name lines are ``report_plan.LINES``.

    A line that is not named is looked for; "none" leaves it out. A workbook ``to_print`` holds values alone.
    """
    plan = plan_report(rows, as_flags(named), flows, leave_out)
    inputs: dict[str, Any] = {
        "Table": rows,
        "Caption": caption or f"From {source}",
        "Unit": unit,
        "LeaveOut": leave_out,
    }
    inputs |= dict(zip(("OutputLine", *HOUSEHOLD_LINES), plan.lines, strict=True))
    left_out = [f"Left out. {line}" for line in plan.left_out]
    book = Book(
        title or "Input-output report",
        f"Multipliers, linkages and the weight of each of {plan.sectors} sectors.",
        steps=[
            "Look at the sheet Choices, which shows the lines that were used, and at Layout and Table check.",
            "Read the Summary and the results. Change a choice or a figure of the table, and they follow.",
        ],
        sources=[f"Table: {source}, copied unchanged into the sheet Table."],
        notes=[sources.FIXED_COEFFICIENTS, *left_out],
        filling=Filling(inputs),
        enlarge="For another table, run ioxl report again.",
    )
    size = len(rows) + _SPARE_ROWS, max(map(len, rows)) + _SPARE_COLUMNS
    table = paste_table(book, plan.sectors, f"From {source}. Change a figure and the results follow.", size)
    lines = [f"Read {plan.sectors} sectors.", *_stated(book, plan), *_choices(book, table, plan), *left_out]
    lines += [IMPORTS_TAKEN_OUT] * plan.had_imports
    table_check(book)
    report_results.add(book, table, plan)
    book.is_live = not to_print
    _cautions(book, plan, source if caption else "")
    for given, what, flag in ((caption, "country and year", "--caption"), (unit, "unit", "--unit")):
        lines += [] if given else [f"To show the {what} on each page, give {flag}."]
    # The plan, the test for imports and the results each read the table. A large one leaves no room to keep all three.
    cache.clear()
    book.value("ImportsTakenOut")
    cache.clear()
    lines += doubts(book.value("TableCheck"))
    return Built(book.to_bytes(), [*lines, book.value("Status")])


def _cautions(book: Book, plan: Plan, source: str) -> None:
    """What the figures rest on: a reader of the printed pages does not see the sheet Choices."""
    if plan.taxes:
        counted = "; ".join(f"`{report_results.named(line).text}`" for line in book.names["TaxLines"].cells())
        book.caution(f"Tax is only what these rows of the table hold: {counted}.")
    divisor = name_in("HouseholdLine")
    book.caution(f"Type II depends on what household consumption is divided by, here: `{divisor}`.", 'IncomeLine<>""')
    book.cautions.append(sources.FIXED_COEFFICIENTS)
    if missing := [line.partition(":")[0].lower() for line in plan.left_out]:
        book.cautions.append(f"Not in this report: {'; '.join(missing)}.")
    book.cautions += [f"The table is from {source}."] * bool(source)


def _stated(book: Book, plan: Plan) -> list[str]:
    """The layout that the flags state, for the sheet Choices. Returns it for the command to print."""
    said = [f"Line ignored: {name} (given by --leave-out)" for name in plan.leave_out]
    if plan.flows is None:
        return said
    cells = book.names["Table"].part(*plan.flows)
    address = f"{cells.cell().address()}:{cells.cell(cells.height - 1, cells.width - 1).address()}"
    book.filling = book.filling.more({"FlowsCells": address})
    return [f"Flows: {address} of the sheet Table (given by --flows)", *said]


def _choices(book: Book, table: Pasted, plan: Plan) -> list[str]:
    """The sheet of choices. Returns what was chosen, for the command to print."""
    choices = Choices(book, table, (34, 40, 60, 34), help_span=1)
    sheet, output = choices.sheet, choices.output()
    sheet.setting("Unit of the table", "Unit", "Shown beside amounts.")
    sheet.caption()
    flags = ("--output", "--income", "--consumption", "--household-total")
    chosen: list[tuple[Area, str, Any]] = list(zip((output, *choices.households(0)), flags, plan.lines, strict=True))
    groups: list[tuple[str, str, Offer, Sequence[tuple[str, str | None]]]] = [
        ("ValueAddedLine", "--value-added", table.rows, [("Value added", plan.value_added)]),
        ("JobsLine", "--employment", table.rows, [("Employment", plan.employment)]),
        ("TaxLines", "--taxes", table.rows, [("Tax", name) for name in plan.taxes]),
        ("Demand", "--demand", table.columns, list(plan.demand.items())),
        ("FinalTaxes", "", table.rows, [("Taxes on final demand", plan.final_taxes)] if plan.demand else []),
        ("Extracted", "--extract", table.labels, [("Sector to take out", name) for name in plan.extract]),
    ]
    sheet.skip()
    for name, flag, among, entries in groups:
        if entries := [(label, value) for label, value in entries if value or not flag]:
            book.define(name, sheet.ahead(len(entries), 2).column(1))
        chosen += [(sheet.setting(label, None, "", value, among), flag, value) for label, value in entries]
    choices.close()
    said = []
    for cell, flag, value in chosen:
        if value:
            how = f"given by {flag}" if flag in plan.given else "found in the table"
            sheet.write(cell.cell(0, 2), f"As built: {how}", "note")
            said.append(f"{sheet.contents.cells[cell.top, 0]}: {value} ({how})")
    return said
