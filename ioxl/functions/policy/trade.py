"""Footprints and value added in exports, in a table of one region or several."""

from typing import Annotated

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels import words
from ioxl.cells.labels.axis import Axis, Label
from ioxl.compilation.accounts import Role
from ioxl.economy.trade import content_of_exports, footprints, gross_exports
from ioxl.errors import InputError, listing
from ioxl.functions.arguments import Labels, distinct, matrix_frame, with_total
from ioxl.functions.model import Model, model_of
from ioxl.functions.policy.final_uses import check_domestic, final_uses, rows_called
from ioxl.functions.policy.regions import RegionNames, Regions
from ioxl.functions.textbook import BY_HAND
from ioxl.functions.vectors import Output, final_demand
from ioxl.registry.argument_kinds import Choice
from ioxl.registry.definition import Example, worksheet_function
from ioxl.registry.results import ratio, report
from ioxl.shapes.by_line import ByLine, Vectors
from ioxl.shapes.table import Square
from ioxl.tables.table import Table

World = Annotated[
    Table,
    Square("A table of one region or several, whole, with each region's name in the headings of its final demand."),
]
# The flows and output are those of the other examples, so L = [[0.95, 0.25], [0.20, 0.85]] / 0.7575.
_TABLE = [
    [None, "North farms", "South mills", "North households", "South households"],
    ["North farms", 150, 500, 50, 300],
    ["South mills", 200, 100, 400, 1300],
    ["Value added", 650, 1400, None, None],
    ["Output", 1000, 2000, None, None],
]
_REGIONS = [["North", "South"]]
_ABROAD = "Imports"


@worksheet_function(
    "Tax policy",
    Example(
        {"table": _TABLE, "factor": [[100, 400]], "regions": _REGIONS},
        {(1, 1): 14.75 / 0.7575, (2, 1): 70 / 0.7575, (1, 3): 100, (3, 3): 500},
        BY_HAND,
    ),
)
def iofootprint(
    table: World,
    factor: Annotated[
        Floats, ByLine("What to trace, such as emissions, jobs or taxes: amounts by sector, or a name.", "table")
    ],
    demand: Annotated[
        Vectors | None,
        final_demand("Columns of final demand, as numbers or names. Left out: all of the table's, each counted once."),
    ] = None,
    regions: RegionNames = None,
    output: Output = None,
) -> pd.DataFrame:
    """Whose final demand causes each region's emissions, jobs or value added.

    `diag(w) L Y`, added up by region, where `w` is the factor per unit of output and `Y` final demand. The producing
    region is down, and the consuming one across. The `Total` column is what arises in each region, and the `Total` row
    each region's footprint. With all final demand, both add up to the factor.

    It assumes that a sector's output carries the same amount of the factor for each unit of money, whoever buys it.
    What households emit themselves is not counted.

    Columns of demand whose heading names a region are added up. Any other, such as exports to the rest of the world,
    keeps a column of its own. A table without regions is one, `Domestic`. A short list in `regions` is looked for in
    the sectors' labels, as DEU is in `DEU_C10`; if no label has any, the regions are equal blocks, in that order.
    """
    model = model_of(table, output)
    model.require_output("IOFOOTPRINT")
    places, coefficients = Regions.by_sector(regions, model.sectors), model.per_unit(factor, "factor")
    if demand is None:
        headings, columns = final_uses(model, "Select the table with all its final uses, or give demand.")
    else:
        headings, columns = Axis(map(Label.called, demand.names)), demand.values
    sums, others = places.gather(headings, columns)
    buyers = np.flatnonzero(sums.any(axis=1)).tolist()
    found = footprints(model.economy, places.members, coefficients, np.vstack([sums[buyers], columns[others]]).T)
    names = [*(places.names[region] for region in buyers), *headings.take(others).shown()]
    return _with_totals("Producing region", places.names, names, found)


def _with_totals(corner: str, rows: list[str], columns: list[str], values: Floats) -> pd.DataFrame:
    down, across = ([*distinct(names, ("Total",)), "Total"] for names in (rows, columns))
    return pd.DataFrame(with_total(with_total(values), axis=1), pd.Index(down, name=corner), across)


