from activation import models
from toe.core.admin.records import on_today
from toe.core.admin.todo import Todo, with_status

TO_DO = [
    with_status("Needs a decision", "Justified deviations", models.Deviation, models.JustificationStatus.GIVEN),
    Todo(
        "Today",
        "Activations",
        models.Activation,
        lambda: on_today(models.Activation.objects.all(), "start_at").count(),
        "?when=today",
    ),
    Todo(
        "Today",
        "Missed notifications",
        models.MissingNotification,
        lambda: on_today(models.MissingNotification.objects.all(), "due_at").count(),
        "?when=today",
    ),
    Todo(
        "Today",
        "Contracted volume not bid",
        models.Shortfall,
        lambda: on_today(models.Shortfall.objects.all(), "reported_at").count(),
        "?when=today",
    ),
    Todo(
        "Today",
        "Rejected messages",
        models.Notification,
        lambda: on_today(models.Notification.objects.exclude(code=""), "received_at").count(),
        "?when=today&outcome=rejected",
    ),
]
