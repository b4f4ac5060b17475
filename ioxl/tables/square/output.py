"""Which line is output: the one that both accounts close on. Words tell it from total supply, and break ties."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.block import Block, Line
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Label
from ioxl.cells.labels.spelling import split_prefix
from ioxl.compilation.accounts import Role
from ioxl.tables.square.accounts import Account, tops
from ioxl.tables.table import NOUNS, Lines, Table
from ioxl.tables.tolerance import BALANCED, PROOF, STALE

_MOST_CANDIDATES = 8  # for output on each axis: a table prints a few running totals, and a few memo items as large
_LEAST_VALUE_ADDED = 0.3  # of the median sector's output. Imports and taxes alone seldom reach it
_CLEAR_STEP = 1.25  # value added is this many times imports and taxes in the median sector, or the labels must tell
_ALL_INPUTS = words.Words("(?:total|gross) (?:inputs?|outlays?|costs?|payments)(?: x)?", "(?:inputs?|outlays?) total")


@dataclass(eq=False)
class _Candidate:
    """A line that could be output."""

    own: Account
    other: Account
    item: int

    @property
    def values(self) -> Floats:
        return self.own.items[self.item]

    @property
    def label(self) -> Label:
        return self.own.names[self.item]

    @cached_property
    def has_twin(self) -> bool:
        """Whether the same figures stand on the other axis."""
        lines = (line for k, line in enumerate(self.other.items) if k not in self.other.bundles)
        return any(self.own.equal(self.values, line) for line in lines)

    @cached_property
    def along(self) -> Lines:
        return self.own.close(self.values)

    @cached_property
    def across(self) -> Lines:
        return self.other.close(self.values)

    @property
    def down(self) -> Lines:
        """The primary inputs that would make it up."""
        return self.along if self.own.noun == "row" else self.across

    @property
    def is_proved(self) -> bool:
        return self.has_twin or self.across.closes > 0

    @property
    def is_named(self) -> bool:
        """P1 is no name for output where the sectors are P2 and P3."""
        label, sector = self.label, self.own.labels[self.own.sectors[0]]
        is_sector = not words.OUTPUT(label.name) and "" != split_prefix(label.text)[0] == split_prefix(sector.text)[0]
        return words.OUTPUT(label) and not words.PRIMARY(label.name) and not is_sector


def settle(block: Block, rows: Account, columns: Account, given: Floats | None = None) -> tuple[Table, Mask]:
    """The table with both accounts closed on its output, or that ``given``; and where sales equal costs."""
    large = [line for sides in ((rows, columns), (columns, rows)) for line in _large(*sides, rows.flows)]
    found = _named_output(rows, columns, large) or _proved_output(rows, columns, large) or _all_inputs(rows, large)
    is_sure = len(found) == 1 and (found[0].own is rows or found[0].is_proved or found[0].is_named)
    output = given if given is not None else found[0].values if is_sure else None
    # Where imports are in the flows, the rows close on total supply.
    twins = [line.values for line in large if line.own is rows and line.has_twin]
    ends = twins[-1:] if output is None else [twin for twin in twins if twin.sum() > (1 + BALANCED) * output.sum()]
    closings = []
    for side in (rows, columns):
        known = (found[0].along if side is found[0].own else found[0].across) if is_sure and given is None else None
        closings.append(known if known and (known.closes or not ends) else side.close(output, ends))
    places = tuple(line.own.line(line.item) for line in found)
    if is_sure:
        closings[NOUNS.index(places[0].noun)].roles[places[0].place] = Role.OUTPUT
    costs = [*(line.values for line in large if line.own is rows), rows.total(closings[0])]
    sales = [*(line.values for line in large if line.own is columns), columns.total(closings[1])]
    table = Table(block, closings[0], closings[1], rows.tolerance, memo={"could be output": () if is_sure else places})
    return table, _balanced(rows, costs, sales, output)


def closed_on(table: Table, output: Floats | None) -> Table:
    """With the final uses and primary inputs that make up this output, unless the table's own is better proved."""
    own, sides = table.printed_output, (table.rows, table.columns)
    if output is None or not (table.rows.others or table.columns.others) or (own is not None and (own == output).all()):
        return table
    sectors, stacked = [side.sectors for side in sides], table.rows.having(Role.IMPORTS)
    down, across = (
        Account(table.block, axis, sectors, table.intermediate(side.noun), table.tolerance, side.totals, stacked)
        for axis, side in enumerate(sides)
    )
    new = settle(table.block, down, across, output)[0]
    if own is not None and not (new.rows.closes or new.columns.closes):
        return table
    rows, columns = (
        replace(lines, labels=old.labels).without(old.roles == Role.UNUSED)
        for lines, old in zip((new.rows, new.columns), sides, strict=True)
    )
    return replace(table, rows=rows, columns=columns)


def could_be_output(table: Table) -> tuple[Line, ...]:
    """The rivals, where no one line is proved to be output."""
    return table.memo.get("could be output", ())


def _balanced(rows: Account, costs: list[Floats], sales: list[Floats], output: Floats | None) -> Mask:
    """The sectors whose sales equal their costs, by the two lines that agree in most of them."""
    found, least = [np.zeros(len(rows.flows), dtype=bool)], 0 if output is None else (1 - STALE) * output
    for a, b in product((a for a in costs if np.mean(a >= least) >= 0.5 and tops(a, rows.flows)), sales):
        good = rows.tolerance.agree(a, b, rows.terms, BALANCED) & (a != 0)
        if good.mean() >= 0.5 and rows.tolerance.digits(a, b, good | (a == 0)) >= PROOF:
            found.append(good)
    return max(found, key=np.count_nonzero)


