from datetime import date, datetime
from decimal import Decimal
from typing import Any

import strawberry
from django.db.models import Prefetch, QuerySet

from settlement.graphql.runs import RunNode, RunNumber, published_runs
from settlement.queries import runs, visibility
from settlement.rules.words import CorrectionRole
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Info
from toe.api.fields import FirstDay, LastDay, derived, enum, field, megawatts, resolved
from toe.market.time import DAY, day_start
from toe.parties.graphql import PartyType

enum(CorrectionRole, "Whether a BRP is corrected as the source BRP or as the BRPfsp.")


@strawberry.type(description="What a supplier's customers delivered for an FSP in one quarter-hour.")
class TransferVolume:
    run: RunNode = field("The run that it is from.")
    supplier: PartyType = field("The supplier.")
    fsp: PartyType = field("The FSP.")
    start: datetime = derived("The start of the quarter-hour.", lambda row: row.start_at)
    up_mw: Decimal = megawatts("The upward volumes, positive. The FSP pays for them.", "up")
    down_mw: Decimal = megawatts("The downward volumes, negative. The FSP is paid for them.", "down")
    up_injection_mw: Decimal = megawatts("The part of `upMw` that is injection.", "up_injection")
    down_injection_mw: Decimal = megawatts("The part of `downMw` that is injection.", "down_injection")


@strawberry.type(description="The correction of a BRP's perimeter in one quarter-hour.")
class PerimeterCorrection:
    run: RunNode = field("The run that it is from.")
    role: CorrectionRole = field("In which role the BRP gets it.")
    start: datetime = derived("The start of the quarter-hour.", lambda row: row.start_at)
    mw: Decimal = megawatts("Positive is energy added to the BRP.", "watts")


def _published(rows: QuerySet[Any], first_day: date, last_day: date, run: int | None) -> QuerySet[Any]:
    return rows.filter(
        run__in=published_runs(first_day, last_day, run),
        start_at__gte=day_start(first_day),
        start_at__lt=day_start(last_day + DAY),
    ).prefetch_related(Prefetch("run", runs.runs()))


@strawberry.type
class TotalsQuery:
    @resolved(Connection[TransferVolume], "A supplier's or FSP's published totals per counterpart, in time order.")
    def transfer_volumes(
        self,
        info: Info,
        first_day: FirstDay,
        last_day: LastDay,
        run: RunNumber = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        rows = _published(visibility.transfer_volumes(info.context.party), first_day, last_day, run)
        return paginate(
            rows.prefetch_related("supplier", "fsp"), ("start_at", "supplier__code", "fsp__code"), first, after
        )

    @resolved(Connection[PerimeterCorrection], "A BRP's published corrections, in time order.")
    def perimeter_corrections(
        self,
        info: Info,
        first_day: FirstDay,
        last_day: LastDay,
        run: RunNumber = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        rows = _published(visibility.perimeter_corrections(info.context.party), first_day, last_day, run)
        return paginate(rows, ("start_at", "role"), first, after)
