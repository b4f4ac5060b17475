"""From spending at purchasers' prices to final demand for domestic output at basic prices."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ioxl.arrays import Floats


@dataclass(frozen=True, eq=False)
class ProductSupply:
    """A supply table's columns over p products. Each of the ``margins`` (m x p) is negative for its suppliers."""

    output: Floats
    imports: Floats
    margins: Floats
    taxes: Floats

    @cached_property
    def total(self) -> Floats:
        """Supply at purchasers' prices."""
        return self.output + self.imports + self.margins.sum(axis=0) + self.taxes

    def split(self, packages: Floats) -> tuple[Floats, Floats, Floats]:
        """The taxes (k), the imports (k) and the domestic products (p x k) in k ``packages`` (p x k).

        Each buys the same share of every part of a product's supply. Margins are all domestic.
        """
        bought = np.divide(packages, self.total[:, None], out=np.zeros(packages.shape), where=packages != 0)
        paid, earned = np.maximum(self.margins, 0), np.maximum(-self.margins, 0)
        suppliers = earned / earned.sum(axis=1, keepdims=True)
        domestic = (self.output - earned.sum(axis=0))[:, None] * bought + suppliers.T @ (paid @ bought)
        return self.taxes @ bought, self.imports @ bought, domestic

    def with_imports(self, factor: float) -> "ProductSupply":
        """With so many times the imports. They carry margins and taxes at the rates of the rest."""
        basic = self.output + self.imports
        growth = 1 + (factor - 1) * np.divide(self.imports, basic, out=np.zeros(len(basic)), where=basic > 0)
        margins = np.where(self.margins > 0, self.margins * growth, self.margins)
        return ProductSupply(self.output, factor * self.imports, margins, self.taxes * growth)

    def beside(self, domestic: Floats) -> tuple[float, float]:
        """The taxes and the imports that go, on average, with these purchases of domestic output (p)."""
        bought = np.divide(domestic, self.output, out=np.zeros(len(domestic)), where=self.output > 0)
        return float(self.taxes @ bought), float(self.imports @ bought)
