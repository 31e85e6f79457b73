from registration.tables import POINT, word_column
from settlement.models import Circumstance, Exclusion, FuturesPrice, PlatformPrice, StatementEntry
from settlement.operations import balancing, exclusions
from settlement.queries import visibility
from settlement.rules.words import ExclusionReason
from toe.core import facts
from toe.market.quantities import parse_decimal
from toe.market.time import parse_day, parse_instant
from toe.parties.tables import party_column
from toe.tables.facts import FactColumn, FactFile

_COLUMNS = [POINT, FactColumn("day", parse_day), word_column("reason", ExclusionReason)]

FILES = [
    FactFile(
        "exclusions",
        Exclusion,
        [*_COLUMNS, party_column("fsp", empty=None, optional=True)],
        exclusions.save,
        visibility.exclusions,
    ),
    FactFile("circumstances", Circumstance, _COLUMNS, exclusions.save),
    FactFile(
        "futures-prices",
        FuturesPrice,
        [FactColumn("month"), *(FactColumn(name, parse_decimal) for name in FuturesPrice.PRICES)],
        facts.save,
        visible=lambda party: FuturesPrice.objects.all(),
    ),
    FactFile(
        "platform-prices",
        PlatformPrice,
        [
            FactColumn("start", parse_instant, field="start_at"),
            *(FactColumn(name, parse_decimal, empty=None) for name in ("up_eur_mwh", "down_eur_mwh")),
        ],
        balancing.save,
        visible=lambda party: PlatformPrice.objects.all(),
    ),
    FactFile(
        "statement-entries",
        StatementEntry,
        [
            party_column("fsp"),
            FactColumn("day", parse_day),
            FactColumn("description"),
            FactColumn("amount_eur", parse_decimal),
        ],
        balancing.save,
    ),
]
