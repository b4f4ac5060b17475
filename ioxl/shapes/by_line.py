"""A figure for each line: numbers, numbers with labels, or the names of a table's own rows and columns."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Block, Line
from ioxl.cells.cutting import frame_parts
from ioxl.cells.grid import Grid, Kind, read_grid
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.spelling import key
from ioxl.errors import InputError, listing, quote
from ioxl.shapes.alignment import Holds, align, place_lines
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.list_totals import check_no_hidden_total, is_called_total, own_lines
from ioxl.shapes.lists import cut_list, is_meant_as_figure, is_unfilled
from ioxl.shapes.names import listed_names
from ioxl.shapes.over import Along, Over, resolve
from ioxl.shapes.table_lines import check_overlap, copied_line, find_lines, in_row_order, is_line
from ioxl.tables.sums import subtotals
from ioxl.tables.table import Table

_CHANCE_CELLS = 2  # in so few, one vector may be the sum of two others by chance
_WORKINGS = (  # the columns of WAGETAX and of PROFITTAX, besides Tax
    {"Survey mean", "Shift", "Wage bill", "Tax due", "Effective rate", "Note"},
    {"Profit from sales", "Profit share", "Taxable profit", "Rate on profit", "Rate on profit used", "Rate", "Note"},
)


@dataclass(frozen=True, eq=False)
class Vectors:
    """What a list holds: ``values`` is vectors by the lines of ``over``."""

    argument: str
    over: Over
    headings: Axis
    values: Floats
    named: list[list[Line]] = field(default_factory=list)  # for each vector, the table's lines that were named for it
    block: Block | None = None  # the cells, lines down, if it was given as numbers
    total: float | None = None  # what is printed under a list that sets its own lines

    @property
    def names(self) -> list[str]:
        """Each vector's heading, or one made from the argument's name."""
        stem = {"taxes": "Tax", "factors": "Factor"}.get(self.argument, self.argument.replace("_", " ").capitalize())
        plain = [f"{stem} {k + 1}" for k in range(len(self.headings))] if len(self.headings) > 1 else [stem]
        own = self.headings.shown("name") if self.headings.labelled else plain
        return [name or other for name, other in zip(own, plain, strict=True)]

    def sources(self, prefer: str) -> list[list[Line]]:
        """For each vector, the lines of the table that it names or is a copy of."""
        table = self.over.table
        return self.named or [copied_line(table, vector, prefer) if table else [] for vector in self.values]

    def along(self, over: Over) -> Floats:
        """A list that set its own lines, in the order of another's."""
        assert self.block is not None
        return self.values[:, place_lines(self.block, over)]


