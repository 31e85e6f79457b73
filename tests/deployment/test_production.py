"""Production refuses unsafe settings."""

import secrets
import ssl

import kombu
import pytest
from django.core.exceptions import ImproperlyConfigured

from toe import environment

SAFE = {"TOE_PRODUCTION": "yes", "TOE_SECRET_KEY": secrets.token_urlsafe(48), "TOE_ALLOWED_HOSTS": "toe.example"}


def test_check_deploy_is_clean(installation):
    assert "no issues" in installation.run("check", "--deploy", "--fail-level=WARNING", **SAFE)


def test_production_does_not_start_with_the_defaults(installation):
    done = installation.attempt("up", TOE_PRODUCTION="yes")
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert "TOE_SECRET_KEY" in done.stderr
    assert "TOE_ALLOWED_HOSTS" in done.stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("TOE_SECRET_KEY", "short"),
        ("TOE_SECRET_KEY", "ab" * 40),
        ("TOE_ALLOWED_HOSTS", "toe.example, *"),
        ("TOE_METRICS_TOKEN", "guess"),
        ("TOE_WEBHOOKS_ALLOW_PRIVATE", "yes"),
        ("TOE_WEBHOOKS_ALLOW_PRIVATE", "perhaps"),
    ],
)
def test_each_unsafe_setting_is_named(monkeypatch, name, value):
    for pair in SAFE.items():
        monkeypatch.setenv(*pair)
    environment.require_safe_for_production()
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name):
        environment.require_safe_for_production()


def test_celery_checks_the_certificate_of_redis():
    for_celery, _ = environment.redis_urls("rediss://cache.example/1")
    assert kombu.Connection(for_celery).ssl["ssl_cert_reqs"] == ssl.CERT_REQUIRED  # This does not connect.
