"""A chain of large tables, each on a sheet where the next step reads it: the sheet Sizes, and each table's used cells.

A call within a call would run again for each of its formulas. And Calc takes as long to hand a function a spare cell as
a filled one, so a function is given a table as ``<name>Cells``, which leaves out its spare room.
"""

from typing import Any

from ioxl.books.kit import Area, Book, Formula, Sheet
from ioxl.books.kit.phrases import trimmed


def done(result: str) -> str:
    """Whether a step has a result."""
    return f"ISNUMBER(INDEX({result},2,2))"


def whole(result: str) -> str:
    """Whether a step has a result, and its block shows all of it."""
    lines = f"{result}Rows<=COUNTA(INDEX({result},0,1)),{result}Columns<=COUNTA(INDEX({result},1,0))"
    return f"IF({done(result)},AND({lines}),FALSE)"


def _plain_length(result: str, labels: Area, most: str) -> str:
    """The number of a result's labels; empty text if there may be more than its block shows."""
    shown = f"COUNTA({labels})-SUM(IF(ISNA({labels}),1,0))"
    is_whole = f"OR(ISNA({labels.cells()[-1]}),{shown}={most})" if most else f"ISNA({labels.cells()[-1]})"
    return f'IF({done(result)},IF({is_whole},{shown},""),0)'


class Steps:
    """Unless it ``cuts``, the tables go with their spare room, and Excel need not calculate them on opening."""

    def __init__(self, book: Book, cuts: bool = True) -> None:
        self.book, self.cuts = book, cuts
        about = "Whether each step has its inputs, and the size of its table."
        self.sizes = book.workings("Sizes", "The steps' tables", (34, 14), about)
        self.sizes.headings(["Sheet", "Has its inputs", "Rows", "Columns", "Rows, if plain", "Columns, if plain"])

    def pasted(self, name: str) -> None:
        """A paste area, as far as its last filled row and column."""
        area = self.book.names[name]
        ends = (("ROW", area.top), ("COLUMN", area.left))
        lasts = [f"MAX(IF(ISBLANK({name}),{before},{line}({name})))-{before}" for line, before in ends]
        sizes = [Formula(f"IF(COUNTA({name})=0,0,{last})") for last in lasts]
        self._name_cells(name, name, self.sizes.row([f"{area.sheet}, as pasted", None, *sizes], ["", "right", "whole"]))

    def result(
        self,
        sheet: Sheet,
        name: str,
        formula: str,
        room: tuple[int, int],
        when: str,
        most: tuple[str, str] = ("", ""),
        **options: Any,
    ) -> Area:
        """A step's table, with a check that it is not cut short. ``options`` are ``Sheet.result``'s.

        Asking for its size is one more call. That is spared where the block ends in spare cells, which are #N/A in
        Calc, or shows the ``most`` rows or columns that the result can have.
        """
        options = {"styles": ("left", "amount"), "rows": f"{name}Rows", "columns": f"{name}Columns"} | options
        area = sheet.result(name, formula, room, when=f"{name}Ready", height=63, **options)
        labels, headings = _plain_length(name, area.column(0), most[0]), _plain_length(name, area.row(0), most[1])
        down, across = (cell.address() for cell in self.sizes.ahead(1, 6).cells()[4:])
        rows, columns = f'IF({down}="",ROWS({formula}),{down})', f'IF({across}="",COLUMNS({formula}),{across})'
        formulas = f"IFERROR({when},FALSE)", rows, columns, labels, headings
        cells = self.sizes.row([sheet.name, *map(Formula, formulas)], ["", "right", "whole"])
        self.book.define(f"{name}Ready", cells.nth(1))
        self._name_cells(name, trimmed(name), cells)
        return area

    def _name_cells(self, name: str, uncut: str, sizes: Area) -> None:
        self.book.define(f"{name}Rows", sizes.nth(2))
        self.book.define(f"{name}Columns", sizes.nth(3))
        height, width = f"MIN(MAX({name}Rows,1),ROWS({name}))", f"MIN(MAX({name}Columns,2),COLUMNS({name}))"
        cut = f"INDEX({name},1,1):INDEX({name},{height},{width})"
        self.book.define_formula(f"{name}Cells", cut if self.cuts else uncut)
