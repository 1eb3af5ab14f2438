"""A line for each request, at info level. It has the route and not the URL, which can hold a secret."""

import logging
import time

from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponseBase

from core.client_address import client_address
from core.views.errors import Handler

logger = logging.getLogger("widthdesk.requests")


class RequestLog:
    def __init__(self, get_response: Handler) -> None:
        if not logger.isEnabledFor(logging.INFO):
            raise MiddlewareNotUsed
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        began = time.perf_counter()
        response = self.get_response(request)
        log_request(request, response, time.perf_counter() - began, logging.INFO)
        return response


def log_request(request: HttpRequest, response: HttpResponseBase, seconds: float, level: int) -> None:
    fields = {
        "method": request.method,
        "route": f"/{request.resolver_match.route}" if request.resolver_match else None,
        "status": response.status_code,
        "ms": round(seconds * 1000, 1),
        "address": client_address(request),
    }
    logger.log(level, "%(method)s %(route)s %(status)s in %(ms)s ms", fields, extra={"fields": fields})
