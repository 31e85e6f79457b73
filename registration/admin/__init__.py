from registration.admin import contracts, parameters, points, pools

__all__ = ["contracts", "parameters", "points", "pools"]
