"""Notifications, pages and webhooks over HTTP, against `toe up`."""

import json
import statistics
import subprocess
import time
import urllib.request
from datetime import UTC, datetime, timedelta

import numpy as np
from django.contrib import admin
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from activation.models import Deadline, Duty, Notification
from registration.models import PoolEntry, RuleParameter
from registration.operations import register
from settlement.models import Run
from tests.bench import workload
from tests.support.installation import TOE, Installation, eventually
from tests.support.market import iso, nodes, operation_text
from tests.support.receiver import Receiver
from tests.support.threads import at_once
from toe.local.home import Home
from toe.market.time import DAY, QUARTER, day_of, day_start
from toe.parties.models import Party, User
from toe.parties.operations.tokens import issue_token

_MARCH = {"firstDay": "2025-03-01", "lastDay": "2025-03-31"}
_SEND = operation_text("SendFspNotification")


def timed(job, times=5):
    """The median, after one go to warm up."""
    spent = []
    for attempt in range(times + 1):
        started = time.perf_counter()
        job(attempt)
        spent.append(time.perf_counter() - started)
    return statistics.median(spent[1:])


def token(code):
    return issue_token(Party.objects.get(code=code), name="Benchmark", actor=workload.ACTOR, at=timezone.now())[1]


def _pages(server):
    supplier, fsp = token("SUP-0"), token("FSP-0")
    found = {
        "A supplier's transfer volumes, a page of 1,000": timed(
            lambda _: server.ask(supplier, operation_text("TransferVolumes"), **_MARCH)
        ),
        "A supplier's statement for the month": timed(
            lambda _: server.request("/statements/2025-03.csv", token=supplier)
        ),
        "A page of 100 deliveries": timed(lambda _: nodes(server.ask(fsp, operation_text("Deliveries"), **_MARCH))[99]),
        "A page of 100 pool entries": timed(
            lambda _: nodes(server.ask(fsp, operation_text("Pool"), on="2025-03-01"))[99]
        ),
    }
    client = Client()
    client.force_login(User.objects.create_superuser("benchmark"), "django.contrib.auth.backends.ModelBackend")
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    opener.addheaders = [("Cookie", f"sessionid={client.cookies['sessionid'].value}")]
    admin.autodiscover()
    paths = {
        model._meta.label: reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
        for model in admin.site._registry
    }
    search = "/admin/autocomplete/?app_label=registration&model_name=supply&field_name=point&term="
    paths |= {"search by name": f"{search}Site+9876", "search by EAN": f"{search}{workload.eans(10)[-1]}"}
    for name, path in paths.items():
        found[f"Admin: {name}"] = timed(lambda _, path=path: opener.open(server.address + path).read(), 3)
    found["The admin's home page"] = timed(lambda _: opener.open(server.address + "/admin/").read(), 3)
    return found


def _message(eans, start, quarters, name, random):
    points = [{"ean": ean, "mw": [f"{mw:.3f}" for mw in random.uniform(0, 0.4, quarters)]} for ean in eans]
    sent = {"idempotencyKey": name, "reference": name, "type": "NOTIFICATION_0", "start": iso(start), "points": points}
    return json.dumps({"query": _SEND, "variables": {"input": sent}}).encode()


def _send(server, secret, body):
    started = time.perf_counter()
    status, answer = server.request("/graphql", body, secret)
    assert (status, json.loads(answer)["data"]["sendFspNotification"]["errors"]) == (200, []), answer
    return time.perf_counter() - started


def _notifications(server, points):
    """For periods some hours ahead, with the window of notification 0 opened to a day, so that nothing waits for the clock."""
    now, eans, random = timezone.now(), workload.eans(points), np.random.default_rng(workload.SEED)
    register.save(
        [RuleParameter(name="notification_0_opens_minutes", value="1440", first_day=day_of(now))],
        actor=workload.ACTOR,
        at=now,
    )
    blocks = [
        day_start(day_of(now) + DAY * days) + timedelta(hours=hour) for days in (0, 1) for hour in range(0, 20, 4)
    ]
    *starts, last = [start for start in blocks if now + QUARTER * 2 < start < now + DAY][:4]
    secrets = [token(f"FSP-{number}") for number in range(workload.FSPS)]

    def burst(start):
        bodies = [
            _message(eans[n :: workload.FSPS][:100], start, 16, f"Burst {n}", random) for n in range(workload.FSPS)
        ]
        with subprocess.Popen([TOE, "settle", str(workload.MONTH), "--full"], stdout=subprocess.DEVNULL):
            eventually(lambda: Run.objects.filter(status="running").exclude(planned_at=None).exists())
            sent_at = timezone.now()
            spent = at_once(*(lambda pair=pair: _send(server, *pair) for pair in zip(secrets, bodies, strict=True)))
        stamps = Notification.objects.filter(reference__startswith="Burst", code="").values_list(
            "received_at", flat=True
        )
        assert len(stamps) == workload.FSPS
        return {"burst_p99": float(np.percentile(spent, 99)), "burst_stamp": (max(stamps) - sent_at).total_seconds()}

    found = burst(last)
    # One FSP takes over 1,000 points from today, if it has fewer.
    entries = PoolEntry.objects.filter(point__in=[int(ean) for ean in eans[-1000:]])
    pool = eans[:: workload.FSPS][:1000] if points >= 1000 * workload.FSPS else eans[-1000:]
    if pool == eans[-1000:]:
        moved = [
            row
            for entry in entries
            for row in register.split(entry, day_of(now), {"fsp": Party.objects.get(code="FSP-0")})
        ]
        register.save(moved, actor=workload.ACTOR, at=timezone.now())
    spent = [_send(server, secrets[0], _message(pool, start, 16, f"Large {start}", random)) for start in starts]
    return found | {"notification": statistics.median(spent)}


def _table_latency(server, receiver):
    """From a table's due moment to its signed arrival. The deadlines are moved to the coming seconds."""
    register_hook = "mutation($url: String!) { registerWebhook(input: {url: $url}) { secret } }"
    secret = server.ask(token("BRP-0"), register_hook, url=receiver.address + "/")["secret"]
    waiting = Deadline.objects.filter(duty=Duty.TABLE, done_at=None, activation__reference="Burst 0")
    moments = [datetime.now(UTC) + timedelta(seconds=seconds) for seconds in (3.1, 6.3, 9.5)]
    for deadline, moment in zip(list(waiting), moments, strict=True):
        Deadline.objects.filter(pk=deadline.pk).update(due_at=moment)
    eventually(lambda: len(receiver.calls) >= len(moments))
    due = [datetime.fromisoformat(body["data"]["dueAt"]).timestamp() for body in receiver.verified(secret)]
    return max(call[3] - moment for call, moment in zip(receiver.calls, due, strict=True))


def measure(points):
    variables = {"TOE_WEBHOOKS_ALLOW_PRIVATE": "yes"}
    with (
        Installation(Home.from_environment().path, **variables) as installation,
        installation.serving() as server,
        Receiver() as receiver,
    ):
        time.sleep(5)  # Until the workers have started too.
        return {"pages": _pages(server), **_notifications(server, points), "table": _table_latency(server, receiver)}
