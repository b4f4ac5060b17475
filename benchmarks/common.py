"""What the input-output benchmarks share: one economy at any size, and a timer that starts with nothing cached."""

import gc
import sys
import time
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
import pandas as pd

from ioxl import cache

Result = tuple[str, str, float]  # the work, the peer, and how many times its speed ioxl has
Cells = list[list[Any]]
FINAL, PRIMARY = ["Households", "Exports"], ["Taxes", "Wages", "Surplus"]


def economy(size: int, seed: int = 1) -> pd.DataFrame:
    """A dense, balanced table with sectors of very different sizes, built in one array."""
    random = np.random.default_rng(seed)
    output = random.lognormal(8, 1, size)
    table = np.zeros((size + len(PRIMARY) + 1, size + len(FINAL)))
    for row in range(size):
        table[row, :size] = random.random(size) * output * (output[row] / output.sum())
    return _balanced(table, output, random)


def regions(size: int, count: int = 40, seed: int = 1) -> pd.DataFrame:
    """The hard case for an iteration: regions that buy 2% of their inputs from each other, and column sums to 0.95."""
    random = np.random.default_rng(seed)
    table = np.zeros((size + len(PRIMARY) + 1, size + len(FINAL)))
    coefficients, region = table[:size, :size], np.arange(size) * count // size
    for row, weight in enumerate(random.lognormal(0, 1, size)):
        coefficients[row] = (
            weight * random.random(size) ** 4 * np.where(region == region[row], 0.98, 0.02 / (count - 1))
        )
    coefficients *= np.append(random.uniform(0.3, 0.95, size - 1), 0.95) / coefficients.sum(axis=0)
    output = demand = random.lognormal(7, 1, size)
    for _ in range(10):  # not the solution, only an output whose final demand is positive
        output = demand + coefficients @ output
    coefficients *= output
    return _balanced(table, output, random)


def _balanced(table: np.ndarray, output: np.ndarray, random: np.random.Generator) -> pd.DataFrame:
    """The table that holds the flows, with final uses, primary inputs, output and labels."""
    size = len(output)
    flows = table[:size, :size]
    table[:size, size:] = np.outer(output - flows.sum(axis=1), [0.3, 0.7]) + np.outer(random.random(size), [1, -1])
    table[size:-1, :size] = random.dirichlet([2, 9, 6], size).T * (output - flows.sum(axis=0))
    table[-1, :size] = output
    codes = [f"S{number:05}" for number in range(size)]
    return pd.DataFrame(table, [*codes, *PRIMARY, "Output"], [*codes, *FINAL], copy=False)


def with_totals(table: pd.DataFrame) -> pd.DataFrame:
    """As an office prints it: a total after the sectors on each axis, total use, and blanks under the final uses."""
    size = table.shape[1] - len(FINAL)
    flows, final = table.iloc[:, :size], table.iloc[:size, size:]
    total, use = flows.sum(axis=1).rename("Total"), table.iloc[:size].sum(axis=1).rename("Total use")
    table = pd.concat([flows, total, final, use], axis=1)
    return pd.concat([table.iloc[:size], table.iloc[:size].sum().to_frame("Total").T, table.iloc[size:]])


def as_cells(table: pd.DataFrame) -> Cells:
    values = table.to_numpy()
    rows = (row.tolist() if np.isfinite(row).all() else np.where(np.isnan(row), None, row).tolist() for row in values)
    return [[None, *table.columns], *([label, *row] for label, row in zip(table.index, rows, strict=True))]


def write_cells(cells: Cells, path: Path) -> None:
    """As an xlsx file; or as a csv file with every digit, and its text in quotes."""
    if path.suffix == ".csv":
        with path.open("wb") as file:
            file.writelines(msgspec.json.encode(row)[1:-1].replace(b"null", b"") + b"\n" for row in cells)
        return
    import xlsxwriter

    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(cells):
            sheet.write_row(number, 0, row)


@lru_cache
def _label_memos(modules: int) -> list[Any]:
    """What ioxl remembers of labels, which ``cache.clear`` leaves. It is sought again when modules are loaded."""
    memos = (one for one in gc.get_objects() if type(one) is type(lru_cache(len)))
    return [memo for memo in memos if (memo.__module__ or "").startswith(("ioxl.cells", "ioxl.tables"))]


def best(work: Callable[[], Any], repeats: int = 5) -> tuple[float, Any]:
    """The shortest time in seconds, and the result."""
    times = []
    for _ in range(repeats):
        result = None
        cache.clear()
        for memo in _label_memos(len(sys.modules)):
            memo.cache_clear()
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def show(results: list[Result]) -> None:
    print("\n| Work | Against | Times the speed |\n|---|---|---|")
    for work, peer, ratio in results:
        print(f"| {work} | {peer} | {ratio:,.{0 if ratio > 30 else 2}f} |")
