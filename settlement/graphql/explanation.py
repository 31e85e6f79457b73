from datetime import date, datetime
from decimal import Decimal

import strawberry

from registration.rules.words import BaselineMethod
from settlement.rules.words import DayCategory, Quality, Verdict
from toe.api.fields import derived, enum, field

enum(Quality, "How final a reading is. A provisional one counts as a gap.", name="ReadingQuality")
enum(Verdict, "What became of a day on the walk back from the activation.", name="DayVerdict")
enum(DayCategory, "Which days are alike. WEEKEND includes holidays, and MONDAY any working day after a day off.")


@strawberry.type(description="A meter reading as it was used.")
class Reading:
    start: datetime | None = field("Its quarter-hour. Null if that time does not exist on the day.")
    mw: Decimal | None = field("Positive is net offtake. Null if it is missing.")
    quality: Quality | None = field("How final it is.")
    version: int | None = field("The version of that day's metering.")
    afrr_mw: Decimal | None = field("The aFRR power that an mFRR baseline adds back. Null if samples are missing.")


@strawberry.type(description="A day that was considered for a baseline.")
class ConsideredDay:
    day: date = field("The day.")
    verdict: Verdict | None = field("What became of it. Null for the day of the activation.")
    reason: str = field("The verdict, in a sentence.")
    mean_mw: Decimal | None = field("The mean by which it is ranked.")
    period: list[Reading] = field("Its readings in the period, if they played a part.")
    window: list[Reading] = field("Its readings in the adjustment window, or the one that LAST_QH takes.")
    ranking: list[Reading] = field("For HIGH_X_OF_Y, the readings by which it is ranked.")


@strawberry.type(description="The adjustment. Its figures are shown to the watt; the baseline uses them exactly.")
class BaselineAdjustment:
    start: datetime = field("The start of the window.")
    end: datetime = field("The end of the window.")
    own_mean_mw: Decimal = field("The mean over the window on the day itself.")
    reference_mean_mw: Decimal = field("The reference days' mean over their windows.")
    addition_mw: Decimal = field("The difference, which is added to the baseline.")
    factor_percent: Decimal | None = field("The addition against the reference days' mean. Null if that is 0.")
    is_beyond_limit: bool = field("Whether the operator may ask for a justification.")


@strawberry.type(description="A rule parameter as it was in force.")
class ParameterValue:
    name: str = field("Its name.")
    value: str = field("Its value.")


@strawberry.type(description="How a baseline comes about.")
class BaselineExplanation:
    method: BaselineMethod = field("The method. LAST_QH considers no days.")
    category: DayCategory = field("The category of the day.")
    x: int = field("How many reference days are kept.")
    y: int = field("How many representative days are needed.")
    own_day: ConsideredDay = field("The day itself, with its readings.")
    days: list[ConsideredDay] = field("Each earlier day considered, the most recent first.")
    adjustment: BaselineAdjustment | None = field("Null without the option, or while a reading for it is missing.")
    baseline_mw: list[Decimal | None] = field("The baseline for each quarter-hour of the period.")
    parameters: list[ParameterValue] = derived(
        "The parameters used.",
        lambda found: [ParameterValue(name=n, value=v) for n, v in found.parameters_used.items()],
    )
