"""A region's coefficients from the nation's."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.compilation.regions import exceeds_nation, local_shares
from ioxl.errors import InputError, amount, quote
from ioxl.functions.arguments import Labels, matrix_frame
from ioxl.functions.compiling.result_labels import GROUP
from ioxl.functions.model import model_of
from ioxl.functions.plausibility import is_size
from ioxl.functions.vectors import Output, TableWithImports
from ioxl.registry.argument_kinds import Choice, Number
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.by_line import ByLine


@worksheet_function(
    GROUP,
    Example(
        {"table": [[0.15, 0.25], [0.2, 0.05]], "regional": [[10, 40]], "national": [[200, 300]], "method": "SLQ"},
        {(0, 0): 0.075, (0, 1): 0.125, (1, 0): 0.2},
        source="Worked by hand: sector 1 has 20% of the region's jobs and 40% of the nation's, a quotient of 0.5.",
    ),
)
def ioregion(
    table: TableWithImports,
    regional: Annotated[
        Floats, ByLine("Each sector's employment or output in the region.", "table", holds="numbers", check=is_size)
    ],
    national: Annotated[
        Floats,
        ByLine(
            "The same measure for the nation: numbers, or the name of a row of the table.",
            "table",
            holds="numbers",
            check=is_size,
        ),
    ],
    method: Annotated[
        str,
        Choice(
            'The location quotient: "FLQ" (Flegg\'s, the default), "CILQ" (cross-industry) or "SLQ" (simple).',
            ("FLQ", "CILQ", "SLQ"),
        ),
    ] = "FLQ",
    delta: Annotated[
        float, Number("For FLQ: how much more a small region imports, from 0 to 1. The default is 0.3.", 0, 1)
    ] = 0.3,
    output: Output = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """A region's input coefficients, estimated from the nation's by location quotients, ready for LEONTIEF.

    Each national coefficient `a_ij` is multiplied by the quotient, or by 1 if the quotient is larger: the region is
    assumed to have the nation's technology, and to import what it is too little specialised in.

    | Method | Quotient |
    |---|---|
    | SLQ | Sector i's share of the region, over its share of the nation |
    | CILQ | `SLQ_i / SLQ_j`, and `SLQ_i` on the diagonal |
    | FLQ | `CILQ log2(1 + R / N)^delta`, where R / N is the region's share of the nation |

    SLQ and CILQ ignore that a region both exports and imports the same product, and so tend to overstate its
    multipliers. FLQ allows for that, but the answer depends on `delta`: report the value used.

    Source: Flegg and Webber (1997).
    """
    model = model_of(table, output)
    for i in np.flatnonzero(exceeds_nation(regional, national, method)).tolist():
        raise InputError(
            f"regional is {amount(regional[i])} for {quote(table.sectors[i].text)}, above the national "
            f"{amount(national[i])}. Give both in the same units, the region's first."
        )
    coefficients = model.economy.coefficients() * local_shares(regional, national, method, delta)
    return matrix_frame(coefficients, table.sectors, table.sectors, labels)
