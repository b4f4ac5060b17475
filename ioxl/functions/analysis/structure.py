"""The shape of an economy: its linkages, its supply chains, and the sources of its change."""

from typing import Annotated, Any

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels.axis import Axis
from ioxl.cells.labels.pairing import match
from ioxl.economy.decomposition import State, decompose
from ioxl.economy.linkages import linkages
from ioxl.economy.paths import largest_paths
from ioxl.errors import InputError, listing
from ioxl.functions.arguments import Labels, sector_report, sector_texts, with_total
from ioxl.functions.model import model_of
from ioxl.functions.textbook import BY_HAND, DETERMINANT, TABLE
from ioxl.functions.vectors import Factor, Output, TableWithImports, factor_of, final_use, output_of
from ioxl.registry.argument_kinds import Text, Whole
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import EMPTY, ratio, report
from ioxl.shapes.by_line import ByLine
from ioxl.shapes.over import Over
from ioxl.shapes.table import WITH_IMPORTS, Square
from ioxl.tables.table import Table

_CLASSES = ("Weak", "Backward", "Forward", "Key")
_ABOVE_AVERAGE = 1 + 1e-12  # sectors that are all alike must not differ by rounding in the arithmetic


@worksheet_function(
    "Effects",
    Example(
        {"table": TABLE},
        {(1, 1): 1.15 / DETERMINANT, (1, 2): 1.45 / DETERMINANT, (1, 4): 1.45 / 1.2, (1, 7): "Key"},
        BY_HAND,
    ),
)
def iolinks(table: TableWithImports, output: Output = None, labels: Labels = None) -> pd.DataFrame:
    """Each sector's backward and forward linkages, and whether it is a key sector.

    `Backward` is the column sum of the Leontief inverse, and `Forward` the row sum of the Ghosh inverse. Normalised,
    each is over its mean for all sectors. Dispersion is the coefficient of variation of that column or row: the lower
    it is, the more evenly the links are spread.

    It assumes that a link matters by its strength per unit, whatever the sector's size; `EXTRACTALL` weighs size too.

    `Class` is `Key` if both normalised linkages are above 1, `Backward` or `Forward` if only that one is, and else
    `Weak`. Source: Rasmussen (1956); Miller and Blair (2009), section 12.2.
    """
    model = model_of(table, output)
    model.require_output("IOLINKS")
    sums, deviations = linkages(model.economy)
    normalised = ratio(sums, sums.mean(axis=1, keepdims=True))
    headings = [f"{way}{kind}" for kind in ("", " normalised", " dispersion") for way in ("Backward", "Forward")]
    dispersions = ratio(deviations, sums / model.economy.size)
    columns: dict[str, Any] = dict(zip(headings, [*sums, *normalised, *dispersions], strict=True))
    columns["Class"] = [_CLASSES[backward + 2 * forward] for backward, forward in (normalised > _ABOVE_AVERAGE).T]
    return sector_report(model.sectors, labels, columns)


@worksheet_function(
    "Effects",
    Example(
        {"table": TABLE, "sector": "Farms", "count": 3},
        {(2, 0): "Farms ← Factories", (2, 2): 0.2, (3, 2): 0.15, (4, 2): 1.15 / DETERMINANT - 1.35},
        BY_HAND,
    ),
)
def iopaths(
    table: TableWithImports,
    sector: Annotated[str, Text("The sector whose final demand is traced: its code or name.")],
    factor: Factor = None,
    output: Output = None,
    count: Annotated[int, Whole("How many chains to list. The default is 10.", 1, 1000)] = 10,
    labels: Labels = None,
) -> pd.DataFrame:
    """The supply chains that carry most of a sector's effect, largest first.

    The chain `j ← i ← k` (j buys from i, which buys from k) carries `w_k a_ki a_ij` per unit of final demand for j.
    All chains together add up to the `Total` of `IOMULT`.

    It assumes the open model. The search is exact: no larger chain is left out.

    The columns are `Path`, `Steps`, `Effect` and `Share`. After `count` rows, empty if there are fewer chains, come
    `Remainder` and `Total`. Source: Defourny and Thorbecke (1984).
    """
    model = model_of(table, output)
    start = Over.sectors(table).one(sector, "sector")
    coefficients = model.coefficients(factor)
    paths = largest_paths(model.economy, coefficients, start, count)
    total = model.economy.effects(coefficients)[start]
    listed = np.array([path.effect for path in paths])
    effects = np.append(listed, [total - listed.sum(), total])
    gap = [len(paths)] * (count - len(paths))
    shown = sector_texts(model.sectors, labels)
    names = [" ← ".join(shown[step] for step in path.sectors) for path in paths] + [""] * len(gap)
    columns = {
        "Steps": np.array([len(path.sectors) - 1 for path in paths] + [EMPTY] * (len(gap) + 2), dtype=float),
        "Effect": np.insert(effects, gap, EMPTY),
        "Share": np.insert(ratio(effects, total), gap, EMPTY),
    }
    return report("Path", None if labels == "none" else [*names, "Remainder", "Total"], columns)


