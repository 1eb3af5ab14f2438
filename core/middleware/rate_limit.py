"""WIDTHDESK_RATE_LIMIT: requests a minute from one address without a valid token."""

import math
import time
from functools import lru_cache

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse
from django.utils import timezone

from core.api.authentication import tokens_matching
from core.client_address import client_address
from core.middleware.counters import Counters
from core.views.errors import DATABASE_ERRORS, Handler, database_unavailable, error_response

LONGEST_HEADER = 200


class RateLimit:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self.limit = settings.WIDTHDESK_RATE_LIMIT
        if not self.limit:
            raise MiddlewareNotUsed
        self.counters = Counters(settings.WIDTHDESK_HOME / "rate_limit", settings.SECRET_KEY)
        self.is_valid = lru_cache(maxsize=1024)(_is_valid)
        # The polling of a desk's open tabs would use up the limit for traders at the same address.
        self.uncounted = {reverse("api-health"), reverse("desk-pulse")}

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        now = time.time()
        header = request.META.get("HTTP_AUTHORIZATION")
        try:
            exempt = request.path in self.uncounted or (
                header and self.is_valid(header[:LONGEST_HEADER], int(now))
            )
        except DATABASE_ERRORS as error:
            return database_unavailable(request, error)
        if exempt:
            return self.get_response(request)
        count, seconds_left = self.counters.count(client_address(request), now)
        seconds = math.ceil(seconds_left)
        response = self._refusal(request, seconds) if count > self.limit else self.get_response(request)
        response["RateLimit-Limit"] = self.limit
        response["RateLimit-Remaining"] = max(self.limit - count, 0)
        response["RateLimit-Reset"] = seconds
        return response

    def _refusal(self, request: HttpRequest, seconds: int) -> HttpResponseBase:
        detail = f"One address may make {self.limit:,} a minute without a valid API token. Wait {seconds} s."
        return error_response(request, 429, "rate_limited", "Too many requests", detail, retry_after=seconds)


def _is_valid(header: str, second: int) -> bool:
    """Whether the header has a valid token.

    `second` is only a cache key, so that it is checked once a second.
    """
    scheme, _, token = header.partition(" ")
    if scheme.lower() != "bearer" or not (token.isascii() and token.strip().isalnum()):
        return False
    return tokens_matching(token.strip()).exclude(expiry__lte=timezone.now()).exists()
