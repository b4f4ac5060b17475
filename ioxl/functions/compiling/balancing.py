"""Balancing a matrix to its control totals."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels.axis import Axis
from ioxl.compilation import balancing
from ioxl.errors import InputError, amount, listing
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.prior import Prior, WithTotals
from ioxl.functions.compiling.result_labels import GROUP, compiled_table
from ioxl.registry.argument_kinds import Number
from ioxl.registry.definition import Example, worksheet_function
from ioxl.shapes.argument import PartOf
from ioxl.shapes.by_cell import ByCell
from ioxl.shapes.over import Over
from ioxl.tables.tolerance import BALANCED


@worksheet_function(
    GROUP,
    Example(
        {
            "prior": [[7, 3, 5, -3], [2, 9, 8, 0], [-2, 0, 2, 0]],
            "row_totals": [[15], [26], [-1]],
            "column_totals": [[9, 16, 17, -2]],
        },
        {(0, 0): 8.424, (1, 1): 12.625, (2, 0): -2.425, (0, 3): -2.0},
        source="Temurshoev, Miller and Bouwmeester (2013), Table 3.",
        tolerance=1e-3,
    ),
)
def gras(
    prior: Annotated[Prior, WithTotals("The matrix to balance, with or without its labels.")],
    row_totals: Annotated[
        Prior,
        PartOf("What each row must add up to: numbers; the name of a column of prior; or the supply table.", "prior"),
    ],
    column_totals: Annotated[
        Prior,
        PartOf("What each column must add up to: numbers; the name of a row of prior; or the supply table.", "prior"),
    ],
    fixed: Annotated[
        Floats | None,
        ByCell(
            "Cells that are known: a block like prior, blank elsewhere; or three columns, with the row, the column and "
            "the value.",
            lambda prior: Over.cells(prior.use),
        ),
    ] = None,
    tolerance: Annotated[
        float, Number("The largest gap allowed, as a fraction of a line's size. The default is 1e-9.", 1e-14, 0.1)
    ] = 1e-9,
    labels: Labels = None,
) -> pd.DataFrame:
    """The matrix nearest to prior that meets the row and column totals, keeping signs, zeros and fixed cells.

    Each positive cell is multiplied, and each negative cell divided, by a factor for its row and one for its column.
    With no negative cell this is RAS. A line of one sign whose total is zero becomes zeros.

    The result always meets the totals. If none can, the message names the rows and columns in conflict and the gap.
    Published totals often differ by their rounding: a larger `tolerance` then shares that gap among the columns.

    Labelled totals in `prior` are dropped. Its output row, and the memo items below that, are not balanced and need no
    total. If the columns of `prior` add up to about their output, that row becomes the new column totals.

    To balance a domestic use table, give the supply table, with its labels, as both totals. Each product's row and each
    industry's column then meets its output. Primary inputs keep their totals, and the final uses take up any gap
    between the income and expenditure sides in proportion to their size.

    Source: Junius and Oosterhaven (2003), as corrected by Temurshoev, Miller and Bouwmeester (2013).
    """
    values, rows, columns = prior.values, prior.row_totals, prior.column_totals
    held = np.full(values.shape, np.nan) if fixed is None else fixed * prior.use.signs
    size = max(np.abs(rows).sum(), np.abs(columns).sum())
    if not np.isfinite(size + np.abs(values).sum() + np.nansum(np.abs(held))):
        raise InputError("prior or its totals have numbers too large to add up. Look for a mistyped value.")
    gap = rows.sum() - columns.sum()
    if abs(gap) > tolerance * size:
        cure = "No matrix can meet both. Correct one set, or scale it to the other's sum."
        if abs(gap) < BALANCED * size:
            cure = f"Make them agree; if the gap is only rounding, give a tolerance of {2 * abs(gap) / size:.0e}."
        raise InputError(
            f"row_totals add up to {amount(rows.sum())} and column_totals to {amount(columns.sum())}, a gap of "
            f"{amount(gap)}. {cure}"
        )
    try:
        balanced = balancing.gras_around(values, held, rows, columns, tolerance)
    except balancing.UnbalancedError as error:
        left = balancing.left_to_balance(held, rows, columns)
        raise InputError(
            _account(error, prior.use.rows.names, prior.use.columns.names, *left, fixed is not None)
        ) from None
    return compiled_table(*prior.completed(balanced), prior.use.columns.names, labels)


def _account(
    error: balancing.UnbalancedError, rows: Axis, columns: Axis, down: Floats, across: Floats, fixed: bool
) -> str:
    """Why there is no solution, from the side that asks too much."""
    sides = [
        (
            f"{noun}{'s' * (int(mask.sum()) > 1)} {listing(axis.take(np.flatnonzero(mask)).shown(), 2, 14)}",
            totals[mask].sum(),
        )
        for noun, axis, mask, totals in (("row", rows, error.rows, down), ("column", columns, error.columns, across))
        if mask.any()
    ]
    beyond = " beyond the fixed cells" if fixed else ""
    if not error.proved:
        return (
            f"prior cannot be balanced: {sides[0][0]} stays {amount(abs(error.gap))} from its total. Check that total "
            "and the line's zeros and signs, or give a larger tolerance."
        )
    if len(sides) == 1:
        sign = "positive" if sides[0][1] > 0 else "negative"
        return (
            f"prior cannot be balanced: {sides[0][0]} must add up to {amount(sides[0][1])}{beyond}, with no {sign} "
            "cell to scale. Put a number of that sign in prior, or change the total."
        )
    (needy, needed), (short, offered) = sorted(sides, key=lambda side: -side[1])
    return (
        f"No solution keeps prior's zeros and signs: {needy} must reach {amount(needed)}{beyond} within {short}, which "
        f"allow only {amount(offered)}: a gap of {amount(abs(error.gap))}. Fill a zero cell or change those totals."
    )
