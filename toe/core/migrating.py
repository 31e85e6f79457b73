"""Bringing the database's tables up to this release."""

import sys

from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from toe.core.database import Lock, session_lock
from toe.local import LocalError


def prepare(may_upgrade: bool) -> None:
    """Set up an empty database. Upgrading one that is not embedded is its owner's call."""
    with session_lock(Lock.MIGRATIONS):
        executor = MigrationExecutor(connection)
        applied, graph = executor.loader.applied_migrations, executor.loader.graph
        if any(name not in graph.nodes for name in applied if name[0] in executor.loader.migrated_apps):
            raise LocalError("The database is from a later release of toe. Upgrade toe to use it.")
        if not executor.migration_plan(graph.leaf_nodes()):
            return
        if applied and not may_upgrade:
            raise LocalError("The database is from an earlier release. Run toe backup, and then toe migrate.")
        print("Preparing the database.", file=sys.stderr)
        # As one transaction, so that a first start that is killed leaves an empty database, and not half of one.
        with transaction.atomic():
            call_command("migrate", verbosity=0, skip_checks=True)
