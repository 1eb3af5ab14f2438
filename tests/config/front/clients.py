"""Clients that can stop halfway, as those on a bad line do."""

import json
import select
import socket
from http.client import HTTPConnection

from knox.models import AuthToken

from lookup.models import QuoteCheck

JSON = {"Content-Type": "application/json"}
MULTIPART = {"Content-Type": "multipart/form-data; boundary=x"}
KYAK = {"symbol": "KYAK", "bid": "1.50", "phase": "opening", "at": "2013-02-01"}
LOOKUP = "/api/v1/width/?symbol=KYAK&bid=1.50&phase=opening&at=2013-02-01"
MB = 2**20


def bearer(user):
    return {"Authorization": f"Bearer {AuthToken.objects.create(user)[1]}"}


def upload_of(size):
    head = b'--x\r\nContent-Disposition: form-data; name="file"; filename="day.csv"\r\n\r\n'
    return head + b"q" * size + b"\r\n--x--\r\n"


def large_result(owner, size):
    """The address of a finished check's result."""
    check = QuoteCheck.objects.create(owner=owner, name="day.csv", size=1, state="done", options={})
    check.folder.mkdir(parents=True)
    with check.result_path.open("wb") as file:
        file.truncate(size)
    return f"/api/v1/checks/{check.id}/result/"


class Clients:
    def __init__(self, server):
        self.server, self.opened = server, []

    def begin(self, method, path, body=None, headers=None):
        """Sends a request, and leaves the answer unread. A list of parts is sent in chunks."""
        self.opened.append(HTTPConnection("127.0.0.1", self.server.port, timeout=60))
        self.opened[-1].request(method, path, body, headers or {})
        return self.opened[-1]

    def connect(self, sent=b""):
        """Opens a bare connection, and sends some bytes."""
        self.opened.append(socket.create_connection(("127.0.0.1", self.server.port), 60))
        self.opened[-1].sendall(sent)
        return self.opened[-1]

    def stall(self, path, headers, sent=b"--x\r\n", length=MB):
        return self.begin("POST", path, sent, headers | {"Content-Length": str(length)})

    def ask(self, method, path, body=None, headers=None):
        return answer_to(self.begin(method, path, body, headers))

    def close(self):
        for connection in self.opened:
            connection.close()

    def assert_lookups_work(self):
        status, answer, _ = self.ask("GET", LOOKUP)
        assert (status, answer["max_width"]) == (200, "1.00")
        assert self.ask("GET", "/api/v1/health/")[0] == 200


def answer_to(connection):
    """Reads the answer on a connection: its status, its JSON or text, and its headers."""
    response = connection.getresponse()
    text = response.read().decode()
    is_json = "json" in response.headers.get("Content-Type", "")
    return response.status, json.loads(text) if is_json and text else text, response.headers


def answered(connections):
    """The connections whose answers have begun to arrive."""
    ready = select.select([each.sock for each in connections], [], [], 0)[0]
    return [each for each in connections if each.sock in ready]


def assert_told_to_retry(connection):
    status, body, headers = answer_to(connection)
    assert (status, body["code"], headers["Retry-After"]) == (503, "busy", "2")
    return headers
