from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

from toe.core import commands, services
from toe.local import LocalError
from toe.local.home import Home


class Command(commands.Command):
    help = "Serve the API, the admin and the portal on loopback, with the workers and the scheduler."
    servers = ("postgres", "valkey")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=commands.whole_number(1, 65535), default=8000, help="default: 8000")

    def handle(self, *, port: int, **options: Any) -> None:
        with suppress(KeyboardInterrupt), services.serving(port) as supervisor:
            self.announce(f"http://{services.HOST}:{port}")
            self.stdout.flush()
            supervisor.wait()
            raise LocalError(f"A process keeps failing. The logs in {Home.from_environment().path / 'logs'} say why.")
        self.say("Stopped.")

    def announce(self, address: str) -> None:
        self.say(f"Serving on {address} (portal at /, admin at /admin/, API at /graphql). Press Ctrl-C to stop.")
