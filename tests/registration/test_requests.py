import base64
from threading import Barrier

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from registration.models import PoolEntry, Request
from registration.operations import requests
from tests.support.market import PARTIES, STAFF, A, B, column, ean, errors, party
from tests.support.requests import FILE, PDF, POINT, approve_all, ask_for, entry, upload
from tests.support.staff import address
from tests.support.threads import at_once


def pool(market, on, selection="maxUpMw maxDownMw"):
    return market.listed("FSP-A", f'pool(on: "{on}")', selection)


def test_a_request_is_followed_from_submission_to_approval(market, staff):
    (request,) = ask_for(market, entry(deliveryPoint=POINT | {"grid": "DISTRIBUTION", "meter": "SUB"}))["requests"]
    assert request["lacks"] == [
        "The FSP-DSO contract is missing.",
        "The submeter checklist is missing.",
        "The passed commissioning test is missing.",
    ]
    stored = Request.objects.get()
    assert "The FSP-DSO contract is missing." in staff.get(address(Request, "changelist"))
    assert "contract is missing" in staff.faults(Request, "approve", stored.pk)["__all__"]
    assert pool(market, "2025-04-01") == []

    for kind in ("FSP_DSO_CONTRACT", "SUBMETER_CHECKLIST", "SUBMETER_COMMISSIONING_TEST"):
        upload(market, A, kind=kind)
    assert "ready to approve" in staff.get(address(Request, "change", stored.pk))
    staff.do(Request, "approve", stored.pk)
    assert pool(market, "2025-04-01", "regime maxUpMw") == [{"regime": "TOE", "maxUpMw": "5"}]
    assert market.listed("FSP-A", "requests", "status lacks") == [{"status": "APPROVED", "lacks": []}]
    (event,) = market.listed("FSP-A", "events", "type data")
    assert (event["type"], event["data"]["id"], event["data"]["status"]) == (
        "REQUEST_DECIDED",
        request["id"],
        "APPROVED",
    )
    assert "already approved" in staff.faults(Request, "approve", stored.pk)["__all__"]


def test_a_thousand_points_at_once_in_a_fixed_number_of_queries(market):
    eans = [ean(number) for number in range(1, 1001)]
    upload(market, *eans)
    with CaptureQueriesContext(connection) as queries:
        assert len(ask_for(market, *map(entry, eans))["requests"]) == 1000
        assert approve_all() == []
    assert PoolEntry.objects.count() == 1000
    assert len(queries) < 100


def test_errors_name_the_item_and_nothing_is_stored(market):
    assert errors(ask_for(market, entry(A), entry(B, maxUpMw="-1"))) == [("INVALID_INPUT", "entries.1.maxUpMw")]
    assert errors(ask_for(market, entry(firstDay="2025-02-28"))) == [("INVALID_INPUT", "entries.0.firstDay")]
    assert errors(ask_for(market, entry(deliveryPoint=None))) == [("INVALID_INPUT", "entries.0.deliveryPoint")]
    assert errors(ask_for(market, entry(supply={"supplier": "X", "brpSource": "BRP-1"}))) == [
        ("INVALID_INPUT", "entries.0.supply.supplier")
    ]
    assert errors(ask_for(market, entry(), code="SUP-1")) == [("NOT_ALLOWED", None)]
    assert not Request.objects.exists()


def test_in_bulk_the_good_are_approved_and_the_others_can_be_refused(market, staff):
    upload(market, A)
    ask_for(market, entry(A), entry(B))
    assert "1 of 2 approved" in staff.on_selected(Request, "approve_selected", Request.objects.all())
    pending = Request.objects.filter(status="pending")
    assert "1 selected" in staff.on_selected(Request, "refuse_selected", pending)
    assert "1 refused" in staff.on_selected(Request, "refuse_selected", pending, confirmed="yes", reason="Unsigned")
    assert market.listed("FSP-A", "requests(status: REFUSED)", "ean decisionReason") == [
        {"ean": B, "decisionReason": "Unsigned"}
    ]


def test_a_request_can_be_withdrawn_by_its_own_fsp_only(market):
    (request,) = ask_for(market, entry())["requests"]
    assert errors(market.mutate("FSP-B", "withdrawRequest", id=request["id"])) == [("NOT_FOUND", "id")]
    assert market.do("FSP-A", "withdrawRequest", "request { status }", id=request["id"]) == {
        "request": {"status": "WITHDRAWN"}
    }


