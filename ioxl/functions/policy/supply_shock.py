"""What follows when some sectors' output is given."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.economy.mixed import mixed_impact
from ioxl.errors import InputError, amount
from ioxl.functions.arguments import Labels, sector_report, with_total
from ioxl.functions.model import model_of, name_sector
from ioxl.functions.textbook import TABLE
from ioxl.functions.vectors import Factors, Output, TableArgument, changes
from ioxl.registry.definition import Example, worksheet_function
from ioxl.tables.tolerance import EXACT


@worksheet_function(
    "Tax policy",
    Example(
        {"table": TABLE, "fixed": [["Farms", -95]], "factors": "Wages"},
        {(2, 1): -20, (1, 2): -75.75, (3, 3): -33.5},
        "Worked by hand: factories lose 0.2 × 95 / 0.95",
    ),
)
def iomixed(
    table: TableArgument,
    fixed: Annotated[
        Floats,
        changes(
            "The change in output of the sectors that are constrained: labels and amounts. 0 holds one still.", np.nan
        ),
    ],
    change: Annotated[
        Floats | None, changes("The change in final demand for the other sectors: labels and amounts. Left out: none.")
    ] = None,
    factors: Factors = None,
    output: Output = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """The effect of a supply shock, such as a drought or a plant's closure, that sets some sectors' output.

    For the fixed sectors the change in output is given, and that in final demand follows. For the others it is the
    other way round. Together they meet `Δx = L Δf`. `fixed` is in the table's money: for a fall of a tenth, give -0.1
    times the sector's output.

    It assumes that the fixed sectors buy less from their suppliers in proportion, and that other industries still get
    the inputs they need: the shortfall is borne by final users, or made up by imports. So it counts the losses
    upstream, and none from customers having to stop. If `Final demand` falls by more than the sector's final sales,
    the rest must be imported.

    The columns are `Output`, `Final demand`, then each factor. The last row is `Total`. Source: the mixed model of
    Miller and Blair (2009), chapter 13.
    """
    model = model_of(table, output)
    levels = model.economy.output
    given, is_fixed = np.nan_to_num(fixed), ~np.isnan(fixed)
    demand = np.zeros(len(given)) if change is None else change
    for sector in np.flatnonzero(is_fixed & (demand != 0))[:1].tolist():
        raise InputError(
            f"fixed and change both have {name_sector(model.sectors, sector)}. Its final demand follows from its "
            "output: take it out of one of them. In fixed, a blank leaves a sector free, and 0 does not."
        )
    for sector in np.flatnonzero(model.has_output & (given + levels < -EXACT * levels.max()))[:1].tolist():
        raise InputError(
            f"fixed takes {amount(-given[sector])} from {name_sector(model.sectors, sector)}, whose output is only "
            f"{amount(levels[sector])}. Give the change in the table's units."
        )
    model.check_is_no_share(given, "fixed")
    try:
        made, demand = mixed_impact(model.economy, is_fixed, given, demand)
    except np.linalg.LinAlgError:
        raise InputError(
            "The sectors that fixed leaves free use up all they make, so their output has no solution. Fix other "
            "sectors, or correct the table's negative flows."
        ) from None
    columns = {"Output": made, "Final demand": demand}
    columns |= {name: own * made for name, own in model.factors(factors, tuple(columns)).items()}
    return sector_report(model.sectors, labels, {name: with_total(own) for name, own in columns.items()}, "Total")
