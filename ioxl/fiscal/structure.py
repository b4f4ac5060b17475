"""The structural form of a VAR, A u = B v, however it was identified. Lütkepohl (2005), section 9.1."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ioxl.arrays import Floats
from ioxl.fiscal.var import solve


@dataclass(frozen=True)
class Structure:
    """One structural VAR, or many side by side. u holds the residuals, and v uncorrelated shocks of variance 1.

    An identification that gives only the impact matrix has A = I. B is NaN in the column of a shock that it leaves out.
    """

    slopes: Floats  # K x Kp, or draws x K x Kp
    a: Floats  # K x K, or draws x K x K
    b: Floats  # likewise
    orientation: Floats | float = 1.0  # the sign of the instruments' first stage, by which the shocks were divided

    @property
    def impact(self) -> Floats:
        """A^-1 B: column j is the first quarter's response to one standard deviation of shock j."""
        return solve(self.a, self.b)

    def first_response(self, shock: int) -> Floats:
        """One column of the impact matrix."""
        return solve(self.a, self.b[..., [shock]])[..., 0]


# Numerators and their divisors, a quarter at a time so that many draws fit in memory. Draws are the last axis.
Terms = Iterable[tuple[Floats, Floats]]
Statistic = Callable[[Structure], Terms]  # what is reported of a structure
