"""The board of a trader's own classes: its page, its updates and its downloads."""

from datetime import datetime
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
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
from widthdesk.parameters import Values, at_of, known_at_of
from widthdesk.values.clock import CLOSE, OPEN
from widthdesk.values.terms import ELECTRONIC, OPENING, PHASE_NAMES
from widthdesk.values.text import whole_number_or_none

DOWNLOADS = {"csv": csv_response, "xlsx": xlsx_response}


# The form is posted only since a pasted table may not fit in an address. It changes nothing.
@served(reads=Lane.HEAVY, writes=Lane.PAGES)
@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@remembers_exchanges
def board_page(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return _go_to_board(request)
    form = BoardForm(request.GET, rulebook_of(request))
    choice = chosen_exchanges(request)
    values = form.read_all()
    if values is None or choice.mistake or not values["classes"]:
        return _form_alone(request, form, choice)
    form.initial["classes"] = ", ".join(values["classes"])
    context = {"form": form, "choice": choice, **_live_context(request, form, choice, values)}
    return render(request, "lookup/board/page.html", context | {"most_classes": MOST_CLASSES})


def _go_to_board(request: HttpRequest) -> HttpResponse:
    """Sends the browser to the short address of what was typed."""
    book = rulebook_of(request)
    form = BoardForm(request.POST, book)
    none_ticked = ExchangeChoice(offered_exchanges(book), [], "Tick at least one exchange.")
    choice = named_exchanges(request.POST, book) or none_ticked
    values = form.read_all()
    if values is not None and not values["classes"]:
        form.mistakes["classes"] = ["Give at least one class, like IBM."]
    if values is None or form.mistakes or choice.mistake:
        return _form_alone(request, form, choice)
    return HttpResponseRedirect(f"{request.path}?{form.address(values, choice.codes)}", status=303)


def _form_alone(request: HttpRequest, form: BoardForm, choice: ExchangeChoice) -> HttpResponse:
    context = {"form": form, "choice": choice, "most_classes": MOST_CLASSES}
    return render(request, "lookup/board/page.html", context)


@served(reads=Lane.PAGES)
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
    form = BoardForm(request.GET, book)
    choice = chosen_exchanges(request)
    values = form.read_all()
    if values is None or choice.mistake or not values["classes"]:
        return HttpResponse(status=400)
    return render(request, "lookup/board/live.html", _live_context(request, form, choice, values))


@served(reads=Lane.HEAVY)
@require_safe
@never_cache
def board_download(request: HttpRequest, ending: str) -> HttpResponse:
    book = rulebook_of(request)
    form = BoardForm(request.GET, book)
    choice = chosen_exchanges(request)
    values = form.read_all()
    if values is None or choice.mistake or not values["classes"]:
        response = _form_alone(request, form, choice)
        response.status_code = 400
        return response
    drawn, at = _asked_board(request, form, choice, values)
    lines = spreadsheet.lines(drawn.board, book.clock.iso(at.replace(microsecond=0)))
    return DOWNLOADS[ending](
        f"board-{book.clock.day_of(at)}.{ending}", spreadsheet.header(drawn.board), lines
    )


def _asked_board(
    request: HttpRequest, form: BoardForm, choice: ExchangeChoice, values: Values
) -> tuple[DrawnBoard, datetime]:
    """The board, and the moment asked about."""
    book = asked_rulebook(request, values)
    question = BoardQuestion(
        symbols=tuple(values["classes"]),
        exchanges=tuple(choice.codes),
        phase=values.get("phase", ELECTRONIC),
        leaps=values.get("leaps", False),
        bid=values.get("bid"),
        known_at=known_at_of(values, book.clock),
    )
    at = at_of(values, book.clock, present(book), OPEN if question.phase == OPENING else CLOSE)
    return board_at(book, question, at, form.when(values)), at


def _live_context(
    request: HttpRequest, form: BoardForm, choice: ExchangeChoice, values: Values
) -> dict[str, Any]:
    """What the part of the page that keeps itself current needs."""
    book = rulebook_of(request)
    drawn, at = _asked_board(request, form, choice, values)
    question = drawn.board.question
    address = form.address(values, choice.codes)
    holds_until = drawn.board.valid_until
    if "at" in values:
        # `tomorrow` will then be another day.
        holds_until = book.clock.end_of(book.clock.day_of(present(book)))
    stamp = f"rules={_rules_id(book)}&until={int(holds_until.timestamp())}"
    feed_query = f"classes={','.join(question.symbols)}&exchanges={','.join(question.exchanges)}"
    return {
        "drawn": drawn,
        "question": question,
        "phase_name": PHASE_NAMES[question.phase],
        "at": at,
        "values": values,
        "address": address,
        "update_url": f"{reverse('board-update')}?{address}&{stamp}",
        "feed_url": f"{reverse('changes-feed')}?{feed_query}",
    }


def _rules_id(book: Rulebook) -> str:
    """A revision's number and time. After a restore, the number alone may be another revision's."""
    return f"{book.revision}-{book.recorded_at.timestamp()}"
