"""One sheet of a workbook. Text, inputs, tables, results and charts go where its cursor is, and return their cells."""

import datetime
import math
import numbers
import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from ioxl.books.kit import pasting
from ioxl.books.kit.areas import Area, Offer
from ioxl.books.kit.charts import Chart
from ioxl.books.kit.cursor import Cursor
from ioxl.books.kit.formulas.evaluator import Contents, Evaluator, Formula
from ioxl.books.kit.formulas.syntax import parse_area
from ioxl.books.kit.phrases import quoted
from ioxl.books.kit.styles import BAD, FAINT, UNSEEN

if TYPE_CHECKING:
    from ioxl.books.kit.book import Book

Styles = str | Sequence[str]  # one for all the cells, or one each with the last repeated
Options = Sequence[Any] | Area | None  # of a drop-down list
Cells = str | Sequence[Any]  # of a line of a table: one formula for them all, or the first values
Lines = dict[Any, Area]  # a table's lines, by their headings
BANNER_ROWS = 4  # the title, a line under it, the state of the checks, and a spacer
LAST_ROW, LAST_COLUMN = 1_048_575, 16_383
LINE_HEIGHT = 13.5  # points
ROW_PIXELS = 20  # of a row under a chart
_LARGE_RESULT = 5000  # cells: Calc would take a tenth of a second to find the heights of their rows
_PASTE_HINT = "Paste here. The dashed line shows how far the data may reach."
_EPOCH = datetime.datetime(1899, 12, 30)
_MARK = re.compile(r"\[([^\[\]]+)\]")


def nth(styles: Styles, k: int) -> str:
    return styles if isinstance(styles, str) else styles[min(k, len(styles) - 1)]


