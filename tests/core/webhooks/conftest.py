import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from core.actions.webhooks import add_webhook


class Receiver(ThreadingHTTPServer):
    """On this machine's loopback. It gives the `replies` in turn, then 204; a function writes its own."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.received, self.replies = [], []
        self.url = f"http://127.0.0.1:{self.server_port}/hook/private-path?key=1"

    @property
    def subjects(self):
        return [json.loads(body)["data"].get("subject") for _, _, body in self.received]

    def handle_error(self, *args):
        pass


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.received.append((self.path, dict(self.headers), body))
        reply = self.server.replies.pop(0) if self.server.replies else 204
        if callable(reply):
            with suppress(OSError):
                reply(self.wfile)
            return
        status, headers = reply if isinstance(reply, tuple) else (reply, {})
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()

    def log_message(self, *args):
        pass


@pytest.fixture
def receiver(settings):
    settings.WIDTHDESK_PRIVATE_WEBHOOKS = True
    with Receiver() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def webhook(receiver, administrator):
    return add_webhook(administrator, "Quoting", receiver.url, [])
