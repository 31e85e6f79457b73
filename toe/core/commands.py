"""The base of our management commands."""

import argparse
from collections.abc import Callable
from typing import Any, TypeVar

from django.core.management.base import BaseCommand, CommandError
from rich.console import Console

from toe.core.faults import RefusedError
from toe.market.values import InvalidValueError, parse_whole_number

T = TypeVar("T")

_DJANGO_OPTIONS = {"--version", "--verbosity", "--settings", "--pythonpath", "--no-color", "--force-color"}


def argument(parse: Callable[[str], T]) -> Callable[[str], T]:
    """Makes an argparse type of a function from `toe.market`."""

    def convert(text: str) -> T:
        try:
            return parse(text)
        except InvalidValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def whole_number(lowest: int, highest: int) -> Callable[[str], int]:
    return argument(lambda text: parse_whole_number(text, lowest, highest))


def add_run_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--run", type=whole_number(1, 1_000_000), metavar="N", help="default: the month's latest")


class Command(BaseCommand):
    """Results go to standard output, messages to standard error, and a refusal is a sentence."""

    requires_system_checks: list[str] = []
    suppressed_base_arguments = _DJANGO_OPTIONS
    #: The servers that the command needs, of `postgres` and `valkey`.
    servers: tuple[str, ...] = ("postgres",)

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except (RefusedError, InvalidValueError) as error:
            raise CommandError(str(error)) from error

    @property
    def console(self) -> Console:
        return Console(file=self.stderr._out, markup=False, highlight=False, soft_wrap=True)

    def say(self, message: str) -> None:
        self.stderr.write(message, style_func=str)
