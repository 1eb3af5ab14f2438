"""Makes a form's submission count once, however often a double click, a reload or Back sends it.

`{% csrf_token %}` gives each form a random key. The same key with the same fields and files is the same
submission: its first copy runs the view, and the others wait for that answer and get it too.
"""

import base64
import hashlib
import json
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from http.cookies import SimpleCookie
from typing import Any

from cryptography.fernet import Fernet
from django.contrib import messages
from django.contrib.sessions.models import Session
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.decorators import decorator_from_middleware
from django.utils.deprecation import MiddlewareMixin

from core.forms.author import KEY_FIELD
from core.models import AuditEntry
from core.views.errors import DATABASE_ERRORS, error_response

# Each is a row among the sessions, so it expires as they do and is in no backup.
PREFIX = "sent-"
KEPT_FOR = timedelta(hours=12)
# A first copy with no answer by then has died with its process.
GIVEN_UP_AFTER = timedelta(minutes=10)
LONGEST_WAIT_SECONDS = 30


class Submission:
    """The row that holds a submission's answer.

    An answer may show a secret, so it is encrypted by the submission itself, which is not stored.
    """

    def __init__(self, request: HttpRequest) -> None:
        digest = salted_hmac(__name__, _content(request), algorithm="sha512").digest()
        self.id = PREFIX + digest[:16].hex()
        self.row = Session.objects.filter(pk=self.id)
        self.cipher = Fernet(base64.urlsafe_b64encode(digest[32:]))
        self.user_id = request.user.pk
        self.last_audited = _last_audited(request)

    def claim(self) -> bool:
        """Makes this the first copy, unless there is one."""
        now = timezone.now()
        Session.objects.filter(pk__startswith=PREFIX, expire_date__lt=now).delete()
        try:
            with transaction.atomic():
                Session.objects.create(pk=self.id, session_data="", expire_date=now + GIVEN_UP_AFTER)
        except IntegrityError:
            return False
        return True

    def keep(self, answer: dict[str, Any]) -> None:
        sealed = self.cipher.encrypt(json.dumps(answer).encode()).decode()
        self.row.update(session_data=sealed, expire_date=timezone.now() + KEPT_FOR)

    def answer(self) -> dict[str, Any] | None:
        sealed = self.row.values_list("session_data", flat=True).first()
        return json.loads(self.cipher.decrypt(sealed)) if sealed else None


class CountOnce(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        # A view that puts off the CSRF check doesn't want its body read yet. It uses `count_once`.
        if request.method != "POST" or getattr(view, "csrf_exempt", False):
            return None
        if not request.POST.get(KEY_FIELD) or request.headers.get("HX-Target") == "preview":
            return None
        submission = Submission(request)
        deadline = time.monotonic() + LONGEST_WAIT_SECONDS
        while not submission.claim():
            answer = submission.answer()
            if answer:
                return _repeat(request, answer)
            if time.monotonic() > deadline:
                detail = "Reload this page in a moment to see how it went. It won't be done twice."
                return error_response(request, 409, "under_way", "This form is still being worked on", detail)
            time.sleep(0.1)
        vars(request)["submission"] = submission
        return None

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        submission = vars(request).pop("submission", None)
        if submission is None:
            return response
        # The view's own answer matters more than our note of it.
        with suppress(*DATABASE_ERRORS):
            if isinstance(response, HttpResponse) and _took_effect(request, response, submission):
                submission.keep(_describe(request, response))
            else:
                submission.row.delete()
        return response


def count_once(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Does the middleware's work for a view that is `csrf_exempt`. It goes inside `csrf_protect`."""
    decorator: Any = decorator_from_middleware(CountOnce)
    return decorator(view)


def _content(request: HttpRequest) -> str:
    """All that tells one submission from another."""
    fields = [(name, values) for name, values in request.POST.lists() if name != "csrfmiddlewaretoken"]
    files = []
    for name in request.FILES:
        for file in request.FILES.getlist(name):
            digest = hashlib.sha256()
            for chunk in file.chunks():
                digest.update(chunk)
            file.seek(0)
            files.append((name, file.name, digest.hexdigest()))
    return json.dumps([request.get_full_path(), sorted(fields), files])


def _last_audited(request: HttpRequest) -> int | None:
    if not request.user.is_authenticated:
        return None
    return AuditEntry.objects.filter(user=request.user.pk).order_by("id").values_list("id", flat=True).last()


def _is_redirect(response: HttpResponse) -> bool:
    return "Location" in response or "HX-Redirect" in response


def _took_effect(request: HttpRequest, response: HttpResponse, submission: Submission) -> bool:
    """Whether the view did its work. A form with errors, a preview, or signing in or out may run again."""
    if request.user.pk != submission.user_id or response.status_code >= 400:
        return False
    if _is_redirect(response):
        return request.user.is_authenticated or "next=" not in response.get("Location", "")
    return _last_audited(request) != submission.last_audited


def _describe(request: HttpRequest, response: HttpResponse) -> dict[str, Any]:
    return {
        "user": request.user.pk,
        "status": response.status_code,
        "headers": dict(response.headers),
        "cookies": [cookie.OutputString() for cookie in response.cookies.values()],
        "content": base64.b64encode(response.content).decode(),
        "messages": _waiting_messages(request) if _is_redirect(response) else [],
    }


def _repeat(request: HttpRequest, answer: dict[str, Any]) -> HttpResponse | None:
    """The first copy's answer again, or None if it was someone else's."""
    headers = answer["headers"]
    content = base64.b64decode(answer["content"])
    response = HttpResponse(content, status=answer["status"], headers=headers)
    if "Location" in headers:
        response = HttpResponseRedirect(headers["Location"], status=answer["status"], headers=headers)
    # A change of password ends the session that its second copy comes with. A redirect shows no secret.
    lost_session = not request.user.is_authenticated and _is_redirect(response)
    if answer["user"] != request.user.pk and not lost_session:
        return None
    for cookie in answer["cookies"]:
        response.cookies.update(SimpleCookie(cookie))
    waiting = _waiting_messages(request)
    for level, text in answer["messages"]:
        if (level, text) not in waiting:
            messages.add_message(request, level, text)
    return response


def _waiting_messages(request: HttpRequest) -> list[tuple[int, str]]:
    """The messages that the next page will show. They stay waiting."""
    storage: Any = messages.get_messages(request)
    waiting = [(message.level, str(message)) for message in storage]
    storage.used = False
    return waiting
