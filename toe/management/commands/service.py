import json
import os
import socket
import urllib.error
import urllib.request
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from toe.core import commands, health, jobs, migrating, services
from toe.core.jobs import Queue


class Command(commands.Command):
    help = "Be one of the processes of `toe up`, for a container or an init system. It needs your own servers."
    servers = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", choices=["web", *(queue.value for queue in Queue), "scheduler"])
        parser.add_argument("--check", action="store_true", help="only find out whether it works on this machine")

    def handle(self, *, name: str, check: bool, **options: Any) -> None:
        if not (os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL")):
            raise CommandError("Set DATABASE_URL and REDIS_URL, or use toe up for the embedded servers.")
        address = os.environ.get("TOE_BIND") or f"{services.HOST}:8000"
        if check:
            if not _works(name, address):
                raise CommandError(f"The {name} service does not work.")
            return
        migrating.prepare(may_upgrade=False)
        others = {"web": services.web(address), "scheduler": services.scheduler()}
        program = others[name] if name in others else services.worker(Queue(name))
        os.nice(program.niceness)
        os.execvpe(program.command[0], program.command, program.environment)


def _works(name: str, address: str) -> bool:
    if name == "scheduler":
        return health.scheduler_works()
    if name != "web":
        services.require_broker()
        return jobs.has_worker(Queue(name), socket.gethostname())
    # With its database it takes notifications, so it should stay in service whatever else is down.
    url = f"http://{address.replace('0.0.0.0', services.HOST)}/health"
    try:
        answer = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=10)
    except urllib.error.HTTPError as error:
        answer = error
    except OSError:
        return False
    return json.load(answer)["database"] == "ok"
