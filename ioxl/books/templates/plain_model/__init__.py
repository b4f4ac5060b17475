"""Input-output analysis in ordinary formulas, for a spreadsheet with no add-in.

Every matrix is as large as the workbook's room. A smaller table is padded with sectors that neither buy nor sell,
which leaves its inverse as it is, so no formula depends on the table's size.

The formulas keep to what the engines share: Gnumeric's N fails on a blank, and IronCalc's ISNUMBER takes one cell.
"""

from ioxl.books import sources
from ioxl.books.kit import Book, Filling
from ioxl.books.sections.model import LARGEST_INVERSE
from ioxl.books.templates import SECTORS, Template
from ioxl.books.templates.plain_model import checks, inputs, matrices, results, summary, workings
from ioxl.books.templates.plain_model.filling import brazil_filling
from ioxl.errors import InputError


def check_room(room: int) -> None:
    if room > LARGEST_INVERSE:
        raise InputError(
            f"A plain model holds at most {LARGEST_INVERSE} sectors, since a spreadsheet inverts a larger table too "
            f"slowly, and this one has {room:,}. Merge sectors with IOMERGE, or use ioxl report without --plain."
        )


@Template("plain-model", "Multipliers, taxes and scenarios in ordinary formulas: needs no add-in", brazil_filling)
def build(filling: Filling, sectors: int | None = None, title: str | None = None) -> Book:
    room = max(sectors or 0, filling.sectors) or SECTORS
    check_room(room)
    book = Book(
        title or "Input-output model",
        "Multipliers, tax effects, scenarios and the weight of each sector, in ordinary formulas that need no add-in.",
        steps=[
            "On the sheet Table, paste the sectors' codes or names, the square of flows, and the row of output. Paste "
            "values only, with no totals. To change tables, first clear the old figures with the Delete key.",
            "Add the rows that you have: value added, wages, jobs and taxes.",
            "For type II effects, paste wages and household consumption, and give its total on the sheet Choices.",
            "On the sheet Choices, pick what the multipliers and the extraction count.",
            "On the sheet Scenarios, type a change in demand, a change in costs, or the sectors to take out.",
        ],
        sources=["Method: Miller and Blair (2009), Input-Output Analysis, chapters 2, 6 and 12."],
        notes=[sources.FIXED_COEFFICIENTS, "The coefficients and the inverses follow the sheet Checks."],
        filling=filling,
        enlarge=f"There is room for {room} sectors. Clear any totals; for more, use ioxl new plain-model --sectors.",
        needs_add_in=False,
    )
    inputs.add_table(book, room)
    inputs.add_choices(book)
    work = workings.add_workings(book, room)
    inputs.add_scenarios(book, work["Label"])
    checks.add_checks(book, work, room)
    matrices.add_matrices(book, work, room)
    results.add_results(book, work)
    summary.add_findings(book, work)
    return book
