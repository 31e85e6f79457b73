"""The demo, and each role's main path through it in a real browser."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.installation import Installation
from tests.support.market import ean, nodes, operation_text
from tests.support.requests import PDF

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def announcement(server):
    lines = []
    while "curl" not in (lines or [""])[-1]:
        lines.append(server.process.stdout.readline())
        assert lines[-1]
    return "".join(lines)


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("demo")) as installation, installation.serving("demo") as server:
        server.installation, server.said = installation, announcement(server)
        server.tokens = dict(re.findall(r"^  (\S+) +(toe_\S+)$", server.said, re.MULTILINE))
        yield server


def test_the_demo_serves_a_published_month_with_every_regime(demo):
    assert "simulated" in demo.said
    assert re.search(r"run 1 \(published\): [1-9].* No gaps", demo.said)
    curl = shlex.split(demo.said.splitlines()[-1])
    assert len(nodes(demo.ask(curl[curl.index("-H") + 1].split()[-1], json.loads(curl[-1])["query"]))) == 3
    pool = nodes(demo.ask(demo.tokens["FSP-A"], operation_text("Pool"), on="2025-01-01"))
    pool += nodes(demo.ask(demo.installation.run("token", "FSP-B").strip(), operation_text("Pool"), on="2025-01-01"))
    pool += nodes(demo.ask(demo.installation.run("token", "FSP-C").strip(), operation_text("Pool"), on="2025-01-01"))
    assert {entry["regime"] for entry in pool} == {"TOE", "EXPLICIT_OPT_OUT", "IMPLICIT_OPT_OUT", "PASS_THROUGH", None}


@pytest.mark.slow
def test_running_it_again_is_harmless(demo):
    with demo.installation.serving("demo") as again:
        assert announcement(again).replace(again.address, demo.address) == demo.said


@pytest.fixture(scope="module")
def browser():
    if BROWSER is None:
        pytest.skip("No Chromium or Chrome is installed.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=["--disable-background-networking"])


@pytest.fixture
def log_in(demo, browser):
    """Logs in by keyboard. The test fails on any console error or request to another address."""
    troubles, contexts = [], []

    def outside(route):
        troubles.append(route.request.url)
        route.abort()

    def open_as(name, width=1280):
        contexts.append(browser.new_context(base_url=demo.address, viewport={"width": width, "height": 900}))
        contexts[-1].route(re.compile(f"^(?!{re.escape(demo.address)}/)"), outside)
        page = contexts[-1].new_page()
        page.on("console", lambda message: message.type == "error" and troubles.append(message.text))
        page.on("pageerror", troubles.append)
        page.goto("/")
        page.get_by_label("Username").fill(name)
        page.keyboard.press("Tab")
        page.keyboard.type(re.search(r"password (\w+)", demo.said)[1])
        with page.expect_navigation():
            page.keyboard.press("Enter")
        return page

    yield open_as
    for context in contexts:
        context.close()
    assert troubles == []


def go(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name).first.click()
    return Path(download.value.path()).read_bytes()


def test_an_fsp_on_a_narrow_screen(log_in):
    page = log_in("fsp", width=390)
    expect(page.get_by_role("cell", name="Transfer of Energy").first).to_be_visible()
    for name in ("Activations", "Deliveries"):
        go(page, name)
        page.locator("tbody a").first.click()
        expect(page.locator("tbody tr").first).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 390
    expect(page.locator("svg[role=img] rect.delivered").first).to_be_visible()
    assert downloaded(page, "workbook").startswith(b"PK")
    go(page, "Baseline lab")
    expect(page.get_by_role("columnheader", name="RMSE (MW)")).to_be_visible()
    go(page, "Tokens and webhooks")
    page.get_by_label("What it is for").fill("Dispatch")
    press(page, "Issue a token")
    expect(page.locator("#secret")).to_contain_text("toe_")


def test_a_supplier_and_the_explorer(log_in):
    page = log_in("supplier")
    expect(page.get_by_role("cell", name="FSP-A: Aster Flex").first).to_be_visible()
    go(page, "Statements")
    assert b"SUP-1" in downloaded(page, "per month as CSV")
    page.get_by_label("Or say what is wrong").fill("The 12th looks high")
    press(page, "Dispute")
    expect(page.get_by_text("Waiting for the operator's answer")).to_be_visible()
    go(page, "API explorer")
    page.locator(".graphiql-execute-button").click()
    page.get_by_role("menuitem", name="MyStatement").click()
    expect(page.locator(".result-window")).to_contain_text("amountEur")


def test_a_brp_for_two_parties(log_in):
    page = log_in("brp")
    expect(page.get_by_role("columnheader", name="Maximum up (MW)")).to_be_visible()
    page.get_by_label("Party").select_option("BRP-F")
    press(page, "Switch")
    go(page, "Corrections")
    expect(page.get_by_role("cell", name="BRPfsp").first).to_be_visible()
    go(page, "Statements")
    press(page, "Accept your part")
    expect(page.get_by_text("You have accepted")).to_be_visible()


def test_staff_register_a_point_approve_a_request_and_look_at_a_run(log_in):
    page = log_in("admin")
    page.get_by_role("link", name="Requests from FSPs").click()
    page.get_by_role("link", name="Pool change for").click()
    go(page, "Approve")
    press(page, "Approve")
    expect(page.get_by_text("The request is approved.")).to_be_visible()

    page.goto("/admin/registration/deliverypoint/add/")
    typed = {"ean": ean(1), "name": "A new mill", "grid_user": "A miller", "pool_entries-0-max_up_mw": "2.5"}
    for name, value in (typed | {f"{rows}-0-first_day": "2025-01-01" for rows in ("supplies", "pool_entries")}).items():
        page.fill(f"[name={name}]", value)
    chosen = {
        "grid": "Transmission",
        "voltage": "High",
        "meter": "Head",
        "supplies-0-supplier": "SUP-1",
        "supplies-0-brp_source": "BRP-1",
    }
    chosen |= {
        "pool_entries-0-fsp": "FSP-A",
        "pool_entries-0-service": "DA/ID",
        "documents-0-kind": "Grid user's declaration",
    }
    for name, label in chosen.items():
        page.select_option(f"[name={name}]", label=label)
    page.check("[name=net_offtake]")
    page.set_input_files(
        "[name=documents-0-file]", {"name": "signed.pdf", "mimeType": "application/pdf", "buffer": PDF}
    )
    press(page, "Save and continue editing")
    expect(page.get_by_text("Transfer of Energy. The point is on medium or high voltage.")).to_be_visible()
    assert downloaded(page, "signed.pdf") == PDF

    page.goto("/admin/")
    go(page, "Run 1, published")
    page.get_by_role("link", name="lines in").click()
    page.locator("tbody th a").first.click()
    expect(page.locator("svg[role=img] path.baseline")).to_be_attached()
