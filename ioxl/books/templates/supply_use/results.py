"""The sheets that judge the round: the checks of each pair, what balancing moved, and the revisions."""

import ioxl
from ioxl.books.kit import UNIT, Area, Book, call, captioned
from ioxl.books.kit.phrases import amount, either, fixed, name_in, percent
from ioxl.books.sections.checks import NOTE, STATUS, VALUE, WHERE, check_report, first
from ioxl.books.sections.stated_roles import PASTED
from ioxl.books.templates.supply_use.inputs import HAS_OTHER, TABLES, UPDATING
from ioxl.books.templates.supply_use.steps import STATED, balancing, pair

_LARGE_MOVE = 3  # standard errors
_MOVES = 20  # the largest: one page
_REVISIONS, _LONE_LINES = 10, 12


def table_checks(book: Book) -> None:
    about = captioned(f"Each pair of tables, as SUTCHECK finds it. A gap is in {UNIT}.")
    sheet = book.sheet("Table checks", "Do the tables balance?", about, (21, 12, 9, 17, 55))
    sheet.on_one_page = True
    for name, title, tables, when in (
        ("Starting", "The tables to start from", pair("Given"), f"IF({STATED},StartingDone,{PASTED})"),
        ("Balanced", "This year's, balanced", pair("Balanced"), "BalancedDone"),
        ("Other", "The other vintage", pair("OtherGiven"), HAS_OTHER),
    ):
        rows = check_report(sheet.down(), f"{name}Check", ioxl.sutcheck, tables, 26, when=when, title=title)
        sheet.set_height(rows.row(0), 42)
        _judge(book, title, rows, when, may_have_gaps=f"NOT({UPDATING})" if name == "Starting" else "FALSE")


def _judge(book: Book, title: str, rows: Area, when: str, may_have_gaps: str) -> None:
    """A pair must pass. First estimates may have gaps, but not those of a single slip."""
    layout, cause, failed = rows.row(0).cells(), rows.row(rows.height - 1).cells(), first(rows, "Fail")
    is_slip = f'{cause[STATUS]}&""="Fail"'
    slip = either(f'{cause[WHERE]}&""=""', "", f"look at `{cause[WHERE]}`. ") + f"`{cause[NOTE]}`"
    other = f'they fail the check "`INDEX({rows.column(0)},{failed})`". See the sheet Table checks.'
    cure = f"{title}: " + either(f'{layout[STATUS]}&""="Fail"', f"`{layout[NOTE]}`", either(is_slip, slip, other))
    book.check(f"{title}: pass", f'IF({may_have_gaps},{layout[STATUS]}&""<>"Fail",ISERROR({failed}))', cure, when)
    if may_have_gaps != "FALSE":
        book.warn(f"{title}: have no likely slip", f"NOT({is_slip})", cure, when)


def changes(book: Book) -> None:
    about = captioned(f"The largest moves, in {UNIT}. One of over {_LARGE_MOVE} standard errors calls for a look.")
    sheet = book.sheet("Changes", "What balancing moved", about, (6, 13, 39, 39, 11, 11, 10, 10, 15), landscape=True)
    looks = ("general left line", "left line", *["left wrap line"] * 2, *["amount line"] * 3, "n2 line", "indent line")
    formula, room = balancing("changes", "name"), (_MOVES + 1, 9)
    moves = sheet.result("Moves", formula, room, looks, "BalancedUseReady", height=28)
    _, table, row, column, before, after, _, size, _ = moves.row(1).cells()
    place = either(f'{column}&""=""', f"`{row}`", f"“`{name_in(row)}`” under “`{name_in(column)}`” in `{table}`")
    moved = f"{place}, from {fixed(before, 0)} to {amount(after)}: {fixed(f'ABS({size})', 1)} standard errors."
    said = f"The least likely move in balancing is {moved}"
    book.find(either(f"ISNUMBER({size})", said, "Balancing had nothing to move."), "BalancedDone")
    warning = f"Check the sheets Journal, Sources, Prices and Errors. Balancing had to move {moved}"
    book.warn("Changes: none is implausible", f"ABS({size})<={_LARGE_MOVE}", warning, f"ISNUMBER({size})")
    now, then = (book.names[name].cell(6, VALUE) for name in ("BalancedCheck", "StartingCheck"))  # negative flows
    warning = (
        "Balancing has made an output or an input negative. See the sheet Table checks, and add a limit on Sources."
    )
    book.warn("Changes: no flow turns negative", f"{now}<={then}", warning, f"COUNT({now},{then})=2")


def revisions(book: Book) -> None:
    own = either(UPDATING, "Paste another vintage to compare with", "Old is the pasted table, and New the balanced one")
    about = captioned(f"{either(HAS_OTHER, 'Old is this estimate, and New is `OtherName`', own)}. In {UNIT}.")
    is_ready = f"AND(BalancedDone,OR({HAS_OTHER},NOT({UPDATING})))"  # a change on last year is no revision
    book.sheets["Sizes"].labelled("Revisions: has two vintages", is_ready, "right", "RevisionsReady")
    sheet = book.sheet("Revisions", "How far the vintages differ", about, (16, 13, 46, 46, 13, 13), landscape=True)
    errors: list[Area] = []
    for table, balanced in zip(TABLES, pair("Balanced"), strict=True):
        # Only with the other table of its pair is it clear which lines of a pasted table count.
        pasted, other = (
            call(ioxl.suttable, *pair(step), part=table.lower(), labels="both") for step in ("Given", "OtherGiven")
        )
        book.define_formula(f"Old{table}In", f"IF({HAS_OTHER},{balanced},{pasted})")
        book.define_formula(f"New{table}In", f"IF({HAS_OTHER},{other},{balanced})")
        if errors:
            sheet.down().new_page()
        sheet.section(table)
        formula = call(ioxl.iocompare, f"Old{table}In", f"New{table}In", count=_REVISIONS, labels="name")
        room, looks = (3 + _REVISIONS + _LONE_LINES, 6), ("left", "amount", "indent wrap", "indent wrap", "amount")
        label = f"Revisions of {table.lower()}"
        found = sheet.result(f"{table}Revisions", formula, room, looks, "RevisionsReady", rows=True, label=label)
        errors.append(found.cell(1, 1))
        sheet.restyle(errors[-1], "p2 bold")
    book.find(
        f"Cell by cell, the tables differ from {either(HAS_OTHER, '`OtherName`', 'the tables to start from')} by "
        f"{percent(errors[0])} in supply and {percent(errors[1])} in use (WAPE).",
        f"COUNT({errors[0]},{errors[1]})=2",
    )
