from datetime import date

import pytest
from django.contrib.auth.models import Group
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from registration import models
from registration.operations import suspensions
from registration.queries import standing
from registration.queries.suspensions import barred
from tests.support.market import STAFF, A, B, C, column, ean, party
from tests.support.requests import PDF
from tests.support.staff import address, inline
from toe.core import facts
from toe.parties.models import User
from toe.tables.kinds import export_kinds


def one_page(**entry):
    point = {"ean": A, "name": "Mill", "grid_user": "User", "grid": "transmission", "voltage": "high", "meter": "head"}
    supply = {"supplier": party("SUP-1").pk, "brp_source": party("BRP-1").pk, "first_day": "2025-03-01"}
    entry = {"fsp": party("FSP-A").pk, "service": "da_id", "max_up_mw": "5", "first_day": "2025-03-01"} | entry
    document = {"kind": "grid_user_declaration", "file": SimpleUploadedFile("signed.pdf", PDF)}
    return (
        point
        | {"net_offtake": "on"}
        | inline("supplies", supply)
        | inline("pool_entries", entry)
        | inline("documents", document)
    )


def test_a_point_is_registered_whole_on_one_page_or_not_at_all(market, staff):
    faults = staff.faults(models.DeliveryPoint, "add", **one_page(max_up_mw="-5"))
    assert faults == {"pool_entries-0-max_up_mw": "The maximum upward power must be positive, or N/A."}
    assert not models.DeliveryPoint.objects.exists()
    staff.do(models.DeliveryPoint, "add", **one_page())
    assert standing(int(A), date(2025, 3, 1))["regime"] == "toe"
    assert market.listed("FSP-A", "documents", "ean fileName") == [{"ean": A, "fileName": "signed.pdf"}]
    assert "already registered" in staff.faults(models.DeliveryPoint, "add", **one_page())["ean"]


def test_a_switch_or_a_change_is_one_action_with_a_date(market, staff):
    market.point()
    dated = {"first_day": "2025-04-01", "reason": "As agreed"}
    staff.do(
        models.DeliveryPoint,
        "switch_supplier",
        int(A),
        supplier=party("SUP-2").pk,
        brp_source=party("BRP-2").pk,
        **dated,
    )
    staff.do(models.PoolEntry, "change_maxima", models.PoolEntry.objects.get().pk, max_up_mw="3", **dated)
    for value, day in ((5, "2025-04-01"), (6, "2025-05-01")):
        staff.do(models.RuleParameter, "set_value", name="weekend_y", value=value, **dated | {"first_day": day})
    assert [(row["supplier"], row["last_day"]) for row in market.export("supply")] == [
        ("SUP-1", "2025-03-31"),
        ("SUP-2", ""),
    ]
    assert [(row["max_up_mw"], row["first_day"]) for row in market.export("pool")] == [
        ("10", "2020-01-01"),
        ("3", "2025-04-01"),
    ]
    assert column(market.export("rule-parameters"), "last_day") == ["2025-04-30", ""]
    last = models.Supply.history.first()
    assert (last.history_actor, last.history_door, last.history_change_reason) == ("admin", "admin", "As agreed")
    assert "reason" in staff.faults(
        models.RuleParameter, "set_value", name="weekend_y", value=7, first_day="2025-06-01"
    )


def test_the_to_do_list_follows_the_data(market, staff):
    market.point(A, voltage="low")
    market.point(B)
    market.load("supply", {"ean": B, "last_day": "2025-03-20"})
    market.load("delivery-points", {"ean": C})
    staff.do(
        models.PoolEntry, "add", point=C, fsp=party("FSP-A").pk, service="da_id", max_up_mw=1, first_day="2025-01-01"
    )
    market.meter("2024-06-01", "2024-06-01", -1, B)

    def counts():
        groups = staff.client.get("/admin/").context["groups"]
        return {item: count for _, items in groups for item, count in items if count}

    assert {item.title: count for item, count in counts().items()} == {
        "Yearly net-offtake findings": 1,
        "Pool entries without a regime": 2,
        "Pool entries without a supplier": 1,
        "Pool entries lacking documents": 1,
        "Supply periods about to end": 1,
    }
    for item, count in counts().items():
        context = staff.client.get(item.url).context
        assert len(context["proposals"] if "proposals" in context else context["cl"].result_list) == count
    staff.client.post("/admin/net-offtake/", {"ean": [B]})
    assert market.export("net-offtake-years") == [{"ean": B, "year": "2025", "net_offtake": "no"}]
    market.load("supply", {"ean": B, "first_day": "2025-03-21"})
    assert {"Yearly net-offtake findings", "Supply periods about to end"}.isdisjoint(item.title for item in counts())