def _demand(when: str) -> ByLine:
    return final_use(f"Final demand {when} the change: numbers, or the name of a column of that table.", when)


@worksheet_function(
    "Effects",
    Example(
        {"before": TABLE, "after": TABLE, "demand_before": "Households", "demand_after": "Households+Exports"},
        {(1, 2): 1000, (3, 4): 0, (3, 5): (300 * 1.15 + 1300 * 1.1) / DETERMINANT},
        BY_HAND,
    ),
)
def iosda(
    before: Annotated[Table, Square("The earlier symmetric table.", WITH_IMPORTS)],
    after: Annotated[Table, Square("The later table, with the same sectors and at the same prices.", WITH_IMPORTS)],
    demand_before: Annotated[Floats, _demand("before")],
    demand_after: Annotated[Floats, _demand("after")],
    factor_before: Annotated[
        Floats | None,
        factor_of("What to count, such as jobs, before: amounts or a row's name. Left out: output.", "before"),
    ] = None,
    factor_after: Annotated[Floats | None, factor_of("The same, after.", "after")] = None,
    output_before: Annotated[Floats | None, output_of("before")] = None,
    output_after: Annotated[Floats | None, output_of("after")] = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """A change between two tables, split into the parts due to intensity, technology and final demand.

    A sector's factor use is `w × (L f)`. Each part is the effect of changing one of `w`, `L` and `f`, averaged over
    all six orders in which the three can change, so the parts add up exactly.

    It assumes that both tables are at the same prices; otherwise inflation shows as a real change.

    The columns are `Before`, `After`, `Intensity`, `Technology`, `Demand` and `Change`. The last row is `Total`.
    Source: Dietzenbacher and Los (1998).
    """
    if (factor_before is None) != (factor_after is None):
        raise InputError("Only one of factor_before and factor_after is given. Give both, or neither for output.")
    old = model_of(before, output_before, argument="output_before")
    new = model_of(after, output_after, argument="output_after")
    first = State(old.coefficients(factor_before, "factor_before"), old.economy, demand_before)
    second = State(new.coefficients(factor_after, "factor_after"), new.economy, demand_after)
    parts = decompose(first, second.reordered(_same_sectors(old.sectors, new.sectors)))
    headings = "Before", "After", "Intensity", "Technology", "Demand", "Change"
    return sector_report(old.sectors, labels, dict(zip(headings, map(with_total, parts), strict=True)), "Total")


def _same_sectors(old: Axis, new: Axis) -> list[int]:
    """Where each of the earlier table's sectors is in the later one."""
    if len(old) != len(new):
        raise InputError(
            f"before has {len(old)} sectors and after has {len(new)}. Bring both to the same sectors with IOMERGE."
        )
    if not (old.labelled and new.labelled):
        return list(range(len(old)))
    places = match(old, new)
    if None in places:
        missing = listing(label.text for label, place in zip(old, places, strict=True) if place is None)
        raise InputError(
            f"after has no sector {missing}, which before has. Label the sectors alike in both, or align them with "
            "IOMERGE."
        )
    return [place for place in places if place is not None]
