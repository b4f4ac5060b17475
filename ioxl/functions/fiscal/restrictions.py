"""What ``elasticities`` says of the series in ``data``, and what that makes of a model's shocks.

The series ``aside`` are no variables unless they are listed as such. ``identify`` also gives each shock's column of B.
"""

from dataclasses import dataclass, field

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.block import Block
from ioxl.cells.labels.words import Words
from ioxl.cells.series import TimeSeries
from ioxl.errors import InputError, listing, quote
from ioxl.fiscal.blanchard_perotti import BlanchardPerotti
from ioxl.fiscal.proxies import Proxies
from ioxl.fiscal.quarterly_rules import QuarterlyRules
from ioxl.fiscal.signs import Signs
from ioxl.functions.fiscal.sample import Sample
from ioxl.shapes.series_findings import GDP_NAMES, not_logs

LAYOUT = "a row for each of the two fiscal variables, named on the left, under the names of the series they respond to"
_LARGEST = 15.0  # real elasticities are in single figures: a larger one is in per cent, or is an amount
_FEWEST_ROWS = 10  # fewer leave a first stage almost no degrees of freedom, and show no series' roughness
_PART = (0.5, 4.0)  # log of GDP less the log of a budget's side, which is 2 to 60% of it
_FISCAL = Words(r"(?:.* )?(?:spending|expenditures?|purchases|tax\w*|revenues?|receipts|transfers|gov\w*)(?: .*)?|g|t")
_MACRO = Words(f"(?:(?:log|ln|l|real) )*(?:[lr]?(?:{GDP_NAMES})|output|y|cpi|prices?|deflator|inflation)(?: real)?")

# Each has ``identify``, for the structure that the sample gives, and ``infer``, for a statistic with its bands. Both
# raise LinAlgError where the data do not tell the shocks apart.
Identification = BlanchardPerotti | QuarterlyRules | Proxies | Signs
Identified = tuple[Identification, dict[str, int]]


@dataclass(frozen=True)
class Outside:
    """The elasticities of the series ``rows`` to the series ``columns``. With none, the shocks are recursive."""

    rows: list[int]
    columns: list[int]
    values: Floats
    paths: dict[tuple[int, int], int]  # the cells that name a series of elasticities
    faults: dict[tuple[int, int], str] = field(default_factory=dict)  # cells that are neither, if a model uses them

    @property
    def aside(self) -> list[int]:
        return list(self.paths.values())

    def identify(self, sample: Sample, lags: int, seasons: int) -> Identified:
        """Rows and columns for series that the model does not use are ignored."""
        down, across = (
            {line: sample.variables.index(place) for line, place in enumerate(places) if place in sample.variables}
            for places in (self.rows, self.columns)
        )
        self._check_rows(sample, list(down.values()), list(across.values()))
        by_date = np.zeros((len(sample.series), len(down), len(sample.names)))
        for rule, row in enumerate(down):
            for column, source in across.items():
                by_date[:, rule, source] = self._elasticity(sample, row, column)
        fiscal, shocks = tuple(down.values()), {name: place for place, name in enumerate(sample.names)}
        if sources := np.flatnonzero(by_date.any(axis=(0, 1))).tolist():
            sample.data.admit(not_logs(sample.series, sample.data.over.owner, list(fiscal), sources))
        if seasons > 1 or any(row in down and column in across for row, column in self.paths):
            return QuarterlyRules(fiscal, by_date, seasons), shocks
        return BlanchardPerotti(fiscal, by_date[0]), shocks

    def _check_rows(self, sample: Sample, fiscal: list[int], sources: list[int]) -> None:
        if are_transposed(sample.series, fiscal, sources):
            raise InputError(
                f"elasticities looks transposed: it has {listing(map(sample.data.name, self.rows), 2, 14)} in its "
                f"rows. Give {LAYOUT}."
            )
        for place in (place for place in self.rows if len(fiscal) < 2 and place not in sample.variables):
            raise InputError(
                f"elasticities has a row for {quote(sample.data.name(place))}, which is not a variable of this model, "
                "and the model needs two fiscal variables. Add it to variables, or give a row to the series that "
                "replaces it."
            )

    def _elasticity(self, sample: Sample, row: int, column: int) -> Floats:
        """One number, or one for each date."""
        data, path = sample.data, self.paths.get((row, column))
        if (row, column) in self.faults:
            raise InputError(self.faults[row, column])
        if path in sample.variables:
            raise InputError(
                f"elasticities holds {quote(data.name(path))}, a variable of the model, where an elasticity belongs. "
                "Type a number there, or the heading of a series of elasticities."
            )
        values = self.values[row, [column]] if path is None else data.beside(sample.series, [path]).values[:, 0]
        fiscal, source = self.rows[row], self.columns[column]
        what = f"elasticities: that of {quote(data.name(fiscal), 20)} to {quote(data.name(source), 20)}"
        if fiscal == source and values.any():
            raise InputError(f"{what} is {values.mean():g}, but a variable cannot respond to itself. Leave it blank.")
        check_size(float(values.mean()), what)
        return values


