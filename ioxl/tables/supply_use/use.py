"""A use table as an office prints it: the role and the sign of each line around its products and industries."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, takewhile

import numpy as np

from ioxl.arrays import Floats
from ioxl.cache import remember_call
from ioxl.cells.block import Block
from ioxl.cells.cutting import cut_block
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.pairing import find
from ioxl.cells.labels.vocabulary import stated_role
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, amount, quote
from ioxl.tables.sums import combination, families, in_leaves
from ioxl.tables.supply_use.roles import SECTORS, stated
from ioxl.tables.table import Fault, Finding, Table, Terms, Totals
from ioxl.tables.tolerance import BALANCED, Tolerance
from ioxl.tables.totals import fitted, is_bordered, is_like, outline, with_roles

TABLE_COPIES = 4  # of its cells that a table holds once it is cut
CANCELLED = 1e-4  # of a row's gross uses: what rounding leaves of uses that are all imported
NEARLY_CANCELS = 0.25  # of a line's gross amounts: what may be left, before balancing, of one that nets to zero
_ALL_THERE = 0.25  # of value added. Rows that miss it by more, with no surplus among them, are only some of its parts
_PLAINLY_NEARER = 2  # times. Only so much better a fit outweighs what the labels say
_TRIED_ROWS = 20  # in which a column is compared with the labels
_NUMERIC_CODE = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_VALUATION = vocabulary.TAX | vocabulary.MARGIN
_SMALL = 0.1  # of value added
_EARNED = vocabulary.VALUE_ADDED_PART | vocabulary.TAX | words.Words(r".*(?:income|capital|depreciation).*|k ?1|p ?51c")
_WHOLE = words.VALUE_ADDED | words.SURPLUS


def cut_table(value: object, argument: str) -> Block:
    """The cells of a supply or use table, which may still hold text in lines that turn out not to be needed.

    The same cells from a sheet give the very same block, so work on it can be kept under it.
    """
    return remember_call(f"the table {argument}", [value], lambda: _cut(value, argument), TABLE_COPIES)


def _cut(value: object, argument: str) -> Block:
    block = cut_block(value, argument, strict=False)
    if not block.labelled and is_bordered(block.checked()):
        raise InputError(
            f"{argument}: the last row ({block.shape[0]}) and column ({block.shape[1]}) are totals of the "
            "others. Select the numbers without them, or the whole table with its labels."
        )
    block = _without_stubs(block)
    # "At purchasers' prices" under each final use goes by the heading above it.
    counts = Counter(block.columns.shown())
    names = (
        Label.called(f"{own.group}, {own.text}") if own.group and counts[own.text] > 1 else own for own in block.columns
    )
    return replace(block, columns=Axis(names)) if any(label.group for label in block.columns) else block


def _without_stubs(block: Block) -> Block:
    """Sheets that are pasted side by side each bring their columns of labels."""

    def is_label(row: int, column: int) -> bool:
        return bool(text := block.text(row, column)) and text in block.rows[row].cells

    rows = np.flatnonzero(block.lines_filled[0])[:_TRIED_ROWS].tolist() if block.rows.labelled else []
    codes = [float(text) for row in rows for text in block.rows[row].cells if _NUMERIC_CODE.fullmatch(text)]
    least, cells = max(2, len(rows) / 2), block.values[rows]
    suspects = np.flatnonzero((np.isnan(cells) | np.isin(cells, codes)).sum(axis=0) > least).tolist()
    stubs = [k for k in suspects if sum(is_label(row, k) for row in rows) > least]
    return block.take(None, np.delete(np.arange(block.shape[1]), stubs)) if stubs else block


def outline_use(
    block: Block,
    products: Sequence[int] | None = None,
    industries: Sequence[int] | None = None,
    unused: tuple[Totals, Totals] = ({}, {}),
) -> Table:
    """Which lines count, given the rows, and perhaps the columns, that another table shows to be sectors."""
    is_spacer = ~block.values.any(axis=1) & np.array([not label.text for label in block.rows])
    blank = np.flatnonzero(~block.filled.any(axis=1) | is_spacer).tolist() if block.rows.labelled and products else []
    rows: Totals = {row: {} for row in set(blank) - set(products or ())}
    layers: Totals = {column: {} for column in _layers_of_uses(block.columns) if column not in (industries or ())}
    inputs = _total_of_inputs(block, products, industries) if products and industries else {}
    use = outline(block, products, industries, (unused[0] | rows, unused[1] | layers | inputs))
    if not len(use.rows.sectors) or not use.columns.counted:
        raise InputError(f"{block.argument} holds only totals. Select the products' rows and their uses.")
    use = replace(use, columns=with_roles(use.columns, dict.fromkeys([*layers, *_no_uses(use)], Role.MEMO)))
    block.checked(use.rows.sectors, use.columns.counted)
    return use


def _total_of_inputs(block: Block, products: Sequence[int], industries: Sequence[int]) -> Totals:
    """The next column, if it adds up the industries down to their value added. The products may be too few to show."""
    if (column := max(industries) + 1) == block.shape[1] or not block.columns.labelled:
        return {}
    cells = block.numbers[np.union1d(products, np.flatnonzero(block.filled[:, column]))]
    is_sum = Tolerance().adds_up(cells[:, column], cells[:, industries].T, 0)
    return {column: dict.fromkeys(industries, 1.0)} if is_sum and len(industries) > 1 else {}


def _layers_of_uses(columns: Axis) -> list[int]:
    """A use may be followed by its parts: its value at basic prices, and then its taxes and margins."""
    found: list[int] = []
    for start in (column for column in range(1, len(columns)) if vocabulary.BASIC(columns[column])):
        layers = list(
            takewhile(lambda k: _VALUATION(columns[k]) and not stated_role(columns[k]), range(start + 1, len(columns)))
        )
        found += [start, *layers] if layers and not stated_role(columns[start]) else []
    return found


def _no_uses(use: Table) -> list[int]:
    """Columns that buy no product and only carry figures of the whole economy, such as GDP; or the labels again."""
    block, columns, values = use.block, use.columns.accounts, use.block.numbers
    buys = use.over_sectors("column", columns).any(axis=1)
    spent = np.count_nonzero(values[:, np.compress(buys, columns).astype(np.intp)], axis=1)
    earned = [row for row in use.rows.others if not spent[row] and not vocabulary.ADJUSTMENT(block.rows[row])]
    wages = [row for row in earned if words.WAGES(block.rows[row])]

    def is_memo(column: int) -> bool:
        label, own = block.columns[column], values[wages, column]
        is_among = use.columns.sectors[0] < column < use.columns.sectors[-1]
        if is_among or stated_role(label) or vocabulary.FINAL_USE(label):
            return False
        is_industry = own.any() and (own < use.over_sectors("row", wages).sum(axis=1) / 2).all()
        is_text = np.isnan(block.values[use.rows.sectors, column]).all()
        return bool(is_text or (values[earned, column].any() and not is_industry))

    return list(filter(is_memo, np.compress(~buys, columns).tolist())) if len(use.columns.sectors) else []


def sort_use(use: Table, supply: Table | None = None) -> Table:
    """With its roles: rows of spending, then those that make up output with them, and imports among the final uses."""
    labels = use.columns.labels
    deducted = [column for column in use.columns.accounts if _is_imports(labels[column])]
    use = replace(use, columns=with_roles(use.columns, dict.fromkeys(deducted, Role.IMPORTS)))
    use = _with_output(use, supply)
    roles = {row: _spending(use, row, supply) for row in use.rows.accounts}
    rest = [row for row, role in roles.items() if role == Role.MEMO]
    subsidies = [row for row in roles if roles[row] == Role.TAX and _is_deducted(use, row)]
    use = replace(use, rows=with_roles(use.rows, roles, dict.fromkeys(subsidies, -1.0)))
    output = output_of(use, supply)
    signs = dict.fromkeys(rest, 1.0) if output is None else _value_added(use, rest, output)
    signs |= {row: 1.0 for row in rest if row not in signs and stated_role(use.rows.labels[row])}
    signs |= {row: 1.0 for row in rest if signs and not use.block.numbers[row].any()}
    roles = dict.fromkeys(signs, Role.VALUE_ADDED)
    for row in set(rest) - set(signs):  # as beside subsidies that are printed as positive
        share = BALANCED if row > min(use.rows.having(Role.OUTPUT), default=row) else _ALL_THERE  # or it may be GDP
        if words.VALUE_ADDED(use.rows.labels[row]) and _is_all(use, {row: 1.0}, output, share):
            roles[row] = Role.TOTAL
    rows = with_roles(use.rows, roles, signs)
    rows = replace(rows, totals=in_leaves(rows.totals | dict.fromkeys(roles.keys() - signs.keys(), signs)))
    use = replace(use, rows=rows)
    for row in rows.having(Role.OUTPUT):
        rows.totals[row] = {line: rows.signs[line] for line in rows.counted}
        if not has_value_added(use, output):
            del rows.totals[row]
    use = fitted(use)
    return replace(use, findings=check_total_use(use.block, use.rows.sectors.tolist(), use.columns.counted))


def _with_output(use: Table, supply: Table | None) -> Table:
    """Under any label, a row that repeats the industries' output in supply is that output."""
    output, end = output_of(use, supply), use.rows.sectors.max()
    if output is None or Role.OUTPUT in use.rows.roles or len(output) < 2:
        return use
    rows = [row for row in use.rows.others if row > end and not stated_role(use.rows.labels[row])]
    found = [row for row in rows if use.tolerance.holds(use.over_sectors("row", [row])[0], output, 1, BALANCED)]
    return replace(use, rows=with_roles(use.rows, dict.fromkeys(found[:1], Role.OUTPUT)))


