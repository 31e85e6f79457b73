"""Sending messages as an FSP's program does."""

from datetime import timedelta

from django.utils import timezone

from activation.operations import deadlines, justifications
from tests.support.market import A, at, iso, operation_text

T = "2025-03-19T17:00"
MINUTE = timedelta(minutes=1)


def message(kind, volumes=None, reference="A1", start=T, **more):
    points = [{"ean": ean, "mw": list(map(str, mw))} for ean, mw in (volumes or {A: [5, 5]}).items()]
    return {"reference": reference, "type": f"NOTIFICATION_{kind}", "start": iso(start), "points": points} | more


def send(market, *arguments, code="FSP-A", **options):
    return market.ask(code, operation_text("SendFspNotification"), input=message(*arguments, **options))


def codes(payload):
    return [error["code"] for error in payload["errors"]]


def sweep():
    deadlines.sweep(timezone.now())
    justifications.close_unanswered(timezone.now())


def activation(market, clock, start, kinds, volumes=None, final=None):
    """A quarter-hour's activation with the given notifications, swept once it is over."""
    t = at(start)
    for kind in kinds:
        clock(t + MINUTE * (-10, 0, 16)[kind])
        sent = (kind == 2 and final) or volumes or {A: [4]}
        assert codes(send(market, kind, sent, f"At {start}", start)) == []
    clock(t + 20 * MINUTE)
    sweep()
