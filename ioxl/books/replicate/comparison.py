"""Printed figures beside ours: a sheet for each paper, and a summary line for each of its tables."""

from collections.abc import Sequence
from typing import NamedTuple

from ioxl.books.kit import Area, Book, Formula, Sheet, live, styles
from ioxl.books.kit.phrases import quoted

AGREES, DIFFERS = "Agrees", "Differs"


class Figure(NamedTuple):
    label: str
    printed: float
    ours: str | Area | float  # a formula, or a number that no worksheet function gives
    allowed: float


class Summary:
    def __init__(self, book: Book) -> None:
        self.book = book
        about = "A figure agrees if it is within the allowance that its own sheet states and explains."
        title = f"{book.title}: table by table"
        self.sheet = book.sheet("Summary", title, about, (28, 62, 9, 9, 12), frozen=(1, 0), landscape=True)
        self.top = self.sheet.headings(["Paper", "Table", "Figures", "Agree", "Largest difference"], left=2)
        about = "The papers' printed inputs and ioxl's formulas, from which the comparisons are drawn."
        self.workings = book.sheet("Workings", "Inputs and formulas", about, (26, 11), "workings")

    def paper(self, name: str, authors: str, citation: str) -> None:
        """A sheet for the tables that follow."""
        title, widths = f"{name}: printed and recomputed", (60, 11, 11, 11, 10, 9)
        self.authors, self.page = authors, self.book.sheet(name, title, citation, widths, frozen=(1, 0))
        self.page.headings(["Figure", "Printed", "ioxl", "Difference", "Allowed", "Verdict"])

    def work(self, title: str) -> Sheet:
        """The workings, with the cursor under a new title."""
        self.workings.down().section(title)
        return self.workings

    def table(self, title: str, how: str, digits: int, figures: Sequence[Figure]) -> None:
        """``digits`` are the decimals printed; ours have one more."""
        sheet = self.page
        sheet.row([title, *[None] * 5], "subheading")
        sheet.note(how)
        look = f"line n{digits + 1}"
        rows = [
            [label, printed, ours if isinstance(ours, float) else Formula(str(ours)), None, allowed, None]
            for label, printed, ours, allowed in figures
        ]
        _, theirs, own, gaps, allowances, verdicts = sheet.rows(rows, ["wrap line", f"line n{digits}", look]).columns()
        sheet.fill(gaps, f"[{own}]-[{theirs}]")
        is_near = f"IFERROR(ABS([{gaps}])<=[{allowances}],FALSE)"
        sheet.fill(verdicts, f"IF({is_near},{quoted(AGREES)},{quoted(DIFFERS)})", "line right")
        sheet.highlight_words(verdicts, {AGREES: styles.GOOD, DIFFERS: styles.BAD})
        sheet.skip()
        cells = [len(rows), Formula(f"COUNTIF({verdicts},{quoted(AGREES)})"), Formula(f"MAX(ABS({gaps}))")]
        self.sheet.row([self.authors, title, *cells], ["line", "wrap line", "line whole", "line whole", look])

    def finish(self) -> list[str]:
        """Close the workbook, and return the summary as text."""
        lines = self.top.part(1, 0, self.sheet.ahead().top - self.top.top - 1, 4)
        totals = [Formula(f"SUM({lines.column(k)})") for k in (2, 3)]
        row = self.sheet.row(["Total", None, *totals, None], ["total", "total", "total whole"])
        figures, agree = row.cells()[2:4]
        self.book.check("Every figure agrees", f"{figures}={agree}", "Some figures differ. See the sheet Summary.")
        verdict = live(f"`{agree}` of `{figures}` printed figures agree with ioxl's.")
        self.book.findings.append(verdict)
        self.sheet.at(self.sheet.spacer).note(verdict, style="lead bold")
        rows = self.book.value(lines)
        said = [f"{authors}, {title}: {agree:.0f} of {count:.0f} agree." for authors, title, count, agree in rows]
        return [*said, self.book.value(verdict.text)]
