"""Next year's file, started from the saved values of this year's."""

from pathlib import Path
from typing import Any

from ioxl.books.kit import Filling
from ioxl.books.kit.checks import PROBLEM, TO_DO
from ioxl.books.templates.supply_use.inputs import LAST_YEARS
from ioxl.errors import InputError
from ioxl.files import read_range

_KEPT = ("SupplyErrors", "UseErrors", "SupplyPriceErrors", "UsePriceErrors", "FinalUseGroups")
_KEPT_CELLS = ("Unit", "Step", "BothPrices")
Rows = list[list[Any]]


def start_from(last: Path) -> Filling:
    """The balanced tables become those to start from. Totals, sources, prices and the journal are each year's own."""

    def named(name: str) -> Rows:
        try:
            rows = read_range(f"{last}#{name}")
        except InputError as error:
            if not last.is_file():
                raise
            raise InputError(f"{last.name} is no supply-use workbook that was filled in and saved: {error}") from None
        return _trimmed([[None if cell in ("", "#N/A") else cell for cell in row] for row in rows])

    def optional(name: str) -> Rows:
        try:
            return named(name)
        except InputError:
            return []

    status = str(named("Status")[0][0])
    supply, use, gdp = optional("BalancedSupply"), optional("BalancedUse"), optional("GdpThisYear")
    if status.startswith((TO_DO, PROBLEM)) or not gdp:
        raise InputError(f"{last.name} is not finished. Open it, clear this message, and save it: {status}")
    year = int(named("ThisYear")[0][0])
    given: dict[str, Any] = {"Supply": supply, "Use": use, "ThisYear": year + 1, "PastedAre": LAST_YEARS}
    given |= {name: rows for name in _KEPT if (rows := optional(name))}
    given |= {name: rows[0][0] for name in _KEPT_CELLS if (rows := optional(name))}
    if volume := [row[1] for row in optional("VolumeGdp") if row[0] == "GDP by production"]:
        before = [[year - 1, row[1]] for row in optional("LastGdp") if row[0] == "GDP by production"]
        given["Earlier"] = [*(optional("Earlier") or before), [year, gdp[0][0], *volume]]
    return Filling(given, max(len(supply), len(use[0])), [f"The tables to start from are those of {year}, balanced."])


def _trimmed(rows: Rows) -> Rows:
    rows = [row for row in rows if any(cell is not None for cell in row)]
    width = max((k + 1 for row in rows for k, cell in enumerate(row) if cell is not None), default=0)
    return [row[:width] for row in rows]
