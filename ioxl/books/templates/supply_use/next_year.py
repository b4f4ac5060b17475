"""Next year's file, started from the saved values of this year's."""

from pathlib import Path
from typing import Any

from ioxl.books.kit import Filling
from ioxl.books.kit.checks import PROBLEM, TO_DO
from ioxl.books.templates.supply_use.inputs import LAST_YEARS
from ioxl.errors import InputError
from ioxl.files import open_workbook, read_cells

_KEPT = ("SupplyErrors", "UseErrors", "SupplyPriceErrors", "UsePriceErrors", "FinalUseGroups")
_KEPT_CELLS = ("Unit", "Step", "BothPrices")
_RESULTS = ("Status", "BalancedSupply", "BalancedUse", "GdpThisYear", "VolumeGdp", "LastGdp")
Rows = list[list[Any]]


def start_from(last: Path) -> Filling:
    """The balanced tables become those to start from. Totals, sources, prices and the journal are each year's own."""
    with open_workbook(last) as book:
        if "balancedsupply" not in book.names:
            raise InputError("it is no supply-use workbook. Give last year's, filled in and saved.")
        names = (*_RESULTS, *_KEPT, *_KEPT_CELLS, "ThisYear", "Earlier")
        saved = {name: _trimmed(read_cells(book, name)) if name.casefold() in book.names else [] for name in names}
    status, gdp = str(saved["Status"][0][0]), saved["GdpThisYear"]
    if status.startswith((TO_DO, PROBLEM)) or not gdp:
        raise InputError(f"{last.name} is not finished. Open it, clear this message, and save it: {status}")
    supply, use, year = saved["BalancedSupply"], saved["BalancedUse"], int(saved["ThisYear"][0][0])
    given: dict[str, Any] = {"Supply": supply, "Use": use, "ThisYear": year + 1, "PastedAre": LAST_YEARS}
    given |= {name: rows for name in _KEPT if (rows := saved[name])}
    given |= {name: rows[0][0] for name in _KEPT_CELLS if (rows := saved[name])}
    if volume := [row[1] for row in saved["VolumeGdp"] if row[0] == "GDP by production"]:
        before = [[year - 1, row[1]] for row in saved["LastGdp"] if row[0] == "GDP by production"]
        given["Earlier"] = [*(saved["Earlier"] or before), [year, gdp[0][0], *volume]]
    return Filling(given, max(len(supply), len(use[0])), [f"The tables to start from are those of {year}, balanced."])


def _trimmed(rows: Rows) -> Rows:
    rows = [[None if cell in ("", "#N/A") else cell for cell in row] for row in rows]
    rows = [row for row in rows if any(cell is not None for cell in row)]
    width = max((k + 1 for row in rows for k, cell in enumerate(row) if cell is not None), default=0)
    return [row[:width] for row in rows]
