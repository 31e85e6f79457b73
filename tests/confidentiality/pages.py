"""Fetching every page and download in the URLconf as a member of a party."""

import io
import re
import zipfile
from unittest import mock

from django.http import QueryDict
from django.test import Client
from django.urls import URLResolver, get_resolver

from tests.confidentiality import values
from tests.confidentiality.answers import plain
from toe.api import keys
from toe.parties.models import Membership, User

_PARAMETER = re.compile(r"<(?:(\w+):)?(\w+)>")
_CSRF = re.compile(r'(?<=")[a-zA-Z0-9]{64}(?=")')


def routes(patterns=None, prefix="/"):
    """Django's admin counts as one page, which must turn a member away."""
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver) and route != "/admin/":
            yield from routes(pattern.url_patterns, route)
        else:
            yield route


def _text(response):
    content = response.getvalue()
    if zipfile.is_zipfile(io.BytesIO(content)):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b"\n".join(archive.read(name) for name in archive.namelist()).replace(b"><", b">\n<")
    headers = [response.get(name, "") for name in ("Location", "Content-Disposition")]
    return _CSRF.sub("<csrf>", "\n".join([str(response.status_code), *headers, content.decode()]))


class Visitor:
    def __init__(self, walker):
        self.walker, self.client = walker, Client(headers={"Accept": "text/html"})
        user = User.objects.create_user("member")
        Membership.objects.create(user=user, party=walker.party)
        self.client.force_login(user)
        self.answers = {}
        #: The routes that showed something.
        self.opened = set()

    def get(self, path, query=None):
        """The text, and the names of the query parameters that the view looked for."""
        read, get, has = set(), QueryDict.__getitem__, QueryDict.__contains__
        with (
            mock.patch.object(QueryDict, "__getitem__", lambda self, key: read.add(key) or get(self, key)),
            mock.patch.object(QueryDict, "__contains__", lambda self, key: read.add(key) or has(self, key)),
        ):
            return _text(self.client.get(path, query)), read - {"csrfmiddlewaretoken"}

    def visit(self, probes, only=None):
        for route in routes() if only is None else only:
            names = [name for _, name in _PARAMETER.findall(route)]
            known = {name: values.for_reading("page", name) for name in names if name != "id"}
            if "id" in names:
                known["id"] = list(self.walker.ids.get(_kind(route), ()))[-1:]
            for turn, given in enumerate(_rounds(known)):
                self._open(route, given, probes, vary=turn == 0)
            for name in set(names) & {"id", *values.NAMES} if probes else ():
                usual = {key: one[0] for key, one in known.items() if one}
                pairs = probes.id_pairs(_kind(route)) if name == "id" else values.hidden_and_absent(probes.role, name)
                probes.compare(route, lambda v, r=route, u=usual, n=name: self.get(_path(r, u | {n: v}))[0], pairs)
        return self

    def _open(self, route, given, probes, vary):
        path = _path(route, given)
        text, read = self.get(path)
        self.answers[plain(path)] = _without_echo(text, given)
        if not text.startswith("200"):
            return
        self.opened.add(route)
        read = read if vary else set()
        known = {name: values.for_reading("page", name) for name in sorted(read)}
        for query in _rounds(known) if known else ():
            self.answers[plain(f"{path} {query}")] = _without_echo(self.get(path, query)[0], given | query)
        for name in sorted(read & values.NAMES) if probes else ():
            usual = {key: one[0] for key, one in known.items()}
            pairs = values.hidden_and_absent(probes.role, name)
            probes.compare(f"{path}?{name}", lambda v, u=usual, n=name: self.get(path, u | {n: v})[0], pairs)


def _without_echo(text, given):
    return plain(text).replace(given["ean"], "<given>") if "ean" in given else plain(text)


def _kind(route):
    if (first := route.split("/")[1]) not in values.PATH_KINDS:
        raise values.UnfilledError("id", route)
    return values.PATH_KINDS[first]


def _rounds(known):
    """So few combinations that each value is in one. None if a name has no value."""
    lengths = [len(one) for one in known.values()]
    for index in range(max(lengths, default=1) if all(lengths) else 0):
        yield {name: one[index % len(one)] for name, one in known.items()}


def _path(route, given):
    def fill(match):
        converter, name = match.groups()
        return keys.split(given[name])[1][0] if converter == "uuid" else str(given[name])

    return _PARAMETER.sub(fill, route)
