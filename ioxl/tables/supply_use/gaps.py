"""The gaps in a pair's identities and printed totals."""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ioxl.arrays import Floats, Indices, Mask
from ioxl.compilation.accounts import Role
from ioxl.tables.slips import find_slips
from ioxl.tables.supply_use.pair import TABLES, Pair
from ioxl.tables.table import Table
from ioxl.tables.tolerance import Tolerance
from ioxl.tables.totals import stated

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix

PRINTED_TOTAL, PRINTED_OUTPUT = -1, -2  # kinds of check, beside the roles of the identities
_TOKEN = 1e-8  # of all output. Offices put such figures in an empty sector so that it can be divided by
_FLOAT_NOISE = 1e-11  # of the amounts in a check
_HIDDEN = 0.25  # of a term, for each cell printed as zero: it may be up to half a unit, and always on the same side
# With more terms than this, cells rounded one by one miss their sum in a third of the checks: so many never all fit.
_TELLING_TERMS, _TELLING_CHECKS, _NEARLY_ALL = 4, 25, 0.95
_ENOUGH_CHECKS = 8  # of one family, for their gaps to show how exact the office's figures are
_NOISE_MARGIN = 3  # times the second largest of those gaps
_MOST_SLIPS = 10


class Cell(NamedTuple):
    table: str
    row: str
    column: str
    value: float
    mended: float


class Suspicion(NamedTuple):
    suspects: list[Cell]  # one, if the gaps determine it
    checks: list[int]  # the failing ones that it explains, the first that it was found from


def identity_gaps(pair: Pair, tolerance: float) -> tuple[Floats, Floats, Floats]:
    """Each identity's supply less its use; what rounding can explain of that; and the whole gap that is allowed."""
    accounts = pair.accounts
    matrix, cells = accounts.matrix, accounts.cells
    gross, net = abs(matrix) @ np.abs(cells), matrix @ np.abs(cells)
    smaller = (gross - np.abs(net)) / 2  # of the two sides: a trade's output is no measure of what users buy from it
    size = np.where(pair.identity_roles == Role.PRODUCT, smaller, gross / 2)
    rounding = _rounding(matrix, cells, pair.unit, pair.identity_roles)
    floor = _TOKEN * np.abs(accounts.output).sum()
    return matrix @ cells, rounding, rounding + tolerance * size + _FLOAT_NOISE * gross + floor * (tolerance > 0)


def _rounding(matrix: "csr_matrix", cells: Floats, unit: float, families: Indices) -> Floats:
    """What rounding each cell by itself could leave of each sum; one unit, where the office has rounded them to fit."""
    if not unit:
        return np.zeros(len(families))
    figures = abs(matrix) @ (cells != 0)
    terms = figures + _HIDDEN * (np.diff(matrix.indptr) - figures)
    counts, which = np.unique(np.maximum(terms.round() - 1, 1), return_inverse=True)
    rounding = np.array([Tolerance(unit).rounding(count) for count in counts.tolist()])[which]
    is_exact = np.abs(matrix @ cells) < unit / 2
    for family in np.unique(families):
        telling = is_exact[(families == family) & (figures > _TELLING_TERMS)]
        if len(telling) >= _TELLING_CHECKS and telling.mean() >= _NEARLY_ALL:
            rounding[families == family] = unit
    return rounding


@dataclass(eq=False)
class Checks:
    """The identities, and then each cell of each printed total. Cells are numbered through supply, then use."""

    pair: Pair
    matrix: "csr_matrix"
    kinds: Indices
    families: Indices  # checks that are rounded alike: the products' balances, or the cells of one total
    places: Indices  # the cell that holds a printed total
    gaps: Floats
    rounding: Floats
    allowed: Floats
    off: Mask

    @cached_property
    def cells(self) -> Floats:
        return np.concatenate([self.pair.supply.block.numbers.ravel(), self.pair.use.block.numbers.ravel()])

    def cell(self, number: int, change: float = 0.0) -> Cell:
        """As the user sees it: in a make table, the rows are industries."""
        first = self.pair.supply.block.numbers.size
        printed = self.pair.table(TABLES[number >= first]).block
        row, column = divmod(number - first * (number >= first), printed.shape[1])
        names = [printed.rows[row].text, printed.columns[column].text]
        down, across = names[::-1] if self.pair.is_turned and number < first else names
        value = float(self.cells[number])
        return Cell(TABLES[number >= first], down, across, value, value + change)

    @cached_property
    def _noise(self) -> Floats:
        """How far from zero each gap could be without a slip: by the printed digits, and by the gaps of its like."""
        noise = self.rounding.copy()
        for family in np.unique(self.families):
            members = np.flatnonzero(self.families == family)
            sound = np.sort(np.abs(self.gaps[members[~self.off[members]]]))
            if len(sound) >= _ENOUGH_CHECKS:
                seen = _NOISE_MARGIN * sound[-2]
                noise[members] = np.minimum(noise[members], seen) if self.pair.unit else seen
        return noise + _FLOAT_NOISE * (abs(self.matrix) @ np.abs(self.cells))

    def slips(self) -> list[Suspicion]:
        """For the failing checks, the worst first, the cells that would explain the most gaps."""
        found = islice(find_slips(self.matrix, self.gaps, self._noise, self.allowed, self.off), _MOST_SLIPS)
        return [Suspicion([self.cell(*suspect) for suspect in slip.changes.items()], slip.checks) for slip in found]


