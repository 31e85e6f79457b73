"""The ready-made staff groups, and the record of changes that Django makes to users and groups."""

from typing import Any

from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db.models import Q
from django.utils import timezone

from toe.core.requests import ambient_actor
from toe.parties.models import AccessChange

_VIEWING = Q(codename__startswith="view_")


def _on(app_label: str, *models: str) -> Q:
    return Q(content_type__app_label=app_label, **({"content_type__model__in": models} if models else {}))


#: Managing users and groups is left to superusers, since it can grant everything else.
GROUPS = {
    "Registration": _VIEWING
    | (_on("registration") & ~_on("registration", "ruleparameter"))
    | _on("parties", "party", "membership", "token", "webhook", "webhookdelivery")
    | _on("tables"),
    "Settlement": _VIEWING
    | _on("activation")
    | _on("settlement")
    | _on("registration", "ruleparameter", "request", "suspensionproposal", "suspension", "netofftakeyear")
    | _on("tables"),
    "Audit": _VIEWING,
}


def fill_groups(app_config: Any, **options: Any) -> None:
    """After migrating, give each group its permissions of one app. What staff added to a group stays."""
    create_permissions(app_config, verbosity=0)
    of_app = Permission.objects.filter(_on(app_config.label)).exclude(content_type__model__startswith="historical")
    through: Any = Group.permissions.through
    for name, granted in GROUPS.items():
        group, _ = Group.objects.get_or_create(name=name)
        links = [through(group=group, permission=permission) for permission in of_app.filter(granted)]
        through.objects.bulk_create(links, ignore_conflicts=True)


def stamp_history(history_instance: Any, **_: Any) -> None:
    """For a row that is saved outside our operations."""
    for name, value in ambient_actor().history_stamp().items():
        setattr(history_instance, name, value)


def record_grants(instance: Any, action: str, model: Any, pk_set: set[int] | None, **_: Any) -> None:
    if action == "post_clear" or (action.startswith("post_") and pk_set):
        names = ", ".join(map(str, model.objects.filter(pk__in=pk_set or ()))) or "all"
        verb = "Added" if action == "post_add" else "Removed"
        _record(instance, f"{verb} {model._meta.verbose_name_plural}: {names}")


def record_group(instance: Group, **signal: Any) -> None:
    if instance.name not in GROUPS or not signal.get("created"):
        _record(instance, {True: "Created", False: "Saved", None: "Deleted"}[signal.get("created")])


def _record(subject: Any, change: str) -> None:
    named = f"{subject._meta.verbose_name} {subject}"
    AccessChange.objects.create(
        changed_at=timezone.now(), subject=named, change=change, **ambient_actor().attribution()
    )
