"""The tables after each step: updated, adjusted, balanced, deflated and rounded.

Each lies on a sheet, where the next step reads it. A call within a call would run again for each of its formulas.
"""

from typing import Literal, NamedTuple

import ioxl
from ioxl.books.kit import UNIT, Book, Formula, Sheet, call, captioned
from ioxl.books.kit.phrases import optional
from ioxl.books.templates.supply_use.inputs import (
    BOTH_TOTALS,
    EXTRA,
    HAS_ENTRIES,
    HAS_PRICES,
    OF_LAST_YEAR,
    PASTED,
    TABLES,
    TOGETHER,
    UPDATING,
)

STATED, _OTHER_STATED = (f"COUNTA(INDEX({of}StatedRoles,0,4))>0" for of in ("", "Other"))
HAS_SOURCES = f"IF({UPDATING},UpdatedDone,AND(StartingDone,NOT({OF_LAST_YEAR})))"
HAS_DRAFT = f"IF({HAS_ENTRIES},AdjustedDone,{HAS_SOURCES})"


class _Step(NamedTuple):
    """``<name>Done`` says whether both of its tables are there."""

    name: str
    title: str
    when: str
    about: str
    kind: Literal["result", "workings"] = "result"
    blames: str = ""  # the sheet to look at when it fails


_STEPS = (
    _Step("Starting", "Starting", PASTED, "as pasted, laid out as the later ones are", "workings", "Supply and use"),
    _Step(
        "Updated",
        "Updated",
        f"AND(StartingDone,{BOTH_TOTALS})",
        "scaled to this year's totals by SUT-RAS",
        blames="Totals",
    ),
    _Step(
        "Adjusted",
        "Adjusted",
        f"AND({HAS_SOURCES},{HAS_ENTRIES})",
        "after the journal's entries",
        "workings",
        "Journal",
    ),
    _Step(
        "DraftVolume",
        "Draft volume",
        f"AND({HAS_DRAFT},{HAS_PRICES},{TOGETHER})",
        "at last year's prices, before both prices are balanced together",
        "workings",
        "Prices",
    ),
    _Step("Balanced", "Balanced", HAS_DRAFT, "reconciled with the sources by least squares"),
    _Step(
        "Deflated",
        "Deflated",
        f"AND(BalancedDone,IF({TOGETHER},DraftVolumeDone,{HAS_PRICES}))",
        "at last year's prices",
    ),
    _Step("Rounded", "Rounded", "BalancedDone", "rounded, with every product and industry still in balance"),
)


def pair(step: str = "") -> list[str]:
    """The two tables after a step, or as pasted, as a function takes them."""
    return [f"{step}{table}Cells" for table in TABLES]


def adjusting(part: str, labels: str = "both") -> str:
    return call(ioxl.sutadjust, *pair("Source"), journal="JournalCells", part=part, labels=labels)


def balancing(part: str, labels: str = "both") -> str:
    given = {"supply_errors": "SupplyErrors", "use_errors": "UseErrors", "constraints": "Constraints"}
    for table in TABLES:
        given |= {f"volume_{table.lower()}": f"Volume{table}In", f"{table.lower()}_price_errors": f"{table}PricesIn"}
    return call(ioxl.sutbalance, *pair("Draft"), part=part, labels=labels, **given)


def _deflating(step: str, part: str, draft: bool | None = None) -> str:
    prices = {"prices": "OutputPrices", "import_prices": "ImportPrices", "use_prices": "UsePrices"}
    earlier = f'IF(SameRates="Yes",1,IF({UPDATING},StartingSupplyCells,""))'
    return call(ioxl.sutdeflate, *pair(step), part=part, **prices, labels="both", earlier=earlier, draft=draft)


def _calls(table: str) -> dict[str, str]:
    part, totals = table.lower(), {"supply_totals": "SupplyTargets", "use_totals": "UseTargets", "fixed": "FixedCells"}
    return {
        "Starting": f"IF({STATED},{table}InUse,{call(ioxl.sutbalance, *pair(), part=part, labels='both')})",
        "Updated": call(ioxl.sutupdate, *pair("Starting"), part=part, **totals, labels="both"),
        "Adjusted": adjusting(part),
        "DraftVolume": _deflating("Draft", part, draft=True),
        "Balanced": balancing(part),
        "Deflated": f"IF(DraftVolumeDone,{balancing(f'volume {part}')},{table}Alone)",
        "Rounded": call(ioxl.sutround, *pair("Balanced"), part=part, unit="Step", labels="both", totals=True),
    }


