"""Splitting one sector of the symmetric table, and a valuation matrix with it: parts I and II of the paper."""

import ioxl
from ioxl.books.kit import Area, Book, Offer, call
from ioxl.books.kit.phrases import either, name_in, numbers, optional, shortened
from ioxl.books.sections.inputs import check_nothing_outside, marked
from ioxl.books.sections.stated_roles import USE
from ioxl.books.sections.steps import Steps, done
from ioxl.books.templates.table_compilation import blocks
from ioxl.books.templates.table_compilation.blocks import TOLERANCE, Room, balance_lines, matrix_sheet
from ioxl.books.templates.table_compilation.chain import LABELS, symmetric_call

PARTS = 8
SPLIT = either(
    done("SplitTable"), f" `{shortened(name_in('Parent'), 50)}` is split into `COUNT(INDEX(Parts,0,2))` parts."
)


def sector(book: Book, steps: Steps, room: Room, sectors: Offer) -> None:
    _parts(book, sectors)
    about = (
        "Optional. On the left, surveyed costs: a row for each input that the survey covers. On the right, surveyed "
        "sales: a row for each buyer. Head the columns with the parts. A line left out follows the parts' sizes."
    )
    sheet = book.sheet("Surveys", "The parts' costs and sales", about, (36, *[14] * PARTS, 3, 36, 14), "input")
    costs, _ = (marked(sheet, name, name, room.products + 20, PARTS + 1) for name in ("Costs", "Sales"))
    sheet.restyle(costs.row(0, 1), "bold wrap right")
    sheet.set_height(costs.row(0), 45)
    check_nothing_outside(sheet)

    about = "Each cell of the sector's row and column is the sum of its pieces."
    sheet = matrix_sheet(book, "Split", "The table with the sector split", about, width=19)
    # With codes and names together, whatever the sheet Symmetric shows, so that the inputs may use either.
    table = f'IF(Labels="both",TableCells,{symmetric_call()})'
    known = {"column_weights": "Costs", "row_weights": "Sales", "known": "Known"}
    formula = call(ioxl.iosplit, table, sector="Parent", parts="Parts", **known, labels=LABELS)
    steps.result(sheet, "SplitTable", formula, room.split, f'AND({done("Table")},Parent<>"",COUNTA(Parts)>0)')
    blocks.table_balance(sheet, "SplitTable")
    request = "On the sheet Parts, give both the sector and its parts."
    book.needs("Parts: sector and parts together", '(Parent<>"")=(COUNTA(Parts)>0)', request)
    _same_total(book, "SplitTable", "Table", "The split table does not add up to the symmetric table.")


def _parts(book: Book, sectors: Offer) -> None:
    about = (
        "Optional. Name a sector of the symmetric table and its parts. Size is a share of output, or an amount such as "
        "revenue. The exempt share is the part of its sales that is free of the tax on the sheet Layer."
    )
    sheet = book.sheet("Parts", "The sector to split", about, (44, 14, 14, 4, 22, 22, 14), "input")
    sheet.ask("Sector, by code or name", "Parent", options=sectors, style="left", span=4)
    sheet.down(0).skip().headings(["Part", "Size", "Exempt share"])
    parts = sheet.paste_area("Parts", (PARTS, 2), alone=False)
    exempt = sheet.beside(parts).paste_area("ExemptShares", (PARTS, 1), style="p0", alone=False)
    marked(sheet, "Expert values: cells in a part's row or column", "Known", 40, ["Row", "Column", "Value"])
    check_nothing_outside(sheet)

    part, share = f"[{parts.column(0)}]", f"[{exempt}]"
    code = f'IFERROR(LEFT({part},FIND(": ",{part})-1),{part})'
    workings = book.sheets["Workings"].across()
    shown, _, exempted, _ = workings.table(
        PARTS,
        ("Part", f'IF({part}="","",IF(Labels="code",{code},IF(Labels="name",{name_in(part)},{part})))', "left"),
        ("Parent", f'IF({part}="","",Parent)', "left"),
        ("Part with an exemption", f'IF({share}="","",[Part])', "left"),
        ("Exempt share", optional(share), "p0"),
        left=3,
    ).values()
    book.define("Parents", shown.part(width=2))
    book.define("Exemptions", exempted.part(width=2))


