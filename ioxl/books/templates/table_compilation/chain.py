"""Basic prices, domestic use, balancing and the symmetric table."""

import ioxl
from ioxl.books.kit import UNIT, Area, Book, Formula, call, captioned
from ioxl.books.kit.phrases import numbers, quoted
from ioxl.books.sections.checks import check_report, judge
from ioxl.books.sections.stated_roles import PASTED, SUPPLY, USE
from ioxl.books.sections.steps import Steps, done
from ioxl.books.templates.table_compilation import blocks
from ioxl.books.templates.table_compilation.blocks import TOLERANCE, Room, balance_lines, matrix_sheet

_MOST_MOVED = 0.05  # of a product's output: a gap that no first estimate should have
_SMALL_PRODUCT = 1e-4  # of the largest: a smaller one's gap is judged against this
MODEL, LABELS = Formula("Model"), Formula("Labels")


def layers_call(part: str) -> str:
    """The steps keep codes and names together, so that a later input may use either."""
    exempt = None if part == "basic" else 'NoImports&""'  # its list comes from that step, and must outlast a slip
    given = {name: f"Given{name.title()}" for name in ("margins", "taxes", "imports", "benchmark")}
    rules = {"earlier": Formula('Earlier&""'), "weights": "GivenWeights", "vat": "GivenVat", "exempt": exempt}
    return call(ioxl.sutlayers, SUPPLY, USE, part=part, **given, **rules, labels="both")


def symmetric_call(model: str | Formula = MODEL, labels: str | Formula = "both", use: str = "BalancedUse") -> str:
    return call(ioxl.symmetric, SUPPLY, f"{use}Cells", model=model, labels=labels)


def add(book: Book, steps: Steps, room: Room) -> dict[str, Area]:
    """Returns the columns of the sheet Balance."""
    about = "Domestic flows at basic prices, by the model on the sheet Choices."
    symmetric = matrix_sheet(book, "Symmetric", "The symmetric input-output table", about)
    about = "Margins have moved to trade and transport, and taxes to their own rows."
    basic = matrix_sheet(book, "Basic prices", "Step 1. Use at basic prices", about, "workings")
    about = "Each product's imports have left its uses, for one row."
    home = matrix_sheet(book, "Domestic", "Step 2. Use of domestic output", about, "workings")
    about = "Scaled by GRAS until each product and industry meets its output in the supply table."
    balanced = matrix_sheet(book, "Balanced", "Step 3. Domestic use, balanced", about, "workings")

    steps.result(basic, "BasicUse", layers_call("basic"), room.use, f"AND({PASTED},TaxesPlaced)")
    with_imports = "BasicUseRows+1", "BasicUseColumns"
    steps.result(home, "HomeUse", layers_call("domestic"), room.use, done("BasicUse"), with_imports)
    formula = call(ioxl.gras, "HomeUseCells", SUPPLY, SUPPLY, fixed="Fixed", labels="both")
    steps.result(balanced, "BalancedUse", formula, room.use, done("HomeUse"), ("HomeUseRows", "HomeUseColumns"))
    steps.result(symmetric, "Table", symmetric_call(labels=LABELS), room.symmetric, done("BalancedUse"))
    columns = _balance_sheet(book, room)

    ready, total = "Products>0", {heading: f"SUM({column})" for heading, column in columns.items()}
    output = total["Output"]
    gap, left = (f"MAX(MAX({columns[heading]}),-MIN({columns[heading]}))" for heading in ("Gap", "Gap left"))
    uses, own, both = total["Uses at basic prices"], total["Domestic uses"], f"{output}+{total['Imports']}"
    balance_lines(basic, ready, {"Uses of products at basic prices": uses, "Output, and the imports among them": both})
    balance_lines(home, ready, {"Uses of domestic products": own, "Output in the supply table": output})
    balance_lines(balanced, ready, {"Largest gap for a product, before": gap, "Largest gap for a product, after": left})
    blocks.table_balance(symmetric, "Table")
    cure = "Balancing left a gap between a product's uses and its output. See the sheet Balance."
    book.check("Balanced: uses equal output", f"{left}<={TOLERANCE}*{output}", cure, ready)
    cure = f"A product's uses are over {_MOST_MOVED:.0%} from its output before balancing. See the sheet Balance."
    book.check("Domestic: near balance already", f"MAX({columns['Gap, share of output']})<={_MOST_MOVED}", cure, ready)
    warning = (
        "Balancing moved more than the gap allowed on the sheet Choices. Look at the known cells on the sheet Rules, "
        "and at the sheet Balancing."
    )
    is_little = f"{total['Moved, all cells']}<=MAX(GapAllowed,{TOLERANCE})*{output}"
    book.warn("Balanced: little was moved", is_little, warning, ready)
    return columns


