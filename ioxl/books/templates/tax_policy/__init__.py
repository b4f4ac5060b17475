"""A spending package and a tax change: what the one brings back, and who pays for the other."""

from ioxl.books import sources
from ioxl.books.kit import Book, Filling
from ioxl.books.sections.table import paste_table, table_check
from ioxl.books.templates import Template, room
from ioxl.books.templates.tax_policy import inputs, package, summary, tax_change, vat
from ioxl.data import brazil

_EXEMPT = ("64", "68", "84", "85", "86", "97")  # finance, rents, government, schools, health and domestic staff


def _example() -> Filling:
    products, industries = brazil.products(67), brazil.industries(67)
    bought = {"41801": 3000.0, "41802": 4000.0, "29912": 1500.0, "26002": 1000.0, "21001": 500.0}
    given = {
        "Supply": brazil.supply_table(67, 2015),
        "ValueAddedLine": "B1G",
        "ProductTaxLine": "D21_M_D31",
        "ImportsLine": "P7",
        "OtherTaxLine": ["D12+D29+D39"],
        "JobsLine": "EMP",
        "Uses": ["P3_S14", "P3_S13+P3_S15", "P51G"],
        "Package": {f"{code}: {products[code]}": amount for code, amount in bought.items()},
        "Rates": {f"{code}: {industries[code]}": rate for code, rate in {"1991": 0.05, "3500": 0.02}.items()},
        "WageLine": "D11",
        "WageTaxRate": 0.08,
        "ProfitLine": "B2G",
        "ProfitTaxRate": 0.1,
        "Use": brazil.use_table(67, 2015),
        "VatRate": 0.15,
        "NewVatRate": 0.16,
        "VatCollected": 360_000,
        "VatGroups": "P3_S14: Households",
        "VatRates": {f"{code}: {products[code]}": 0.0 for code in products if code[:2] in _EXEMPT},
        "NonDeductible": dict.fromkeys(["P3_S14", "P3_S13", "P3_S15", "6480", "8400", "8591", "8691"], 1.0),
        "Caption": "Brazil 2015, with made-up measures",
        "Unit": "million reais",
    }
    return sources.brazil_table().more(
        given | sources.BRAZIL_HOUSEHOLDS,
        "The package, the tax change and the taxes on wages and profits are made up, as examples. So is the VAT: "
        "Brazil had no single one in 2015. Its social contributions (D12) include "
        "private and imputed ones, so they overstate what the state receives.",
    )


@Template("tax-policy", "What a spending package brings back, and who pays for a tax change", _example)
def build(filling: Filling, sectors: int | None) -> Book:
    book = Book(
        "A spending package and a tax change",
        "What a package bought at shop prices brings in tax, value added and jobs; and what a change in an excise, "
        "in VAT or in a carbon price raises, and who pays it. Each part works without the others.",
        steps=[
            "Paste a symmetric table of domestic flows into the sheet Table, whole, as the office prints it.",
            "On the sheet Choices, pick the table's rows and columns.",
            "Paste the supply table into the sheet Supply. For a package, pick products and type amounts on Package.",
            "For a tax change, pick its kind and sectors and type the rates on the sheet Tax change.",
            "For the burden by household group, paste each group's spending into the sheet Baskets.",
            "For VAT from the rates in the law, paste the use table into the sheet Use too, and fill in VAT rates.",
            "Read the sheet Summary.",
        ],
        notes=[sources.FIXED_COEFFICIENTS],
        filling=filling,
    )
    table = paste_table(book, room(filling, sectors))
    # VAT by itself needs only the use table.
    [needed] = (k for k, check in enumerate(book.checks) if check.label == "Table: filled in")
    unless = f"OR(COUNT(Package,Rates,RateForAll)>0,NOT({vat.IS_ASKED}))"
    book.checks[needed] = book.checks[needed]._replace(when=unless)
    inputs.add_sheets(book, table)
    vat.add_sheets(book, table)
    book.arrange("Package", "Tax change", "VAT rates", "Choices", "Baskets", "VAT baskets", "Table", "Supply", "Use")
    summary.show_first(book, [package.add(book), tax_change.add(book, table), vat.add(book, table)])
    table_check(book)
    return book
