"""The desk's first page: the inbox, and below it the relief that ends soon or is in force."""

from datetime import datetime
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from core.exchanges import named_exchange, offered_exchanges, rulebook_of
from core.models import Role, User
from core.models.proposals import PENDING
from core.permissions import role_required, signed_in_user
from core.views.inbox import inbox_context
from relief.forms.requests import ENDING, EVERYTHING, TITLES, QueueForm
from relief.models import ReliefRequest
from relief.models.requests import ReliefRequestQuerySet
from relief.rows import RequestRow
from relief.standing import IN_FORCE, STANDINGS, UPCOMING, ending_soon, with_standing
from widthdesk.engine.rulebook import Rulebook

OVERVIEW = (ENDING, IN_FORCE, UPCOMING)
ROWS_IN_OVERVIEW = 15
ROWS_A_PAGE = 100
# Pending requests start with the one that has waited longest. Sections not named here, with the newest.
ORDER = {PENDING: ("pk",), ENDING: ("through", "pk")}


@role_required(Role.REQUESTER)
def queue(request: HttpRequest) -> HttpResponse:
    """Shows an overview in several sections, or else the one list that was searched for or chosen."""
    book = rulebook_of(request)
    now = timezone.now()
    one_exchange = named_exchange(request) == book.exchange.code
    codes = [book.exchange.code] if one_exchange else [each.code for each in offered_exchanges(book)]
    form = QueueForm(request.GET, [book.on(code) for code in codes])
    context: dict[str, Any] = {
        "form": form,
        "showing_all": not one_exchange,
        "several": len(book.exchanges) > 1,
    }
    if not form.is_valid():
        return render(request, "relief/queue.html", context, status=400)
    text = form.cleaned_data["q"]
    show = form.cleaned_data["show"]
    phase = form.cleaned_data["phase"]
    found = _search(signed_in_user(request), text, phase)
    # Staff are shared, so no choice of exchange hides what awaits their decision.
    found = found.on(*codes) | found.filter(status=PENDING)

    def section(name: str, size: int, page_number: str | None = None) -> dict[str, Any]:
        chosen = found.filter(_section_filter(name, book, now)).order_by(*ORDER.get(name, ("-pk",)))
        page = Paginator(chosen, size).get_page(page_number)
        rows = [RequestRow(each, book, now) for each in page]
        renewable = [row.request.pk for row in rows if row.renewable]
        return {"name": name, "title": TITLES[name], "page": page, "rows": rows, "renewable": renewable}

    overview = not (show or text)
    if not overview:
        sections = [section(show or EVERYTHING, ROWS_A_PAGE, request.GET.get("page"))]
    elif phase:
        # The inbox has every kind of decision, so a choice of phase shows the pending relief in its place.
        sections = [section(name, ROWS_IN_OVERVIEW) for name in (PENDING, *OVERVIEW)]
    else:
        context |= inbox_context(request)
        sections = [section(name, ROWS_IN_OVERVIEW) for name in OVERVIEW]
    context |= {"sections": sections, "overview": overview}
    return render(request, "relief/queue.html", context)


def _search(user: User, text: str | None, phase: str) -> ReliefRequestQuerySet:
    """The requests that the user may see and that match, with all that their rows show."""
    found = ReliefRequest.objects.visible_to(user).filter(part_of=None).select_related("grant", "created_by")
    found = found.prefetch_related("amendments", "renewals", "amends__renewals")
    if text:
        found = found.search(text, staff=user.is_clerk)
    if phase:
        found = found.filter(terms__icontains=f'"{phase}"')
    return found


def _section_filter(name: str, book: Rulebook, now: datetime) -> Q:
    if name == EVERYTHING:
        return Q()
    if name == ENDING:
        return ending_soon(book, now)
    if name in STANDINGS:
        return with_standing(name, book, now)
    return Q(status=name)
