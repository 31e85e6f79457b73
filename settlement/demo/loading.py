"""Loading the demo through the product's own importer. Doing it again only adds the days since."""

import tempfile
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path

from django.db.models import Max
from django.utils.crypto import salted_hmac

from registration.models import Request
from registration.operations import requests
from registration.rules.words import RequestKind
from settlement.demo import capacity, days, register
from settlement.models import MeteringDay
from toe.core import facts
from toe.core.actors import Actor, Door
from toe.core.faults import RefusedError
from toe.market.time import DAY, Month, day_of, days_between
from toe.market.words import Service
from toe.parties.models import Membership, Party, User
from toe.parties.operations import tokens
from toe.tables.importing import files_in, import_files
from toe.tables.writing import WRITERS

_REFERENCE_DAYS = 28 * DAY
_MEMBERS = {"fsp": ["FSP-A"], "supplier": ["SUP-1"], "brp": ["BRP-1", "BRP-F"]}
_REASON = "Simulated demo data"


def load(month: Month, now: datetime) -> None:
    """The market from four weeks before `month` up to yesterday."""
    simulated = Party.objects.filter(code="FSP-A", name=register.PARTIES["FSP-A"][0]).exists()
    if Party.objects.exists() and not simulated:
        raise RefusedError.because(
            "This database holds other data than the demo's. Give the demo a folder of its own with TOE_HOME."
        )
    metered = MeteringDay.objects.filter(point=int(register.SITES[0].ean)).aggregate(last=Max("day"))["last"]
    first_day = metered + DAY if metered else month.first_day - _REFERENCE_DAYS
    files = days.files(days_between(first_day, day_of(now) - DAY), first_day if metered else month.first_day)
    if not simulated:
        files |= register.files(month.first_day) | capacity.register(month.first_day)
    if files := {kind: rows for kind, rows in files.items() if rows}:
        with tempfile.TemporaryDirectory() as folder:
            for kind, rows in files.items():
                with (Path(folder) / f"{kind}.csv").open("wb") as file:
                    WRITERS["csv"](file, list(rows[0]), (list(row.values()) for row in rows))  # type: ignore[arg-type]
            import_files(files_in(Path(folder))[0], actor=Actor.at_terminal(Door.IMPORT, _REASON), at=now)
    if not simulated:
        _leave_a_request(now)


def _leave_a_request(now: datetime) -> None:
    """So that staff have something to decide."""
    site = register.SITES[3]
    details = requests.details(
        service=Service.DA_ID, first_day=Month.of(day_of(now)).plus(1).first_day, max_up_mw="1.2"
    )
    change = Request(
        kind=RequestKind.POOL_CHANGE, point=int(site.ean), details=details, reason="A second line can be shed."
    )
    requests.submit(Party.objects.get(code=site.fsp), [change], actor=Actor.at_terminal(reason=_REASON), at=now)


@dataclass(frozen=True)
class Access:
    password: str
    logins: dict[str, str]
    tokens: dict[str, str]


def _secret(purpose: str) -> str:
    """The same on every run, and different for every installation."""
    return salted_hmac("toe.demo", purpose, algorithm="sha256").hexdigest()


def grant_access(now: datetime) -> Access:
    actor, password = Actor.at_terminal(reason=_REASON), _secret("password")[:16]
    if not User.objects.filter(username="admin").exists():
        User.objects.create_superuser("admin", password=password)
    for name, codes in _MEMBERS.items():
        if not User.objects.filter(username=name).exists():
            user = User.objects.create_user(name, password=password)
            facts.save(
                [Membership(user=user, party=party) for party in Party.objects.filter(code__in=codes)],
                actor=actor,
                at=now,
            )
    secrets = {}
    for party in Party.objects.filter(code__in=["FSP-A", "SUP-1", "BRP-1", "BRP-F", "DSO-1"]):
        # A token that was revoked or has expired stays so, and the next in the row takes its place.
        for attempt in count():
            secret = f"toe_{_secret(f'{party.code} {attempt}')[:43]}"
            token = tokens.token_with_secret(secret)
            if token is None:
                tokens.issue_token(party, name="Demo", secret=secret, actor=actor, at=now)
            if token is None or token.is_valid(now):
                secrets[party.code] = secret
                break
    return Access(
        password, {"admin": "staff"} | {name: " and ".join(codes) for name, codes in _MEMBERS.items()}, secrets
    )