@dataclass(frozen=True)
class ByLine(Shape):
    """A figure for each line of ``over``, as an array. Without ``over``, the list sets its own lines, called ``noun``.

    The body receives ``Vectors`` for such a list, where ``many`` allows several side by side, and if ``whole``.
    """

    over: Along | None = None
    noun: str = "item"
    many: bool = False
    added: bool = False  # the vectors will be added up, so none may be counted twice
    listed: bool = False  # the vectors are the lines of a list of their own, such as the industries of a survey
    whole: bool = False
    missing: float | None = None  # what a line that is left out takes; None refuses it
    holds: Holds = "amounts"
    prefer: str = "row"  # settles a name on both of the table's axes, and a square block of numbers
    check: Callable[[Vectors], None] | None = None  # the subject's own rule

    def read(self, value: object, name: str, call: Call) -> Vectors:
        return self.along(value, name, None if self.over is None else resolve(self.over, call))

    def along(self, value: object, name: str, over: Over | None) -> Vectors:
        """As ``read``, for lines that are known only to another shape."""
        found = self._without_figures(value, name, over) or self._listed(value, name, over)
        if self.added:
            found = counted_once(found)
        if not self.many and len(found.values) != 1:
            raise InputError(
                f"{name} holds {len(found.values)} vectors ({listing(found.names)}), and one is needed. Select one "
                'row or column, or join names with "+" to add them.'
            )
        if over and over.table and over.table.findings:  # a copy of a line is as much in doubt as the line
            for line in (line for lines in found.sources(self.prefer) for line in lines):
                over.table.line(line)
        if self.check:
            self.check(found)
        return found

    def handed(self, read: Vectors) -> Vectors | Floats:
        return read if self.many or self.whole or self.over is None else read.values[0]

    @property
    def _keeps_blanks(self) -> bool:
        return self.missing is not None and bool(np.isnan(self.missing))

    def _without_figures(self, value: object, name: str, over: Over | None) -> Vectors | None:
        """From a range that has no figure for each line: one rate for all, a form left blank, or names."""
        if frame_parts(value):
            return None
        grid = read_grid(value, name)
        if over is not None and self.holds == "rates" and is_one_number(grid):
            return Vectors(name, over, Axis.counted(1), np.full((1, len(over)), grid.values([0], [0])[0, 0]))
        if over is not None and self._keeps_blanks and is_unfilled(grid, over):
            return Vectors(name, over, Axis.counted(1), np.full((1, len(over)), np.nan))
        if not (names := _names(grid, over.table if over else None)):
            return None
        self._check_none_lacks_its_figure(names, value, name, over)
        return self._named(names, name, over)

    def _listed(self, value: object, name: str, over: Over | None) -> Vectors:
        block = _without_workings(cut_list(value, name, over, self.prefer == "row"))
        table = over.table if over else None
        if self.listed:
            block = _own(block.T, self._keeps_blanks).T
        else:
            is_vector = (block.used | (block.kinds == Kind.NAN)).any(axis=0)
            block = block.take(None, is_vector if is_vector.any() else [0])
        if self.holds == "amounts" and not (table and _holds_coefficients(table)):
            check_no_per_cent(block)
        total = None
        if over is None:
            totals = [row for row, label in enumerate(block.rows) if words.JUST_TOTAL(label) and block.filled[row, 0]]
            total, block = float(block.values[totals[-1], 0]) if totals else None, _own(block, self._keeps_blanks)
            if self.holds != "rates":  # which do not add up
                check_no_hidden_total(block, total)
            over = Over(block.rows, self.noun, name)
        values = align(block, over, self.missing, self.holds).T
        if table and not block.rows.labelled:
            values = in_row_order(table, values)
        return Vectors(name, over, block.columns, values, [], block, total)

    def _check_none_lacks_its_figure(self, names: list[str], value: object, argument: str, over: Over | None) -> None:
        """A sector's name may stand for its row of flows, as a factor does. Anywhere else its figure is missing."""
        if over is None or over.table is None or not over.table.labelled or any(map(is_meant_as_figure, names)):
            return
        sectors = [text for text in names if not is_line(over.table, text) and over.labels.find_all(text)]
        whole = read_grid(value, argument, trim=False)
        has_room = whole.shape[1] == 2 and (whole.kinds[:, 1] != Kind.TEXT).all()
        if sectors and (has_room or self.missing is not None or self.holds == "rates" or len(sectors) == len(over) > 1):
            raise InputError(
                f"{argument} has no figure for {quote(sectors[0])}. Type one beside the label, and select both cells."
            )

    def _named(self, names: list[str], argument: str, over: Over | None) -> Vectors:
        table = over.table if over else None
        for text in names:
            if is_meant_as_figure(text) and not (table and is_line(table, text)):
                raise InputError(
                    f"{argument} holds the text {quote(text)} where a number belongs. Type the number alone."
                )
        if over is not None and over.figures:
            return Vectors(argument, over, Axis.counted(1), over.figures("+".join(names), argument)[None])
        if over is None or table is None:
            raise InputError(
                f"{argument} holds {quote(names[0])} and no numbers. Select the numbers with their labels."
            )
        named = [find_lines(table, name, argument, self.prefer) for name in names]
        values = np.array([np.sum([table.line(line) for line in lines], axis=0) for lines in named])
        return Vectors(argument, over, Axis(map(Label.called, names)), values, named)


def is_one_number(grid: Grid) -> bool:
    return grid.shape == (1, 1) and grid.origin == (0, 0) and bool(grid.figures[0, 0])


