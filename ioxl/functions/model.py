"""From a table and its vectors to its economy, with every failure put in the table's own words."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.labels.axis import Axis
from ioxl.economy import households
from ioxl.economy.leontief import EMPTY_SHARE, ClosedEconomy, Economy, NoOutputError, System, UnproductiveError
from ioxl.errors import InputError, amount, listing, quote
from ioxl.functions.arguments import distinct
from ioxl.functions.plausibility import other_units
from ioxl.registry.results import EMPTY
from ioxl.shapes.by_line import Vectors
from ioxl.tables.square import closed_on, could_be_output
from ioxl.tables.table import Table

_TOKEN = 1e-9  # of a row's amounts: what an office puts in an empty sector
_MISTAKEN = 1e-4  # of a sector's output: a round shock under this, and under 1, is a share typed for an amount
_LARGEST_PER_UNIT = 20  # excise on tobacco is some five times its output at basic prices
LEAST_INPUT_SHARE = 0.002  # real tables spend 20 to 60% of output on inputs; other units make that 0.06% or less
_CONVENTIONS = (
    "Offices differ: give total household spending at purchasers' prices (a number, or the name of its row), total "
    'household income (a number), or "income" for the sum of the income row.'
)


@dataclass
class Model:
    table: Table
    economy: Economy
    has_output: bool  # if not, the block is A and every vector is per unit of output
    closed: ClosedEconomy | None = None

    @property
    def sectors(self) -> Axis:
        return self.table.sectors

    @cached_property
    def accounts(self) -> Table:
        """The table, with the final uses and primary inputs that make up the output in use."""
        return closed_on(self.table, self.economy.output) if self.has_output else self.table

    @property
    def systems(self) -> list[System]:
        """The open model, then the closed one if there is one."""
        return [self.economy, self.closed] if self.closed else [self.economy]

    def costs(self, amounts: Floats, argument: str) -> Floats:
        """Taxes or incomes per unit of output, which has to cover them all together."""
        total = np.atleast_2d(amounts).sum(axis=0)
        sizes, output = np.abs(total), self.economy.output.sum()
        if not self.has_output and (sizes.mean() > 1 or sizes.max() > _LARGEST_PER_UNIT):
            raise InputError(
                f"{argument} reaches {amount(total[sizes.argmax()])} per unit of output, since the table holds "
                f"coefficients. Divide {argument} by each sector's output, or give the flows in money."
            )
        if self.has_output and sizes.sum() > output:
            raise other_units(argument, sizes.sum(), "the whole output", output)
        return self.per_unit(amounts, argument)

    def check_is_no_share(self, amounts: Floats, argument: str) -> None:
        levels, moved = self.economy.output, np.flatnonzero(amounts)
        is_share = (np.abs(amounts) < np.minimum(1, _MISTAKEN * levels)) & (amounts == amounts.round(3))
        if self.has_output and moved.size and is_share[moved].all():
            sector, share = int(moved[0]), amounts[moved[0]]
            raise InputError(
                f"{argument} has {amount(share)} for {name_sector(self.sectors, sector)}, which looks like a share. "
                f"It is an amount: for {100 * share:.3g}% of that output, give {amount(share * levels[sector])}. For "
                "so small an amount, scale the result for 1."
            )

    def coefficients(self, factor: Floats | None, argument: str = "factor") -> Floats:
        """A factor per unit of output; ones for output itself."""
        return np.ones(self.economy.size) if factor is None else self.per_unit(factor, argument)

    def factors(self, found: Vectors | None, taken: tuple[str, ...] = ()) -> dict[str, Floats]:
        """Each factor per unit of output, under a heading that is not ``taken``."""
        if found is None:
            return {}
        return dict(zip(distinct(found.names, taken), self.per_unit(found.values, found.argument), strict=True))

    def per_unit(self, amounts: Floats, argument: str, output: Floats | None = None) -> Floats:
        """Amounts (n, or k x n) over output. A sector with none cannot hold any: they would vanish from all results."""
        output = self.economy.output if output is None else output
        idle = output <= EMPTY_SHARE * output.sum()
        for lost in np.argwhere((np.abs(amounts) > _TOKEN * np.abs(amounts).sum(axis=-1, keepdims=True)) & idle):
            raise InputError(
                f"{argument} has {amount(amounts[tuple(lost)])} for {name_sector(self.sectors, lost[-1])}, which has "
                "no output to spread it over. Set it to 0, or move it to a sector that produces."
            )
        return np.divide(amounts, output, out=np.zeros(amounts.shape), where=~idle)

    def induced(self, paid: float | None, earned: Floats) -> Floats:
        """What households pay as they spend what they have ``earned``, if their whole budget has ``paid`` so much."""
        return np.full(len(earned), EMPTY) if paid is None else paid * earned / self.systems[-1].output[-1]

    def require_output(self, function: str) -> None:
        if not self.has_output:
            raise InputError(
                f"{function} needs each sector's output, and {self.table.argument} has no output row. Give the flows "
                "in money, and output as numbers or the name of a row."
            )


def name_sector(sectors: Axis, index: int) -> str:
    return f"sector {quote(sectors[index].text, 24) if sectors.labelled else index + 1}"


def model_of(
    table: Table,
    output: Floats | None = None,
    income: Floats | None = None,
    consumption: Vectors | None = None,
    household_total: Floats | None = None,
    argument: str = "output",
) -> Model:
    """The table's economy, closed if the three household arguments are given. ``argument`` is what output is called."""
    levels = table.output if output is None else output
    model = Model(table, economy_of(table, levels, argument), levels is not None)
    if any(given is not None for given in (income, consumption, household_total)):
        check_can_close(income, consumption)
        assert income is not None and consumption is not None
        model.closed = _close(model, income, consumption.values[0], household_total)
    return model


