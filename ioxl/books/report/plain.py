"""``ioxl report --plain``: the plain model, filled from an office's table."""

from ioxl.books.kit import Book, Filling
from ioxl.books.report.plan import Plan
from ioxl.books.sections import checks
from ioxl.books.sections.stated_layout import IMPORTS_TAKEN_OUT
from ioxl.books.templates import plain_model
from ioxl.books.templates.plain_model.filling import filling_of
from ioxl.errors import InputError
from ioxl.sheet.call import evaluate

_LABELS = {
    "output": "Output",
    "income": "Wages",
    "consumption": "Household consumption",
    "household_total": "Household total",
    "value_added": "Value added",
    "employment": "Jobs",
    "taxes": "Taxes",
}


def build(plan: Plan, filling: Filling, title: str | None, to_print: bool) -> tuple[Book, list[str]]:
    """The workbook, and what the command says of it."""
    plain_model.check_room(plan.sectors)
    if not plan.has_output:
        raise InputError(
            "--plain needs flows in money and each sector's output. Name the line of output with --output."
        )
    named = plan.lines | {"taxes": ", ".join(plan.lines["taxes"] or ())}
    used = [f"{label}: {named[keyword]}" for keyword, label in _LABELS.items() if named[keyword]]
    doubts = checks.doubts(evaluate("IOCHECK", [plan.table, plan.output]))
    imports = [IMPORTS_TAKEN_OUT] * plan.had_imports
    notes = [*plan.left_out, *imports, *(f"When this workbook was made: {line}" for line in doubts)]
    origin = f"Table: {plan.source}. The lines copied from it: {'; '.join(used) or 'flows and output'}."
    inputs = filling_of(plan.table, plan.lines | {"output": plan.output})
    book = plain_model.build(filling.more(inputs, *notes, sources=[origin]), title=title)
    book.cautions += imports + ["The table had faults when it was copied. The sheet Start lists them."] * bool(doubts)
    if to_print:  # on paper, no scenario can be typed in
        for name, is_filled in (("Demand", False), ("Prices", False), ("Group", bool(plan.lines["extract"]))):
            book.sheets[name].printed = is_filled
    return book, [*used, *plan.left_out, *imports, *doubts]
