from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any

import strawberry

from activation.graphql.messages import Judged
from registration.graphql.dated import DAYS, Dated, On, in_force_on
from registration.graphql.points import Ean, of_point
from settlement import models
from settlement.graphql.runs import MonthText, RunNumber, published_or_none
from settlement.queries import visibility
from settlement.queries.capacity import trials
from settlement.rules.words import CapacityBaseline, CapacityExclusionReason, CapacityMarket
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Info
from toe.api.fields import FirstDay, LastDay, about, derived, enum, field, require_in_order, resolved
from toe.api.nodes import Node, node_type
from toe.core.models import during
from toe.market.identifiers import format_ean, parse_ean
from toe.market.quantities import known, unpack
from toe.market.time import DAY, Month, day_start
from toe.parties.graphql.history import Change, history

enum(CapacityBaseline, "Which baseline a point of a capacity unit has.")
enum(CapacityMarket, "The market whose price a unit reacts to.")
enum(CapacityExclusionReason, "Why a day is left out of a historical baseline.", name="CapacityExclusionGround")

_POINT = ("point_id", "first_day")
_PRICE = ("cmu", "market", "mw", "first_day")
_UNAVAILABILITY = ("cmu", "start_at")
_EXCLUSION = ("point_id", "day")
_ADJUSTMENT = ("point_id", "slot", "first_day")


@strawberry.type
class OfPoint:
    ean: str = derived("The point's EAN.", lambda row: format_ean(row.point_id))


@node_type(models.CapacityPoint, "A point in a capacity unit (CMU).", key=_POINT, visible=visibility.capacity_points)
class CapacityPointNode(Node, Dated, OfPoint):
    cmu: str = field("The unit's name.")
    nrp_mw: Decimal = field("Its nominal reference power.")
    unsheddable_mw: Decimal = field("Its unsheddable margin.")
    baseline: CapacityBaseline = field("The baseline chosen.")
    monday_category: bool = field("Whether Mondays are a category of their own in the historical baseline.")
    is_injection: bool = derived("Whether it is an injection point, which needs no baseline.", lambda row: row.injects)


@node_type(
    models.DeclaredPrice,
    "A price above which a volume of a unit reacts.",
    key=_PRICE,
    visible=visibility.declared_prices,
)
class DeclaredPriceNode(Node, Dated):
    cmu: str = field("The unit.")
    market: CapacityMarket = field("The market.")
    mw: Decimal = field("The total volume that reacts.")
    price_eur_mwh: Decimal = field("The price.")
    history: list[Change] = history("price_eur_mwh", *DAYS)


@node_type(
    models.Unavailability,
    "Capacity that is declared unavailable.",
    key=_UNAVAILABILITY,
    visible=visibility.unavailabilities,
)
class UnavailabilityNode(Node):
    cmu: str = field("The unit.")
    start: datetime = derived("From when.", lambda row: row.start_at)
    end: datetime = derived("Until when.", lambda row: row.end_at)
    mw: Decimal = field("How much. Those that overlap add up.")


@node_type(
    models.CapacityExclusion,
    "A day that historical baselines skip.",
    key=_EXCLUSION,
    visible=visibility.capacity_exclusions,
)
class CapacityExclusionNode(Node, OfPoint):
    day: date = field("The day.")
    ground: CapacityExclusionReason = derived("Why.", lambda row: row.reason)


@node_type(
    models.CapacityAdjustment,
    "The adjustment of a historical baseline in one MTU of the day.",
    key=_ADJUSTMENT,
    visible=visibility.capacity_adjustments,
)
class CapacityAdjustmentNode(Node, Dated, OfPoint):
    time: str = field("When the MTU starts in Brussels, such as 17:00.")
    days_tested: int = field("How many days could be tested.")
    days_better: int = field("On how many the adjustment was better.")


@node_type(
    models.DeclaredBaseline,
    "A point's baseline for a day, as sent.",
    key=("public_id",),
    visible=visibility.declared_baselines,
)
class DeclaredBaselineNode(Node, Judged):
    ean: str = field("The point's EAN.")
    day: date = field("The day.")
    mw: list[Decimal | None] = derived(
        "An accepted baseline in each quarter-hour, also where the MTU is an hour. Null where none was given.",
        lambda row: list(map(known, unpack(row.packed_watts or b"").tolist())),
    )


@strawberry.type(description="A unit in one MTU of an AMT moment. A volume is null if a reading for it is missing.")
class CapacityAvailability:
    cmu: str = field("The unit.")
    start: datetime = derived("The start of the MTU.", lambda row: row.start_at)
    end: datetime = derived("Its end.", lambda row: row.end_at)
    nrp_mw: Decimal = field("The unit's nominal reference power.")
    required_mw: Decimal = field("The largest volume whose declared price was exceeded.")
    remaining_mw: Decimal = field("The NRP less declared unavailability.")
    active_mw: Decimal | None = field("What reacted.")
    passive_mw: Decimal | None = field("What could still have reacted.")
    available_mw: Decimal | None = field("The available capacity.")
    explanation: list[str] = field("How each figure came about.")


@strawberry.type(description="How well a day's declared baseline followed the meter.")
class BaselineQualityDay:
    day: date = field("The day.")
    periods: int = field("How many MTUs count.")
    rmse_mw: Decimal | None = field("The root mean square error.")
    quality_percent: Decimal | None = field("The quality.")


