"""Excel for Mac and the web, through xlwings Lite, which keeps Python code in the workbook."""

import contextlib
import sys
from pathlib import Path

from ioxl.errors import InputError
from ioxl.hosts.protocol import Finding
from ioxl.saving import write_into

_NAMES = ("main.py", "requirements.txt")
STEPS = """Wrote main.py and requirements.txt in {folder}
Lite needs Microsoft 365, Office 2021 or later, or Excel on the web; on a Mac, macOS 13 or later.
In each workbook that is to use ioxl:
  1. Choose Home > Add-ins, search for xlwings Lite, add it and open it.
  2. In its requirements.txt tab, add the lines of this requirements.txt under those already there.
  3. In its main.py tab, replace the sample code with all of this main.py.
  4. Wait until the packages are installed, then type =LEONTIEF( in a cell. EXTRACT is called IOEXTRACT here.
For a workbook that already has ioxl's formulas, first run: ioxl convert WORKBOOK NEW.xlsx --for lite"""


def available() -> bool:
    """Whether this is a Mac with Excel, where Lite is the only route."""
    return sys.platform == "darwin" and Path("/Applications/Microsoft Excel.app").exists()


def files() -> dict[str, bytes]:
    from ioxl.hosts.lite import bundle

    return dict(zip(_NAMES, (bundle.main_module().encode("ascii"), bundle.REQUIREMENTS.encode("ascii")), strict=True))


def install() -> str:
    """Files of the same names that are not ioxl's are kept."""
    for path in (_installed() / name for name in _NAMES):
        if path.exists() and not _is_ours(path):
            raise InputError(f"{path} exists and was not written by ioxl. Move it, or choose another folder with --to.")
    write_into(_installed(), files())
    return STEPS.format(folder=_installed())


def uninstall() -> str:
    ours = [path for name in _NAMES if _is_ours(path := _installed() / name)]
    if not ours:
        return "The files for xlwings Lite are not installed."
    for path in ours:
        path.unlink()
    with contextlib.suppress(OSError):  # it holds something else
        _installed().rmdir()
    return f"Removed the files for xlwings Lite from {_installed()}. Workbooks keep the copy that was pasted into them."


def diagnose() -> list[Finding]:
    check, main = "Files for xlwings Lite", _installed() / "main.py"
    if not _is_ours(main):
        return [Finding(check, None, "not written; for Excel on a Mac or the web, run: ioxl install lite")]
    if main.read_bytes() != files()[main.name]:
        cure = "Run: ioxl install lite, and paste main.py again."
        return [Finding(check, False, "from another version of ioxl", cure)]
    return [Finding(check, True, f"{main.parent}; the self-test workbook checks Lite itself")]


def _installed() -> Path:
    return Path.home() / "ioxl-lite"


def _is_ours(path: Path) -> bool:
    from ioxl.hosts.lite.bundle import REQUIREMENTS

    try:
        text = path.read_text("latin-1")
    except OSError:
        return False
    first = text.partition("\n")[0]
    return text == REQUIREMENTS or (first.startswith("# ioxl ") and "for xlwings Lite" in first)
