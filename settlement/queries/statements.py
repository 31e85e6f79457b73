"""A party's statement for a run: its volumes, and what they are worth."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from settlement.models import BalancingLine, Run
from settlement.queries import visibility
from settlement.queries.tariffs import Tariffs
from settlement.rules.compensation import paid_by_fsp
from settlement.rules.words import BalancingItem, CorrectionRole, Granularity
from toe.market.quantities import energy_mwh, from_millionths, rounded
from toe.market.time import DAY, QUARTER, day_of, day_start
from toe.parties.models import Party


class StatementRole(StrEnum):
    FSP = "fsp"
    SUPPLIER = "supplier"
    BRP_SOURCE = "brp_source"
    BRP_FSP = "brp_fsp"
    PROVIDER = "provider"


@dataclass(frozen=True)
class StatementLine:
    role: StatementRole
    counterpart: Party | None
    start: datetime
    end: datetime
    #: For a quarter-hour only.
    up_mw: Decimal | None
    down_mw: Decimal | None
    up_mwh: Decimal
    down_mwh: Decimal
    up_injection_mwh: Decimal | None
    down_injection_mwh: Decimal | None
    #: Positive is what the party receives. None if any quarter-hour has no price.
    amount_eur: Decimal | None
    note: str
    #: In the role of provider.
    item: BalancingItem | None = None
    #: A correction at the imbalance price. None if any quarter-hour has no price.
    indicative_eur: Decimal | None = None


@dataclass
class _Sum:
    watts: list[int] = field(default_factory=lambda: [0, 0, 0, 0])
    amount: Fraction | None = Fraction(0)
    notes: set[str] = field(default_factory=set)

    def add(self, watts: list[int], amount: Fraction | None, note: str) -> None:
        self.watts = [old + new for old, new in zip(self.watts, watts, strict=True)]
        self.amount = None if amount is None or self.amount is None else self.amount + amount
        self.notes.add(note)


def statement(party: Party, run: Run, by: Granularity) -> list[StatementLine]:
    def span(start: datetime) -> tuple[datetime, datetime]:
        if by == Granularity.QUARTER_HOUR:
            return start, start + QUARTER
        first, last = (day_of(start),) * 2 if by == Granularity.DAY else (run.first_day, run.month.last_day)
        return day_start(first), day_start(last + DAY)

    sums: dict[tuple[StatementRole, int, tuple[datetime, datetime]], _Sum] = defaultdict(_Sum)
    tariffs = Tariffs(run)
    names = ("fsp", "supplier", "start_at", "up", "down", "up_injection", "down_injection")
    for fsp, supplier, start, *watts in visibility.transfer_volumes(party).filter(run=run).values_list(*names):
        prices, note = tariffs.prices(fsp, supplier, start)
        paid = prices and paid_by_fsp(watts[0], watts[1], prices)
        if fsp == party.pk:
            sums[StatementRole.FSP, supplier, span(start)].add(watts, paid and -paid, note)
        if supplier == party.pk:
            sums[StatementRole.SUPPLIER, fsp, span(start)].add(watts, paid, note)
    for role, start, total in (
        visibility.perimeter_corrections(party).filter(run=run).values_list("role", "start_at", "watts")
    ):
        its_role = StatementRole.BRP_SOURCE if role == CorrectionRole.SOURCE else StatementRole.BRP_FSP
        price = tariffs.imbalance_price(start)
        note = "A quarter-hour has no imbalance price." if price is None else "Indicative value at the imbalance price."
        value = None if price is None else price * Fraction(energy_mwh(total))
        sums[its_role, 0, span(start)].add([max(total, 0), min(total, 0), 0, 0], value, note)

    parties = Party.objects.in_bulk({other for _, other, _ in sums})
    lines = [_line(role, parties.get(other), *period, total) for (role, other, period), total in sums.items()]
    by_item: dict[tuple[str, tuple[datetime, datetime]], _Sum] = defaultdict(_Sum)
    for one in visibility.balancing_lines(party).filter(run=run):
        amount = None if one.amount_eur is None else Fraction(one.amount_eur)
        its = by_item[one.item, span(one.start_at)]
        its.add(_volumes(one), amount, one.note)
        if one.has_failed and one.item != BalancingItem.AVAILABILITY:
            its.notes.add("Less was supplied than requested in at least one quarter-hour.")
    for (item, period), its in sorted(by_item.items()):
        lines.append(replace(_line(StatementRole.PROVIDER, None, *period, its), item=BalancingItem(item)))
    return sorted(lines, key=lambda line: (list(StatementRole).index(line.role), str(line.counterpart), line.start))


def _volumes(line: BalancingLine) -> list[int]:
    """What was requested, or for availability what was missing."""
    watts = line.expected or 0
    if line.item == BalancingItem.AVAILABILITY:
        watts = 0 if line.actual is None else watts - line.actual
    return [max(watts, 0), min(watts, 0), 0, 0]


def _line(role: StatementRole, counterpart: Party | None, start: datetime, end: datetime, total: _Sum) -> StatementLine:
    up, down, up_injection, down_injection = total.watts
    amount = None if total.amount is None else rounded(total.amount, 2)
    is_correction = role in (StatementRole.BRP_SOURCE, StatementRole.BRP_FSP)
    is_quarter = end - start == QUARTER
    return StatementLine(
        role,
        counterpart,
        start,
        end,
        up_mw=from_millionths(up) if is_quarter else None,
        down_mw=from_millionths(down) if is_quarter else None,
        up_mwh=energy_mwh(up),
        down_mwh=energy_mwh(down),
        up_injection_mwh=energy_mwh(up_injection) if counterpart else None,
        down_injection_mwh=energy_mwh(down_injection) if counterpart else None,
        amount_eur=None if is_correction else amount,
        indicative_eur=amount if is_correction else None,
        note=" ".join(sorted(total.notes)).strip(),
    )
