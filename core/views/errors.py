"""Errors outside any view: JSON under /api/, else a page. Only a stale sign-in needs the database."""

import logging
import sys
from collections.abc import Callable

from django.contrib.auth.views import LoginView
from django.contrib.sessions.exceptions import SessionInterrupted
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect, JsonResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.log import log_response
from django.views import defaults

from core import disk
from widthdesk.values.text import quoted

logger = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponseBase]

API_PREFIX = "/api/"
DATABASE_ERRORS = (OperationalError, InterfaceError)


def is_api(request: HttpRequest) -> bool:
    return request.path_info.startswith(API_PREFIX)


def error_response(
    request: HttpRequest, status: int, code: str, title: str, detail: str, retry_after: int = 0
) -> HttpResponse:
    if is_api(request):
        response: HttpResponse = JsonResponse({"code": code, "detail": f"{title}. {detail}"}, status=status)
    else:
        response = HttpResponse(
            render_to_string("core/refusal.html", {"title": title, "detail": detail}), status=status
        )
    response["Cache-Control"] = "no-store"
    if retry_after:
        response["Retry-After"] = retry_after
    return response


def database_unavailable(request: HttpRequest, error: BaseException) -> HttpResponse:
    if not connection.in_atomic_block:
        connection.close()
    if disk.is_disk_full(error):
        return disk_full(request, error)
    detail = "No answer is given from old data. Try again in a moment."
    if request.method not in ("GET", "HEAD"):
        detail = "Try again in a moment. If this was a change, look first: it is saved whole or not at all."
    title = "The database can't be reached"
    response = error_response(request, 503, "database_unavailable", title, detail, retry_after=5)
    _log_once(request, response, title, error)
    return response


def disk_full(request: HttpRequest, error: BaseException) -> HttpResponse:
    detail = "Nothing can be saved until the operator makes room on the server. Lookups still work."
    response = error_response(request, 503, "disk_full", disk.TITLE, detail, retry_after=60)
    _log_once(request, response, disk.TITLE, error)
    return response


def _log_once(request: HttpRequest, response: HttpResponse, title: str, error: BaseException) -> None:
    """Logs a 503 with its cause. After `logger.error`, Django would add a line of its own."""
    cause = " ".join(str(error).split())
    log_response("%s: %s", title, cause, response=response, request=request, logger=logger)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    # Django blames the request for a session that it can't save.
    if isinstance(exception, SessionInterrupted) and disk.is_disk_full(exception):
        return disk_full(request, exception)
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return error_response(request, 413, "too_large", "The request is too large", "Send less at a time.")
    detail = "Correct it and send it again."
    if isinstance(exception, DisallowedHost):
        detail = "This host name is not the site's. The operator can add it to WIDTHDESK_ALLOWED_HOSTS."
    if is_api(request):
        return JsonResponse({"request": [f"The request can't be read. {detail}"]}, status=400)
    return error_response(request, 400, "bad_request", "The request can't be read", detail)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not is_api(request):
        return defaults.page_not_found(request, exception)
    title = f"There is no route {quoted(request.path)}"
    return error_response(request, 404, "not_found", title, "The routes are listed at /api/v1/docs/.")


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()
    if isinstance(error, DATABASE_ERRORS):
        return database_unavailable(request, error)
    if error and disk.is_disk_full(error):
        return disk_full(request, error)
    if not is_api(request):
        return defaults.server_error(request)
    return error_response(
        request, 500, "server_error", "Something went wrong", "The error is in the server's log."
    )


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    """The response to a failed CSRF check."""
    if request.path == reverse("sign-in") and _is_signed_in_as_typed(request):
        # The first of two clicks has signed them in, which changes the CSRF token.
        sign_in = LoginView(request=request)
        return HttpResponseRedirect(sign_in.get_success_url())
    # Tells KeptForms to keep what the form held.
    vars(request)["stale_form"] = True
    detail = "Nothing was changed. Go back, reload the page and send it again. Cookies must be allowed."
    return error_response(request, 403, "stale_form", "This form is out of date", detail)


def _is_signed_in_as_typed(request: HttpRequest) -> bool:
    user = request.user
    typed = request.POST.get("username", "").strip().lower()
    return user.is_authenticated and typed in (user.get_username().lower(), user.email.lower())
