import re

import pytest
from django.test import Client

from settlement.models import Response
from tests.support.market import A, party
from tests.support.staff import text
from toe.parties.models import Membership, Token, User

PAGES = {
    "FSP-A": ["/pool/", "/activations/", "/deliveries/", "/lab/", "/volumes/", "/statements/", "/connections/"],
    "SUP-1": ["/volumes/", "/statements/", "/connections/"],
    "BRP-1": ["/table/", "/corrections/", "/statements/", "/connections/"],
    "DSO-1": ["/pool/", "/connections/"],
}
SCRIPT = "<script>alert(1)</script><img src=x onerror=alert(2)>"


def member(*codes, read_only=False, **options):
    user = User.objects.create_user("+".join(("member", *codes)))
    for code in codes:
        Membership.objects.create(user=user, party=party(code), read_only=read_only)
    client = Client(**options)
    client.force_login(user)
    return client


def links(page, pattern):
    return re.findall(f'href="({pattern}[^"]+)"', page)


@pytest.mark.parametrize("code", PAGES)
def test_each_role_has_its_own_pages_and_empty_ones_say_what_to_do(market, code):
    client = member(code)
    assert client.get("/").url == PAGES[code][0]
    for path in {path for paths in PAGES.values() for path in paths}:
        response = client.get(path)
        assert response.status_code == (200 if path in PAGES[code] else 404), path
        assert response.status_code == 404 or "toe-empty" in response.text


def test_without_a_login_or_a_party_there_is_nothing(market, client):
    assert {client.get(path).url.partition("?")[0] for paths in PAGES.values() for path in paths} == {"/login/"}
    assert member().get("/pool/").status_code == 403


def test_a_changed_address_opens_nothing_of_another_party(month):
    month.settle(publish=True)
    own = member("FSP-A")
    activation, delivery = (
        links(own.get("/activations/").text, "/activations/")[0],
        links(own.get("/deliveries/").text, "/deliveries/")[0],
    )
    paths = [activation, delivery, links(own.get(delivery).text, "/deliveries/")[0]]
    assert [own.get(path).status_code for path in paths] == [200] * 3
    for other in map(member, ("FSP-B", "DSO-1", "SUP-1")):
        assert [other.get(path).status_code for path in paths] == [404] * 3
        assert b"\nFSP-A," not in other.get("/statements/2025-03.csv?party=FSP-A").getvalue()
        assert other.post("/party/", {"party": "FSP-A"}).status_code == 404
        assert A not in other.get(f"/lab/?ean={A}").text


def test_markup_in_names_is_text_everywhere(month, admin_client):
    month.load("parties", *({"code": code, "name": SCRIPT, "roles": " ".join(party(code).roles)} for code in PAGES))
    month.load("delivery-points", {"ean": A, "name": SCRIPT, "grid": "distribution", "dso": "DSO-1"})
    month.activate("2025-03-19T18:00", {A: [1]}, SCRIPT)
    month.settle(publish=True)
    pages = []
    for code, paths in PAGES.items():
        client = member(code)
        pages += [client.get(path) for path in paths]
        pages += [
            client.get(path)
            for page in pages[-len(paths) :]
            for path in links(page.text, "/(?:deliveries|activations)/")
        ]
    for listing in ("parties/party", "registration/deliverypoint", "activation/activation", "settlement/delivery"):
        pages.append(admin_client.get(f"/admin/{listing}/"))
        pages += [admin_client.get(path) for path in links(pages[-1].text, f"/admin/{listing}/[0-9]")[:2]]
    assert sum(SCRIPT in text(page) for page in pages) > 20
    assert not any("<script>alert" in page.text or "<img src=x" in page.text for page in pages)


def test_someone_who_acts_for_several_parties_switches_and_acts_for_one_at_a_time(month):
    month.settle(publish=True)
    client = member("BRP-1", "SUP-1")
    (run,) = set(re.findall('name="id" value="([^"]+)"', client.get("/statements/").text))
    assert client.post("/party/", {"party": "SUP-1"}, follow=True).request["PATH_INFO"] == "/volumes/"
    stale = client.post("/statements/", {"party": "BRP-1", "id": run, "do": "accept"}, follow=True)
    assert "switched to another party" in stale.text
    client.post("/statements/", {"party": "SUP-1", "id": run, "do": "dispute", "reason": "Too high"})
    assert Response.history.values_list("party__code", "reason", "history_door").get() == (
        "SUP-1",
        "Too high",
        "portal",
    )


def test_tokens_are_managed_by_their_own_party_with_the_right_to_write(market):
    market.token("FSP-A")
    theirs, form = Token.objects.get(), {"party": "SUP-1", "do": "issue", "name": "Billing", "days": 30}
    assert "read-only" in member("SUP-1", "SUP-2", read_only=True).post("/connections/", form, follow=True).text
    client = member("SUP-1")
    market.tokens["SUP-1"] = re.search('id="secret">([^<]+)', client.post("/connections/", form).text)[1]
    assert market.fixed("SUP-1", "Viewer")["party"]["code"] == "SUP-1"
    assert client.post("/connections/", {"party": "SUP-1", "do": "revoke", "id": theirs.pk}).status_code == 404


def test_a_cookie_alone_does_not_open_the_api(market):
    client, body = member("SUP-1", enforce_csrf_checks=True), {"query": "{ viewer { party { code } } }"}
    assert client.post("/graphql", body, content_type="application/json").status_code == 403
    client.get("/graphql", headers={"Accept": "text/html"})
    proof = {"X-CSRFToken": client.cookies["csrftoken"].value}
    assert client.post("/graphql", body, content_type="application/json", headers=proof).json()["data"]["viewer"][
        "party"
    ] == {"code": "SUP-1"}


@pytest.mark.parametrize(
    "path", ["/pool/?day=soon", "/deliveries/?month=2025-13", "/lab/?quarters=0", "/lab/?start=x", "/volumes/?by=week"]
)
def test_a_bad_choice_gets_a_sentence(month, path):
    response = member("FSP-A").get(path)
    assert (response.status_code, "toe-error" in response.text) == (400, True)