@strawberry.type(description="A point's declared baseline in a month, by the metering known now.")
class BaselineQuality(OfPoint):
    quality_percent: Decimal | None = derived("The mean over the days so far.", lambda row: row.quality.quality_percent)
    left_out_percent: Decimal = derived("The share of the MTUs left out.", lambda row: row.quality.left_out_percent)
    fall_back_reason: str | None = derived(
        "Why the month would take the historical one.", lambda row: row.quality.fall_back
    )
    days: list[BaselineQualityDay] = derived("The days with metering.", lambda row: row.quality.days)


@strawberry.type(description="How well one variant of the historical baseline followed the meter.")
class CapacityBacktestScore:
    changes: list[str] = field("The proposed changes, by their parameters. Empty for today's rule.")
    periods_tested: int = field("The same blocks of 4 hours for every variant.")
    rmse_mw: Decimal | None = field("The root mean square error.")
    bias_mw: Decimal | None = field("The mean error. Positive means that the baseline lies above the meter.")


@strawberry.type
class CapacityQuery:
    @resolved(Connection[CapacityPointNode], "The points of a provider's capacity units, by EAN.")
    def capacity_points(
        self, info: Info, ean: Ean = None, on: On = None, first: First = None, after: After = None
    ) -> Page:
        rows = in_force_on(of_point(visibility.capacity_points(info.context.party), ean), on)
        return paginate(rows.select_related("point"), _POINT, first, after)

    @resolved(Connection[DeclaredPriceNode], "A provider's declared prices, by unit, market and volume.")
    def declared_prices(self, info: Info, on: On = None, first: First = None, after: After = None) -> Page:
        return paginate(in_force_on(visibility.declared_prices(info.context.party), on), _PRICE, first, after)

    @resolved(Connection[UnavailabilityNode], "A provider's declared unavailability, by unit and time.")
    def unavailabilities(
        self, info: Info, first_day: FirstDay, last_day: LastDay, first: First = None, after: After = None
    ) -> Page:
        require_in_order(first_day, last_day)
        overlap = {"start_at__lt": day_start(last_day + DAY), "end_at__gt": day_start(first_day)}
        return paginate(
            visibility.unavailabilities(info.context.party).filter(**overlap), _UNAVAILABILITY, first, after
        )

    @resolved(Connection[CapacityExclusionNode], "The days excluded for a provider's points, by EAN and day.")
    def capacity_exclusions(self, info: Info, ean: Ean = None, first: First = None, after: After = None) -> Page:
        return paginate(of_point(visibility.capacity_exclusions(info.context.party), ean), _EXCLUSION, first, after)

    @resolved(Connection[CapacityAdjustmentNode], "The adjustments granted to a provider, by EAN and MTU.")
    def capacity_adjustments(
        self, info: Info, ean: Ean = None, on: On = None, first: First = None, after: After = None
    ) -> Page:
        rows = in_force_on(of_point(visibility.capacity_adjustments(info.context.party), ean), on)
        return paginate(rows, _ADJUSTMENT, first, after)

    @resolved(Connection[DeclaredBaselineNode], "A provider's declared baselines with every version and rejected one.")
    def declared_baselines(
        self,
        info: Info,
        first_day: FirstDay,
        last_day: LastDay,
        ean: Ean = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        require_in_order(first_day, last_day)
        rows = visibility.declared_baselines(info.context.party).filter(day__range=(first_day, last_day))
        rows = rows if ean is None else rows.filter(ean=parse_ean(ean))
        return paginate(rows, ("day", "ean", "received_at", "public_id"), first, after)

    @resolved(Connection[CapacityAvailability], "A provider's published availability, by unit and time.")
    def capacity_availability(
        self, info: Info, month: MonthText, run: RunNumber = None, first: First = None, after: After = None
    ) -> Page:
        rows = visibility.capacity_lines(info.context.party).filter(run=published_or_none(month, run))
        return paginate(rows, ("number",), first, after)

    @resolved(Connection[BaselineQuality], "The quality of a provider's declared baselines, also during the month.")
    def baseline_quality(
        self, info: Info, month: MonthText, ean: Ean = None, first: First = None, after: After = None
    ) -> Page:
        party, chosen = info.context.party, Month.parse(month)

        def add_quality(entries: list[Any]) -> None:
            found = dict(trials.qualities(chosen, party.pk, entries[0].point_id if len(entries) == 1 else None))
            for entry in entries:
                entry.quality = found[entry.point_id]

        rows = of_point(visibility.capacity_points(party), ean).filter(
            during(chosen.first_day, chosen.last_day), baseline=CapacityBaseline.DECLARED
        )
        return paginate(rows.distinct("point_id"), ("point_id",), first, after, add_quality)

    @resolved(
        list[CapacityBacktestScore],
        "Today's historical baseline and the proposed changes, against the meter.",
        cost=50_000,
    )
    def capacity_backtest(
        self, info: Info, ean: Annotated[str, about("A point of your units.")], first_day: FirstDay, last_day: LastDay
    ) -> list[trials.Score]:
        return trials.backtest(info.context.party.pk, int(parse_ean(ean)), first_day, last_day)
