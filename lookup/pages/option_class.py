"""The page of one class."""

from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from circulars.clock import day_of
from circulars.series import parse_symbol
from core.values import BadValue
from lookup.engine.edition import NoCircular
from lookup.pages.drawings import step_charts
from lookup.pages.forms import WhenForm
from lookup.pages.tables import class_tables
from lookup.pages.timeline import class_timeline
from lookup.parameters import WHEN
from lookup.questions import at_of, known_at_of
from lookup.rulebooks import present, rulebook_for

CHANGES_A_PAGE = 40


@require_safe
@never_cache
def class_page(request: HttpRequest, symbol: str) -> HttpResponse:
    try:
        symbol = parse_symbol(symbol)
    except BadValue:
        raise Http404 from None
    form = WhenForm(request.GET)
    context: dict[str, Any] = {"form": form, "symbol": symbol, "when": urlencode(form.given)}
    if (values := form.read(WHEN)) is not None:
        known_at = known_at_of(values)
        book = rulebook_for(known_at)
        now = present(book)
        day = day_of(at_of(values, now))
        found = book.find_class(symbol, day, known_at)
        timeline = class_timeline(book, found.option_class.symbol, known_at)
        page = Paginator(timeline, CHANGES_A_PAGE).get_page(request.GET.get("page"))
        context |= {"found": found, "day": day, "page": page}
        try:
            tables = class_tables(book, symbol, values, now)
            charts = {"Near term": step_charts(tables.near), "LEAPS": step_charts(tables.leaps)}
            context |= {"tables": tables, "warnings": tables.warnings(), "charts": charts}
        except NoCircular as uncovered:
            context["uncovered"] = str(uncovered)
    return render(request, "lookup/class.html", context)