def propose(ground):
    proposal = models.SuspensionProposal(
        point_id=int(A), fsp=party("FSP-A"), ground=ground, evidence=[], proposed_at=timezone.now()
    )
    facts.create([proposal], actor=STAFF, at=timezone.now())
    return proposal


@pytest.mark.parametrize(
    ("ground", "last_day"),
    [
        ("missing_notifications", "2025-04-29"),
        ("repeated_missing_notifications", "2025-06-28"),
        ("combo", "2025-04-29"),
        ("repeated_combo", "2025-07-30"),
        ("unjustified_deviation", "2025-06-29"),
    ],
)
def test_the_ground_decides_the_length(market, ground, last_day):
    market.point()
    suspensions.confirm([propose(ground)], date(2025, 3, 31), date(2025, 3, 1), actor=STAFF, at=timezone.now())
    assert market.listed("FSP-A", "suspensions", "lastDay") == [{"lastDay": last_day}]


def test_a_suspension_is_confirmed_or_dismissed_and_can_be_lifted(market, staff):
    market.point()
    first, second = propose("missing_notifications"), propose("combo")
    assert barred(party("FSP-A").pk, [int(A)], date(2025, 4, 1)) == {}
    assert "CREG was told" in staff.faults(type(first), "confirm", first.pk, first_day="2025-04-01")["creg_told_on"]
    staff.do(type(first), "confirm", first.pk, first_day="2025-04-01", creg_told_on="2025-03-01")
    staff.do(type(first), "dismiss", second.pk, reason="A fault of ours")
    assert "already dismissed" in staff.faults(type(first), "confirm", second.pk, first_day="2025-04-01")["__all__"]
    staff.do(
        models.Suspension, "lift", models.Suspension.objects.get().pk, lifted_from="2025-04-10", reason="On appeal"
    )
    days = [date(2025, 3, 31), date(2025, 4, 1), date(2025, 4, 9), date(2025, 4, 10)]
    assert [bool(barred(party("FSP-A").pk, [int(A)], day)) for day in days] == [False, True, True, False]
    assert [event["data"]["liftedFrom"] for event in market.listed("FSP-A", "events", "data")] == [None, "2025-04-10"]


@pytest.mark.parametrize(
    ("group", "may_register", "may_settle"),
    [("Registration", True, False), ("Settlement", False, True), ("Audit", False, False)],
)
def test_ready_made_groups(market, client, group, may_register, may_settle):
    market.point()
    user = User.objects.create_user("clerk", is_staff=True)
    user.groups.add(Group.objects.get(name=group))
    client.force_login(user)

    def opens(path):
        return {200: True, 403: False}[client.get(path).status_code]

    assert all(
        map(
            opens,
            ["/admin/", address(models.PoolEntry, "changelist"), address(models.DeliveryPoint, "history", int(A))],
        )
    )
    assert (
        opens(address(models.DeliveryPoint, "add"))
        == opens(address(models.DeliveryPoint, "switch_supplier", int(A)))
        == may_register
    )
    assert opens("/admin/settlement/run/do/start/") == opens(address(models.RuleParameter, "set_value")) == may_settle
    assert not opens(address(User, "add"))


def test_every_registration_kind_exports_and_imports_again_unchanged(market):
    market.load("parties", {"code": "X", "name": '-Ré; "X"', "roles": "dso fsp", "gln": "5414490000009"})
    market.load("fsp-agreements", {"service": "mfrr", "communication_test_on": ""})
    market.load("transfer-prices", {"supplier": "SUP-3", "basis": "default", "price_eur_mwh": ""})
    market.point(A, grid="distribution", dso="DSO-1", access_point_ean=B, max_down_mw="N/A", adjustment="yes")
    market.load(
        "pool", {"ean": A, "service": "mfrr", "baseline": "last_qh", "products": "free flex", "unsheddable_mw": "0.5"}
    )
    market.load("pass-throughs", {"ean": ean(9)})
    market.load("opt-outs", {})
    market.load("rule-parameters", {"name": "price_exclusion_down_eur_mwh", "value": "-10"})
    market.load("net-offtake-years", {"ean": A, "year": 2025, "net_offtake": "no"})
    market.load("communication-tests", {"fsp": "FSP-A", "passed_on": "2025-01-01"})
    suspensions.confirm([propose("combo")], date(2025, 4, 1), None, actor=STAFF, at=timezone.now())
    kinds = list(export_kinds())
    for kind in kinds[: kinds.index("suspensions") + 1]:
        exported = market.export_bytes(kind)
        assert market.load_text(kind, exported).counts == {
            "new": 0,
            "changed": 0,
            "unchanged": exported.count(b"\n") - 1,
        }
        assert exported.count(b"\n") > 1
