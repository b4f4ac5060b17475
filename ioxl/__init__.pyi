# Written by docs/generate.py from the definitions in ioxl/functions.
"""Input-output economics and fiscal VARs as spreadsheet formulas.

Every worksheet function is here in lower case, on DataFrames, Series and arrays: ``ioxl.taxmult(table, "D29")``.
"""

import os
from typing import Any, Literal

import pandas as pd

from ioxl import cache as cache
from ioxl import data as data
from ioxl import limits as limits
from ioxl.errors import InputError as InputError

__version__: str

def read(address: str | os.PathLike[str]) -> list[list[Any]]:
    """The cells of a file, as rows, for any argument of any function.

    Parameters
    ----------
    address : str or Path
        What ``ioxl run`` takes: an xlsx, xlsm, xlsb, xls, ods, csv, tsv or JSON-stat file, such as ``"uk.csv"``; one of
        its sheets, ``"uk.xlsx#IOT"``; or some of its cells, ``"uk.xlsx#IOT!C5:BO70"``.

    Returns
    -------
    list of lists
        A cell is a float, text, a date, or None for a blank.
    """

def ghosh(
    table: Any,
    output: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The Ghosh inverse: the output of each sector that goes with one unit of primary input in each row's sector.

    `G = (I - B)^-1`, where `b_ij = z_ij / x_i`, so that primary inputs `v` give output: `v'G = x'`.

    It assumes that each sector sells fixed shares of its output to each buyer. Read it as a measure of forward
    links, or of how costs pass on; not as a forecast of quantities.

    The result is n by n. Source: Ghosh (1958).

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iocheck(
    table: Any,
    output: Any = None,
    tolerance: float = 0.001,
) -> pd.DataFrame:
    """What is wrong with a table, and in which row and column.

    Each sector must balance twice: sales plus final uses equal output, and so do purchases plus primary inputs. A gap
    counts if it exceeds `rounding + tolerance × output`; the rounding is worked out from the printed digits. The
    pattern of the gaps then points to a `Likely cause`: a mistyped cell and the figure that would mend it, a shifted
    or swapped line, a transposed block, or output in other units.

    It assumes that slips are few. Two that cancel in both a row and a column cannot be seen.

    The rows are always the same, and a broken table is reported, not refused. `Status` is `OK`, `Note` (worth
    knowing), `Warning` (may mislead), `Fail` (wrong) or `Not checked` (the range lacks what it takes). `Value` is a
    count, or as the note says. `Where` lists codes, worst first.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    tolerance : float, default 0.001
        The gap allowed beyond rounding, as a share of the sector's output. The default is 0.001.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iolayout(
    table: Any,
    output: Any = None,
    flows: Any = None,
    leave_out: Any = None,
) -> pd.DataFrame:
    """What ioxl takes each row and column of a table for, and why.

    The accounts decide: the rows that add up to output with the flows, `x' = 1'Z + v'`, are primary inputs, and the
    columns that do, `x = Z 1 + f`, are final uses.

    It assumes nothing that `IOTABLE` does not, and takes the same `flows` and `leave_out`, so you can try them here.

    There is a row for each row of the range, then for each column, counted from its first cell. `Role` is `Sector`,
    `Final use`, `Primary input` (either may be `subtracted`), `Total`, `Output`, `Memo`, `Heading`, `Ruler`, `Empty`
    or `Left out`. It answers even if the table is refused: the lines at fault are `In doubt`, and `Why` says why.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    flows : cells, optional
        To overrule the reading: the square of flows between the sectors, selected inside table, without labels.
    leave_out : cells, optional
        Lines to ignore: codes or names, or places as IOLAYOUT gives them, such as "Row 7". One, or a range.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def ioline(
    table: Any,
    name: Any,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """Rows or columns of a table by name, as labelled columns with one number for each sector.

    `v_j` is the named row's cell under sector j, or the named column's cell beside it. Use it to build a vector that
    the table lacks: 30% of wages is `=0.3*IOLINE(table, "D1", "none")`, below its heading.

    It assumes that a name on both axes means the row.

    The result has the column `Sector` and a column for each name.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    name : cells
        The code or name of a row or column, or a range of them. "A+B" adds two lines.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iotable(
    table: Any,
    output: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
    flows: Any = None,
    leave_out: Any = None,
) -> pd.DataFrame:
    """The table as ioxl understood it: flows, final uses and primary inputs, each counted once.

    Each sector's row should add up to its output, `x = Z 1 + f`, and so should its column, `x' = 1'Z + v'`.

    It assumes that a line which adds up others is a total, and leaves it out with the titles, the notes and the memo
    items. A line that the accounts subtract, such as imports printed as a positive column, changes its sign. If a
    table is refused or misread, select its square of `flows` and give `output`: then any sheet can be read. A
    withheld cell comes back as its mark, unless the accounts show that it is 0. Lines that exceed output, and that no
    sum proves to be the primary inputs or the final uses, are refused until you give `flows`.

    The sectors come first on both axes, in the order of the rows. Final uses follow to the right; primary inputs,
    then `Output`, below. `labels` set to `"both"` shows each code with its name. The result is itself a table for any
    function. With `flows` or `leave_out` its corner counts the sectors, and every function takes that as it stands.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.
    flows : cells, optional
        To overrule the reading: the square of flows between the sectors, selected inside table, without labels.
    leave_out : cells, optional
        Lines to ignore: codes or names, or places as IOLAYOUT gives them, such as "Row 7". One, or a range.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def leontief(
    table: Any,
    output: Any = None,
    income: Any = None,
    consumption: Any = None,
    household_total: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The Leontief inverse: the output of each sector needed for one unit of final demand for each product.

    `L = (I - A)^-1`, where `A` is each flow over the output of the sector that buys it.

    It assumes that inputs grow in step with output, at fixed prices and with no limit on capacity.

    The result is n by n, with labels if the table has them. In the closed model households are the last row and
    column.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    income : cells, optional
        To close the model (type II): household income by sector, as numbers or a name such as "D1".
    consumption : cells, optional
        To close the model: household spending on each domestic product, as numbers or a column's name.
    household_total : cells, optional
        To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption
        column; or "income", for the sum of the income row.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def techcoef(
    table: Any,
    output: Any = None,
    income: Any = None,
    consumption: Any = None,
    household_total: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """Technical coefficients: what each sector buys from each other for one unit of its own output.

    `a_ij = z_ij / x_j`: the flow from sector i to sector j over the output of j.

    It assumes one recipe for each sector. A sector with no output has a column of zeros.

    The result is n by n. The closed model adds a row of income over output, and a column of consumption over
    `household_total`.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    income : cells, optional
        To close the model (type II): household income by sector, as numbers or a name such as "D1".
    consumption : cells, optional
        To close the model: household spending on each domestic product, as numbers or a column's name.
    household_total : cells, optional
        To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption
        column; or "income", for the sum of the income row.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def ioimpact(
    table: Any,
    change: Any,
    factors: Any = None,
    output: Any = None,
    income: Any = None,
    consumption: Any = None,
    household_total: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The effect on each sector of a change in final demand, such as an investment project.

    The change in output is `L Δf`. `Direct` is `Δf` itself, `Indirect` the suppliers' part, and `Induced` what the
    closed model adds. A factor's effect is that output times the factor per unit of output.

    It assumes fixed prices and spare capacity. Give the change at basic prices, without its imports.

    The first four columns are output; each factor adds `<factor> direct`, `indirect`, `induced` and `total`. The last
    row is `Total`.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    change : cells
        The change in final demand: a number for every sector, or labels and numbers for those that change.
    factors : cells, optional
        What to count besides output, such as value added, taxes and jobs: names of the table's rows, or amounts.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    income : cells, optional
        To close the model (type II): household income by sector, as numbers or a name such as "D1".
    consumption : cells, optional
        To close the model: household spending on each domestic product, as numbers or a column's name.
    household_total : cells, optional
        To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption
        column; or "income", for the sum of the income row.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iolinks(
    table: Any,
    output: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """Each sector's backward and forward linkages, and whether it is a key sector.

    `Backward` is the column sum of the Leontief inverse, and `Forward` the row sum of the Ghosh inverse. Normalised,
    each is over its mean for all sectors. Dispersion is the coefficient of variation of that column or row: the lower
    it is, the more evenly the links are spread.

    It assumes that a link matters by its strength per unit, whatever the sector's size; `EXTRACTALL` weighs size too.

    `Class` is `Key` if both normalised linkages are above 1, `Backward` or `Forward` if only that one is, and else
    `Weak`. Source: Rasmussen (1956); Miller and Blair (2009), section 12.2.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iomult(
    table: Any,
    factor: Any = None,
    output: Any = None,
    income: Any = None,
    consumption: Any = None,
    household_total: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """Effects and multipliers of output, value added, jobs or any other row, per unit of final demand.

    `Total = w'L`, where `w` is the factor per unit of output; for output itself, `w` is 1. `Total` is what offices
    call the effect, and `Type I` and `Type II` the multipliers.

    It assumes that the factor grows in step with each sector's output.

    The layout is that of `TAXMULT`, up to `Type II`. The closed output multiplier counts industries only,
    not household income. Source: Miller and Blair (2009), chapter 6.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    factor : cells, optional
        What to count, such as value added, jobs or emissions: amounts by sector, or a row's name. Left out: output.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    income : cells, optional
        To close the model (type II): household income by sector, as numbers or a name such as "D1".
    consumption : cells, optional
        To close the model: household spending on each domestic product, as numbers or a column's name.
    household_total : cells, optional
        To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption
        column; or "income", for the sum of the income row.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iopaths(
    table: Any,
    sector: str | int | tuple[Any, ...],
    factor: Any = None,
    output: Any = None,
    count: int = 10,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The supply chains that carry most of a sector's effect, largest first.

    The chain `j ← i ← k` (j buys from i, which buys from k) carries `w_k a_ki a_ij` per unit of final demand for j.
    All chains together add up to the `Total` of `IOMULT`.

    It assumes the open model. The search is exact: no larger chain is left out.

    The columns are `Path`, `Steps`, `Effect` and `Share`. After `count` rows, empty if there are fewer chains, come
    `Remainder` and `Total`. Source: Defourny and Thorbecke (1984).

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    sector : name
        The sector whose final demand is traced: its code or name.
    factor : cells, optional
        What to count, such as value added, jobs or emissions: amounts by sector, or a row's name. Left out: output.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    count : int, default 10
        How many chains to list. The default is 10.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def ioprice(
    table: Any,
    cost_change: Any,
    output: Any = None,
    weights: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The change in each product's price when a change in taxes or wages is passed on.

    `Δp' = Δv'L`, where `Δv` is the change in cost per unit of output (`Direct`). 0.01 is a rise of 1%.

    It assumes that every producer passes on all of the change, and that nobody buys less because of it.

    The columns are `Direct`, `Indirect` and `Total`. The last row, `Index`, is their weighted mean. Source: Miller and
    Blair (2009), section 2.6.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    cost_change : cells
        The change in taxes or wages, in the table's units: a number for every sector, or labels and numbers for some.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    weights : cells, optional
        The weights of the price index, such as household consumption: numbers or a name. Left out: output.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iosda(
    before: Any,
    after: Any,
    demand_before: Any,
    demand_after: Any,
    factor_before: Any = None,
    factor_after: Any = None,
    output_before: Any = None,
    output_after: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """A change between two tables, split into the parts due to intensity, technology and final demand.

    A sector's factor use is `w × (L f)`. Each part is the effect of changing one of `w`, `L` and `f`, averaged over
    all six orders in which the three can change, so the parts add up exactly.

    It assumes that both tables are at the same prices; otherwise inflation shows as a real change.

    The columns are `Before`, `After`, `Intensity`, `Technology`, `Demand` and `Change`. The last row is `Total`.
    Source: Dietzenbacher and Los (1998).

    Parameters
    ----------
    before : cells
        The earlier symmetric table.
    after : cells
        The later table, with the same sectors and at the same prices.
    demand_before : cells
        Final demand before the change: numbers, or the name of a column of that table.
    demand_after : cells
        Final demand after the change: numbers, or the name of a column of that table.
    factor_before : cells, optional
        What to count, such as jobs, before: amounts or a row's name. Left out: output.
    factor_after : cells, optional
        The same, after.
    output_before : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    output_after : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def taxalloc(
    table: Any,
    taxes: Any,
    demand: Any,
    output: Any = None,
    final_taxes: Any = None,
    shares: bool = False,
) -> pd.DataFrame:
    """Who pays in the end: each tax on producers, allocated to the components of final demand.

    Tax `k` on component `c` is `t_k'L f_c`, in the open model. If the components make up all of final demand, each
    row's `Total` is the tax paid.

    It assumes that producers pass all their taxes on in their prices.

    The result has a row for each tax and a `Total` row, and a column for each component and a `Total` column.
    `final_taxes` adds the rows `Taxes on final demand` and `Grand total`. Source: Hodžić, Keček and Mikulić, Table 1.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    taxes : cells
        Taxes paid by each sector, in the table's units: rows of numbers, or names of the table's rows.
    demand : cells
        The components of final demand: columns of numbers, or names of the table's columns.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    final_taxes : cells, optional
        Taxes that final users pay themselves, such as VAT: a row's name, or a number for each component.
    shares : bool, default False
        TRUE for each row as shares of its total.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def taxmult(
    table: Any,
    taxes: Any,
    output: Any = None,
    income: Any = None,
    consumption: Any = None,
    household_total: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The tax raised in the whole economy by one more unit of final demand for each product, and its multipliers.

    `Direct` is the sector's own tax per unit of output, `t`. `t'L` adds its suppliers' taxes (`Indirect`), and the
    closed model adds those due to spending out of wages (`Induced`). `Type I` is direct plus indirect over direct;
    `Type II` is `Total` over direct.

    It assumes that each sector's tax is a fixed share of its output. A high multiplier may only mean a low direct
    tax: compare sectors by `Total`.

    Several taxes are added up. In the open model `Induced` and `Type II` are empty. `Total` is the tax that producers
    pay. The closed model has a last column, `On households' purchases`, for the tax that households pay themselves as
    they spend those wages: add it to `Total` for all that is raised. It comes from the cells of `taxes` under
    `consumption`, and is empty unless both are lines of the table. Source: Hodžić, Keček and Mikulić, equations 4 to 7
    and Table 2.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    taxes : cells
        Taxes paid by each sector, in the table's units: rows of numbers, or names of the table's rows.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    income : cells, optional
        To close the model (type II): household income by sector, as numbers or a name such as "D1".
    consumption : cells, optional
        To close the model: household spending on each domestic product, as numbers or a column's name.
    household_total : cells, optional
        To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption
        column; or "income", for the sum of the income row.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def taxsplit(
    table: Any,
    taxes: Any,
    output: Any = None,
    income: Any = None,
    consumption: Any = None,
    household_total: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """Each sector's total tax effect, split by tax.

    Each tax `k` has its own effect `t_k'L`. They add up to `Total`, which is that of `TAXMULT`.

    It assumes that each tax is a fixed share of each sector's output.

    After `Total` come a column for each tax, then `<tax> share` for each. Source: Hodžić, Keček and Mikulić,
    Table 3.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    taxes : cells
        Taxes paid by each sector, in the table's units: rows of numbers, or names of the table's rows.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    income : cells, optional
        To close the model (type II): household income by sector, as numbers or a name such as "D1".
    consumption : cells, optional
        To close the model: household spending on each domestic product, as numbers or a column's name.
    household_total : cells, optional
        To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption
        column; or "income", for the sum of the income row.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def extract(
    table: Any,
    sectors: Any,
    factors: Any = None,
    output: Any = None,
    income: Any = None,
    consumption: Any = None,
    household_total: Any = None,
    method: str | int | tuple[Any, ...] = "complete",
    shares: Any = None,
    year_output: Any = None,
) -> pd.DataFrame:
    """The output, value added or jobs that the economy would lose without some of its sectors.

    The loss is `(I - Ã)^-1 (s × x)`, where `s` is the share taken out and `Ã` is `A` with each row times `1 - s`.
    `Direct` is the loss in the extracted sectors, `Indirect` the loss in the rest, and `Induced` what closing the
    model adds.

    It assumes that imports replace what the sectors sold, and that their workers and suppliers find nothing else to
    do. A part of a sector has its parent's inputs and customers.

    `"complete"` removes the sectors and their final demand. The other methods keep final demand and cut links:
    `"own"` those among the extracted sectors, `"purchases"` theirs from the rest, and `"sales"` theirs to the rest;
    closed, households count among the rest. `"backward"` is `"own+purchases"`. `"forward"` cuts all their sales to
    producers in the Ghosh model, and cannot be closed.

    The result has a column for output and for each factor. Source: Keček, Boljunčić and Mikulić, equations 9 to 11.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    sectors : cells
        The sectors to take out: one code or name, or a row or column of them.
    factors : cells, optional
        What to count besides output, such as value added, taxes and jobs: names of the table's rows, or amounts.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    income : cells, optional
        To close the model (type II): household income by sector, as numbers or a name such as "D1".
    consumption : cells, optional
        To close the model: household spending on each domestic product, as numbers or a column's name.
    household_total : cells, optional
        To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption
        column; or "income", for the sum of the income row.
    method : name, default "complete"
        "complete" (the default), "backward", "forward", or the blocks to cut: "own", "purchases", "sales", joined by +.
    shares : cells, optional
        The part of each listed sector to take out, from 0 to 1. Left out: all of it.
    year_output : cells, optional
        Every sector's output in another year, used with this table's coefficients. factors are then that year's.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def ioextract(
    table: Any,
    sectors: Any,
    factors: Any = None,
    output: Any = None,
    income: Any = None,
    consumption: Any = None,
    household_total: Any = None,
    method: str | int | tuple[Any, ...] = "complete",
    shares: Any = None,
    year_output: Any = None,
) -> pd.DataFrame:
    """The output, value added or jobs that the economy would lose without some of its sectors.

    The loss is `(I - Ã)^-1 (s × x)`, where `s` is the share taken out and `Ã` is `A` with each row times `1 - s`.
    `Direct` is the loss in the extracted sectors, `Indirect` the loss in the rest, and `Induced` what closing the
    model adds.

    It assumes that imports replace what the sectors sold, and that their workers and suppliers find nothing else to
    do. A part of a sector has its parent's inputs and customers.

    `"complete"` removes the sectors and their final demand. The other methods keep final demand and cut links:
    `"own"` those among the extracted sectors, `"purchases"` theirs from the rest, and `"sales"` theirs to the rest;
    closed, households count among the rest. `"backward"` is `"own+purchases"`. `"forward"` cuts all their sales to
    producers in the Ghosh model, and cannot be closed.

    The result has a column for output and for each factor. Source: Keček, Boljunčić and Mikulić, equations 9 to 11.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    sectors : cells
        The sectors to take out: one code or name, or a row or column of them.
    factors : cells, optional
        What to count besides output, such as value added, taxes and jobs: names of the table's rows, or amounts.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    income : cells, optional
        To close the model (type II): household income by sector, as numbers or a name such as "D1".
    consumption : cells, optional
        To close the model: household spending on each domestic product, as numbers or a column's name.
    household_total : cells, optional
        To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption
        column; or "income", for the sum of the income row.
    method : name, default "complete"
        "complete" (the default), "backward", "forward", or the blocks to cut: "own", "purchases", "sales", joined by +.
    shares : cells, optional
        The part of each listed sector to take out, from 0 to 1. Left out: all of it.
    year_output : cells, optional
        Every sector's output in another year, used with this table's coefficients. factors are then that year's.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def extractall(
    table: Any,
    factor: Any = None,
    output: Any = None,
    income: Any = None,
    consumption: Any = None,
    household_total: Any = None,
    method: str | int | tuple[Any, ...] = "complete",
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """Every sector taken out alone, and ranked by what the economy would lose.

    Each row is what `IOEXTRACT` gives for that sector. The complete loss of output is `m_j x_j / l_jj`, where `m_j` is
    the output multiplier and `l_jj` the diagonal of the Leontief inverse.

    It makes the assumptions of `IOEXTRACT`. Sectors supply each other, so the rows overlap: do not add them up. For a
    group of sectors use `IOEXTRACT`.

    `Rank` is 1 for the largest `Total`; equal totals share a rank.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    factor : cells, optional
        What to count, such as value added, jobs or emissions: amounts by sector, or a row's name. Left out: output.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    income : cells, optional
        To close the model (type II): household income by sector, as numbers or a name such as "D1".
    consumption : cells, optional
        To close the model: household spending on each domestic product, as numbers or a column's name.
    household_total : cells, optional
        To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption
        column; or "income", for the sum of the income row.
    method : name, default "complete"
        "complete" (the default), "backward", "forward", or the blocks to cut: "own", "purchases", "sales", joined by +.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def ioblocks(
    table: Any,
    second_block: Any,
    part: Literal["B11", "B12", "B21", "B22", "L11", "L22"],
    output: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """One part of the Leontief inverse of an economy in two blocks, or one block's inverse on its own.

    `Bij` is the output of block i needed for final demand for block j; for example
    `B22 = (I - A22 - A21 (I - A11)^-1 A12)^-1`. `Lii = (I - Aii)^-1` leaves the other block out, so `Bii - Lii` is
    the demand that comes back through it.

    It makes the assumptions of `LEONTIEF`.

    Within each block, sectors keep the table's order. Source: Zaytseva (2000), equations 1 to 4 and Table 1.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    second_block : cells
        The sectors of block 2, such as services: a row or column of codes or names. The rest are block 1.
    part : {"B11", "B12", "B21", "B22", "L11", "L22"}
        "B11", "B12", "B21" or "B22" of the full inverse; or a block's own inverse, "L11" or "L22".
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def valink(
    table: Any,
    second_block: Any,
    value_added: Any,
    demand: Any = None,
    view: Literal["requirements", "amounts", "distribution", "structure", "ratios"] = "requirements",
    output: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """How final demand for each of two blocks turns into the value added of each.

    `V = A_V1 B11 Y1 + A_V2 B21 Y1 + A_V1 B12 Y2 + A_V2 B22 Y2`, where `A_V` is value added per unit of output and `Y`
    final demand. A heading such as `V2 from Y1` is the value added of block 2 due to demand for block 1.

    It assumes the open model, with each element a fixed share of output.

    The rows are the elements, their `Total`, and `Other inputs`: all that `value_added` leaves out, such as imports.
    A ratio with a zero denominator is 0. The views are:

    - `"requirements"`: per unit of demand, `<sector> direct` and `<sector> total` for every sector (Table 2);
    - `"amounts"`: in money, `From Y1`, `V1 from Y1`, `V2 from Y1`, the same for `Y2`, and `Total`;
    - `"distribution"`: those amounts as shares of each row's total (Table 3);
    - `"structure"`: as shares of each column's total value added (Table 4);
    - `"ratios"`: per unit of each component of demand, the rows repeated for each of the four terms (Table 5).

    Source: Zaytseva (2000), equations 5 to 7.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    second_block : cells
        The sectors of block 2, such as services: a row or column of codes or names. The rest are block 1.
    value_added : cells
        The elements of value added: rows of amounts, or names of the table's rows.
    demand : cells, optional
        Components of final demand: columns of numbers, or their names. Left out: output less intermediate sales.
    view : {"requirements", "amounts", "distribution", "structure", "ratios"}, default "requirements"
        "requirements" (the default), "amounts", "distribution", "structure" or "ratios".
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iobands(
    table: Any,
    errors: Any,
    factor: Any = None,
    output: Any = None,
    draws: int = 1000,
    level: float = 0.95,
    seed: int = 1,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
    method: Literal["balanced", "independent"] = "balanced",
) -> pd.DataFrame:
    """The range in which each multiplier lies when the table's flows are uncertain.

    Each flow is drawn from a lognormal distribution with the flow as its mean and `errors` as its relative standard
    error. `Total` is `IOMULT`'s, `w'L`. `Lower` and `Upper` are quantiles over the draws.

    Each draw is then balanced as `IOBALANCE` would: output, primary inputs and final uses are taken as known, so the
    flows keep their totals. A table of coefficients keeps those of its columns. The effects of all primary inputs then
    add up to 1 in every draw, as they must.

    `"independent"` leaves the draws as they fall, and its bands are wider. Value added then takes up each error, so
    use it for output multipliers, jobs or emissions, and not for a part of value added.

    Random errors largely cancel, so a bias that many cells share, such as a wrong split of imports, can put the truth
    outside the band. Nor does the band cover the model's own assumptions.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    errors : cells
        The flows' relative standard errors, 0.1 for 10%: one number for all, or a square, cell by cell.
    factor : cells, optional
        What to count, such as value added, jobs or emissions: amounts by sector, or a row's name. Left out: output.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    draws : int, default 1000
        How many tables to draw. The default is 1,000.
    level : float, default 0.95
        The bands' confidence level, as a fraction (0.95).
    seed : int, default 1
        Picks the random draws (1). The same seed always gives the same bands.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.
    method : {"balanced", "independent"}, default "balanced"
        "balanced" (the default) keeps each sector's total inputs and sales. "independent" lets them move.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iofootprint(
    table: Any,
    factor: Any,
    demand: Any = None,
    regions: Any = None,
    output: Any = None,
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

    Parameters
    ----------
    table : cells
        A table of one region or several, whole, with each region's name in the headings of its final demand.
    factor : cells
        What to trace, such as emissions, jobs or taxes: amounts by sector, or a name.
    demand : cells, optional
        Columns of final demand, as numbers or names. Left out: all of the table's, each counted once.
    regions : cells, optional
        Each sector's region, or each region's name once. Left out: the outer level of the table's labels.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iomixed(
    table: Any,
    fixed: Any,
    change: Any = None,
    factors: Any = None,
    output: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The effect of a supply shock, such as a drought or a plant's closure, that sets some sectors' output.

    For the fixed sectors the change in output is given, and that in final demand follows. For the others it is the
    other way round. Together they meet `Δx = L Δf`. `fixed` is in the table's money: for a fall of a tenth, give -0.1
    times the sector's output.

    It assumes that the fixed sectors buy less from their suppliers in proportion, and that other industries still get
    the inputs they need: the shortfall is borne by final users, or made up by imports. So it counts the losses
    upstream, and none from customers having to stop. If `Final demand` falls by more than the sector's final sales,
    the rest must be imported.

    The columns are `Output`, `Final demand`, then each factor. The last row is `Total`. Source: the mixed model of
    Miller and Blair (2009), chapter 13.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    fixed : cells
        The change in output of the sectors that are constrained: labels and amounts. 0 holds one still.
    change : cells, optional
        The change in final demand for the other sectors: labels and amounts. Left out: none.
    factors : cells, optional
        What to count besides output, such as value added, taxes and jobs: names of the table's rows, or amounts.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iospend(
    table: Any,
    package: Any,
    supply: Any,
    factors: Any = None,
    output: Any = None,
    income: Any = None,
    consumption: Any = None,
    household_total: Any = None,
    buyer: Any = None,
) -> pd.DataFrame:
    """What a package bought at shop prices brings in taxes, imports, output, value added and jobs.

    Each amount is split as the product's whole supply is: into taxes less subsidies, imports, margins and domestic
    output. Margins become demand for the sectors that supply them. That leaves `Domestic demand`, `f`; `Output` is
    `L f`, and each factor is that output times the factor per unit of output.

    It assumes fixed prices and spare capacity, and does not ask how the package is paid for. Without `buyer` the shares
    are averages over all buyers, though households pay more tax than the average, and investors and exporters less.
    With it, every product's imports are scaled by one factor and its taxes by another, so that the buyer's column
    comes out with the imports and taxes that the table shows under it. Margins keep their average rates.

    The rows are `Spending`, `Taxes on the purchases`, `Imports bought directly`, `Domestic demand`, `Output`, then each
    factor. The closed model adds the output due to spending out of wages, and two last rows for what that spending pays
    itself: `Taxes on induced purchases` and `Imports in induced purchases`. They come from the table's cells under
    `consumption`, and are empty if it has none. All the tax that comes back is the rows of taxes plus the factors that
    are taxes. In the open model, spending equals the taxes, imports and value added that it causes.

    If the table's sectors are industries, products reach them by market shares. Where products and industries have the
    same labels, the sectors are whichever have the table's output. If that shows nothing, they are taken for
    industries, unless the table's title says "product by product".

    Parameters
    ----------
    table : cells
        A symmetric table of domestic flows at basic prices, selected whole with its labels.
    package : cells
        The spending at purchasers' prices: products of supply, and a column of amounts for each scenario.
    supply : cells
        The supply table, whole: products by industries, with its columns of imports, margins and taxes.
    factors : cells, optional
        What to count besides output, such as value added, taxes and jobs: names of the table's rows, or amounts.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    income : cells, optional
        To close the model (type II): household income by sector, as numbers or a name such as "D1".
    consumption : cells, optional
        To close the model: household spending on each domestic product, as numbers or a column's name.
    household_total : cells, optional
        To close the model: what divides consumption. A number; the name of a row, for its cell in the consumption
        column; or "income", for the sum of the income row.
    buyer : cells, optional
        Who buys: the name of a final use in table, whose own shares of tax and imports then apply.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sammult(
    sam: Any,
    exogenous: Any,
    part: Literal["multipliers", "groups", "leakages"] = "multipliers",
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The multipliers of a social accounting matrix: what every account receives when one of them gets a unit more.

    `M = (I - A)^-1`, where `A` is the payments among the endogenous accounts, each over its column's sum. A column of
    the result is an injection into that account: demand for a product, or a transfer to a household group.

    It assumes fixed prices and spare capacity, and that each endogenous account spends extra income as it spends its
    average income. The fewer accounts are exogenous, the larger the multipliers, so say which you chose. Where taxes
    have their own accounts, name them too, to see what comes back of each.

    | Part | Rows |
    |---|---|
    | `multipliers` | The endogenous accounts, empty ones too, with no totals |
    | `groups` | Their sums by group: the outer level of two-level labels, or a name up to its " - " or ": " |
    | `leakages` | The exogenous accounts: where the unit ends up. A column adds up to 1, less what empty accounts get |

    A group's name in `exogenous` stands for all its accounts. Printed totals are left out. An account's receipts may
    differ from its payments by what rounding explains, and 0.1%. Source: Miller and Blair (2009), chapter 11.

    Parameters
    ----------
    sam : cells
        A social accounting matrix, whole: each column pays and each row receives.
    exogenous : cells
        Name the accounts that do not spend more when they get more: usually government, savings and abroad.
    part : {"multipliers", "groups", "leakages"}, default "multipliers"
        "multipliers" (the default); "groups", for their sums by group of accounts; or "leakages".
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def taxburden(
    table: Any,
    rates: Any,
    baskets: Any,
    kind: Literal["excise", "factor", "vat", "output"] = "excise",
    base: Any = None,
    exempt: Any = None,
    output: Any = None,
    part: Literal["burden", "prices", "revenue"] = "burden",
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
    supply: Any = None,
    incomes: Any = None,
) -> pd.DataFrame:
    """Who pays for a change in an excise, in VAT or in a carbon price, and what it raises.

    | Kind | `rates`, τ | Who is charged | Prices of domestic output |
    |---|---|---|---|
    | `excise` | A share of the product's value | Every buyer at home, on imports too | `c'L`, where `c' = τ'(A + M)` |
    | `vat` | The same | The baskets and exempt sectors, on imports too | The same, with `c` only for exempt sectors |
    | `output` | A share of the sector's output | The producer, on exports too | `τ'L` |
    | `factor` | A price for a unit of `base`, in the table's money | The producer | `(τ∘base/x)'L` |

    `M` is imported inputs per unit of output. Exports pay no excise or VAT, but bear what is passed on in prices. An
    exempt sector charges no VAT, and a zero-rated one simply has no rate. VAT's revenue is that of the baskets given.

    A table that shows imports, but not by product, needs `supply`. The office's table of imports is taken as it stands.
    With only a supply table or a list, each product's imports are spread like its domestic uses, and scaled by GRAS to
    each buyer's imports in the table. They are also spread in two other ways, and a revenue or a burden that then moves
    by over 7% is refused. VAT on baskets that you type needs no `supply`: an exempt sector's imports are then
    taken to be of the products that it buys at home. A column of the table gains its imports, and a typed basket holds
    them already. Flows that include imports need no `supply`: every buyer at home is taken to import the same share of
    a product.

    It assumes that the tax is passed on in full, and that nobody buys less or switches. So the burden on all final uses
    together equals the revenue, and both are first-round figures. Rates apply to the table's values, at basic prices,
    and do not compound. For VAT at shop prices use `VATREFORM`. Fuel that households burn themselves is not in a
    `base` by sector.

    `burden` has a row for each basket: `Spending`, `Burden`, their ratio `Share` and, with `incomes`, `Share of
    income`. `prices` has `Direct`, `Indirect` and `Total` for domestic output sold at home, where 0.01 is a rise of 1%.
    `revenue` has what is paid on each sector's product, and a `Total` row.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    rates : cells
        The change in the tax, 0.05 for 5 points: one number for all sectors, or labels and numbers for some.
    baskets : cells
        Spending by product, a column for each household group or final use; or names of the table's columns.
    kind : {"excise", "factor", "vat", "output"}, default "excise"
        "excise" (the default), paid by every buyer at home; "vat", which firms deduct; "output", on domestic output,
        exports included; or "factor", a price on base.
    base : cells, optional
        For "factor": what is taxed, such as emissions or wages, by sector: numbers or a name.
    exempt : cells, optional
        For "vat": the sectors that charge none, and cannot deduct the VAT on their inputs.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    part : {"burden", "prices", "revenue"}, default "burden"
        "burden" (the default), by basket; "prices" or "revenue", by sector.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.
    supply : cells, optional
        Imports by product: the supply table, whole; a list; or, best, the office's table of imports.
    incomes : cells, optional
        Each basket's income, in the baskets' units: numbers, or the name of a row that has it under their columns.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def vaexports(
    table: Any,
    value_added: Any = None,
    regions: Any = None,
    output: Any = None,
    part: Literal["summary", "matrix", "regions"] = "summary",
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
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

    Parameters
    ----------
    table : cells
        A table of one region or several, whole, with each region's name in the headings of its final demand.
    value_added : cells, optional
        Each sector's value added: numbers or a name. Left out: output less all inputs, imported ones too.
    regions : cells, optional
        Each sector's region, or each region's name once. Left out: the outer level of the table's labels.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    part : {"summary", "matrix", "regions"}, default "summary"
        "summary" (the default); or origin by exporter, as "matrix" for sectors or "regions" for regions.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def vatreform(
    use: Any,
    old_rates: Any,
    new_rates: Any,
    nondeductible: Any,
    collected: Any = None,
    baskets: Any = None,
    incomes: Any = None,
    table: Any = None,
    part: Literal["revenue", "products", "burden"] = "revenue",
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
    supply: Any = None,
) -> pd.DataFrame:
    """What a change of VAT rates raises, by use and by product, and what it costs each group of households.

    VAT before is that of `SUTVAT`. VAT after is the new rate on the same purchases without VAT, times the same ratio of
    collected to theoretical VAT. With a new standard rate, list the reduced rates again, whether they stay or end.

    It assumes that volumes and compliance stay, and that the tax is passed on in full. Who can deduct stays too, so a
    product that ceases to be exempt needs two calls of `SUTVAT`, with other shares. VAT on government's own purchases
    is part of the revenue, and no gain to it.

    `revenue` has a row for each use and `products` one for each product, then `Total`, under `Before`, `After` and
    `Change`. `burden` has a row for each basket: `Spending`, `Burden`, `Share`, `Share of income`, and the burden's two
    parts, `On purchases` and `Passed on`. A typed basket deducts nothing.

    `Passed on` is the VAT that industries cannot deduct, `c`, once it is in prices: `Δp' = c'L`. It needs `table`, with
    the same sectors as `use`, and is empty without it. VAT on capital goods is not passed on.

    A social accounting matrix needs neither `table` nor `incomes`, since it holds both. Its accounts must be named by
    group, as in "Commodities - Rice", and a group's name, such as "Households", stands for its accounts.

    Parameters
    ----------
    use : cells
        The use table at purchasers' prices, selected whole; or a social accounting matrix, whole.
    old_rates : cells
        The rate of each product in the table's year, 0.2 for 20%. "All others" is the standard rate.
    new_rates : cells
        The new rates, not the changes. A product left out keeps its rate.
    nondeductible : cells
        The share of its VAT that each use cannot deduct: 1 for households, government and exempt industries. A list by
        use, or a block of products by uses. What is left out is 0, and exports bear none.
    collected : cells, optional
        The VAT collected, in the table's units: one total, or an amount for each product.
    baskets : cells, optional
        For "burden": names of columns of use; or spending at shop prices, a column for each group.
    incomes : cells, optional
        Each basket's income, in the baskets' units: numbers, or the name of a row that has it under their columns.
    table : cells, optional
        For "burden": the symmetric table of domestic flows, to pass on the VAT that firms cannot deduct.
    part : {"revenue", "products", "burden"}, default "revenue"
        "revenue" (the default), by use; "products", by product; or "burden", by basket.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.
    supply : cells, optional
        The supply table, whole. Its balances prove which lines of use are products and uses.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def chainlink(
    current: Any,
    previous_prices: Any,
    reference: str | int | tuple[Any, ...] | None = None,
    year_end: int | None = None,
) -> pd.DataFrame:
    """Chain-linked volumes, their growth and the deflator, from values at current and at last year's prices.

    `Growth` is a year's value at last year's prices over last year's value, less 1: 0.012 is 1.2%. `Volume` links those
    rates, and equals the current value in the reference year. `Deflator` is the current value over `Volume`, so 1 in
    that year. Without dates, the lines are years and count from 1.

    Quarters and months are linked by annual overlap: each is divided by the deflator of the year before, so that they
    add up to the annual volumes. `Growth` is then from the period before. The chain starts with a whole year of
    `current`, whose own periods are empty unless `previous_prices` has them too. The last year may be a part.

    Chain each aggregate by itself: chained volumes do not add up. A series that reaches zero or changes sign, as
    inventories and net exports do, cannot be chained, and is refused: `CONTRIBUTIONS` takes those.

    Source: System of National Accounts 2008, chapter 15; IMF, Quarterly National Accounts Manual (2017), chapter 8.

    Parameters
    ----------
    current : cells
        A value for each year or quarter at its own prices, with the dates. Years may go without.
    previous_prices : cells
        The same at the average prices of the year before. The first year needs no figure.
    reference : name, optional
        The year in whose money the volumes are. The default is the first.
    year_end : int, optional
        For fiscal years, the month in which they end: 3 for April to March, 6 for July to June.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iobalance(
    prior: Any,
    row_totals: Any = None,
    column_totals: Any = None,
    variances: Any = None,
    constraints: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The matrix nearest to prior that meets the totals and constraints, moving the least reliable cells the most.

    It minimises `Σ (x - prior)² / variance`. With the default variances a gap is shared in proportion to the cells, and
    zeros stay. Unlike in `GRAS`, a cell can change sign; a constraint can forbid that. A line whose total is blank or
    left out is free. Lines of `prior` that are labelled as totals are dropped, unless a constraint names them.

    `constraints` has a row for each term, under these headings:

    | Heading | Holds | If blank |
    |---|---|---|
    | `Name` | Terms that share a name add up | A constraint of its own, or without a `Value` a term of the one above |
    | `Row`, `Column` | A label, or a position in a table without labels | All |
    | `Coefficient` | What multiplies those cells | 1 |
    | `Relation` | `=`, `<=` or `>=`, on any one of the terms | `=` |
    | `Value` | What the terms add up to, on any one of them | |
    | `Error` | The standard error of `Value`, in its units, which makes the constraint soft | It must hold |

    The result always meets the totals and the hard constraints. If those conflict, the message names them and the gap.

    Source: Stone, Champernowne and Meade (1942); Byron (1978).

    Parameters
    ----------
    prior : cells
        The first estimates: any matrix, with or without its labels.
    row_totals : cells, optional
        What rows must add up to: numbers, with or without labels; or the name of a column of prior.
    column_totals : cells, optional
        What columns must add up to: numbers, with or without labels; or the name of a row of prior.
    variances : cells, optional
        How freely each cell moves: a block like prior, or three columns with row, column and variance. 0 fixes a cell.
        The default is its absolute value.
    constraints : cells, optional
        What else must hold, a row for each term, under the headings Name, Row, Column, Coefficient, Relation, Value and
        Error.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iocompare(
    old: Any,
    new: Any,
    count: int = 10,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """How far two vintages of a table differ: the WAPE, the largest revisions, and the lines that only one has.

    | Row | `Value` |
    |---|---|
    | `WAPE` | The weighted absolute percentage error, `Σ abs(new - old) / Σ abs(new)`: 0.05 is 5% |
    | `Sum` | New less old, over all the cells that are compared |
    | `Revision 1`, `Revision 2`, ... | New less old in one cell, the largest first |
    | `Only in old 1`, `Only in new 1`, ... | The sum of a row or column that the other table lacks |

    Lines are matched by label; tables without labels must have one shape. The cells compared are those in lines that
    both have. Totals, subtotals and memo items are left out, so that nothing counts twice, but a subtotal is compared
    if the other table has none of its parts. A mark such as `..` is refused only where the other table has a figure.

    Parameters
    ----------
    old : cells
        The earlier vintage or the estimate: any table, with its labels.
    new : cells
        The later vintage or the published table. Its lines may be in another order.
    count : int, default 10
        How many of the largest revisions to list. The default is 10.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def ioround(
    table: Any,
    unit: float = 1,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The table rounded so that it still adds up, with every cell and every sum next to its true value.

    Each cell goes to the multiple of `unit` just below or just above it. So does each row's sum, each column's and the
    grand total, printed or not, and each printed subtotal. A figure that is a multiple already, such as zero, stays.
    Of all such roundings, it finds one that moves the cells, in all, within 1% of the least possible.

    The result has the table's shape, and its totals are the sums of its rounded cells. A printed total that is not the
    sum of its cells is refused, unless it deducts some of its lines, such as subsidies. A withheld cell,
    such as `:c`, comes back as it is.

    A solution always exists unless there are subtotals on both axes; if none does, the call is refused. Round a supply
    table and its use table together, with `SUTROUND`.

    Source: Cox and Ernst (1982).

    Parameters
    ----------
    table : cells
        Any table, with or without its labels, totals and subtotals.
    unit : float, default 1
        The step to round to, such as 0.1 or 1000. The default is 1.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutadjust(
    supply: Any,
    use: Any,
    journal: Any,
    part: Literal["supply", "use", "bridge"],
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """Supply and use tables after the adjustments in a journal, or each adjustment's effect on GDP.

    The entries are made from the top down, so a later one starts from what an earlier one left. Each changes one cell,
    which may be zero, and must give its reason. Figures have the sign in which the table prints that cell. With `Table`
    blank, the cell is in `use` unless only `supply` has its column. Nothing else moves: balance the result with
    `SUTBALANCE`. The tables come back as from that function.

    `"bridge"` starts with the row `Sources`, which has GDP by each approach as `SUTGDP` gives it. Each entry follows,
    with its cell before and after and what it adds to each approach. `Adjusted` is their sum.

    Parameters
    ----------
    supply : cells
        The supply table, selected whole: products by industries, with its imports, margins, taxes and totals.
    use : cells
        The use table, selected whole, at purchasers' or basic prices: with its final uses and value added.
    journal : cells
        A row for each adjustment, under the headings Table, Row, Column, Amount (added) or Value (set), and Reason.
        Other columns, such as who and when, are carried along.
    part : {"supply", "use", "bridge"}
        What to return: the adjusted "supply" or "use", or the "bridge" from the sources to the adjusted GDP.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutbalance(
    supply: Any,
    use: Any,
    part: Literal["supply", "use", "changes", "volume supply", "volume use"],
    supply_errors: Any = None,
    use_errors: Any = None,
    constraints: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
    volume_supply: Any = None,
    volume_use: Any = None,
    supply_price_errors: Any = None,
    use_price_errors: Any = None,
) -> pd.DataFrame:
    """Supply and use tables in which every product and industry balances, moving the least reliable cells the most.

    It is `IOBALANCE` on both tables at once, subject to every identity that `SUTCHECK` tests. A cell's variance is
    `(error × cell)²`, or its absolute value where it has no error. That is far less than most errors give, so a cell
    left out of a list hardly moves: end the list with `All others` and their error. A cell whose row and column are
    both listed takes the smaller error. A label on both axes is a row's in a list that runs down, and a column's in one
    that runs across. Zeros stay.

    `constraints` is as in `IOBALANCE`, and a subtotal's name stands for its parts. A term is in `use`, unless only
    `supply` has its column, or one more column, `Table`, says `supply`. A blank row means all but value added.

    The tables come back without their totals, and a make table as products by industries. Subtotals of value added and
    the row of output are added up again; memo items stay as they were. Without value added the industries are free.

    With the same tables at last year's prices in `volume_supply` and `volume_use`, both pairs are balanced together. A
    cell's volume moves with its value, and its price index moves only as far as its own error allows. A price that has
    no error takes a fifth of its value's. Value added at last year's prices is output less inputs.

    `"changes"` lists the 20 largest moves in standard errors, and any other of more than 3 in a cell that has an error.
    It lists a soft constraint that is missed too. A move of more than 2 or 3 means that an error was too hopeful, or
    that a figure is wrong. A cell can change sign, and `Note` says so. A line of `volume supply` or `volume use`
    is the move of a price: `Before` is the balanced value at the price that it came with.

    Source: Stone, Champernowne and Meade (1942); Byron (1978).

    Parameters
    ----------
    supply : cells
        The supply table, selected whole: products by industries, with its imports, margins, taxes and totals.
    use : cells
        The use table, selected whole, at purchasers' or basic prices: with its final uses and value added.
    part : {"supply", "use", "changes", "volume supply", "volume use"}
        What to return: "supply", "use", "volume supply", "volume use", or "changes" for the largest moves. All come
        from one solution.
    supply_errors : cells, optional
        Relative standard errors in supply, such as 0.05: one number; labels of rows or columns with a number each; or
        by cell, as a block or as row, column and error. 0 fixes a cell.
    use_errors : cells, optional
        Relative standard errors in use, such as 0.05: one number; labels of rows or columns with a number each; or by
        cell, as a block or as row, column and error. 0 fixes a cell.
    constraints : cells, optional
        What else must hold, a row for each term, under the headings Name, Row, Column, Coefficient, Relation, Value and
        Error.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.
    volume_supply : cells, optional
        This year's supply table at last year's prices.
    volume_use : cells, optional
        This year's use table at last year's prices.
    supply_price_errors : cells, optional
        Relative standard errors of the price indices in supply, given as in supply_errors. 0 fixes a price.
    use_price_errors : cells, optional
        Relative standard errors of the price indices in use, given as in use_errors. 0 fixes a price.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutcheck(
    supply: Any,
    use: Any,
    tolerance: float = 0.001,
) -> pd.DataFrame:
    """What is wrong with a supply table and its use table, and in which row and column.

    Each product's supply must equal its uses, and each industry's output its inputs with value added. Each margin must
    add up to zero. A row of taxes on products, imports or adjustments in `use` must equal its amount in `supply`, and
    every printed total the sum of its cells. A gap counts if it exceeds `rounding + tolerance × total`; the rounding is
    worked out from the printed digits. Gaps under a hundred-millionth of all output never count, unless `tolerance` is
    0.

    Supply may have its margins in a row of their own, which use lacks. Use may have a row of one more tax, such as VAT,
    that supply lacks: it counts in GDP, and there is nothing to check it against.

    `Likely cause` names a cell only if it alone would close the gaps, and gives the figure that would; `Value` is how
    much too large it is. Otherwise it names the row or column. Printed totals narrow the search, so select them too.
    It assumes that slips are few.

    The layout is `IOCHECK`'s: the rows are always the same, and a broken pair is reported, not refused. `Layout` says
    which columns were taken for imports, margins and taxes, and whether the uses include them.

    Source: Eurostat Manual of Supply, Use and Input-Output Tables (2008), chapter 8.

    Parameters
    ----------
    supply : cells
        The supply table, selected whole: products by industries, with its imports, margins, taxes and totals.
    use : cells
        The use table, selected whole, at purchasers' or basic prices: with its final uses and value added.
    tolerance : float, default 0.001
        The gap allowed beyond rounding, as a share of the line's total. The default is 0.001.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutdeflate(
    supply: Any,
    use: Any,
    prices: Any,
    part: Literal["supply", "use"],
    import_prices: Any = None,
    use_prices: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
    earlier: Any = None,
    draft: bool = False,
) -> pd.DataFrame:
    """This year's supply and use tables at last year's prices, still balanced, with value added by double deflation.

    | Cells | Are divided by |
    |---|---|
    | Output | `prices` |
    | Imports | `import_prices` |
    | A margin | The prices of the products that supply it, so that it still adds up to zero |
    | A product's uses | One figure, which makes them equal its supply |
    | Uses with `use_prices` | Those prices first |

    **Taxes and subsidies on products** at last year's prices are last year's rates on this year's volumes. Otherwise a
    rise in a rate would show as growth. So a pair that has them needs one of these:

    - `earlier`, last year's supply table. A rate is a product's tax over its output and imports.
    - `earlier` of 1, which says that no rate has changed.
    - `use_prices` for every product that is taxed. Those uses then stand as deflated, and the taxes take the gap.
      A gap of over a tenth of all taxes and subsidies is refused.

    With `earlier`, `use_prices` only divide a product's volume among its uses. A rise that one user bears alone needs
    them by cell.

    `Value added` is one row: output less inputs, both deflated. Adjustments, and rows of imports or taxes, take their
    column's average price and are scaled to their amount in supply. The tables must balance first, as `SUTCHECK`
    judges.

    With `draft` they need not. Each cell is divided by the price that it would have in the balanced tables, and the
    gaps stay. With `earlier` too, `use_prices` stand as given, so that their conflict with `prices` is one more gap.
    Give the result to `SUTBALANCE` as `volume_supply` and `volume_use`.

    Growth depends on these rules, so state them with any figure. Brazil's GDP grew by 1.22% in 2019. With the prices
    that IBGE's own tables imply, `prices`, `import_prices` and 2018's supply table give 1.20%. With `use_prices` by
    product in place of that table, they give 1.29%; and with `earlier` of 1, which was not so, 1.10%.

    Source: Eurostat Manual of Supply, Use and Input-Output Tables (2008), chapter 9.

    Parameters
    ----------
    supply : cells
        The supply table, selected whole: products by industries, with its imports, margins, taxes and totals.
    use : cells
        The use table, selected whole, at purchasers' or basic prices: with its final uses and value added.
    prices : cells
        Each product's basic price over last year's: 1.04 is a rise of 4%. One number serves for all.
    part : {"supply", "use"}
        Which table to return: "supply" or "use". Both come from one solution.
    import_prices : cells, optional
        The same for imports. A product left out takes its figure in prices.
    use_prices : cells, optional
        Purchasers' prices over last year's, by product, by use or by cell. Without earlier, taxes take the gap.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.
    earlier : cells, optional
        Last year's supply table, whose tax rates are then kept. Or 1, if no rate of tax or subsidy has changed.
    draft : bool, default False
        TRUE takes first estimates, and leaves their gaps for SUTBALANCE to close at both prices together.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutgdp(
    supply: Any,
    use: Any,
    imports: Any = None,
    grouped: bool = False,
) -> pd.DataFrame:
    """GDP by production, by expenditure and by income, each under its components, and the discrepancy between them.

    | Approach | Components |
    |---|---|
    | Production | Output, less intermediate consumption at purchasers' prices, plus taxes less subsidies on products |
    | Expenditure | Each final use at purchasers' prices, less imports |
    | Income | Each row of value added, plus taxes less subsidies on products |

    What is deducted is negative, so each approach is the sum of the rows above it. `Discrepancy` is the highest
    approach less the lowest. The tables need not balance, and printed totals play no part.

    Imports are columns of `supply`, a row of a domestic `use`, or a negative column of `use`. Of the other columns
    beside the industries, those that total zero are margins and the rest are taxes. Final uses and imports include the
    adjustments, such as purchases abroad, where both tables have them.

    An approach that the tables cannot give is empty: income without all of value added, and the other two from a use
    table that leaves out imports or taxes and has no row for them. A pair with no imports, or no taxes, anywhere may
    be only the domestic part: it gives GDP only if its value added and its balances show that nothing is left out.

    With `grouped`, a final use goes by its label. One whose label names none of the three, or two, is `Other`.

    Source: System of National Accounts 2008, chapter 14.

    Parameters
    ----------
    supply : cells
        The supply table, selected whole: products by industries, with its imports, margins, taxes and totals.
    use : cells
        The use table, selected whole, at purchasers' or basic prices: with its final uses and value added.
    imports : cells, optional
        The names of the columns of imports, if their labels do not say so; "none" if there are none.
    grouped : bool, default False
        TRUE adds a column that puts each final use under Consumption, Capital formation or Exports.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutlayout(
    supply: Any,
    use: Any,
    roles: Any = None,
) -> pd.DataFrame:
    """Every row and column of a supply table and its use table, with the role that it is read in, and why.

    It answers even for a pair that is refused. A line that nothing explains has no `Role`, and `Why` gives the refusal.
    Copy the result as values, correct the roles, and give it to `SUTTABLE`.

    The roles are `product`, `industry`, `imports`, `margin`, `tax`, `subsidy`, `final use`, `exports`, `value added`,
    `adjustment` and `ignore`. Totals and memo items are ignored. `Line` counts within the range.

    Parameters
    ----------
    supply : cells
        The supply table, selected whole: products by industries, with its imports, margins, taxes and totals.
    use : cells
        The use table, selected whole.
    roles : cells, optional
        The result of SUTLAYOUT with its roles corrected; or just some lines, as label and role.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutproduct(
    supply: Any,
    use: Any,
    product: Any = None,
    earlier_supply: Any = None,
    earlier_use: Any = None,
    volume_supply: Any = None,
    volume_use: Any = None,
) -> pd.DataFrame:
    """One product's supply and uses, line by line, with their change in value, volume and price; or all the gaps.

    With `product`, the rows are the columns of supply that hold any of it, `Total supply`, the columns of use,
    `Total use`, and `Gap`, which is supply less use. Supply is valued as the uses are. `Last year` needs the earlier
    pair, and `At last year's prices` the volume pair, such as `SUTDEFLATE` gives.

    | Column | Is, less 1 |
    |---|---|
    | `Value change` | The value over last year's |
    | `Volume change` | The value at last year's prices over last year's value |
    | `Price change` | The value over that at last year's prices |

    A change is empty where either figure is missing or zero, or where their signs differ.

    Without `product`, each product has its `Supply`, `Use` and `Gap`, and the gap's `Share` of the larger of the two.
    The largest gap comes first.

    Parameters
    ----------
    supply : cells
        The supply table, selected whole: products by industries, with its imports, margins, taxes and totals.
    use : cells
        The use table, selected whole, at purchasers' or basic prices: with its final uses and value added.
    product : cells, optional
        A product's code or name; several are added up. Left out, every product's gap is listed.
    earlier_supply : cells, optional
        Last year's supply table.
    earlier_use : cells, optional
        Last year's use table.
    volume_supply : cells, optional
        This year's supply table at last year's prices.
    volume_use : cells, optional
        This year's use table at last year's prices.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutround(
    supply: Any,
    use: Any,
    part: Literal["supply", "use"],
    unit: float = 1,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
    totals: bool = False,
) -> pd.DataFrame:
    """Supply and use tables rounded together, so that every product and industry still balances exactly.

    Each cell goes to the multiple of `unit` just below or just above it. So does each line's total, each product's
    output and intermediate use, and each industry's intermediate consumption. Every other total is the sum of its
    rounded cells. GDP is then one number by all three approaches. The tables must balance first, as `SUTBALANCE` leaves
    them.

    The result has the table's own layout, with its totals. A withheld cell is worked out from the identities, counts in
    the totals, and comes back as its mark. Memo items go to their nearest multiple, except for jobs and ratios.
    The other functions' results have no totals, so set `totals` to print those.

    Source: Cox and Ernst (1982).

    Parameters
    ----------
    supply : cells
        The supply table, selected whole: products by industries, with its imports, margins, taxes and totals.
    use : cells
        The use table, selected whole, at purchasers' or basic prices: with its final uses and value added.
    part : {"supply", "use"}
        Which table to return: "supply" or "use". Both come from one solution.
    unit : float, default 1
        The step to round to, such as 0.1 or 1000. The default is 1.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.
    totals : bool, default False
        TRUE adds the totals of products and of industries that a table lacks.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def suttable(
    supply: Any,
    use: Any,
    part: Literal["supply", "use"],
    roles: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """A supply or use table as it is understood, with each line once, for any function to take as it stands.

    The products and industries come first, in the same order and under the same labels in both tables. Totals and memo
    items are left out, and subsidies are negative. A line that would not be read in its role gets that role after its
    label, as in `Rest of the world [imports]`. You can also type a role into a label in that way.

    `roles` overrules the reading. A line with no role there is read as usual. Products or industries that have other
    labels in the two tables are paired in the order in which they stand.

    Parameters
    ----------
    supply : cells
        The supply table, selected whole: products by industries, with its imports, margins, taxes and totals.
    use : cells
        The use table, selected whole.
    part : {"supply", "use"}
        Which table to return: "supply" or "use". Both come from one solution.
    roles : cells, optional
        The result of SUTLAYOUT with its roles corrected; or just some lines, as label and role.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutupdate(
    supply: Any,
    use: Any,
    supply_totals: Any,
    use_totals: Any,
    part: Literal["supply", "use"],
    fixed: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """This year's supply and use tables, estimated from last year's and from this year's column totals (SUT-RAS).

    Each cell is scaled by a factor for its column and one for its product, up in supply where it is down in use, until
    every total is met and every product balances. So the products' output need not be known. Signs and zeros stay: put
    what changes sign, as inventories do, in `fixed`.

    A column left out, or with a blank total, is free, but a margin always adds up to zero. A free column does not grow
    with the others: it moves only to close its products' gaps, so give every total that you can. A subtotal, such as
    all exports, binds those of its columns that have no total of their own. If every column has a total, those of
    supply must add up to those of use; leave one out to let it take up the rounding.

    The rows below the products are estimates by rule. Value added is output less inputs, and its rows keep their shares
    of it. Adjustments, and rows of imports or taxes, move with their column and are scaled to their amount in supply.
    Memo items, such as jobs, are left out, and so are the totals.

    Source: Temurshoev and Timmer (2011); UN Handbook on Supply and Use Tables (2018), chapter 18.

    Parameters
    ----------
    supply : cells
        The supply table, selected whole: products by industries, with its imports, margins, taxes and totals.
    use : cells
        The use table, selected whole, at purchasers' or basic prices: with its final uses and value added.
    supply_totals : cells
        Labels of supply's columns, each with its new sum over the products: output, imports and taxes.
    use_totals : cells
        Labels of use's columns, each with its new sum over the products: an industry's intermediate consumption, or a
        final use.
    part : {"supply", "use"}
        Which table to return: "supply" or "use". Both come from one solution.
    fixed : cells, optional
        Cells that are known for the new year: three columns, with row, column and value, and a fourth that says
        "supply" for an industry's output; or a block like use, blank elsewhere.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def basicprices(
    use: Any,
    layer: Any,
    name: str | int | tuple[Any, ...] | None = None,
    suppliers: Any = None,
    weights: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """A use table with margins and taxes taken out: margins move to the products that supply them, taxes to new rows.

    `layer` is one valuation matrix, and calls can be nested to take out several. It is a margin if `suppliers` is
    given or if its columns add up to zero, and otherwise a tax. Several suppliers with no shares divide the margin as
    their negative entries in `layer` do, or else as their own uses do.

    `layer` may instead be columns of the supply table, or all of it. Each column is then spread as in `VALUATION`. One
    that adds up to zero is a margin, and its negative entries are the suppliers. Give `name` to put all the taxes in
    one row. Subsidies printed as positive beside other columns are deducted. A tax is spread only if `weights` is
    given, since no one rule is right: 1 asks for proportion. For VAT, a matrix from `SUTVAT` is far better.

    Every column keeps its total. Tax rows go above value added; in a bare block they go last, and the first rows are
    the products. Totals over the products and subtotal columns are dropped.

    Parameters
    ----------
    use : cells
        A use table: products down, industries and final uses across. Select it whole, or just its numbers.
    layer : cells
        One valuation matrix; or the supply table's columns of margins and taxes, with their headings.
    name : name, optional
        For a tax: the label of its row. Left out, each column's own heading.
    suppliers : cells, optional
        For a margin: the products that supply it, by code or name, with their shares beside them if several.
    weights : cells, optional
        Each use's rate, relative to the full one: 0 if exempt, 0.5 for half. A row headed by uses; or a row for each
        product, margin or tax. What is left out weighs 1, and the number 1 alone asks for proportion.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def domesticuse(
    use: Any,
    imports: Any = None,
    exempt: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The use of domestic output: each product's imports are taken out of its uses in proportion, and put in one row.

    Use j of a product loses `m u_j / sum(u)`, where m is the product's imports and the sum leaves out the `exempt`
    columns. So all its buyers are assumed to import the same share. Where that is too rough, as with re-exports, build
    a matrix of imports with `VALUATION` and its weights, and give that as `imports`.

    Every column keeps its total. The row `Imports` goes above value added; in a bare block it goes last.

    A symmetric table that shows its imports by product, as a row or as columns, needs no `imports`. It comes back
    without those lines and with the row `Imports` under its sectors, ready for any function that needs domestic flows.

    Parameters
    ----------
    use : cells
        A use table at basic prices, such as the result of BASICPRICES; or a symmetric table with its imports.
    imports : cells, optional
        Each product's imports; or the supply table with them in it; or a use table of imports. Left out: a symmetric
        table's own.
    exempt : cells, optional
        The columns that take no imports, such as exports: codes or names, or positions in a bare block.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def gras(
    prior: Any,
    row_totals: Any,
    column_totals: Any,
    fixed: Any = None,
    tolerance: float = 1e-09,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The matrix nearest to prior that meets the row and column totals, keeping signs, zeros and fixed cells.

    Each positive cell is multiplied, and each negative cell divided, by a factor for its row and one for its column.
    With no negative cell this is RAS. A line of one sign whose total is zero becomes zeros.

    The result always meets the totals. If none can, the message names the rows and columns in conflict and the gap.
    Published totals often differ by their rounding: a larger `tolerance` then shares that gap among the columns.

    Labelled totals in `prior` are dropped. Its output row, and the memo items below that, are not balanced and need no
    total. If the columns of `prior` add up to about their output, that row becomes the new column totals.

    To balance a domestic use table, give the supply table, with its labels, as both totals. Each product's row and each
    industry's column then meets its output. Primary inputs keep their totals, and the final uses take up any gap
    between the income and expenditure sides in proportion to their size.

    Source: Junius and Oosterhaven (2003), as corrected by Temurshoev, Miller and Bouwmeester (2013).

    Parameters
    ----------
    prior : cells
        The matrix to balance, with or without its labels.
    row_totals : cells
        What each row must add up to: numbers; the name of a column of prior; or the supply table.
    column_totals : cells
        What each column must add up to: numbers; the name of a row of prior; or the supply table.
    fixed : cells, optional
        Cells that are known: a block like prior, blank elsewhere; or three columns, with the row, the column and the
        value.
    tolerance : float, default 1e-09
        The largest gap allowed, as a fraction of a line's size. The default is 1e-9.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iomerge(
    table: Any,
    mapping: Any,
    output: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The table with its sectors merged by a concordance: the rows and columns of each group are added up.

    Every sector must be listed, so that none is forgotten. Groups come in the order of their first members. Final uses,
    primary inputs, output and memo rows are kept; totals over the sectors and subtotal columns are dropped. For a
    supply or use table, list its products, its industries or both.

    Multipliers of a merged table are not exactly the averages of its members'. Merge last where you can.

    Parameters
    ----------
    table : cells
        A symmetric table; or a supply or use table, a valuation matrix or a vector, with its labels.
    mapping : cells
        The concordance: two columns, with each sector and its group. Or just the groups, in the sectors' order.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def ioreclass(
    table: Any,
    concordance: Any,
    axis: Literal["both", "rows", "columns"] = "both",
    totals: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """A table in a new classification, by a concordance that may both split and merge its sectors.

    With `B` the shares, old sectors by new, the flows become `B'ZB`, final uses `B'f` and primary inputs `vB`. Every
    total is kept, and a balanced table stays balanced. Each part of an old sector is taken to buy and sell as the
    whole does; `IOSPLIT` can use what is known of one.

    An old sector's shares add up to 1, or to 100. One that goes whole to one new sector needs none. With `totals`, the
    links are scaled by RAS until each new sector has its output. In a table that is not symmetric, the totals are the
    sums of the new rows, or of the new columns where no rows change. The new lines come in the concordance's order.
    Other lines are kept or dropped as by `IOMERGE`, which is the case with no sector split.

    Parameters
    ----------
    table : cells
        A symmetric table; or a supply or use table, a valuation matrix or a vector, with its labels.
    concordance : cells
        A row for each link, under the headings Old, New and perhaps Share: the part of the old sector that goes to the
        new one.
    axis : {"both", "rows", "columns"}, default "both"
        Which lines change: "both" (the default), "rows" or "columns".
    totals : cells, optional
        Each new sector's output, from which the shares are found where they are not known.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def ioregion(
    table: Any,
    regional: Any,
    national: Any,
    method: Literal["FLQ", "CILQ", "SLQ"] = "FLQ",
    delta: float = 0.3,
    output: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """A region's input coefficients, estimated from the nation's by location quotients, ready for LEONTIEF.

    Each national coefficient `a_ij` is multiplied by the quotient, or by 1 if the quotient is larger: the region is
    assumed to have the nation's technology, and to import what it is too little specialised in.

    | Method | Quotient |
    |---|---|
    | SLQ | Sector i's share of the region, over its share of the nation |
    | CILQ | `SLQ_i / SLQ_j`, and `SLQ_i` on the diagonal |
    | FLQ | `CILQ log2(1 + R / N)^delta`, where R / N is the region's share of the nation |

    SLQ and CILQ ignore that a region both exports and imports the same product, and so tend to overstate its
    multipliers. FLQ allows for that, but the answer depends on `delta`: report the value used.

    Source: Flegg and Webber (1997).

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    regional : cells
        Each sector's employment or output in the region.
    national : cells
        The same measure for the nation: numbers, or the name of a row of the table.
    method : {"FLQ", "CILQ", "SLQ"}, default "FLQ"
        The location quotient: "FLQ" (Flegg's, the default), "CILQ" (cross-industry) or "SLQ" (simple).
    delta : float, default 0.3
        For FLQ: how much more a small region imports, from 0 to 1. The default is 0.3.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def iosplit(
    table: Any,
    sector: str | int | tuple[Any, ...],
    parts: Any,
    column_weights: Any = None,
    row_weights: Any = None,
    known: Any = None,
    output: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """The table with one sector split into parts. Every original cell is the sum of its pieces, and each part balances.

    With shares alone, each part has its parent's costs and customers, and no other sector's multiplier changes.

    A cell with weights is divided in their proportions. They are amounts or shares of that cell; fractions that do not
    add up to one across the parts are read as costs or sales per unit of each part's output. Cells in `known` are held
    exactly. The cells with neither are then scaled so that each part's costs and sales equal its output. If they cannot
    take up the difference, as when the survey covers every input, the weighted cells are scaled too (by GRAS).

    The parts take their parent's place. Memo rows such as jobs follow output unless they have weights. Totals over the
    sectors and subtotal columns are dropped. For a bare block, the result has no output row unless the block had one.

    Source: Baranov (2000), part I.

    Parameters
    ----------
    table : cells
        A symmetric input-output table, selected whole with its labels and totals; or just its square of numbers.
    sector : name
        The sector to split: its code or name, or its position in a bare block.
    parts : cells
        The parts' names, with each one's share of output beside it: fractions, or amounts such as revenue.
    column_weights : cells, optional
        The parts' costs from a survey: a row for each input that it covers, a column for each part.
    row_weights : cells, optional
        The parts' sales from a survey: a row for each part, a column for each buyer that it covers.
    known : cells, optional
        Expert values for cells of the parts' rows and columns: three columns, with the row, the column and the value.
    output : cells, optional
        Each sector's output: numbers, or the name of a row or column. Left out, the table's own output row is used.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def profittax(
    accounts: Any,
    market_output: Any,
    known: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """Profit tax by industry: the profit share and the tax rate in company accounts, applied to the table's output.

    The two results in `accounts` are net of losses. `Profit before losses` is the total of the firms that made one.

    1. `Profit from sales` is the result from sales times profit before losses over the total result, if both results
       are positive. Otherwise it is profit before losses, less the total result, plus the result from sales; and at
       least 0.
    2. `Profit share` is that over sales, which are the cost of sales plus the result from sales.
    3. `Taxable profit` is the share times `market_output`.
    4. `Rate on profit` and `Rate on profit used` are the tax in the accounts over each. `Rate` is the smaller.
    5. `Tax` is the rate times taxable profit, or the figure in `known`. `Note` says where a special rule applied.

    The result can be `taxes` in `TAXMULT`. Source: Baranov (2000), part IV. Its row numbers disagree with each other,
    so this is one reading of the text; it does not cover a positive result from sales with a negative total.

    Parameters
    ----------
    accounts : cells
        Company accounts: a row for each industry, and the columns Cost of sales, Result from sales, Total result,
        Profit before losses, Profit used, Profit tax.
    market_output : cells
        Each industry's output at basic prices, without households' production.
    known : cells, optional
        The tax of industries that have no accounts, such as banks, beside their names.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def splitlike(
    matrix: Any,
    split_table: Any,
    mapping: Any,
    exempt: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """A valuation matrix, or a row of taxes or jobs, split as the flows were: each part keeps its parent's ratio.

    A piece of a cell is `m z / Z`, where m is the cell, Z the flow that it goes with and z the piece of that flow. A
    line that `split_table` lacks, such as jobs, goes by the parts' output (by their inputs, if it shows no output). In
    a matrix of margins whose columns add up to zero, they still do.

    With `exempt`, a part's rate is the full rate times one less its exempt share. The full rate is the one at which
    the pieces add up to the cell, so no tax is lost.

    Source: Baranov (2000), part II, and part I for the exemption.

    Parameters
    ----------
    matrix : cells
        A valuation matrix, or rows of taxes or jobs, with the sectors as they were before the split.
    split_table : cells
        The table after the split, such as the result of IOSPLIT.
    mapping : cells
        Two columns: each part, and the sector that it came from.
    exempt : cells, optional
        For VAT: the share of each part's sales that is exempt, beside its name.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutlayers(
    supply: Any,
    use: Any,
    part: Literal["domestic", "basic", "sources"] = "domestic",
    margins: Any = None,
    taxes: Any = None,
    imports: Any = None,
    earlier: str | int | tuple[Any, ...] | None = None,
    benchmark: Any = None,
    weights: Any = None,
    exempt: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
    vat: Any = None,
) -> pd.DataFrame:
    """A use table without its margins, taxes and imports: taken out by the office's matrices, or else by rule.

    The two tables show which of these the uses still include, as in `SUTCHECK`, and only those are taken out. One with
    no matrix is spread as `BASICPRICES` and `DOMESTICUSE` spread it, with `weights` and `exempt`. A tax with no
    matrix is refused unless it has `weights`, where 1 asks for proportion. Imports that are a negative final use stay
    in the flows unless their matrix is given.

    With `vat`, each product's amount in supply's column of VAT is divided among its uses as that matrix divides it. If
    supply has no such column, the matrix is taken out of its largest tax, up to each product's amount of that tax. The
    other taxes follow `weights`, or else are spread in proportion.

    Matrices are matched to the columns of `supply` by their totals, so several may make one column, or one several.
    This year's are taken as they stand, and refused unless each product's row adds up to its amount in `supply`. If a
    matrix of margins lacks its suppliers' negative rows, they share each use's margins in proportion to their earnings.

    A benchmark year's matrix M gives weights. With that year's uses U0 in `benchmark`, cell ij is `m_ij u_ij / u0_ij`;
    without them it is `m_ij`. Each row is then scaled to this year's total, and no cell takes more than its use. With
    `benchmark`, `earlier` defaults to `"all"`.

    `part="sources"` has a row for each layer: `Kind`, `Total`, `Spread by` and, for a benchmark, `Misfit`. That is the
    sum of the gaps between its totals by product and this year's, once both are of one size, as a share of that size.

    Parameters
    ----------
    supply : cells
        The supply table, selected whole, with its columns of imports, margins and taxes.
    use : cells
        The use table, selected whole: at purchasers' prices, at basic prices, or domestic.
    part : {"domestic", "basic", "sources"}, default "domestic"
        "domestic" (the default) for domestic use at basic prices, "basic" for use at basic prices, or "sources" for how
        each margin, each tax and the imports were spread.
    margins : cells, optional
        The office's matrices of margins, with their labels, one below another.
    taxes : cells, optional
        Its matrices of taxes less subsidies on products, likewise.
    imports : cells, optional
        Its use table of imports.
    earlier : name, optional
        The matrices that are of a benchmark year: "all", or "margins", "taxes" and "imports" joined with +.
    benchmark : cells, optional
        The benchmark year's use table, at the same kind of prices as use.
    weights : cells, optional
        Each use's rate, relative to the full one: 0 if exempt, 0.5 for half. A row headed by uses; or a row for each
        product, margin or tax. What is left out weighs 1, and the number 1 alone asks for proportion.
    exempt : cells, optional
        The uses that take no imports if those are spread by rule, such as exports.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.
    vat : cells, optional
        SUTVAT's matrix, to place VAT by its rates.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def sutvat(
    use: Any,
    rates: Any,
    nondeductible: Any,
    collected: Any = None,
    part: Literal["matrix", "gap"] = "matrix",
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
    supply: Any = None,
) -> pd.DataFrame:
    """The VAT in each cell of a use table, from the rates and from who can deduct it; and the VAT gap.

    Purchasers' prices hold only the VAT that the buyer cannot deduct. With `r` the product's rate and `n` that share, a
    use `u` holds `u r n / (1 + r n)`. If the table has VAT in a row of its own, as Belgium's does, it bears `u r n`.

    It assumes one rate for each product: for a mix of rates, give their average. Sales by firms under the threshold
    and consumption of own output count as taxed, and so fall in the gap, unless `nondeductible` leaves them out.

    `matrix` has the products' rows and the columns of `use`, without subtotals. One total as `collected` scales it all
    alike. Give the supply table's column of VAT instead to scale each row to its product's amount: the result is then
    `taxes` for `SUTLAYERS`. `gap` has the column `Value`, and the rows `Theoretical`, `Collected`, `Gap` and
    `Gap share`, which is the gap over the theoretical VAT.

    Parameters
    ----------
    use : cells
        The use table at purchasers' prices, selected whole; or a social accounting matrix, whole.
    rates : cells
        The rate of each product, 0.2 for 20% and 0 if exempt. "All others" gives the standard rate.
    nondeductible : cells
        The share of its VAT that each use cannot deduct: 1 for households, government and exempt industries. A list by
        use, or a block of products by uses. What is left out is 0, and exports bear none.
    collected : cells, optional
        The VAT collected, in the table's units: one total, or an amount for each product.
    part : {"matrix", "gap"}, default "matrix"
        "matrix" (the default), products by uses; or "gap", theoretical against collected.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.
    supply : cells, optional
        The supply table, whole. Its balances prove which lines of use are products and uses.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def symmetric(
    supply: Any,
    use: Any,
    model: Literal["A", "B", "C", "D", "almon"] = "B",
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """A symmetric input-output table from supply and use, by models A to D or Almon's method, ready for LEONTIEF.

    With S the supply block, q its row sums, g its column sums and U the use table:

    | Model | Sectors | Assumption | Flows |
    |---|---|---|---|
    | A | products | A product is made the same way in every industry | `U S^-1 diag(q)` |
    | B | products | An industry makes all its products the same way | `U diag(g)^-1 S'` |
    | C | industries | An industry has the same buyers whatever it makes | `diag(g) S^-1 U` |
    | D | industries | A product has the same buyers whoever makes it | `S' diag(q)^-1 U` |
    | almon | products | As A, but an industry hands over no more of an input than it bought | by iteration |

    A, C and Almon's method need as many products as industries, and A and C can give negative flows. Models A and B
    transform the primary inputs and keep the final uses; C and D do the reverse. Almon's method keeps each row's total,
    and the operating surplus (or else the largest primary input) takes up the change in each column's.

    The result ends with a row `Output`; only memo items that `use` has below its own output, such as jobs, follow it.
    Totals that disagree between the two tables are an error. If `use` includes the imports that `supply` shows, they
    become a negative final use. A labelled make table, industries by products, is turned round.

    Source: Eurostat Manual of Supply, Use and Input-Output Tables (2008), chapter 11.

    Parameters
    ----------
    supply : cells
        The supply table at basic prices, products by industries. Select it whole, or just that block.
    use : cells
        The use table at basic prices, domestic for multipliers; with final uses and primary inputs if you have them.
    model : {"A", "B", "C", "D", "almon"}, default "B"
        Product by product: "B" (industry technology, the default), "A" (product technology) or "almon" (A without
        negatives). Industry by industry: "D" (fixed product sales) or "C" (fixed industry sales).
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def valuation(
    use: Any,
    totals: Any,
    weights: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """One valuation matrix: each product's margin or tax, spread over the product's uses.

    With t the product's total, u its uses and w the weights, use j gets `t w_j u_j / sum(w u)`. So every buyer of a
    product pays the same rate, unless `weights` says otherwise. A subsidy is a negative tax. Totals that add up to zero
    are a margin: the negative ones are its suppliers, and their rows hold minus what each column pays.

    The result has the products' rows and the columns of `use`, without subtotals. Each row adds up to its total.

    Parameters
    ----------
    use : cells
        A use table: products down, industries and final uses across. Select it whole, or just its numbers.
    totals : cells
        One margin or tax: its total for each product, as in a column of the supply table.
    weights : cells, optional
        Each use's rate, relative to the full one: 0 if exempt, 0.5 for half. A row headed by uses; or a row for each
        product, margin or tax. What is left out weighs 1, and the number 1 alone asks for proportion.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def wagetax(
    distribution: Any,
    interval_wages: Any,
    average_wage: Any,
    employees: Any,
    schedule: Any,
    collected: float | None = None,
    periods: float = 12.0,
    proxies: Any = None,
    labels: Literal["code", "name", "both", "none", "index"] | None = None,
) -> pd.DataFrame:
    """Income tax on wages by industry, from a survey of how wages are distributed and a progressive schedule.

    Each interval's wage is shifted by the gap between the industry's mean wage in the table and in the survey:
    `W(k, s) = W(s) + W(k, table) - W(k, survey)`. The employees' shares stay as surveyed. The shifted wages are made
    yearly and taxed by the schedule; income below its first threshold is free of tax.

    The columns are `Survey mean`, `Shift`, `Wage bill`, `Tax due`, `Tax` (scaled to `collected`, if that is given),
    `Effective rate` (`Tax` over the wage bill) and `Note`. A large downward shift can push an interval below zero. It
    then pays nothing, which overstates the industry's tax, and `Note` says so. The result can be `taxes` in `TAXMULT`.

    Source: Baranov (2000), part III, equation 1.

    Parameters
    ----------
    distribution : cells
        The wage survey: a row for each industry, with its employees, or their shares, in each wage interval.
    interval_wages : cells
        The mean wage in each interval of the survey, for one pay period.
    average_wage : cells
        Each industry's mean wage for one pay period in the input-output table, without social contributions.
    employees : cells
        Each industry's employees. In thousands, the results are in thousands of the wages' unit.
    schedule : cells
        Two columns: the yearly income at which each rate starts, in the wages' unit, and the rate.
    collected : float, optional
        The tax actually collected. The tax due is scaled to add up to it.
    periods : float, default 12.0
        Wages paid in a year. The default is 12.
    proxies : cells, optional
        Two columns: an industry, and the surveyed industry whose distribution stands in for its own.
    labels : {"code", "name", "both", "none", "index"}, optional
        How sectors are shown: "code" (the default), "name", "both" or "none". "index" gives back your own pandas index.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def contributions(
    current: Any,
    previous_prices: Any,
    over: int = 1,
    signs: Any = None,
    year_end: int | None = None,
) -> pd.DataFrame:
    """Each component's contribution to the growth of their total's chained volume. They add up exactly.

    A contribution is a fraction: 0.007 is 0.7 percentage points. `Total` is their sum, and the growth that `CHAINLINK`
    gives for the total. Within a year it is the component's change at last year's prices, over the total. Across the
    turn of a year, what the new prices add to the component's share is taken off.

    Nothing is divided by a component, so inventories and net exports may be zero or change sign. Subtract imports
    with `signs`, or give them as negative figures. A column headed "Total" is left out, and any other sum of the
    components is refused. A row is empty until there is a period to grow from, and wherever a component has no figure.

    Source: IMF, Quarterly National Accounts Manual (2017), chapter 8.

    Parameters
    ----------
    current : cells
        The components at current prices, with their years or quarters.
    previous_prices : cells
        The same at last year's average prices. The first year needs no figures.
    over : int, default 1
        Periods of growth: 1 (default), or 4 for the same quarter a year before.
    signs : cells, optional
        The components to subtract, such as Imports: their headings, or 1 or -1 for each. The default adds all.
    year_end : int, optional
        For fiscal years, the month in which they end: 3 for April to March, 6 for July to June.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def qbench(
    indicator: Any,
    annual: Any,
    method: Literal["denton", "additive", "cholette", "chow-lin", "fernandez", "litterman"] = "denton",
    rho: float | None = None,
    conversion: Literal["sum", "average", "last"] = "sum",
    part: Literal["series", "ratios", "model"] = "series",
    year_end: int | None = None,
    additive: Any = None,
) -> pd.DataFrame:
    """Quarters or months that meet the annual figures and follow an indicator, extrapolated past the last year.

    | `method` | What it does | Past the last year |
    |---|---|---|
    | `"denton"` | Keeps the ratio to the indicator as smooth as it can | The last ratio stays |
    | `"additive"` | The same for the difference, for a series that reaches zero | The last difference stays |
    | `"cholette"` | Takes the ratio for a mean and an AR(1) error | The ratio returns to its mean |
    | `"chow-lin"` | Regresses on a constant and all the indicators, with AR(1) errors | The residual dies away |
    | `"fernandez"` | The same, with errors that are a random walk | The residual stays |
    | `"litterman"` | The same, with a random walk whose steps are AR(1) | The residual levels off |

    `rho` is from one period to the next. For `"cholette"` it is 0.84 a quarter, or its cube root a month. The
    regressions take the likeliest from -0.999 to 0.999, and 0 in place of a negative one.

    `conversion` is `"average"` for prices and for flows at annual rates, and `"last"` for stocks. With no indicator,
    give a column of ones. `"denton"` and `"cholette"` refuse a ratio that leaps eightfold in a year, as after a
    misplaced digit or a 0 for a blank.

    Where no indicator or annual figure of a series is negative, none of its periods is: the result is then the
    smoothest that stays at zero or above.

    The result has a row for each period of the indicators, and a column for each annual series, which is empty where
    its indicator is. An annual figure is not used if the indicator lacks a part of its year. `"model"` gives the
    first and last years that were used, the periods held at zero, and the method's estimates.

    Source: IMF, Quarterly National Accounts Manual (2017), chapter 6; Denton (1971); Cholette and Dagum (1994); Chow
    and Lin (1971); Fernández (1981); Litterman (1983).

    Parameters
    ----------
    indicator : cells
        Quarters or months with their dates: a column for each indicator.
    annual : cells
        The annual figures with their years. Several pair by heading.
    method : {"denton", "additive", "cholette", "chow-lin", "fernandez", "litterman"}, default "denton"
        "denton" (default), "additive", "cholette", "chow-lin", "fernandez" or "litterman".
    rho : float, optional
        The error's autocorrelation, for "cholette", "chow-lin" and "litterman".
    conversion : {"sum", "average", "last"}, default "sum"
        A year is its periods' "sum" (default), their "average" or the "last".
    part : {"series", "ratios", "model"}, default "series"
        "series" (default), "ratios" to the indicator, or "model".
    year_end : int, optional
        For fiscal years, the month in which they end: 3 for April to March, 6 for July to June.
    additive : cells, optional
        The annual series that take the method "additive" whatever the others take.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def qdeflate(
    current: Any,
    prices: Any,
    annual: Any = None,
    year_end: int | None = None,
) -> pd.DataFrame:
    """Quarters at last year's average prices, as CHAINLINK and CONTRIBUTIONS take them, from price indices.

    `k_t = c_t P / p_t`, where `c` is the value, `p` the price index, and `P` last year's value over its sum of `c / p`.
    The first year has no year before it, and is empty. If you have chained volumes, the index is value over volume.

    With `annual`, the volumes `c / p` are first benchmarked by Denton's method to the chain of the annual figures, so
    that no step appears at the turn of a year.

    A series that reaches zero or changes sign, as inventories do, has no such chain. Its `P` is the plain mean of the
    index, and it is benchmarked additively. Deflate exports and imports apart, and not their balance.

    Source: IMF, Quarterly National Accounts Manual (2017), chapter 8.

    Parameters
    ----------
    current : cells
        Quarters or months at current prices, with their dates.
    prices : cells
        A price index for each, under the same heading, on any one base.
    annual : cells, optional
        The annual figures at last year's prices, which the result must add up to.
    year_end : int, optional
        For fiscal years, the month in which they end: 3 for April to March, 6 for July to June.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def qreconcile(
    series: Any,
    annual: Any,
    totals: Any,
    signs: Any = None,
    method: Literal["simultaneous", "two-step"] = "simultaneous",
    year_end: int | None = None,
    power: float = 2,
) -> pd.DataFrame:
    """Components that meet both their annual sums and each quarter's total, and keep their movements.

    `"simultaneous"` is the multivariate Denton method. It minimises, over all the series, the squared changes from one
    period to the next in `(z - x) / |x|^(power / 2)`, where `x` is the first estimate and `z` the result.
    `"two-step"` benchmarks each series by Denton's method to get `b`, and then minimises the sum of
    `(z - b)^2 / |b|^power` in each year. With `power` 1 that is Quenneville and Rancourt's method.

    Give first estimates in the units of the annual figures, as `QBENCH` returns them. A component may change sign, and
    a zero stays zero. A total binds in each period for which every component has a figure, past the last year too. A
    column of `series` that is headed "Total", or as `totals` is, is left out.

    A year's totals must add up to its components' annual figures. A gap that the rounding of those figures explains,
    and that is under 0.01% of them, is spread over the year's totals; any other is refused. So is a result that
    would turn a positive component negative.

    Source: Di Fonzo and Marini (2011), "Simultaneous and two-step reconciliation of systems of time series".

    Parameters
    ----------
    series : cells
        First estimates of the components, by quarter or month, with dates.
    annual : cells
        Their annual sums with the years, under the same headings.
    totals : cells
        What they must add up to in each period, with the dates.
    signs : cells, optional
        The components to subtract, such as Imports: their headings, or 1 or -1 for each. The default adds all.
    method : {"simultaneous", "two-step"}, default "simultaneous"
        "simultaneous" (default) or "two-step".
    year_end : int, optional
        For fiscal years, the month in which they end: 3 for April to March, 6 for July to June.
    power : float, default 2
        A component takes a share of each gap by its size to this power: 2 (default), or 1.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def adftest(
    data: Any,
    max_lags: int | None = None,
) -> pd.DataFrame:
    """Augmented Dickey-Fuller tests for a unit root in each series, in levels and in differences, with and without a
    trend.

    The change in a series is regressed on its last level, its past changes, a constant and perhaps a trend. A small
    p-value rejects a unit root. The lags are chosen by AIC on a common sample, and the regression is then run on all
    the rows that it can use. The p-values are MacKinnon's (1994).

    The result has four rows for each `Variable`: `Form` is "level" or "difference", and `Trend` is "ct" (constant and
    trend) or "c" (constant). Then come `Statistic`, `Lags` and `p-value`.

    Source: Grdović Gnip (2013), Table C1.

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    max_lags : int, optional
        The most lags to try (12, or fewer under 64 quarters).

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def johansen(
    data: Any,
    lags: int = 2,
    trend: Literal["rc", "n", "c", "rt", "ct"] = "rc",
    variables: Any = None,
) -> pd.DataFrame:
    """Johansen's trace and maximum-eigenvalue tests for the number of cointegrating relations, with p-values.

    Each row tests that there are at most `Rank` stable long-run relations among the series. Read down until a p-value
    is no longer small: that row's rank is the estimate. `lags` is the order of the VAR in levels, one more than the
    lagged differences. The p-values are Doornik's (1998) gamma approximation to the distribution in large samples.

    The result has `Rank`, `Trace`, `Trace p`, `Max eigenvalue` and `Max eigenvalue p`.

    Source: Grdović Gnip (2013), Table C2, which is the trace test with `trend` "rc".

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    lags : int, default 2
        The order of the VAR in levels (2).
    trend : {"rc", "n", "c", "rt", "ct"}, default "rc"
        "rc" (default): a constant in the relations only. "n": no constant. "c": a free constant. "rt": also a trend in
        the relations. "ct": a free constant and trend.
    variables : cells, optional
        The headings of the series to use, in the model's order (all of them).

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def lpirf(
    data: Any,
    shock: str | int | tuple[Any, ...],
    horizon: int = 20,
    lags: int = 4,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q"] = "c",
    variables: Any = None,
    exogenous: Any = None,
    state: str | int | tuple[Any, ...] | None = None,
    level: float = 0.95,
    bandwidth: int | None = None,
    bands: Literal["robust", "newey-west"] = "robust",
    draws: int = 500,
    seed: int = 1,
) -> pd.DataFrame:
    """Responses of every variable to a shock by local projections, with bootstrap bands, for the whole sample and by
    state.

    Each variable, h quarters on, is regressed on `shock` and on the lags of `variables`. The response is to a rise of 1
    in `shock` that its controls do not predict, so the shock must not react to anything else within the quarter. In
    quarter 0 this equals the recursive VAR with `shock` first. Later quarters do not rest on the VAR's dynamics, and
    are less smooth and less precise.

    The result has the layout of `SVARIRF`: `Quarter`, each variable, `<name> lower` and `<name> upper`. With `state`,
    the same three blocks follow for `<name> in state` and for `<name> out of state`, and then a `Note` that marks a
    state with few quarters. `bandwidth` defaults to `Quarter` + 1. The bands and the other arguments are those of
    `LPMULT`.

    Source: Jordà (2005), as used by Ramey and Zubairy (2018).

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, with or without a date column.
    shock : name
        The heading of the shock, such as military news, or of spending itself.
    horizon : int, default 20
        Quarters ahead (20).
    lags : int, default 4
        Lags of the controls (4).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q"}, default "c"
        "c" for a constant (default), "ct" for a trend too, "ctt" for its square too, "n" for none. Add "+q" for quarter
        dummies.
    variables : cells, optional
        The headings of the series whose lags are controls (all but state and exogenous).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.
    state : name, optional
        The heading of a series of 0 and 1, such as slack. It is taken a quarter earlier.
    level : float, default 0.95
        The bands' confidence level, as a fraction (0.95).
    bandwidth : int, optional
        The last lag of the Newey-West weights (the quarters that each row spans).
    bands : {"robust", "newey-west"}, default "robust"
        "robust" (default) allows for bias, unit roots and weak instruments. The published "newey-west" is narrower and
        misses the truth more often.
    draws : int, default 500
        Bootstrap draws for the robust bands (500).
    seed : int, default 1
        Picks the random draws (1). The same seed always gives the same bands.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def lpmult(
    data: Any,
    instrument: str | int | tuple[Any, ...],
    spending: str | int | tuple[Any, ...],
    response: str | int | tuple[Any, ...],
    horizon: int = 20,
    lags: int = 4,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q"] = "c",
    variables: Any = None,
    exogenous: Any = None,
    state: str | int | tuple[Any, ...] | None = None,
    level: float = 0.95,
    bandwidth: int | None = None,
    bands: Literal["robust", "newey-west"] = "robust",
    draws: int = 500,
    seed: int = 1,
    share: float | None = None,
) -> pd.DataFrame:
    """Cumulative fiscal multipliers by local projections with an instrument, for the whole sample and by state, such
    as slack.

    For each number of `Quarters`, the sum of `response` over those quarters is regressed on the same sum of `spending`,
    by two-stage least squares with `instrument`. The controls are the lags of `variables`. With
    spending as its own instrument, the shock is Blanchard and Perotti's. A series may start late or end early, and each
    regression uses every row that it can.

    Give `spending` and `response` in one unit, such as shares of potential GDP: the coefficient is then money for
    money. In logs it is an elasticity, which is divided by `share`.

    The result has `Quarters`, `Multiplier`, `Standard error`, `Multiplier lower`, `Multiplier upper`, `First-stage F`
    and `Observations`. With `state`, every coefficient differs by the state of the quarter before, and there follow
    `In state`, `Out of state`, `In state error`, `Out of state error`, `Equality p`, `In state F` and
    `Out of state F`. Then comes `Note`, which marks an F under 10 and few quarters, and after it the `lower` and
    `upper` edges for each state. For logs without `share`, those columns hold elasticities, under headings that start
    with `Ratio`. The same columns in money follow them, and then `Share`, which is taken as in `SVARMULT`.

    An edge that the data cannot close is the text `unbounded`, and infinity in Python. The default bands and
    `Equality p` come from a bootstrap, and rest on simulation: see [the fiscal SVAR](../svar.md). The standard errors
    and F always have the Newey-West weights 1 - j / (`bandwidth` + 1), as published; two such errors make too narrow a
    band. `First-stage F` is empty where spending is its own instrument for one quarter.

    Source: Ramey and Zubairy (2018), Table 1.

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, with or without a date column.
    instrument : name
        The heading of the shock, such as military news, or of spending itself.
    spending : name
        The heading of the series that divides: in the unit of response, or both in logs.
    response : name
        The heading of the variable that responds.
    horizon : int, default 20
        The most quarters to add up (20).
    lags : int, default 4
        Lags of the controls (4).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q"}, default "c"
        "c" for a constant (default), "ct" for a trend too, "ctt" for its square too, "n" for none. Add "+q" for quarter
        dummies.
    variables : cells, optional
        The headings of the series whose lags are controls (all but state and exogenous).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.
    state : name, optional
        The heading of a series of 0 and 1, such as slack. It is taken a quarter earlier.
    level : float, default 0.95
        The bands' confidence level, as a fraction (0.95).
    bandwidth : int, optional
        The last lag of the Newey-West weights (the quarters that each row spans).
    bands : {"robust", "newey-west"}, default "robust"
        "robust" (default) allows for bias, unit roots and weak instruments. The published "newey-west" is narrower and
        misses the truth more often.
    draws : int, default 500
        Bootstrap draws for the robust bands (500).
    seed : int, default 1
        Picks the random draws (1). The same seed always gives the same bands.
    share : float, optional
        For logs, spending as a fraction of response; 1 for series in one unit (from the data).

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def seasadj(
    series: Any,
    method: Literal["stl", "x13"] = "stl",
    period: int | None = None,
) -> pd.DataFrame:
    """Seasonally adjusted series, by STL or by the US Census Bureau's X-13ARIMA-SEATS.

    "stl" needs no other program. It smooths each season's values over seven years, and subtracts that pattern. Where
    the seasonal swing grows with the level, as it does for most amounts of money, adjust the logs.

    "x13" runs the Census program, which must be on `PATH` or in the folder that `X13PATH` names. The program chooses
    between logs and levels, finds outliers, fits an ARIMA model to extend the series, and applies X-11. The result is
    its table D11. Neither method corrects for working days or Easter.

    The result has the dates and headings that `series` has, oldest first; bare numbers give a bare column. A series
    may start late or end early, and needs at least three years.

    Source: Grdović Gnip (2013), section 4.1, uses X-12-ARIMA, the forerunner of X-13. STL is statsmodels'.

    Parameters
    ----------
    series : cells
        One or more columns of numbers, with or without a heading row and a date column.
    method : {"stl", "x13"}, default "stl"
        "stl" (default), or "x13" where the Census program is installed.
    period : int, optional
        Rows in a year (from the dates, else 4).

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def svarcoef(
    data: Any,
    elasticities: Any,
    lags: int = 2,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"] = "ct",
    variables: Any = None,
    exogenous: Any = None,
) -> pd.DataFrame:
    """The matrices A and B of the structural VAR, A u = B v, side by side.

    u holds the VAR's residuals and v the structural shocks, each with variance 1. A has ones on its diagonal, and
    minus the response of the row's variable to the column's within the quarter: an elasticity of 0.92 shows as -0.92.
    B has the shocks' standard deviations on its diagonal, and the effect of the fiscal decision taken first on the
    other.

    The result has a row for each `Equation`, then `A <name>` for each variable, then `B <name>`. The arguments are
    those of `SVARIRF`. With instruments, B is empty for the shocks that have none. Signs give no single A and B.

    Source: Grdović Gnip (2013), equation 16.

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    elasticities : cells
        A row for each fiscal variable, the one decided first on top, under the names of the series it responds to
        within the quarter. Or "cholesky". With "proxy" or "signs" in its corner, a block of instruments or of signs.
    lags : int, default 2
        The order of the VAR in levels (2).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"}, default "ct"
        "ct" for a constant and a trend (default), "c" for a constant, "n" for neither, "ctt" for a squared trend too.
        Add "+q" for quarter dummies, or "+ql" to find the shocks from lags that differ by quarter as well.
    variables : cells, optional
        The headings of the series to use, in the model's order (all of them).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def svarfevd(
    data: Any,
    elasticities: Any,
    response: str | int | tuple[Any, ...],
    horizon: int = 20,
    lags: int = 2,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"] = "ct",
    variables: Any = None,
    exogenous: Any = None,
) -> pd.DataFrame:
    """Each shock's share of a variable's forecast error variance, quarter by quarter.

    A shock's share is the sum of its squared responses so far, over that sum for all the shocks. The shares are
    fractions, and each row adds up to 1.

    The result has `Quarter`, from 0 to `horizon` as in `SVARIRF`, then a column for each shock. Quarter 0 is the
    quarter of the shock, which other programs call the forecast one step ahead. With instruments, only their shocks
    have columns, and `Other shocks` is what remains.

    Source: the usual definition, as in statsmodels' `fevd` for the recursive model.

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    elasticities : cells
        A row for each fiscal variable, the one decided first on top, under the names of the series it responds to
        within the quarter. Or "cholesky". With "proxy" or "signs" in its corner, a block of instruments or of signs.
    response : name
        The heading of the variable that responds.
    horizon : int, default 20
        Quarters ahead (20).
    lags : int, default 2
        The order of the VAR in levels (2).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"}, default "ct"
        "ct" for a constant and a trend (default), "c" for a constant, "n" for neither, "ctt" for a squared trend too.
        Add "+q" for quarter dummies, or "+ql" to find the shocks from lags that differ by quarter as well.
    variables : cells, optional
        The headings of the series to use, in the model's order (all of them).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def svarhd(
    data: Any,
    elasticities: Any,
    response: str | int | tuple[Any, ...],
    lags: int = 2,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"] = "ct",
    variables: Any = None,
    exogenous: Any = None,
) -> pd.DataFrame:
    """Historical decomposition: how much of a series, at each date, is due to each kind of shock.

    A shock's part is the sum of the responses to all its past values. `Baseline` is the path with no shocks, from the
    first `lags` quarters, the constant, the trend and the exogenous series. The parts and `Baseline` add up to
    `Actual`. For a series in logs, a part of 0.01 is about 1 per cent.

    The result has `Quarter` as in `SVARSHOCKS`, a column for each shock, `Baseline` and `Actual`. The other arguments
    are those of `SVARIRF`. With instruments, only their shocks have columns, and `Other shocks` is what remains.

    Source: the moving-average form of Grdović Gnip's (2013) equation 4.

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    elasticities : cells
        A row for each fiscal variable, the one decided first on top, under the names of the series it responds to
        within the quarter. Or "cholesky". With "proxy" or "signs" in its corner, a block of instruments or of signs.
    response : name
        The heading of the variable that responds.
    lags : int, default 2
        The order of the VAR in levels (2).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"}, default "ct"
        "ct" for a constant and a trend (default), "c" for a constant, "n" for neither, "ctt" for a squared trend too.
        Add "+q" for quarter dummies, or "+ql" to find the shocks from lags that differ by quarter as well.
    variables : cells, optional
        The headings of the series to use, in the model's order (all of them).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def svarirf(
    data: Any,
    elasticities: Any,
    shock: str | int | tuple[Any, ...],
    horizon: int = 20,
    lags: int = 2,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"] = "ct",
    variables: Any = None,
    exogenous: Any = None,
    size: Literal["impact", "sd", "unit"] = "impact",
    draws: int = 1000,
    level: float = 0.95,
    seed: int = 1,
    bands: Literal["robust", "kilian", "hall", "efron", "uhlig"] = "robust",
) -> pd.DataFrame:
    """Responses of every variable to a spending, tax or other shock in a Blanchard-Perotti structural VAR, with
    bootstrap confidence bands.

    The VAR is estimated by least squares, and its residuals u are split into uncorrelated shocks v by A u = B v. The
    assumption is that a government cannot decide a response to the economy within a quarter. So the part of spending
    and taxes that moves with output and prices at once is automatic, and `elasticities` gives it. What is left is
    policy. The other shocks are recursive in the order of the variables.

    `data` has a heading row and a column for each series, in real terms, seasonally adjusted, and in natural logs
    except for rates. `elasticities` looks like this, with the variable that is decided first on top. What it leaves
    out is zero, and its rows and columns for series that the model does not use are ignored.

    |           | gdp  | cpi  |
    |-----------|------|------|
    | spending  | 0    | -0.5 |
    | net_taxes | 0.92 | 0.73 |

    An elasticity may be the heading of a series in `data`. With `proxy` in the corner, each row names a shocked
    variable and its instrument; run `VARCHECK` to see whether that is weak. With `signs`, each row is a shock, with 1
    or -1 under the variables that it raises or lowers, and under `Quarters` for how long; the result is then a median.

    The result has `Quarter`, from 0 (the quarter of the shock) to `horizon`, a column for each variable, then
    `<name> lower` for each, then `<name> upper`. With `draws` of 0 it has no band columns. With the default `size`, a
    series in logs responds in per cent to a shock of 1 per cent; divide the response of a rate by 100 to get
    percentage points. An edge that the data cannot close, as with a weak instrument, is the text `unbounded`, and
    infinity in Python. The default bands rest on simulation: see [the fiscal SVAR](../svar.md).

    Source: Grdović Gnip (2013), equation 16 and Appendices E to I, after Blanchard and Perotti (2002).

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    elasticities : cells
        A row for each fiscal variable, the one decided first on top, under the names of the series it responds to
        within the quarter. Or "cholesky". With "proxy" or "signs" in its corner, a block of instruments or of signs.
    shock : name
        The heading of the variable that is shocked.
    horizon : int, default 20
        Quarters ahead (20).
    lags : int, default 2
        The order of the VAR in levels (2).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"}, default "ct"
        "ct" for a constant and a trend (default), "c" for a constant, "n" for neither, "ctt" for a squared trend too.
        Add "+q" for quarter dummies, or "+ql" to find the shocks from lags that differ by quarter as well.
    variables : cells, optional
        The headings of the series to use, in the model's order (all of them).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.
    size : {"impact", "sd", "unit"}, default "impact"
        "impact" (default): the shocked variable moves by 1. "sd": one standard deviation. "unit": the shock is 1 in its
        own equation.
    draws : int, default 1000
        Bootstrap draws (1000); 0 for no bands.
    level : float, default 0.95
        The bands' confidence level, as a fraction (0.95).
    seed : int, default 1
        Picks the random draws (1). The same seed always gives the same bands.
    bands : {"robust", "kilian", "hall", "efron", "uhlig"}, default "robust"
        "robust" (default) allows for bias, unit roots and weak instruments. The published "kilian", "hall" and "efron",
        and "uhlig" for signs, are narrower and miss the truth more often.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def svarmult(
    data: Any,
    elasticities: Any,
    shock: str | int | tuple[Any, ...],
    response: str | int | tuple[Any, ...],
    horizon: int = 20,
    lags: int = 2,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"] = "ct",
    variables: Any = None,
    exogenous: Any = None,
    share: float | None = None,
    draws: int = 1000,
    level: float = 0.95,
    seed: int = 1,
    bands: Literal["robust", "kilian", "hall", "efron", "uhlig"] = "robust",
    per: str | int | tuple[Any, ...] | None = None,
    kind: Literal["cumulative", "impact", "present"] = "cumulative",
    units: Literal["logs", "ratios"] = "logs",
    rate: float | None = None,
) -> pd.DataFrame:
    """Cumulative fiscal multipliers: Ratio is an elasticity (per cent for 1 per cent), and Multiplier is money for
    each unit of money, with its bands.

    `Ratio` is the response summed over the first `Quarters` quarters, divided by the same sum for the shocked
    variable. Both are in logs, so it is an elasticity: the per cent by which output moves for 1 per cent of spending.
    It is what Table 2 of the source calls a multiplier.

    `Multiplier` is `Ratio` / `share`: the money of output for each unit of money spent or taxed. If spending is a
    fifth of GDP, a ratio of 0.2 is a multiplier of 1. Left out, `share` is 1 / mean(exp(response - shocked variable))
    over the sample, which needs both to be natural logs of amounts in the same unit. Give it yourself for indices,
    for logs times 100, for a share of GDP of 0.4 or more, which base-10 logs would give, or to use today's share.
    For a response that is not money, such as prices, read only `Ratio`.

    With `units` of "ratios", both series are already in one unit, and the share is 1. With `kind` of "present", quarter
    h counts (1 + `rate`)^(-h/4) in both sums. With "impact" nothing is summed: each row is that quarter's response to a
    shock of 1 in its own equation, as Blanchard and Perotti report it, and `Quarters` of 1 is the shock's quarter.
    `per` puts another series in the divisor and the share; with "impact", its response in the shock's quarter.

    The result has `Quarters`, `Ratio`, `Multiplier`, `Multiplier lower`, `Multiplier upper`, `Share` and `Note`; with
    `draws` of 0 it has no band columns. A tax shock is a rise in taxes. `Note` marks a weak instrument, and the
    quarters in which the divisor is too near zero, where the ratio jumps and means little. Where the divisor may be
    zero, the band is `unbounded`. The other arguments are those of `SVARIRF`.

    Source: Grdović Gnip (2013), Table 2 and footnote 18; Blanchard and Perotti (2002) for "impact".

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    elasticities : cells
        A row for each fiscal variable, the one decided first on top, under the names of the series it responds to
        within the quarter. Or "cholesky". With "proxy" or "signs" in its corner, a block of instruments or of signs.
    shock : name
        The heading of the variable that is shocked.
    response : name
        The heading of the variable that responds.
    horizon : int, default 20
        The most quarters to add up (20).
    lags : int, default 2
        The order of the VAR in levels (2).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"}, default "ct"
        "ct" for a constant and a trend (default), "c" for a constant, "n" for neither, "ctt" for a squared trend too.
        Add "+q" for quarter dummies, or "+ql" to find the shocks from lags that differ by quarter as well.
    variables : cells, optional
        The headings of the series to use, in the model's order (all of them).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.
    share : float, optional
        The fiscal variable as a fraction of the response, such as 0.2 (from the data).
    draws : int, default 1000
        Bootstrap draws (1000); 0 for no bands.
    level : float, default 0.95
        The bands' confidence level, as a fraction (0.95).
    seed : int, default 1
        Picks the random draws (1). The same seed always gives the same bands.
    bands : {"robust", "kilian", "hall", "efron", "uhlig"}, default "robust"
        "robust" (default) allows for bias, unit roots and weak instruments. The published "kilian", "hall" and "efron",
        and "uhlig" for signs, are narrower and miss the truth more often.
    per : name, optional
        The series that divides, such as spending after news (the shocked one).
    kind : {"cumulative", "impact", "present"}, default "cumulative"
        "cumulative" (default): sum over sum. "impact": each quarter's response to a unit shock, whose largest is the
        peak multiplier. "present": both sums discounted at rate.
    units : {"logs", "ratios"}, default "logs"
        "logs" (default), or "ratios" for series that are shares of potential GDP.
    rate : float, optional
        For kind "present": the yearly discount rate, such as 0.03.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def svarshocks(
    data: Any,
    elasticities: Any,
    lags: int = 2,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"] = "ct",
    variables: Any = None,
    exogenous: Any = None,
) -> pd.DataFrame:
    """The structural shocks by date, in standard deviations: the part of policy that the past and the automatic
    responses do not explain.

    v = B^-1 A u. Large fiscal shocks should fall on the dates of known measures, which is a check on the elasticities.
    The shocks are uncorrelated, and their sum of squares is the VAR's degrees of freedom: the quarters explained, less
    the coefficients in one equation.

    The result has `Quarter`, then a column for each variable's shock. It starts `lags` quarters into the sample.
    Without a date column, `Quarter` counts the rows of `data` from 1. The arguments are those of `SVARIRF`.
    Instruments give only their own shocks, and two of those may be correlated, since each is ordered last.

    Source: Grdović Gnip (2013), equations 8 to 14.

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    elasticities : cells
        A row for each fiscal variable, the one decided first on top, under the names of the series it responds to
        within the quarter. Or "cholesky". With "proxy" or "signs" in its corner, a block of instruments or of signs.
    lags : int, default 2
        The order of the VAR in levels (2).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"}, default "ct"
        "ct" for a constant and a trend (default), "c" for a constant, "n" for neither, "ctt" for a squared trend too.
        Add "+q" for quarter dummies, or "+ql" to find the shocks from lags that differ by quarter as well.
    variables : cells, optional
        The headings of the series to use, in the model's order (all of them).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def taxelast(
    to_base: Any,
    base_to_macro: Any,
    weights: Any,
    adjustment: float = 0.0,
) -> pd.DataFrame:
    """The elasticity of total taxes to output, prices or another variable, built up from each tax and its base.

    An item's elasticity is `to_base` times `base_to_macro`. `Total` is their mean, with `weights` scaled to add up to
    1, plus `adjustment`. For net taxes, `adjustment` is the correction for transfers, such as unemployment benefits.
    For a group, such as direct taxes, select only its items or give the others a weight of 0.

    Lists that have names are matched by name. A total and "of which" lines are left out. A dash or a blank is an
    error, because in print it may mean 0 or 1. The result has `Item` and `Elasticity`, with a row for each item
    and then `Total`.

    Source: Grdović Gnip (2013), equation 15, Table 1 and Tables D1 to D3.

    Parameters
    ----------
    to_base : cells
        Each tax's elasticity to its base: a row or a column, with or without names.
    base_to_macro : cells
        Each base's elasticity to output, prices or another variable.
    weights : cells
        Each tax's revenue, or its share of the total.
    adjustment : float, default 0.0
        Added to the total, to net out transfers (0).

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def varcheck(
    data: Any,
    lags: int = 2,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"] = "ct",
    variables: Any = None,
    exogenous: Any = None,
    elasticities: Any = None,
) -> pd.DataFrame:
    """Checks a VAR and its data: sample size, stability, residual autocorrelation and normality, outliers, and series
    that look unlogged or seasonal.

    The result has `Check`, `Status` ("OK", "Note", "Warning" or "Not checked"), `Value`, `Where` and `Note`, and always
    these rows. It reports seasons, stray values and series that run backwards, which the other functions refuse.

    | Check | Value | Flagged when |
    |---|---|---|
    | Sample | Rows read | There are no dates, as a note; as a warning if the series fall steadily |
    | Sample size | Degrees of freedom in each equation | Under 100 is a note, and under 30 a warning |
    | Stability | The largest inverse root | It is 1 or more |
    | Residual autocorrelation | p-value of the Breusch-Godfrey test to four lags, in Rao's F form | Under 0.05 |
    | Residual normality | p-value of the multivariate Jarque-Bera test | Under 0.05, as a note |
    | Outliers | The largest residual, in standard deviations | Over 4, or a value lies far from all the rest |
    | Logarithms | Series that look unlogged | A series' median is over 40 |
    | Seasonality | Series that look seasonal | Seasonal dummies are significant, with a p-value under 0.001 |

    Instruments or signs in `elasticities` add these rows below.

    | Check | Value | Flagged when |
    |---|---|---|
    | First-stage F, Robust first-stage F | For each shocked variable, its residual on its own instrument | Under 10 |
    | Joint first-stage F | Cragg and Donald's, for several instruments | Under 10 |
    | Correlation of the shocks | Before they are ordered, for each pair | Beyond 0.2, as a note |
    | Reliability | Each eigenvalue of Mertens and Ravn's reliability matrix | Always a note |
    | Draws accepted | The share of uniform rotations that meet the signs | Under 400 draws are accepted |

    Source: the tests are those of gretl and statsmodels; the thresholds are rules of thumb.

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    lags : int, default 2
        The order of the VAR in levels (2).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"}, default "ct"
        "ct" for a constant and a trend (default), "c" for a constant, "n" for neither, "ctt" for a squared trend too.
        Add "+q" for quarter dummies, or "+ql" to find the shocks from lags that differ by quarter as well.
    variables : cells, optional
        The headings of the series to use, in the model's order (all of them).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.
    elasticities : cells, optional
        As in SVARIRF. Instruments or signs add rows that say how well they identify.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def varlags(
    data: Any,
    max_lags: int = 4,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"] = "ct",
    variables: Any = None,
    exogenous: Any = None,
) -> pd.DataFrame:
    """The Akaike, Schwarz and Hannan-Quinn criteria for the number of lags in a VAR. The lowest is best.

    Each is (-2 logL + k c) / T, where k counts all the coefficients and c is 2 for AIC, ln T for BIC and 2 ln ln T for
    HQC. Every order is estimated on the same T quarters: the sample without its first `max_lags`.

    The result has `Lags`, `logL`, `AIC`, `BIC`, `HQC`, and `Best by`, which lists the criteria that choose the row.

    Source: Grdović Gnip (2013), Table C3.

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    max_lags : int, default 4
        The most lags to try (4).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"}, default "ct"
        "ct" for a constant and a trend (default), "c" for a constant, "n" for neither, "ctt" for a squared trend too.
        Add "+q" for quarter dummies, or "+ql" to find the shocks from lags that differ by quarter as well.
    variables : cells, optional
        The headings of the series to use, in the model's order (all of them).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """

def varroots(
    data: Any,
    lags: int = 2,
    trend: Literal["ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"] = "ct",
    variables: Any = None,
    exogenous: Any = None,
) -> pd.DataFrame:
    """The inverse roots of a VAR, largest first. It is stable if every modulus is below 1.

    They are the eigenvalues of the companion matrix. Series in levels usually give one or more close to 1. Above 1,
    responses grow without end, and only their first quarters can be trusted.

    The result has `Real`, `Imaginary` and `Modulus`, with a row for each of the variables times `lags` roots.

    Source: Grdović Gnip (2013), Figure C1.

    Parameters
    ----------
    data : cells
        A heading row and a column for each series, real and in natural logs, with or without a date column.
    lags : int, default 2
        The order of the VAR in levels (2).
    trend : {"ct", "c", "n", "ctt", "c+q", "ct+q", "ctt+q", "c+ql", "ct+ql", "ctt+ql"}, default "ct"
        "ct" for a constant and a trend (default), "c" for a constant, "n" for neither, "ctt" for a squared trend too.
        Add "+q" for quarter dummies, or "+ql" to find the shocks from lags that differ by quarter as well.
    variables : cells, optional
        The headings of the series to use, in the model's order (all of them).
    exogenous : cells, optional
        The headings of series, such as a pandemic dummy, that enter only as regressors.

    Returns
    -------
    pandas.DataFrame

    Raises
    ------
    ioxl.InputError
        With the cause and the cure.
    """
