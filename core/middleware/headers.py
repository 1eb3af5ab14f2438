"""Refuses a request whose headers Django would fail on, or whose body it would misread."""

import codecs
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.http import parse_header_parameters

from core.views.errors import error_response
from widthdesk.values.text import quoted

COMPRESSIONS = {"gzip", "x-gzip", "deflate", "br", "zstd", "compress"}
# Where `set_aside_unreadable_type` leaves the header.
UNREADABLE_TYPE = "widthdesk.unreadable_content_type"
_ASCII = bytes(range(32, 127))


def set_aside_unreadable_type(environ: dict[str, Any]) -> None:
    """Takes out a Content-Type that Django would raise on before any middleware has run."""
    content_type = environ.get("CONTENT_TYPE", "")
    if ";" in content_type and not _is_readable(content_type):
        environ[UNREADABLE_TYPE] = environ.pop("CONTENT_TYPE")


def header_refusal(request: HttpRequest) -> HttpResponse | None:
    """The response that refuses a request for its headers, or None if they are in order."""
    headers = request.META
    if UNREADABLE_TYPE in headers:
        title = f"The Content-Type {quoted(headers[UNREADABLE_TYPE])} can't be read"
        detail = "Send UTF-8, with a type like application/json."
        return error_response(request, 415, "unsupported_media_type", title, detail)
    if "HTTP_CONTENT_ENCODING" in headers and headers.get("CONTENT_LENGTH", "") not in ("", "0"):
        codings = headers["HTTP_CONTENT_ENCODING"].lower().replace(",", " ").split()
        for coding in COMPRESSIONS.intersection(codings):
            title = f"The body is compressed with {coding}"
            detail = "Send it uncompressed, with no Content-Encoding. A file in it may itself be compressed."
            response = error_response(request, 415, "unsupported_media_type", title, detail)
            response["Accept-Encoding"] = "identity"
            return response
    return None


def _is_readable(content_type: str) -> bool:
    try:
        _, parameters = parse_header_parameters(content_type)
        return "charset" not in parameters or _is_harmless_charset(parameters["charset"])
    except (ValueError, TypeError):
        return False


def _is_harmless_charset(charset: str) -> bool:
    """Whether ASCII stays ASCII in it. Django decodes even the URL's query with any codec that is named."""
    try:
        codecs.lookup(charset)
    except LookupError:
        # Django ignores it.
        return True
    try:
        return _ASCII.decode(charset, "replace") == _ASCII.decode()
    except LookupError:
        # A codec that is not for text, such as hex.
        return False
