"""Measures one size of market in the `TOE_HOME` that it is given, and prints the figures as JSON."""

import json
import os
import sys
import time

import django

from toe.local.home import Home
from toe.local.servers import embedded


def main(points, *parts):
    home = Home.from_environment()
    with embedded(home, "postgres", "valkey"):
        os.environ.update(DJANGO_SETTINGS_MODULE="toe.settings", TOE_SECRET_KEY=home.secret_key())
        django.setup()
        from django.core.management import call_command

        from tests.bench import importing, serving, settling, workload

        def load(points):
            call_command("migrate", verbosity=0, skip_checks=True)
            workload.load(points, home.path)
            return {}

        steps = {
            "load": load,
            "settling": settling.measure,
            "serving": serving.measure,
            "importing": lambda n: importing.measure(n, home.path),
        }
        found = {}
        for name in parts:
            started = time.monotonic()
            found |= steps[name](points)
            print(f"{points:,} points, {name}: {time.monotonic() - started:.0f} s", file=sys.stderr)
        print(json.dumps(found))


if __name__ == "__main__":
    main(int(sys.argv[1]), *sys.argv[2:])
