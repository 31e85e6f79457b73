"""Model fields for the market's values, validated by the same functions that read files."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from enum import StrEnum
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.deconstruct import deconstructible
from django.utils.text import capfirst

from toe.market.identifiers import format_ean, parse_ean
from toe.market.quantities import format_decimal, to_millionths
from toe.market.values import InvalidValueError
from toe.market.words import label


@deconstructible
class Valid:
    """Makes a Django validator of a function from `toe.market`."""

    def __init__(self, check: Callable[[Any], object]) -> None:
        self.check = check

    def __call__(self, value: object) -> None:
        try:
            self.check(value)
        except InvalidValueError as error:
            raise ValidationError(str(error)) from None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Valid) and self.check == other.check


def choices(words: Iterable[StrEnum]) -> list[tuple[str, str]]:
    return [(word.value, label(word) if label(word)[1:2].isupper() else capfirst(label(word))) for word in words]


def one_of(field: str, words: Iterable[StrEnum], name: str) -> models.CheckConstraint:
    return models.CheckConstraint(condition=models.Q(**{f"{field}__in": [word.value for word in words]}), name=name)


class _EanInput(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return format_ean(value) if isinstance(value, int) else value

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        if text:
            Valid(parse_ean)(text)
        return int(text) if text else None


class EanField(models.BigIntegerField):
    """An EAN that need not be registered. Like a point's id, it is held as a number."""

    def formfield(self, *args: Any, **options: Any) -> Any:
        return _EanInput(label="EAN", required=not self.blank, help_text=self.help_text, widget=options.get("widget"))


class _QuantityInput(forms.DecimalField):
    def __init__(self, **options: Any) -> None:
        options.update(max_digits=None, decimal_places=None)
        super().__init__(**options)

    def prepare_value(self, value: Any) -> Any:
        return format_decimal(value) if isinstance(value, Decimal) else value


class QuantityField(models.DecimalField):
    """MW or a price, exact to six decimals."""

    def __init__(self, *args: Any, **options: Any) -> None:
        options.update(max_digits=12, decimal_places=6)
        super().__init__(*args, **options)

    @property
    def validators(self) -> list[Any]:
        return [Valid(to_millionths)]

    def from_db_value(self, value: Decimal | None, *_: object) -> Decimal | None:
        return None if value is None else Decimal(format_decimal(value))

    def formfield(self, *args: Any, **options: Any) -> Any:
        options.update(form_class=_QuantityInput)
        return super().formfield(*args, **options)
