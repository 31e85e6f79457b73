"""Agreements, delivery points, pools, regimes and suspensions."""