def check_size(elasticity: float, what: str) -> None:
    if abs(elasticity) > _LARGEST:
        raise InputError(
            f"{what} is {elasticity:g}; the limit is {_LARGEST:g}. Give per cent for each 1 per cent: 0.92, not 92."
        )


def are_transposed(series: TimeSeries, rows: list[int], columns: list[int]) -> bool:
    """Whether elasticities have the economy in their rows and the budget in their columns.

    Either the names say so, or a row is the largest series, every column is a part of it, and one is far rougher.
    """
    rows, columns = sorted(set(rows) - set(columns)), sorted(set(columns) - set(rows))
    names, values = series.names, series.values
    if not rows or len(columns) < 2 or len(series) < _FEWEST_ROWS:
        return False
    if any(_FISCAL(names[row]) for row in rows) or any(_MACRO(names[column]) for column in columns):
        return False
    if any(_MACRO(names[row]) for row in rows) and any(_FISCAL(names[column]) for column in columns):
        return True
    whole = max(rows, key=lambda row: values[:, row].mean())
    gaps, roughness = values[:, [whole]] - values[:, columns], np.diff(values, axis=0).std(axis=0)
    return bool(gaps.min() > _PART[0] and gaps.max() < _PART[1] and roughness[columns].max() > 2 * roughness[whole])


@dataclass(frozen=True)
class Instruments:
    shocked: list[int]
    aside: list[int]  # the instrument of each

    def identify(self, sample: Sample, lags: int, seasons: int) -> Identified:
        data = sample.data
        for place in set(self.aside) & {*sample.variables, *sample.regressors}:
            raise InputError(
                f"{quote(data.name(place))} is an instrument, so it cannot be in the VAR. Take it out of "
                f"{'variables' if place in sample.variables else 'exogenous'}."
            )
        shocks = {name: sample.locate(name, "elasticities") for name in map(data.name, self.shocked)}
        if len(shocks) == len(sample.names):
            raise InputError("elasticities gives every variable an instrument. Add a variable with none, such as GDP.")
        values = data.beside(sample.series, self.aside, partial=True).values
        seen = values[lags:][np.isfinite(values[lags:]).all(axis=1)]
        for column, place in zip(seen.T, self.aside, strict=True):
            if len(column) < _FEWEST_ROWS + len(shocks) or not np.ptp(column):
                raise InputError(
                    f"data: the instrument {quote(data.name(place))} varies too little in the {len(column)} rows that "
                    "the VAR and the instruments share. Type 0 where there was no event, or use a longer series."
                )
        return Proxies(tuple(shocks.values()), values), shocks


@dataclass(frozen=True)
class SignRows:
    signs: Block  # shocks by series
    quarters: tuple[int, ...]
    aside = ()

    def identify(self, sample: Sample, lags: int, seasons: int) -> Identified:
        """A shock that is named after a variable takes its column."""
        names, count = self.signs.rows.shown(), len(sample.names)
        if len(names) > count:
            raise InputError(f"elasticities has {len(names)} shocks; {count} variables allow only {count}. List fewer.")
        keys = list(map(sample.shock_key, names))
        if len(set(keys)) < len(keys):
            raise InputError("elasticities names a shock twice. Keep one row for each.")
        signs = np.zeros((len(names), count))
        signs[:, [sample.locate(name, "elasticities") for name in self.signs.columns.shown()]] = self.signs.values
        free = (column for column in range(count) if column not in keys)
        columns = tuple(key if isinstance(key, int) else next(free) for key in keys)
        return Signs(columns, signs, self.quarters), dict(zip(names, columns, strict=True))


Restrictions = Outside | Instruments | SignRows
