from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any

import strawberry
from django.db.models import Prefetch, QuerySet

from activation import models
from activation.graphql.bids import BidNode
from activation.graphql.messages import Judged
from activation.queries import versions, visibility
from activation.rules.messages import MessageStatus, NotificationType
from registration.queries import dated_parameters
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Info
from toe.api.fields import FirstDay, LastDay, about, derived, enum, field, megawatts, require_in_order, resolved
from toe.api.nodes import Node, node_type
from toe.market.identifiers import format_ean
from toe.market.quantities import from_millionths
from toe.market.time import DAY, day_start
from toe.market.values import InvalidValueError
from toe.market.words import Service

enum(NotificationType, "Which of an activation's notifications a message is.")

IsTest = Annotated[bool, about("Rounds of the communication test, instead of real ones.")]


@strawberry.type(description="One point's volumes in one version.")
class PointVolumes:
    ean: str = field("The point's EAN.")
    mw: list[Decimal] = field("A volume for each quarter-hour. Positive is upward.")


@strawberry.type(description="A volume that differs between two versions.")
class VolumeDifference:
    ean: str = field("The point's EAN.")
    start: datetime = field("The start of the quarter-hour.")
    before_mw: Decimal = field("The volume in the one version.")
    after_mw: Decimal = field("The volume in the other.")


@strawberry.type(description="A notification that is expected, with its window. Both ends count as inside it.")
class NotificationWindow:
    type: NotificationType = field("Which notification.")
    opens_at: datetime = field("From when it can be sent.")
    closes_at: datetime = field("Until when.")


@strawberry.type(description="A notification that did not come inside its window.")
class MissingNotification:
    type: NotificationType = field("Which notification.")
    due_at: datetime = field("When its window closed.")
    excuse: str | None = derived("Why it does not count against you.", lambda missing: missing.excuse or None)


@strawberry.type(description="The operator's request that created an mFRR or SDR activation.")
class ActivationRequest:
    requested_at: datetime = field("When it was made.")
    mw: Decimal = megawatts("The volume requested in each quarter-hour. Positive is upward.", "watts")
    bid: BidNode | None = field("The version of the bid. Null for SDR.")
    prolongs: str | None = derived(
        "The reference of the activation that it prolongs.",
        lambda row: row.prolongs and row.prolongs.activation.reference,
    )
    is_direct: bool = field("Whether it is a direct activation, and not a scheduled one.")
    refusable_mw: Decimal = megawatts(
        "How much you may refuse, since a flex bid of the day before rests.", "refusable_watts"
    )
    refused_mw: Decimal = megawatts("How much you refused.", "refused_watts")


def _points(notification: models.Notification) -> list[PointVolumes]:
    if notification.code:
        return []
    volumes = notification.volumes
    rows = zip(volumes.points.tolist(), volumes.watts.tolist(), strict=True)
    return [PointVolumes(ean=format_ean(point), mw=list(map(from_millionths, watts))) for point, watts in rows]


def _totals(notification: models.Notification) -> list[Decimal]:
    return [] if notification.code else list(map(from_millionths, notification.volumes.watts.sum(axis=0).tolist()))


@node_type(models.Notification, "A message about an activation.", key=("public_id",), visible=visibility.notifications)
class NotificationNode(Node, Judged):
    reference: str = field("The reference that it gave.")
    type: NotificationType = field("Which notification it is.")
    is_update: bool = field("Whether it is a notification 1 sent after that one's own window.")
    is_test: bool = field("Whether it was sent in test mode.")
    activation: Annotated["ActivationNode", strawberry.lazy(__name__)] | None = field("Null if there was none.")
    points: list[PointVolumes] = derived("The volumes of an accepted message, by EAN.", _points)
    total_mw: list[Decimal] = derived("The sum of the points' volumes for each quarter-hour.", _totals)
    warnings: list[str] = field("What was odd about an accepted message.")


