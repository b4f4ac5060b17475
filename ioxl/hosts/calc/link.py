"""The pipe between LibreOffice and the worker. LibreOffice's Python runs this too: standard library only."""

import contextlib
import functools
import os
import pickle
import struct
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from typing import IO, Any

TIME_LIMIT = 600.0  # seconds for one formula, unless IOXL_TIME_LIMIT says otherwise
ERROR_CODES = {"#N/A": 32767, "#VALUE!": 519, "#DIV/0!": 532, "#NUM!": 503}

_PROTOCOL = 4  # the two sides are different versions of Python
_OFFICE_VARIABLES = ("PYTHON", "LD_LIBRARY_PATH", "DYLD_", "__PYVENV_LAUNCHER__")
_CURE = "Run ioxl doctor, or ioxl install calc again."


def cell_error(text: str) -> float:
    """Calc's form of an error cell: a NaN that carries the error's code."""
    return struct.unpack("<d", struct.pack("<Q", 0x7FF8000000000000 | ERROR_CODES[text]))[0]


def send(pipe: IO[bytes], message: Any) -> None:
    pickle.dump(message, pipe, _PROTOCOL)
    pipe.flush()


def _time_limit() -> float:
    try:
        seconds = float(os.environ.get("IOXL_TIME_LIMIT", ""))
    except ValueError:
        return TIME_LIMIT
    return min(seconds, threading.TIMEOUT_MAX) if seconds > 0 else TIME_LIMIT


def _error_row(message: str) -> Any:
    return ((cell_error("#VALUE!"), message[:255]),)


@functools.cache
def the_worker(*command: str) -> "Worker":
    """The formulas and the menu share one, so that ioxl is loaded once."""
    return Worker(command)


class Worker:
    """A process that is started on the first call, and again after it dies or overruns."""

    def __init__(self, command: Sequence[str]) -> None:
        self.command = list(command)
        self.process: Any = None
        self._log: Any = None
        self._lock = threading.Lock()

    def call(self, name: str, arguments: Sequence[Any]) -> Any:
        """The function's rows, or the error row."""
        with self._lock:
            # A worker that has served before may have died since, through no fault of this call.
            answer, failure = self._ask(name, arguments) if self.process else (None, "")
            if answer is None:
                answer, failure = self._ask(name, arguments)
            return answer or _error_row(f"{name}: ioxl's Python stopped ({failure}). {_CURE}")

    def stop(self) -> str:
        """End the worker, and say what its last words were."""
        process, self.process = self.process, None
        if process is None:
            return ""
        with contextlib.suppress(OSError):
            process.stdin.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(0.2)
        process.kill()
        process.wait()
        process.stdout.close()
        with self._log as log:
            log.seek(0)
            lines = log.read().decode("utf-8", "replace").strip().splitlines()
        return lines[-1][:120] if lines and process.returncode > 0 else "it may have run out of memory"

    def _ask(self, name: str, arguments: Sequence[Any]) -> tuple[Any, str]:
        if self.process is None:
            try:
                self._start()
            except OSError:
                return _error_row(f"ioxl's Python could not be started from {self.command[0][-140:]}. {_CURE}"), ""
        process, limit, overran = self.process, _time_limit(), threading.Event()

        def give_up() -> None:
            overran.set()
            process.kill()

        timer = threading.Timer(limit, give_up)
        timer.daemon = True
        timer.start()
        try:
            send(process.stdin, (name, arguments))
            return pickle.load(process.stdout), ""
        except MemoryError:
            self.stop()
            return _error_row(f"{name} ran out of memory. Close other programs, or use a smaller table."), ""
        except (OSError, EOFError, pickle.UnpicklingError):  # the last is an answer cut short
            failure = self.stop()
            if not overran.is_set():
                return None, failure
            cure = "Use a smaller table or fewer draws, or set IOXL_TIME_LIMIT to more seconds."
            return _error_row(f"{name} was stopped at the limit of {limit:g} seconds. {cure}"), ""
        finally:
            timer.cancel()

    def _start(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the worker
        self.process = subprocess.Popen(
            self.command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            # Not the office's folder, which is often the workbook's: Windows looks for programs and DLLs there.
            cwd=os.path.dirname(self.command[0]),
            env={name: value for name, value in os.environ.items() if not name.startswith(_OFFICE_VARIABLES)},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
