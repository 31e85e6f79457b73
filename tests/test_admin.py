"""Every admin page opens."""

from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext

from settlement.models import Run
from tests.support.market import A
from tests.support.staff import address


def test_every_page_of_every_model_opens(month, admin_client):
    month.prices("2025-03-19", "2025-03-19", 80)
    month.load("exclusions", {"ean": A, "day": "2025-03-10", "reason": "closure"})
    month.load("rule-parameters", {"name": "monday_x", "value": 1})
    month.load("opt-outs", {"supplier": "SUP-3"})
    month.notify(1, "2025-03-19T12:00", "2025-03-19T17:00", {A: [1]})
    month.token("FSP-A")
    month.settle()
    assert admin_client.get("/admin/").status_code == 200
    admin.autodiscover()
    for model in admin.site._registry:
        listing = address(model, "changelist")
        pages = [listing, f"{listing}?q={A}", f"{listing}?q=site"]
        for row in {model.objects.first(), model.objects.last()} - {None}:
            pages += [address(model, "change", row.pk), address(model, "history", row.pk)]
        assert {page: admin_client.get(page).status_code for page in pages} == dict.fromkeys(pages, 200)
        assert admin_client.get(address(model, "add")).status_code in (200, 403)


def test_staff_start_and_publish_a_run(month, admin_client):
    run = month.settle()
    assert admin_client.get(address(Run, "publish", run.pk)).status_code == 200
    assert Run.objects.get().status == "draft"
    admin_client.post(address(Run, "publish", run.pk))
    assert Run.objects.values_list("status", "published_by").get() == ("published", "admin")
    assert "is not a month" in admin_client.post(address(Run, "start"), {"month": "March"}).text
    admin_client.post(address(Run, "start"), {"month": "2025-03"})
    assert Run.objects.get(number=2).status == "running"


def test_a_lists_queries_do_not_grow_with_its_rows(month, admin_client, monkeypatch):
    month.settle()
    admin_client.get("/admin/")

    def count(model, rows):
        monkeypatch.setattr(admin.site.get_model_admin(model), "list_per_page", rows)
        with CaptureQueriesContext(connection) as queries:
            assert len(admin_client.get(address(model, "changelist")).context["cl"].result_list) > (rows > 1)
        return len(queries)

    filled = [model for model in admin.site._registry if model.objects.count() > 1]
    assert len(filled) >= 10
    assert [model for model in filled if count(model, 100) > count(model, 1)] == []
