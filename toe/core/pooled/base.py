from typing import Any

import psycopg
from django.db.backends.postgresql import base
from psycopg_pool import ConnectionPool

CONNECTIONS = 8

SETTINGS = {"ENGINE": "toe.core.pooled", "CONN_MAX_AGE": 0, "CONN_HEALTH_CHECKS": False}
#: The pool doubles its pause after each failed attempt to connect. Starting over keeps the pauses short.
POOL = {"min_size": CONNECTIONS, "timeout": 120, "reconnect_timeout": 3, "reconnect_failed": ConnectionPool.check}


class DatabaseWrapper(base.DatabaseWrapper):
    pool: ConnectionPool

    def get_new_connection(self, conn_params: Any) -> psycopg.Connection:
        self.isolation_level = base.IsolationLevel.READ_COMMITTED  # type: ignore[attr-defined]
        return self.working_connection()

    def working_connection(self, timeout: float | None = None) -> psycopg.Connection:
        """The pool's own check pauses after each broken connection, which after a restart adds up to two minutes."""
        self.pool.open()
        while True:
            connection = self.pool.getconn(timeout)
            try:
                ConnectionPool.check_connection(connection)
            except psycopg.Error:
                self.pool.putconn(connection)
            else:
                return connection
