"""How often 95% bands hold the truth: ``python benchmarks/svar_coverage.py [SAMPLES] [WORDS ...]``.

Each row is a design, a known process and a length. Coverage is in per cent at the worst quarter from 0 to 20: for
output after the fiscal shocks, for their cumulative multipliers, and for any series after any shock that the design
identifies. Width is the median band's, for output after spending, over the range that holds 95% of the estimates.
Open is the share of those bands that are unbounded in quarter 8. WORDS keep only the rows that have them all.
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from processes import ELASTICITIES, HORIZON, OTHERS, OUTPUT, PROCESSES, SPENDING, TAXES, Process

from ioxl import cache
from ioxl.fiscal.blanchard_perotti import BlanchardPerotti
from ioxl.fiscal.bootstrap import Bootstrap
from ioxl.fiscal.multipliers import summed_terms
from ioxl.fiscal.projection_bands import multiplier_bands, response_bands
from ioxl.fiscal.projections import Projections
from ioxl.fiscal.proxies import Proxies
from ioxl.fiscal.quarterly_rules import QuarterlyRules
from ioxl.fiscal.responses import response_terms
from ioxl.fiscal.signs import Signs
from ioxl.fiscal.var import ReducedForms, fit, fixed_regressors

DRAWS, PROJECTION_DRAWS, LEVEL = 1000, 200, 0.95
FISCAL = (SPENDING, TAXES)
QUARTERS = [4, 8, 20]
ROUNDING = 1e-9  # a band of no width, as for a shock's own first response, holds the truth


@dataclass(frozen=True)
class Band:
    kind: str  # "output", "multiplier" or "other"
    found: np.ndarray  # the estimate and its two bounds, by quarter
    truth: np.ndarray

    @property
    def covers(self) -> np.ndarray:
        return (self.found[1] - ROUNDING <= self.truth) & (self.truth <= self.found[2] + ROUNDING)


Design = Callable[[Process, int, np.random.Generator], Iterator[Band]]


def by_series(found: np.ndarray, truth: np.ndarray, fiscal: bool) -> Iterator[Band]:
    """Output comes first."""
    for series in (OUTPUT, *(each for each in range(5) if each != OUTPUT)):
        yield Band("output" if fiscal and series == OUTPUT else "other", found[..., series], truth[:, series])


def svar(
    process, series, scheme, shocks, random, method="robust", trend="ct", exogenous=None, impact=None, size="impact"
):
    exogenous = np.empty((len(series), 0)) if exogenous is None else exogenous
    var = fit(series, fixed_regressors(trend, exogenous), process.lags)
    bootstrap = Bootstrap(DRAWS, int(random.integers(2**32)), LEVEL, method)
    for shock in shocks:
        truth = process.response((process.impact if impact is None else impact)[:, shock])
        found = scheme.infer(var, partial(response_terms, shock=shock, size=size, horizon=HORIZON), bootstrap)
        yield from by_series(np.array(found), truth / (truth[0, shock] if size == "impact" else 1), shock in FISCAL)
        if shock in FISCAL:
            found = scheme.infer(var, partial(multiplier, shock=shock), bootstrap)
            yield Band("multiplier", np.array(found), truth[:, OUTPUT].cumsum() / truth[:, shock].cumsum())


def multiplier(structure, shock):
    return (each[:2] for each in summed_terms(structure, OUTPUT, shock, shock, HORIZON + 1))


def elasticities(process, length, random, **options):
    return svar(process, process.sample(length, random)[0], ELASTICITIES, range(5), random, **options)


def cholesky(process, length, random):
    scheme, impact = BlanchardPerotti((), np.zeros((0, 5))), np.linalg.cholesky(process.impact @ process.impact.T)
    return svar(process, process.sample(length, random)[0], scheme, range(5), random, impact=impact)


def exogenous(process, length, random):
    """A foreign series with a root of 0.9, and a dummy for one quarter. Both move every series."""
    foreign = np.convolve(random.standard_normal(length), 0.9 ** np.arange(length))[:length]
    outside = np.column_stack([foreign, np.arange(length) == length // 2])
    series, _ = process.sample(length, random, np.outer(outside @ [0.3, 5], process.impact.sum(axis=1)))
    return svar(process, series, ELASTICITIES, range(5), random, exogenous=outside)


def lags_by_quarter(process, length, random):
    scheme = QuarterlyRules(FISCAL, np.tile(ELASTICITIES.elasticities, (length, 1, 1)), 4)
    return svar(process, process.sample(length, random)[0], scheme, range(5), random, trend="ct+ql")


def instruments(process, length, random, shocked=(SPENDING,), noise=1.0, events=1.0):
    """Each is its shock plus ``noise`` times as much again, in a share ``events`` of the quarters."""
    series, shocks = process.sample(length, random)
    proxies = (shocks + noise * random.standard_normal(shocks.shape)) * (random.permutation(length) < events * length)[
        :, None
    ]
    scheme = Proxies(shocked, proxies[:, shocked])
    # Two shocks are each defined as ordered last, so the truth is that rule's answer from the true moments.
    true = scheme.structure(ReducedForms(process.slopes, process.impact @ process.impact.T, process.impact[:, shocked]))
    return svar(process, series, scheme, shocked, random, impact=true.impact)


def signs(process, length, random, **options):
    """For a year, spending and output rise after a shock to spending, as they truly do."""
    scheme = Signs((SPENDING,), np.array([[1.0, 1, 0, 0, 0]]), (4,))
    return svar(process, process.sample(length, random)[0], scheme, [SPENDING], random, size="sd", **options)


def projections(process, series, shock, states):
    """A state is output's growth being under its median."""
    growth = np.diff(series[:, OUTPUT], prepend=[np.nan] * 2)[:-1]
    sides = [growth < np.nanmedian(growth), growth >= np.nanmedian(growth)]
    parts, fixed = [np.ones(len(series), dtype=bool), *sides * states], fixed_regressors("ct", series[:, :0])
    columns, bandwidths = np.column_stack([shock, series]), np.zeros(HORIZON + 1, int)
    return Projections(columns, fixed, process.lags, list(range(6)), parts, bandwidths)


