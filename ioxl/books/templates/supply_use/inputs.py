"""The sheets that the user fills in, and the names that the steps know them by."""

from ioxl.books.kit import Area, Book, Sheet
from ioxl.books.kit.phrases import fixed, numbers
from ioxl.books.sections import stated_roles
from ioxl.books.sections.inputs import check_nothing_outside, marked, office_table
from ioxl.functions.yearly_round import constraints, journal

TABLES = ("Supply", "Use")
UPDATING, BOTH_TOTALS = "HasTotals", "HasBothTotals"
TOGETHER = 'BothPrices<>"Current prices first"'
HAS_PRICES = "COUNTA(OutputPrices)>0"
HAS_ENTRIES = "COUNTA(Entries)>0"
HAS_OTHER = "AND(COUNTA(OtherSupply)>0,COUNTA(OtherUse)>0)"
LAST_YEARS = "Last year's"
OF_LAST_YEAR = f'PastedAre="{LAST_YEARS}"'
EXTRA = 40  # the room for a table's lines that are not sectors
YEARS = 40
PRICES = {
    "OutputPrices": "Output, at basic prices",
    "ImportPrices": "Imports",
    "UsePrices": "Uses, at purchasers' prices",
}
USUAL_ERRORS = {"SupplyErrors": [["All others", 0.02]], "UseErrors": [["All others", 0.05]]}
ENTRIES = 200  # of the journal
_CONTENTS = {
    "supply": "products by industries, with imports, margins and taxes",
    "use": "products by industries and final uses, with value added below",
}
_TERMS = 200  # of constraints, and fixed cells
_ODD_PRICE = 2  # times the average, up or down


def add_tables(book: Book, room: int, of: str = "") -> None:
    """The sheets for a pasted pair, and for its roles. ``of`` is "Other" for the other vintage."""
    size = room + EXTRA + 10, room + EXTRA + 10
    for table, holds in _CONTENTS.items():
        if of:
            about = "Optional: this year's, as published or estimated before, to compare with. Paste it into A5."
            office_table(book, f"{of} {table}", f"Another vintage of the {table} table", about, size)
        else:
            about = f"Last year's, or first estimates for this year. Paste it into A5 as the office prints it: {holds}."
            office_table(book, table.title(), f"The {table} table to start from", about, size, f"the {table} table")
    stated_roles.add(book, of, "Cells")


def add_lists(book: Book, room: int) -> None:
    _journal(book)
    _sources(book)
    _errors(book, room + EXTRA)
    _prices(book, room + 5)
    _earlier_years(book)
    add_tables(book, room, "Other")
    cure = "Paste both tables of the other vintage, into the sheets Other supply and Other use."
    book.needs("The other vintage is whole", HAS_OTHER, cure, "COUNTA(OtherSupply,OtherUse)>0")


def add_choices(book: Book) -> None:
    sheet = book.sheet("Choices", "What the tables are", "", (30, 38, 66), "input")
    sheet.captions()
    sheet.setting("This year", "ThisYear", "The year of the tables that come out.", style="general")
    sheet.setting("Round to", "Step", "In the table's unit, such as 0.1, 1 or 1000.", 1, style="general")
    sheet.setting("The other vintage is", "OtherName", "What the Summary calls it.", "the other vintage")
    about = "Yes if no tax or subsidy on products has a new rate. Otherwise volumes keep last year's rates."
    sheet.setting("Tax rates are the same", "SameRates", about, "No", ["No", "Yes"])
    about = "Together, a conflict between prices moves values a little too. Otherwise the balanced values are deflated."
    sheet.setting("Balance both prices", "BothPrices", about, "Together", ["Together", "Current prices first"])
    about = "Left blank, they are last year's if the sheet Totals has any figure, and otherwise first estimates."
    sheet.setting("The pasted tables are", "PastedAre", about, None, [LAST_YEARS])
    book.needs("Choices: the year", 'ThisYear<>""', "Give the year of the new tables on the sheet Choices.")
    cure = "On the sheet Choices, give this year as a number, such as 2024."
    book.check("Choices: the year is one", "IF(ISNUMBER(ThisYear),ABS(ThisYear-2000)<100,FALSE)", cure, 'ThisYear<>""')


def table_list(book: Book, sheet: Sheet, name: str, rows: Area) -> None:
    """A list whose last column names the table. The functions take it with its headings, as ``name``."""
    sheet.drop_down(rows.column(rows.width - 1), ["use", "supply"])
    book.define(name, rows.part(-1))
    check_nothing_outside(sheet)


