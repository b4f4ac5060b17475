"""Excel for Windows: a VBA add-in that calls Python through xlwings' COM server."""

import ctypes
import os
import sys
from pathlib import Path

from ioxl.errors import InputError
from ioxl.hosts.excel import registry
from ioxl.hosts.protocol import Finding, reinstalling
from ioxl.saving import write_into

FILE_NAME = "ioxl.xlam"
STEPS = ""  # Excel opens an add-in like any workbook


def available() -> bool:
    """Whether Excel for Windows is on this computer."""
    return _on_windows() and registry.excel_program() is not None


def files() -> dict[str, bytes]:
    from ioxl.hosts.excel import addin, launch

    return {FILE_NAME: addin.package(launch.current())}


def install() -> str:
    """Put the add-in in the user's add-ins folder and on Excel's list."""
    from ioxl.hosts.excel import launch

    if not _on_windows():
        raise InputError("This add-in is for Excel for Windows. For Excel on a Mac or the web, run: ioxl install lite")
    _refuse_while_open()
    dll = launch.current().dll(64)
    if not dll.is_file():
        cure = reinstalling("Run: python -m pip install --force-reinstall xlwings")
        raise InputError(f"xlwings' {dll.name} is missing. {cure}")
    (path,) = write_into(_installed().parent, files())
    try:
        registry.register(str(path))
    except OSError as error:
        raise InputError(
            f"Windows refused to list the add-in ({error.strerror}). In Excel, choose File > Options > Add-ins > Go, "
            "and tick ioxl."
        ) from None
    return f"Installed {path}\nStart Excel and type =LEONTIEF( in any workbook. If it is not there, run: ioxl doctor"


def uninstall() -> str:
    """Remove the file and its place on Excel's list."""
    if not _on_windows() or not (_installed().exists() or registry.is_listed()):
        return "The add-in for Excel for Windows is not installed."
    _refuse_while_open()
    try:
        registry.unregister()
        _installed().unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{FILE_NAME} could not be removed ({error.strerror}). Close Excel and try again.") from None
    return f"Removed {_installed()} and took it off Excel's list of add-ins."


def diagnose() -> list[Finding]:
    if not _on_windows():
        return [Finding("Excel for Windows", None, "this is not Windows")]
    from ioxl.hosts.excel.doctor import findings

    return findings(_installed())


def _on_windows() -> bool:
    return sys.platform == "win32"


def _installed() -> Path:
    roaming = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
    return Path(roaming, "Microsoft", "AddIns", FILE_NAME)


def _is_excel_open() -> bool:
    windows = getattr(ctypes, "windll", None)
    return bool(windows and windows.user32.FindWindowW("XLMAIN", None))


def _refuse_while_open() -> None:
    # An open Excel holds the file, and writes its own list of add-ins back when it closes.
    if _is_excel_open():
        raise InputError(
            "Excel is open. Save your work, close it and run this again. If you see no Excel window, end Microsoft "
            "Excel in Task Manager."
        )