def economy_of(table: Table, output: Floats | None, argument: str = "output") -> Economy:
    """The factorised economy, which the table keeps for the next formula."""
    levels = np.ones(len(table.sectors)) if output is None else np.array(output)
    kept = table.memo.get("economy")
    if kept is not None and kept[0] == (output is None) and np.array_equal(kept[1].output, levels):
        return kept[1]
    inputs = table.purchases
    if output is None:
        _check_coefficients(table, argument)
    elif not (levels > 0).any():
        raise InputError(f"{argument} is not positive for any sector. Select the row of output, or name it.")
    elif 0 < inputs.sum() < LEAST_INPUT_SHARE * levels.sum():
        if np.abs(inputs).max() < 1.5:
            raise InputError(
                f"{table.argument} looks like coefficients, not flows. Leave {argument} out, or select the flows in "
                "money."
            )
        raise other_units(argument, levels.sum(), "the flows", inputs.sum())
    if output is not None:
        _check_is_no_supply_table(table, levels)
    try:
        economy = Economy(table.flows, levels)
    except NoOutputError as error:
        sector = error.sector
        raise InputError(
            f"{argument} is {amount(levels[sector])} for {name_sector(table.sectors, sector)}, which buys inputs of "
            f"{amount(inputs[sector])}. Give it a positive output, or set its output and its whole column to 0."
        ) from None
    except UnproductiveError:
        raise (
            _looks_like_flows(table, argument) if output is None else _unproductive(table, levels, argument)
        ) from None
    table.memo["economy"] = (output is None, economy)
    return economy


def _check_coefficients(table: Table, argument: str) -> None:
    # Subsidies can lift one column above 1; flows, even in billions, lift most of them or one very far.
    inputs = table.purchases
    is_whole = table.tolerance.unit == 1 and table.flows.max() >= 1
    sales = np.abs(table.over_sectors("column", table.columns.others)).max(initial=0)
    is_large = np.abs(inputs).max() > 5 or np.mean(inputs > 1 + 1e-9) > 0.5
    if is_whole or is_large or (sales > 50 and table.columns.accounts):
        raise _looks_like_flows(table, argument)


class NotProductiveError(InputError):
    """A table that uses up all it makes."""


