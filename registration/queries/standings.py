"""Everything that the register says about points on days, for one point or for a million pairs."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

import polars as pl
from django.db.models import QuerySet

from registration import models
from registration.queries.parameters import dated_parameters
from registration.rules.regimes import with_regime
from toe.core.frames import frame
from toe.core.models import during
from toe.market.words import Service

#: With more points than this, reading whole tables is quicker than naming the points.
_MOST_NAMED = 20_000

_ENTRY_TERMS = ("max_up_mw", "max_down_mw", "baseline_method", "monday_category", "adjustment")


def pairs(points: Iterable[int], days: date | Iterable[date], service: str | Iterable[str] = "") -> pl.DataFrame:
    """The question for `standings`. One day or service goes for all points."""
    return pl.DataFrame({"point": pl.Series(list(points), dtype=pl.Int64)}).with_columns(
        day=pl.lit(days) if isinstance(days, date) else pl.Series(list(days), dtype=pl.Date),
        service=pl.lit(str(service)) if isinstance(service, str) else pl.Series(list(service), dtype=pl.String),
    )


def standing(point: int, day: date, service: str = "") -> dict[str, Any]:
    return standings(pairs([point], day, service)).row(0, named=True)


def standings(asked: pl.DataFrame, known_at: datetime | None = None) -> pl.DataFrame:
    """Adds to rows of `point`, `day` and `service`, in a fixed number of queries:

    - the ids of `fsp`, `brp_fsp`, `supplier` and `brp_source`, the `regime` and each of its conditions;
    - the pool entry for the service: `has_entry`, `max_up` and `max_down` in watts, and its baseline options.

    With `known_at`, it reads the register as it stood at that instant.
    """
    days: list[date] = asked["day"].unique().to_list() or [date.min]
    points = asked["point"].unique()

    def facts(model: Any, point_field: str = "") -> QuerySet[Any]:
        rows = model.as_known_at(known_at)
        if hasattr(model, "first_day"):
            rows = rows.filter(during(min(days), max(days)))
        if point_field and len(points) <= _MOST_NAMED:
            rows = rows.filter(**{f"{point_field}__any": points.to_list()})
        return rows

    def dated(model: Any, *names: str) -> pl.DataFrame:
        return frame(facts(model, "point" if "point" in names else ""), *names, "first_day", "last_day")

    def mark(name: str) -> dict[str, pl.Expr]:
        return {name: pl.lit(True)}

    entries = dated(models.PoolEntry, "point", "fsp", "service", *_ENTRY_TERMS)
    findings = frame(facts(models.NetOfftakeYear, "point"), "point", "year", "net_offtake")
    registered = frame(facts(models.DeliveryPoint, "id"), "id", "voltage", "net_offtake").rename({"id": "point"})
    parameters = dated_parameters(known_at)

    table = asked.join(registered, on="point", how="left", maintain_order="left")
    table = in_force(table, entries.select("point", "fsp", "first_day", "last_day"), ["point"])
    table = in_force(table, entries.drop("fsp").with_columns(**mark("has_entry")), ["point", "service"])
    afrr = entries.filter(pl.col("service") == Service.AFRR.value)
    table = in_force(table, afrr.select("point", "first_day", "last_day", **mark("in_afrr")), ["point"])
    table = in_force(table, dated(models.FspAgreement, "fsp", "brp_fsp"), ["fsp"])
    table = in_force(table, dated(models.Supply, "point", "supplier", "brp_source"), ["point"])
    for model, name in _ARRANGEMENTS:
        table = in_force(table, dated(model, *model.KEY).with_columns(**mark(name)), model.KEY)
    table = in_force(table, _as_dated(findings), ["point"])

    toe_for_afrr = [day for day in days if parameters.on(day).toe_for_afrr]
    return with_regime(
        table.with_columns(
            has_entry=pl.col("has_entry").fill_null(False),
            max_up=pl.col("max_up_mw").fill_null(0),
            max_down=pl.col("max_down_mw").fill_null(0),
            net_offtake=pl.coalesce("finding", "net_offtake"),
            toe_for_afrr=pl.col("day").is_in(pl.Series(toe_for_afrr, dtype=pl.Date).implode()),
        ).drop("max_up_mw", "max_down_mw", "finding")
    )


_ARRANGEMENTS: list[tuple[Any, str]] = [
    (models.PassThrough, "pass_through"),
    (models.OptOut, "opt_out"),
    (models.TransferPrice, "transfer_price"),
]


def _as_dated(findings: pl.DataFrame) -> pl.DataFrame:
    """A yearly finding holds until the next one."""
    starts = findings.sort("point", "year").select("point", finding="net_offtake", first_day=pl.date("year", 1, 1))
    return starts.with_columns(last_day=pl.col("first_day").shift(-1).over("point") - pl.duration(days=1))


def in_force(table: pl.DataFrame, facts: pl.DataFrame, key: Sequence[str]) -> pl.DataFrame:
    """Adds to each row the other columns of the dated fact with its key that holds on its `day`, or nulls."""
    day = pl.col("day")
    found = (
        table.lazy()
        .select(*key, "day")
        .with_row_index("row")
        .join(facts.lazy().select(*key, "first_day", "last_day").with_row_index("fact"), on=key)
        .filter(day >= pl.col("first_day"), day <= pl.col("last_day").fill_null(date.max))
        .select("row", "fact")
        .collect()
    )
    positions = pl.repeat(None, len(table), dtype=found["fact"].dtype, eager=True).scatter(found["row"], found["fact"])
    return table.hstack(facts.drop(*key, "first_day", "last_day").select(pl.all().gather(positions)))
