"""What prints of the table: the largest sectors with their multipliers, and what balancing moved."""

from dataclasses import replace

import ioxl
from ioxl.books.kit import UNIT, Area, Book, Formula, Offer, call, captioned, live
from ioxl.books.kit.phrases import amount, either, figure, fixed, name_in, numbers, percent, quoted
from ioxl.books.sections.checks import VALUE, reported
from ioxl.books.sections.effects import TOTAL, effects
from ioxl.books.sections.ranking import ranked
from ioxl.books.sections.steps import done
from ioxl.books.templates.table_compilation.blocks import Room
from ioxl.books.templates.table_compilation.chain import LABELS
from ioxl.books.templates.table_compilation.split import SPLIT

_LARGEST = 40  # sectors: one printed page
_NAME_LENGTH = 72
_MULTIPLIER = "output of all sectors per unit of final demand, counting suppliers (type I)."
_MODELS = {
    "A": "product technology",
    "B": "industry technology",
    "C": "fixed industry sales",
    "D": "fixed product sales",
    "almon": "product technology without negatives",
}


def sectors(book: Book, room: Room) -> Offer:
    """The sheets Sectors and Largest, and the Summary's chart. Returns the sectors' labels, for a list."""
    workings, table, ready = book.sheets["Workings"], "TableCells", done("Table")
    about = captioned(f"Output is in {UNIT}. The multiplier is the {_MULTIPLIER}")
    title = "Output and output multiplier of every sector"
    sheet = book.sheet("Sectors", title, about, (74, 17, 18), frozen=(1, 0), printed=False)  # spare room would print
    formula, size = call(ioxl.ioline, table, quoted("Output"), labels=LABELS), (room.products + 1, 2)
    needed = f"1+N({reported('TableCheck', 'Layout', VALUE)})"
    labels, amounts = sheet.result("SectorOutput", formula, size, ("left", "amount"), ready, rows=needed).body.columns()
    formula = call(ioxl.iomult, table)
    rows = effects(workings.across(), "OutputEffects", formula, room.products, when=ready, label="Multipliers")
    workings.skip().labelled("Sectors", f"COUNT({amounts})", "whole", "Sectors")
    sheet.across(0).headings(["Multiplier, type I"], left=0)
    multipliers = sheet.array("OutputMultipliers", figure(rows.column(TOTAL)), (room.products, 1), "n3")

    names = _names(book, "SectorNames", labels)
    columns = {"Output": amounts, "Multiplier, type I": multipliers}
    largest = ranked(book, "The largest sectors", names, amounts, columns, _LARGEST, length=_NAME_LENGTH)
    sheet = book.sheet("Largest", f"The largest sectors, up to {_LARGEST}", about, (72, 17, 11, 11))
    sheet.headings(["Sector", *columns, "Share of output"])
    totals = [Formula(f'IF(Sectors>0,SUM({numbers(amounts)}),"")'), None, Formula('IF(Sectors>0,1,"")')]
    looks = ["left", "amount", "n3", "p1"]
    whole = sheet.row(["All sectors", *totals], [f"{look} total" for look in looks]).nth(1)
    shown = largest.copy_to(sheet, looks)
    sheet.fill(shown.column(3), figure(f"[{shown.column(1)}]/{whole.address()}"), looks[3])

    title = "Sectors with the highest output multipliers"
    top = ranked(book, title, names, multipliers, {"Output multiplier, type I": multipliers})
    book.show(replace(top.chart("0.00", 220, value_axis={"min": 0}), kind="bar"), captioned(f"The {_MULTIPLIER}"))
    model = "".join(either(f'Model="{letter}"', words) for letter, words in _MODELS.items())
    kind = either('OR(Model="C",Model="D")', "industries", "products")
    made = f"Model `Model` ({model}) gives a table of `Sectors` {kind}, with output of {amount(whole)}.{SPLIT}"
    book.find(made, "Sectors>0")
    book.caution("The flows rest on the model's assumption; another model gives others.", "Sectors>0")
    book.find(f"The highest output multiplier (type I) is {fixed(top.total, 2)}, in “{top.leader(100)}”.", top.found)
    column = "Sectors to pick from", f'[{labels}]&""', ""
    return Offer.of(workings.across().table(room.products, column, when="[#]<=Sectors")[column[0]])


def _names(book: Book, name: str, labels: Area) -> Area:
    """The labels without their codes."""
    return book.sheets["Workings"].across().array(name, f'IFERROR({name_in(labels)},"")', (labels.height, 1), "left")


def balancing(book: Book, columns: dict[str, Area]) -> None:
    """The products that balancing moved most, and the negative flows."""
    moved, labels = columns["Moved, all cells"], _names(book, "ProductNames", columns["Product"])
    shown = {"Output": columns["Own output"], "Gap": columns["Gap"], "Moved": moved}
    top = ranked(book, "Products that balancing moved most", labels, moved, shown, length=56)
    about = captioned(
        f"In {UNIT}. The gap is domestic uses less output, before balancing. Moved is the sum of the changes in the "
        "product's uses, up or down."
    )
    sheet = book.sheet("Balancing", "What balancing moved", about, (56, 17, 15, 15))
    sheet.headings(["Product", *shown])
    sums = [Formula(f"SUM({column})") for column in (columns["Output"], columns["Gap"], moved)]
    sheet.statement(len(sums), ("All products", sums, "total", "amount"), when="Products>0")
    top.copy_to(sheet, ["left", "amount"])
    everything, nothing = f"SUM({moved})", "Balancing moved nothing: the uses met the supply table already."
    sheet.put(live(either(f"AND(Products>0,{everything}=0)", nothing)), "note")
    ratio = f"{everything}/{columns['Output']}"
    share = either(f"{ratio}<0.0001", "under 0.01%", percent(ratio, 2))
    said = f"Balancing moved {amount(everything)} in the uses of products, or {share} of output; the most in"
    book.find(either(f"{everything}=0", nothing, f"{said} “{top.leader(50)}”."), "Products>0")
    count, table = reported("TableCheck", "Negative flows", VALUE), book.names["Table"]
    is_flow = f"(ROW(Table)-{table.top + 1}<=Sectors)*(COLUMN(Table)-{table.left + 1}<=Sectors)*ISNUMBER(Table)"
    lowest = book.aside(Formula(f'IFERROR(IF({count}>0,MIN(IF({is_flow},Table,0)),""),"")'))
    flows = fixed(count, 0) + either(f"{count}=1", " flow between sectors is", " flows between sectors are")
    negative = f"{flows} negative, down to {amount(lowest)}. The sheet Table check names the worst."
    book.find(either(f"{count}=0", "No flow between sectors is negative.", negative), done("Table"))
