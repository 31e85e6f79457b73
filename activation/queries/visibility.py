"""What a party may see of activations. Anything that is not selected here is denied."""

from django.db.models import QuerySet

from activation import models
from toe.parties.models import Party


def activations(party: Party) -> QuerySet[models.Activation]:
    return models.Activation.with_tests.filter(fsp=party)


def notifications(party: Party) -> QuerySet[models.Notification]:
    return models.Notification.objects.filter(fsp=party)


def deviations(party: Party) -> QuerySet[models.Deviation]:
    return models.Deviation.objects.filter(activation__fsp=party)


def nominations(party: Party) -> QuerySet[models.Nomination]:
    return models.Nomination.objects.filter(brp=party)


def brp_notifications(party: Party) -> QuerySet[models.BrpNotification]:
    return models.BrpNotification.objects.filter(brp=party)


def bids(party: Party) -> QuerySet[models.Bid]:
    return models.Bid.objects.filter(fsp=party)


def obligations(party: Party) -> QuerySet[models.Obligation]:
    return models.Obligation.objects.filter(fsp=party)
