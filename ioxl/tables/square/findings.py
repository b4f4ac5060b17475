"""What a symmetric table's own accounts reveal: a figure that they contradict or lack, and imports in the flows.

Real tables have many small gaps, and some have many large ones. Neither is a finding. A slip stands out: it is large,
and either a row and a column agree on it, or the other sectors balance.
"""

import math
from collections.abc import Iterator

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.block import Line
from ioxl.cells.labels import words
from ioxl.cells.labels.pairing import find
from ioxl.cells.numbers import is_withheld
from ioxl.compilation.accounts import Role
from ioxl.errors import amount, listing, quote
from ioxl.tables import withheld
from ioxl.tables.square.imports import Imports, deducted_imports
from ioxl.tables.square.slips import SAME_RATIO, Audit, Balance, Cause, code, output_cells
from ioxl.tables.table import Cell, Fault, Finding, Lines, Table
from ioxl.tables.tolerance import BALANCED, EXACT, STALE

MATERIAL = 0.01  # of a sector's output: a slip below it moves a multiplier by about as little
_NOISE_MARGIN = 3  # times the office's own imprecision
_STANDS_OUT = 15  # times the other gaps, for one to be no chance
_WHAT_IF = "Correct it; for a what-if, change the totals too."


def examine(table: Table, given: Floats | None = None) -> Iterator[Finding]:
    """Against the table's own output, or one that is ``given``."""
    output = table.printed_output if given is None else given
    audit = None if output is None else Audit(table, output)
    yield from withheld_cells(table, audit)
    if audit:
        yield from contradictions(audit, given is not None)
    if imports := imports_inside(table, audit):
        yield Finding(
            Fault.IMPORTS,
            f"{table.argument}: the flows include imports ({quote(table.label(imports.lines[0]).shown('name'), 24)}, "
            f"{imports.share:.0%} of supply), which would count as made at home. Put the range inside DOMESTICUSE, as "
            "in DOMESTICUSE(A1:K20), or use the office's table of domestic flows.",
        )


def imports_inside(table: Table, audit: Audit | None) -> Imports | None:
    rows = audit.rows if audit else None
    # Under another name, a line must close nearly every row: a few it may close by chance.
    if rows and rows.imports and (rows.off.mean() <= STALE or words.IMPORTS(table.label(rows.imports.lines[0]))):
        return rows.imports
    if not table.columns.others:
        return None
    return deducted_imports(table, audit.output if audit else table.sales + table.in_accounts("column"))


def withheld_cells(table: Table, audit: Audit | None) -> Iterator[Finding]:
    """Those among the flows, then those of each line around them."""
    if (marked := withheld.marks(table)) is None:
        return
    rows, columns = table.rows, table.columns
    down, across = (audit.columns, audit.rows) if audit else (None, None)
    marked &= ~_nil(table, rows, down, marked) & ~_nil(table, columns, across, marked).T
    flows = marked & np.outer(_as_sectors(rows, columns), _as_sectors(columns, rows))
    is_unused = rows.roles == Role.UNUSED, columns.roles == Role.UNUSED
    # A code with nothing but dots is one that is not in use, unless a flag or a gap says otherwise.
    is_spare = np.logical_or.outer(is_unused[0] & (down is None), is_unused[1] & (across is None))
    is_spare |= np.logical_and.outer(*is_unused)
    cells = [
        (i, j) for i, j in np.argwhere(flows).tolist() if not is_spare[i, j] or is_withheld(table.block.text(i, j))
    ]
    yield from withheld.finding(table.block, Fault.WITHHELD, cells, _left_for(table, down, cells))
    for side, own in ((rows, marked), (columns, marked.T)):
        for line in side.others:
            sectors = np.flatnonzero(own[line, table.across(side.noun).sectors]).tolist()
            cells = [table.cell(Line(side.noun, line), sector) for sector in sectors]
            yield from withheld.finding(table.block, Fault.WITHHELD_AROUND, cells)
    for cell in ((row, column) for row in rows.accounts for column in columns.accounts if marked[row, column]):
        # Value added has dots under every final use; taxes and imports have figures there.
        if table.block.numbers[cell[0], columns.accounts].any() or is_withheld(table.block.text(*cell)):
            yield from withheld.finding(table.block, Fault.WITHHELD_AROUND, [cell])


def doubtful_marks(table: Table) -> list[Cell]:
    """The marked cells that nothing shows to be 0."""
    output = table.printed_output
    found = withheld_cells(table, None if output is None else Audit(table, output))
    return [cell for finding in found for cell in finding.cells]


