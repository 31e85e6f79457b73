"""The names that columns go by in Dutch, French and English. Case, accents, spaces and punctuation do not count."""

import re
from collections.abc import Sequence
from functools import cache

from toe.tables.cells import key_of, keys_of
from toe.tables.stamps import without_zone

_START = "start, from, begin, van, vanaf, aanvang, début, de, du, depuis"
_END = "end, until, to, till, einde, eind, tot, fin, à, au, jusqu'à, jusqu'au"
_DATE = "date, day, datum, dag, jour"
_CLOCK = "time, hour, tijd, tijdstip, uur, heure, temps"
_INTERVAL = "MTU, period, periode, interval, quarter-hour, kwartier, quart d'heure"
_DATE_AND_CLOCK = "date time, timestamp, date and time, datum tijd, datum en tijd, datum uur, date heure, date et heure"


@cache
def _joined(firsts: str, seconds: str) -> frozenset[str]:
    """As in start date, date de début and begindatum."""
    pairs = [(first, second) for first in keys_of(firsts) for second in keys_of(seconds)]
    return frozenset(name for one, other in pairs for name in (one + other, other + one, f"{other}de{one}"))


_NAMES: dict[str, frozenset[str]] = {
    name: keys_of(spellings)
    for name, spellings in {
        "ean": "EAN code, code EAN, EAN nummer, EAN number, numéro EAN, EAN18, GSRN, delivery point, leveringspunt, "
        "point de livraison",
        "access_point_ean": "access point, toegangspunt, EAN toegangspunt, point d'accès, EAN point d'accès",
        "name": "naam, nom",
        "roles": "role, rol, rollen",
        "grid_user": "netgebruiker, utilisateur du réseau, utilisateur de réseau",
        "grid": "net, réseau",
        "voltage": "spanning, spanningsniveau, tension, niveau de tension",
        "meter": "teller, compteur",
        "net_offtake": "netto afname, prélèvement net",
        "dso": "DNB, GRD, distributienetbeheerder, netbeheerder, gestionnaire de réseau",
        "supplier": "leverancier, fournisseur",
        "brp_source": "source BRP, bron BRP, BRP bron",
        "service": "dienst",
        "basis": "base",
        "price_eur_mwh": "prijs EUR/MWh, prix EUR/MWh",
        "eur_mwh": "price EUR/MWh, prijs EUR/MWh, prix EUR/MWh",
        "mw": "power MW, volume MW, vermogen MW, puissance MW",
        "max_up_mw": "max opwaarts MW, max hausse MW",
        "max_down_mw": "max neerwaarts MW, max baisse MW",
        "monday_category": "maandagcategorie, catégorie lundi",
        "adjustment": "aanpassing, ajustement",
        "products": "producten, produits",
        "communication_test_on": "communication test, communicatietest, test de communication",
        "enterprise_number": "ondernemingsnummer, numéro d'entreprise, KBO, BCE",
        "activation": "activering, activatie",
        "received_at": "received, ontvangen, ontvangen op, reçu, reçu le",
        "market": "markt, marché",
        "reason": "reden, raison, motif",
        "value": "waarde, valeur",
        "year": "jaar, année",
        "day": _DATE,
        "quality": "kwaliteit, qualité, status, statut, validation status, validatiestatus, statut de validation",
        "remark": "remarks, comment, comments, note, notes, opmerking, opmerkingen, remarque, remarques, commentaire, "
        "commentaires, description, omschrijving",
    }.items()
} | {
    "first_day": keys_of(f"{_START}, eerste dag, premier jour, valid from, geldig vanaf") | _joined(_START, _DATE),
    "last_day": keys_of(f"{_END}, laatste dag, dernier jour, valid until, geldig tot, tot en met")
    | _joined(_END, _DATE),
}

#: For each column of times: its names as one column, as a column of dates, and as a column of clock times.
_TIMES = {
    name: (
        keys_of(words) | _joined(words, f"{_DATE_AND_CLOCK}, {_INTERVAL}"),
        _joined(words, _DATE),
        _joined(words, _CLOCK),
    )
    for name, words in (("start", _START), ("end", _END))
} | {
    "time": (
        keys_of(f"{_DATE_AND_CLOCK}, {_INTERVAL}, horodatage"),
        keys_of(_DATE),
        keys_of(_CLOCK),
    )
}


def find(name: str, header: Sequence[str], aliases: Sequence[str] = ()) -> list[int]:
    """Where the header has this column. A prime makes another name: Alpha' is not Alpha."""
    names = {key_of(name), *map(key_of, aliases), *_NAMES.get(name, ())}
    return [place for place, cell in enumerate(header) if key_of(cell) in names and not re.fullmatch(r"\w+'", cell)]


def find_times(name: str, header: Sequence[str], aliases: Sequence[str] = ()) -> list[tuple[int, ...]]:
    """Where the header has this time: in one column, or in a date and a clock time.

    `time` stands for a time that is called neither a start nor an end.
    """
    keys = [key_of(without_zone(cell)) for cell in header]

    def places(names: frozenset[str]) -> list[int]:
        return [place for place, key in enumerate(keys) if key in names]

    own = ",".join([name, *aliases, *_NAMES.get(name, ())])
    as_whole, as_date, as_clock = _TIMES.get(name) or (keys_of(own), _joined(own, _DATE), _joined(own, _CLOCK))
    wholes, dates, clocks = places(as_whole | frozenset(map(key_of, aliases))), places(as_date), places(as_clock)
    if len(dates) == 1 and len(clocks + wholes) == 1 and not (wholes and keys[wholes[0]] in keys_of(_DATE_AND_CLOCK)):
        return [(*dates, *clocks, *wholes)]
    if name == "time" and wholes:
        return [(place,) for place in wholes]
    if name != "time" and len(dates + clocks + wholes) == 1:
        plain_dates, plain_clocks = map(places, _TIMES["time"][1:])
        if name in _TIMES and not dates and len(plain_dates) == 1:
            return [(*plain_dates, *clocks, *wholes)]
        if name in _TIMES and not clocks and len(plain_clocks) == 1:
            return [(*dates, *wholes, *plain_clocks)]
    return [(place,) for place in wholes + dates + clocks]
