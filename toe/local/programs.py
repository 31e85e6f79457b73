"""Running other programs for as long as they are needed, and no longer."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass

import psutil

from toe.local import LocalError
from toe.local.home import Home

# Each chunk of a run allocates and frees some tens of megabytes, in the worker and in PostgreSQL. Left to
# itself, glibc hands them back to the system every time, and has to fault them in again.
_KEEP_FREED_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 * 2**20), "MALLOC_TRIM_THRESHOLD_": str(256 * 2**20)}


@dataclass(frozen=True)
class Program:
    name: str
    command: list[str]
    stop_signal: int = signal.SIGTERM
    #: Seconds between being asked to stop and being killed.
    patience: float = 5
    #: One instance serves every command of the home.
    shared: bool = False
    #: From 0 to 19: how readily it leaves the processor to others.
    niceness: int = 0

    @property
    def environment(self) -> dict[str, str]:
        return _KEEP_FREED_MEMORY | os.environ


def python_module(module: str, *arguments: str) -> list[str]:
    # -P: a folder named like one of our packages in the working directory must not be imported.
    return [sys.executable, "-P", "-m", module, *arguments]


def remember(home: Home, program: Program, pid: int) -> None:
    with suppress(psutil.Error):
        (home.path / "locks" / f"{program.name}.pid").write_text(f"{pid} {psutil.Process(pid).create_time()}")


def stop_orphan(home: Home, program: Program) -> None:
    """A server outlives a supervisor that was killed. Its start time tells it from a reused process id."""
    with suppress(FileNotFoundError, ValueError, psutil.Error):
        pid, created = (home.path / "locks" / f"{program.name}.pid").read_text().split()
        process = psutil.Process(int(pid))
        if abs(process.create_time() - float(created)) < 1:
            process.send_signal(program.stop_signal)
            deadline = time.monotonic() + program.patience
            while process.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
                time.sleep(0.03)


def start_supervisor(home: Home, programs: Sequence[Program], *life_lock: int) -> subprocess.Popen[bytes]:
    """Start `toe.local.supervisor`, out of reach of the terminal's signals."""
    listing = json.dumps([asdict(program) for program in programs])
    with home.log("supervisor").open("ab") as log:
        return subprocess.Popen(
            python_module("toe.local.supervisor", str(home.path), listing, *map(str, life_lock)),
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            pass_fds=life_lock,
            start_new_session=True,
        )


@contextmanager
def running(home: Home, programs: Sequence[Program]) -> Iterator[subprocess.Popen[bytes]]:
    """Keep programs running inside the block. They also stop if this process is killed."""
    supervisor = start_supervisor(home, programs)
    try:
        yield supervisor
    finally:
        supervisor.communicate()


def wait_until(ready: Callable[[], bool], *, alive: Callable[[], bool], what: str, home: Home) -> None:
    deadline = time.monotonic() + 300
    while not ready():
        if not alive() or time.monotonic() > deadline:
            raise LocalError(f"{what} did not start. The logs in {home.path / 'logs'} say why.")
        time.sleep(0.03)
