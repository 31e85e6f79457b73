"""The market that the roles look at, with a clock and a stand-in for their webhook receivers."""

from contextlib import contextmanager
from datetime import timedelta
from unittest import mock

import time_machine
from django.test import override_settings
from django.utils import timezone

from tests.confidentiality.cast import NOBODY, NOW, OURS, PARTIES, STAFF_NOTE, THEIRS
from tests.support.balancing import Balancing, on
from tests.support.market import QUARTER, at, iso, quarter_hours
from toe.core import outbound
from toe.core.actors import Actor, Door
from toe.parties.models import Webhook
from toe.parties.operations import webhooks

STAFF = Actor(STAFF_NOTE, Door.ADMIN, STAFF_NOTE)


def by_staff():
    return {"actor": STAFF, "at": timezone.now()}


def span(start, quarters=4):
    return {"start": iso(on(start)), "end": iso(on(start) + QUARTER * quarters)}


class World(Balancing):
    @contextmanager
    def running(self):
        with time_machine.travel(at(NOW), tick=False) as self.time, override_settings(WEBHOOKS_ALLOW_PRIVATE=True):
            yield self

    def clock(self, instant):
        self.time.move_to(on(instant), tick=False)

    def with_what_is_public(self):
        self.clock("2025-01-02T09:00")
        codes = {getattr(side, name): role for side in (OURS, THEIRS, NOBODY) for name, role in PARTIES.items()}
        numbers = {"gln": "5414490000009", "eic": "10YBE----------2", "enterprise_number": "0476388378"}
        rows = [{"code": code, "name": f"{code} nv", "roles": role} for code, role in codes.items()]
        self.load("parties", rows[0] | numbers, *rows[1:])
        self.load("rule-parameters", *({"name": name, "value": "yes"} for name in ("combo_afrr_mfrr", "toe_for_afrr")))
        self.load("day-ahead-prices", span("17:00") | {"eur_mwh": 250})
        parts = ("system_imbalance", "", -90), ("avoided_up", 100, ""), ("avoided_down", 40, "")
        self.load(
            "imbalance-components",
            *({"time": iso(on("17:00")), "component": name, "eur_mwh": eur, "mw": mw} for name, eur, mw in parts),
        )
        published = {"system_imbalance": -90, "alpha": 0, "imbalance_price": 120}
        marginal = {"marginal_incremental_price": 100, "marginal_decremental_price": 20}
        self.load("imbalance", {"datetime": iso(on("17:00"))} | published | marginal)

    def register(self, side, *eans, **given):
        """Points in the side's DA/ID pool, on its grid and with its supplier, unless something else is given."""
        usual = {name: getattr(side, name) for name in ("fsp", "supplier", "brp_source", "dso")}
        usual |= {"grid": "distribution", "name": side.text("site"), "grid_user": side.text("site", "user")}
        self.point(*eans, **usual | given)

    def agree(self, side, *suppliers):
        price = {"fsp": side.fsp, "price_eur_mwh": side.transfer_price}
        self.load("transfer-prices", *(price | {"supplier": supplier} for supplier in suppliers))

    def series(self, first_day, last_day, **by_ean):
        """Metering of several points in one import. Each has a number, or a function of the day of the month."""
        days = [at(first_day) + timedelta(days=n, hours=12) for n in range((at(last_day) - at(first_day)).days + 1)]
        lines = [
            ",".join([iso(start), *(str(mw(day.day) if callable(mw) else mw) for mw in by_ean.values())])
            for day in days
            for start in quarter_hours(day.date())
        ]
        self.load_text("metering", "\n".join([",".join(["start", *(f"{ean} [MW]" for ean in by_ean)]), *lines]))

    def messages(self, side, name, start, *sent):
        """Imports notifications, each given as its type, its minutes after the start, and its volumes."""
        head = {"activation": side.text("deal", name), "fsp": side.fsp}
        self.load(
            "notifications",
            *(
                head
                | {"type": kind, "received_at": iso(on(start) + timedelta(minutes=minutes)), "ean": ean}
                | {"start": iso(on(start)), "mw": mw}
                for kind, minutes, volumes in sent
                for ean, mw in volumes.items()
            ),
        )

    def call_webhooks(self, code, answer=(204, ""), most=100):
        """Works off a party's outbox. Gives what its receiver was sent."""
        with mock.patch.object(outbound, "post", return_value=answer) as post:
            for webhook in Webhook.objects.filter(party__code=code):
                while post.call_count < most and webhooks.deliver_next(webhook.pk, at=timezone.now()):
                    pass
        return [call.args[1].decode() for call in post.call_args_list]
