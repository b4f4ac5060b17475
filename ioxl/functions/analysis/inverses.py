"""The model's matrices: coefficients, the Leontief inverse and the Ghosh inverse."""

import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels.axis import Axis, Label
from ioxl.economy.leontief import SupplySide
from ioxl.functions.arguments import Labels, matrix_frame
from ioxl.functions.model import Model, model_of
from ioxl.functions.textbook import BY_HAND, DETERMINANT, TABLE
from ioxl.functions.vectors import Consumption, HouseholdTotal, Income, Output, TableWithImports
from ioxl.registry.definition import DEFINITIONS, Example, worksheet_function

GROUP = "The input-output model"


@worksheet_function(
    GROUP,
    Example({"table": TABLE}, {(1, 1): 1.2541, (1, 2): 0.33, (2, 1): 0.264, (2, 2): 1.1221}, BY_HAND, tolerance=5e-5),
)
def leontief(
    table: TableWithImports,
    output: Output = None,
    income: Income = None,
    consumption: Consumption = None,
    household_total: HouseholdTotal = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """The Leontief inverse: the output of each sector needed for one unit of final demand for each product.

    `L = (I - A)^-1`, where `A` is each flow over the output of the sector that buys it.

    It assumes that inputs grow in step with output, at fixed prices and with no limit on capacity.

    The result is n by n, with labels if the table has them. In the closed model households are the last row and
    column.
    """
    model = model_of(table, output, income, consumption, household_total)
    return _square(model, model.closed.inverse if model.closed else model.economy.inverse.copy(order="K"), labels)


@worksheet_function(GROUP, Example({"table": TABLE}, {(1, 1): 0.15, (1, 2): 0.25, (2, 1): 0.2, (2, 2): 0.05}, BY_HAND))
def techcoef(
    table: TableWithImports,
    output: Output = None,
    income: Income = None,
    consumption: Consumption = None,
    household_total: HouseholdTotal = None,
    labels: Labels = None,
) -> pd.DataFrame:
    """Technical coefficients: what each sector buys from each other for one unit of its own output.

    `a_ij = z_ij / x_j`: the flow from sector i to sector j over the output of j.

    It assumes one recipe for each sector. A sector with no output has a column of zeros.

    The result is n by n. The closed model adds a row of income over output, and a column of consumption over
    `household_total`.
    """
    model = model_of(table, output, income, consumption, household_total)
    return _square(model, (model.closed or model.economy).coefficients(), labels)


@worksheet_function(GROUP, Example({"table": TABLE}, {(1, 2): 0.5 / DETERMINANT, (2, 1): 0.1 / DETERMINANT}, BY_HAND))
def ghosh(table: TableWithImports, output: Output = None, labels: Labels = None) -> pd.DataFrame:
    """The Ghosh inverse: the output of each sector that goes with one unit of primary input in each row's sector.

    `G = (I - B)^-1`, where `b_ij = z_ij / x_i`, so that primary inputs `v` give output: `v'G = x'`.

    It assumes that each sector sells fixed shares of its output to each buyer. Read it as a measure of forward
    links, or of how costs pass on; not as a forecast of quantities.

    The result is n by n. Source: Ghosh (1958).
    """
    model = model_of(table, output)
    model.require_output("GHOSH")
    return _square(model, SupplySide(model.economy, model.economy.output).inverse, labels)


def _square(model: Model, values: Floats, labels: str | None) -> pd.DataFrame:
    sectors = model.sectors
    if model.closed:
        name = "Households" if not sectors.find_all("Households") else "Households (closure)"
        sectors = sectors + Axis([Label("", name)], labelled=False)
    return matrix_frame(values, sectors, sectors, labels)


def read_model(*cells: object) -> Model:
    """The model behind LEONTIEF's result for the same arguments, for a workbook that lays the model out itself."""
    definition = next(found for found in DEFINITIONS if found.function is leontief)
    arguments = definition.read(**{own.name: value for own, value in zip(definition.parameters, cells, strict=False)})
    return model_of(**{name: value for name, value in arguments.items() if name != "labels"})
