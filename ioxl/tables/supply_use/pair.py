"""A supply table and its use table, with the identities that they are meant to meet. They need not meet them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ioxl.arrays import Floats, Indices
from ioxl.cells.labels.axis import Axis
from ioxl.compilation.accounts import Accounts, Role
from ioxl.errors import quote
from ioxl.tables.table import Finding, Table
from ioxl.tables.tolerance import BALANCED, DRAFT

TABLES = ("supply", "use")
IDENTITY_NOUNS = {Role.PRODUCT: "product", Role.INDUSTRY: "industry", Role.MARGIN: "margin"}  # any other is a row
MOST = 0.5  # of the lines: an identity that holds in fewer is not one that these tables claim


@dataclass(frozen=True, eq=False)
class Pair:
    """``accounts`` has the lines of both tables that count, with their signs applied and the sectors in one order."""

    supply: Table
    use: Table
    accounts: Accounts
    identities: Axis  # what each is called: after its product, industry, margin, tax or adjustment
    identity_roles: Indices
    has_value_added: bool  # all of it
    findings: tuple[Finding, ...] = ()
    is_labelled: bool = True  # whether both tables came with their products' labels

    @property
    def has_industries(self) -> bool:
        """Whether supply has them, and not only each product's output."""
        return len(self.supply.columns.sectors) == len(self.use.columns.sectors)

    @property
    def is_whole(self) -> bool:
        """Whether the balances leave no room for imports or taxes that neither table shows."""
        supply, use = (side.values for side in self.accounts.sides)
        p, n, output = self.accounts.products, self.accounts.industries, self.accounts.output.sum()
        is_supplied = use[:p].sum() <= (1 + DRAFT) * supply[:p].sum()
        is_shown = self.accounts.has_final_uses or Role.IMPORTS in self.accounts.supply.columns
        return self.has_value_added and is_shown and is_supplied and bool(use[:, :n].sum() >= (1 - DRAFT) * output)

    @property
    def tables(self) -> tuple[Table, Table]:
        return self.supply, self.use

    def table(self, name: str) -> Table:
        return self.supply if name == "supply" else self.use

    @cached_property
    def signs(self) -> Floats:
        """What turns the accounts' cells into the figures that are printed, and back."""
        return np.concatenate([table.signs.ravel() for table in self.tables])

    def where(self, cell: int, style: str | None = None) -> tuple[str, str, str]:
        """The table, row and column of one of the accounts' cells."""
        first = self.accounts.supply.values.size
        table = self.tables[cell >= first]
        row, column = divmod(cell - first * (cell >= first), len(table.columns.counted))
        return TABLES[cell >= first], table.rows.names[row].shown(style), table.columns.names[column].shown(style)

    def identity_name(self, identity: int) -> str:
        return f"{IDENTITY_NOUNS.get(self.identity_roles[identity], 'row')} {quote(self.identities[identity].text, 20)}"

    @property
    def products(self) -> Axis:
        return self.use.sectors

    @property
    def unit(self) -> float:
        """The last printed digit of the coarser table."""
        return max(self.supply.tolerance.unit, self.use.tolerance.unit)

    def industry_gaps(self) -> Floats | None:
        """Inputs with value added, or else the output in use, less the output in supply; None without either."""
        output, gaps, terms = self.supply.purchases, None, self.accounts.products
        if not self.has_industries:
            return None
        if self.use.rows.accounts:
            gaps = self._gaps(self.accounts.use.values[:, : len(output)].sum(axis=0), output, terms)
            gaps = gaps if np.mean(gaps[output != 0] == 0) >= MOST else None  # or only some of the inputs are there
        if self.use.output_line is not None and (gaps is None or not gaps.any()):
            return self._gaps(self.use.line(self.use.output_line), output, terms)
        return gaps

    def basic_gaps(self) -> tuple[Floats | None, Floats | None]:
        """Each product's uses less its supply at basic prices, and the imports in that supply if they fit better.

        The gaps are None without final uses.
        """
        (supply, use), p = self.accounts.sides, self.accounts.products
        if not self.accounts.has_final_uses:
            return None, None
        uses, imports = use.values[:p].sum(axis=1), supply.values[:p, supply.columns == Role.IMPORTS].sum(axis=1)
        without, including = (self._gaps(uses, self.supply.sales + own, len(use.columns)) for own in (0, imports))
        return (including, imports) if np.count_nonzero(including) < np.count_nonzero(without) else (without, None)

    def _gaps(self, found: Floats, wanted: Floats, terms: int) -> Floats:
        """``found - wanted``, or zero within the rounding of the coarser table."""
        agree = [table.tolerance.agree(wanted, found, 2 * terms, BALANCED) for table in self.tables]
        return np.where(np.any(agree, axis=0), 0.0, found - wanted)
