"""The exchanges that a trader chooses to compare. Their browser remembers them, for every page."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from functools import wraps
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, QueryDict

from core.exchanges import offered_exchanges, rulebook_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.exchanges import EVERY_EXCHANGE, Exchange
from widthdesk.values.text import quoted

COOKIE = "exchanges"
REMEMBERED_FOR = timedelta(days=365)


@dataclass(frozen=True)
class ExchangeChoice:
    """The exchanges on offer, and the codes of those that are chosen, in the same order."""

    offered: list[Exchange]
    codes: list[str]
    # What is wrong with the codes that were given.
    mistake: str = ""

    @property
    def not_chosen(self) -> list[str]:
        return [each.code for each in self.offered if each.code not in self.codes]

    def rulebooks(self, book: Rulebook) -> list[Rulebook]:
        return [book.on(code) for code in self.codes]


def named_exchanges(query: QueryDict, book: Rulebook) -> ExchangeChoice | None:
    """What `exchanges` says, as a list or as ticked boxes. None if it says nothing."""
    named = " ".join(query.getlist("exchanges")).upper().replace(",", " ").split()
    if not named:
        return None
    offered = offered_exchanges(book, also=named)
    on_offer = [each.code for each in offered]
    every = EVERY_EXCHANGE.upper()
    codes = [code for code in on_offer if code in named or every in named]
    unknown = [code for code in named if code not in on_offer and code != every]
    if unknown or not codes:
        mistake = (
            f"{quoted((unknown or named)[0])} is not an exchange on file. Choose from {', '.join(on_offer)}."
        )
        return ExchangeChoice(offered, codes or on_offer, mistake)
    return ExchangeChoice(offered, codes)


def chosen_exchanges(request: HttpRequest) -> ExchangeChoice:
    """The exchanges that the address names, or else those chosen last, or else all."""
    book = rulebook_of(request)
    named = named_exchanges(request.GET, book)
    if named:
        return named
    remembered = request.COOKIES.get(COOKIE, "").split("|")
    offered = offered_exchanges(book, also=remembered)
    if not offered:
        return ExchangeChoice([], [], f"{book.exchange.code} is not on file yet.")
    on_offer = [each.code for each in offered]
    return ExchangeChoice(offered, [code for code in on_offer if code in remembered] or on_offer)


def remembers_exchanges(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Decorates a page, so that the browser keeps the exchanges that its address names."""

    @wraps(view)
    def remembering(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = view(request, *args, **kwargs)
        named = named_exchanges(request.GET, rulebook_of(request))
        # A tab that refreshes itself must not undo what was chosen in another.
        if named and not named.mistake and "HX-Request" not in request.headers:
            response.set_cookie(
                COOKIE,
                "|".join(named.codes),
                max_age=REMEMBERED_FOR,
                secure=settings.SESSION_COOKIE_SECURE,
                httponly=True,
                samesite="Lax",
            )
        return response

    return remembering
