from settlement.admin import exclusions, net_offtake, results, runs, series
from settlement.admin.todo import TODO

PAGES = [("net-offtake/", net_offtake.confirm_findings, "net-offtake")]

__all__ = ["PAGES", "TODO", "exclusions", "results", "runs", "series"]