def _names(grid: Grid, table: Table | None) -> list[str]:
    """The texts of a range that holds names of lines, and no figures."""
    if (grid.kinds[grid.used] != Kind.TEXT).any():  # a table's lines may have numbers for codes
        if table is None or min(grid.shape) > 1 or grid.used.sum() >= len(table.sectors):
            return []
        if not all(is_line(table, grid.text(*cell)) for cell in np.argwhere(grid.used).tolist()):
            return []

    def knows(text: str) -> bool:
        return table is not None and (is_line(table, text) or bool(table.sectors.find_all(text)))

    def are_code_and_name(cells: list[str]) -> bool:
        axes = (table.rows.labels, table.columns.labels) if table and len(cells) > 1 else ()
        return any(set.intersection(*(set(axis.find_all(text)) for text in cells)) for axis in axes)

    lines = listed_names(replace(grid, kinds=np.where(grid.used, grid.kinds, Kind.BLANK).astype(np.uint8)), knows)
    return [text for cells in lines.values() for text in (cells[:1] if are_code_and_name(cells) else cells)]


def _holds_coefficients(table: Table) -> bool:
    return table.output_line is None and bool(table.purchases.mean() <= 1)


def check_no_per_cent(block: Block, cure: str = "Multiply the rate by what it applies to.") -> None:
    """Refuse text such as "10%" where an amount is meant. A cell formatted as 10% arrives as 0.1, and passes."""
    for row, column in np.argwhere(block.kinds == Kind.DIGITS).tolist():
        if "%" in (text := block.text(row, column)):
            raise InputError(
                f"{block.where(row, column)} holds the rate {quote(text, 12)}, and an amount is needed. {cure}"
            )


def _own(block: Block, keeps_blanks: bool) -> Block:
    """A list's own lines, each of which needs a label of its own."""
    block = block.take(own_lines(block, keeps_blanks), None)
    if not keeps_blanks:
        for row in np.flatnonzero((block.kinds == Kind.NO_VALUE).all(axis=1)).tolist():
            raise InputError(block.complaint(row, 0))
    seen: set[str] = set()
    for row, label in enumerate(block.rows):
        if not label.text:
            raise InputError(f"{block.where(row, 0)} has no label. Label it, or leave it out if it is a total.")
        if key(label.text) in seen:
            raise InputError(f"{block.argument} lists {quote(label.text)} twice. Give each line a label of its own.")
        seen.add(key(label.text))
    return block


def _without_workings(block: Block) -> Block:
    """Of a WAGETAX or PROFITTAX result only the column "Tax" is a tax; the others are its workings."""
    headings = [label.name for label in block.columns]
    others = set(headings) - {"Tax"}
    for workings in _WORKINGS if headings.count("Tax") == 1 else ():
        known = others & workings
        # A wage bill may be wanted beside the tax, and "Tax due" alone may be another tax.
        if (others == known and others - {"Wage bill", "Tax due"}) or others == {"Wage bill", "Tax due"} == known:
            return block.take(None, [headings.index("Tax")])
        if len(known) > 1 or others == {"Tax due"}:
            raise InputError(
                f'{block.argument} has "Tax" beside {listing(sorted(known), 2)}, as a result of WAGETAX or PROFITTAX '
                "has. Select that result whole and by itself, or only the columns of taxes; rename any that is a tax."
            )
    return block


def counted_once(found: Vectors) -> Vectors:
    """Without a block's own totals and "of which" vectors."""
    if found.named and found.over.table:
        check_overlap(found.over.table, [line for lines in found.named for line in lines], found.argument)
        return found
    is_called = np.array([is_called_total(Label.called(name)) for name in found.names])
    is_ample = (np.count_nonzero(found.values, axis=1) > _CHANCE_CELLS) & found.values.any(axis=1).all()
    is_total = subtotals(found.values, named=is_called) & (is_called | is_ample)
    kept = [k for k, label in enumerate(found.headings) if not is_total[k] and not (k and words.is_part(label))]
    names = Axis(Label.called(found.names[k]) for k in kept)
    return replace(
        found, headings=found.headings.take(kept) if found.headings.labelled else names, values=found.values[kept]
    )
