"""A webhook receiver of the tests' own, on loopback."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import standardwebhooks


class Receiver:
    """Answers with `status`. With the path /slow it drips its answer until it is closed."""

    def __init__(self):
        self.calls, self.status, self.closed = [], 204, threading.Event()
        receiver = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                receiver.calls.append((self.path, dict(self.headers), body, time.time()))
                try:
                    while self.path == "/slow" and not receiver.closed.wait(0.05):
                        self.wfile.write(b"H")
                    self.send_response(receiver.status)
                    self.send_header("Location", "/elsewhere")
                    self.end_headers()
                except OSError:
                    pass

            def log_message(self, *arguments):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.address = f"http://127.0.0.1:{self.server.server_port}"

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self.closed.set()
        self.server.shutdown()
        self.server.server_close()

    def verified(self, secret, path="/", last=None):
        calls = [call for call in self.calls if call[0] == path][last and -last :]
        for _, headers, body, _ in calls:
            standardwebhooks.Webhook(secret).verify(body, headers)
        return [json.loads(body) for _, _, body, _ in calls]
