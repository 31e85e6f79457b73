from typing import Any

from django.utils import timezone

from settlement.operations.upkeep import staleness_of
from settlement.queries import months
from toe.core import commands
from toe.market.time import day_of


class Command(commands.Command):
    help = "Show each month's latest run, its deadline, and why it is out of date."

    def handle(self, **options: Any) -> None:
        for state in months.states():
            latest = f"run {state.latest.number} ({state.latest.status})" if state.latest else "not settled"
            warning = ", and none are published" if state.is_urgent(day_of(timezone.now())) else ""
            self.stdout.write(f"{state.month}: {latest}. Totals are due by {state.deadline}{warning}.")
            for reason in staleness_of(state.latest).reasons if state.latest else ():
                self.stdout.write(f"  Out of date. {reason}")
