"""Finding LibreOffice, and running its programs without a window."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ioxl.errors import InputError, shorten
from ioxl.scratch import scratch_folder

OLDEST = (25, 2)  # before it, a plain LEONTIEF( in an xlsx file does not reach the add-in
GET_IT = "Install LibreOffice 25.2 or later from libreoffice.org. If it is installed, set IOXL_SOFFICE to its soffice."

_SYSTEM_PROGRAMS = ("/usr/bin", "/bin")


@dataclass(frozen=True)
class Office:
    """An installation; with ``options``, one that keeps its settings somewhere else than the user's."""

    folder: Path  # holds soffice and unopkg
    options: tuple[str, ...] = ()

    def command(self, program: str, *arguments: str) -> list[str]:
        # On Windows the .exe returns at once and prints nothing; the .com waits.
        return [
            str(self.folder / (f"{program}.com" if sys.platform == "win32" else program)),
            *arguments,
            *self.options,
        ]

    def run(self, program: str, *arguments: str, seconds: float = 180) -> tuple[int, str]:
        """The exit code and what was printed."""
        # A file, not a pipe: a helper that the office leaves running would hold a pipe open for ever.
        with tempfile.TemporaryFile() as log:
            try:
                process = subprocess.Popen(
                    self.command(program, *arguments),
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    cwd=self.folder,
                    env=environment(),
                    start_new_session=True,
                )
            except OSError as error:
                raise InputError(f"LibreOffice's {program} could not be started ({error.strerror}). {GET_IT}") from None
            try:
                code = process.wait(seconds)
            except BaseException as error:
                end(process)
                if isinstance(error, subprocess.TimeoutExpired):
                    raise InputError(
                        f"LibreOffice did not finish in {seconds:g} seconds. Close its windows and try again."
                    ) from None
                raise
            log.seek(0)
            return code, log.read().replace(b"\0", b"").decode("utf-8", "replace").strip()  # UTF-16 on Windows

    def version(self) -> tuple[int, ...]:
        """(25, 2, 3), or () if the program does not say."""
        found = re.search(r"Office\w* (\d+)\.(\d+)\.(\d+)", self.run("soffice", "--version")[1])
        return tuple(map(int, found.groups())) if found else ()

    def minds_this_terminal(self) -> bool:
        """Whether, started by hand from here, it would take another Python for its own and run no Python add-in."""
        first = shutil.which("python3") if sys.platform == "linux" else None
        brings_its_own = (self.folder / "python").exists()
        return first is not None and not brings_its_own and os.path.dirname(first) not in _SYSTEM_PROGRAMS

    def add_extension(self, path: Path) -> None:
        code, said = self.run("unopkg", "add", "--force", *scope(), str(path))
        if code:
            raise InputError(
                f"LibreOffice refused the add-in ({shorten(said, 400)}). Close every LibreOffice window and try "
                "again. On Linux it needs its Python support: the package python3-uno or libreoffice-pyuno."
            )

    def extension_version(self, identifier: str, where: Sequence[str]) -> str | None:
        """None if it is not installed; ``where`` is ``["--shared"]`` for all users, or empty for this one."""
        found = re.search(r"Version: (\S+)", self.run("unopkg", "list", *where, identifier)[1])
        return found[1] if found else None

    def apart(self, folder: Path) -> "Office":
        """This one, with its settings in ``folder``: it neither needs nor disturbs the user's."""
        return replace(self, options=tuple(f"-env:{name}={value}" for name, value in locations(folder).items()))

    def convert(self, source: Path, kind: str, failure: str, seconds: float = 180) -> Path:
        """``source`` opened, and saved as ``kind`` in a folder beside it; or else the message ``failure``."""
        result = source.parent / "out" / f"{source.stem}.{kind.partition(':')[0]}"
        arguments = ("--headless", "--norestore", "--convert-to", kind, "--outdir", str(result.parent), str(source))
        self.run("soffice", *arguments, seconds=seconds)
        if not result.is_file():
            raise InputError(failure)
        return result

    def printed(self, workbook: bytes) -> bytes:
        """As a PDF. For a workbook of values that ioxl has just built: it needs no add-in, and has no macros."""
        with scratch_folder() as folder:
            (source := folder / "report.xlsx").write_bytes(workbook)
            failure = "LibreOffice could not print the report. Write an .xlsx file instead, and print that."
            return self.apart(folder / "profile").convert(source, "pdf", failure, seconds=900).read_bytes()


def locations(folder: Path) -> dict[str, str]:
    """LibreOffice's variables for keeping in ``folder`` both a user's settings and the extensions of all users."""
    shared = folder / "shared"
    return {
        "UserInstallation": folder.as_uri(),
        "UNO_SHARED_PACKAGES": shared.as_uri(),
        "UNO_SHARED_PACKAGES_CACHE": (shared / "cache").as_uri(),
    }


def scope() -> Sequence[str]:
    """unopkg lets root install only for all users."""
    return ["--shared"] if sys.platform != "win32" and os.geteuid() == 0 else []


def environment() -> dict[str, str]:
    """Ours, without what would make LibreOffice's Python load another Python's library."""
    variables = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    if sys.platform == "linux":
        # A distribution's LibreOffice takes its library from the first python3 on the PATH.
        variables["PATH"] = os.pathsep.join([*_SYSTEM_PROGRAMS, variables.get("PATH", "")]).rstrip(os.pathsep)
    return variables


def end(process: "subprocess.Popen[bytes]") -> None:
    """Stop a program started in a session of its own, with the office that it launched."""
    if sys.platform == "win32":
        taskkill = Path(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "taskkill.exe")
        subprocess.run([taskkill, "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False)
    else:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def find() -> Office | None:
    """The LibreOffice that IOXL_SOFFICE names, or else the first one in the usual places."""
    chosen = os.environ.get("IOXL_SOFFICE")
    for candidate in [Path(chosen)] if chosen else _candidates():
        folder = candidate.resolve() if candidate.is_dir() else candidate.resolve().parent
        office = Office(folder)
        if all(os.path.isfile(office.command(program)[0]) for program in ("soffice", "unopkg")):
            return office
    return None


def require() -> Office:
    """A LibreOffice that is recent enough, or the message that says how to get one."""
    office = find()
    if office is None:
        raise InputError(f"LibreOffice was not found. {GET_IT}")
    version = office.version()
    if version and version < OLDEST:
        raise InputError(f"LibreOffice {'.'.join(map(str, version))} in {office.folder} is too old. {GET_IT}")
    return office


def _candidates() -> Iterator[Path]:
    if sys.platform == "win32":
        # Not shutil.which, which on Windows looks in the current folder first.
        yield from _registered()
        for variable in ("PROGRAMW6432", "PROGRAMFILES", "PROGRAMFILES(X86)"):
            if variable in os.environ:
                yield Path(os.environ[variable], "LibreOffice", "program")
        return
    if sys.platform == "darwin":
        for applications in (Path("/Applications"), Path.home() / "Applications"):
            yield applications / "LibreOffice.app" / "Contents" / "MacOS"
    yield from (Path(found) for name in ("soffice", "libreoffice") if (found := shutil.which(name)))
    yield from sorted(Path("/opt").glob("libreoffice*/program"), reverse=True)
    yield from (Path("/usr", lib, "libreoffice", "program") for lib in ("lib", "lib64"))


def _registered() -> list[Path]:
    folders: list[Path] = []
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with contextlib.suppress(OSError):
                folders.append(Path(winreg.QueryValue(hive, r"SOFTWARE\LibreOffice\UNO\InstallPath")))
    return folders
