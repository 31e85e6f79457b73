"""What a party may see of the register. Anything that is not selected here is denied."""

from datetime import date
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from registration import models
from toe.core.models import during
from toe.market.words import Role
from toe.parties.models import Party


def on_grid_of(party: Party, point: str = "point") -> Q:
    """Rows about a point on this DSO's grid. For another party it selects nothing, and costs nothing."""
    if Role.DSO not in party.roles:
        return Q(pk__in=[])
    return Q(**{f"{point}__in": models.DeliveryPoint.objects.filter(dso=party).values("pk")})


def agreements(party: Party) -> QuerySet[models.FspAgreement]:
    return models.FspAgreement.objects.filter(fsp=party)


def designations(party: Party) -> QuerySet[models.FspAgreement]:
    """The agreements that name this BRP. It may see who designated it and when, and no more of them."""
    return models.FspAgreement.objects.filter(brp_fsp=party)


def transfer_prices(party: Party) -> QuerySet[models.TransferPrice]:
    return models.TransferPrice.objects.filter(Q(fsp=party) | Q(supplier=party))


def opt_outs(party: Party) -> QuerySet[models.OptOut]:
    return models.OptOut.objects.filter(Q(fsp=party) | Q(supplier=party))


def pass_throughs(party: Party) -> QuerySet[models.PassThrough]:
    return models.PassThrough.objects.filter(supplier=party)


def supplies(party: Party) -> QuerySet[models.Supply]:
    return models.Supply.objects.filter(on_grid_of(party))


def pool_entries(party: Party, rows: QuerySet[Any] | None = None) -> QuerySet[models.PoolEntry]:
    return (models.PoolEntry.objects.all() if rows is None else rows).filter(Q(fsp=party) | on_grid_of(party))


def points(party: Party) -> QuerySet[models.DeliveryPoint]:
    """Points that are, were or will be in an FSP's pool, and those on a DSO's grid. Pass each through `as_left`."""
    pooled = models.PoolEntry.objects.filter(fsp=party, point=OuterRef("pk"))
    return models.DeliveryPoint.objects.filter(Q(Exists(pooled)) | on_grid_of(party, "pk"))


def current_points(party: Party, today: date) -> QuerySet[models.DeliveryPoint]:
    pooled = models.PoolEntry.objects.filter(during(today, date.max), fsp=party, point=OuterRef("pk"))
    return models.DeliveryPoint.objects.filter(Q(Exists(pooled)) | on_grid_of(party, "pk"))


def communication_tests(party: Party) -> QuerySet[models.CommunicationTest]:
    return models.CommunicationTest.objects.filter(fsp=party)


def suspensions(party: Party) -> QuerySet[models.Suspension]:
    return models.Suspension.objects.filter(fsp=party)


def requests(party: Party) -> QuerySet[models.Request]:
    return models.Request.objects.filter(fsp=party)


def documents(party: Party) -> QuerySet[models.Document]:
    return models.Document.objects.filter(fsp=party)
