"""The database itself refuses what the operations would, for whoever goes round them."""

import pytest
from django.db import DatabaseError, IntegrityError, connection, transaction

from registration import models
from tests.support.market import A, party


def _entry(**given):
    fields = {"point_id": int(A), "fsp": party("FSP-A"), "service": "mfrr", "max_up_mw": 1, "first_day": "2025-01-01"}
    return models.PoolEntry(**fields | given)


BREACHES = {
    "pool_no_overlap": lambda: _entry(service="da_id"),
    "one_fsp_per_day": lambda: _entry(fsp=party("FSP-B")),
    "pool_has_a_maximum": lambda: _entry(max_up_mw=None),
    "pool_maxima_signs": lambda: _entry(max_up_mw=2, max_down_mw=1),
    "pool_days_in_order": lambda: _entry(last_day="2024-12-31"),
    "supply_no_overlap": lambda: models.Supply(
        point_id=int(A), supplier=party("SUP-2"), brp_source=party("BRP-1"), first_day="2025-01-01"
    ),
    "one_brp_per_day": lambda: models.FspAgreement(
        fsp=party("FSP-A"), service="mfrr", brp_fsp=party("BRP-1"), first_day="2025-01-01"
    ),
}


def commit(row):
    with transaction.atomic():
        row.save()
        connection.check_constraints()


@pytest.mark.parametrize("constraint", BREACHES)
def test_a_breach_is_refused(market, constraint):
    market.point()
    with pytest.raises(IntegrityError, match=constraint):
        commit(BREACHES[constraint]())


def test_another_service_with_the_same_fsp_is_allowed(market):
    market.point()
    commit(_entry())
    assert models.PoolEntry.objects.count() == 2


def test_history_cannot_be_changed(market):
    market.point()
    with pytest.raises(DatabaseError, match="Cannot update or delete"), transaction.atomic():
        models.PoolEntry.history.update(max_up_mw=99)
