"""A month in which one side uses every part of the product. Both sides do the same, so all has a hidden twin."""

import base64
from datetime import date

from django.utils import timezone

from activation.models import Deviation, JustificationStatus
from activation.operations import justifications
from registration.models import Request, Suspension, SuspensionProposal
from registration.operations import requests, suspensions
from settlement.models import AdjustmentTest, CapacityAdjustment, Delivery, Response
from settlement.operations import adjustments, responses
from settlement.queries import runs
from tests.confidentiality.cast import NOBODY, PARTIES
from tests.confidentiality.world import by_staff, span
from tests.support.balancing import on
from tests.support.live import sweep
from tests.support.market import OPEN, ean, iso, party
from tests.support.requests import POINT, entry
from toe.api.nodes import id_of
from toe.core import facts
from toe.parties.models import Webhook
from toe.parties.operations import tokens, webhooks

LAST_DAY_OF_FORMER = "2025-03-20"


def before_the_run(world, side):
    for part in (_connect, _register, _request, _activate, _nominate, _balance, _offer_capacity, _test_adjustment):
        part(world, side)
        # Ties in time are broken by random ids.
        world.time.shift(1)


def _connect(world, side):
    world.clock("2025-01-02T10:00")
    for name in PARTIES:
        code = getattr(side, name)
        token, world.tokens[code] = tokens.issue_token(party(code), name=side.text(name), days=365, **by_staff())
        webhooks.register(token.party, f"https://receiver.invalid/{side.text(name)}", [], **by_staff())
    world.clock("2025-01-02T11:00")
    old, _ = tokens.issue_token(party(side.fsp), name=side.text("fsp", "old"), days=365, **by_staff())
    world.do(side.fsp, "revokeToken", id=id_of(old))
    world.do(side.fsp, "rotateWebhookSecret", id=id_of(Webhook.objects.get(party__code=side.fsp)))
    url = f"https://receiver.invalid/{side.text('fsp', 'runs')}"
    world.do(side.fsp, "registerWebhook", url=url, eventTypes=["SUSPENSION"])


def _register(world, side):
    ending = {"last_day": "2026-12-31"}
    agreement = {"fsp": side.fsp, "brp_fsp": side.brp_fsp} | ending
    world.load("fsp-agreements", *(agreement | {"service": name} for name in ("da_id", "mfrr", "afrr")))
    world.agree(side, side.supplier)
    past = {"first_day": "2019-01-01", "last_day": "2019-12-31"}
    world.load("transfer-prices", {"fsp": side.fsp, "supplier": side.supplier} | past)
    world.load("opt-outs", {name: getattr(side, name) for name in PARTIES if name != "dso"} | past)
    world.register(side, side.adjusted, side.first, side.second, side.suspended, first_day="2025-03-01", **ending)
    world.register(side, side.balancing, service="mfrr", baseline="last_qh", access_point_ean=ean(side.first_ean + 50))
    world.register(side, side.former, grid="transmission", dso="", last_day=LAST_DAY_OF_FORMER)
    own = {"fsp": side.fsp, "first_day": "2025-03-01"}
    world.load("pool", own | {"ean": side.adjusted, "adjustment": "yes"} | ending)
    world.pool("mfrr", side.balancing, fsp=side.fsp, baseline="high_x_of_y", unsheddable_mw=1)
    world.pool("afrr", side.balancing, fsp=side.fsp)
    flat = dict.fromkeys((side.first, side.second, side.balancing, side.former), 20)
    world.series("2025-03-10", LAST_DAY_OF_FORMER, **flat, **{side.adjusted: lambda day: day})
    world.do(side.supplier, "declarePassThrough", ean=side.passed, firstDay="2025-03-01", lastDay="2025-12-31")


def _request(world, side):
    world.clock("2025-03-03T10:00")
    content = base64.b64encode(f"%PDF-1.7 {side.text('deal', 'signed')}".encode()).decode()
    file = {"name": side.text("deal", "pdf"), "contentBase64": content}
    wanted = entry(
        side.wanted,
        deliveryPoint=POINT | {"name": side.text("deal", "wanted")},
        supply={"supplier": side.supplier, "brpSource": side.brp_source},
        reason=side.text("deal", "why"),
    )
    price = {"supplier": side.supplier, "basis": "BILATERAL", "priceEurMwh": side.bid_price, "firstDay": "2025-06-01"}
    for mutation, given in (
        ("uploadDocument", {"kind": "GRID_USER_DECLARATION", "file": file, "eans": [side.first]}),
        ("uploadDocument", {"kind": "BRP_DECLARATION", "file": file, "brp": side.brp_fsp}),
        ("requestPoolEntries", {"entries": [wanted]}),
        ("requestExclusions", {"exclusions": [{"ean": side.first, "day": "2025-03-11", "ground": "ACTIVATION"}]}),
        ("requestTransferPrice", price | {"proof": file}),
    ):
        world.time.shift(60)
        world.do(side.fsp, mutation, **given)
    asked = Request.objects.filter(fsp__code=side.fsp, kind="transfer_price")
    requests.refuse_requests(list(asked), side.text("deal", "refused"), **by_staff())


