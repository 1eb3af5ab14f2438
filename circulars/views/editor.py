"""The grid editor's pages: a new circular, a missing link, a correction, a draft or its copy."""

from contextlib import suppress

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django_htmx.http import HttpResponseClientRedirect

from circulars.actions.drafts import pending_draft
from circulars.editor.buttons import press
from circulars.editor.fields import Drawing
from circulars.editor.form_data import FormData, read_editor
from circulars.editor.saving import Base, Subject
from circulars.models import Draft
from circulars.published import published_documents
from circulars.review import review_data, unannounced
from core.exceptions import Conflict
from core.exchanges import choose_exchange, coverable_exchanges, offered_exchanges, on_exchanges, rulebook_of
from core.forms.base import form_data
from core.models import Role
from core.models.proposals import APPROVED
from core.permissions import role_required, signed_in_user
from core.rulebooks import current_rulebook
from widthdesk.documents.carry_over import last_standing, missing_link, next_circular
from widthdesk.documents.chain import early_starts
from widthdesk.documents.parts import BANDS, CHAIN_NAMES, NOTICES, WIDTHS, PrintedRelief
from widthdesk.documents.printing.wording import relief_period
from widthdesk.documents.read import tidy_number
from widthdesk.documents.write import Data, document_to_data
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.dates import parse_date


@role_required(Role.CLERK)
def new_circular(request: HttpRequest) -> HttpResponse:
    book = rulebook_of(request)
    chain = request.GET.get("chain", WIDTHS)
    published = published_documents(book.exchange.code)
    start = None
    if "missing" in request.GET:
        start = missing_link(published, tidy_number(request.GET["missing"]))
    elif chain in CHAIN_NAMES:
        today = book.clock.day_of(timezone.now())
        start = next_circular(published, chain, today, listed_days=request.GET.get("days") == "1")
        if chain != NOTICES and "days" not in start:
            # From today it would change answers that were given this morning.
            start["effective"] = str(book.calendar.next_trading_day(today))
    if start is None:
        raise Http404
    title = "New notice" if start["chain"] == NOTICES else "New circular"
    if "days" in start:
        title += " for listed days"
    return _editor(request, title, start, Subject(book.exchange.code))


@role_required(Role.CLERK)
def correct_circular(request: HttpRequest, number: str) -> HttpResponse:
    published = published_documents(rulebook_of(request).exchange.code)
    number = tidy_number(number)
    if number not in published:
        raise Http404
    document = published[number]
    if form_data(request) is None:
        draft = pending_draft(document.exchange, number)
        if draft:
            messages.warning(request, f"{number} already has a pending correction. This is it.")
            return redirect(draft)
    return _editor(
        request, f"Correct {number}", document_to_data(document), Subject(document.exchange, corrected=number)
    )


@role_required(Role.CLERK)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    """Edits a pending draft. One that was turned down is saved as a new draft."""
    draft = get_object_or_404(Draft, pk=pk)
    if form_data(request) is None and draft.status == APPROVED:
        return redirect(draft)
    choose_exchange(request, current_rulebook(draft.exchange))
    title = str(draft) if draft.pending else f"{draft}, as a new draft"
    return _editor(request, title, draft.data, Subject(draft.exchange, draft))