def test_changes_split_the_entry_and_ending_it_ends_its_successors(market):
    market.point()
    changes = [
        {"ean": A, "service": "DA_ID", "firstDay": day, "maxUpMw": mw}
        for day, mw in (("2025-04-01", "7"), ("2025-05-01", "8"))
    ]
    for change in changes:
        market.do("FSP-A", "requestPoolChanges", changes=[change])
    assert errors(market.mutate("FSP-B", "requestPoolChanges", changes=changes[:1])) == [
        ("NOT_FOUND", "changes.0.firstDay")
    ]
    assert approve_all() == []
    rows = market.export("pool")
    assert column(rows, "last_day") == ["2025-03-31", "2025-04-30", ""]
    assert [row["max_up_mw"] for row in rows[:2]] == ["10", "7"]
    assert column(rows, "max_down_mw") == ["-10"] * 3

    (first,) = pool(market, "2025-03-01", "id")
    assert errors(market.mutate("FSP-A", "endPoolEntry", **first, lastDay="2025-02-28")) == [
        ("INVALID_INPUT", "lastDay")
    ]
    market.do("FSP-A", "endPoolEntry", **first, lastDay="2025-03-15")
    assert column(market.export("pool"), "last_day") == ["2025-03-15"]


def test_a_transfer_price_counts_once_approved_and_takes_over(market):
    price = {"supplier": "SUP-1", "basis": "BILATERAL", "priceEurMwh": "95.5", "firstDay": "2025-04-01", "proof": FILE}
    request = market.do("FSP-A", "requestTransferPrice", "request { proofs { kind } }", **price)["request"]
    assert request == {"proofs": [{"kind": "BILATERAL_AGREEMENT"}]}
    assert column(market.listed("SUP-1", "transferPrices", "priceEurMwh"), "priceEurMwh") == ["80", "80"]
    assert approve_all() == []
    assert market.listed("SUP-1", "transferPrices", "priceEurMwh lastDay")[:2] == [
        {"priceEurMwh": "80", "lastDay": "2025-03-31"},
        {"priceEurMwh": "95.5", "lastDay": None},
    ]


def test_the_regime_explains_itself_to_the_points_own_fsp(market):
    market.point(voltage="low", supplier="SUP-3")
    query = f'{{ regime(ean: "{A}", on: "2025-04-01") {{ regime lacks explanation }} }}'
    assert market.ask("FSP-A", query)["lacks"] == ["MEDIUM_OR_HIGH_VOLTAGE", "HAS_TRANSFER_PRICE"]
    assert [market.ask(code, query) for code in ("FSP-B", "SUP-3")] == [None, None]
    parties = {"supplier": "SUP-3", "brpFsp": "BRP-F", "brpSource": "BRP-1"}
    market.do("FSP-A", "requestOptOut", **parties, firstDay="2025-04-01", proof=FILE)
    assert market.ask("FSP-A", query)["regime"] is None
    approve_all()
    assert market.ask("FSP-A", query) == {
        "regime": "EXPLICIT_OPT_OUT",
        "lacks": [],
        "explanation": "The four parties have an opt-out.",
    }
    assert [len(market.listed(code, "optOuts", "id")) for code in ("SUP-3", "SUP-1", "BRP-1")] == [1, 0, 0]


def test_a_pass_through_counts_at_once_and_tells_the_supplier_nothing(market):
    market.point(A)
    answers = [
        market.do("SUP-1", "declarePassThrough", "passThrough { firstDay }", ean=code, firstDay="2025-03-01")
        for code in (A, B)
    ]
    assert answers[0] == answers[1]
    assert pool(market, "2025-03-01", "regime") == [{"regime": "PASS_THROUGH"}]
    first, _ = market.listed("SUP-1", "passThroughs", "id")
    market.do("SUP-1", "endPassThrough", **first, lastDay="2025-03-01")
    assert pool(market, "2025-03-02", "regime") == [{"regime": "TOE"}]


def test_a_dso_reads_the_points_on_its_grid(market):
    market.point(A, grid="distribution", dso="DSO-1")
    market.point(B, grid="distribution", dso="DSO-2")
    assert (
        market.listed("DSO-1", "deliveryPoints", "ean")
        == market.listed("DSO-1", "supplyPeriods", "ean")
        == [{"ean": A}]
    )
    assert market.listed("SUP-1", "deliveryPoints", "ean") == market.listed("SUP-1", "supplyPeriods", "ean") == []
    (listed,) = market.listed("DSO-1", 'pool(on: "2025-03-01")', "id")
    assert errors(market.mutate("DSO-1", "endPoolEntry", **listed, lastDay="2025-04-01")) == [("NOT_ALLOWED", "id")]


