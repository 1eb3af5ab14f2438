"""The desk's page of an exchange's list, from which its next notice is drafted."""

from datetime import date
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from circulars.actions.notices import next_number
from circulars.forms.lists import ANOTHER, ListDayForm, ListDraftForm
from circulars.list_drafts.offers import Offer, offer_for, period_after
from circulars.list_drafts.remembered import forget, remember, remembered
from circulars.models import Draft
from core.exchanges import coverable_exchanges, rulebook_of
from core.forms.base import form_data
from core.models import Role
from core.models.proposals import PENDING
from core.permissions import role_required, signed_in_user
from core.rulebooks import present
from widthdesk.documents.parts import CHANGE, LIST_ACTIONS, REPLACE, ROLL_OVER, Document
from widthdesk.engine.list_comparison import listed_classes, rows_at_end_of
from widthdesk.engine.list_periods import ListPeriod
from widthdesk.engine.list_warnings import list_warnings
from widthdesk.engine.lists_on_file import list_periods_of
from widthdesk.engine.relief_list import ListRow
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import INSTANT, NEVER, ONE_DAY

TITLES = {ROLL_OVER: "Draft the next quarter", CHANGE: "Draft a change", REPLACE: "Enter a full list"}


@role_required(Role.CLERK)
def list_page(request: HttpRequest) -> HttpResponse:
    """Shows the list on the day `at`. With `draft`, it is a form for a notice that does that to the list."""
    book = rulebook_of(request)
    today = book.clock.day_of(present(book))
    form = ListDayForm(request.GET)
    if not form.is_valid():
        return render(request, "circulars/desk/list.html", {"form": form}, status=400)
    day = form.cleaned_data["at"] or today
    action = request.GET.get("draft", "")
    if action in LIST_ACTIONS:
        offer = offer_for(action, list_periods_of(book, NEVER), day, today)
        if offer:
            return _draft_page(request, book, action, offer, day)
        messages.warning(request, "There is no list on this day to roll over. Enter a full list.")
    context = _list_context(book, day) | {"form": ListDayForm(initial={"at": str(day)})}
    return render(request, "circulars/desk/list.html", context)


def _list_context(book: Rulebook, day: date) -> dict[str, Any]:
    periods = list_periods_of(book, NEVER)
    period = periods.on(day)
    rows = rows_at_end_of(book, day)
    widths = listed_classes(rows)
    following = period_after(periods, day)
    context = {
        "day": day,
        "rows": [(row, widths[row.symbol].words) for row in rows if row.symbol in widths],
        "period": period,
        "following": following,
        "pending": _pending(book),
        "warnings": list_warnings(book, book.clock.end_of(day) - INSTANT, NEVER, symbols=None),
    }
    if period:
        last_day = periods.last_day(period)
        successor = periods.on(book.calendar.next_trading_day(last_day))
        before = periods.on(period.first_day - ONE_DAY)
        context |= {
            "last_day": last_day,
            "has_ended": last_day < day,
            "notice": _notice_of(book, period),
            "can_roll_over": successor == period,
            "day_before": min(periods.last_day(before), period.first_day - ONE_DAY) if before else None,
        }
    return context


def _draft_page(request: HttpRequest, book: Rulebook, action: str, offer: Offer, day: date) -> HttpResponse:
    code = book.exchange.code
    rows = rows_at_end_of(book, offer.list_day)
    others = coverable_exchanges(book)[1:]
    sharing = _sharing(book, rows, offer.list_day)
    initial = offer._asdict() | {
        "number": next_number(code, offer.issued.year),
        "others": [other for other in others if other in sharing],
    }
    if "start_again" in request.POST:
        forget(request)
        return redirect(request.get_full_path())
    sent = form_data(request)
    data = remembered(request) if sent is None else sent
    form = ListDraftForm(data, book=book, action=action, offer=offer, others=others, initial=initial)
    draft = form.attempt(lambda: form.save_as(signed_in_user(request)))
    if request.method == "POST":
        remember(request, draft)
    if draft:
        return redirect(draft)
    context = {
        "title": TITLES[action],
        "action": action,
        "day": day,
        "offer": offer,
        "form": form,
        "grid": form.grid(listed_classes(rows)),
        "pending": _pending(book),
        "another": ANOTHER,
        "unsaved": sent is not None,
        "is_remembered": sent is None and form.is_bound,
    }
    return render(request, "circulars/desk/list_draft.html", context, status=form.status)


def _notice_of(book: Rulebook, period: ListPeriod | None) -> Document | None:
    """The full list or rollover that began a period."""
    if period is None or period.notice is None:
        return None
    exchange, number = period.notice
    return book.on(exchange).editions.latest.documents[number]


def _sharing(book: Rulebook, rows: list[ListRow], day: date) -> set[str]:
    """The exchanges that share the list: those of its last full list, or else of all its grants."""
    notice = _notice_of(book, list_periods_of(book, NEVER).on(day))
    if notice:
        return set(notice.list_exchanges)
    covered = [set(grant.exchanges) for row in rows for grant in row.grants]
    return set.intersection(*covered) if covered else set()


def _pending(book: Rulebook) -> list[Draft]:
    """The drafts that would change this exchange's list."""
    drafts = Draft.objects.filter(status=PENDING, data__list__in=LIST_ACTIONS).defer("source").order_by("pk")
    code = book.exchange.code
    return [draft for draft in drafts if code in (draft.data.get("exchanges") or [draft.exchange])]
