"""Two histories of one market, which differ only in what a role may not see. Both end with run 2 published."""

from settlement.operations.upkeep import staleness_of
from tests.confidentiality import business
from tests.confidentiality.cast import BRP_FSP, BRP_SOURCE, DSO, FSP, NOW, OURS, SUPPLIER, THEIRS
from tests.support.balancing import on
from tests.support.live import sweep
from tests.support.market import OPEN, ean, iso
from tests.support.snapshots import remembered

SALE = "2025-03-20T11:00"
#: Points that only a changed history has.
EXTRA = ean(THEIRS.first_ean + 60), ean(THEIRS.first_ean + 61)


def _shared_past(world):
    world.with_what_is_public()
    business.before_the_run(world, OURS)
    world.clock("2025-04-01T09:00")
    sweep()
    world.settle(publish=True)
    business.after_the_run(world, OURS)
    world.call_webhooks(OURS.fsp, (500, ""), most=1)
    world.call_webhooks(OURS.fsp, (None, "No connection."), most=1)
    world.readings({on("17:00"): 15}, OURS.first)


def _sell(world, delivered, side=OURS, name="sale", notified=None):
    """An activation that run 1 did not have. Each point usually takes 20 MW."""
    volumes = notified or delivered
    world.clock("2025-03-20T10:50")
    world.messages(side, name, SALE, (0, -10, volumes))
    world.load("metering", *({"ean": code, "start": iso(SALE), "mw": 20 - mw} for code, mw in delivered.items()))
    world.clock("2025-03-20T11:30")
    sweep()


def _usual_sale(world):
    _sell(world, {OURS.first: 4, OURS.second: 1})


def _extra_points(world, side, **given):
    world.register(side, *EXTRA, name=THEIRS.text("site"), **given)
    world.series("2025-03-10", "2025-03-20", **dict.fromkeys(EXTRA, 20))


def _publish(world):
    world.clock("2025-04-02T09:00")
    sweep()
    run = world.settle(publish=True)
    world.clock(NOW)
    world.messages(OURS, "coming", "2025-04-02T12:15", (0, -15, {OURS.first: 11}))
    return run


def _hidden_from_all(world):
    """A competitor does all that our FSP does. It also had one of our points before, and takes over another."""
    remembered(world, _shared_past)
    business.before_the_run(world, THEIRS)
    world.clock("2025-03-21T12:00")
    taken, after = {"ean": OURS.former}, {"first_day": "2025-03-21"}
    world.load("delivery-points", taken | {"name": THEIRS.text("site", "renamed"), "voltage": "medium"})
    world.load("supply", taken | after | {"supplier": THEIRS.supplier, "brp_source": THEIRS.brp_source})
    world.load("pool", taken | after | {"fsp": THEIRS.fsp})
    world.series("2025-03-21", "2025-03-25", **{OURS.former: 33})
    world.messages(THEIRS, "taken over", "2025-03-25T09:00", (0, -10, {OURS.former: 3}))
    world.load("exclusions", taken | {"day": "2025-03-17", "reason": "activation", "fsp": THEIRS.fsp})
    suspension = {"fsp": THEIRS.fsp, "ground": "combo", "creg_told_on": "2025-03-26", "last_day": "2025-04-26"}
    world.load("suspensions", taken | suspension | {"first_day": "2025-03-27"})


def _hidden_from_the_fsp(world):
    """The competitor works with our supplier, BRPs and DSO too, and had one of our points in January."""
    _usual_sale(world)
    world.agree(THEIRS, OURS.supplier)
    world.load("fsp-agreements", {"fsp": THEIRS.fsp, "brp_fsp": OURS.brp_fsp, "first_day": "2027-01-01"})
    _extra_points(world, OURS, fsp=THEIRS.fsp)
    _sell(world, {EXTRA[0]: 7}, THEIRS)
    january = {"ean": OURS.second, "first_day": "2025-01-01", "last_day": "2025-01-31"}
    world.load("supply", january | {"supplier": THEIRS.supplier, "brp_source": THEIRS.brp_source})
    world.load("pool", january | {"fsp": THEIRS.fsp})
    world.series("2025-01-14", "2025-01-15", **{OURS.second: 9})
    world.messages(THEIRS, "before", "2025-01-15T09:00", (0, -10, {OURS.second: 3}))


def _hidden_from_the_supplier(world):
    """The same total comes from other customers. Its pass-through customer joins a pool."""
    _extra_points(world, OURS, brp_source=THEIRS.brp_source)
    _sell(world, {OURS.second: 2, EXTRA[0]: 2, EXTRA[1]: 1}, name="other")
    world.register(THEIRS, OURS.passed, supplier=OURS.supplier)


def _hidden_from_the_source_brp(world):
    """The same total and maxima come from another FSP, at other points with another supplier."""
    _extra_points(world, THEIRS, brp_source=OURS.brp_source)
    _sell(world, {EXTRA[0]: 2, EXTRA[1]: 3}, THEIRS)


def _hidden_from_the_brp_fsp(world):
    """The same total comes from one point, with another supplier and source BRP."""
    world.agree(OURS, THEIRS.supplier)
    _extra_points(world, THEIRS, fsp=OURS.fsp)
    _sell(world, {EXTRA[0]: 5}, name="other")


def _hidden_from_the_dso(world):
    """The same deliveries follow other notifications, at other prices, beside a point on another grid."""
    _extra_points(world, OURS, dso=THEIRS.dso)
    _sell(world, {OURS.first: 4, OURS.second: 1}, name="other", notified={OURS.first: 2, OURS.second: 6, EXTRA[0]: 1})
    price = {"fsp": OURS.fsp, "supplier": OURS.supplier, "price_eur_mwh": THEIRS.transfer_price}
    world.load("transfer-prices", price | OPEN)


_HIDDEN_FROM = {
    FSP: _hidden_from_the_fsp,
    SUPPLIER: _hidden_from_the_supplier,
    BRP_SOURCE: _hidden_from_the_source_brp,
    BRP_FSP: _hidden_from_the_brp_fsp,
    DSO: _hidden_from_the_dso,
}


def _since_the_run(world):
    """Only the competitor's part is out of date, and a draft calculates everybody's anew."""
    business.after_the_run(world, THEIRS)
    corrected = {THEIRS.first: on("17:00"), OURS.former: on("2025-03-25T09:00")}
    world.load("metering", *({"ean": code, "start": iso(start), "mw": 14} for code, start in corrected.items()))
    world.settle(recalculate_all=True)


def _plain(world):
    remembered(world, _shared_past)
    _usual_sale(world)
    # Otherwise each role would wait for this comparison.
    staleness_of(_publish(world))


_CHANGED = {}


def enter(world, role=None):
    """Puts the plain history in the database, or the one that is changed behind a role's back. Each is built once."""

    def changed(world):
        remembered(world, _hidden_from_all)
        _HIDDEN_FROM[role](world)
        _publish(world)
        _since_the_run(world)

    remembered(world, _plain if role is None else _CHANGED.setdefault(role, changed))
    world.clock(NOW)
