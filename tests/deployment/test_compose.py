"""docker/, as far as it can be tried without a container engine."""

import json
import re
import secrets
import subprocess
import sys
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from tests.support.installation import Installation, Server, eventually, free_port
from tests.support.market import CASES
from toe.local.home import Home
from toe.local.servers import embedded

DOCKER = Path(__file__).parents[2] / "docker"
SERVICES = YAML(typ="safe").load(DOCKER / "compose.yaml")["services"]
OURS = {name: service for name, service in SERVICES.items() if "build" in service}
DOCKERFILE = (DOCKER / "Dockerfile").read_text()


def test_the_compose_file_is_valid_and_checks_every_service():
    schema = ["--builtin-schema", "vendor.compose-spec", DOCKER / "compose.yaml"]
    subprocess.run([sys.executable, "-m", "check_jsonschema", *schema], check=True)
    checked = {name for name, service in SERVICES.items() if service["healthcheck"]["test"]}
    assert checked == {"postgres", "redis", "web", "live", "settlement", "scheduler"}
    assert int(re.findall(r"^USER (\S+)", DOCKERFILE, re.MULTILINE)[-1]) > 0


@pytest.mark.slow
def test_its_commands_make_a_working_system(tmp_path):
    servers, port = Home(tmp_path / "servers"), free_port()
    chosen = {"POSTGRES_PASSWORD": "unused", "TOE_ALLOWED_HOSTS": "toe.example"}
    chosen |= {"TOE_SECRET_KEY": secrets.token_urlsafe(48), "TOE_METRICS_TOKEN": secrets.token_hex(16)}
    variables = dict(re.findall(r"(TOE_\w+)=(\S+)", DOCKERFILE))
    for name, value in OURS["web"]["environment"].items():
        variables[name] = re.sub(r"\$\{(\w+):.\}", lambda found: chosen.get(found[1], ""), value)
    # Only the addresses differ from those in the containers.
    variables |= {"DATABASE_URL": servers.database_url, "REDIS_URL": servers.redis_url, "TOE_BIND": f"127.0.0.1:{port}"}

    with embedded(servers, "postgres", "valkey"), Installation(tmp_path / "home", **variables) as installation:

        def is_healthy(name):
            kind, program, *words = OURS[name]["healthcheck"]["test"]
            assert (kind, program) == ("CMD", "toe")
            return installation.attempt(*words).returncode == 0

        assert not any(map(is_healthy, OURS))
        assert {service["command"][0] for service in OURS.values()} == {"toe"}
        started = {name: installation.start(*service["command"][1:]) for name, service in OURS.items()}
        server = Server(started["web"], port)
        eventually(server.answers, 180)
        eventually(lambda: all(map(is_healthy, OURS)))

        installation.run("import", CASES / "capped-delivery" / "inputs")
        assert "run 1 (published)" in installation.run("settle", "2025-03", "--publish")
        assert not (installation.home / "logs" / "worker-settlement.log").exists()  # It needed none of its own.
        assert "not run in production" in installation.attempt("demo").stderr
        token, viewer = installation.run("token", "SUP-1").strip(), {"query": "{ viewer { party { code } } }"}
        proxied = {"Host": "toe.example", "X-Forwarded-Proto": "https"}
        assert json.loads(server.request("/graphql", viewer, token, proxied)[1])["data"]["viewer"]["party"] == {
            "code": "SUP-1"
        }
        assert server.request("/static/toe/shared.css", headers=proxied)[0] == 200
        assert server.request("/graphql", viewer, token)[0] == 400  # An unknown host.
        assert [server.request("/metrics", token=sent)[0] for sent in (token, chosen["TOE_METRICS_TOKEN"])] == [
            401,
            200,
        ]

        for name, process in started.items():
            process.terminate()
            out, log = process.communicate(timeout=60)
            assert (name, process.returncode, token in out + log) == (name, 0, False)
            if name == "web":
                lines = [json.loads(line) for line in log.splitlines() if line != "Preparing the database."]
                assert ("/graphql", 200, "SUP-1") in [
                    (one.get("route"), one.get("status"), one.get("party")) for one in lines
                ]
