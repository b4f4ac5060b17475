"""The way out when a pasted supply and use pair is refused or misread: the user corrects the roles of its lines.

Every formula takes ``SUPPLY`` and ``USE``. They are the pasted tables until a role is stated, and SUTTABLE's results
after. The same goes for a second pair, under names of its own.
"""

import ioxl
from ioxl.books.kit import Area, Book, call, live
from ioxl.books.kit.phrases import optional, quoted
from ioxl.books.sections.checks import check_report, judge, not_refused
from ioxl.books.sections.inputs import marked
from ioxl.functions.yearly_round.layout import GUESS
from ioxl.tables.supply_use.pair import TABLES
from ioxl.tables.supply_use.roles import CURE, HEADINGS, NAMES

SUPPLY, USE = "SupplyInUse", "UseInUse"
PASTED = "AND(COUNTA(Supply)>0,COUNTA(Use)>0)"
_ABOUT = (
    "Only if a table is refused or misread. On the left, type a line's label and pick its role; or copy rows from the "
    "right, as values, and correct them. Once a role is stated, the results leave out totals and memo items."
)


def add(book: Book, of: str = "", cut: str = "") -> None:
    """The sheet Roles, for the areas ``Supply`` and ``Use``. Add it before any other check of them.

    With ``of``, such as "Other", that word starts the name of the sheet and all the defined names. The functions
    take the tables by names that end in ``cut``, if the template has those for the areas without their spare room.
    """
    name, stated, listed = f"{of} roles".strip().capitalize(), f"{of}StatedRoles", f"{of}PairLayout"
    tables = supply, use = f"{of}Supply", f"{of}Use"
    lines = sum(book.names[table].height + book.names[table].width for table in tables)
    widths = (8, 11, 30, 13, 3, 8, 11, 44, 13, 110)
    title = f"How the {of.lower() or 'pasted'} supply and use tables are read"
    sheet = book.sheet(name, title, _ABOUT, widths, "input", (2, 0))
    own = marked(sheet, "Your corrections", stated, lines, HEADINGS[:4], "text")
    sheet.restyle(own.row(-1), "left")
    sheet.drop_down(own.column(0), TABLES)
    sheet.drop_down(own.column(3), NAMES)

    is_stated, is_pasted = f"COUNTA({own.column(3)})>0", f"AND(COUNTA({supply})>0,COUNTA({use})>0)"
    roles = f'IF({is_stated},{optional(own.part(-1))},"")'
    taken = supply + cut, use + cut
    for part, table, cells in zip(TABLES, tables, taken, strict=True):
        corrected = call(ioxl.suttable, *taken, part=part, roles=optional(own.part(-1)), labels="both")
        book.define_formula(f"{table}InUse", f"IF({is_stated},{corrected},{cells})")
    formula, title = call(ioxl.sutlayout, *taken, roles=roles), "The role of each line, counted from cell A5"
    layout = sheet.across().result(listed, formula, (lines + 1, 5), "left", is_pasted, title=title, label=name)

    # A line with no role has the reason beside it, and so has every line of a pair that is refused.
    found, reasons = (f'IFERROR({layout.column(k, 1)}&"","")' for k in (3, 4))
    is_open = f'({reasons}<>"")*(({found}="")+(LEFT({reasons},{len(GUESS)})={quoted(GUESS)}))>0'
    reason = f"INDEX({layout.column(4, 1)},MATCH(TRUE,{is_open},0))"
    for words in (GUESS, CURE):
        reason = f'SUBSTITUTE({reason},{quoted(words)},"")'
    doubt = book.aside(live(f'`IFERROR(TRIM({reason}),"")`'))
    cure = f"`{doubt}` Or correct the roles on the sheet {name}."
    book.check(f"{name}: every line has one", f'{doubt}=""', cure, is_pasted)
    not_refused(book, f"{name}: the corrected tables are read", f"{supply}InUse", is_stated)
    book.caution(f"Roles were stated by hand, on the sheet {name}.", is_stated)


def input_check(book: Book, tolerance: str | None = None) -> Area:
    """The sheet Input check, whose rows are returned."""
    about = "SUTCHECK's report on the sheets Supply and Use, before anything is balanced. Likely cause names the cell."
    sheet = book.sheet("Input check", "Do supply and use agree?", about, (24, 12, 12, 40, 86), "check")
    options = {"arguments": {"tolerance": tolerance}, "when": PASTED, "label": "Supply and use: its check"}
    rows = check_report(sheet, "InputCheck", ioxl.sutcheck, [SUPPLY, USE], 45, **options)
    judge(book, rows, "Supply and use", PASTED)
    return rows
