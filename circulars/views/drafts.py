"""The desk's pages of drafts, but for the editor and the review."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from circulars.actions.drafts import attach_to_circular, attach_to_draft, resolve_unread
from circulars.actions.importing import add_unknown_classes
from circulars.editor.form_data import FormData
from circulars.forms.drafts import read_upload
from circulars.models import Draft
from circulars.originals import Upload, original_of
from circulars.published import chain_links, find_circular, listed_day_links, notices_on
from circulars.restatements import draft_is_restatement
from circulars.review import review_data
from circulars.turns import with_arrivals
from circulars.views.downloads import download, imprint_of
from circulars.workflow import DRAFTS
from core.exceptions import Conflict, in_a_sentence
from core.exchanges import choose_exchange, rulebook_of
from core.models import Role
from core.models.proposals import PENDING
from core.permissions import role_required, signed_in_user
from core.serving import Lane, served
from core.views.decisions import review as review_page
from widthdesk.documents.parts import CHAIN_NAMES
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import MAX_FILE_BYTES

LATEST_NOTICES = 5
DRAFTS_A_PAGE = 20


@role_required(Role.CLERK)
@require_safe
def circulars_page(request: HttpRequest) -> HttpResponse:
    book = rulebook_of(request)
    drafts = Draft.objects.select_related("created_by", "decided_by").defer("source").order_by("-pk")
    decided = drafts.exclude(status=PENDING).defer("data")
    page = Paginator(decided, DRAFTS_A_PAGE).get_page(request.GET.get("page"))
    code = book.exchange.code
    listed_days = listed_day_links(code)
    chains = []
    for chain, links in chain_links(code).items():
        own_listed_days = [link for link in listed_days if link.circular and link.circular.chain == chain]
        chains.append((chain, CHAIN_NAMES[chain], links + own_listed_days))
    notices = notices_on(code)
    pending = with_arrivals(drafts.filter(status=PENDING))
    context = {
        "pending": [(draft, book.on(draft.exchange).clock.zone) for draft in pending],
        "page": page,
        "decided": [(draft, book.on(draft.exchange).clock.zone) for draft in page],
        "chains": chains,
        "notices": notices[:LATEST_NOTICES],
        "notice_count": len(notices),
    }
    return render(request, "circulars/desk/index.html", context)


@role_required(Role.CLERK)
def add_classes(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=pk)
    if request.method == "POST":
        try:
            plan = add_unknown_classes(signed_in_user(request), draft)
            messages.success(request, plan.report)
        except BadInput as bad:
            messages.error(request, in_a_sentence(bad))
    return redirect(draft)


def _new_original(request: HttpRequest) -> Upload | None:
    """The uploaded file, or None if the Remove button was pressed. Raises BadInput."""
    return None if "remove" in request.POST else read_upload(request.FILES.get("file"))


def _resolutions(draft: Draft, request: HttpRequest) -> tuple[dict[int, object], list[int]]:
    """What was typed for each passage, and which are ticked as changing nothing. Those need no words."""
    sent = FormData(request.POST)
    resolutions: dict[int, object] = {}
    harmless = []
    for index in range(len(draft.unread)):
        text = sent.text(f"resolution.{index}")
        if f"changes_nothing.{index}" in request.POST:
            harmless.append(index)
            text = text or "It changes nothing."
        if text:
            resolutions[index] = text
    return resolutions, harmless


@served(file_bytes=MAX_FILE_BYTES)
@role_required(Role.CLERK)
def revise(request: HttpRequest, pk: int, verb: str) -> HttpResponse:
    """Resolves a draft's unread passages, or attaches its original."""
    draft = get_object_or_404(Draft, pk=pk)
    if request.method != "POST":
        # Signing in again comes back here with a GET.
        return redirect(draft)
    user = signed_in_user(request)
    version = FormData(request.POST).whole("version").get("version", 0)
    try:
        if verb == "resolve":
            resolve_unread(user, pk, version, *_resolutions(draft, request))
        else:
            attach_to_draft(user, pk, version, _new_original(request))
    except (BadInput, Conflict) as error:
        if verb == "resolve":
            # The page is drawn at once, with what was typed.
            status = 409 if isinstance(error, Conflict) else 400
            return review_page(request, DRAFTS, pk, error=in_a_sentence(error), status=status)
        messages.error(request, in_a_sentence(error))
    return redirect(draft)


@served(file_bytes=MAX_FILE_BYTES)
@role_required(Role.CLERK)
def attach_original(request: HttpRequest, number: str) -> HttpResponse:
    circular = find_circular(rulebook_of(request).exchange.code, number)
    if circular is None:
        raise Http404
    if request.method == "POST":
        try:
            attach_to_circular(signed_in_user(request), circular, _new_original(request))
        except BadInput as bad:
            messages.error(request, in_a_sentence(bad))
    return redirect(circular)


@served(reads=Lane.HEAVY)
@role_required(Role.CLERK)
@require_safe
def draft_download(request: HttpRequest, pk: int, form: str) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=pk)
    review = review_data(draft.data)
    document = review.document
    if document is None and form != "original":
        messages.error(request, "The draft has mistakes. Correct them first.")
        return redirect(draft)
    choose_exchange(request, rulebook_of(request).on(draft.exchange))
    imprint = imprint_of(f"Draft {draft.version}, not published", draft_is_restatement(draft))
    list_changes = DRAFTS.list_changes(draft, review)
    return download(request, form, document, imprint, originals=original_of(draft), list_changes=list_changes)
