"""The kit that gives every workbook one look, and saved values that cannot drift from its formulas.

A template states its content, each sheet from the top down::

    book = Book("Title", "What it answers.", steps=["Paste ..."], filling=Filling({"Data": rows}))
    book.sheet("Data", "The table", "What to paste.", kind="input").paste_area("Data", (200, 50), "a table")
    choices = book.sheet("Choices", "Choices", widths=(34, 32, 66), kind="input")
    choices.captions()  # the names Caption and Unit
    choices.setting("Show sectors by", "Labels", "Help.", "name", ["code", "name"])
    sheet = book.sheet("Effects", "Effects by sector", captioned(f"Type I, in {UNIT}."), (50, 12))
    effects = sheet.result("Effects", call(ioxl.iomult, "Data", labels=Formula("Labels")), (151, 7))
    book.check("Label", "formula that must hold", "What to do.", when="COUNTA(Data)>0")
    book.find(f"The effect is {fixed(effects.cell(1, 4), 2)} in `{effects.cell(1)}`.")
    book.show(Chart("bar", "Title", names, {"Total": values}), captioned("Type I."))

The kit adds the Summary, with the findings, the chart and the cautions; Start, with the steps, notes and sources; and
Checks. Sheets are ordered and coloured by ``kind``, and only the Summary and the results print. Type stays at 8 points
with up to 114 characters of column widths upright, or 160 on their side. Spare room prints if it holds formulas or
borders, so leave it to one ``result``, or to ``columns``.

What recurs in several workbooks is in ``ioxl.books.sections``.
"""

from ioxl.books.kit.areas import Area, Offer
from ioxl.books.kit.book import Book, Filling
from ioxl.books.kit.calls import call
from ioxl.books.kit.charts import Chart
from ioxl.books.kit.formulas.evaluator import Formula
from ioxl.books.kit.phrases import UNIT, captioned, live
from ioxl.books.kit.sheet import Sheet

__all__ = ["UNIT", "Area", "Book", "Chart", "Filling", "Formula", "Offer", "Sheet", "call", "captioned", "live"]
