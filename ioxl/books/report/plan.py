"""Which of a table's lines a report will use, and what it has to leave out."""

from collections.abc import Sequence
from typing import Any

from ioxl.books.sections.model import LARGEST_INVERSE
from ioxl.cells.labels import words
from ioxl.errors import InputError
from ioxl.shapes.gate import admit
from ioxl.shapes.table import WITH_IMPORTS
from ioxl.sheet.call import evaluate
from ioxl.tables.square import read_square
from ioxl.tables.square.standard_lines import find_roles
from ioxl.tables.table import Fault, Table

LARGEST = 1000  # sectors: beyond this a workbook is too slow to build and to use
CLOSURE = ("income", "consumption", "household_total")
_WAY_OUT = (
    "If the layout is at fault, give the cells of the flows with --flows and the line of output with --output, or "
    "drop a line with --leave-out. To see how each line was read: ioxl run IOLAYOUT and the range."
)

Rows = Sequence[Sequence[Any]]


def flag(keyword: str) -> str:
    return f"--{keyword.replace('_', '-')}"


class Plan:
    """A flag that does not work is an error. A line that was only guessed, and does not work, is left out."""

    def __init__(
        self,
        rows: Rows,
        source: str,
        named: dict[str, Any],
        flows: Rows | None,
        leave_out: Sequence[str],
        allocates: bool,
    ) -> None:
        self.rows, self.source, self.leave_out = rows, source, leave_out
        self.flows = flows and _place_of(flows, rows)
        self.given = {keyword: None if _is_none(value) else value for keyword, value in named.items() if value}
        self.left_out: list[str] = []  # a sentence for each part that is missing
        self.table, self.had_imports = rows, False  # as the functions are given it: without imports among its flows
        try:
            table = self._read(flows)
        except InputError as error:
            error.add_note(_WAY_OUT)
            raise
        self.sectors = len(table.sectors)
        if self.sectors > LARGEST:
            raise InputError(
                f"The table has {self.sectors:,} sectors, and a report holds at most {LARGEST:,}. Use ioxl run with "
                "--csv for single results, or merge sectors with IOMERGE."
            )
        if unknown := named.keys() - (found := _found(table)).keys():
            raise TypeError(f"a report has no line {min(unknown)}")
        self.lines: dict[str, Any] = found | self.given  # by keyword: what the table calls each line in use, or None
        self.output = self.lines["output"]  # as the functions are given it
        if flows or leave_out:  # IOTABLE's result has it as its own
            self.output, self.lines["output"] = None, self.given.get("output")
        self.has_output = self.output is not None or table.output is not None
        self._try_each(allocates)

    def _read(self, flows: Rows | None) -> Table:
        if flows or self.leave_out:
            square = flows and [[0.0 if cell is None else cell for cell in row] for row in flows]  # as the sheet does
            ignored = [list(self.leave_out)] if self.leave_out else None
            self.table = evaluate("IOTABLE", [self.rows, self.given.get("output"), "both", square, ignored])
        table = read_square(self.table, "table")
        admit(table.findings, WITH_IMPORTS)
        if any(finding.fault == Fault.IMPORTS for finding in table.findings):
            self.table, self.had_imports = evaluate("DOMESTICUSE", [self.table, None, None, "both"]), True
            return read_square(self.table, "table")
        return table

    def _try_each(self, allocates: bool) -> None:
        lines, output = self.lines, self.output
        evaluate("IOMULT", [self.table, None, output])
        self._try("Induced effects", CLOSURE, "IOMULT", None, output, *map(lines.get, CLOSURE))
        self._try("Value added", ["value_added"], "IOMULT", lines["value_added"], output)
        self._try("Employment", ["employment"], "IOMULT", lines["employment"], output)
        self._try("Tax effects", ["taxes"], "TAXMULT", [lines["taxes"]], output)
        if demand := self.given.get("demand"):  # as one that is found: each component's label, and its columns
            lines["demand"] = {name: name for name in demand}
        if lines["taxes"] and allocates:
            columns = [list((lines["demand"] or {}).values())]
            self._try("Taxes by final demand", ["demand"], "TAXALLOC", [lines["taxes"]], columns, output)
        elif demand:
            raise InputError(
                "--demand shares taxes out among final users, and there are no taxes. Name them with --taxes."
            )
        else:
            lines["demand"] = None
        if lines["extract"]:
            self._try("Extraction", ["extract"], "EXTRACT", [lines["extract"]], None, output)
        if not self.has_output:
            self._leave_out("Linkages and extraction", "the table has no output. Name its line with --output.")
        if self.sectors > LARGEST_INVERSE:
            self._leave_out("The inverse", f"it is shown up to {LARGEST_INVERSE} sectors. Use ioxl run LEONTIEF.")

    def _try(self, part: str, keywords: Sequence[str], function: str, *arguments: Any) -> None:
        """Keep the lines of these keywords only if the function accepts them."""
        named = sorted(flag(keyword) for keyword in keywords if keyword in self.given)
        missing = [flag(keyword) for keyword in keywords if not self.lines[keyword]]
        if declined := set(named).intersection(missing):
            self._leave_out(part, f"left out by {min(declined)} none.", keywords)
        elif missing and named:
            raise InputError(f"{part} also need {' and '.join(missing)}: the table does not show which line it is.")
        elif missing:
            self._leave_out(part, f"the line could not be identified. Name it with {' and '.join(missing)}.", keywords)
        else:
            try:
                evaluate(function, [self.table, *arguments])
            except InputError as error:
                if named:
                    raise InputError(f"{', '.join(named)}: {error}") from None
                self._leave_out(part, str(error), keywords)

    def _leave_out(self, part: str, reason: str, keywords: Sequence[str] = ()) -> None:
        self.left_out.append(f"Left out. {part}: {reason}")
        self.lines.update(dict.fromkeys(keywords))


def _found(table: Table) -> dict[str, Any]:
    roles, others = find_roles(table), table.rows.labels.take(table.rows.others)
    return {
        "output": roles.output,
        "income": roles.wages,
        "consumption": roles.households,
        "household_total": roles.household_total,
        "value_added": roles.value_added,
        "employment": next((label.text for label in others if words.JOBS(label)), None),
        "taxes": roles.taxes,
        "demand": roles.final_demand,
        "final_taxes": roles.product_taxes,
        "extract": None,
    }


def _is_none(value: str | Sequence[str]) -> bool:
    return [word.casefold() for word in ([value] if isinstance(value, str) else value)] == ["none"]


def _place_of(flows: Rows, rows: Rows) -> tuple[int, int, int, int]:
    """Where those cells are in the table: the first row and column from 0, the height and the width."""
    height, width = len(flows), len(flows[0])
    for top in range(len(rows) - height + 1):
        for left in range(len(rows[top]) - width + 1):
            if all(list(rows[top + k][left : left + width]) == list(line) for k, line in enumerate(flows)):
                return top, left, height, width
    raise InputError("--flows: those cells are not all within the table. Give the square of flows, inside RANGE.")
