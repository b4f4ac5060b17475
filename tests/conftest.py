import gc
import io
import os
import signal
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import pytest

# Each core has a process of its own, and the tests make millions of cells that Python need not search for cycles.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")
gc.set_threshold(500_000)

# Whatever uses one of these is slow: LibreOffice, the offices' files, X-13, and processes of their own.
SLOW_FIXTURES = {"calc", "bare_calc", "reference", "census_program", "spawn", "windows"}


class Done(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def command(tmp_path, monkeypatch):
    """The command, in this process and in the test's own folder."""
    from ioxl.cli import main

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IOXL_DEBUG", "1")

    def run(*words):
        out, err = io.StringIO(), io.StringIO()
        handlers = {stop: signal.getsignal(stop) for stop in (signal.SIGINT, signal.SIGTERM)}
        with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as stopped:
            main([str(word) for word in words])
        for stop, handler in handlers.items():
            signal.signal(stop, handler)
        return Done(stopped.value.code or 0, out.getvalue(), err.getvalue())

    return run


@pytest.fixture(scope="session")
def reference():
    """The folder of offices' files and published answers, which may not be shipped."""
    folder = os.environ.get("IOXL_REFERENCE_DATA")
    if not folder or not Path(folder, "offices").is_dir():
        pytest.skip("needs the statistical offices' files: set IOXL_REFERENCE_DATA to their folder")
    return Path(folder)


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    """A headless LibreOffice with the add-in: see tests/hosts/calc/driver.py."""
    from tests.hosts.calc.driver import Calc, Unavailable

    try:
        started = Calc(tmp_path_factory.mktemp("calc"))
    except Unavailable as reason:
        pytest.skip(str(reason))
    with started:
        yield started


@pytest.fixture(scope="session")
def bare_calc(tmp_path_factory):
    """Recalculates a file in a LibreOffice that has no add-in, and returns the bytes that it saves."""
    from ioxl.hosts.calc import office, profile

    if office.find() is None:
        pytest.skip("needs LibreOffice")
    folder = tmp_path_factory.mktemp("bare")
    bare = profile.prepare(office.require(), folder / "profile", recalculate=True, add_in=False)
    return lambda path: bare.convert(path, "xlsx", "LibreOffice did not open it").read_bytes()


@pytest.hookimpl(tryfirst=True)  # before -m chooses
def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW_FIXTURES.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_a_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_a_skip((yield))


def _fail_a_skip(report):
    """CI provides everything and sets IOXL_NO_SKIPS, so a skip there is a test that silently stopped running."""
    if report.skipped and os.environ.get("IOXL_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped, which IOXL_NO_SKIPS forbids: {report.longrepr}"
    return report
