"""A supply and a use table as one set of identities.

Each identity says that some cells of supply add up to some cells of use: a product's supply and its uses, an industry's
output and its inputs, a margin and nothing (Eurostat Manual 2008, chapter 8).
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ioxl.arrays import Floats, Indices, Mask

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix

NONE = -1  # in place of an identity, for a line that is in none


class Role:
    """What a row or a column holds. Plain numbers, so that an array can hold them."""

    PRODUCT = 0
    INDUSTRY = 1
    FINAL_USE = 2
    IMPORTS = 3  # columns of supply; negative columns of use; or a row of a domestic use table
    MARGIN = 4
    TAX = 5  # on products: columns of supply, or rows of a use table at basic prices
    ADJUSTMENT = 6  # rows such as CIF/FOB and purchases abroad, and inputs that are wholly imported
    VALUE_ADDED = 7  # in a symmetric table, any primary input that is not known to be imports
    # The lines that do not count.
    TOTAL = 8
    OUTPUT = 9
    MEMO = 10  # "of which" lines, jobs, ratios, line numbers
    UNUSED = 11  # it holds no figure, or the user has left it out

    SPENDING = (IMPORTS, TAX, ADJUSTMENT)  # the rows of use that are bought, as the products are


@dataclass(frozen=True, eq=False)
class Side:
    """One of the two tables, with no totals. The products are its first rows, and the industries its first columns."""

    values: Floats
    rows: Indices  # roles
    columns: Indices
    row_identities: Indices
    column_identities: Indices

    @property
    def flows(self) -> Floats:
        """Each column's sum without value added, and without adjustments that only one of the tables makes."""
        is_stray = (self.rows == Role.ADJUSTMENT) & (self.row_identities == NONE)
        return self.values.sum(axis=0, where=((self.rows != Role.VALUE_ADDED) & ~is_stray)[:, None])


@dataclass(frozen=True, eq=False)
class Accounts:
    supply: Side
    use: Side
    products: int
    industries: int
    priced: Mask  # the columns of supply that the products' uses include: all of them, at purchasers' prices
    identities: int

    def with_cells(self, cells: Floats) -> "Accounts":
        """The reverse of ``cells``: the same identities over other figures."""
        supply, use = self.supply.values, self.use.values
        return self.holding(cells[: supply.size].reshape(supply.shape), cells[supply.size :].reshape(use.shape))

    def holding(self, supply: Floats, use: Floats) -> "Accounts":
        return replace(self, supply=replace(self.supply, values=supply), use=replace(self.use, values=use))

    @property
    def cells(self) -> Floats:
        """Supply row by row, then use."""
        return np.concatenate([self.supply.values.ravel(), self.use.values.ravel()])

    @property
    def is_flow(self) -> Mask:
        """The ``cells`` of products by industries."""
        return np.append(*(np.outer(side.rows == Role.PRODUCT, side.columns == Role.INDUSTRY) for side in self.sides))

    def side(self, table: str) -> Side:
        return self.supply if table == "supply" else self.use

    def places(self, table: str, rows: ArrayLike, columns: ArrayLike) -> Indices:
        """Where these rows by these columns of ``"supply"`` or ``"use"`` lie among ``cells``."""
        start = self.supply.values.size * (table == "use")
        return start + np.add.outer(np.multiply(rows, len(self.side(table).columns)), columns).ravel()

    def product_totals(self) -> tuple[Floats, Floats]:
        """Each product's supply, valued as its uses are, and its uses."""
        return self.supply.values[: self.products] @ self.priced, self.use.values[: self.products].sum(axis=1)

    @cached_property
    def matrix(self) -> "csr_matrix":
        """A, identities by cells, with ``A @ cells`` each identity's supply less its use."""
        from scipy.sparse import csc_matrix

        members = [
            np.stack(np.broadcast_arrays(s.row_identities[:, None], s.column_identities), -1) for s in self.sides
        ]
        members[0][:, ~self.priced, 0] = NONE
        lines = np.concatenate([member.reshape(-1, 2) for member in members], dtype=np.int32)
        is_in = lines != NONE
        starts = np.concatenate([[0], np.cumsum(is_in[:, 0].astype(np.int32) + is_in[:, 1])])
        signs = np.where(np.arange(starts[-1]) < starts[self.supply.values.size], 1.0, -1.0)
        return csc_matrix((signs, lines[is_in], starts), shape=(self.identities, len(lines))).tocsr()

    def gaps(self) -> tuple[Floats, Floats]:
        """``A @ cells``, and the same without any sign. It does not need A."""

        def sums(values: Floats, side: Side, in_rows: Mask) -> Floats:
            lines = np.concatenate([side.row_identities, side.column_identities]) + 1
            totals = np.concatenate([values @ in_rows.astype(float), values.sum(axis=0)])
            return np.bincount(lines, totals, self.identities + 1)[1:].astype(float)

        parts = [(self.supply, self.priced), (self.use, np.ones(len(self.use.columns), dtype=bool))]
        supply, use = (sums(side.values, side, in_rows) for side, in_rows in parts)
        return supply - use, np.sum([sums(np.abs(side.values), side, in_rows) for side, in_rows in parts], axis=0)

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.supply, self.use

    @property
    def has_final_uses(self) -> bool:
        return len(self.use.columns) > self.industries

    @property
    def output(self) -> Floats:
        """By industry; or in all, if supply has only each product's output."""
        return self.supply.values[:, : np.count_nonzero(self.supply.columns == Role.INDUSTRY)].sum(axis=0)

    def lacks(self, role: int) -> bool:
        """Whether supply has imports or taxes that use shows nowhere, so that its columns fall short of spending."""
        left_out = (self.supply.columns == role) & ~self.priced
        return bool(
            self.supply.values[:, left_out].any() and role not in self.use.rows and role not in self.use.columns
        )

    def layer(self, role: int) -> float:
        """All imports, or all taxes on products: supply's columns, and the rows of use that supply lacks."""
        rows = self.use.rows == role
        if role in self.supply.columns:
            # Without final uses no row has an identity, and all are taken for parts of supply's.
            rows &= (self.use.row_identities == NONE) & self.has_final_uses
        return float(self.supply.flows[self.supply.columns == role].sum() + self.use.values[rows].sum())