def _is_imports(label: Label) -> bool:
    if stated_role(label):
        return stated_role(label) == "imports"
    return vocabulary.is_imports(label) and not words.EXPORTS(label)


def _is_deducted(use: Table, row: int) -> bool:
    """Subsidies that are printed as positive."""
    cells = use.block.numbers[row]
    return vocabulary.is_subsidy(use.rows.labels[row]) and bool(cells.any() and (cells >= 0).all())


def _spending(use: Table, row: int, supply: Table | None) -> int:
    """The role of a row that is spending, as the products are. Any other is a memo until it proves value added."""
    label, has_final_uses = use.rows.labels[row], use.block.numbers[row, use.columns.accounts].any()
    if stated_role(label):
        role = stated("use", "row", label)
        is_earned = role == Role.TAX and use.columns.accounts and not has_final_uses and stated_role(label) == "subsidy"
        return Role.MEMO if role == Role.VALUE_ADDED or is_earned else role or Role.ADJUSTMENT
    # Some offices go on below output to each product's supply.
    if row > min(use.rows.having(Role.OUTPUT), default=row) and use.columns.accounts and not has_final_uses:
        return Role.MEMO
    if vocabulary.is_adjustment(label):
        return Role.ADJUSTMENT
    layers = supply.columns.having(Role.IMPORTS, Role.TAX) if supply and supply.columns.labels.labelled else []
    if supply and (twin := find(supply.columns.labels.take(layers), label)) is not None:
        return int(supply.columns.roles[layers[twin]])
    if vocabulary.is_imports(label):
        return Role.IMPORTS
    if vocabulary.TAX(label) and (has_final_uses or vocabulary.PRODUCT_TAX(label)):
        return Role.TAX
    return Role.ADJUSTMENT if has_final_uses else Role.MEMO