def _editor(request: HttpRequest, title: str, data: Data, subject: Subject) -> HttpResponse:
    """Draws the editor, starting from `data`. If its form was sent, does what the pressed button asks."""
    book = rulebook_of(request)
    exchange, draft = subject.exchange, subject.draft
    chain = data["chain"]
    seen = subject.opened_on()
    is_first = not (chain == NOTICES or "days" in data or last_standing(published_documents(exchange), chain))
    offered_issued = _offered_issued(data, draft) if is_first and not subject.corrected else ""
    button = ""
    refusal = ""
    mistakes: dict[str, list[str]] = {}
    # What was typed for a button that failed, to be shown again.
    refused = FormData(QueryDict())

    fields = form_data(request)
    if fields is not None:
        sent = FormData(fields).dated()
        seen = Base.parse(sent.text("version"), draft)
        # A form that was kept through a sign-in comes back with a GET, and is only checked.
        if request.method == "POST":
            button = sent.text("button")
            if "keep_mine" in fields:
                button, seen = "save", Base.parse(sent.text("keep_mine"), draft)
        needs_days = not draft and data.get("days") == []
        data = read_editor(fields, data, mistakes) | {"exchange": exchange}
        offered_issued = _follow_effective(data, sent.text("offered_issued"))
        if needs_days and not data.get("days"):
            data["days"] = []
            mistakes["days"] = ["List the days on which it holds, one a line."]
        try:
            press(button, data, sent)
        except BadInput as bad:
            mistakes |= bad.errors
            refused = sent

    current = subject.current(data)
    conflict = subject.conflict(data, seen, current)
    if button == "save" and not (mistakes or conflict):
        try:
            return _go_to(request, subject.save(signed_in_user(request), data, current))
        except BadInput as bad:
            mistakes = bad.errors
        except Conflict:
            refusal = "Someone changed it at this very moment. Save again to see how."

    review = None
    if fields is not None or draft:
        # Without its days it would be read as a standing circular, and be told to have a default column.
        review = None if data.get("days") == [] else review_data(data)
        found = review.mistakes if review else {}
        mistakes = found | _number_mistakes(data, subject) | mistakes
    context = {
        "conflict": conflict,
        "refusal": refusal,
        "not_saved": button == "save",
        "title": title,
        "draft": draft,
        "corrects": subject.corrected or (draft and draft.corrects),
        "keeps_number": bool(subject.corrected),
        "version": str(seen),
        "chain": chain,
        "chain_name": CHAIN_NAMES[chain],
        "noun": "notice" if chain == NOTICES else "circular",
        "names_exchange": on_exchanges([exchange]) or len(offered_exchanges(book)) > 1,
        "listed_days": "days" in data,
        "early_starts": early_starts(review.document) if review and review.document else [],
        "is_first": is_first and not draft,
        "editor": Drawing(data, mistakes, refused, coverable_exchanges(book), offered_issued),
        "mistake_count": sum(map(len, mistakes.values())),
        "checked": button == "check",
        "unsaved": fields is not None,
        "offered": [(relief, relief_period(relief, book.calendar)) for relief in _attachable(data, exchange)],
    }
    return render(request, "circulars/editor/page.html", context)


def _offered_issued(data: Data, draft: Draft | None) -> str:
    """A first table's issue date, if it is still the day on which the editor was first opened."""
    if draft and (draft.source or draft.corrects):
        return ""
    begun = str(timezone.localdate(draft.created_at if draft else None))
    return begun if data.get("issued") == begun else ""


def _follow_effective(data: Data, offered_issued: str) -> str:
    """Moves an issue date that nobody chose back to an earlier effective date. Gives the date now offered."""
    if not offered_issued or data["issued"] != offered_issued:
        return ""
    with suppress(BadValue):
        data["issued"] = str(min(parse_date(data["effective"]), timezone.localdate()))
    return data["issued"]


def _go_to(request: HttpRequest, draft: Draft) -> HttpResponse:
    if "HX-Request" in request.headers:
        return HttpResponseClientRedirect(draft.get_absolute_url())
    return redirect(draft)


def _attachable(data: Data, exchange: str) -> list[PrintedRelief]:
    """The desk's grants that this document could announce, and doesn't yet."""
    if "days" in data:
        return []
    attached = {relief.get("grant") for relief in data.get("relief", [])}
    offered = [relief for relief in unannounced(exchange) if relief.grant not in attached]
    if data["chain"] == BANDS:
        # A circular of bands can't print relief of widths.
        return [relief for relief in offered if not any(term.phases for term in relief.terms)]
    return offered


def _number_mistakes(data: Data, subject: Subject) -> dict[str, list[str]]:
    try:
        subject.check_number(data)
    except BadInput as bad:
        return bad.errors
    return {}
