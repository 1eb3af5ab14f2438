"""Compresses large answers, for clients that accept gzip."""

from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware

# A single lookup is under this, and compressing it would cost more time than it saves.
LEAST_BYTES = 4096
_TEXT = ("text/", "application/json", "application/atom", "application/yaml", "application/vnd.oai")


class Compression(GZipMiddleware):
    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        small = not response.streaming and len(response.content) < LEAST_BYTES  # type: ignore[attr-defined]
        if small or not response.get("Content-Type", "").startswith(_TEXT):
            return response
        return super().process_response(request, response)
