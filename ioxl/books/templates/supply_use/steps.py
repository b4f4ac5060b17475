"""The tables after each step: updated, adjusted, balanced, deflated and rounded."""

from collections.abc import Callable
from functools import partial

import ioxl
from ioxl.books.kit import UNIT, Book, call, captioned
from ioxl.books.kit.phrases import optional
from ioxl.books.sections.stated_roles import PASTED
from ioxl.books.sections.steps import Steps, whole
from ioxl.books.templates.supply_use.inputs import (
    BOTH_TOTALS,
    EXTRA,
    HAS_ENTRIES,
    HAS_PRICES,
    OF_LAST_YEAR,
    TABLES,
    TOGETHER,
    UPDATING,
)

STATED, _OTHER_STATED = (f"COUNTA(INDEX({of}StatedRoles,0,4))>0" for of in ("", "Other"))
HAS_SOURCES = f"IF({UPDATING},UpdatedDone,AND(StartingDone,NOT({OF_LAST_YEAR})))"
HAS_DRAFT = f"IF({HAS_ENTRIES},AdjustedDone,{HAS_SOURCES})"
_KEPT_ROWS = f"IF({UPDATING},UpdatedUseRows,StartingUseRows)"
_Call = Callable[[str], str]  # the formula for "supply" or for "use"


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


def _starting(part: str) -> str:
    return f"IF({STATED},{part.title()}InUse,{call(ioxl.sutbalance, *pair(), part=part, labels='both')})"


def _updating(part: str) -> str:
    totals = {"supply_totals": "SupplyTargets", "use_totals": "UseTargets", "fixed": "FixedCells"}
    return call(ioxl.sutupdate, *pair("Starting"), part=part, **totals, labels="both")


def _in_volume(part: str) -> str:
    return f"IF(DraftVolumeDone,{balancing(f'volume {part}')},{part.title()}Alone)"


def _rounding(part: str) -> str:
    return call(ioxl.sutround, *pair("Balanced"), part=part, unit="Step", labels="both", totals=True)


def add_steps(book: Book, room: int) -> None:
    """``<step>Done`` says whether both of a step's tables are there, whole. The next step waits for that."""
    steps, size, names = Steps(book), (room + EXTRA, room + EXTRA), {}
    for table in (*TABLES, *(f"Other{table}" for table in TABLES)):
        steps.pasted(table)

    def add(title: str, about: str, of: _Call, when: str, rows: str = "", lead: str = "", kind: str = "result") -> None:
        """The use table has at most ``rows``, if that is known. ``lead`` is the sheet to look at when it fails."""
        name = names[title] = title.title().replace(" ", "")
        options = {"styles": ("left wrap", "general" if name == "Rounded" else "amount"), "lead": lead}
        for table in TABLES:
            tab, line = f"{title} {table.lower()}", captioned(f"In {UNIT}: {about}.")
            sheet = book.sheet(tab, f"{tab} table", line, (46, 15), kind, (1, 1), printed=False)
            most = rows if table == "Use" else "StartingSupplyRows", f"Starting{table}Columns"
            most = {"Starting": ("", ""), "Rounded": (f"{most[0]}+1", f"{most[1]}+2")}.get(name, most)  # with totals
            steps.result(sheet, name + table, of(table.lower()), size, when, most, **options)

    add("Starting", "as pasted, laid out as the later ones are", _starting, PASTED, "", "Supply and use", "workings")
    when = f"AND(StartingDone,{BOTH_TOTALS})"
    add("Updated", "scaled to this year's totals by SUT-RAS", _updating, when, lead="Totals")
    when = f"AND({HAS_SOURCES},{HAS_ENTRIES})"
    add("Adjusted", "after the journal's entries", adjusting, when, _KEPT_ROWS, "Journal", "workings")
    about = "at last year's prices, before both prices are balanced together"
    when = f"AND({HAS_DRAFT},{HAS_PRICES},{TOGETHER})"
    add("Draft volume", about, partial(_deflating, "Draft", draft=True), when, lead="Prices", kind="workings")
    add("Balanced", "reconciled with the sources by least squares", balancing, HAS_DRAFT, _KEPT_ROWS)
    when = f"AND(BalancedDone,IF({TOGETHER},DraftVolumeDone,{HAS_PRICES}))"
    add("Deflated", "at last year's prices", _in_volume, when, "DraftVolumeUseRows")
    add("Rounded", "rounded, with every product and industry still in balance", _rounding, "BalancedDone", _KEPT_ROWS)
    steps.sizes.skip()
    for title, name in names.items():
        both = ",".join(whole(name + table) for table in TABLES)
        steps.sizes.labelled(f"{title}: both tables are there", f"AND({both})", "right", f"{name}Done")
    _name_arguments(book)


def _name_arguments(book: Book) -> None:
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
