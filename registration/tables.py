"""The register's files, in dependency order."""

from enum import StrEnum
from functools import partial
from typing import Any

from django.utils import timezone

from registration import models
from registration.operations import register
from registration.queries import visibility
from registration.rules.words import BaselineMethod, Grid, Ground, Meter, MfrrProduct, PriceBasis, Voltage
from toe.market.identifiers import format_ean, parse_ean
from toe.market.quantities import parse_decimal
from toe.market.time import FIRST_DAY, LAST_DAY, day_of, parse_day
from toe.market.values import parse_whole_number, parse_word, parse_yes_no
from toe.market.words import Service
from toe.parties.tables import party_column
from toe.tables.facts import DATES, FactColumn, FactFile

POINT = FactColumn("ean", parse_ean, field="point", refers_by="ean")
_ANY_POINT = FactColumn("ean", lambda text: int(parse_ean(text)), field="point", show=format_ean, holds=parse_ean)


def word_column(name: str, words: type[StrEnum], **options: Any) -> FactColumn:
    return FactColumn(name, partial(parse_word, words=words), **options)


def _maximum(name: str) -> FactColumn:
    return FactColumn(name, parse_decimal, empty=None, show=lambda mw: "N/A" if mw is None else mw)


def _parse_products(text: str) -> list[MfrrProduct]:
    return [parse_word(word, MfrrProduct) for word in text.split()]


_file = partial(FactFile, save=register.save)

_FILES = [
    _file(
        "rule-parameters",
        models.RuleParameter,
        [FactColumn("name"), FactColumn("value"), *DATES],
        visible=lambda party: models.RuleParameter.objects.all(),
    ),
    _file(
        "fsp-agreements",
        models.FspAgreement,
        [
            party_column("fsp"),
            word_column("service", Service),
            party_column("brp_fsp"),
            FactColumn("communication_test_on", parse_day, empty=None),
            *DATES,
        ],
        visible=visibility.agreements,
    ),
    _file(
        "transfer-prices",
        models.TransferPrice,
        [
            party_column("fsp"),
            party_column("supplier"),
            word_column("basis", PriceBasis),
            FactColumn("price_eur_mwh", parse_decimal, empty=None),
            *DATES,
        ],
        visible=visibility.transfer_prices,
    ),
    _file(
        "opt-outs",
        models.OptOut,
        [*map(party_column, ("fsp", "brp_fsp", "supplier", "brp_source")), *DATES],
        visible=visibility.opt_outs,
    ),
    _file(
        "delivery-points",
        models.DeliveryPoint,
        [
            FactColumn("ean", parse_ean),
            FactColumn("name"),
            FactColumn("grid_user"),
            FactColumn("access_point_ean", parse_ean, empty=""),
            word_column("grid", Grid),
            word_column("voltage", Voltage),
            word_column("meter", Meter),
            FactColumn("net_offtake", parse_yes_no),
            party_column("dso", empty=None, optional=True),
        ],
        visible=lambda party: visibility.current_points(party, day_of(timezone.now())),
    ),
    _file(
        "net-offtake-years",
        models.NetOfftakeYear,
        [
            POINT,
            FactColumn("year", partial(parse_whole_number, lowest=FIRST_DAY.year, highest=LAST_DAY.year)),
            FactColumn("net_offtake", parse_yes_no),
        ],
    ),
    _file(
        "supply",
        models.Supply,
        [POINT, party_column("supplier"), party_column("brp_source"), *DATES],
        visible=visibility.supplies,
    ),
    _file(
        "pass-throughs",
        models.PassThrough,
        [_ANY_POINT, party_column("supplier"), *DATES],
        visible=visibility.pass_throughs,
    ),
    _file(
        "pool",
        models.PoolEntry,
        [
            POINT,
            party_column("fsp"),
            word_column("service", Service),
            _maximum("max_up_mw"),
            _maximum("max_down_mw"),
            word_column("baseline", BaselineMethod, field="baseline_method", empty=""),
            FactColumn("monday_category", parse_yes_no, empty=False),
            FactColumn("adjustment", parse_yes_no, empty=False),
            *DATES,
            FactColumn("products", _parse_products, empty=[], optional=True, show=" ".join),
            FactColumn("unsheddable_mw", parse_decimal, empty=None, optional=True),
        ],
        visible=visibility.pool_entries,
    ),
    _file(
        "communication-tests",
        models.CommunicationTest,
        [party_column("fsp"), FactColumn("passed_on", parse_day)],
        visible=visibility.communication_tests,
    ),
    _file(
        "suspensions",
        models.Suspension,
        [
            POINT,
            party_column("fsp"),
            word_column("ground", Ground),
            *DATES,
            FactColumn("creg_told_on", parse_day, empty=None),
            FactColumn("lifted_from", parse_day, empty=None, optional=True),
        ],
        visible=visibility.suspensions,
    ),
]

IMPORTS = [file.import_kind for file in _FILES]
EXPORTS = [file.export_kind for file in _FILES]