class Sheet(Cursor):
    """``widths`` are in characters, and the last is repeated."""

    def __init__(self, book: "Book", name: str, title: str, kind: str, widths: Sequence[float]) -> None:
        super().__init__(name)
        self.book, self.title, self.kind, self.widths = book, title, kind, widths
        self.spacer = Area(name, BANNER_ROWS - 1, 0)  # free for a remark on the whole sheet
        self.freeze = (0, 0)  # the rows and the columns that do not scroll
        self.printed = self.landscape = self.on_one_page = False
        self.help_span = 1  # columns for a setting's help
        self.live_text: list[tuple[Area, float]] = []  # wrapped formulas, and their widths
        self.contents = Contents()
        self.styles: dict[tuple[int, int], str] = {}
        self.block_styles: dict[Area, Styles] = {}  # by column, for the cells that have none of their own
        self.heights: dict[int, float] = {}
        self.merges: list[Area] = []
        self.links: dict[tuple[int, int], str] = {}
        self.validations: list[tuple[Area, dict[str, Any]]] = []
        self.highlights: list[tuple[Area, str, dict[str, Any]]] = []
        self.snug: set[Area] = set()  # blocks that are stored without their last, blank rows
        self.paste_areas: list[Area] = []
        self.charts: list[tuple[tuple[int, int], Chart]] = []
        self.page_breaks: list[int] = []  # the rows that start a page

    def width(self, column: int) -> float:
        return self.widths[min(column, len(self.widths) - 1)]

    def pixels(self, columns: int) -> float:
        """The width of the first columns."""
        return sum(7 * self.width(column) + 5 for column in range(columns))

    def last_column(self) -> int:
        return max([*(column for _, column in self.styles), *(area.right for area in self.block_styles)])

    def style_at(self, row: int, column: int) -> str:
        shared = (nth(each, column - area.left) for area, each in self.block_styles.items() if area.holds(row, column))
        return self.styles.get((row, column)) or next(shared, "")

    def write(self, area: Area, value: Any, style: str = "") -> Area:
        """A number, a date, text or a Formula, leaving the cursor where it is. Several cells are merged."""
        place = area.top, area.left
        if isinstance(value, datetime.date):
            value, style = _serial(value), f"{style} date"
        elif isinstance(value, numbers.Real) and not isinstance(value, bool):
            value = float(value) if math.isfinite(value) else None
        if value is not None and value != "":
            if place in self.contents.cells:
                raise ValueError(f"{area} is written twice")
            self.contents.cells[place] = value
            self.styles.setdefault(place, "")
        if style:
            self.styles.update(dict.fromkeys(area.places(), style))
        if area.width * area.height == 1:
            return area
        self.merges.append(area)
        return area.cell()

    def put(self, value: Any, style: str = "", name: str | None = None, span: int = 1, height: float = 0) -> Area:
        """One cell, merged across ``span`` columns."""
        cell = self.write(self.take(1, span), value, style)
        if height:
            self.heights[cell.top] = height
        return self.book.define(name, cell)

    def section(self, title: str | Formula, height: float = 0) -> Area:
        return self.put(title, "section", height=height)

    def labelled(self, label: str, formula: str, style: str = "left", name: str | None = None, look: str = "") -> Area:
        """A figure, which is returned, beside its label in the style ``look``."""
        return self.book.define(name, self.row([label, Formula(formula)], [look, style]).cell(0, 1))

    def row(self, values: Sequence[Any], styles: Styles = "", name: str | None = None) -> Area:
        return self.rows([values], styles, name)

    def rows(self, rows: Sequence[Sequence[Any]], styles: Styles = "", name: str | None = None) -> Area:
        """A block of cells, styled by column."""
        area = self.take(len(rows), max(map(len, rows)))
        for r, values in enumerate(rows):
            for c, value in enumerate(values):
                self.write(area.cell(r, c), value, nth(styles, c))
        return self.book.define(name, area)

    def headings(self, texts: Sequence[Any], left: int = 1, height: float = 0) -> Area:
        """A heading row. The first ``left`` columns hold text and the others figures."""
        area = self.row(texts, ["heading left"] * left + ["heading"])
        self.heights[area.top] = max(height, self.heights.get(area.top, 0))
        for cell, text in zip(area.columns(), texts, strict=True):
            self._fit_cell(cell, text, self.width(cell.left) - 2)
        return area

    def table(
        self, height: int, *columns: tuple[Any, Cells, str], left: int = 1, when: str = "", known: Lines | None = None
    ) -> Lines:
        """Columns, each with its heading, its cells and their style. With ``when``, a formula is blank until it holds.

        In a formula, ``[#]`` is the row's number from 1, and ``[Heading]`` its cell in this or a ``known`` column.
        ``[area]`` is the cell, or the row, that has the same place in an area.
        """
        self.headings([heading for heading, _, _ in columns], left)
        areas = self.take(height, len(columns)).columns()
        found = {heading: area for (heading, _, _), area in zip(columns, areas, strict=True)}
        for (_, cells, style), area in zip(columns, areas, strict=True):
            self.fill(area, cells, style, when, (known or {}) | found)
        return found

    def statement(self, width: int, *rows: tuple[Any, Cells, str, str], when: str = "") -> Lines:
        """A ``table`` on its side: rows, each with its label, its cells, its look and the style of its figures."""
        area = self.take(len(rows), 1 + width)
        found = {label: area.row(r, 1) for r, (label, *_) in enumerate(rows)}
        for r, (label, cells, look, digits) in enumerate(rows):
            self.write(area.cell(r), label, look)
            self.fill(area.row(r, 1), cells, f"{look.replace('indent', '')} {digits}", when, found)
        return found

    def fill(self, line: Area, cells: Cells, style: str = "", when: str = "", known: Lines | None = None) -> Area:
        """One row or column, as ``table`` fills it."""
        size = line.height * line.width
        values = [Formula(cells)] * size if isinstance(cells, str) else [*cells, *[None] * (size - len(cells))]
        for k, value in enumerate(values):
            if isinstance(value, Formula):
                text = f'IF({when},{value.text},"")' if when else value.text
                value = Formula(_MARK.sub(partial(self._marked, known or {}, k), text))
            self.write(line.nth(k), value, style)
        return line

    def _marked(self, known: Lines, k: int, mark: re.Match[str]) -> str:
        if mark[1] == "#":
            return str(k + 1)
        cells = (known.get(mark[1]) or parse_area(mark[1])).nth(k)
        return cells.address() if cells.sheet == self.name else str(cells)

    def note(self, text: str | Formula, span: int = 0, style: str = "note", lines: int = 1) -> Area:
        """A paragraph across ``span`` columns, or all that have a width, in a row made high enough for it."""
        return self.write_note(self.take(1, span or len(self.widths)), text, style, lines)

    def write_note(self, area: Area, text: str | Formula, style: str = "note", lines: int = 1) -> Area:
        cell = self.write(area, text, f"top {style} wrap")
        self._fit_cell(cell, text, sum(self.width(cell.left + k) for k in range(area.width)), lines, "lead" in style)
        return cell

    def link(self, target: "Sheet", about: str, span: int = 1) -> None:
        cell = self.put(target.name, "link line", span=span)
        self.links[cell.top, cell.left] = f"internal:{Area(target.name, 0, 0)}".replace("$", "")
        self.write(cell.cell(0, span), about, "line")

    def _fit_cell(self, cell: Area, text: Any, width: float, lines: int = 1, large: bool = False) -> None:
        self.fit(cell.top, text, width, lines)
        if large:
            self.heights[cell.top] += 2 * lines + 3
        if isinstance(text, Formula):
            self.live_text.append((cell, width * (0.9 if large else 1)))

    def fit_live_text(self, evaluator: Evaluator) -> None:
        """Make room for what the formulas say today, if that is more than they were given."""
        for cell, width in self.live_text:
            self.fit(cell.top, evaluator.rows(cell)[0][0], width)
        for room in self.contents.blocks:
            if room.height * room.width > _LARGE_RESULT:
                self._fix_heights(room.body, [label for (label,) in evaluator.rows(room.column(0, skip=1))])

    def _fix_heights(self, rows: Area, labels: Sequence[Any]) -> None:
        """On opening a file, Calc tries every rule on every cell of a row that has no height of its own."""
        for row, label in enumerate(labels, rows.top):
            if "wrap" in self.style_at(row, rows.left):  # names that are yet to come get two lines
                self.fit(row, label, self.width(rows.left), lines=1 if any(labels) else 2)
            self.heights.setdefault(row, LINE_HEIGHT)

    def fit(self, row: int, text: Any, width: float, lines: int = 1) -> None:
        """Make a row high enough for wrapped text: no spreadsheet does so by itself for merged cells."""
        if isinstance(text, str):
            wrapped = (textwrap.wrap(part, max(int(width * 1.08), 1)) for part in text.split("\n"))
            lines = max(lines, sum(len(part) or 1 for part in wrapped))
        self.heights[row] = max(self.heights.get(row, 0), LINE_HEIGHT * lines + 4.5)

    def set_height(self, area: Area, height: float) -> None:
        self.heights |= dict.fromkeys(range(area.top, area.bottom + 1), height)

    def input(self, area: Area, name: str | None, value: Any = None, options: Options = None, style: str = "") -> Area:
        """A cell for the user to fill in. It holds what the filling has under its name, or else ``value``."""
        value = self.book.given(name, value)
        cell = self.write(area, options.spelt(value) if isinstance(options, Offer) else value, f"input {style}")
        if options is not None:
            self.drop_down(cell, options)
        return self.book.define(name, cell)

    def ask(
        self, label: str, name: str, value: Any = None, options: Options = None, style: str = "", span: int = 1
    ) -> Area:
        """An ``input`` beside its label."""
        return self.input(self.put(label, "bold").part(0, 1, 1, span), name, value, options, style)

    def drop_down(self, area: Area, options: Sequence[Any] | Area) -> Area:
        """A list that allows nothing else, unless it is an Offer."""
        source = options if isinstance(options, Area) else self.book.listed(options)
        rule = {"validate": "list", "source": f"={source}", "show_error": not isinstance(options, Offer)}
        self.validations.append((area, rule))
        return area

    def setting(
        self, label: str, name: str | None, help: str = "", value: Any = None, options: Options = None, style: str = ""
    ) -> Area:
        """A label, an ``input`` and its help. What is picked from an Offer may be long, and wraps."""
        row = self.put(label, "wrap")
        self.fit(row.top, label, self.width(0))
        self.write_note(row.part(0, 2, 1, self.help_span), help, "note indent middle")
        style += " wrap" * isinstance(options, Offer)
        cell = self.input(row.cell(0, 1), name, value, options, f"{style} left")
        if "wrap" in style:
            self.fit(row.top, self.contents.cells.get((cell.top, cell.left)), self.width(1), lines=2)
        return cell

    def caption(self, label: str = "Country and year") -> None:
        self.setting(label, "Caption", "Shown under each title.", style="wrap")

    def captions(self) -> None:
        """Two settings, Caption and Unit, from which every figure takes its year and its unit."""
        self.caption()
        self.setting("Unit of the table", "Unit", "Such as million euros. Shown beside every amount.")

    def paste_area(
        self, name: str, size: tuple[int, int], what: str | None = None, style: str = "amount", alone: bool = True
    ) -> Area:
        """A marked, named area for data of any size up to ``size``, holding the filling's rows of that name.

        While it is empty the workbook asks for ``what``; with no ``what`` it may stay empty. If it is ``alone``, with
        nothing below it or to its right, a check says when pasted data runs past it.
        """
        rows = self.book.given(name, ())
        area = self.book.define(name, self.take(max(size[0], len(rows)), max([size[1], *map(len, rows)])))
        self.paste_areas.append(area)
        if rows:
            self._paste(area.part(0, 0, len(rows), max(map(len, rows))), rows, style)
        elif len(pasting.marks(area)) > 1:
            self.validations.append((area.cell(), {"validate": "any", "input_message": _PASTE_HINT}))
        if what:
            self.book.needs(f"{self.name}: filled in", f"COUNTA({name})>0", f"Paste {what} into {area.corner}.")
        if alone:
            beyond = area.part(0, 0, min(2 * area.height + 2000, LAST_ROW - area.top), LAST_COLUMN - area.left)
            cure = f"The data on the sheet {self.name} runs past the marked area, and the rest is not read."
            holds = f"COUNTA({beyond})=COUNTA({name})"
            self.book.check(f"{self.name}: all inside the marked area", holds, f"{cure} {self.book.enlarge}")
        return area

    def _paste(self, area: Area, rows: Sequence[Sequence[Any]], style: str) -> None:
        """The figures stay in the rows that they came in, since they may be a million."""
        if style == "amount" and any(isinstance(value, float) and value > 1e4 for values in rows for value in values):
            style = "n0"
        self.contents.pastes[area] = rows
        self.block_styles[area] = f"pasted {style}"
        for cell, value, look in pasting.labels(area, rows, style):
            self.write(cell, value, f"pasted {look}")

    def array(
        self, name: str, formula: str, room: tuple[int, int], styles: Styles = "n4", when: str | None = None
    ) -> Area:
        """An array formula, which may fill ``room`` (rows, columns) and is known as ``name``.

        It spills in Excel. In Calc it is a fixed block: as large as today's result, or all of ``room`` while ``when``
        is false and the result is blank. Spare cells and a repeated error row are hidden.
        """
        area = self.book.define(name, self.take(*room))
        if any(map(area.overlaps, self.contents.blocks)):
            raise ValueError(f"the room of {name} overlaps another result")
        self.contents.blocks[area] = Formula(f'IF({when},{formula},"")' if when else formula)
        self.block_styles[area] = styles
        first, corner = area.cell().address(), area.cell().address(absolute=True)
        spare = f'IF(ISERROR({first}),ISNA({first}),AND({first}="",{corner}=""))'
        # A failed call shows its error once, and its message in row 3, where there is room. #NAME? stays in view.
        # One range for all the rules: Calc gives no order to those of overlapping ranges.
        self.highlight(area, f"AND(ISERROR({first}),ROW({first})=ROW({corner}),COLUMN({first})=COLUMN({corner}))", BAD)
        self.highlight(area, f"IF(ISERROR({corner}),ERROR.TYPE({corner})<>5,{spare})", UNSEEN)
        self.highlight(area, f"ISERROR({first})", {"font_color": FAINT})  # a ratio with nothing to divide by
        return area

    def result(
        self,
        name: str,
        formula: str,
        room: tuple[int, int],
        styles: Styles = ("left wrap", "n3"),
        when: str | None = None,
        *,
        title: str = "",
        shown_as: Sequence[str] = (),
        height: float = 0,
        rows: str | bool = False,
        columns: str | bool = False,
        label: str = "",
        lead: str = "",
        checked: bool = True,
    ) -> Area:
        """An ``array`` whose first row, ``height`` high, is its headings. Those of figures can be ``shown_as`` others.

        A failure goes to the checks under the ``label``, the ``title`` or the sheet's name; its message follows
        ``lead``. If the size depends on the inputs, pass ``rows`` or ``columns``: a formula for the number needed,
        headings included, or True to ask the function again. A check then says when the result is cut.
        """
        if title:
            self.section(title)
        area = self.array(name, formula, room, styles, when)
        for k, place in enumerate(area.row(0).places()):
            self.styles[place] = " ".join(["heading", *re.findall("left|indent", nth(styles, k))])
        self.show_as(area.row(0, 1), shown_as)
        if height:
            self.heights[area.top] = height
        if columns:
            first, corner = area.cell().address(), area.cell().address(absolute=True)
            self.highlight(area.row(0), f"AND(ISBLANK({first}),COLUMN({first})>COLUMN({corner}))", UNSEEN)
        label = label or title or self.name
        if checked:
            self.book.check_result(label, area, when, lead)
        needed = [
            f"{f'{count}({formula})' if need is True else need}<=COUNTA({line})"
            for need, count, line in ((rows, "ROWS", area.column(0)), (columns, "COLUMNS", area.row(0)))
            if need
        ]
        if needed:
            self.book.check_whole(label, f"IF(ISERROR({area.cell()}),TRUE,AND({','.join(needed)}))", when)
        return area

    def columns(self, name: str, formulas: Sequence[str], height: int, styles: Styles, needed: str) -> Area:
        """A table with no heading, from one array formula for each column. It prints only the rows in use.

        Each formula gives ``height`` rows, the spare ones blank. ``needed`` is a formula for the number in use.
        """
        area = self.ahead(height, len(formulas))
        for k, formula in enumerate(formulas):
            self.snug.add(self.at(area.column(k)).array(f"{name}_{k + 1}", formula, (height, 1), nth(styles, k)))
        self.book.check_whole(self.name, f"{needed}<=COUNTA({area.column(0)})", f"{needed}>0")
        return area

    def restyle(self, area: Area, style: str) -> None:
        """Add to the style of cells already placed, such as one row of a result."""
        for place in area.places():
            self.styles[place] = f"{self.style_at(*place)} {style}"

    def show_as(self, line: Area, texts: Sequence[str]) -> None:
        """Show other words in place of those that the cells hold, such as a function's headings."""
        for k, text in enumerate(texts):
            self.restyle(line.nth(k), f"as:{text.replace(' ', '_')}")

    def highlight(self, area: Area, condition: str, look: dict[str, Any]) -> None:
        """A conditional format. Write ``condition`` for the area's first cell; the first one that holds wins."""
        self.highlights.append((area, condition, look))

    def highlight_words(self, area: Area, looks: Mapping[str, dict[str, Any]]) -> None:
        for word, look in looks.items():
            self.highlight(area, f'{area.cell().address()}&""={quoted(word)}', look)

    def chart(self, chart: Chart) -> Area:
        left, span = self.ahead().left, 1
        while self.pixels(left + span) - self.pixels(left) < chart.width:
            span += 1
        area = self.take(math.ceil(chart.height / ROW_PIXELS), span)
        self.charts.append(((area.top, area.left), chart))
        self.heights = dict.fromkeys(range(area.top, area.bottom + 1), ROW_PIXELS * 0.75) | self.heights
        return area

    def figure(self, chart: Chart, about: str | Formula, span: int = 0) -> None:
        """A chart across ``span`` columns, under its title and a line in cells: Calc never updates a chart's own."""
        span = span or len(self.widths)
        self.section(chart.title, 24)
        self.note(about, span)
        self.chart(replace(chart, titled=False, width=round(self.pixels(span)) - 8))
        self.skip()

    def new_page(self) -> None:
        self.page_breaks.append(self.ahead().top)


def _serial(date: datetime.date) -> float:
    moment = date if isinstance(date, datetime.datetime) else datetime.datetime(date.year, date.month, date.day)
    return (moment.replace(tzinfo=None) - _EPOCH) / datetime.timedelta(days=1)