def _activate(world, side):
    """One activation is live and deviates. Two lack notifications, which suspends their point."""
    world.clock("2025-03-13T12:00")
    for day in ("2025-03-11", "2025-03-12"):
        world.messages(side, day, f"{day}T09:00", (0, -10, {side.suspended: 1}))
    sweep()
    proposals = list(SuspensionProposal.objects.filter(fsp__code=side.fsp))
    suspensions.confirm(proposals[:1], date(2025, 3, 14), date(2025, 3, 13), **by_staff())
    # From then on it has no regime, since its new supplier has no transfer price.
    supply = {"ean": side.suspended, "supplier": side.supplier, "brp_source": side.brp_source}
    switch = {"first_day": "2025-03-14", "supplier": NOBODY.supplier}
    world.load("supply", supply | {"first_day": "2025-03-01", "last_day": "2025-03-13"}, supply | switch)
    suspensions.lift(Suspension.objects.get(fsp__code=side.fsp), date(2025, 3, 25), **by_staff())

    volumes = {side.adjusted: 1, side.first: 4, side.second: 1, side.former: 2}
    world.clock("16:50")
    world.messages(side, "live", "17:00", (0, -10, volumes))
    world.clock("17:30")
    world.messages(side, "live", "17:00", (1, 0, volumes), (2, 16, volumes | {side.first: 1}), (2, 29, volumes))
    measured = {side.first: 16, side.second: 22, side.former: 18}
    world.load("metering", *({"ean": code, "start": iso(on("17:00")), "mw": mw} for code, mw in measured.items()))
    sweep()
    deviation = Deviation.objects.get(activation__fsp__code=side.fsp)
    world.do(side.fsp, "justifyDeviation", id=id_of(deviation), justification=side.text("deal", "tripped"))
    justifications.decide(deviation, JustificationStatus.ACCEPTED, side.text("deal", "accepted"), **by_staff())


def _nominate(world, side):
    sent = ("da", "2025-03-18T10:00"), ("position", "2025-03-18T10:01"), ("da", "2025-03-19T10:00")
    head = {"brp": side.brp_fsp, "start": iso(on("17:00")), "mw": 8}
    world.load("nominations", *(head | {"market": market, "received_at": iso(time)} for market, time in sent))


def _balance(world, side):
    own, point = {"fsp": side.fsp}, [side.balancing]
    priced = own | {"price": side.bid_price}
    flex, free, fast, late = (side.text("deal", name) for name in ("flex", "free", "fast", "late"))
    world.oblige("flex", 5, **own)
    world.load("zones", {"ean": side.balancing, "zone": side.mark} | OPEN)
    spell = {"zone": side.mark, "known_at": iso(on("08:00"))} | span("14:15", 1)
    world.load("congestion", *(spell | {"kind": kind} for kind in ("high_risk", "afrr_overload")))
    assert world.bid(flex, point, [5] * 4, "flex", "14:00", **priced) == ""
    assert world.bid(free, point, [2], "free", "20:00", max_quarter_hours=1, **priced) == ""
    assert world.bid(fast, point, [2] * 2, "afrr", "14:00", **priced) == ""
    assert world.bid(late, point, [2], "free", "21:00", received_at="21:00", plant=late, **priced) != ""
    for name, start in (("mfrr", "14:00"), ("prolonged", "14:15")):
        world.request(side.text("deal", name), flex, 5, start)
    world.messages(side, "mfrr", "14:00", ("acceptance", 0, {side.balancing: 5}))
    world.samples("afrr-requests", "14:00", mw=2, **own)
    world.samples("afrr-data", "14:00", ean=side.balancing, baseline_mw=17, measured_mw=15, participating="yes")
    world.readings({on("14:00"): 13}, side.balancing)


def _offer_capacity(world, side):
    unit = {"cmu": side.text("deal", "unit")}
    days = {"first_day": "2025-03-01", "last_day": "2025-12-31"}
    point = unit | {"provider": side.fsp, "nrp_mw": 10, "unsheddable_mw": 12}
    point |= days
    baselines = {side.first: "historical", side.second: "declared", side.adjusted: "historical"}
    world.load("capacity-units", *(point | {"ean": code, "baseline": name} for code, name in baselines.items()))
    world.load("declared-prices", unit | {"market": "da", "mw": 4, "price_eur_mwh": side.bid_price} | days)
    world.load("unavailabilities", unit | {"mw": 1} | span("17:00"))
    sent = {"ean": side.second, "mw": 20} | span("00:00", 96)
    world.load("declared-baselines", *(sent | {"received_at": iso(f"2025-03-18T{hour}:00")} for hour in (10, 12)))
    world.load("capacity-exclusions", {"ean": side.first, "day": "2025-03-08", "reason": "closure"})
    world.do(side.fsp, "requestCapacityAdjustment", ean=side.adjusted, time="17:00")
    facts.update(
        list(CapacityAdjustment.objects.filter(point=side.adjusted)), last_day=date(2025, 12, 31), **by_staff()
    )


def _test_adjustment(world, side):
    world.clock("2025-03-21T10:00")
    change = {"ean": side.first, "service": "DA_ID", "firstDay": "2025-05-01", "adjustment": True}
    world.do(side.fsp, "requestPoolChanges", changes=[change | {"reason": side.text("deal", "drifts")}])
    adjustments.run_test(AdjustmentTest.objects.get(request__fsp__code=side.fsp).pk, at=timezone.now())


def after_the_run(world, side):
    """Disputes of the latest published run, and the review of an adjustment."""
    run = runs.published().latest("number")
    for name in PARTIES.keys() - {"dso"}:
        responses.respond(party(getattr(side, name)), run, side.text(name, "dispute"), **by_staff())
    responses.answer(Response.objects.get(party__code=side.fsp), side.text("fsp", "answer"), **by_staff())
    (review,) = adjustments.ask_to_justify(list(Delivery.objects.filter(point=side.adjusted)), **by_staff())
    justifications.justify(review, side.text("deal", "furnace"), **by_staff())
    adjustments.withdraw(review, date(2025, 5, 1), date(2025, 4, 1), side.text("deal", "withdrawn"), **by_staff())
