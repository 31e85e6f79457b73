from argparse import ArgumentParser
from itertools import islice
from typing import Any

from django.core.management.base import CommandError

from settlement.queries import runs, verification
from toe.core import commands
from toe.market.time import Month
from toe.market.values import counted

_SHOWN = 50


class Command(commands.Command):
    help = "Recalculate a run from its recorded inputs, and fail on any difference."

    def add_arguments(self, parser: ArgumentParser) -> None:
        which = parser.add_mutually_exclusive_group(required=True)
        which.add_argument("month", nargs="?", metavar="YYYY-MM", type=commands.argument(Month.parse))
        which.add_argument("--all", action="store_true", help="every draft and published run of every month")
        commands.add_run_option(parser)

    def handle(self, *, month: Month | None, run: int | None, **options: Any) -> None:
        if run and not month:
            raise CommandError("--run needs a month.")
        chosen = [runs.finished_run(month, run)] if month else runs.finished().order_by("first_day", "number")
        if not chosen:
            self.say("There is no run to verify.")
        failures = []
        for one in chosen:
            if differences := list(islice(verification.differences(one), _SHOWN)):
                failures += [*differences, f"{one} does not follow from its recorded inputs."]
            else:
                deliveries = counted(one.counts.get("deliveries", 0), "delivery", "deliveries")
                self.stdout.write(f"{one} verified: {deliveries} and all totals agree.")
        if failures:
            raise CommandError("\n".join(failures))
