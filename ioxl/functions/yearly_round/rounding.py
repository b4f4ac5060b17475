"""Rounding a table for publication, so that it still adds up."""

from decimal import Decimal
from typing import Annotated

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ioxl.arrays import Floats, Mask
from ioxl.compilation import rounding
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.arguments import Labels, with_marks
from ioxl.functions.compiling.result_labels import compiled_table
from ioxl.functions.yearly_round.arguments import GROUP
from ioxl.registry.argument_kinds import Number
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import EMPTY
from ioxl.shapes.gate import admit
from ioxl.shapes.table import AnyTable
from ioxl.tables import withheld
from ioxl.tables.table import Lines, Table
from ioxl.tables.tolerance import Tolerance
from ioxl.tables.totals import along, stated

_MOST_UNITS = 1e14  # in a table. Beyond it, floating point cannot tell one unit from the next

Unit = Annotated[float, Number("The step to round to, such as 0.1 or 1000. The default is 1.", 1e-12, 1e15)]


@worksheet_function(
    GROUP,
    Example(
        {
            "table": [
                ["", "Farms", "Mills", "Shops", "Total"],
                ["Grain", 10.4, 20.3, 30.3, 61],
                ["Flour", 5.6, 6.7, 7.7, 20],
                ["Total", 16, 27, 38, 81],
            ]
        },
        {(1, 1): 11, (1, 2): 20, (1, 3): 30, (2, 1): 5, (2, 2): 7, (1, 4): 61, (3, 4): 81},
        source="By hand: one cell of grain must go up and the flour under it down, and the farms' move the least.",
    ),
)
def ioround(
    table: Annotated[Table, AnyTable("Any table, with or without its labels, totals and subtotals.", keeps_marks=True)],
    unit: Unit = 1,
    labels: Labels = None,
) -> pd.DataFrame:
    """The table rounded so that it still adds up, with every cell and every sum next to its true value.

    Each cell goes to the multiple of `unit` just below or just above it. So does each row's sum, each column's and the
    grand total, printed or not, and each printed subtotal. A figure that is a multiple already, such as zero, stays.
    Of all such roundings, it finds one that moves the cells, in all, within 1% of the least possible.

    The result has the table's shape, and its totals are the sums of its rounded cells. A printed total that is not the
    sum of its cells is refused, unless it deducts some of its lines, such as subsidies. A withheld cell,
    such as `:c`, comes back as it is.

    A solution always exists unless there are subtotals on both axes; if none does, the call is refused. Round a supply
    table and its use table together, with `SUTROUND`.

    Source: Cox and Ernst (1982).
    """
    matrix = table.block
    if (matrix.source.grid is not None and matrix.source.grid.other) or not matrix.labelled:
        matrix.checked()
    sides = table.rows, table.columns
    matrix.checked(*(own.sectors[matrix.filled.sum(axis=1 - k)[own.sectors] > 0] for k, own in enumerate(sides)))
    values = matrix.numbers / unit
    check_countable(values, "table")
    weights = [_weights(lines) for lines in sides]
    cells = values[np.ix_(*map(_rounded, sides))]
    is_sum = _stated_sums(table, _bordered(cells, sides) * unit)
    groups = [
        [list(range(len(lines.counted))), *(np.flatnonzero(terms).tolist() for terms in own.values())]
        for lines, own in zip(sides, weights, strict=True)
    ]
    signs = np.outer(*map(_signs, sides))
    try:
        rounded = rounding.controlled(cells * signs, *groups) * signs  # what is deducted is rounded as negative
    except rounding.ImpossibleError:
        names = [
            listing(axis.take(k for k, terms in own.items() if not terms.all()).shown(), 2, 16)
            for axis, own in zip((matrix.rows, matrix.columns), weights, strict=True)
        ]
        raise InputError(
            f"No rounding keeps both the subtotals in the rows ({names[0]}) and those in the columns ({names[1]}) "
            "next to their true values. Leave out those of one axis, or give another unit."
        ) from None
    result = np.where(is_sum, _bordered(rounded, sides), np.round(values))
    for row in weights[0].keys() & table.rows.having(Role.OUTPUT):  # under total use, it may be only the industries'
        industries = table.columns.sectors
        is_output = ~is_sum[row] & (np.abs(values[row] - values[row, industries].sum()) < 1)
        result[row, is_output] = result[row, industries].sum()
    result = multiples(result, unit)
    frame = compiled_table(np.where(_blanks(table), EMPTY, result), matrix.rows, matrix.columns, labels)
    marked = [(i, j) for i, j in np.argwhere(withheld.marked_cells(matrix)).tolist()]
    return with_marks(frame, table, marked, *map(range, matrix.shape))


def _signs(lines: Lines) -> Floats:
    """For each line that is rounded, -1 if a total deducts it, as subsidies are where they are printed as positive."""
    deducted = {line for terms in lines.totals.values() for line, sign in terms.items() if sign < 0}
    return np.array([-1.0 if line in deducted else 1.0 for line in _rounded(lines)])


