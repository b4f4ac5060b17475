"""Install, reinstall, uninstall and the doctor, against a stand-in for Windows' registry."""

import contextlib
import copy
import sys

import pytest

from ioxl.errors import InputError
from ioxl.hosts import excel
from ioxl.hosts.excel import defender, doctor, launch, registry
from ioxl.hosts.excel.registry import EXCEL, OPTIONS
from ioxl.saving import write_into
from tests.hosts.excel.machine import Machine, read_back

pytestmark = pytest.mark.slow

APP_PATH = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
SOLVER, XLWINGS = '/R "C:\\Office\\Library\\SOLVER.XLAM"', '"C:\\My ioxl.xlam copies\\not-ioxl.xlam"'


class Registry:
    """The part of winreg that ioxl uses. Only the current user's keys can be written."""

    HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE, REG_SZ = "user", "machine", 1

    def __init__(self):
        self.keys = {("machine", APP_PATH): {"": "C:\\Office\\EXCEL.EXE"}}
        self.options = self.keys["user", OPTIONS] = {"OPEN": SOLVER, "OPEN1": XLWINGS, "OpenDir": "x", "Options": 87}

    def OpenKey(self, *key):
        if key not in self.keys:
            raise FileNotFoundError
        return contextlib.nullcontext(dict(self.keys[key]))

    def CreateKey(self, root, key):
        assert root == "user"
        return contextlib.nullcontext(self.keys.setdefault((root, key), {}))

    def EnumValue(self, values, index):
        if index >= len(values):
            raise OSError("No more data is available")
        return *list(values.items())[index], 1

    def QueryValueEx(self, values, name):
        return values[name], 1

    def SetValueEx(self, values, name, reserved, kind, value):
        values[name] = value

    def DeleteValue(self, values, name):
        del values[name]


@pytest.fixture
def pc(monkeypatch, tmp_path, settings):
    fake = Registry()
    fake.file = tmp_path / "Željka Šarić" / "Microsoft" / "AddIns" / "ioxl.xlam"
    fake.entry = f'/R "{fake.file}"'
    monkeypatch.setenv("APPDATA", str(fake.file.parents[2]))
    monkeypatch.setattr(registry, "_winreg", lambda: fake)
    monkeypatch.setattr(excel, "_on_windows", lambda: True)
    monkeypatch.setattr(launch, "current", lambda: settings)
    monkeypatch.setattr(doctor, "current", lambda: settings)
    return fake


def test_install_twice_then_uninstall_leaves_what_was_there(pc, windows):
    before = copy.deepcopy(pc.keys)
    assert excel.available()
    for _ in range(2):
        assert str(pc.file) in excel.install()
        assert pc.options == {**before["user", OPTIONS], "OPEN2": pc.entry}
    assert Machine(read_back(pc.file), windows).call("LEONTIEF", 0.5) == [[2.0]]
    (other := pc.file.with_name("other.xlam")).touch()
    assert "Removed" in excel.uninstall()
    assert pc.keys == before and list(pc.file.parent.iterdir()) == [other]
    assert "not installed" in excel.uninstall()


def test_an_excel_that_has_never_run(pc):
    del pc.keys["user", OPTIONS]
    excel.install()
    assert pc.keys["user", OPTIONS] == {"OPEN": pc.entry}


@pytest.mark.parametrize("entry", ['/R "ioxl.xlam"', '"IOXL.XLAM"', "/R ioxl.xlam", '/R "D:\\old place\\ioxl.xlam"'])
def test_later_add_ins_move_up_however_excel_rewrote_the_entry(pc, entry):
    pc.options.update(OPEN=entry, OPEN1=SOLVER, OPEN2=entry, OPEN3=XLWINGS)
    excel.uninstall()
    assert pc.options == {"OPEN": SOLVER, "OPEN1": XLWINGS, "OpenDir": "x", "Options": 87}


def test_reinstalling_keeps_the_place_unless_excel_cannot_reach_it(pc):
    pc.options.update(OPEN='"ioxl.xlam"')
    excel.install()
    assert (pc.options["OPEN"], pc.options["OPEN1"], "OPEN2" in pc.options) == (pc.entry, XLWINGS, False)
    pc.options.update(OPEN=SOLVER, OPEN7=pc.entry)
    excel.install()
    assert (pc.options["OPEN2"], "OPEN7" in pc.options) == (pc.entry, False)


def test_nothing_changes_while_excel_is_open(pc, monkeypatch):
    excel.install()
    before = copy.deepcopy(pc.keys)
    monkeypatch.setattr(excel, "_is_excel_open", lambda: True)
    for command in (excel.install, excel.uninstall):
        with pytest.raises(InputError, match="Excel is open"):
            command()
    assert pc.keys == before and pc.file.exists()


def test_elsewhere_it_builds_but_does_not_install(monkeypatch, tmp_path):
    monkeypatch.setattr(excel, "_on_windows", lambda: False)
    assert not excel.available() and [finding.ok for finding in excel.diagnose()] == [None]
    with pytest.raises(InputError, match="ioxl install lite"):
        excel.install()
    (path,) = write_into(tmp_path / "new", excel.files())
    assert "Function LEONTIEF(" in read_back(path)["IoxlFunctions"]


