"""The figures that follow from what three of the papers print, with no outside file."""

from typing import Any

import numpy as np

import ioxl
from ioxl.books import sources
from ioxl.books.kit import Formula, call
from ioxl.books.kit.phrases import quoted
from ioxl.books.replicate.comparison import Figure, Summary
from ioxl.books.replicate.gaps import BLOCKS, COMPILATION, SVAR
from ioxl.data import printed
from ioxl.fiscal.cointegration import p_values
from ioxl.fiscal.diagnostics import criteria

_SERVICES = (7, 8, 9, 10, 11, 12)
_NOT_LIVE = "No worksheet function starts from this figure, so ioxl's was worked out when the file was built."


def compare(summary: Summary) -> None:
    _two_blocks(summary)
    _compilation(summary)
    _fiscal(summary)


def _stand_in(summary: Summary) -> None:
    """Coefficients whose service block has both printed inverses: A22, and the same feedback through goods."""
    size = len(printed.SERVICES)
    own = summary.work("Zaytseva, Table 1: (I - A22)^-1").rows(printed.OWN_INVERSE[:size], "input n4")
    full = summary.work("Zaytseva, Table 1: B22").rows(printed.FULL_INVERSE[:size], "input n4")
    # With A11 = 0 and A12 = I / 4, A21 is four times the feedback A21 (I - A11)^-1 A12.
    rows: list[list[Any]] = [[0.25 * (j == size + i) for j in range(2 * size)] for i in range(size)]
    for i in range(size):
        inverse, both = ([f"INDEX(MINVERSE({m}),{i + 1},{j + 1})" for j in range(size)] for m in (own, full))
        feedback = [Formula(f"4*({a}-{b})") for a, b in zip(inverse, both, strict=True)]
        rows.append([*feedback, *(Formula(f"{int(i == j)}-{a}") for j, a in enumerate(inverse))])
    summary.work("Stand-in coefficients: six made-up goods, then her six services").rows(rows, "n4", "StandIn")


def _two_blocks(summary: Summary) -> None:
    summary.paper("Two blocks", BLOCKS, sources.BLOCKS_PAPER)
    size = len(printed.SERVICES)
    _stand_in(summary)
    how = (
        "Her table was not found, so one was built from these two matrices, and IOBLOCKS must return them from it. "
        "The cells test ioxl, not the paper. Allowed: half the last printed digit; seven times that for a total."
    )
    figures = []
    for part, matrix in (("L22", printed.OWN_INVERSE), ("B22", printed.FULL_INVERSE)):
        formula = call(ioxl.ioblocks, "StandIn", _SERVICES, part=part)
        ours = summary.work(part).array(f"Inverse_{part}", formula, (size, size))
        summary.book.check_result(part, ours, None)
        name = "(I - A22)^-1" if part == "L22" else part
        for j, buyer in enumerate(printed.SERVICES):
            for i, seller in enumerate(printed.SERVICES):
                figures.append(Figure(f"{name}: {seller} for {buyer.lower()}", matrix[i][j], ours.cell(i, j), 5e-5))
            total = f"SUM({ours.column(j)})"
            figures.append(Figure(f"{name}: total for {buyer.lower()}", matrix[size][j], total, 3.5e-4))
    summary.table("Table 1, through a stand-in table", how, 4, figures)

    count = len(printed.ELEMENTS)
    rows = [[0] * size + list(row) for row in printed.DIRECT_REQUIREMENTS]
    direct = summary.work("Zaytseva, Table 2: direct requirements of services").rows(rows, "input n4")
    science = [[int(k == size + printed.SERVICES.index("Science")) for k in range(2 * size)]]
    demand = summary.work("Final demand: one unit of science").rows(science, "input n4")
    formula = call(ioxl.valink, "StandIn", _SERVICES, value_added=direct, demand=demand, view="ratios")
    ratios = summary.work("VALINK").result("Ratios", formula, (4 * (count + 2) + 1, 3), ("left", "n4"), label="VALINK")
    totals = [*printed.SCIENCE_REQUIREMENTS, 1]
    figures = []
    for k, element in enumerate((*printed.ELEMENTS, "Total")):
        ours, allowed = ratios.cell(3 * (count + 2) + 1 + k, 1), 2e-4 if k < count else 5e-4
        figures.append(Figure(f"Av2 B22: {element}", printed.CAPITAL_RATIOS_SERVICES[k], ours, allowed))
        figures.append(Figure(f"Av1 B12: {element}", printed.CAPITAL_RATIOS_GOODS[k], f"{totals[k]}-{ours}", allowed))
    how = (
        "VALINK on the stand-in table and Table 2's direct requirements, taking science as the only service that "
        "capital formation buys. Av1 B12 is Table 2's total less that. Allowed: the rounding of those inputs."
    )
    summary.table("Table 5, services bought for capital formation", how, 4, figures)


