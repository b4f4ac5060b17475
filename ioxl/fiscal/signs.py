"""Shocks identified by the signs of their responses, as in Uhlig (2005).

VARs are drawn from the flat normal-inverse-Wishart posterior, and each is turned by many uniform rotations. Every
pair that meets the signs is kept, so a VAR counts by how easily it meets them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ioxl import cache
from ioxl.arrays import Floats, Indices
from ioxl.errors import InputError
from ioxl.fiscal.bands import envelope, open_band, quantiles, quotients, same_side
from ioxl.fiscal.bootstrap import ROBUST, Bootstrap
from ioxl.fiscal.responses import responses
from ioxl.fiscal.structure import Statistic, Structure
from ioxl.fiscal.var import Var, lagged, solve, triangle

USUAL_DRAWS = 1000  # for the median, when no bands are asked for
FEWEST_ACCEPTED = 40  # with fewer, no draw lies outside a 95% band
_ROTATIONS = 200  # the most for each VAR: Uhlig's number
_WANTED = 10  # accepted rotations for each VAR: more add memory, and hardly any precision
_PILOT = 50  # VARs that show how many rotations that takes
_ROTATED = 1_000_000  # numbers in one piece of rotated responses
_KEPT = 10_000_000  # numbers in all the accepted draws: 80 MB


@dataclass(frozen=True)
class Accepted:
    """The draws that met the signs."""

    slopes: Floats  # VARs x K x Kp
    source: Indices  # the VAR of each accepted draw
    impacts: Floats  # accepted x K x shocks
    tried: int

    @property
    def share(self) -> float:
        """Of the rotations tried. A shock that meets the opposite of every sign is reversed, and counts."""
        return len(self.source) / self.tried


@dataclass(frozen=True)
class Signs:
    """Uncorrelated shocks, each with the signs that some responses keep for its first quarters."""

    columns: tuple[int, ...]  # each shock's column of B
    signs: Floats  # shocks x K: 1, -1, or 0 for either
    quarters: tuple[int, ...]

    def identify(self, var: Var) -> None:
        """Signs admit a whole set of structures."""

    def infer(self, var: Var, statistic: Statistic, bootstrap: Bootstrap) -> list[Floats]:
        """The posterior's median and quantiles. The robust band also turns the bootstraps' draws, and holds all."""
        found = self.accepted(var, bootstrap.draws or USUAL_DRAWS, bootstrap.seed)
        structure, tail = self._structure(found), (1 - bootstrap.level) / 2
        median, *bounds = quantiles(quotients(statistic(structure)), [0.5, tail, 1 - tail])
        if not bootstrap.draws:
            return [median]
        if bootstrap.method != ROBUST:
            return [median, *bounds]
        sides = np.sign([np.median(divisor, axis=-1) for _, divisor in statistic(structure)])
        worlds = map(self._structure, self._bootstrapped(var, bootstrap, found.tried // bootstrap.draws))
        bands = [
            open_band(same_side(statistic(each), 1.0, sides), bootstrap.level, len(each.b))
            for each in chain([structure], worlds)
        ]
        return [median, *envelope(median, bands)]

    def _structure(self, found: Accepted) -> Structure:
        if (count := len(found.source)) < FEWEST_ACCEPTED:
            raise InputError(
                f"{f'Only {count} of' if count else 'None of the'} {found.tried:,} draws met the signs in "
                "elasticities, too few for a result. The signs may contradict each other or the data. Drop one, lower "
                "Quarters, or raise draws."
            )
        models, size, width = found.slopes.shape
        most = max(_KEPT // (size * (width + size)), models)
        kept = np.linspace(0, count - 1, min(count, most)).astype(np.intp)
        b = np.full((len(kept), size, size), np.nan)
        b[:, :, self.columns] = found.impacts[kept]
        return Structure(found.slopes.T.take(found.source[kept], axis=2).T, np.eye(size), b)

    def _bootstrapped(self, var: Var, bootstrap: Bootstrap, rotations: int) -> Iterator[Accepted]:
        random = np.random.RandomState(np.random.PCG64(bootstrap.seed).jumped())
        for forms in bootstrap.reduced_forms(var):
            factors = np.linalg.cholesky(forms.covariance).astype(np.float64)
            yield Accepted(
                forms.slopes, *self._rotate(forms.slopes, factors, rotations, random), len(factors) * rotations
            )

    def accepted(self, var: Var, draws: int, seed: int) -> Accepted:
        return cache.remember(
            ("signs", var.data, var.fixed, var.lags, self.signs, self.quarters, draws, seed),
            lambda *_: self._draw(var, draws, seed),
            size=8 * draws * (var.slopes.size + 2 * _WANTED * (self.signs.size + 1)),
        )

    def _draw(self, var: Var, draws: int, seed: int) -> Accepted:
        random = np.random.RandomState(np.random.PCG64(seed))  # whose methods numpy promises never to change
        met = len(self._rotate(*posterior(var, _PILOT, random), _ROTATIONS, random)[0])
        rotations = min(_ROTATIONS, _WANTED * _PILOT * _ROTATIONS // max(met, 1))
        slopes, factors = posterior(var, draws, random)
        return Accepted(slopes, *self._rotate(slopes, factors, rotations, random), draws * rotations)

    def _rotate(
        self, slopes: Floats, factors: Floats, rotations: int, random: np.random.RandomState
    ) -> tuple[Indices, Floats]:
        count, longest = slopes.shape[1], max(self.quarters)
        piece = max(_ROTATED // (count * max(longest, len(self.signs)) * max(rotations, count)), 1)
        sources, impacts = [], []
        for done in range(0, len(factors), piece):
            factor = factors[done : done + piece]
            paths = np.array(list(responses(slopes[done : done + piece], factor.swapaxes(1, 2), longest - 1)))
            met = np.ones((len(factor), rotations), dtype=bool)
            directions: list[Floats] = []
            for signs, quarters in zip(self.signs, self.quarters, strict=True):
                # Gram-Schmidt on normal vectors gives the first columns of a uniform rotation.
                direction = random.standard_normal((len(factor), count, rotations))
                for earlier in directions:
                    direction -= earlier * (earlier * direction).sum(axis=1, keepdims=True)
                direction /= np.linalg.norm(direction, axis=1, keepdims=True)
                signed = (paths[:quarters] * signs[:, None, None])[:, signs != 0].reshape(-1, count, len(factor))
                values = np.ascontiguousarray(signed.transpose(2, 0, 1)) @ direction
                reverse = values.max(axis=1) <= 0
                met &= reverse | (values.min(axis=1) >= 0)
                directions.append(np.where(reverse[:, None], -direction, direction))
            source, turn = np.nonzero(met)
            sources.append(done + source)
            impacts.append(factor[source] @ np.stack([each[source, :, turn] for each in directions], axis=2))
        return np.concatenate(sources), np.concatenate(impacts)


def posterior(var: Var, draws: int, random: np.random.RandomState) -> tuple[Floats, Floats]:
    """Slopes (draws x K x Kp) and square roots of the covariance (draws x K x K), under Uhlig's flat prior.

    The covariance S is inverse Wishart with scale u'u and T degrees of freedom, by Bartlett's decomposition. Given S,
    the coefficients are normal about least squares, with covariance S x (X'X)^-1.
    """
    (rows, count), terms = var.residuals.shape, var.fixed.shape[1]
    bartlett = np.tril(random.standard_normal((draws, count, count)), -1)
    bartlett[:, range(count), range(count)] = np.sqrt(random.chisquare(rows - np.arange(count), (draws, count)))
    factors = np.linalg.cholesky(var.residuals.T @ var.residuals) @ np.linalg.inv(bartlett).swapaxes(1, 2)
    upper = triangle(np.hstack([var.fixed[var.lags :], lagged(var.data, var.lags)]))[terms:, terms:]
    noise = factors @ random.standard_normal((draws, *var.slopes.shape)) @ solve(upper, np.eye(len(upper))).T
    return var.slopes + noise, factors
