from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any

import strawberry
from django.db.models import QuerySet, prefetch_related_objects

from settlement.graphql.deliveries import DeliveredQuarterHour, DeliveryNode
from settlement.graphql.runs import MonthText, RunNumber, published_or_none
from settlement.graphql.totals import PerimeterCorrection, TransferVolume
from settlement.models import Run
from settlement.queries import differences, runs, visibility
from settlement.rules.causes import SENTENCES
from settlement.rules.words import Cause
from toe.api.connections import After, Connection, First, Page, paginate, paginate_list
from toe.api.context import Info
from toe.api.fields import about, derived, enum, field, resolved
from toe.market.values import InvalidValueError

enum(Cause, "Why a delivery differs from one run to another.", name="DifferenceCause")

Since = Annotated[int | None, about("An earlier published run. Without it, the one just before.")]


@strawberry.type(description="A quarter-hour of a delivery in two runs.")
class QuarterHourDifference:
    start: datetime = field("Its start.")
    before: DeliveredQuarterHour | None = field("In the earlier run.")
    after: DeliveredQuarterHour | None = field("In the later run.")
    delivered_mw: Decimal = field("What is settled now, minus what was.")


@strawberry.type(description="A delivery whose figures or parties differ between two runs.")
class DeliveryDifference:
    before: DeliveryNode | None = field("In the earlier run.")
    after: DeliveryNode | None = field("In the later run.")
    causes: list[Cause] = field("What changed for it.")
    explanation: str = derived(
        "The causes, in sentences.", lambda row: " ".join(SENTENCES[cause] for cause in row.causes)
    )
    quarter_hours: list[QuarterHourDifference] = derived("Its quarter-hours.", lambda row: list(row.lines()))


def _compared(month: str, number: int | None, since: int | None) -> tuple[Run, Run | None] | None:
    run = published_or_none(month, number)
    if run is None:
        return None
    if since is None:
        return run, runs.previous(run, published_only=True)
    if since >= run.number or (earlier := published_or_none(month, since)) is None:
        raise InvalidValueError("`since` must be an earlier published run of the month.")
    return run, earlier


def _totals(
    rows: QuerySet[Any], compared: Any, names: Any, first: int | None, after: str | None, *parties: str
) -> Page:
    page = paginate_list(differences.of_totals(rows, *compared, *names) if compared else [], first, after)
    prefetch_related_objects([edge.node for edge in page.edges], *parties)
    return page


@strawberry.type
class DifferenceQuery:
    @resolved(Connection[TransferVolume], "Your transfer volumes in a run, minus those in an earlier one.")
    def transfer_volume_differences(
        self,
        info: Info,
        month: MonthText,
        run: RunNumber = None,
        since: Since = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        rows = visibility.transfer_volumes(info.context.party)
        return _totals(rows, _compared(month, run, since), differences.TRANSFERS, first, after, "supplier", "fsp")

    @resolved(Connection[PerimeterCorrection], "Your corrections in a run, minus those in an earlier one.")
    def perimeter_correction_differences(
        self,
        info: Info,
        month: MonthText,
        run: RunNumber = None,
        since: Since = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        rows = visibility.perimeter_corrections(info.context.party)
        return _totals(rows, _compared(month, run, since), differences.CORRECTIONS, first, after)

    @resolved(Connection[DeliveryDifference], "An FSP's deliveries that differ from an earlier run, with the causes.")
    def delivery_differences(
        self,
        info: Info,
        month: MonthText,
        run: RunNumber = None,
        since: Since = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        if (compared := _compared(month, run, since)) is None:
            return paginate_list([], first, after)

        def prepare(page: list[Any]) -> None:
            page[:] = differences.pair_up(page, *compared)

        rows = differences.changed_deliveries(visibility.own_deliveries(info.context.party), *compared)
        return paginate(rows, ("start_at", "point_id", "service", "turn"), first, after, prepare)
