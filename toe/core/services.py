"""The product's own long-running processes: the web server, the workers and the scheduler."""

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from subprocess import Popen

from django.conf import settings

from toe.core import health, scratch
from toe.core.jobs import LIVE_THREADS, Queue
from toe.local import LocalError
from toe.local.home import Home
from toe.local.programs import Program, python_module, running, wait_until

HOST = "127.0.0.1"


def _celery(*arguments: str) -> list[str]:
    return python_module("celery", "--app=toe.core.jobs", "--quiet", *arguments)


def worker(queue: Queue) -> Program:
    options = [f"--queues={queue}", f"--hostname={queue}-{os.getpid()}@%h", "--without-mingle", "--without-gossip"]
    if queue is Queue.SETTLEMENT:
        options.append(f"--concurrency={settings.SETTLEMENT_PROCESSES}")
    else:
        options += ["--pool=threads", f"--concurrency={LIVE_THREADS}"]
    # On a shared machine, messages against a deadline go before a run.
    niceness = 10 if queue is Queue.SETTLEMENT else 0
    return Program(f"worker-{queue}", _celery("worker", *options, "--without-heartbeat"), niceness=niceness)


def scheduler() -> Program:
    return Program("scheduler", _celery("beat", "--scheduler=celery.beat:Scheduler"))


def web(address: str) -> Program:
    options = [f"--bind={address}", "--workers=2", "--threads=160", "--preload", "--graceful-timeout=3"]
    return Program("web", python_module("gunicorn", *options, "--no-control-socket", "toe.wsgi"))


def require_free_port(port: int) -> None:
    with socket.socket() as listener:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            listener.bind((HOST, port))
        except OSError as error:
            raise LocalError(f"Port {port} cannot be used ({error.strerror}). Choose another with --port.") from None


def require_broker() -> None:
    if not scratch.answers():
        raise LocalError("The Redis server cannot be reached. Check REDIS_URL.")


def _listens(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex((HOST, port)) == 0


@contextmanager
def serving(port: int) -> Iterator[Popen[bytes]]:
    """Run everything inside the block, which starts once the web server listens and the scheduler works."""
    require_free_port(port)
    require_broker()
    home = Home.from_environment()
    with running(home, [web(f"{HOST}:{port}"), *map(worker, Queue), scheduler()]) as supervisor:
        for what, ready in (("The web server", partial(_listens, port)), ("The scheduler", health.scheduler_works)):
            wait_until(ready, alive=lambda: supervisor.poll() is None, what=what, home=home)
        yield supervisor
