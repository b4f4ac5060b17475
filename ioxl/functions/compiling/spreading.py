"""Each layer of a use table as a matrix: the office's own, a benchmark year's carried forward, or spread by rule."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.labels.axis import Label
from ioxl.compilation import layers as arithmetic
from ioxl.compilation.valuation import (
    earnings,
    is_margin_matrix,
    margin_matrix,
    overdrawn,
    spread,
    take_out,
    taxed,
    to_suppliers,
)
from ioxl.errors import InputError, amount, quote
from ioxl.tables.tolerance import BALANCED, Tolerance

MATRIX, SUPPLIERS, BENCHMARK, RULE = "matrix", "matrix, suppliers by rule", "benchmark", "rule"
RATES, OUT, LEFT_IN, ABSENT = "VAT rates", "already out", "left in", "not in supply"
_DUST = 1e-8  # of a layer: what an office's arithmetic leaves where a zero is meant


@dataclass(frozen=True, eq=False)
class Layer:
    label: Label
    kind: str  # "margins", "taxes" or "imports"
    totals: Floats  # by product. A margin's suppliers are negative
    is_in_use: bool = True  # whether the products' uses still include it
    weights: Floats | None = None  # products by uses, in case it is spread by rule
    is_deducted: bool = False  # whether it is a negative final use
    rule: str = RULE  # what its weights are called


class Spread(NamedTuple):
    """``matrix`` is products by uses; None if there is nothing to take out or to show."""

    layer: Layer
    matrix: Floats | None
    source: str
    misfit: float | None = None  # of a benchmark's totals by product


@dataclass(frozen=True, eq=False)
class Spreader:
    uses: Block
    layers: list[Layer]
    argument: str = "supply"  # which has the layers' totals
    unit: float = 0.0  # the last printed digit
    given: dict[str, list[Floats]] = field(default_factory=dict)  # the office's matrices, by kind
    earlier: set[str] = field(default_factory=set)  # the kinds whose matrices are a benchmark year's
    benchmark: Floats | None = None  # that year's uses

    def valued(self) -> list[Spread]:
        """Each margin, then each tax."""
        uses = self.uses.values
        margins = self.spread("margins", uses, uses)
        bearing = taxed(uses, [one.matrix for one in margins if one.matrix is not None])
        return margins + self.spread("taxes", bearing, np.minimum(bearing, without(uses, margins)))

    def spread(self, kind: str, uses: Floats, left: Floats) -> list[Spread]:
        """A rule spreads over ``uses``, and a benchmark may take no more than is ``left`` of them."""
        layers, matrices = [layer for layer in self.layers if layer.kind == kind], self.given.get(kind, [])
        filled = [layer for layer in layers if layer.totals.any()]
        if matrices and not filled:
            raise InputError(
                f"{kind} is given, but supply has no column of {kind} to check it against. Select supply with its "
                f"columns beside the industries, or leave {kind} out."
            )
        found: list[Spread] = []
        if matrices and (kind not in self.earlier or filled[0].is_in_use):
            if kind in self.earlier and self.benchmark is not None:
                matrices = [self._at_rates(matrix, self.benchmark, kind) for matrix in matrices]
            sums, totals = np.sum(matrices, axis=2), np.array([layer.totals for layer in filled])
            if kind == "margins":
                sums, totals = np.maximum(sums, 0), np.maximum(totals, 0)
            for own, covered in arithmetic.grouped(sums, totals):
                matrix, group = np.sum([matrices[k] for k in own], axis=0), [filled[k] for k in covered]
                found += self._carried(matrix, group, uses, left) if kind in self.earlier else self._own(matrix, group)
                left = left - sum(one.matrix for one in found[-len(group) :] if one.matrix is not None)
        known = {one.layer: one for one in found}
        return [known.get(layer) or self._without_matrix(layer, uses) for layer in layers]

    def _at_rates(self, matrix: Floats, benchmark: Floats, kind: str) -> Floats:
        """The negative rows of a margin's suppliers are no rates on their own uses, and stay as they are."""
        supplies = (matrix.sum(axis=1, keepdims=True) < 0) & (kind == "margins")
        return np.where(supplies, matrix, arithmetic.at_rates(matrix, benchmark, self.uses.values))

    def _without_matrix(self, layer: Layer, uses: Floats) -> Spread:
        if not layer.is_in_use or layer.is_deducted:
            return Spread(layer, None, LEFT_IN if layer.is_in_use else OUT)
        totals, names = layer.totals, self.uses.rows.shown()
        taxes = (own.weights for own in self.layers if own.kind == "taxes" and own.totals.any())
        if layer.kind == "taxes" and totals.any() and all(rates is None for rates in taxes):
            raise InputError(  # in proportion, tax effects are 20% to 300% off
                f"weights is missing, and nothing shows who pays {quote(layer.label.text, 30)}. Give the tax as a "
                "matrix, which SUTVAT makes from VAT rates; or give weights by use. Type 1 as weights to charge all "
                "buyers the same rate, which is rough."
            )
        rule = layer.weights, names, f"{self.argument} ({layer.label.text[:20]})"
        if layer.kind != "margins" or not totals.any():
            return Spread(layer, spread(uses, totals, *rule), layer.rule if totals.any() else ABSENT)
        return Spread(layer, margin_matrix(uses, totals, _suppliers([layer]), *rule), RULE)

    def _own(self, matrix: Floats, layers: list[Layer]) -> list[Spread]:
        kind, totals = layers[0].kind, np.sum([layer.totals for layer in layers], axis=0)
        if kind != "margins" or is_margin_matrix(matrix) or (matrix.sum(axis=1)[totals < 0] < 0).any():
            self._check_row_totals(matrix, totals, kind)
            return _among(matrix, layers, MATRIX)
        paid = matrix.sum(axis=1)
        supplies = _suppliers(layers) > 0  # such a product may pay margins too, which its column nets off
        self._check_row_totals(matrix, np.where(supplies, paid, totals), kind)
        source = SUPPLIERS if supplies.sum() > 1 else MATRIX
        return _among(to_suppliers(matrix, (paid - totals) * supplies), layers, source)

    def _check_row_totals(self, matrix: Floats, totals: Floats, argument: str) -> None:
        """Refuse a matrix of this year whose rows do not add up to the supply table's amounts."""
        rounding = Tolerance(max(self.unit, Tolerance.of(matrix).unit)).rounding(matrix.shape[1])
        gaps = matrix.sum(axis=1) - totals
        off = np.abs(gaps) > rounding + BALANCED * np.abs(matrix).sum(axis=1) + _DUST * np.abs(totals).sum()
        if off.any():
            i, more = int(np.argmax(np.abs(gaps) * off)), int(off.sum()) - 1
            raise InputError(
                f"{argument}: the row of {quote(self.uses.rows[i].text, 24)} adds up to {amount(totals[i] + gaps[i])}, "
                f"but supply has {amount(totals[i])}{f' ({more} more differ)' * (more > 0)}. Correct it, or add any "
                "part of the matrix that is missing. If it is of a benchmark year, say so in earlier."
            )

    def _carried(self, matrix: Floats, layers: list[Layer], uses: Floats, left: Floats) -> list[Spread]:
        kind, totals = layers[0].kind, np.sum([layer.totals for layer in layers], axis=0)
        earned = earnings(totals) if kind == "margins" else np.zeros(len(totals))
        paid, supplies = totals + earned, earned[:, None] > 0
        seed = np.where(supplies | (uses == 0), 0.0, matrix)
        misfit = arithmetic.misfit(seed.sum(axis=1), paid)
        new = ~seed.any(axis=1)
        rule = spread(uses, paid * new, layers[0].weights, self.uses.rows.shown(), kind)
        room = np.where(uses > 0, np.maximum(left, 0), np.inf)
        result = arithmetic.carried_forward(seed, paid * ~new, room) + rule
        if kind == "margins":
            _suppliers(layers)
            result = arithmetic.to_suppliers_like(result, earned, np.minimum(matrix, 0) * supplies)
        return _among(result, layers, BENCHMARK, misfit)


