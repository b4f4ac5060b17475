"""What the command asks of every spreadsheet program. Each host's package is a ``Host``."""

import sys
from pathlib import Path
from typing import NamedTuple, Protocol


class Finding(NamedTuple):
    """One line of ``ioxl doctor``. ``ok`` is None for a check that does not apply or cannot be made here."""

    check: str
    ok: bool | None
    detail: str
    cure: str = ""


def reinstalling(with_pip: str) -> str:
    """The cure for a damaged installation. The Python of ioxl-setup.exe has no pip, and has ioxl.cmd beside it."""
    return "Close Excel and run ioxl-setup.exe again." if Path(sys.prefix, "ioxl.cmd").is_file() else with_pip


class Host(Protocol):
    """A failure that the user can mend is an InputError."""

    STEPS: str  # what the user must be told to do with the files in {folder}; empty if nothing

    def available(self) -> bool:
        """Whether ``ioxl install`` should choose it unasked on this computer."""

    def files(self) -> dict[str, bytes]:
        """The add-in's files, by name. They will start this interpreter."""

    def install(self) -> str:
        """Put the add-in in place, and say what to do next."""

    def uninstall(self) -> str:
        """Remove the add-in, or say that it is not there."""

    def diagnose(self) -> list[Finding]:
        """Its lines of ``ioxl doctor``."""
