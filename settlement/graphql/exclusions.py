from datetime import date

import strawberry

from registration.graphql.points import Ean, of_point
from registration.graphql.requests import RequestsPayload
from registration.graphql.submissions import submit_for_points
from registration.rules.words import RequestKind
from settlement.queries import visibility
from settlement.rules.words import ExclusionReason
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import derived, enum, field, resolved
from toe.market.identifiers import format_ean
from toe.parties.graphql.history import Change, history
from toe.parties.graphql.mutations import Answer, Repeatable, mutation, optional

enum(ExclusionReason, "Why a day is left out of baselines.", name="ExclusionGround")


@strawberry.type(description="An approved exclusion. Its ground is still tested for each activation.")
class Exclusion:
    ean: str = derived("The point's EAN.", lambda exclusion: format_ean(exclusion.point_id))
    day: date = field("The day.")
    ground: ExclusionReason = derived("Why.", lambda exclusion: exclusion.reason)
    history: list[Change] = history("day", "reason")


@strawberry.input(description="A day to leave out of a point's baselines.")
class ExclusionInput:
    ean: str = field("The point's EAN.")
    day: date = field("The day.")
    ground: ExclusionReason = field("ACTIVATION and PRICE are approved at once. Staff review the others.")
    reason: str | None = optional("What happened. Needed for a review.")


@strawberry.input(description="Days to leave out.")
class RequestExclusionsInput(Repeatable):
    exclusions: list[ExclusionInput] = field("Up to 1,000.")


@strawberry.type
class ExclusionQuery:
    @resolved(Connection[Exclusion], "The exclusions for an FSP's points, by EAN and day.")
    def exclusions(self, info: Info, ean: Ean = None, first: First = None, after: After = None) -> Page:
        rows = of_point(visibility.exclusions(info.context.party), ean)
        once = rows.order_by("point_id", "day", "reason", "fsp_id").distinct("point_id", "day", "reason")
        return paginate(rows.filter(pk__in=once.values("pk")), ("point_id", "day", "reason"), first, after)


@strawberry.type
class ExclusionMutation:
    @mutation(RequestsPayload, "As an FSP, ask to leave days out of your points' baselines.")
    @staticmethod
    def request_exclusions(context: Context, input: RequestExclusionsInput) -> Answer:
        return submit_for_points(context, RequestKind.EXCLUSION, input.exclusions, "exclusions")
