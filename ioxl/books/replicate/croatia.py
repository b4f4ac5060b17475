"""The two Croatian input-output papers, from the office's own table."""

from collections.abc import Sequence
from typing import Any

import ioxl
from ioxl.books import sources
from ioxl.books.kit import Filling, call
from ioxl.books.kit.phrases import dashed, quoted
from ioxl.books.replicate.comparison import Figure, Summary
from ioxl.books.replicate.gaps import ICT, TAXES
from ioxl.books.sections.allocation import allocation
from ioxl.books.sections.choices import HOUSEHOLD_LINES
from ioxl.books.sections.effects import effects
from ioxl.books.sections.extraction import group_loss
from ioxl.books.sections.table import table_sheet
from ioxl.books.templates import sector_extraction, tax_linkages
from ioxl.cells.grid import label_text
from ioxl.data import printed
from ioxl.errors import InputError
from ioxl.sheet.call import evaluate

Rows = Sequence[Sequence[Any]]

FITTED = (
    "The ICT shares of wholesale (3.8%), publishing (9.3%) and repair (51.9%) are not published. They were fitted to "
    "the paper's figures for 2010, so the match there is not an independent test."
)
_TAXES_NOTE = "Taxes by sector are not published: they are the paper's printed direct effects times output."
_CLOSURE_NOTE = (
    "Household consumption is divided by total household spending at purchasers' prices. The paper does not say so, "
    "but other totals miss its induced effects."
)
_HOUSEHOLDS = ("D1", "P3_S14", "TOT_CA")
_MODEL: dict[str, Any] = dict(zip(("income", "consumption", "household_total"), map(quoted, _HOUSEHOLDS), strict=True))
_DEMAND = ("P3_S14", "P3_S15+P3_S13", "P5", "P6")
_SECTORS = 65  # the papers leave out the last, U, which is all but empty


def find_table(rows: Rows) -> Rows:
    """Table 1800 among the eight on the office's sheet: from its title to its output row."""
    firsts = [label_text(row[0]) if row else "" for row in rows]
    top = next((k for k, text in enumerate(firsts) if text.startswith("1800")), len(rows))
    bottom = next((k for k in range(top, len(rows)) if firsts[k] == "P1"), None)
    wanted = "Give the Croatian Bureau of Statistics' workbook of supply, use and input-output tables for 2010."
    if bottom is None:
        raise InputError(f"The file has no table whose title starts with 1800 and whose last row is P1. {wanted}")
    table = rows[top : bottom + 1]
    codes = [str(row[0]).replace("-", "_") for row in evaluate("IOLINE", [table, "P1"])[1:]]
    if codes != [*(f"CPA_{sector.code}" for sector in printed.tax_effects()), "CPA_U"]:
        raise InputError(f"Table 1800 of the file does not have the papers' {_SECTORS} products. {wanted}")
    return table


def _line(table: Rows, code: str) -> list[float]:
    return [float(row[1]) for row in evaluate("IOLINE", [table, code])[1:]]


def compare(summary: Summary, table: Rows) -> None:
    summary.paper("Tax linkages", TAXES, sources.TAX_PAPER)
    paper = printed.tax_effects()
    table_sheet(summary.book, (0, 0), f"Croatia 2010. {sources.CROATIA}", "workings")
    work = summary.work("Output, the printed direct effects, and their product")
    formula = call(ioxl.ioline, "Table", quoted("P1"))
    output = work.result("CroatianOutput", formula, (_SECTORS + 1, 2), ("left", "n0"), label="Output")
    direct = "Direct effect", [*(sector.direct for sector in paper), 0], "input n3"
    paid = "Taxes", f"[{output.column(1, 1)}]*[Direct effect]", "n0"
    summary.book.define("Taxes", work.beside(output).table(_SECTORS, direct, paid, left=0)["Taxes"])
    _allocation(summary, table)

    work = summary.work("TAXMULT. U pays no tax, so it has no multipliers")
    formula = dashed(call(ioxl.taxmult, "Table", "Taxes", **_MODEL))
    ours = effects(work, "TaxEffects", formula, _SECTORS, label="TAXMULT")
    parts, multipliers = [], []
    for r, sector in enumerate(paper):
        for c, name in enumerate(("indirect", "induced", "total"), 2):
            parts.append(Figure(f"{sector.code}, {name} effect", getattr(sector, name), ours.cell(r, c), 0.001))
        for c, name, theirs in ((5, "I", sector.type_1), (6, "II", sector.type_2)):
            multipliers.append(Figure(f"{sector.code}, type {name}", theirs, ours.cell(r, c), 0.003 * theirs))
    how = f"{_TAXES_NOTE} {_CLOSURE_NOTE} Allowed: the last printed digit, since the input is rounded to it too."
    summary.table("Table 2, effects", how, 3, parts)
    how = "The same inputs. Allowed: 0.3%, since each is divided by a direct effect that is rounded to three decimals."
    summary.table("Table 2, multipliers", how, 3, multipliers)
    _extraction(summary)


