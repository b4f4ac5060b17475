"""The sheets that the chain starts from: supply and use, the office's matrices, the choices and the rules."""

import ioxl
from ioxl.books.kit import Book, Offer, call
from ioxl.books.kit.phrases import either, optional
from ioxl.books.sections import stated_roles
from ioxl.books.sections.checks import not_refused
from ioxl.books.sections.inputs import check_nothing_outside, marked, office_table
from ioxl.books.sections.stated_roles import PASTED, SUPPLY, USE
from ioxl.books.sections.steps import Steps, done
from ioxl.books.templates.table_compilation.blocks import Room
from ioxl.tables.tolerance import BALANCED

PRICES = ("as the tables show", "purchasers' prices", "basic prices", "basic prices, domestic")
MATRICES, VAT_RATES, PROPORTION = "their matrices", "VAT rates", "proportion"
_OFFERED_USES = 15  # the use table's last columns, which hold its final uses
_FRAME = 50  # lines of a pasted table that are no sectors: titles, accounts, totals and notes
_MATRIX_FRAME = 20
_EARLIER = ("none", "all", "margins+taxes", "margins", "taxes", "imports")


def add_sheets(book: Book, steps: Steps, room: Room) -> None:
    for name, width, contents in (  # a make table has its products across
        ("Supply", room.products, "products by industries at basic prices, with its imports, margins and taxes"),
        ("Use", room.industries, "products by industries and final uses, with value added below them if you have it"),
    ):
        about = f"Paste it into A5 as the office prints it: {contents}. Clear an old table first."
        size = room.products + _FRAME, width + _FRAME
        office_table(book, name, f"The {name.lower()} table", about, size, f"the {name.lower()} table")
        steps.pasted(name)
    stated_roles.add(book, cut="Cells")
    _choices(book)
    _matrices(book, steps, room)
    _vat(book, room)
    _rules(book)
    stated_roles.input_check(book, "N(GapAllowed)")


def _matrices(book: Book, steps: Steps, room: Room) -> None:
    """Each is known to the formulas as Given<sheet>, which is empty text while nothing is pasted: that is faster."""
    height = room.products + _MATRIX_FRAME
    several = "If there are several, paste them one below another, each with its own headings."
    rates = "It turns that year's matrices into rates. Use the same kind of prices as on the sheet Use."
    for sheet, name, title, rows, about in (
        ("Margins", "MarginMatrices", "Matrices of trade and transport margins", 4 * height, several),
        ("Taxes", "TaxMatrices", "Matrices of taxes less subsidies on products", 4 * height, several),
        ("Imports", "ImportMatrix", "The use table of imports", height, "Without it, imports are spread by rule."),
        ("Benchmark", "BenchmarkUse", "The benchmark year's use table", room.products + _FRAME, rates),
    ):
        about = f"Optional. Paste into A5 as the office prints it, with products down and uses across. {about}"
        office_table(book, sheet, title, about, (rows, room.industries + _FRAME), name=name)
        steps.pasted(name)
        book.define_formula(f"Given{sheet}", f'IF({name}Rows=0,"",{name}Cells)')


def _uses(book: Book) -> Offer:
    heading = f'IFERROR(INDEX(BasicUse,1,MAX(COUNT(INDEX(BasicUse,2,0))-{_OFFERED_USES},0)+[#]+1)&"","")'
    column = "Uses to pick from", heading, ""
    (uses,) = book.sheets["Workings"].across().table(_OFFERED_USES, column, when=done("BasicUse")).values()
    return Offer.of(book.define("UsesToPick", uses))


