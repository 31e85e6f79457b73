from argparse import ArgumentParser
from dataclasses import fields
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils import timezone
from rich.progress import Progress

from toe.core import commands
from toe.core.actors import Actor, Door
from toe.tables.faults import FileRefusedError
from toe.tables.importing import Batch, files_in, import_files, left_out, sheets_in, with_options
from toe.tables.kinds import Source, import_kinds, named
from toe.tables.options import Options

_FAULTS_SHOWN = 50


class Command(commands.Command):
    help = "Import a folder, a workbook, or files of one kind. Either all of it is stored or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("what", metavar="FOLDER|WORKBOOK|KIND", help=f"the kinds: {', '.join(import_kinds())}")
        parser.add_argument("files", metavar="FILE", nargs="*", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="check and report, but store nothing")
        parser.add_argument("--reason", default="", help="why, for the history")
        for option in fields(Options):
            shown = "|".join(option.metadata["choices"]) or None
            parser.add_argument(f"--{option.name}", metavar=shown, help=option.metadata["help"])

    def handle(self, *, what: str, files: list[Path], dry_run: bool, reason: str, **options: Any) -> None:
        actor = Actor.at_terminal(Door.IMPORT, reason)
        try:
            batch = with_options(self._batch(what, files), Options.parse(options))
            with Progress(console=self.console, transient=True, disable=not self.console.is_terminal) as bar:
                task = bar.add_task("Importing", total=1)
                outcomes = import_files(
                    batch,
                    actor=actor,
                    at=timezone.now(),
                    dry_run=dry_run,
                    progress=lambda share: bar.update(task, completed=share),
                )
        except FileRefusedError as refusal:
            lines = [str(fault) for fault in refusal.file_faults[:_FAULTS_SHOWN]]
            if len(refusal.file_faults) > _FAULTS_SHOWN:
                lines.append(f"These are the first {_FAULTS_SHOWN} faults.")
            raise CommandError("\n".join([*lines, "Nothing was imported."])) from None
        for (_, source), outcome in zip(batch, outcomes, strict=True):
            self.stdout.write("\n  ".join([f"{source.name}: {outcome}", *outcome.notes]))
            for warning in outcome.warnings:
                self.say(f"Warning: {source.name}: {warning}")
        if dry_run:
            self.say("This was a dry run: nothing was stored.")

    def _batch(self, what: str, files: list[Path]) -> Batch:
        if files:
            kind = named(what, import_kinds())
            return [(kind, Source(path, str(path))) for path in files]
        path = Path(what)
        if not path.exists():
            raise CommandError(f"{what} is no folder or workbook. Give one, or a kind and files: metering a.csv")
        batch, others = files_in(path) if path.is_dir() else sheets_in(path, what)
        for name in others:
            self.say(f"Warning: {left_out(name)}")
        return batch
