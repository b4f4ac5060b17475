"""The cells and the marks of an area that the user pastes into."""

from collections.abc import Iterator, Sequence
from typing import Any

from ioxl.books.kit.areas import Area
from ioxl.books.kit.styles import INPUT_EDGE, INPUT_FILL, PASTE_CORNER, TABS

_SHADED_CELLS = 400  # a paste area with more is framed
_DASHES = 8


def marks(area: Area) -> list[tuple[Area, str, dict[str, Any]]]:
    """Rules, which outlast a paste. A small area is shaded; a large one has a yellow corner and a frame."""
    shade = {"bg_color": INPUT_FILL, "border": 1, "border_color": INPUT_EDGE}
    if area.height == 1 or area.width == 1 or area.height * area.width <= _SHADED_CELLS:
        return [(area, "TRUE", shade)]
    return [
        (area.cell(), "TRUE", shade | {"bg_color": PASTE_CORNER}),
        (area.row(area.height - 1), "TRUE", {"bottom": _DASHES, "bottom_color": TABS["input"]}),
        (area.part(0, area.width - 1, area.height - 1), "TRUE", {"right": _DASHES, "right_color": TABS["input"]}),
    ]


def labels(area: Area, rows: Sequence[Sequence[Any]], style: str) -> Iterator[tuple[Area, Any, str]]:
    """Each filled cell of the area that holds no float, with its value and style. ``style`` is that of figures."""
    for r, values in enumerate(rows):
        others = [(c, value) for c, value in enumerate(values) if type(value) is not float and value not in (None, "")]
        is_heading = sum(c > 1 and isinstance(value, str) for c, value in others) > max(area.width / 2 - 1, 0)
        wrap = " wrap" * any(isinstance(value, float) for value in values)
        for c, value in others:
            # As text: Calc would not hand a range with a real error to any function, even outside the sectors.
            if isinstance(value, str):
                yield area.cell(r, c), str(value), ("bold wrap top right" if c > 1 else "bold") * is_heading + wrap
            else:
                yield area.cell(r, c), value, style
