"""What each of a table's buyers takes of each product, from domestic output and from imports."""

from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.cutting import cut_block
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.pairing import pair
from ioxl.compilation.accounts import Role
from ioxl.compilation.valuation import imports_beside
from ioxl.economy.incidence import Baskets
from ioxl.errors import InputError, amount
from ioxl.functions.model import Model
from ioxl.functions.policy.final_uses import IMPORTED, columns_called, columns_in, rows_called
from ioxl.functions.policy.market import market_of
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.gate import admit
from ioxl.shapes.lists import cut_list
from ioxl.shapes.over import Over
from ioxl.tables.supply_use.layers import laid_over
from ioxl.tables.table import Fault, Table
from ioxl.tables.tolerance import BALANCED

_OTHER_IMPORTS = 0.25  # of the table's: purchases abroad and CIF/FOB explain a smaller gap, and other units a larger


@dataclass(frozen=True)
class ImportsBeside(Shape):
    """Imports by the sectors of ``table`` (n), from a supply table or a list; or a table of them (n x columns)."""

    def read(self, value: object, name: str, call: Call) -> Floats:
        table: Table = call["table"]
        sectors, columns = Over.sectors(table), table.columns
        if cut_list(value, name, sectors).shape[1] == 1:
            return ByLine("", missing=0.0).along(value, name, sectors).values[0]
        block = cut_block(value, name, strict=False)
        if any(map(words.EXPORTS, block.columns)):
            imports = np.zeros((len(sectors), len(columns.labels)))
            imports[:, columns.counted] = laid_over(block, table.block.take(table.rows.sectors, columns.counted))
            return imports
        market = market_of(block, table, is_valued=False)
        return market.by_sector(market.supply.imports[:, None], "supply has imports of")[:, 0]


@dataclass(frozen=True, eq=False)
class Purchases:
    """Products by the table's columns in ``places``: its sectors, then its final uses."""

    table: Table
    places: list[int]
    domestic: Floats
    imported: Floats
    is_export: Mask
    lacks_imports: bool = False  # the table shows imports, and nothing says of which products they are
    is_total: bool = False  # the table's flows include the imports
    is_estimate: bool = False  # only the imports' totals are known, by product and by buyer

    @property
    def inputs(self) -> Floats:
        """The sectors' own. Imports of unknown products are taken to be of those that the sector buys at home."""
        size = len(self.domestic)
        if not self.lacks_imports:
            return self.domestic[:, :size] + self.imported[:, :size]
        bought, imports = self.table.purchases, _imports_by_use(self.table, self.places)[:size]
        return self.domestic[:, :size] * (1 + np.divide(imports, bought, out=np.zeros(size), where=bought > 0))

    def at_home(self, output: Floats) -> Floats:
        """Final purchases at home. They are what output leaves, since the table need not show them all."""
        size, total = len(output), self.domestic + self.imported
        return output + self.imported.sum(axis=1) - total[:, :size].sum(axis=1) - total @ self.is_export

    def baskets(self, found: Vectors) -> Baskets:
        """The table's own columns gain their imports. Any other basket holds imports, as final uses at home do."""
        columns, total = columns_in(self.table, found, self.places), self.domestic + self.imported
        is_final = (np.arange(len(self.places)) >= len(total)) & ~self.is_export
        made, bought = np.maximum(self.domestic, 0) @ is_final, np.maximum(self.imported, 0) @ is_final
        domestic_share = np.divide(made, made + bought, out=np.ones(len(made)), where=bought > 0)
        # Among typed baskets, one that equals a column is their sum, and is valued as they are.
        are_columns = bool(found.named) or columns.any(axis=1).all()
        baskets = []
        for label, values, own in zip(found.headings, found.values, columns, strict=True):
            if own.any() and (are_columns or not own[~self.is_export].any()):
                baskets.append((self.domestic @ own, total @ (own * ~self.is_export), total @ own))
            elif words.EXPORTS(label):
                baskets.append((values, 0 * values, values))
            else:
                baskets.append((values * domestic_share, values, values))
        return Baskets(*np.swapaxes(baskets, 0, 1))


def purchases_of(model: Model, supply: Floats | None) -> Purchases:
    """From the table's own imports by product if it has them, and else from ``supply``."""
    table = model.accounts
    deducted, exports = columns_called(table, vocabulary.is_imports), columns_called(table, words.EXPORTS)
    places = [column for column in table.columns.counted if column in exports or column not in deducted]
    flows = table.checked(table.rows.sectors.tolist(), places) * table.columns.signs[places]
    is_export, size = np.isin(places, exports), len(flows)
    given = supply[:, places] if supply is not None and supply.ndim > 1 else _printed_imports(table, places)
    excess = flows.sum(axis=1) - model.economy.output
    shown = [finding for finding in model.table.findings if finding.fault == Fault.IMPORTS]
    if model.has_output and excess.sum() > (BALANCED if shown else IMPORTED) * model.economy.output.sum():
        imported = _within(flows, np.maximum(excess, 0), is_export) if given is None else given
        if supply is not None and supply.ndim > 1:
            _check_same_imports(imported.sum(), np.maximum(excess, 0).sum())
        return Purchases(table, places, flows - imported, imported, is_export, is_total=True)
    admit(shown)  # imports under a label that does not say so
    by_use = _imports_by_use(table, places)
    if supply is not None and supply.any() and (given is None or (supply.ndim > 1 and model.has_output)):
        model.require_output("supply")
        is_blank = np.arange(len(places)) >= (size if by_use.any() else 0)
        is_blank &= not by_use[size:].any()
        _check_same_imports(supply.sum(), by_use.sum(), is_blank.any() * model.economy.output.sum())
        if given is None:
            spread = imports_beside(flows, supply, np.where(is_blank & ~is_export, np.nan, by_use))
            return Purchases(table, places, flows, spread, is_export, is_estimate=True)
    imported = np.zeros(flows.shape) if given is None else given
    return Purchases(table, places, flows, imported, is_export, given is None and bool(by_use.any()))


def _imports_by_use(table: Table, places: list[int]) -> Floats:
    return table.block.numbers[np.ix_(rows_called(table, Role.IMPORTS), places)].sum(axis=0)


def _printed_imports(table: Table, places: list[int]) -> Floats | None:
    """From a table that has a row of imports for each product."""
    rows = rows_called(table, Role.IMPORTS)
    found = pair(table.sectors, table.rows.labels.take(rows)).places if len(rows) >= len(table.sectors) else {}
    if len(found) < len(table.sectors):
        return None
    return table.block.numbers[np.ix_([rows[found[sector]] for sector in range(len(found))], places)]


def _within(flows: Floats, imports: Floats, is_export: Mask) -> Floats:
    """Each buyer at home imports the same share of a product. Imports beyond all use at home are re-exported."""
    home, abroad = (np.maximum(flows, 0) * own for own in (~is_export, is_export))
    kept = np.minimum(imports, home.sum(axis=1))
    parts = ((home, kept), (abroad, imports - kept))
    return np.sum([uses * (own / np.maximum(uses.sum(axis=1), 1e-300))[:, None] for uses, own in parts], axis=0)


def _check_same_imports(given: float, shown: float, most: float = 0.0) -> None:
    """They may reach ``most`` where the table shows only some buyers' imports."""
    if not (1 - _OTHER_IMPORTS) * shown <= given <= max((1 + _OTHER_IMPORTS) * shown, most):
        raise InputError(
            f"supply has imports of {amount(given)}, and table has {amount(shown)}. Give the imports of every product, "
            "for the table's year and in its units: the supply table or the table of imports, and no other."
        )
