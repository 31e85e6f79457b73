from settlement.models.adjustments import AdjustmentReview, AdjustmentTest
from settlement.models.balancing import BalancingLine, ControlProposal, PlatformPrice, SampleDay, StatementEntry
from settlement.models.capacity import (
    CapacityAdjustment,
    CapacityEvent,
    CapacityExclusion,
    CapacityLine,
    CapacityPoint,
    DeclaredBaseline,
    DeclaredPrice,
    IntradayPrice,
    Unavailability,
)
from settlement.models.exclusions import Circumstance, Exclusion
from settlement.models.results import Delivery, PerimeterCorrection, Replacement, TransferVolume
from settlement.models.runs import Chunk, Response, Run, Staleness
from settlement.models.series import FuturesPrice, ImbalanceDay, MeteringDay, PriceDay

__all__ = [
    "AdjustmentReview",
    "AdjustmentTest",
    "BalancingLine",
    "CapacityAdjustment",
    "CapacityEvent",
    "CapacityExclusion",
    "CapacityLine",
    "CapacityPoint",
    "Chunk",
    "Circumstance",
    "ControlProposal",
    "DeclaredBaseline",
    "DeclaredPrice",
    "Delivery",
    "Exclusion",
    "FuturesPrice",
    "ImbalanceDay",
    "IntradayPrice",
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
    "Unavailability",
]
