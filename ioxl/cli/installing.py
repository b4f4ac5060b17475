"""``ioxl install``, ``uninstall`` and ``doctor``."""

import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

import click

import ioxl
from ioxl.cli import terminal
from ioxl.errors import InputError, shorten
from ioxl.hosts import HostName
from ioxl.hosts.protocol import Finding, Host, reinstalling
from ioxl.saving import check_free, write_whole

_HOSTS = "Excel for Windows, LibreOffice Calc, or xlwings Lite (Excel for Mac and the web). Default: all found."
host_argument = click.argument("host", type=click.Choice(HostName, case_sensitive=False), required=False, help=_HOSTS)


@click.command
@host_argument
@click.option("--to", type=Path, metavar="DIR", help="Only build the files, in this folder.")
@click.option("--force", is_flag=True, help="Replace files that are already there.")
def install(host: HostName | None, to: Path | None, force: bool) -> None:
    """Put the add-in in place."""
    if to is not None:
        _build([host] if host else list(HostName), to, force)
        return
    names = [host] if host else [name for name in HostName if name.host.available()]
    if not names:
        raise InputError(
            "Neither Excel nor LibreOffice was found. For Excel on the web or on another computer, run: ioxl install "
            "lite. Without a spreadsheet program, ioxl run and ioxl report still work."
        )
    _for_each(names, lambda one: one.install(), "Installing for")


@click.command
@host_argument
def uninstall(host: HostName | None) -> None:
    """Remove the add-in."""
    _for_each([host] if host else list(HostName), lambda one: one.uninstall(), "Removing from")


def _for_each(names: list[HostName], action: Callable[[Host], str], doing: str) -> None:
    """One host's failure does not keep the add-in from the others."""
    failed = False
    for name in names:
        try:
            with terminal.progress(f"{doing} {name}"):
                said = action(name.host)
            terminal.say(said)
        except InputError as error:
            terminal.complain(str(error))
            failed = True
    sys.exit(int(failed))


def _build(names: list[HostName], folder: Path, force: bool) -> None:
    with terminal.progress("Building"):
        files = {folder / file: data for name in names for file, data in name.host.files().items()}
    changed = {path: data for path, data in files.items() if not (path.is_file() and path.read_bytes() == data)}
    for path in changed:
        path.parent.mkdir(parents=True, exist_ok=True)
        check_free(path, force)
    for path, data in changed.items():
        write_whole(path, data, force)
    terminal.say(*(f"Wrote {path}" if path in changed else f"{path} is up to date" for path in files))
    for steps in filter(None, (name.host.STEPS.format(folder=folder) for name in names)):
        terminal.say("", steps)


@click.command
def doctor() -> None:
    """Check the installation, and give the cure for each failure."""
    with terminal.progress("Checking"):
        findings = [*_interpreter(), *(finding for name in HostName for finding in _diagnose(name))]
    width = max(len(finding.check) for finding in findings)
    for check, ok, detail, cure in findings:
        terminal.say(f"{'-' if ok is None else 'ok' if ok else 'FAIL':6}{check:{width}}  {detail}")
        if cure and not ok:
            terminal.say(f"{'':{width + 8}}{cure}")
    failures = sum(finding.ok is False for finding in findings)
    terminal.say("", f"{failures} of the checks failed." if failures else "No check failed.")
    sys.exit(int(failures > 0))


def _diagnose(name: HostName) -> list[Finding]:
    try:
        return name.host.diagnose()
    except Exception as error:  # a broken installation is what the doctor is for
        return [Finding(name.value, False, shorten(error, 300), f"Mend any failure above, then: ioxl install {name}")]


def _interpreter() -> list[Finding]:
    from importlib.metadata import version

    findings = [
        Finding("ioxl", True, f"{ioxl.__version__} in {Path(ioxl.__file__).parent}"),
        Finding("Python", True, f"{sys.version.split()[0]} at {sys.executable}"),
    ]
    versions = []
    for name in ("numpy", "scipy", "pandas", "statsmodels", "xlwings", "xlsxwriter", "python_calamine", "msgspec"):
        try:
            # On Windows, a process that has imported xlwings ends every windowless Excel as it exits.
            if name != "xlwings":
                import_module(name)
            versions.append(f"{name} {version(name)}")
        except Exception as error:
            cure = reinstalling(f'Run: "{sys.executable}" -m pip install --force-reinstall {name}')
            findings.append(Finding(name, False, f"cannot be loaded: {shorten(error, 200)}", cure))
    if all(finding.ok for finding in findings):
        from ioxl.sheet.call import call

        answer = call("LEONTIEF", [[[0.5, 0.0], [0.0, 0.75]]])
        ok = answer == [[2.0, 0.0], [0.0, 4.0]]
        detail = "LEONTIEF gave the right answer" if ok else f"LEONTIEF gave {answer}"
        findings.append(Finding("Libraries", True, ", ".join(versions)))
        findings.append(
            Finding("Formula in Python", ok, detail, reinstalling("Install ioxl again in a new environment."))
        )
    return findings