def _compilation(summary: Summary) -> None:
    summary.paper("Compilation", COMPILATION, sources.COMPILATION_PAPER)
    revenue = [[name, amount] for name, (amount, _) in printed.COMMUNICATIONS.items()]
    parts = summary.work("Baranov: revenue of communications").rows(revenue, ["input", "input n1"])
    rows: list[list[Any]] = [[None, "Rest", "Communications", "Final use"], ["Rest", 300, 30, 670]]
    rows += [["Communications", 40, 10, 50], ["Value added", 660, 60], ["Output", 1000, 100]]
    table = summary.work("A made-up table in which communications produce 100").rows(rows, "input")
    formula = call(ioxl.iosplit, table, sector=quoted("Communications"), parts=parts)
    split = summary.work("IOSPLIT").result("Split", formula, (6, 5), ("left", "n1"), label="IOSPLIT")
    shares = enumerate(printed.COMMUNICATIONS.items(), 2)
    figures = [Figure(f"{name}, per cent of output", share, split.cell(5, k), 0.05) for k, (name, (_, share)) in shares]
    how = "IOSPLIT divides a made-up sector by his revenues. Allowed: half the last printed digit."
    summary.table("The split of communications", how, 1, figures)

    schedule = [[start, rate] for start, rate, _ in printed.INCOME_TAX]
    rates = summary.work("Baranov: income tax, million roubles a year").rows(schedule, "input n2")
    figures = []
    for income, _, due in printed.INCOME_TAX[1:]:
        survey = {"distribution": [1, 0], "interval_wages": [income, 100], "average_wage": income, "employees": 1}
        formula = call(ioxl.wagetax, **survey, schedule=rates, periods=1)
        work = summary.work(f"WAGETAX for one employee who earns {income} million")
        tax = work.result(f"TaxAt_{income}", formula, (2, 8), ("left", "n2"), label=f"WAGETAX at {income}")
        figures.append(Figure(f"Tax on {income} million roubles, in millions", due, tax.cell(1, 4), 1e-9))
    how = "WAGETAX with his three rates, against the sums that his schedule states at each threshold. They are exact."
    summary.table("The income tax schedule", how, 1, figures)


def _fiscal(summary: Summary) -> None:
    summary.paper("Fiscal SVAR", SVAR, sources.SVAR_PAPER)
    _elasticities(summary)
    statistics, shown = np.array(printed.JOHANSEN).T
    pairs = enumerate(zip(shown, p_values(statistics, "trace", "rc").tolist(), strict=True))
    figures = [Figure(f"p-value for rank {rank}", theirs, ours, 1e-4) for rank, (theirs, ours) in pairs]
    how = f"From the printed trace statistics, by JOHANSEN's code with a restricted constant. {_NOT_LIVE}"
    summary.table("Table C2, p-values", f"{how} Allowed: the last printed digit.", 4, figures)

    figures = []
    for lags, (likelihood, *row) in enumerate(printed.LAG_CRITERIA, 1):
        found = criteria(likelihood, 5 * (5 * lags + 2), 60)
        for name, theirs, ours in zip(("AIC", "BIC", "HQC"), row, found, strict=True):
            figures.append(Figure(f"{name} with {lags} lag{'s' * (lags > 1)}", theirs, float(ours), 5e-5))
    how = f"From the printed likelihoods, by VARLAGS' code: 60 quarters, a constant and a trend. {_NOT_LIVE}"
    summary.table("Table C3, lag criteria", f"{how} Allowed: half the fourth decimal.", 5, figures)


def _elasticities(summary: Summary) -> None:
    count = len(printed.TAX_ITEMS)
    work = summary.work("Grdović Gnip, Tables D1 to D3")
    work.headings(["Tax", "To its base", "Share", *(f"Base to {name}" for name in printed.BASE_ELASTICITIES)])
    bases = zip(*(given for given, _ in printed.BASE_ELASTICITIES.values()), strict=True)
    rows = [[name, *item, *base] for (name, item), base in zip(printed.TAX_ITEMS.items(), bases, strict=True)]
    inputs = work.rows(rows, "input")
    to_base, weights = np.array(list(printed.TAX_ITEMS.values())).T
    groups = ("All", count, printed.TOTAL_ELASTICITIES), ("Direct", 3, printed.DIRECT_ELASTICITIES)
    items, totals = [], []
    for k, (variable, (base, products)) in enumerate(printed.BASE_ELASTICITIES.items()):
        # How far a product can move when each factor is out by half its last digit.
        slack = 0.005 * (to_base + np.abs(base))
        for group, size, shown in groups:
            taxes, label = inputs.part(height=size), f"{group} taxes to {variable}"
            formula = call(ioxl.taxelast, taxes.part(width=2), taxes.column(3 + k), taxes.column(2))
            ours = work.down().result(f"{group}_{variable}", formula, (size + 2, 2), ("left", "n3"), title=label)
            allowed = 0.005 + float(np.average(slack[:size], weights=weights[:size]))
            totals.append(Figure(label, shown[variable], ours.cell(size + 1, 1), allowed))
            if size == count:
                for i, name in enumerate(printed.TAX_ITEMS):
                    items.append(Figure(f"{name} to {variable}", products[i], ours.cell(i + 1, 1), 0.005 + slack[i]))
    net = f"{totals[0].ours}-{-printed.TRANSFERS_ADJUSTMENT}"
    totals.insert(1, Figure("Net taxes to output, after transfers", printed.NET_TAX_ELASTICITY, net, totals[0].allowed))
    how = "TAXELAST on the printed factors. Allowed: half the last printed digit, and what rounding the factors adds."
    summary.table("Tables D1 to D3, each tax", f"{how} The dash in Table D3 is read as 1.", 2, items)
    how += " The shares are scaled to add up to one, and direct taxes include social contributions."
    summary.table("Table 1 and the text, weighted elasticities", how, 2, totals)
