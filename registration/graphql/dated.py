"""What the types of dated facts share."""

from datetime import date
from typing import Annotated, Any

import strawberry
from django.db.models import QuerySet

from toe.api.fields import about, field
from toe.core.models import during
from toe.parties.graphql.mutations import Repeatable

DAYS = ("first_day", "last_day")

On = Annotated[date | None, about("Only those in force on this day.")]


@strawberry.type
class Dated:
    first_day: date = field("The first day.")
    last_day: date | None = field("The last day, included. Null if there is no end.")


@strawberry.input(description="What to end, and when.")
class EndInput(Repeatable):
    id: strawberry.ID = field("Its id.")
    last_day: date = field("Its new last day: today or later.")


def in_force_on(rows: QuerySet[Any], day: date | None) -> QuerySet[Any]:
    return rows.filter(during(day)) if day else rows
