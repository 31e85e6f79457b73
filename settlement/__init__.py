"""Metering, prices, baselines, runs and their results."""