def output_of(use: Table, supply: Table | None) -> Floats | None:
    """By industry: the use table's own row, or else the supply table's."""
    printed = use.over_sectors("row", use.rows.having(Role.OUTPUT))
    is_made = supply is not None and len(supply.purchases) == len(use.purchases)
    return printed[0] if printed.any() else supply.purchases if supply and is_made else None


def _left(use: Table, output: Floats) -> Floats:
    """What each industry's output leaves for value added."""
    rows = use.rows.having(*Role.SPENDING)
    return output - use.purchases - use.rows.signs[rows] @ use.over_sectors("row", rows)


def _gap(use: Table, signs: Terms, left: Floats) -> float:
    """Without the worst industry, where one mistyped figure could outweigh all else."""
    gaps = np.sort(np.abs(left - np.array(list(signs.values())) @ use.over_sectors("row", list(signs))))
    return float(gaps[: len(gaps) - (len(gaps) > 3)].sum())


def _is_all(use: Table, signs: Terms, output: Floats | None, share: float = _ALL_THERE) -> bool:
    return output is not None and _gap(use, signs, left := _left(use, output)) <= share * np.abs(left).sum()


def unproved(use: Table, output: Floats | None) -> list[int]:
    """The last row of value added, if it is too small for a draft's gaps to need it, and might as well be jobs."""
    rows = [row for row in use.rows.having(Role.VALUE_ADDED) if use.over_sectors("row", [row]).any()]
    if len(rows) < 2 or output is None or _EARNED(label := use.rows.labels[rows[-1]]) or stated_role(label):
        return []
    signs, left = {row: use.rows.signs[row] for row in rows}, _left(use, output)
    gap, without = _gap(use, signs, left), _gap(use, signs | {rows[-1]: 0.0}, left)
    is_closed = any(row > rows[-1] for row in use.rows.totals)  # jobs stand below the totals
    is_small = np.abs(use.over_sectors("row", rows[-1:])).sum() < _SMALL * np.abs(left).sum()
    return rows[-1:] if is_small and not is_closed and without < _PLAINLY_NEARER * gap else []


