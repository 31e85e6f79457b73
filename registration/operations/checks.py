"""The rules of the register that go beyond one field. Each takes a batch and a fixed number of queries."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any

from registration import models, queries
from registration.rules import pools
from registration.rules.suspensions import creg_must_be_told
from registration.rules.words import DocumentKind, Grid, PriceBasis
from toe.core.facts import Check, grouped, overlaps, stored_like
from toe.core.faults import Fault
from toe.market.errors import ErrorCode
from toe.market.parameters import parse_parameter
from toe.market.time import DAY, LAST_DAY
from toe.market.values import InvalidValueError
from toe.market.words import Service, label


def _point_fields(points: Sequence[models.DeliveryPoint]) -> Iterator[Fault]:
    for point in points:
        if point.dso_id and point.grid != Grid.DISTRIBUTION:
            yield Fault("Only a point on a distribution grid has a DSO.", "dso", subject=point)


def _price_fits_basis(prices: Sequence[models.TransferPrice]) -> Iterator[Fault]:
    for price in prices:
        if price.basis == PriceBasis.DEFAULT and price.price_eur_mwh is not None:
            yield Fault("The default formula sets the price, so leave it empty.", "price_eur_mwh", subject=price)


def _one_brp_per_day(agreements: Sequence[models.FspAgreement]) -> Iterator[Fault]:
    by_fsp = grouped(stored_like(agreements), ("fsp",))
    for agreement in agreements:
        others = (other for other in by_fsp[agreement.fsp_id,] if other.service != agreement.service)
        if any(other.brp_fsp_id != agreement.brp_fsp_id and other.shares_a_day_with(agreement) for other in others):
            message = "On any day an FSP has one BRPfsp for all services, and another agreement names another BRP."
            yield Fault(message, "brp_fsp", ErrorCode.CONFLICT, agreement)


def declaration_on_file(agreements: Sequence[models.FspAgreement]) -> Iterator[Fault]:
    declared = set(models.Document.objects.filter(kind=DocumentKind.BRP_DECLARATION).values_list("fsp", "brp"))
    for agreement in agreements:
        parties = agreement.fsp_id, agreement.brp_fsp_id
        if parties[0] != parties[1] and not agreement.documents_elsewhere and parties not in declared:
            message = (
                "The BRP's signed declaration must be on file. Add it under Documents, or say that it is elsewhere."
            )
            yield Fault(message, "brp_fsp", subject=agreement)


def _suspension_fields(suspensions: Sequence[models.Suspension]) -> Iterator[Fault]:
    for suspension in suspensions:
        if suspension.last_day is None:
            yield Fault("A suspension needs a last day.", "last_day", subject=suspension)
        if creg_must_be_told(suspension.ground) and not suspension.creg_told_on:
            yield Fault("For this ground, record the day on which CREG was told.", "creg_told_on", subject=suspension)


def _entry_fields(entries: Sequence[models.PoolEntry]) -> Iterator[Fault]:
    for entry in entries:
        options = pools.option_faults(
            entry.service,
            entry.baseline_method,
            da_id_options={"monday_category": entry.monday_category, "adjustment": entry.adjustment},
            mfrr_options={"products": entry.products, "unsheddable_mw": entry.unsheddable_mw},
        )
        for field, message in (*pools.maxima_faults(entry.max_up_mw, entry.max_down_mw), *options):
            yield Fault(message, field, subject=entry)
        if entry.unsheddable_mw and entry.unsheddable_mw < 0:
            yield Fault("The unsheddable margin cannot be negative.", "unsheddable_mw", subject=entry)


def _entry_has_agreement(entries: Sequence[models.PoolEntry]) -> Iterator[Fault]:
    key = ("fsp", "service")
    signed = grouped(models.FspAgreement.objects.filter(fsp__in={entry.fsp_id for entry in entries}), key)
    for entry in entries:
        if not any(agreement.shares_a_day_with(entry) for agreement in signed[entry.values_of(key)]):
            yield Fault(f"The FSP has no agreement for {label(entry.service)} on these days.", "service", subject=entry)


def fits_own_pool(entries: Sequence[models.PoolEntry]) -> Iterator[Fault]:
    """For entries of one FSP that are not stored: what it can be told without learning about a competitor."""
    own = [*stored_like(entries).filter(fsp=entries[0].fsp_id), *entries]
    yield from _entry_has_agreement(entries)
    yield from overlaps(entries, own)
    yield from _entries_go_together(entries, own)


def _entries_go_together(
    entries: Sequence[models.PoolEntry], among: Iterable[models.PoolEntry] = ()
) -> Iterator[Fault]:
    by_point = grouped(among or stored_like(entries), ("point",))
    for entry in entries:
        others = [other for other in by_point[entry.point_id,] if other.shares_a_day_with(entry)]
        if any(other.fsp_id != entry.fsp_id for other in others):
            message = "A point has one FSP on any day, and this one has another on some of these days."
            yield Fault(message, "fsp", ErrorCode.CONFLICT, entry)
        elif not all(pools.can_combine(entry.service, other.service) for other in others):
            yield Fault("A point cannot be in DA/ID and in SDR on the same day.", "service", ErrorCode.CONFLICT, entry)


def _afrr_has_regime(entries: Sequence[models.PoolEntry]) -> Iterator[Fault]:
    if afrr := [entry for entry in entries if entry.service == Service.AFRR]:
        asked = queries.pairs((entry.point_id for entry in afrr), (entry.first_day for entry in afrr))
        for entry, standing in zip(afrr, queries.standings(asked).iter_rows(named=True), strict=True):
            if standing["regime"] is None and not standing["toe_for_afrr"]:
                message = (
                    "aFRR has no Transfer of Energy: the point needs an opt-out or a pass-through on the first day."
                )
                yield Fault(message, "service", subject=entry)


def _parameter_values(parameters: Sequence[models.RuleParameter]) -> Iterator[Fault]:
    for parameter in parameters:
        try:
            parse_parameter(parameter.name, parameter.value)
        except InvalidValueError as error:
            yield Fault(str(error), "value", subject=parameter)


def parameters_agree(changed: Sequence[models.RuleParameter]) -> Iterator[Fault]:
    dated = queries.dated_parameters()
    turning_days: set[date] = {item.first_day for item in dated.overrides}
    turning_days |= {(item.last_day or LAST_DAY) + DAY for item in dated.overrides}
    for day in sorted(turning_days):
        for contradiction in dated.on(day).contradictions():
            culprit = next((parameter for parameter in changed if parameter.name in contradiction), changed[0])
            yield Fault(f"On {day}, {contradiction}.", "value", subject=culprit)
            return


BY_ITSELF: dict[type, list[Check[Any]]] = {
    models.DeliveryPoint: [_point_fields],
    models.FspAgreement: [declaration_on_file],
    models.Suspension: [_suspension_fields],
    models.TransferPrice: [_price_fits_basis],
    models.PoolEntry: [_entry_fields],
    models.RuleParameter: [_parameter_values],
}
IN_THE_REGISTER: dict[type, list[Check[Any]]] = {
    models.FspAgreement: [_one_brp_per_day],
    models.PoolEntry: [_entry_has_agreement, _entries_go_together, _afrr_has_regime],
    models.RuleParameter: [parameters_agree],
}
