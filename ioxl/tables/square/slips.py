"""A table's balances, and the slips that would explain a gap in them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.block import Line
from ioxl.errors import amount, shorten
from ioxl.tables.slips import find_slips
from ioxl.tables.square.imports import Imports, possible_imports
from ioxl.tables.table import NOUNS, Cell, Lines, Table
from ioxl.tables.tolerance import BALANCED, EXACT, STALE

_MOST_GAPS = 80  # on each axis, that a search looks at: slips are few, and a large table must cost no more
_FEW_LINES = 3  # among so few, round numbers fit a pattern by chance
_NEARLY_ALL, SAME_RATIO = 0.8, 0.005  # of the sectors, and how near their ratios of output to their accounts must be
OTHER_UNITS = 0.5  # the log of such a ratio: a smaller one may be another year's output
_TELLING_CELLS = 12  # of a shifted line, for a rough fit to show it
_ALIKE = 5e-5  # of a gap: two that differ by less, beyond rounding, are the same
_NEARLY_ALIKE = 0.1  # or by this, where the office has small gaps of its own and no third gap is large


@dataclass
class Balance:
    """One side's accounts: flows + other lines = output (+ imports, where they are in the flows)."""

    total: Floats
    target: Floats
    rounding: float
    allowed: Floats
    others: Floats  # final uses, or primary inputs
    imports: Imports | None = None  # those that had to be added to output

    @property
    def gaps(self) -> Floats:
        return self.total - self.target

    @property
    def off(self) -> Mask:
        return np.abs(self.gaps) > self.allowed

    @property
    def is_partial(self) -> bool:
        """Whether every sector falls short, and by more than the lines given: value added is left out, say."""
        short = self.gaps[self.off] < 0
        return bool(
            short.all()
            and self.off.sum() >= 0.85 * np.isfinite(self.allowed).sum()
            and -self.gaps.sum() > self.others.sum()
        )


def balance(table: Table, side: Lines, output: Floats, tolerance: float) -> Balance | None:
    """None if the table has no lines on that side."""
    if not (leaves := side.accounts):
        return None
    others = table.in_accounts(side.noun)
    total = table.intermediate(side.noun) + others
    size = np.abs(output).sum()
    rounding = table.tolerance.rounding(len(output) + len(leaves)) + 1e-10 * size
    empty = (np.abs(output) <= 1e-12 * size) & (np.abs(total) <= 1e-9 * size)
    allowed = np.where(empty, np.inf, rounding + tolerance * np.abs(output))
    readings = [Balance(total, output, rounding, allowed, others)]
    if side is table.columns:
        for imports in possible_imports(table, output):
            (line,), amounts = imports.lines, imports.amounts
            uses = total - amounts * table.lines(line.noun).signs[line.place]  # it may have passed for a final use
            slack = allowed + tolerance * np.abs(amounts)
            readings.append(Balance(uses, output + amounts, rounding, slack, others, imports))
    best = min(readings, key=lambda reading: reading.off.sum())
    return best if best.off.sum() < readings[0].off.sum() / 2 else readings[0]


class Cause(NamedTuple):
    where: str
    note: str
    size: float
    crossing: Cell = (-1, -1)  # the row and the column whose gaps one cell explains
    cells: tuple[Cell, ...] = ()  # those that may be at fault
    of_output: bool = False  # whether a sector's output is among them


def transposed_sectors(audit: "Audit") -> list[int]:
    """The sectors whose rows and columns would balance if they changed places: all the flows, or a part of them."""
    rows, columns, swap = audit.rows, audit.columns, audit.table.sales - audit.table.purchases
    if not audit.whole or (off := np.any([side.off for side in audit.whole], axis=0)).sum() < 2:
        return []
    left = [np.abs(side.gaps + (-swap if side is rows else swap)) > side.allowed for side in audit.whole]
    is_mended = np.sum(left) <= STALE * sum(side.off.sum() for side in audit.whole)
    if rows and columns and off.sum() > 2:
        is_mended |= (np.abs(rows.gaps + columns.gaps) <= 2 * rows.rounding + BALANCED * np.abs(rows.gaps))[off].all()
    return np.flatnonzero(off).tolist() if is_mended else []


