"""Reading settings from the environment, and refusing those that are wrong or unsafe."""

import os
from collections.abc import Iterator

import dj_database_url
from django.core.exceptions import ImproperlyConfigured


def whole_number(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or int(text) < 1:
        raise ImproperlyConfigured(f"{name} must be a whole number above 0.")
    return int(text)


def flag(name: str) -> bool:
    text = os.environ.get(name, "").lower()
    if text not in ("1", "yes", "true", "", "0", "no", "false"):
        raise ImproperlyConfigured(f"{name} must be yes or no.")
    return text in ("1", "yes", "true")


def names(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()


def database(url: str) -> dj_database_url.DBConfig:
    if not url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must start with postgresql://. No other database is supported.")
    try:
        return dj_database_url.parse(url, conn_max_age=300, conn_health_checks=True)
    except ValueError:
        raise ImproperlyConfigured("DATABASE_URL is no valid URL. Percent-encode signs in its password.") from None


def redis_urls(url: str) -> tuple[str, str]:
    """For Celery and for redis-py, which spell a socket's address differently."""
    scheme, _, rest = url.partition("://")
    if scheme in ("unix", "redis+socket"):
        return (
            f"redis+socket://{rest.replace('db=', 'virtual_host=')}",
            f"unix://{rest.replace('virtual_host=', 'db=')}",
        )
    if scheme not in ("redis", "rediss"):
        raise ImproperlyConfigured("REDIS_URL must start with redis://, rediss:// or unix://.")
    if scheme == "rediss" and "ssl_cert_reqs=" not in url:  # Celery would accept any certificate.
        url += f"{'&' if '?' in url else '?'}ssl_cert_reqs=required"
    return url, url.replace("=CERT_REQUIRED", "=required").replace("=CERT_NONE", "=none")


def _unsafe() -> Iterator[str]:
    key, hosts = os.environ.get("TOE_SECRET_KEY", ""), names("TOE_ALLOWED_HOSTS")
    if len(key) < 50 or len(set(key)) < 12 or key.startswith("django-insecure-"):
        yield "Set TOE_SECRET_KEY to at least 50 random characters."
    if not hosts or "*" in hosts:
        yield "Set TOE_ALLOWED_HOSTS to your host names, without *."
    if 0 < len(os.environ.get("TOE_METRICS_TOKEN", "")) < 20:
        yield "Give TOE_METRICS_TOKEN at least 20 characters."
    if flag("TOE_WEBHOOKS_ALLOW_PRIVATE"):
        yield "Remove TOE_WEBHOOKS_ALLOW_PRIVATE, which lets any party make us call our own network."


def require_safe_for_production() -> None:
    if faults := list(_unsafe()):
        raise ImproperlyConfigured(" ".join(["These settings are not safe for production.", *faults]))
