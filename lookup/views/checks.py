"""The upload page and a check's own page."""

import secrets
from pathlib import PurePosixPath
from typing import Any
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
from lookup.forms.checks import CheckAgainForm, QuoteUploadForm, ReportForm
from lookup.models import NeedReport, QuoteCheck
from lookup.pages.quoting_time import quoting_time_context
from widthdesk.exceptions import BadInput
from widthdesk.values.exchanges import BUNDLED_EXCHANGE

_KEY_COOKIE = "quote_checks"  # Not in the session, which ends sooner than an upload is kept.
_CHECKS_LISTED = 30
# A whole summary can be megabytes, so the list reads only these of it.
_FIGURES_LISTED = (
    *("quotes", "verdicts", "exchanges"),
    *("required", "below_required", "member_day_count", "shares_not_known", "warnings__0__code"),
)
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
    except Refused as refusal:
        return _upload_page(request, _upload_form(request), str(refusal))
    return _take_upload(request)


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
    file, assigned = form.cleaned_data["file"], form.chosen_assigned()
    try:
        check = actions.submit(sender, file, form.options, form.chosen_format(), assigned=assigned)
    except Refused as refusal:
        return _upload_page(request, form, str(refusal))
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
    return QuoteUploadForm(
        *data, book=rulebook_of(request), sender=_sender(request), report=request.GET.get("report")
    )


def _upload_page(request: HttpRequest, form: QuoteUploadForm, refusal: str = "") -> HttpResponse:
    sender = _sender(request)
    figures = (f"summary__{name}" for name in _FIGURES_LISTED)
    checks = sender.checks().values("id", "name", "size", "state", "created_at", "options__report", *figures)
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
    return render(request, "lookup/checks/upload.html", context, status=_status(form, refusal))


def _status(form: ReportForm, refusal: str) -> int:
    if refusal:
        return 413
    return 400 if form.errors else 200


@served(file_by_sender=True)
@never_cache
@csrf_exempt  # As for `upload`, since checking again can bring a file of assigned series.
@require_http_methods(["GET", "HEAD", "POST"])
def show(request: HttpRequest, check_id: UUID) -> HttpResponseBase:
    check = _sender(request).check(check_id)
    if request.headers.get("HX-Request") and request.method != "POST":
        if check.finished:
            return HttpResponse(headers={"HX-Refresh": "true"})
        return render(request, "lookup/checks/progress.html", {"check": check})
    choose_exchange(request, rulebook_of_check(check, current_rulebook()))
    try:
        _sender(request).require_room(request.META.get("CONTENT_LENGTH") or "")
    except Refused as refusal:
        return _check_page(request, check, CheckAgainForm(check, book=rulebook_of(request)), str(refusal))
    return _show_or_check_again(request, check)


@csrf_protect
@count_once
def _show_or_check_again(request: HttpRequest, check: QuoteCheck) -> HttpResponse:
    book = rulebook_of(request)
    if request.method != "POST":
        return _check_page(request, check, CheckAgainForm(check, book=book, report=request.GET.get("report")))
    form = CheckAgainForm(check, request.POST, request.FILES, book=book)
    if not form.is_valid():
        return _check_page(request, check, form)
    try:
        actions.check_again(
            check, form.options, form.chosen_format(), form.chosen_assigned(), form.drops_assigned()
        )
    except Refused as refusal:
        return _check_page(request, check, form, str(refusal))
    except Conflict as conflict:
        messages.warning(request, str(conflict))
    return redirect("quote-check", check.id)


def _check_page(
    request: HttpRequest, check: QuoteCheck, form: CheckAgainForm, refusal: str = ""
) -> HttpResponse:
    book, summary = rulebook_of(request), check.summary
    context: dict[str, Any] = {"check": check, "summary": summary, "form": form, "refusal": refusal}
    if summary:
        reports = NeedReport.objects.filter(upload=check.id, run=check.run)
        context["attached"] = set(reports.values_list("grant_id", flat=True))
        rules_changed = not summary["known_at"] and summary["revision"] != book.revision
        context["rules_changed"] = rules_changed
        # A link has to explain the verdict as it was made, whatever has been recorded since.
        context["links_known_at"] = summary["checked_at"] if rules_changed else summary["known_at"]
        if check.is_quoting_time:
            context |= quoting_time_context(summary, request.GET, context["links_known_at"])
    return render(request, "lookup/checks/check.html", context, status=_status(form, refusal))


@never_cache
@require_safe
def download(request: HttpRequest, check_id: UUID) -> FileResponse:
    return result_response(_sender(request).check(check_id))


def result_response(check: QuoteCheck) -> FileResponse:
    """A check's result, as a download that is named after the upload."""
    stem = PurePosixPath(check.name.removesuffix(".gz")).stem
    kind = "quoting-time" if check.is_quoting_time else "checked"
    ending = check.result_format
    if check.state != check.State.DONE or not check.result_path.exists():
        raise Http404("This check has no result.")
    response = FileResponse(
        check.result_path.open("rb"),
        as_attachment=True,
        filename=f"{stem}-{kind}.{ending}",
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
