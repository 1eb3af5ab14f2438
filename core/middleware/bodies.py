"""Holds each request's body to the limit of its view. A body that is past it is never read."""

from typing import Any

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.db import SessionStore
from django.core.exceptions import RequestDataTooBig
from django.core.files.uploadhandler import FileUploadHandler
from django.http import HttpRequest, HttpResponseBase
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from core.api.authentication import BearerToken
from core.middleware.database import close_if_dropped
from core.middleware.headers import header_refusal
from core.serving import serving_of
from core.views.errors import DATABASE_ERRORS, Handler, error_response, is_api

MB = 2**20
# Where the front of `serve` leaves the limit that it went by, so that the middleware goes by the same.
KEPT_LIMIT = "widthdesk.body_limit"


def body_limit(request: HttpRequest) -> int:
    """The most bytes that this request may send. If its view goes by the sender, this asks the database."""
    if KEPT_LIMIT in request.META:
        return request.META[KEPT_LIMIT]
    serving = serving_of(request.path_info)
    fields = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    if serving.file_by_sender:
        if _is_signed_in(request):
            return fields + settings.WIDTHDESK_UPLOAD_BYTES
        return fields + settings.WIDTHDESK_GUEST_UPLOAD_BYTES
    if is_api(request) and not serving.file_bytes:
        return settings.WIDTHDESK_MAX_JSON_BYTES
    return fields + serving.file_bytes


def _is_signed_in(request: HttpRequest) -> bool:
    """Whether the request has a token or a sign-in. The view checks that again, and more closely."""
    # The front asks before any middleware has run.
    close_if_dropped()
    try:
        if is_api(request):
            return BearerToken().authenticate(Request(request)) is not None
        return SESSION_KEY in SessionStore(request.COOKIES.get(settings.SESSION_COOKIE_NAME))
    except (AuthenticationFailed, *DATABASE_ERRORS):
        return False


class BodyLimit:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        refusal = header_refusal(request)
        if refusal:
            return refusal
        length = str(request.META.get("CONTENT_LENGTH"))
        if not length.isdecimal():
            if _has_body(request):
                detail = "This server can't read a body in chunks. Send it with a Content-Length."
                return error_response(request, 411, "length_required", "The body has no length", detail)
        # int() refuses a number with thousands of digits.
        elif len(length) > 18 or int(length) > body_limit(request):
            if not serving_of(request.path_info).file_by_sender:
                return _too_large(request)
            # Its view refuses it by the length, and tells this sender what to do.
            request.upload_handlers = [_RefuseUpload()]
        return self.get_response(request)


def _has_body(request: HttpRequest) -> bool:
    """Whether a request with no length has a body, which Django would take as empty.

    `serve` has given each body its length by now.
    """
    if "HTTP_TRANSFER_ENCODING" in request.META:
        return True
    # HTTP/2 has no header that announces one.
    return bool(request.META.get("wsgi.input_terminated") and request.META["wsgi.input"].read(1))


def _too_large(request: HttpRequest) -> HttpResponseBase:
    limit = serving_of(request.path_info).file_bytes
    if limit:
        title = f"The file is over the limit of {limit // MB} MB"
        detail = "Go back and give a smaller one."
    else:
        title = f"The body is over {body_limit(request):,} bytes"
        detail = "Send less at a time."
    return error_response(request, 413, "too_large", title, detail)


class _RefuseUpload(FileUploadHandler):
    """Stops a multipart body from being read. DATA_UPLOAD_MAX_MEMORY_SIZE does so for any other."""

    def handle_raw_input(self, *args: Any, **kwargs: Any) -> None:
        raise RequestDataTooBig("The upload is past its sender's limit.")