def shifted_line(table: Table, rows: Balance | None, columns: Balance | None) -> Cause | None:
    """A row pasted too far left or right leaves gaps in the columns that are its own differences; so for a column."""
    best: tuple[float, Cause] | None = None
    for noun, lines, across, moves in (
        ("row", table.flows, columns, ("left", "right")),
        ("column", table.flows.T, rows, ("up", "down")),
    ):
        if across is None or across.off.sum() < 2 or len(lines) <= _FEW_LINES:
            continue
        gaps = np.where(np.isfinite(across.allowed), across.gaps, 0)
        for step in (step for step in (1, -1, 2, -2, 3, -3) if len(lines) - abs(step) >= _FEW_LINES):
            # The figure that belongs in place j now stands in place j + step; those pushed off the end are lost.
            here, there = (np.s_[:-step], np.s_[step:]) if step > 0 else (np.s_[-step:], np.s_[:step])
            size = np.abs(gaps[here]).sum()
            worst = np.arange(len(gaps))[here][np.argsort(-np.abs(gaps[here]))[:_MOST_GAPS]]
            line = int(np.abs(gaps[worst] - lines[:, worst] + lines[:, worst + step]).sum(axis=1).argmin())
            left = np.abs(gaps[here] - lines[line, here] + lines[line, there]).sum()
            unexplained = max(left - across.rounding * len(gaps) / 4, 0)
            most = 0.5 if len(worst) >= _TELLING_CELLS else 0.01  # a few gaps fit some line roughly by chance
            if unexplained < 0.1 * size and left < most * size and (best is None or left / size < best[0]):
                name = shorten(table.sectors[line].text, 40)
                cells = f"{abs(step)} cell{'s' * (abs(step) > 1)}"
                note = f"The figures in {noun} {name} stand {cells} too far {moves[step > 0]}. Move them back."
                best = left / size, Cause(f"{noun} {name}", note, float(step))
    return best[1] if best else None


def swapped_lines(table: Table, rows: Balance | None, columns: Balance | None) -> Cause | None:
    """Two sectors whose gaps cancel, while the other axis balances."""
    for noun, side, other, flows in (("row", rows, columns, table.flows), ("column", columns, rows, table.flows.T)):
        if side is None or side.off.sum() != 2 or (other and other.off.any()):
            continue
        a, b = np.flatnonzero(side.off).tolist()
        # What the first has more than the second: in all its flows, in its whole line, and in each flow.
        more = np.array([(flows[a] - flows[b]).sum(), side.total[a] - side.total[b], *(flows[a] - flows[b])])
        misses = np.maximum(np.abs(side.gaps[a] - more), np.abs(side.gaps[b] + more))
        fits = np.flatnonzero(misses <= 2 * side.rounding + EXACT * abs(side.gaps[a])).tolist()
        if fits and (fits[0] < 2 or len(flows) > _FEW_LINES):
            cells = "figures" if fits[0] < 2 else f"cells for {shorten(table.sectors[fits[0] - 2].text, 24)}"
            codes = ", ".join(shorten(table.sectors[k].text, 40) for k in (a, b))
            note = f"The {cells} of these two {noun}s have changed places. Swap them back."
            return Cause(f"{noun}s {codes}", note, abs(side.gaps[a]))
    return None


class Gap(NamedTuple):
    """A sum along one row, or down one column, that is out by more than rounding."""

    line: Line
    sector: int | None  # whose line that is
    weights: Floats  # of the lines that cross it
    total: Line | None  # that prints the sum; None for a sector's balance, which ends in its output
    size: float
    rounding: float
    scale: float  # what a tolerance is a share of

    def exceeds(self, tolerance: float) -> bool:
        return abs(self.size) > self.rounding + tolerance * self.scale


