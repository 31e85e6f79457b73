from settlement.admin import exclusions, results, runs, series

__all__ = ["exclusions", "results", "runs", "series"]
