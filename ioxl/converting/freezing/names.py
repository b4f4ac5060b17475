"""A workbook's defined names, and which formulas need the add-in: those that call it, or use a name that does."""

import re
from collections.abc import Iterable

from ioxl.converting.freezing import references
from ioxl.converting.package import DEFINED_NAME, Package, attributes, text_of
from ioxl.converting.spelling import Evidence, calls_ioxl

Key = tuple[str, str]  # the sheet that the name belongs to, or "", and the name; both folded


class Names:
    def __init__(self, package: Package, known: Evidence) -> None:
        self._tabs, self._known = list(package.tabs()), known
        self.formulas = {self.key(found): text_of(found) for found in DEFINED_NAME.finditer(package[package.main])}
        self.lost: set[Key] = set()  # those that need the add-in
        while more := {key for key, text in self.formulas.items() if self.need_ioxl(text, key[0])} - self.lost:
            self.lost |= more

    def home(self, defined: re.Match[str]) -> str:
        """The sheet that a name belongs to; empty for a name of the whole workbook."""
        number = attributes(defined).get("localSheetId")
        return self._tabs[int(number)] if number else ""

    def key(self, defined: re.Match[str]) -> Key:
        return self.home(defined).casefold(), attributes(defined)["name"].casefold()

    def _find(self, sheet: str, name: str) -> Key:
        return (sheet, name) if (sheet, name) in self.formulas else ("", name)

    def meaning(self, sheet: str, name: str) -> str:
        return self.formulas.get(self._find(sheet, name), "")

    def used(self, formula: str, home: str) -> set[Key]:
        return {self._find(*word) for word in references.words(formula, home)} & self.formulas.keys()

    def need_ioxl(self, formula: str, home: str) -> bool:
        return calls_ioxl(formula, self._known) or bool(self.lost and self.lost & self.used(formula, home))

    def reach(self, formulas: Iterable[tuple[str, str]]) -> set[references.Area]:
        """The cells that these formulas, each given with its sheet, refer to: outright or through names."""
        waiting, seen, found = list(formulas), set[Key](), set[references.Area]()
        while waiting:
            formula, home = waiting.pop()
            found.update(references.areas(formula, home))
            new = self.used(formula, home) - seen
            seen |= new
            waiting += [(self.formulas[key], key[0] or home) for key in new]
        return found