def has_value_added(use: Table, output: Floats | None) -> bool:
    """All of it, and not only some parts."""
    rows = use.rows.having(Role.VALUE_ADDED)
    signs = {row: use.rows.signs[row] for row in rows}
    return any(map(_WHOLE, use.rows.labels.take(rows))) or (bool(rows) and _is_all(use, signs, output))


def _value_added(use: Table, rows: list[int], output: Floats) -> Terms:
    """The most detailed of the sets of ``rows`` that come nearest to making up output."""
    labels, left, end = use.rows.labels, _left(use, output), min(use.rows.having(Role.OUTPUT), default=np.inf)
    rows = list(compress(rows, ~use.tolerance.is_finer(use.over_sectors("row", rows))))
    whole = [row for row in rows if words.VALUE_ADDED(labels[row])]
    parts = [row for row in rows if row not in whole]
    subtotals = [list(terms) for row, terms in use.rows.totals.items() if words.VALUE_ADDED(labels[row])]
    above = [row for row in parts if row < end]
    children = {child for _, family in families({row: labels[row].code for row in parts}) for child in family}
    readings: list[Terms] = []
    # In a draft, the largest may be a subtotal that no longer adds up.
    smaller = sorted(above, key=lambda row: use.over_sectors("row", [row]).sum())[:-1]
    for chosen in (*subtotals, above, [row for row in above if row not in children], parts, smaller * (len(above) > 2)):
        if chosen and set(chosen) <= set(rows):
            deducted = [row for row in chosen if _is_deducted(use, row)]
            readings += [{row: -1.0 if row in deducted else 1.0 for row in chosen}, dict.fromkeys(chosen, 1.0)]
    if readings:
        usual = np.array([readings[0].get(row, 0.0) for row in parts])
        signs = combination(output, use.over_sectors("row", parts), use.tolerance, usual, output - left, BALANCED)
        if signs is not None and signs.any():
            readings.insert(0, {row: sign for row, sign in zip(parts, signs.tolist(), strict=True) if sign})
    readings += [{row: 1.0} for row in whole]
    gaps = [_gap(use, reading, left) for reading in readings]
    least = min(gaps, default=0) + use.tolerance.rounding(len(use.rows.sectors)) * len(left) / 2
    return next((own for own, gap in zip(readings, gaps, strict=True) if gap <= _PLAINLY_NEARER * least), {})


def check_total_use(block: Block, products: list[int], uses: list[int]) -> tuple[Finding, ...]:
    """Whether each product's uses add up to a closing column of total use."""
    totals = [k for k in range(max(uses) + 1, block.shape[1]) if vocabulary.TOTAL_USE(block.columns[k])]
    return sum((check_total(block, products, total, dict.fromkeys(uses, 1.0)) for total in totals), ())[:1]


def check_total(
    block: Block, products: list[int], total: int, terms: Terms, unsold: Floats | float = 0.0
) -> tuple[Finding, ...]:
    """Whether each product's row adds up to a printed total, or else to that and what is ``unsold``."""
    cells, printed = block.numbers[np.ix_(products, list(terms))], block.numbers[products, total]
    summed, tolerance = cells @ list(terms.values()), Tolerance.of_table(cells, cells)
    agree = (tolerance.agree(own, summed, len(terms), BALANCED) for own in (printed, printed + unsold))
    if not (wrong := block.filled[products, total] & ~np.logical_or(*agree)).any():
        return ()
    i = int(np.argmax(np.abs(summed - printed) * wrong))
    message = (
        f"{block.argument}: the row {quote(block.rows[products[i]].text, 24)} adds up to {amount(summed[i])}, but its "
        f"total, {quote(block.columns[total].text, 20)}, says {amount(printed[i])}, a gap of "
        f"{amount(summed[i] - printed[i])}. Put back a missing column, correct the row, or leave out the totals."
    )
    return (Finding(Fault.TOTALS, message),)