def _journal(book: Book) -> None:
    about = (
        "Optional. A row for each adjustment, made before balancing: an amount to add to a cell, or a value to set it "
        "to, and why. The sheet Bridge shows what each does to GDP."
    )
    widths = (10, 18, 18, 12, 12, 50, 16, 12)
    sheet = book.sheet("Journal", "The compilers' adjustments", about, widths, "input", (2, 0))
    entries = marked(sheet, "Entries, in order", "Entries", ENTRIES, (*journal.HEADINGS, "Who", "When"), "general")
    sheet.drop_down(entries.column(0), ["use", "supply"])
    sheet.restyle(entries.part(0, journal.HEADINGS.index("Reason")), "text")  # or a date arrives as a number
    book.define("JournalCells", entries.part(-1))
    check_nothing_outside(sheet)


def _sources(book: Book) -> None:
    about = (
        "Optional. A row for each term; terms that share a name add up. A blank row or column means all, a blank "
        "coefficient 1, and a blank relation =. With a standard error, in the table's unit, a value need not be met."
    )
    widths = (50, 18, 18, 12, 10, 14, 12, 10)
    sheet = book.sheet("Sources", "What else is known of this year", about, widths, "input", (2, 0))
    terms = marked(sheet, "Constraints for the balancing", "Terms", _TERMS, constraints.HEADINGS, "general")
    sheet.drop_down(terms.column(constraints.HEADINGS.index("Relation")), book.suggested(["<=", ">="]))
    table_list(book, sheet, "Constraints", terms)


def _errors(book: Book, height: int) -> None:
    about = (
        "The standard error of each cell in a row or a column, as a share of the cell: 0.05 is 5%, and 0 fixes it. "
        "Keep a line for All others. Balancing moves the least reliable cells the most. Without an error of its own, "
        "a price takes a fifth of its value's."
    )
    sheet = book.sheet("Errors", "How reliable the estimates are", about, (36, 10, 3) * 4, "input", (2, 0))
    lists = {f"{of}Errors": of for of in TABLES} | {
        f"{of}PriceErrors": f"Prices in {of.lower()}: optional" for of in TABLES
    }
    areas = [marked(sheet, title, name, height, ["Row or column", "Error"], "p1") for name, title in lists.items()]
    check_nothing_outside(sheet)
    largest = f"MAX({','.join(numbers(area.column(1)) for area in areas)})"
    book.warn("Errors: are shares", f"{largest}<=1", "An error on the sheet Errors is over 100%. For 5%, type 0.05.")


def _prices(book: Book, height: int) -> None:
    about = (
        "Optional. Each product's code or name, and its price over last year's: 1.04 is a rise of 4%. The first list "
        "needs every product. Uses without a price take that of the product's supply."
    )
    sheet = book.sheet("Prices", "This year's prices over last year's", about, (46, 10, 3) * 3, "input", (2, 0))
    lists = {title: marked(sheet, title, name, height, ["Product", "Price"], "n3") for name, title in PRICES.items()}
    check_nothing_outside(sheet)
    usual = f"AVERAGE({book.names['OutputPrices'].column(1)})"
    for title, area in lists.items():
        products, prices = area.columns()
        odd = f"IF(MAX({prices})>{_ODD_PRICE}*{usual},MAX({prices}),MIN({prices}))"
        book.warn(
            f"Prices: {title.partition(',')[0].lower()} has no odd one",
            f"AND(MAX({prices})<={_ODD_PRICE}*{usual},MIN({prices})>={usual}/{_ODD_PRICE})",
            f"On the sheet Prices, `INDEX({products},MATCH({odd},{prices},0))` has {fixed(odd, 2)}, far from the "
            "average price of output. Check it.",
            f"AND(COUNT({prices})>0,ISNUMBER({usual}))",
        )
    cure = "On the sheet Prices, fill in the first list too: the others only add to it."
    book.needs("Prices: of output", HAS_PRICES, cure, "COUNTA(ImportPrices,UsePrices)>0")
    cure = (
        "A new tax rate would show as growth. Start from last year's tables, give every product's price of uses, or "
        "say on the sheet Choices that the tax rates are the same."
    )
    known = f'OR({UPDATING},COUNTA(UsePrices)>0,SameRates="Yes")'
    book.needs("Prices: tax rates are known", known, cure, HAS_PRICES)


def _earlier_years(book: Book) -> None:
    about = "Optional: each year up to last year. The first needs no figure at the prices of the year before."
    sheet = book.sheet("Earlier years", "GDP in earlier years", about, (12, 24, 30, 30), "input")
    area = marked(sheet, "GDP", "Earlier", YEARS, ["Year", "At current prices", "At the year before's prices"])
    sheet.restyle(area.column(0), "general left")
    check_nothing_outside(sheet)
