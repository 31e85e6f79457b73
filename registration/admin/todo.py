from typing import Any

from registration import models
from registration.admin.base import today
from registration.queries import todo
from registration.rules.words import ProposalStatus, RequestStatus
from toe.core.admin.todo import Todo, with_status

_entries = models.PoolEntry.objects.all


def _mend(title: str, count: Any, lacks: str) -> Todo:
    return Todo("Needs mending", title, models.PoolEntry, count, f"?lacks={lacks}")


def _ending(title: str, model: Any) -> Todo:
    def count() -> int:
        return todo.about_to_end(model.objects.all(), today()).count()

    return Todo("Needs mending", f"{title} about to end", model, count, "?days=ending")


TO_DO = [
    with_status("Needs a decision", "Requests from FSPs", models.Request, RequestStatus.PENDING),
    with_status("Needs a decision", "Proposed suspensions", models.SuspensionProposal, ProposalStatus.PROPOSED),
    _mend("Pool entries without a regime", lambda: len(todo.without_regime(today())), "regime"),
    _mend("Pool entries without a supplier", lambda: todo.without_supplier(_entries(), today()).count(), "supplier"),
    _mend("Pool entries lacking documents", lambda: todo.missing_documents(_entries(), today()).count(), "documents"),
    _ending("Agreements", models.FspAgreement),
    _ending("Transfer prices", models.TransferPrice),
    _ending("Opt-outs", models.OptOut),
    _ending("Pass-throughs", models.PassThrough),
    _ending("Supply periods", models.Supply),
]
