"""The answers to requests that the front turns away. They are logged and counted like any other."""

import logging
import time
from typing import Any

from corsheaders.middleware import CorsMiddleware
from django.conf import settings
from django.core.handlers.wsgi import WSGIRequest
from django.http import HttpRequest, HttpResponse

from config.front.lanes import Busy
from config.front.transfers import CutShort
from config.metrics import count_request
from core.disk import is_disk_full
from core.middleware.request_id import RequestId
from core.middleware.request_log import log_request
from core.serving import route_of
from core.views.errors import DATABASE_ERRORS, database_unavailable, disk_full, error_response

logger = logging.getLogger(__name__)

_AGAIN = "Nothing was changed. Send it again"


def refusal(environ: dict[str, Any], error: Exception, began: float) -> HttpResponse:
    """The response to a request that met an error outside Django. `began` is by `time.perf_counter`."""

    def respond(request: HttpRequest) -> HttpResponse:
        response = _response_to(request, error)
        seconds = time.perf_counter() - began
        # A client that goes away says nothing about the server.
        level = logging.INFO if isinstance(error, CutShort) else logging.WARNING
        log_request(request, response, seconds, level)
        if settings.WIDTHDESK_METRICS:
            count_request(request, response, seconds)
        return response

    request = WSGIRequest(environ)
    request.resolver_match = route_of(request.path_info)
    return RequestId(CorsMiddleware(respond))(request)  # type: ignore[arg-type, return-value]


def _response_to(request: HttpRequest, error: Exception) -> HttpResponse:
    if isinstance(error, Busy):
        title = "The server has too many requests of this kind"
        return error_response(request, 503, "busy", title, f"{_AGAIN} in a moment.", retry_after=2)
    if isinstance(error, TimeoutError):
        return error_response(request, 408, "too_slow", "The body came too slowly", f"{_AGAIN}.")
    if isinstance(error, CutShort):
        return error_response(request, 400, "cut_short", "The body was cut short", f"{_AGAIN}.")
    if isinstance(error, DATABASE_ERRORS):
        return database_unavailable(request, error)
    if is_disk_full(error):
        return disk_full(request, error)
    if isinstance(error, OSError):
        logger.error("A request's body can't be stored: %s", error)
        title = f"The server can't store the body: {error.strerror}"
        return error_response(request, 503, "not_stored", title, f"{_AGAIN} later.", retry_after=60)
    logger.error("A request failed outside Django.", exc_info=error)
    detail = "The error is in the server's log."
    return error_response(request, 500, "server_error", "Something went wrong", detail)
