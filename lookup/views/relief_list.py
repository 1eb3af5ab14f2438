"""The public list of classes with relief, and every grant as CSV."""

from collections import Counter
from dataclasses import replace
from datetime import date, datetime
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from core.exchanges import on_exchanges, rulebook_of
from core.rulebooks import present
from core.views.downloads import csv_response
from lookup.forms.lookups import ReliefListForm
from lookup.pages.downloads import name_with_warnings, with_warnings
from lookup.pages.relief_list import (
    CURRENT,
    STATUSES,
    Asked,
    ReliefRow,
    grant_rows,
    in_order,
    page_rows,
)
from lookup.views.rulebooks import asked_rulebook, asks_for_all, offered_rulebooks
from widthdesk.engine.list_warnings import public_list_warnings
from widthdesk.engine.record_end import record_in_words
from widthdesk.engine.warnings import Caution
from widthdesk.parameters import Values, at_of, known_at_of

CSV_HEADER = "status class name dpm terms starts_at ends_at last_day withdrawn except grant circular".split()
# These columns follow the others, except in a list of the bundled exchange alone.
EXCHANGE_COLUMNS = ["exchanges", "circular_exchange"]
# A quarter's list has about 220 classes, and should fit on one page.
ROWS_A_PAGE = 250


@require_safe
@never_cache
def relief_list(request: HttpRequest, as_csv: bool = False) -> HttpResponse:
    form = ReliefListForm(request.GET, rulebook_of(request))
    context: dict[str, Any] = {"form": form, "showing_all": asks_for_all(request)}
    values = form.read_all()
    if values is None:
        return render(request, "lookup/relief_list.html", context, status=400 if as_csv else 200)
    asked = _asked(request, values)
    if as_csv:
        when = values.get("at")
        return _grants_csv(asked, whole_day=None if isinstance(when, datetime) else when)

    rows = page_rows(asked)
    page = Paginator(rows, ROWS_A_PAGE).get_page(request.GET.get("page"))
    counts = Counter(row.status for row in rows)
    sections = [
        (status, counts[status], [row for row in page if row.status == status]) for status in STATUSES
    ]
    download_query = form.query("at", "known_at")
    if asked.classes:
        download_query["classes"] = ",".join(sorted(asked.classes))
        on_list = {symbol for row in rows if row.status == CURRENT for symbol in row.classes}
        context["not_on_list"] = sorted(set(asked.classes) - on_list)
    context |= {
        "day": asked.day,
        "page": page,
        "sections": sections,
        "warnings": _warnings(asked),
        "record": " ".join(record_in_words(book, asked.known_at) for book in asked.books),
        "download_query": urlencode(download_query),
    }
    return render(request, "lookup/relief_list.html", context)


def _asked(request: HttpRequest, values: Values) -> Asked:
    book = asked_rulebook(request, values)
    known_at = known_at_of(values, book.clock)
    at = at_of(values, book.clock, present(book))
    day = book.clock.day_of(at)
    classes = {book.find_class(symbol, day, known_at).option_class.symbol for symbol in values["classes"]}
    books = offered_rulebooks(book) if asks_for_all(request) else [book]
    return Asked(books=books, at=at, day=day, known_at=known_at, classes=classes or None)


def _warnings(asked: Asked) -> list[Caution]:
    """What is missing from the lists. With several exchanges, each warning names its own."""
    warnings = []
    for book in asked.books:
        prefix = f"{book.exchange.code}: " if len(asked.books) > 1 else ""
        for warning in public_list_warnings(book, asked.at, asked.known_at, asked.classes):
            warnings.append(Caution(code=warning["code"], message=prefix + warning["message"]))
    return warnings


def _grants_csv(asked: Asked, whole_day: date | None) -> HttpResponse:
    """Every grant, with a row for each of its classes."""
    rows = []
    for row in grant_rows(asked, whole_day):
        rows += [replace(row, classes=[symbol]) for symbol in row.classes] or [row]
    header = list(CSV_HEADER)
    if on_exchanges([book.exchange.code for book in asked.books]):
        header += EXCHANGE_COLUMNS
    lines, by_row = [], []
    for row in in_order(rows):
        cells = _csv_cells(row)
        lines.append([cells[name] for name in header])
        warnings = []
        if row.status == CURRENT:
            warnings = public_list_warnings(row.book, asked.at, asked.known_at, row.classes)
        by_row.append(warnings)
    name = name_with_warnings(f"relief-{asked.day}", _warnings(asked), by_row)
    return csv_response(f"{name}.csv", *with_warnings(header, lines, by_row))


def _csv_cells(row: ReliefRow) -> dict[str, object]:
    """A row's cells, by their headings."""
    grant, clock = row.grant, row.book.clock
    return {
        "status": row.status,
        "class": row.classes[0] if row.classes else "*",
        "name": row.option_class.name,
        "dpm": row.option_class.dpm,
        "terms": "; ".join(str(term) for term in row.terms),
        "starts_at": clock.iso(grant.starts_at),
        "ends_at": clock.iso(row.ends_at) if row.last_day else "",
        "last_day": row.last_day,
        "withdrawn": str(row.withdrawn).lower(),
        "except": "; ".join(row.exceptions),
        "grant": grant.id,
        "circular": grant.circular,
        "exchanges": " ".join(grant.exchanges),
        "circular_exchange": grant.circular_exchange if grant.circular else "",
    }
