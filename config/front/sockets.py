"""Closes the connections of clients that have gone silent, or have stopped reading.

Granian limits only the time for the headers of HTTP/1, counted from a connection's first byte. It has no
limit before that, for a write, or for an idle HTTP/2 connection, and gives an application no way to close a
connection. So we ask Linux about this process's sockets, and shut down those that get nowhere.
"""

import logging
import socket
import struct
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Thread
from typing import NamedTuple

logger = logging.getLogger(__name__)

STILL_SECONDS = 40
SWEEP_EVERY_SECONDS = 5
# Reads `tcpi_bytes_acked` out of Linux's `struct tcp_info`.
_BYTES_TAKEN = struct.Struct("120xQ")
# Closing then drops what is unsent, which the kernel would keep for a client that doesn't read.
_NO_LINGER = struct.pack("ii", 1, 0)


class Progress(NamedTuple):
    """How far a connection has got. It stands still for as long as this stays the same."""

    descriptor: int
    client: tuple[str, int]
    bytes_taken: int


class Sweeper:
    """Shuts down a connection that has had no request worked on, and has taken no byte, for STILL_SECONDS."""

    def __init__(self) -> None:
        # Both are by the client's port, since Granian and Python may spell its address differently.
        self._requests: Counter[int] = Counter()
        self._served_lately: set[int] = set()
        self._still_since: dict[Progress, float] = {}

    def start(self) -> None:
        if sys.platform == "linux":
            Thread(target=self._keep_sweeping, daemon=True).start()

    @contextmanager
    def sparing(self, port: int) -> Iterator[None]:
        """Spares a client's connection while the block works on its request."""
        self._requests[port] += 1
        try:
            yield
        finally:
            self._served_lately.add(port)
            self._requests[port] -= 1
            if not self._requests[port]:
                del self._requests[port]

    def _keep_sweeping(self) -> None:
        while True:
            time.sleep(SWEEP_EVERY_SECONDS)
            # Listing the sockets takes a descriptor, and a crowded worker may have none left just now.
            with suppress(OSError):
                self._sweep()

    def _sweep(self) -> None:
        now = time.monotonic()
        served = self._served_lately
        self._served_lately = set()
        still_since = {}
        closed = 0
        for line, progress in _client_connections():
            _, port = progress.client
            if port in self._requests or port in served or port in self._served_lately:
                continue
            still_since[progress] = self._still_since.get(progress, now)
            if now - still_since[progress] >= STILL_SECONDS:
                with suppress(OSError):
                    line.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _NO_LINGER)
                    line.shutdown(socket.SHUT_RDWR)
                    closed += 1
        self._still_since = still_since
        if closed:
            logger.info("Closed %s connections that were silent, or had stopped reading.", closed)


def _client_connections() -> Iterator[tuple[socket.socket, Progress]]:
    """The connections that this process has accepted."""
    listening = set()
    for line in _tcp_sockets():
        with suppress(OSError):
            if line.getsockopt(socket.SOL_SOCKET, socket.SO_ACCEPTCONN):
                listening.add(line.getsockname()[1])
    for line in _tcp_sockets():
        # Raised for one that listens, or has just been closed.
        with suppress(OSError):
            if line.getsockname()[1] in listening:
                info = line.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, _BYTES_TAKEN.size)
                (taken,) = _BYTES_TAKEN.unpack(info.ljust(_BYTES_TAKEN.size, b"\0"))
                yield line, Progress(line.fileno(), line.getpeername()[:2], taken)


def _tcp_sockets() -> Iterator[socket.socket]:
    for path in Path("/proc/self/fd").iterdir():
        with suppress(OSError), borrowed_socket(int(path.name)) as line:
            if line.family in (socket.AF_INET, socket.AF_INET6) and line.type == socket.SOCK_STREAM:
                yield line


@contextmanager
def borrowed_socket(descriptor: int) -> Iterator[socket.socket]:
    """A socket that another library owns, and that stays open. Raises OSError if it is no socket."""
    # Not a duplicate: closing one of a file would drop this process's locks on it, such as SQLite's.
    line = socket.socket(fileno=descriptor)
    try:
        yield line
    finally:
        line.detach()
