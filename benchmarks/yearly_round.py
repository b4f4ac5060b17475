"""The yearly round on 500 labelled products by 500 industries: ``python benchmarks/yearly_round.py``."""

import sys
import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from common import Result, best, show

import ioxl

SIZE, UNKNOWNS, REPEATS = 500, 2000, 3
FINAL = ["Households", "Exports", "Investment"]


def pair(size: int = SIZE, seed: int = 1) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Dense and balanced, with industries of very different sizes that mostly make their own product."""
    random = np.random.default_rng(seed)
    output = random.lognormal(11, 1, size)
    mix = output[:, None] / output.sum() * output
    made = np.diag(0.9 * output) + 0.2 * mix * random.random((size, size))
    products, industries = ([f"{letter}{number:04}" for number in range(size)] for letter in "CI")
    layers = {name: share * output * random.random(size) for name, share in (("Imports", 0.5), ("Margins", 0.1))}
    layers["Margins"][output.argmax()] -= layers["Margins"].sum()
    made[output.argmax(), output.argmax()] -= layers["Margins"].min()
    supply = pd.DataFrame(made, products, industries).assign(**layers, Taxes=0.2 * output * random.random(size))
    bought = 0.3 * mix * random.lognormal(0, 0.8, (size, size))
    final = (supply.sum(axis=1).to_numpy() - bought.sum(axis=1))[:, None] * random.dirichlet([5, 3, 2], size)
    added = np.outer([0.6, 0.4], np.append(made.sum(axis=0) - bought.sum(axis=0), np.zeros(len(FINAL))))
    rows = [*products, "Wages", "Operating surplus"]
    return supply, pd.DataFrame(np.vstack([np.hstack([bought, final]), added]), rows, industries + FINAL)


def shaken(table: pd.DataFrame, seed: int) -> pd.DataFrame:
    return table * np.random.default_rng(seed).lognormal(0, 0.05, table.shape)


def measured(name: str, work: Callable[[], Any]) -> tuple[float, Any]:
    """Prints a row of the table. The memory is what one call allocates, beyond its arguments."""
    start = time.process_time()
    seconds, result = best(work, REPEATS)
    processor = (time.process_time() - start) / REPEATS
    tracemalloc.start()
    work()
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(f"| {name} | {seconds:.2f} | {processor:.2f} | {megabytes:.0f} |", flush=True)
    return seconds, result


def run() -> list[Result]:
    supply, use = pair()
    drafts, flows = (shaken(supply, 2), shaken(use, 3)), use.iloc[:SIZE, :SIZE]
    draft = drafts[1].iloc[:SIZE, :SIZE]
    system = np.random.default_rng(1).random((UNKNOWNS, UNKNOWNS))
    solve, _ = best(lambda: np.linalg.solve(system, system[0]))
    journal = [["Row", "Column", "Amount", "Reason"], *([code, "Exports", 1, "Customs"] for code in supply.index)]
    volumes = {"volume_supply": drafts[0] / 1.04, "volume_use": drafts[1] / 1.04}
    links = [[code, f"N{(k + step) % 400}", 0.5] for k, code in enumerate(supply.index) for step in (0, 1)]
    output, inputs = 1.04 * drafts[0].sum().drop("Margins"), 1.04 * drafts[1][:SIZE].sum().drop("Households")
    works = {
        "sutupdate": lambda: ioxl.sutupdate(supply, use, output, inputs, "supply"),
        "sutbalance": lambda: ioxl.sutbalance(*drafts, "use", 0.02, 0.05),
        "iobalance": lambda: ioxl.iobalance(draft, flows.sum(axis=1), flows.sum()),
        "ioround": lambda: ioxl.ioround(use),
        "sutround": lambda: ioxl.sutround(supply, use, "use"),
        "sutadjust": lambda: ioxl.sutadjust(supply, use, journal, "bridge"),
        "sutproduct": lambda: ioxl.sutproduct(supply, use, "C0003", supply, use, supply, use),
        "sutdeflate": lambda: ioxl.sutdeflate(supply, use, 1.04, "use", earlier=supply),
        "sutdeflate of a draft": lambda: ioxl.sutdeflate(*drafts, 1.04, "use", earlier=supply, draft=True),
        "sutbalance at both prices": lambda: ioxl.sutbalance(*drafts, "volume use", 0.02, 0.05, **volumes),
        "ioreclass": lambda: ioxl.ioreclass(use, links),
    }
    results, found = [], {}
    works["sutbalance"]()  # so that no timing includes the import of scipy
    print(f"{SIZE} products by {SIZE} industries, with labels.\n")
    print("| Function | Seconds, at best | Processor seconds, on average | MB |\n|---|---|---|---|")
    for name, work in works.items():
        seconds, found[name] = measured(name, work)
        results.append((f"{name}, {SIZE} by {SIZE}", f"a dense solve of {UNKNOWNS:,} unknowns", solve / seconds))
    made = ioxl.sutbalance(*drafts, "supply", 0.02, 0.05)
    np.testing.assert_allclose(made.sum(axis=1), found["sutbalance"][:SIZE].sum(axis=1))
    np.testing.assert_allclose(found["iobalance"].sum(), flows.sum())
    moves = found["ioround"] - use
    assert max(moves.sum(axis=axis).abs().max() for axis in (0, 1)) < 1
    excess = moves.abs().sum(axis=None) / (use.round() - use).abs().sum(axis=None) - 1
    print(f"ioround moved the cells {excess:.2%} more than the nearest rounding, which does not add up")
    np.testing.assert_allclose(found["sutupdate"].sum().drop("Margins"), output)
    return [*results, against_gras(supply, use)]


def against_gras(supply: pd.DataFrame, use: pd.DataFrame) -> Result:
    """GRAS is handed the one matrix that SUTUPDATE must first make: it reads no pair, and its totals go by order."""
    random = np.random.default_rng(4)
    made, bought = (table[:SIZE].sum() * random.normal(1.04, 0.03, table.shape[1]) for table in (supply, use))
    made["Margins"] = 0.0
    bought["Households"] += made.sum() - bought.sum()
    stacked = pd.concat([supply, -use[:SIZE].add_prefix("U")], axis=1)
    rows, columns = np.zeros(SIZE), np.concatenate([made, -bought])
    ours, result = best(lambda: ioxl.sutupdate(supply, use, made, bought, "supply"))
    peer, expected = best(lambda: ioxl.gras(stacked, rows, columns))
    np.testing.assert_allclose(result, expected[supply.columns], rtol=1e-6)
    return f"sutupdate, {SIZE} by {SIZE}", "gras on the stacked matrix", peer / ours


if __name__ == "__main__":
    show(run())
    if sys.platform != "win32":
        from memory import peak

        print(f"The whole process, with all the tables and the solvers' own memory, peaked at {peak() / 1e6:.0f} MB")
