"""What a party may see of settlement. Anything that is not selected here is denied.

These choose the party's own rows among those of all runs. Doors that serve parties narrow them to
published runs.
"""

from collections.abc import Iterable
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Coalesce

from registration.models import PoolEntry
from registration.queries.visibility import on_grid_of
from settlement import models
from settlement.queries import runs
from toe.core.models import during
from toe.parties.models import Party


def deliveries(party: Party) -> QuerySet[models.Delivery]:
    return models.Delivery.objects.filter(Q(fsp=party) | on_grid_of(party))


def own_deliveries(party: Party) -> QuerySet[models.Delivery]:
    """Those whose terms, explanation and causes it may see too."""
    return models.Delivery.objects.filter(fsp=party)


def published_deliveries(party: Party) -> QuerySet[models.Delivery]:
    """Those that are part of any published run."""
    holding = runs.published().filter(
        first_day=OuterRef("run__first_day"),
        number__gte=OuterRef("run__number"),
        number__lt=Coalesce(OuterRef("replacement__run__number"), Value(2**31 - 1)),
    )
    return deliveries(party).filter(Exists(holding))


def transfer_volumes(party: Party) -> QuerySet[models.TransferVolume]:
    return models.TransferVolume.objects.filter(Q(supplier=party) | Q(fsp=party))


def perimeter_corrections(party: Party) -> QuerySet[models.PerimeterCorrection]:
    return models.PerimeterCorrection.objects.filter(brp=party)


def _in_pool_of(party: Party) -> Exists:
    """For rows with a point and a day."""
    return Exists(PoolEntry.objects.filter(during(OuterRef("day")), fsp=party, point=OuterRef("point")))


def metering(party: Party) -> QuerySet[models.MeteringDay]:
    """An FSP's points on its own days. Earlier readings behind a baseline come with that delivery."""
    return models.MeteringDay.objects.filter(Q(_in_pool_of(party)) | on_grid_of(party))


def exclusions(party: Party) -> QuerySet[models.Exclusion]:
    return models.Exclusion.objects.filter(Q(fsp=party) | Q(_in_pool_of(party), fsp=None))


def responses(party: Party) -> QuerySet[models.Response]:
    return models.Response.objects.filter(party=party)


def adjustment_tests(party: Party) -> QuerySet[models.AdjustmentTest]:
    return models.AdjustmentTest.objects.filter(request__fsp=party)


def adjustment_reviews(party: Party) -> QuerySet[models.AdjustmentReview]:
    return models.AdjustmentReview.objects.filter(activation__fsp=party)


def own_days(party: Party | int, point: int, days: Iterable[date]) -> list[date]:
    """Those of the days on which the point was in the FSP's pool."""
    entries = list(PoolEntry.objects.filter(fsp=party, point=point))
    return [day for day in days if any(entry.covers(day) for entry in entries)]


def balancing_lines(party: Party) -> QuerySet[models.BalancingLine]:
    return models.BalancingLine.objects.filter(fsp=party)


def capacity_points(party: Party) -> QuerySet[models.CapacityPoint]:
    return models.CapacityPoint.objects.filter(provider=party)


def declared_prices(party: Party) -> QuerySet[models.DeclaredPrice]:
    """A unit never changes its provider."""
    return models.DeclaredPrice.objects.filter(cmu__in=capacity_points(party).values("cmu"))


def unavailabilities(party: Party) -> QuerySet[models.Unavailability]:
    return models.Unavailability.objects.filter(cmu__in=capacity_points(party).values("cmu"))


def capacity_exclusions(party: Party) -> QuerySet[models.CapacityExclusion]:
    own = capacity_points(party).filter(during(OuterRef("day")), point=OuterRef("point"))
    return models.CapacityExclusion.objects.filter(Exists(own))


def capacity_adjustments(party: Party) -> QuerySet[models.CapacityAdjustment]:
    return models.CapacityAdjustment.objects.filter(provider=party)


def declared_baselines(party: Party) -> QuerySet[models.DeclaredBaseline]:
    return models.DeclaredBaseline.objects.filter(provider=party)


def capacity_lines(party: Party) -> QuerySet[models.CapacityLine]:
    return models.CapacityLine.objects.filter(provider=party)
