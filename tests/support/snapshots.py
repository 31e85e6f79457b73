"""Building a market once, and putting its rows back for each later test, which takes a fraction of the time."""

from django.apps import apps
from django.conf import settings
from django.db import connection, transaction

_KEPT = {}


def _tables():
    return [model._meta.db_table for model in apps.get_models() if model._meta.app_config.name in settings.TOE_APPS]


def remembered(market, build):
    """The market after `build(market)`, which must always start from the same state."""
    tables = [table for table in _tables() if "user" not in table]
    if build not in _KEPT:
        build(market)
        with connection.cursor() as cursor:
            cursor.execute("SELECT " + ", ".join(f"(SELECT json_agg(row)::text FROM {name} row)" for name in tables))
            _KEPT[build] = {name: rows for name, rows in zip(tables, cursor.fetchone(), strict=True) if rows}
        return market
    kept = _KEPT[build]
    refills = (f"DELETE FROM {t}; INSERT INTO {t} SELECT * FROM json_populate_recordset(NULL::{t}, %s);" for t in kept)
    with transaction.atomic(), connection.cursor() as cursor:
        # As a replica, so that no trigger objects.
        script = f"SET session_replication_role = replica; {' '.join(refills)} RESET session_replication_role"
        cursor.execute(script, list(kept.values()))
    return market
