import json
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.utils import timezone

from settlement.demo import loading
from settlement.management.commands.publish import publish
from settlement.management.waiting import settle_and_wait, summary
from settlement.queries import runs
from toe.core import services
from toe.management.commands import up
from toe.market.time import Month, day_of


class Command(up.Command):
    help = "Load a simulated market, settle and publish last month, and serve it."

    def handle(self, *, port: int, **options: Any) -> None:
        if settings.PRODUCTION:
            raise CommandError("The demo adds simulated parties and logins, so it does not run in production.")
        services.require_free_port(port)
        now = timezone.now()
        month = Month.of(day_of(now)).plus(-1)
        self.say("Loading a simulated market.")
        loading.load(month, now)
        self.access = loading.grant_access(now)
        if published := runs.latest_published(month.first_day, month.last_day):
            self.run = published[0]
        else:
            self.say(f"Settling {month}.")
            self.run = settle_and_wait(month, self.console)
            publish(self.run, accept_gaps=True)
        super().handle(port=port, **options)

    def announce(self, address: str) -> None:
        month, access = self.run.month, self.access
        days = f'firstDay: "{month.first_day}", lastDay: "{month.last_day}"'
        fields = "edges { node { supplier { code } start upMw downMw } }"
        query = f"{{ transferVolumes({days}, first: 3) {{ {fields} }} }}"
        lines = [
            "All companies, sites and figures of this demo are simulated.",
            summary(self.run),
            f"\nLogins at {address}/, all with the password {access.password}",
            *(f"  {name:<10} {role}" for name, role in access.logins.items()),
            "\nTokens",
            *(f"  {code:<10} {secret}" for code, secret in access.tokens.items()),
            "\nAsk as FSP-A",
            f"  curl -s {address}/graphql -H 'Authorization: Bearer {access.tokens['FSP-A']}' "
            f"-H 'Content-Type: application/json' -d '{json.dumps({'query': query})}'\n",
        ]
        self.stdout.write("\n".join(lines))
        super().announce(address)
