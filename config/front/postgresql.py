"""Ends the waits of a web worker's threads for a PostgreSQL that has stopped answering.

The kernel of a frozen server still acknowledges every packet, so none of libpq's timeouts ends a query. Nor
can time alone tell, since a change may rightly wait for minutes. So once a wait has lasted a second, a thread
tries a new connection. If that gets no answer either, it cuts the connections that wait. Their queries then
fail as if the server had dropped them, and new connections fail at once until the server answers again.
"""

import select
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from threading import Lock, Thread
from typing import Any

import psycopg
from django.db import OperationalError
from django.db.backends.postgresql.base import DatabaseWrapper

from config.front.sockets import borrowed_socket

LOOK_EVERY_SECONDS = 0.5
SUSPECT_AFTER_SECONDS = 1
# For the query of a trial connection. `connect_timeout` is the limit for connecting.
TRIAL_SECONDS = 3
# An error that comes this soon is an answer, such as "too many clients". No `connect_timeout` is shorter.
PROMPT_SECONDS = 1.9


class WatchedConnection(DatabaseWrapper):
    """Django's connection, which tells the watch whenever it waits for the server."""

    def __init__(self, settings_dict: dict[str, Any], query_seconds: float) -> None:
        super().__init__(settings_dict)
        self.query_seconds = query_seconds
        self.execute_wrappers.append(self._execute_watched)
        _watch.start(self.get_connection_params())

    def connect(self) -> None:
        if _watch.frozen:
            raise OperationalError("PostgreSQL has stopped answering.")
        try:
            with _watch.waiting(self):
                super().connect()
        except psycopg.errors.ConnectionTimeout:
            # Or the next request in the queue would wait as long again.
            _watch.frozen = True
            raise

    def commit(self) -> None:
        with _watch.waiting(self):
            super().commit()

    def rollback(self) -> None:
        with _watch.waiting(self):
            super().rollback()

    def is_usable(self) -> bool:
        with _watch.waiting(self):
            return super().is_usable()

    def _execute_watched(self, execute: Callable[..., Any], *arguments: Any) -> Any:
        with _watch.waiting(self):
            return execute(*arguments)

    def cut(self) -> None:
        """Makes the query that is under way fail. Unlike `close`, another thread may call it."""
        opened = self.connection
        if opened is not None:
            with suppress(OSError, psycopg.Error), borrowed_socket(opened.fileno()) as line:
                line.shutdown(socket.SHUT_RDWR)


class Watch:
    def __init__(self) -> None:
        self.frozen = False
        self._waiting_since: dict[WatchedConnection, float] = {}
        self._started = False
        self._lock = Lock()

    def start(self, parameters: dict[str, Any]) -> None:
        """Starts the thread, unless it runs already."""
        with self._lock:
            if not self._started:
                self._started = True
                Thread(target=self._keep_watch, args=[parameters], daemon=True).start()

    @contextmanager
    def waiting(self, connection: WatchedConnection) -> Iterator[None]:
        self._waiting_since[connection] = time.monotonic()
        try:
            yield
        finally:
            self._waiting_since.pop(connection, None)

    def _keep_watch(self, parameters: dict[str, Any]) -> None:
        while True:
            time.sleep(LOOK_EVERY_SECONDS)
            if self.frozen or self._long_waits():
                self.frozen = not _answers(parameters)
            for connection, seconds in self._long_waits().items():
                if self.frozen or seconds > connection.query_seconds:
                    connection.cut()

    def _long_waits(self) -> dict[WatchedConnection, float]:
        """The connections that have waited suspiciously long, each with the seconds so far."""
        now = time.monotonic()
        waits = {connection: now - since for connection, since in self._waiting_since.copy().items()}
        return {each: seconds for each, seconds in waits.items() if seconds > SUSPECT_AFTER_SECONDS}


def _answers(parameters: dict[str, Any]) -> bool:
    """Whether the server answers a new connection in time, if only with a refusal."""
    began = time.monotonic()
    try:
        with closing(psycopg.connect(**parameters)) as trial:
            # PgBouncer lets a client in without asking the server. And `execute` has no time limit.
            trial.pgconn.send_query(b"SELECT 1")
            answer = select.poll()
            answer.register(trial.fileno(), select.POLLIN)
            return bool(answer.poll(TRIAL_SECONDS * 1000))
    except (psycopg.Error, OSError):
        return time.monotonic() - began < PROMPT_SECONDS


_watch = Watch()
