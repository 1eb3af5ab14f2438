"""A 503 while the database is away, and a fresh connection once it is back. Neither costs a query."""

import select

from django.db import connections
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase

from core.views.errors import DATABASE_ERRORS, Handler, database_unavailable


class DatabaseGuard:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self.on_postgres = connections["default"].vendor == "postgresql"

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        # PostgreSQL can't even compare text that holds a NUL.
        if "\0" in request.path_info:
            raise Http404
        if self.on_postgres:
            _close_if_dropped()
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return database_unavailable(request, error) if isinstance(error, DATABASE_ERRORS) else None


def _close_if_dropped() -> None:
    """An idle connection has nothing to read, unless the server has said goodbye."""
    database = connections["default"]
    if database.connection is None or database.in_atomic_block:
        return
    if not database.connection.closed:
        socket = select.poll()
        socket.register(database.connection.fileno(), select.POLLIN)
        if not socket.poll(0):
            return
    database.close()
