"""Everything that the lookup page shows for one quote, from the API's own answers."""

from datetime import datetime
from typing import Any

from lookup.pages.drawings import range_drawing
from lookup.pages.scopes import by_scope, old_circular, served_scopes, sorted_warnings
from widthdesk.answers import Data, apr_data, oepw_data, width_data
from widthdesk.engine.bands import look_up_apr, look_up_oepw
from widthdesk.engine.citations import citation, published_in
from widthdesk.engine.resolve import Relief, Resolution
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import doubt_in
from widthdesk.engine.width import look_up_width
from widthdesk.exceptions import NoCircular
from widthdesk.parameters import (
    APR,
    OEPW,
    WIDTH,
    Parameters,
    Values,
    apr_question,
    oepw_question,
    width_question,
)
from widthdesk.values.terms import ALL_PHASES, PHASE_NAMES, SCOPE_NAMES

SET_BY = {"breaker": "Breaker", "relief": "Relief", "underlying": "Underlying's width"}


def quote_context(book: Rulebook, values: Values, now: datetime) -> dict[str, Any]:
    """An answer, or why there is none, for each phase and band. Raises NoCircular if none has one."""

    def answer(scope: str) -> Data:
        if scope in ALL_PHASES:
            return phase_answer(book, scope, values, now)
        if scope == "apr":
            return _apr_answer(book, values, now)
        return _oepw_answer(book, values, now)

    answers, uncovered = by_scope(served_scopes(book), answer)
    if not answers:
        raise NoCircular(next(iter(uncovered.values())))
    cards = answers | {
        scope: {"phase": scope, "name": SCOPE_NAMES[scope], "uncovered": why}
        for scope, why in uncovered.items()
    }
    widths = [answers[phase] for phase in ALL_PHASES if phase in answers]
    notes = answers.get("oepw", {}).get("notes", [])
    warnings = sorted_warnings(w for answer in answers.values() for w in answer["warnings"] if w not in notes)
    old = warnings["old_circulars"]
    of_widths = [each for answer in widths for each in answer["warnings"]]
    return {
        "phases": [cards[phase] for phase in ALL_PHASES if phase in cards],
        "widths": widths,
        "shared_steps": _take_shared_steps(widths) if widths else [],
        "apr": cards.get("apr"),
        "oepw": cards.get("oepw"),
        "warnings": warnings["warnings"],
        "doubts": [each for each in warnings["doubts"] if each in of_widths],
        "band_doubts": [each for each in warnings["doubts"] if each not in of_widths],
        "old_circulars": [each for each in old if each in of_widths],
        "old_band_circulars": [each for each in old if each not in of_widths],
    }


def phase_answer(book: Rulebook, phase: str, values: Values, now: datetime) -> Data:
    """The answer of `width/`, and what a page adds to it. Raises NoCircular."""
    asked = _only(WIDTH, values) | {"phase": phase}
    answer = width_data(book, asked, now)
    result = look_up_width(book, width_question(asked, book.clock, now))
    answer |= {
        "name": PHASE_NAMES[phase],
        "widened_by": SET_BY.get(answer["set_by"]),
        "crossed": result.crossed,
    }
    return _with_sources(answer, result.resolution, result.relief if answer["set_by"] == "relief" else None)


def _apr_answer(book: Rulebook, values: Values, now: datetime) -> Data:
    bid, ask = values["bid"], values.get("ask")
    asked = _only(APR, values)
    answer = apr_data(book, asked, now)
    result = look_up_apr(book, apr_question(asked, book.clock, now))
    # An APR that depends on the ask doesn't say which other offers would be acceptable.
    if result.band.is_by_bid and not answer["no_limit"]:
        answer["drawing"] = range_drawing(bid, bid + result.apr, bid, ask or bid, price=None)
    _, relief = result.band.limit(bid, ask)
    return _with_sources(answer, result.band, relief)


def _oepw_answer(book: Rulebook, values: Values, now: datetime) -> Data:
    bid, ask = values["bid"], values.get("ask")
    # Without an ask there is no band, but the bid alone gives the OEPW.
    asked = _only(OEPW, values) | {"ask": ask or bid}
    answer = oepw_data(book, asked, now)
    result = look_up_oepw(book, oepw_question(asked, book.clock, now))
    if ask and not answer["no_limit"]:
        answer["drawing"] = range_drawing(result.low, result.high, bid, ask, values.get("price"))
    if not ask:
        answer["warnings"] = [warning for warning in answer["warnings"] if warning["code"] != "no_quote"]
    if not ask and not answer["no_limit"]:
        answer["opens"] = None
    # The OEPW's own notes go in its card.
    answer["notes"] = [warning for warning in answer["warnings"] if warning["code"] == "circular_note"]
    _, relief = result.band.limit(result.bid)
    return _with_sources(answer, result.band, relief)


def _with_sources(answer: Data, case: Resolution, sets_it: Relief | None) -> Data:
    """Adds the documents that the page links to: the circular, and the notices of its relief."""
    notices = {each.grant.id: published_in(case.book, each.grant, case.known_at) for each in case.reliefs}
    by_citation = {citation(notice, case.book): notice for notice in notices.values() if notice}
    for step in answer["steps"]:
        step["notice"] = by_citation.get(step["source"].partition(", ")[0])
    return answer | {
        "document": case.base_limit.circular.document,
        "old": old_circular(case),
        "doubt": doubt_in(answer["warnings"]),
        "relieved": sets_it is not None,
        "notice": sets_it and notices[sets_it.grant.id],
    }


def _take_shared_steps(widths: list[Data]) -> list[Data]:
    """The steps that every phase has. The rest become each one's `own_steps`."""
    # Where the underlying sets the limit, that last step belongs under each phase's figure.
    candidates = widths[0]["steps"]
    if widths[0]["set_by"] == "underlying":
        candidates = candidates[:-1]
    shared = [step for step in candidates if all(_has(answer["steps"], step) for answer in widths)]
    for answer in widths:
        answer["own_steps"] = [step for step in answer["steps"] if not _has(shared, step)]
    return shared


def _only(parameters: Parameters, values: Values) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name in parameters}


def _has(steps: list[Data], step: Data) -> bool:
    return any((each["text"], each["source"]) == (step["text"], step["source"]) for each in steps)