def _large(own: Account, other: Account, purchases: Floats) -> list[_Candidate]:
    """The lines that are large enough to be output."""
    least = (1 + BALANCED) * own.flows.sum()
    items = [k for k, line in enumerate(own.items) if k not in own.bundles and line.sum() > least]
    return [_Candidate(own, other, k) for k in items if tops(own.items[k], purchases)][:_MOST_CANDIDATES]


def _named_output(rows: Account, columns: Account, large: list[_Candidate]) -> list[_Candidate]:
    """The line that is called output, a row before a column; or several that are, and differ."""
    for own, other in ((rows, columns), (columns, rows)):
        named = [line for k in range(len(own.items)) if (line := _Candidate(own, other, k)).is_named]
        named = [line for line in named if line.values.any()]
        named = [line for line in named if not own.equal(line.values, own.flows)] or named
        # P1 is output in the national accounts, and wages in Australia's tables.
        if coded := [line for line in named if own is rows and not words.OUTPUT(line.label.name)]:
            supply = max((line.values.sum() for line in large if line.is_proved or line.along.closes), default=0)
            named = [
                line for line in named if line not in coded or line.values.sum() >= supply / 2 or line.along.closes
            ]
        if any(not own.equal(line.values, named[0].values) for line in named[1:]):
            return [line for line in named if words.OUTPUT(line.label.code)] or named
        if named:
            return named[:1]
    return []


def _proved_output(rows: Account, columns: Account, large: list[_Candidate]) -> list[_Candidate]:
    """The line that the accounts close on; or its rivals; or nothing."""
    large = [line for line in large if not _is_called_input(line.label) or line.is_proved]
    by_size = sorted(large, key=lambda line: (float(f"{line.values.sum():.3g}"), line.own is columns))
    closing = [line for line in by_size if line.own is rows and line.along.closes]
    # Value added and final demand may be twins too, but no account closes on them.
    last = next((line for line in by_size if line.along.closes and line.across.closes), None)
    last = last or next((line for line in by_size if line.is_proved and line.down.closes), None)
    if not rows.equal(rows.flows, columns.flows):
        last = last or next((line for line in by_size[::-1] if line.is_proved), None)
    last = last or next((line for line in closing[::-1] if _ends_with_value_added(line)), None)
    if last is None:  # total use is output only if the flows hold no imports, and nothing here shows that
        uses = [line for line in by_size if line.own is columns and line.along.closes][-1:]
        rivals = [line for line in by_size if uses and line.has_twin and tops(uses[0].values, line.values)]
        return rivals[-1:] + uses
    if not last.is_proved and rows.equal(_unspent(rows, columns), last.values):
        return []  # sales equal costs only with it counted, so it is the sum of those above it by chance
    smaller = [line for line in by_size if line.own is rows and line.values.sum() < (1 - BALANCED) * last.values.sum()]
    twins = [line for line in smaller if line.has_twin and (line.across.closes or not last.down.closes)]
    earlier = [line for line in smaller if line in closing or line in twins]
    # A line that the larger one needs as a part is the sum of those above it only by chance.
    earlier = [line for line in earlier if rows.line(line.item).place not in last.down.accounts or not last.down.closes]
    last = next((line for line in closing if rows.equal(line.values, last.values)), last)
    return _output_or_supply(earlier[-1], last) if earlier else [last]


def _unspent(rows: Account, columns: Account) -> Floats:
    """Each sector's sales less its costs, by the lines that are no totals."""
    return columns.total(columns.close(None)) - rows.total(rows.close(None))


def _is_called_input(label: Label) -> bool:
    return (words.EARNED(label) or words.TAXES(label)) and not words.is_total(label)


def _all_inputs(rows: Account, large: list[_Candidate]) -> list[_Candidate]:
    """The last row, if it is called the total of all inputs and has room for the value added that is not shown."""
    last = [line for line in large if line.own is rows and line.item == len(rows.items) - 1 and _ALL_INPUTS(line.label)]
    return [line for line in last if _median_share(line.values - rows.flows, line.values) >= _LEAST_VALUE_ADDED]


def _ends_with_value_added(line: _Candidate) -> bool:
    """Whether a row that closes every column, with nothing across to check it, is more than intermediate use."""
    if _has_earnings(line.along):
        return True
    is_ample = _median_share(line.values - line.own.flows, line.values) >= _LEAST_VALUE_ADDED
    return is_ample and tops(line.values, line.other.flows) and not words.INTERMEDIATE(line.label)


def _output_or_supply(earlier: _Candidate, last: _Candidate) -> list[_Candidate]:
    """Two running totals are intermediate use and output, or output and supply. Value added comes before output."""
    rows = earlier.own
    if _has_earnings(earlier.along):
        return [earlier]
    if _has_earnings(last.down):
        return [last]
    before = _median_share(earlier.values - rows.flows, last.values)
    after = _median_share(last.values - earlier.values, last.values)
    return [last] if after > _CLEAR_STEP * before else [earlier] if before > _CLEAR_STEP * after else [earlier, last]


def _has_earnings(rows: Lines) -> bool:
    return any(map(words.EARNED, rows.labels.take(rows.accounts)))


def _median_share(part: Floats, whole: Floats) -> float:
    return float(np.median(part[whole > 0] / whole[whole > 0])) if (whole > 0).any() else np.nan
