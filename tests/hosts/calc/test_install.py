"""Installing into a real LibreOffice whose settings are kept in a temporary folder."""

import ast
import sys
import types
import zipfile
from pathlib import Path

import pytest

from ioxl.errors import InputError
from ioxl.hosts import calc as host
from ioxl.hosts.calc import extension, office, worker
from ioxl.saving import write_into


@pytest.fixture
def own_settings(calc, tmp_path, monkeypatch):
    for name, value in office.locations(tmp_path / "Ana Žužić").items():
        monkeypatch.setenv(name, value)


def states():
    return {finding.check: finding.ok for finding in host.diagnose() if finding.check != "Starting Calc"}


def fake_office(folder, suffix="", version="25.2.3.2"):
    folder.mkdir(parents=True)
    for program in ("soffice", "unopkg"):
        (folder / f"{program}{suffix}").write_text(f"#!/bin/sh\necho LibreOffice {version} 520\n")
        (folder / f"{program}{suffix}").chmod(0o755)
    return folder


def test_install_doctor_and_uninstall(own_settings, monkeypatch):
    assert states() == {"LibreOffice": True, "Calc add-in": False}
    assert "right answer" in host.install()
    assert states() == {"LibreOffice": True, "Calc add-in": True, "Formula in Calc": True}
    with monkeypatch.context() as moved:
        moved.setattr(worker, "command", lambda *_: ["/no/such/python"])
        with pytest.raises(InputError, match="could not be started from /no/such/python"):
            host.install()
    assert states() == {"LibreOffice": True, "Calc add-in": False, "Formula in Calc": False}
    assert host.uninstall().startswith("Removed")
    assert "not installed" in host.uninstall()


def test_the_extension_is_the_same_each_time_and_needs_only_the_standard_library(tmp_path):
    [path] = write_into(tmp_path / "new", host.files())
    assert path.read_bytes() == extension.files()[path.name]
    with zipfile.ZipFile(path) as parts:
        allowed = {*sys.stdlib_module_names, "uno", "unohelper", "com", "org", "ioxl_calc"}
        for name in (name for name in parts.namelist() if name.endswith(".py")):
            nodes = list(ast.walk(ast.parse(parts.read(name), feature_version=(3, 9))))
            imported = [node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level]
            imported += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
            assert {name.split(".")[0] for name in imported} <= allowed


def test_without_libreoffice_each_step_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("IOXL_SOFFICE", str(tmp_path / "soffice"))
    assert not host.available()
    assert states() == {"LibreOffice": None}
    assert "not installed" in host.uninstall()
    with pytest.raises(InputError, match=r"not found.*libreoffice\.org"):
        host.install()


def test_a_virtual_environment_on_the_path_is_kept_from_libreoffice_and_warned_of(tmp_path, monkeypatch):
    monkeypatch.setattr(office, "sys", types.SimpleNamespace(platform="linux"))
    found = office.Office(tmp_path / "program")
    (tmp_path / "python3").touch(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:/usr/bin")
    assert found.minds_this_terminal()
    monkeypatch.setenv("PATH", office.environment()["PATH"])
    assert not found.minds_this_terminal()


def test_an_old_libreoffice_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("IOXL_SOFFICE", str(fake_office(tmp_path / "program", version="7.4.7.2") / "soffice"))
    assert states() == {"LibreOffice": False}
    with pytest.raises(InputError, match=r"7\.4\.7 .* too old"):
        host.install()


@pytest.mark.parametrize("registered", [True, False])
def test_libreoffice_is_found_on_windows(tmp_path, monkeypatch, registered):
    folder = fake_office(tmp_path / ("Elsewhere" if registered else "LibreOffice") / "program", ".com")

    def query(hive, key):
        if not registered or (hive, key) != ("machine", r"SOFTWARE\LibreOffice\UNO\InstallPath"):
            raise FileNotFoundError
        return str(folder)

    registry = types.SimpleNamespace(HKEY_CURRENT_USER="user", HKEY_LOCAL_MACHINE="machine", QueryValue=query)
    monkeypatch.setitem(sys.modules, "winreg", registry)
    monkeypatch.setattr(office, "sys", types.SimpleNamespace(platform="win32"))
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    monkeypatch.delenv("IOXL_SOFFICE", raising=False)
    assert office.find().command("unopkg", "list") == [str(folder / "unopkg.com"), "list"]
    assert not office.scope()


def test_libreoffice_is_found_on_a_mac(tmp_path, monkeypatch):
    folder = fake_office(tmp_path / "Applications/LibreOffice.app/Contents/MacOS")
    monkeypatch.setattr(office, "sys", types.SimpleNamespace(platform="darwin"))
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("IOXL_SOFFICE", raising=False)
    assert office.find().folder in (folder, Path("/Applications/LibreOffice.app/Contents/MacOS"))
