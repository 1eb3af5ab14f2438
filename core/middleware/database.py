"""A 503 while the database is away, and a fresh connection once it is back. Neither costs a query."""

import select

from django.db import connections
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.utils.log import log_response

from core.changes import StillChanging
from core.forms.wording import in_page_words
from core.views.errors import DATABASE_ERRORS, Handler, database_unavailable, error_response, is_api

TRANSIENT_ERRORS = (*DATABASE_ERRORS, StillChanging)


class DatabaseGuard:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self.on_postgres = connections["default"].vendor == "postgresql"

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        # PostgreSQL can't even compare text that holds a NUL.
        if "\0" in request.path_info:
            raise Http404
        if self.on_postgres:
            close_if_dropped()
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return try_again(request, error) if isinstance(error, TRANSIENT_ERRORS) else None


def try_again(request: HttpRequest, error: Exception) -> HttpResponse:
    """The 503 for one of TRANSIENT_ERRORS."""
    if not isinstance(error, StillChanging):
        return database_unavailable(request, error)
    known_at = "known_at" if is_api(request) else in_page_words("known_at")
    detail = (
        f"Until it is, no answer for this {known_at} is final. "
        f"Try again in a moment, or leave {known_at} out."
    )
    title = "A long change is being recorded"
    response = error_response(request, 503, "busy", title, detail, retry_after=2)
    # Django logs as an error any 503 that has not been through this.
    log_response(title, response=response, request=request, level="debug")
    return response


def close_if_dropped() -> None:
    """Closes a connection that PostgreSQL has dropped. An idle one otherwise has nothing to read."""
    database = connections["default"]
    if database.vendor != "postgresql" or database.connection is None or database.in_atomic_block:
        return
    if not database.connection.closed:
        socket = select.poll()
        socket.register(database.connection.fileno(), select.POLLIN)
        if not socket.poll(0):
            return
    database.close()
