"""The Import page, and the log of what has arrived."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from circulars.actions.receiving import overrule_to_draft, overrule_to_unrelated
from circulars.forms.arrivals import ArrivalSearchForm
from circulars.forms.drafts import CircularImportForm
from circulars.models import Arrival
from circulars.originals import Upload
from core.exceptions import Conflict, in_a_sentence
from core.exchanges import named_exchange, rulebook_of
from core.models import Role
from core.permissions import role_required, signed_in_user
from core.serving import served
from widthdesk.exceptions import BadInput
from widthdesk.mail.limits import MAX_MAIL_BYTES
from widthdesk.mail.read import is_mail

ARRIVALS_A_PAGE = 50


@served(file_bytes=MAX_MAIL_BYTES)
@role_required(Role.CLERK)
def import_page(request: HttpRequest) -> HttpResponse:
    code = rulebook_of(request).exchange.code
    form = CircularImportForm.of(request, exchange=code if named_exchange(request) == code else "")
    imported = form.attempt(lambda: form.import_as(signed_in_user(request)))
    if not imported:
        status = 400 if form.errors else 200
        return render(request, "circulars/desk/import.html", {"form": form}, status=status)
    arrivals, plan = imported
    if plan:
        messages.success(request, plan.report)
    if len(arrivals) > 1:
        messages.success(request, f"The mail has {len(arrivals)} notices. They are at the top of the log.")
        return redirect("desk-arrivals")
    arrival = arrivals[0]
    if not arrival.raised_work:
        messages.info(request, f"No new draft was made. {arrival.reason}")
    return redirect(arrival.draft if arrival.draft and arrival.draft.pending else arrival)


@role_required(Role.CLERK)
@require_safe
def log_page(request: HttpRequest) -> HttpResponse:
    form = ArrivalSearchForm(request.GET)
    arrivals = Arrival.objects.none().order_by("pk")
    if form.is_valid():
        arrivals = Arrival.objects.search(form.cleaned_data["q"], form.cleaned_data["outcome"])
    page = Paginator(arrivals, ARRIVALS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "circulars/arrivals/log.html", {"form": form, "page": page})


@role_required(Role.CLERK)
@require_safe
def arrival_page(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "circulars/arrivals/arrival.html", {"arrival": get_object_or_404(Arrival, pk=pk)})


@role_required(Role.CLERK)
@require_safe
def download(request: HttpRequest, pk: int) -> HttpResponse:
    """The kept file, under an ending that no browser opens as a page."""
    content = bytes(get_object_or_404(Arrival, pk=pk).file.content)
    name = f"received-{pk}.eml" if is_mail(content) else Upload(f"received-{pk}", content).safe_name
    headers = {"Content-Disposition": content_disposition_header(as_attachment=True, filename=name)}
    return HttpResponse(content, "application/octet-stream", headers=headers)


@role_required(Role.CLERK)
def overrule(request: HttpRequest, pk: int) -> HttpResponse:
    arrival = get_object_or_404(Arrival, pk=pk)
    # Signing in again comes back here with a GET, which has no `to`.
    to = request.POST.get("to")
    try:
        if to == "draft":
            return redirect(overrule_to_draft(signed_in_user(request), pk)[0].draft or arrival)
        if to == "unrelated":
            overrule_to_unrelated(signed_in_user(request), pk)
            messages.success(request, "It is marked as unrelated, and its draft is discarded.")
    except (BadInput, Conflict) as error:
        messages.error(request, in_a_sentence(error))
    return redirect(arrival)
