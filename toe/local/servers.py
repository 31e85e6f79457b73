"""Sharing the embedded servers between commands: the first starts them, and they stop after the last.

Three file locks do the counting, because the system releases them however a process ends:

- `users`, shared, is held by every command that uses the servers;
- `postgres` and `valkey` are held by the supervisor of that server for as long as it lives;
- `gate` lets one process at a time join, leave or stop.
"""

import fcntl
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from toe.local import postgres, valkey
from toe.local.home import Home
from toe.local.programs import Program, start_supervisor, stop_orphan, wait_until

_SERVERS: dict[str, tuple[Callable[[Home], Program], Callable[[Home], bool]]] = {
    "postgres": (postgres.program, postgres.is_ready),
    "valkey": (valkey.program, valkey.is_ready),
}


@contextmanager
def embedded(home: Home, *names: str) -> Iterator[None]:
    """Have the named servers, `postgres` or `valkey`, ready inside the block."""
    home.create()
    started: list[subprocess.Popen[bytes]] = []
    users = home.lock_file("users")
    try:
        with home.lock("gate"):
            fcntl.flock(users, fcntl.LOCK_SH)
            for name in names:
                if not home.is_locked(name):
                    program = _SERVERS[name][0](home)
                    stop_orphan(home, program)
                    with home.lock(name) as life:
                        started.append(start_supervisor(home, [program], life.fileno()))
        for name in names:
            ready, alive = partial(_SERVERS[name][1], home), partial(home.is_locked, name)
            wait_until(ready, alive=alive, what=f"The embedded {name} server", home=home)
        yield
    finally:
        users.close()
        _wait_for_stop(home, started)


def _wait_for_stop(home: Home, started: list[subprocess.Popen[bytes]]) -> None:
    """Return when the servers have stopped, or at once if another command still uses them."""
    while True:
        with home.lock("gate"):
            if home.is_locked("users"):
                return
            if not any(home.is_locked(name) for name in _SERVERS):
                break
        time.sleep(0.02)
    for supervisor in started:
        supervisor.communicate()