def without(uses: Floats, spreads: list[Spread]) -> Floats:
    return take_out(uses, [one.matrix for one in spreads if one.matrix is not None and one.layer.is_in_use])


def check_something_is_left(uses: Block, left: Floats, by_cell: bool, subject: str, cure: str) -> None:
    """Refuse to take out more than there is."""
    flows = uses.values
    if found := overdrawn(flows, left, by_cell):
        i, cells = found
        raise InputError(
            f"{subject} {quote(uses.rows[i].text, 24)} come to {amount((flows - left)[i, cells].sum())} in uses of "
            f"only {amount(flows[i, cells].sum())}, a gap of {amount(-left[i, cells].sum())}. {cure}"
        )


def was_spread(spreads: list[Spread]) -> bool:
    """An office's own matrix is trusted cell by cell, and so is what is left beside it."""
    return all(one.source in (RULE, RATES, BENCHMARK, OUT, ABSENT) for one in spreads)


def no_suppliers(label: Label, totals: Floats) -> InputError:
    return InputError(
        f"supply: the margins {quote(label.text, 24)} add up to {amount(totals.sum())}, not 0, and so do not show who "
        "supplies them. Give the trade or transport products negative entries that cancel the rest."
    )


def _suppliers(layers: list[Layer]) -> Floats:
    """What each product earns by supplying these margins."""
    for layer in (layer for layer in layers if not (layer.totals < 0).any()):
        raise no_suppliers(layer.label, layer.totals)
    return np.sum([earnings(layer.totals) for layer in layers], axis=0)


def _among(matrix: Floats, layers: list[Layer], source: str, misfit: float | None = None) -> list[Spread]:
    parts = arithmetic.divided(matrix, np.array([layer.totals for layer in layers]))
    return [Spread(layer, part, source, misfit) for layer, part in zip(layers, parts, strict=True)]
