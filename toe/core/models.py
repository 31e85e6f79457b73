"""The two kinds of table: facts, which change and keep a history, and append-only records."""

from datetime import date, datetime
from typing import Any, ClassVar

import pgtrigger
from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import BigIntegerRangeField, DateRangeField, RangeOperators
from django.db import models
from django.db.models import Deferrable, F, Func, Q, Value
from django.db.models.expressions import Combinable
from simple_history.models import HistoricalRecords

from toe.core import database  # noqa: F401  Registers the lookup `any`.
from toe.core.actors import Door
from toe.core.fields import Valid, choices
from toe.market.time import DAY, checked_day, day_start


def append_only() -> pgtrigger.Trigger:
    return pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)


class HistoryRow(models.Model):
    """What each history row holds beside django-simple-history's own columns."""

    history_actor = models.TextField("by", default="")
    history_party = models.TextField("for party", default="")
    history_door = models.TextField("door", choices=choices(Door), default="")
    history_request_id = models.TextField("request id", default="")

    class Meta:
        abstract = True


class History(HistoricalRecords):
    def __init__(self, **options: Any) -> None:
        super().__init__(
            bases=[HistoryRow],
            history_id_field=models.BigAutoField(primary_key=True),
            history_change_reason_field=models.TextField(default="", null=True),
            # No foreign key: deleting a user would have to update history rows.
            history_user_id_field=models.BigIntegerField(null=True),
            **options,
        )

    def get_meta_options(self, model: type[models.Model]) -> dict[str, Any]:
        return super().get_meta_options(model) | {"triggers": [append_only()]}


class Fact(models.Model):
    """Something on record that can be corrected. Write it with `toe.core.facts`, which keeps its history."""

    #: The fields that say what the fact is about.
    KEY: ClassVar[tuple[str, ...]]

    history = History(inherit=True)

    class Meta:
        abstract = True

    @classmethod
    def identity_fields(cls) -> tuple[str, ...]:
        """The fields by which a row of a file is recognised as a correction of a stored one."""
        return cls.KEY

    @classmethod
    def as_known_at(cls, instant: datetime | None) -> models.QuerySet[Any]:
        """The facts as they were on record then, as history rows with the same fields. None means now."""
        if instant is None:
            return cls._default_manager.all()
        recorded = cls.history.model._base_manager.filter(history_date__lte=instant)
        later = recorded.filter(id=models.OuterRef("id"), history_id__gt=models.OuterRef("history_id"))
        return recorded.filter(~models.Exists(later)).exclude(history_type="-")

    def values_of(self, names: tuple[str, ...]) -> tuple[Any, ...]:
        return tuple(self.serializable_value(name) for name in names)


def during(first_day: date | Combinable, last_day: date | Combinable | None = None) -> Q:
    """Dated facts that hold on at least one of these days, or on the one day given."""
    return Q(first_day__lte=last_day or first_day) & (Q(last_day__gte=first_day) | Q(last_day=None))


def touching(model: type[models.Model], first_day: date, last_day: date) -> Q:
    """Rows that are about any of these days, however the model says when. All rows, if it does not say."""
    if issubclass(model, DatedFact):
        return during(first_day, last_day)
    if hasattr(model, "day"):
        return Q(day__range=(first_day, last_day))
    if hasattr(model, "end_at"):
        return Q(start_at__lt=day_start(last_day + DAY), end_at__gt=day_start(first_day))
    return Q()


class DatedFact(Fact):
    """A fact that holds from a first to a last day. Two with the same key never share a day."""

    #: Said when they would. It names neither the other fact nor its days, which may be a competitor's.
    OVERLAP: ClassVar[str]

    first_day = models.DateField(validators=[Valid(checked_day)])
    last_day = models.DateField(
        null=True, blank=True, validators=[Valid(checked_day)], help_text="Included. Leave empty if there is no end."
    )

    class Meta:
        abstract = True

    @classmethod
    def identity_fields(cls) -> tuple[str, ...]:
        return (*cls.KEY, "first_day")

    @property
    def period(self) -> str:
        return f"from {self.first_day}" + (f" to {self.last_day}" if self.last_day else "")

    def covers(self, day: date) -> bool:
        return self.first_day <= day <= (self.last_day or date.max)

    def shares_a_day_with(self, other: "DatedFact") -> bool:
        return self.covers(other.first_day) or other.covers(self.first_day)


def same(expression: Any) -> tuple[Any, str]:
    """Equality inside an exclusion constraint, as overlap of one-number ranges, which needs no extension."""
    value = F(expression) if isinstance(expression, str) else expression
    only = Func(value, value, Value("[]"), function="int8range", output_field=BigIntegerRangeField())
    return only, RangeOperators.OVERLAPS


def text_number(name: str) -> Func:
    return Func(F(name), Value(0), function="hashtextextended", output_field=models.BigIntegerField())


def dated_constraints(name: str, *keys: str | Func, text_key: str = "") -> list[models.BaseConstraint]:
    days = Func(F("first_day"), F("last_day"), Value("[]"), function="daterange", output_field=DateRangeField())
    equal = [same(key) for key in keys]
    if text_key:
        equal.append(same(text_number(text_key)))
    return [
        models.CheckConstraint(condition=Q(last_day__gte=F("first_day")), name=f"{name}_days_in_order"),
        # Deferred, so that one transaction can close a period and open the next in any order.
        ExclusionConstraint(
            name=f"{name}_no_overlap",
            expressions=[*equal, (days, RangeOperators.OVERLAPS)],
            deferrable=Deferrable.DEFERRED,
        ),
    ]


def one_value_per_day(name: str, *, key: str, value: str, lock_table: str) -> pgtrigger.Trigger:
    """Dated rows with the same `key` that share a day must have the same `value`.

    An exclusion constraint cannot say "differs" without an extension. The lock on the key's own row
    makes two concurrent transactions check one after the other. It compares plain days: with ranges, the
    planner takes the exclusion constraint's index, and a large import takes quadratic time.
    """
    return pgtrigger.Trigger(
        name=name,
        when=pgtrigger.After,
        operation=pgtrigger.Insert | pgtrigger.Update,
        timing=pgtrigger.Deferred,
        func=pgtrigger.Func(
            f"""
            PERFORM 1 FROM {lock_table} WHERE id = NEW.{key} FOR NO KEY UPDATE;
            IF EXISTS (
                SELECT FROM {{meta.db_table}} this JOIN {{meta.db_table}} other USING ({key})
                WHERE this.id = NEW.id AND other.{value} <> this.{value}
                AND other.first_day <= coalesce(this.last_day, 'infinity')
                AND this.first_day <= coalesce(other.last_day, 'infinity')
            ) THEN
                RAISE exclusion_violation USING MESSAGE = '{name}', CONSTRAINT = '{name}';
            END IF;
            RETURN NULL;
            """
        ),
    )


class Attributed(models.Model):
    """An append-only record that says who made it."""

    actor = models.TextField("by")
    door = models.TextField(choices=choices(Door))
    request_id = models.TextField()

    class Meta:
        abstract = True
