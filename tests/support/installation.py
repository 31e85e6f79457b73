"""The `toe` command as a user runs it: real processes, in a home of their own."""

import csv
import io
import json
import os
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from toe.local.home import Home

TOE = str(Path(sys.executable).with_name("toe"))


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def eventually(check, seconds=90):
    """Waits for a true value and gives it."""
    deadline = time.monotonic() + seconds
    while not (value := check()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return value


class Server:
    def __init__(self, process, port):
        self.process, self.address = process, f"http://127.0.0.1:{port}"

    def request(self, path, body=None, token=None, headers=()):
        headers = {"Content-Type": "application/json", **dict(headers)}
        headers |= {"Authorization": f"Bearer {token}"} if token else {}
        request = urllib.request.Request(
            self.address + path, json.dumps(body).encode() if isinstance(body, dict) else body, headers
        )
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as response:
                return response.status, response.read()
        except urllib.error.HTTPError as error:
            return error.code, error.read()

    def ask(self, token, query, **variables):
        status, body = self.request("/graphql", {"query": query, "variables": variables}, token)
        answer = json.loads(body)
        assert (status, answer.get("errors")) == (200, None)
        (value,) = answer["data"].values()
        return value

    def answers(self):
        assert self.process.poll() is None, self.process.communicate()
        with suppress(OSError):
            return self.request("/health")[0] == 200

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.communicate(timeout=90)


class Installation:
    def __init__(self, home, **variables):
        self.home, self.program, self.options = home, TOE, {}
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("TOE_", "DJANGO_"))}
        self.environment = inherited | {"TOE_HOME": str(home)} | variables
        self.started = []

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.started:
            if process.poll() is None:
                process.terminate()
            process.communicate(timeout=90)

    def start(self, *words, **variables):
        command = [self.program, *map(str, words)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        self.started.append(subprocess.Popen(command, env=self.environment | variables, **pipes, **self.options))
        return self.started[-1]

    def attempt(self, *words, **variables):
        process = self.start(*words, **variables)
        out, err = process.communicate(timeout=240)
        return subprocess.CompletedProcess(words, process.returncode, out, err)

    def run(self, *words, **variables):
        done = self.attempt(*words, **variables)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def export(self, *words):
        return list(csv.DictReader(io.StringIO(self.run("export", *words))))

    def serve(self, command="up", **variables):
        port = free_port()
        server = Server(self.start(command, "--port", port, **variables), port)
        eventually(server.answers, 180)
        return server

    @contextmanager
    def serving(self, command="up", **variables):
        server = self.serve(command, **variables)
        yield server
        if server.process.poll() is None:
            server.output = server.stop()

    def processes(self):
        """All that run on behalf of this home. The servers overwrite their environment, and work inside it."""
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                is_ours = process.environ().get("TOE_HOME") == str(self.home) or process.cwd().startswith(self._folders)
                if is_ours and process.status() != psutil.STATUS_ZOMBIE:
                    found.append(process)
        return found

    @property
    def _folders(self):
        return str(self.home), str(Home(self.home).sockets)
