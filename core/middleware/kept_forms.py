"""Keeps what a form held while its sender signs in again.

The form comes back to its author alone, and is never sent for them: see `core.forms.base.form_data`.
"""

import secrets
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.utils import timezone
from django_htmx.http import HttpResponseClientRedirect, reselect

from core.forms.author import AUTHOR_FIELD, KEY_FIELD, author_id
from core.forms.base import KeptData
from core.views.errors import Handler

SIGNED_IN_PAGES = ("/desk/", "/account/", "/admin/")
# Each is a row among the sessions, whose key is in the address that signing in leads back to.
PREFIX = "kept-"
KEPT_FOR = timedelta(hours=12)
# The oldest make room.
MOST_KEPT = 100
NOT_YOURS = (
    "That form was filled in under another account, so nothing was sent, and what it held is not shown."
)
NO_PREVIEW = (
    '<p class="notice bad">No preview: your sign-in has ended. Send the form, and what you typed is kept.</p>'
)


class KeptForms:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not request.path.startswith(SIGNED_IN_PAGES):
            return self.get_response(request)
        if request.method == "GET" and "kept" in request.GET and request.user.is_authenticated:
            return self._restore(request)
        response = self.get_response(request)
        signed_out = "next=" in response.get("Location", "") and not request.user.is_authenticated
        if not (signed_out or _is_our_stale_form(request)):
            return response
        from_htmx = "HX-Request" in request.headers
        if request.method != "POST":
            return HttpResponse(status=401) if from_htmx else response
        if request.headers.get("HX-Target") == "preview":
            return reselect(HttpResponse(NO_PREVIEW), "p")
        url = _keep(request)
        response = HttpResponseRedirect(url) if request.user.is_authenticated else redirect_to_login(url)
        return HttpResponseClientRedirect(response["Location"]) if from_htmx else response

    def _restore(self, request: HttpRequest) -> HttpResponseBase:
        query = request.GET.copy()
        key = PREFIX + query.pop("kept")[-1]
        request.GET = query  # type: ignore[assignment]
        request.META["QUERY_STRING"] = query.urlencode()
        kept = SessionStore(key).load() if key.isprintable() else {}
        if kept and kept.get("author") != request.user.pk:
            messages.warning(request, NOT_YOURS)
            return self.get_response(request)
        if "fields" in kept:
            vars(request)["kept_form"] = KeptData.of(kept["fields"])
        if kept and not kept.get("told"):
            again = " Choose the file again." if kept["files"] else ""
            messages.warning(
                request,
                f"Your sign-in had ended, so nothing was sent. Check the form and send it again.{again}",
            )
            _store(key, kept | {"told": True})
        response = self.get_response(request)
        # The route of a button leads on to its page.
        if response.status_code == 302 and kept:
            response["Location"] = _with_key(response["Location"], key)
        return response


def _is_our_stale_form(request: HttpRequest) -> bool:
    """Whether the CSRF check refused a form of our own pages, as it does after a sign-in in another tab."""
    origin = request.headers.get("Origin", "")
    own = (f"{request.scheme}://{request.get_host()}", *settings.CSRF_TRUSTED_ORIGINS)
    return vars(request).get("stale_form", False) and origin in own


def _keep(request: HttpRequest) -> str:
    """Stores the fields of a form whose author is known, and gives the address that shows them again."""
    author = author_id(request)
    fields = {name: values for name, values in request.POST.lists() if _may_be_kept(name)}
    if author is None or not (fields or request.FILES):
        return request.get_full_path()
    key = PREFIX + secrets.token_hex(16)
    _store(key, {"author": author, "fields": fields, "files": bool(request.FILES)})
    newest_first = Session.objects.filter(session_key__startswith=PREFIX).order_by("-expire_date")
    Session.objects.filter(pk__in=list(newest_first.values_list("pk", flat=True)[MOST_KEPT:])).delete()
    return _with_key(request.get_full_path(), key)


def _may_be_kept(name: str) -> bool:
    return "password" not in name and name not in ("csrfmiddlewaretoken", AUTHOR_FIELD, KEY_FIELD)


def _store(key: str, kept: dict[str, object]) -> None:
    data = SessionStore().encode(kept)
    Session(session_key=key, session_data=data, expire_date=timezone.now() + KEPT_FOR).save()


def _with_key(url: str, key: str) -> str:
    separator = "&" if urlsplit(url).query else "?"
    return f"{url}{separator}kept={key.removeprefix(PREFIX)}"
