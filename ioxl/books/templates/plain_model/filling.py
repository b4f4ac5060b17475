"""What the workbook is filled with: nothing, or the figures of a table that ioxl has read."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ioxl.books import sources
from ioxl.books.kit import Filling
from ioxl.data import brazil
from ioxl.functions.analysis.inverses import read_model
from ioxl.shapes.names import Names
from ioxl.shapes.over import Over
from ioxl.shapes.table_lines import find_lines


def filling_of(table: Sequence[Sequence[Any]], named: Mapping[str, Any]) -> dict[str, Any]:
    """The inputs for a table. ``named`` has its own names for its lines, under the keywords of ``ioxl report``."""
    model = read_model(table, *map(named.get, ("output", "income", "consumption", "household_total")))
    taxes, extracted = named.get("taxes") or (), named.get("extract")
    group = Names("").along([extracted], "--extract", Over(model.sectors)).lines if extracted else []

    def figures(name: str, prefer: str = "row") -> list[float]:
        return np.sum([model.table.line(line) for line in find_lines(model.table, name, name, prefer)], axis=0).tolist()

    def tax(name: str) -> str:
        below = model.table.rows.labels.take(model.table.rows.others)
        return name if (place := below.find(name)) is None else below[place].shown("name")

    rows = {"ValueAdded": named["value_added"], "Wages": named["income"], "Jobs": named["employment"]}
    rows |= {f"TaxRow_{k}": name for k, name in enumerate(taxes, 1)}
    return {
        "Codes": [[label.code] for label in model.sectors.labels],
        "SectorNames": [[label.name if label.name != label.code else ""] for label in model.sectors.labels],
        "Flows": model.table.flows.tolist(),
        "Output": [model.economy.output.tolist()],
        **{key: [figures(name)] for key, name in rows.items() if name},
        "Consumption": [[cell] for cell in figures(named["consumption"], "column")] if model.closed else [],
        "TakenOut": [[1.0 if k in group else None] for k in range(len(model.sectors))],
        "TaxNames": list(map(tax, taxes)),
        "HouseholdTotal": float(model.closed.output[-1]) if model.closed else None,
    }


def brazil_filling() -> Filling:
    named = {"income": "D1", "consumption": "P3_S14", "household_total": "TOT_PP", "value_added": "B1G"}
    scenarios = {
        "DemandChange": {"4180": 7000.0, "2800": 2000.0, "7180": 1000.0},
        "CostChange": {"1991": 20000.0, "3500": 8000.0},
        "TakenOut": {"2600": 1.0, "6100": 1.0, "6280": 1.0},
    }
    inputs = filling_of(brazil.official_table(), named | {"employment": "EMP", "taxes": ["D21_M_D31", "D29", "D39"]})
    inputs |= {name: [[own.get(code)] for code in brazil.industries(67)] for name, own in scenarios.items()}
    inputs |= {"Caption": "Brazil 2015, with made-up scenarios", "Unit": "million reais"}
    return sources.BRAZIL.more(inputs, "The three scenarios are made up, as examples.", sectors=len(inputs["Codes"]))
