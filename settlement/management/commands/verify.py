from argparse import ArgumentParser
from itertools import islice
from typing import Any

from django.core.management.base import CommandError

from settlement.queries import runs, verification
from toe.core import commands
from toe.market.time import Month

_SHOWN = 50


class Command(commands.Command):
    help = "Recalculate a run from its recorded inputs, and fail on any difference."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("month", metavar="YYYY-MM", type=commands.argument(Month.parse))
        commands.add_run_option(parser)

    def handle(self, *, month: Month, run: int | None, **options: Any) -> None:
        found = runs.finished_run(month, run)
        if differences := list(islice(verification.differences(found), _SHOWN)):
            raise CommandError("\n".join([*differences, f"{found} does not follow from its recorded inputs."]))
        self.stdout.write(f"{found} verified: {found.counts.get('deliveries', 0):,} deliveries and all totals agree.")
