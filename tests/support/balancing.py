"""A market with balancing services, built through the importer. Times without a day are on 19 March 2025."""

from datetime import timedelta

from activation.models import Bid
from tests.support.market import OPEN, QUARTER, A, B, C, Market, at, iso, total

DAY = "2025-03-19"
MINUTE = timedelta(minutes=1)


def on(text):
    return at(f"{DAY}T{text}" if isinstance(text, str) and "T" not in text else text)


class Balancing(Market):
    def with_pools(self):
        """A, B and C are in FSP-A's mFRR pool, with 20 MW each way and the baseline `last_qh`."""
        self.with_parties().load("fsp-agreements", *({"service": name} for name in ("mfrr", "afrr", "fcr", "sdr")))
        self.point(A, B, C, service="mfrr", baseline="last_qh", max_up_mw=20, max_down_mw=-20)
        return self

    def pool(self, service, *eans, **given):
        baseline = {"da_id": "high_x_of_y_star", "mfrr": "last_qh", "sdr": "last_qh"}.get(service, "")
        head = {"service": service, "baseline": baseline, "max_up_mw": 20, "max_down_mw": -20}
        self.load("pool", *(head | {"ean": ean} | given for ean in eans))

    def parameter(self, name, value="yes"):
        self.load("rule-parameters", {"name": name, "value": value})

    def oblige(self, product, mw, day=DAY, **given):
        head = {"fsp": "FSP-A", "product": product, "mw": mw, "price_eur_mw_h": 4, "first_day": day, "last_day": day}
        self.load("mfrr-obligations", head | given)

    def plant(self, *configurations):
        head = {"fsp": "FSP-A", "plant": "P"} | OPEN
        self.load("plants", *(head | {"configuration": f"C{n}"} | one for n, one in enumerate(configurations, start=1)))

    def bid(self, name, eans, mw, product="free", start="17:00", price=100, received_at="2025-02-01T12:00", **given):
        """Gives the code of the outcome, which is empty for an accepted bid."""
        kind = "mfrr" if product in ("free", "standard", "flex") else product
        head = {"bid": name, "fsp": "FSP-A", "received_at": iso(on(received_at)), "eans": " ".join(eans)}
        head |= {"price_eur_mwh": price} | ({"product": product} if kind == "mfrr" else {}) | given
        self.load(
            f"{kind}-bids", *(head | {"start": iso(on(start) + QUARTER * n), "mw": one} for n, one in enumerate(mw))
        )
        return Bid.objects.latest("pk").code

    def request(self, name, bid, mw, start="17:00", quarters=1, ahead=3, **given):
        times = {"requested_at": on(start) - MINUTE * ahead, "start": on(start), "end": on(start) + QUARTER * quarters}
        head = {"activation": name, "mw": mw} | ({"bid": bid} if bid else {"fsp": "FSP-A"})
        self.load("mfrr-requests" if bid else "sdr-requests", head | {k: iso(v) for k, v in times.items()} | given)

    def accept(self, name, volumes, start="17:00"):
        assert self.notify("acceptance", on(start), on(start), volumes, name) == ""

    def deliver(self, drops, start="17:00", level=30):
        """Each point takes `level` in the hour before, and then that much less in each quarter-hour."""
        for ean, values in drops.items():
            series = [level] * 4 + [level - value for value in values]
            self.readings({on(start) + QUARTER * (n - 4): mw for n, mw in enumerate(series)}, ean)

    def samples(self, kind, start="17:00", count=225, **cells):
        self.load(kind, *(cells | {"time": iso(on(start) + timedelta(seconds=4 * n))} for n in range(count)))

    def delivered(self):
        return {(row["activation"], row["ean"]): row["delivered_mw"] or row["status"] for row in self.lines()}

    def items(self, item, *names, month="2025-03"):
        rows = self.export("balancing-lines", month)
        return [tuple(row[name] for name in names) for row in rows if row["item"] == item]

    def corrections(self):
        return total(self.export("perimeter-corrections", "2025-03"), "mw")
