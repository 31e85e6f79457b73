"""What happens in the demo on a day: activations, the messages about them, and what the meters then show."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from settlement.demo import balancing, capacity, loads
from settlement.demo.register import BRP_OF_FSP, SITES, Files, Site
from toe.market.calendar import is_working_day
from toe.market.time import QUARTER, Month, at_clock_time, format_instant, quarter_number, quarter_start, quarters_of

_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class Event:
    reference: str
    fsp: str
    start: datetime
    quarters: int
    mw: dict[Site, float]
    #: Whether its notification 2 comes too late.
    is_late: bool

    @property
    def end(self) -> datetime:
        return self.start + QUARTER * self.quarters


def events(day: date) -> Iterator[Event]:
    for index, fsp in enumerate(BRP_OF_FSP):
        random = loads.generator(day, 3, index)
        if random.random() > 0.35:
            continue
        # Sell in the evening peak of working days, and buy on cheap weekend afternoons.
        upward = is_working_day(day)
        start = at_clock_time(day, time(17 if upward else 12)) + QUARTER * int(random.integers(0, 5))
        limits = {site: site.max_up_mw if upward else site.max_down_mw for site in SITES if site.fsp == fsp}
        chosen = [site for site, limit in limits.items() if limit and site.serves_da_id and random.random() < 0.7]
        if mw := {site: round(limits[site] * min(random.uniform(0.6, 1.15), 1), 2) for site in chosen}:
            yield Event(f"{fsp[-1]}-{day:%Y%m%d}", fsp, start, int(random.integers(4, 9)), mw, day.day == 17)


def _messages(event: Event) -> Iterator[dict[str, object]]:
    closing = event.end + _MINUTE * (4 if event.is_late else 1)
    for kind, received_at in enumerate((event.start - 9 * _MINUTE, event.start + _MINUTE, closing)):
        head = {"activation": event.reference, "fsp": event.fsp, "type": kind, "received_at": received_at}
        for site, mw in event.mw.items():
            yield from (
                {**head, "ean": site.ean, "start": event.start + QUARTER * q, "mw": mw} for q in range(event.quarters)
            )


def _nominations(day: date, todays: list[Event]) -> Iterator[dict[str, object]]:
    volumes: dict[tuple[str, datetime], float] = defaultdict(float)
    for event in todays:
        for quarter in range(event.quarters):
            volumes[BRP_OF_FSP[event.fsp], event.start + QUARTER * quarter] += sum(event.mw.values())
    received_at = at_clock_time(day - timedelta(1), time(13, 20))
    for (brp, start), mw in volumes.items():
        yield {"brp": brp, "market": "da", "received_at": received_at, "start": start, "mw": round(mw, 1)}


def _metering(day: date, todays: list[Event | balancing.Call]) -> Iterator[dict[str, object]]:
    quarters = quarters_of(day)
    starts = [format_instant(quarter_start(quarter)) for quarter in quarters]
    for site in SITES:
        mw, random = loads.load_mw(site.industry, site.peak_mw, site.number, day), loads.generator(day, 4, site.number)
        for event in todays:
            first = quarter_number(event.start) - quarters.start
            mw[first : first + event.quarters] -= event.mw.get(site, 0) * random.normal(0.98, 0.05, event.quarters)
        quality, ean = "estimated" if random.random() < 0.01 else "validated", site.ean
        for start, value in zip(starts, mw.round(3).tolist(), strict=True):
            yield {"ean": ean, "start": start, "mw": value, "quality": quality}


def _prices(day: date) -> Iterator[dict[str, object]]:
    for quarter, price in zip(quarters_of(day)[::4], loads.hourly_prices(day).round(2).tolist(), strict=True):
        yield {"start": quarter_start(quarter), "end": quarter_start(quarter + 4), "eur_mwh": price}


def files(days: list[date], first_active_day: date) -> Files:
    """The days before `first_active_day` only provide reference days."""
    by_day = {day: list(events(day)) if day >= first_active_day else [] for day in days}
    happened = [(day, event) for day, todays in by_day.items() for event in todays]
    calls = {day: balancing.calls(day) for day in days if day >= first_active_day}
    return (
        balancing.files(list(calls))
        | capacity.files(list(calls))
        | {
            "metering": [
                row for day, todays in by_day.items() for row in _metering(day, [*todays, *calls.get(day, ())])
            ],
            "day-ahead-prices": [row for day in days for row in _prices(day)],
            "futures-prices": [
                {"month": month, "cal_y2_eur_mwh": "78.40", "cal_y1_eur_mwh": "86.15", "m1_eur_mwh": "93.70"}
                for month in sorted({str(Month.of(day)) for day in days})
            ],
            "nominations": [row for day, todays in by_day.items() for row in _nominations(day, todays)],
            "notifications": [row for _, event in happened for row in _messages(event)]
            + [row for todays in calls.values() for call in todays for row in balancing.messages(call)],
            "exclusions": [
                {"ean": site.ean, "day": day, "reason": "activation"}
                for day, event in happened
                if event.fsp == "FSP-A"
                for site in event.mw
            ],
        }
    )
