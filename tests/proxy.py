"""A TCP proxy whose connections a test can drop."""

import select
import socket
import socketserver
from contextlib import suppress
from threading import Thread


class Relay(socketserver.BaseRequestHandler):
    def handle(self):
        with suppress(OSError), socket.create_connection(self.server.target) as far:
            other = {self.request: far, far: self.request}
            for end in other:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while self.server.up:
                for end in select.select(list(other), [], [], 0.05)[0]:
                    data = end.recv(65536)
                    if not data or not self.server.up:
                        return
                    other[end].sendall(data)


class Proxy(socketserver.ThreadingTCPServer):
    """While `up` is false, it drops the connections that it has and any new ones."""

    def __init__(self, host, port):
        super().__init__(("127.0.0.1", 0), Relay)
        self.target, self.port, self.up = (host, port), self.server_address[1], True
        Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def __exit__(self, *_):
        self.up = False
        self.shutdown()
        self.server_close()
