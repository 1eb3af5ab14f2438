"""Which rulebooks a public page answers from: one exchange's, or every exchange's."""

from django.http import HttpRequest

from core.exchanges import named_exchange, offered_exchanges, rulebook_of
from core.rulebooks import rulebook_for
from widthdesk.engine.rulebook import Rulebook
from widthdesk.parameters import Values
from widthdesk.values.exchanges import EVERY_EXCHANGE


def asked_rulebook(request: HttpRequest, values: Values) -> Rulebook:
    """The rules of the page's exchange, with every change recorded by `known_at`."""
    book = rulebook_of(request)
    if "known_at" not in values:
        return book
    return rulebook_for(values["known_at"]).by_default(book.exchange.code)


def offered_rulebooks(book: Rulebook) -> list[Rulebook]:
    return [book.on(exchange.code) for exchange in offered_exchanges(book)]


def asks_for_all(request: HttpRequest) -> bool:
    return named_exchange(request) == EVERY_EXCHANGE