def _balance_sheet(book: Book, room: Room) -> dict[str, Area]:
    about = captioned(f"In {UNIT}. Each product's uses after each step, against its output in the supply table.")
    sheet = book.sheet("Balance", "Supply and use, product by product", about, (44, 14), "check", (1, 1))
    by_product = f'IF(AND(Model="B",Labels="both"),TableCells,{symmetric_call("B")})'
    formula = call(ioxl.ioline, by_product, quoted("Output"), labels="both")
    listed = sheet.result("ProductOutput", formula, (room.products + 1, 2), ("left", "amount"), done("BalancedUse"))
    products, own = listed.body.columns()
    workings = book.sheets["Workings"].across()
    workings.labelled("Products", f"COUNT({own})", "whole", "Products")
    output = workings.labelled("Output", f"SUM({numbers(own)})", "amount")
    least = workings.labelled("Least output to judge by", f"{_SMALL_PRODUCT}*MAX({numbers(own)})", "amount")
    is_all = f"ABS({output}-SUM({numbers('INDEX(SectorOutput,0,2)')}))<={TOLERANCE}*{output}"
    book.check_whole(sheet.name, is_all, f"AND({done('Table')},{done('SectorOutput')})")

    def uses(name: str) -> str:
        """Of the line's product, without the spare cells. Every step has the products first, in one order."""
        rows = book.names[name].body
        return f"[{rows.column(1)}]:INDEX([{rows}],MIN({name}Columns,{rows.width}))"

    basic, home, balanced = map(uses, ("BasicUse", "HomeUse", "BalancedUse"))
    columns = sheet.across(0).table(
        room.products,
        ("Imports", "[Uses at basic prices]-[Domestic uses]", "amount"),
        ("Uses at basic prices", f"SUM({basic})", "amount"),
        ("Domestic uses", f"SUM({home})", "amount"),
        ("Gap", f"ROUND([Domestic uses]-[{own}],4)", "amount"),
        ("Gap, share of output", f"ABS([Gap])/MAX(ABS([{own}]),{least})", "p2"),
        ("Balanced uses", f"SUM({balanced})", "amount"),
        ("Gap left", f"ROUND([Balanced uses]-[{own}],4)", "amount"),
        ("Moved, all cells", f"ROUND(SUM(IF(ISNUMBER({balanced}),ABS({balanced}-{home}),0)),4)", "amount"),
        left=0,
        when="[#]<=Products",
    )
    return columns | {"Product": products, "Own output": own, "Output": output}


def table_checks(book: Book) -> None:
    about = "IOCHECK's report on the symmetric table and, below it, on the split table. Read each warning."
    sheet = book.sheet("Table check", "Are the tables sound?", about, (24, 12, 12, 40, 86), "check")
    for table, title in (("Table", "The symmetric table"), ("SplitTable", "The split table")):
        options = {"when": done(table), "title": title, "label": f"{title}: its check"}
        rows = check_report(sheet.down(), f"{table}Check", ioxl.iocheck, [f"{table}Cells"], 45, **options)
        judge(book, rows, title, done(table))
