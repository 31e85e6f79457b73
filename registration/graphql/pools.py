from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any

import strawberry
from django.db.models import prefetch_related_objects

from registration import models, queries
from registration.graphql.dated import DAYS, Dated, EndInput
from registration.graphql.points import DeliveryPointNode, Ean, load_points, of_point, point_of
from registration.operations import register
from registration.queries import visibility
from registration.queries.suspensions import barred
from registration.rules import regimes
from registration.rules.regimes import Condition, Regime
from registration.rules.words import BaselineMethod, MfrrProduct
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import about, derived, enum, field, resolved
from toe.api.nodes import Node, node_type
from toe.core.faults import RefusedError
from toe.core.models import during
from toe.market.errors import ErrorCode
from toe.market.identifiers import parse_ean
from toe.market.words import Service
from toe.parties.graphql import PartyType
from toe.parties.graphql.history import Change, history
from toe.parties.graphql.mutations import Answer, Payload, given, mutation, optional
from toe.parties.models import Party

enum(Regime, "How a point's flexibility is settled with its supplier and source BRP.")
enum(BaselineMethod, "How the operator estimates what a point would have consumed.")
enum(Condition, "Something that a regime depends on.", name="RegimeCondition")
enum(MfrrProduct, "An mFRR product.")


def _attach_standings(entries: Sequence[Any], day: date, known_at: datetime | None = None) -> None:
    """Each entry's standing on the day, or on its own day nearest to it: other days may be another FSP's."""
    days = [min(max(day, entry.first_day), entry.last_day or date.max) for entry in entries]
    found = queries.standings(queries.pairs((entry.point_id for entry in entries), days), known_at)
    for entry, standing in zip(entries, found.iter_rows(named=True), strict=True):
        entry.standing, entry.known_at = standing, known_at


@node_type(
    models.PoolEntry,
    "A point in an FSP's pool, for one service and a range of days.",
    key=("point_id", "service", "first_day"),
    visible=visibility.pool_entries,
)
class PoolEntryNode(Node, Dated):
    delivery_point: DeliveryPointNode = field("The point.", resolver=point_of, graphql_type=DeliveryPointNode)
    fsp: PartyType = field("The FSP.")
    service: Service = field("The service.")
    max_up_mw: Decimal | None = field("The maximum upward power, positive. Null is N/A, which counts as 0.")
    max_down_mw: Decimal | None = field("The maximum downward power, negative. Null is N/A, which counts as 0.")
    baseline_method: BaselineMethod | None = derived("Null for aFRR and FCR.", lambda e: e.baseline_method or None)
    monday_category: bool = field("Whether Mondays are a category of their own in the baseline.")
    adjustment: bool = field("Whether the baseline is adjusted to the day itself.")
    products: list[MfrrProduct] = derived(
        "The mFRR products that the point is prequalified for.",
        lambda entry: entry.products or (list(MfrrProduct) if entry.service == Service.MFRR else []),
    )
    unsheddable_mw: Decimal | None = field("The unsheddable margin, for mFRR.")
    history: list[Change] = history(
        *("max_up_mw", "max_down_mw", "baseline_method", "monday_category", "adjustment", "products", "unsheddable_mw"),
        *DAYS,
        # A correction can move an entry from one FSP to another.
        visible=lambda _, entry, versions: [version for version in versions if version.fsp_id == entry.fsp_id],
    )

    @resolved(
        Regime | None,
        "The regime on the day that `pool` was asked for; elsewhere on the entry's day nearest to today. "
        "Null if there is none, and then the point cannot be activated.",
    )
    @staticmethod
    def regime(root: Any, info: Info) -> str | None:
        if not hasattr(root, "standing"):
            _attach_standings([root], info.context.today)
        return root.standing["regime"]


@strawberry.type(description="One of the things that a regime depends on.")
class RegimeFinding:
    condition: Condition = field("The condition.")
    holds: bool = field("Whether it holds.")
    message: str = field("Whether it holds, in a sentence.")


@strawberry.type(description="Why a point has its regime on a day, or why it has none.")
class RegimeExplanation:
    regime: Regime | None = field("The regime. Null if there is none.")
    explanation: str = field("The decisive conditions, in sentences.")
    lacks: list[Condition] = field("Without a regime: what stands between the point and Transfer of Energy.")
    findings: list[RegimeFinding] = field("Every condition.")
    supplier: PartyType | None = field("The supplier on that day.")
    brp_source: PartyType | None = field("The source BRP on that day.")
    suspension: str | None = field("A sentence, if the point is barred from DA/ID on that day.")


@strawberry.type
class PoolQuery:
    @resolved(Connection[PoolEntryNode], "An FSP's pool on a day, by EAN. A DSO gets the entries on its grid.")
    def pool(
        self,
        info: Info,
        on: Annotated[date, about("The day.")],
        as_known_at: Annotated[
            datetime | None, about("What the register said at this instant, instead of now.")
        ] = None,
        service: Annotated[Service | None, about("Only this service.")] = None,
        ean: Ean = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        def prepare(entries: list[Any]) -> None:
            if as_known_at:
                entries[:] = [version.instance for version in entries]
            prefetch_related_objects(entries, "fsp")
            _attach_standings(entries, on, as_known_at)
            load_points(info, (entry.point_id for entry in entries), as_known_at)

        rows = visibility.pool_entries(info.context.party, models.PoolEntry.as_known_at(as_known_at))
        rows = of_point(rows.filter(during(on)), ean)
        return paginate(
            rows.filter(service=service) if service else rows, ("point_id", "service"), first, after, prepare
        )

    @strawberry.field(description="Why a point has its regime on a day. Null unless it is in your pool on that day.")
    def regime(
        self, info: Info, ean: Annotated[str, about("The point's EAN.")], on: Annotated[date, about("The day.")]
    ) -> RegimeExplanation | None:
        party, point = info.context.party, int(parse_ean(ean))
        standing = queries.standing(point, on)
        if standing["fsp"] != party.pk:
            return None
        parties: Any = Party.objects.in_bulk([standing["supplier"], standing["brp_source"]])
        return RegimeExplanation(
            regime=standing["regime"],
            explanation=regimes.explain(standing),
            lacks=regimes.lacking(standing),
            findings=[
                RegimeFinding(condition=condition, holds=standing[condition], message=said[not standing[condition]])
                for condition, said in regimes.SENTENCES.items()
            ],
            supplier=parties.get(standing["supplier"]),
            brp_source=parties.get(standing["brp_source"]),
            suspension=barred(party.pk, [point], on).get(point),
        )


@strawberry.type(description="The outcome for a pool entry.")
class PoolEntryPayload(Payload):
    pool_entry: PoolEntryNode | None = optional("The entry.")


@strawberry.type
class PoolMutation:
    @mutation(PoolEntryPayload, "End one of your pool entries, and your later ones for that point and service.")
    @staticmethod
    def end_pool_entry(context: Context, input: EndInput) -> Answer:
        entry = given(context, models.PoolEntry, input.id)
        if entry.fsp_id != context.party.pk:
            raise RefusedError.because("Only its FSP can end an entry.", "id", ErrorCode.NOT_ALLOWED)
        register.end_pool_entry(entry, input.last_day, actor=context.actor, at=context.now)
        return {"pool_entry": entry}
