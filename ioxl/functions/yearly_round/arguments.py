"""What the functions of the round share: their group, their first two arguments, and their test of units."""

from typing import Annotated

import numpy as np

from ioxl.errors import InputError
from ioxl.registry.argument_kinds import Choice
from ioxl.shapes.pair import IN_A_DRAFT, SupplyOfPair, UseOfPair
from ioxl.tables.supply_use.pair import Pair
from ioxl.tables.table import Table

GROUP = "The yearly round"
_OTHER_UNITS = 20  # times, up or down: no year's growth or inflation comes to that

SUPPLY_HELP = "The supply table, selected whole: products by industries, with its imports, margins, taxes and totals."


def with_final_uses(pair: Pair) -> Pair:
    if not pair.accounts.has_final_uses:
        raise InputError("use has no final uses, so no product can balance. Select the whole table.")
    return pair


Supply = Annotated[Pair, SupplyOfPair(SUPPLY_HELP, IN_A_DRAFT)]
WholeSupply = Annotated[Pair, SupplyOfPair(SUPPLY_HELP, IN_A_DRAFT, then=with_final_uses)]
Use = Annotated[
    Table,
    UseOfPair("The use table, selected whole, at purchasers' or basic prices: with its final uses and value added."),
]
Part = Annotated[
    str, Choice('Which table to return: "supply" or "use". Both come from one solution.', ("supply", "use"))
]


def in_same_units(one: float, other: float) -> bool:
    """Whether two years' figures for one thing can be."""
    return bool(1 / _OTHER_UNITS < np.divide(one, other) < _OTHER_UNITS)