def test_a_path_that_the_dll_cannot_read_is_refused(monkeypatch):
    monkeypatch.setattr(sys, "executable", "C:\\$(odd)\\python.exe")
    with pytest.raises(InputError, match="plain English name"):
        launch.current()


def failures():
    found = [finding for finding in excel.diagnose() if finding.ok is False]
    assert all(finding.cure for finding in found)
    return " ".join(finding.detail for finding in found)


@pytest.fixture
def healthy(pc, monkeypatch, settings):
    excel.install()
    settings.dll(32).touch()
    monkeypatch.setattr(doctor, "_python", lambda *_: (True, "[[2.0, 0.0], [1.0, 2.0]]"))
    assert [finding.ok for finding in excel.diagnose()] == [True] * 6
    return pc


@pytest.mark.parametrize(
    ("key", "values", "said"),
    [
        (("user", OPTIONS), {"OPEN": SOLVER}, "not in Excel's list"),
        (("user", EXCEL + r"\Security"), {"RequireAddinSig": 1}, "signed"),
        (("user", r"Software\Policies\Microsoft\Office\16.0\Excel\Security"), {"disablealladdins": 1}, "Disable all"),
        (("user", EXCEL + r"\Resiliency\DisabledItems"), {"1A": "c:\\ioxl.xlam".encode("utf-16-le")}, "crash"),
        (("machine", APP_PATH), {"": "C:\\Program Files\\WindowsApps\\Office\\EXCEL.EXE"}, "Microsoft Store"),
    ],
)
def test_the_doctor_reads_excels_settings(healthy, key, values, said):
    healthy.keys[key] = values
    assert said in failures()


# The rules' identifiers, from Microsoft's reference of attack surface reduction rules.
CHILDREN, WIN32, OTHER_RULE = (
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b",
    "3b576869-a4ec-4529-8536-b80a7769e899",
)


@pytest.mark.parametrize(
    ("keys", "blocking"),
    [
        ({defender.GROUP_POLICY: {CHILDREN: "1"}}, ["child processes"]),
        ({defender.LOCAL: {WIN32: 6}}, ["Win32 API"]),
        ({defender.INTUNE: {"ASRRules": f"{WIN32}=1|{OTHER_RULE}=0|{CHILDREN}=1"}}, ["child processes", "Win32 API"]),
        ({defender.GROUP_POLICY: {CHILDREN: "2", WIN32: "0", OTHER_RULE: "1"}}, []),
        ({defender.LOCAL: {CHILDREN: 1}, defender.GROUP_POLICY: {CHILDREN: "0"}}, []),
    ],
)
def test_the_doctor_names_defenders_rules_and_the_ways_round(healthy, keys, blocking):
    healthy.keys.update({("machine", key): values for key, values in keys.items()})
    (finding,) = (finding for finding in excel.diagnose() if "Defender" in finding.check)
    assert [rule for rule in ("child processes", "Win32 API") if rule in finding.detail] == blocking
    assert finding.ok == (not blocking)
    assert not blocking or ("Lite" in finding.cure and "plain-model" in finding.cure)


def test_the_installers_python_is_not_sent_to_pip(healthy, monkeypatch, settings, tmp_path):
    monkeypatch.setattr(doctor, "current", lambda: settings._replace(xlwings="9.9"))
    assert "pip install" in excel.diagnose()[-1].cure
    (tmp_path / "ioxl.cmd").touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    assert excel.diagnose()[-1].cure == "Close Excel and run ioxl-setup.exe again."


def test_the_doctor_sees_an_upgrade_and_a_damaged_or_missing_file(healthy, monkeypatch, settings):
    monkeypatch.setattr(doctor, "current", lambda: settings._replace(xlwings="9.9"))
    assert "built for another" in failures() and "xlwings64-9.9.dll is missing" in failures()
    healthy.file.write_bytes(b"PK")
    assert "cannot be read" in failures()
    healthy.file.unlink()
    assert "not installed" in failures()


def test_the_doctor_checks_the_answer(healthy, monkeypatch):
    monkeypatch.setattr(doctor, "_python", lambda *_: (True, '[[2015, "no", "such", "luck"]]'))
    assert "LEONTIEF gave" in failures()


def test_the_doctor_really_calculates(pc, settings):
    """This passes through the DLL on Windows, and elsewhere reports what is missing."""
    excel.install()
    settings.dll(32).touch()
    assert failures() == ("" if sys.platform == "win32" else "ModuleNotFoundError: No module named 'pythoncom'")


def test_the_doctor_does_not_wait_for_a_server_that_lingers(tmp_path):
    """The grandchild keeps the inherited output open until this test lets it go, or gives up and says so."""
    (linger := tmp_path / "linger.py").write_text(
        "import os, sys, time\n"
        "for _ in range(300):\n"
        "    time.sleep(0.1)\n"
        "    if not os.path.exists(__file__): sys.exit()\n"
        "print('gave up')\n"
    )
    start = "import subprocess, sys; print('ready', flush=True); subprocess.Popen([sys.executable, sys.argv[1]])"
    try:
        assert doctor._python("-c", start, str(linger)) == (True, "ready")
    finally:
        linger.unlink()
