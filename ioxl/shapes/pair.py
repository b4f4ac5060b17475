"""Two ranges that are a supply table and its use table. Each shows what the other's lines are: they are one shape."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ioxl.arrays import Floats
from ioxl.cache import remember, remember_call
from ioxl.cells.block import Block
from ioxl.cells.cutting import SeveralTablesError, cut_block, from_grid
from ioxl.cells.grid import read_grid
from ioxl.cells.labels.pairing import pair as pair_labels
from ioxl.errors import MESSAGE_LENGTH, InputError, shorten
from ioxl.shapes.argument import Call, Shape, T
from ioxl.shapes.by_line import check_no_per_cent
from ioxl.shapes.gate import admit
from ioxl.shapes.lists import cut_list, with_blank_edges
from ioxl.shapes.over import Over
from ioxl.shapes.records import Records
from ioxl.tables import withheld
from ioxl.tables.supply_use.layers import Layers, laid_over, read_layers
from ioxl.tables.supply_use.pair import TABLES, Pair
from ioxl.tables.supply_use.reader import read_pair
from ioxl.tables.supply_use.roles import HEADINGS, Stated
from ioxl.tables.supply_use.use import TABLE_COPIES, cut_table, uses_of
from ioxl.tables.table import Fault, Table

# What does not change the answer of a function that takes first estimates, or one that needs only output from supply.
IN_A_DRAFT = (Fault.TOTALS, Fault.IMBALANCE, Fault.IMPORTS_OR_TAXES)
# Or of one that only shows what the tables hold.
MEASURED = (Fault.TOTALS, Fault.IMBALANCE, Fault.NO_INDUSTRIES, Fault.MARGINS_APART)
BESIDE_OUTPUT = (Fault.UNITS, Fault.LONE_ROW, Fault.IMPORTS_OR_TAXES, Fault.IMBALANCE)


@dataclass(frozen=True)
class SupplyOfPair(Shape):
    """The supply table, which the body receives as the pair that it makes with the argument ``use``.

    ``despite`` are the findings that do not change this function's answer. ``imports`` and ``roles`` are arguments
    that may name the columns of imports, and state any line's role.
    """

    despite: tuple[Fault, ...] = ()
    imports: str | None = None
    roles: str | None = None
    use: str = "use"

    def read(self, value: object, name: str, call: Call) -> Pair:
        if (use := call.given(self.use)) is None:
            raise InputError(f"{name} is given, and {self.use} is not. Give both tables, or neither.")
        named, roles = (call[own] if own else None for own in (self.imports, self.roles))
        imports = None if named is None else [text for text in named if text.casefold() != "none"]
        try:
            pair = read_pair(value, use, imports, roles or ())
            admit(pair.findings, self.despite)
        except InputError as error:
            whose = "" if self.use == "use" else f"{name} and {self.use}: "
            raise InputError(shorten(f"{whose}{error}", MESSAGE_LENGTH)) from None
        return pair


@dataclass(frozen=True)
class UseOfPair(Shape):
    """The use table of the pair in the argument ``supply``."""

    supply: str = "supply"

    def read(self, value: object, name: str, call: Call) -> Table | None:
        if (pair := call[self.supply]) is None:
            raise InputError(f"{name} is given, and {self.supply} is not. Give both tables, or neither.")
        return pair.use if isinstance(pair, Pair) else None


@dataclass(frozen=True)
class Roles(Shape):
    """The layout of a pair with its roles corrected; or some lines, as label and role."""

    def read(self, value: object, name: str, call: Call) -> list[Stated]:
        grid, layout = read_grid(value, name), Records("", HEADINGS, needed=4)
        is_short = grid.shape[1] == 2 and not {grid.text(0, 0).casefold(), grid.text(0, 1).casefold()} & {"line"}
        found = []
        for record in (Records("", ("Label", "Role"), needed=2) if is_short else layout).records(grid, lambda _: True):
            table, line, label, role = (record.texts.get(field, "") for field in layout.fields[:4])
            found.append(Stated(record.where, table.casefold(), line, label, role.casefold()))
        return [entry for entry in found if entry.role]


class AsPrinted(UseOfPair):
    """For a function that answers even if the pair is refused: each table as it was cut, or why it could not be."""

    def read(self, value: object, name: str, call: Call) -> Any:
        return {table: attempt(cut_table, call.given(table), table) for table in TABLES}


def attempt(read: Callable[..., T], *arguments: object) -> T | InputError:
    try:
        return read(*arguments)
    except InputError as error:
        return error


@dataclass(frozen=True)
class LoneUse(Shape):
    """A use table's cells. The layer that is laid over them shows which rows are products."""

    def read(self, value: object, name: str, call: Call) -> Block:
        return cut_table(value, name)


@dataclass(frozen=True)
class Layer(Shape):
    """Margins, taxes or imports for the ``LoneUse`` in ``use``: by product, as columns of supply, or as a matrix."""

    imports: bool = False
    chained: bool = True  # whether a bare use table may have rows below the products, from an earlier step

    def read(self, value: object, name: str, call: Call) -> Layers:
        use: Block = call["use"]
        layer = with_blank_edges(value, name, use.shape[0])
        if isinstance(whole := attempt(cut_table, value, name), Block) and _is_table(whole, use):
            layer = whole
        elif layer is None or (layer.shape[1] != use.shape[1] and (min(layer.shape) == 1 or use.labelled)):
            products = Over(use.rows, "product", "use", fewest=1)

            def lean(view: Block) -> int:
                """Industries may have the products' codes, so any product down the side shows that it is upright."""
                return len(products) * (not view.is_turned and bool(products.match(view.rows)))

            layer = cut_list(value, name, replace(products, lean=lean))
        layer.checked()
        check_no_per_cent(layer, "Multiply the rate by the product's uses.")
        layers = read_layers(use, layer, self.imports, self.chained)
        admit([*layers.findings, *withheld.in_layer(layer, layers.use)], (Fault.NO_INDUSTRIES,))
        return layers


def _is_table(layer: Block, use: Block) -> bool:
    """Whether a range is no list, but has the products down and industries across, as a whole supply table has."""
    is_wide = layer.rows.labelled and use.rows.labelled and layer.shape[1] > max(2, use.shape[1] / 2)
    return is_wide and len(pair_labels(use.rows, layer.rows).places) > layer.shape[0] / 2


@dataclass(frozen=True)
class Matrices(Shape):
    """Products by uses, for each table in the range, laid over the pair's use table. One that is no layer is whole."""

    are_layers: bool = True

    def read(self, value: object, name: str, call: Call) -> list[Floats]:
        uses = uses_of(call["use"])
        tables = remember_call(f"the matrices {name}", [value], lambda: self._cut(value, name), TABLE_COPIES)
        admit(finding for table in tables for finding in withheld.in_layer(table, call["use"]))

        def lay(table: Block) -> Floats:
            if not (self.are_layers and isinstance(value, list | tuple)):
                return laid_over(table, uses, self.are_layers)
            # A layer goes by the labels of the uses alone, so an edit of their figures leaves it as it was.
            key = "layer", table, uses.argument, uses.rows, uses.columns
            return remember(key, lambda *_: laid_over(table, uses), TABLE_COPIES * table.values.nbytes).copy()

        return list(map(lay, tables))

    def _cut(self, value: object, name: str) -> list[Block]:
        try:
            return [cut_block(value, name, strict=False)]
        except SeveralTablesError as error:
            if not self.are_layers:
                raise
            return [from_grid(part) for part in error.parts]
