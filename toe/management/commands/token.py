from argparse import ArgumentParser
from typing import Any

from django.utils import timezone

from toe.core import commands
from toe.core.actors import Actor
from toe.parties import queries
from toe.parties.operations import tokens


class Command(commands.Command):
    help = "Print a new API token for a party. Only its hash is kept, so it cannot be shown again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", metavar="CODE", help="the party's code")
        parser.add_argument("--name", default="Command line", help="what the token is for")
        parser.add_argument("--read-only", action="store_true", help="refuse its mutations")
        days = commands.whole_number(1, tokens.LONGEST_TOKEN_DAYS)
        parser.add_argument("--days", type=days, default=tokens.TOKEN_DAYS, help="its life; default: %(default)s")

    def handle(self, *, code: str, name: str, read_only: bool, days: int, **options: Any) -> None:
        party = queries.party_with_code(code)
        _, secret = tokens.issue_token(
            party, name=name, read_only=read_only, days=days, actor=Actor.at_terminal(), at=timezone.now()
        )
        self.stdout.write(secret)