def total_gaps(table: Table, output: Floats | None) -> Iterator[Gap]:
    """Where the printed totals miss their sums: in a sector, or over all sectors in an account."""
    for side, across in ((table.rows, table.columns), (table.columns, table.rows)):
        values, count = table.numbers(side.noun), len(across.sectors)
        for total, terms in ((total, terms) for total, terms in side.totals.items() if terms):
            weights, printed = np.zeros(len(values)), values[total, across.counted]
            weights[list(terms)] = list(terms.values())
            has_flows = bool((weights[side.sectors] == 1).all())  # then their sums are known already
            rest = sorted(terms.keys() - set(side.sectors.tolist() if has_flows else ()))
            summed = has_flows * table.intermediate(side.noun) + weights[rest] @ table.over_sectors(side.noun, rest)
            gaps = np.append(summed, weights @ values[:, across.accounts]) - printed
            gaps[count:] *= (printed[count:] != 0) & (len(terms) >= count)
            sizes = np.abs(printed)
            sizes[:count] = np.maximum(sizes[:count], 0 if output is None else np.abs(output))
            rounding = table.tolerance.rounding(len(terms)) + 1e-9 * sizes[:count].sum()
            for k in np.flatnonzero(np.abs(gaps) > rounding).tolist():
                line, sector = Line(across.noun, across.counted[k]), k if k < count else None
                yield Gap(line, sector, weights, Line(side.noun, total), gaps[k], rounding, sizes[k])


def _crossings(gaps: list[Gap], tolerance: float) -> Iterator[tuple[Cell, float, list[Gap]]]:
    """Each cell that would mend a gap in its row and one in its column: what to add to it, and the gaps it mends."""
    gaps = sorted(gaps, key=lambda gap: -abs(gap.size))
    rows, columns = ([gap for gap in gaps if gap.line.noun == noun][:_MOST_GAPS] for noun in NOUNS)
    gaps = rows + columns
    off = np.array([gap.exceeds(tolerance) for gap in gaps])
    if not (rows and columns and off.any()):
        return
    from scipy.sparse import csr_matrix

    cells = list(dict.fromkeys((row.line.place, column.line.place) for row in rows for column in columns))
    i, j = np.array(cells).T
    held = [(i == gap.line.place) * gap.weights[j] for gap in rows]
    held += [(j == gap.line.place) * gap.weights[i] for gap in columns]
    # A last cell for each gap keeps it in the search where no other crosses it.
    matrix = csr_matrix(np.hstack([held, np.eye(len(gaps))]))
    sizes, rounding, scales = np.array([gap[-3:] for gap in gaps]).T
    # Among several gaps, only those that agree to their rounding are a pair, and each is in one pair at most.
    is_lone = len({gap.line for gap in compress(gaps, off)}) <= len(NOUNS)
    loosely = is_lone * np.minimum(tolerance * scales, _NEARLY_ALIKE * np.abs(sizes))
    taken: set[Line] = set()
    for slip in find_slips(matrix, sizes, rounding + _ALIKE * np.abs(sizes), rounding + loosely, off):
        for cell, change in list(slip.changes.items())[:1]:
            if cell < len(cells) and taken.isdisjoint(lines := list(map(Line, NOUNS, cells[cell]))):
                taken.update(lines)
                yield cells[cell], change, [gaps[check] for check in slip.checks]


