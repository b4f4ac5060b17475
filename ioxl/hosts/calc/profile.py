"""A LibreOffice profile of ioxl's own, so that headless work neither needs nor disturbs the user's."""

from pathlib import Path

from ioxl.hosts.calc import extension
from ioxl.hosts.calc.office import Office
from ioxl.saving import write_into

_SCRIPTING = "Office.Common/Security/Scripting"
# Not DisableActiveContent, which would drop every chart.
_SETTINGS = [
    (_SCRIPTING, "DisableMacrosExecution", "true"),
    (_SCRIPTING, "MacroSecurityLevel", "3"),
    (_SCRIPTING, "BlockUntrustedRefererLinks", "true"),
    ("Office.Calc/Content/Update", "Link", "1"),  # never
    ("Office.Common/Misc", "UseLocking", "false"),
    ("Setup/L10N", "ooSetupSystemLocale", "en-US"),
]


def prepare(office: Office, folder: Path, recalculate: bool, add_in: bool = True) -> Office:
    """``office`` with a new profile in ``folder``: this ioxl's add-in, no macros and no link updates.

    A workbook is recalculated on opening if ``recalculate``, and otherwise shows the values saved in it.
    """
    folder = folder.resolve()
    mode = "0" if recalculate else "1"
    settings = [*_SETTINGS, *(("Office.Calc/Formula/Load", f"{kind}RecalcMode", mode) for kind in ("OOXML", "ODF"))]
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}"><prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop>'
        "</item>\n"
        for path, name, value in settings
    )
    (folder / "user").mkdir(parents=True)
    (folder / "user" / "registrymodifications.xcu").write_text(
        f'<?xml version="1.0"?>\n<oor:items xmlns:oor="http://openoffice.org/2001/registry">\n{items}</oor:items>\n',
        encoding="utf-8",
    )
    own = office.apart(folder)
    if add_in:
        own.add_extension(write_into(folder, extension.files())[0])
    return own
