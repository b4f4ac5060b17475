"""LibreOffice Calc: a Python UNO add-in that hands each call to a worker in ioxl's own interpreter.

The worker imports this package too, so the extension and the functions are imported only where they are needed.
"""

from ioxl.errors import InputError, shorten
from ioxl.hosts.calc import office
from ioxl.hosts.protocol import Finding
from ioxl.saving import write_into
from ioxl.scratch import scratch_folder

STEPS = ""  # Calc opens an extension and offers to add it
_REINSTALL = "Close every LibreOffice window, then run: ioxl install calc"
_FROM_THE_MENU = "Start Calc from the desktop's menu: this terminal's Python can keep it from loading the add-in."


def available() -> bool:
    """Whether LibreOffice is on this computer."""
    return office.find() is not None


def files() -> dict[str, bytes]:
    from ioxl.hosts.calc import extension

    return extension.files()


def install() -> str:
    """Add the extension for this user, or for all users if run as root, and try a formula."""
    from ioxl.hosts.calc.trial import try_formula

    found = office.require()
    with scratch_folder() as folder:
        found.add_extension(write_into(folder, files())[0])
    whom = "all users, who must be able to run this Python" if office.scope() else "this user"
    if failure := try_formula(found):
        raise InputError(
            f"The add-in was added, but a trial formula failed: {failure} If LibreOffice is open, close every "
            "window of it and run this again."
        )
    lines = [
        f"Installed the add-in in LibreOffice Calc for {whom}. A trial formula gave the right answer.",
        _FROM_THE_MENU if found.minds_this_terminal() else "Start Calc afresh.",
        "Type =LEONTIEF( and your table in one cell, and press Enter. Or choose Find a function in the ioxl menu.",
    ]
    return "\n".join(lines)


def uninstall() -> str:
    """Remove the extension from where ``install`` put it."""
    from ioxl.hosts.calc.extension import IDENTIFIER

    found, scope = office.find(), office.scope()
    if found and found.extension_version(IDENTIFIER, scope):
        code, said = found.run("unopkg", "remove", *scope, IDENTIFIER)
        if code:
            raise InputError(f"LibreOffice kept the add-in ({shorten(said, 300)}). Close its windows and try again.")
        return "Removed the add-in from LibreOffice Calc."
    if found and not scope and found.extension_version(IDENTIFIER, ["--shared"]):
        return "The add-in for LibreOffice Calc was installed for all users: an administrator must remove it."
    return "The add-in for LibreOffice Calc is not installed."


def diagnose() -> list[Finding]:
    from ioxl.hosts.calc import extension
    from ioxl.hosts.calc.trial import try_formula

    found = office.find()
    if found is None:
        return [Finding("LibreOffice", None, "not found", office.GET_IT)]
    version = found.version()
    where = f"{'.'.join(map(str, version)) or 'unknown version'} in {found.folder}"
    if version and version < office.OLDEST:
        return [Finding("LibreOffice", False, f"{where} is too old", office.GET_IT)]
    findings = [Finding("LibreOffice", True, where)]
    places = [["--shared"]] if office.scope() else [[], ["--shared"]]  # a user's own copy comes first
    installed = next(filter(None, (found.extension_version(extension.IDENTIFIER, place) for place in places)), None)
    if installed is None:
        return [*findings, Finding("Calc add-in", False, "not installed", _REINSTALL)]
    if installed == extension.version():
        findings.append(Finding("Calc add-in", True, f"version {installed}"))
    else:
        detail = f"version {installed} was made by another ioxl or another Python"
        findings.append(Finding("Calc add-in", False, detail, _REINSTALL))
    failure = try_formula(found)
    detail = failure or "LEONTIEF gave the right answer"
    findings.append(Finding("Formula in Calc", not failure, detail, _REINSTALL if failure else ""))
    if found.minds_this_terminal():
        findings.append(Finding("Starting Calc", None, _FROM_THE_MENU))
    return findings
