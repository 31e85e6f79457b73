"""Obligations, plants, zones and congestion in files."""

from activation import models
from activation.operations.contracts import save
from activation.queries import visibility
from activation.rules.congestion import CongestionKind
from registration.rules.words import MfrrProduct
from registration.tables import POINT, word_column
from toe.market.quantities import parse_decimal
from toe.market.time import parse_instant
from toe.market.values import parse_yes_no
from toe.parties.tables import party_column
from toe.tables.facts import DATES, FactColumn, FactFile

_FSP, _PLANT, _MW = party_column("fsp"), FactColumn("plant"), FactColumn("mw", parse_decimal)
_CONTRACT = [word_column("product", MfrrProduct), FactColumn("for_plants", parse_yes_no, empty=False, optional=True)]
_TIMES = [FactColumn(name, parse_instant, field=f"{name}_at") for name in ("start", "end")]
_COSTS = [
    *(FactColumn(name, parse_decimal) for name in ("pmax_mw", "fixed_cost_eur")),
    *(
        FactColumn(n, parse_decimal, empty=0, optional=True)
        for n in ("start_fuel_gj", "fuel_price_eur_gj", "co2_cost_eur")
    ),
]

FILES = [
    FactFile(
        "mfrr-obligations",
        models.Obligation,
        [_FSP, *_CONTRACT, _MW, FactColumn("price_eur_mw_h", parse_decimal), *DATES],
        save,
        visibility.obligations,
    ),
    FactFile(
        "obligation-transfers",
        models.ObligationTransfer,
        [
            party_column("from_fsp"),
            party_column("to_fsp"),
            *_CONTRACT,
            _MW,
            *_TIMES,
            FactColumn("price_eur_mw_h", parse_decimal, empty=None, optional=True),
        ],
        save,
    ),
    FactFile(
        "plants",
        models.PlantConfiguration,
        [_FSP, _PLANT, FactColumn("configuration", field="name"), *_COSTS, *DATES],
        save,
    ),
    FactFile("plant-schedules", models.PlantSchedule, [_FSP, _PLANT, FactColumn("unit"), *_TIMES], save),
    FactFile("zones", models.PointZone, [POINT, FactColumn("zone"), *DATES], save),
    FactFile(
        "congestion",
        models.Congestion,
        [FactColumn("zone"), word_column("kind", CongestionKind), *_TIMES, FactColumn("known_at", parse_instant)],
        save,
    ),
    FactFile(
        "plant-starts",
        models.PlantStart,
        [_FSP, FactColumn("activation", field="reference"), FactColumn("configuration")],
        save,
    ),
]
