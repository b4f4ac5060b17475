"""A supply table beside a symmetric one: what each product's price is made of, and which sectors make it."""

import re
from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.cutting import cut_block
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.pairing import pair
from ioxl.cells.labels.spelling import key
from ioxl.compilation.accounts import Role
from ioxl.compilation.valuation import is_margin
from ioxl.economy.spending import ProductSupply
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.compiling.spreading import no_suppliers
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.by_line import Vectors
from ioxl.shapes.gate import admit
from ioxl.tables.supply_use.supply import LAYERS, layers_of, sort_supply, unexplained, with_totals
from ioxl.tables.table import Table
from ioxl.tables.tolerance import BALANCED
from ioxl.tables.totals import outline

_NO_INDUSTRY = vocabulary.SUPPLY | words.OUTPUT | vocabulary.LAYER
_BY_PRODUCT = re.compile(r"(?i)product\W+(?:by|x|×)\W+product")
_NEARER = 2  # times: beside another year's supply table, neither side's output fits so much better
_NEGLIGIBLE = 1e-9  # of all supply: the tokens that offices put in empty cells


@dataclass(frozen=True, eq=False)
class Market:
    """``shares`` (sectors x products) is the part of each product's domestic output that each sector makes."""

    products: Axis
    supply: ProductSupply
    shares: Floats

    def check_is_sold(self, found: Vectors) -> None:
        supply = self.supply
        least = np.maximum(BALANCED * supply.output, _NEGLIGIBLE * supply.total.sum())
        for product in np.flatnonzero(found.values.any(axis=0) & (supply.total <= least))[:1].tolist():
            raise InputError(
                f"package buys {quote(self.products[product].text)}, of which supply has none at purchasers' prices. "
                "Spend on another product. Trade is bought as the margin on goods: list the goods at shop prices."
            )

    def by_product(self, demand: Floats) -> Floats:
        """Demand for the table's sectors (n) as demand for the products that they make (p)."""
        made = self.shares * self.supply.output
        output = made.sum(axis=1)
        return np.divide(demand, output, out=np.zeros(len(output)), where=output != 0) @ made

    def by_sector(self, domestic: Floats, need: str = "package needs domestic output of") -> Floats:
        """Demand for domestic products (p x k) as demand for the table's sectors (n x k)."""
        lost = ~self.shares.any(axis=0) & (np.abs(domestic) > _NEGLIGIBLE * np.abs(domestic).sum(axis=0)).any(axis=1)
        if lost.any():
            raise InputError(
                f"{need} {listing(self.products.take(np.flatnonzero(lost)).shown(), 2)}, "
                "which table lacks. Give table and supply the same products, under the same codes."
            )
        return self.shares @ domestic


@dataclass(frozen=True)
class SupplyBeside(Shape):
    """A supply table beside the symmetric one in the argument ``table``."""

    def read(self, value: object, name: str, call: Call) -> Market:
        return market_of(cut_block(value, name, strict=False), call["table"])


def market_of(matrix: Block, table: Table, is_valued: bool = True) -> Market:
    """The table's sectors may be the supply table's products or its industries. ``is_valued`` asks for its taxes."""
    if not (matrix.rows.labelled and matrix.columns.labelled and table.labelled):
        raise InputError(
            "supply and table are matched by their labels, and some are missing. Select both whole, with their codes "
            "or names, and supply with its columns of imports, margins and taxes."
        )
    matrix = matrix.take(outline(matrix).rows.sectors, None)
    down, across = (pair(table.sectors, axis).places for axis in (matrix.rows, matrix.columns))
    if not down and not across:
        raise InputError(
            f"supply has none of table's sectors ({listing(table.sectors.shown(), 2)}) as a product or an industry. "
            "Use the same codes or names in both."
        )
    by_product = _has_products(table, matrix, down, across)
    industries = sorted({*across.values(), *(_own_industries(matrix) if by_product else ())})
    buyers = np.flatnonzero(table.purchases > _NEGLIGIBLE * table.purchases.sum()).tolist()
    if not by_product and (lacking := [sector for sector in buyers if sector not in across]):
        raise InputError(
            f"supply has no column for {listing(table.sectors.take(lacking).shown(), 2)}, which table has, so that "
            "output would be missing from the products' prices. Give supply every industry, under table's labels."
        )
    supply = _parts(with_totals(sort_supply(matrix, range(len(matrix.rows)), industries)), is_valued)
    shares = np.zeros((len(table.sectors), len(matrix.rows)))
    if by_product:
        shares[list(down), list(down.values())] = 1
        shares += _printed_apart(table, shares, supply.output)
    else:
        made = matrix.checked(None, across.values()).T
        shares[list(across)] = np.divide(made, supply.output, out=np.zeros(made.shape), where=supply.output != 0)
    return Market(matrix.rows, supply, shares)


