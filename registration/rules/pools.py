"""What a pool entry may carry, and which services go together."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from registration.rules.words import BaselineMethod
from toe.market.values import listed
from toe.market.words import Service, label

_BALANCING_METHODS = (BaselineMethod.LAST_QH, BaselineMethod.HIGH_X_OF_Y)

#: aFRR and FCR use none of these methods.
BASELINE_METHODS: dict[str, Sequence[BaselineMethod]] = {
    Service.DA_ID: (BaselineMethod.HIGH_X_OF_Y_STAR,),
    Service.MFRR: _BALANCING_METHODS,
    Service.SDR: _BALANCING_METHODS,
}


def can_combine(service: str, other: str) -> bool:
    return {service, other} != {Service.DA_ID, Service.SDR}


def maxima_faults(max_up_mw: Decimal | None, max_down_mw: Decimal | None) -> Iterator[tuple[str, str]]:
    """The field and the sentence of each broken rule. None is N/A, which counts as 0."""
    if max_up_mw is not None and max_up_mw < 0:
        yield "max_up_mw", "The maximum upward power must be positive, or N/A."
    if max_down_mw is not None and max_down_mw > 0:
        yield "max_down_mw", "The maximum downward power must be negative, or N/A."
    if not max_up_mw and not max_down_mw:
        yield "max_up_mw", "The two maxima cannot both be N/A or 0."


def option_faults(
    service: str, baseline_method: str, *, da_id_options: dict[str, object], mfrr_options: dict[str, object]
) -> Iterator[tuple[str, str]]:
    methods = BASELINE_METHODS.get(service)
    if methods and baseline_method not in methods:
        yield "baseline_method", f"The baseline for {label(service)} must be {listed(methods)}."
    for owner, options in ((Service.DA_ID, da_id_options), (Service.MFRR, mfrr_options)):
        for name, value in options.items():
            if value and service != owner:
                yield name, f"This option exists for {label(owner)} only."
