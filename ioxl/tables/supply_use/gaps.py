"""The gaps in a pair's identities and printed totals."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ioxl.arrays import Floats, Indices, Mask
from ioxl.compilation.accounts import Role
from ioxl.tables.slips import Slip, find_slips
from ioxl.tables.supply_use.pair import TABLES, Pair
from ioxl.tables.table import Table
from ioxl.tables.tolerance import Tolerance
from ioxl.tables.totals import stated

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix

PRINTED_TOTAL, PRINTED_OUTPUT = -1, -2  # kinds of check, beside the roles of the identities
_TOKEN = 1e-8  # of all output. Offices put such figures in an empty sector so that it can be divided by
_FLOAT_NOISE = 1e-11  # of the amounts in a check
_DUST = 1e-9  # of a cell: what floating point leaves when it is mended to zero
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


@dataclass(eq=False)
class Checks:
    """The identities, and then each cell of each printed total. Cells are numbered through supply, then use."""

    pair: Pair
    cells: Floats  # as printed
    matrix: "csr_matrix"
    kinds: Indices
    families: Indices  # checks that are rounded alike: the products' balances, or the cells of one total
    places: Indices  # the cell that holds a printed total
    gaps: Floats
    rounding: Floats
    allowed: Floats
    off: Mask

    def cell(self, number: int, change: float = 0.0) -> Cell:
        """As the user sees it: in a make table, the rows are industries."""
        first, value = self.pair.supply.block.numbers.size, float(self.cells[number])
        table = self.pair.tables[number >= first]
        row, column = divmod(number - first * (number >= first), table.block.shape[1])
        names = [table.block.rows[row].text, table.block.columns[column].text]
        down, across = names[::-1] if table.block.is_turned else names
        mended = value + change if abs(value + change) > _DUST * abs(value) else 0.0
        return Cell(TABLES[number >= first], down, across, value, mended)

    def slips(self) -> list[Slip]:
        """For the failing checks, the worst first, the cells that would explain the most gaps."""
        # How far from zero each gap could be without a slip: by the printed digits, and by the gaps of its like.
        noise = self.rounding.copy()
        for family in np.unique(self.families):
            members = self.families == family
            sound = np.sort(np.abs(self.gaps[members & ~self.off]))
            if len(sound) >= _ENOUGH_CHECKS:
                seen = _NOISE_MARGIN * sound[-2]
                noise[members] = np.minimum(noise[members], seen) if self.pair.unit else seen
        noise += _FLOAT_NOISE * (abs(self.matrix) @ np.abs(self.cells))
        return list(islice(find_slips(self.matrix, self.gaps, noise, self.allowed, self.off), _MOST_SLIPS))


def run_checks(pair: Pair, tolerance: float) -> Checks:
    """A gap is allowed what rounding can explain, and the share ``tolerance`` of its line's total."""
    from scipy.sparse import csr_matrix, vstack

    cells, first = np.concatenate([t.block.numbers.ravel() for t in pair.tables]), pair.supply.block.numbers.size
    parts = zip(np.split(np.arange(len(cells)), [first]), pair.tables, strict=True)
    numbers = [(part.reshape(table.block.shape), table) for part, table in parts]
    counted = np.concatenate([own[t.rows.counted][:, t.columns.counted].ravel() for own, t in numbers])
    own, roles = pair.accounts.matrix, pair.identity_roles
    blocks = [(own.data * pair.signs[own.indices], counted[own.indices], own.indptr)]
    kinds, families, places = [roles], [roles], [np.full(len(roles), -1)]
    for family, (kind, held, signs) in enumerate(_printed_sums(pair, numbers), Role.TOTAL):
        starts = np.arange(0, held.size + 1, len(held))
        blocks.append((np.tile([*signs, -1.0], held.shape[1]), held.T.ravel(), starts))
        for found, value in ((kinds, kind), (families, family), (places, held[-1])):
            found.append(np.broadcast_to(value, held.shape[1]))
    matrix = vstack([csr_matrix(block, (len(block[2]) - 1, len(cells))) for block in blocks], format="csr")
    kind_of, alike, place = map(np.concatenate, (kinds, families, places))
    gaps, holds, sizes = matrix @ cells, abs(matrix), np.abs(cells)
    gross, supplied = holds @ sizes, holds @ (sizes * (np.arange(len(cells)) < first))
    # A product goes by the smaller of its two sides: a trade's output is no measure of what users buy from it.
    size = np.where(kind_of == Role.PRODUCT, np.minimum(supplied, gross - supplied), gross / 2)
    rounding = _rounding(holds @ (cells != 0), np.diff(matrix.indptr), gaps, pair.unit, alike)
    floor = _TOKEN * np.abs(pair.accounts.output).sum() * (tolerance > 0)
    allowed = rounding + tolerance * size + _FLOAT_NOISE * gross + floor
    off = ~(np.abs(gaps) <= allowed)
    # Where two totals cross, offices add up either one, so the cell is wrong only if it is neither's sum.
    off &= ~np.isin(place, place[~off & (place >= 0)])
    return Checks(pair, cells, matrix, kind_of, alike, place, gaps, rounding, allowed, off)


def _printed_sums(pair: Pair, numbers: list[tuple[Indices, Table]]) -> Iterator[tuple[int, Indices, Iterable[float]]]:
    """Each printed total's kind; the cells of its terms, and lastly its own (lines x cells); and the terms' signs."""
    for own, table in numbers:
        for noun, lines in (("row", own), ("column", own.T)):
            for total, terms in table.lines(noun).totals.items():
                if terms:
                    yield PRINTED_TOTAL, lines[[*terms, total]][:, stated(table, noun, total, terms)], terms.values()
    (made, supply), (bought, use) = numbers
    for output in use.rows.having(Role.OUTPUT) if pair.has_industries and not pair.has_value_added else ():
        chosen = stated(use, "row", output, ())[use.columns.sectors]
        held = np.vstack([made[supply.rows.counted][:, supply.columns.sectors], bought[output, use.columns.sectors]])
        yield PRINTED_OUTPUT, held[:, chosen], np.ones(len(held) - 1)


def _rounding(figures: Floats, cells: Indices, gaps: Floats, unit: float, families: Indices) -> Floats:
    """What rounding each cell by itself could leave of each sum; one unit, where the office has rounded them to fit.

    A sum has so many ``cells``, of which so many ``figures`` are not zero.
    """
    counts, which = np.unique(np.maximum(np.round(figures + _HIDDEN * (cells - figures)) - 1, 1), return_inverse=True)
    rounding = np.array([Tolerance(unit).rounding(count) for count in counts.tolist()])[which]
    for family in np.unique(families):
        is_exact = np.abs(gaps[(families == family) & (figures > _TELLING_TERMS)]) < unit / 2
        if len(is_exact) >= _TELLING_CHECKS and is_exact.mean() >= _NEARLY_ALL:
            rounding[families == family] = unit
    return rounding
