from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

import strawberry

from settlement.queries.calculation import Basis
from settlement.queries.imbalance import prices
from toe.api.fields import about, field, resolved
from toe.market.time import quarter_start


@strawberry.type(description="A quarter-hour's imbalance price. Null stands for what is not known.")
class ImbalancePrice:
    start: datetime = field("Its start.")
    system_imbalance_mw: Decimal | None = field("Negative means short.")
    floor_eur_mwh: Decimal | None = field("The higher value of avoided activation.")
    cap_eur_mwh: Decimal | None = field("The lower one.")
    mip_eur_mwh: Decimal | None = field("The marginal incremental price: from its components, or as published.")
    mdp_eur_mwh: Decimal | None = field("The marginal decremental price.")
    alpha_eur_mwh: Decimal | None = field("As calculated.")
    price_eur_mwh: Decimal | None = field("As calculated.")
    published_alpha_eur_mwh: Decimal | None = field("As published.")
    published_price_eur_mwh: Decimal | None = field("As published. It wins when a correction is valued.")
    differs: bool | None = field("Whether the two prices differ by more than a cent.")


@strawberry.type
class ImbalanceQuery:
    @resolved(list[ImbalancePrice], "A day's imbalance prices, by the data of now.")
    def imbalance_prices(self, on: Annotated[date, about("The day.")]) -> list[ImbalancePrice]:
        found = prices(on, on, Basis.now()).items()
        return [
            ImbalancePrice(start=quarter_start(quarter), differs=one.differs, **vars(one)) for quarter, one in found
        ]
