from typing import Any

from toe.core import commands


class Command(commands.Command):
    help = "Print the GraphQL schema."
    servers = ()

    def handle(self, **options: Any) -> None:
        from toe.schema import schema

        self.stdout.write(schema.as_str())