def lpirf(process, length, random, states=False):
    """It is given the true shock."""
    series, shocks = process.sample(length, random)
    model = projections(process, series, shocks[:, SPENDING], states)
    bands = response_bands(model, Bootstrap(PROJECTION_DRAWS, int(random.integers(2**32)), LEVEL, "robust"))[..., 1:]
    paths = [np.column_stack([model.response(rows, k).estimate for k in range(1, 6)]) for rows in model.parts]
    for path, band in list(zip(paths, bands, strict=True))[states:]:
        yield from by_series(np.array([path, *band]), process.response(process.impact[:, SPENDING]), True)


def lpmult(process, length, random, states=False, noise=1.0):
    """With states, "any" is how often the test of equal multipliers rightly does not reject."""
    series, shocks = process.sample(length, random)
    model = projections(process, series, shocks[:, SPENDING] + noise * random.standard_normal(length), states)
    bootstrap = Bootstrap(PROJECTION_DRAWS, int(random.integers(2**32)), LEVEL, "robust")
    bands, p_values = multiplier_bands(model, bootstrap, [1 + OUTPUT, 1 + SPENDING])
    truth = process.response(process.impact[:, SPENDING]).cumsum(axis=0)
    paths = [model.multiplier(rows, 1 + OUTPUT, 1 + SPENDING).estimate for rows in model.parts]
    for path, band in list(zip(paths, bands, strict=True))[states:]:
        yield Band("multiplier", np.array([path, *band]), truth[:, OUTPUT] / truth[:, SPENDING])
    if states:
        yield Band("other", np.outer([0, 0, 1], p_values), np.full(HORIZON + 1, 1 - LEVEL))


BOTH, MAIN, HARD = (64, 200), list(PROCESSES), ["Persistent", "Unit roots"]
ROWS: list[tuple[str, Design, list[str], tuple[int, ...]]] = [
    ("Elasticities", elasticities, [*PROCESSES, *OTHERS], BOTH),
    ("Elasticities, Kilian's", partial(elasticities, method="kilian"), ["Persistent"], BOTH),
    ("Elasticities, Hall's", partial(elasticities, method="hall"), ["Persistent"], BOTH),
    ("Cholesky", cholesky, HARD, (64,)),
    ("Constant alone", partial(elasticities, trend="c"), ["Unit roots", "Mild"], (64,)),
    ("Squared trend, dummies", partial(elasticities, trend="ctt+q"), HARD, (64,)),
    ("Lags by quarter", lags_by_quarter, ["Persistent"], (200,)),
    ("Exogenous series", exogenous, HARD, (64,)),
    ("Strong instrument", instruments, ["Persistent"], BOTH),
    ("Weak instrument", partial(instruments, noise=8.0), ["Persistent"], (64,)),
    ("Rare events", partial(instruments, noise=0.5, events=0.1), ["Persistent"], (200,)),
    ("Two instruments", partial(instruments, shocked=FISCAL), ["Persistent"], BOTH),
    ("Signs", signs, ["Persistent", "Mild"], (64,)),
    ("Signs, Uhlig's", partial(signs, method="uhlig"), ["Persistent"], (64,)),
    ("LPIRF", lpirf, MAIN, BOTH),
    ("LPIRF by state", partial(lpirf, states=True), ["Persistent"], (200,)),
    ("LPMULT", lpmult, MAIN, BOTH),
    ("LPMULT, weak", partial(lpmult, noise=8.0), ["Persistent"], (64,)),
    ("LPMULT by state", partial(lpmult, states=True), ["Persistent"], (200,)),
]


def simulated(design: Design, process: Process, length: int, seeds: range) -> list[list[Band]]:
    samples = []
    for seed in seeds:
        cache.clear()
        with np.errstate(all="ignore"):
            samples.append(list(design(process, length, np.random.default_rng(seed))))
    return samples


def summary(samples: list[list[Band]]) -> str:
    covered = 100 * np.mean([[band.covers for band in sample] for sample in samples], axis=0)
    kinds = np.array([band.kind for band in samples[0]])
    groups = (covered[kinds == "output"], covered[kinds == "multiplier"], covered)
    estimates, lower, upper = np.stack([sample[0].found[:, QUARTERS] for sample in samples], axis=1)
    widths = np.median(upper - lower, axis=0) / np.ptp(np.quantile(estimates, [0.025, 0.975], axis=0), axis=0)
    return " | ".join(
        [
            *(f"{group.min():.1f}" if group.size else "" for group in groups),
            f"{covered.mean():.1f}",
            ", ".join(f"{width:.1f}" if np.isfinite(width) else "open" for width in widths),
            f"{100 * np.isinf(upper - lower)[:, 1].mean():.0f}",
        ]
    )


def main(samples: int, words: list[str]) -> None:
    print(f"{samples} samples: a figure's standard error is {100 * (0.0475 / samples) ** 0.5:.1f} at 95\n")
    print("| Design | Process | Quarters | Output | Multipliers | Any | Mean | Width at 4, 8, 20 | Open |")
    print("|---" * 9 + "|")
    for name, design, processes, lengths in ROWS:
        for process in processes:
            for length in lengths:
                row = f"| {name} | {process} | {length} |"
                if all(word in row for word in words):
                    found = simulated(design, (PROCESSES | OTHERS)[process], length, range(samples))
                    print(row, summary(found), "|", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300, sys.argv[2:])
