"""How closely printed figures can be expected to add up."""

import math
from dataclasses import dataclass

import numpy as np

from ioxl.arrays import Floats, Mask

EXACT = 1e-6  # of a printed total, beyond rounding: offices keep some tables in single precision
BALANCED = 1e-3  # of output: what offices leave unbalanced, and IOCHECK's default
DRAFT = 0.05  # of all output, or of all supply: how far out first estimates may be
STALE = 0.1  # of a total's cells may be out, after edits under typed totals
WITHHELD = 0.45  # may be out where an office withholds cells, and still no chance matches the rest
PROOF = 2.0  # digits that must agree, beyond those that a search could match by chance
_MOST_ROUNDING = 0.02  # of a figure. Without it, any small figure would be the sum of anything
_DUST = 1e-9  # of the line's largest figure: what floating point leaves where a zero is meant
_ROUNDED_CELLS = 100  # fewer that all end in zeros are an example in round numbers, which adds up exactly
_PRINTED_DIGITS = (1.0, 0.1, 0.01, 1e-3, 1e-4)


@dataclass(frozen=True)
class Tolerance:
    """``unit`` is the last printed digit: 1 for whole numbers, 0.1 for one decimal, 0 for unrounded figures."""

    unit: float = 0.0
    grain: float = 0.0  # the step between figures, if coarser: round numbers agree by chance far more often

    @classmethod
    def of(cls, values: Floats) -> "Tolerance":
        """From the digit that most of the larger figures end at. Ratios or coefficients among them do not count."""
        sample = np.abs(values[:: max(1, len(values) // 40), :: max(1, values.shape[-1] // 100)])
        sample = np.sort(sample[np.isfinite(sample) & (sample != 0)])
        sample = sample[len(sample) // 2 :] if len(sample) > 20 else sample
        for unit in _PRINTED_DIGITS:
            scaled = sample / unit
            if sample.size and np.mean((np.abs(scaled - np.round(scaled)) < 1e-5) & (scaled > 0.5)) > 0.9:
                steps = (step for step in (100, 50, 10, 5) if np.mean(np.round(scaled) % step == 0) > 0.7)
                return cls(unit, unit * next(steps, 0))
        return cls()

    @classmethod
    def of_table(cls, flows: Floats, cells: Floats) -> "Tolerance":
        """By the last printed digit of the flows; or by a coarser one, if all the cells are rounded to it."""
        tolerance = cls.of(flows)
        if not tolerance.grain or np.count_nonzero(flows) < _ROUNDED_CELLS:
            return tolerance
        step = np.gcd.reduce(np.minimum(np.abs(cells) / tolerance.unit, 1e15).round().astype(np.int64), axis=None)
        return cls(tolerance.unit * max(int(step), 1))

    def is_finer(self, lines: Floats) -> Mask:
        """The lines that are no amounts: ratios, mostly printed beyond the table's last digit."""
        scaled = lines / (self.unit or np.inf)
        is_off = np.count_nonzero(np.abs(scaled - np.round(scaled)) > 1e-5, axis=1) > lines.shape[1] / 2
        return is_off & (np.abs(lines).max(axis=1, initial=0) <= 1)

    def rounding(self, terms: int) -> float:
        """How far a printed total can lie from the sum of its rounded terms: the worst case, or five deviations."""
        return self.unit * min(0.5 * (terms + 1), 1.5 * math.sqrt(terms + 1))

    def agree(self, printed: Floats, summed: Floats, terms: int, share: float = EXACT) -> Mask:
        """Cell by cell, whether ``printed`` is ``summed``, within rounding and ``share`` of itself."""
        size = np.abs(printed)
        rounding = np.minimum(self.rounding(terms), _MOST_ROUNDING * size + self.unit * math.sqrt(terms))
        return np.abs(printed - summed) <= rounding + share * size + _DUST * size.max(initial=0)

    def holds(self, printed: Floats, summed: Floats, terms: int, share: float = EXACT, stale: float = STALE) -> bool:
        """Whether a line is a sum in all but the share ``stale`` of its cells, or in all but one of four or more.

        People edit a cell and leave the typed total as it was, and offices withhold cells.
        """
        good = self.agree(printed, summed, terms, share)
        cells, wrong = np.count_nonzero((printed != 0) | (summed != 0)), np.count_nonzero(~good)
        if cells < min(2, len(printed)) or wrong > max(stale * cells, stale > 0 and cells > 3):
            return False
        if wrong and self.digits(printed, summed, good) < PROOF:
            return False
        size = np.abs(printed[good]).sum()
        return bool(size > 0 and np.abs(printed - summed)[good].sum() <= _MOST_ROUNDING * size)

    def adds_up(self, line: Floats, parts: Floats, stale: float = STALE) -> bool:
        """Whether ``line`` (cells) is the sum of ``parts`` (lines x cells)."""
        return self.holds(line, parts.sum(axis=0), len(parts), stale=stale)

    def digits(self, printed: Floats, summed: Floats, good: Mask) -> Floats:
        """For each row of ``summed``, in how many significant digits it agrees with ``printed``, over all cells.

        Chance matches d digits once in 10^d tries, so a search of many sums needs more of them.
        """
        return np.where(good, self.digits_by_cell(printed, summed), -math.log10(len(printed) + 1)).sum(axis=-1)

    def digits_by_cell(self, printed: Floats, summed: Floats) -> Floats:
        size = np.abs(printed) + np.finfo(float).tiny
        gaps = np.maximum(np.abs(printed - summed), np.maximum(max(self.unit, self.grain) / 2, EXACT * size))
        return np.maximum(np.log10(size / gaps), 0)