def add_steps(book: Book, room: int) -> None:
    about = "Whether each step has its inputs, and the size of its table."
    sizes = book.workings("Sizes", "The steps' tables", (34, 14), about)
    sizes.headings(["Sheet", "Has its inputs", "Rows", "Columns"])
    for step in _STEPS:
        for table in TABLES:
            name, line = f"{step.title} {table.lower()}", captioned(f"In {UNIT}: {step.about}.")
            sheet = book.sheet(name, f"{name} table", line, (46, 15), step.kind, (1, 1), printed=False)
            _table(sheet, sizes, step, table, room + EXTRA)
    sizes.skip()
    for step in _STEPS:
        both = ",".join(f"ISNUMBER(INDEX({step.name}{table},2,2))" for table in TABLES)
        sizes.labelled(f"{step.title}: both tables are there", f"AND({both})", "right", f"{step.name}Done")
    _name_arguments(book, sizes.skip())


def _size(sizes: Sheet, label: str, name: str, ready: Formula | None, rows: str, columns: str) -> None:
    cells = sizes.row([label, ready, Formula(rows), Formula(columns)], ["", "right", "whole"])
    sizes.book.define(f"{name}Ready" if ready else None, cells.nth(1))
    sizes.book.define(f"{name}Rows", cells.nth(2))
    sizes.book.define(f"{name}Columns", cells.nth(3))


def _table(sheet: Sheet, sizes: Sheet, step: _Step, table: str, size: int) -> None:
    """A step's result. Its condition and its size have cells of their own, which keeps every formula short."""
    name, formula = step.name + table, _calls(table)[step.name]
    rows, columns = (f"IFERROR({count}({formula}),0)" for count in ("ROWS", "COLUMNS"))
    if step.name != "Starting":  # asking for a size is one more call, and only the rows under the products can change
        kept = f"IF({UPDATING},UpdatedUseRows,StartingUseRows)"
        in_use = {
            "Updated": rows,
            "DraftVolume": rows,
            "Deflated": "IF(DraftVolumeDone,DraftVolumeUseRows,IFERROR(ROWS(UseAlone),0))",
        }
        rows = in_use.get(step.name, kept) if table == "Use" else "StartingSupplyRows"
        columns = f"Starting{table}Columns"
    if step.name == "Rounded":
        rows, columns = f"{rows}+1", f"{columns}+2"  # its totals
    ready = f"{name}Ready"
    counts = (f"IF({ready},{count},0)" for count in (rows, columns))
    _size(sizes, sheet.name, name, Formula(f"IFERROR({step.when},FALSE)"), *counts)
    looks = "left wrap", "general" if step.name == "Rounded" else "amount"
    rows, columns = f"{name}Rows", f"{name}Columns"
    sheet.result(name, formula, (size, size), looks, ready, height=63, rows=rows, columns=columns, lead=step.blames)


def _name_arguments(book: Book, sizes: Sheet) -> None:
    """Each table without its spare room: Calc takes as long to hand a function a spare cell as a filled one."""
    pasted = [kind + table for kind in ("", "Other") for table in TABLES]
    for name in pasted:
        area = book.names[name]
        ends = (("ROW", area.top), ("COLUMN", area.left))
        lasts = (f"MAX(IF(ISBLANK({name}),{before},{line}({name})))-{before}" for line, before in ends)
        _size(sizes, f"{area.sheet}, as pasted", name, None, *lasts)
    for name in [*pasted, *(step.name + table for step in _STEPS[:-1] for table in TABLES)]:
        height, width = f"MIN(MAX({name}Rows,1),ROWS({name}))", f"MIN(MAX({name}Columns,2),COLUMNS({name}))"
        book.define_formula(f"{name}Cells", f"INDEX({name},1,1):INDEX({name},{height},{width})")
    for table in TABLES:  # named, since Excel's VBA cannot enter an array formula of over 255 characters
        for name, test, own, otherwise in (
            ("Given{}Cells", STATED, f"Starting{table}Cells", optional(f"{table}Cells")),
            ("OtherGiven{}Cells", _OTHER_STATED, f"Other{table}InUse", optional(f"Other{table}Cells")),
            ("Source{}Cells", UPDATING, f"Updated{table}Cells", f"Given{table}Cells"),
            ("Draft{}Cells", HAS_ENTRIES, f"Adjusted{table}Cells", f"Source{table}Cells"),
            ("Volume{}In", "DraftVolumeDone", f"DraftVolume{table}Cells", '""'),
            ("{}PricesIn", "DraftVolumeDone", optional(f"{table}PriceErrors"), '""'),
        ):
            book.define_formula(name.format(table), f"IF({test},{own},{otherwise})")
        book.define_formula(f"{table}Alone", _deflating("Balanced", table.lower()))
