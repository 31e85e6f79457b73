import pytest
from django.core.management import call_command


@pytest.mark.django_db
def test_the_migrations_match_the_models():
    call_command("makemigrations", "--check", "--dry-run")


def test_djangos_checks_find_nothing():
    call_command("check", "--fail-level=WARNING")
