from settlement.admin import (
    adjustments,
    balancing,
    capacity,
    completeness,
    exclusions,
    net_offtake,
    results,
    runs,
    series,
)
from settlement.admin.todo import PANELS, TO_DO

PAGES = [
    ("net-offtake/", net_offtake.confirm_findings, "net-offtake"),
    ("incomplete-metering/<str:day>/", completeness.incomplete_points, "incomplete-metering"),
]
REQUEST_REVIEWS = [exclusions.affected_activations, adjustments.test_of]

__all__ = ["PAGES", "PANELS", "REQUEST_REVIEWS", "TO_DO", "balancing", "capacity", "results", "runs", "series"]
