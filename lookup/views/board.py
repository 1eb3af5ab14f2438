"""The board of a trader's own classes: its page, its updates and its downloads."""

from datetime import datetime
from typing import Any, Self

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods, require_safe

from core.exchanges import offered_exchanges, rulebook_of
from core.rulebooks import present
from core.serving import Lane, served
from core.views.downloads import csv_response, xlsx_response
from lookup.forms.board import MOST_CLASSES, BoardForm
from lookup.pages.board import spreadsheet
from lookup.pages.board.table import DrawnBoard, board_at
from lookup.views.chosen_exchanges import (
    ExchangeChoice,
    chosen_exchanges,
    named_exchanges,
    remembers_exchanges,
)
from lookup.views.rulebooks import asked_rulebook
from widthdesk.engine.board import BoardQuestion
from widthdesk.engine.rulebook import Rulebook
from widthdesk.parameters import at_of, known_at_of
from widthdesk.values.clock import CLOSE, OPEN
from widthdesk.values.terms import ELECTRONIC, OPENING, PHASE_NAMES
from widthdesk.values.text import whole_number_or_none

PAGE = "lookup/board/page.html"
DOWNLOADS = {"csv": csv_response, "xlsx": xlsx_response}


class AskedBoard:
    """What a request asks for. Unless it `is_complete`, there is only the form to show."""

    def __init__(self, request: HttpRequest, query: QueryDict, choice: ExchangeChoice) -> None:
        self.request = request
        self.form = BoardForm(query, rulebook_of(request))
        self.choice = choice
        self.values = self.form.read_all() or {}
        self.is_complete = bool(self.values.get("classes")) and not choice.mistake

    @classmethod
    def in_address(cls, request: HttpRequest) -> Self:
        return cls(request, request.GET, chosen_exchanges(request))

    @property
    def address(self) -> str:
        return self.form.address(self.values, self.choice.codes)

    def board(self) -> tuple[DrawnBoard, datetime]:
        """The board, and the moment asked about."""
        values = self.values
        book = asked_rulebook(self.request, values)
        question = BoardQuestion(
            symbols=tuple(values["classes"]),
            exchanges=tuple(self.choice.codes),
            phase=values.get("phase", ELECTRONIC),
            leaps=values.get("leaps", False),
            bid=values.get("bid"),
            known_at=known_at_of(values, book.clock),
        )
        at = at_of(values, book.clock, present(book), OPEN if question.phase == OPENING else CLOSE)
        return board_at(book, question, at, self.form.when(values)), at

    def context(self) -> dict[str, Any]:
        context = {"form": self.form, "choice": self.choice, "most_classes": MOST_CLASSES}
        if not self.is_complete:
            return context
        book = rulebook_of(self.request)
        drawn, at = self.board()
        question = drawn.board.question
        holds_until = drawn.board.valid_until
        if "at" in self.values:
            # `tomorrow` will then be another day.
            holds_until = book.clock.end_of(book.clock.day_of(present(book)))
        stamp = f"rules={_rules_id(book)}&until={int(holds_until.timestamp())}"
        feed_query = f"classes={','.join(question.symbols)}&exchanges={','.join(question.exchanges)}"
        return context | {
            "drawn": drawn,
            "question": question,
            "phase_name": PHASE_NAMES[question.phase],
            "at": at,
            "values": self.values,
            "address": self.address,
            "update_url": f"{reverse('board-update')}?{self.address}&{stamp}",
            "feed_url": f"{reverse('changes-feed')}?{feed_query}",
        }


# The form is posted only since a pasted table may not fit in an address. It changes nothing.
@served(reads=Lane.HEAVY, writes=Lane.PAGES)
@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@remembers_exchanges
def board_page(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return _go_to_board(request)
    asked = AskedBoard.in_address(request)
    if asked.is_complete:
        asked.form.initial["classes"] = ", ".join(asked.values["classes"])
    return render(request, PAGE, asked.context())


def _go_to_board(request: HttpRequest) -> HttpResponse:
    """Sends the browser to the short address of what was typed."""
    book = rulebook_of(request)
    none_ticked = ExchangeChoice(offered_exchanges(book), [], "Tick at least one exchange.")
    asked = AskedBoard(request, request.POST, named_exchanges(request.POST, book) or none_ticked)
    if asked.is_complete:
        return HttpResponseRedirect(f"{request.path}?{asked.address}", status=303)
    if asked.values and not asked.values["classes"]:
        asked.form.mistakes["classes"] = ["Give at least one class, like IBM."]
    return render(request, PAGE, asked.context())


@require_safe
@never_cache
def board_update(request: HttpRequest) -> HttpResponse:
    """An open page's new table, or 204 while its own holds.

    The page itself says which rules it shows and until when, so any worker can tell without a board.
    """
    book = rulebook_of(request)
    holds_until = whole_number_or_none(request.GET.get("until")) or 0
    if request.GET.get("rules") == _rules_id(book) and present(book).timestamp() < holds_until:
        return HttpResponse(status=204)
    asked = AskedBoard.in_address(request)
    if not asked.is_complete:
        return HttpResponse(status=400)
    return render(request, "lookup/board/live.html", asked.context())


@served(reads=Lane.HEAVY)
@require_safe
@never_cache
def board_download(request: HttpRequest, ending: str) -> HttpResponse:
    asked = AskedBoard.in_address(request)
    if not asked.is_complete:
        return render(request, PAGE, asked.context(), status=400)
    drawn, at = asked.board()
    clock = rulebook_of(request).clock
    lines = spreadsheet.lines(drawn.board, clock.iso(at.replace(microsecond=0)))
    return DOWNLOADS[ending](f"board-{clock.day_of(at)}.{ending}", spreadsheet.header(drawn.board), lines)


def _rules_id(book: Rulebook) -> str:
    """A revision's number and time. After a restore, the number alone may be another revision's."""
    return f"{book.revision}-{book.recorded_at.timestamp()}"
