"""The evidence that a row and a column are one sector, and that a reading is the table's.

Each rule is strong or weak, for or against. Evidence adds up, so a reading gains by each sector and loses by each
account that it takes for one, and no single mishap to a true sector outweighs the rest.
"""

import numpy as np

from ioxl.arrays import Floats, Indices, Mask
from ioxl.cells.labels import words
from ioxl.cells.labels.pairing import alike
from ioxl.cells.labels.spelling import key
from ioxl.tables.square.pairs import Pairs
from ioxl.tables.square.proposals import MOST_ACCOUNTS
from ioxl.tables.table import Table
from ioxl.tables.tolerance import EXACT

STRONG, WEAK = 2.0, 1.0
_NO_SECTOR = words.MAYBE_ACCOUNT | words.JUST_TOTAL
_BULK_OF_INPUTS = 0.6  # the largest primary inputs, up to this share of all, are value added and not imports or taxes


def _weigh(*rules: tuple[float, Mask | Indices | np.bool_ | int]) -> Floats:
    return np.asarray(sum(weight * holds for weight, holds in rules))


def of_labels(pairs: Pairs) -> Floats:
    """For each pair."""
    block, matched, (rows, columns) = pairs.search.block, pairs.matched, pairs.lines
    labels = [(block.rows[r], block.columns[c]) for r, c in zip(rows.tolist(), columns.tolist(), strict=True)]
    codes = [labels[k][0].code for k in np.flatnonzero(matched)[-MOST_ACCOUNTS:].tolist()]
    steps = np.diff(sorted(int(code) for code in codes if code.isdecimal()))
    only_count = pairs.search.pairing.by_numbering or (len(steps) > 1 and (steps == 1).all())
    named = np.array([bool(a.name and b.name) for a, b in labels])
    same = named & np.array([a.name == b.name or key(a.name) == key(b.name) for a, b in labels])
    # Names tell only where most sectors have the same one on both axes, and labels only where most match.
    first = slice(max(2, np.count_nonzero(pairs.proposed) // 2))
    renamed = named & ~same & (same[first].mean() >= 0.5)
    sure = same | (matched & ~renamed & (not only_count))
    like, worded = np.zeros((2, len(labels)), dtype=bool)
    for k in range(len(labels))[-2 * MOST_ACCOUNTS :]:
        like[k] = renamed[k] and alike(*labels[k])
        worded[k] = any(words.is_account(label, _NO_SECTOR) for label in set(labels[k]))
    runs_on = np.append(True, (np.diff(rows) == 1) & (np.diff(columns) == 1) & ~pairs.struck[:-1])
    return _weigh(
        (STRONG, sure),  # they have one label
        (WEAK, sure & runs_on & ~worded),  # and stand straight after a sector on both axes
        (WEAK, like | (matched & ~sure & ~renamed)),  # a name is mistyped, or the labels are only 1, 2, 3
        (-WEAK, ~like & (renamed | (~matched & ~same & (matched[first].mean() >= 0.5)))),  # the labels differ
        (-STRONG, worded & ~same & (named | ~sure)),  # one is called an account or a total
    )


def of_numbers(pairs: Pairs, chosen: Indices, table: Table, purchases: Floats, balanced: Mask) -> Floats:
    """For each of the ``chosen`` pairs, which are the table's sectors."""
    values, rows, columns = table.block.numbers, table.rows.sectors, table.columns.sectors
    sides, added, idle = (table.rows, table.columns), _value_added(table), is_idle(table, purchases)
    sums = pairs.sums[chosen] * all(side.closes < 1 or not side.accounts for side in sides)  # else all are needed
    # Only at the end of the block can a column with no value added be a final use.
    adds_value = values[np.ix_(added, columns)].any(axis=0) & (sums == 0)
    lacks_value = ~np.logical_or.accumulate(adds_value[::-1])[::-1] & bool(added.size) & ~idle
    no_output = np.zeros(len(rows), dtype=bool)
    if line := table.output_line:
        cells = (line.place, columns) if line.noun == "row" else (rows, line.place)
        no_output = np.where(idle, ~table.block.used[cells], table.block.values[cells] == 0)
    return _weigh(
        (STRONG, balanced & ~lacks_value & ~idle),  # its sales equal its costs
        (-STRONG, ~balanced & balanced.any() & ~idle),  # they do not, and other sectors' do
        (WEAK, (values[rows, columns] != 0) & ~idle),  # primary inputs seldom cross final uses
        (-STRONG, lacks_value),  # and value added never does
        (-STRONG, 2 * no_output),  # nothing else says as much
        (-STRONG, sums**2),  # it adds up others on one axis; four times as much on both
    )


def of_table(pairs: Pairs, table: Table, axes_with_strays: int) -> float:
    """For the reading as a whole."""
    sides = table.rows, table.columns
    closed = [side for side in sides if side.closes and side.accounts]
    following = [column for column in table.columns.accounts if column > table.columns.sectors.max()][:1]
    return float(
        _weigh(
            (STRONG, len(closed)),  # for each account that closes
            (WEAK, sum(side.has_sectors_total for side in closed)),  # and prints a total of just these sectors
            (STRONG, pairs.proposal.hint),  # the rows are called domestic, or imports
            (-STRONG, axes_with_strays),
            (-WEAK, table.block.numbers[_value_added(table)][:, following].any()),  # a final use has value added
        )
    )


def is_idle(table: Table, purchases: Floats) -> Mask:
    """The sectors that have no costs. Some offices give an empty sector a token figure."""
    costs = np.abs(purchases) + np.abs(table.over_sectors("row", table.rows.accounts)).sum(axis=0)
    return costs <= EXACT * costs.mean()


def is_adjustment(table: Table, purchases: Floats) -> Mask:
    """The sectors that are idle and stand among the accounts: a line of zeros may have one name on both axes."""
    idle, found = is_idle(table, purchases), np.zeros(len(purchases), dtype=bool)
    for side in (table.rows, table.columns):
        last = side.sectors[~idle].max() if not idle.all() else np.inf
        after = (line for line in side.accounts if line > last)
        found |= idle & (side.sectors > min(after, default=np.inf))
    return found


def _value_added(table: Table) -> Indices:
    lines = table.rows.accounts or table.rows.others[-1:]  # output holds it, if it is not printed
    sizes = np.abs(table.over_sectors("row", lines)).sum(axis=1)
    ranked = np.argsort(-sizes)[: np.count_nonzero(sizes)]
    bulk = ranked[: np.searchsorted(np.cumsum(sizes[ranked]), _BULK_OF_INPUTS * sizes.sum()) + 1]
    return np.array(lines, dtype=np.intp)[bulk]