def _looks_like_flows(table: Table, argument: str) -> InputError:
    flows, rivals, kind, remark = table.flows, could_be_output(table), InputError, ""
    names = listing((table.label(line).text for line in rivals), 2, 18)
    if len(rivals) > 1:
        remark = f"Its {rivals[0].noun}s {names} could each be output."
    elif rivals:
        remark = f"Its column {names} is likely output, unless the flows include imports."
    elif len(flows) > 2 and flows.diagonal().sum() > 0.7 * flows.sum():
        remark = "A supply table needs SYMMETRIC first."
    elif flows.max() < 2 and table.tolerance.unit != 1:
        remark, kind = "If they are coefficients, the table is not productive: check those near 1.", NotProductiveError
    return kind(
        f"{table.argument} looks like flows, not coefficients, and no output row was found. Give {argument}: a number "
        f"for each sector, or the name of its row or column. {remark}".strip()
    )


def _check_is_no_supply_table(table: Table, output: Floats) -> None:
    whole = max(np.mean(np.abs(sums - output) <= 0.03 * output) for sums in (table.purchases, table.sales))
    if len(output) > 1 and whole >= 0.8 and table.flows.diagonal().sum() > 0.6 * output.sum():
        raise InputError(
            f"{table.argument} looks like a supply table: its lines add up to output, mostly on the diagonal. Combine "
            "it with the use table in SYMMETRIC, and give that result."
        )


def _unproductive(table: Table, output: Floats, argument: str) -> InputError:
    producing = output > EMPTY_SHARE * output.sum()
    shares = np.divide(table.purchases, output, out=np.zeros(len(output)), where=producing)
    own = np.divide(table.flows.diagonal(), output, out=np.zeros(len(output)), where=producing)
    if np.median(shares[producing]) > 20:
        return other_units(argument, output.sum(), "the flows", table.purchases.sum())
    if 0 < np.count_nonzero(own >= 1 - 1e-9) < max(2, len(output) / 2):
        sector = int(own.argmax())
        return InputError(
            f"The table is not productive: {name_sector(table.sectors, sector)} uses all of its own output "
            f"({amount(table.flows[sector, sector])} of {amount(output[sector])}). Correct that cell or its "
            f"{argument}, or merge the sector with IOMERGE."
        )
    worst = [i for i in np.argsort(-shares).tolist() if shares[i] >= 1 - 1e-9] or [int(np.abs(shares).argmax())]
    return InputError(
        f"The table is not productive: it uses up all it makes. Inputs reach {amount(100 * shares[worst[0]])}% of "
        f"output (sector {listing(table.sectors[i].text for i in worst)}). Check {argument} and its units, and that no "
        "total is among the flows."
    )


def check_can_close(income: object, consumption: object) -> None:
    if missing := [name for name, given in (("income", income), ("consumption", consumption)) if given is None]:
        raise InputError(
            f"To close the model, give all three of income, consumption and household_total: {' and '.join(missing)} "
            "missing. For the open model, give none."
        )


def _close(model: Model, earned: Floats, spent: Floats, household_total: Floats | None) -> ClosedEconomy:
    if household_total is None:
        raise InputError(f"household_total is missing. {_CONVENTIONS}")
    total, coefficients = float(household_total[0]), model.costs(earned, "income")
    if model.has_output and 0 < earned.sum() < LEAST_INPUT_SHARE * model.economy.output.sum():
        raise other_units("income", earned.sum(), "output", model.economy.output.sum())
    if not total > 0:
        raise InputError(f"household_total is {amount(total)}, and must be positive. {_CONVENTIONS}")
    if 0 < spent.sum() < LEAST_INPUT_SHARE * total:
        raise other_units("consumption", spent.sum(), "household_total", total, "Give both in the table's units.")
    try:
        return households.close(model.economy, coefficients, spent, total)
    except UnproductiveError:
        raise InputError(
            f"The closed model is not productive: household spending earns itself back and more. household_total "
            f"({amount(total)}) is too small for consumption of {amount(spent.sum())}. Use total household spending or "
            "income, in the table's units."
        ) from None
