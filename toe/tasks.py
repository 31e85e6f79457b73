from toe.core import health
from toe.core.jobs import app, every


@app.task
def pulse() -> None:
    health.note_pulse()


every(1, pulse, expires=5)
