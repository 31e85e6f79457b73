"""The imbalance price. Figures are decimals in MW and EUR/MWh, and None where they are not known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from settlement.rules.words import Packed
from toe.market.parameters import Parameters
from toe.market.quantities import rounded

_CENT = Decimal("0.01")


class Figure(Packed):
    """What is on record for a quarter-hour."""

    SYSTEM_IMBALANCE = "system_imbalance"
    PUBLISHED_MIP = "published_mip"
    PUBLISHED_MDP = "published_mdp"
    PUBLISHED_ALPHA = "published_alpha"
    PUBLISHED_PRICE = "published_price"
    AVOIDED_UP = "avoided_up"
    AVOIDED_DOWN = "avoided_down"
    AFRR = "afrr"
    SCHEDULED_UP = "scheduled_up"
    SCHEDULED_DOWN = "scheduled_down"
    DIRECT_UP = "direct_up"
    DIRECT_DOWN = "direct_down"


Figures = Mapping[Figure, Decimal]


def afrr_component(cycles: Sequence[tuple[Decimal, Decimal]]) -> Decimal | None:
    """Each cycle has its price and its satisfied demand."""
    weight = sum(abs(Fraction(mw)) for _, mw in cycles)
    return (
        rounded(sum(Fraction(price) * abs(Fraction(mw)) for price, mw in cycles) / Fraction(weight), 6)
        if weight
        else None
    )


@dataclass(frozen=True)
class Price:
    system_imbalance_mw: Decimal | None
    floor_eur_mwh: Decimal | None
    cap_eur_mwh: Decimal | None
    mip_eur_mwh: Decimal | None
    mdp_eur_mwh: Decimal | None
    alpha_eur_mwh: Decimal | None
    price_eur_mwh: Decimal | None
    published_alpha_eur_mwh: Decimal | None
    published_price_eur_mwh: Decimal | None

    @property
    def differs(self) -> bool | None:
        """By more than rounding."""
        if self.price_eur_mwh is None or self.published_price_eur_mwh is None:
            return None
        return abs(self.price_eur_mwh - self.published_price_eur_mwh) > _CENT

    @property
    def for_valuing(self) -> Decimal | None:
        """The tariff may have been revised, so the published price wins."""
        return self.price_eur_mwh if self.published_price_eur_mwh is None else self.published_price_eur_mwh


def _alpha(
    imbalance: Decimal, before: Decimal | None, marginal: Decimal | None, parameters: Parameters
) -> Decimal | None:
    if abs(imbalance) <= parameters.alpha_threshold_mw:
        return Decimal(0)
    if before is None or marginal is None:
        return None
    room = (
        parameters.alpha_zero_mip_eur_mwh - marginal if imbalance < 0 else marginal - parameters.alpha_zero_mdp_eur_mwh
    )
    share = max(Decimal(0), min(Decimal(1), room / parameters.alpha_fade_eur_mwh))
    exponent = (parameters.alpha_midpoint_mw - (abs(imbalance) + abs(before)) / 2) / parameters.alpha_scale_mw
    return rounded(Fraction(share * parameters.alpha_height_eur_mwh / (1 + exponent.exp())), 2)


def price(now: Figures, before: Figures, parameters: Parameters) -> Price:
    """`before` is the quarter-hour before. Without both avoided activations, the published MIP and MDP count."""
    floor = cap = alpha = result = None
    mip, mdp = now.get(Figure.PUBLISHED_MIP), now.get(Figure.PUBLISHED_MDP)
    if Figure.AVOIDED_UP in now and Figure.AVOIDED_DOWN in now:
        cap, floor = sorted((now[Figure.AVOIDED_UP], now[Figure.AVOIDED_DOWN]))

        def components(scheduled: Figure, direct: Figure) -> list[Decimal]:
            found = now.get(Figure.AFRR), now.get(scheduled), now.get(direct), before.get(direct)
            return [value for value in found if value is not None]

        mip = max([floor, *components(Figure.SCHEDULED_UP, Figure.DIRECT_UP)])
        mdp = min([cap, *components(Figure.SCHEDULED_DOWN, Figure.DIRECT_DOWN)])
    if (imbalance := now.get(Figure.SYSTEM_IMBALANCE)) is not None:
        marginal, sign = (mip, 1) if imbalance <= 0 else (mdp, -1)
        alpha = _alpha(imbalance, before.get(Figure.SYSTEM_IMBALANCE), marginal, parameters)
        if parameters.imbalance_dead_band and abs(imbalance) < parameters.imbalance_dead_band_mw:
            result = None if floor is None or cap is None else (floor + cap) / 2
        elif marginal is not None and alpha is not None:
            result = marginal + sign * alpha
    result = None if result is None else rounded(Fraction(result), 2)
    return Price(
        imbalance, floor, cap, mip, mdp, alpha, result, now.get(Figure.PUBLISHED_ALPHA), now.get(Figure.PUBLISHED_PRICE)
    )
