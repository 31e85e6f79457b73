"""Each rule of the register is broken through every door that can try, and all give the same sentence."""

import pytest

from registration import models
from tests.support.market import DEFAULTS, A, B, party
from tests.support.requests import FILE, POINT, approve_all, ask_for, entry, upload
from tests.support.staff import inline
from toe.parties.models import Party
from toe.tables.faults import FileRefusedError

_PARTIES = ("fsp", "brp_fsp", "supplier", "brp_source", "dso")
_MODELS = {
    "pool": models.PoolEntry,
    "delivery-points": models.DeliveryPoint,
    "supply": models.Supply,
    "fsp-agreements": models.FspAgreement,
    "transfer-prices": models.TransferPrice,
    "opt-outs": models.OptOut,
    "pass-throughs": models.PassThrough,
    "rule-parameters": models.RuleParameter,
    "suspensions": models.Suspension,
    "parties": Party,
}
APRIL = {"first_day": "2025-04-01"}


@pytest.fixture(autouse=True)
def register(market):
    """A is in FSP-A's DA/ID pool, and B in none."""
    market.load("fsp-agreements", *({"service": service} for service in ("mfrr", "afrr", "sdr")))
    market.point(A)
    market.load("delivery-points", {"ean": B})


def by_import(market, kind, row):
    with pytest.raises(FileRefusedError) as refusal:
        market.load(kind, row)
    return refusal.value.file_faults[0].message


def by_admin(staff, kind, row):
    """The field beside which the sentence stands, and the sentence."""
    data = {"change_reason": "A test", "documents_elsewhere": "on"}
    for name, value in (DEFAULTS.get(kind, {}) | row).items():
        name = {"baseline": "baseline_method", "ean": "ean" if kind == "delivery-points" else "point"}.get(name, name)
        if value not in ("no", "N/A", ""):
            data[name] = party(value).pk if name in _PARTIES else value
    data |= inline("supplies") | inline("pool_entries") | inline("documents")
    (fault,) = staff.faults(_MODELS[kind], "add", **data).items()
    return fault


def by_api(market, code, mutation, **input):
    """At submission, or else at approval."""
    upload(market, A, B, code=code if code.startswith("FSP") else "FSP-A")
    said = [error["message"] for error in market.mutate(code, mutation, **input)["errors"]]
    return (said or approve_all())[0]


@pytest.mark.parametrize(
    ("field", "said", "row", "sent"),
    [
        ("max_up_mw", "must be positive", {"max_up_mw": "-1"}, {"maxUpMw": "-1"}),
        ("max_down_mw", "must be negative", {"max_down_mw": "1"}, {"maxDownMw": "1"}),
        ("max_up_mw", "cannot both be N/A", {"max_up_mw": "N/A", "max_down_mw": "N/A"}, {"maxUpMw": None}),
        ("max_up_mw", "more than six decimals", {"max_up_mw": "0.0000001"}, {"maxUpMw": "0.0000001"}),
        ("last_day", "cannot be before", {"last_day": "2025-03-31"}, {"lastDay": "2025-03-31"}),
        ("baseline_method", "must be high_x_of_y_star", {"baseline": "last_qh"}, {"baselineMethod": "LAST_QH"}),
        ("baseline_method", "must be last_qh or", {"service": "mfrr"}, {"service": "MFRR"}),
        (
            "monday_category",
            "DA/ID only",
            {"service": "mfrr", "baseline": "last_qh", "monday_category": "yes"},
            {"service": "MFRR", "baselineMethod": "LAST_QH", "mondayCategory": True},
        ),
        ("service", "no agreement for FCR", {"service": "fcr"}, {"service": "FCR"}),
        ("first_day", "already in a pool", {"ean": A}, {"ean": A}),
        (
            "service",
            "DA/ID and in SDR",
            {"ean": A, "service": "sdr", "baseline": "last_qh"},
            {"ean": A, "service": "SDR", "baselineMethod": "LAST_QH"},
        ),
        ("service", "aFRR has no Transfer", {"ean": A, "service": "afrr"}, {"ean": A, "service": "AFRR"}),
    ],
)
def test_pool_rules(market, staff, field, said, row, sent):
    row = {"ean": B} | APRIL | row
    sentence = by_import(market, "pool", row)
    assert said in sentence
    assert by_admin(staff, "pool", row) == (field, sentence)
    assert by_api(market, "FSP-A", "requestPoolEntries", entries=[entry(B) | sent]) == sentence
    assert models.PoolEntry.objects.count() == 1


def test_a_point_has_one_fsp_across_services(market, staff):
    market.load("fsp-agreements", {"fsp": "FSP-B", "brp_fsp": "FSP-B", "service": "fcr"})
    row = {"ean": A, "fsp": "FSP-B", "service": "fcr"} | APRIL
    sentence = by_import(market, "pool", row)
    assert "one FSP on any day" in sentence
    assert by_admin(staff, "pool", row) == ("fsp", sentence)
    assert by_api(market, "FSP-B", "requestPoolEntries", entries=[entry(service="FCR")]) == sentence


