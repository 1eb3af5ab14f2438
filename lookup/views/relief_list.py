"""The public list of classes with relief."""

from collections import Counter
from datetime import date, datetime
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from core.exchanges import exchange_query, on_exchanges, rulebook_of
from core.rulebooks import present
from core.views.downloads import csv_response
from lookup.forms.lookups import ReliefListForm
from lookup.views.rulebooks import asked_rulebook, asks_for_all, offered_rulebooks
from widthdesk.engine.active_relief import grant_end
from widthdesk.engine.citations import citation, published_in
from widthdesk.engine.facts import Grant
from widthdesk.engine.rulebook import EVERY_CLASS, Rulebook
from widthdesk.engine.steps.common import until
from widthdesk.parameters import WHEN, WIDTH, at_of, known_at_of
from widthdesk.values.clock import INSTANT, NEVER

CURRENT, UPCOMING, ENDED = "current", "upcoming", "ended"
STATUSES = (CURRENT, UPCOMING, ENDED)
PARAMETERS = {**WHEN, "symbol": WIDTH["symbol"]._replace(required=False)}
CSV_HEADER = "status class name dpm terms starts_at ends_at last_day withdrawn except grant circular".split()
# These columns follow the others, except in a list of the bundled exchange alone.
EXCHANGE_COLUMNS = ["exchanges", "circular_exchange"]
ROWS_A_PAGE = 200


class ListedRelief(NamedTuple):
    """One grant for one class. The symbol is empty if the grant is for all classes."""

    status: str
    symbol: str
    grant: Grant
    ends_at: datetime
    # The first of the listed exchanges that the grant is on.
    book: Rulebook


@require_safe
@never_cache
def relief_list(request: HttpRequest, as_csv: bool = False) -> HttpResponse:
    form = ReliefListForm(request.GET, rulebook_of(request))
    context: dict[str, Any] = {"form": form, "showing_all": asks_for_all(request)}
    values = form.read(PARAMETERS)
    if values is None:
        return render(request, "lookup/relief_list.html", context, status=400 if as_csv else 200)
    book = asked_rulebook(request, values)
    books = offered_rulebooks(book) if context["showing_all"] else [book]
    known_at = known_at_of(values, book.clock)
    at = at_of(values, book.clock, present(book))
    day = book.clock.day_of(at)
    only = None
    if "symbol" in values:
        only = book.find_class(values["symbol"].root, day, known_at).option_class.symbol
    entries = _entries(books, only, values.get("at", at), known_at)
    if as_csv:
        header = list(CSV_HEADER)
        if on_exchanges([each.exchange.code for each in books]):
            header += EXCHANGE_COLUMNS
        cells = (_csv_cells(_row(entry, day, known_at)) for entry in entries)
        return csv_response(f"relief-{day}.csv", header, ([each[name] for name in header] for each in cells))
    page = Paginator(entries, ROWS_A_PAGE).get_page(request.GET.get("page"))
    shown = [_row(entry, day, known_at) for entry in page]
    counts = Counter(entry.status for entry in entries)
    sections = [
        (status, counts[status], [row for row in shown if row["status"] == status]) for status in STATUSES
    ]
    context |= {"day": day, "page": page, "sections": sections}
    return render(request, "lookup/relief_list.html", context)


def _entries(
    books: list[Rulebook], only: str | None, at: date | datetime, known_at: datetime
) -> list[ListedRelief]:
    """An entry for each class of each grant, however many of the exchanges it is on."""
    found: dict[tuple[str, int], ListedRelief] = {}
    for book in books:
        edition = book.edition(known_at)
        if isinstance(at, datetime):
            start = end = at
        else:
            # Asked about a day, relief is current if it runs in any part of it.
            start, end = book.clock.start_of(at), book.clock.end_of(at) - INSTANT
        symbols = book.grants.keys() & {only, EVERY_CLASS} if only else book.grants.keys()
        for symbol in symbols:
            for grant in book.grants[symbol].items:
                ends_at = grant_end(book, edition, grant, only or symbol, known_at)
                if grant.recorded_at > known_at or ends_at <= grant.starts_at:
                    continue
                if grant.starts_at > end:
                    status = UPCOMING
                elif ends_at <= start:
                    status = ENDED
                else:
                    status = CURRENT
                found.setdefault((symbol, grant.id), ListedRelief(status, symbol, grant, ends_at, book))
    by_status: dict[str, list[ListedRelief]] = {status: [] for status in STATUSES}
    for entry in sorted(found.values(), key=lambda entry: entry.symbol):
        by_status[entry.status].append(entry)
    by_status[UPCOMING].sort(key=lambda entry: entry.grant.starts_at)
    by_status[ENDED].sort(key=lambda entry: entry.ends_at, reverse=True)
    return by_status[CURRENT] + by_status[UPCOMING] + by_status[ENDED]


def _row(entry: ListedRelief, day: date, known_at: datetime) -> dict[str, Any]:
    """An entry, with all that the page and the CSV show of it."""
    status, symbol, grant, ends_at, book = entry
    clock = book.clock
    notice = published_in(book, grant, known_at)
    shown_on = day if status == CURRENT else clock.day_of(grant.starts_at)
    return entry._asdict() | {
        "option_class": book.find_class(symbol, day, known_at).option_class,
        "class_query": urlencode({"at": shown_on, **exchange_query(book.exchange.code)}),
        "notice": notice,
        "citation": citation(notice, book) if notice else None,
        "last_day": None if ends_at == NEVER else clock.day_of(ends_at - INSTANT),
        "withdrawn": ends_at < book.edition(known_at).calendar.period_end(grant.through),
        "exceptions": _exceptions(entry, known_at),
    }


def _exceptions(entry: ListedRelief, known_at: datetime) -> list[str]:
    """The classes that a grant for all classes leaves out, or that it ends early for, in words."""
    grant, book = entry.grant, entry.book
    exceptions = []
    if grant.except_classes:
        exceptions.append(f"except {', '.join(sorted(grant.except_classes))}")
    if entry.symbol == EVERY_CLASS:
        for withdrawal in book.withdrawals.get(grant.id, ()):
            if withdrawal.classes and withdrawal.recorded_at <= known_at and withdrawal.at < entry.ends_at:
                classes = ", ".join(sorted(withdrawal.classes))
                exceptions.append(f"{classes} only {until(withdrawal.at, book.clock)}")
    return exceptions


def _csv_cells(row: dict[str, Any]) -> dict[str, object]:
    """A row's cells, by their headings."""
    grant = row["grant"]
    clock = row["book"].clock
    return {
        "status": row["status"],
        "class": row["symbol"] or "*",
        "name": row["option_class"].name,
        "dpm": row["option_class"].dpm,
        "terms": "; ".join(str(term) for term in grant.terms),
        "starts_at": clock.iso(grant.starts_at),
        "ends_at": clock.iso(row["ends_at"]) if row["last_day"] else "",
        "last_day": row["last_day"],
        "withdrawn": str(row["withdrawn"]).lower(),
        "except": "; ".join(row["exceptions"]),
        "grant": grant.id,
        "circular": grant.circular,
        "exchanges": " ".join(grant.exchanges),
        "circular_exchange": grant.circular_exchange if grant.circular else "",
    }
