"""A small process that runs programs, restarts one that dies, and stops them all when its lifeline ends.

A command that is killed outright cannot clean up, so the cleaning up is done from here. The lifeline is the
command's pipe to our standard input or, for a shared server, the users lock that `toe.local.servers` describes.
"""

import json
import os
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from toe.local.home import Home
from toe.local.programs import Program, remember

_POLL_SECONDS = 0.05
_QUICK_DEATHS_TO_GIVE_UP = 3


class Child:
    def __init__(self, home: Home, program: Program) -> None:
        self.home, self.program = home, program
        self.quick_deaths = 0
        self.start()

    def start(self) -> None:
        with self.home.log(self.program.name).open("ab") as log:
            self.process = subprocess.Popen(
                self.program.command,
                env=self.program.environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.started = time.monotonic()
        if self.program.niceness:
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self.process.pid, self.program.niceness)
                # Linux shares the processor between sessions first, and the program has one of its own.
                Path(f"/proc/{self.process.pid}/autogroup").write_text(str(self.program.niceness))
        if self.program.shared:
            remember(self.home, self.program, self.process.pid)

    def keep_alive(self) -> bool:
        if self.process.poll() is None:
            return True
        self.kill_group()
        self.quick_deaths = self.quick_deaths + 1 if time.monotonic() - self.started < 10 else 0
        if self.quick_deaths >= _QUICK_DEATHS_TO_GIVE_UP:
            return False
        time.sleep(0.5)
        self.start()
        return True

    def kill_group(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)


class Supervisor:
    def __init__(self, home: Home, programs: list[Program]) -> None:
        self.home, self.programs = home, programs
        self.children: list[Child] = []
        self.told_to_stop = False
        signal.signal(signal.SIGTERM, lambda *_: setattr(self, "told_to_stop", True))

    def start(self) -> None:
        for program in self.programs:
            self.children.append(Child(self.home, program))

    def goes_on(self) -> bool:
        return not self.told_to_stop and all(child.keep_alive() for child in self.children)

    def stop(self) -> None:
        children, self.children = self.children, []
        for child in children:
            child.process.send_signal(child.program.stop_signal)
        asked = time.monotonic()
        for child in children:
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(max(0, asked + child.program.patience - time.monotonic()))
            child.kill_group()
            child.process.wait()

    def follow_parent(self) -> None:
        self.start()
        while self.goes_on() and not select.select([sys.stdin], [], [], _POLL_SECONDS)[0]:
            pass

    def follow_users(self, life_lock: int) -> None:
        self.start()
        while self.goes_on():
            with self.home.lock("gate"):
                if not self.home.is_locked("users"):
                    self.stop()
                    os.close(life_lock)
                    return
            time.sleep(_POLL_SECONDS)


def main(home: str, listing: str, life_lock: str = "") -> None:
    supervisor = Supervisor(Home(Path(home)), [Program(**program) for program in json.loads(listing)])
    try:
        if life_lock:
            supervisor.follow_users(int(life_lock))
        else:
            supervisor.follow_parent()
    finally:
        supervisor.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
