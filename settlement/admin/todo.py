from registration.admin.base import today
from registration.models import NetOfftakeYear
from settlement.queries import net_offtake
from toe.core.admin.todo import Todo

TODO = [
    Todo(
        "Needs a decision",
        "Yearly net-offtake findings",
        NetOfftakeYear,
        lambda: net_offtake.to_confirm(today()).count(),
        "net-offtake",
    ),
]
