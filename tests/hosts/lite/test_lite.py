"""The files for xlwings Lite, run in a Python of their own with a stand-in for Lite's decorators."""

import sys
from pathlib import Path

import pytest

import ioxl
from ioxl.errors import InputError
from ioxl.functions import definitions
from ioxl.hosts import lite
from ioxl.hosts.lite import bundle
from ioxl.saving import write_into
from tests.hosts.excel.cases import FLOWS, INVERSE, OUTPUT, close
from tests.hosts.lite.process import HERE, Lite

pytestmark = pytest.mark.slow

NAMES = [name for name in definitions() if name != "EXTRACT"]
# Evaluates each line of its input. ioxl's dependencies that requirements.txt does not list cannot be imported.
LOOP = """
import json, sys
sys.path[0] = sys.argv[1]
sys.modules.update(dict.fromkeys(["click", "rich", "xlsxwriter", "pyopenvba", "python_calamine", "openpyxl"]))
from stand_in import *
main = open("main.py").read()
load(main)
for line in sys.stdin:
    print(json.dumps(eval(line)), flush=True)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return written(tmp_path_factory.mktemp("lite"))


def written(folder):
    return write_into(folder, lite.files())[0].parent


def started(folder):
    return Lite([sys.executable, "-c", LOOP, HERE], folder)


@pytest.fixture(scope="module")
def running(folder):
    with started(folder) as process:
        yield process


def test_main_py_is_far_below_the_size_at_which_saving_it_is_reported_to_fail(folder):
    assert (folder / "main.py").stat().st_size < 500_000


def test_every_function_is_there_with_its_help(running):
    found = running.ask("{n: [f.__doc__, {a: o['doc'] for a, o in f.options.items()}] for n, f in FUNCTIONS.items()}")
    wanted = {name: definitions()[name] for name in NAMES}
    assert found == {name: [own.summary, {p.name: p.help for p in own.parameters}] for name, own in wanted.items()}


def test_blanks_that_arrive_as_zeros_are_restored(running):
    padded = [[0, "A", "B", 0], ["A", 0.15, 0.25, 0], ["B", 0.2, 0.05, 0], [0, 0, 0, 0]]
    assert running.call("LEONTIEF", padded) == close([["", "A", "B"], ["A", *INVERSE[0]], ["B", *INVERSE[1]]])


def test_errors_and_single_cells(running):
    assert running.call("LEONTIEF", 0.5) == [[2.0]]
    ((first, said),) = running.call("LEONTIEF", [[150, "#N/A"], [200, 100]], OUTPUT)
    assert first == "#VALUE!" and "#N/A" in said


def test_it_runs_its_own_copy_and_unpacks_it_once(running):
    assert running.call("LEONTIEF", FLOWS, OUTPUT) == close(INVERSE)
    place = running.ask("sys.modules['ioxl'].__file__")
    assert place != ioxl.__file__
    assert running.ask("[load(main), call('LEONTIEF', 0.5), sys.modules['ioxl'].__file__]") == [None, [[2.0]], place]


def test_a_file_pasted_in_part_says_so(folder, tmp_path):
    text = (folder / "main.py").read_text()
    (tmp_path / "main.py").write_text(text[:-5000] + '"""')
    with started(tmp_path) as process:
        assert "main.py is incomplete" in process.call("LEONTIEF", 0.5)[0][1]


def test_a_missing_library_is_asked_for(folder):
    with started(folder) as process:
        process.ask("sys.modules.update(numpy=None)")
        assert "ioxl needs numpy. Add the lines of its requirements.txt" in process.call("LEONTIEF", 0.5)[0][1]


def without(left_out, monkeypatch, folder):
    """The files, built wrongly."""
    monkeypatch.setattr(bundle, "_LEFT_OUT", bundle._LEFT_OUT | {left_out})
    return written(folder)


def test_a_missing_part_of_ioxl_is_not_blamed_on_the_user(monkeypatch, tmp_path):
    with started(without("registry", monkeypatch, tmp_path)) as process:
        assert "cannot load ioxl.registry. This is a fault in ioxl" in process.call("LEONTIEF", 0.5)[0][1]


def test_the_check_of_imports_sees_a_part_or_a_library_that_is_missing(monkeypatch, tmp_path):
    with started(without("economy", monkeypatch, tmp_path)) as process:
        process.ask("[sys.modules.update(statsmodels=None), call('LEONTIEF', 0.5)]")
        failures = process.ask("__import__('imports').unmet(sys.modules['ioxl'].__path__[0])")
    assert {".".join(name.split(".")[: 1 + name.startswith("ioxl")]) for name in failures} == {
        "ioxl.economy",
        "statsmodels",
    }


def test_install_doctor_and_uninstall(monkeypatch, tmp_path):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    assert [finding.ok for finding in lite.diagnose()] == [None]
    assert str(tmp_path / "ioxl-lite") in lite.install()
    assert [finding.ok for finding in lite.diagnose()] == [True]
    monkeypatch.setattr(ioxl, "__version__", "99")
    assert [finding.ok for finding in lite.diagnose()] == [False]
    lite.install()
    assert [finding.ok for finding in lite.diagnose()] == [True]
    assert "Removed" in lite.uninstall() and list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["main.py", "requirements.txt"])
def test_the_users_own_file_is_kept(tmp_path, name, monkeypatch):
    monkeypatch.setattr(lite, "_installed", lambda: tmp_path)
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="not written by ioxl"):
        lite.install()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
