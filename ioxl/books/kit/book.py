"""A workbook as its template states it: sheets, defined names, checks and findings. Then its values, and its file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ioxl.books.kit import front
from ioxl.books.kit.areas import Area, Offer
from ioxl.books.kit.charts import ARRANGED, Chart
from ioxl.books.kit.checks import ALL_PASS, PROBLEM, TO_DO, WARNING, Check, colour_status, failure_of
from ioxl.books.kit.formulas.evaluator import Evaluator, Formula
from ioxl.books.kit.phrases import either, live, prose, quoted
from ioxl.books.kit.sheet import BANNER_ROWS, Sheet
from ioxl.books.kit.writer import write

_BANNER_WIDTH = 95  # characters: about what a small screen shows
_ADDRESS = re.compile(r"[A-Za-z]{1,3}\d+|[RrCc]\d*|[Rr]\d*[Cc]\d*")


@dataclass(frozen=True)
class Filling:
    """What a workbook comes filled with, and what must be said of that. An empty template has the default."""

    inputs: Mapping[str, Any] = field(default_factory=dict)  # by the defined names of their cells
    sectors: int = 0  # the least room that they need
    notes: Sequence[str] = ()
    sources: Sequence[str] = ()
    caveat: str = ""  # on every printed page

    def more(self, inputs: Mapping[str, Any], *notes: str, **changes: Any) -> "Filling":
        return replace(self, inputs={**self.inputs, **inputs}, notes=[*self.notes, *notes], **changes)


@dataclass
class Book:
    """It gets its Summary, Start and Checks when a value or the file is first asked for."""

    title: str
    purpose: str
    steps: Sequence[str] = ()  # these three go on the sheet Start, after the filling's own
    sources: Sequence[str] = ()
    notes: Sequence[str] = ()
    filling: Filling = field(default_factory=Filling)
    enlarge: str = "Make a larger workbook with ioxl new and --sectors."  # how the user gets larger blocks
    needs_add_in: bool = True
    caution_lines: int = 3  # their room: no row grows when a paste makes more of them apply
    keeps_room: bool = False  # store each result as large as its room, so that it can grow in Calc
    recalculates: bool = False  # on opening, in Excel: to #NAME? if there is no add-in
    is_live: bool = True  # or it holds values alone, for printing where there is no add-in

    def __post_init__(self) -> None:
        self.names: dict[str, Area] = {}
        self.formulas: dict[str, Formula] = {}
        self.checks: list[Check] = []
        self.findings: list[Formula] = []
        self.cautions: list[str | Formula] = []
        self.shown: list[tuple[Chart, str | Formula]] = []
        self.sheets = {"Start": Sheet(self, "Start", self.title, "start", (24, 92))}
        self._unplaced = set(self.filling.inputs)
        self._options: dict[tuple[Any, ...], Area] = {}

    def sheet(
        self,
        name: str,
        title: str,
        about: str | Formula = "",
        widths: Sequence[float] = (44, 13),
        kind: str = "result",
        frozen: tuple[int, int] | None = None,
        landscape: bool = False,
        printed: bool = True,
    ) -> Sheet:
        """A new last sheet, with its cursor under its banner. ``kind`` is result, input, check or workings.

        ``frozen`` counts the rows of headings and the columns of labels that do not scroll. Only a result is printed.
        """
        sheet = self.sheets[name] = Sheet(self, name, title, kind, widths)
        sheet.printed, sheet.landscape = printed and kind == "result", landscape or kind != "result"
        if frozen:
            sheet.freeze = BANNER_ROWS + frozen[0], frozen[1]
        span = 1
        while (reach := sum(map(sheet.width, range(span)))) < _BANNER_WIDTH or (span < len(widths) and reach < 120):
            span += 1
        sheet.put(title, "title", height=28)
        sheet.note(about, span, lines=2 if isinstance(about, Formula) else 1)
        banner = sheet.note(live(either(f"Status={quoted(ALL_PASS)}", "", "`Status`")), span, "note bold", lines=2)
        colour_status(sheet, banner.part(width=span), f'{banner.address(absolute=True)}<>""')
        sheet.put(None, height=6)
        return sheet.down(0)

    def workings(self, name: str, title: str, widths: Sequence[float], about: str = "") -> Sheet:
        """A sheet of workings, made when it is first asked for."""
        about = f"{about} There is nothing to fill in.".strip()
        return self.sheets.get(name) or self.sheet(name, title, about, widths, "workings")

    def arrange(self, *names: str) -> None:
        """Put these sheets first among those of their kind."""
        self.sheets = {name: self.sheets[name] for name in (*names, *self.sheets) if name in self.sheets}

    def given(self, name: str | None, default: Any = None) -> Any:
        """What the filling has for these cells."""
        self._unplaced.discard(name or "")
        return self.filling.inputs.get(name or "", default)

    def define(self, name: str | None, area: Area) -> Area:
        if name:
            self._check_free(name)
            self.names[name] = area
        return area

    def define_formula(self, name: str, text: str) -> None:
        """A name for an array that no cells hold. Each reference in ``text`` needs its sheet."""
        self._check_free(name)
        self.formulas[name] = Formula(text)

    def _check_free(self, name: str) -> None:
        if _ADDRESS.fullmatch(name) or name.casefold() in map(str.casefold, [*self.names, *self.formulas]):
            raise ValueError(f"the name {name} is taken, or looks like a cell")

    def needs(self, label: str, holds: str, request: str, when: str | None = None) -> None:
        """Something that the user has still to do, unless the formula ``holds`` is true."""
        self.checks.append(Check(label, holds, request, when, TO_DO))

    def check(self, label: str, holds: str, cure: str, when: str | None = None) -> None:
        """A formula that must be true once ``when`` is. The first that is not shows its cure on every sheet."""
        self.checks.append(Check(label, holds, cure, when, PROBLEM))

    def warn(self, label: str, holds: str, warning: str, when: str | None = None) -> None:
        """As ``check``, for results that can be used with care. A problem or something to do comes before it."""
        self.checks.append(Check(label, holds, warning, when, WARNING))

    def check_result(self, label: str, area: Area, when: str | None, lead: str = "") -> None:
        """That a result is no error. The cure is the function's message, after ``lead`` or else the label."""
        self.check(f"{label}: calculated", f"NOT(ISERROR({area.cell()}))", failure_of(area, lead or label), when)

    def check_whole(self, label: str, holds: str, when: str | None) -> None:
        cure = f"{label} is cut short: the result is larger than its block. {self.enlarge}"
        self.check(f"{label}: shown whole", holds, cure, when)

    def find(self, sentence: str, when: str = "TRUE") -> None:
        """A finding for the Summary, which has three to five. It is left out until ``when``, or if it is an error."""
        self.findings.append(Formula(f'IFERROR({prose(either(when, sentence))},"")'))

    def caution(self, sentence: str, when: str = "TRUE") -> None:
        """As ``find``, for what the reader of the Summary should bear in mind."""
        self.cautions.append(live(either(when, sentence)))

    def show(self, chart: Chart, about: str | Formula = "") -> None:
        """The Summary's chart, under its title and a line that gives its type, unit and year."""
        self.shown.append((chart, about))

    def aside(self, value: str | Formula) -> Area:
        """A cell among the workings, for a sentence or a figure that has no other place."""
        sheet = self.workings("Sentences", "What the Summary says", (120,), "The pieces of the sheet Summary.")
        return sheet.put(value, "left wrap line")

    def listed(self, options: Sequence[Any]) -> Area:
        key = tuple(options)
        if key not in self._options:
            sheet = self.workings("Options", "What the lists offer", (34,))
            self._options[key] = sheet.across(0).rows([[option] for option in key], "left")
        return self._options[key]

    def suggested(self, options: Sequence[Any]) -> Offer:
        """A list that allows other values too."""
        return Offer.of(self.listed(options))

    def chart_data(self, title: str) -> Sheet:
        """The sheet that feeds the charts, with its cursor under a new title."""
        about = "Formulas that arrange the results for the charts."
        sheet = self.workings(ARRANGED, "What the charts draw", (16,), about)
        sheet.across().section(title)
        return sheet

    @cached_property
    def evaluator(self) -> Evaluator:
        """The workbook is finished by asking for it."""
        if self._unplaced:
            raise ValueError(f"the filling has inputs with no cells: {sorted(self._unplaced)}")
        front.add(self)
        return Evaluator({name: sheet.contents for name, sheet in self.sheets.items()}, self.names, self.formulas)

    def value(self, what: str | Area) -> Any:
        """The value of a name, an area or any formula: one value, or rows."""
        rows = self.evaluator.result(Formula(str(what)), self.sheets["Start"].spacer)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def to_bytes(self) -> bytes:
        return write(self, self.evaluator)
