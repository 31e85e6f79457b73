"""The package as users get it: a wheel, or a git URL. Each runs the demo away from the checkout."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest

from tests.processes.test_demo import announcement
from tests.support.installation import Installation
from tests.support.market import nodes, operation_text

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
NOBODY = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}


def run(*words, **options):
    return subprocess.run(list(map(str, words)), check=True, **options)


@pytest.fixture
def folder():
    """One that another user can reach, unlike pytest's own."""
    with tempfile.TemporaryDirectory(prefix="toe-package-") as name:
        Path(name).chmod(0o755)
        yield Path(name)


def python_for_everybody():
    """Root's own Python may be in a folder that others cannot open."""
    for python in (os.path.realpath(sys.executable), shutil.which("python3", path=os.defpath)):
        with suppress(OSError, TypeError, subprocess.CalledProcessError):
            run(python, "-c", "import sys, venv; assert sys.version_info >= (3, 11)", **NOBODY)
            return python
    pytest.skip("There is no Python 3.11 that a user other than root can run.")


def wheel(folder):
    run("git", "clone", "--quiet", ROOT, folder / "source")
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", folder, folder / "source")
    shutil.rmtree(folder / "source")
    return next(folder.glob("toe-*.whl"))


@pytest.mark.parametrize("source", [wheel, lambda folder: f"git+{ROOT.as_uri()}"], ids=["wheel", "git"])
def test_the_last_commit_installs_and_runs_the_demo(source, folder):
    run(python_for_everybody(), "-m", "venv", "--without-pip", folder / "venv")
    run(sys.executable, "-m", "pip", "--python", folder / "venv/bin/python", "install", "--quiet", source(folder))
    for number, user in enumerate([{}, NOBODY] if NOBODY else [{}]):
        (home := folder / f"user-{number}").mkdir()
        os.chown(home, user.get("user", -1), -1)
        with Installation(home / "toe", HOME=str(home), PYTHONPATH="") as installation:
            installation.program, installation.options = folder / "venv/bin/toe", {"cwd": home, **user}
            with installation.serving("demo") as server:
                token = re.search(r"FSP-A +(toe_\S+)", announcement(server))[1]
                assert nodes(server.ask(token, operation_text("Pool"), on="2025-01-01"))
                pages = ("/login/", "/admin/login/", "/static/toe/chart.css", "/static/toe/icon.svg")
                assert [server.request(page)[0] for page in pages] == [200] * 4
                assert b"graphiql" in server.request("/graphql", headers={"Accept": "text/html"})[1]
                assert {process.uids().real for process in installation.processes()} >= {user.get("user", os.getuid())}
            assert " verified: " in installation.run("verify", "--all")
        assert installation.processes() == []