def run_checks(pair: Pair, tolerance: float) -> Checks:
    from scipy.sparse import coo_matrix, vstack

    tables = supply, use = pair.supply, pair.use
    cells = np.concatenate([table.block.numbers.ravel() for table in tables])
    parts = np.split(np.arange(len(cells)), [supply.block.numbers.size])
    numbers = [part.reshape(table.block.shape) for part, table in zip(parts, tables, strict=True)]
    counted = np.concatenate(
        [own[t.rows.counted][:, t.columns.counted].ravel() for own, t in zip(numbers, tables, strict=True)]
    )
    signs = np.concatenate([table.signs.ravel() for table in tables])
    own = pair.accounts.matrix.tocoo()
    blocks = [coo_matrix((own.data * signs[own.col], (own.row, counted[own.col])), (own.shape[0], len(cells)))]
    kinds, families, places = [pair.identity_roles], [pair.identity_roles], [np.full(own.shape[0], -1)]
    _, rounding, allowed = identity_gaps(pair, tolerance)
    sums = [
        (PRINTED_TOTAL, *found) for own, table in zip(numbers, tables, strict=True) for found in _totals(table, own)
    ]
    for output in () if pair.has_value_added else use.rows.having(Role.OUTPUT):
        chosen = stated(use, "row", output, ())[use.columns.sectors]
        terms = numbers[0][supply.rows.counted][:, supply.columns.sectors[chosen]]
        total = numbers[1][output, use.columns.sectors[chosen]]
        sums.append((PRINTED_OUTPUT, total, terms, np.ones(len(terms))))
    for family, (kind, total, terms, weights) in enumerate(sums, int(pair.identity_roles.max(initial=0)) + 1):
        held, count = np.vstack([terms, total]), len(total)
        entries = np.repeat(np.append(weights, -1.0), count), (np.tile(np.arange(count), len(held)), held.ravel())
        blocks.append(coo_matrix(entries, (count, len(cells))))
        kinds.append(np.full(count, kind))
        families.append(np.full(count, family))
        places.append(total)
    matrix, place, alike = vstack(blocks, format="csr"), np.concatenate(places), np.concatenate(families)
    printed = matrix[len(allowed) :]
    gross, rounded = abs(printed) @ np.abs(cells), _rounding(printed, cells, pair.unit, alike[len(allowed) :])
    floor = _TOKEN * np.abs(pair.accounts.output).sum() * (tolerance > 0)
    allowed = np.concatenate([allowed, rounded + (tolerance / 2 + _FLOAT_NOISE) * gross + floor])
    gaps = matrix @ cells
    off = np.abs(gaps) > allowed
    # Where two totals cross, offices add up either one, so the cell is wrong only if it is neither's sum.
    off &= ~np.isin(place, place[~off & (place >= 0)])
    rounding = np.concatenate([rounding, rounded])
    return Checks(pair, matrix, np.concatenate(kinds), alike, place, gaps, rounding, allowed, off)


def _totals(table: Table, numbers: Indices) -> list[tuple[Indices, Indices, Floats]]:
    """For each printed total: its cells; theirs of its terms (terms x cells); and the terms' signs."""
    found = []
    for noun, lines in (("row", numbers), ("column", numbers.T)):
        for total, terms in table.lines(noun).totals.items():
            if terms and (cells := stated(table, noun, total, terms)).any():
                found.append((lines[total, cells], lines[list(terms)][:, cells], np.array(list(terms.values()))))
    return found
