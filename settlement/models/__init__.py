from settlement.models.exclusions import Circumstance, Exclusion
from settlement.models.results import Delivery, PerimeterCorrection, Replacement, TransferVolume
from settlement.models.runs import Chunk, Run
from settlement.models.series import MeteringDay, PriceDay

__all__ = [
    "Chunk",
    "Circumstance",
    "Delivery",
    "Exclusion",
    "MeteringDay",
    "PerimeterCorrection",
    "PriceDay",
    "Replacement",
    "Run",
    "TransferVolume",
]
