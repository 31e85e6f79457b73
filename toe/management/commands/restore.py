from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from toe.core import backups, commands


class Command(commands.Command):
    help = "Load a backup into a database without data, embedded or your own."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="a file from toe backup")

    def handle(self, *, file: Path, **options: Any) -> None:
        with file.open("rb") as backup:
            rows = backups.restore(backup)
        self.stdout.write(f"{rows:,} rows restored. Check the runs with: toe verify --all")
