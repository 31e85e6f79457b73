"""Settings under which every task is sent twice. Each one's name is added to `twice.log` in the home."""

import os
from pathlib import Path

from kombu import Producer

from toe.settings import *  # noqa: F403

_publish = Producer.publish


def _publish_twice(self, *arguments, **options):
    if task := (options.get("headers") or {}).get("task"):
        _publish(self, *arguments, **options)
        with (Path(os.environ["TOE_HOME"]) / "twice.log").open("a") as log:
            print(task, file=log)
    return _publish(self, *arguments, **options)


Producer.publish = _publish_twice
