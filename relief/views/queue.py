"""The desk's first page: the inbox, and below it the relief that ends soon or is in force."""

from datetime import datetime
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from core.exchanges import named_exchange, offered_exchanges, rulebook_of
from core.models import Role
from core.models.proposals import PENDING
from core.permissions import role_required, signed_in_user
from core.views.inbox import inbox_context
from relief.forms.requests import ENDING, EVERYTHING, TITLES, QueueForm
from relief.models import ReliefRequest
from relief.rows import RequestRow
from relief.standing import ENDED, IN_FORCE, UPCOMING, ending_soon, with_standing
from widthdesk.engine.rulebook import Rulebook

OVERVIEW = (PENDING, ENDING, IN_FORCE, UPCOMING)
IN_OVERVIEW, ON_A_PAGE = 15, 100


@role_required(Role.REQUESTER)
def queue(request: HttpRequest) -> HttpResponse:
    user, book, now = signed_in_user(request), rulebook_of(request), timezone.now()
    narrowed = named_exchange(request) == book.exchange.code
    codes = [book.exchange.code] if narrowed else [each.code for each in offered_exchanges(book)]
    form = QueueForm(request.GET, [book.on(code) for code in codes])
    context: dict[str, Any] = {"form": form, "showing_all": not narrowed, "several": len(book.exchanges) > 1}
    if not form.is_valid():
        return render(request, "relief/queue.html", context, status=400)
    text, show, phase = (form.cleaned_data[name] for name in ("q", "show", "phase"))
    found = ReliefRequest.objects.visible_to(user).select_related("grant", "created_by")
    found = found.prefetch_related("amendments", "renewals", "grant__withdrawals")
    if text:
        found = found.search(text, user.is_clerk)
    if phase:
        found = found.filter(terms__icontains=f'"{phase}"')

    def section(name: str, size: int, number: str | None = None) -> dict[str, Any]:
        # Whoever has waited longest comes first.
        order = {PENDING: ("pk",), ENDING: ("through", "pk")}.get(name, ("-pk",))
        chosen = found.filter(_filter(name, book, now))
        # Staff are shared, so no choice of exchange hides what awaits their decision.
        chosen = chosen.on(*codes) | chosen.filter(status=PENDING)
        page = Paginator(chosen.order_by(*order), size).get_page(number)
        rows = [RequestRow(each, book, now) for each in page]
        renewable = [row.request.pk for row in rows if row.renewable]
        return {"name": name, "title": TITLES[name], "page": page, "rows": rows, "renewable": renewable}

    overview = not (show or text)
    # The inbox has every kind of decision, so a choice of phase shows the pending relief in its place.
    if with_inbox := overview and not phase:
        context |= inbox_context(request)
    sections = (
        [section(name, IN_OVERVIEW) for name in OVERVIEW if not (with_inbox and name == PENDING)]
        if overview
        else [section(show or EVERYTHING, ON_A_PAGE, request.GET.get("page"))]
    )
    context |= {"sections": sections, "overview": overview}
    return render(request, "relief/queue.html", context)


def _filter(name: str, book: Rulebook, now: datetime) -> Q:
    if name == ENDING:
        return ending_soon(book, now)
    if name in (IN_FORCE, UPCOMING, ENDED):
        return with_standing(name, book, now)
    return Q() if name == EVERYTHING else Q(status=name)
