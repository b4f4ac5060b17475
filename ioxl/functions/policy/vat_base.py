"""What VAT is charged on: a use table or a social accounting matrix, its buyers, and what they cannot deduct."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ioxl.arrays import Floats, Mask
from ioxl.cells.block import Block
from ioxl.cells.cutting import frame_parts
from ioxl.cells.grid import Kind, read_grid
from ioxl.cells.labels import vocabulary, words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.cells.labels.spelling import key
from ioxl.compilation.accounts import Role
from ioxl.errors import InputError, amount, quote
from ioxl.functions.compiling.weights import by_use_or_cell, users
from ioxl.functions.policy.final_uses import columns_called, columns_in
from ioxl.shapes.argument import Call, Shape
from ioxl.shapes.by_cell import as_rows
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.gate import admit
from ioxl.shapes.over import Over
from ioxl.shapes.pair import MEASURED
from ioxl.tables.social_accounts import groups_of, read_social_accounts
from ioxl.tables.supply_use.lone import lone_use
from ioxl.tables.supply_use.reader import read_pair
from ioxl.tables.supply_use.use import cut_table, uses_of
from ioxl.tables.table import Fault, Table

_COMMODITIES = words.Words("commodit(?:y|ies)|products?|goods(?: and services)?|produits|produtos|productos")
_PRODUCERS = words.Words("activit(?:y|ies|es)|industr(?:y|ies)|actividades|atividades|transaction costs?")
_ABROAD = words.Words("rest of (?:the )?world|row|abroad|reste du monde|resto d(?:el|o) mundo")
_VISITORS = words.Words("(?:.* )?(?:non ?res\\w*)(?: .*)?")  # count as exports, but pay VAT in the shops
_CONSUMERS = words.HOUSEHOLDS | words.GOVERNMENT | words.FINAL_DEMAND
_FINAL_USES = 4  # so many are a whole economy's, and one of them is exports
_IN_PRICES = Role.MARGIN, Role.TAX
_NO_FINAL_USES = "has no final uses, which bear most of the VAT. Select them too, beside the industries."
_AT_SHOPS = "VAT is charged on margins and excises too: select the use table at purchasers' prices."


def _is_abroad(label: Label) -> bool:
    return words.EXPORTS(label) or words.EXPORTS(label.group) or vocabulary.is_imports(label)


@dataclass(frozen=True, eq=False)
class Taxed:
    """A use table. Of a social accounting matrix, the commodities' rows are its products, and every account a use."""

    table: Table
    is_net: bool = False  # VAT has a row of its own, so the products' cells are without it
    groups: list[str] | None = None  # of each account, in a social accounting matrix

    @cached_property
    def uses(self) -> Block:
        return uses_of(self.table)

    @property
    def products(self) -> Over:
        return replace(Over.lines(self.table.rows, self.table.rows.sectors.tolist(), "product", "use"), regions={})

    @property
    def buyers(self) -> Over:
        """A group's name stands for its accounts."""
        regions: dict[str, list[int]] = {}
        for account, group in enumerate(self.groups or ()):
            regions.setdefault(key(group), []).append(account)
        return replace(users(self.table), regions={name: lines for name, lines in regions.items() if len(lines) > 1})

    @cached_property
    def is_untaxed(self) -> Mask:
        """Exports, and imports that are printed as a negative use."""
        if self.groups:
            return np.array([_ABROAD(group) or words.EXPORTS(group) for group in self.groups])
        abroad = columns_called(self.table, _is_abroad)
        places = sorted(self.table.columns.counted)
        return np.array([place in abroad and not _VISITORS(self.table.columns.labels[place]) for place in places])

    def columns_in(self, baskets: Vectors) -> Floats:
        """Which uses make up each basket (baskets x uses). A typed one has a row of zeros."""
        return columns_in(self.table, baskets, sorted(self.table.columns.counted))

    def incomes(self, baskets: Vectors) -> Floats | None:
        """All that each basket receives, if they are accounts of a social accounting matrix."""
        columns = self.columns_in(baskets)
        return columns @ self.table.block.numbers.sum(axis=1) if self.groups and columns.any(axis=1).all() else None

    @property
    def producers(self) -> list[int]:
        """The accounts of a social accounting matrix that pass their costs on."""
        kinds = _COMMODITIES | _PRODUCERS | vocabulary.MARGIN
        return [account for account, group in enumerate(self.groups or ()) if kinds(group)]


@dataclass(frozen=True)
class TaxedUse(Shape):
    """With the argument ``supply``, the pair's balances prove which lines are products and uses."""

    def read(self, value: object, name: str, call: Call) -> Taxed:
        block = cut_table(value, name)
        kinds = groups_of(block.rows) if block.rows.labelled else []
        if any(map(_COMMODITIES, kinds)) and any(map(words.HOUSEHOLDS, kinds)):
            return _commodities(read_social_accounts(block))
        use = lone_use(block) if (supply := call.given("supply")) is None else _of_pair(supply, value)
        admit(use.findings)
        # The whole economy's taxes, printed once on the way to GDP, are no row of taxes by use.
        paid = block.numbers[:, use.columns.counted]
        by_buyers = paid[:, paid[use.rows.sectors].any(axis=0)]
        rows = [row for row in use.rows.having(Role.TAX) if by_buyers[row].any()]
        if by_buyers[use.rows.having(Role.VALUE_ADDED)].any(axis=0).all():
            raise InputError(f"{name} {_NO_FINAL_USES}")
        taxes = use.rows.labels.take(rows)
        for label in (label for label in taxes if not vocabulary.VAT(label)):
            raise InputError(f"{name} has the row {quote(label.text, 30)}, so it is at basic prices. {_AT_SHOPS}")
        return Taxed(use, bool(rows))