def _printed_apart(table: Table, shares: Floats, output: Floats) -> Floats:
    """Who makes a product that only supply has, such as trade margins: the sectors whose output exceeds their own
    product's, if by just that much in all."""
    apart = ~shares.any(axis=0) & (output > _NEGLIGIBLE * output.sum())
    excess = np.zeros(len(shares)) if table.printed_output is None else table.printed_output - shares @ output
    is_proved = apart.sum() == 1 and np.allclose([excess.sum(), np.abs(excess).sum()], output[apart], BALANCED, 0)
    return np.outer(excess.clip(0) / excess.clip(0).sum(), apart) if is_proved else np.zeros(shares.shape)


def _has_products(table: Table, supply: Block, down: dict[int, int], across: dict[int, int]) -> bool:
    """By the side that has more of the sectors, then plainly their output, then their spelling; else by the title."""

    def gap(side: Block, places: dict[int, int], others: dict[int, int]) -> float:
        """The median sector's, in any unit. An office may print some output, such as the margins', elsewhere."""
        made = side.numbers[np.ix_(list(places.values()), list(others.values()))].sum(axis=1)
        output = 0 * made if table.printed_output is None else table.printed_output[list(places)]
        both = (made > 0) & (output > 0)
        logs = np.log(made[both] / output[both])
        return float(np.median(np.abs(logs - np.median(logs)))) if logs.size else 0.0

    def likeness(axis: Axis, places: dict[int, int]) -> int:
        pairs = ((table.sectors[own], axis[other]) for own, other in places.items())
        return sum((key(a.code) == key(b.code)) + (key(a.name) == key(b.name)) for a, b in pairs)

    gaps = gap(supply, down, across), gap(supply.T, across, down)
    products = len(down), _NEARER * gaps[0] + BALANCED < gaps[1], likeness(supply.rows, down)
    industries = len(across), _NEARER * gaps[1] + BALANCED < gaps[0], likeness(supply.columns, across)
    return products > industries if products != industries else bool(_BY_PRODUCT.search(table.block.source.title))


def _own_industries(supply: Block) -> list[int]:
    """The first run of columns that are no totals, imports, margins or taxes, where no table names the industries."""
    found: list[int] = []
    for column, label in enumerate(supply.columns):
        if not (_NO_INDUSTRY(label) or words.is_total(label) or is_margin(supply.values[:, column])):
            found.append(column)
        elif found:
            break
    outputs = [column for column, label in enumerate(supply.columns) if (words.OUTPUT | words.JUST_TOTAL)(label)]
    return found or outputs[:1]  # only the columns right of the industries were selected


def _parts(supply: Table, is_valued: bool) -> ProductSupply:
    supply.block.checked(None, supply.columns.counted)
    admit(supply.findings)
    imports, margins, taxes = (layers_of(supply, supply.columns.having(role)) for role in LAYERS.values())
    for label in supply.columns.labels.take(unexplained(supply)):
        raise InputError(
            f"supply has the column {quote(label.text)}, which is no sector of table. If it is an industry, label it "
            'as table does. Otherwise head it "Imports", "Margins" or "Taxes", or leave it out.'
        )
    for column, line in zip(supply.columns.having(Role.MARGIN), margins, strict=True):
        if line.any() and not is_margin(line):
            raise no_suppliers(supply.columns.labels[column], line)
    if imports.sum() < 0:
        raise InputError(
            f"supply has imports of {amount(imports.sum())} in all. Print them as positive: they add to supply."
        )
    if not (supply.sales.any() and len(imports) and (len(margins) + len(taxes) or not is_valued)):
        lacking = "output" if not supply.sales.any() else "margins or taxes" if len(imports) else "imports"
        raise InputError(
            f"supply has no column of {lacking}. Select the whole supply table, products down: the industries, then "
            'columns headed "Imports", "Margins" and "Taxes". Zeros will do where there are none.'
        )
    return ProductSupply(supply.sales, imports.sum(axis=0), margins[margins.any(axis=1)], taxes.sum(axis=0))