def test_a_document_is_served_to_its_fsp_and_to_staff_only(market, client, admin_client):
    (document,) = upload(market, A)
    assert {code: market.download(code, document["url"]).status_code for code in PARTIES} == dict.fromkeys(
        PARTIES, 404
    ) | {"FSP-A": 200}
    assert client.get(document["url"]).status_code == 401
    response = admin_client.get(document["url"])
    assert (response.getvalue(), response["Content-Disposition"]) == (PDF, 'attachment; filename="signed.pdf"')


@pytest.mark.parametrize(
    ("content", "said"),
    [(b"<html>", "PDF, PNG or JPEG"), (PDF + bytes(10 * 2**20), "at most 10 MB"), (None, "not Base64")],
    ids=["html", "large", "garbled"],
)
def test_what_is_no_document_is_refused(market, content, said):
    file = {"name": "a.pdf", "contentBase64": base64.b64encode(content).decode() if content else "?"}
    (error,) = market.mutate("FSP-A", "uploadDocument", kind="FSP_DSO_CONTRACT", eans=[A], file=file)["errors"]
    assert (error["field"], said in error["message"]) == ("file", True)


@pytest.mark.django_db(transaction=True)
def test_two_concurrent_approvals_cannot_give_a_point_two_fsps(market):
    market.load("fsp-agreements", {"fsp": "FSP-B", "brp_fsp": "FSP-B", "service": "fcr"})
    for code, service in (("FSP-A", "DA_ID"), ("FSP-B", "FCR")):
        upload(market, A, code=code)
        ask_for(market, entry(service=service), code=code)
    jobs = [lambda row=row: requests.approve([row], actor=STAFF, at=timezone.now()) for row in Request.objects.all()]
    assert sorted(map(len, at_once(*jobs))) == [0, 1]
    assert PoolEntry.objects.count() == 1


@pytest.mark.django_db(transaction=True)
def test_nor_can_two_transactions_that_go_round_the_operations(market):
    market.load("delivery-points", {"ean": A})
    both_written = Barrier(2)

    def write(code, service):
        try:
            with transaction.atomic():
                PoolEntry.objects.create(
                    point_id=int(A), fsp=party(code), service=service, max_up_mw=1, first_day="2025-01-01"
                )
                both_written.wait()
        except IntegrityError as error:
            return "one_fsp_per_day" in str(error)
        return False

    assert sorted(at_once(lambda: write("FSP-A", "da_id"), lambda: write("FSP-B", "fcr"))) == [False, True]


def test_the_standing_price_goes_on_after_a_temporary_one(market):
    days = {"firstDay": "2025-04-01", "lastDay": "2025-04-30"}
    market.do("FSP-A", "requestTransferPrice", supplier="SUP-1", basis="BILATERAL", priceEurMwh="1", proof=FILE, **days)
    assert approve_all() == []
    rows = market.export("transfer-prices")[:3]
    assert [(row["price_eur_mwh"], row["first_day"], row["last_day"]) for row in rows] == [
        ("80", "2020-01-01", "2025-03-31"),
        ("1", "2025-04-01", "2025-04-30"),
        ("80", "2025-05-01", ""),
    ]


def test_a_change_carries_on_into_later_periods_that_had_kept_the_old_value(market):
    market.point()
    for day, values in [("07-01", {"maxUpMw": "8"}), ("06-01", {"mondayCategory": True}), ("04-01", {"maxUpMw": "3"})]:
        market.do(
            "FSP-A", "requestPoolChanges", changes=[{"ean": A, "service": "DA_ID", "firstDay": f"2025-{day}"} | values]
        )
        assert approve_all() == []
    rows = market.export("pool")
    assert (column(rows, "max_up_mw"), column(rows, "monday_category")) == (
        ["10", "3", "3", "8"],
        ["no", "no", "yes", "yes"],
    )


def test_an_imported_point_needs_no_documents_for_another_service(market):
    market.load("fsp-agreements", {"service": "fcr"})
    market.point()
    ask_for(market, entry(service="FCR", deliveryPoint=None))
    assert approve_all() == []


def test_a_repeated_answer_shows_nothing_that_has_become_a_competitors(market):
    market.point()
    ending = pool(market, "2025-03-01", "id")[0] | {"lastDay": "2025-06-30", "idempotencyKey": "k"}
    market.do("FSP-A", "endPoolEntry", **ending)
    market.load("pool", {"ean": A, "fsp": "FSP-B"})
    assert market.do("FSP-A", "endPoolEntry", "poolEntry { maxUpMw }", **ending) == {"poolEntry": None}