def _check_layer(book: Book, amounts: Area, layers: dict[str, Area]) -> None:
    """Against the supply table's columns, one by one and by kind. It may be a part of one, so this only warns."""
    kinds, totals, own = layers["Kind"], layers["Total"], f"SUM({amounts})"
    paid = f"SUM(IF(ISNUMBER({amounts}),IF({amounts}>0,{amounts},0),0))"  # a margin's suppliers cancel it
    near, sizes = f"{TOLERANCE}*{paid}+GapAllowed*{paid}", {"taxes": own, "margins": paid}
    tests = [f"SUM(IF(ISNUMBER({totals}),IF(ABS({totals}-{size})<={near},1,0),0))>0" for size in sizes.values()]
    tests += [f'ABS(SUMIF({kinds},"{kind}",{totals})-{size})<={near}' for kind, size in sizes.items()]
    warning = "The amounts on the sheet Layer add up to no margin or tax of the supply table. Compare the sheet Layers."
    when = f"AND({done('LayerMatrix')},{done('HomeUse')})"
    book.warn("Layer: a column of the supply table", f"OR({','.join(tests)})", warning, when)


def _total(block: str | Area) -> str:
    return f"SUM({numbers(block)})"


def _same_total(book: Book, after: str, before: str, cure: str) -> None:
    holds = f"ABS({_total(after)}-{_total(before)})<={TOLERANCE}*SUM(IF(ISNUMBER({after}),ABS({after}),0))"
    book.check(f"{book.names[after].sheet}: nothing is lost", holds, cure, done(after))


def valuation(book: Book, steps: Steps, room: Room, layers: dict[str, Area]) -> None:
    about = (
        "Optional. Paste one margin or tax: each product's code, and its total from the supply table. On the right, "
        "weights: uses in the first row, and under each 0 if it is exempt or 0.5 for half the rate."
    )
    sheet = book.sheet("Layer", "One margin or tax", about, (40, 20, 4, 22), "input")
    amounts = marked(sheet, "Total by product", "Layer", room.products + 5, 2).column(1)
    marked(sheet, "Weights", "LayerWeights", 2, 8, "general")
    check_nothing_outside(sheet)

    about = "The amounts on the sheet Layer, spread over each product's uses."
    sheet = matrix_sheet(book, "Valuation", "A valuation matrix", about, "workings")
    formula = call(ioxl.valuation, USE, "Layer", weights="LayerWeights", labels="both")
    spread = steps.result(sheet, "LayerMatrix", formula, room.use, "AND(COUNTA(Use)>0,COUNTA(Layer)>0)")
    totals = {"Total of the matrix": _total(spread.part(1, 1)), "Total on the sheet Layer": f"SUM({amounts})"}
    balance_lines(sheet, done("LayerMatrix"), totals)
    _check_layer(book, amounts, layers)

    about = "The valuation matrix, made symmetric and then split at the parent's ratios, less each part's exempt share."
    sheet = matrix_sheet(book, "Split valuation", "The valuation matrix with the sector split", about, width=19)
    about = "A step towards the sheet Split valuation."
    hidden = matrix_sheet(book, "Symmetric valuation", "The valuation matrix, made symmetric", about, "workings")
    both = f"AND({done('LayerMatrix')},{done('SplitTable')})"
    steps.result(hidden, "LayerTable", symmetric_call(use="LayerMatrix"), room.split, both)
    # Its last row is output, which is no part of a valuation matrix.
    without_output = 'IF(INDEX(LayerTableCells,0,1)&""="Output","",LayerTableCells)'
    formula = call(ioxl.splitlike, without_output, "SplitTableCells", "Parents", exempt="Exemptions", labels=LABELS)
    steps.result(sheet, "SplitLayer", formula, room.split, done("LayerTable"))
    totals = {"Total after the split": _total("SplitLayer"), "Total before it": _total("LayerMatrix")}
    balance_lines(sheet, done("SplitLayer"), totals)
    _same_total(book, "SplitLayer", "LayerMatrix", "The split valuation matrix does not add up to the whole one.")
