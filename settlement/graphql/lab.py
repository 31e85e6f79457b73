from datetime import datetime
from decimal import Decimal
from typing import Annotated

import strawberry

from registration.rules.words import BaselineMethod
from settlement.graphql.explanation import BaselineExplanation
from settlement.queries import lab
from settlement.queries.explanation import Explanation
from toe.api.context import Info
from toe.api.fields import FirstDay, LastDay, about, derived, field, resolved
from toe.market.identifiers import parse_ean

OwnEan = Annotated[str, about("A point in your pool.")]


@strawberry.type(description="How well one choice of baseline followed the meter.")
class BaselineBacktestScore:
    method: BaselineMethod = derived("The method.", lambda score: score.options.method)
    monday_category: bool = derived("With Mondays as a category.", lambda score: score.options.monday_category)
    adjustment: bool = derived("With the adjustment.", lambda score: score.options.adjustment)
    is_current: bool = field("Whether this is what the point has.")
    days_tested: int = field("The same days for every choice: your own, without activations or gaps.")
    rmse_mw: Decimal | None = field("The root mean square error. Null if no day could be tested.")
    bias_mw: Decimal | None = field("The mean error. Positive means that the baseline lies above the meter.")


@strawberry.type
class LabQuery:
    @resolved(
        BaselineExplanation, "The baseline that a period would have, by the metering that is known now.", cost=5000
    )
    def baseline_preview(
        self,
        info: Info,
        ean: OwnEan,
        start: Annotated[datetime, about("The start of the period.")],
        quarter_hours: Annotated[int, about("Its length.")],
        upward: Annotated[bool, about("Its direction, which price exclusions depend on.")] = True,
        monday_category: Annotated[bool | None, about("Instead of the pool entry's option.")] = None,
        adjustment: Annotated[
            bool | None, about("Instead of the pool entry's. It needs the day's own readings.")
        ] = None,
        method: Annotated[
            BaselineMethod | None, about("Instead of the pool entry's. A request comes just before.")
        ] = None,
    ) -> Explanation:
        context, options = (
            info.context,
            {"monday_category": monday_category, "adjustment": adjustment, "method": method},
        )
        return lab.preview(
            context.party, int(parse_ean(ean)), start, quarter_hours, context.today, upward=upward, **options
        )

    @resolved(
        list[BaselineBacktestScore],
        "Each choice of baseline against the meter, over up to 120 days in blocks of 4 hours.",
        cost=50_000,
    )
    def baseline_backtest(self, info: Info, ean: OwnEan, first_day: FirstDay, last_day: LastDay) -> list[lab.Score]:
        return lab.backtest(info.context.party, int(parse_ean(ean)), first_day, last_day, info.context.today)
