"""Which exchange a page is about, and how pages, mail and the audit log name exchanges."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.exchanges import CBOE, EVERY_EXCHANGE, Exchange
from widthdesk.values.text import listed


def named_exchange(request: HttpRequest) -> str:
    """What `?exchange=` says: a code, EVERY_EXCHANGE, or nothing."""
    code = request.GET.get("exchange", "").strip().upper()
    return EVERY_EXCHANGE if code == EVERY_EXCHANGE.upper() else code


def choose_exchange(request: HttpRequest, book: Rulebook) -> None:
    """Makes the page one of this rulebook's exchange, with times in its zone.

    ExchangeMiddleware calls this for `?exchange=`. The page of a record calls it again, for the record's.
    """
    vars(request)["_rulebook"] = book
    timezone.activate(book.clock.zone)


def rulebook_of(request: HttpRequest) -> Rulebook:
    """The rules of the page's exchange, as they were when the request came."""
    return vars(request)["_rulebook"]


def offered_exchanges(book: Rulebook, also: Sequence[str] = ()) -> list[Exchange]:
    """The exchanges that pages offer and show side by side, the default one first.

    A desk of another exchange doesn't see the bundled one, unless it is `book`'s or is among `also`.
    """
    wanted = {settings.WIDTHDESK_EXCHANGE, book.exchange.code, *also}
    offered = (each for each in book.exchanges if each.code != CBOE or CBOE in wanted)
    return sorted(offered, key=lambda each: (each.code != settings.WIDTHDESK_EXCHANGE, each.code))


def coverable_exchanges(book: Rulebook) -> list[str]:
    """The exchanges that relief can cover together with this one, which comes first."""
    own = book.exchange
    others = [each for each in offered_exchanges(book) if each != own and each.time_zone == own.time_zone]
    return [each.code for each in (own, *others)]


def page_context(request: HttpRequest) -> dict[str, Any]:
    """The context processor for a page's exchange. An error page can come before any is chosen."""
    book = vars(request).get("_rulebook")
    return {"exchange": book.exchange, "exchanges": offered_exchanges(book)} if book else {}


def exchange_query(exchange: str) -> dict[str, str]:
    """The query that picks an exchange's page. It is empty for the default exchange."""
    return {} if exchange == settings.WIDTHDESK_EXCHANGE else {"exchange": exchange}


def exchange_url(name: str, exchange: str, *args: object) -> str:
    """The path of an exchange's page."""
    return reverse(name, args=args, query=exchange_query(exchange))


def on_exchanges(codes: Sequence[str]) -> str:
    """Words to append, like “ on MIAX and EMERALD”. A desk of the bundled exchange alone needs none."""
    return "" if {*codes, settings.WIDTHDESK_EXCHANGE} == {CBOE} else f" on {listed(codes)}"


def qualified_number(exchange: str, number: str) -> str:
    """A circular's number as a key among all exchanges'. The bundled one's were stored bare."""
    return number if exchange == CBOE else f"{exchange}:{number}"


def split_number(key: str) -> tuple[str, str]:
    """The exchange and the number in a `qualified_number`."""
    exchange, _, number = key.rpartition(":")
    return exchange or CBOE, number