def _of_pair(supply: object, use: object) -> Table:
    pair = read_pair(supply, use)
    admit(pair.findings, (*MEASURED, Fault.IMPORTS_OR_TAXES))
    if not pair.accounts.has_final_uses:
        raise InputError(f"use {_NO_FINAL_USES}")
    columns = pair.supply.columns
    if not (pair.findings or np.isin(columns.roles[columns.counted][pair.accounts.priced], _IN_PRICES).any()):
        raise InputError(f"use balances supply without any margins or taxes, so it is at basic prices. {_AT_SHOPS}")
    return pair.use


def _commodities(sam: Table) -> Taxed:
    admit(sam.findings)
    groups, accounts = groups_of(sam.sectors), sam.rows.labels
    is_product = np.array([_COMMODITIES(group) for group in groups])
    rows = replace(sam.rows, roles=np.where(is_product, Role.PRODUCT, Role.MEMO), sectors=np.flatnonzero(is_product))
    columns = replace(sam.columns, roles=np.full(len(groups), Role.FINAL_USE), sectors=np.zeros(0, dtype=np.intp))
    block = replace(sam.block, rows=accounts, columns=accounts)
    return Taxed(replace(sam, block=block, rows=replace(rows, signs=is_product * 1.0), columns=columns), groups=groups)


@dataclass(frozen=True)
class NonDeductible(Shape):
    """The share of its VAT that each use cannot deduct, products by uses. Those left out deduct it all."""

    def read(self, value: object, name: str, call: Call) -> Floats:
        use: Taxed = call["use"]
        buyers = use.buyers
        given = by_use_or_cell(value, name, use.products, buyers)
        if not frame_parts(value) and (read_grid(as_rows(value), name).kinds == Kind.NO_VALUE).any():
            raise InputError(f"{name} has a mark for a withheld figure. Type an estimate there, or 0.")
        for row, column in np.argwhere((given < 0) | (given > 1)).tolist():
            raise InputError(
                f"{name} is {amount(given[row, column])} for {buyers.name(column)}. Give a share from 0 to 1: 1 for "
                "households, 0 for a firm that deducts all its VAT."
            )
        _check_final_uses(use, given, name)
        return np.broadcast_to(np.nan_to_num(given) * ~use.is_untaxed, use.uses.shape)


def _check_final_uses(use: Taxed, shares: Floats, name: str) -> None:
    """That no consumer is left out, and that no exports are taxed under a heading that does not say what they are."""
    labels = use.uses.columns
    is_left_out = np.isnan(shares).all(axis=0) & use.uses.values.any(axis=0) & ~use.is_untaxed
    for column in np.flatnonzero(is_left_out).tolist():
        if _CONSUMERS(use.groups[column] if use.groups else labels[column]):
            raise InputError(
                f"{name} has no share for {quote(labels[column].shown('both'), 100)}. Give 1 (100%) if it cannot "
                "deduct VAT, as consumers and government cannot, or 0 if it bears none."
            )
    is_final = np.isin(sorted(use.table.columns.counted), use.table.columns.accounts)
    if is_final.sum() >= _FINAL_USES and not use.is_untaxed.any() and (shares[:, is_final] > 0).any(axis=0).all():
        raise InputError(
            f"{name} puts VAT on every final use, and none is headed as exports. Give the exports a share of 0, or "
            'head them "Exports".'
        )


@dataclass(frozen=True)
class BasketsOf(Shape):
    """A ``ByLine`` list by product, or the names of columns of ``use``. A group's name gives each of its accounts."""

    def read(self, value: object, name: str, call: Call) -> Vectors:
        use: Taxed = call["use"]
        if use.groups and not frame_parts(value) and (grid := read_grid(value, name)).shape == (1, 1):
            members = use.buyers.region(Label.called(grid.text(0, 0)))
            value = [use.uses.columns.take(members).shown()] if members else value
        baskets = ByLine("", many=True, missing=0.0, holds="numbers", prefer="column")
        # An "of which" under the households' heading would answer to their name too.
        columns, parts = use.table.columns, use.table.columns.having(Role.MEMO)
        labels = (Label.called(own.text) if k in parts else own for k, own in enumerate(columns.labels))
        table = replace(use.table, columns=replace(columns, labels=Axis(labels))) if parts else use.table
        found = baskets.along(value, name, replace(use.products, table=table))
        for row in (line for lines in found.named for line in lines if line.noun == "row"):
            raise InputError(
                f"{name} is the row {quote(use.table.label(row).text)}. Name a column of use, such as the households'."
            )
        return found