def _nil(table: Table, side: Lines, balance: Balance | None, marked: Mask) -> Mask:
    """The cells (these lines by the others) that the sums over these lines show to be 0."""
    across, is_rows = table.across(side.noun), side is table.rows
    nil = withheld.nil_by_totals(table, side) if is_rows else withheld.nil_by_totals(table, side).T
    if balance is None or balance.is_partial:
        return nil
    gaps, size = np.abs(balance.gaps), np.abs(balance.target)
    noise = np.clip(_NOISE_MARGIN * np.median(gaps[size > 0] / size[size > 0]) if size.any() else 0, EXACT, BALANCED)
    closes = gaps <= balance.rounding + noise * size
    is_idle = closes & (size == 0)  # such a sector has no jobs or emissions either
    closes &= [not any(marked[cell] for cell in output_cells(table, k)) for k in range(len(size))]
    # A total may be a formula, which skips the mark, so the balance overrules it.
    counts = np.flatnonzero((side.signs != 0) | (side.roles == Role.UNUSED))
    nil[np.ix_(counts, across.sectors)] = closes
    nil[np.ix_(np.array(side.others, dtype=np.intp), across.sectors)] |= is_idle
    nil[side.sectors, across.sectors] |= is_idle
    return nil


def _as_sectors(side: Lines, across: Lines) -> Mask:
    """The sectors, and the lines with no figures that have a like on the other axis: sectors withheld whole."""
    chosen, empty = np.zeros(len(side.roles), dtype=bool), across.labels.take(across.having(Role.UNUSED))
    chosen[side.sectors] = True
    for line in side.having(Role.UNUSED) if side.labels.labelled else ():
        chosen[line] = bool(side.labels[line].text) and find(empty, side.labels[line]) is not None
    return chosen


def _left_for(table: Table, down: Balance | None, cells: list[Cell]) -> str:
    """What the column of the first withheld flow leaves for it."""
    if not cells or down is None or down.is_partial:
        return ""
    short = -down.gaps[table.columns.sectors == cells[0][1]].sum()
    return f": its column is {amount(short)} short" if short > 0 else ""


def contradictions(audit: Audit, is_given: bool = False) -> Iterator[Finding]:
    """An output that is given may be another year's, so it is mistyped only if it differs in few sectors."""
    table, name = audit.table, audit.table.argument
    if audit.transposed and _is_material(audit, audit.transposed):
        sectors = listing(table.sectors.take(audit.transposed).shown(), 2, 16)
        yield Finding(
            Fault.MISTYPED,
            f"{name}: the flows of {sectors} are transposed: the accounts balance if their rows and columns change "
            "places. Rows must sell and columns buy, so paste the flows the other way round.",
        )
        return
    if found := list(_other_units(audit, is_given)):
        yield from found
        return
    if audit.moved:
        yield Finding(Fault.MISTYPED, f"{name}, {audit.moved.where}: {audit.moved.note}")
        return
    causes = [cause for cause in audit.mistyped(MATERIAL) if _stands_out(audit, cause)]
    is_mostly_out = all(side.off.sum() > _few(len(table.sectors)) for side in audit.whole)
    if is_given and is_mostly_out and any(cause.of_output for cause in causes):
        return
    for cause in causes:
        yield from _of_cell(audit, cause, is_given)
    yield from _lone_gaps(audit, causes) if _is_material(audit, slice(None)) else ()
    yield from _stale_totals(audit)


