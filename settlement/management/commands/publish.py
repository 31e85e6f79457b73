from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.utils import timezone

from settlement.management.waiting import summary
from settlement.models import Run
from settlement.operations import runs
from settlement.queries.runs import finished_run
from toe.core import commands
from toe.core.actors import Actor
from toe.core.faults import RefusedError
from toe.market.time import Month


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("month", metavar="YYYY-MM", type=commands.argument(Month.parse))
    parser.add_argument("--accept-gaps", action="store_true", help="publish even with unsettled or provisional lines")


def publish(run: Run, accept_gaps: bool) -> None:
    try:
        runs.publish(run, accept_gaps=accept_gaps, actor=Actor.at_terminal(), at=timezone.now())
    except RefusedError as refusal:
        if refusal.faults[0].field != "accept_gaps":
            raise
        raise CommandError(f"{refusal} To do so, run: toe publish {run.month} --accept-gaps") from None


class Command(commands.Command):
    help = "Publish a draft run, so that parties see it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_arguments(parser)
        commands.add_run_option(parser)

    def handle(self, *, month: Month, run: int | None, accept_gaps: bool, **options: Any) -> None:
        draft = finished_run(month, run)
        publish(draft, accept_gaps)
        self.stdout.write(summary(draft))
