"""The upload page and a check's own page."""

import secrets
from pathlib import PurePosixPath
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from core.exceptions import Conflict
from core.exchanges import choose_exchange, exchange_url, offered_exchanges, rulebook_of
from core.middleware.submissions import count_once
from core.models import Role, User
from core.permissions import role_required, signed_in_user
from core.rulebooks import current_rulebook
from core.serving import served
from core.views.downloads import XLSX_TYPE
from lookup import actions
from lookup.checks.exchanges import rulebook_of_check
from lookup.checks.senders import Refused, Sender, unpacked_limit
from lookup.forms.checks import CheckAgainForm, QuoteUploadForm
from lookup.models import NeedReport, QuoteCheck
from widthdesk.exceptions import BadInput
from widthdesk.values.exchanges import BUNDLED_EXCHANGE

_KEY_COOKIE = "quote_checks"  # Not in the session, which ends sooner than an upload is kept.
_CHECKS_LISTED = 30
_COUNTS = ("summary__quotes", "summary__verdicts", "summary__exchanges")
RESULT_TYPES = {
    "csv": "text/csv",
    "xlsx": XLSX_TYPE,
    "parquet": "application/vnd.apache.parquet",
}


def _sender(request: HttpRequest) -> Sender:
    user = request.user if isinstance(request.user, User) else None
    return Sender(user, request.COOKIES.get(_KEY_COOKIE, ""))


@served(file_by_sender=True)
@never_cache
@csrf_exempt  # Only until the size is known: the CSRF check reads the whole body.
@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest) -> HttpResponseBase:
    try:
        _sender(request).require_room(request.META.get("CONTENT_LENGTH") or "")
        return _take_upload(request)
    except Refused as refusal:
        return _upload_page(request, _upload_form(request), str(refusal))


@csrf_protect
@count_once
def _take_upload(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return _upload_page(request, _upload_form(request))
    form = _upload_form(request, request.POST, request.FILES)
    if not form.is_valid():
        return _upload_page(request, form)
    sender = _sender(request)
    sender = Sender(sender.user, sender.key or secrets.token_urlsafe(32))
    check = actions.submit(sender, form.cleaned_data["file"], form.options, form.chosen_format())
    response = redirect("quote-check", check.id)
    if sender.user is None:
        response.set_cookie(
            _KEY_COOKIE,
            sender.key,
            expires=check.removed_at,
            httponly=True,
            samesite="Lax",
            secure=settings.SESSION_COOKIE_SECURE,
        )
    return response


def _upload_form(request: HttpRequest, *data: object) -> QuoteUploadForm:
    sender = _sender(request)
    return QuoteUploadForm(
        *data, book=rulebook_of(request), max_bytes=sender.max_bytes, too_large=sender.too_large
    )


def _upload_page(request: HttpRequest, form: QuoteUploadForm, refusal: str = "") -> HttpResponse:
    sender = _sender(request)
    checks = sender.checks().values("id", "name", "size", "state", "created_at", *_COUNTS)
    context = {
        "form": form,
        "refusal": refusal,
        "max_bytes": sender.max_bytes,
        "max_unpacked": unpacked_limit(sender.user),
        "max_signed_in": settings.WIDTHDESK_UPLOAD_BYTES,
        "days": settings.WIDTHDESK_UPLOAD_DAYS,
        "offers_bundled": BUNDLED_EXCHANGE in offered_exchanges(rulebook_of(request)),
        "checks": checks[:_CHECKS_LISTED],
    }
    if refusal:
        status = 413
    elif form.errors:
        status = 400
    else:
        status = 200
    return render(request, "lookup/checks/upload.html", context, status=status)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def show(request: HttpRequest, check_id: UUID) -> HttpResponse:
    check = _sender(request).check(check_id)
    if request.headers.get("HX-Request"):
        if check.finished:
            return HttpResponse(headers={"HX-Refresh": "true"})
        return render(request, "lookup/checks/progress.html", {"check": check})
    book = rulebook_of_check(check, current_rulebook())
    choose_exchange(request, book)
    form = CheckAgainForm(check, request.POST if request.method == "POST" else None, book=book)
    if form.is_valid():
        try:
            actions.check_again(check, form.options, form.chosen_format())
        except Conflict as conflict:
            messages.warning(request, str(conflict))
        return redirect("quote-check", check.id)
    context = {"check": check, "summary": check.summary, "form": form}
    if check.summary:
        reports = NeedReport.objects.filter(upload=check.id, run=check.run)
        context["attached"] = set(reports.values_list("grant_id", flat=True))
        context["rules_changed"] = (
            not check.summary["known_at"] and check.summary["revision"] != book.revision
        )
    return render(request, "lookup/checks/check.html", context, status=400 if form.errors else 200)


@never_cache
@require_safe
def download(request: HttpRequest, check_id: UUID) -> FileResponse:
    return result_response(_sender(request).check(check_id))


def result_response(check: QuoteCheck) -> FileResponse:
    """A check's result, as a download that is named after the upload."""
    stem = PurePosixPath(check.name.removesuffix(".gz")).stem
    ending = check.result_format
    if check.state != check.State.DONE or not check.result_path.exists():
        raise Http404("This check has no result.")
    response = FileResponse(
        check.result_path.open("rb"),
        as_attachment=True,
        filename=f"{stem}-checked.{ending}",
        content_type=RESULT_TYPES[ending],
        headers={"Cache-Control": "no-store"},
    )
    response.block_size = 2**20
    return response


@require_POST
def remove(request: HttpRequest, check_id: UUID) -> HttpResponse:
    check = _sender(request).check(check_id)
    actions.remove(check)
    messages.success(request, f"{check.name} and its result are removed.")
    book = rulebook_of_check(check, current_rulebook())
    return redirect(exchange_url("check-quotes", book.exchange.code))


@role_required(Role.CLERK)
@require_POST
def attach(request: HttpRequest, check_id: UUID, run: int, grant_id: int) -> HttpResponse:
    try:
        actions.attach_report(signed_in_user(request), _sender(request).check(check_id), grant_id, run)
        messages.success(request, f"The report is attached to grant {grant_id}.")
    except (BadInput, Conflict) as refusal:
        messages.error(request, str(refusal))
    return redirect("quote-check", check_id)
