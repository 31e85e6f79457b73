"""Importing day-ahead prices: `documents` reads ENTSO-E's XML, and `lists` any table."""

from settlement.tables.prices.loading import PRICES_IN

__all__ = ["PRICES_IN"]