def test_an_fsp_cannot_find_a_competitors_point_by_asking_for_it(market):
    taken, free = ask_for(market, entry(A), entry("541449000000000997"), code="FSP-B")["requests"]
    assert taken | {"id": ""} == free | {"id": ""}


PROOF = {"firstDay": "2025-04-01", "proof": FILE}
NEW = "541449000000000997"


@pytest.mark.parametrize(
    ("kind", "row", "field", "said", "api"),
    [
        ("delivery-points", {"ean": NEW[:-1] + "0"}, "ean", "wrong check digit",
         ("FSP-A", "requestPoolEntries", {"entries": [entry(NEW[:-1] + "0")]})),
        ("delivery-points", {"ean": NEW, "dso": "DSO-1"}, "dso", "Only a point on a distribution grid",
         ("FSP-A", "requestPoolEntries", {"entries": [entry(NEW, deliveryPoint=POINT | {"dso": "DSO-1"})]})),
        ("transfer-prices", {"supplier": "SUP-3", "basis": "default"}, "price_eur_mwh", "leave it empty",
         ("FSP-A", "requestTransferPrice", PROOF | {"supplier": "SUP-3", "basis": "DEFAULT", "priceEurMwh": "80"})),
        ("transfer-prices", {"first_day": "2019-01-01"}, "first_day", "already have a transfer price",
         ("FSP-A", "requestTransferPrice", PROOF | {"supplier": "SUP-1", "basis": "DEFAULT", "firstDay": "2019-01-01"})),
        ("opt-outs", APRIL | {"last_day": "2025-03-01"}, "last_day", "cannot be before",
         ("FSP-A", "requestOptOut", PROOF | {"supplier": "SUP-1", "brpFsp": "BRP-F", "brpSource": "BRP-1", "lastDay": "2025-03-01"})),
        ("pass-throughs", {"ean": A, "last_day": "2025-03-01"} | APRIL, "last_day", "cannot be before",
         ("SUP-1", "declarePassThrough", {"ean": A, "firstDay": "2025-04-01", "lastDay": "2025-03-01"})),
        # Only staff write these.
        ("supply", {"ean": A, "supplier": "SUP-2"} | APRIL, "first_day", "already has a supplier", None),
        ("fsp-agreements", APRIL, "first_day", "already has an agreement", None),
        ("fsp-agreements", {"service": "fcr", "brp_fsp": "BRP-1"}, "brp_fsp", "one BRPfsp for all services", None),
        ("rule-parameters", {"name": "weekend_x", "value": "4"}, "value", "cannot be more than weekend_y", None),
        ("rule-parameters", {"name": "weekend_x", "value": "two"}, "value", "not a whole number", None),
        ("parties", {"code": "X", "name": "X", "roles": "fsp", "gln": "5414490000008"}, "gln", "wrong check digit", None),
        ("suspensions", {"ean": A, "fsp": "FSP-A", "ground": "missing_notifications", "creg_told_on": "",
                         "last_day": "2025-04-30"} | APRIL, "creg_told_on", "CREG was told", None),
    ],
)  # fmt: skip
def test_other_rules(market, staff, kind, row, field, said, api):
    sentence = by_import(market, kind, row)
    assert said in sentence
    assert by_admin(staff, kind, row) == (field, sentence)
    if api:
        assert by_api(market, *api[:2], **api[2]) == sentence


def test_a_party_must_hold_the_role_that_it_is_named_in(market):
    sentence = by_import(market, "fsp-agreements", {"service": "fcr", "brp_fsp": "SUP-1"})
    assert sentence == "SUP-1 does not have the role BRP."
    opt_out = {"supplier": "SUP-1", "brpFsp": "BRP-F", "brpSource": "SUP-1"}
    assert by_api(market, "FSP-A", "requestOptOut", **PROOF, **opt_out) == sentence
    assert "needs the role BRP" in by_import(market, "parties", {"code": "BRP-F", "name": "F", "roles": "dso"})


def test_another_partys_brp_needs_its_declaration_on_file(market, staff):
    agreement = models.FspAgreement.objects.get(fsp__code="FSP-A", service="da_id")
    data = {"first_day": "2025-04-01", "brp_fsp": party("BRP-1").pk, "reason": "A new contract"}
    assert "must be on file" in staff.faults(models.FspAgreement, "designate_brp", agreement.pk, **data)["brp_fsp"]
    market.do("FSP-A", "uploadDocument", kind="BRP_DECLARATION", brp="BRP-1", file=FILE)
    staff.do(models.FspAgreement, "designate_brp", agreement.pk, **data)
    for day, brp in {"2025-03-31": "BRP-F", "2025-04-01": "BRP-1"}.items():
        assert market.listed("FSP-A", f'agreements(on: "{day}")', "brpFsp { code }") == [{"brpFsp": {"code": brp}}] * 4
    assert market.listed("BRP-1", "designations", "fsp { code } firstDay") == [
        {"fsp": {"code": "FSP-A"}, "firstDay": "2025-04-01"}
    ]
