"""The grid editor's pages: a new circular, a missing link, a correction, or a pending draft."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django_htmx.http import HttpResponseClientRedirect

from circulars.actions.drafts import create_draft, edit_draft, free_number, pending_draft
from circulars.editor.buttons import press
from circulars.editor.fields import Drawing
from circulars.editor.form_data import FormData, read_editor
from circulars.models import Draft
from circulars.published import published_documents
from circulars.review import review_data, unannounced
from core.exceptions import Conflict
from core.exchanges import choose_exchange, offered_exchanges, on_exchanges, rulebook_of
from core.forms.base import form_data
from core.models import Role
from core.permissions import role_required, signed_in_user
from core.rulebooks import current_rulebook
from widthdesk.documents.carry_over import last_standing, missing_link, next_circular
from widthdesk.documents.chain import Published
from widthdesk.documents.parts import BANDS, CHAIN_NAMES, NOTICES, WIDTHS, PrintedRelief
from widthdesk.documents.printing.wording import relief_period
from widthdesk.documents.read import tidy_number
from widthdesk.documents.write import Data, document_to_data
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput


@role_required(Role.CLERK)
def new_circular(request: HttpRequest) -> HttpResponse:
    book, chain = rulebook_of(request), request.GET.get("chain", WIDTHS)
    published, start = published_documents(book.exchange.code), None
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
    return _editor(request, title + " for listed days" * ("days" in start), start, published)


@role_required(Role.CLERK)
def correct_circular(request: HttpRequest, number: str) -> HttpResponse:
    published, number = published_documents(rulebook_of(request).exchange.code), tidy_number(number)
    if number not in published:
        raise Http404
    if form_data(request) is None and (draft := pending_draft(published[number].exchange, number)):
        messages.warning(request, f"{number} already has a pending correction. This is it.")
        return redirect(draft)
    return _editor(
        request, f"Correct {number}", document_to_data(published[number]), published, correction=True
    )


@role_required(Role.CLERK)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=pk)
    if form_data(request) is None and not draft.pending:
        return redirect(draft)
    choose_exchange(request, current_rulebook(draft.exchange))
    return _editor(request, str(draft), draft.data, published_documents(draft.exchange), draft)


def _editor(
    request: HttpRequest,
    title: str,
    data: Data,
    published: Published,
    draft: Draft | None = None,
    correction: bool = False,
) -> HttpResponse:
    fields, chain, book = form_data(request), data["chain"], rulebook_of(request)
    sent = FormData(fields or QueryDict())
    # What was kept through a sign-in is only checked.
    button = sent.text("button") if request.method == "POST" else ""
    exchange, needs_days = book.exchange.code, not draft and data.get("days") == []
    refused = FormData(QueryDict())
    latest = draft.version if draft else None
    version = sent.whole("version").get("version", 0) if fields is not None else latest
    context: dict[str, Any] = {}
    mistakes: dict[str, list[str]] = {}
    if fields is not None:
        data, user = read_editor(fields, data) | {"exchange": exchange}, signed_in_user(request)
        if needs_days and not data.setdefault("days", []):
            mistakes = {"days": ["List the days on which it holds, one a line."]}
        try:
            press(button, data, sent)
        except BadInput as bad:
            mistakes, refused = mistakes | bad.errors, sent
        try:
            if button == "save" and not mistakes:
                saved = (
                    edit_draft(user, draft.pk, data, version)
                    if draft
                    else create_draft(user, data, correction)
                )
                live = "HX-Request" in request.headers
                return HttpResponseClientRedirect(saved.get_absolute_url()) if live else redirect(saved)
        except BadInput as bad:
            mistakes = bad.errors
        except Conflict as conflict:
            # What was typed stays on the page; saving it again is then a knowing choice.
            context["conflict"], version = str(conflict), latest
    if fields is not None or draft:
        # Without its days it would be read as a standing circular, and be told to have a default column.
        found = {} if data.get("days") == [] else review_data(data).mistakes
        mistakes = found | _number_mistakes(data, draft, correction) | mistakes
    context |= {
        "title": title,
        "draft": draft,
        "version": version,
        "chain": chain,
        "chain_name": CHAIN_NAMES[chain],
        "noun": "notice" if chain == NOTICES else "circular",
        "names_exchange": on_exchanges([exchange]) or len(offered_exchanges(book)) > 1,
        "listed_days": "days" in data,
        "is_first": not (draft or chain == NOTICES or "days" in data or last_standing(published, chain)),
        "editor": Drawing(data, mistakes, refused, _coverable(book)),
        "mistake_count": sum(map(len, mistakes.values())),
        "checked": button == "check",
        "unsaved": fields is not None,
        "offered": [(relief, relief_period(relief)) for relief in _attachable(data, exchange)],
    }
    return render(request, "circulars/editor/page.html", context)


def _coverable(book: Rulebook) -> list[str]:
    """The exchanges that relief can cover together with this one, which comes first."""
    own = book.exchange
    return [own.code, *(e.code for e in offered_exchanges(book) if e != own and e.time_zone == own.time_zone)]


def _attachable(data: Data, exchange: str) -> list[PrintedRelief]:
    """The desk's grants that this document could announce, and doesn't yet."""
    attached = {relief.get("grant") for relief in data.get("relief", [])}
    return [
        relief
        for relief in ([] if "days" in data else unannounced(exchange))
        if relief.grant not in attached
        and not (data["chain"] == BANDS and any(t.phases for t in relief.terms))
    ]


def _number_mistakes(data: Data, draft: Draft | None, correction: bool) -> dict[str, list[str]]:
    try:
        free_number(data, draft, correction)
    except BadInput as bad:
        return bad.errors
    return {}
