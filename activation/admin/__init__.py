from activation.admin import activations, bids, contracts, findings, merit, nominations
from activation.admin.todo import TO_DO

PAGES = [("merit-order/", merit.merit_order, "merit-order")]
MENU = [("activation", "Merit order", "merit-order", "activation.view_bid")]

__all__ = ["MENU", "PAGES", "TO_DO", "activations", "bids", "contracts", "findings", "nominations"]
