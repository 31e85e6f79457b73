"""Importing metering: `layout` reads the header, `scanning` the rows, and `netting` makes readings of them."""

from settlement.tables.metering.loading import METERING_IN

__all__ = ["METERING_IN"]
