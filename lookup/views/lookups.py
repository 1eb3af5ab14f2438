"""The lookup page, and the page of one class."""

from datetime import datetime
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from core.exchanges import exchange_query, rulebook_of
from core.rulebooks import present
from lookup.forms.lookups import LookupForm, WhenForm
from lookup.pages.drawings import step_charts
from lookup.pages.quote import quote_context
from lookup.pages.side_by_side import Venue, compare_class, compare_quote
from lookup.pages.suggestions import examples, suggest
from lookup.pages.tables import class_tables
from lookup.pages.timeline import class_timeline
from lookup.views.chosen_exchanges import chosen_exchanges, remembers_exchanges
from lookup.views.rulebooks import asked_rulebook
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadValue, NoCircular
from widthdesk.parameters import WHEN, Values, at_of, known_at_of
from widthdesk.values.class_lists import read_class

CHANGES_A_PAGE = 40


@require_safe
@never_cache
@remembers_exchanges
def lookup_page(request: HttpRequest) -> HttpResponse:
    form = LookupForm(request.GET, rulebook_of(request), live="HX-Request" in request.headers)
    parts = ["#switch", "#suggestions", "#given-for", "#q-error", "#at-error"]
    for _, names, _ in form.field_groups():
        parts += [f"#{name}-error" for name in names]
    context = {
        "form": form,
        "choice": chosen_exchanges(request),
        "live_parts": ",".join(parts),
        "when": urlencode(form.query(*WHEN)),
        **_answer(request, form),
    }
    response = render(request, "lookup/lookup.html", context)
    # The address to share: only what was filled in.
    response["HX-Replace-Url"] = f"{request.path}?{urlencode(form.query())}".rstrip("?")
    return response


def _answer(request: HttpRequest, form: LookupForm) -> dict[str, Any]:
    """The context for what was typed: its errors, examples, a class's tables, or a quote's limits."""
    values = form.read_all()
    if values is None:
        return {"mistaken": True}
    if "symbol" not in values:
        own = exchange_query(form.book.exchange.code)
        return {"examples": [(each, urlencode(each["query"] | own)) for each in examples(form.book)]}
    book = asked_rulebook(request, values)
    series = values["symbol"]
    now = present(book)
    known_at = known_at_of(values, book.clock)
    day = book.clock.day_of(at_of(values, book.clock, now))
    context: dict[str, Any] = {
        "found": book.find_class(series.root, day, known_at),
        "day": day,
        "values": values,
    }
    venues = _venues(request, form, book, values)
    if "bid" not in values:
        context["suggestions"] = [
            (each, urlencode(form.query() | {"q": each.typed}))
            for each in suggest(book, form.box["symbol"], day, known_at)
        ]
        return context | _tables(book, venues, series.root, values, now)
    if venues:
        context["compared"] = compare_quote(venues, values, now)
    try:
        return context | quote_context(book, values, now)
    except NoCircular as uncovered:
        return context | {"uncovered": str(uncovered)}


def _venues(request: HttpRequest, form: WhenForm, book: Rulebook, values: Values) -> list[Venue]:
    """The exchanges to show side by side. A desk of one exchange compares none."""
    choice = chosen_exchanges(request)
    if len(choice.offered) == 1:
        return []
    return [
        Venue(other, f"{request.path}?{urlencode(form.query_on(other, values))}".rstrip("?"))
        for other in choice.rulebooks(book)
    ]


def _tables(
    book: Rulebook, venues: list[Venue], symbol: str, values: Values, now: datetime
) -> dict[str, Any]:
    context = {"compared_tables": compare_class(venues, symbol, values, now)}
    try:
        tables = class_tables(book, symbol, values, now)
    except NoCircular as uncovered:
        return {**context, "uncovered": str(uncovered)}
    return {**context, "tables": tables, **tables.warnings()}


@require_safe
@never_cache
@remembers_exchanges
def class_page(request: HttpRequest, symbol: str) -> HttpResponse:
    try:
        symbol = read_class(symbol, rulebook_of(request))
    except BadValue:
        raise Http404 from None
    form = WhenForm(request.GET, rulebook_of(request))
    context: dict[str, Any] = {"form": form, "symbol": symbol, "when": urlencode(form.query())}
    context["choice"] = chosen_exchanges(request)
    values = form.read(WHEN)
    if values is not None:
        book = asked_rulebook(request, values)
        now = present(book)
        known_at = known_at_of(values, book.clock)
        day = book.clock.day_of(at_of(values, book.clock, now))
        found = book.find_class(symbol, day, known_at)
        timeline = class_timeline(book, found.option_class.symbol, known_at)
        page = Paginator(timeline, CHANGES_A_PAGE).get_page(request.GET.get("page"))
        context |= {"found": found, "day": day, "page": page}
        context["history_query"] = urlencode(form.query("known_at"))
        context |= _tables(book, _venues(request, form, book, values), symbol, values, now)
        if "tables" in context:
            widths = context["tables"].widths
            context["charts"] = {series: step_charts(cases) for series, cases in widths.items()}
    return render(request, "lookup/class.html", context)
