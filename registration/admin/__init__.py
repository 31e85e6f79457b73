from registration.admin import contracts, parameters, points, pools, requests, suspensions
from registration.admin.todo import TODO

__all__ = ["TODO", "contracts", "parameters", "points", "pools", "requests", "suspensions"]
