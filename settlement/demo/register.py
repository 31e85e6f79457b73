"""The demo's companies and sites, as the files that register them."""

from dataclasses import dataclass
from datetime import date, timedelta

from settlement.demo.loads import INDUSTRIES, Industry
from toe.market.identifiers import with_check_digit

Files = dict[str, list[dict[str, object]]]

SINCE = date(2021, 7, 1)

PARTIES = {
    "FSP-A": ("Aster Flex (simulated)", "fsp"),
    "FSP-B": ("Berk Energie (simulated)", "fsp brp supplier"),
    "FSP-C": ("Condroz Demand (simulated)", "fsp"),
    "BRP-F": ("Fagne Trading (simulated)", "brp"),
    "BRP-1": ("Dijle Balancing (simulated)", "brp"),
    "BRP-2": ("Ourthe Équilibre (simulated)", "brp"),
    "SUP-1": ("Linde Levering (simulated)", "supplier"),
    "SUP-2": ("Sambre Fourniture (simulated)", "supplier"),
    "SUP-3": ("Zenne Power (simulated)", "supplier"),
    "DSO-1": ("Heide Net (simulated)", "dso"),
    "DSO-2": ("Semois Réseau (simulated)", "dso"),
}
BRP_OF_FSP = {"FSP-A": "BRP-F", "FSP-B": "FSP-B", "FSP-C": "BRP-F"}

_TOWNS = ["Aalst", "Genk", "Namur", "Ieper", "Mons", "Geel", "Eupen"]
_SUPPLY = [("SUP-1", "BRP-1"), ("SUP-2", "BRP-2"), ("SUP-1", "BRP-2"), ("SUP-2", "BRP-1")]

# The sites that are not plain Transfer of Energy.
_IMPLICIT_OPT_OUT, _EXPLICIT_OPT_OUT, _PASS_THROUGH = (10, 22, 34), (9, 21, 33), (14, 29)
_LOW_VOLTAGE, _SWITCHES_SUPPLIER = 44, 6

#: The sites in each of FSP-A's mFRR bids. It keeps them out of DA/ID activations, which would be a forbidden combo.
MFRR_BIDS = {"free": (33, 36, 39), "flex": (39, 42)}
_IN_MFRR = sorted({number for numbers in MFRR_BIDS.values() for number in numbers})


@dataclass(frozen=True)
class Site:
    number: int

    @property
    def ean(self) -> str:
        return with_check_digit(f"541449990{self.number + 1:08d}")

    @property
    def industry(self) -> Industry:
        return INDUSTRIES[self.number % len(INDUSTRIES)]

    @property
    def peak_mw(self) -> float:
        return 0.08 if self.number == _LOW_VOLTAGE else self.industry.peak_mw * (0.7 + self.number * 37 % 61 / 100)

    @property
    def fsp(self) -> str:
        return list(BRP_OF_FSP)[self.number % 3]

    @property
    def max_up_mw(self) -> float:
        return round(self.peak_mw * self.industry.flexible, 2)

    @property
    def max_down_mw(self) -> float:
        return -round(self.peak_mw * 0.12, 2) if self.industry.can_increase else 0

    @property
    def serves_da_id(self) -> bool:
        return self.number not in (_LOW_VOLTAGE, *_IN_MFRR)


SITES = [Site(number) for number in range(50)]


def bid_mw(product: str) -> float:
    return round(0.4 * sum(SITES[number].max_up_mw for number in MFRR_BIDS[product]), 1)


def _dated(first_day: date = SINCE, last_day: date | None = None, **cells: object) -> dict[str, object]:
    return {**cells, "first_day": first_day, "last_day": last_day}


def _point(site: Site) -> dict[str, object]:
    town, is_large = _TOWNS[site.number % len(_TOWNS)], site.peak_mw > 8
    return {
        "ean": site.ean,
        "name": f"{town} {site.industry.name}",
        "grid_user": f"Simulated company {site.number + 1}",
        "access_point_ean": None,
        "grid": "transmission" if is_large else "distribution",
        "voltage": "low" if site.number == _LOW_VOLTAGE else "high" if is_large else "medium",
        "meter": "head",
        "net_offtake": True,
        "dso": None if is_large else f"DSO-{1 + site.number // 2 % 2}",
    }


def _supply(site: Site, switch_day: date) -> list[dict[str, object]]:
    supplier, brp = _SUPPLY[site.number % len(_SUPPLY)]
    if site.number in _IMPLICIT_OPT_OUT:
        supplier = brp = site.fsp
    elif site.number in _EXPLICIT_OPT_OUT:
        supplier, brp = "SUP-3", "BRP-2"
    if site.number != _SWITCHES_SUPPLIER:
        return [_dated(ean=site.ean, supplier=supplier, brp_source=brp)]
    return [
        _dated(last_day=switch_day - timedelta(1), ean=site.ean, supplier=supplier, brp_source=brp),
        _dated(switch_day, ean=site.ean, supplier="SUP-2", brp_source="BRP-1"),
    ]


def _entry(site: Site) -> dict[str, object]:
    return _dated(
        ean=site.ean,
        fsp=site.fsp,
        service="da_id",
        max_up_mw=site.max_up_mw,
        max_down_mw=site.max_down_mw or "N/A",
        baseline="high_x_of_y_star",
        monday_category=site.number % 7 == 3,
        adjustment=site.number % 5 == 0,
    )


def _mfrr_entry(site: Site) -> dict[str, object]:
    baseline = "high_x_of_y" if site.number == _IN_MFRR[-1] else "last_qh"
    return _entry(site) | {"service": "mfrr", "baseline": baseline, "monday_category": False, "adjustment": False}


def files(first_active_day: date) -> Files:
    switch_day = first_active_day + timedelta(14)
    supply = {site.number: _supply(site, switch_day) for site in SITES}
    prices = {"SUP-1": ("bilateral", "96.50"), "SUP-2": ("default", None)}
    return {
        "parties": [{"code": code, "name": name, "roles": roles} for code, (name, roles) in PARTIES.items()],
        "fsp-agreements": [
            _dated(fsp=fsp, service=service, brp_fsp=BRP_OF_FSP[fsp], communication_test_on=SINCE)
            for fsp, service in (*((fsp, "da_id") for fsp in BRP_OF_FSP), ("FSP-A", "mfrr"))
        ],
        "transfer-prices": [
            _dated(fsp=fsp, supplier=supplier, basis=basis, price_eur_mwh=price)
            for fsp in BRP_OF_FSP
            for supplier, (basis, price) in prices.items()
        ],
        "opt-outs": [_dated(fsp="FSP-A", brp_fsp="BRP-F", supplier="SUP-3", brp_source="BRP-2")],
        "delivery-points": [_point(site) for site in SITES],
        "supply": [row for rows in supply.values() for row in rows],
        "pass-throughs": [_dated(ean=SITES[n].ean, supplier=supply[n][0]["supplier"]) for n in _PASS_THROUGH],
        "pool": [*map(_entry, SITES), *(_mfrr_entry(SITES[number]) for number in _IN_MFRR)],
        "mfrr-obligations": [
            _dated(first_active_day, fsp="FSP-A", product="flex", mw=bid_mw("flex"), price_eur_mw_h=4)
        ],
    }
