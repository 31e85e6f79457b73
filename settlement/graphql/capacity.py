from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any

import strawberry

from settlement.graphql.runs import MonthText, RunNumber, published_or_none
from settlement.queries import visibility
from settlement.queries.capacity import trials
from settlement.rules.words import CapacityBaseline, CapacityMarket
from toe.api.connections import After, Connection, First, Page, paginate, paginate_list
from toe.api.context import Info
from toe.api.fields import FirstDay, LastDay, about, derived, enum, field, resolved
from toe.core.models import during
from toe.market.identifiers import format_ean, parse_ean
from toe.market.time import DAY, Month, day_start

enum(CapacityBaseline, "Which baseline a point of a capacity unit has.")
enum(CapacityMarket, "The market whose price a unit reacts to.")

On = Annotated[date, about("The day.")]


@strawberry.type(description="A point in a capacity unit (CMU).")
class CapacityPoint:
    cmu: str = field("The unit's name.")
    ean: str = derived("The point's EAN.", lambda row: format_ean(row.point_id))
    nrp_mw: Decimal = field("Its nominal reference power.")
    unsheddable_mw: Decimal = field("Its unsheddable margin.")
    baseline: CapacityBaseline = field("The baseline chosen.")
    is_injection: bool = field("Whether it is an injection point, which needs no baseline.")
    first_day: date = field("From when this holds.")
    last_day: date | None = field("Up to when, included.")


@strawberry.type(description="A price above which a volume of a unit reacts.")
class DeclaredPrice:
    cmu: str = field("The unit.")
    market: CapacityMarket = field("The market.")
    mw: Decimal = field("The total volume that reacts.")
    price_eur_mwh: Decimal = field("The price.")


@strawberry.type(description="Capacity that is declared unavailable.")
class Unavailability:
    cmu: str = field("The unit.")
    start: datetime = derived("From when.", lambda row: row.start_at)
    end: datetime = derived("Until when.", lambda row: row.end_at)
    mw: Decimal = field("How much.")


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
class DayQuality:
    day: date = field("The day.")
    periods: int = field("How many MTUs count.")
    rmse_mw: Decimal | None = field("The root mean square error.")
    quality_percent: Decimal | None = field("The quality.")


@strawberry.type(description="A point's declared baseline in a month, by the metering known now.")
class BaselineQuality:
    ean: str = derived("The point's EAN.", lambda item: format_ean(item[0]))
    quality_percent: Decimal | None = derived("The mean over the days so far.", lambda item: item[1].quality_percent)
    fall_back: str | None = derived("Why the month would take the historical baseline.", lambda item: item[1].fall_back)
    days: list[DayQuality] = derived("The days with metering.", lambda item: item[1].days)


@strawberry.type(description="How well one variant of the historical baseline followed the meter.")
class CapacityBacktestScore:
    changes: list[str] = field("The proposed changes, by their parameters. Empty for today's rule.")
    periods_tested: int = field("The same blocks of 4 hours for every variant.")
    rmse_mw: Decimal | None = field("The root mean square error.")
    bias_mw: Decimal | None = field("The mean error. Positive means that the baseline lies above the meter.")


@strawberry.type
class CapacityQuery:
    @resolved(Connection[CapacityPoint], "The points of a provider's capacity units.")
    def capacity_points(self, info: Info, on: On, first: First = None, after: After = None) -> Page:
        return paginate(
            visibility.capacity_points(info.context.party).filter(during(on)), ("cmu", "point_id"), first, after
        )

    @resolved(list[DeclaredPrice], "A provider's declared prices.")
    def declared_prices(self, info: Info, on: On) -> list[Any]:
        return list(visibility.declared_prices(info.context.party).filter(during(on)).order_by("cmu", "market", "mw"))

    @resolved(list[Unavailability], "A provider's declared unavailability.")
    def unavailabilities(self, info: Info, on: On) -> list[Any]:
        rows = visibility.unavailabilities(info.context.party).order_by("cmu", "start_at")
        return list(rows.filter(start_at__lt=day_start(on + DAY), end_at__gt=day_start(on)))

    @resolved(Connection[CapacityAvailability], "A provider's published availability, by unit and time.")
    def capacity_availability(
        self, info: Info, month: MonthText, run: RunNumber = None, first: First = None, after: After = None
    ) -> Page:
        rows = visibility.capacity_lines(info.context.party).filter(run=published_or_none(month, run))
        return paginate(rows, ("number",), first, after)

    @resolved(Connection[BaselineQuality], "The quality of a provider's declared baselines, also during the month.")
    def baseline_quality(self, info: Info, month: MonthText, first: First = None, after: After = None) -> Page:
        return paginate_list(list(trials.qualities(Month.parse(month), info.context.party.pk).items()), first, after)

    @resolved(list[CapacityBacktestScore], "Today's historical baseline and the proposed changes, against the meter.")
    def capacity_backtest(
        self, info: Info, ean: Annotated[str, about("A point of your units.")], first_day: FirstDay, last_day: LastDay
    ) -> list[trials.Score]:
        return trials.backtest(info.context.party.pk, int(parse_ean(ean)), first_day, last_day)
