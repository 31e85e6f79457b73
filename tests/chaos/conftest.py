import pytest

from tests.chaos import stage as staging
from tests.support.installation import Installation
from tests.support.receiver import Receiver
from toe.local.home import Home
from toe.local.servers import embedded


@pytest.fixture(scope="module")
def stage(tmp_path_factory):
    """Being served, with March published as run 1 and a webhook of the source BRP."""
    folder = tmp_path_factory.mktemp("chaos")
    with Receiver() as receiver, Installation(folder / "home", **staging.VARIABLES) as installation:
        stage = staging.Stage(installation, receiver)
        with embedded(Home(installation.home), "postgres", "valkey"):
            installation.run("import", staging.market(folder / "market"))
            installation.run("settle", "2025-03", "--publish")
            stage.tokens = {code: installation.run("token", code).strip() for code in ("FSP-A", "BRP-1")}
            stage.server = installation.serve()
        register = "mutation($url: String!) { registerWebhook(input: {url: $url}) { secret } }"
        stage.secret = stage.ask("BRP-1", register, url=receiver.address)["secret"]
        yield stage
    assert installation.processes() == []
