import pgtrigger
import pytest
from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import Group

from registration.models import PoolEntry, Supply
from settlement.models import Exclusion
from tests.support.market import A, B, column, ean, errors
from tests.support.staff import address, text
from toe.parties.models import AccessChange, User

UNAUDITED = {
    "tables.Upload": "A file on its way in. The import that comes of it is the append-only record.",
    "tables.UploadPart": "Its bytes, which are deleted afterwards.",
    "activation.Deadline": "The state of a queue, derived from the messages.",
    "settlement.Staleness": "A cache of what can be derived from the data at any time.",
    "settlement.Chunk": "Work in progress, which is deleted when its run ends.",
    "parties.WebhookDelivery": "The state of a queue. Its attempts are the append-only record.",
}


def is_protected(model):
    triggers = [trigger for found, trigger in pgtrigger.registered() if found is model]
    operations = " ".join(str(trigger.operation) for trigger in triggers)
    return "UPDATE" in operations and "DELETE" in operations


def test_every_model_has_a_history_or_is_append_only():
    ours = [model for model in apps.get_models() if model._meta.app_config.name in settings.TOE_APPS]
    assert {model._meta.label for model in ours if not hasattr(model, "history") and not is_protected(model)} == set(
        UNAUDITED
    )


HISTORY = "history { kind door by reason fields { field before after } }"


def test_history_shows_differences_and_whose_they_were(market):
    market.point()
    market.load("pool", {"ean": A, "max_up_mw": "12"})
    (entry,) = market.listed("FSP-A", 'pool(on: "2025-03-01")', "id")
    market.do("FSP-A", "endPoolEntry", **entry, lastDay="2025-06-30")
    created, corrected, ended = market.listed("FSP-A", 'pool(on: "2025-03-01")', HISTORY)[0]["history"]
    assert created["kind"] == "CREATED"
    assert corrected == {
        "kind": "CHANGED", "door": "IMPORT", "by": "operator", "reason": None,
        "fields": [{"field": "maxUpMw", "before": "10", "after": "12"}],
    }  # fmt: skip
    assert (ended["door"], ended["by"], ended["fields"]) == (
        "API",
        "token Test",
        [{"field": "lastDay", "before": None, "after": "2025-06-30"}],
    )


def test_what_the_register_said_then_about_a_day(market, clock):
    clock("2030-01-01T12:00")
    market.point(name="First name")
    clock("2030-01-02T12:00")
    market.point(name="Second name", max_up_mw="12")
    market.load("opt-outs", {})

    def known(instant):
        field = f'pool(on: "2025-03-01", asKnownAt: "{instant}+01:00")'
        return [
            (n["maxUpMw"], n["regime"], n["deliveryPoint"]["name"])
            for n in market.listed("FSP-A", field, "maxUpMw regime deliveryPoint { name }")
        ]

    assert known("2030-01-01T11:59:59") == []
    assert known("2030-01-02T11:59:59") == [("10", "TOE", "First name")]
    assert known("2030-01-02T12:00:00") == [("12", "EXPLICIT_OPT_OUT", "Second name")]


def test_neither_fsp_sees_the_others_time(market, clock):
    market.point(name="Before", last_day="2025-03-10")
    market.load("pool", {"ean": A, "fsp": "FSP-B", "first_day": "2025-03-11"})
    for day, name in (("2025-03-05", "At the handover"), ("2025-03-12", "After")):
        clock(f"{day}T12:00")
        market.load("delivery-points", {"ean": A, "name": name})

    def names(code):
        (point,) = market.listed(code, "deliveryPoints", HISTORY)
        return [field["after"] for change in point["history"] for field in change["fields"] if field["field"] == "name"]

    assert (names("FSP-A"), names("FSP-B")) == (["Before", "At the handover"], ["At the handover", "After"])


def test_history_cannot_be_reverted_in_the_admin(market, admin_client):
    market.point()
    version = PoolEntry.history.get()
    assert (
        admin_client.post(address(PoolEntry, "simple_history", version.id, version.pk), {"max_up_mw": 1}).status_code
        == 403
    )


def test_what_a_settlement_used_cannot_be_deleted(month, client, admin_user, clock):
    clock("2100-01-01T12:00")
    client.force_login(admin_user)
    month.point(ean(9))
    month.load("exclusions", {"ean": B, "day": "2025-03-10", "reason": "closure"})
    month.settle()
    month.load("supply", {"ean": A, "last_day": "2020-01-01"})

    def delete(row):
        return text(client.post(address(type(row), "delete", row.pk), {"post": "yes"}, follow=True))

    for row in (PoolEntry.objects.get(point=A), Supply.objects.get(point=A), Exclusion.objects.get()):
        assert "2025-03 run 1 depends on it" in delete(row)
        assert type(row).objects.filter(pk=row.pk).exists()
    assert "deleted successfully" in delete(Supply.objects.get(point=ean(9)))
    assert Supply.history.values_list("history_type", "history_actor").first() == ("-", "admin")


def test_changes_to_users_and_their_groups_are_recorded(db, staff):
    user = User.objects.create_user("clerk")
    joined = {"date_joined_0": "2025-01-01", "date_joined_1": "12:00"}
    staff.do(
        User, "change", user.pk, username="clerk", is_staff="on", groups=[Group.objects.get(name="Audit").pk], **joined
    )
    assert user.history.values_list("is_staff", "history_actor", "history_door").first() == (True, "admin", "admin")
    assert AccessChange.objects.values_list("subject", "change", "actor").get() == (
        "user clerk",
        "Added groups: Audit",
        "admin",
    )


@pytest.mark.parametrize(("later", "status"), [("12:14", 429), ("12:16", 302)])
def test_five_wrong_passwords_lock_a_login_for_a_while(db, client, clock, later, status):
    User.objects.create_user("clerk", password="right", is_staff=True)
    for _ in range(5):
        client.post("/admin/login/", {"username": "clerk", "password": "wrong"})
    clock(f"2025-03-01T{later}")
    assert client.post("/admin/login/", {"username": "clerk", "password": "right"}).status_code == status


def test_a_read_only_token_reads_and_no_more(market):
    secret = market.do("FSP-A", "issueToken", "secret", name="Reports", readOnly=True)["secret"]
    market.tokens["FSP-A"] = secret
    assert sorted(column(market.listed("FSP-A", "tokens", "name"), "name")) == ["Reports", "Test"]
    assert errors(market.mutate("FSP-A", "issueToken", name="More")) == [("NOT_ALLOWED", None)]
