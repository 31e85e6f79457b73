"""A run's balancing lines, worked out from what it recorded, its series and its deliveries."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from fractions import Fraction
from typing import Any

import numpy as np

from activation.models import Bid
from activation.rules.bids import Offer
from settlement.models import BalancingLine, Run
from settlement.queries import runs, series
from settlement.queries.balancing import Record
from settlement.queries.calculation import Basis
from settlement.rules import controls, samples
from settlement.rules.words import NO_LINE, BalancingItem, SampleKind
from toe.market.parameters import Parameters
from toe.market.quantities import MISSING, Integers, rounded, unpack, unpack_codes
from toe.market.time import day_of, quarter_start, quarters_of
from toe.market.words import Service

_FIGURES = (
    "number",
    "item",
    "start_at",
    "activation_id",
    "expected",
    "actual",
    "has_failed",
    "price",
    "amount_eur",
    "note",
)
_LACKS_READING = "A reading is missing."


def lines(run: Run, record: dict[str, list[Record]], basis: Basis) -> list[BalancingLine]:
    found = [
        *_energy(run, record.get("requests", []), basis),
        *(line for contract in record.get("contracts", []) for line in _availability(contract, basis)),
        *_reserves(record.get("reserves", []), basis),
    ]
    for entry in record.get("entries", []):
        first = quarters_of(date.fromisoformat(entry["day"])).start
        found.append(
            _line(entry, BalancingItem.ENTRY, first, amount=Fraction(entry["amount"]), note=entry["description"])
        )
    found.sort(key=lambda line: line.start_at)
    counts: Counter[int] = Counter()
    for line in found:
        counts[line.fsp_id] += 1
        line.run, line.number = run, counts[line.fsp_id]
    return found


def differing(run: Run, calculated: Sequence[BalancingLine]) -> set[int]:
    """The providers whose stored lines are not these."""
    stored = set(BalancingLine.objects.filter(run=run).values_list("fsp", *_FIGURES))
    others = {(line.fsp_id, *(getattr(line, name) for name in _FIGURES)) for line in calculated}
    return {fsp for fsp, *_ in stored ^ others}


def _line(
    record: Record,
    item: str,
    quarter: int,
    price: Fraction | None = None,
    amount: Fraction | None = None,
    **figures: Any,
) -> BalancingLine:
    return BalancingLine(
        fsp_id=record["fsp"],
        activation_id=record.get("activation"),
        item=item,
        start_at=quarter_start(quarter),
        price=None if price is None else rounded(price, 6),
        amount_eur=None if amount is None else rounded(amount, BalancingLine.DECIMALS),
        **figures,
    )


def _price(millionths: int | None) -> Fraction | None:
    return None if millionths is None or millionths == MISSING else Fraction(int(millionths), 10**6)


def _control(requested: int, supplied: int, parameters: Parameters) -> dict[str, Any]:
    expected, actual = (None if watts == MISSING else int(watts) for watts in (requested, supplied))
    has_failed = None if expected is None or actual is None else controls.fails(expected, actual, parameters)
    return {"expected": expected, "actual": actual, "has_failed": has_failed}


def _energy(run: Run, requests: list[Record], basis: Basis) -> Iterator[BalancingLine]:
    if not requests:
        return
    supplied = {request["activation"]: np.zeros(request["quarters"], np.int64) for request in requests}
    confirmed = runs.deliveries_of(run).filter(activation__any=list(supplied))
    for activation, delivered, statuses in confirmed.values_list("activation", "delivered", "statuses").iterator():
        watts = np.where(unpack_codes(statuses) == NO_LINE, 0, unpack(delivered))
        before = supplied[activation]
        supplied[activation] = np.where((watts == MISSING) | (before == MISSING), MISSING, before + watts)
    for request in requests:
        watts, parameters = request["watts"], basis.parameters.on(day_of(quarter_start(request["start"])))
        for place, own in enumerate(map(_price, request["prices"])):
            price = None if own is None else controls.energy_price(watts, own, _price(request["scheduled"][place]))
            note = "No price is on record." if own is None else "Own price." if price == own else "Scheduled price."
            amount = None if price is None else controls.energy_payment(watts, price)
            control = _control(watts, supplied[request["activation"]][place], parameters)
            control |= {} if watts else {"has_failed": None}
            yield _line(request, BalancingItem.ENERGY, request["start"] + place, price, amount, note=note, **control)
        if started := request["started"]:
            cost = Fraction(started["cost"]) if started["cost"] else None
            note = f"Configuration {started['name']}" + (" is not on record for the plant." if cost is None else ".")
            yield _line(request, BalancingItem.START_UP, request["start"], amount=cost, note=note)


def _offers(ids: list[int]) -> list[Offer]:
    return [bid.offer for bid in Bid.objects.filter(pk__in=ids)]


def _points(offers: Sequence[Offer], place: int | slice = slice(None)) -> Integers:
    return np.unique(np.concatenate([np.empty(0, np.int64), *(one.points for one in offers if one.watts[place].any())]))


def _availability(contract: Record, basis: Basis) -> Iterator[BalancingLine]:
    day, offers, free = date.fromisoformat(contract["day"]), _offers(contract["bids"]), _offers(contract["free_bids"])
    parameters, points, margins = basis.parameters.on(day), _points(offers), dict(contract["margins"])
    readings = (
        series.readings(points, day, day, basis.metering_watermark).values
        if len(points)
        else np.empty((0, 101), np.int64)
    )
    day_ahead = series.prices(day, day, basis.price_watermark).values[0] if contract["for_plants"] else None
    unsheddable = np.array([margins.get(point, 0) for point in points.tolist()], np.int64)
    name = f"{contract['product'].capitalize()}, {'plants' if contract['for_plants'] else 'pool'}."
    for place, (quarter, owed) in enumerate(zip(quarters_of(day), contract["watts"], strict=True)):
        if owed <= 0:
            continue
        available = sum(int(offer.watts[place]) for offer in offers)
        if day_ahead is None:
            if quarter in contract["activated"]:
                continue
            listed = _points(offers, place)
            rows = np.searchsorted(points, listed)
            if (readings[rows, place] == MISSING).any():
                yield _line(
                    contract, BalancingItem.AVAILABILITY, quarter, expected=owed, note=f"{name} {_LACKS_READING}"
                )
                continue
            elsewhere = sum(max(int(one.watts[place]), 0) for one in free if np.isin(one.points, listed).any())
            available = controls.pool_available(
                int((readings[rows, place] - unsheddable[rows]).sum()), elsewhere, available
            )
        if available < owed:
            price = _price(contract["price"] if day_ahead is None else day_ahead[place])
            penalty = controls.pool_penalty if day_ahead is None else controls.plant_penalty
            amount = None if price is None else penalty(owed - available, price, parameters)
            note = name + " The price is missing." * (price is None)
            control = {"expected": owed, "actual": available, "has_failed": True}
            yield _line(contract, BalancingItem.AVAILABILITY, quarter, price, amount, note=note, **control)


def _reserves(reserves: list[Record], basis: Basis) -> Iterator[BalancingLine]:
    for reserve in reserves:
        day, offers = date.fromisoformat(reserve["day"]), _offers(reserve["bids"])
        parameters, stored = basis.parameters.on(day), series.latest_samples(day, day, basis.sample_watermark)
        asked = {one.kind: one.samples.reshape(-1, samples.PER_QUARTER) for one in stored.filter(fsp=reserve["fsp"])}
        if not asked:
            continue
        power = {
            (one.kind, one.point_id): samples.power(one.samples)
            for one in stored.filter(point__any=_points(offers).tolist())
        }
        waived, zeroed = samples.effect_of_filters(map(datetime.fromisoformat, reserve["filters"]), parameters)
        for place, quarter in enumerate(quarters_of(day)):
            afrr, fcr = (
                set(_points([one for one in offers if one.service == s], place).tolist())
                for s in (Service.AFRR, Service.FCR)
            )
            groups = (
                (SampleKind.FCR_DATA, fcr - afrr),
                (SampleKind.AFRR_DATA, fcr & afrr),
                (SampleKind.AFRR_DATA, afrr - fcr),
            )
            sums = [samples.total(power[kind, p][place] for p in its if (kind, p) in power) for kind, its in groups]
            wanted = {kind: rows[place] for kind, rows in asked.items() if (rows[place] != MISSING).any()}
            nothing = np.zeros(samples.PER_QUARTER, np.int64)
            fcr_supplied, afrr_supplied = samples.split(wanted.get(SampleKind.FCR_REQUESTS, nothing), *sums)
            if SampleKind.FCR_REQUESTS in wanted:
                means = samples.means(np.array([wanted[SampleKind.FCR_REQUESTS], fcr_supplied])).tolist()
                yield _line(reserve, BalancingItem.FCR_CONTROL, quarter, **_control(means[0], means[1], parameters))
            if SampleKind.AFRR_REQUESTS in wanted:
                means = samples.means(
                    np.array([nothing if quarter in zeroed else wanted[SampleKind.AFRR_REQUESTS], afrr_supplied])
                ).tolist()
                control = _control(means[0], means[1], parameters) | ({"has_failed": None} if quarter in waived else {})
                note = "A real-time filter set the request to 0." * (quarter in zeroed) + " The control is waived." * (
                    quarter in waived
                )
                yield _line(reserve, BalancingItem.AFRR_CONTROL, quarter, note=note, **control)
