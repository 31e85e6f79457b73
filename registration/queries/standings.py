"""Everything that the register says about points on days, for one point or for a million pairs."""

from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Any

import numpy as np
import polars as pl
from django.db.models import QuerySet

from registration import models
from registration.queries.parameters import dated_parameters
from registration.rules import regimes
from registration.rules.lookup import Found, in_force
from registration.rules.words import BaselineMethod, Voltage
from toe.core.arrays import Table, reader
from toe.core.database import placeholder
from toe.core.frames import words
from toe.core.models import during
from toe.market.parameters import DatedParameters
from toe.market.quantities import MISSING, Integers
from toe.market.time import EPOCH
from toe.market.words import Service

#: With more points than this, reading whole tables is quicker than naming the points.
_MOST_NAMED = 20_000

_DATES = ("first_day", "last_day")
_ENTRY_TERMS = ("max_up_mw", "max_down_mw", "baseline_method", "monday_category", "adjustment")
_READ: dict[Any, tuple[str, ...]] = {
    models.DeliveryPoint: ("id", "voltage", "net_offtake"),
    models.NetOfftakeYear: ("point", "year", "net_offtake"),
    models.PoolEntry: ("point", "fsp", "service", *_ENTRY_TERMS, *_DATES),
    models.Supply: ("point", "supplier", "brp_source", *_DATES),
    models.FspAgreement: ("fsp", "brp_fsp", *_DATES),
} | {model: (*model.KEY, *_DATES) for model in (models.PassThrough, models.OptOut, models.TransferPrice)}


def pairs(points: Iterable[int], days: date | Iterable[date], service: str | Iterable[str] = "") -> pl.DataFrame:
    """The question for `standings`. One day or service goes for all points."""
    listed = list(points)
    return pl.DataFrame(
        [
            pl.Series("point", listed, pl.Int64),
            pl.Series("day", [days] * len(listed) if isinstance(days, date) else list(days), pl.Date),
            pl.Series(
                "service", [str(service)] * len(listed) if isinstance(service, str) else list(service), pl.String
            ),
        ]
    )


def standing(point: int, day: date, service: str = "") -> dict[str, Any]:
    return standings(pairs([point], day, service)).row(0, named=True)


@lru_cache(maxsize=8)
def _reader(by_point: bool, known_at: datetime | None) -> Callable[..., list[Table]]:
    """Building the statement takes longer than running it for a notification."""
    first_day, last_day, points = map(placeholder, (1, 2, 3))

    def rows(model: Any, names: tuple[str, ...]) -> QuerySet[Any]:
        found = model.as_known_at(known_at)
        if "first_day" in names:
            found = found.filter(during(first_day, last_day))
        if by_point and names[0] in ("id", "point"):
            found = found.filter(**{f"{names[0]}__any": points})
        return found

    return reader(*((rows(model, names), names) for model, names in _READ.items()))


def _facts(points: Integers, days: list[date], known_at: datetime | None) -> dict[Any, Table]:
    named = [f"{{{','.join(map(str, points.tolist()))}}}"] if len(points) <= _MOST_NAMED else []
    return dict(zip(_READ, _reader(bool(named), known_at)(days[0], days[-1], *named), strict=True))


def standings(
    asked: pl.DataFrame, known_at: datetime | None = None, parameters: DatedParameters | None = None
) -> pl.DataFrame:
    """Adds to rows of `point`, `day` and `service`, in a fixed number of queries:

    - the ids of `fsp`, `brp_fsp`, `supplier` and `brp_source`, the `regime` and each of its conditions;
    - the pool entry for the service: `has_entry`, `max_up` and `max_down` in watts, and its baseline options.

    With `known_at`, it reads the register as it stood at that instant.
    """
    point, day = asked["point"].to_numpy(), asked["day"].to_physical().to_numpy().astype(np.int64)
    days = {number: EPOCH.date() + timedelta(number) for number in np.unique(day).tolist() or [0]}
    facts = _facts(np.unique(point), list(days.values()), known_at)
    parameters = parameters or dated_parameters(known_at)
    known: Table = {"point": point}

    def find(model: Any, *key: str, where: Any = slice(None)) -> Found:
        table = {name: values[where] for name, values in facts[model].items()}
        return in_force(table, {name: known[name] for name in key}, day)

    known["fsp"] = find(models.PoolEntry, "point")["fsp"]
    known["brp_fsp"] = find(models.FspAgreement, "fsp")["brp_fsp"]
    supply = find(models.Supply, "point")
    known["supplier"], known["brp_source"] = supply["supplier"], supply["brp_source"]
    known["service"] = np.select(
        [(asked["service"] == s.value).to_numpy() for s in Service], list(range(len(Service))), -1
    )
    entry = find(models.PoolEntry, "point", "service")
    is_afrr = facts[models.PoolEntry]["service"] == list(Service).index(Service.AFRR)

    # Registration holds from the beginning of time, and a yearly finding from its 1 January.
    registered, findings = facts[models.DeliveryPoint], facts[models.NetOfftakeYear]
    registered |= {"point": registered["id"], "first_day": np.zeros_like(registered["id"])}
    findings["first_day"] = (findings["year"] - 1970).astype("datetime64[Y]").astype("datetime64[D]").astype(np.int64)
    itself, finding = find(models.DeliveryPoint, "point"), find(models.NetOfftakeYear, "point")["net_offtake"]

    toe_for_afrr = np.isin(day, [number for number, one in days.items() if parameters.on(one).toe_for_afrr])
    parties = {name: known[name] for name in ("fsp", "brp_fsp", "supplier", "brp_source")}
    holding = regimes.conditions(
        **parties,
        has_pass_through=find(models.PassThrough, *models.PassThrough.KEY)["first_day"] != MISSING,
        has_opt_out=find(models.OptOut, *models.OptOut.KEY)["first_day"] != MISSING,
        has_transfer_price=find(models.TransferPrice, *models.TransferPrice.KEY)["first_day"] != MISSING,
        is_low_voltage=itself["voltage"] == list(Voltage).index(Voltage.LOW),
        is_net_consumer=np.where(finding == MISSING, itself["net_offtake"], finding) == 1,
        in_afrr=find(models.PoolEntry, "point", where=is_afrr)["first_day"] != MISSING,
        toe_for_afrr=toe_for_afrr,
    )
    columns = {
        **parties,
        **{condition.value: flags for condition, flags in holding.items()},
        "regime": words(regimes.regimes(holding), list(regimes.NEEDS)),
        "toe_for_afrr": toe_for_afrr,
        "has_entry": entry["first_day"] != MISSING,
        "max_up": np.maximum(entry["max_up_mw"], 0),
        "max_down": np.where((down := entry["max_down_mw"]) == MISSING, 0, down),
        "baseline_method": words(entry["baseline_method"], list(BaselineMethod)),
        "monday_category": entry["monday_category"] == 1,
        "adjustment": entry["adjustment"] == 1,
    }
    return asked.hstack([pl.Series(name, values) for name, values in columns.items()])