def _mistyped(table: Table, output: Floats, crossing: Cell, change: float, gaps: list[Gap]) -> Cause:
    """A sector's use of its own product leaves the same gaps as its output. Only a printed total tells which it is."""
    (row, column), value, cells, slack = crossing, table.block.numbers[crossing], [crossing], gaps[0].rounding
    where = f"row {code(table, 'row', row)}, column {code(table, 'column', column)}"
    cell, rival = f"cell in {where}", ""
    is_own_use = (table.rows.sectors == row) & (table.columns.sectors == column) & all(not own.total for own in gaps)
    for sector in np.flatnonzero(is_own_use).tolist():
        if table.rows.has_sectors_total or table.columns.has_sectors_total or value + change < -slack:
            value, change, cells = output[sector], -change, output_cells(table, sector)
            cell = where = f"output of {code(table, 'row', row)}"
        else:
            cells += output_cells(table, sector)
            rival = f" So would an output of {amount(output[sector] - change)}."
    mended = value + change if abs(value + change) > slack else 0.0
    note = f"The {cell} is {amount(value)}; {amount(mended)} would balance both its row and its column.{rival}"
    return Cause(where, note, -change, crossing, tuple(cells), bool(rival) or cell == where)


def code(table: Table, noun: str, line: int) -> str:
    return shorten(table.lines(noun).labels[line].text, 40)


def output_cells(table: Table, sector: int) -> list[Cell]:
    """The cell of a sector's output, if the table has it."""
    return [] if table.output_line is None else [table.cell(table.output_line, sector)]


@dataclass(eq=False)
class Audit:
    """A table's two balances against an output, and what would explain their gaps."""

    table: Table
    output: Floats
    tolerance: float = BALANCED

    def __post_init__(self) -> None:
        self.rows = balance(self.table, self.table.columns, self.output, self.tolerance)
        self.columns = balance(self.table, self.table.rows, self.output, self.tolerance)
        # Only a side that has most of its lines can show a slip.
        self.whole = [side for side in (self.rows, self.columns) if side and not side.is_partial]

    @cached_property
    def transposed(self) -> list[int]:
        return transposed_sectors(self)

    @cached_property
    def scales(self) -> list[float]:
        """Output over what a side adds up to, for each side on which that is the same in nearly every sector."""
        found = []
        for side in filter(None, (self.rows, self.columns)):
            used = (self.output > 1e-9 * abs(self.output.sum())) & (side.total > 0)
            ratios = self.output[used] / side.total[used]
            if len(ratios) > 1 and np.mean(np.abs(ratios / np.median(ratios) - 1) < SAME_RATIO) > _NEARLY_ALL:
                found.append(float(np.median(ratios)))
        return found

    @cached_property
    def gaps(self) -> list[Gap]:
        """In the printed totals and in the balances. Output is no total here, but the end of a balance."""
        table = self.table
        found = [gap for gap in total_gaps(table, self.output) if gap.sector is None or gap.total != table.output_line]
        for own, across, side in ((table.rows, table.columns, self.rows), (table.columns, table.rows, self.columns)):
            if side and not side.is_partial:
                sizes, scales = side.gaps, np.abs(side.target)
                found += [
                    Gap(Line(own.noun, int(own.sectors[k])), k, across.signs, None, sizes[k], side.rounding, scales[k])
                    for k in np.flatnonzero((np.abs(sizes) > side.rounding) & np.isfinite(side.allowed)).tolist()
                ]
        return found

    @cached_property
    def moved(self) -> Cause | None:
        """A line that is shifted, or two that have changed places."""
        sides = (self.table, self.rows, self.columns)
        return shifted_line(*sides) or swapped_lines(*sides)

    def mistyped(self, tolerance: float) -> list[Cause]:
        """The cells that explain the gaps beyond a tolerance. None, among so many gaps that a few agree by chance."""
        found = [_mistyped(self.table, self.output, *slip) for slip in _crossings(self.gaps, tolerance)]
        off = Counter(gap.line.noun for gap in self.gaps if not gap.total and gap.exceeds(tolerance))
        return found if len(found) >= max(off.values(), default=0) / 2 else []

    @property
    def causes(self) -> list[Cause]:
        return [self.moved] if self.moved else self.mistyped(self.tolerance)
