from activation.models import JustificationStatus
from registration.admin.base import today
from registration.models import NetOfftakeYear
from registration.rules.words import ProposalStatus
from settlement import models
from settlement.admin import completeness, months
from settlement.admin.results import to_justify
from settlement.queries import net_offtake, runs
from settlement.rules.words import ResponseStatus, RunStatus
from toe.core.admin.todo import Panel, Todo, with_status

_DECIDE = "Needs a decision"

TO_DO = [
    Todo(_DECIDE, "Drafts to publish", models.Run, lambda: runs.last_with(RunStatus.DRAFT).count(), "?last=draft"),
    with_status(_DECIDE, "Disputes", models.Response, ResponseStatus.DISPUTED),
    Todo(
        _DECIDE,
        "Adjustments beyond the limit",
        models.Delivery,
        lambda: to_justify(models.Delivery.objects.all()).count(),
        "?show=justify",
    ),
    with_status(_DECIDE, "Failed twice in a row", models.ControlProposal, ProposalStatus.PROPOSED),
    with_status(_DECIDE, "Justified adjustments", models.AdjustmentReview, JustificationStatus.GIVEN),
    Todo(
        _DECIDE,
        "Yearly net-offtake findings",
        NetOfftakeYear,
        lambda: net_offtake.to_confirm(today()).count(),
        "net-offtake",
    ),
    Todo(
        "Failures",
        "Failed runs, not repeated since",
        models.Run,
        lambda: runs.last_with(RunStatus.FAILED).count(),
        "?last=failed",
    ),
]
PANELS = [
    Panel("Months", models.Run, months.table),
    Panel("Metering completeness", models.MeteringDay, completeness.table),
]