def _allocation(summary: Summary, table: Rows) -> None:
    given = {"table": "Table", "demand": _DEMAND}
    arguments = given | {"taxes": ["D21_M_D31", "D29_M_D39"], "final_taxes": quoted("D21_M_D31")}
    ours = allocation(summary.work("TAXALLOC"), "Allocation", 2, len(_DEMAND), arguments, label="TAXALLOC")
    work, formula = summary.work("TAXALLOC, all taxes on production"), call(ioxl.taxalloc, **given, taxes="Taxes")
    every = work.result("AllTaxes", formula, (3, 6), ("left", "n0"), label="All taxes").row(1, 1).cells()
    columns = [*(name.lower() for name in tax_linkages.COMPONENTS), "total"]
    amounts, shares = [], []
    for borne, (tax, row) in zip((*ours.taxes, ours.on_final_demand), printed.TAX_ALLOCATION.items(), strict=True):
        cells = borne.cells()
        for name, theirs, cell in zip(columns, row, cells, strict=True):
            amounts.append(Figure(f"{tax}: {name}", theirs, f"{cell}/1000", 1))
        for name, share, cell in zip(columns, printed.TAX_ALLOCATION_STRUCTURE[tax], cells, strict=False):
            shares.append(Figure(f"{tax}: {name}", share, f"100*{cell}/{cells[-1]}", 0.1))
    how = "From the office's own rows, in the open model. Allowed: the last printed digit."
    summary.table("Table 1, three published taxes, million kuna", how, 0, amounts)
    summary.table("Table 1, their structure, per cent", how, 1, shares)
    produced = evaluate("TAXALLOC", [table, "P1", [list(_DEMAND)]])[1][1:]
    figures = [
        Figure(f"Total taxes on production and inputs: {name}", theirs, f"{cell}/1000", 0.0005 * float(level) / 1000)
        for name, theirs, cell, level in zip(columns, printed.TAXES_ON_PRODUCTION, every, produced, strict=True)
    ]
    how = f"{_TAXES_NOTE} Allowed: half their last digit, times the output that the component calls for."
    summary.table("Table 1, all taxes on production, million kuna", how, 0, figures)


def _extraction(summary: Summary) -> None:
    summary.paper("Extraction", ICT, sources.EXTRACTION_PAPER)
    work = summary.work("The ICT sectors. The three shares below 1 are fitted")
    sectors, shares = work.rows(list(printed.ICT_SHARES.items()), "input").columns()
    arguments = _MODEL | {"table": "Table", "sectors": sectors, "factors": quoted("B1G"), "shares": shares}
    lost = group_loss(summary.work("IOEXTRACT"), "Loss", 1, arguments, label="IOEXTRACT")
    figures = [
        Figure(f"{measure}: {effect.lower()}", theirs, f"{ours.cell(r)}/10^6", 0.002 * theirs)
        for ours, (measure, row) in zip(lost, printed.ICT_EFFECTS.items(), strict=True)
        for r, (effect, theirs) in enumerate(zip(sector_extraction.EFFECTS, row, strict=True))
    ]
    title = "Table 1 for 2010, billion kuna (three shares fitted)"
    summary.table(title, f"{FITTED} Allowed: 0.2%.", 2, figures)


def companions(table: Rows) -> dict[str, bytes]:
    """The two templates, filled so that they give the papers' own tables."""
    inputs = {"Table": table, "Caption": "Croatia 2010", **dict(zip(HOUSEHOLD_LINES, _HOUSEHOLDS, strict=True))}
    croatia = Filling(inputs, sources=[sources.CROATIA])
    lines = zip(printed.tax_effects(), *(_line(table, code) for code in ("P1", "D21_M_D31", "D29_M_D39")), strict=False)
    direct = [sector.direct * output - products - other for sector, output, products, other in lines]
    taxes = croatia.more(
        {
            "Amounts_1": [[*direct, 0.0]],
            "TaxLines": (None, None, None, "D21_M_D31", "D29_M_D39"),
            "TaxNames": ("Social contributions, income and profit tax together", *tax_linkages.TAXES[1:]),
            "Demand": _DEMAND,
            "FinalTaxes": "D21_M_D31",
            "Unit": "million kuna",
            "Divisor": 1000,
        },
        f"{_TAXES_NOTE} What the table's two tax rows leave of that is on the first row of the sheet Taxes. It "
        "includes profit tax, so the labour share of Table 3 is higher than the paper's.",
        _CLOSURE_NOTE,
        caveat="Direct taxes are inferred from the paper's rounded figures.",
    )
    ict = croatia.more(
        {
            "ValueAddedLine": "B1G",
            "GroupName": "the ICT sector",
            "Extracted": {code: None if share == 1 else share for code, share in printed.ICT_SHARES.items()},
            "TableYear": 2010,
            "Unit": "billion kuna",
            "Divisor": 1_000_000,
            "TableUnit": "thousand kuna",
        },
        *(FITTED, _CLOSURE_NOTE, "Jobs by sector, and the years after 2010, are not in the office's file."),
        caveat="Three of the ICT shares are fitted to the paper's figures.",
    )
    return {
        "tax-linkages": tax_linkages.build(taxes).to_bytes(),
        "sector-extraction": sector_extraction.build(ict, years=6).to_bytes(),
    }
