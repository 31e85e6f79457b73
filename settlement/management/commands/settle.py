from argparse import ArgumentParser
from typing import Any

from settlement.management.commands import publish
from settlement.management.waiting import settle_and_wait, summary
from toe.core import commands
from toe.market.time import Month


class Command(commands.Command):
    help = "Settle a month as a new run, and wait for it. Starts a worker if none is running."
    servers = ("postgres", "valkey")

    def add_arguments(self, parser: ArgumentParser) -> None:
        publish.add_arguments(parser)
        parser.add_argument("--publish", action="store_true", help="publish the run if it has no gaps")
        parser.add_argument("--full", action="store_true", help="also recalculate points for which nothing changed")

    def handle(self, *, month: Month, accept_gaps: bool, full: bool, **options: Any) -> None:
        run = settle_and_wait(month, self.console, recalculate_all=full)
        if options["publish"]:
            publish.publish(run, accept_gaps)
        self.stdout.write(summary(run))
