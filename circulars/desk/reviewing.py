"""A draft's review page, and what can be done from it."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from circulars.desk.uploads import say, uploaded
from circulars.downloads import download
from circulars.drafts.annotate import attach_to_draft, resolve_unread
from circulars.drafts.decide import cancel_draft, publish_draft, reject_draft
from circulars.drafts.originals import original_of
from circulars.drafts.review import review_data
from circulars.editor.reading import Sent
from circulars.layout import comparison_context, document_context, place_in_words
from circulars.models import Draft
from core.access import role_required, signed_in_user
from core.models import Role
from core.refusals import Conflict
from core.values import BadInput

MOST_SOURCE_LINES = 3000


@role_required(Role.CLERK)
@require_safe
def review_page(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=pk)
    review = review_data(draft.data)
    marked = {line for each in draft.unread for line in range(each["line"], each["last_line"] + 1)}
    lines = draft.source.split("\n")
    context: dict[str, Any] = {
        "draft": draft,
        "original": original_of(draft).first(),
        "source": [
            (at, line, at in marked) for at, line in enumerate(lines[:MOST_SOURCE_LINES], 1) if draft.source
        ],
        "lines_left_out": max(0, len(lines) - MOST_SOURCE_LINES),
        **(document_context(review.document) if review.document else {}),
    }
    if draft.pending:
        context |= {
            "mistakes": [
                (place_in_words(path, draft.data), texts) for path, texts in review.mistakes.items()
            ],
            "warnings": [*draft.remarks, *review.warnings()],
            "own": draft.written_by(signed_in_user(request)),
        }
        if review.document and review.baseline:
            context["comparison"] = comparison_context(
                review.baseline, review.document, new_name="This draft"
            )
    return render(request, "circulars/desk/review.html", context)


@role_required(Role.CLERK)
@require_safe
def draft_download(request: HttpRequest, pk: int, form: str) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=pk)
    document = review_data(draft.data).document
    if document is None and form != "original":
        messages.error(request, "The draft has mistakes. Correct them first.")
        return redirect(draft)
    return download(request, form, document, f"Draft {draft.version}, not published", original_of(draft))


@role_required(Role.CLERK)
@require_POST
def act(request: HttpRequest, pk: int, verb: str) -> HttpResponse:
    draft, user, sent = get_object_or_404(Draft, pk=pk), signed_in_user(request), Sent(request.POST)
    version = sent.whole("version").get("version", 0)
    try:
        if verb == "approve":
            circular = publish_draft(user, pk, version)
            messages.success(request, f"{circular.number} is published.")
            return redirect("circular", circular.number)
        if verb == "reject":
            reject_draft(user, pk, sent.text("reason"), version)
        elif verb == "cancel":
            cancel_draft(user, pk, sent.text("reason"))
        elif verb == "resolve":
            typed = {at: sent.text(f"resolution.{at}") for at in range(len(draft.unread))}
            resolve_unread(user, pk, version, {at: text for at, text in typed.items() if text})
        else:
            attach_to_draft(user, pk, version, None if "remove" in request.POST else uploaded(request))
    except (BadInput, Conflict) as refused:
        say(request, refused)
    return redirect(draft)
