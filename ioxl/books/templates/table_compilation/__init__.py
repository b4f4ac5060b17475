"""From supply and use to a split symmetric table, a sheet a step; and Baranov's wage and profit taxes."""

from ioxl.books import sources
from ioxl.books.kit import Book, Filling
from ioxl.books.sections.steps import Steps
from ioxl.books.templates import Template
from ioxl.books.templates.table_compilation import chain, inputs, layers, results, split, taxes
from ioxl.books.templates.table_compilation.blocks import Room
from ioxl.data import brazil

ROOM = Room(210, 130)  # Rosstat prints 206 products
_SPARE = 10  # sectors, in a filled workbook


def _example() -> Filling:
    """Twenty industries. Information and communication is split with IBGE's own figures for its four parts."""
    supply, detail = brazil.supply_table(20), brazil.use_table(68)
    codes = ["5800", "5980", "6100", "6280"]
    names = [f"{code}: {brazil.industries()[code]}" for code in codes]
    lines = {row[0]: [row[detail[0].index(code)] for code in codes] for row in detail[2:]}
    named = brazil.FINAL_USES | brazil.MARGINS | brazil.PRODUCT_TAXES | {row[0]: row[1] for row in detail[2:]}
    icms, costs = supply[0].index("ICMS"), ("D11", "D12", "D29", "D39", "B3G", "B2G", "EMP")
    given = {
        "Supply": supply,
        "Use": brazil.use_table(20),
        "NoImports": "P6: Exports",
        "Model": "D",
        "TaxesBy": inputs.PROPORTION,
        "Weights": [[named.get(cell, cell) for cell in row] for row in brazil.valuation_weights()],
        "Parent": f"J: {brazil.industries(20)['J']}",
        "Parts": list(zip(names, lines["P1"], strict=True)),
        "Costs": [["Input", *names], *([named[code], *lines[code]] for code in costs)],
        "Layer": [["Product", brazil.PRODUCT_TAXES["ICMS"]], *([row[1], row[icms]] for row in supply[2:])],
        "LayerWeights": [[named["P52"], named["P6"]], [0.0, 0.0]],
        "Schedule": [[0.0, 0.12], [10_000.0, 0.2], [50_000.0, 0.3]],
        "Caption": f"Brazil {brazil.YEAR}, estimated table",
        "Unit": "million reais",
    }
    notes = [
        "The supply and use tables are IBGE's, and so are the output, value added and jobs of the four parts of "
        "information and communication. Everything calculated from them is an estimate.",
        "The two tax sheets show no result, because neither IBGE's tables nor the paper print a wage survey or "
        "company accounts. The schedule on the sheet Wage data is the paper's, for Russia in 1995.",
    ]
    return Filling(given, 20, notes, [brazil.SOURCE], sources.BRAZIL_CAVEAT)


@Template("table-compilation", "From supply and use to a symmetric table; splitting; wage and profit tax", _example)
def build(filling: Filling, sectors: int | None) -> Book:
    size = max(sectors, filling.sectors) if sectors else filling.sectors + _SPARE
    room = Room(size, size) if sectors or filling.sectors else ROOM
    book = Book(
        "Compiling an input-output table",
        "A balanced symmetric table from supply and use tables: how it was made, what balancing moved, and how far it "
        "can be trusted.",
        steps=[
            "Paste the supply table into the sheet Supply and the use table into the sheet Use, whole, with labels.",
            "If the office publishes matrices of margins, taxes or imports, paste them into the sheets of those names. "
            "For a benchmark year's, paste that year's use table into the sheet Benchmark too.",
            "On the sheet Choices, say how taxes are placed: by their matrices, by the sheet VAT rates, or in "
            "proportion. Choose the model, and give the country, the year and the unit.",
            "Read the Summary. The table is on the sheet Symmetric, and the steps to it are among the workings.",
            "To split a sector, fill in the sheet Parts. To split a margin or tax with it, fill in the sheet Layer.",
            "For the taxes on wages and profits, fill in the sheets Wage data and Profit data. They stand alone.",
        ],
        sources=[f"Method: {sources.COMPILATION_PAPER} Models A to D: Eurostat Manual (2008)."],
        notes=[" ".join(["What has no matrix is spread by rule.", *layers.RULE_ERROR])],
        filling=filling,
    )
    book.caution_lines = 4 if filling.inputs else 7
    book.workings("Workings", "Cells that the formulas use", (24,))
    steps = Steps(book, cuts=not filling.inputs)  # a filled workbook has little spare room
    inputs.add_sheets(book, steps, room)
    balance = chain.add(book, steps, room)
    listed = results.sectors(book, room)
    spread = layers.add(book)
    results.balancing(book, balance)
    split.sector(book, steps, room, listed)
    split.valuation(book, steps, room, spread)
    chain.table_checks(book)
    book.find(f"`TRIM({taxes.wages(book, room.industries)}&{taxes.profits(book, room.industries)})`")
    layers.mark_estimates(book)
    book.arrange("Largest", "Layers", "Balancing", "Symmetric", "Sectors", "Basic prices", "Domestic", "Balanced")
    return book
