"""The cells that an array formula fills in a saved workbook."""

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

from ioxl.files.address import cell_name, parse_window

Place = tuple[int, int]


class Block(NamedTuple):
    """Its first and its last cell, from 0."""

    first: Place
    last: Place

    @classmethod
    def of(cls, address: str) -> "Block | None":
        at = parse_window(address)
        return cls((at.top, at.left), (at.bottom - 1, at.right - 1)) if at and at.bottom and at.right else None

    def __str__(self) -> str:
        return ":".join(cell_name(*end) for end in dict.fromkeys(self))

    def places(self) -> list[Place]:
        (top, left), (bottom, right) = self
        return list(product(range(top, bottom + 1), range(left, right + 1)))

    def padding(self, errors: Mapping[Place, str]) -> set[Place]:
        """The rows and columns past the result's end, which Calc fills with #N/A."""
        places = self.places()
        rows, columns = zip(*([place for place in places if errors.get(place) != "#N/A"] or places), strict=True)
        bottom, right = max(rows), max(columns)
        return {(row, column) for row, column in places if row > bottom or column > right}
