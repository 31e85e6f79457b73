"""The `toe` command: Django's management commands, with the servers they need running around them."""

import gc
import os
import signal
import sys
import traceback
from contextlib import ExitStack
from importlib.metadata import version
from types import FrameType
from typing import Any

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import ManagementUtility, get_commands, load_command_class
from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError, connections

from toe import environment
from toe.local import LocalError
from toe.local.home import Home
from toe.local.servers import embedded

_NEED_NO_SERVER = {"check", "collectstatic", "diffsettings", "findstatic"}
_MANAGE_THE_SCHEMA = {"migrate", "makemigrations", "showmigrations", "sqlmigrate", "dbshell", "backup", "restore"}
_OWN_SERVER = {"postgres": "DATABASE_URL", "valkey": "REDIS_URL"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "toe.settings")
    try:
        _run(["toe", *sys.argv[1:]])
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        sys.exit(130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except Exception as error:
        if "--traceback" in sys.argv:
            raise
        sys.exit(_sentence(error))


def _end_on_signals() -> None:
    """Call it after polars is imported, whose own handler would keep Ctrl-C from ending a wait."""
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if ending == signal.SIGINT or signal.getsignal(ending) != signal.SIG_IGN:  # Respect nohup.
            signal.signal(ending, _interrupt)


def _interrupt(number: int, frame: FrameType | None) -> None:
    raise KeyboardInterrupt


def _sentence(error: Exception) -> str:
    if isinstance(error, CommandError | LocalError | ImproperlyConfigured):
        return str(error)
    if isinstance(error, OperationalError):
        return f"The database cannot be used: {' '.join(str(error).split())}"
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename} cannot be used: {error.strerror}."
    summary = traceback.format_exception_only(error)[0].strip().splitlines()[0]
    return f"An unexpected error stopped the command ({summary}). Run it with --traceback to see where."


def _run(argv: list[str]) -> None:
    name = argv[1] if len(argv) > 1 else "help"
    if name in ("--version", "version"):
        return print(version("toe"))
    home = Home.from_environment()
    home.create()
    if not os.environ.get("TOE_SECRET_KEY") and not environment.flag("TOE_PRODUCTION"):
        os.environ["TOE_SECRET_KEY"] = home.secret_key()
    # Start-up makes many objects and no garbage, and looking for some takes a fifth of its time.
    gc.disable()
    django.setup()
    gc.freeze()
    gc.enable()
    _end_on_signals()
    if name in ("help", "--help", "-h") and len(argv) <= 2:
        return print(_overview())
    if name not in get_commands():
        return ManagementUtility(argv).execute()

    command: Any = load_command_class(get_commands()[name], name)
    command._called_from_command_line = True
    options = vars(command.create_parser("toe", name).parse_args(argv[2:]))
    servers = () if name in _NEED_NO_SERVER else getattr(command, "servers", ("postgres",))
    with ExitStack() as stack:
        if ours := [server for server in servers if not os.environ.get(_OWN_SERVER[server])]:
            stack.enter_context(embedded(home, *ours))
        stack.callback(connections.close_all)
        if "postgres" in servers and name not in _MANAGE_THE_SCHEMA:
            from toe.core import migrating

            migrating.prepare(may_upgrade="postgres" in ours)
        command.execute(*options.pop("args", ()), **options)


def _overview() -> str:
    from django.conf import settings

    ours: dict[str, BaseCommand] = {
        name: load_command_class(app, name) for name, app in sorted(get_commands().items()) if app in settings.TOE_APPS
    }
    lines = [f"  {name:<10} {command.help.split('. ')[0].rstrip('.')}" for name, command in ours.items()]
    return "\n".join(
        [
            "usage: toe COMMAND [options]\n",
            *lines,
            "\n`toe COMMAND --help` lists a command's options.",
            "Django's own commands work too, such as createsuperuser, migrate and shell.",
        ]
    )
