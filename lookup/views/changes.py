"""What changed, as a page and as an Atom feed."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from uuid import NAMESPACE_URL, uuid5

from django.contrib.syndication.views import Feed
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.feedgenerator import Atom1Feed
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from core.exchanges import exchange_query, offered_exchanges, on_exchanges, rulebook_of
from core.models import Event
from lookup.forms.lookups import ChangesForm
from lookup.pages.changes.reading import ChangesPage, read_changes
from lookup.pages.changes.wording import PublicChange
from lookup.views.chosen_exchanges import named_exchanges
from lookup.views.rulebooks import asks_for_all
from widthdesk.values.exchanges import EVERY_EXCHANGE
from widthdesk.values.text import some_of, whole_number_or_none

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass
class Selection:
    """The changes that a request asks for."""

    request: HttpRequest
    symbols: list[str]
    # A board's feed names its exchanges. Without them, `exchange` decides.
    exchanges: list[str] = field(default_factory=list)

    @property
    def exchange(self) -> str:
        if self.exchanges or asks_for_all(self.request):
            return EVERY_EXCHANGE
        return rulebook_of(self.request).exchange.code

    @property
    def title(self) -> str:
        where = " on every exchange" if self.exchange == EVERY_EXCHANGE else on_exchanges([self.exchange])
        if self.exchanges:
            where = on_exchanges(self.exchanges)
        if self.symbols:
            return f"What changed{where} for {some_of(self.symbols)}"
        return f"What changed{where}"

    def url(self, name: str) -> str:
        classes = {"classes": ",".join(self.symbols)} if self.symbols else {}
        exchanges = {"exchanges": ",".join(self.exchanges)} if self.exchanges else {}
        return reverse(name, query=exchange_query(self.exchange) | exchanges | classes)

    def read(self, before: int | None = None) -> ChangesPage:
        book = rulebook_of(self.request)
        events = Event.objects.on(self.exchange)
        if self.exchange == EVERY_EXCHANGE:
            codes = self.exchanges or [each.code for each in offered_exchanges(book)]
            events = events.filter(exchange__in=["", *codes])
        classes = frozenset(book.classes_of(self.symbols, timezone.localdate()))
        return read_changes(events, book, classes, before)


@require_safe
@never_cache
def changes_page(request: HttpRequest) -> HttpResponse:
    form = ChangesForm(request.GET)
    selection = Selection(request, form.cleaned_data["classes"] if form.is_valid() else [])
    context = {
        "form": form,
        "title": selection.title,
        "showing_all": asks_for_all(request),
        "feed_url": selection.url("changes-feed"),
        "page": None if form.errors else selection.read(whole_number_or_none(request.GET.get("before"))),
    }
    return render(request, "lookup/changes/page.html", context)


@require_safe
@never_cache
def changes_feed(request: HttpRequest) -> HttpResponse:
    form = ChangesForm(request.GET)
    if not form.is_valid():
        return _refusal("classes", " ".join(map(str, form.errors["classes"])))
    choice = named_exchanges(request.GET, rulebook_of(request))
    if choice and choice.mistake:
        return _refusal("exchanges", choice.mistake)
    selection = Selection(request, form.cleaned_data["classes"], choice.codes if choice else [])
    return ChangesFeed(selection)(request)


def _refusal(parameter: str, message: str) -> HttpResponse:
    return HttpResponse(f"{parameter}: {message}", content_type="text/plain; charset=utf-8", status=400)


class ChangesFeed(Feed):
    """The first page of changes. Titles are plain text, and summaries HTML."""

    feed_type = Atom1Feed
    author_name = "widthdesk"

    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self.title = selection.title
        self.link = selection.url("changes")
        self.feed_url = selection.url("changes-feed")

    def items(self) -> list[PublicChange]:
        return self.selection.read().changes

    def item_title(self, item: PublicChange) -> str:
        title = item.title
        if self.selection.exchange == EVERY_EXCHANGE and item.exchanges:
            title = f"{', '.join(item.exchanges)}: {title}"
        return _NOT_IN_XML.sub("", title)

    def item_description(self, item: PublicChange) -> str:
        context = {"change": item, "site": self.selection.request.build_absolute_uri("/").rstrip("/")}
        return _NOT_IN_XML.sub("", render_to_string("lookup/changes/lines.html", context).strip())

    def item_link(self, item: PublicChange) -> str:
        return item.url or self.link

    def item_guid(self, item: PublicChange) -> str:
        return uuid5(NAMESPACE_URL, f"widthdesk {item.key}").urn

    def item_updateddate(self, item: PublicChange) -> datetime:
        return item.at
