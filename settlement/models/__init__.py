from settlement.models.adjustments import AdjustmentReview, AdjustmentTest
from settlement.models.exclusions import Circumstance, Exclusion
from settlement.models.results import Delivery, PerimeterCorrection, Replacement, TransferVolume
from settlement.models.runs import Chunk, Response, Run, Staleness
from settlement.models.series import FuturesPrice, MeteringDay, PriceDay

__all__ = [
    "AdjustmentReview",
    "AdjustmentTest",
    "Chunk",
    "Circumstance",
    "Delivery",
    "Exclusion",
    "FuturesPrice",
    "MeteringDay",
    "PerimeterCorrection",
    "PriceDay",
    "Replacement",
    "Response",
    "Run",
    "Staleness",
    "TransferVolume",
]