@worksheet_function(
    "Tax policy",
    Example(
        {"table": _TABLE, "regions": _REGIONS},
        {(1, 1): 800, (1, 2): 0.65 * 0.95 * 800 / 0.7575, (2, 4): 0.65 * 0.25 / 0.7575},
        BY_HAND,
    ),
)
def vaexports(
    table: World,
    value_added: Annotated[
        Floats | None,
        ByLine(
            "Each sector's value added: numbers or a name. Left out: output less all inputs, imported ones too.",
            "table",
        ),
    ] = None,
    regions: RegionNames = None,
    output: Output = None,
    part: Annotated[
        str,
        Choice(
            '"summary" (the default); or origin by exporter, as "matrix" for sectors or "regions" for regions.',
            ("summary", "matrix", "regions"),
        ),
    ] = "summary",
    labels: Labels = None,
) -> pd.DataFrame:
    """How much of each region's exports is its own value added, and how much was made elsewhere.

    `diag(v) L diag(e)`, where `v` is value added per unit of output, and `e` each sector's sales to the industries and
    final users of other regions, with any column of exports.

    It assumes that exports are made as the rest of a sector's output is. Exporters often import more than other firms,
    so the foreign share is then too low. Value added that crosses a border twice is counted twice, as in gross exports.

    `summary` has a row for each region: `Gross exports`, `Domestic value added`, `Foreign value added` and
    `Foreign share`. `matrix` and `regions` have the origin down and the exporter across. Rows of imports from outside
    the table count as foreign, under `Imports`; so a national table gives the import content of its exports.

    By default value added includes the taxes on inputs, and the two parts add up to gross exports. With your own
    `value_added` they fall short by what it leaves out. Regions are found as in `IOFOOTPRINT`.
    """
    model = model_of(table, output)
    model.require_output("VAEXPORTS")
    check_domestic(model, "VAEXPORTS")
    economy, places = model.economy, Regions.by_sector(regions, model.sectors)
    exports = gross_exports(economy, places.members, _buyers(model, places))
    rows = rows_called(model.accounts, Role.IMPORTS)
    imported = model.accounts.rows.signs[rows] @ model.accounts.checked(rows, model.accounts.columns.sectors)
    if len(places.names) == 1 and not imported.any():
        raise InputError(
            'table has one region and no row of imports, so nothing in it is foreign. Select it with a row "Imports", '
            "or give regions."
        )
    residual = (economy.output - table.purchases - imported) * economy.per_output
    added = residual if value_added is None else model.per_unit(value_added, "value_added")
    abroad = [imported * economy.per_output] if imported.any() else []
    if part == "matrix":
        content = content_of_exports(economy, np.vstack([np.diag(added), *abroad]), exports)
        origins = model.sectors + Axis([Label("", _ABROAD)] * len(abroad), labelled=False)
        return matrix_frame(content, origins, model.sectors, labels)
    content = content_of_exports(economy, np.vstack([places.members * added, *abroad]), exports) @ places.members.T
    if part == "regions":
        return _with_totals("Origin", places.names + [_ABROAD] * len(abroad), places.names, content)
    gross, domestic = places.members @ exports, content.diagonal()
    foreign = content.sum(axis=0) - domestic
    columns = {"Gross exports": gross, "Domestic value added": domestic, "Foreign value added": foreign}
    names = None if labels == "none" else places.names
    return report("Region", names, columns | {"Foreign share": ratio(foreign, gross)})


def _buyers(model: Model, places: Regions) -> Floats:
    """Final demand (n x r + 1) by region, then from outside the table."""
    headings, columns = final_uses(model, "Select the table whole, with the final uses of every region.")
    if len(places.names) == 1:
        sold = columns[[words.EXPORTS(label) for label in headings]]
        if not sold.any():
            raise InputError(
                'table has one region and no column of exports. Head that column "Exports", or give regions.'
            )
        return np.column_stack([columns.sum(axis=0) - sold.sum(axis=0), sold.sum(axis=0)])
    # "North exports" are sold by North, not to it, unless other regions sell into that column too.
    sellers = np.count_nonzero(places.members @ np.abs(columns.T), axis=0)
    leaving = np.array([words.EXPORTS(label) for label in headings])
    leaving &= (sellers == 1) | np.isin(np.arange(len(headings)), places.gather(headings, columns)[1])
    sums, others = places.gather(headings, columns * ~leaving[:, None])
    if unknown := [headings[column].text for column in others if columns[column].any() and not leaving[column]]:
        raise InputError(
            f"table: the final use {listing(unknown, 2)} is of no region ({listing(places.names, 2, 14)}). Put the "
            'buying region\'s name in its heading, or "Exports" if the buyer is outside the table.'
        )
    return np.column_stack([sums.T, columns[leaving].sum(axis=0)])
