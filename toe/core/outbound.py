"""The only HTTP requests that the product makes: POSTs to addresses that parties gave."""

import socket
import threading
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import requests
import urllib3
from django.conf import settings
from requests_hardened import Config, HTTPSession
from requests_hardened.ip_filter import InvalidIPAddress, get_ip_address

from toe.market.values import InvalidValueError

TIMEOUT_SECONDS = 10

_PRIVATE = "The address is private or local, which this installation does not allow."


def check_target(url: str) -> None:
    """Refuse what can be seen to be wrong at once. `post` checks the address again each time it connects."""
    allow_private = settings.WEBHOOKS_ALLOW_PRIVATE
    try:
        parts = urlsplit(url)
        host, port = parts.hostname, parts.port
    except ValueError:
        host = None
    if not host or len(url) > 2000 or not url.isprintable() or " " in url or parts.username is not None:
        raise InvalidValueError("Give an address such as https://example.com/toe, without a user name.")
    if parts.scheme != "https" and not (allow_private and parts.scheme == "http"):
        raise InvalidValueError("The address must start with https://.")
    if not allow_private:
        try:
            get_ip_address(host, port or 443, allow_loopback=False)
        except InvalidIPAddress:
            raise InvalidValueError(_PRIVATE) from None
        except (OSError, UnicodeError):
            raise InvalidValueError("The host name cannot be found.") from None


def _limit_total_time(session: requests.Session, timers: list[threading.Timer]) -> None:
    """A timeout of `requests` holds for each read, so a receiver that drips its answer could stay for ever."""

    def cut(connection: Any) -> None:
        with suppress(OSError, AttributeError):
            connection.sock.shutdown(socket.SHUT_RDWR)

    def limited(pool: Any) -> type:
        class Connection(pool.ConnectionCls):
            def connect(self) -> None:
                timers.append(threading.Timer(TIMEOUT_SECONDS, cut, [self]))
                timers[-1].start()
                super().connect()

        return type(pool.__name__, (pool,), {"ConnectionCls": Connection})

    adapter: Any
    for adapter in session.adapters.values():
        pools = {"http": urllib3.HTTPConnectionPool, "https": urllib3.HTTPSConnectionPool}
        adapter.poolmanager.pool_classes_by_scheme = {scheme: limited(pool) for scheme, pool in pools.items()}


def post(url: str, body: bytes, headers: dict[str, str]) -> tuple[int | None, str]:
    """The status code, or why there is none. Redirects are not followed, and the answer's body is not read."""
    config = Config(
        ip_filter_enable=not settings.WEBHOOKS_ALLOW_PRIVATE,
        ip_filter_allow_loopback_ips=False,
        never_redirect=True,
        default_timeout=(TIMEOUT_SECONDS, TIMEOUT_SECONDS),
        user_agent_override="toe",
    )
    timers: list[threading.Timer] = []
    with HTTPSession(config) as session:
        session.trust_env = False  # A proxy would go round the address check, and .netrc would add credentials.
        session.resolve_redirects = lambda *_, **__: iter(())  # Looking for one would read the whole body.
        _limit_total_time(session, timers)
        try:
            with session.post(url, body, headers=headers, stream=True) as response:
                return response.status_code, ""
        except InvalidIPAddress:
            return None, _PRIVATE
        except requests.exceptions.SSLError:
            return None, "The TLS certificate or handshake was refused."
        except (requests.RequestException, urllib3.exceptions.HTTPError, ValueError):
            return None, f"No connection, or no answer within {TIMEOUT_SECONDS} seconds."
        finally:
            for timer in timers:
                timer.cancel()
