"""One product's supply and uses in value, volume and price; or every product's gap."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.compilation.accounts import Accounts
from ioxl.errors import InputError
from ioxl.functions.yearly_round.arguments import GROUP, Use, WholeSupply
from ioxl.functions.yearly_round.examples import SUPPLY, USE, changed
from ioxl.functions.yearly_round.other_pairs import EarlierSupply, EarlierUse, VolumeSupply, VolumeUse, twins
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import EMPTY, report
from ioxl.shapes.names import Names
from ioxl.shapes.over import Over
from ioxl.tables.supply_use.pair import Pair
from ioxl.tables.table import Table

_NOISE = 1e-12  # of a product's amounts: a smaller gap is the arithmetic's


def _products(use: Table) -> Over:
    return Over.lines(use.rows, use.rows.sectors.tolist(), "product", "use")


@worksheet_function(
    GROUP,
    Example(
        {
            "supply": SUPPLY,
            "use": changed(USE, 1, 3, 132),
            "product": "Food",
            "earlier_supply": SUPPLY,
            "earlier_use": USE,
        },
        {(5, 0): "Total supply", (5, 2): 210, (8, 2): 132, (8, 3): 120, (8, 5): 0.1, (10, 2): 222, (11, 2): -12},
        source="By hand: households buy 132 for 120, a tenth more, and supply has not moved.",
    ),
)
def sutproduct(
    supply: WholeSupply,
    use: Use,
    product: Annotated[
        list[int] | None,
        Names("A product's code or name; several are added up. Left out, every product's gap is listed.", _products),
    ] = None,
    earlier_supply: EarlierSupply = None,
    earlier_use: EarlierUse = None,
    volume_supply: VolumeSupply = None,
    volume_use: VolumeUse = None,
) -> pd.DataFrame:
    """One product's supply and uses, line by line, with their change in value, volume and price; or all the gaps.

    With `product`, the rows are the columns of supply that hold any of it, `Total supply`, the columns of use,
    `Total use`, and `Gap`, which is supply less use. Supply is valued as the uses are. `Last year` needs the earlier
    pair, and `At last year's prices` the volume pair, such as `SUTDEFLATE` gives.

    | Column | Is, less 1 |
    |---|---|
    | `Value change` | The value over last year's |
    | `Volume change` | The value at last year's prices over last year's value |
    | `Price change` | The value over that at last year's prices |

    A change is empty where either figure is missing or zero, or where their signs differ.

    Without `product`, each product has its `Supply`, `Use` and `Gap`, and the gap's `Share` of the larger of the two.
    The largest gap comes first.
    """
    pair = supply
    if product is None:
        if earlier_supply or volume_supply:
            raise InputError("product is left out, so the other pairs have no use. Name one, or leave them out too.")
        return _gaps(pair)
    others = _like(pair, earlier_supply, "earlier"), _like(pair, volume_supply, "volume")
    supplied, used = (
        np.column_stack(own) for own in zip(*(_lines(own, product) for own in (pair.accounts, *others)), strict=True)
    )
    names, tables, rows = list[str](), list[str](), list[Floats]()
    for table, values in (("supply", supplied), ("use", used)):
        shown = np.flatnonzero(np.nan_to_num(values).any(axis=1))
        names += [*pair.table(table).columns.names.take(shown).shown("both"), f"Total {table}"]
        tables += [table] * (len(shown) + 1)
        rows += [*values[shown], values.sum(axis=0)]
    value, last, volume = np.vstack([*rows, _gap(supplied.sum(axis=0), used.sum(axis=0))]).T
    figures = {"Value": value, "Last year": last, "At last year's prices": volume}
    changes = {"Value change": (value, last), "Volume change": (volume, last), "Price change": (value, volume)}
    for name, (new, old) in changes.items():
        figures[name] = np.append(np.where(new * old > 0, new / old - 1, np.nan)[:-1], np.nan)
    columns = {name: np.where(np.isnan(own), EMPTY, own + 0.0) for name, own in figures.items()}
    return report("Line", [*names, "Gap"], {"Table": [*tables, ""], **columns})


def _like(pair: Pair, other: Pair | None, stem: str) -> Accounts:
    """The other's figures in this pair's order; NaN without it."""
    cells = np.full(len(pair.accounts.cells), np.nan)
    if other is not None:
        places = twins(pair, other, stem)
        cells[places[places >= 0]] = other.accounts.cells[places >= 0]
    return pair.accounts.with_cells(cells)


def _lines(accounts: Accounts, products: list[int]) -> tuple[Floats, Floats]:
    return accounts.supply.values[products].sum(axis=0) * accounts.priced, accounts.use.values[products].sum(axis=0)


def _gap(supplied: Floats, used: Floats) -> Floats:
    return np.where(np.abs(supplied - used) <= _NOISE * np.abs(supplied), 0.0, supplied - used)


def _gaps(pair: Pair) -> pd.DataFrame:
    supplied, used = pair.accounts.product_totals()
    gaps = _gap(supplied, used)
    shares = np.where(gaps != 0, gaps / np.maximum(np.abs(supplied), np.abs(used)), 0.0)
    order = np.argsort(-np.abs(gaps), kind="stable")
    columns = {"Supply": supplied, "Use": used, "Gap": gaps, "Share": shares}
    names = pair.products.take(order).shown("both") if pair.products.labelled else (order + 1).tolist()
    return report("Product", names, {name: own[order] + 0.0 for name, own in columns.items()})
