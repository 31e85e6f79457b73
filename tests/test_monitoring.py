import json
import logging

import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.support.live import codes, send, sweep
from toe import tasks
from toe.core import logs, scratch


def test_health_needs_the_scheduler_too(db, client):
    scratch._server().delete("toe:pulse")
    answer = client.get("/health", headers={"Host": "10.0.0.7:8000"})
    assert answer.status_code == 503
    assert answer.json() == {"status": "down", "database": "ok", "broker": "ok", "scheduler": "down"}
    tasks.pulse()
    assert client.get("/health").status_code == 200


def metrics(client):
    families = text_string_to_metric_families(client.get("/metrics").text)
    return {(one.name, *one.labels.values()): one.value for family in families for one in family.samples}


def test_the_age_of_the_oldest_overdue_job(market, client, clock):
    market.point()
    clock("2025-03-19T16:50")
    assert codes(send(market, 0)) == []
    clock("2025-03-19T16:51")
    sweep()
    clock("2025-03-19T16:57")  # The first table was due at 16:55.
    found = metrics(client)
    assert (found["toe_oldest_overdue_job_age_seconds", "table"], found["toe_up", "database"]) == (120, 1)
    kinds = {key[1] for key in found if key[0] == "toe_overdue_jobs"}
    assert kinds == {"table", "inspection", "webhook", "run", "adjustment_test", "upload"}
    sweep()
    assert metrics(client)["toe_oldest_overdue_job_age_seconds", "table"] == 0


@pytest.mark.parametrize(
    ("production", "token", "sent", "status"),
    [(True, "", "Bearer ", 401), (False, "abc", "Bearer abd", 401), (True, "abc", "Bearer abc", 200)],
)
def test_metrics_need_their_token(db, client, settings, production, token, sent, status):
    settings.PRODUCTION, settings.METRICS_TOKEN = production, token
    assert client.get("/metrics", headers={"Authorization": sent}).status_code == status


def test_a_request_is_logged_as_json_without_its_secrets(market, caplog):
    caplog.handler.setFormatter(logs.Formatter())
    with caplog.at_level(logging.INFO, "toe.core.requests"):
        response = market.download("FSP-A", "/deliveries/secret-id.xlsx")
    line = json.loads(caplog.text)
    assert line.pop("time")
    assert line.pop("ms") >= 0
    assert line == {
        "level": "INFO",
        "logger": "toe.core.requests",
        "message": "request",
        "method": "GET",
        "route": "/deliveries/<str:id>.xlsx",
        "status": 404,
        "party": "FSP-A",
        "request_id": response["X-Request-ID"],
    }
