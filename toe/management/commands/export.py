import sys
from argparse import ArgumentParser
from itertools import chain, islice
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from toe.core import commands
from toe.core.database import snapshot
from toe.market.time import Month
from toe.parties.queries import party_with_code
from toe.tables.kinds import Selection, export_kinds, named
from toe.tables.writing import WRITERS


class Command(commands.Command):
    help = "Export one kind of table. Results come from the month's latest run unless you name another."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", metavar="KIND", help=", ".join(export_kinds()))
        parser.add_argument("--month", type=commands.argument(Month.parse), metavar="YYYY-MM")
        commands.add_run_option(parser)
        parser.add_argument("--party", metavar="CODE", help="only what this party may see")
        parser.add_argument("--format", choices=list(WRITERS), help="default: the ending of FILE, or csv")
        parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: standard output")

    def handle(self, *, output: Path | None, **options: Any) -> None:
        kind = named(options["kind"], export_kinds())
        ending = output.suffix.lower().lstrip(".") if output else ""
        form = options["format"] or (ending if ending in WRITERS else "csv")
        if form == "xlsx" and not output and sys.stdout.isatty():
            raise CommandError("A workbook cannot be shown in a terminal. Give a file with -o.")
        if options["run"] and not kind.of_a_run:
            raise CommandError(f"{kind.name} does not come from a settlement run. Leave out --run.")
        with snapshot():
            party = party_with_code(options["party"]) if options["party"] is not None else None
            rows = iter(kind.rows(Selection(options["month"], options["run"], party, self.say)))
            # Any refusal comes with the first row, before a file of the same name is overwritten.
            rows = chain(list(islice(rows, 1)), rows)
            if output:
                with output.open("wb") as file:
                    WRITERS[form](file, kind.columns, rows)
            else:
                WRITERS[form](sys.stdout.buffer, kind.columns, rows)