@node_type(
    models.Activation,
    "A period in which an FSP has a list of points consume less or more.",
    key=("fsp__code", "reference", "is_test"),
    visible=visibility.activations,
)
class ActivationNode(Node):
    reference: str = field("The FSP's own name for it.")
    service: Service = field("The service.")
    is_test: bool = field("Whether it is a round of the communication test.")
    day: date = field("Its day.")
    start: datetime = derived("T: the start of its first quarter-hour.", lambda activation: activation.start_at)
    end: datetime = derived("E: the end of its last quarter-hour.", lambda activation: activation.end_at)
    eans: list[str] = derived("Its points.", lambda activation: list(map(format_ean, activation.points.tolist())))
    request: ActivationRequest | None = derived(
        "Null for DA/ID.", lambda row: None if row.service == Service.DA_ID else row.request
    )
    notifications: list[NotificationNode] = derived(
        "Every version and rejected message, as received.", versions.in_order
    )
    effective: NotificationNode | None = derived(
        "The version that counts.", lambda row: [None, *versions.versions(row)][-1]
    )
    missing: list[MissingNotification] = derived("The notifications found missing, in time order.", versions.missing)

    @resolved(NotificationWindow | None, "The next notification that you must send. Null if none is left.")
    @staticmethod
    def next_deadline(root: Any, info: Info) -> versions.Expected | None:
        parameters = info.context.once("parameters", dated_parameters).on(root.day)
        return next((one for one in versions.not_received(root, parameters) if one.closes_at >= info.context.now), None)

    @resolved(list[VolumeDifference], "The volumes that differ between two versions.")
    @staticmethod
    def differences(
        root: Any,
        from_version: Annotated[int, about("The one version.")] = 1,
        to_version: Annotated[int | None, about("The other. Without it, the effective one.")] = None,
    ) -> list[versions.VolumeChange]:
        by_number: dict[int | None, models.Notification] = {}
        for version in versions.versions(root):
            by_number[version.version] = by_number[None] = version
        if from_version not in by_number or to_version not in by_number:
            raise InvalidValueError("The activation has no such version.")
        return list(versions.changes(root, by_number[from_version], by_number[to_version]))


def with_messages(activations: QuerySet[models.Activation]) -> QuerySet[models.Activation]:
    return activations.select_related("fsp", "request__bid", "request__refusal").prefetch_related(
        "notifications", "missing"
    )


@strawberry.type
class ActivationQuery:
    @resolved(ActivationNode | None, "One of an FSP's activations.")
    def activation(
        self, info: Info, reference: Annotated[str, about("Your reference.")], is_test: IsTest = False
    ) -> models.Activation | None:
        return (
            with_messages(visibility.activations(info.context.party))
            .filter(reference=reference, is_test=is_test)
            .first()
        )

    @resolved(Connection[ActivationNode], "An FSP's activations, in time order.")
    def activations(
        self,
        info: Info,
        first_day: FirstDay,
        last_day: LastDay,
        is_test: IsTest = False,
        first: First = None,
        after: After = None,
    ) -> Page:
        require_in_order(first_day, last_day)
        rows = visibility.activations(info.context.party).filter(day__range=(first_day, last_day), is_test=is_test)
        return paginate(with_messages(rows), ("start_at", "reference"), first, after)

    @resolved(Connection[NotificationNode], "An FSP's messages by the day of receipt, those without an activation too.")
    def notifications(
        self,
        info: Info,
        first_day: FirstDay,
        last_day: LastDay,
        status: Annotated[MessageStatus | None, about("Only with this outcome.")] = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        require_in_order(first_day, last_day)
        rows = visibility.notifications(info.context.party).filter(
            received_at__gte=day_start(first_day), received_at__lt=day_start(last_day + DAY)
        )
        if status:
            rows = rows.filter(version__isnull=status == MessageStatus.REJECTED)
        rows = rows.prefetch_related(Prefetch("activation", models.Activation.with_tests.select_related("fsp")))
        return paginate(rows, ("received_at", "public_id"), first, after)
