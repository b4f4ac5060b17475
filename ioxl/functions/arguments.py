"""The labels of a result, and the argument that chooses them."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import numpy as np
import pandas as pd

from ioxl.arrays import Floats
from ioxl.cells.labels.axis import Axis, Label
from ioxl.registry.argument_kinds import Choice
from ioxl.registry.own_index import COLUMNS, ROWS, OwnIndex
from ioxl.registry.results import EMPTY, counted, report
from ioxl.tables.table import Cell, Table

Labels = Annotated[
    str | None,
    Choice(
        'How sectors are shown: "code" (the default), "name", "both" or "none".',
        ("code", "name", "both", "none", "index"),
    ),
]


def matrix_frame(values: Floats, rows: Axis, columns: Axis, labels: str | None = None) -> pd.DataFrame:
    """A matrix that mirrors its input: bare if the axes have no labels, unless ``labels`` asks for them."""
    if isinstance(labels, OwnIndex):
        return pd.DataFrame(values, labels.of(rows, ROWS), labels.of(columns, COLUMNS), copy=False)
    if labels == "none" or (labels is None and not rows.labelled and not columns.labelled):
        return pd.DataFrame(values, counted(len(rows)), counted(len(columns)), copy=False)
    return pd.DataFrame(
        values, pd.Index(sector_labels(rows, labels)), pd.Index(sector_labels(columns, labels)), copy=False
    )


def with_marks(
    frame: pd.DataFrame, table: Table, cells: Iterable[Cell], rows: Sequence[int], columns: Sequence[int]
) -> pd.DataFrame:
    """A result that holds these ``rows`` and ``columns`` of a table, with the mark back in each of ``cells``."""
    down, across = ({line: k for k, line in enumerate(lines)} for lines in (rows, columns))
    held = [(row, column) for row, column in cells if row in down and column in across]
    if not held:
        return frame
    values = frame.to_numpy().astype(object)
    values[np.isnan(frame.to_numpy())] = None
    for row, column in held:
        values[down[row], across[column]] = table.block.text(row, column)
    return pd.DataFrame(values, frame.index, frame.columns)


def sector_labels(sectors: Axis, labels: str | None = None) -> list[Any]:
    """Codes or names; the numbers 1 to n in a bare block."""
    shown = sectors.shown(labels)
    return shown if sectors.labelled else [int(text) if text.isdigit() else text for text in shown]


def sector_texts(sectors: Axis, labels: str | None) -> list[str]:
    """Each sector as it is written within a longer label, such as a path."""
    if not isinstance(labels, OwnIndex):
        return sectors.shown(labels)
    return [
        " ".join(map(str, entry)).strip() if isinstance(entry, tuple) else str(entry) for entry in labels.of(sectors)
    ]


def sector_report(sectors: Axis, labels: str | None, columns: dict[str, Any], last_row: str = "") -> pd.DataFrame:
    """A row for each sector, and one more if ``last_row`` names it."""
    if isinstance(labels, OwnIndex) and not (labels.is_implied and sectors.labelled):
        lines = sectors + Axis([Label("", last_row)] if last_row else [], labelled=False)
        return pd.DataFrame(columns).set_axis(labels.of(lines))
    names = sector_labels(sectors, labels) + ([last_row] if last_row else [])
    return report("Sector", None if labels == "none" else names, columns)


def with_total(values: Floats, axis: int = 0) -> Floats:
    """With one more row, or column, that adds up the others."""
    return np.concatenate([values, values.sum(axis, keepdims=True)], axis) + 0.0


def effect_columns(direct: Floats, opened: Floats, closed: Floats | None = None) -> dict[str, Floats]:
    """The parts of an effect, from its total in the open model and, if there is one, in the closed."""
    induced, total = (np.full(len(direct), EMPTY), opened) if closed is None else (closed - opened, closed)
    return {"Direct": direct, "Indirect": opened - direct, "Induced": induced, "Total": total}


def distinct(names: list[str], taken: tuple[str, ...] = ()) -> list[str]:
    """Headings from a user's names, numbered where one repeats or is already a heading."""
    seen, headings = set(taken), []
    for name in names:
        heading, number = name, 1
        while heading in seen:
            number += 1
            heading = f"{name} ({number})"
        seen.add(heading)
        headings.append(heading)
    return headings
