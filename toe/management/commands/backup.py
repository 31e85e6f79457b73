import os
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils import timezone

from toe.core import backups, commands


class Command(commands.Command):
    help = "Write all data, documents included, to one file. It can run while the system is in use."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="a new file, such as toe-2025-03.zip")

    def handle(self, *, file: Path, **options: Any) -> None:
        if file.exists():
            raise CommandError(f"{file} exists already. Give the backup another name.")
        if not (file.parent.is_dir() and os.access(file.parent, os.W_OK)):
            raise CommandError(f"{file.parent} is no folder that you can write to.")
        # It gets its name only once it is whole, and only its owner can read it.
        with tempfile.NamedTemporaryFile(dir=file.parent, prefix=f".{file.name}.", delete=False) as partial:
            try:
                rows = backups.write(partial, at=timezone.now())
                partial.flush()
                os.fsync(partial.fileno())
                Path(partial.name).rename(file)
            finally:
                Path(partial.name).unlink(missing_ok=True)
        self.stdout.write(f"{file}: {rows:,} rows. It holds every party's secrets, so keep it as safe as the database.")
