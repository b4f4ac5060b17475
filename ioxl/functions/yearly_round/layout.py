"""The role of each line of a pair, for the user to see and to overrule."""

from collections.abc import Iterator
from typing import Annotated

import pandas as pd

from ioxl.cells.block import Block, Line
from ioxl.cells.labels import vocabulary
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, listing
from ioxl.functions.arguments import Labels
from ioxl.functions.compiling.result_labels import compiled_table
from ioxl.functions.yearly_round.arguments import GROUP, SUPPLY_HELP, Part
from ioxl.functions.yearly_round.results import readable_names
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import report
from ioxl.shapes.argument import Unread
from ioxl.shapes.pair import MEASURED, AsPrinted, Roles, SupplyOfPair, UseOfPair
from ioxl.tables.supply_use.pair import TABLES, Pair
from ioxl.tables.supply_use.roles import HEADINGS, IGNORE, Stated, role_name
from ioxl.tables.supply_use.supply import sort_supply
from ioxl.tables.supply_use.use import sort_use
from ioxl.tables.table import NOUNS, Fault, Table
from ioxl.tables.totals import outline

GUESS = "A guess from this table alone."
_USE_HELP = "The use table, selected whole."
_Roles = Annotated[
    list[Stated] | None,
    Roles("The result of SUTLAYOUT with its roles corrected; or just some lines, as label and role."),
]
_SUPPLY = [["", "Farms", "Abroad", "Duties"], ["Grain", 100, 30, 6], ["Flour", 50, 10, 4]]
_USE = [["", "Farms", "Households"], ["Grain", 40, 96], ["Flour", 10, 54], ["Wages", 100, 0]]
_WHY = {
    Role.PRODUCT: "Both tables have it, by its label or by its total.",
    Role.INDUSTRY: "Both tables have it, by its label or by its output.",
    Role.FINAL_USE: "It buys products, and is no industry and no total.",
    Role.MARGIN: "It adds up to zero, or its label says so.",
    Role.IMPORTS: "By its label, or by the heading, total or amount that it shares with imports.",
    Role.TAX: "By its label or the lines that it goes with; or the balances need it, and it can be nothing else.",
    Role.ADJUSTMENT: "It is bought or supplied as a product is, and is no product of both tables.",
    Role.VALUE_ADDED: "It is a part of what output leaves after inputs.",
    Role.OUTPUT: "It repeats the industries' output.",
    Role.MEMO: "No balance needs it.",
    Role.UNUSED: "It is empty, or a part of another line.",
}


@worksheet_function(
    GROUP,
    Example(
        {"supply": _SUPPLY, "use": _USE, "roles": [["Abroad", "imports"]]},
        {(1, 3): "product", (4, 1): "Column 3", (4, 3): "imports", (5, 3): "tax", (8, 3): "value added"},
        "The roles that the example was made with",
    ),
)
def sutlayout(
    supply: Annotated[Pair | Unread, SupplyOfPair(SUPPLY_HELP, tuple(Fault), roles="roles", always=True)],
    use: Annotated[dict[str, Block | InputError], AsPrinted(_USE_HELP)],
    roles: _Roles = None,
) -> pd.DataFrame:
    """Every row and column of a supply table and its use table, with the role that it is read in, and why.

    It answers even for a pair that is refused. A line that nothing explains has no `Role`, and `Why` gives the refusal.
    Copy the result as values, correct the roles, and give it to `SUTTABLE`.

    The roles are `product`, `industry`, `imports`, `margin`, `tax`, `subsidy`, `final use`, `exports`, `value added`,
    `adjustment` and `ignore`. Totals and memo items are ignored. `Line` counts within the range.
    """
    lines = [(name, *line) for name, printed in use.items() for line in _lines(supply, name, printed)]
    tables, *columns = zip(*lines, strict=True)
    return report(HEADINGS[0], tables, dict(zip(HEADINGS[1:], columns, strict=True)))


def _lines(pair: Pair | Unread, name: str, printed: Block | InputError) -> Iterator[tuple[str, str, str, str]]:
    if isinstance(printed, InputError):
        yield "", "", "", str(printed)
        return
    if isinstance(pair, Pair):
        table, guess = pair.table(name), ""
        doubts = {line: own.message for own in pair.findings for at, line in own.lines if at == name}
    else:
        table, guess, doubts = _by_itself(printed), f"{GUESS} {pair.error}", {}
    is_turned = table.block.is_turned != printed.is_turned
    for noun, other in zip(NOUNS, NOUNS[::-1], strict=True):
        read = other if is_turned else noun
        own, kept = _along(printed, noun), _along(table.block, read).source.rows.tolist()
        for place, (label, source) in enumerate(zip(own.rows, own.source.rows.tolist(), strict=True)):
            if source not in kept:
                role, why = IGNORE, "As stated, or a part of another line."
            elif (line := Line(read, kept.index(source))) in doubts:
                role, why = "", doubts[line]
            else:
                role, why = role_name(table, line), guess or _why(table, line)
            yield printed.place(Line(noun, place)), label.shown("both") if own.rows.labelled else "", role, why


def _along(block: Block, noun: str) -> Block:
    return block if noun == "row" else block.T


def _by_itself(block: Block) -> Table:
    """The best guess at a table that could not be matched with the other."""
    table = outline(block)
    if not table.flows.size:
        return table
    if block.argument == "use":
        return sort_use(table)
    return sort_supply(block, table.rows.sectors.tolist(), table.columns.sectors.tolist())


def _why(table: Table, line: Line) -> str:
    lines = table.lines(line.noun)
    if vocabulary.stated_role(table.label(line)):
        return "As stated."
    if lines.roles[line.place] == Role.TOTAL:
        terms = lines.labels.take(sorted(lines.totals.get(line.place, ())))
        return f"A total of {listing(terms.shown(), 2)}." if len(terms) else "A total, by its label."
    return _WHY[lines.roles[line.place]] + " It is deducted." * bool(lines.signs[line.place] < 0)


@worksheet_function(
    GROUP,
    Example(
        {"supply": _SUPPLY, "use": _USE, "part": "supply", "roles": [["Abroad", "imports"]]},
        {(0, 2): "Abroad [imports]", (0, 3): "Duties", (1, 2): 30},
        "The figures that were given",
    ),
)
def suttable(
    supply: Annotated[Pair, SupplyOfPair(SUPPLY_HELP, MEASURED, roles="roles")],
    use: Annotated[Table, UseOfPair(_USE_HELP)],
    part: Part,
    roles: _Roles = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """A supply or use table as it is understood, with each line once, for any function to take as it stands.

    The products and industries come first, in the same order and under the same labels in both tables. Totals and memo
    items are left out, and subsidies are negative. A line that would not be read in its role gets that role after its
    label, as in `Rest of the world [imports]`. You can also type a role into a label in that way.

    `roles` overrules the reading. A line with no role there is read as usual. Products or industries that have other
    labels in the two tables are paired in the order in which they stand.
    """
    values = [side.values + 0.0 for side in supply.accounts.sides]
    k = TABLES.index(part)
    return compiled_table(values[k], *readable_names(supply, values, labels, as_one=True)[k], labels)
