from settlement.models.adjustments import AdjustmentReview, AdjustmentTest
from settlement.models.balancing import BalancingLine, ControlProposal, PlatformPrice, SampleDay, StatementEntry
from settlement.models.exclusions import Circumstance, Exclusion
from settlement.models.results import Delivery, PerimeterCorrection, Replacement, TransferVolume
from settlement.models.runs import Chunk, Response, Run, Staleness
from settlement.models.series import FuturesPrice, MeteringDay, PriceDay

__all__ = [
    "AdjustmentReview",
    "AdjustmentTest",
    "BalancingLine",
    "Chunk",
    "Circumstance",
    "ControlProposal",
    "Delivery",
    "Exclusion",
    "FuturesPrice",
    "MeteringDay",
    "PerimeterCorrection",
    "PlatformPrice",
    "PriceDay",
    "Replacement",
    "Response",
    "Run",
    "SampleDay",
    "Staleness",
    "StatementEntry",
    "TransferVolume",
]