def _choices(book: Book) -> None:
    about = "Say how taxes are placed; the rest runs as it stands. Pick from each cell's list."
    sheet = book.sheet("Choices", "How to compile the table", about, (32, 38, 76), "input")
    help = (
        "Their matrices, on the sheet Taxes, are best. VAT rates, on the sheet of that name, place VAT and leave the "
        "other taxes to proportion. Proportion charges all buyers of a product one rate, which is rough."
    )
    ways = MATRICES, VAT_RATES, PROPORTION, "nothing: they are out of the uses"
    sheet.setting("Taxes on products are placed by", "TaxesBy", help, options=ways)
    help = "The tables show this by themselves. If you state it, the workbook checks that they agree."
    sheet.setting("The use table is at", "Prices", help, PRICES[0], PRICES)
    help = (
        "Where imports are spread by rule: exports, as a rule. Pick a column, or type any code or name on the sheet "
        "Use, and join several with +. Leave it blank if much is re-exported."
    )
    sheet.setting("Exempt: uses that take no imports", "NoImports", help, options=_uses(book))
    help = (
        "Product by product: B (industry technology), A (product technology) or almon (A without negatives). Industry "
        "by industry: D (fixed product sales) or C (fixed industry sales). Only B and D suit more products than "
        "industries."
    )
    sheet.setting("Model", "Model", help, "B", ["A", "B", "C", "D", "almon"])
    sheet.setting("Show sectors by", "Labels", "Code, name, or both.", "both", ["both", "code", "name"])
    sheet.captions()
    help = (
        "Which of the sheets Margins, Taxes and Imports hold a benchmark year's matrices, to serve as weights. Blank "
        "means none, or all once the sheet Benchmark is filled."
    )
    sheet.setting("Earlier: matrices of a benchmark year", "Earlier", help, options=book.suggested(_EARLIER))
    help = (
        "As a share of a product's or an industry's total, beyond rounding. A larger gap is a problem. Raise it only "
        "for first estimates, whose gaps you mean balancing to close."
    )
    sheet.setting("Gap allowed in the inputs", "GapAllowed", help, BALANCED, style="p2")
    cure = "On the sheet Choices, Gap allowed in the inputs must be a share from 0% to 5%, such as 0.1%."
    book.check("Choices: the gap allowed", "AND(ISNUMBER(GapAllowed),GapAllowed>=0,GapAllowed<=0.05)", cure)


def _vat(book: Book, room: Room) -> None:
    about = (
        "Read if the sheet Choices places taxes by VAT rates. On the left, each product's rate, 0% if it is exempt, "
        "and the standard rate beside All others. On the right, who cannot deduct VAT: 100% for households, government "
        "and exempt industries, and a part for fixed capital. Use the codes or names of the sheet Use."
    )
    sheet = book.sheet("VAT rates", "VAT by the law", about, (44, 12, 3, 44, 20), "input", (2, 0))
    marked(sheet, "Rates", "VatRates", room.products, ["Product", "Rate"], "p1")
    marked(sheet, "Who cannot deduct", "NonDeductible", room.products, ["Use", "Share not deducted"], "p1")
    check_nothing_outside(sheet)
    is_asked, is_given = f'TaxesBy="{VAT_RATES}"', "AND(COUNT(VatRates)>0,COUNT(NonDeductible)>0)"
    matrix = call(ioxl.sutvat, USE, "VatRates", "NonDeductible", labels="both", supply=SUPPLY)
    book.define_formula("GivenVat", f'IF({is_asked},{matrix},"")')
    book.define_formula("GivenWeights", f'IF(AND(TaxesBy="{PROPORTION}",COUNTA(Weights)=0),1,{optional("Weights")})')
    filled = f'IF(TaxesBy="{MATRICES}",COUNTA(TaxMatrices),COUNTA(TaxesBy,TaxMatrices,Weights))'
    is_placed = f"IF({is_asked},{is_given},{filled}>0)"
    book.sheets["Workings"].across().labelled("Taxes placed", is_placed, "right", "TaxesPlaced")
    request = (
        either(is_asked, "Fill in both lists on the sheet VAT rates.")
        + either(f'TaxesBy="{MATRICES}"', "Paste the matrices of taxes into the sheet Taxes.")
        + either('TaxesBy=""', "On the sheet Choices, say how taxes on products are placed.")
    )
    book.needs("Choices: how taxes are placed", "TaxesPlaced", request, PASTED)
    not_refused(book, "VAT rates: are read", "GivenVat", f"AND({PASTED},{is_asked},{is_given})")
    warning = "The sheet VAT rates is not read. To use it, choose VAT rates on the sheet Choices."
    book.warn("VAT rates: are chosen", is_asked, warning, "COUNTA(VatRates,NonDeductible)>0")


def _rules(book: Book) -> None:
    about = (
        "Optional. On the left, weights for what is spread by rule: head the columns with uses, and the rows with "
        "the supply table's margins and taxes or with products. 0 is exempt, 0.5 is half the rate, and a blank is the "
        "full rate. On the right, cells that balancing must not move."
    )
    sheet = book.sheet("Rules", "Exemptions and known cells", about, (34, 23, *[12] * 6, 3, 24, 24, 14), "input")
    marked(sheet, "Weights", "Weights", 30, 8, "general")
    marked(sheet, "Known cells of domestic use", "Fixed", 29, ["Row", "Column", "Value"])
    check_nothing_outside(sheet)
