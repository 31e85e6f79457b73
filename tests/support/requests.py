import base64

from django.utils import timezone

from registration.models import Request
from registration.operations import requests
from tests.support.market import STAFF, A

PDF = b"%PDF-1.7 signed"
FILE = {"name": "signed.pdf", "contentBase64": base64.b64encode(PDF).decode()}
POINT = {
    "name": "New",
    "gridUser": "User",
    "grid": "TRANSMISSION",
    "voltage": "HIGH",
    "meter": "HEAD",
    "netOfftake": True,
}


def entry(ean=A, **given):
    supply = {"supplier": "SUP-1", "brpSource": "BRP-1"}
    usual = {"service": "DA_ID", "firstDay": "2025-04-01", "maxUpMw": "5", "deliveryPoint": POINT, "supply": supply}
    return {"ean": ean} | usual | given


def ask_for(market, *entries, code="FSP-A"):
    return market.mutate(code, "requestPoolEntries", "requests { id status lacks }", entries=list(entries))


def upload(market, *eans, kind="GRID_USER_DECLARATION", code="FSP-A"):
    return market.do(code, "uploadDocument", "documents { url }", kind=kind, file=FILE, eans=list(eans))["documents"]


def approve_all():
    """The sentences of those that could not be approved."""
    failed = requests.approve(list(Request.objects.filter(status="pending")), actor=STAFF, at=timezone.now())
    return [sentence for sentences in failed.values() for sentence in sentences]
