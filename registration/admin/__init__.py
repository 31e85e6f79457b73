from registration.admin import contracts, parameters, points, pools, requests, suspensions
from registration.admin.todo import TO_DO

__all__ = ["TO_DO", "contracts", "parameters", "points", "pools", "requests", "suspensions"]