def _stands_out(audit: Audit, cause: Cause) -> bool:
    """Whether it dwarfs most other gaps. Among gaps of one size, some row and some column agree by chance."""
    table, (row, column) = audit.table, cause.crossing
    others = [
        np.abs(side.gaps[table.rows.sectors != row if side is audit.rows else table.columns.sectors != column])
        for side in audit.whole
    ]
    gaps = np.sort(np.concatenate([[0.0], *others]))
    return bool(abs(cause.size) > _STANDS_OUT * gaps[len(gaps) // 2])


def _other_units(audit: Audit, is_given: bool) -> Iterator[Finding]:
    """Output that is a power of ten times the accounts. No other ratio tells: value added may only be incomplete."""
    for scale in audit.scales[:1]:
        if (power := round(math.log10(scale))) and abs(scale / 10**power - 1) < SAME_RATIO:
            cells = (cell for sector in range(len(audit.output)) for cell in output_cells(audit.table, sector))
            yield Finding(
                Fault.MISTYPED if is_given else Fault.MISTYPED_AROUND,
                f"Output is {10 ** abs(power):,} times too {'large' if power > 0 else 'small'} for the lines of "
                f"{audit.table.argument}, so the two seem to be in different units. Give output in the table's units.",
                cells=frozenset(cells),
            )


def _few(sectors: int) -> float:
    return max(1, STALE * sectors)


def _is_material(audit: Audit, sectors: list[int] | slice) -> bool:
    return any(_large(side)[sectors].any() for side in audit.whole)


def _large(side: Balance) -> Mask:
    return side.off & (np.abs(side.gaps) > side.rounding + MATERIAL * np.abs(side.target))


def _of_cell(audit: Audit, cause: Cause, is_given: bool) -> Iterator[Finding]:
    table, (row, column) = audit.table, cause.crossing
    seller, buyer = np.flatnonzero(table.rows.sectors == row), np.flatnonzero(table.columns.sectors == column)
    for sector in [*buyer, *seller][:1]:
        if abs(cause.size) > MATERIAL * abs(audit.output[sector]):
            # Whatever may be the table's own output stops only the calls that use it: another may be given.
            is_flow = seller.size and buyer.size and (is_given or cause.cells == (cause.crossing,))
            fault = Fault.MISTYPED if is_flow else Fault.MISTYPED_AROUND
            yield Finding(fault, f"{table.argument}: {cause.note} {_WHAT_IF}", cells=frozenset(cause.cells))


def _lone_gaps(audit: Audit, causes: list[Cause]) -> Iterator[Finding]:
    """A large gap that no one cell explains, on a side whose other sectors balance. Any cell of its line may be out."""
    table = audit.table
    known = [cause.crossing for cause in causes]
    known += [cell for finding in withheld_cells(table, audit) for cell in finding.cells]
    if not table.block.all_numbers:  # text is refused where it is needed, in words of its own
        is_text = np.isnan(table.block.values) & np.outer(table.rows.signs != 0, table.columns.signs != 0)
        known += [(i, j) for i, j in np.argwhere(is_text).tolist()]
    rows = _unexplained(audit.rows, np.isin(table.rows.sectors, [row for row, _ in known]))
    columns = _unexplained(audit.columns, np.isin(table.columns.sectors, [column for _, column in known]))
    for own, across, side, gaps, others in (
        (table.columns, table.rows, audit.columns, columns, rows),
        (table.rows, table.columns, audit.rows, rows, columns),
    ):
        if side is None or gaps is None:
            continue
        # The other side clears the flows, unless it has the same gap in all: that of several flows in one line.
        is_shared = others is not None and others.any() and abs(others.sum() / (gaps.sum() or np.inf) - 1) < BALANCED
        noise = np.abs(side.gaps[~side.off & np.isfinite(side.allowed)]).max(initial=0)
        for sector in np.flatnonzero(_large(side) & (np.abs(gaps) > _STANDS_OUT * noise)).tolist():
            line = int(own.sectors[sector])
            # Of two sectors, one may balance by chance where a line is left out.
            is_flow = is_shared or (others is None and (len(gaps) > 2 or gaps[sector] > 0))
            cells = [table.cell(Line(across.noun, k), sector) for k in across.accounts]
            part = "" if is_flow else " among its primary inputs" if own is table.columns else " among its final uses"
            yield Finding(
                Fault.MISTYPED if is_flow else Fault.MISTYPED_AROUND,
                f"{table.argument}: the {own.noun} {quote(code(table, own.noun, line), 30)} adds up to "
                f"{amount(side.total[sector])}, and not to {amount(side.target[sector])}, though the other "
                f"{own.noun}s balance. A cell{part} is out by {amount(abs(gaps[sector]))}. {_WHAT_IF}",
                cells=frozenset(cells),
            )


def _unexplained(side: Balance | None, is_explained: Mask) -> Floats | None:
    """A side's gaps but for those of the cells that were found. None if it does not balance in most sectors."""
    if side is None or side.is_partial:
        return None
    left, sound = side.off & ~is_explained, np.count_nonzero(~side.off & np.isfinite(side.allowed))
    stands_out = sound and left.sum() <= max(_few(len(left)), min(2, sound - 1))
    return side.gaps * left if stands_out or not left.any() else None


def _stale_totals(audit: Audit) -> Iterator[Finding]:
    """A printed subtotal, such as value added, that differs from its lines in a sector whose lines balance."""
    table = audit.table
    for gap in audit.gaps:
        side = audit.rows if gap.line.noun == "row" else audit.columns
        if gap.total and gap.sector is not None and gap.exceeds(MATERIAL) and side and not side.off[gap.sector]:
            printed = table.block.numbers[cell := table.cell(gap.total, gap.sector)]
            yield Finding(
                Fault.MISTYPED_AROUND,
                f"{table.block.where(*cell)} holds the total {amount(printed)}, but its lines add up to "
                f"{amount(printed + gap.size)}. Correct it, or name those lines.",
                cells=frozenset([cell]),
            )
