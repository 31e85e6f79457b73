from collections.abc import Iterator, Sequence
from datetime import date, datetime
from functools import partial

from django.apps import apps

from toe.core import facts
from toe.core.actors import Actor
from toe.core.faults import Fault, RefusedError
from toe.core.models import DatedFact, Fact, during
from toe.market.errors import ErrorCode
from toe.market.time import day_of
from toe.market.words import Role, label
from toe.parties.models import Party, required_role


def save_parties(parties: Sequence[Party], *, actor: Actor, at: datetime) -> facts.Saved:
    for party in parties:
        party.roles = [role.value for role in Role if role in party.roles]
    return facts.save(parties, actor=actor, at=at, after=[partial(_roles_still_needed, today=day_of(at))])


def lacks_role(party: Party, role: Role) -> str:
    return f"{party} does not have the role {label(role)}."


def missing_roles(rows: Sequence[Fact]) -> Iterator[Fault]:
    """Each party named in these facts must hold the role that it has there."""
    for field in rows[0]._meta.concrete_fields:
        if role := required_role(field):
            named = Party.objects.filter(pk__in={getattr(row, field.attname) for row in rows})
            lacking = {party.pk: party for party in named.exclude(roles__contains=[role])}
            for row in rows:
                if party := lacking.get(getattr(row, field.attname)):
                    yield Fault(lacks_role(party, role), field.name, subject=row)


def _roles_still_needed(parties: Sequence[Party], today: date) -> Iterator[Fault]:
    for model in (model for model in apps.get_models() if issubclass(model, Fact)):
        current = model._default_manager.all()
        if issubclass(model, DatedFact):
            current = current.filter(during(today, date.max))
        for field in model._meta.concrete_fields:
            if role := required_role(field):
                without = {party.pk: party for party in parties if role not in party.roles}
                users = current.filter(**{f"{field.name}__in": without}).order_by().values_list(field.name, flat=True)
                for party in (without[pk] for pk in users.distinct()):
                    message = f"{party} needs the role {label(role)} for its {model._meta.verbose_name_plural}."
                    yield Fault(message, "roles", ErrorCode.IN_USE, party)


def require_role(party: Party, role: Role) -> None:
    if role not in party.roles:
        raise RefusedError.because(lacks_role(party, role), code=ErrorCode.NOT_ALLOWED)