def _is_near(printed: Floats, summed: Floats, counts: ArrayLike, tolerance: Tolerance) -> Mask:
    """Within the rounding of so many terms. Cells printed as zero hide amounts of one sign, which do not cancel."""
    units = np.maximum(np.minimum(np.divide(counts, 2), 1.5 * np.sqrt(counts)), np.divide(counts, 50))
    allowed = tolerance.unit * units + 1e-6 * np.abs(printed) + 1e-12 * np.nanmax(np.abs(summed), initial=0)
    return np.asarray(np.abs(printed - summed) <= allowed)


def check_countable(units: Floats, what: str) -> None:
    if not np.abs(units).sum() < _MOST_UNITS:
        raise InputError(
            f"{what} comes to more than {_MOST_UNITS:.0e} times unit, too many to count. Give a larger unit."
        )


def _blanks(printed: Table) -> Mask:
    """Empty lines, and what a total leaves blank. Any other blank is a zero, and comes back as one."""
    filled = printed.block.filled
    is_blank: Mask = ~(np.logical_and.outer(filled.any(axis=1), filled.any(axis=0)))
    for noun, lines in (("row", is_blank), ("column", is_blank.T)):
        block = along(printed, noun)
        for total, terms in printed.lines(noun).totals.items():
            lines[total] |= ~block.filled[total] & block.numbers[list(terms)].any(axis=0)
    return is_blank


def _rounded(lines: Lines) -> list[int]:
    """The lines that count, then the memo items: those are in no sum of their own axis, and have their own totals."""
    return [*lines.counted, *sorted(set(range(len(lines.labels))) - {*lines.counted, *lines.totals})]


def _weights(lines: Lines) -> dict[int, Floats]:
    """Each total's terms, as signs and zeros over the lines that are rounded."""
    rounded = _rounded(lines)
    return {total: np.array([terms.get(k, 0.0) for k in rounded]) for total, terms in lines.totals.items() if terms}


def _bordered(cells: Floats, sides: tuple[Lines, Lines]) -> Floats:
    """The whole table from the cells that are rounded, with NaN in a total of nothing."""
    for lines in sides:
        whole = np.full((len(lines.labels), cells.shape[1]), np.nan)
        whole[_rounded(lines)] = cells
        for total, terms in _weights(lines).items():
            whole[total] = terms @ cells
        cells = whole.T
    return cells


def _stated_sums(printed: Table, summed: Floats) -> Mask:
    """The cells that count, and those of the totals that are their sums. Refuses a total that should be and is not."""
    is_sum, claims = np.zeros(summed.shape, dtype=bool), np.zeros(summed.shape, dtype=int)
    is_sum[np.ix_(_rounded(printed.rows), _rounded(printed.columns))] = True
    tolerance = Tolerance.of(printed.block.numbers)
    for lines, across, agrees, claimed, sums in (
        (printed.rows, printed.columns, is_sum, claims, summed),
        (printed.columns, printed.rows, is_sum.T, claims.T, summed.T),
    ):
        values, filled = printed.numbers(lines.noun), along(printed, lines.noun).filled
        for total, terms in lines.totals.items():
            counts = len(terms) * np.array([len(across.totals.get(k, (k,))) for k in range(values.shape[1])])
            agrees[total] |= _is_near(values[total], sums[total], counts, tolerance) & filled[total]
            is_stated = stated(printed, lines.noun, total, terms) & ~np.isnan(sums[total])
            claimed[total] += np.where(np.isin(np.arange(len(is_stated)), list(across.totals)), 1, 2) * is_stated
    wrong = ~is_sum & (claims > 1)  # where two totals cross, both must claim the cell
    if wrong.any():
        admit(withheld.in_any_table(printed))
        i, j = np.unravel_index(np.argmax(np.where(wrong, np.abs(printed.block.numbers - summed), -1)), wrong.shape)
        rows, columns, given = printed.block.rows, printed.block.columns, printed.block.numbers[i, j]
        more = f" {wrong.sum() - 1} more differ." if wrong.sum() > 1 else ""
        raise InputError(
            f"table: the total in row {quote(rows[int(i)].text, 20)}, column {quote(columns[int(j)].text, 20)} is "
            f"{amount(given)}, but its cells add up to {amount(summed[i, j])}, a gap of {amount(summed[i, j] - given)}."
            f"{more} Correct it, or select the table without its totals."
        )
    return is_sum


def multiples(counts: Floats, unit: float) -> Floats:
    """As they would be typed: 3 times 0.1 is 0.3, and not 0.30000000000000004."""
    numerator, denominator = Decimal(repr(float(unit))).as_integer_ratio()
    return counts * float(numerator) / float(denominator) + 0.0