def uses_of(use: Table) -> Block:
    """The products by the columns that count, in the table's own order."""
    return use.block.take(use.rows.sectors, sorted(use.columns.counted))


def rows_below(use: Table) -> list[int]:
    """The rows that a result keeps beside the products: all but the totals that take those in."""
    rows = use.rows
    running = [row for row in rows.having(Role.TOTAL) if Role.PRODUCT in rows.roles[list(rows.totals[row])]]
    return [row for row in rows.others if row not in running and rows.totals.get(row) != {}]


def below(use: Table, rows: list[int], columns: list[int]) -> Floats:
    """These rows' figures. A DataFrame has NaN where a sheet is blank, as value added is under the final uses."""
    grid = use.block.source.grid
    use.block.checked(rows, columns if grid is not None and grid.other else use.columns.sectors)
    return use.block.numbers[np.ix_(rows, columns)]


def add_up(use: Table, rows: list[int], values: Floats) -> None:
    """Bring the subtotals among these rows' new ``values`` into line with their terms, in place."""
    for row in set(rows) & set(use.rows.having(Role.TOTAL)):
        if (terms := use.rows.totals[row]).keys() <= set(rows):
            values[rows.index(row)] = sum(sign * values[rows.index(term)] for term, sign in terms.items())


def after_output(use: Table) -> list[int]:
    """The memo items that are printed below output, such as jobs."""
    start, rows = min(use.rows.having(Role.OUTPUT), default=len(use.rows.labels)), rows_below(use)
    terms = {term for row in use.rows.having(Role.TOTAL) if row in rows for term in use.rows.totals[row]}
    return [row for row in rows if row > start and row not in terms and use.over_sectors("row", [row]).any()]


def cancels(cells: Floats, share: float) -> bool:
    """Whether a line nets to no more than ``share`` of its gross amounts."""
    return bool(abs(cells.sum()) <= share * np.abs(cells).sum())


def is_printed_as_nil(use: Table, row: int) -> bool:
    """Whether a row has uses, and its printed total says that they cancel."""
    values, counted = use.block.numbers[row], use.columns.counted
    totals = (total for total, terms in use.columns.totals.items() if all(k in terms or not values[k] for k in counted))
    return any(use.block.filled[row, k] and abs(values[k]) < CANCELLED * np.abs(values[counted]).sum() for k in totals)


def left_out(use: Table, cancelled: float = CANCELLED) -> list[int]:
    """The rows of ``use`` that are plainly products, though the other range does not list them."""
    rows, end, values = use.rows.labels, int(use.rows.sectors.max()), use.block.numbers
    closing = min((row for row in use.rows.totals if row > end and vocabulary.is_plain_total(rows[row])), default=0)
    # A total that takes in value added is output, and does not close the products.
    is_last = not any(row > closing for row in use.rows.accounts if not vocabulary.is_memo(rows[row]))
    has_earnings = any(map(words.EARNED, rows.labels[end + 1 : closing]))
    is_output = is_last or has_earnings or use.rows.roles[closing] == Role.OUTPUT

    def is_product(row: int, label: Label) -> bool:
        if stated_role(label):
            return stated_role(label) in SECTORS
        # Uses that cancel against imports, as the BEA's "other inputs" do, have no supply to list.
        if cancels(values[row, use.columns.counted], cancelled) or is_printed_as_nil(use, row):
            return False
        if row < end or vocabulary.NOT_A_PRODUCT(label):
            return row < end and not words.is_account(label)
        numbered = rows[end].text[-1:].isdigit() and label.text != "" and is_like(label.text, rows[end].text)
        is_summed = row < closing and (not is_output or bool(values[row, use.columns.accounts].any()))
        return is_summed or (numbered and row == end + 1) or find(use.columns.labels, label) in use.columns.sectors

    lines = sorted({*use.rows.accounts, *use.rows.having(Role.MEMO)})
    return [row for row in lines if not vocabulary.is_memo(rows[row]) and is_product(row, rows[row])]
